//! The state of a tower: what lasts, what holds in one case, and what one pass over the input finds.

use rustc_hash::{FxHashMap, FxHashSet};

use super::generators::{Generator, Generators};
use super::interval::{Interval, Signs};
use super::linear::Linear;
use super::ring::{Relation, Ring};
use super::value::{Q, Value, q};
use crate::algebra::ball::Ball;
use crate::algebra::poly::Var;
use crate::budget::Budget;
use crate::error::Result;
use crate::normal::assumption::Assumption;
use crate::normal::setting::Setting;
use crate::{FxIndexMap, FxIndexSet};

pub struct Tower<'a> {
    pub(super) setting: &'a Setting,
    /// Those of the setting, and those that its rules make of every variable.
    pub(super) assumptions: Vec<Assumption>,
    pub(super) ring: Ring,
    pub(super) generators: Generators,
    pub(super) case: Case,
    pub(super) pass: Pass,
    /// Whether the input takes conjugates, so that each logarithm needs its mirror image.
    pub(super) has_mirrors: bool,
    /// Whether to keep facts that are costly and seldom needed. The first pass does not.
    pub(super) is_thorough: bool,
    /// The variables that are assumed to be integers.
    pub(super) integers: FxIndexSet<Var>,
    /// For a product of generators, the multiples of it whose exponentials are generators.
    pub(super) exponentials: FxIndexMap<Value, Vec<(Q, Var)>>,
    /// For an argument of gamma up to shifts and scale, the finest scale and the signs that occur.
    pub(super) gamma_scales: FxHashMap<Value, (Q, Signs)>,
    /// The factors of polynomials. They are found again once, when the ring is as fine as the input
    /// needs. Half angles make it finer still, and would lead to quarter angles without end.
    pub(super) factorizations: FxHashMap<Value, Vec<(Value, Q)>>,
    pub(super) has_refactored: bool,
    /// By generator, precision and point.
    pub(super) balls: FxHashMap<(Var, i64, u32, u64), Ball>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Part {
    Im,
    Re,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fact {
    pub value: Value,
    pub part: Part,
    pub signs: Signs,
}

/// What holds, beside the assumptions, on the part of the input's domain that is being proved.
#[derive(Clone, Default)]
pub struct Case {
    pub facts: FxIndexSet<Fact>,
    /// Facts that earlier passes found, on logarithms and integers.
    pub findings: FxIndexSet<Fact>,
    pub bindings: FxIndexMap<Var, Value>,
    /// Values that are zero.
    pub equations: FxIndexSet<Value>,
    /// Generators and polynomials.
    pub nonzero: FxIndexSet<Value>,
    /// For a base of a logarithm, a product of powers that is 1. It comes first in that.
    pub relations: FxIndexMap<Value, Vec<(Value, i64)>>,
    /// For a value `u*v^e` whose logarithm is that of `u` plus `e` times that of `v`, those.
    pub pairs: FxHashMap<Value, ([Value; 2], i64)>,
    /// The binomials that gamma gives without exception.
    pub regular: FxHashSet<[Value; 2]>,
}

/// An unknown of the inequalities: the real part of `base*exp(i*angle)`. In a `base` that is a
/// monomial, an exponential stands for its modulus.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Atom {
    pub base: Value,
    pub angle: Linear,
}

/// What is cached of signs. A new assumption outdates all of it.
#[derive(Default)]
pub struct SignCache {
    pub bounds: FxHashMap<usize, Interval>,
    pub signs: FxHashMap<(Value, Part), Signs>,
    pub is_real: FxHashMap<Var, bool>,
    /// The argument of an exponential, and whether its modulus is 1.
    pub polar: FxHashMap<Var, (Linear, bool)>,
}

#[derive(Default)]
pub struct Pass {
    pub atoms: FxIndexSet<Atom>,
    pub inequalities: Vec<(Linear, Interval)>,
    /// For each atom, the inequalities that hold it.
    pub mentions: FxHashMap<usize, Vec<usize>>,
    pub given: FxHashMap<(Value, Part), Signs>,
    pub cache: SignCache,
    /// How many bounds of atoms are being computed.
    pub nesting: u32,
    pub bindings: FxIndexMap<Var, Value>,
    /// For each equation that gave no binding, the bases of which one is zero.
    pub unsolved: Vec<Vec<Value>>,
    pub zeros: FxHashSet<Value>,
    /// What the input divides by, where that says nothing of its factors.
    pub divisors: Vec<Value>,
    /// A logarithm of each base. It need not be the principal one.
    pub bases: FxIndexMap<Value, Value>,
    pub logs: FxIndexMap<Value, Value>,
    pub exps: FxHashMap<Value, Value>,
    pub conjugates: FxHashMap<Var, Value>,
    /// For a generator that stands for an undecided choice, the values whose signs would decide it.
    pub doubts: FxHashMap<Var, Vec<Value>>,
    /// For each class of arguments of gamma modulo 1, the shift that is a generator.
    pub gamma_origins: FxHashMap<(Value, Q), Q>,
    /// The arguments of gamma in the input, and those of the binomials that it may not give.
    pub gammas: Vec<Value>,
    pub binomials: FxIndexSet<[Value; 2]>,
    /// Whether some value equals its term only as a limit: where the base of a power is zero, and
    /// where gamma has a pole.
    pub has_vanishing_powers: bool,
    pub has_hidden_poles: bool,
    /// Whether a base is zero throughout the case.
    pub has_zero_base: bool,
    /// Whether another pass would know more than this one did.
    pub has_learned: bool,
}

impl Pass {
    pub fn has_limits(&self) -> bool {
        self.has_hidden_poles || self.has_vanishing_powers
    }
}

impl Case {
    pub fn size(&self) -> usize {
        self.facts.len() + self.equations.len() + self.nonzero.len()
    }
}

impl Part {
    /// The part is the real part after a turn by this angle.
    pub fn angle(self) -> Linear {
        Linear::pis(if self == Self::Im { q(-1, 2) } else { q(0, 1) })
    }
}

impl<'a> Tower<'a> {
    pub(super) fn empty(setting: &'a Setting, budget: &Budget) -> Result<Self> {
        let mut ring = Ring::new(budget);
        Ok(Self {
            setting,
            assumptions: Vec::new(),
            generators: Generators::new(&mut ring)?,
            ring,
            case: Case::default(),
            pass: Pass::default(),
            has_mirrors: false,
            is_thorough: false,
            integers: FxIndexSet::default(),
            exponentials: FxIndexMap::default(),
            gamma_scales: FxHashMap::default(),
            factorizations: FxHashMap::default(),
            has_refactored: false,
            balls: FxHashMap::default(),
        })
    }

    pub(super) fn budget(&self) -> &Budget {
        self.ring.budget()
    }

    /// Runs optional work on at most `share` units. It gives `None` if it meets a limit.
    pub(super) fn attempt<T>(
        &mut self,
        share: u64,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        self.budget().clone().attempt(share, || work(self))
    }

    /// A generator with no relation.
    pub(super) fn free(&mut self, generator: Generator) -> Result<Var> {
        self.generators.intern(generator, Relation::Free, &mut self.ring)
    }

    pub(super) fn is_constant(&self, value: &Value) -> bool {
        self.ring.generators(value).into_iter().all(|var| self.generators.is_constant(var))
    }

    /// Whether the signs of a value are not worth asking for: it varies, and no variable is real.
    pub(super) fn is_generic(&self, value: &Value) -> bool {
        !self.is_thorough
            && !self.has_mirrors
            && self.pass.inequalities.is_empty()
            && self.integers.is_empty()
            && !self.is_constant(value)
    }

    pub(super) fn reached(&self, value: &Value) -> Vec<Var> {
        self.generators.reached(self.ring.generators(value))
    }

    pub(super) fn is_integer(&self, var: Var) -> bool {
        matches!(self.generators.get(var), Generator::Integer(..) | Generator::Negative(..))
            || self.integers.contains(&var)
    }
}

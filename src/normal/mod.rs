//! The one bridge between expressions and the algebra.
//!
//! A [`Normalizer`] gives any term of its arena a [`Form`]: a reduced fraction of
//! polynomials in the variables and atoms met so far. Within one normalizer, two terms are equal
//! exactly when their forms are. [`canonical`] makes a form independent of its normalizer.

mod assumption;
mod atoms;
pub mod canonical;
pub mod conditions;
pub mod divisors;
mod evaluate;
pub mod export;
pub mod facts;
pub mod field;
pub mod fingerprint;
mod generators;
mod guess;
mod judge;
pub mod parametric;
pub mod pieces;
mod points;
pub mod polys;
mod powers;
mod reduce;
mod region;
mod relations;
pub mod render;
mod setting;
#[cfg(feature = "serde")]
mod stored;
mod tower;
mod typed;
pub mod witness;

use std::cell::RefCell;
use std::sync::Arc;

pub use assumption::Assumption;
pub use conditions::Zeros;
use evaluate::Note;
use generators::Generators;
pub use guess::Forms;
pub use judge::{Judge, Outcome, are_proved_equal};
use polys::{Polys, Scalars};
pub use reduce::{is_generic, reduce, with_plain_atoms, with_short_constants};
pub use region::{Region, lone_poles};
use relations::Relations;
use rustc_hash::FxHashMap;
pub use setting::{Constant, LETTERS, Meanings, Setting, Values};
pub use tower::{Properties, Q, Signs, q, radicals};
pub use witness::Witness;

use crate::algebra::fraction::{Frac, Fractions};
use crate::algebra::poly::{GcdMethod, Poly, PolyRing, Var};
use crate::algebra::ring::{IBig, Integers};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::{Arena, Expr, NameId, NodeId, Number};

pub type Form = Frac<Poly<IBig>>;

pub struct Normalizer {
    /// Shared with the first input until a term is added.
    arena: Arc<Arena>,
    /// The nodes before this one are the subterms of the inputs.
    input_len: usize,
    /// Whether the inputs have decimals, so that terms made from forms may too.
    pub decimals: bool,
    /// Whether a power that is costly to expand becomes an atom.
    keeps_large_powers: bool,
    fractions: Fractions<Polys>,
    relations: Option<Relations>,
    pub setting: Setting,
    /// In positive characteristic, the normalizer over Q for exponents.
    exponents: Option<Box<Normalizer>>,
    generators: Generators,
    notes: Vec<Note>,
    properties: RefCell<FxHashMap<Form, Properties>>,
    /// The forms that were asked for, and those of shared subterms.
    forms: FxHashMap<NodeId, Arc<Form>>,
    /// The words of memory that `forms` and the atoms take.
    held: u64,
}

impl Normalizer {
    /// A normalizer for one job, and the roots of its inputs.
    pub fn new<const N: usize>(
        inputs: [&Expr; N],
        setting: &Setting,
        budget: Budget,
    ) -> Result<(Self, [NodeId; N])> {
        let (normalizer, roots) = Self::for_all(&inputs, setting, budget)?;
        Ok((normalizer, std::array::from_fn(|index| roots[index])))
    }

    /// As [`Self::new`], for any number of inputs.
    pub fn for_all(
        inputs: &[&Expr],
        setting: &Setting,
        budget: Budget,
    ) -> Result<(Self, Vec<NodeId>)> {
        let mut arena = inputs.first().map(|first| Arc::clone(first.arena())).unwrap_or_default();
        let mut append = |input: &Expr| Arc::make_mut(&mut arena).append(input.arena());
        let first = inputs.first().map(|first| first.root());
        let roots =
            first.into_iter().chain(inputs.iter().skip(1).map(|input| append(input))).collect();
        let zeros: Vec<NodeId> = setting.relations.iter().map(append).collect();

        let mut normalizer =
            Self::over(arena, setting.scalars.clone(), &setting.order, budget.clone());
        normalizer.setting = setting.clone();
        if normalizer.polys().modular().is_some() {
            let arena = Arc::clone(&normalizer.arena);
            normalizer.exponents =
                Some(Box::new(Self::over(arena, Scalars::Integers, &setting.order, budget)));
        }
        if !zeros.is_empty() {
            normalizer.assume(&zeros)?;
        }
        Ok((normalizer, roots))
    }

    fn over(mut arena: Arc<Arena>, scalars: Scalars, order: &[String], budget: Budget) -> Self {
        let input_len = arena.len();
        let imaginary =
            matches!(scalars, Scalars::Gaussian).then(|| Arc::make_mut(&mut arena).add_named("I"));
        let polys = Polys { integers: PolyRing::new(Integers, budget), scalars };
        Self {
            input_len,
            decimals: arena.has_decimals() && polys.modular().is_none(),
            keeps_large_powers: false,
            fractions: Fractions(polys),
            relations: None,
            setting: Setting::default(),
            exponents: None,
            generators: Generators::new(&arena, order, imaginary),
            notes: Vec::new(),
            properties: RefCell::default(),
            forms: FxHashMap::default(),
            held: 0,
            arena,
        }
    }

    fn is_plain(&self) -> bool {
        matches!(self.polys().scalars, Scalars::Integers) && self.relations.is_none()
    }

    pub fn choose_gcd_method(&mut self, method: Option<GcdMethod>) {
        self.fractions.0.integers.gcd_method = method;
    }

    /// From now on a power that is costly to expand is an atom. Equal forms still prove that terms
    /// are equal, but different forms no longer prove that they differ.
    pub fn keep_large_powers(&mut self) {
        self.keeps_large_powers = true;
    }

    pub fn arena(&self) -> &Arena {
        &self.arena
    }

    pub fn arena_mut(&mut self) -> &mut Arena {
        Arc::make_mut(&mut self.arena)
    }

    pub fn fractions(&self) -> &Fractions<Polys> {
        &self.fractions
    }

    pub fn polys(&self) -> &Polys {
        &self.fractions.0
    }

    pub fn budget(&self) -> &Budget {
        &self.polys().integers.budget
    }

    /// Runs optional work on at most `share` units. It gives `None` if it meets a limit.
    pub fn attempt<T>(
        &mut self,
        share: u64,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        self.budget().clone().attempt(share, || work(self))
    }

    /// Each variable of the arena with its generator, most significant first.
    pub fn written_variables(&mut self) -> Result<Vec<(NameId, Var)>> {
        let generator = |(name, id)| Ok((name, self.generators.variable(name, id)?));
        let mut variables = self.arena.variables().map(generator).collect::<Result<Vec<_>>>()?;
        variables.retain(|&(_, var)| var != polys::IMAGINARY);
        variables.sort_unstable_by_key(|&(_, var)| var);
        Ok(variables)
    }

    /// The generator of a term that is a variable.
    pub fn variable(&mut self, id: NodeId) -> Result<Var> {
        match self.form(id)?.numerator.degrees()[..] {
            [only] if only.var() != polys::IMAGINARY => Ok(only.var()),
            _ => Err(Error::usage(format!(
                "`{}` is not a variable in this domain",
                self.arena.excerpt(id)
            ))),
        }
    }
}

/// The value of a form that has no variables or atoms.
pub fn as_number(form: &Form) -> Option<Number> {
    let denominator =
        form.denominator.as_constant().filter(|_| form.numerator.is_constant())?.clone();
    let numerator = form.numerator.as_constant().cloned().unwrap_or_default();
    Some(Number(Frac { numerator, denominator }))
}

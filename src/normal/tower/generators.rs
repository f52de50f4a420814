//! What the generators of the tower mean. A meaning refers only to earlier generators, and is the
//! same in every case that a proof tells apart.

use super::ring::{Relation, Ring, slot};
use super::value::{Exponent, Value, q};
use crate::algebra::poly::Var;
use crate::error::{Error, Result};
use crate::functions::Function;
use crate::normal::polys::IMAGINARY;
use crate::{FxIndexMap, FxIndexSet};

pub const PI: Var = 1;

/// The tower recurses on the nesting of generators, so that is bounded to spare the stack.
const MOST_DEPTH: u32 = 48;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Generator {
    MinusOne,
    Pi,
    Variable(Box<str>),
    /// The conjugate of a generator that has no other form for it.
    Conjugate(Var),
    /// Its powers are the roots of unity whose order is a power of this prime.
    Unity(u64),
    /// Its power to `e` is the exponential of `e` times this. Roots are among these.
    Exponential(Value),
    Log(Log),
    Integer(Origin, Value),
    /// For a value and an exponent, 1 where `value/exp(exponent)`, which is real, is negative; else 0.
    Negative(Value, Value),
    Call(Head, Vec<Value>),
}

/// A quantity `L` with `exp(L + offset) = radicand`, a polynomial.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Log {
    pub radicand: Value,
    pub offset: Value,
    pub branch: Branch,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Branch {
    Principal,
    /// The logarithm of the modulus.
    Real,
    /// The conjugate of a principal logarithm.
    Mirror(Var),
}

/// Why an integer is there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// The multiple of 2πi that takes the value into the strip of the principal logarithm.
    Turns,

    /// The value itself.
    Value,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Known(Function),
    Named(Box<str>),
}

struct Entry {
    var: Var,
    depth: u32,
    is_constant: bool,
    /// The generators in its meaning.
    parts: Vec<Var>,
}

pub struct Generators(FxIndexMap<Generator, Entry>);

impl Generators {
    pub fn new(ring: &mut Ring) -> Result<Self> {
        let i = Entry { var: IMAGINARY, depth: 0, is_constant: true, parts: Vec::new() };
        let mut generators = Self([(Generator::MinusOne, i)].into_iter().collect());
        generators.intern(Generator::Pi, Relation::Free, ring)?;
        Ok(generators)
    }

    pub fn intern(&mut self, new: Generator, relation: Relation, ring: &mut Ring) -> Result<Var> {
        if let Some(var) = self.find(&new) {
            return Ok(var);
        }
        let within = |values: &[&Value]| values.iter().flat_map(|v| ring.generators(v)).collect();
        let (parts, has_ball): (Vec<Var>, _) = match &new {
            Generator::MinusOne | Generator::Pi | Generator::Unity(_) => (Vec::new(), true),
            Generator::Variable(_) => (Vec::new(), false),
            Generator::Conjugate(var) => (vec![*var], true),
            Generator::Exponential(exponent) => (within(&[exponent]), true),
            Generator::Log(log) => {
                let mut parts: Vec<_> = within(&[&log.radicand, &log.offset]);
                parts.extend(if let Branch::Mirror(var) = log.branch { Some(var) } else { None });
                (parts, true)
            }
            Generator::Integer(_, value) => (within(&[value]), false),
            Generator::Negative(value, exponent) => (within(&[value, exponent]), false),
            Generator::Call(head, arguments) => {
                (within(&Vec::from_iter(arguments)), matches!(head, Head::Known(_)))
            }
        };
        let depth = parts.iter().map(|&part| self.depth(part) + 1).max().unwrap_or(0);
        if depth > MOST_DEPTH {
            return Err(Error::limit(
                "functions are nested too deeply to decide this; this limit is fixed",
            ));
        }
        let is_constant = has_ball && parts.iter().all(|&part| self.is_constant(part));
        let var = ring.adjoin(relation, is_constant)?;
        self.0.insert(new, Entry { var, depth, is_constant, parts });
        Ok(var)
    }

    pub fn find(&self, generator: &Generator) -> Option<Var> {
        self.0.get(generator).map(|entry| entry.var)
    }

    pub fn get(&self, var: Var) -> &Generator {
        self.0.get_index(slot(var)).expect("the ring and the generators grow together").0
    }

    pub fn iter(&self) -> impl Iterator<Item = (Var, &Generator)> {
        self.0.iter().map(|(generator, entry)| (entry.var, generator))
    }

    pub fn depth(&self, var: Var) -> u32 {
        self.0[slot(var)].depth
    }

    /// Whether it is a number that a ball can enclose.
    pub fn is_constant(&self, var: Var) -> bool {
        self.0[slot(var)].is_constant
    }

    pub fn parts(&self, var: Var) -> &[Var] {
        &self.0[slot(var)].parts
    }

    /// The generators and those in their meanings at any depth, by age.
    pub fn reached(&self, vars: impl IntoIterator<Item = Var>) -> Vec<Var> {
        let (mut found, mut next) = (FxIndexSet::from_iter(vars), 0);
        while let Some(&var) = found.get_index(next) {
            found.extend(self.parts(var));
            next += 1;
        }
        let mut found = Vec::from_iter(found);
        found.sort_unstable_by_key(|&var| slot(var));
        found
    }

    /// What a generator is the exponential of, if it is one.
    pub fn exponent(&self, var: Var) -> Option<Value> {
        match self.get(var) {
            Generator::MinusOne => Some(pi_i()),
            Generator::Unity(2) => Some(pi_i().times(&q(1, 2))),
            Generator::Unity(_) => Some(pi_i().times(&q(2, 1))),
            Generator::Exponential(exponent) => Some(exponent.clone()),
            _ => None,
        }
    }

    pub fn is_exponential(&self, var: Var) -> bool {
        matches!(
            self.get(var),
            Generator::MinusOne | Generator::Unity(_) | Generator::Exponential(_)
        )
    }

    pub fn as_log(&self, var: Var) -> Option<&Log> {
        if let Generator::Log(log) = self.get(var) { Some(log) } else { None }
    }
}

pub fn pi_i() -> Value {
    Value::monomial([(PI, Exponent::from(1)), (IMAGINARY, Exponent::new_raw(1, 2))])
}

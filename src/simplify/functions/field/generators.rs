//! What the generators of a model stand for.

use rustc_hash::FxHashMap;

use crate::algebra::poly::Var;
use crate::expr::NodeId;
use crate::normal::radicals::Value;

/// What a generator stands for.
#[derive(Clone)]
pub enum Meaning {
    /// A variable, or an atom that obeys no relation here.
    Term(NodeId),
    /// A root of the base at this place.
    Root(usize),
    /// The base at this place, to a term that is no number.
    Power(usize, Value),
    /// The tangent of half the angle at this place.
    Tangent(usize),
}

pub struct Angle {
    pub terms: Vec<Value>,
    pub is_hyperbolic: bool,
    /// The tangent of its half. In a homogeneous polynomial that is the sine, beside this cosine.
    pub tangent: Var,
    pub cosine: Var,
    /// The input's terms for some numbers of its halves.
    pub written: Vec<(i64, NodeId)>,
}

impl Angle {
    /// The `σ` of `cos² + σ sin² = 1`.
    pub fn sign(&self) -> i64 {
        if self.is_hyperbolic { -1 } else { 1 }
    }
}

/// The place of e among the bases.
pub const NATURAL: usize = 0;

pub struct Base {
    /// None for e.
    pub term: Option<NodeId>,
    pub value: Value,
    pub root: Option<Root>,
    /// The least common denominator of the rational exponents so far.
    pub degree: i64,
    /// The generator for each term of an exponent.
    pub powers: FxHashMap<Value, Var>,
}

/// `base^e` is `var^e/denominator^(e*degree)`, where `var` is a root of a polynomial.
#[derive(Clone)]
pub struct Root {
    pub var: Var,
    pub degree: i64,
    pub denominator: Value,
}

impl Base {
    pub fn natural() -> Self {
        Self::new(None, Value::zero())
    }

    pub fn new(term: Option<NodeId>, value: Value) -> Self {
        Self { term, value, root: None, degree: 1, powers: FxHashMap::default() }
    }
}

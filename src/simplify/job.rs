//! One call of `simplify`, and its answer.

use std::fmt;

use super::effort::Search;
use crate::expr::Expr;
use crate::expr::cost::{Weight, price};
use crate::graph::Theory;
use crate::normal::canonical::Polynomial;
use crate::proof::Proof;

#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub theory: Theory<'a>,
    pub search: &'a Search,
    /// Whether conditions are wanted.
    pub conditions: bool,
}

impl Job<'_> {
    /// The cost of an expression, without what breaks ties.
    pub fn price(&self, expr: &Expr) -> Weight {
        price(expr.arena().weight(expr.root(), &*self.search.cost))
    }
}

/// The answer of [`simplify`](crate::simplify). It displays as its expression.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Simplified {
    /// The simplified expression.
    pub expr: Expr,
    /// The input is defined where `expr` is and none of these polynomials is zero. They are
    /// distinct, primitive and unit normal.
    pub conditions: Vec<Polynomial>,
    /// The steps from the input to `expr`, if [`Engine::with_proofs`](crate::Engine::with_proofs) asked for them.
    pub proof: Option<Proof>,
    /// Why the axioms were stopped before they were done, if they were.
    pub cut_short: Option<String>,
}

impl Simplified {
    pub(super) fn new(expr: Expr, conditions: Vec<Polynomial>) -> Self {
        Self { expr, conditions, proof: None, cut_short: None }
    }
}

impl fmt::Display for Simplified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.expr.fmt(f)
    }
}

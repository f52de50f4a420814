//! `simplify` by algebra: the input is seen to be defined, passes make it smaller, and the divisors
//! that it has lost become conditions.
//!
//! Only the first of these must finish. The rest is optional work on shares of the budget, and what
//! it cannot afford stays as it is.

mod assignments;
mod pass;
mod sharing;

use std::fmt;

pub use assignments::Assignments;
pub(super) use pass::{FACTOR_SHARE, in_reading_order};

use super::Engine;
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::{Expr, NodeId};
use crate::normal::Normalizer;
use crate::normal::canonical::Polynomial;
use crate::proof::Proof;

/// What it may cost to find the poles that a result keeps.
const POLES_SHARE: u64 = 500_000_000;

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
    /// The steps from the input to `expr`, if [`Engine::with_proofs`] asked for them.
    pub proof: Option<Proof>,
    /// Why the axioms were stopped before they were done, if they were.
    pub cut_short: Option<String>,
}

impl Simplified {
    fn new(expr: Expr, conditions: Vec<Polynomial>) -> Self {
        Self { expr, conditions, proof: None, cut_short: None }
    }
}

impl fmt::Display for Simplified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.expr.fmt(f)
    }
}

impl Engine {
    /// [`Engine::simplify`] by the ring and field axioms alone.
    pub(super) fn simplify_by_algebra(&self, expr: &Expr, budget: &Budget) -> Result<Simplified> {
        if self.setting.is_plain() {
            self.simplify_over_q(expr, budget)
        } else {
            self.simplify_modulo(expr, budget)
        }
    }

    pub(super) fn simplify_over_q(&self, expr: &Expr, budget: &Budget) -> Result<Simplified> {
        let (mut normalizer, [root]) = Normalizer::new([expr], &self.setting, budget.clone())?;
        // Merging forgets divisors, so they are checked first.
        normalizer.fingerprints()?;
        let divisors = normalizer.divisors(&[root])?;
        normalizer.keep_large_powers();
        let small = budget.attempt(self.budget - self.budget / 4, || self.shrink(expr, budget))?;
        let Some(small) = small.filter(|small| small != expr) else {
            return Ok(Simplified::new(expr.clone(), Vec::new()));
        };
        if divisors.is_empty() || !self.conditions {
            return Ok(Simplified::new(small, Vec::new()));
        }
        let best = normalizer.arena_mut().append(small.arena());
        self.simplified(&mut normalizer, expr, (root, &divisors), best)
    }

    /// The answer `best`, with the divisors of the input that it has lost. If finding those is past
    /// the budget, the answer is the input.
    pub(super) fn simplified(
        &self,
        normalizer: &mut Normalizer,
        input: &Expr,
        (root, divisors): (NodeId, &[NodeId]),
        best: NodeId,
    ) -> Result<Simplified> {
        let wanted = if self.conditions { divisors } else { &[] };
        if best != root
            && let Some(conditions) =
                normalizer.attempt(u64::MAX, |normalizer| conditions(normalizer, wanted, best))?
        {
            return Ok(Simplified::new(Expr::copy_of(normalizer.arena(), best), conditions));
        }
        Ok(Simplified::new(input.clone(), Vec::new()))
    }
}

fn conditions(
    normalizer: &mut Normalizer,
    divisors: &[NodeId],
    best: NodeId,
) -> Result<Vec<Polynomial>> {
    let kept = if divisors.is_empty() { Vec::new() } else { normalizer.divisors(&[best])? };
    let lost: Vec<_> =
        divisors.iter().copied().filter(|divisor| kept.binary_search(divisor).is_err()).collect();
    if lost.is_empty() {
        return Ok(Vec::new());
    }
    let poles = normalizer.cheap_zeros(&kept, POLES_SHARE)?;
    let conditions = normalizer.conditions(&lost, poles)?;
    normalizer.export_normal(&conditions, false)
}

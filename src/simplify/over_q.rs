//! `simplify` by algebra over Q: the input is seen to be defined, passes make it smaller, and the divisors
//! that it has lost become conditions.
//!
//! Only the first of these must finish. The rest is optional work on shares of the budget, and what
//! it cannot afford stays as it is.

use super::job::{Job, Simplified};
use super::pass::shrink;
use super::sources::SOURCES;
use super::tuning::POLES_SHARE;
use crate::error::Result;
use crate::expr::{Expr, NodeId};
use crate::graph::Theory;
use crate::normal::canonical::Polynomial;
use crate::normal::{Normalizer, conditions, divisors, export, fingerprint};

pub fn over_q(job: Job, expr: &Expr) -> Result<Simplified> {
    let Theory { setting, budget, .. } = job.theory;
    let (mut normalizer, [root]) = Normalizer::new([expr], setting, budget.clone())?;
    // Merging forgets divisors, so they are checked first.
    fingerprint::of_inputs(&mut normalizer)?;
    let divisors = divisors::written(&mut normalizer, &[root])?;
    normalizer.keep_large_powers();
    let small =
        budget.attempt(budget.total() - budget.total() / 4, || shrink(job, expr, &SOURCES))?;
    let Some(small) = small.filter(|small| small != expr) else {
        return Ok(Simplified::new(expr.clone(), Vec::new()));
    };
    if divisors.is_empty() || !job.conditions {
        return Ok(Simplified::new(small, Vec::new()));
    }
    let best = normalizer.arena_mut().append(small.arena());
    simplified(&mut normalizer, expr, (root, &divisors), best)
}

/// The answer `best`, with those of the input's `divisors` that it has lost. If finding those is past
/// the budget, the answer is the input.
pub fn simplified(
    normalizer: &mut Normalizer,
    input: &Expr,
    (root, divisors): (NodeId, &[NodeId]),
    best: NodeId,
) -> Result<Simplified> {
    if best != root
        && let Some(conditions) =
            normalizer.attempt(u64::MAX, |normalizer| conditions(normalizer, divisors, best))?
    {
        return Ok(Simplified::new(Expr::copy_of(normalizer.arena(), best), conditions));
    }
    Ok(Simplified::new(input.clone(), Vec::new()))
}

fn conditions(
    normalizer: &mut Normalizer,
    divisors: &[NodeId],
    best: NodeId,
) -> Result<Vec<Polynomial>> {
    let kept =
        if divisors.is_empty() { Vec::new() } else { divisors::written(normalizer, &[best])? };
    let lost: Vec<_> =
        divisors.iter().copied().filter(|divisor| kept.binary_search(divisor).is_err()).collect();
    if lost.is_empty() {
        return Ok(Vec::new());
    }
    let poles = conditions::cheap_zeros(normalizer, &kept, POLES_SHARE)?;
    let conditions = conditions::of_divisors(normalizer, &lost, poles)?;
    export::normal(normalizer, &conditions, false)
}

//! `simplify` in other domains than Q, and under side relations.
//!
//! The e-graph stays over Q, where a number is one class: modulo 7 it would merge the exponents 8
//! and 1. It proposes small forms of the input and of its canonical forms, and the normalizer of the
//! domain confirms each.

use rustc_hash::{FxHashMap, FxHashSet};

use super::job::{Job, Simplified};
use super::over_q::{over_q, simplified};
use super::pass::in_reading_order;
use super::tuning::FACTOR_SHARE;
use crate::error::{ErrorKind, Result};
use crate::expr::{Expr, NodeId};
use crate::graph::Theory;
use crate::normal::{Form, Normalizer, Setting, Zeros, conditions, divisors, render};

/// What each expression that has been tried simplifies to over Q, if that was affordable.
type Proposals = FxHashMap<Expr, Option<Expr>>;

/// Repeats [`reduce`] until it changes nothing.
pub fn modulo(job: Job, expr: &Expr) -> Result<Simplified> {
    let Theory { setting, budget, .. } = job.theory;
    let (mut normalizer, [root]) = Normalizer::new([expr], setting, budget.clone())?;
    normalizer.form(root)?;
    let divisors = divisors::written(&mut normalizer, &[root])?;
    let mut small = in_reading_order(expr.arena(), expr.root());
    let (mut seen, mut proposals) = (FxHashSet::default(), Proposals::default());
    while seen.insert(small.clone()) {
        let reduce = || reduce(job, &small, &mut proposals);
        small = budget.attempt(budget.total() / 2, reduce)?.unwrap_or(small);
    }
    let best = normalizer.arena_mut().append(small.arena());
    simplified(&mut normalizer, expr, (root, if job.conditions { &divisors } else { &[] }), best)
}

/// The cheapest of `expr`, its canonical form, and what those simplify to over Q.
fn reduce(job: Job, expr: &Expr, proposals: &mut Proposals) -> Result<Expr> {
    let Theory { setting, budget, .. } = job.theory;
    let (mut normalizer, [root]) = Normalizer::new([expr], setting, budget.clone())?;
    let form = normalizer.form(root)?;
    let divisors = divisors::written(&mut normalizer, &[root])?;
    let poles = conditions::zeros(&mut normalizer, &divisors)?;
    let form = normalizer.canonical(form)?;

    // The canonical form goes first, so that it wins a tie: `3*x` and not `10*x` modulo 7.
    let mut candidates = Vec::new();
    if (form.numerator.len() + form.denominator.len()) as u64 <= expr.size().saturating_add(1) {
        candidates.push(render::expanded(&mut normalizer, &form)?);
        candidates.extend(normalizer.attempt(FACTOR_SHARE, |this| render::factored(this, &form))?);
    }
    for start in candidates.clone().into_iter().chain([root]) {
        let start = Expr::copy_of(normalizer.arena(), start);
        let Some(proposal) = propose(job, start, proposals)? else { continue };
        let term = normalizer.arena_mut().append(proposal.arena());
        let confirm = |normalizer: &mut _| is_faithful(normalizer, term, &form, &poles);
        if normalizer.attempt(budget.total() / 8, confirm)? == Some(true) {
            candidates.push(term);
        }
    }
    let (arena, cost) = (normalizer.arena(), &*job.search.cost);
    let sizes = arena.sizes();
    candidates.retain(|term| cost.allows_growth() || sizes[term.index()] <= sizes[root.index()]);
    let best = candidates.into_iter().chain([root]).min_by_key(|&id| arena.weight(id, cost));
    Ok(in_reading_order(arena, best.unwrap_or(root)))
}

fn propose(job: Job, start: Expr, known: &mut Proposals) -> Result<Option<Expr>> {
    if let Some(proposal) = known.get(&start) {
        return Ok(proposal.clone());
    }
    let (order, budget) = (job.theory.setting.order.clone(), job.theory.budget);
    let theory = Theory { setting: &Setting { order, ..Setting::default() }, ..job.theory };
    let job = Job { theory, conditions: false, ..job };
    let simplified = budget.attempt(budget.total() / 8, || over_q(job, &start))?;
    let proposal = simplified.map(|simplified| simplified.expr);
    // A proposal simplifies to itself.
    known.extend([start].into_iter().chain(proposal.clone()).map(|key| (key, proposal.clone())));
    Ok(proposal)
}

/// Whether `term` has the value `form`, and is defined away from `poles`.
fn is_faithful(
    normalizer: &mut Normalizer,
    term: NodeId,
    form: &Form,
    poles: &Zeros,
) -> Result<bool> {
    let own = match normalizer.form(term) {
        Err(error) if error.kind() == ErrorKind::Undefined => return Ok(false),
        own => own?,
    };
    for divisor in divisors::written(normalizer, &[term])? {
        if !poles.covers(&normalizer.form(divisor)?.numerator)? {
            return Ok(false);
        }
    }
    Ok(normalizer.difference(&own, form)?.numerator.is_empty())
}

//! Which searches an input gets. Functions of the table need no axioms, unless the input is too large
//! for their own candidates. A user's axioms and facts go first, while it is still as they wrote it.

use super::functions::{descend, is_within_reach};
use super::job::{Job, Simplified};
use super::turns::by_axioms;
use crate::error::Result;
use crate::expr::Expr;
use crate::normal::{are_proved_equal, lone_poles};
use crate::proof::{Proof, Step, TOWER};

pub fn simplify(job: Job, input: &Expr) -> Result<Simplified> {
    let theory = job.theory;
    if !job.search.candidates || !is_within_reach(input, theory.setting) {
        return by_axioms(job, input);
    }
    if theory.rules.own_axioms().next().is_none() && !theory.has_graph_facts() {
        let found = by_functions(job, input)?.map(|found| with_conditions(job, input, found));
        let Some(mut found) = found.transpose()?.flatten() else { return by_axioms(job, input) };
        // A proof by named rules tells more than the one step.
        if found.proof.as_ref().is_some_and(|proof| proof.steps.iter().any(|x| x.by == TOWER)) {
            let named = || by_axioms(Job { conditions: false, ..job }, input);
            let named = theory.budget.attempt(theory.budget.total() / 8, named)?;
            let same = named.filter(|named| named.expr == found.expr);
            found.proof = same.map_or(found.proof, |named| named.proof);
        }
        return Ok(found);
    }
    let mut best = by_axioms(job, input)?;
    while let Some(found) = by_functions(job, &best.expr)?.filter(|found| found.expr != best.expr) {
        let mut next = by_axioms(Job { conditions: false, ..job }, &found.expr)?;
        let parts = [best.proof.clone(), found.proof, next.proof].into_iter().flatten();
        next.proof = parts.reduce(|mut proof, more| {
            proof.append(more);
            proof
        });
        let is_cheaper = job.price(&next.expr) < job.price(&best.expr);
        match with_conditions(job, input, next)? {
            Some(next) if is_cheaper => best = next,
            _ => break,
        }
    }
    Ok(best)
}

/// `None` if a proof is wanted, and the one step that it would take cannot be checked.
fn by_functions(job: Job, input: &Expr) -> Result<Option<Simplified>> {
    let ((expr, uses_functions), theory) = (descend(job, input)?, job.theory);
    let mut proof = theory.explains.then(|| Proof::starting_at(input));
    match &mut proof {
        Some(proof) if uses_functions => {
            let check = || are_proved_equal([input, &expr], theory.setting, theory.budget);
            if theory.budget.attempt(u64::MAX, check)? != Some(true) {
                return Ok(None);
            }
            proof.steps.push(Step::new(expr.clone(), TOWER));
        }
        Some(proof) => proof.by_algebra(expr.clone()),
        None => {}
    }
    Ok(Some(Simplified { proof, ..Simplified::new(expr, Vec::new()) }))
}

/// `None` if the conditions are past the budget.
fn with_conditions(job: Job, input: &Expr, found: Simplified) -> Result<Option<Simplified>> {
    if !job.conditions || found.expr == *input {
        return Ok(Some(found));
    }
    let (setting, budget) = (job.theory.setting, job.theory.budget);
    let conditions =
        budget.attempt(u64::MAX, || lone_poles(&[[input, &found.expr]], setting, budget))?;
    Ok(conditions.map(|conditions| Simplified { conditions, ..found }))
}

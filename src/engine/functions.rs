//! `equal` on input that holds roots, constants or known functions, or under assumptions.

use super::{Engine, Verdict};
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::Expr;
use crate::functions::is_known;
use crate::normal::canonical::Polynomial;
use crate::normal::field::traces::with_traces;
use crate::normal::{self, Judge, Outcome};
use crate::proof::{Proof, Step, TOWER};

/// Whether algebra alone might miss what the inputs mean.
pub fn transcends(engine: &Engine, inputs: &[&Expr]) -> bool {
    let mut all = inputs.iter().copied().chain(&engine.setting.relations);
    all.any(|input| engine.setting.transcends(input))
}

/// # Errors
/// `Undefined` for a constant pole, a disguised zero divisor, or contradicting assumptions.
pub fn require_defined(engine: &Engine, input: &Expr, budget: &Budget) -> Result<()> {
    if !transcends(engine, &[input]) {
        return Ok(());
    }
    Judge::new(input, &engine.setting, budget)?.require_defined()
}

/// The verdict of the one test for zero, if it has one.
pub fn judge(engine: &Engine, [a, b]: [&Expr; 2], budget: &Budget) -> Result<Option<Verdict>> {
    let [left, right] = [a, b].map(|side| with_traces(side, &engine.setting, budget));
    let (left, right) = (&left?, &right?);
    let difference = left - right;
    let mut judge = Judge::new(&difference, &engine.setting, budget)?;
    let outcome = match has_usual_meanings(engine, &difference) {
        true => judge.decide_defined()?,
        false if judge.prove()? => Outcome::Zero,
        false => Outcome::Unknown,
    };
    Ok(match outcome {
        Outcome::Zero => {
            let steps = [Step::new(a.clone(), "given"), Step::new(b.clone(), TOWER)];
            let proof = engine.proofs.then(|| Proof::from_iter(steps));
            Some(Verdict::Equal {
                conditions: lone_poles(engine, &[[left, right], [right, left]], budget)?,
                proof,
            })
        }
        Outcome::Nonzero(witness) => Some(Verdict::Different { witness: Some(witness) }),
        Outcome::Unknown => None,
    })
}

/// Whether balls can show all that a term means.
pub fn is_enclosed(engine: &Engine, term: &Expr) -> bool {
    let is_opaque = |name: &str| {
        let in_table = [1, 2].iter().any(|&arity| engine.setting.function(name, arity).is_some());
        !in_table && (is_known(name) || engine.setting.meanings.functions.contains(name))
    };
    has_usual_meanings(engine, term)
        && !term.arena().atom_heads().into_iter().flatten().any(is_opaque)
}

/// Whether no axiom could make a term zero where the usual meanings of its names do not. A user's
/// axiom on `log` or on powers may be meant for some arguments only.
fn has_usual_meanings(engine: &Engine, term: &Expr) -> bool {
    let variables = term.variables();
    engine.rules.own_axioms().all(|rule| {
        let is_own = |head: &Option<&str>| head.is_some_and(|name| !is_known(name));
        let heads = rule.lhs.arena().atom_heads();
        let is_plain = |side: &Expr| side.variables().iter().all(|name| !variables.contains(name));
        heads.iter().any(is_own) && is_plain(&rule.lhs) && is_plain(&rule.rhs)
    })
}

/// The conditions for the poles that the first of each pair has and the second has not.
pub fn lone_poles(
    engine: &Engine,
    pairs: &[[&Expr; 2]],
    budget: &Budget,
) -> Result<Vec<Polynomial>> {
    if !engine.conditions {
        return Ok(Vec::new());
    }
    normal::lone_poles(pairs, &engine.setting, budget)
}

#[cfg(test)]
mod tests;

//! Calculus on functions that only a user's axioms define.

use super::series::setup::free_variables;
use super::{Engine, reasoning};
use crate::error::Result;
use crate::expr::Expr;
use crate::functions::Function;

/// Whether an expression calls a function that is not in the table.
pub fn has_unknown_calls(expr: &Expr) -> bool {
    let is_known = |name| (1..=2).any(|arity| Function::named(name, arity).is_some());
    !expr.arena().atom_heads().into_iter().flatten().all(is_known)
}

/// Runs a job. If it fails on an input whose unknown functions the axioms remove, it runs on what is left.
pub fn or_expanded<T>(engine: &Engine, expr: &Expr, job: impl Fn(&Expr) -> Result<T>) -> Result<T> {
    let outcome = job(expr);
    if outcome.is_ok() || engine.rules.own_axioms().next().is_none() || !has_unknown_calls(expr) {
        return outcome;
    }
    let Ok(normalized) = reasoning::normalize(engine, expr, &engine.new_budget()) else {
        return outcome;
    };
    let expanded = normalized.fraction.to_expr();
    // A main variable that is not named is read off the input.
    let [mut before, mut after] = [expr, &expanded].map(|expr| free_variables(engine, expr));
    before.sort_unstable();
    after.sort_unstable();
    let keeps_variable = engine.setting.main_variable.is_some() || before == after;
    if keeps_variable && !has_unknown_calls(&expanded) { job(&expanded) } else { outcome }
}

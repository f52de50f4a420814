//! `simplify` for several expressions that are computed together.

use super::{Engine, functions, simplify};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::simplify::{Program, Simplified};

pub fn simplify_all(engine: &Engine, exprs: &[Expr]) -> Result<Program> {
    let (engine, budget) = (engine.clone().with_proofs(false), &engine.new_budget());
    let mut best = simplify::under_cost(&engine, &Expr::list(exprs), budget)?;
    // Some candidates are offered only for a whole expression.
    let one_by_one = || one_by_one(&engine, exprs, budget);
    let price = |expr: &Expr| expr.arena().weight(expr.root(), &*engine.search.cost);
    if let Some(other) = budget.attempt(budget.total() / 2, one_by_one)?.flatten()
        && price(&other.expr) < price(&best.expr)
    {
        best = other;
    }
    let Simplified { expr, conditions, cut_short, .. } = best;
    let results = expr.members().filter(|results| results.len() == exprs.len());
    let results = results.ok_or_else(|| Error::usage("an axiom makes any two terms equal"))?;
    Ok(Program { results, conditions, cut_short })
}

/// Simplifies each expression and then the list, where functions or the domain may make that differ.
fn one_by_one(engine: &Engine, exprs: &[Expr], budget: &Budget) -> Result<Option<Simplified>> {
    if engine.setting.is_plain() && !exprs.iter().any(|expr| functions::transcends(engine, &[expr]))
    {
        return Ok(None);
    }
    let each = exprs.iter().map(|expr| simplify::under_cost(engine, expr, budget));
    let each = each.collect::<Result<Vec<_>>>()?;
    let list = Expr::list(&Vec::from_iter(each.iter().map(|one| one.expr.clone())));
    let mut all = simplify::under_cost(engine, &list, budget)?;
    for condition in each.into_iter().flat_map(|one| one.conditions) {
        if !all.conditions.contains(&condition) {
            all.conditions.push(condition);
        }
    }
    Ok(Some(all))
}

//! `simplify` from its entry.

use super::{Engine, functions, readable};
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::Expr;
use crate::simplify::{self, Job, Simplified};

pub fn under_cost(engine: &Engine, expr: &Expr, budget: &Budget) -> Result<Simplified> {
    match engine.search.cost.is_for_readers() {
        true => readable::most_readable(engine, expr, budget),
        false => cheapest(engine, expr, budget),
    }
}

pub fn cheapest(engine: &Engine, expr: &Expr, budget: &Budget) -> Result<Simplified> {
    let job = Job {
        theory: engine.theory(budget),
        search: &engine.search,
        conditions: engine.conditions,
    };
    functions::require_defined(engine, expr, budget)?;
    simplify::simplify(job, expr)
}

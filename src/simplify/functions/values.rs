//! Exact values of atoms, atoms that are multiples of each other, and short forms of constants.

use super::round::Round;
use crate::error::Result;
use crate::expr::Expr;
use crate::normal::{Forms, with_plain_atoms, with_short_constants};

pub fn exact(round: &mut Round) -> Result<()> {
    let (expr, setting, budget) = (round.expr, round.job.theory.setting, round.job.theory.budget);
    let plain = budget.attempt(u64::MAX, || with_plain_atoms(expr, setting, budget))?;
    offer(round, plain)?;
    if !round.is_settled() {
        let forms = if round.job.search.cost.is_for_readers() { Forms::Linear } else { Forms::Any };
        let formless = &mut round.memory.formless;
        let short = budget
            .attempt(u64::MAX, || with_short_constants(expr, forms, formless, setting, budget))?;
        offer(round, short)?;
    }
    Ok(())
}

fn offer(round: &mut Round, whole: Option<Expr>) -> Result<()> {
    match whole.filter(|whole| whole != round.expr) {
        Some(whole) => round.offer_rough(round.expr.root(), &whole).map(drop),
        None => Ok(()),
    }
}

//! Exact values of atoms, atoms that are multiples of each other, and short forms of constants.

use super::round::Round;
use crate::error::Result;
use crate::normal::{with_plain_atoms, with_short_constants};

pub fn exact(round: &mut Round) -> Result<()> {
    let (expr, theory) = (round.expr, round.job.theory);
    for rewrite in [with_plain_atoms, with_short_constants] {
        let found =
            theory.budget.attempt(u64::MAX, || rewrite(expr, theory.setting, theory.budget))?;
        if let Some(found) = found.filter(|found| found != expr && !round.is_settled()) {
            round.offer_rough(expr.root(), &found)?;
        }
    }
    Ok(())
}

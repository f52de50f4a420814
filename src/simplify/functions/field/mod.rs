//! Fractions modulo the relations among their atoms, in lowest terms.
//!
//! Each atom becomes a value in generators that are free, or roots of earlier ones. The circular or
//! hyperbolic functions of one angle are rational in the tangent of its half, as in Mulholland and
//! Monagan, and denominators are cleared of roots. A value then has one factorization. It is written
//! back as the cheapest product of pieces that has that factorization, which takes the place of
//! Monagan and Pearce's search by degrees.
//!
//! | Files | Job |
//! |---|---|
//! | `arithmetic` | Sums and inverses in lowest terms |
//! | `generators`, `model`, `powers`, `angles`, `gammas` | From terms to values |
//! | `parts` | From a value to the exponents of its irreducible parts |
//! | `pieces`, `waves`, `quotients` | Short terms for products of parts |
//! | `cover`, `write` | The cheapest choice of pieces, and its term |

mod angles;
mod arithmetic;
mod cover;
mod gammas;
mod generators;
mod model;
mod parts;
mod pieces;
mod powers;
mod quotients;
mod waves;
mod write;

use super::round::Round;
use super::tuning::{MODEL_SHARE, MOST_REDUCED, WRITING_SHARE};
use crate::error::Result;
use crate::expr::Expr;
use model::Model;
use write::Writer;

/// Offers the reduced fraction of the whole, and unless that settles it of each larger subterm.
pub fn reduced(round: &mut Round) -> Result<()> {
    let (expr, theory) = (round.expr, round.job.theory);
    let is_terse = round.is_terse();
    let lower = || Writer::new(Model::new(expr, theory.setting, theory.budget)?, is_terse);
    let Some(mut writer) = theory.budget.attempt(MODEL_SHARE, lower)? else { return Ok(()) };
    for site in round.sites().into_iter().take(MOST_REDUCED) {
        let terms = theory.budget.attempt(WRITING_SHARE, || writer.terms_for(site))?;
        for term in terms.unwrap_or_default() {
            if round.offer_rough(site, &Expr::copy_of(writer.arena(), term))? {
                break;
            }
        }
        if round.is_settled() {
            break;
        }
    }
    Ok(())
}

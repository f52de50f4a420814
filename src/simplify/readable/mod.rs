//! The arrangement that a textbook would print.
//!
//! A term is read from its leaves up, as sums of products of powers. Each subterm takes the best of
//! a few arrangements: as it is given, or its reduced fraction, expanded or factored.
//!
//! | File | Job |
//! |---|---|
//! | `choose` | The arrangements of each subterm, and the choice among them |
//! | `page`, `product` | Sums and products in their usual form, and the terms that write them |
//! | `atoms` | Calls, roots and other powers |
//! | `degrees`, `order` | The order of terms and of factors |
//! | `marks` | How hard an arrangement is to read |
//!
//! Invariant: an arrangement keeps the value, and is defined wherever its input is.

mod atoms;
mod choose;
mod degrees;
mod marks;
mod order;
mod page;
mod product;

use rustc_hash::FxHashSet;

use crate::budget::Budget;
use crate::error::{ErrorKind, Result};
use crate::expr::Expr;
use crate::expr::cost::Cost;
use crate::normal::Setting;

pub struct Arranged {
    pub expr: Expr,
    /// How hard it is to read.
    pub marks: u64,
}

/// A defined expression as a textbook would print it, if the budget allows. The setting has no
/// relations. Arranging the result again changes nothing.
pub fn arrange(
    expr: &Expr,
    setting: &Setting,
    cost: &dyn Cost,
    budget: &Budget,
) -> Result<Option<Arranged>> {
    let (mut seen, mut best) = (FxHashSet::default(), None);
    let mut current = expr.clone();
    while seen.insert(current.clone()) {
        match budget.attempt(u64::MAX, || choose::best(&current, setting, cost, budget)) {
            Ok(Some(found)) => current = best.insert(found).expr.clone(),
            Ok(None) => break,
            // An exponent is rational, so it may divide by the characteristic.
            Err(error) if error.kind() == ErrorKind::Undefined => break,
            Err(error) => return Err(error),
        }
    }
    Ok(best)
}

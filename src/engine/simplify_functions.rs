//! `simplify`, from its entry.

use super::{Engine, Simplified};
use crate::error::Result;
use crate::expr::Expr;

impl Engine {
    /// An equal expression of the least [size](Expr::size) that ringfold finds.
    ///
    /// It is never larger than the input, and is defined wherever the input is. A part that is too
    /// large to expand stays as it is.
    ///
    /// # Errors
    /// `Undefined` for a division by zero, however disguised; `Limit` if an exponent, or a divisor
    /// that seems to be zero, is too large to evaluate.
    pub fn simplify(&self, expr: &Expr) -> Result<Simplified> {
        self.simplify_by_algebra(expr, &self.new_budget())
    }
}

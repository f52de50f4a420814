//! `normalize`. No identity can change a canonical form, so this job needs no e-graph.

use std::fmt;

use super::{Engine, lost_by};
use crate::error::Result;
use crate::expr::Expr;
use crate::normal::canonical::{Fraction, Polynomial};

/// The answer of [`normalize`](crate::normalize). It displays as its fraction.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Normalized {
    /// The canonical form. Compare or hash this to compare values.
    pub fraction: Fraction,
    /// The input is defined where the fraction is and none of these polynomials is zero. They are
    /// distinct, primitive and unit normal.
    pub conditions: Vec<Polynomial>,
}

impl fmt::Display for Normalized {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.fraction.fmt(f)
    }
}

impl Engine {
    /// The canonical form: a reduced quotient of expanded polynomials in the variables and atoms.
    ///
    /// # Errors
    /// `Undefined` for a division by zero, however disguised; `Limit` if the form is past the budget.
    pub fn normalize(&self, expr: &Expr) -> Result<Normalized> {
        let (mut normalizer, [root]) = self.normalizer([expr])?;
        let divisors = self.divisors(&mut normalizer, &[root])?;
        let form = normalizer.form(root)?;
        let form = normalizer.canonical(form)?;
        Ok(Normalized {
            fraction: normalizer.export_fraction(&form, self.is_monic())?,
            conditions: lost_by(&form, &mut normalizer, &divisors)?,
        })
    }
}

//! `normalize`. No identity can change a canonical form, so this job needs no e-graph.

use std::fmt;

use super::{Engine, lost_by};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::normal::canonical::{Fraction, Polynomial};
use crate::normal::polys::Scalars;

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
    /// The canonical form of [`Expr::substitute`], so a value at which `expr` has a pole is an error.
    ///
    /// # Errors
    /// Those of [`Engine::normalize`]; `Usage` for a value for `I` in a Gaussian domain.
    pub fn substitute(&self, expr: &Expr, values: &[(&str, Expr)]) -> Result<Normalized> {
        if matches!(self.setting.scalars, Scalars::Gaussian)
            && values.iter().any(|&(name, _)| name == "I")
        {
            return Err(Error::usage("`I` is not a variable in this domain"));
        }
        self.normalize(&expr.substitute(values))
    }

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

//! `normalize`. No identity can change a canonical form, so this job needs no e-graph. Axioms
//! start from that form alone, so inputs that algebra makes equal still get the same answer.

use std::fmt;

use super::{Engine, lost_by};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::normal::canonical::{Fraction, Polynomial};
use crate::normal::polys::Scalars;
use crate::normal::{Normalizer, is_generic, reduce};

/// The answer of [`normalize`](crate::normalize). It displays as its fraction.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Normalized {
    /// The canonical form. Compare or hash this to compare values.
    pub fraction: Fraction,
    /// The input is defined where the fraction is and none of these polynomials is zero. They are
    /// distinct, primitive and unit normal.
    pub conditions: Vec<Polynomial>,
    /// If axioms went on without end, the reason. The fraction is then the smallest on the way.
    pub cut_short: Option<String>,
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
        match self.composed(expr, values)? {
            Some(fraction) => Ok(Normalized { fraction, conditions: Vec::new(), cut_short: None }),
            None => self.normalize(&expr.substitute(values)),
        }
    }

    /// The canonical form, less the dependence that the meanings of its atoms give.
    pub(super) fn normalize_by_values(&self, expr: &Expr, budget: &Budget) -> Result<Normalized> {
        let normalized = self.normalize_by_algebra(expr, budget)?;
        if !self.transcends(&[expr]) {
            return Ok(normalized);
        }
        let mut fraction = normalized.fraction.clone();
        if !is_generic(expr, &self.setting, budget)? {
            self.require_defined(expr, budget)?;
            let quiet = self.clone().with_conditions(false);
            let normalize = |expr: &Expr| Ok(quiet.normalize_by_algebra(expr, budget)?.fraction);
            fraction = reduce(fraction, normalize, (&self.setting, budget))?;
        }
        if fraction == normalized.fraction && !self.may_lose_poles(expr, &normalized) {
            return Ok(normalized);
        }
        let conditions = self.lone_poles(&[[expr, &fraction.to_expr()]], budget)?;
        Ok(Normalized { fraction, conditions, cut_short: None })
    }

    /// Whether algebra, which takes atoms to be defined and independent, may have the conditions wrong.
    fn may_lose_poles(&self, expr: &Expr, normalized: &Normalized) -> bool {
        let atoms =
            |expr: &Expr| expr.arena().ids().filter(|&id| expr.arena().looks_like_atom(id)).count();
        self.setting.knows_functions()
            && (!normalized.conditions.is_empty()
                || atoms(expr) != atoms(&normalized.fraction.to_expr()))
    }

    pub(super) fn normalize_by_algebra(&self, expr: &Expr, budget: &Budget) -> Result<Normalized> {
        let (mut normalizer, [root]) = Normalizer::new([expr], &self.setting, budget.clone())?;
        let divisors = self.divisors(&mut normalizer, &[root])?;
        let form = normalizer.form(root)?;
        let form = normalizer.canonical(form)?;
        let conditions = lost_by(&form, &mut normalizer, &divisors)?;
        let fraction = normalizer.into_fraction(form, self.is_monic())?;
        Ok(Normalized { fraction, conditions, cut_short: None })
    }
}

//! `normalize`. No identity can change a canonical form, so this job needs no e-graph. Axioms
//! start from that form alone, so inputs that algebra makes equal still get the same answer.

use std::fmt;

use super::{Engine, functions, lost_by, substitute};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::normal::canonical::{Fraction, Polynomial};
use crate::normal::polys::Scalars;
use crate::normal::{Normalizer, export, is_generic, reduce};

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

pub fn substitute(engine: &Engine, expr: &Expr, values: &[(&str, Expr)]) -> Result<Normalized> {
    if matches!(engine.setting.scalars, Scalars::Gaussian)
        && values.iter().any(|&(name, _)| name == "I")
    {
        return Err(Error::usage("`I` is not a variable in this domain"));
    }
    match substitute::composed(engine, expr, values)? {
        Some(fraction) => Ok(Normalized { fraction, conditions: Vec::new(), cut_short: None }),
        None => engine.normalize(&expr.substitute(values)),
    }
}

/// The canonical form, less the dependence that the meanings of its atoms give.
pub fn normalize_by_values(engine: &Engine, expr: &Expr, budget: &Budget) -> Result<Normalized> {
    let normalized = normalize_by_algebra(engine, expr, budget)?;
    if !functions::transcends(engine, &[expr]) {
        return Ok(normalized);
    }
    let mut fraction = normalized.fraction.clone();
    if !is_generic(expr, &engine.setting, budget)? {
        functions::require_defined(engine, expr, budget)?;
        let quiet = engine.clone().with_conditions(false);
        let normalize = |expr: &Expr| Ok(normalize_by_algebra(&quiet, expr, budget)?.fraction);
        fraction = reduce(fraction, normalize, (&engine.setting, budget))?;
    }
    if fraction == normalized.fraction && !may_lose_poles(engine, expr, &normalized) {
        return Ok(normalized);
    }
    let conditions = functions::lone_poles(engine, &[[expr, &fraction.to_expr()]], budget)?;
    Ok(Normalized { fraction, conditions, cut_short: None })
}

/// Whether algebra, which takes atoms to be defined and independent, may have the conditions wrong.
fn may_lose_poles(engine: &Engine, expr: &Expr, normalized: &Normalized) -> bool {
    let atoms =
        |expr: &Expr| expr.arena().ids().filter(|&id| expr.arena().looks_like_atom(id)).count();
    engine.setting.knows_functions()
        && (!normalized.conditions.is_empty()
            || atoms(expr) != atoms(&normalized.fraction.to_expr()))
}

pub fn normalize_by_algebra(engine: &Engine, expr: &Expr, budget: &Budget) -> Result<Normalized> {
    let (mut normalizer, [root]) = Normalizer::new([expr], &engine.setting, budget.clone())?;
    let divisors = engine.divisors(&mut normalizer, &[root])?;
    let form = normalizer.form(root)?;
    let form = normalizer.canonical(form)?;
    let conditions = lost_by(&form, &mut normalizer, &divisors)?;
    let fraction = export::into_fraction(normalizer, form, engine.is_monic())?;
    Ok(Normalized { fraction, conditions, cut_short: None })
}

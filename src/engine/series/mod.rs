//! `series`: the Laurent expansion of an expression, or of its derivative, integral or inverse.

mod point;
pub mod puiseux;
pub mod rational;
pub mod setup;
pub mod taylor;
mod text;

use std::fmt;

pub use point::{Point, Side};
pub use puiseux::{Puiseux, PuiseuxTerm};
pub use rational::Recurrence;
use setup::Coordinate;
pub use taylor::Taylor;
use text::{Factor, Writer};

use super::Engine;
use crate::algebra::ring::Ring;
use crate::calculus::laurent::{Approach, Expander, Step, StepId};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::normal::canonical::Fraction;
use crate::normal::{Form, export};

/// Exponents with their coefficients.
type Terms = Vec<(i64, Fraction)>;

/// What [`Engine::series_of`] expands, given an expression `f`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Transform {
    /// `f` itself.
    Identity,
    /// The derivative of `f`.
    Derivative,
    /// The integral of `f` that has no constant term.
    Integral,
    /// The inverse function of `f`, around the value that `f` has at the point.
    Reversion,
}

/// The answer of [`Engine::series`]. It displays as its terms and its O-term.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Expansion {
    /// The exponents below the order whose coefficients are not zero, lowest first. At infinity
    /// they are exponents of `1/x`.
    pub terms: Vec<(i64, Fraction)>,
    /// The first exponent. It is missing if there is none, or if its coefficient holds atoms that
    /// may hide a zero.
    pub valuation: Option<i64>,
    /// The sum of the terms.
    pub truncated: Expr,
    /// The O-term, as a call of `O`.
    pub remainder: Expr,
    #[cfg_attr(feature = "serde", serde(skip))]
    question: Box<(Engine, Transform, Expr, Point)>,
}

impl Expansion {
    /// The same series to another order, on a new budget.
    ///
    /// # Errors
    /// Those of [`Engine::series`].
    pub fn to_order(&self, order: i64) -> Result<Self> {
        let (engine, transform, expr, point) = &*self.question;
        engine.series_of(*transform, expr, point.clone(), order)
    }
}

impl fmt::Display for Expansion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        text::display(&self.truncated, &self.remainder, f)
    }
}

pub fn series(
    engine: &Engine,
    expr: &Expr,
    point: impl Into<Point>,
    order: i64,
) -> Result<Expansion> {
    engine.series_of(Transform::Identity, expr, point.into(), order)
}

pub fn series_of(
    engine: &Engine,
    transform: Transform,
    expr: &Expr,
    point: Point,
    order: i64,
) -> Result<Expansion> {
    laurent(engine, transform, expr, point, Side::Both, order)
}

fn laurent(
    engine: &Engine,
    transform: Transform,
    expr: &Expr,
    point: Point,
    side: Side,
    order: i64,
) -> Result<Expansion> {
    let is_reversion = transform == Transform::Reversion;
    let (origin, exponent, signs) = point.courses(if is_reversion { Side::Both } else { side });
    if is_reversion && exponent < 0 {
        return Err(Error::usage("a reversion is taken at a finite point"));
    }
    let approach = if signs.len() > 1 { Approach::BothSides } else { Approach::FromAbove };
    let sign = signs[0];
    let name = setup::series_variable(engine, expr, &origin)?;
    let (mut normalizer, root, coordinates) = setup::around(engine, expr, &[(name, origin)])?;
    let Coordinate { variable, origin } = coordinates[0];
    let field = normalizer.fractions().clone();
    let mut expander = setup::expander(engine, &mut normalizer, root, approach);
    let origin = expander.bind(variable, origin, (exponent, field.integer(sign.into())))?;
    let mut centre = expander.as_constant(origin).unwrap_or_else(|| field.zero());
    let step = expander.lower(root)?;
    // The derivative of the variable by t is slope*t^(exponent - 1), and the slope is ±1.
    let slope = field.integer((sign * exponent).into());
    let step = match transform {
        Transform::Identity => step,
        Transform::Derivative => {
            let derivative = expander.push(Step::Derivative(step))?;
            expander.scaled(derivative, (1 - exponent, slope))?
        }
        Transform::Integral => {
            let integrand = expander.scaled(step, (exponent - 1, slope))?;
            expander.integral(integrand)?
        }
        Transform::Reversion => {
            let (value, offset) = expander.revert(root, step)?;
            centre = value;
            expander.sum(origin, offset, false)?
        }
    };
    let (valuation, terms) = series_terms(engine, expander, step, sign, order)?;

    let mut writer = Writer::new(normalizer.budget());
    let bases = [writer.offset(name, &export::fraction(&normalizer, &centre, engine.is_monic())?)];
    let power = |k: i64| [Factor { base: 0, exponent: (k * exponent).into() }];
    let truncated = writer.sum(&bases, terms.iter().map(|(k, c)| (c, power(*k))))?;
    let one = export::fraction(&normalizer, &field.one(), false)?;
    let remainder = Expr::call("O", [writer.sum(&bases, [(&one, power(order))])?]);
    let question = Box::new((engine.clone(), transform, expr.clone(), point));
    Ok(Expansion { terms, valuation, truncated, remainder, question })
}

/// The valuation and the terms of a step, in powers of `sign*t`.
fn series_terms(
    engine: &Engine,
    mut expander: Expander,
    step: StepId,
    sign: i64,
    order: i64,
) -> Result<(Option<i64>, Terms)> {
    let series = expander.answer(step, order)?;
    let valuation = match series.terms().next() {
        Some((k, lead)) if expander.vanishes(lead)? == Some(false) => Some(k),
        _ => None,
    };
    let normalizer = &*expander.normalizer;
    let term = |(k, c): (i64, Form)| {
        let c = if sign < 0 && k % 2 != 0 { normalizer.fractions().neg(c) } else { c };
        Ok((k, setup::series_coefficient(engine, normalizer, &c)?))
    };
    Ok((valuation, series.terms.into_iter().map(term).collect::<Result<_>>()?))
}

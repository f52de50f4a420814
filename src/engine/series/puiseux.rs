//! Expansions with rational exponents and logarithms.

use std::fmt;

use super::point::{Point, Side};
use super::text::{self, Factor, Writer};
use super::{Expansion, Transform, setup};
use crate::algebra::fraction::Frac;
use crate::algebra::ring::Ring;
use crate::calculus::asymptotic::{self, Expanded, LogTerm, Path};
use crate::calculus::{self, decide};
use crate::engine::definitions::has_unknown_calls;
use crate::engine::{Engine, series};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, NodeId, Number};
use crate::normal::canonical::Fraction;
use crate::normal::{Normalizer, export, render};

/// The answer of [`Engine::puiseux`]. It displays as its terms and its O-term.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Puiseux {
    /// The terms that are not zero, from the largest to the smallest.
    pub terms: Vec<PuiseuxTerm>,
    /// Whether the terms are in `point - x`, or at infinity `-x`, and not in `x - point` or `x`.
    pub is_mirrored: bool,
    /// The first exponent. It is missing if there is none, or if its coefficient may hide a zero.
    pub valuation: Option<Number>,
    /// The sum of the terms.
    pub truncated: Expr,
    /// The O-term, as a call of `O`.
    pub remainder: Expr,
}

/// `coefficient * h^exponent * log(h)^logarithms`, where `h` is the distance to the point. At infinity
/// it is `coefficient * h^-exponent * log(h)^logarithms`, where `h` is the variable.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct PuiseuxTerm {
    /// It is below the order.
    pub exponent: Number,
    /// The power of the logarithm.
    pub logarithms: u32,
    /// It is free of the variable.
    pub coefficient: Fraction,
}

impl fmt::Display for Puiseux {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        text::display(&self.truncated, &self.remainder, f)
    }
}

impl From<Expansion> for Puiseux {
    fn from(Expansion { terms, valuation, truncated, remainder, .. }: Expansion) -> Self {
        let term = |(k, coefficient): (i64, _)| PuiseuxTerm {
            exponent: k.into(),
            logarithms: 0,
            coefficient,
        };
        let (terms, valuation) =
            (terms.into_iter().map(term).collect(), valuation.map(Number::from));
        Self { terms, is_mirrored: false, valuation, truncated, remainder }
    }
}

pub fn puiseux_of(
    engine: &Engine,
    transform: Transform,
    expr: &Expr,
    point: Point,
    side: Side,
    order: i64,
) -> Result<Puiseux> {
    let is_final = transform == Transform::Reversion || engine.setting.is_modular();
    let refusal = match series::laurent(engine, transform, expr, point.clone(), side, order) {
        Err(error) if !is_final && error.kind() == ErrorKind::Undefined => error,
        outcome => return outcome.map(Puiseux::from),
    };
    with_logarithms(engine, transform, expr, &point, side, order).map_err(|error| {
        if has_unknown_calls(expr) && error.kind() == ErrorKind::Limit { refusal } else { error }
    })
}

fn with_logarithms(
    engine: &Engine,
    transform: Transform,
    expr: &Expr,
    point: &Point,
    side: Side,
    order: i64,
) -> Result<Puiseux> {
    let (mut normalizer, mut root, paths) = setup::paths_to(engine, expr, point, side)?;
    if transform == Transform::Derivative {
        root = calculus::derivative(&mut normalizer, root, paths[0].variable, 1)?;
    }
    let reach = if transform == Transform::Integral {
        order.saturating_sub(paths[0].exponent)
    } else {
        order
    };
    let (mut series, path) = on_all_sides(&mut normalizer, root, &paths, reach)?;
    if transform == Transform::Integral {
        series = asymptotic::integrated(&mut normalizer, series, path, reach)?;
    }
    written(engine, &mut normalizer, series, path, order)
}

fn written(
    engine: &Engine,
    normalizer: &mut Normalizer,
    series: Expanded,
    path: Path,
    order: i64,
) -> Result<Puiseux> {
    let (mut terms, mut shown, mut valuation) = (Vec::new(), Vec::new(), None);
    for LogTerm { exponent, logs, coefficient } in series.terms {
        let id = render::expanded(normalizer, &coefficient)?;
        let mut c = decide::cleaned(normalizer, id)?;
        let vanishes = if terms.is_empty() { decide::vanishes(normalizer, id)? } else { None };
        if c.numerator.is_empty() || vanishes == Some(true) {
            continue;
        }
        let field = normalizer.fractions();
        c = if path.exponent < 0 && logs % 2 == 1 { field.neg(c) } else { c };
        let (numerator, denominator) = exponent.into_raw();
        let is_flipped = path.sign < 0 && denominator.is_one() && &numerator % 2 != 0;
        let exponent = Number(Frac { numerator, denominator });
        valuation = valuation.or(vanishes.map(|_| exponent.clone()));
        let coefficient = setup::series_coefficient(engine, normalizer, &c)?;
        // A whole power is written in x - point on either side.
        shown.push(if is_flipped {
            setup::series_coefficient(engine, normalizer, &field.neg(c))?
        } else {
            coefficient.clone()
        });
        terms.push(PuiseuxTerm { exponent, logarithms: logs, coefficient });
    }

    let origin = decide::cleaned(normalizer, path.origin)?;
    let [origin, one] = [origin, normalizer.fractions().one()]
        .map(|c| export::fraction(normalizer, &c, engine.is_monic()));
    let (origin, variable) = (origin?, Expr::copy_of(normalizer.arena(), path.variable));
    let mut writer = Writer::new(normalizer.budget());
    let offset = writer.offset(variable.variables()[0], &origin);
    let distance = match path.sign {
        1 => offset.clone(),
        _ if origin.numerator().is_zero() => -variable,
        _ => origin.to_expr() - variable,
    };
    let bases = [offset, distance.clone(), Expr::call("log", [distance])];
    let factors = |exponent: &Number, logs: u32| {
        let base = usize::from(!exponent.is_integer());
        let exponent =
            if path.exponent < 0 { exponent.clone().negated() } else { exponent.clone() };
        [Factor { base, exponent }, Factor { base: 2, exponent: logs.into() }]
    };
    let products =
        shown.iter().zip(&terms).map(|(c, term)| (c, factors(&term.exponent, term.logarithms)));
    let truncated = writer.sum(&bases, products)?;
    let remainder =
        Expr::call("O", [writer.sum(&bases, [(&one?, factors(&order.into(), series.logs_left))])?]);
    Ok(Puiseux { terms, is_mirrored: path.sign < 0, valuation, truncated, remainder })
}

/// An expansion that holds along every path, and the path that it is written for.
fn on_all_sides(
    normalizer: &mut Normalizer,
    root: NodeId,
    paths: &[Path],
    order: i64,
) -> Result<(Expanded, Path)> {
    let &[above, below] = paths else {
        return Ok((asymptotic::expand(normalizer, root, paths[0], order)?, paths[0]));
    };
    let [mut first, mut second] =
        match [above, below].map(|path| asymptotic::expand(normalizer, root, path, order)) {
            [Ok(first), Ok(second)] => [first, second],
            [Err(error), Err(_)] => return Err(error),
            [Err(error), Ok(_)] => return Err(one_sided(&error, above)),
            [Ok(_), Err(error)] => return Err(one_sided(&error, below)),
        };
    let logs_left = first.logs_left.max(second.logs_left);
    (first.logs_left, second.logs_left) = (logs_left, logs_left);
    let is_plainer = |a: &Expanded, b: &Expanded| {
        let weight = |series: &Expanded| {
            series
                .terms
                .iter()
                .map(|term| normalizer.fractions().words(&term.coefficient))
                .sum::<usize>()
        };
        weight(a) < weight(b)
    };
    let mut sides = [(first, above), (second, below)];
    if is_plainer(&sides[1].0, &sides[0].0) {
        sides.reverse();
    }
    let [first, second] = sides;
    if asymptotic::agree_across(normalizer, &first.0.terms, &second.0.terms)? {
        return Ok(first);
    }
    if asymptotic::agree_across(normalizer, &second.0.terms, &first.0.terms)? {
        return Ok(second);
    }
    Err(Error::undefined(format!(
        "no one series of `{}` is found to hold on both sides; choose one with the option `side`",
        normalizer.arena().excerpt(root)
    )))
}

fn one_sided(error: &Error, path: Path) -> Error {
    let message = format!(
        "{}, {}; the option `side` set to `{}` tries the other side",
        Side::name(path),
        error.message(),
        if path.sign > 0 { "-" } else { "+" }
    );
    Error::new(error.kind(), message)
}

//! `integrate`.

use std::fmt;

use super::normalize::normalize_by_values;
use super::{Engine, Point, operands};
use crate::calculus::integrals::{self, Bound};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::Expr;
use crate::functions::Function;
use crate::normal::canonical::Polynomial;
use crate::normal::{Assumption, Constant, Form};

/// What it may cost to find the real or the imaginary part of an integrand.
const PART_SHARE: u64 = 200_000_000;

/// The answer of [`Engine::integrate`]. It displays as its expression.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Integral {
    /// The antiderivative, or the value between the bounds.
    pub expr: Expr,
    /// Polynomials in the parameters that it divided by. It holds where none of them is zero.
    pub conditions: Vec<Polynomial>,
}

impl fmt::Display for Integral {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.expr.fmt(f)
    }
}

pub fn integral(engine: &Engine, expr: &Expr, points: Option<[Point; 2]>) -> Result<Integral> {
    if engine.setting.is_modular() {
        return Err(Error::usage("an integral needs a domain of characteristic zero"));
    }
    let mut names = expr.variables();
    names.retain(|name| engine.setting.constant(name).is_none());
    let name = match (&engine.setting.main_variable, &names[..]) {
        (Some(name), _) => name,
        (None, [name]) => *name,
        (None, []) => "x",
        _ => {
            return Err(Error::usage(
                "there are several variables; choose the main one with the option `var`",
            ));
        }
    };
    if finite(points.as_ref()).any(|value| value.variables().contains(&name)) {
        return Err(Error::usage(format!("a bound may not depend on `{name}`")));
    }
    let engine = engine.clone().with_main_variable(name);
    match of_fraction(&engine, expr, points.as_ref()) {
        Err(error) if points.is_some() && error.kind() == ErrorKind::Limit => {
            let Some([re, im]) = real_parts(&engine, expr, name) else { return Err(error) };
            let mut sum = of_fraction(&engine, &re, points.as_ref())?;
            let im = of_fraction(&engine, &im, points.as_ref())?;
            let turned = engine.setting.spelling(Constant::I) * im.expr;
            sum.expr = if sum.expr == Expr::from(0) { turned } else { sum.expr + turned };
            let new = Vec::from_iter(im.conditions.iter().filter(|c| !sum.conditions.contains(c)));
            sum.conditions.extend(new.into_iter().cloned());
            Ok(sum)
        }
        outcome => outcome,
    }
}

/// The real and the imaginary part along the real line, if they are known and the second is not zero.
/// Sturm's theorem places their poles, which together are those of the whole.
fn real_parts(engine: &Engine, expr: &Expr, name: &str) -> Option<[Expr; 2]> {
    let on_line = engine.clone().with_conditions(false).assume(Assumption::Real(Expr::var(name)));
    let [re, im] = [Function::Re, Function::Im].map(|part| {
        let (budget, part) = (engine.new_budget(), Expr::call(part.name(), [expr.clone()]));
        let found = budget.attempt(PART_SHARE, || normalize_by_values(&on_line, &part, &budget));
        let found = found.ok()??.fraction.to_expr();
        let is_open = |name| ["re", "im", "conj"].contains(&name);
        (!found.arena().atom_heads().into_iter().flatten().any(is_open)).then_some(found)
    });
    Some([re?, im.filter(|im| *im != Expr::from(0))?])
}

fn finite(points: Option<&[Point; 2]>) -> impl Iterator<Item = &Expr> {
    points.into_iter().flatten().filter_map(|point| match point {
        Point::At(value) => Some(value),
        Point::Infinity | Point::NegativeInfinity => None,
    })
}

fn of_fraction(engine: &Engine, expr: &Expr, points: Option<&[Point; 2]>) -> Result<Integral> {
    let job = operands::operands(engine, [expr].into_iter().chain(finite(points)))?;
    let mut values = job.forms[1..].iter().map(|form| Form::clone(form));
    let bounds = points.map(|points| {
        points.each_ref().map(|point| {
            let value = matches!(point, Point::At(_)).then(|| values.next()).flatten();
            value.map_or(
                Bound::Infinite { is_negative: *point == Point::NegativeInfinity },
                Bound::At,
            )
        })
    });
    let (expr, mut conditions) =
        integrals::integrate(&job.field, &job.forms[0], job.main()?, bounds.as_ref())?;
    conditions.retain(|_| engine.conditions);
    Ok(Integral { expr, conditions })
}

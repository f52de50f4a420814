//! `integrate`.

use std::fmt;

use super::{Engine, Point, operands};
use crate::calculus::integrals::{self, Bound};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::normal::Form;
use crate::normal::canonical::Polynomial;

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
    let finite = points.iter().flatten().filter_map(|point| match point {
        Point::At(value) => Some(value),
        Point::Infinity | Point::NegativeInfinity => None,
    });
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
    if finite.clone().any(|value| value.variables().contains(&name)) {
        return Err(Error::usage(format!("a bound may not depend on `{name}`")));
    }
    let engine = engine.clone().with_main_variable(name);
    let job = operands::operands(&engine, [expr].into_iter().chain(finite))?;
    let mut values = job.forms[1..].iter().map(|form| Form::clone(form));
    let bounds = points.as_ref().map(|points| {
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

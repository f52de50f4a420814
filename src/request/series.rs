//! The ops on series, and their replies.

use crate::{
    Engine, Expr, Fraction, Integral, Number, Point, Puiseux, Recurrence, Side, Taylor, Transform,
};

use super::arguments::bindings;
use super::failure::Failure;
use super::fields::{self, Of, Request, Syntax};
use super::reply::Reply;

const DEFAULT_ORDER: i64 = 6;

pub enum SeriesAnswer {
    Expansion(Puiseux),
    Taylor(Taylor),
    Recurrence(Recurrence),
}

pub fn series(request: &Request, engine: &Engine, expr: &Expr) -> Result<SeriesAnswer, Failure> {
    let transform = match request.of {
        None => Transform::Identity,
        Some(Of::Derivative) => Transform::Derivative,
        Some(Of::Integral) => Transform::Integral,
        Some(Of::Reversion) => Transform::Reversion,
    };
    let (point, order) = (point(request, engine)?, request.order.unwrap_or(DEFAULT_ORDER));
    Ok(SeriesAnswer::Expansion(engine.puiseux_of(transform, expr, point, side(request), order)?))
}

pub fn taylor(
    request: &Request,
    engine: &Engine,
    args: &[Vec<Expr>],
) -> Result<SeriesAnswer, Failure> {
    let order = request.order.unwrap_or(DEFAULT_ORDER);
    let order = u32::try_from(order).map_err(|_| no_degree(order))?;
    let taylor = engine.taylor(&args[0][0], &bindings(&args[1..])?, order)?;
    Ok(SeriesAnswer::Taylor(taylor))
}

pub fn recurrence(engine: &Engine, expr: &Expr) -> Result<SeriesAnswer, Failure> {
    Ok(SeriesAnswer::Recurrence(engine.recurrence(expr)?))
}

pub fn pade(engine: &Engine, [expr, m, n]: [&Expr; 3]) -> Result<Fraction, Failure> {
    let degree = |expr: &Expr| {
        let number = number(expr)?;
        number.to_i64().and_then(|n| u32::try_from(n).ok()).ok_or_else(|| no_degree(number))
    };
    Ok(engine.pade(expr, degree(m)?, degree(n)?)?)
}

pub fn coefficient(engine: &Engine, expr: &Expr, index: &Expr) -> Result<Fraction, Failure> {
    Ok(engine.coefficient(expr, number(index)?)?)
}

pub fn integral(request: &Request, engine: &Engine, expr: &Expr) -> Result<Integral, Failure> {
    let bound = |text, name| named_point(request, engine, text, name);
    Ok(match (&request.from, &request.to) {
        (None, None) => engine.integrate(expr)?,
        (Some(from), Some(to)) => {
            engine.integrate_between(expr, bound(from, "from")?, bound(to, "to")?)?
        }
        _ => return Err(Failure::usage("a definite integral needs both `from` and `to`")),
    })
}

pub fn side(request: &Request) -> Side {
    match request.side {
        None => Side::Both,
        Some(fields::Side::Above) => Side::Above,
        Some(fields::Side::Below) => Side::Below,
    }
}

pub fn point(request: &Request, engine: &Engine) -> Result<Point, Failure> {
    named_point(request, engine, request.at.as_deref().unwrap_or("0"), "at")
}

fn named_point(
    request: &Request,
    engine: &Engine,
    text: &str,
    name: &str,
) -> Result<Point, Failure> {
    let text = text.trim();
    let is_infinite = |name: &str| {
        ["oo", "inf", "infinity", "∞", r"\infty"]
            .iter()
            .any(|known| name.eq_ignore_ascii_case(known))
    };
    if is_infinite(text.strip_prefix('+').unwrap_or(text)) {
        return Ok(Point::Infinity);
    }
    if text.strip_prefix(['-', '−']).is_some_and(is_infinite) {
        return Ok(Point::NegativeInfinity);
    }
    let value = request.read(text, name, engine)?;
    if value.variables().contains(&"oo") {
        return Err(Failure::usage("an infinite point is written `oo` or `-oo`"));
    }
    Ok(value.into())
}

/// An argument such as `10^6`. It counts, so it is read over Q in every domain.
fn number(expr: &Expr) -> Result<Number, Failure> {
    let fraction = crate::normalize(expr)?.fraction;
    let is_whole = fraction.denominator().as_constant() == Some(1.into());
    let number = fraction.numerator().as_constant().filter(|_| is_whole);
    number.ok_or_else(|| Failure::usage("a degree or an index is an integer"))
}

fn no_degree(number: impl Into<Number>) -> Failure {
    let number = number.into().to_i64().map_or(String::new(), |n| format!(", not {n}"));
    Failure::usage(format!("a degree is from 0 to {}{number}", u32::MAX))
}

impl SeriesAnswer {
    pub fn reply(&self, request: &Request) -> Reply {
        let is_sexpr = request.output == Some(Syntax::Sexpr);
        let text = |expr: &Expr| request.write(expr);
        let sum = |truncated: &Expr, remainder: &Expr| {
            let (truncated, remainder) = (text(truncated), text(remainder));
            let result = match &*truncated {
                "0" => remainder,
                _ if is_sexpr => format!("(+ {truncated} {remainder})"),
                _ => format!("{truncated} + {remainder}"),
            };
            Reply::new(result).with("truncated", truncated)
        };
        match self {
            Self::Expansion(Puiseux { truncated, remainder, valuation, .. }) => {
                let exponent = |q: &Number| {
                    q.to_i64().map_or_else(|| q.to_string().into(), serde_json::Value::from)
                };
                sum(truncated, remainder).with("valuation", valuation.as_ref().map(exponent))
            }
            Self::Taylor(Taylor { truncated, remainder, .. }) => sum(truncated, remainder),
            Self::Recurrence(Recurrence { coefficients, initial, .. }) => {
                let texts = |list: &[Fraction]| -> Vec<String> {
                    list.iter().map(|fraction| text(&fraction.to_expr())).collect()
                };
                let initial = texts(initial);
                Reply::new(texts(coefficients))
                    .noting(format!("initial terms [{}]", initial.join(", ")))
                    .with("initial", initial)
            }
        }
    }
}

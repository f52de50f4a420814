//! The ops `diff`, `limit` and `eval`.

use super::answer::Answer;
use super::arguments::bindings;
use super::failure::Failure;
use super::fields::{Request, Syntax};
use super::reply::Reply;
use super::series::{point, side};
use crate::budget::Budget;
use crate::engine::is_fraction;
use crate::{Engine, Expr, Limit};

const DEFAULT_DIGITS: u32 = 15;

pub fn diff(request: &Request, engine: &Engine, expr: &Expr) -> Result<Answer, Failure> {
    let order = u64::try_from(request.order.unwrap_or(1));
    let order = order.map_err(|_| Failure::usage("the order of a derivative is not negative"))?;
    if order == 1 && is_fraction(engine, expr)? {
        return Ok(Answer::Fraction(engine.diff(expr)?));
    }
    let slope = engine.derivative(expr, order)?;
    // Only source code keeps shared subterms shared.
    if !request.output.is_some_and(Syntax::is_source) {
        let budget = request.budget.map_or_else(Budget::default, Budget::new);
        budget.print(slope.arena().text_lengths()[slope.root().index()].min(u64::MAX / 4))?;
    }
    Ok(Answer::Expr(slope))
}

pub fn limit(request: &Request, engine: &Engine, expr: &Expr) -> Result<Answer, Failure> {
    Ok(match engine.limit(expr, point(request, engine)?, side(request))? {
        Limit::Finite(value) => Answer::Expr(value),
        infinite => {
            let is_negative = infinite == Limit::NegativeInfinity;
            let text = match request.output {
                Some(Syntax::Rust | Syntax::Python) => {
                    return Err(Failure::usage(format!(
                        "the limit is {infinite}, which is no source code"
                    )));
                }
                Some(Syntax::Latex) => format!(r"{}\infty", if is_negative { "-" } else { "" }),
                Some(Syntax::Sexpr) if is_negative => "(- oo)".into(),
                _ => infinite.to_string(),
            };
            Answer::Ready(Reply::new(text))
        }
    })
}

pub fn eval(request: &Request, engine: &Engine, args: &[Vec<Expr>]) -> Result<Answer, Failure> {
    let constant = args[0][0].substitute(&bindings(&args[1..])?);
    let digits = engine.evaluate(&constant, request.digits.unwrap_or(DEFAULT_DIGITS))?;
    // As an expression a decimal loses its last zeros, and must be small enough to hold.
    let answer = match request.output {
        None | Some(Syntax::Infix) => Answer::Decimal(digits.to_string()),
        Some(_) => Answer::Expr(engine.parse(&digits.to_string())?),
    };
    let Some(decade) = digits.unproved_below else { return Ok(answer) };
    let part = if digits.real == "0" { "real" } else { "imaginary" };
    let mut reply = answer.into_reply(request, engine).with("unproved_below", decade);
    reply.notes.push(format!("the {part} part is below 1e{decade}, but is not proved to be zero"));
    Ok(Answer::Ready(reply))
}

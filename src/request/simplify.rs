//! The options and the reply of `simplify`.

use crate::{Engine, Expr, OperationCount, Operations, Readable, Simplified};
use serde_json::{Value, json};

use super::failure::Failure;
use super::fields::Request;
use super::reply::Reply;

/// The engine with the request's `effort`, `cost` and `candidates`.
pub fn configure(request: &Request, mut engine: Engine) -> Result<Engine, Failure> {
    if let Some(effort) = &request.effort {
        engine = engine.with_effort(effort.parse()?);
    }
    let engine = engine.with_candidates(request.candidates.unwrap_or(true));
    let engine = match request.cost.as_deref() {
        None | Some("size") => engine,
        Some("readable") => engine.with_cost(Readable),
        Some("operations") => engine.with_cost(Operations),
        Some(name) => {
            return Err(Failure::usage(format!(
                "there is no cost model `{name}`; the models are size, readable, operations"
            )));
        }
    };
    Ok(engine.with_prices(request.prices.iter().cloned()))
}

/// The reply, without its conditions and its proof. `text` writes in the requested syntax.
pub fn reply(request: &Request, simplified: &Simplified, text: impl Fn(&Expr) -> String) -> Reply {
    let expr = &simplified.expr;
    let reply = if request.assignments { assignments(expr, text) } else { Reply::new(text(expr)) };
    match request.cost.as_deref() {
        Some("operations") => with_count(reply, Operations::count(expr)),
        _ => reply,
    }
}

fn assignments(expr: &Expr, text: impl Fn(&Expr) -> String) -> Reply {
    let program = expr.to_assignments();
    let steps: Vec<_> = program.steps.iter().map(|(name, value)| (name, text(value))).collect();
    let result = text(&program.result);
    let lines = steps.iter().map(|(name, value)| format!("{name} = {value}"));
    let lines = lines.chain([result.clone()]).collect();
    let pairs = Value::from_iter(steps.iter().map(|(name, value)| json!([name, value])));
    Reply::new(result).with("assignments", pairs).shown_as(lines)
}

fn with_count(reply: Reply, count: OperationCount) -> Reply {
    let kinds = [
        ("additions", count.additions),
        ("multiplications", count.multiplications),
        ("divisions", count.divisions),
        ("calls", count.calls),
    ];
    let note = kinds.map(|(kind, count)| format!("{kind} {count}")).join(", ");
    reply.with("operations", Value::from_iter(kinds)).noting(note)
}

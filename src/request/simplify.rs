//! The options and the reply of `simplify`.

use crate::{Engine, Expr, OperationCount, Operations, Program, Readable, Simplified};
use serde_json::{Value, json};

use super::failure::Failure;
use super::fields::Request;
use super::reply::Reply;

/// The engine with the request's `effort`, `cost` and `candidates`.
pub fn configure(request: &Request, mut engine: Engine) -> Result<Engine, Failure> {
    if let Some(effort) = &request.effort {
        engine = engine.with_effort(effort.parse()?);
    }
    let left_out =
        request.without.iter().map(|name| name.parse()).collect::<Result<Vec<_>, _>>()?;
    let engine =
        engine.with_candidates(request.candidates.unwrap_or(true)).without_sources(left_out);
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
    let reply = if request.assignments {
        let program = expr.to_assignments();
        with_steps(Reply::new(text(&program.result)), &program.steps, text)
    } else {
        Reply::new(text(expr))
    };
    match request.cost.as_deref() {
        Some("operations") => with_count(reply, Operations::count(expr)),
        _ => reply,
    }
}

/// As [`reply`], for several expressions.
pub fn program(request: &Request, program: &Program, text: impl Fn(&Expr) -> String) -> Reply {
    let list = |results: &[Expr]| Reply::new(Value::from_iter(results.iter().map(&text)));
    let reply = if request.assignments {
        let (steps, results) = program.to_assignments();
        with_steps(list(&results), &steps, &text)
    } else {
        list(&program.results)
    };
    with_count(reply, program.operations())
}

fn with_steps(reply: Reply, steps: &[(String, Expr)], text: impl Fn(&Expr) -> String) -> Reply {
    let steps = Vec::from_iter(steps.iter().map(|(name, value)| (name, text(value))));
    let lines = steps.iter().map(|(name, value)| format!("{name} = {value}"));
    let lines = lines.chain(reply.plain_result().lines().map(String::from)).collect();
    let pairs = Value::from_iter(steps.iter().map(|(name, value)| json!([name, value])));
    reply.with("assignments", pairs).shown_as(lines)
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

//! Runs a request. A new op is a variant of `Op`, with its arity there and its arm in `compute`.

use std::time::Instant;

use crate::algebra::Representation;
use crate::{Engine, Expr, MonomialOrder};

use super::answer::Answer;
use super::arguments::{self, bindings};
use super::failure::Failure;
use super::fields::{Op, Ordering, Request};
use super::reply::{Reply, Stats};
use super::{calculus, options, series, workbench};

/// Answers a request. It reads no file and writes nothing.
///
/// # Errors
/// If the request is malformed, or its job has no answer.
pub fn run(request: &Request) -> Result<Reply, Failure> {
    // A browser has no such clock, so it is read only if that is asked for.
    let now = || request.stats.then(Instant::now);
    let start = now();
    request.check()?;
    let Prepared { engine, args, warnings } = prepare(request)?;
    let read = now();
    let answer = compute(request, &engine, &args)?;
    let computed = now();
    let mut reply = answer.into_reply(request, &engine);
    if !warnings.is_empty() {
        reply.notes.splice(..0, warnings.iter().map(|warning| format!("warning: {warning}")));
        reply = reply.with("warnings", warnings);
    }
    reply.stats = start.zip(read).zip(computed).map(|((start, read), computed)| Stats {
        read_seconds: (read - start).as_secs_f64(),
        compute_seconds: (computed - read).as_secs_f64(),
        print_seconds: computed.elapsed().as_secs_f64(),
    });
    Ok(reply)
}

/// The engine that a request's options describe, with its rules and assumptions.
///
/// # Errors
/// If an option is malformed, or a rule is false.
pub fn engine(request: &Request) -> Result<Engine, Failure> {
    prepare(request).map(|prepared| prepared.engine)
}

struct Prepared {
    engine: Engine,
    args: Vec<Vec<Expr>>,
    warnings: Vec<String>,
}

fn prepare(request: &Request) -> Result<Prepared, Failure> {
    let (engine, mut warnings) = options::engine(request)?;
    let parsed = arguments::parse(request, &engine)?;
    warnings.extend(parsed.warnings);
    let engine = parsed.assumptions.into_iter().fold(engine, Engine::assume);
    Ok(Prepared { engine, args: parsed.args, warnings })
}

fn compute(request: &Request, engine: &Engine, args: &[Vec<Expr>]) -> Result<Answer, Failure> {
    let arg = |index: usize| &args[index][0];
    Ok(match request.op {
        Op::Simplify if args.len() > 1 => Answer::Program(engine.simplify_all(&args.concat())?),
        Op::Simplify => Answer::Simplified(engine.simplify(arg(0))?),
        Op::Normalize => Answer::Normalized(engine.normalize(arg(0))?),
        Op::Equal => Answer::Verdict(engine.equal(arg(0), arg(1))?),
        Op::Check => Answer::Ready(workbench::check(request, engine)?),
        Op::Verify => Answer::Ready(workbench::verify(request, engine)?),
        Op::Saturate => Answer::Saturation(engine.saturate(arg(0))?),
        Op::Gcd => Answer::Polynomial(engine.gcd(args.iter().flatten())?),
        Op::Lcm => Answer::Polynomial(engine.lcm(args.iter().flatten())?),
        Op::Xgcd => Answer::Fractions(engine.xgcd(arg(0), arg(1))?.into()),
        Op::Divide if request.pseudo => {
            Answer::Fractions(engine.pseudo_divide(arg(0), arg(1))?.into())
        }
        Op::Divide => Answer::Fractions(engine.divide(arg(0), arg(1))?.into()),
        Op::Diophantine => Answer::Fractions(engine.diophantine(arg(0), arg(1), arg(2))?.into()),
        Op::Inverse => Answer::Fraction(engine.inverse(arg(0), arg(1))?),
        Op::Content => Answer::Polynomials(engine.content(arg(0))?.into()),
        Op::Factor => Answer::Factorization(engine.factor(arg(0))?),
        Op::Squarefree => Answer::Factorization(engine.square_free(arg(0))?),
        Op::Roots => Answer::Roots(engine.roots(arg(0))?),
        Op::Apart => Answer::Terms(engine.apart(arg(0))?),
        Op::Resultant => Answer::Fraction(engine.resultant(arg(0), arg(1))?),
        Op::Discriminant => Answer::Fraction(engine.discriminant(arg(0))?),
        Op::Format => Answer::Expr(arg(0).clone()),
        Op::Integrate => Answer::Integral(series::integral(request, engine, arg(0))?),
        Op::Groebner => {
            let order = match request.ordering {
                Some(Ordering::Lex) => MonomialOrder::Lex,
                Some(Ordering::Grlex) => MonomialOrder::GradedLex,
                Some(Ordering::Grevlex) | None => MonomialOrder::GradedReverseLex,
            };
            Answer::Polynomials(engine.groebner(args.iter().flatten(), order)?)
        }
        Op::Diff => calculus::diff(request, engine, arg(0))?,
        Op::Limit => calculus::limit(request, engine, arg(0))?,
        Op::Eval => calculus::eval(request, engine, args)?,
        Op::Subs => Answer::Normalized(engine.substitute(arg(0), &bindings(&args[1..])?)?),
        Op::Series => Answer::Series(series::series(request, engine, arg(0))?),
        Op::Taylor => Answer::Series(series::taylor(request, engine, args)?),
        Op::Guess => Answer::Fraction(engine.guess(args.iter().flatten())?),
        Op::Recurrence => Answer::Series(series::recurrence(engine, arg(0))?),
        Op::Pade => Answer::Fraction(series::pade(engine, [0, 1, 2].map(arg))?),
        Op::Coefficient => Answer::Fraction(series::coefficient(engine, arg(0), arg(1))?),
        Op::Crt => {
            let pairs: Vec<_> =
                (0..args.len() / 2).map(|k| (arg(2 * k).clone(), arg(2 * k + 1).clone())).collect();
            let range = if request.symmetric {
                Representation::Symmetric
            } else {
                Representation::Positive
            };
            Answer::Combined(engine.chinese_remainder(&pairs, range)?)
        }
        Op::Interpolate => {
            let named = request
                .vars
                .iter()
                .flatten()
                .chain(request.var.iter().filter(|_| request.vars.is_none()));
            let named: Vec<&str> = named.map(|name| name.trim()).collect();
            let variables = if named.is_empty() { &["x"] } else { &named[..] };
            let rows = args.iter().filter_map(|row| row.split_last());
            let points: Vec<_> =
                rows.map(|(value, point)| (point.to_vec(), value.clone())).collect();
            Answer::Fraction(engine.interpolate(variables, &points)?)
        }
    })
}

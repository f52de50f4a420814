//! Runs a request. A new op is a variant of `Op`, and a row in each table here.

use std::fmt::Display;
use std::time::Instant;

use ringfold::{Engine, Expr, Fraction, GcdMethod, Polynomial, Rules, Verdict};

use crate::failure::Failure;
use crate::reply::{Reply, Stats};
use crate::request::{Method, Op, Request, Syntax};

/// The exit statuses of `equal`, besides 0.
const DIFFERENT: u8 = 1;
const UNKNOWN: u8 = 3;

/// What an op computed, not yet written as text.
enum Answer {
    Simplified(ringfold::Simplified),
    Normalized(ringfold::Normalized),
    Verdict(Verdict),
    Polynomial(Polynomial),
}

pub fn run(request: &Request) -> Result<Reply, Failure> {
    let start = Instant::now();
    check_usage(request)?;
    let engine = engine(request)?;
    let args = arguments(request, &engine)?;
    let read = Instant::now();
    let answer = match request.op {
        Op::Simplify => Answer::Simplified(engine.simplify(&args[0])?),
        Op::Normalize => Answer::Normalized(engine.normalize(&args[0])?),
        Op::Equal => Answer::Verdict(engine.equal(&args[0], &args[1])?),
        Op::Gcd => Answer::Polynomial(engine.gcd(&args)?),
    };
    let computed = Instant::now();
    let mut reply = Writer { request }.reply(&answer);
    reply.stats = request.stats.then(|| Stats {
        read_seconds: (read - start).as_secs_f64(),
        compute_seconds: (computed - read).as_secs_f64(),
        print_seconds: computed.elapsed().as_secs_f64(),
    });
    Ok(reply)
}

fn check_usage(request: &Request) -> Result<(), Failure> {
    let (counts, rule) = match request.op {
        Op::Simplify => (1..=1, "simplify takes one expression"),
        Op::Normalize => (1..=1, "normalize takes one expression"),
        Op::Equal => (2..=2, "equal takes two expressions"),
        Op::Gcd => (2..=usize::MAX, "gcd takes two or more polynomials"),
    };
    let count = request.args.len();
    if !counts.contains(&count) {
        let advice =
            if count > *counts.end() { "; in a shell, quote one that has spaces" } else { "" };
        return Err(Failure::usage(format!("{rule}, not {count}{advice}")));
    }
    if request.method.is_some() && request.op != Op::Gcd {
        return Err(Failure::usage("`method` is an option of gcd only"));
    }
    Ok(())
}

fn engine(request: &Request) -> Result<Engine, Failure> {
    let variables = request.vars.iter().flatten().map(|name| name.trim());
    let mut engine = Engine::new()
        .with_variables(variables)
        .with_rules(rules(request)?)
        .with_conditions(request.conditions.unwrap_or(true));
    if let Some(domain) = &request.domain {
        engine = engine.with_domain(domain.parse()?);
    }
    if let Some(units) = request.budget {
        engine = engine.with_budget(units);
    }
    if let Some(method) = request.method {
        engine = engine.with_gcd_method(match method {
            Method::Prs => GcdMethod::Prs,
            Method::Dense => GcdMethod::Dense,
            Method::Sparse => GcdMethod::Sparse,
        });
    }
    Ok(engine)
}

fn rules(request: &Request) -> Result<Rules, Failure> {
    let mut rules = if request.rules.is_some() { Rules::none() } else { Rules::default() };
    for name in request.rules.iter().flatten() {
        rules = rules.and(Rules::pack(name)?);
    }
    let files = request.rule_files.iter().map(|file| (file.path.as_str(), &file.text));
    for (name, text) in files.chain(request.rule_text.iter().map(|text| ("rule_text", text))) {
        rules = rules
            .and(text.parse().map_err(|error| Failure::in_text(&error, text, Some(name), None))?);
    }
    Ok(rules)
}

fn arguments(request: &Request, engine: &Engine) -> Result<Vec<Expr>, Failure> {
    let texts: Vec<&str> = request.args.iter().map(String::as_str).collect();
    let failure = |error: ringfold::Error, index: usize| {
        let numbered = (texts.len() > 1).then(|| format!("argument {}", index + 1));
        let name = request.origins.get(index).cloned().flatten().or(numbered);
        Failure::in_text(&error, texts[index], name.as_deref(), Some(index))
    };
    if request.input == Some(Syntax::Sexpr) {
        let parse =
            |index: usize| Expr::from_sexpr(texts[index]).map_err(|error| failure(error, index));
        return (0..texts.len()).map(parse).collect();
    }
    engine.parse_all(&texts).map_err(|error| match error.position().map(|at| at.input) {
        Some(index) => failure(error, index),
        None => error.into(),
    })
}

/// Writes answers in the syntax that a request asks for.
struct Writer<'a> {
    request: &'a Request,
}

impl Writer<'_> {
    fn reply(&self, answer: &Answer) -> Reply {
        match answer {
            Answer::Simplified(simplified) => Reply {
                result: self.text(&simplified.expr, Expr::clone),
                conditions: self.conditions(&simplified.conditions),
                ..Reply::default()
            },
            Answer::Normalized(normalized) => Reply {
                conditions: self.conditions(&normalized.conditions),
                ..self.fraction(&normalized.fraction)
            },
            Answer::Verdict(verdict) => self.verdict(verdict),
            Answer::Polynomial(polynomial) => {
                Reply { result: self.polynomial(polynomial), ..Reply::default() }
            }
        }
    }

    fn fraction(&self, fraction: &Fraction) -> Reply {
        let (numerator, denominator) =
            (self.polynomial(fraction.numerator()), self.polynomial(fraction.denominator()));
        let result = if denominator == "1" {
            numerator.clone()
        } else {
            self.text(fraction, Fraction::to_expr)
        };
        Reply {
            result,
            numerator: Some(numerator),
            denominator: Some(denominator),
            ..Reply::default()
        }
    }

    fn verdict(&self, verdict: &Verdict) -> Reply {
        let reply = Reply {
            result: verdict.to_string(),
            conditions: self.conditions(&[]),
            ..Reply::default()
        };
        match verdict {
            Verdict::Equal { conditions, .. } => {
                Reply { conditions: self.conditions(conditions), ..reply }
            }
            Verdict::Different { witness, .. } => {
                let calls = witness.iter().flat_map(|witness| witness.calls());
                Reply {
                    witness: witness.as_ref().map(|witness| {
                        witness
                            .variables()
                            .map(|(name, value)| (name.into(), value.to_string().into()))
                            .collect()
                    }),
                    witness_calls: calls
                        .map(|(call, value)| {
                            (self.text(call, Expr::clone), value.to_string().into())
                        })
                        .collect(),
                    status: DIFFERENT,
                    ..reply
                }
            }
            Verdict::Unknown { reason, .. } => {
                Reply { reason: Some(reason.clone()), status: UNKNOWN, ..reply }
            }
            _ => Reply { status: UNKNOWN, ..reply },
        }
    }

    /// Conditions that were not computed are left out, so that nobody takes them for none.
    fn conditions(&self, conditions: &[Polynomial]) -> Option<Vec<String>> {
        let texts = conditions.iter().map(|condition| self.polynomial(condition));
        (self.request.conditions != Some(false)).then(|| texts.collect())
    }

    fn polynomial(&self, polynomial: &Polynomial) -> String {
        self.text(polynomial, Polynomial::to_expr)
    }

    fn text<T: Display>(&self, value: &T, to_expr: fn(&T) -> Expr) -> String {
        match self.request.output {
            Some(Syntax::Sexpr) => to_expr(value).to_sexpr(),
            Some(Syntax::Infix) | None => value.to_string(),
        }
    }
}

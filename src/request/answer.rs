//! What an op computed, and its text in the syntax that the request asks for.

use std::fmt::Display;

use crate::{
    Combined, Expr, Factorization, Fraction, Integral, Normalized, Polynomial, Program, Saturation,
    Simplified, Verdict,
};
use serde_json::{Map, Value, json};

use super::fields::{Form, Request, Syntax};
use super::reply::Reply;
use super::series::SeriesAnswer;
use super::{simplify, workbench};

/// The exit statuses of `equal`, besides 0.
const DIFFERENT: u8 = 1;
const UNKNOWN: u8 = 3;

pub enum Answer {
    Simplified(Simplified),
    Program(Program),
    Normalized(Normalized),
    Verdict(Verdict),
    Polynomial(Polynomial),
    Polynomials(Vec<Polynomial>),
    Fraction(Fraction),
    Fractions(Vec<Fraction>),
    Factorization(Factorization),
    Roots(Vec<(Fraction, u64)>),
    /// The terms of a sum.
    Terms(Vec<Expr>),
    /// Rounded digits, as infix text.
    Decimal(String),
    Combined(Combined),
    Integral(Integral),
    Expr(Expr),
    Saturation(Saturation),
    /// An answer that holds no expression.
    Ready(Reply),
    Series(SeriesAnswer),
}

impl Answer {
    pub fn into_reply(self, request: &Request, engine: &crate::Engine) -> Reply {
        let source: Option<fn(&Expr, &str) -> String> = match request.output {
            Some(Syntax::Rust) => Some(Expr::to_rust),
            Some(Syntax::Python) => Some(Expr::to_python),
            _ => None,
        };
        let mut reply = self.reply(request);
        if source.is_some() || request.scope.is_some() {
            reply.values = self.values(request);
        }
        let Some(source) = source else { return reply };
        if let Self::Program(_) = self {
            let program = Program::new(reply.values.iter().map(|v| engine.with_plain_constants(v)));
            let is_rust = request.output == Some(Syntax::Rust);
            return reply.replaced(if is_rust {
                program.to_rust("f")
            } else {
                program.to_python("f")
            });
        }
        let name = |k| if reply.values.len() == 1 { "f".into() } else { format!("f{k}") };
        let functions = (1..)
            .zip(&reply.values)
            .map(|(k, value)| source(&engine.with_plain_constants(value), &name(k)))
            .collect();
        reply.rewritten(functions)
    }

    /// The expressions that the result consists of.
    fn values(&self, request: &Request) -> Vec<Expr> {
        match self {
            Self::Simplified(simplified) => vec![simplified.expr.clone()],
            Self::Program(program) => program.results.clone(),
            Self::Normalized(Normalized { fraction, .. }) => {
                vec![match views(fraction, request.form) {
                    Some([top, bottom]) if bottom == 1.into() => top,
                    Some([top, bottom]) => top / bottom,
                    None => fraction.to_expr(),
                }]
            }
            Self::Polynomial(value) | Self::Combined(Combined { value, .. }) => {
                vec![value.to_expr()]
            }
            Self::Polynomials(list) => list.iter().map(Polynomial::to_expr).collect(),
            Self::Fraction(fraction) => vec![fraction.to_expr()],
            Self::Fractions(list) => list.iter().map(Fraction::to_expr).collect(),
            Self::Factorization(factorization) => vec![factorization.to_expr()],
            Self::Roots(roots) => roots.iter().map(|(root, _)| root.to_expr()).collect(),
            Self::Terms(terms) => vec![terms.iter().cloned().sum()],
            Self::Integral(integral) => vec![integral.expr.clone()],
            Self::Expr(expr) => vec![expr.clone()],
            Self::Decimal(text) => text.parse().into_iter().collect(),
            Self::Saturation(run) => vec![run.best.clone()],
            Self::Series(SeriesAnswer::Expansion(series)) => vec![series.truncated.clone()],
            Self::Series(SeriesAnswer::Taylor(series)) => vec![series.truncated.clone()],
            Self::Series(SeriesAnswer::Recurrence(recurrence)) => {
                recurrence.coefficients.iter().map(Fraction::to_expr).collect()
            }
            Self::Verdict(_) | Self::Ready(_) => Vec::new(),
        }
    }

    fn reply(&self, request: &Request) -> Reply {
        let out = Writer(request);
        match self {
            Self::Ready(reply) => reply.clone(),
            Self::Saturation(run) => workbench::saturation(run, request),
            Self::Simplified(simplified) => {
                let reply = simplify::reply(request, simplified, |expr| out.expr(expr));
                let reply =
                    out.conditions(cut_short(reply, &simplified.cut_short), &simplified.conditions);
                workbench::with_proof(reply, simplified.proof.as_ref(), |expr| out.expr(expr))
            }
            Self::Program(program) => {
                let reply = simplify::program(request, program, |expr| out.expr(expr));
                out.conditions(cut_short(reply, &program.cut_short), &program.conditions)
            }
            Self::Normalized(normalized) => {
                let reply = cut_short(out.parts(&normalized.fraction), &normalized.cut_short);
                out.conditions(reply, &normalized.conditions)
            }
            Self::Integral(integral) => {
                out.conditions(Reply::new(out.expr(&integral.expr)), &integral.conditions)
            }
            Self::Expr(_) if request.output.is_some_and(Syntax::is_source) => Reply::new(""),
            Self::Expr(expr) => Reply::new(out.expr(expr)),
            Self::Decimal(text) => Reply::new(text.as_str()),
            Self::Series(series) => series.reply(request),
            Self::Verdict(verdict) => out.verdict(verdict),
            Self::Polynomial(polynomial) => Reply::new(out.polynomial(polynomial)),
            Self::Polynomials(list) => Reply::new(Value::from_iter(
                list.iter().map(|polynomial| out.polynomial(polynomial)),
            )),
            Self::Fraction(fraction) => Reply::new(out.fraction(fraction)),
            Self::Fractions(list) => {
                Reply::new(Value::from_iter(list.iter().map(|fraction| out.fraction(fraction))))
            }
            Self::Factorization(factorization) => {
                let factors = factorization
                    .factors
                    .iter()
                    .map(|(factor, k)| json!([out.polynomial(factor), k]));
                Reply::new(out.expr(&factorization.to_expr()))
                    .with("constant", out.polynomial(&factorization.constant))
                    .with("factors", Value::from_iter(factors))
            }
            Self::Roots(roots) => {
                let texts: Vec<String> = roots.iter().map(|(root, _)| out.fraction(root)).collect();
                let pairs = || texts.iter().zip(roots.iter().map(|root| root.1));
                let mut reply = Reply::new(texts.clone())
                    .with("roots", Value::from_iter(pairs().map(|pair| json!(pair))));
                reply.notes.extend(
                    pairs()
                        .filter(|&(_, k)| k > 1)
                        .map(|(root, k)| format!("{root} has multiplicity {k}")),
                );
                reply
                    .notes
                    .extend(roots.is_empty().then(|| "there is no root in this domain".into()));
                reply
            }
            Self::Terms(terms) => {
                let texts: Vec<String> = terms.iter().map(|term| out.expr(term)).collect();
                let sum = match request.output {
                    Some(Syntax::Sexpr) => format!("(+ {})", texts.join(" ")),
                    _ => texts.iter().skip(1).fold(
                        texts.first().cloned().unwrap_or_default(),
                        |sum, text| {
                            text.strip_prefix('-').map_or_else(
                                || format!("{sum} + {text}"),
                                |rest| format!("{sum} - {rest}"),
                            )
                        },
                    ),
                };
                Reply::new(sum).with("terms", texts)
            }
            Self::Combined(Combined { value, digits, .. }) => {
                let reply = Reply::new(out.polynomial(value));
                let Some(digits) = digits else { return reply };
                let digits: Vec<String> = digits.iter().map(ToString::to_string).collect();
                reply
                    .noting(format!("mixed-radix digits {}", digits.join(", ")))
                    .with("digits", digits)
            }
        }
    }
}

fn cut_short(reply: Reply, reason: &Option<String>) -> Reply {
    match reason {
        Some(reason) => {
            reply.with("reason", reason.as_str()).noting(format!("cut short: {reason}"))
        }
        None => reply,
    }
}

/// The numerator and the denominator in a form other than the expanded one.
fn views(fraction: &Fraction, form: Option<Form>) -> Option<[Expr; 2]> {
    let parts = [fraction.numerator(), fraction.denominator()];
    match form? {
        Form::Recursive => Some(parts.map(Polynomial::to_recursive)),
        Form::Horner => Some(parts.map(Polynomial::to_horner)),
        Form::Expanded => None,
    }
}

struct Writer<'a>(&'a Request);

impl Writer<'_> {
    /// A fraction with its numerator and denominator, in the form that is asked for.
    fn parts(&self, fraction: &Fraction) -> Reply {
        let parts = [fraction.numerator(), fraction.denominator()];
        let views = views(fraction, self.0.form);
        let [numerator, denominator] = match &views {
            Some(views) => views.each_ref().map(|view| self.expr(view)),
            None => parts.map(|part| self.polynomial(part)),
        };
        let reply = match views {
            _ if denominator == "1" => Reply::new(numerator).with_result_as("numerator"),
            Some([top, bottom]) => {
                Reply::new(self.expr(&(top / bottom))).with("numerator", numerator)
            }
            None if matches!(self.0.output, None | Some(Syntax::Infix)) => {
                let whole = fraction.with_parts(&numerator, &denominator).to_string();
                Reply::new(whole).with("numerator", numerator)
            }
            None => Reply::new(self.fraction(fraction)).with("numerator", numerator),
        };
        reply.with("denominator", denominator)
    }

    fn verdict(&self, verdict: &Verdict) -> Reply {
        let mut reply = Reply::new(verdict.to_string());
        match verdict {
            Verdict::Equal { conditions, proof, .. } => {
                let reply = self.conditions(reply, conditions);
                return workbench::with_proof(reply, proof.as_ref(), |expr| self.expr(expr));
            }
            Verdict::Different { witness: Some(witness), .. } => {
                let variables = witness
                    .values()
                    .map(|(name, value)| (name.to_owned(), value.to_string().into()));
                let calls = witness
                    .calls()
                    .map(|(call, value)| (self.expr(call), value.to_string().into()));
                reply = reply.with("witness", variables.collect::<Map<_, _>>());
                if witness.calls().next().is_some() {
                    reply = reply.with("witness_calls", calls.collect::<Map<_, _>>());
                }
                reply.notes.extend(
                    Some(witness.to_string())
                        .filter(|point| !point.is_empty())
                        .map(|point| format!("at {point}")),
                );
            }
            Verdict::Unknown { reason, .. } => {
                reply = reply.with("reason", reason.as_str()).noting(reason.clone())
            }
            _ => {}
        }
        reply.status = if verdict.is_different() { DIFFERENT } else { UNKNOWN };
        self.conditions(reply, &[])
    }

    /// Conditions that were not computed are left out, so that nobody takes them for none.
    fn conditions(&self, mut reply: Reply, conditions: &[Polynomial]) -> Reply {
        if self.0.conditions == Some(false) {
            return reply;
        }
        let texts: Vec<String> =
            conditions.iter().map(|condition| self.polynomial(condition)).collect();
        let differs = if self.0.output == Some(Syntax::Latex) { r"\neq" } else { "!=" };
        reply.notes.extend(texts.iter().map(|zero| format!("where {zero} {differs} 0")));
        reply.with("conditions", texts)
    }

    fn expr(&self, expr: &Expr) -> String {
        self.0.write(expr)
    }

    fn polynomial(&self, polynomial: &Polynomial) -> String {
        self.text(polynomial, Polynomial::to_expr)
    }

    fn fraction(&self, fraction: &Fraction) -> String {
        self.text(fraction, Fraction::to_expr)
    }

    /// A canonical form displays faster than its expression does.
    fn text<T: Display>(&self, value: &T, to_expr: fn(&T) -> Expr) -> String {
        match self.0.output {
            Some(Syntax::Sexpr | Syntax::Latex) => self.expr(&to_expr(value)),
            _ => value.to_string(),
        }
    }
}

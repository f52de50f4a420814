//! The expressions in a request: its arguments and its assumptions.

use std::collections::BTreeMap;

use crate::{Assumption, Engine, Expr, Node};

use super::failure::Failure;
use super::fields::{Input, Op, Request};
use super::{assumptions, letters};

pub struct Parsed {
    /// The expressions of each argument: one, or several around `=` and `,`.
    pub args: Vec<Vec<Expr>>,
    pub assumptions: Vec<Assumption>,
    pub warnings: Vec<String>,
}

/// One text of a request, cut into the texts of its expressions.
struct Source<'a> {
    name: Option<String>,
    argument: Option<usize>,
    pieces: Vec<&'a str>,
}

pub fn parse(request: &Request, engine: &Engine) -> Result<Parsed, Failure> {
    let mut sources = Vec::new();
    for (index, text) in request.args.iter().enumerate() {
        let pieces = match request.op {
            Op::Subs | Op::Taylor | Op::Eval if index > 0 => sides(text, "x=value")?.into(),
            Op::Interpolate => {
                let [point, value] = sides(text, "x0,y0=value")?;
                between_commas(point).chain([value]).collect()
            }
            _ => vec![text.as_str()],
        };
        let numbered = (request.args.len() > 1).then(|| format!("argument {}", index + 1));
        let name = request.origins.get(index).cloned().flatten().or(numbered);
        sources.push(Source { name, argument: Some(index), pieces });
    }
    let mut claims = Vec::new();
    for (index, text) in request.assume.iter().flatten().enumerate() {
        let (pieces, claim) = assumptions::cut(text)?;
        claims.push(claim);
        sources.push(Source {
            name: Some(format!("assumption {}", index + 1)),
            argument: None,
            pieces,
        });
    }

    let owners: Vec<&Source> =
        sources.iter().flat_map(|source| source.pieces.iter().map(move |_| source)).collect();
    let texts: Vec<&str> =
        sources.iter().flat_map(|source| source.pieces.iter().copied()).collect();
    let failure = |error: &crate::Error, index: usize| {
        let Source { name, argument, pieces } = owners[index];
        let name = if pieces.len() > 1 {
            name.as_ref().map(|name| format!("a part of {name}"))
        } else {
            name.clone()
        };
        Failure::in_text(error, texts[index], name.as_deref(), *argument)
    };
    let placed = |error: crate::Error| match error.position() {
        Some(at) => failure(&error, at.input),
        None => error.into(),
    };
    let (mut exprs, mut warnings) = match request.input {
        Some(Input::Sexpr) => {
            let parse = |index: usize| {
                Expr::from_sexpr(texts[index]).map_err(|error| failure(&error, index))
            };
            ((0..texts.len()).map(parse).collect::<Result<_, _>>()?, Vec::new())
        }
        Some(Input::Latex) => {
            let reading = engine.parse_all_latex(&texts).map_err(placed)?;
            (reading.exprs, reading.warnings)
        }
        Some(Input::Infix) | None => (engine.parse_all(&texts).map_err(placed)?, Vec::new()),
    };
    if let Some(scope) = &request.scope {
        exprs = exprs.iter().map(|expr| expand(expr, &scope.names)).collect::<Result<_, _>>()?;
    }
    if request.constants.is_none() && request.domain.is_none() && request.op != Op::Format {
        let declared = Vec::from_iter(
            request.vars.iter().flatten().chain(&request.var).map(|name| name.trim()),
        );
        warnings.extend(letters::warnings(exprs.iter(), &declared));
    }
    let mut exprs = exprs.into_iter();
    let mut args: Vec<Vec<Expr>> =
        sources.iter().map(|source| exprs.by_ref().take(source.pieces.len()).collect()).collect();
    let sides = args.split_off(request.args.len());
    let assumptions = claims.iter().zip(&sides).flat_map(|(claim, sides)| claim.of(sides));
    Ok(Parsed { args, assumptions: assumptions.collect(), warnings })
}

/// Puts each named result in the place of its name.
fn expand(expr: &Expr, names: &BTreeMap<String, Expr>) -> Result<Expr, Failure> {
    let mut called = None;
    expr.fold(|node| {
        if let Node::Call(name, _) = node {
            called = called.or(names.contains_key(name).then_some(name));
        }
    });
    match called {
        Some(name) => Err(Failure::usage(format!(
            "`{name}` is a result and no function: write {name}*(...), or use the op `subs`"
        ))),
        None => Ok(expr.replace(|name| names.get(name))),
    }
}

fn sides<'a>(text: &'a str, shape: &str) -> Result<[&'a str; 2], Failure> {
    let sides = text.split_once("==").or_else(|| text.split_once('='));
    let start: String = text.chars().take(60).collect();
    sides
        .map(<[_; 2]>::from)
        .ok_or_else(|| Failure::usage(format!("`{start}` should have the form {shape}")))
}

/// The parts between commas that stand outside all brackets, and are no spaces of LaTeX.
pub fn between_commas(text: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut last) = (0isize, ' ');
    text.split(move |c| {
        depth += isize::from(matches!(c, '(' | '{')) - isize::from(matches!(c, ')' | '}'));
        std::mem::replace(&mut last, c) != '\\' && c == ',' && depth == 0
    })
}

/// The arguments `x=value`.
pub fn bindings(args: &[Vec<Expr>]) -> Result<Vec<(&str, Expr)>, Failure> {
    let mut seen = std::collections::HashSet::new();
    let mut bindings = Vec::new();
    for sides in args {
        let name =
            sides[0].fold(|node| if let Node::Variable(name) = node { Some(name) } else { None });
        let Some(name) = name.filter(|&name| seen.insert(name)) else {
            return Err(Failure::usage(format!(
                "`{}` before `=` must be a variable, and have one value",
                sides[0]
            )));
        };
        bindings.push((name, sides[1].clone()));
    }
    Ok(bindings)
}

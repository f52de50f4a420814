//! The text of an assumption, cut into the texts of its expressions and what it claims of them.

use super::failure::Failure;
use crate::{Assumption, Expr};

type Binary = fn(Expr, Expr) -> Assumption;
type Unary = fn(Expr) -> Assumption;

const AT_LEAST: Binary = |a, b| Assumption::LessOrEqual(b, a);

/// A sign that starts another comes after it.
const SIGNS: [(&str, Binary); 18] = [
    (r"\leq", Assumption::LessOrEqual),
    (r"\le", Assumption::LessOrEqual),
    (r"\geq", AT_LEAST),
    (r"\ge", AT_LEAST),
    (r"\neq", Assumption::NotEqual),
    (r"\ne", Assumption::NotEqual),
    (r"\lt", Assumption::Less),
    (r"\gt", |a, b| Assumption::Less(b, a)),
    ("<=", Assumption::LessOrEqual),
    ("≤", Assumption::LessOrEqual),
    (">=", AT_LEAST),
    ("≥", AT_LEAST),
    ("!=", Assumption::NotEqual),
    ("≠", Assumption::NotEqual),
    ("==", Assumption::Equal),
    ("=", Assumption::Equal),
    ("<", Assumption::Less),
    (">", |a, b| Assumption::Less(b, a)),
];

const PREDICATES: [(&str, Unary); 2] =
    [("real", Assumption::Real), ("integer", Assumption::Integer)];

pub enum Claim {
    /// One relation between each expression and the next, as in `0 < x <= 1`.
    Chain(Vec<Binary>),
    Predicate(Unary),
}

pub fn cut(text: &str) -> Result<(Vec<&str>, Claim), Failure> {
    let (mut pieces, mut relations) = (Vec::new(), Vec::new());
    let (mut start, mut is_quoted) = (0, false);
    for (at, c) in text.char_indices() {
        is_quoted ^= c == '`';
        // A command of LaTeX must end there: `\left` is no `\le`.
        let ends = |rest: &str| c != '\\' || !rest.starts_with(|c: char| c.is_ascii_alphabetic());
        let sign = SIGNS.iter().find(|sign| text[at..].strip_prefix(sign.0).is_some_and(ends));
        if let Some((sign, relation)) = sign.filter(|_| at >= start && !is_quoted) {
            pieces.push(&text[start..at]);
            relations.push(*relation);
            start = at + sign.len();
        }
    }
    if !pieces.is_empty() {
        pieces.push(&text[start..]);
        return Ok((pieces, Claim::Chain(relations)));
    }
    for (name, predicate) in PREDICATES {
        let call =
            text.trim().strip_prefix(name).and_then(|rest| rest.trim_start().strip_prefix('('));
        if let Some(argument) = call.and_then(|rest| rest.strip_suffix(')')) {
            return Ok((vec![argument], Claim::Predicate(predicate)));
        }
    }
    let start: String = text.chars().take(60).collect();
    Err(Failure::usage(format!(
        "`{start}` should have the form left = right, with any of = != < <= > >=, or real(a) or integer(a)"
    )))
}

impl Claim {
    pub fn of(&self, sides: &[Expr]) -> Vec<Assumption> {
        match self {
            Self::Predicate(predicate) => sides.iter().cloned().map(predicate).collect(),
            Self::Chain(relations) => {
                let pairs = relations.iter().zip(sides.windows(2));
                pairs.map(|(relation, pair)| relation(pair[0].clone(), pair[1].clone())).collect()
            }
        }
    }
}

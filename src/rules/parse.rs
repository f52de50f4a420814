//! The rule format: one `name: left => right if guards` a line.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{Guard, Rule, Test};
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::parse::{Context, is_space};
use crate::expr::{Expr, names, sexpr};

/// Matching recurses on the distinct subterms of a pattern, so there is a cap on them.
const MAX_PATTERN_NODES: usize = 256;

/// Each arrow, and whether it goes both ways. One that holds another comes before it.
const ARROWS: [(&str, bool); 4] = [("<==>", true), ("<=>", true), ("==>", false), ("=>", false)];

const GUARDS: [(&str, Test, usize); 5] = [
    ("nonzero", Test::Nonzero, 1),
    ("constant", Test::Constant, 1),
    ("integer", Test::Integer, 1),
    ("positive", Test::Positive, 1),
    ("free", Test::Free, 2),
];

/// A part of a rule file that knows its place, for errors.
#[derive(Clone, Copy)]
struct Piece<'a> {
    file: &'a str,
    start: usize,
    end: usize,
}

pub fn rules(file: &str, budget: &Budget) -> Result<Vec<Rule>> {
    let (mut rules, mut names, mut start) = (Vec::new(), FxHashSet::default(), 0);
    for text in file.split(['\n', '\r']) {
        let line = Piece { file, start, end: start + text.len() };
        start = line.end + 1;
        let line = line.split("#").map_or(line, |(code, _)| code).trim();
        if line.text().is_empty() {
            continue;
        }
        let (name, body) = line.split(":").map_or((None, line), |(name, body)| (Some(name), body));
        if let Some(name) = name {
            if name.text().is_empty() || name.text().contains(is_space) {
                return Err(name.fault("a rule's name is one word before the colon"));
            }
            if !names.insert(name.text()) {
                return Err(name.fault(format!("there is already a rule named `{}`", name.text())));
            }
        }
        rules.extend(directions(name.unwrap_or(body).text(), body, budget)?);
    }
    Ok(rules)
}

/// The one or two rules that a line gives.
fn directions(name: &str, body: Piece, budget: &Budget) -> Result<Vec<Rule>> {
    let arrow = ARROWS.iter().find_map(|&(arrow, both)| Some((body.split(arrow)?, both)));
    let Some(((left, rest), both_ways)) = arrow else {
        return Err(body.fault("a rule needs `=>` or `<=>` between its sides"));
    };
    let (right, conditions) =
        rest.split_word("if").map_or((rest, None), |(right, guards)| (right, Some(guards)));
    let texts = [left.text(), right.text()];
    let context = Context::new(&texts, &[], budget).with_patterns();
    let (lhs, rhs) = (side(left, &context, budget)?, side(right, &context, budget)?);

    let mut rules = Vec::new();
    let ways = [(&lhs, &rhs, right), (&rhs, &lhs, left)];
    for &(from, to, to_text) in &ways[..1 + usize::from(both_ways)] {
        let bound = from.variables();
        if let Some(loose) =
            to.variables().into_iter().find(|v| v.starts_with('?') && !bound.contains(v))
        {
            return Err(to_text
                .narrow_to(loose)
                .fault(format!("`{loose}` is not bound by the other side")));
        }
        let guards = conditions.map_or(Ok(Vec::new()), |text| guards(text, &bound))?;
        rules.push(Rule {
            name: name.into(),
            lhs: from.clone(),
            rhs: to.clone(),
            guards,
            span: body.span(),
        });
    }
    Ok(rules)
}

/// A side is an s-expression if it is a list that starts with an operator or a name and reads as
/// one to its end, and infix otherwise.
fn side<'a>(piece: Piece<'a>, context: &Context<'a>, budget: &Budget) -> Result<Expr> {
    let text = piece.text();
    let head = text.strip_prefix('(').and_then(|list| list.trim_start().split_once(is_space));
    let parsed = match head {
        Some((head, _)) if sexpr::operator(head).is_some() || names::is_plain(head) => {
            sexpr::parse(text, budget).or_else(|as_list| {
                // The reading that got further is the likelier one.
                let reach = |error: &Error| error.position().map(|at| at.span.end);
                context
                    .parse(text)
                    .map_err(|as_infix| std::cmp::max_by_key(as_infix, as_list, reach))
            })
        }
        _ => context.parse(text),
    };
    let expr = parsed.map_err(|error| {
        let span = error.position().map_or(0..text.len(), |at| at.span.clone());
        let kind =
            if error.kind() == ErrorKind::Limit { ErrorKind::Limit } else { ErrorKind::Rule };
        Error::new(kind, error.message())
            .at(piece.file, piece.start + span.start..piece.start + span.end)
    })?;
    if expr.arena().len() > MAX_PATTERN_NODES {
        return Err(
            piece.fault(format!("a side has more than {MAX_PATTERN_NODES} distinct subterms"))
        );
    }
    Ok(expr)
}

/// Guards such as `nonzero(?a)`, joined by commas or `and`.
fn guards(mut rest: Piece, bound: &[&str]) -> Result<Vec<Guard>> {
    let mut guards = Vec::new();
    loop {
        let parts = rest.split("(").and_then(|(name, after)| Some((name, after.split(")")?)));
        let Some((name, (arguments, after))) = parts else {
            return Err(rest.fault("expected a guard such as nonzero(?a)"));
        };
        let Some(&(_, test, arity)) = GUARDS.iter().find(|guard| guard.0 == name.text()) else {
            let known = GUARDS.map(|guard| guard.0).join(", ");
            return Err(
                name.fault(format!("there is no guard `{}`; the guards are {known}", name.text()))
            );
        };
        let variables: Vec<String> =
            arguments.text().split(',').map(|v| v.trim().to_owned()).collect();
        if variables.len() != arity
            || !variables.iter().all(|variable| bound.contains(&variable.as_str()))
        {
            let wanted = ["one variable", "two variables"][arity - 1];
            return Err(
                arguments.fault(format!("`{}` takes {wanted} that the rule binds", name.text()))
            );
        }
        guards.push(Guard { test, variables });
        if after.text().is_empty() {
            return Ok(guards);
        }
        let joint = [after.split(","), after.split_word("and")]
            .into_iter()
            .flatten()
            .find(|(before, _)| before.text().is_empty());
        rest = joint.ok_or_else(|| after.fault("text follows the guard"))?.1;
    }
}

impl<'a> Piece<'a> {
    fn span(self) -> Range<usize> {
        self.start..self.end
    }

    fn text(self) -> &'a str {
        &self.file[self.span()]
    }

    fn trim(self) -> Self {
        let start = self.end - self.text().trim_start_matches(is_space).len();
        Self { start, end: start + self.text().trim_matches(is_space).len(), ..self }
    }

    /// What stands before and after `len` bytes at `at`, trimmed.
    fn around(self, at: usize, len: usize) -> (Self, Self) {
        let at = self.start + at;
        (Self { end: at, ..self }.trim(), Self { start: at + len, ..self }.trim())
    }

    fn split(self, separator: &str) -> Option<(Self, Self)> {
        self.text().find(separator).map(|at| self.around(at, separator.len()))
    }

    fn split_word(self, word: &str) -> Option<(Self, Self)> {
        self.find_word(word).map(|at| self.around(at, word.len()))
    }

    /// Where `word` first stands as a whole name.
    fn find_word(self, word: &str) -> Option<usize> {
        let (text, in_name) = (self.text(), |c| c == '?' || names::continues_name(c));
        let whole = |&at: &usize| {
            !text[..at].ends_with(in_name) && !text[at + word.len()..].starts_with(in_name)
        };
        text.match_indices(word).map(|(at, _)| at).find(whole)
    }

    fn narrow_to(self, word: &str) -> Self {
        self.find_word(word).map_or(self, |at| Self {
            start: self.start + at,
            end: self.start + at + word.len(),
            ..self
        })
    }

    fn fault(self, message: impl Into<String>) -> Error {
        Error::rule(message).at(self.file, self.span())
    }
}

//! The rule format: one `name: left => right if guards` a line, or a directive that starts with `@`.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::guard::{CALLS, Guard, SIGNS, Test};
use super::piece::Piece;
use super::{Jobs, Kind, Rule};
use crate::FxIndexSet;
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, NodeId, Stored};
use crate::normal::Values;
use crate::syntax::parse::{Context, is_space};
use crate::syntax::{names, sexpr};

/// Matching recurses on the distinct subterms of a pattern, so there is a cap on them.
const MAX_PATTERN_NODES: usize = 256;
const MAX_GUARDS: usize = 64;

/// Those that start with `<` go both ways.
const ARROWS: [&str; 4] = ["<==>", "<=>", "==>", "=>"];

/// Placing an error takes a pass over the text before it, so a file is read up to this many.
const MOST_FAULTS: usize = 1000;

pub struct File<'a> {
    pub lines: Vec<Line<'a>>,
    pub variables: Values,
    /// The name and the number of each line that is malformed, and what is wrong with it.
    pub faults: Vec<(&'a str, usize, Error)>,
}

impl File<'_> {
    /// The file, if no line is malformed.
    pub fn whole(mut self) -> Result<Self> {
        std::mem::take(&mut self.faults).into_iter().next().map_or(Ok(self), |fault| Err(fault.2))
    }
}

/// A rule as it is written.
pub struct Line<'a> {
    pub name: &'a str,
    /// The text after the name.
    pub body: Piece<'a>,
    /// The line's number, counted from 1.
    pub number: usize,
    pub sides: [Expr; 2],
    pub holes: Vec<String>,
    pub guards: Vec<Guard>,
    pub both_ways: bool,
    jobs: Jobs,
}

impl Line<'_> {
    /// The one or two rules that the line gives.
    pub fn rules(&self, kind: Kind, is_built_in: bool) -> impl Iterator<Item = Arc<Rule>> {
        (0..=usize::from(self.both_ways)).map(move |from| {
            Arc::new(Rule {
                name: self.name.into(),
                lhs: self.sides[from].clone(),
                rhs: self.sides[1 - from].clone(),
                holes: self.holes.clone(),
                guards: self.guards.clone(),
                kind,
                jobs: self.jobs,
                is_reverse: from == 1,
                is_built_in,
            })
        })
    }

    pub fn fault(&self, message: String) -> Error {
        self.body.fault(message)
    }
}

pub fn file<'a>(text: &'a str, budget: &Budget) -> File<'a> {
    let mut file = File { lines: Vec::new(), variables: Values::Complex, faults: Vec::new() };
    let (mut names, mut jobs, mut number) = (FxHashSet::default(), Jobs::Normalize, 1);
    for whole in Piece::lines(text) {
        let line = whole.split("#").map_or(whole, |(code, _)| code).trim();
        let (name, body) = line.split(":").unwrap_or((line, line));
        let (is_named, word) = (name.span() != line.span(), name.text());
        let read = match line.text() {
            "" => Ok(()),
            text if text.starts_with('@') => directive(line, &mut file.variables, &mut jobs),
            _ if is_named && (word.is_empty() || word.contains(is_space)) => {
                Err(name.fault("a rule's name is one word before the colon"))
            }
            _ if is_named && !names.insert(word) => {
                Err(name.fault(format!("there is already a rule named `{word}`")))
            }
            _ => rule(body, budget)
                .map(|rule| file.lines.push(Line { name: word, number, jobs, ..rule })),
        };
        file.faults.extend(read.err().map(|error| (word, number, error)));
        if file.faults.len() == MOST_FAULTS {
            break;
        }
        number += usize::from(!text[whole.span().end..].starts_with("\r\n"));
    }
    file
}

fn directive(line: Piece, variables: &mut Values, jobs: &mut Jobs) -> Result<()> {
    let words = line.text().split(|c| c == ',' || is_space(c)).filter(|word| !word.is_empty());
    let mut words: Vec<&str> = words.collect();
    words[1..].sort_unstable();
    match words[..] {
        ["@variables", "real"] => *variables = Values::Real.max(*variables),
        ["@variables", "positive"] => *variables = Values::Positive,
        ["@for", "equal", "normalize", "simplify"] => *jobs = Jobs::Normalize,
        ["@for", "equal", "simplify"] => *jobs = Jobs::Equal,
        ["@for", "simplify"] => *jobs = Jobs::Simplify,
        _ => {
            return Err(line.fault(
                "the directives are `@variables real`, `@variables positive`, `@for simplify`, \
                 `@for equal, simplify` and `@for normalize, equal, simplify`",
            ));
        }
    }
    Ok(())
}

fn rule<'a>(body: Piece<'a>, budget: &Budget) -> Result<Line<'a>> {
    let Some((left, arrow, rest)) = body.split_any(&ARROWS) else {
        return Err(body.fault("a rule needs `=>` or `<=>` between its sides"));
    };
    let both_ways = ARROWS[arrow].starts_with('<');
    let (right, mut conditions) =
        rest.split_word("if").map_or((rest, None), |(right, guards)| (right, Some(guards)));
    let texts = [left.text(), right.text()];
    let context = Context::new(&texts, &[], budget).with_patterns();
    let sides = [side(left, &context, budget)?, side(right, &context, budget)?];

    let (mut guards, mut places) = (Vec::new(), Vec::new());
    while let Some(text) = conditions {
        let joints = [text.split(","), text.split_word("and")].into_iter().flatten();
        let joint = joints.min_by_key(|(first, _)| first.span().end);
        let first = joint.map_or(text, |joint| joint.0);
        if guards.len() == MAX_GUARDS {
            return Err(first.fault(format!("a rule has at most {MAX_GUARDS} guards")));
        }
        guards.push(guard(first, &context, budget)?);
        places.push(first);
        conditions = joint.map(|joint| joint.1);
    }
    let premises = || guards.iter().filter(|guard| guard.test == Test::Premise);
    let bound_from = |from: usize| {
        let patterns = [&sides[from]].into_iter().chain(premises().flat_map(|p| &p.arguments));
        FxIndexSet::from_iter(patterns.flat_map(Expr::variables))
    };
    all_bound((&sides[1], right), &bound_from(0), "the other side")?;
    if both_ways {
        all_bound((&sides[0], left), &bound_from(1), "the other side")?;
    }
    for (guard, &place) in guards.iter().zip(&places) {
        let check = |argument| all_bound((argument, place), &bound_from(0), "the rule");
        guard.arguments.iter().try_for_each(check)?;
    }
    let holes = bound_from(0).into_iter().filter(|name| name.starts_with('?')).map(String::from);
    let (name, number, jobs, holes) = (body.text(), 1, Jobs::Normalize, holes.collect());
    Ok(Line { name, body, number, sides, holes, guards, both_ways, jobs })
}

/// Checks that each pattern variable of `to` is `bound`.
fn all_bound((to, text): (&Expr, Piece), bound: &FxIndexSet<&str>, by: &str) -> Result<()> {
    let is_loose = |name: &&str| name.starts_with('?') && !bound.contains(name);
    let Some(loose) = to.variables().into_iter().find(is_loose) else { return Ok(()) };
    let mut message = format!("`{loose}` is not bound by {by}");
    if bound.contains(&&loose[1..]) {
        message += &format!(", where `{}` may lack its `?`", &loose[1..]);
    }
    Err(text.narrow_to(loose).fault(message))
}

/// A pattern on its own, such as `f(?x) + 1`, and its variables.
pub fn pattern(text: &str, budget: &Budget) -> Result<(Expr, Vec<String>)> {
    let texts = [text];
    let pattern = side(
        Piece::whole(text).trim(),
        &Context::new(&texts, &[], budget).with_patterns(),
        budget,
    )?;
    let holes = pattern.variables().into_iter().filter(|name| name.starts_with('?'));
    let holes = holes.map(String::from).collect();
    Ok((pattern, holes))
}

/// A side is an s-expression if it is a list that reads as one to its end and starts with no
/// pattern variable, and infix otherwise. `(Z)` is a call, but `(a-b)` a difference.
fn side<'a>(piece: Piece<'a>, context: &Context<'a>, budget: &Budget) -> Result<Expr> {
    let text = piece.text();
    let list = text.strip_prefix('(').map(str::trim_start);
    let head = list.and_then(|list| {
        let (head, rest) = list.split_at(list.find(|c| is_space(c) || c == '(' || c == ')')?);
        let has_arguments = rest.starts_with(is_space) && !rest.trim_start().starts_with(')');
        let is_name = names::is_plain(head) || head.starts_with(names::QUOTE);
        Some((head, has_arguments || is_name && !rest.starts_with('(')))
    });
    let parsed = match head {
        Some((head, true)) if head == "?" || !head.contains('?') => {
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
        piece.part(span).place(Error::new(kind, error.message()))
    })?;
    if expr.arena().len() > MAX_PATTERN_NODES {
        return Err(
            piece.fault(format!("a side has more than {MAX_PATTERN_NODES} distinct subterms"))
        );
    }
    Ok(expr)
}

/// A guard such as `nonzero(?a - 1)`, `?a <= ?b`, `(< ?a 0)` or `f(?a) = 1`.
fn guard<'a>(piece: Piece<'a>, context: &Context<'a>, budget: &Budget) -> Result<Guard> {
    if let Some((left, sign, right)) = piece.split_any(&SIGNS.map(|sign| sign.1)) {
        let arguments = vec![side(left, context, budget)?, side(right, context, budget)?];
        return Ok(Guard { test: SIGNS[sign].0, arguments });
    }
    let expected = || piece.fault("expected a guard such as nonzero(?a) or ?a < ?b");
    let (name, arguments): (String, Vec<Expr>) = match piece.call() {
        Some((name, ..)) if name.text().is_empty() => {
            let list = side(piece, context, budget)?;
            let (arena, root) = (list.arena(), list.root());
            let Stored::Call(name, _) = arena.node(root) else { return Err(expected()) };
            let copy = |&argument: &NodeId| Expr::copy_of(arena, argument);
            (arena.name(name).into(), arena.children(root).iter().map(copy).collect())
        }
        Some((_, _, after)) if !after.text().is_empty() => {
            return Err(after.fault("text follows the guard"));
        }
        Some((name, mut rest, _)) => {
            let mut arguments = Vec::new();
            while let Some((first, others)) = rest.split(",").filter(|_| arguments.len() < 2) {
                arguments.push(side(first, context, budget)?);
                rest = others;
            }
            arguments.push(side(rest, context, budget)?);
            (name.text().into(), arguments)
        }
        None => return Err(expected()),
    };
    let mut tests = CALLS.into_iter().chain(SIGNS.map(|(test, sign)| (test, sign, 2)));
    let Some((test, _, arity)) = tests.find(|test| test.1 == name) else {
        let known = CALLS.map(|test| test.1).join(", ");
        let message = format!("there is no guard `{name}`; the guards are {known} and comparisons");
        return Err(piece.narrow_to(&name).fault(message));
    };
    if arguments.len() != arity {
        let wanted = ["one argument", "two arguments"][arity - 1];
        return Err(piece.fault(format!("`{name}` takes {wanted}")));
    }
    Ok(Guard { test, arguments })
}

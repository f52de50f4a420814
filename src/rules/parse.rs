//! The rule format: one `name: left => right if guards` a line, or a directive that starts with `@`.

use rustc_hash::FxHashSet;

use super::guard::{Guard, TESTS};
use super::piece::Piece;
use super::{Jobs, Kind, Rule};
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::Expr;
use crate::normal::Values;
use crate::syntax::parse::{Context, is_space};
use crate::syntax::{names, sexpr};

/// Matching recurses on the distinct subterms of a pattern, so there is a cap on them.
const MAX_PATTERN_NODES: usize = 256;

/// Each arrow, and whether it goes both ways. One that holds another comes before it.
const ARROWS: [(&str, bool); 4] = [("<==>", true), ("<=>", true), ("==>", false), ("=>", false)];

pub struct File<'a> {
    pub lines: Vec<Line<'a>>,
    pub variables: Values,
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
    pub fn rules(&self, kind: Kind) -> impl Iterator<Item = Rule> {
        (0..=usize::from(self.both_ways)).map(move |from| Rule {
            name: self.name.into(),
            lhs: self.sides[from].clone(),
            rhs: self.sides[1 - from].clone(),
            holes: self.holes.clone(),
            guards: self.guards.clone(),
            kind,
            jobs: self.jobs,
            is_reverse: from == 1,
        })
    }

    pub fn fault(&self, message: String) -> Error {
        self.body.fault(message)
    }
}

pub fn file<'a>(text: &'a str, budget: &Budget) -> Result<File<'a>> {
    let mut file = File { lines: Vec::new(), variables: Values::Complex };
    let (mut names, mut jobs, mut number) = (FxHashSet::default(), Jobs::Normalize, 1);
    for whole in Piece::lines(text) {
        let line = whole.split("#").map_or(whole, |(code, _)| code).trim();
        if line.text().starts_with('@') {
            directive(line, &mut file.variables, &mut jobs)?;
        } else if !line.text().is_empty() {
            let (name, body) = line.split(":").unwrap_or((line, line));
            if name.span() != line.span() {
                if name.text().is_empty() || name.text().contains(is_space) {
                    return Err(name.fault("a rule's name is one word before the colon"));
                }
                if !names.insert(name.text()) {
                    let name_text = name.text();
                    return Err(name.fault(format!("there is already a rule named `{name_text}`")));
                }
            }
            file.lines.push(Line { name: name.text(), number, jobs, ..rule(body, budget)? });
        }
        number += usize::from(!text[whole.span().end..].starts_with("\r\n"));
    }
    Ok(file)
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
    let arrow = ARROWS.iter().find_map(|&(arrow, both)| Some((body.split(arrow)?, both)));
    let Some(((left, rest), both_ways)) = arrow else {
        return Err(body.fault("a rule needs `=>` or `<=>` between its sides"));
    };
    let (right, conditions) =
        rest.split_word("if").map_or((rest, None), |(right, guards)| (right, Some(guards)));
    let texts = [left.text(), right.text()];
    let context = Context::new(&texts, &[], budget).with_patterns();
    let sides = [side(left, &context, budget)?, side(right, &context, budget)?];

    all_bound((&sides[1], right), &sides[0])?;
    if both_ways {
        all_bound((&sides[0], left), &sides[1])?;
    }
    let holes = sides[0].variables().into_iter().filter(|name| name.starts_with('?'));
    let holes: Vec<String> = holes.map(String::from).collect();
    let guards = conditions.map_or(Ok(Vec::new()), |text| guards(text, &holes))?;
    let (name, number, jobs) = (body.text(), 1, Jobs::Normalize);
    Ok(Line { name, body, number, sides, holes, guards, both_ways, jobs })
}

/// Checks that `from` binds each pattern variable of the side `to`.
fn all_bound((to, text): (&Expr, Piece), from: &Expr) -> Result<()> {
    let bound = from.variables();
    let is_loose = |name: &&str| name.starts_with('?') && !bound.contains(name);
    let Some(loose) = to.variables().into_iter().find(is_loose) else { return Ok(()) };
    let mut message = format!("`{loose}` is not bound by the other side");
    if bound.contains(&&loose[1..]) {
        message += &format!(", where `{}` may lack its `?`", &loose[1..]);
    }
    Err(text.narrow_to(loose).fault(message))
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
        piece.part(span).place(Error::new(kind, error.message()))
    })?;
    if expr.arena().len() > MAX_PATTERN_NODES {
        return Err(
            piece.fault(format!("a side has more than {MAX_PATTERN_NODES} distinct subterms"))
        );
    }
    Ok(expr)
}

/// Guards such as `nonzero(?a)`, joined by commas or `and`.
fn guards(mut rest: Piece, bound: &[String]) -> Result<Vec<Guard>> {
    let mut guards = Vec::new();
    loop {
        let parts = rest.split("(").and_then(|(name, after)| Some((name, after.split(")")?)));
        let Some((name, (arguments, after))) = parts else {
            return Err(rest.fault("expected a guard such as nonzero(?a)"));
        };
        let Some(&(test, _, arity)) = TESTS.iter().find(|test| test.1 == name.text()) else {
            let known = TESTS.map(|test| test.1).join(", ");
            return Err(
                name.fault(format!("there is no guard `{}`; the guards are {known}", name.text()))
            );
        };
        let place = |name: &str| bound.iter().position(|hole| hole == name.trim());
        let holes: Option<Vec<usize>> = arguments.text().split(',').map(place).collect();
        let Some(holes) = holes.filter(|holes| holes.len() == arity) else {
            let wanted = ["one variable", "two variables"][arity - 1];
            return Err(
                arguments.fault(format!("`{}` takes {wanted} that the rule binds", name.text()))
            );
        };
        guards.push(Guard { test, holes });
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

//! S-expressions, in and out.

use std::borrow::Cow;
use std::fmt::{self, Write};

use super::names::{self, QUOTE};
use super::parse::{BYTE_COST, is_space};
use crate::budget::{Budget, times};
use crate::error::{Error, Result};
use crate::expr::{Arena, Expr, NodeId, Number, Op, Stored};

/// A word between spaces and brackets. A quoted one is a name whatever it spells.
struct Word<'a> {
    text: Cow<'a, str>,
    quoted: bool,
}

/// A list that is not yet closed.
struct List<'a> {
    start: usize,
    head: Option<Word<'a>>,
    arguments: Vec<NodeId>,
}

/// The binary operator that a word names, if any. `-` and its synonyms also negate.
pub fn operator(word: &str) -> Option<Op> {
    match word {
        "+" => Some(Op::Add),
        "-" | "neg" | "~" => Some(Op::Sub),
        "*" => Some(Op::Mul),
        "/" => Some(Op::Div),
        "^" | "**" | "pow" => Some(Op::Pow),
        _ => None,
    }
}

pub fn parse(text: &str, budget: &Budget) -> Result<Expr> {
    budget.spend(times([text.len(), BYTE_COST]))?;
    let mut arena = Arena::default();
    let mut open: Vec<List> = Vec::new();
    let (mut root, mut rest) = (None, text.trim_start_matches(is_space));
    while let Some(first) = rest.chars().next() {
        let start = text.len() - rest.len();
        let here = |error: Error, len: usize| error.at(text, start..start + len);
        let fault = |message: &str| Err(here(Error::syntax(message), first.len_utf8()));
        let wants_head = open.last().is_some_and(|list| list.head.is_none());
        let mut len = 1;
        let finished = match first {
            ')' if open.is_empty() => return fault("this `)` closes nothing"),
            _ if root.is_some() => return fault("text follows the end of the expression"),
            '(' | ')' if wants_head => {
                return fault("a list starts with an operator or a function name");
            }
            '(' => {
                open.push(List { start, head: None, arguments: Vec::new() });
                None
            }
            ')' => match open.pop() {
                Some(List { start: from, head: Some(head), arguments }) => {
                    let applied = apply(&mut arena, &head.text, head.quoted, &arguments);
                    Some(applied.map_err(|error| error.at(text, from..start + 1))?)
                }
                _ => None,
            },
            _ => {
                let Some((word, word_len)) = word(rest) else {
                    return fault("this quote is never closed");
                };
                len = word_len;
                match open.last_mut().filter(|_| wants_head) {
                    Some(list) => {
                        list.head = Some(word);
                        None
                    }
                    None => Some(
                        leaf(&mut arena, &word.text, word.quoted, budget)
                            .map_err(|e| here(e, len))?,
                    ),
                }
            }
        };
        match open.last_mut() {
            Some(list) => list.arguments.extend(finished),
            None => root = finished,
        }
        rest = rest[len..].trim_start_matches(is_space);
    }
    match (open.last(), root) {
        (Some(list), _) => {
            Err(Error::syntax("this `(` is never closed").at(text, list.start..list.start + 1))
        }
        (None, None) => Err(Error::syntax("the expression is empty").at(text, 0..0)),
        (None, Some(root)) => Ok(Expr::new(arena, root)),
    }
}

/// The word that `text` starts with, and its length there.
fn word(text: &str) -> Option<(Word<'_>, usize)> {
    if text.starts_with(QUOTE) {
        return names::unquote(text)
            .map(|(name, len)| (Word { text: name.into(), quoted: true }, len));
    }
    let len = text.find(|c| is_space(c) || c == '(' || c == ')').unwrap_or(text.len());
    Some((Word { text: text[..len].into(), quoted: false }, len))
}

/// Whether a word is a name. A leading `?` marks a pattern variable.
fn is_name(word: &str) -> bool {
    let word = word.strip_prefix('?').unwrap_or(word);
    word.starts_with(names::starts_name) && word.chars().all(names::continues_name)
}

/// Whether a word starts as a number does. Any other may be a function: `<`, `&`, `bv-sub`.
fn is_numeric(word: &str) -> bool {
    word.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit())
}

fn not_a_name(word: &str) -> Error {
    Error::syntax(format!(
        "`{word}` is neither a number nor a name; backticks make any text a name"
    ))
}

/// The number or variable that a word stands for.
pub fn leaf(arena: &mut Arena, word: &str, quoted: bool, budget: &Budget) -> Result<NodeId> {
    if quoted || is_name(word) {
        return Ok(arena.add_named(word));
    }
    let number = Number::from_text(word, budget)?.ok_or_else(|| not_a_name(word))?;
    Ok(arena.add_number(&number, !word.contains('/')))
}

/// The operator or function `head` on its arguments.
pub fn apply(arena: &mut Arena, head: &str, quoted: bool, arguments: &[NodeId]) -> Result<NodeId> {
    let Some(op) = operator(head).filter(|_| !quoted) else {
        if !quoted && is_numeric(head) {
            return Err(Error::syntax(format!(
                "`{head}` is neither an operator nor a function name"
            )));
        }
        let name = arena.add_name(head);
        return Ok(arena.add_call(name, arguments));
    };
    let only_negates = matches!(head, "neg" | "~");
    match (op, arguments) {
        (Op::Sub, &[a]) => Ok(arena.add_neg(a)),
        (Op::Add | Op::Mul, &[a]) => Ok(a),
        (Op::Add, []) => Ok(arena.add_natural(0)),
        (Op::Mul, []) => Ok(arena.add_natural(1)),
        (Op::Pow, &[a, b]) => Ok(arena.add_binary(op, a, b)),
        (_, &[first, ref rest @ ..]) if op != Op::Pow && !only_negates && !rest.is_empty() => {
            Ok(rest.iter().fold(first, |a, &b| arena.add_binary(op, a, b)))
        }
        _ => {
            let wanted = if only_negates { "one argument" } else { "two arguments" };
            Err(Error::syntax(format!("`{head}` takes {wanted}, not {}", arguments.len())))
        }
    }
}

/// An expression that displays as an s-expression.
pub struct Printed<'a>(pub &'a Expr);

impl fmt::Display for Printed<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (arena, root) = (self.0.arena(), self.0.root());
        // `None` closes a list.
        let mut pending = vec![Some(root)];
        while let Some(next) = pending.pop() {
            let Some(id) = next else {
                out.write_char(')')?;
                continue;
            };
            if id != root {
                out.write_char(' ')?;
            }
            let node = arena.node(id);
            if !matches!(node, Stored::Number(_) | Stored::Variable(_)) {
                out.write_char('(')?;
                pending.push(None);
                pending.extend(arena.children(id).iter().rev().copied().map(Some));
            }
            match node {
                Stored::Number(index) => arena.number(index).write_literal(out)?,
                Stored::Neg(_) => out.write_char('-')?,
                Stored::Binary(op, _) => out.write_str(op.symbol())?,
                Stored::Variable(name) | Stored::Call(name, _) => {
                    let name = arena.name(name);
                    let ends_word = |c| is_space(c) || matches!(c, '(' | ')' | QUOTE);
                    let is_token = !name.is_empty() && !name.contains(ends_word);
                    let is_head = matches!(node, Stored::Call(..)) && is_token && !is_numeric(name);
                    let is_bare = (is_head || is_name(name)) && operator(name).is_none();
                    names::write(name, !is_bare, out)?;
                }
            }
        }
        Ok(())
    }
}

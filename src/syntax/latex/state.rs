//! What the reader holds: its place in the text, and a stack of all that waits for an operand.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::letters::symbol;
use super::lexer::{Bracket, Lexer, Token};
use crate::algebra::ball::Ball;
use crate::budget::Budget;
use crate::error::Error;
use crate::expr::{Arena, NodeId, Op};

#[derive(Default)]
pub struct Options {
    /// The names that are variables for certain.
    pub declared: FxHashSet<String>,
    /// Those names, by how they are written.
    symbols: FxHashMap<String, String>,
    /// Whether a bare `e` or `i` is a name, whose meaning the engine's constants decide.
    pub keeps_letters: bool,
}

impl Options {
    pub fn new(declared: Vec<String>, keeps_letters: bool) -> Self {
        let symbols =
            declared.iter().filter_map(|name| Some((symbol(name)?, name.clone()))).collect();
        Self { declared: declared.into_iter().collect(), symbols, keeps_letters }
    }

    /// `x1` and `x_1` look alike, so the one that is declared is meant.
    pub fn meant_by(&self, name: String) -> String {
        if self.symbols.is_empty() || self.declared.contains(&name) {
            return name;
        }
        symbol(&name).and_then(|symbol| self.symbols.get(&symbol)).cloned().unwrap_or(name)
    }
}

/// What an operand looks like, as far as that decides what may follow it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Look {
    Number,
    Letter,
    RaisedLetter,
    Euler,
    Raised,
    Angle,
    /// A call whose argument a following `^` or `!` may belong to.
    OpenCall,
    Other,
}

#[derive(Clone, Copy)]
pub struct Operand {
    pub id: NodeId,
    pub start: usize,
    pub look: Look,
}

/// A function, up to its argument.
pub struct Head {
    pub name: String,
    pub start: usize,
    pub power: Option<NodeId>,
    pub base: Option<NodeId>,
    /// Whether it is a variable that a brace and a bracket follow.
    pub is_letter: bool,
}

/// What takes the next token or group, as a command of TeX does.
pub enum Slot {
    Exponent(Operand),
    Top(Option<&'static str>),
    Bottom(Option<&'static str>, NodeId),
    Index,
    Radicand(Option<NodeId>),
    Overline,
    PowerOf(Head),
    BaseOf(Head),
}

pub struct Group<'a> {
    pub bracket: Bracket,
    pub open: Token<'a>,
    /// What commas have ended, in the brackets of a call.
    pub arguments: Option<Vec<NodeId>>,
    /// Whether the function has several as a rule, so that a comma between digits parts two.
    pub is_list: bool,
}

impl<'a> Group<'a> {
    pub fn new(bracket: Bracket, open: Token<'a>) -> Self {
        Self { bracket, open, arguments: None, is_list: false }
    }
}

pub enum Pending<'a> {
    Binary(Op, Operand),
    Neg(usize),
    /// What stands before `\over` or `\choose`.
    Over(Option<&'static str>, Operand),
    Group(Group<'a>),
    /// With where its construct starts.
    Slot(Slot, usize),
    /// A function whose argument is the group after it.
    Call(Head),
    /// A function whose argument has no brackets.
    Applied(Head),
}

pub struct Reader<'a> {
    pub lexer: Lexer<'a>,
    pub options: &'a Options,
    pub budget: &'a Budget,
    pub arena: Arena,
    pub pending: Vec<Pending<'a>>,
    /// For `f`, `g` and `h`: how often each stands with no bracket after it.
    pub plain_uses: FxHashMap<String, usize>,
    /// The error for the first time that each stands before one.
    pub doubts: crate::FxIndexMap<String, Error>,
    /// Whether a bar that was read as closing could have opened a factor.
    pub doubtful_bar: bool,
    pub has_bare_log: bool,
    /// The values of the terms under odd roots.
    pub balls: FxHashMap<NodeId, Ball>,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, options: &'a Options, budget: &'a Budget) -> Self {
        let (arena, pending, plain_uses, doubts, balls) = Default::default();
        let (lexer, doubtful_bar, has_bare_log) = (Lexer::new(text), false, false);
        Self {
            lexer,
            options,
            budget,
            arena,
            pending,
            plain_uses,
            doubts,
            doubtful_bar,
            has_bare_log,
            balls,
        }
    }

    /// The innermost open bracket. What stands above it is reduced once the next operand ends.
    pub fn innermost(&self) -> Option<&Group<'a>> {
        self.pending.iter().rev().find_map(|pending| match pending {
            Pending::Group(group) => Some(group),
            _ => None,
        })
    }

    pub fn call(&mut self, name: &str, arguments: &[NodeId]) -> NodeId {
        let name = self.arena.add_name(name);
        self.arena.add_call(name, arguments)
    }

    /// A piece of the text for a message, or its end if it is long.
    pub fn quote(&self, span: Range<usize>) -> String {
        let piece = self.lexer.text[span].trim();
        match piece.char_indices().nth_back(40) {
            Some((at, _)) => format!("...{}", &piece[at..]),
            None => piece.into(),
        }
    }

    #[cold]
    pub fn fault(&self, message: impl Into<String>, token: Token) -> Error {
        Error::syntax(message).at(self.lexer.text, token.start..token.end)
    }

    #[cold]
    pub fn two_readings(&self, [one, other]: [String; 2], token: Token) -> Error {
        self.fault(format!("this has two readings: write `{one}` or `{other}`"), token)
    }
}

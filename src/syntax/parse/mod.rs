//! The infix parser: operator precedence with explicit stacks.
//!
//! Text that people would read in two ways is refused, with both readings in the message.

mod implicit;
mod lexer;
mod signs;

use std::borrow::Cow;
use std::sync::OnceLock;

pub use lexer::is_space;
use lexer::{Kind, Lexer, Token};
use rustc_hash::FxHashSet;

use super::print::Binding;
use super::{names, pasted};
use crate::budget::{Budget, times};
use crate::error::{Error, Result};
use crate::expr::{Arena, Expr, NameId, NodeId, Number, Op};

/// The cost of reading one byte of text.
pub const BYTE_COST: usize = 20;

/// A short text is read without growing its arena. A long one may have few distinct subterms.
const MOST_RESERVED: usize = 60;

/// A prime, so that every byte of a name counts toward its place.
const RECENT_NAMES: usize = 61;

/// What the texts of one job share: `x(y)` is a product if `x` is a variable in any of them.
pub struct Context<'a> {
    texts: &'a [&'a str],
    declared: &'a [String],
    budget: &'a Budget,
    patterns: bool,
    variables: OnceLock<FxHashSet<Cow<'a, str>>>,
}

impl<'a> Context<'a> {
    pub fn new(texts: &'a [&'a str], declared: &'a [String], budget: &'a Budget) -> Self {
        Self { texts, declared, budget, patterns: false, variables: OnceLock::new() }
    }

    /// Lets names start with `?`.
    pub fn with_patterns(self) -> Self {
        Self { patterns: true, ..self }
    }

    /// All the texts. An error says which is at fault.
    pub fn parse_all(&self) -> Result<Vec<Expr>> {
        let cost = times([self.texts.iter().map(|text| text.len()).sum(), BYTE_COST]);
        let parse =
            |&index: &usize| self.parse(self.texts[index]).map_err(|error| error.in_input(index));
        self.budget.map(0..self.texts.len(), cost, parse).collect()
    }

    pub fn parse(&self, text: &'a str) -> Result<Expr> {
        self.budget.spend(times([text.len(), BYTE_COST]))?;
        let parser = Parser {
            context: self,
            lexer: Lexer::new(text, self.patterns),
            arena: Arena::with_capacity((text.len() / 2).min(MOST_RESERVED)),
            operands: Vec::new(),
            pending: Vec::new(),
            small_numbers: [None; 64],
            recent_names: [None; RECENT_NAMES],
            doubtful_bar: false,
        };
        parser.run()
    }

    /// Whether `name` is declared, or stands anywhere with no bracket after it.
    fn is_variable(&self, name: &str) -> bool {
        let find = || {
            let mut variables: FxHashSet<_> = self.declared.iter().map(Cow::from).collect();
            for text in self.texts {
                let mut lexer = Lexer::new(text, self.patterns);
                while let Some(token) = lexer.next().ok().filter(|token| token.kind != Kind::End) {
                    if token.kind == Kind::Name && !lexer.sees_open() {
                        variables.insert(pasted::spelled(&text[token.span()]));
                    }
                }
            }
            variables
        };
        name.starts_with('?') || self.variables.get_or_init(find).contains(name)
    }
}

/// An operator or a bracket that waits for what follows it.
#[derive(Clone, Copy)]
enum Pending {
    /// With its left operand, and where that starts.
    Binary(Op, NodeId, usize),
    Neg(usize),
    Radical(usize),
    Bar(Token),
    Group(Token),
    /// With the bracket, and the place of the first argument among the operands.
    Call(NameId, Token, usize),
}

/// A finished operand, and where it starts in the text.
#[derive(Clone, Copy)]
struct Operand {
    id: NodeId,
    start: usize,
}

struct Parser<'a, 'c> {
    context: &'c Context<'a>,
    lexer: Lexer<'a>,
    arena: Arena,
    /// The finished arguments of the open calls.
    operands: Vec<NodeId>,
    pending: Vec<Pending>,
    /// The nodes of the commonest literals, to spare hashing them.
    small_numbers: [Option<NodeId>; 64],
    /// Likewise short names, each as its bytes in a word.
    recent_names: [Option<(u64, NameId)>; RECENT_NAMES],
    /// Whether a bar that was read as closing could have opened a factor.
    doubtful_bar: bool,
}

impl Parser<'_, '_> {
    fn run(mut self) -> Result<Expr> {
        let first = self.lexer.next()?;
        if first.kind == Kind::End {
            return Err(self.fault("the expression is empty", first));
        }
        let mut operand = self.operand(first)?;
        let mut previous = first;
        loop {
            let previous_end = self.lexer.position();
            let token = self.lexer.next()?;
            operand = match token.kind {
                Kind::Operator(op) => {
                    if op == Op::Pow {
                        self.check_reach_of_radical(token)?;
                    }
                    self.push_operator(op, operand);
                    let next = self.lexer.next()?;
                    self.operand(next)?
                }
                Kind::Name | Kind::QuotedName | Kind::Open | Kind::Radical => {
                    self.check_implicit_product(operand, previous_end, token)?;
                    self.push_operator(Op::Mul, operand);
                    self.operand(token)?
                }
                Kind::Superscript => self.superscript(operand, previous, token)?,
                Kind::Factorial => self.factorial(operand, previous, token)?,
                Kind::Bar => self.bar(operand, previous_end, token)?,
                Kind::Close => self.close(operand, token)?,
                Kind::Comma => self.next_argument(operand, token)?,
                Kind::Number => {
                    return Err(self.fault("an operator is missing before this number", token));
                }
                Kind::End => break,
            };
            previous = token;
        }
        let root = self.reduce(operand, Binding::Sum).id;
        match self.pending.last() {
            Some(&(Pending::Group(open) | Pending::Call(_, open, _))) => {
                Err(self.fault("this `(` is never closed", open))
            }
            Some(&Pending::Bar(open)) => Err(self.fault(signs::OPEN_BAR, open)),
            _ => Ok(Expr::new(self.arena, root)),
        }
    }

    /// Reads signs and opening brackets from `token` on, up to a number, a variable or `f()`.
    #[inline]
    fn operand(&mut self, mut token: Token) -> Result<Operand> {
        loop {
            let start = token.start;
            match token.kind {
                Kind::Number => return Ok(Operand { id: self.number(token)?, start }),
                Kind::Name | Kind::QuotedName => {
                    let name = self.name(token)?;
                    if !self.starts_call(token)? {
                        return Ok(Operand { id: self.arena.add_variable(name), start });
                    }
                    let open = self.lexer.next()?;
                    token = self.lexer.next()?;
                    if token.kind == Kind::Close {
                        return Ok(Operand { id: self.arena.add_call(name, &[]), start });
                    }
                    self.pending.push(Pending::Call(
                        name,
                        Token { start, ..open },
                        self.operands.len(),
                    ));
                    continue;
                }
                Kind::Operator(Op::Sub) => self.pending.push(Pending::Neg(start)),
                Kind::Operator(Op::Add) => {}
                Kind::Bar => self.pending.push(Pending::Bar(token)),
                Kind::Radical => self.radical(token)?,
                Kind::Open => self.pending.push(Pending::Group(token)),
                Kind::End => {
                    return Err(self.fault("the expression ends where an operand should be", token));
                }
                _ => {
                    let found = &self.lexer.text[token.span()];
                    let sexpr = matches!(token.kind, Kind::Operator(_))
                        && self.lexer.text[..start].ends_with('(');
                    let advice = if sexpr { implicit::SEXPR_ADVICE } else { "" };
                    return Err(self.fault(
                        format!("expected a number, a name or `(`, found `{found}`{advice}"),
                        token,
                    ));
                }
            }
            token = self.lexer.next()?;
        }
    }

    #[inline]
    fn number(&mut self, token: Token) -> Result<NodeId> {
        let text = &self.lexer.text[token.span()];
        let small = if text.len() <= 2 { text.parse::<usize>().ok() } else { None };
        if let Some(n) = small
            && let Some(slot) = self.small_numbers.get_mut(n)
        {
            return Ok(*slot.get_or_insert_with(|| self.arena.add_natural(n)));
        }
        let number = Number::from_literal(text, self.context.budget);
        Ok(self.arena.add_literal(number.map_err(|error| error.at(self.lexer.text, token.span()))?))
    }

    #[inline]
    fn name(&mut self, token: Token) -> Result<NameId> {
        let text = &self.lexer.text[token.span()];
        if token.kind == Kind::QuotedName
            && let Some((name, _)) = names::unquote(text)
        {
            return Ok(self.arena.add_name(&name));
        }
        if text.len() > 8 || !text.is_ascii() {
            return self.unusual_name(token);
        }
        let word = text.bytes().fold(0, |word, byte| word << 8 | u64::from(byte));
        Ok(match &mut self.recent_names[(word % RECENT_NAMES as u64) as usize] {
            Some((known, name)) if *known == word => *name,
            slot => slot.insert((word, self.arena.add_name(text))).1,
        })
    }

    fn unusual_name(&mut self, token: Token) -> Result<NameId> {
        let text = &self.lexer.text[token.span()];
        let name = pasted::spelled(text);
        let stem = text.split('_').next().unwrap_or(text);
        // An equation editor writes a product of letters with nothing between them.
        if stem.chars().filter_map(pasted::upright).count() > 1
            && !crate::functions::is_only_a_function(&name)
        {
            let message = "these italic letters have two readings: put `*` between the factors, \
                or type one name in plain letters";
            return Err(self.fault(message, token));
        }
        Ok(self.arena.add_name(&name))
    }

    #[inline]
    fn push_operator(&mut self, op: Op, left: Operand) {
        // Powers group to the right, and nothing binds tighter.
        let left = if op == Op::Pow { left } else { self.reduce(left, op.binding()) };
        self.pending.push(Pending::Binary(op, left.id, left.start));
    }

    /// Applies the pending operators that bind at least as tightly as `loosest`.
    #[inline]
    fn reduce(&mut self, mut operand: Operand, loosest: Binding) -> Operand {
        loop {
            operand = match self.pending.last() {
                Some(&Pending::Binary(op, left, start)) if op.binding() >= loosest => {
                    Operand { id: self.arena.add_binary(op, left, operand.id), start }
                }
                Some(&Pending::Neg(start)) if Binding::Sign >= loosest => {
                    Operand { id: self.arena.add_neg(operand.id), start }
                }
                Some(&Pending::Radical(start)) if Binding::Sign >= loosest => {
                    self.applied("sqrt", Operand { start, ..operand })
                }
                _ => return operand,
            };
            self.pending.pop();
        }
    }

    fn superscript(&mut self, base: Operand, previous: Token, token: Token) -> Result<Operand> {
        self.check_reach_of_radical(token)?;
        let text: String =
            self.lexer.text[token.span()].chars().filter_map(lexer::lowered).collect();
        let exponent = Number::from_text(&text, self.context.budget)?;
        let Some(exponent) = exponent.filter(|_| previous.kind != Kind::Superscript) else {
            return Err(
                self.fault("a superscript is one integer; use `^` for other exponents", token)
            );
        };
        if self.lexer.clone().next()?.kind == Kind::Operator(Op::Pow) {
            return Err(
                self.fault("a superscript before `^` has two readings; use brackets", token)
            );
        }
        let exponent = self.arena.add_number(&exponent, false);
        Ok(Operand { id: self.arena.add_binary(Op::Pow, base.id, exponent), ..base })
    }

    fn close(&mut self, operand: Operand, token: Token) -> Result<Operand> {
        let id = self.reduce(operand, Binding::Sum).id;
        match self.pending.pop() {
            Some(Pending::Group(open)) => Ok(Operand { id, start: open.start }),
            Some(Pending::Call(name, open, first)) => {
                self.operands.push(id);
                let id = self.arena.add_call(name, &self.operands[first..]);
                self.operands.truncate(first);
                Ok(Operand { id, start: open.start })
            }
            Some(Pending::Bar(open)) => Err(self.fault(signs::OPEN_BAR, open)),
            _ => Err(self.fault("this `)` closes nothing", token)),
        }
    }

    fn next_argument(&mut self, operand: Operand, comma: Token) -> Result<Operand> {
        let id = self.reduce(operand, Binding::Sum).id;
        let (before, after) = self.lexer.text.split_at(comma.start);
        let is_digit = |c: char| c.is_ascii_digit();
        let is_in_number = before.ends_with(is_digit) && after[1..].starts_with(is_digit);
        let function = match self.pending.last() {
            Some(&Pending::Call(name, ..)) => Some(self.arena.name(name)),
            _ => None,
        };
        if is_in_number && function.is_none_or(crate::functions::takes_one_argument) {
            let message = "a number has no decimal comma and no thousands separator: \
                write 1.5 or 1500";
            return Err(self.fault(message, comma));
        }
        if function.is_none() {
            let message = "a comma only separates the arguments of a function, and a name that is \
                also a variable is no function";
            return Err(self.fault(message, comma));
        }
        self.operands.push(id);
        let next = self.lexer.next()?;
        self.operand(next)
    }

    #[cold]
    fn fault(&self, message: impl Into<String>, token: Token) -> Error {
        Error::syntax(message).at(self.lexer.text, token.span())
    }
}

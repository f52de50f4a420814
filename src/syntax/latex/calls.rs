//! Names, functions and roots.

use std::cmp::Ordering;

use super::letters::{from_literal, greek, may_be_called};
use super::lexer::{Bracket, Kind, Token};
use super::state::{Group, Head, Look, Operand, Pending, Reader, Slot};
use crate::algebra::ball::Balls;
use crate::error::Result;
use crate::expr::{NodeId, Op, Stored};
use crate::functions::{Function, enclose_node, takes_one_argument};

/// The precision at which the sign of a constant under an odd root is looked for.
const SIGN_BITS: u32 = 128;

impl<'a> Reader<'a> {
    /// A variable with its subscript, unless a command takes the letter alone; or `e` or `i`.
    pub fn name(&mut self, token: Token<'a>, is_alone: bool) -> Result<Operand> {
        let mut name: String = match token.kind {
            Kind::Letter(name) | Kind::Italic(name) | Kind::Upright(name) => name.into(),
            Kind::Escaped(text) => from_literal(text).unwrap_or_default().0,
            _ => String::new(),
        };
        if !is_alone && self.lexer.peek()?.kind == Kind::Subscript {
            name = format!("{name}_{}", self.subscript()?);
        }
        if !matches!(token.kind, Kind::Escaped(_)) {
            name = self.options.meant_by(name);
        }
        let is_number = match token.kind {
            Kind::Letter(_) => {
                !self.options.keeps_letters && !self.options.declared.contains(&name)
            }
            kind => matches!(kind, Kind::Upright(_)),
        };
        let (id, look) = match &name[..] {
            "e" if is_number => {
                let one = self.arena.add_natural(1);
                (self.call("exp", &[one]), Look::Euler)
            }
            "i" if is_number => {
                let minus_one = self.arena.add_number(&(-1).into(), false);
                (self.call("sqrt", &[minus_one]), Look::Other)
            }
            _ => (self.arena.add_named(&name), Look::Letter),
        };
        if may_be_called(&name) {
            *self.plain_uses.entry(name).or_default() += 1;
        }
        Ok(Operand { id, start: token.start, look })
    }

    /// Reads `_` and the letters and digits after it.
    fn subscript(&mut self) -> Result<String> {
        let (sign, mut index) = (self.lexer.next()?, String::new());
        let rest = self.lexer.rest().trim_start();
        let Some(mut inner) = rest.strip_prefix('{') else {
            let token = self.lexer.next()?;
            return match token.kind {
                Kind::Digit => self.digit(token).map(|id| self.arena.text(id)),
                Kind::Letter(name) => Ok(name.into()),
                _ => Err(self.fault("a subscript is letters and digits", sign)),
            };
        };
        let mut depth = 1;
        while depth > 0 {
            let word = |text: &'a str| {
                text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count())
            };
            let mut chars = inner.chars();
            match chars.next() {
                Some('{') => depth += 1,
                Some('}') => depth -= 1,
                Some(c) if c.is_ascii_alphanumeric() => index.push(c),
                Some(c) if c.is_whitespace() => {}
                Some('\\')
                    if let (command, after) = word(chars.as_str())
                        && (greek(command).is_some()
                            || ["mathit", "mathrm", "text", "max", "min"].contains(&command)) =>
                {
                    index +=
                        if command.starts_with("math") || command == "text" { "" } else { command };
                    chars = after.chars();
                }
                _ => {
                    return Err(self.fault(
                        "a subscript is letters and digits in braces, as part of a name",
                        sign,
                    ));
                }
            }
            inner = chars.as_str();
        }
        self.lexer.at += self.lexer.rest().len() - inner.len();
        if index.is_empty() { Err(self.fault("this subscript is empty", sign)) } else { Ok(index) }
    }

    /// Reads on after the name of a function or one of its scripts, up to its next operand.
    pub fn open_call(&mut self, mut head: Head) -> Result<()> {
        let mut ahead = self.lexer;
        let (token, start) = (ahead.next()?, head.start);
        let bracket = match token.kind {
            Kind::Operator(Op::Pow) if head.power.is_none() => {
                self.lexer = ahead;
                self.pending.push(Pending::Slot(Slot::PowerOf(head), start));
                return Ok(());
            }
            Kind::Subscript if head.name == "log" && head.base.is_none() => {
                self.lexer = ahead;
                self.pending.push(Pending::Slot(Slot::BaseOf(head), start));
                return Ok(());
            }
            Kind::Subscript if head.name == "atan" && ahead.rest().starts_with("{2}") => {
                self.lexer.at = ahead.at + "{2}".len();
                head.name = "atan2".into();
                return self.open_call(head);
            }
            Kind::Open(Bracket::Brace) if ahead.peek()?.kind != Kind::Open(Bracket::Round) => None,
            Kind::Open(Bracket::Curly)
                if !["min", "max", "gcd", "lcm"].contains(&&head.name[..]) =>
            {
                None
            }
            Kind::Open(bracket) => Some(bracket),
            Kind::Bar => Some(Bracket::Bar),
            _ => None,
        };
        let Some(bracket) = bracket else {
            self.pending.push(Pending::Applied(head));
            return Ok(());
        };
        let is_list = !takes_one_argument(&head.name) && head.name != "log";
        self.pending.push(Pending::Call(head));
        let mut group = Group::new(bracket, token);
        if bracket == Bracket::Brace {
            self.pending.push(Pending::Group(group));
            group = Group::new(Bracket::Round, ahead.next()?);
        }
        if matches!(group.bracket, Bracket::Round | Bracket::Curly) {
            (group.arguments, group.is_list) = (Some(Vec::new()), is_list);
        }
        self.pending.push(Pending::Group(group));
        self.lexer = ahead;
        Ok(())
    }

    pub fn apply(&mut self, head: Head, arguments: &[NodeId], token: Token) -> Result<Operand> {
        let function = Function::named(&head.name, arguments.len());
        let (mut name, mut power) =
            (function.map_or(&head.name[..], |f| f.name()).to_owned(), head.power);
        if power.and_then(|id| self.arena.signed_integer(id)) == Some(-1) {
            let Some(inverse) = Function::named(&format!("a{name}"), arguments.len()) else {
                let message = format!(
                    "`{name}` to the power -1 has two readings: its inverse function, or 1 over it"
                );
                return Err(self.fault(message, Token { start: head.start, ..token }));
            };
            (name, power) = (inverse.name().into(), None);
        }
        self.has_bare_log |= head.name == "log" && head.base.is_none() && arguments.len() == 1;
        let mut id = match (head.base, head.base.and_then(|id| self.arena.signed_integer(id))) {
            (Some(_), _) if arguments.len() != 1 => {
                return Err(self.fault("a logarithm with a base has one argument", token));
            }
            (_, Some(base @ (2 | 10))) => self.call(&format!("log{base}"), arguments),
            (Some(base), _) => {
                let [top, bottom] = [arguments[0], base].map(|id| self.call("log", &[id]));
                self.arena.add_binary(Op::Div, top, bottom)
            }
            _ => self.call(&name, arguments),
        };
        if let Some(power) = power {
            id = self.arena.add_binary(Op::Pow, id, power);
        }
        Ok(Operand { id, start: head.start, look: Look::Other })
    }

    /// A radical. It is principal, except that an odd root of a negative number is the real one.
    pub fn root(&mut self, index: Option<NodeId>, radicand: NodeId) -> Result<NodeId> {
        let order = index.map_or(Some(2), |id| self.arena.signed_integer(id));
        let principal = |reader: &mut Self, radicand| match (index, order) {
            (None, _) | (_, Some(2)) => reader.call("sqrt", &[radicand]),
            (_, Some(3)) => reader.call("cbrt", &[radicand]),
            (Some(index), _) => {
                let one = reader.arena.add_natural(1);
                let exponent = reader.arena.add_binary(Op::Div, one, index);
                reader.arena.add_binary(Op::Pow, radicand, exponent)
            }
        };
        if order.is_none_or(|order| order % 2 == 0) {
            return Ok(principal(self, radicand));
        }
        let balls = Balls::new(SIGN_BITS, self.budget);
        for id in self.arena.subterms(&[radicand], |id| self.balls.contains_key(&id)) {
            let children =
                Vec::from_iter(self.arena.children(id).iter().map(|id| self.balls[id].clone()));
            let is_pi = matches!(self.arena.node(id), Stored::Variable(name) if self.arena.name(name) == "pi");
            let ball =
                if is_pi { balls.pi()? } else { enclose_node(&balls, &self.arena, id, &children)? };
            self.balls.insert(id, ball);
        }
        let ball = &self.balls[&radicand];
        Ok(match (ball.sign(), self.arena.node(radicand)) {
            (Some(Ordering::Less), node) => {
                let magnitude =
                    if let Stored::Neg([a]) = node { a } else { self.arena.add_neg(radicand) };
                let root = principal(self, magnitude);
                self.arena.add_neg(root)
            }
            (None, _) if ball.is_finite() && ball.is_real() => {
                let [sign, magnitude] = ["sign", "abs"].map(|name| self.call(name, &[radicand]));
                let root = principal(self, magnitude);
                self.arena.add_binary(Op::Mul, sign, root)
            }
            _ => principal(self, radicand),
        })
    }
}

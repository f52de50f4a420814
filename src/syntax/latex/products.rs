//! Operators, and products with no sign: how far a divisor or an argument with no brackets reaches.

use super::letters::{called, may_be_called};
use super::lexer::{Bracket, Kind, Token};
use super::state::{Head, Look, Operand, Pending, Reader};
use crate::error::Result;
use crate::expr::{NodeId, Op, Stored};
use crate::syntax::print::Binding;

impl<'a> Reader<'a> {
    /// Applies the pending operators that bind at least as tightly as `loosest`.
    pub fn reduce(&mut self, mut operand: Operand, loosest: Binding) -> Operand {
        loop {
            let (id, start) = match self.pending.last() {
                Some(&Pending::Binary(op, left)) if op.binding() >= loosest => {
                    (self.arena.add_binary(op, left.id, operand.id), left.start)
                }
                Some(&Pending::Neg(start)) => (self.arena.add_neg(operand.id), start),
                _ => return operand,
            };
            operand = Operand { id, start, look: Look::Other };
            self.pending.pop();
        }
    }

    /// The innermost function, if the last operand is in its argument with no brackets.
    fn open_argument(&self) -> Option<&Head> {
        let is_factor =
            |pending: &&Pending| matches!(pending, Pending::Neg(_) | Pending::Binary(Op::Mul, _));
        match self.pending.iter().rev().find(|pending| !is_factor(pending))? {
            Pending::Applied(head) => Some(head),
            _ => None,
        }
    }

    /// Ends all the arguments with no brackets that `token` follows.
    pub fn end_arguments(&mut self, mut operand: Operand, token: Token) -> Result<Operand> {
        while self.open_argument().is_some() {
            let argument = self.reduce(operand, Binding::Product);
            if let Some(Pending::Applied(head)) = self.pending.pop() {
                operand = self.apply(head, &[argument.id], token)?;
            }
        }
        Ok(operand)
    }

    pub fn push_operator(&mut self, op: Op, left: Operand, token: Token<'a>) -> Result<()> {
        if let Some(head) = self.open_argument().filter(|_| token.kind == Kind::Operator(Op::Div))
            && !matches!(self.lexer.peek()?.kind, Kind::Function(_))
        {
            return Err(self.doubtful_reach(head.start, token));
        }
        let left = self.end_arguments(left, token)?;
        let left = self.reduce(left, op.binding());
        self.pending.push(Pending::Binary(op, left));
        Ok(())
    }

    /// The error for a token that may or may not be in the argument of the function at `start`.
    pub fn doubtful_reach(&self, start: usize, token: Token) -> crate::error::Error {
        let (call, next) = (self.quote(start..token.start), self.quote(token.start..token.end));
        let message = format!(
            "this has two readings: put brackets around `{call}`, or around an argument that takes in the `{next}`"
        );
        self.fault(message, token)
    }

    /// Prepares for an operand that starts at `token` and follows `left`, which ends at `left_end`.
    /// It gives `false` if that is no factor but the argument of `left`, which is then open.
    pub fn juxtapose(
        &mut self,
        mut left: Operand,
        left_end: usize,
        token: Token<'a>,
    ) -> Result<bool> {
        let text = self.lexer.text;
        if let Some(head) = self.as_function(left, left_end, token) {
            self.lexer.at = left_end;
            return self.open_call(head).map(|()| false);
        }
        if token.kind == Kind::Digit
            && (left.look == Look::Number || !text[..left_end].ends_with([')', ']', '}', '!', '|']))
        {
            return Err(self.fault("an operator is missing before this number", token));
        }
        if matches!(token.kind, Kind::Function(_)) || left.look == Look::Angle {
            left = self.end_arguments(left, token)?;
        }
        if let Some(head) = self.open_argument() {
            let goes_on = match token.kind {
                _ if token.is_apart => false,
                Kind::Letter(name) => left.look == Look::Number || !["e", "i"].contains(&name),
                Kind::Stack(None) | Kind::Root => left.look == Look::Number,
                kind => matches!(kind, Kind::Italic(_) | Kind::Escaped(_)),
            };
            if !goes_on {
                return Err(self.doubtful_reach(head.start, token));
            }
        }
        let before = self.pending.iter().rev().find(|pending| !matches!(pending, Pending::Neg(_)));
        if let Some(Pending::Binary(Op::Div, top)) = before {
            let [a, b] = [top.start..left.start, left.start..left_end].map(|span| self.quote(span));
            let is_whole = matches!(token.kind, Kind::Letter(_));
            let c = self.quote(token.start..token.end) + if is_whole { "" } else { "..." };
            return Err(self.two_readings([format!("({a}{b}){c}"), format!("{a}({b} {c})")], token));
        }
        let left = self.reduce(left, Binding::Product);
        self.pending.push(Pending::Binary(Op::Mul, left));
        Ok(true)
    }

    /// The variable that an operand is, and its exponent.
    fn letter(&self, operand: Operand) -> Option<(&str, Option<NodeId>)> {
        let (id, power) = match (operand.look, self.arena.node(operand.id)) {
            (Look::Letter, _) => (operand.id, None),
            (Look::RaisedLetter, Stored::Binary(Op::Pow, [base, power])) => (base, Some(power)),
            _ => return None,
        };
        if let Stored::Variable(name) = self.arena.node(id) {
            Some((self.arena.name(name), power))
        } else {
            None
        }
    }

    /// The function that a letter is before this token: in `\Gamma(x)`, or in `f{\left(x\right)}`.
    fn as_function(&mut self, left: Operand, left_end: usize, token: Token) -> Option<Head> {
        let (name, power) = self.letter(left)?;
        let after = self.lexer.text[left_end..].strip_prefix(r"{\left(");
        let is_letter = after.is_some_and(|inside| !inside.starts_with(' '));
        let (name, is_round) = (name.to_owned(), token.kind == Kind::Open(Bracket::Round));
        if may_be_called(&name) && (is_letter || is_round) {
            self.plain_uses
                .entry(name.clone())
                .and_modify(|count| *count = count.saturating_sub(1));
        }
        if is_round && may_be_called(&name) && !self.doubts.contains_key(&name) {
            let readings =
                [format!(r"\operatorname{{{name}}}(...)"), format!(r"{name} \cdot (...)")];
            self.doubts.insert(
                name.clone(),
                self.two_readings(readings, Token { start: left.start, ..token }),
            );
        }
        let name =
            match called(&name).filter(|_| is_round && !self.options.declared.contains(&name)) {
                Some(function) => function.into(),
                None => is_letter.then_some(name)?,
            };
        Some(Head { name, start: left.start, power, base: None, is_letter })
    }
}

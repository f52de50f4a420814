//! The functions that have signs of their own: `n!`, `|x|` and `√x`.

use super::lexer::{Kind, Token};
use super::{Operand, Parser, Pending};
use crate::error::Result;
use crate::expr::Op;
use crate::syntax::print::Binding;

pub const OPEN_BAR: &str = "this `|` is never closed";

impl Parser<'_, '_> {
    pub(super) fn applied(&mut self, function: &str, argument: Operand) -> Operand {
        let name = self.arena.add_name(function);
        Operand { id: self.arena.add_call(name, &[argument.id]), ..argument }
    }

    pub(super) fn factorial(
        &mut self,
        n: Operand,
        previous: Token,
        token: Token,
    ) -> Result<Operand> {
        self.check_reach_of_radical(token)?;
        if previous.kind == Kind::Superscript {
            return Err(
                self.fault("a superscript before `!` has two readings; use brackets", token)
            );
        }
        Ok(self.applied("factorial", n))
    }

    /// Before a bracket, a radical is the name of a function.
    pub(super) fn radical(&mut self, token: Token) -> Result<()> {
        let pending = if self.lexer.sees_open() {
            let open = Token { start: token.start, ..self.lexer.next()? };
            Pending::Call(self.arena.add_name("sqrt"), open, self.operands.len())
        } else {
            Pending::Radical(token.start)
        };
        self.pending.push(pending);
        Ok(())
    }

    /// Refuses a token that may or may not be under a radical with no brackets.
    pub(super) fn check_reach_of_radical(&self, token: Token) -> Result<()> {
        match self.pending.iter().rfind(|pending| !matches!(pending, Pending::Neg(_))) {
            Some(Pending::Radical(_)) => Err(self.fault(
                "this has two readings: put brackets around the root, or around what is under it",
                token,
            )),
            _ => Ok(()),
        }
    }

    /// A bar after an operand closes the innermost bracket if that is a bar, and else opens a factor.
    pub(super) fn bar(&mut self, left: Operand, left_end: usize, token: Token) -> Result<Operand> {
        let is_bracket = |pending: &&Pending| {
            matches!(pending, Pending::Bar(_) | Pending::Group(_) | Pending::Call(..))
        };
        if let Some(&Pending::Bar(open)) = self.pending.iter().rfind(is_bracket) {
            let id = self.reduce(left, Binding::Sum).id;
            self.pending.pop();
            let next = self.lexer.clone().next()?.kind;
            self.doubtful_bar |= matches!(next, Kind::Name | Kind::Open | Kind::Radical);
            return Ok(self.applied("abs", Operand { id, start: open.start }));
        }
        if self.doubtful_bar {
            let message = "these bars pair up in two ways: put `*` between the factors, or use abs";
            return Err(self.fault(message, token));
        }
        if self.lexer.clone().next()?.kind == Kind::End {
            return Err(self.fault("this `|` closes nothing", token));
        }
        self.check_implicit_product(left, left_end, token)?;
        self.push_operator(Op::Mul, left);
        self.operand(token)
    }
}

//! Products with no operator, such as `2x` and `x(x + 1)`: when they are safe to read as such.

use super::lexer::{Kind, Token, is_space};
use super::{Operand, Parser, Pending};
use crate::error::Result;
use crate::expr::{Op, Stored};
use crate::syntax::pasted;

pub const SEXPR_ADVICE: &str =
    "; s-expressions are read with the option `input`, or `Expr::from_sexpr`";

impl Parser<'_, '_> {
    /// Whether the name just read is that of a function being called.
    #[inline]
    pub(super) fn starts_call(&self, token: Token) -> Result<bool> {
        if !self.lexer.sees_open() {
            return Ok(false);
        }
        let name = &*pasted::spelled(&self.lexer.text[token.span()]);
        if pasted::CONSTRUCTORS.contains(&name) {
            let message =
                format!("numbers are exact as they are written: leave out `{name}`, as in 1/3");
            return Err(self.fault(message, token));
        }
        if token.kind == Kind::QuotedName || !self.context.is_variable(name) {
            return Ok(true);
        }
        if self.is_function_name(name) {
            let message = format!(
                "`{name}` also stands with no argument, so this has two readings: \
                 the call {name}(...) or the product {name}*(...)"
            );
            return Err(self.fault(message, token));
        }
        Ok(false)
    }

    fn is_function_name(&self, name: &str) -> bool {
        crate::functions::is_only_a_function(name)
            && !self.context.declared.iter().any(|declared| declared == name)
    }

    /// Refuses to multiply `left`, which ends at `left_end`, by what starts at `right`, if a
    /// reader could mean something else.
    pub(super) fn check_implicit_product(
        &self,
        left: Operand,
        left_end: usize,
        right: Token,
    ) -> Result<()> {
        let text = self.lexer.text;
        let gap = &text[left_end..right.start];
        if gap.contains(['\n', '\r']) {
            return Err(self.fault("an operator is missing between this line and the last", right));
        }
        if !gap.is_empty() && self.looks_like_sexpr(left) {
            return Err(self.fault(format!("an operator is missing here{SEXPR_ADVICE}"), right));
        }

        if gap.is_empty() && matches!(right.kind, Kind::Name | Kind::QuotedName) {
            self.check_reach_of_radical(right)?;
        }

        // The operators that end at `left` and bind tighter than a product, and the one before them.
        let tight = |pending: &&Pending| {
            matches!(pending, Pending::Neg(_) | Pending::Radical(_) | Pending::Binary(Op::Pow, ..))
        };
        let tighter = self.pending.iter().rev().take_while(tight).count();
        let (looser, tighter) = self.pending.split_at(self.pending.len() - tighter);
        let power = tighter.iter().find_map(|pending| match *pending {
            Pending::Binary(_, base, start) => Some(Operand { id: base, start }),
            _ => None,
        });

        let mut base = power.unwrap_or(left).id;
        if let Stored::Binary(Op::Pow, [raised, _]) = self.arena.node(base) {
            base = raised;
        }
        if let Stored::Variable(name) = self.arena.node(base)
            && self.is_function_name(self.arena.name(name))
        {
            let name = self.arena.name(name);
            let message = format!(
                "a function takes its argument in brackets: write {name}(x) or {name}(x)^2"
            );
            return Err(self.fault(message, right));
        }
        if let Some(&Pending::Binary(Op::Div, _, start)) = looser.last() {
            let first = tighter.first().map_or(left.start, |pending| match *pending {
                Pending::Neg(start) | Pending::Radical(start) | Pending::Binary(_, _, start) => {
                    start
                }
                _ => left.start,
            });
            return Err(self.two_readings([start, first, left_end], right));
        }
        match power {
            Some(power)
                if gap.is_empty()
                    && right.kind != Kind::Open
                    && !text[..left_end].ends_with(')') =>
            {
                Err(self.two_readings([power.start, left.start, left_end], right))
            }
            _ => Ok(()),
        }
    }

    /// Whether `left` is the first word of a list such as `(- 1 x)`.
    fn looks_like_sexpr(&self, left: Operand) -> bool {
        let before = &self.lexer.text[..left.start];
        let trimmed = before.trim_end_matches(is_space);
        trimmed.len() < before.len() && (trimmed.ends_with("(+") || trimmed.ends_with("(-"))
    }

    /// The error for `a/b c` or `a^b c`, given where `a` and `b` start and where `b` ends.
    fn two_readings(
        &self,
        [a_start, b_start, b_end]: [usize; 3],
        right: Token,
    ) -> crate::error::Error {
        const MOST_BYTES: usize = 40;
        let text = self.lexer.text;
        let mut c_end = right.end;
        if right.kind == Kind::Open || self.lexer.sees_open() {
            let mut depth = usize::from(right.kind == Kind::Open);
            let closes = |c: char| {
                depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
                c == ')' && depth == 0
            };
            c_end += text[c_end..].find(closes).map_or(0, |at| at + 1);
        }
        let [a, b, c] = [a_start..b_start, b_start..b_end, right.start..c_end].map(|span| {
            let piece = &text[span];
            if piece.len() <= MOST_BYTES {
                return piece.to_owned();
            }
            let tail = (piece.len() - MOST_BYTES..).find(|&at| piece.is_char_boundary(at));
            format!("...{}", &piece[tail.unwrap_or(0)..])
        });
        self.fault(format!("this has two readings: write `({a}{b})*{c}` or `{a}({b}*{c})`"), right)
    }
}

//! Numbers: groups of thousands, digits that repeat, mixed numbers, and the one digit that a command
//! takes.

use super::lexer::{Bracket, Kind, Lexer, Token};
use super::state::{Look, Operand, Pending, Reader, Slot};
use crate::algebra::ring::{IBig, IntegralDomain, Ring};
use crate::budget::times;
use crate::error::Result;
use crate::expr::{NodeId, Number, Op, RATIONALS};

/// What stands between groups of three digits. Only the last can part the members of a list too.
const SEPARATORS: [&str; 7] = ["{,}", r",\!", r"\,", r"\;", r"\ ", "~", ","];

fn digits(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_digit).count()]
}

/// The argument of a command, if it is one digit or some in braces.
fn digit_argument<'a>(lexer: &mut Lexer<'a>) -> Option<&'a str> {
    let rest = lexer.rest().trim_start();
    let (found, after) = match rest.strip_prefix('{').map(str::trim_start) {
        Some(inner) => {
            (digits(inner), inner[digits(inner).len()..].trim_start().strip_prefix('}')?)
        }
        None => (digits(rest).get(..1)?, &rest[1..]),
    };
    lexer.at += lexer.rest().len() - after.len();
    Some(found).filter(|found| !found.is_empty())
}

impl<'a> Reader<'a> {
    /// The one digit that a command takes. TeX leaves out those after it, which writers seldom mean.
    pub fn digit(&mut self, token: Token<'a>) -> Result<NodeId> {
        let (own, rest) = (&self.lexer.text[token.start..token.end], self.lexer.rest());
        let more = match rest.strip_prefix('.') {
            Some(after) if !digits(after).is_empty() => &rest[..=digits(after).len()],
            _ if matches!(self.pending.last(), Some(Pending::Slot(Slot::Top(_), _))) => "",
            _ => digits(rest),
        };
        if own == "." || !more.is_empty() {
            let more = self.quote(token.end..token.end + more.len());
            return Err(self.two_readings(
                [format!("{{{own}{more}}}"), format!(r"{{{own}}} \cdot {more}")],
                token,
            ));
        }
        self.literal(own)
    }

    fn literal(&mut self, text: &str) -> Result<NodeId> {
        Ok(self.arena.add_literal(Number::from_literal(text, self.budget)?))
    }

    pub fn number(&mut self, token: Token<'a>) -> Result<Operand> {
        self.lexer.at = token.start;
        let mut text = self.whole_part(token)?;
        let has_point = self.lexer.rest().starts_with('.');
        if has_point {
            let fraction = digits(&self.lexer.rest()[1..]);
            self.lexer.at += 1 + fraction.len();
            text = format!("{text}.{fraction}");
        }
        let own = Token { end: self.lexer.at, ..token };
        self.check_exponent(&text, own)?;
        let mut ahead = self.lexer;
        let id = match ahead.next()?.kind {
            Kind::Overline if let Some(period) = digit_argument(&mut ahead) => {
                if !has_point || !digits(ahead.rest()).is_empty() {
                    return Err(self.fault(
                        "the digits that repeat stand last, after the point and in braces",
                        own,
                    ));
                }
                self.lexer = ahead;
                self.repeating(&text, period)?
            }
            _ if text == "." => return Err(self.fault("this point has no digits", own)),
            Kind::Stack(None)
                if !has_point
                    && let Some(parts) =
                        digit_argument(&mut ahead).zip(digit_argument(&mut ahead)) =>
            {
                self.lexer = ahead;
                self.mixed(&text, parts, own)?
            }
            _ => self.literal(&text)?,
        };
        Ok(Operand { id, start: token.start, look: Look::Number })
    }

    /// The digits before the point, without what parts their groups.
    fn whole_part(&mut self, token: Token<'a>) -> Result<String> {
        let mut text = digits(self.lexer.rest()).to_owned();
        self.lexer.at += text.len();
        let may_group = (1..=3).contains(&text.len()) && !text.starts_with('0');
        let (is_bracketed, is_call) =
            match self.lexer.rest().starts_with(',').then(|| self.innermost()).flatten() {
                Some(group) => {
                    (matches!(group.bracket, Bracket::Round | Bracket::Square), group.is_list)
                }
                None => (false, false),
            };
        while let Some(separator) =
            SEPARATORS.into_iter().find(|s| self.lexer.rest().starts_with(s))
        {
            let after = &self.lexer.rest()[separator.len()..];
            let next = if separator == "," { after } else { after.trim_start() };
            let group = digits(next);
            let end = self.lexer.at + self.lexer.rest().len() - next.len() + group.len();
            let is_thousands = may_group && group.len() == 3;
            if group.is_empty()
                || !is_thousands && (is_call && separator == "," || !separator.contains(','))
            {
                break;
            }
            let (own, [left, right]) =
                (Token { end, ..token }, [&text[..], group].map(|t| t.get(..40).unwrap_or(t)));
            if !is_thousands {
                let message = format!(
                    "this has two readings: the number `{left}.{right}`, or a list of `{left}` and `{right}`, which is no expression"
                );
                return Err(self.fault(message, own));
            }
            if separator == "," && is_bracketed && text.len() <= 3 && !group.starts_with('0') {
                return Err(self.two_readings(
                    [format!("{left}{{,}}{right}"), format!("{left}, {right}")],
                    own,
                ));
            }
            text += group;
            self.lexer.at = end;
        }
        Ok(text)
    }

    /// Refuses what a program writes for a power of ten.
    fn check_exponent(&self, mantissa: &str, token: Token) -> Result<()> {
        let Some(rest) = self.lexer.rest().strip_prefix(['e', 'E']) else { return Ok(()) };
        let power = digits(rest.strip_prefix(['+', '-']).unwrap_or(rest));
        if power.is_empty() || mantissa != "1" && !mantissa.contains('.') && !power.starts_with('0')
        {
            return Ok(());
        }
        let len = power.len() + usize::from(rest.starts_with(['+', '-']));
        let [mantissa, letter, power] =
            [token.start..token.end, token.end..token.end + 1, token.end + 1..token.end + 1 + len]
                .map(|span| self.quote(span));
        Err(self.two_readings(
            [format!(r"{mantissa} \cdot 10^{{{power}}}"), format!("{mantissa} {letter} {power}")],
            token,
        ))
    }

    /// `start` and then `period` for ever.
    fn repeating(&mut self, start: &str, period: &str) -> Result<NodeId> {
        let places = start.split('.').nth(1).map_or(0, str::len);
        let value = |text: String| Number::from_literal(&text, self.budget).map(|number| number.0);
        let (start, once) = (value(format!("0{start}"))?, value(format!("{period}e-{places}"))?);
        let nines =
            RATIONALS.sub(&value(format!("1e{}", period.len()))?, &RATIONALS.integer(IBig::ONE))?;
        let words = RATIONALS.words(&once) + RATIONALS.words(&start) + RATIONALS.words(&nines);
        self.budget.spend(times([words, words, 8]))?;
        let sum = RATIONALS.add(&start, &RATIONALS.quotient(&once, &nines)?)?;
        Ok(self.arena.add_number(&Number(sum), false))
    }

    fn mixed(&mut self, whole: &str, (top, bottom): (&str, &str), token: Token) -> Result<NodeId> {
        let [n, a, b] = [self.literal(whole)?, self.literal(top)?, self.literal(bottom)?];
        let is_raised = self.lexer.peek()?.kind == Kind::Operator(Op::Pow);
        if self.arena.literal(a) >= self.arena.literal(b) || is_raised {
            let [whole, fraction] =
                [token.start..token.end, token.end..self.lexer.at].map(|span| self.quote(span));
            return Err(self.two_readings(
                [format!("({whole} + {fraction})"), format!(r"{whole} \cdot {fraction}")],
                token,
            ));
        }
        let fraction = self.arena.add_binary(Op::Div, a, b);
        Ok(self.arena.add_binary(Op::Add, n, fraction))
    }
}

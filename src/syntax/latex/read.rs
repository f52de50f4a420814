//! The reader's loop: an operand, what takes it, and what follows it.
//!
//! Text that people would read in two ways is refused, with both readings in the message.

use super::lexer::{Bracket, Kind, Token};
use super::state::{Group, Head, Look, Operand, Pending, Reader, Slot};
use crate::error::Result;
use crate::expr::{NodeId, Op};
use crate::syntax::print::Binding;

impl<'a> Reader<'a> {
    pub fn run(&mut self) -> Result<NodeId> {
        let first = self.lexer.peek()?;
        if first.kind == Kind::End {
            return Err(self.fault("the expression is empty", first));
        }
        let mut next = None;
        loop {
            let operand = match next {
                Some(operand) => operand,
                None => self.operand()?,
            };
            if let Some(Pending::Slot(slot, start)) =
                self.pending.pop_if(|top| matches!(top, Pending::Slot(..)))
            {
                next = self.fill(slot, start, operand.id)?;
                continue;
            }
            let left_end = self.lexer.at;
            let token = self.lexer.next()?;
            if token.kind == Kind::End {
                let root = self.contents(operand, token)?;
                return match self.pending.last() {
                    Some(Pending::Group(group)) => {
                        Err(self.fault("this bracket is never closed", group.open))
                    }
                    _ => Ok(root),
                };
            }
            next = self.after(operand, left_end, token)?;
        }
    }

    /// Reads what opens constructs, up to a number or a name.
    fn operand(&mut self) -> Result<Operand> {
        loop {
            let token = self.lexer.next()?;
            let (start, is_alone) =
                (token.start, matches!(self.pending.last(), Some(Pending::Slot(..))));
            let pending = match token.kind {
                Kind::Digit if is_alone => {
                    return Ok(Operand { id: self.digit(token)?, start, look: Look::Number });
                }
                Kind::Digit => return self.number(token),
                Kind::Letter(_) | Kind::Italic(_) | Kind::Escaped(_) | Kind::Upright(_) => {
                    return self.name(token, is_alone);
                }
                Kind::Operator(Op::Add | Op::Sub) | Kind::Function(_) | Kind::Bar if is_alone => {
                    return Err(
                        self.fault("a command takes one symbol; put braces around this", token)
                    );
                }
                Kind::Operator(Op::Add) => continue,
                Kind::Operator(Op::Sub) => Pending::Neg(start),
                Kind::Function(name) => {
                    self.open_call(Head {
                        name: name.into(),
                        start,
                        power: None,
                        base: None,
                        is_letter: false,
                    })?;
                    continue;
                }
                Kind::Stack(function) => Pending::Slot(Slot::Top(function), start),
                Kind::Root if self.lexer.peek()?.kind == Kind::Open(Bracket::Square) => {
                    Pending::Slot(Slot::Index, start)
                }
                Kind::Root => Pending::Slot(Slot::Radicand(None), start),
                Kind::Overline => self.overline(token)?,
                Kind::Open(Bracket::Curly) => {
                    return Err(self
                        .fault("curly brackets make a set, and an expression is expected", token));
                }
                Kind::Open(bracket) => Pending::Group(Group::new(bracket, token)),
                Kind::Bar => Pending::Group(Group::new(Bracket::Bar, token)),
                Kind::Close(Bracket::Round)
                    if let Some(Pending::Group(Group { arguments: Some(list), .. })) =
                        self.pending.last()
                        && list.is_empty() =>
                {
                    self.pending.pop();
                    return self.close_call(&[], token);
                }
                Kind::End => {
                    return Err(self.fault("the expression ends where an operand should be", token));
                }
                _ => {
                    let found = self.quote(start..token.end);
                    return Err(self.fault(
                        format!("expected a number, a name or a bracket, found `{found}`"),
                        token,
                    ));
                }
            };
            self.pending.push(pending);
        }
    }

    fn overline(&self, token: Token) -> Result<Pending<'a>> {
        let inner = self.lexer.rest().strip_prefix('{').unwrap_or_default();
        let (word, after) =
            inner.split_at(inner.bytes().take_while(u8::is_ascii_alphanumeric).count());
        if word.len() > 1 && after.starts_with('}') && !word.bytes().all(|b| b.is_ascii_digit()) {
            let message = "a bar over several letters may be a segment, a numeral or a conjugate; \
                for the last, put spaces between them";
            return Err(self.fault(message, token));
        }
        Ok(Pending::Slot(Slot::Overline, token.start))
    }

    /// Gives an operand to what takes it. `None` if another is to be read.
    fn fill(&mut self, slot: Slot, start: usize, id: NodeId) -> Result<Option<Operand>> {
        let mut wait = |slot| {
            self.pending.push(Pending::Slot(slot, start));
            Ok(None)
        };
        let (id, look) = match slot {
            Slot::Top(function) => return wait(Slot::Bottom(function, id)),
            Slot::Index => return wait(Slot::Radicand(Some(id))),
            Slot::PowerOf(head) => {
                return self.open_call(Head { power: Some(id), ..head }).map(|()| None);
            }
            Slot::BaseOf(head) => {
                return self.open_call(Head { base: Some(id), ..head }).map(|()| None);
            }
            Slot::Bottom(function, top) => (self.stacked(function, top, id), Look::Other),
            Slot::Radicand(index) => (self.root(index, id)?, Look::Other),
            Slot::Overline => (self.call("conj", &[id]), Look::Other),
            Slot::Exponent(base) if base.look == Look::Euler => {
                (self.call("exp", &[id]), Look::Raised)
            }
            Slot::Exponent(base) => {
                let look =
                    if base.look == Look::Letter { Look::RaisedLetter } else { Look::Raised };
                (self.arena.add_binary(Op::Pow, base.id, id), look)
            }
        };
        Ok(Some(Operand { id, start, look }))
    }

    fn stacked(&mut self, function: Option<&str>, top: NodeId, bottom: NodeId) -> NodeId {
        match function {
            Some(name) => self.call(name, &[top, bottom]),
            None => self.arena.add_binary(Op::Div, top, bottom),
        }
    }

    /// Acts on the token after an operand. `None` if another operand is to be read.
    fn after(
        &mut self,
        left: Operand,
        left_end: usize,
        token: Token<'a>,
    ) -> Result<Option<Operand>> {
        let postfix = |id, look| Ok(Some(Operand { id, look, ..left }));
        match token.kind {
            Kind::Operator(Op::Pow) | Kind::Factorial | Kind::Degrees
                if left.look == Look::OpenCall =>
            {
                return Err(self.doubtful_reach(left.start, token));
            }
            Kind::Operator(Op::Pow) | Kind::Degrees
                if matches!(left.look, Look::Raised | Look::RaisedLetter) =>
            {
                return Err(self.fault(
                    "a second superscript has two readings: write `{a^b}^c` or `a^{b^c}`",
                    token,
                ));
            }
            Kind::Operator(Op::Pow) => {
                self.pending.push(Pending::Slot(Slot::Exponent(left), left.start))
            }
            Kind::Operator(op) => self.push_operator(op, left, token)?,
            Kind::Obelus => self.push_operator(Op::Div, left, token)?,
            Kind::Factorial => return postfix(self.call("factorial", &[left.id]), Look::Other),
            Kind::Percent => return postfix(self.over(left.id, 100), Look::Other),
            Kind::Degrees => {
                let pi = self.arena.add_named("pi");
                let product = self.arena.add_binary(Op::Mul, left.id, pi);
                return postfix(self.over(product, 180), Look::Angle);
            }
            Kind::Subscript => {
                return Err(self
                    .fault("a subscript stands right after a letter, as part of its name", token));
            }
            Kind::Over(function) => self.open_over(function, left, token)?,
            Kind::Comma => {
                let id = self.contents(left, token)?;
                let Some(Pending::Group(Group { arguments: Some(list), .. })) =
                    self.pending.last_mut()
                else {
                    let message = "a comma makes a list, a tuple or an interval, and one expression is expected";
                    return Err(self.fault(message, token));
                };
                list.push(id);
            }
            Kind::Close(bracket) => return self.close(left, bracket, token).map(Some),
            Kind::Bar if self.innermost().is_some_and(|group| group.open.kind == Kind::Bar) => {
                let next = self.lexer.peek()?.kind;
                self.doubtful_bar |= !matches!(
                    next,
                    Kind::Operator(_) | Kind::Obelus | Kind::Close(_) | Kind::Bar | Kind::Comma
                );
                return self.close(left, Bracket::Bar, token).map(Some);
            }
            Kind::Bar if self.doubtful_bar => {
                return Err(self.fault(
                    r"these bars pair up in two ways: write `\left|` and `\right|`",
                    token,
                ));
            }
            _ => {
                if self.juxtapose(left, left_end, token)? {
                    self.lexer.at = left_end;
                }
            }
        }
        Ok(None)
    }

    fn over(&mut self, id: NodeId, divisor: u32) -> NodeId {
        let divisor = self.arena.add_natural(divisor);
        self.arena.add_binary(Op::Div, id, divisor)
    }

    fn open_over(
        &mut self,
        function: Option<&'static str>,
        left: Operand,
        token: Token,
    ) -> Result<()> {
        let left = self.end_arguments(left, token)?;
        let left = self.reduce(left, Binding::Sum);
        let is_bounded = match self.pending.last() {
            Some(Pending::Group(Group { bracket, open, .. })) => {
                *bracket == Bracket::Brace
                    || self.lexer.text[..open.start].trim_end().ends_with(r"\left")
            }
            other => other.is_none(),
        };
        if !is_bounded {
            return Err(
                self.fault("put braces around both parts of this, as in `{a \\over b}`", token)
            );
        }
        self.pending.push(Pending::Over(function, left));
        Ok(())
    }

    /// All that stands in the innermost brackets, up to `token`.
    fn contents(&mut self, last: Operand, token: Token) -> Result<NodeId> {
        let last = self.end_arguments(last, token)?;
        let id = self.reduce(last, Binding::Sum).id;
        Ok(match self.pending.pop_if(|top| matches!(top, Pending::Over(..))) {
            Some(Pending::Over(function, top)) => self.stacked(function, top.id, id),
            _ => id,
        })
    }

    fn close(&mut self, last: Operand, bracket: Bracket, token: Token<'a>) -> Result<Operand> {
        let id = self.contents(last, token)?;
        let Some(Pending::Group(group)) = self.pending.pop() else {
            return Err(self.fault("this bracket closes nothing", token));
        };
        if group.bracket != bracket {
            let open = self.quote(group.open.start..group.open.end);
            return Err(
                self.fault(format!("this bracket does not match the `{open}` before it"), token)
            );
        }
        let id = match bracket {
            Bracket::Bar => self.call("abs", &[id]),
            Bracket::Floor => self.call("floor", &[id]),
            Bracket::Ceiling => self.call("ceil", &[id]),
            _ => id,
        };
        let mut arguments = group.arguments.unwrap_or_default();
        arguments.push(id);
        let before = &self.lexer.text[..group.open.start];
        let look = match self.pending.last() {
            // Nothing shows that these brackets belong to the function.
            Some(Pending::Call(_))
                if bracket != Bracket::Brace
                    && (bracket != Bracket::Round
                        || before.ends_with(' ') && !before.trim_end().ends_with(r"\left")) =>
            {
                return Ok(Operand { look: Look::OpenCall, ..self.close_call(&arguments, token)? });
            }
            Some(Pending::Call(_)) => return self.close_call(&arguments, token),
            _ if arguments.len() > 1 => return self.close_call(&arguments, token),
            Some(Pending::Applied(_)) if bracket == Bracket::Brace => {
                if let Some(Pending::Applied(head)) =
                    self.pending.last().filter(|_| self.lexer.rest().starts_with('^'))
                    && self.lexer.peek()?.kind != Kind::Degrees
                {
                    return Err(self.doubtful_reach(head.start, self.lexer.peek()?));
                }
                Look::Other
            }
            _ => Look::Other,
        };
        Ok(Operand { id, start: group.open.start, look })
    }

    /// Ends the call whose round bracket `token` closes, and the brace around that if it has one.
    fn close_call(&mut self, arguments: &[NodeId], token: Token) -> Result<Operand> {
        let is_braced = self.pending.pop_if(|top| matches!(top, Pending::Group(_))).is_some();
        let is_closed = !is_braced || self.lexer.next()?.kind == Kind::Close(Bracket::Brace);
        let Some(Pending::Call(head)) = self.pending.pop().filter(|_| is_closed) else {
            return Err(
                self.fault("nothing may follow the arguments of a function in their braces", token)
            );
        };
        let look = if head.is_letter { Look::OpenCall } else { Look::Other };
        Ok(Operand { look, ..self.apply(head, arguments, token)? })
    }
}

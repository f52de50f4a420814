//! Infix output, with only the brackets that the parser needs to rebuild the same tree.

use std::fmt::{self, Write};

use super::names;
use crate::expr::{Arena, NodeId, Op, Stored};

/// How tightly an operator holds its operands, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

impl Op {
    pub(super) fn binding(self) -> Binding {
        match self {
            Self::Add | Self::Sub => Binding::Sum,
            Self::Mul | Self::Div => Binding::Product,
            Self::Pow => Binding::Power,
        }
    }

    /// The operator as printed, and the loosest left and right operands that need no brackets.
    pub(super) fn layout(self) -> (&'static str, Binding, Binding) {
        match self {
            Self::Add => (" + ", Binding::Sum, Binding::Product),
            Self::Sub => (" - ", Binding::Sum, Binding::Product),
            Self::Mul | Self::Div => (self.symbol(), Binding::Product, Binding::Sign),
            Self::Pow => ("^", Binding::Atom, Binding::Sign),
        }
    }
}

enum Piece {
    Text(&'static str),
    /// A term, in brackets if it binds more loosely than this.
    Term(NodeId, Binding),
}

impl Arena {
    fn binding(&self, id: NodeId) -> Binding {
        match self.node(id) {
            Stored::Neg(_) => Binding::Sign,
            Stored::Binary(op, _) => op.binding(),
            _ => Binding::Atom,
        }
    }

    pub fn write(&self, root: NodeId, out: &mut impl Write) -> fmt::Result {
        let mut pieces = vec![Piece::Term(root, Binding::Sum)];
        while let Some(piece) = pieces.pop() {
            let id = match piece {
                Piece::Text(text) => {
                    out.write_str(text)?;
                    continue;
                }
                Piece::Term(id, loosest) if self.binding(id) < loosest => {
                    out.write_char('(')?;
                    pieces.push(Piece::Text(")"));
                    id
                }
                Piece::Term(id, _) => id,
            };
            match self.node(id) {
                Stored::Number(index) => self.number(index).write_literal(out)?,
                Stored::Variable(name) => {
                    names::write(self.name(name), !names::is_plain(self.name(name)), out)?;
                }
                Stored::Neg([a]) => {
                    out.write_char('-')?;
                    pieces.push(Piece::Term(a, Binding::Sign));
                }
                Stored::Binary(op, [a, b]) => {
                    let (text, left, right) = op.layout();
                    pieces.extend([Piece::Term(b, right), Piece::Text(text), Piece::Term(a, left)]);
                }
                Stored::Call(name, _) => {
                    // Unquoted, a call of a name that is also a variable would read as a product.
                    let quoted =
                        self.is_variable(name) || !names::is_plain_function(self.name(name));
                    names::write(self.name(name), quoted, out)?;
                    out.write_char('(')?;
                    pieces.push(Piece::Text(")"));
                    for (index, &argument) in self.children(id).iter().enumerate().rev() {
                        pieces.push(Piece::Term(argument, Binding::Sum));
                        pieces.extend((index > 0).then_some(Piece::Text(", ")));
                    }
                }
            }
        }
        Ok(())
    }

    pub fn text(&self, id: NodeId) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = self.write(id, &mut text);
        text
    }

    /// The start of a term, for a message.
    pub fn excerpt(&self, id: NodeId) -> String {
        let mut text = Excerpt(String::new());
        let cut = self.write(id, &mut text).is_err();
        text.0 + if cut { "..." } else { "" }
    }
}

/// Text that refuses to grow long.
struct Excerpt(String);

impl Write for Excerpt {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        const MOST_BYTES: usize = 200;
        for c in text.chars() {
            if self.0.len() >= MOST_BYTES {
                return Err(fmt::Error);
            }
            self.0.push(c);
        }
        Ok(())
    }
}

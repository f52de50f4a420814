//! LaTeX output, for math mode with `amsmath`.

use rustc_hash::FxHashSet;

use super::letters::{called, greek, literal, may_be_called, symbol};
use crate::expr::{Arena, NameId, NodeId, Op, Stored};
use crate::functions::Function;
use crate::syntax::print::Binding;

/// The names that LaTeX has commands for, besides the usual spellings in the table.
const OPERATORS: [&str; 3] = ["ln", "log", "gcd"];

enum Piece {
    Text(&'static str),
    /// A term, in brackets if it binds more loosely than this.
    Term(NodeId, Binding),
}

/// How the text of a term starts, which decides how it may follow another.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    Sign,
    /// A digit or a fraction, which needs a dot to be a factor.
    Number,
    Bracket,
    Other,
}

struct Writer<'a> {
    arena: &'a Arena,
    /// For each node.
    shapes: Vec<(Binding, Start)>,
    /// For each node, whether it holds a variable but `pi`.
    varies: Vec<bool>,
    /// For each name.
    symbols: Vec<Option<String>>,
    taken: FxHashSet<String>,
}

pub fn text(arena: &Arena, root: NodeId) -> String {
    let mut writer = Writer {
        arena,
        shapes: Vec::new(),
        varies: Vec::new(),
        symbols: Vec::new(),
        taken: FxHashSet::default(),
    };
    for id in arena.ids() {
        writer.varies.push(match arena.node(id) {
            Stored::Variable(name) => greek(arena.name(name)) != Some("pi"),
            _ => arena.children(id).iter().any(|child| writer.varies[child.index()]),
        });
        writer.shapes.push(writer.shape(id));
    }
    let (mut out, mut pieces) = (String::new(), vec![Piece::Term(root, Binding::Sum)]);
    while let Some(piece) = pieces.pop() {
        match piece {
            Piece::Text(text) => out += text,
            Piece::Term(id, loosest) if writer.shapes[id.index()].0 < loosest => {
                out += r"\left(";
                pieces.extend([Piece::Text(r"\right)"), Piece::Term(id, Binding::Sum)]);
            }
            Piece::Term(id, _) => pieces.extend(writer.open(id, &mut out).into_iter().rev()),
        }
    }
    out
}

impl Writer<'_> {
    fn shape(&self, id: NodeId) -> (Binding, Start) {
        let start_of = |child: NodeId, loosest| match self.shapes[child.index()] {
            (binding, start) if binding >= loosest => start,
            _ => Start::Bracket,
        };
        match self.arena.node(id) {
            Stored::Number(_) if self.arena.text(id).contains('e') => {
                (Binding::Product, Start::Number)
            }
            Stored::Number(_) => (Binding::Atom, Start::Number),
            Stored::Call(..) if self.template(id).is_some_and(|text| text.starts_with('#')) => {
                (Binding::Power, start_of(self.arena.children(id)[0], Binding::Atom))
            }
            // After a number, a bar would mark digits that repeat.
            Stored::Call(..)
                if self.template(id).is_some_and(|text| text.starts_with(r"\overline")) =>
            {
                (Binding::Atom, Start::Number)
            }
            Stored::Call(name, _)
                if self.template(id).is_none() && is_braced(self.arena.name(name)) =>
            {
                (Binding::Power, Start::Other)
            }
            Stored::Variable(_) | Stored::Call(..) => (Binding::Atom, Start::Other),
            Stored::Neg(_) => (Binding::Product, Start::Sign),
            Stored::Binary(Op::Add | Op::Sub, [a, _]) => (Binding::Sum, start_of(a, Binding::Sum)),
            Stored::Binary(Op::Mul, [a, _]) => (Binding::Product, start_of(a, Binding::Product)),
            Stored::Binary(Op::Div, [a, _]) if matches!(self.arena.node(a), Stored::Neg(_)) => {
                (Binding::Product, Start::Sign)
            }
            Stored::Binary(Op::Div, _) => (Binding::Power, Start::Number),
            Stored::Binary(Op::Pow, [a, _]) => (Binding::Power, start_of(a, Binding::Atom)),
        }
    }

    /// Writes the start of a term, and gives the rest of it.
    fn open(&mut self, id: NodeId, out: &mut String) -> Vec<Piece> {
        use Piece::{Term, Text};
        let whole = |id| Term(id, Binding::Sum);
        match self.arena.node(id) {
            Stored::Number(_) => {
                let literal = self.arena.text(id);
                *out += &match literal.split_once('e') {
                    Some((digits, power)) => format!(r"{digits} \cdot 10^{{{power}}}"),
                    None => literal,
                };
                Vec::new()
            }
            Stored::Variable(name) => {
                *out += self.symbol(name);
                Vec::new()
            }
            Stored::Neg([a]) => vec![Text("-"), self.after_operator(a)],
            Stored::Binary(Op::Add, [a, b]) => vec![whole(a), Text(" + "), self.after_operator(b)],
            Stored::Binary(Op::Sub, [a, b]) => vec![whole(a), Text(" - "), self.after_operator(b)],
            Stored::Binary(Op::Mul, [a, b]) => {
                let is_number = matches!(self.shapes[b.index()], (binding, Start::Number) if binding > Binding::Sum);
                let is_bracketed = matches!(
                    self.shapes[b.index()],
                    (Binding::Sum, _) | (_, Start::Sign | Start::Bracket)
                );
                let joint = if is_number || is_bracketed && self.ends_like_function(a) {
                    r" \cdot "
                } else {
                    " "
                };
                vec![Term(a, Binding::Product), Text(joint), self.after_operator(b)]
            }
            Stored::Binary(Op::Div, [a, b]) => {
                let (sign, a) = match self.arena.node(a) {
                    Stored::Neg([positive]) => ("-", positive),
                    _ => ("", a),
                };
                vec![Text(sign), Text(r"\frac{"), whole(a), Text("}{"), whole(b), Text("}")]
            }
            Stored::Binary(Op::Pow, [a, b]) => {
                vec![Term(a, Binding::Atom), Text("^{"), whole(b), Text("}")]
            }
            Stored::Call(name, _) => self.call(id, self.arena.name(name), out),
        }
    }

    /// Whether a product ends in a variable that a reader may take for a function, or in its power.
    fn ends_like_function(&self, mut id: NodeId) -> bool {
        while let Stored::Binary(Op::Mul, [_, last]) | Stored::Neg([last]) = self.arena.node(id) {
            id = last;
        }
        if let Stored::Binary(Op::Pow, [base, _]) = self.arena.node(id) {
            id = base;
        }
        let Stored::Variable(name) = self.arena.node(id) else { return false };
        may_be_called(self.arena.name(name)) || called(self.arena.name(name)).is_some()
    }

    /// A term that follows a sign or a factor, so it must bring no sign of its own.
    fn after_operator(&self, id: NodeId) -> Piece {
        let is_signed = self.shapes[id.index()].1 == Start::Sign;
        Piece::Term(id, if is_signed { Binding::Atom } else { Binding::Product })
    }

    /// How the table writes a call, with `#` for the arguments.
    fn template(&self, id: NodeId) -> Option<&'static str> {
        let Stored::Call(name, _) = self.arena.node(id) else { return None };
        let (name, arguments) = (self.arena.name(name), self.arena.children(id));
        match Function::named(name, arguments.len())? {
            // A reader takes the radical of a negative number for the real root.
            Function::Cbrt if !self.is_never_negative(arguments[0]) => Some(r"#^{\frac{1}{3}}"),
            function => function.notation().latex.filter(|_| !OPERATORS.contains(&name)),
        }
    }

    /// Whether a term is a literal, or holds a variable, so that it is no negative number.
    fn is_never_negative(&self, id: NodeId) -> bool {
        self.arena.literal(id).is_some() || self.varies[id.index()]
    }

    fn call(&self, id: NodeId, name: &str, out: &mut String) -> Vec<Piece> {
        let arguments = self.arena.children(id);
        let template = self.template(id).unwrap_or_else(|| {
            *out += &operator(name, arguments.len());
            if is_braced(name) { r"{\left(#\right)}" } else { r"\left(#\right)" }
        });
        let (mut texts, is_postfix) = (template.split('#'), template.starts_with('#'));
        let close = texts.next_back().unwrap_or_default();
        let mut pieces = Vec::from_iter(texts.next().map(Piece::Text));
        for (index, &argument) in arguments.iter().enumerate() {
            pieces.extend((index > 0).then(|| Piece::Text(texts.next().unwrap_or(", "))));
            let loosest = if is_postfix && index == 0 { Binding::Atom } else { Binding::Sum };
            pieces.push(Piece::Term(argument, loosest));
        }
        pieces.push(Piece::Text(close));
        pieces
    }

    /// Of two names that would look alike, as `x1` and `x_1` do, the later is written literally.
    fn symbol(&mut self, name: NameId) -> &str {
        if self.symbols.len() <= name.index() {
            self.symbols.resize(name.index() + 1, None);
        }
        self.symbols[name.index()].get_or_insert_with(|| {
            let name = self.arena.name(name);
            let fresh =
                symbol(name).filter(|symbol| symbol == r"\pi" || self.taken.insert(symbol.clone()));
            fresh.unwrap_or_else(|| literal(name))
        })
    }
}

/// The name of a function that has no notation of its own.
fn operator(name: &str, arity: usize) -> String {
    let name = Function::named(name, arity).filter(|_| name != "ln").map_or(name, |f| f.name());
    match name {
        _ if OPERATORS.contains(&name) => format!(r"\{name}"),
        _ if is_word(name) => format!(r"\operatorname{{{name}}}"),
        _ => symbol(name).unwrap_or_else(|| literal(name)),
    }
}

/// Whether the brackets of a call need braces around them, to tell it from a product.
fn is_braced(name: &str) -> bool {
    !is_word(name) && called(name) != Some(name)
}

/// Whether the name of a function is written upright.
fn is_word(name: &str) -> bool {
    name.len() > 1 && name.bytes().all(|b| b.is_ascii_alphanumeric()) && greek(name).is_none()
}

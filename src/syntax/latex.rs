//! LaTeX output, for math mode with `amsmath`. A name never becomes a command of its own choosing.

use rustc_hash::FxHashSet;

use super::print::Binding;
use crate::expr::{Arena, NameId, NodeId, Op, Stored};
use crate::functions::Function;

/// The letters that LaTeX has commands for, and in the same order their names.
const GREEK_LETTERS: &str = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ";
const GREEK_NAMES: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
    pi rho sigma tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi \
    Omega";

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
    Other,
}

struct Writer<'a> {
    arena: &'a Arena,
    /// For each node.
    shapes: Vec<(Binding, Start)>,
    /// For each name.
    symbols: Vec<Option<String>>,
    taken: FxHashSet<String>,
}

pub fn text(arena: &Arena, root: NodeId) -> String {
    let mut writer =
        Writer { arena, shapes: Vec::new(), symbols: Vec::new(), taken: FxHashSet::default() };
    for id in arena.ids() {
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
            _ => Start::Other,
        };
        match self.arena.node(id) {
            Stored::Number(_) if self.arena.text(id).contains('e') => {
                (Binding::Product, Start::Number)
            }
            Stored::Number(_) => (Binding::Atom, Start::Number),
            Stored::Call(..) if self.template(id).is_some_and(|text| text.starts_with('#')) => {
                (Binding::Power, start_of(self.arena.children(id)[0], Binding::Atom))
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
                let joint = if is_number { r" \cdot " } else { " " };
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
            Function::Cbrt if self.shapes[arguments[0].index()].1 == Start::Sign => {
                Some(r"#^{\frac{1}{3}}")
            }
            function => function.notation().latex.filter(|_| !OPERATORS.contains(&name)),
        }
    }

    fn call(&self, id: NodeId, name: &str, out: &mut String) -> Vec<Piece> {
        let arguments = self.arena.children(id);
        let template = self.template(id).unwrap_or_else(|| {
            *out += &operator(name, arguments.len());
            r"\left(#\right)"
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
    let is_greek = GREEK_NAMES.split(' ').any(|letter| letter == name);
    if is_greek || OPERATORS.contains(&name) {
        format!(r"\{name}")
    } else if name.len() > 1 && name.bytes().all(|b| b.is_ascii_alphanumeric()) {
        format!(r"\operatorname{{{name}}}")
    } else {
        symbol(name).unwrap_or_else(|| literal(name))
    }
}

/// A word or a Greek letter, with what follows it as a subscript.
fn symbol(name: &str) -> Option<String> {
    let lowered = |c| ('₀'..='₉').zip('0'..='9').find(|pair| pair.0 == c).map_or(c, |pair| pair.1);
    let name: String = name.chars().map(lowered).collect();
    let digits = name.trim_end_matches(|c: char| c.is_ascii_digit()).len();
    match name.split_once('_').unwrap_or(name.split_at(digits)) {
        (_, "") => word(&name),
        (base, index) if index.bytes().all(|b| b.is_ascii_digit()) => {
            Some(format!("{}_{{{index}}}", word(base)?))
        }
        (base, index) => Some(format!("{}_{{{}}}", word(base)?, word(index)?)),
    }
}

fn word(text: &str) -> Option<String> {
    let mut greek = GREEK_NAMES.split(' ').zip(GREEK_LETTERS.chars());
    if let Some((name, _)) = greek.find(|&(name, letter)| text == name || text.chars().eq([letter]))
    {
        return Some(format!(r"\{name}"));
    }
    let is_word = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.bytes().all(|b| b.is_ascii_alphanumeric());
    is_word.then(|| if text.len() == 1 { text.into() } else { format!(r"\mathit{{{text}}}") })
}

fn literal(name: &str) -> String {
    let mut text = String::from(r"\text{");
    for c in name.chars() {
        match c {
            '\\' => text += r"\textbackslash{}",
            '^' => text += r"\textasciicircum{}",
            '~' => text += r"\textasciitilde{}",
            '{' | '}' | '$' | '&' | '#' | '_' | '%' => text.extend(['\\', c]),
            _ if c.is_control() => text.push(' '),
            _ => match word(c.encode_utf8(&mut [0; 4])).filter(|_| !c.is_ascii()) {
                Some(greek) => text += &format!("${greek}$"),
                None => text.push(c),
            },
        }
    }
    text + "}"
}

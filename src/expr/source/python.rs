//! Python, where a rational constant is a `Fraction`. So exact arguments give an exact value.

use super::{Arena, Binding, Code, Function, Language, NodeId, Op, Stored};
use crate::algebra::ring::IBig;

/// Python refuses longer decimal literals, but not hexadecimal ones.
const MOST_DIGITS: usize = 4300;

const MATH: &str = "sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp expm1 exp2 log \
    log1p log2 log10 sqrt cbrt fabs floor ceil trunc erf erfc gamma lgamma";

/// It notes what the function must import.
#[derive(Default)]
pub struct Python {
    fractions: bool,
    math: bool,
}

impl Language for Python {
    const RESERVED: &str = "False None True and as assert async await break class continue def del \
        elif else except finally for from global if import in is lambda nonlocal not or pass raise \
        return try while with yield math Fraction abs min max";

    fn special(
        &mut self,
        arena: &Arena,
        id: NodeId,
        children: &[Code],
    ) -> Option<(String, Binding)> {
        let is_constant = children.iter().all(|code| code.is_constant);
        let is_integer = |id| match arena.node(id) {
            Stored::Neg([a]) => arena.literal(a).is_some_and(|n| n.is_integer()),
            _ => arena.literal(id).is_some_and(|n| n.is_integer()),
        };
        let special = match (arena.node(id), children) {
            (Stored::Number(index), _) => {
                let number = &arena.number(index).0;
                let [top, bottom] = [&number.numerator, &number.denominator].map(integer);
                if number.denominator.is_one() {
                    return Some((top, Binding::Atom));
                }
                (format!("Fraction({top}, {bottom})"), Binding::Atom)
            }
            (Stored::Binary(Op::Div, [x, y]), [a, b]) if is_integer(x) && is_integer(y) => {
                (format!("Fraction({}, {})", a.text, b.text), Binding::Atom)
            }
            (Stored::Binary(Op::Div, _), [a, b]) if is_constant => {
                (format!("Fraction({}) / {}", a.text, b.at_least(Binding::Sign)), Binding::Product)
            }
            (Stored::Binary(Op::Pow, [_, n]), [a, b])
                if is_constant && arena.literal(n).is_none() =>
            {
                (format!("Fraction({})**{}", a.text, b.at_least(Binding::Sign)), Binding::Power)
            }
            _ => return None,
        };
        self.fractions = true;
        Some(special)
    }

    fn library(&mut self, name: &str, arity: usize) -> Option<String> {
        let name = match (name, arity) {
            ("abs", 1) | ("min" | "max", 2..) => return Some(name.into()),
            ("ln", 1) => "log",
            ("atan2" | "hypot" | "pow", 2) => name,
            (_, 1) if MATH.split(' ').any(|known| known == name) => name,
            _ => return None,
        };
        self.math = true;
        Some(format!("math.{name}"))
    }

    fn function(&self, Function { name, variables, callees, locals, value }: &Function) -> String {
        let imports =
            [(self.math, "import math\n"), (self.fractions, "from fractions import Fraction\n")];
        let mut text: String = imports.iter().filter(|line| line.0).map(|line| line.1).collect();
        text += if text.is_empty() { "" } else { "\n" };
        let parameters = variables.iter().chain(callees.iter().map(|callee| &callee.0));
        text += &format!("def {name}({}):\n", Vec::from_iter(parameters.cloned()).join(", "));
        text.extend(locals.iter().map(|(local, value)| format!("    {local} = {value}\n")));
        text + "    return " + value
    }
}

fn integer(n: &IBig) -> String {
    Some(n.to_string())
        .filter(|text| text.len() <= MOST_DIGITS)
        .unwrap_or_else(|| format!("{n:#x}"))
}

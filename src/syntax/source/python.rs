//! Python, where a rational constant is a `Fraction`. So exact arguments give an exact value.

use super::lower::has_complex_constant;
use super::{Arena, Binding, Code, Function, Language, NodeId, Op, Stored};
use crate::algebra::ring::IBig;
use crate::expr::Expr;
use crate::functions::{self, Notation};

/// Python refuses longer decimal literals, but not hexadecimal ones.
const MOST_DIGITS: usize = 4300;

/// It notes what the function must import.
pub struct Python {
    /// Whether `math` would refuse some constant.
    is_complex: bool,
    fractions: bool,
    math: bool,
    cmath: bool,
}

impl Python {
    pub fn for_expr(expr: &Expr) -> Self {
        Self { is_complex: has_complex_constant(expr), fractions: false, math: false, cmath: false }
    }
}

impl Language for Python {
    const RESERVED: &str = "False None True and as assert async await break class continue def del \
        elif else except finally for from global if import in is lambda nonlocal not or pass raise \
        return try while with yield math cmath complex Fraction abs min max";
    const PI: &str = "math.pi";
    const UNLISTED: &[&str] = &["math.trunc", "math.lgamma"];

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
            // Adding zero puts a point with a negative zero on our side of the cut.
            (Stored::Binary(Op::Pow, _), [a, b])
                if self.is_complex && arena.looks_like_atom(id) =>
            {
                let power = format!("({} + 0j)**{}", a.text, b.at_least(Binding::Sign));
                return Some((power, Binding::Power));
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

    fn library(&self, function: functions::Function) -> Option<&'static str> {
        let Notation { python, complex_python, .. } = function.notation();
        let is_primitive = function.definition().is_none();
        if self.is_complex { complex_python.or(python.filter(|_| is_primitive)) } else { python }
    }

    fn note(&mut self, used: &str) {
        self.cmath |= used.contains("cmath.");
        self.math |= used.replace("cmath.", "").contains("math.");
    }

    fn function(
        &self,
        Function { name, variables, callees, locals, value, .. }: &Function,
    ) -> String {
        let imports = [
            (self.cmath, "import cmath\n"),
            (self.math, "import math\n"),
            (self.fractions, "from fractions import Fraction\n"),
        ];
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

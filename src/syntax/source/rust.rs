//! Rust, where every number is an `f64`.

use super::{Arena, Binding, Code, Function, Language, NodeId, Op, Stored};
use crate::algebra::fraction::Frac;
use crate::expr::Number;
use crate::functions;

pub struct Rust;

impl Language for Rust {
    const RESERVED: &str = "Self abstract as async await become box break const continue crate do \
        dyn else enum extern false final fn for gen if impl in let loop macro match mod move mut \
        override priv pub ref return self static struct super trait true try type typeof unsafe \
        unsized use virtual where while yield None Some Ok Err f64";
    const PI: &str = "std::f64::consts::PI";
    const UNLISTED: &[&str] = &["f64::trunc"];

    fn special(
        &mut self,
        arena: &Arena,
        id: NodeId,
        children: &[Code],
    ) -> Option<(String, Binding)> {
        let text = match (arena.node(id), children) {
            (Stored::Number(index), _) => float(arena.number(index).to_f64()),
            // A coefficient may be of modest size though its numerator or denominator is no `f64`.
            (Stored::Binary(Op::Div, [a, b]), _) => {
                let (sign, a) = match arena.node(a) {
                    Stored::Neg([positive]) => ("-", positive),
                    _ => ("", a),
                };
                let [a, b] = [arena.literal(a)?, arena.literal(b)?];
                if b.is_zero() || a.to_f64().is_finite() && b.to_f64().is_finite() {
                    return None;
                }
                let numerator = &a.0.numerator * &b.0.denominator;
                let denominator = &a.0.denominator * &b.0.numerator;
                let quotient = Number(Frac { numerator, denominator }).to_f64();
                return Some((format!("{sign}{}", float(quotient)), Binding::Sign));
            }
            (Stored::Binary(Op::Pow, [_, n]), [a, b]) => {
                match arena.signed_integer(n).and_then(|n| i32::try_from(n).ok()) {
                    Some(n) => format!("f64::powi({}, {n})", a.text),
                    None => format!("f64::powf({}, {})", a.text, b.text),
                }
            }
            _ => return None,
        };
        Some((text, Binding::Atom))
    }

    fn library(&self, function: functions::Function) -> Option<&'static str> {
        function.notation().rust
    }

    fn function(&self, function: &Function) -> String {
        let Function { name, variables, callees, locals, value, members } = function;
        let callee = |(name, arity): &(String, usize)| {
            format!("{name}: impl Fn({}) -> f64", vec!["f64"; *arity].join(", "))
        };
        let parameters =
            variables.iter().map(|x| format!("{x}: f64")).chain(callees.iter().map(callee));
        let mut names =
            variables.iter().chain(callees.iter().map(|callee| &callee.0)).chain([name]);
        let has_capitals = names.any(|name| name.contains(char::is_uppercase));
        let mut text = String::from(if has_capitals { "#[allow(non_snake_case)]\n" } else { "" });
        let returned = members.map_or("f64".into(), |count| format!("[f64; {count}]"));
        let parameters = Vec::from_iter(parameters).join(", ");
        text += &format!("pub fn {name}({parameters}) -> {returned} {{\n");
        text.extend(locals.iter().map(|(local, value)| format!("    let {local} = {value};\n")));
        text + "    " + value + "\n}"
    }
}

fn float(x: f64) -> String {
    if x.is_finite() { format!("{x:?}") } else { "f64::INFINITY".into() }
}

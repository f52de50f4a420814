//! The warning for a letter that is a variable where it was probably meant as a number.

use crate::expr::{Expr, Op, Stored};
use crate::functions::Function;
use crate::normal::{Constant, LETTERS};

/// The letters, other than the `declared` ones, that the expressions use as people use the numbers:
/// `e` under a logarithm or to a power that is no integer, and `i` in an exponent, beside `pi`, or
/// squared with no other variable in sight.
pub fn warnings<'a>(
    exprs: impl Iterator<Item = &'a Expr> + Clone,
    declared: &[&str],
) -> Vec<String> {
    let is_meant = |&(letter, constant): &(&str, Constant)| {
        !declared.contains(&letter) && exprs.clone().any(|expr| looks_like(expr, letter, constant))
    };
    let warning = |(letter, constant)| {
        let number = if constant == Constant::E { "exp(1)" } else { "sqrt(-1)" };
        format!(
            "`{letter}` is a variable here; if it means {number}, name it in the option `constants`"
        )
    };
    LETTERS.into_iter().filter(is_meant).map(warning).collect()
}

fn looks_like(expr: &Expr, letter: &str, constant: Constant) -> bool {
    let arena = expr.arena();
    let Some((_, own)) = arena.variables().find(|&(name, _)| arena.name(name) == letter) else {
        return false;
    };
    // Whether each node is a product or a sum that holds the letter, and not the letter alone.
    let mut holds = Vec::with_capacity(arena.len());
    let is_alone = expr.variables().iter().all(|name| [letter, "pi", "π"].contains(name));
    arena.ids().any(|id| {
        let children = arena.children(id);
        holds.push(arena.join(id).is_some() && children.iter().any(|&c| c == own || holds[c.index()]));
        let function = match arena.node(id) {
            Stored::Call(name, _) => Function::named(arena.name(name), children.len()),
            Stored::Binary(Op::Pow, _) => Some(Function::Pow),
            _ => None,
        };
        match (constant, function, children) {
            (Constant::E, Some(Function::Pow), &[base, _]) => base == own && arena.looks_like_atom(id),
            (Constant::E, Some(Function::Log), &[z]) => z == own,
            (Constant::I, Some(Function::Pow), &[base, _]) if is_alone => base == own || holds[base.index()],
            (Constant::I, Some(Function::Exp), &[z]) => holds[z.index()],
            (Constant::I, Some(Function::Pow), &[base, z]) => {
                holds[z.index()] && matches!(arena.node(base), Stored::Variable(e) if matches!(arena.name(e), "e" | "E"))
            }
            _ => false,
        }
    })
}

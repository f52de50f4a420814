//! A candidate in the manner of its input: decimals stay decimals, and `cbrt` stays `cbrt`.

use super::linear::{call, take_numbers};
use crate::algebra::fraction::Frac;
use crate::expr::{Arena, Expr, NodeId, Number, Op, Operand, Stored};
use crate::functions::Function;
use crate::normal::{Setting, q};

#[derive(Clone, Copy)]
pub struct Spelling {
    has_decimals: bool,
    has_cbrt: bool,
}

impl Spelling {
    pub fn of(input: &Expr, setting: &Setting) -> Self {
        let arena = input.arena();
        Self {
            has_decimals: arena.has_decimals(),
            has_cbrt: arena.ids().any(|id| setting.function_at(arena, id) == Some(Function::Cbrt)),
        }
    }

    /// The tidy form of a candidate.
    pub fn apply(self, candidate: &Expr) -> Expr {
        let (source, mut arena) = (candidate.arena(), Arena::default());
        let mut copies = Vec::<NodeId>::new();
        for id in source.ids() {
            let copy = arena.add_like(source, id, |child| copies[child.index()]);
            copies.push(self.respelled(&mut arena, copy).unwrap_or(copy));
        }
        let neat = arena.tidy(copies[candidate.root().index()]);
        Expr::copy_of(&arena, neat)
    }

    fn respelled(self, arena: &mut Arena, id: NodeId) -> Option<NodeId> {
        match arena.node(id) {
            Stored::Binary(Op::Pow, [base, exponent]) if self.has_cbrt => {
                let (mut rest, is_negated) = arena.factors(exponent, |_| false);
                let is_third = take_numbers(arena, &mut rest) == q(1, 3) && rest.is_empty();
                (is_third && !is_negated).then(|| call(arena, "cbrt", &[base]))
            }
            Stored::Binary(Op::Div, _) if self.has_decimals => {
                let (mut factors, is_negated) = arena.factors(id, |_| false);
                let (numerator, denominator) = take_numbers(arena, &mut factors).into_raw();
                let c = Number(Frac { numerator, denominator });
                c.decimal_places().filter(|_| !c.0.denominator.is_one())?;
                factors.insert(0, Operand { id: arena.add_literal(c), inverted: false });
                let product = arena.add_product(&factors);
                Some(if is_negated { arena.add_neg(product) } else { product })
            }
            _ => None,
        }
    }
}

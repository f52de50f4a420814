//! The enclosure of a term.

use super::table::Function;
use crate::algebra::ball::{Ball, Balls};
use crate::algebra::ring::IBig;
use crate::error::Result;
use crate::expr::{Arena, NodeId, Op, Stored};

/// The ball of a node, from those of its children. A variable or an unknown function has none.
pub fn enclose_node(balls: &Balls, arena: &Arena, id: NodeId, z: &[Ball]) -> Result<Ball> {
    match arena.node(id) {
        Stored::Number(index) => {
            let number = &arena.number(index).0;
            balls.ratio(&number.numerator, &number.denominator)
        }
        Stored::Variable(_) => Ok(Ball::indeterminate()),
        Stored::Neg(_) => Ok(z[0].neg()),
        Stored::Binary(Op::Add, _) => balls.add(&z[0], &z[1]),
        Stored::Binary(Op::Sub, _) => balls.sub(&z[0], &z[1]),
        Stored::Binary(Op::Mul, _) => balls.mul(&z[0], &z[1]),
        Stored::Binary(Op::Div, _) => balls.div(&z[0], &z[1]),
        Stored::Binary(Op::Pow, [_, exponent]) => match small_ratio(arena, exponent) {
            Some([p, q]) => balls.pow_ratio(&z[0], &IBig::from(p), &IBig::from(q)),
            None => balls.pow(&z[0], &z[1]),
        },
        Stored::Call(name, _) => match Function::named(arena.name(name), z.len()) {
            Some(function) => function.enclose(balls, z),
            None => Ok(Ball::indeterminate()),
        },
    }
}

fn small_ratio(arena: &Arena, id: NodeId) -> Option<[i64; 2]> {
    let Stored::Binary(Op::Div, [p, q]) = arena.node(id) else { return None };
    let [p, q] = [arena.signed_integer(p)?, arena.signed_integer(q).filter(|&q| q > 0)?];
    Some(if p % q == 0 { [p / q, 1] } else { [p, q] })
}

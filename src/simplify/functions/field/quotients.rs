//! `sqrt(1 + u)/sqrt(1 - u)` and `(1 + u)/sqrt(1 - u^2)` as `exp(atanh(u))`, which is shorter.

use num_integer::Integer;
use num_traits::{One, Signed};

use super::cover::Piece;
use super::parts::{IMAGINARY_UNIT, Product};
use super::write::Writer;
use crate::algebra::ring::IBig;
use crate::error::Result;
use crate::expr::{NodeId, Op};
use crate::normal::radicals::Value;
use crate::normal::{Q, q};
use crate::simplify::functions::linear::{call, multiple};

impl Writer<'_> {
    /// The pieces for the roots of some bases.
    pub fn quotient_pieces(&mut self, bases: &[usize]) -> Result<Vec<Piece>> {
        let bases = bases.iter().map(|&base| &self.parts.model.bases[base]);
        let bases = bases.filter(|base| base.root.is_some() && base.value.as_rational().is_none());
        let bases = Vec::from_iter(bases.filter_map(|base| Some((base.term?, base.value.clone()))));
        let mut pieces = Vec::new();
        for (at, (term, value)) in bases.iter().enumerate() {
            let gap = self.parts.model.field.sum(vec![Value::one(), value.negated()])?;
            let (gap_parts, below) =
                (self.parts.split(&gap)?, call(self.arena(), "sqrt", &[*term]));
            if let Some(u) = square_root(&gap_parts) {
                let (written, one) = (self.write(&u)?, self.arena().add_natural(1));
                let above = self.arena().add_binary(Op::Add, one, written);
                pieces.extend(self.quotient_piece(&u, [above, below])?);
            }
            for (other, other_value) in &bases[..at] {
                let terms = vec![other_value.clone(), value.clone(), Value::integer(-2)];
                if self.parts.model.field.sum(terms)?.is_zero() {
                    let above = call(self.arena(), "sqrt", &[*other]);
                    pieces.extend(self.quotient_piece(&gap_parts, [above, below])?);
                }
            }
        }
        Ok(pieces)
    }

    fn quotient_piece(&mut self, u: &Product, mut sides: [NodeId; 2]) -> Result<Option<Piece>> {
        let mut v = u.clone();
        let is_circular = v.exponents.remove(&IMAGINARY_UNIT).is_some();
        sides.rotate_left(usize::from(v.scale.is_negative()));
        v.scale = v.scale.abs();
        let inverse = Product::number(Q::one()).times(&v, -1)?;
        let (v, inverse) = (self.write(&v)?, self.write(&inverse)?);
        let (name, argument) = match (is_circular, self.size(inverse) < self.size(v)) {
            (false, false) => ("atanh", v),
            (false, true) => ("acoth", inverse),
            (true, false) => ("atan", v),
            (true, true) => ("acot", inverse),
        };
        let i = is_circular.then(|| self.term(IMAGINARY_UNIT)).transpose()?;
        let arena = self.arena();
        let angle = call(arena, name, &[argument]);
        let exponent = multiple(arena, &Q::one(), i.into_iter().chain([angle]));
        let term = call(arena, "exp", &[exponent]);
        let meaning = arena.add_binary(Op::Div, sides[0], sides[1]);
        self.piece_like(term, meaning)
    }
}

fn square_root(square: &Product) -> Option<Product> {
    let root = |n: &IBig| Some(num_integer::Roots::sqrt(n)).filter(|root| root * root == *n);
    let scale = Q::new(root(&square.scale.numer().abs())?, root(square.scale.denom())?);
    let mut exponents = square.exponents.clone();
    let is_even = |e: &Q| e.is_integer() && e.numer().is_even();
    if exponents.is_empty() || !exponents.values().all(is_even) {
        return None;
    }
    exponents.values_mut().for_each(|e| *e *= q(1, 2));
    exponents.extend(square.scale.is_negative().then(|| (IMAGINARY_UNIT, Q::one())));
    Some(Product { scale, exponents })
}

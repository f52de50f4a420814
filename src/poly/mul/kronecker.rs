//! Kronecker substitution: a dense product as one product of long integers, with a fixed-width
//! slot of bits for each monomial.

use dashu_int::{Sign, UBig};

use super::array::{offset, push_powers};
use crate::budget::product_cost;
use crate::error::Result;
use crate::poly::monomial::divisor_count;
use crate::poly::{Poly, PolyRing, Power, Terms};
use crate::ring::{IBig, Integers};

/// The cost of packing and unpacking one slot.
const SLOT_COST: u64 = 100;

fn words(bound: &[Power], bits: usize) -> u64 {
    divisor_count(bound).saturating_mul(bits as u64 + 1) / 64
}

pub fn cost(bound: &[Power], bits: usize) -> u64 {
    let half = usize::try_from(words(bound, bits) / 2).unwrap_or(usize::MAX);
    product_cost(half, half).saturating_add(divisor_count(bound).saturating_mul(SLOT_COST))
}

/// `a*b`, whose monomials divide `bound` and whose coefficients are below `2^bits` in magnitude.
pub fn product(
    ring: &PolyRing<Integers>,
    (a, b): (&Poly<IBig>, &Poly<IBig>),
    bound: &[Power],
    bits: usize,
) -> Result<Poly<IBig>> {
    ring.budget.spend(cost(bound, bits))?;
    ring.budget.store(words(bound, bits).saturating_add(divisor_count(bound).saturating_mul(4)))?;
    let width = bits + 1;
    let (sign, magnitude) =
        (substitute(a, bound, width) * substitute(b, bound, width)).into_parts();

    // A slot with its top bit set holds a negative coefficient, which borrowed from the next.
    let (radix, half) = (IBig::ONE << width, IBig::ONE << bits);
    let mut borrowed = false;
    let mut coefficients = Vec::new();
    for slot in magnitude.to_chunks(width).into_iter().chain([UBig::ZERO]) {
        let value = IBig::from(slot) + u8::from(borrowed);
        borrowed = value >= half;
        coefficients.push(if borrowed { value - &radix } else { value } * sign);
    }

    let mut product = Terms::default();
    let mut powers = Vec::new();
    for (slot, coefficient) in coefficients.into_iter().enumerate().rev() {
        if !coefficient.is_zero() {
            push_powers(slot, bound, &mut powers);
            product.push(powers.drain(..), coefficient);
        }
    }
    Ok(product.into_poly())
}

fn substitute(a: &Poly<IBig>, bound: &[Power], width: usize) -> IBig {
    let part = |sign: Sign| {
        let mut slots = vec![UBig::ZERO; offset(a.monomial(0), bound) + 1];
        for (powers, coefficient) in a.iter().filter(|(_, c)| c.sign() == sign) {
            slots[offset(powers, bound)] = coefficient.clone().into_parts().1;
        }
        IBig::from(UBig::from_chunks(slots.iter(), width))
    };
    part(Sign::Positive) - part(Sign::Negative)
}

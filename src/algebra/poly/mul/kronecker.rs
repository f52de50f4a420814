//! Kronecker substitution: a dense product as a product of long integers, with a fixed-width slot
//! of bits for each monomial.
//!
//! The factors are taken at two points, `2^h` and `-2^h` for half a slot of `h` bits (Harvey). The
//! two products are half as long and independent. Their sum holds the even slots, and their
//! difference the odd ones.

use dashu_int::{Sign, UBig};

use crate::algebra::poly::monomial::{divisor_count, offset, push_powers};
use crate::algebra::poly::{Poly, PolyRing, Power, Terms};
use crate::algebra::ring::{IBig, Integers};
use crate::budget::product_cost;
use crate::error::Result;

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
    let (budget, cost, half) = (&ring.budget, cost(bound, bits), bits / 2 + 1);
    budget.spend(cost)?;
    budget.store(words(bound, bits).saturating_add(divisor_count(bound).saturating_mul(4)))?;
    let passes = divisor_count(bound) * SLOT_COST / 2;
    let [a, b] = budget.map_array([a, b], passes, |factor| Ok(substitute(factor, bound, half)))?;
    let [plus, minus] = budget.map_array([0, 1], cost, |&point| Ok(&a[point] * &b[point]))?;
    drop((a, b));
    let packed = [(&plus + &minus) >> 1, (plus - minus) >> (half + 1)];
    let mut slots = budget.map_array(packed, passes, |packed| Ok(unpack(packed, 2 * half)))?;

    let mut product = Terms::default();
    let mut powers = Vec::new();
    for slot in (0..2 * slots[0].len().max(slots[1].len())).rev() {
        if let Some(coefficient) = slots[slot % 2].get_mut(slot / 2).filter(|c| !c.is_zero()) {
            push_powers(slot, bound, &mut powers);
            product.push(powers.drain(..), std::mem::take(coefficient));
        }
    }
    Ok(product.into_poly())
}

/// `a` at `2^half` and at `-2^half`.
fn substitute(a: &Poly<IBig>, bound: &[Power], half: usize) -> [IBig; 2] {
    let zero = IBig::ZERO;
    let mut slots = vec![&zero; (offset(a.monomial(0), bound) + 1).next_multiple_of(2)];
    a.iter().for_each(|(powers, c)| slots[offset(powers, bound)] = c);
    let part = |parity: usize, sign: Sign| {
        let chunks = slots[parity..].iter().step_by(2).map(|c| match c.as_sign_words() {
            (own, words) if own == sign => UBig::from_words(words),
            _ => UBig::ZERO,
        });
        IBig::from(UBig::from_chunks(chunks.collect::<Vec<_>>().iter(), 2 * half))
    };
    let [even, odd] = [0, 1].map(|at| part(at, Sign::Positive) - part(at, Sign::Negative));
    let odd = odd << half;
    [&even + &odd, even - odd]
}

/// The digits of least magnitude in base `2^width`, from the lowest up.
fn unpack(packed: &IBig, width: usize) -> Vec<IBig> {
    let (sign, magnitude) = packed.clone().into_parts();
    // A slot with its top bit set holds a negative coefficient, which borrowed from the next.
    let (radix, half) = (IBig::ONE << width, IBig::ONE << (width - 1));
    let mut borrowed = false;
    let digit = |slot: UBig| {
        let value = IBig::from(slot) + u8::from(borrowed);
        borrowed = value >= half;
        (if borrowed { value - &radix } else { value }) * sign
    };
    magnitude.to_chunks(width).into_iter().chain([UBig::ZERO]).map(digit).collect()
}

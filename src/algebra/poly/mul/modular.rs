//! A dense product by transforms modulo word-sized primes, with a place for each monomial, and
//! Chinese remainders. Those are quadratic in the primes, so this is for moderate coefficients.

use super::slices::concat;
use crate::algebra::poly::monomial::{divisor_count, offset, push_powers};
use crate::algebra::poly::{Poly, PolyRing, Power, Terms};
use crate::algebra::ring::{IBig, Integers, MixedRadix, PrimeField, Residue, Transform};
use crate::budget::times;
use crate::error::Result;

/// The cost of finding one prime, and of making one term.
const PRIME_COST: u64 = 20_000;
const TERM_COST: usize = 60;

/// The places whose remainders one thread combines at a time.
const PIECE: usize = 1 << 10;

/// One bit is for the sign, and one makes it plain.
const SPARE_BITS: usize = 2;

/// The cost, saturating if the product is too long for the transforms.
pub fn cost(bound: &[Power], bits: usize) -> u64 {
    let Some(len) = places(bound) else { return u64::MAX };
    let primes = MixedRadix::count(bits + SPARE_BITS);
    // Units of the transform are shorter than those of the other methods, by about a half.
    let each = Transform::cost(len.next_power_of_two()) * 3 / 2 + PRIME_COST;
    each.saturating_mul(primes as u64).saturating_add(remainders_cost(len, primes))
}

fn places(bound: &[Power]) -> Option<usize> {
    usize::try_from(divisor_count(bound)).ok().filter(|&len| len <= Transform::LONGEST)
}

fn remainders_cost(len: usize, primes: usize) -> u64 {
    times([len, primes, 2 * primes + 12]).saturating_add(times([len, TERM_COST]))
}

/// `a*b`, whose monomials divide `bound` and whose coefficients are below `2^bits` in magnitude.
pub fn product(
    ring: &PolyRing<Integers>,
    (a, b): (&Poly<IBig>, &Poly<IBig>),
    bound: &[Power],
    bits: usize,
) -> Result<Poly<IBig>> {
    let (budget, cost) = (&ring.budget, cost(bound, bits));
    budget.spend(cost)?;
    let len = divisor_count(bound) as usize;
    budget.store(times([len, MixedRadix::count(bits) + 6]))?;
    let radix = MixedRadix::new(bits + SPARE_BITS);
    let image = |field: &&PrimeField| {
        let transform = Transform::new(**field, len.next_power_of_two());
        let transform = transform.expect("the primes have these roots of unity");
        let [x, y] = [a, b].map(|factor| {
            let mut dense = vec![Residue::ZERO; offset(factor.monomial(0), bound) + 1];
            factor.iter().for_each(|(powers, c)| dense[offset(powers, bound)] = field.integer(c));
            budget.poll().map(|()| transform.forward(dense))
        });
        let mut x = x?;
        x.iter_mut().zip(y?).for_each(|(x, y)| *x = field.mul(*x, y));
        budget.poll()?;
        Ok(transform.backward(x, len))
    };
    let images = budget.map(&radix.fields, cost, image).collect::<Result<Vec<_>>>()?;

    let count = len.div_ceil(PIECE);
    let piece = |index| {
        budget.poll()?;
        let start = (count - 1 - index) * PIECE;
        let (mut terms, mut powers) = (Terms::default(), Vec::new());
        let (mut residues, mut bytes) = (Vec::new(), Vec::new());
        for place in (start..len.min(start + PIECE)).rev() {
            residues.clear();
            residues.extend(images.iter().map(|image| image[place]));
            if residues.iter().any(|c| !c.is_zero()) {
                push_powers(place, bound, &mut powers);
                terms.push(powers.drain(..), radix.integer(&mut residues, &mut bytes));
            }
        }
        Ok(terms)
    };
    Ok(concat(count, remainders_cost(len, images.len()), piece)?.into_poly())
}

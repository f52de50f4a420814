//! Products of polynomials: the choice of a method. Each method pays for its own work.

mod array;
mod heap;
mod kronecker;
mod slices;

use super::accumulator::Limbs;
use super::arithmetic::Of;
use super::{Coefficients, Poly, PolyRing, monomial};
use crate::budget::times;
use crate::error::Result;
use crate::ring::{IBig, Integers, bit_length};

/// Below this many pairs of terms, setting up anything but the heap costs more than it saves.
/// Set on the fraction workloads of BENCH.md.
const SMALL_PRODUCT: u64 = 200;

/// The product over any ring.
pub fn generic<R: Coefficients>(ring: &PolyRing<R>, a: &Of<R>, b: &Of<R>) -> Result<Of<R>> {
    let bound = monomial::checked_product(&a.degrees(), &b.degrees())?;
    heap::generic(ring, (a, b), &bound)
}

/// The product over Z, by the method with the lowest estimate.
pub fn integer(ring: &PolyRing<Integers>, a: &Poly<IBig>, b: &Poly<IBig>) -> Result<Poly<IBig>> {
    let bound = monomial::checked_product(&a.degrees(), &b.degrees())?;
    let bits = product_bits(a, b);
    let words = as_words(a).zip(as_words(b));
    if times([a.len(), b.len()]) >= SMALL_PRODUCT {
        let blocks = words.as_ref().and_then(|words| array::Plan::new((a, b), &bound, words));
        let rival = blocks.as_ref().map_or_else(|| heap::cost(ring, a, b, 10), array::Plan::cost);
        if kronecker::cost(&bound, bits) < rival {
            return kronecker::product(ring, (a, b), &bound, bits);
        }
        if let Some(plan) = blocks {
            return plan.product(ring, bits);
        }
    }
    match &words {
        Some((x, y)) if bits < 128 => heap::integer::<i128>(ring, (a, b), &bound, (x, y)),
        _ => heap::integer::<Limbs>(ring, (a, b), &bound, (a.coefficients(), b.coefficients())),
    }
}

/// The product over Z/m: that over Z, reduced.
pub fn residue<R: Coefficients<Elem = IBig>>(
    ring: &PolyRing<R>,
    a: &Poly<IBig>,
    b: &Poly<IBig>,
) -> Result<Poly<IBig>> {
    ring.from_integers(&integer(&ring.over(Integers), a, b)?)
}

/// Every partial sum of a coefficient of `a*b` is less than `2^bits` in magnitude.
fn product_bits(a: &Poly<IBig>, b: &Poly<IBig>) -> usize {
    let widest = |p: &Poly<IBig>| p.coefficients().iter().map(bit_length).max().unwrap_or(0);
    widest(a) + widest(b) + a.len().min(b.len()).next_power_of_two().ilog2() as usize
}

fn as_words(a: &Poly<IBig>) -> Option<Vec<i64>> {
    a.coefficients().iter().map(|c| i64::try_from(c).ok()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::Terms;
    use crate::ring::Ring;
    use crate::testing::{Shape, check, integer_polys, pick, poly};

    /// The textbook product: every pair of terms, collected.
    fn schoolbook(a: &Poly<IBig>, b: &Poly<IBig>) -> Result<Poly<IBig>> {
        let mut terms = Terms::default();
        for (m, c) in a.iter() {
            for (n, d) in b.iter() {
                terms.push(monomial::product(m, n), c * d);
            }
        }
        integer_polys().collect(terms)
    }

    #[test]
    fn every_method_agrees_with_the_schoolbook() {
        let ran = std::cell::Cell::new((0, 0));
        check(600, |g| {
            let shapes = [(1, 60), (2, 7), (4, 3), (3, 200), (9, 300), (40, 9), (2, 1 << 38)];
            let (variables, degree) = pick(g, &shapes);
            let bits = pick(g, &[2, 31, 60, 62, 63, 64, 65, 128, 2200]);
            let shape = Shape { variables, degree, terms: pick(g, &[3, 60]), bits };
            let (ring, a, b) = (integer_polys(), poly(g, shape), poly(g, shape));
            let expected = schoolbook(&a, &b)?;
            assert_eq!(ring.mul(&a, &b)?, expected);
            if a.len() < 2 || b.len() < 2 {
                return Ok(());
            }
            assert_eq!(generic(&ring, &a, &b)?, expected);

            let (bound, bits) = (expected.degrees(), product_bits(&a, &b));
            let (mut arrays, mut substitutions) = ran.get();
            let words = as_words(&a).zip(as_words(&b));
            if let Some(plan) = words.as_ref().and_then(|w| array::Plan::new((&a, &b), &bound, w)) {
                assert_eq!(plan.product(&ring, bits)?, expected);
                arrays += 1;
            }
            if kronecker::cost(&bound, bits) < 10_000_000 {
                assert_eq!(kronecker::product(&ring, (&a, &b), &bound, bits)?, expected);
                substitutions += 1;
            }
            ran.set((arrays, substitutions));
            Ok(())
        });
        assert!(ran.get().0 > 20 && ran.get().1 > 20, "too few cases reach a method: {ran:?}");
    }
}

//! Products of polynomials: the choice of a method. Each method pays for its own work.

mod array;
mod dense;
mod heap;
mod homogeneous;

mod slices;

use super::accumulator::{Cell, Limbs, Wide};
use super::arithmetic::Of;
use super::{Coefficients, Poly, PolyRing, Power, monomial};
use crate::algebra::poly::tuning::{
    LEAST_ARRAY_TERMS, LONG_PAIR_COST, MOST_ARRAY_BITS, SMALL_PRODUCT, WORD_PAIR_COST,
};
use crate::algebra::ring::{IBig, Integers, LongProduct, bit_length};
use crate::budget::{product_cost, times};
use crate::error::Result;

impl<R: Coefficients> PolyRing<R> {
    /// The product over any ring.
    pub(super) fn heap_product(&self, a: &Of<R>, b: &Of<R>) -> Result<Of<R>> {
        heap::generic(self, (a, b), &monomial::checked_product(&a.degrees(), &b.degrees())?)
    }
}

/// The product over Z.
pub fn integer(ring: &PolyRing<Integers>, a: &Poly<IBig>, b: &Poly<IBig>) -> Result<Poly<IBig>> {
    let bound = monomial::checked_product(&a.degrees(), &b.degrees())?;
    if times([a.len(), b.len()]) >= SMALL_PRODUCT && homogeneous::suits(a, b, &bound) {
        return homogeneous::product(ring, (a, b), &bound);
    }
    within(ring, a, b, &bound)
}

/// The product whose monomials divide `bound`, by the method with the lowest estimate.
fn within(
    ring: &PolyRing<Integers>,
    a: &Poly<IBig>,
    b: &Poly<IBig>,
    bound: &[Power],
) -> Result<Poly<IBig>> {
    let bits = product_bits(a, b);
    let words = as_words(a).zip(as_words(b));
    let pairs = times([a.len(), b.len()]);
    if pairs >= SMALL_PRODUCT || pairs.saturating_mul(bits as u64 / 64) >= 8 * SMALL_PRODUCT {
        let long = (a.coefficients(), b.coefficients());
        let each = LONG_PAIR_COST + product_cost(ring.mean_words(a), ring.mean_words(b));
        let product = match &words {
            Some((x, y)) if bits < 128 => {
                large::<i128>(ring, (a, b), bound, (x, y), (bits, WORD_PAIR_COST))
            }
            Some((x, y)) => large::<Wide>(ring, (a, b), bound, (x, y), (bits, WORD_PAIR_COST)),
            None => large::<Limbs>(ring, (a, b), bound, long, (bits, each)),
        };
        if let Some(product) = product {
            return product;
        }
    }
    match &words {
        Some((x, y)) if bits < 128 => heap::integer::<i128>(ring, (a, b), bound, (x, y)),
        _ => heap::integer::<Limbs>(ring, (a, b), bound, (a.coefficients(), b.coefficients())),
    }
}

/// The product by a dense method or by an array of `S`, unless the heap would cost less.
fn large<S: Cell>(
    ring: &PolyRing<Integers>,
    (a, b): (&Poly<IBig>, &Poly<IBig>),
    bound: &[Power],
    factors: (&[S::Factor], &[S::Factor]),
    (bits, each): (usize, u64),
) -> Option<Result<Poly<IBig>>> {
    let repays_cells = each == WORD_PAIR_COST || a.len().min(b.len()) >= LEAST_ARRAY_TERMS;
    let suits = bits <= MOST_ARRAY_BITS && repays_cells;
    let blocks = suits.then(|| array::Plan::new((a, b), bound, factors)).flatten();
    let rival = blocks.as_ref().map_or_else(|| heap::cost(ring, a, b, 10), |plan| plan.cost(each));
    let fits = |plan: &LongProduct| ring.budget.hold(plan.words()).is_ok();
    match dense::plan((a, b), bound).filter(|plan| plan.cost() < rival && fits(plan)) {
        Some(plan) => Some(dense::product(ring, (a, b), bound, plan)),
        None => blocks.map(|plan| plan.product::<S>(ring, each)),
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
    use crate::algebra::poly::Terms;
    use crate::algebra::ring::Ring;
    use crate::budget::with_threads;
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
        // Three threads make slices, and one makes none.
        for threads in [1, 3] {
            with_threads(threads, || check_methods(300 * threads as u64 / 2));
        }
    }

    fn check_methods(cases: u64) {
        let ran: [std::cell::Cell<u32>; 3] = Default::default();
        check(cases, |g| {
            let shapes =
                [(1, 60), (2, 7), (4, 3), (3, 40), (3, 200), (9, 300), (40, 9), (2, 1 << 38)];
            let (variables, degree) = pick(g, &shapes);
            let bits = pick(g, &[2, 27, 31, 60, 62, 63, 64, 65, 128, 2200]);
            let shape = Shape { variables, degree, terms: pick(g, &[3, 60]), bits };
            let (ring, a, b) = (integer_polys(), poly(g, shape), poly(g, shape));
            let expected = schoolbook(&a, &b)?;
            assert_eq!(ring.mul(&a, &b)?, expected);
            if a.len() < 2 || b.len() < 2 {
                return Ok(());
            }
            assert_eq!(ring.heap_product(&a, &b)?, expected);

            let (both, bound) = ((&a, &b), expected.degrees());
            let (words, long) =
                (as_words(&a).zip(as_words(&b)), (a.coefficients(), b.coefficients()));
            assert_eq!(heap::integer::<Limbs>(&ring, both, &bound, long)?, expected);

            let products = [
                words
                    .and_then(|(x, y)| array::Plan::new(both, &bound, (&x, &y)))
                    .map(|plan| plan.product::<Wide>(&ring, 9)),
                array::Plan::new(both, &bound, long).map(|plan| plan.product::<Limbs>(&ring, 9)),
                dense::plan(both, &bound)
                    .filter(|plan| plan.cost() < 3_000_000)
                    .map(|plan| dense::product(&ring, both, &bound, plan)),
            ];
            for (product, count) in products.into_iter().zip(&ran) {
                if let Some(product) = product {
                    assert_eq!(product?, expected);
                    count.update(|count| count + 1);
                }
            }
            Ok(())
        });
        assert!(ran.iter().all(|count| count.get() > 5), "too few cases reach a method: {ran:?}");
    }

    #[test]
    fn homogeneous_products_agree_with_the_schoolbook() {
        let suited = std::cell::Cell::new(0);
        check(150, |g| {
            let (variables, degree) = pick(g, &[(1, 60), (2, 4), (3, 1), (2, 1 << 30)]);
            let shape = Shape { variables, degree, terms: 80, bits: pick(g, &[2, 63, 64, 700]) };
            let [a, b] = [(); 2].map(|()| {
                let (any, mut terms) = (poly(g, shape), Terms::default());
                let total = any.total_degree() + pick(g, &[0, 2]);
                for (powers, c) in any.iter() {
                    let missing = Power::nonzero(variables, total - monomial::degree(powers));
                    terms.push(powers.iter().copied().chain(missing), c.clone());
                }
                terms.into_poly()
            });
            let (ring, expected) = (integer_polys(), schoolbook(&a, &b)?);
            assert_eq!(ring.mul(&a, &b)?, expected);
            if a.len() > 1 && b.len() > 1 {
                assert_eq!(homogeneous::product(&ring, (&a, &b), &expected.degrees())?, expected);
                suited.update(|n| n + u32::from(homogeneous::suits(&a, &b, &expected.degrees())));
            }
            Ok(())
        });
        assert!(suited.get() > 5);
    }

    #[test]
    fn a_product_by_transforms_may_have_many_pieces() -> Result<()> {
        let ring = integer_polys();
        let spread = |len: i64| {
            let coefficients: Vec<IBig> = (0..len).map(|k| ((k % 5 - 2) << 60).into()).collect();
            crate::algebra::poly::sampling::sparse(&coefficients, 0).into_poly()
        };
        for len in [1021, 1022, 2045, 2046, 2500] {
            let (a, b) = (spread(len), spread(4));
            let expected = schoolbook(&a, &b)?;
            let bound = expected.degrees();
            let plan = dense::plan((&a, &b), &bound).unwrap();
            assert_eq!(
                with_threads(2, || dense::product(&ring, (&a, &b), &bound, plan))?,
                expected
            );
        }
        Ok(())
    }

    #[test]
    fn coefficients_may_reach_their_bound() -> Result<()> {
        let ring = integer_polys();
        // The products of 16 terms have 4 bits more than their factors together.
        for (bits, sign) in (25..=65).flat_map(|bits| [(bits, 1), (bits, -1)]) {
            let flat =
                |c: IBig| crate::algebra::poly::sampling::sparse(&vec![c; 16], 0).into_poly();
            let (a, b) = (flat((IBig::ONE << bits) - 1), flat(((IBig::ONE << 61) - 1) * sign));
            let expected = schoolbook(&a, &b)?;
            assert_eq!(ring.mul(&a, &b)?, expected);
            let (both, bound) = ((&a, &b), expected.degrees());
            assert_eq!(
                dense::product(&ring, both, &bound, dense::plan(both, &bound).unwrap())?,
                expected
            );
        }
        Ok(())
    }
}

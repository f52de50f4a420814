//! The heap product: terms come out in order, and the working memory is one row for each term of
//! the shorter factor.

use std::sync::atomic::AtomicU64;

use super::slices::{self, Tally};
use crate::algebra::poly::accumulator::{Accumulator, Plain};
use crate::algebra::poly::arithmetic::{Of, TERM_WORDS};
use crate::algebra::poly::packing::{Packing, with_packing};
use crate::algebra::poly::products::Products;
use crate::algebra::poly::{Coefficients, Poly, PolyRing, Power, Terms};
use crate::algebra::ring::{IBig, Integers, Ring};
use crate::budget::{product_cost, times};
use crate::error::Result;

/// The cost of all pairs of terms, when the heap costs `per_pair` for each.
pub fn cost<R: Coefficients>(ring: &PolyRing<R>, a: &Of<R>, b: &Of<R>, per_pair: usize) -> u64 {
    let each = product_cost(ring.mean_words(a), ring.mean_words(b)).saturating_add(per_pair as u64);
    times([a.len(), b.len()]).saturating_mul(each)
}

/// The cost with a given packing, which includes unpacking the result.
fn price<R: Coefficients>(ring: &PolyRing<R>, a: &Of<R>, b: &Of<R>, packing: &impl Packing) -> u64 {
    let powers = a.power_count().div_ceil(a.len()) + b.power_count().div_ceil(b.len());
    cost(ring, a, b, packing.cost() + powers / 2)
}

/// `a*b`, whose monomials divide `bound`. Any ring will do, so this stays on one thread.
pub fn generic<R: Coefficients>(
    ring: &PolyRing<R>,
    (a, b): (&Of<R>, &Of<R>),
    bound: &[Power],
) -> Result<Of<R>> {
    let factors = (a.coefficients(), b.coefficients());
    let product = with_packing!(bound, |packing| {
        ring.budget.spend(price(ring, a, b, &packing))?;
        let pairs = Products::new(packing.pack_all(a), packing.pack_all(b));
        Tally::keep(&ring.budget, &AtomicU64::new(0), |tally| {
            terms(&ring.base, (&packing, pairs), factors, Plain::new(&ring.base), tally)
        })?
    });
    ring.pay_pass(&product)?;
    Ok(product.into_poly())
}

/// As [`generic`] over Z, in slices. `factors` are the coefficients, as `A` takes them.
pub fn integer<A: Accumulator<Sum = IBig, Factor: Sync> + Default>(
    ring: &PolyRing<Integers>,
    (a, b): (&Poly<IBig>, &Poly<IBig>),
    bound: &[Power],
    factors: (&[A::Factor], &[A::Factor]),
) -> Result<Poly<IBig>> {
    let product = with_packing!(bound, |packing| {
        let keys = (packing.pack_all(a), packing.pack_all(b));
        slices::product(&ring.budget, keys, price(ring, a, b, &packing), &|pairs, tally| {
            terms(&Integers, (&packing, pairs), factors, A::default(), tally)
        })?
    });
    ring.pay_pass(&product)?;
    Ok(product.into_poly())
}

fn terms<R: Ring, P: Packing, A: Accumulator<Sum = R::Elem>>(
    base: &R,
    (packing, mut pairs): (&P, Products<P>),
    (x, y): (&[A::Factor], &[A::Factor]),
    mut sum: A,
    tally: &mut Tally,
) -> Result<Terms<R::Elem>> {
    let mut terms = Terms::for_about(x.len().saturating_mul(y.len()));
    while let Some(key) = pairs.pop(|i, j| sum.add_product(&x[i], &y[j]))? {
        let coefficient = sum.take();
        if !base.is_zero(&coefficient) {
            let (words, powers) = (base.words(&coefficient), terms.power_count());
            terms.push(packing.unpack(&key), coefficient);
            tally.add(TERM_WORDS + words + terms.power_count() - powers)?;
        }
    }
    Ok(terms)
}

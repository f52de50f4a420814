//! The heap product: terms come out in order, and the working memory is one row for each term of
//! the shorter factor.

use crate::budget::{product_cost, times};
use crate::error::Result;
use crate::poly::accumulator::Accumulator;
use crate::poly::arithmetic::{Of, TERM_WORDS};
use crate::poly::packing::{Packing, with_packing};
use crate::poly::products::Products;
use crate::poly::{Coefficients, PolyRing, Power, Terms};

/// The cost of all pairs of terms, when the heap costs `per_pair` for each.
pub fn cost<R: Coefficients>(ring: &PolyRing<R>, a: &Of<R>, b: &Of<R>, per_pair: usize) -> u64 {
    let each = product_cost(ring.mean_words(a), ring.mean_words(b)).saturating_add(per_pair as u64);
    times([a.len(), b.len()]).saturating_mul(each)
}

/// `a*b`, whose monomials divide `bound`. `factors` are their coefficients, as `sum` takes them.
pub fn product<R: Coefficients, A: Accumulator<Sum = R::Elem>>(
    ring: &PolyRing<R>,
    (a, b): (&Of<R>, &Of<R>),
    bound: &[Power],
    (x, y): (&[A::Factor], &[A::Factor]),
    mut sum: A,
) -> Result<Of<R>> {
    let powers = a.power_count().div_ceil(a.len()) + b.power_count().div_ceil(b.len());
    let mut product = Terms::default();
    let mut words = 0;
    with_packing!(bound, |packing| {
        ring.budget.spend(cost(ring, a, b, packing.cost() + powers / 2))?;
        let mut pairs = products(&packing, a, b);
        while let Some(key) = pairs.pop(|i, j| sum.add_product(&x[i], &y[j]))? {
            let coefficient = sum.take();
            if !ring.base.is_zero(&coefficient) {
                words += TERM_WORDS + ring.base.words(&coefficient);
                product.push(packing.unpack(&key), coefficient);
                ring.budget.hold((words + product.power_count()) as u64)?;
            }
        }
    });
    ring.pay_pass(&product)?;
    Ok(product.into_poly())
}

fn products<P: Packing, C>(packing: &P, a: &Terms<C>, b: &Terms<C>) -> Products<P> {
    Products::new(packing.pack_all(a), packing.pack_all(b))
}

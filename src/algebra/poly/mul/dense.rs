//! A dense product by transforms, with a place for each monomial (Kronecker's substitution).

use super::slices::concat;
use crate::algebra::poly::monomial::{divisor_count, offset, push_powers};
use crate::algebra::poly::tuning::DENSE_PIECE;
use crate::algebra::poly::{Poly, PolyRing, Power, Terms};
use crate::algebra::ring::{Extent, IBig, Integers, LongProduct};
use crate::error::Result;

/// The way to a product whose monomials divide `bound`, unless it is too long for the transforms.
pub fn plan((a, b): (&Poly<IBig>, &Poly<IBig>), bound: &[Power]) -> Option<LongProduct> {
    i32::try_from(divisor_count(bound)).ok()?;
    let extent = |factor: &Poly<IBig>| Extent {
        len: offset(factor.monomial(0), bound) + 1,
        ..Extent::of(factor.coefficients())
    };
    LongProduct::new([a, b].map(extent))
}

pub fn product(
    ring: &PolyRing<Integers>,
    (a, b): (&Poly<IBig>, &Poly<IBig>),
    bound: &[Power],
    plan: LongProduct,
) -> Result<Poly<IBig>> {
    let places = [a, b]
        .map(|factor| factor.monomials().map(|powers| offset(powers, bound)).collect::<Vec<_>>());
    let factors = [(a, &places[0]), (b, &places[1])]
        .map(|(factor, places)| places.iter().copied().zip(factor.coefficients()));
    let digits = plan.run(&factors[..if std::ptr::eq(a, b) { 1 } else { 2 }], &ring.budget)?;
    let len = places[0][0] + places[1][0] + 1;
    ring.budget.store(6 * len as u64)?;
    let count = len.div_ceil(DENSE_PIECE);
    let piece = |index| {
        ring.budget.poll()?;
        let start = (count - 1 - index) * DENSE_PIECE;
        let (mut terms, mut powers) = (Terms::default(), Vec::new());
        for place in (start..len.min(start + DENSE_PIECE)).rev() {
            let c = digits.coefficient(place);
            if !c.is_zero() {
                push_powers(place, bound, &mut powers);
                terms.push(powers.drain(..), c);
            }
        }
        Ok(terms)
    };
    Ok(concat(count, plan.assembly_cost(), piece)?.into_poly())
}

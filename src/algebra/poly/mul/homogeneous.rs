//! Products of homogeneous polynomials, with 1 for the last variable.
//!
//! The other exponents of a term determine that one, so no terms merge and their order stays. What
//! was a thin slice of its box of monomials may then fill it, and suit a dense method.

use crate::algebra::poly::tuning::PAIRS_PER_PLACE;
use crate::algebra::poly::{Poly, PolyRing, Power, Terms, monomial};
use crate::algebra::ring::{IBig, Integers};
use crate::budget::times;
use crate::error::Result;

/// Whether this suits a product whose monomials divide `bound`.
pub fn suits(a: &Poly<IBig>, b: &Poly<IBig>, bound: &[Power]) -> bool {
    let [others @ .., _] = bound else { return false };
    let is_homogeneous = |poly: &Poly<IBig>| {
        let degree = monomial::degree(poly.monomial(0));
        poly.monomials().all(|powers| monomial::degree(powers) == degree)
    };
    monomial::divisor_count(others) <= times([a.len(), b.len()]) / PAIRS_PER_PLACE
        && is_homogeneous(a)
        && is_homogeneous(b)
}

/// `a*b`, for homogeneous factors of several terms each.
pub fn product(
    ring: &PolyRing<Integers>,
    (a, b): (&Poly<IBig>, &Poly<IBig>),
    bound: &[Power],
) -> Result<Poly<IBig>> {
    let (others, last) = (&bound[..bound.len() - 1], bound[bound.len() - 1].var());
    let without_last = |poly: &Poly<IBig>| {
        ring.pay_pass(poly)?;
        let mut terms = Terms::with_capacity(poly.len(), poly.power_count());
        for (powers, c) in poly.iter() {
            terms.push(powers.iter().copied().filter(|power| power.var() != last), c.clone());
        }
        Ok(terms.into_poly())
    };
    let Poly(mut thin) = super::within(ring, &without_last(a)?, &without_last(b)?, others)?;

    ring.pay_pass(&thin)?;
    let degree = monomial::degree(a.monomial(0)) + monomial::degree(b.monomial(0));
    let mut terms = Terms::with_capacity(thin.len(), thin.power_count() + thin.len());
    for (index, c) in std::mem::take(&mut thin.coefficients).into_iter().enumerate() {
        let powers = thin.monomial(index);
        let missing = Power::nonzero(last, degree - monomial::degree(powers));
        terms.push(powers.iter().copied().chain(missing), c);
    }
    Ok(terms.into_poly())
}

//! The factors of `x^n - 1` and `x^n + 1` over Z, which have too many modular factors for a lattice.

use crate::algebra::poly::{Poly, PolyRing, Power};
use crate::algebra::ring::{IBig, Integers, IntegralDomain, Ring, prime_powers};
use crate::error::Result;

/// The irreducible factors of `f`, if it is such a binomial.
///
/// For a prime `p` that does not divide `m`, the cyclotomic polynomial of order `m*p` is that of `m`
/// at `x^p` over itself at `x`. Each further `p` in the order replaces `x` by `x^p`.
pub fn factors(ring: &PolyRing<Integers>, f: &Poly<IBig>) -> Result<Option<Vec<Poly<IBig>>>> {
    let ([lead, last], &[degree]) = (f.coefficients(), f.monomial(0)) else { return Ok(None) };
    if !lead.is_one() || !f.monomial(1).is_empty() || !(last * last).is_one() {
        return Ok(None);
    }
    // The roots of x^n + 1 have orders with one 2 more than n has.
    let twos = if last.is_one() { degree.exponent().trailing_zeros() } else { 0 };
    let head = Poly::term([Power::new(degree.var(), 1 << twos)], IBig::ONE);
    let mut factors = vec![ring.add(&head, &ring.constant(last.clone()))?];
    for (p, count) in prime_powers(&(degree.exponent() >> twos).into(), &ring.budget)? {
        let p = u64::try_from(p).unwrap_or(1);
        let spread = |a: &Poly<IBig>| {
            ring.pay_pass(a)?;
            Ok(a.clone().map_powers(|power| Power::new(power.var(), power.exponent() * p)))
        };
        for index in 0..factors.len() {
            factors.push(ring.quotient(&spread(&factors[index])?, &factors[index])?);
            for _ in 1..count {
                factors.push(spread(&factors[factors.len() - 1])?);
            }
        }
        ring.budget.hold(factors.iter().map(|factor| ring.words(factor) as u64).sum())?;
    }
    Ok(Some(factors))
}

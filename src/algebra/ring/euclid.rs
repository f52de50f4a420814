//! Euclid's algorithm and what follows from it, for every Euclidean domain.

use std::mem::replace;

use super::EuclideanDomain;
use crate::error::Result;

/// A unit normal gcd with its Bézout coefficients: `gcd = s*a + t*b`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bezout<E> {
    /// The gcd.
    pub gcd: E,
    /// The coefficient of the first argument.
    pub s: E,
    /// The coefficient of the second.
    pub t: E,
}

/// The unit normal gcd, by Euclid's algorithm.
pub fn euclid<R: EuclideanDomain>(ring: &R, a: &R::Elem, b: &R::Elem) -> Result<R::Elem> {
    let (mut r, mut next) = (a.clone(), b.clone());
    while !ring.is_zero(&next) {
        let remainder = ring.normal(ring.div_rem(&r, &next)?.1)?;
        r = replace(&mut next, remainder);
    }
    ring.normal(r)
}

/// The unit normal gcd and the `s` for which `s*a` is that gcd modulo `b`.
fn half_extended<R: EuclideanDomain>(
    ring: &R,
    a: &R::Elem,
    b: &R::Elem,
) -> Result<(R::Elem, R::Elem)> {
    if let Some(answer) = ring.fast_bezout(a, b)? {
        return Ok(answer);
    }
    // Each pair is a unit normal remainder r and its s. Normal remainders keep fractions short.
    let normalized = |r: R::Elem, s: R::Elem| -> Result<_> {
        let unit = ring.unit(&r);
        if ring.is_one(&unit) {
            Ok((r, s))
        } else {
            Ok((ring.quotient(&r, &unit)?, ring.quotient(&s, &unit)?))
        }
    };
    let (mut row, mut next) =
        (normalized(a.clone(), ring.one())?, normalized(b.clone(), ring.zero())?);
    while !ring.is_zero(&next.0) {
        let (quotient, remainder) = ring.div_rem(&row.0, &next.0)?;
        let s = ring.sub(&row.1, &ring.mul(&quotient, &next.1)?)?;
        row = replace(&mut next, normalized(remainder, s)?);
    }
    Ok(if ring.is_zero(&row.0) { (row.0, ring.zero()) } else { row })
}

/// The gcd with its least Bézout coefficients, by the extended Euclidean algorithm.
pub fn extended_euclid<R: EuclideanDomain>(
    ring: &R,
    a: &R::Elem,
    b: &R::Elem,
) -> Result<Bezout<R::Elem>> {
    let (gcd, s) = half_extended(ring, a, b)?;
    let t = ring.divide(&ring.sub(&gcd, &ring.mul(&s, a)?)?, b)?.unwrap_or_else(|| ring.zero());
    Ok(Bezout { gcd, s, t })
}

/// The `s` with `s*a = 1` modulo a nonzero `modulus`, reduced by it; `None` unless they are coprime.
pub fn inverse_modulo<R: EuclideanDomain>(
    ring: &R,
    a: &R::Elem,
    modulus: &R::Elem,
) -> Result<Option<R::Elem>> {
    let (gcd, s) = half_extended(ring, a, modulus)?;
    if ring.is_one(&gcd) { Ok(Some(ring.div_rem(&s, modulus)?.1)) } else { Ok(None) }
}

/// The `[s, t]` with `s*a + t*b = c` and `s` reduced modulo `b/gcd(a, b)`; `None` if the gcd does
/// not divide `c`.
pub fn diophantine<R: EuclideanDomain>(
    ring: &R,
    a: &R::Elem,
    b: &R::Elem,
    c: &R::Elem,
) -> Result<Option<[R::Elem; 2]>> {
    if ring.is_zero(c) {
        return Ok(Some([ring.zero(), ring.zero()]));
    }
    let (gcd, s) = half_extended(ring, a, b)?;
    let Some(multiple) = ring.divide(c, &gcd)? else { return Ok(None) };
    let s = ring.mul(&s, &multiple)?;
    if ring.is_zero(b) {
        return Ok(Some([s, ring.zero()]));
    }
    let s = ring.div_rem(&s, &ring.quotient(b, &gcd)?)?.1;
    let t = ring.quotient(&ring.sub(c, &ring.mul(&s, a)?)?, b)?;
    Ok(Some([s, t]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::ring::Integers;

    #[test]
    fn only_coprime_elements_have_inverses() {
        let inverse = |a: i32| inverse_modulo(&Integers, &a.into(), &945.into()).unwrap();
        assert_eq!(inverse(173), Some(437.into()));
        assert_eq!(inverse(-173), Some(508.into()));
        assert_eq!(inverse(21), None);
    }
}

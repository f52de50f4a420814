//! The extended Euclidean algorithm, for every Euclidean domain.

use std::mem::replace;

use super::EuclideanDomain;
use crate::error::Result;

/// The reduced `s` with `s*a = 1` modulo a nonzero `modulus`, if the two are coprime.
pub fn inverse_modulo<R: EuclideanDomain>(
    ring: &R,
    a: &R::Elem,
    modulus: &R::Elem,
) -> Result<Option<R::Elem>> {
    // Invariant: s*a = r and next_s*a = next_r, modulo `modulus`.
    let (mut r, mut next_r) = (a.clone(), modulus.clone());
    let (mut s, mut next_s) = (ring.one(), ring.zero());
    while !ring.is_zero(&next_r) {
        let (quotient, remainder) = ring.div_rem(&r, &next_r)?;
        let cofactor = ring.sub(&s, &ring.mul(&quotient, &next_s)?)?;
        r = replace(&mut next_r, remainder);
        s = replace(&mut next_s, cofactor);
    }
    let Some(unit) = ring.divide(&ring.one(), &r)? else { return Ok(None) };
    Ok(Some(ring.div_rem(&ring.mul(&s, &unit)?, modulus)?.1))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ring::Integers;

    #[test]
    fn only_coprime_elements_have_inverses() {
        let inverse = |a: i32| inverse_modulo(&Integers, &a.into(), &945.into()).unwrap();
        assert_eq!(inverse(173), Some(437.into()));
        assert_eq!(inverse(-173), Some(508.into()));
        assert_eq!(inverse(21), None);
    }
}

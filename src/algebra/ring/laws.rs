//! The laws of each trait, as assertions on three elements. Every ring's tests run them.

use super::{Bezout, EuclideanDomain, Field, Ring, Ufd, diophantine, euclid, extended_euclid};
use crate::error::Result;

pub fn ring<R: Ring>(r: &R, [a, b, c]: &[R::Elem; 3]) -> Result<()> {
    assert_eq!(r.add(a, b)?, r.add(b, a)?);
    assert_eq!(r.mul(a, b)?, r.mul(b, a)?);
    assert_eq!(r.add(&r.add(a, b)?, c)?, r.add(a, &r.add(b, c)?)?);
    assert_eq!(r.mul(&r.mul(a, b)?, c)?, r.mul(a, &r.mul(b, c)?)?);
    assert_eq!(r.mul(a, &r.add(b, c)?)?, r.add(&r.mul(a, b)?, &r.mul(a, c)?)?);
    assert_eq!(r.add(a, &r.zero())?, *a);
    assert_eq!(r.mul(a, &r.one())?, *a);
    assert!(r.is_zero(&r.add(a, &r.neg(a.clone()))?));
    assert_eq!(r.add(&r.sub(a, b)?, b)?, *a);
    assert_eq!(r.mul(a, &r.integer(2.into()))?, r.add(a, a)?);
    assert!(r.is_one(&r.pow(a, 0)?));
    assert_eq!(r.pow(a, 3)?, r.mul(a, &r.mul(a, a)?)?);
    Ok(())
}

pub fn ufd<R: Ufd>(r: &R, elements @ [a, b, c]: &[R::Elem; 3]) -> Result<()> {
    ring(r, elements)?;
    let (ac, bc) = (r.mul(a, c)?, r.mul(b, c)?);
    assert_eq!(r.divide(&ac, c)?, (!r.is_zero(c)).then(|| a.clone()));
    assert_eq!(r.mul(&r.unit(a), &r.normal(a.clone())?)?, *a);

    assert_eq!(r.normal(r.mul(&r.lcm(a, b)?, &r.gcd(a, b)?)?)?, r.normal(r.mul(a, b)?)?);

    let split = r.cofactors(&ac, &bc)?;
    assert_eq!(split.gcd, r.normal(r.mul(&r.gcd(a, b)?, c)?)?);
    assert_eq!((r.mul(&split.gcd, &split.a)?, r.mul(&split.gcd, &split.b)?), (ac, bc));
    assert!(r.is_zero(&split.gcd) || r.is_one(&r.gcd(&split.a, &split.b)?));
    Ok(())
}

pub fn euclidean_domain<R: EuclideanDomain>(r: &R, elements: &[R::Elem; 3]) -> Result<()> {
    ufd(r, elements)?;
    let [a, b, c] = elements;
    let Bezout { gcd, s, t } = extended_euclid(r, a, b)?;
    assert_eq!((&gcd, &gcd), (&r.gcd(a, b)?, &euclid(r, a, b)?));
    assert_eq!(r.add(&r.mul(&s, a)?, &r.mul(&t, b)?)?, gcd);
    match diophantine(r, a, b, c)? {
        Some([s, t]) => assert_eq!(r.add(&r.mul(&s, a)?, &r.mul(&t, b)?)?, *c),
        None => assert_eq!(r.divide(c, &gcd)?, None),
    }
    match r.div_rem(a, b) {
        Ok((quotient, remainder)) => assert_eq!(r.add(&r.mul(&quotient, b)?, &remainder)?, *a),
        Err(_) => assert!(r.is_zero(b)),
    }
    Ok(())
}

pub fn field<R: Field>(r: &R, elements @ [a, ..]: &[R::Elem; 3]) -> Result<()> {
    euclidean_domain(r, elements)?;
    match r.inverse(a) {
        Ok(inverse) => assert!(r.is_one(&r.mul(a, &inverse)?)),
        Err(_) => assert!(r.is_zero(a)),
    }
    Ok(())
}

//! Each dense method against the plain one on sparse polynomials.

use quickcheck::Gen;

use super::*;
use crate::algebra::fraction::Fractions;
use crate::algebra::poly::{Coefficients, Of, PolyRing, sampling};
use crate::algebra::ring::{
    EuclideanDomain, Field, GaloisField, IBig, Integers, Ring, extended_euclid, laws,
};
use crate::budget::Budget;
use crate::error::Result;
use crate::testing::{below, check, integer, integer_polys, pick};

/// A field that hides its prime field, so that nothing over it is narrowed.
#[derive(Clone)]
struct Wide<F>(F);

impl<F: Ring> Ring for Wide<F> {
    type Elem = F::Elem;

    fn zero(&self) -> F::Elem {
        self.0.zero()
    }

    fn one(&self) -> F::Elem {
        self.0.one()
    }

    fn integer(&self, n: IBig) -> F::Elem {
        self.0.integer(n)
    }

    fn neg(&self, a: F::Elem) -> F::Elem {
        self.0.neg(a)
    }

    fn add(&self, a: &F::Elem, b: &F::Elem) -> Result<F::Elem> {
        self.0.add(a, b)
    }

    fn mul(&self, a: &F::Elem, b: &F::Elem) -> Result<F::Elem> {
        self.0.mul(a, b)
    }
}

impl<F: Field> Field for Wide<F> {
    fn inverse(&self, a: &F::Elem) -> Result<F::Elem> {
        self.0.inverse(a)
    }
}

impl<F: Ring> Coefficients for Wide<F> {}

fn number<F: Field>(field: &F, g: &mut Gen, bits: usize) -> F::Elem {
    let inverse = field.inverse(&field.integer(pick(g, &[1, 1, 1, 2, 15]).into()));
    field.mul(&field.integer(integer(g, bits)), &inverse.unwrap_or_else(|_| field.one())).unwrap()
}

fn random<F: Field + Coefficients>(ring: &PolyRing<F>, g: &mut Gen, longest: u64) -> Result<Of<F>> {
    let (len, bits) = (below(g, longest), pick(g, &[1, 3, 70]));
    let shape = sampling::sparse(&vec![1; len as usize], 0).into_poly();
    ring.map(&shape, |_| Ok(number(&ring.base, g, bits)))
}

fn agrees_with_the_plain_methods<F: Field + Coefficients>(field: F, g: &mut Gen) -> Result<()> {
    let (ring, plain) = (integer_polys().over(field.clone()), integer_polys().over(Wide(field)));
    let (a, b) = (random(&ring, g, 90)?, random(&ring, g, 12)?);
    assert_eq!(ring.div_rem(&a, &b), plain.div_rem(&a, &b));
    let shared = random(&ring, g, 4)?;
    let a = ring.mul(&random(&ring, g, 10)?, &shared)?;
    let b = ring.mul(&random(&ring, g, 10)?, &shared)?;
    assert_eq!(extended_euclid(&ring, &a, &b)?, extended_euclid(&plain, &a, &b)?);
    assert_eq!(ring.resultant(&a, &b, 0)?, plain.resultant(&a, &b, 0)?);
    let narrow = ring.narrow(&[&a, &b, &shared])?.unwrap();
    laws::euclidean_domain(&narrow.ring, &narrow.polys.try_into().unwrap())?;
    let point = |_| (vec![number(&ring.base, g, 6)], number(&ring.base, g, 80));
    let points: Vec<_> = (0..a.len()).map(point).collect();
    assert_eq!(ring.interpolate(&[3], &points).ok(), plain.interpolate(&[3], &points).ok());
    Ok(())
}

#[test]
fn narrow_polynomials_agree_with_wide_ones() {
    check(25, |g| agrees_with_the_plain_methods(Fractions(Integers), g));
    for p in [2, 3, 32003, (1 << 61) - 1, (1 << 62) + 135, (1 << 64) - 59, i128::MAX] {
        check(25, |g| agrees_with_the_plain_methods(GaloisField::new(p)?, g));
    }
}

#[test]
fn a_short_inverse_ends_before_the_bound() -> Result<()> {
    // The resultant of b + 1 and a monic b is 1, however long their coefficients are.
    let b: Vec<IBig> = (0..9).map(|k| IBig::from(k + 2).pow(900)).chain([IBig::ONE]).collect();
    let a = integers::add(b.clone(), vec![IBig::ONE], &Budget::default())?;
    let (s, r) = integers::inverse(&a, &b, &Budget::new(1_000_000))?;
    let ring = Univariates::new(&IBig::ZERO, &Budget::default())?;
    assert_eq!(ring.fraction(s, r)?, ring.one());
    Ok(())
}

//! Ideals of polynomials over a field, and the quotient rings by them.

mod groebner;
mod quotient;

pub use quotient::QuotientRing;

use super::{Coefficients, Of, PolyRing};
use crate::algebra::ring::{Field, Ring};
use crate::error::Result;

/// An ideal. Canonical form: its reduced Gröbner basis in lexicographic order, so `==` is equality.
#[derive(Clone, Debug)]
pub struct Ideal<F: Ring> {
    ring: PolyRing<F>,
    basis: Vec<Of<F>>,
}

impl<F: Field + Coefficients> Ideal<F> {
    /// The ideal that the polynomials generate. All its operations draw on the budget of `ring`.
    pub fn new(ring: &PolyRing<F>, generators: &[Of<F>]) -> Result<Self> {
        Ok(Self { ring: ring.clone(), basis: groebner::reduced_basis(ring, generators)? })
    }

    /// The reduced Gröbner basis: monic, by increasing leading monomial.
    pub fn basis(&self) -> &[Of<F>] {
        &self.basis
    }

    /// Whether the ideal holds 1, so that its generators have no common zero.
    pub fn is_whole(&self) -> bool {
        self.basis.first().is_some_and(|least| least.is_constant())
    }

    /// The normal form of `a`. Two polynomials have the same one if their difference is in the ideal.
    pub fn reduce(&self, a: &Of<F>) -> Result<Of<F>> {
        groebner::remainder(&self.ring, a, &self.basis)
    }

    /// Whether `a` is in the ideal.
    pub fn contains(&self, a: &Of<F>) -> Result<bool> {
        Ok(self.reduce(a)?.is_empty())
    }

    /// The least ideal that holds both.
    pub fn sum(&self, other: &Self) -> Result<Self> {
        Self::new(&self.ring, &[&self.basis[..], &other.basis].concat())
    }

    /// The ideal of all sums of products of a member of each.
    pub fn product(&self, other: &Self) -> Result<Self> {
        let pairs =
            self.basis.iter().flat_map(|a| other.basis.iter().map(move |b| self.ring.mul(a, b)));
        Self::new(&self.ring, &pairs.collect::<Result<Vec<_>>>()?)
    }

    /// The product of `n` copies; the whole ring for none.
    pub fn pow(&self, n: u64) -> Result<Self> {
        let mut power = Self::new(&self.ring, &[self.ring.one()])?;
        for bit in (0..u64::BITS - n.leading_zeros()).rev() {
            power = power.product(&power)?;
            if n >> bit & 1 == 1 {
                power = power.product(self)?;
            }
        }
        Ok(power)
    }
}

impl<F: Ring> PartialEq for Ideal<F> {
    fn eq(&self, other: &Self) -> bool {
        self.basis == other.basis
    }
}

impl<F: Ring> Eq for Ideal<F> {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::ring::{GaloisField, Ufd, laws};
    use crate::testing::{SMALL, Shape, check, integer_polys, poly};

    #[test]
    fn a_basis_depends_on_the_ideal_alone() {
        let ring = integer_polys().over(GaloisField::new(101).unwrap());
        check(150, |g| {
            let [a, b, c, d] = [(); 4]
                .map(|()| ring.from_integers(&poly(g, Shape { terms: 3, ..SMALL })).unwrap());
            let ideal = |generators: &[&Of<GaloisField>]| {
                Ideal::new(&ring, &generators.iter().map(|&p| p.clone()).collect::<Vec<_>>())
            };
            let (pair, member) =
                (ideal(&[&a, &b])?, ring.add(&ring.mul(&a, &c)?, &ring.mul(&b, &d)?)?);
            assert!(pair.contains(&member)?);
            assert_eq!(pair, ideal(&[&member, &ring.add(&b, &ring.mul(&a, &c)?)?, &a])?);
            assert_eq!(pair, ideal(&[&a])?.sum(&ideal(&[&b])?)?);
            assert_eq!(ideal(&[&a])?.pow(3)?, ideal(&[&ring.pow(&a, 3)?])?);
            assert_eq!(
                pair.product(&ideal(&[&c])?)?,
                ideal(&[&ring.mul(&a, &c)?, &ring.mul(&b, &c)?])?
            );

            let quotient = QuotientRing::new(pair.clone());
            let elements =
                [pair.reduce(&c)?, pair.reduce(&d)?, pair.reduce(&ring.add(&c, &ring.one())?)?];
            laws::ring(&quotient, &elements)
        });
    }

    #[test]
    fn in_one_variable_the_basis_is_the_gcd_and_inverses_are_euclids() {
        let ring = integer_polys().over(GaloisField::new(5).unwrap());
        check(200, |g| {
            let [a, b] = [(); 2].map(|()| {
                ring.from_integers(&poly(g, Shape { variables: 1, degree: 6, ..SMALL })).unwrap()
            });
            if !b.is_constant() {
                assert_eq!(
                    Ideal::new(&ring, &[a.clone(), b.clone()])?.basis(),
                    [ring.gcd(&a, &b)?]
                );
                let quotient = QuotientRing::new(Ideal::new(&ring, std::slice::from_ref(&b))?);
                assert_eq!(
                    quotient.inverse(&a)?,
                    crate::algebra::ring::inverse_modulo(&ring, &a, &b)?
                );
                assert_eq!(quotient.is_zero_divisor(&a)?, !ring.is_one(&ring.gcd(&a, &b)?));
            }
            Ok(())
        });
    }
}

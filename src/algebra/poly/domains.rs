//! What each coefficient ring knows better than the generic methods.

use super::accumulator::{Accumulator, Limbs, Plain};
use super::arithmetic::{Coefficients, Of, Shared};
use super::gcd::modular::{self, Extensions};
use super::{PolyRing, div, mul, pow};
use crate::algebra::ring::{
    Cofactors, Field, GaloisField, GaussianIntegers, IBig, Integers, IntegersModulo, Primes, Ring,
};
use crate::error::Result;

impl Shared for Integers {}
impl Shared for GaussianIntegers {}
impl Shared for GaloisField {}

static ZERO: IBig = IBig::ZERO;
static ONE: IBig = IBig::ONE;

impl Coefficients for Integers {
    fn prime_field(&self) -> Option<&IBig> {
        Some(&ZERO)
    }

    fn as_ratio<'a>(&self, c: &'a IBig) -> Option<[&'a IBig; 2]> {
        Some([c, &ONE])
    }

    fn multiply(ring: &PolyRing<Self>, a: &Of<Self>, b: &Of<Self>) -> Result<Of<Self>> {
        mul::integer(ring, a, b)
    }

    fn divide_poly(ring: &PolyRing<Self>, a: &Of<Self>, b: &Of<Self>) -> Result<Option<Of<Self>>> {
        div::over_integers(ring, a, b)
    }

    fn primitive_cofactors(
        ring: &PolyRing<Self>,
        a: &Of<Self>,
        b: &Of<Self>,
    ) -> Result<Cofactors<Of<Self>>> {
        modular::cofactors::<_, Primes>(ring, a, b)
    }

    fn power_words(&self, a: &Of<Self>, n: u64) -> u64 {
        pow::integer_power_words(a.coefficients().iter(), n)
    }
}

impl Coefficients for GaussianIntegers {
    fn prime_field(&self) -> Option<&IBig> {
        Some(&ZERO)
    }

    fn as_ratio<'a>(&self, c: &'a Self::Elem) -> Option<[&'a IBig; 2]> {
        c.im.is_zero().then_some([&c.re, &ONE])
    }

    fn divide_poly(ring: &PolyRing<Self>, a: &Of<Self>, b: &Of<Self>) -> Result<Option<Of<Self>>> {
        div::over_numbers(ring, a, b, Plain::new(&ring.base))
    }

    fn primitive_cofactors(
        ring: &PolyRing<Self>,
        a: &Of<Self>,
        b: &Of<Self>,
    ) -> Result<Cofactors<Of<Self>>> {
        modular::cofactors::<_, Primes>(ring, a, b)
    }

    fn power_words(&self, a: &Of<Self>, n: u64) -> u64 {
        pow::integer_power_words(a.coefficients().iter().flat_map(|c| [&c.re, &c.im]), n)
            .saturating_mul(2)
    }
}

impl Coefficients for IntegersModulo {
    fn multiply(ring: &PolyRing<Self>, a: &Of<Self>, b: &Of<Self>) -> Result<Of<Self>> {
        mul::residue(ring, a, b)
    }

    fn power_words(&self, _: &Of<Self>, _: u64) -> u64 {
        self.words(self.modulus()) as u64
    }
}

/// A sum of products over Z that is reduced once, at the end.
struct Reduced<'a>(&'a GaloisField, Limbs);

impl Accumulator for Reduced<'_> {
    type Factor = IBig;
    type Sum = IBig;

    fn add_product(&mut self, a: &IBig, b: &IBig) -> Result<()> {
        self.1.add_product(a, b)
    }

    fn take(&mut self) -> IBig {
        self.0.integer(self.1.take())
    }
}

impl Coefficients for GaloisField {
    fn prime_field(&self) -> Option<&IBig> {
        Some(self.order())
    }

    fn as_ratio<'a>(&self, c: &'a IBig) -> Option<[&'a IBig; 2]> {
        Some([c, &ONE])
    }

    fn multiply(ring: &PolyRing<Self>, a: &Of<Self>, b: &Of<Self>) -> Result<Of<Self>> {
        mul::residue(ring, a, b)
    }

    fn divide_poly(ring: &PolyRing<Self>, a: &Of<Self>, b: &Of<Self>) -> Result<Option<Of<Self>>> {
        // A monic divisor spares an inverse for each term of the quotient.
        let inverse = ring.base.inverse(&b.coefficients()[0])?;
        let sum = Reduced(&ring.base, Limbs::default());
        let monic = ring.mul_term(b, &[], &inverse)?;
        let quotient = match div::dense_modulo(ring, a, &monic)? {
            Some(outcome) => outcome,
            None => div::heap(ring, a, &monic, sum)?,
        };
        quotient.map(|quotient| ring.mul_term(&quotient, &[], &inverse)).transpose()
    }

    fn primitive_cofactors(
        ring: &PolyRing<Self>,
        a: &Of<Self>,
        b: &Of<Self>,
    ) -> Result<Cofactors<Of<Self>>> {
        modular::cofactors::<_, Extensions>(ring, a, b)
    }

    fn power_words(&self, _: &Of<Self>, _: u64) -> u64 {
        self.words(self.order()) as u64
    }
}

impl<R: Coefficients> Coefficients for PolyRing<R> {}

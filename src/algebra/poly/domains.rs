//! What each coefficient ring knows better than the generic methods.

use super::accumulator::{Accumulator, Limbs, Plain};
use super::arithmetic::Of;
use super::gcd::modular::{self, Extensions};
use super::{PolyRing, div, gcd, mul, pow};
use crate::algebra::ring::{
    Cofactors, Field, GaloisField, GaussianIntegers, IBig, Integers, IntegersModulo,
    IntegralDomain, Primes, Ring, Ufd,
};
use crate::error::Result;

/// A ring that polynomials take coefficients from. `impl Coefficients for MyRing {}` is all that a
/// ring needs; the built-in rings have faster methods behind it.
pub trait Coefficients: Ring {
    /// The product of polynomials that have at least two terms each.
    #[doc(hidden)]
    fn multiply(ring: &PolyRing<Self>, a: &Of<Self>, b: &Of<Self>) -> Result<Of<Self>> {
        mul::generic(ring, a, b)
    }

    /// The exact quotient of a nonzero polynomial by one that has at least two terms.
    #[doc(hidden)]
    fn divide_poly(ring: &PolyRing<Self>, a: &Of<Self>, b: &Of<Self>) -> Result<Option<Of<Self>>>
    where
        Self: IntegralDomain,
    {
        div::heap(ring, a, b, Plain::new(&ring.base))
    }

    /// The cofactors of primitive, unit normal polynomials that no variable divides. The gcd need
    /// not be unit normal.
    #[doc(hidden)]
    fn primitive_cofactors(
        ring: &PolyRing<Self>,
        a: &Of<Self>,
        b: &Of<Self>,
    ) -> Result<Cofactors<Of<Self>>>
    where
        Self: Ufd,
    {
        gcd::prs::cofactors(ring, a, b)
    }

    /// The characteristic, if it is zero or a prime and [`Self::as_ratio`] knows the ring.
    #[doc(hidden)]
    fn prime_field(&self) -> Option<&IBig> {
        None
    }

    /// The coprime numerator and positive denominator of an element of the prime field. In GF(p)
    /// they are its representative and 1.
    #[doc(hidden)]
    fn as_ratio<'a>(&self, _: &'a Self::Elem) -> Option<[&'a IBig; 2]> {
        None
    }

    /// An upper estimate of the words in a coefficient of `a^n`.
    #[doc(hidden)]
    fn power_words(&self, a: &Of<Self>, n: u64) -> u64 {
        let widest = a.coefficients().iter().map(|c| self.words(c)).max();
        n.saturating_mul(widest.unwrap_or(0) as u64)
    }
}

/// The built-in domains, whose polynomials threads can share. A ring of the user's need not allow it.
pub trait Shared: Coefficients<Elem: Send + Sync> + Ufd + Sync {}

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
        div::over_numbers(ring, a, b, Limbs::default())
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
        let quotient = div::heap(ring, a, &ring.mul_term(b, &[], &inverse)?, sum)?;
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

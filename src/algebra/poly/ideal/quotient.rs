//! The quotient by an ideal, and division in it.
//!
//! Division is elimination: adjoin `u = 1/b` and `t = a/b` as the two greatest variables, and read
//! the answer off the Gröbner basis.

use super::Ideal;
use crate::algebra::poly::{Coefficients, Of, Poly, Power, Var};
use crate::algebra::ring::{Field, IBig, Ring};
use crate::error::Result;

const U: Var = 0;
const T: Var = 1;

/// The polynomials modulo an ideal. Elements are normal forms, as [`Ideal::reduce`] gives them.
#[derive(Clone, Debug)]
pub struct QuotientRing<F: Ring>(Ideal<F>);

impl<F: Field + Coefficients> QuotientRing<F> {
    /// The polynomials modulo `ideal`.
    pub fn new(ideal: Ideal<F>) -> Self {
        Self(ideal)
    }

    /// The ideal.
    pub fn ideal(&self) -> &Ideal<F> {
        &self.0
    }

    /// `1/b`, if `b` is a unit.
    pub fn inverse(&self, b: &Of<F>) -> Result<Option<Of<F>>> {
        let fraction = self.least_fraction(&self.0.ring.one(), b)?;
        Ok(fraction
            .filter(|(_, denominator)| denominator.is_constant())
            .map(|(inverse, _)| inverse))
    }

    /// Whether `b` times some nonzero element is zero.
    pub fn is_zero_divisor(&self, b: &Of<F>) -> Result<bool> {
        Ok(self.least_fraction(&self.0.ring.one(), b)?.is_none())
    }

    /// `a/b` over the least monic denominator that it has, which depends on its value alone.
    /// `None` if `b` is a zero divisor.
    pub(crate) fn least_fraction(&self, a: &Of<F>, b: &Of<F>) -> Result<Option<(Of<F>, Of<F>)>> {
        let ring = &self.0.ring;
        let ratio = ring.sub(&ring.variable(T)?, &ring.mul(&ring.variable(U)?, &raised(a)?)?)?;
        let basis = self.localized(b, ratio)?.basis;
        // Inverting a zero divisor makes more polynomials zero.
        let old = basis.iter().take_while(|poly| poly.degree(U) + poly.degree(T) == 0);
        if !old.cloned().map(lowered).eq(self.0.basis.iter().cloned()) {
            return Ok(None);
        }
        let linear =
            basis.get(self.0.basis.len()).filter(|poly| poly.degree(U) == 0 && poly.degree(T) == 1);
        Ok(linear.map(|poly| {
            (ring.neg(lowered(poly.coefficient_of(T, 0))), lowered(poly.coefficient_of(T, 1)))
        }))
    }

    /// Whether `b` vanishes at every zero of the ideal at which `a` does (Rabinowitsch).
    pub(crate) fn vanishes_with(&self, a: &Of<F>, b: &Of<F>) -> Result<bool> {
        Ok(self.localized(b, raised(a)?)?.is_whole())
    }

    /// The ideal with `u*b = 1` and one more generator.
    fn localized(&self, b: &Of<F>, extra: Of<F>) -> Result<Ideal<F>> {
        let ring = &self.0.ring;
        let mut generators = self.0.basis.iter().map(raised).collect::<Result<Vec<_>>>()?;
        generators
            .extend([ring.sub(&ring.mul(&ring.variable(U)?, &raised(b)?)?, &ring.one())?, extra]);
        Ideal::new(ring, &generators)
    }
}

/// Makes room for the two new variables.
fn raised<C: Clone>(a: &Poly<C>) -> Result<Poly<C>> {
    a.degrees().last().map(|last| Power::checked(last.var() + 2, 1)).transpose()?;
    Ok(a.clone().map_powers(|power| Power::new(power.var() + 2, power.exponent())))
}

fn lowered<C>(a: Poly<C>) -> Poly<C> {
    a.map_powers(|power| Power::new(power.var() - 2, power.exponent()))
}

impl<F: Field + Coefficients> Ring for QuotientRing<F> {
    type Elem = Of<F>;

    fn zero(&self) -> Of<F> {
        self.0.ring.zero()
    }

    fn one(&self) -> Of<F> {
        self.integer(IBig::ONE)
    }

    fn integer(&self, n: IBig) -> Of<F> {
        if self.0.is_whole() { self.zero() } else { self.0.ring.integer(n) }
    }

    fn neg(&self, a: Of<F>) -> Of<F> {
        self.0.ring.neg(a)
    }

    fn add(&self, a: &Of<F>, b: &Of<F>) -> Result<Of<F>> {
        self.0.ring.add(a, b)
    }

    fn mul(&self, a: &Of<F>, b: &Of<F>) -> Result<Of<F>> {
        self.0.reduce(&self.0.ring.mul(a, b)?)
    }

    fn words(&self, a: &Of<F>) -> usize {
        self.0.ring.words(a)
    }
}

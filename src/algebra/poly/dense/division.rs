//! Division by a monic dense polynomial: the schoolbook's, or by Newton's iteration over the fast
//! product. Reversed, a quotient is the start of the series `a/b`.

use super::{Dense, DenseRing};
use crate::algebra::poly::finite::FiniteField;
use crate::algebra::poly::tuning::{QUOTIENT_TRANSFORMS, RECIPROCAL_TRANSFORMS};
use crate::algebra::ring::{IBig, bit_length};
use crate::error::Result;

/// A monic polynomial, prepared for many remainders of products.
pub struct Modulus<'a, F: FiniteField> {
    pub ring: DenseRing<'a, F>,
    pub poly: Dense<F>,
    /// The start of the reciprocal of the reversed polynomial; empty if it would not pay.
    reciprocal: Dense<F>,
}

fn reversed<E: Clone>(a: &[E], len: usize) -> Vec<E> {
    a.iter().rev().take(len).cloned().collect()
}

impl<F: FiniteField> DenseRing<'_, F> {
    /// The quotient of `a` by a monic `b`.
    pub fn div(self, a: &[F::Elem], b: &[F::Elem]) -> Result<Dense<F>> {
        let len = (a.len() + 1).saturating_sub(b.len());
        if self.newton_wins(len, b, RECIPROCAL_TRANSFORMS) {
            self.div_by_reciprocal(a, &self.reciprocal(b, len)?, len)
        } else {
            self.div_by_schoolbook(a, b)
        }
    }

    /// Whether a quotient of this length costs less by so many transforms.
    fn newton_wins(self, len: usize, b: &[F::Elem], transforms: usize) -> bool {
        let schoolbook = self.convolutions_cost(len, b.len().min(len / 2));
        self.transforms_cost(transforms, (2 * len).saturating_sub(1)) < schoolbook
    }

    pub(super) fn div_by_schoolbook(self, a: &[F::Elem], b: &[F::Elem]) -> Result<Dense<F>> {
        let degree = b.len() - 1;
        let mut quotient = a.get(degree..).unwrap_or_default().to_vec();
        self.pay_convolutions(quotient.len(), degree.min(quotient.len() / 2))?;
        for k in (0..quotient.len()).rev() {
            let len = degree.min(quotient.len() - 1 - k);
            let above = self.field.convolution(&quotient[k + 1..][..len], &b[degree - len..degree]);
            quotient[k] = self.field.sub(&quotient[k], &above);
        }
        Ok(quotient)
    }

    pub(super) fn div_by_reciprocal(
        self,
        a: &[F::Elem],
        series: &[F::Elem],
        len: usize,
    ) -> Result<Dense<F>> {
        let mut quotient = self.mul_low(&reversed(a, len), series, len)?;
        quotient.reverse();
        Ok(quotient)
    }

    /// The first `len > 0` coefficients of the reciprocal of the reversed `b`.
    pub(super) fn reciprocal(self, b: &[F::Elem], len: usize) -> Result<Dense<F>> {
        let (b, mut series) = (reversed(b, len), vec![self.field.one()]);
        for halvings in (0..len.next_power_of_two().ilog2()).rev() {
            let (known, wanted) = (series.len(), len.div_ceil(1 << halvings));
            let error = self.mul_low(&b, &series, wanted)?;
            let change = self.mul_low(&series, &error[known..], wanted - known)?;
            series.extend(change.iter().map(|c| self.field.neg(c)));
        }
        Ok(series)
    }

    /// The quotient and the remainder of `a` by a monic `b`.
    pub fn div_rem(self, a: &[F::Elem], b: &[F::Elem]) -> Result<(Dense<F>, Dense<F>)> {
        let quotient = self.div(a, b)?;
        let remainder = self.remainder(a, b, &quotient)?;
        Ok((quotient, remainder))
    }

    fn remainder(self, a: &[F::Elem], b: &[F::Elem], quotient: &[F::Elem]) -> Result<Dense<F>> {
        let mut remainder = self.mul_low(quotient, b, a.len().min(b.len() - 1))?;
        remainder.iter_mut().zip(a).for_each(|(r, c)| *r = self.field.sub(c, r));
        self.trim(&mut remainder);
        Ok(remainder)
    }

    pub fn rem(self, a: &[F::Elem], modulus: &[F::Elem]) -> Result<Dense<F>> {
        Ok(self.div_rem(a, modulus)?.1)
    }

    pub fn mul_mod(self, a: &[F::Elem], b: &[F::Elem], modulus: &[F::Elem]) -> Result<Dense<F>> {
        self.rem(&self.mul(a, b)?, modulus)
    }

    pub fn pow_mod(self, a: &[F::Elem], n: &IBig, modulus: &[F::Elem]) -> Result<Dense<F>> {
        Modulus::new(self, modulus.to_vec())?.pow(a, n)
    }
}

impl<'a, F: FiniteField> Modulus<'a, F> {
    pub fn new(ring: DenseRing<'a, F>, poly: Dense<F>) -> Result<Self> {
        let len = poly.len() - 1;
        let pays = ring.newton_wins(len, &poly, QUOTIENT_TRANSFORMS);
        let reciprocal = if pays { ring.reciprocal(&poly, len)? } else { Vec::new() };
        Ok(Self { ring, poly, reciprocal })
    }

    pub fn degree(&self) -> usize {
        self.poly.len() - 1
    }

    /// The remainder of `a*b`.
    pub fn mul(&self, a: &[F::Elem], b: &[F::Elem]) -> Result<Dense<F>> {
        let (ring, product) = (self.ring, self.ring.mul(a, b)?);
        let len = product.len().saturating_sub(self.degree());
        if len > self.reciprocal.len() {
            return ring.rem(&product, &self.poly);
        }
        let quotient = ring.div_by_reciprocal(&product, &self.reciprocal, len)?;
        ring.remainder(&product, &self.poly, &quotient)
    }

    /// The remainder of `a^n`.
    pub fn pow(&self, a: &[F::Elem], n: &IBig) -> Result<Dense<F>> {
        (0..bit_length(n)).rev().try_fold(vec![self.ring.field.one()], |power, bit| {
            let square = self.mul(&power, &power)?;
            if dashu_int::ops::BitTest::bit(n, bit) { self.mul(&square, a) } else { Ok(square) }
        })
    }
}

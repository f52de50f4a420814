//! Products and remainders of dense polynomials. Each coefficient of a result is one convolution,
//! which a field can sum before it reduces.

use super::{Dense, DenseRing};
use crate::budget::times;
use crate::error::Result;
use crate::poly::finite::FiniteField;
use crate::ring::{IBig, bit_length};

impl<F: FiniteField> DenseRing<'_, F> {
    /// Pays for `count` convolutions of this length.
    pub fn pay_convolutions(self, count: usize, len: usize) -> Result<()> {
        self.budget.spend(times([count, self.field.convolution_cost(len)]).saturating_add(40))
    }

    /// The coefficient of `x^k` in `a*b`. The caller pays.
    #[inline]
    pub fn product_coefficient(self, a: &[F::Elem], b: &[F::Elem], k: usize) -> F::Elem {
        let (start, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
        if start >= end {
            return self.field.zero();
        }
        self.field.convolution(&a[start..end], &b[k + 1 - end..k + 1 - start])
    }

    /// The first `len` coefficients of `a*b`, zeros included.
    pub fn mul_low(self, a: &[F::Elem], b: &[F::Elem], len: usize) -> Result<Dense<F>> {
        self.pay_convolutions(len, (a.len() * b.len()).div_ceil(a.len() + b.len() + 1))?;
        Ok((0..len).map(|k| self.product_coefficient(a, b, k)).collect())
    }

    pub fn mul(self, a: &[F::Elem], b: &[F::Elem]) -> Result<Dense<F>> {
        self.mul_low(a, b, if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 })
    }

    /// `a + factor*b`.
    pub fn combine(self, mut a: Dense<F>, factor: i8, b: &[F::Elem]) -> Result<Dense<F>> {
        self.pay(b.len() as u64 + 4)?;
        a.resize(a.len().max(b.len()), self.field.zero());
        self.add_multiple(&mut a, &self.field.integer(&factor.into()), b);
        self.trim(&mut a);
        Ok(a)
    }

    /// The quotient of `a` by a monic `b`.
    pub fn div(self, a: &[F::Elem], b: &[F::Elem]) -> Result<Dense<F>> {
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

    /// The quotient and the remainder of `a` by a monic `b`.
    pub fn div_rem(self, a: &[F::Elem], b: &[F::Elem]) -> Result<(Dense<F>, Dense<F>)> {
        let quotient = self.div(a, b)?;
        let mut remainder = self.mul_low(&quotient, b, a.len().min(b.len() - 1))?;
        remainder.iter_mut().zip(a).for_each(|(r, c)| *r = self.field.sub(c, r));
        self.trim(&mut remainder);
        Ok((quotient, remainder))
    }

    pub fn rem(self, a: &[F::Elem], modulus: &[F::Elem]) -> Result<Dense<F>> {
        Ok(self.div_rem(a, modulus)?.1)
    }

    pub fn mul_mod(self, a: &[F::Elem], b: &[F::Elem], modulus: &[F::Elem]) -> Result<Dense<F>> {
        self.rem(&self.mul(a, b)?, modulus)
    }

    pub fn pow_mod(self, a: &[F::Elem], n: &IBig, modulus: &[F::Elem]) -> Result<Dense<F>> {
        (0..bit_length(n)).rev().try_fold(vec![self.field.one()], |power, bit| {
            let square = self.mul_mod(&power, &power, modulus)?;
            let is_set = dashu_int::ops::BitTest::bit(n, bit);
            if is_set { self.mul_mod(&square, a, modulus) } else { Ok(square) }
        })
    }

    /// `1/a` modulo a monic polynomial; `None` unless they are coprime.
    pub fn inverse_mod(self, a: &[F::Elem], modulus: &[F::Elem]) -> Result<Option<Dense<F>>> {
        // Each pair (r, s) has r = s*a.
        let mut row = (modulus.to_vec(), Vec::new());
        let mut next = (self.rem(a, modulus)?, vec![self.field.one()]);
        while next.0.len() > 1 {
            // A pseudo-remainder step needs no inverse.
            if row.0.len() < next.0.len() {
                std::mem::swap(&mut row, &mut next);
                continue;
            }
            let mut term = self.zeros((row.0.len() - next.0.len()) as u64)?;
            term.extend(row.0.last().cloned());
            let eliminate = |high: Dense<F>, low: &[F::Elem]| {
                let scaled = self.scale(high, &next.0[next.0.len() - 1])?;
                self.combine(scaled, -1, &self.mul(&term, low)?)
            };
            row = (eliminate(row.0, &next.0)?, eliminate(row.1, &next.1)?);
        }
        let Some(inverse) = self.invert(&next.0.pop().unwrap_or_default())? else {
            return Ok(None);
        };
        self.scale(next.1, &inverse).map(Some)
    }

    pub fn derivative(self, a: &[F::Elem]) -> Result<Dense<F>> {
        self.pay(times([a.len(), 3]))?;
        let term = |k: usize| self.field.mul(&a[k], &self.field.integer(&k.into()));
        Ok((1..a.len()).map(term).collect())
    }

    /// Whether `a` has a nonzero last coefficient and no repeated factor.
    pub fn is_separable(self, a: &[F::Elem]) -> Result<bool> {
        let keeps_degree = a.last().is_some_and(|c| !self.field.is_zero(c));
        Ok(keeps_degree && self.gcd(a.to_vec(), self.derivative(a)?)?.len() == 1)
    }

    /// Replaces `a(x)` by `a(x + by)`.
    pub fn shift(self, a: &mut [F::Elem], by: &F::Elem) -> Result<()> {
        let len = a.iter().rposition(|c| !self.field.is_zero(c)).map_or(0, |top| top + 1);
        self.pay(times([len, len]) / 2)?;
        // Horner's rule, ordered so that the steps of one round do not wait for each other.
        for start in (1..len).rev() {
            for k in start..len {
                a[k - 1] = self.field.mul_add(&a[k], by, &a[k - 1]);
            }
        }
        Ok(())
    }
}

//! Sums, derivatives and shifts of dense polynomials.

use super::{Dense, DenseRing};
use crate::algebra::poly::finite::FiniteField;
use crate::budget::times;
use crate::error::Result;

impl<F: FiniteField> DenseRing<'_, F> {
    /// `a + sign*b`, for a `sign` of 1 or -1.
    pub fn combine(self, mut a: Dense<F>, sign: i8, b: &[F::Elem]) -> Result<Dense<F>> {
        self.pay(b.len() as u64 + 4)?;
        a.resize(a.len().max(b.len()), self.field.zero());
        let (field, pairs) = (self.field, a.iter_mut().zip(b));
        match sign {
            0.. => pairs.for_each(|(a, b)| *a = field.add(a, b)),
            _ => pairs.for_each(|(a, b)| *a = field.sub(a, b)),
        }
        self.trim(&mut a);
        Ok(a)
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

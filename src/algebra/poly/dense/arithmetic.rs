//! Sums, inverses, derivatives and shifts of dense polynomials.

use super::{Dense, DenseRing};
use crate::algebra::poly::finite::FiniteField;
use crate::budget::times;
use crate::error::Result;

impl<F: FiniteField> DenseRing<'_, F> {
    /// `a + factor*b`.
    pub fn combine(self, mut a: Dense<F>, factor: i8, b: &[F::Elem]) -> Result<Dense<F>> {
        self.pay(b.len() as u64 + 4)?;
        a.resize(a.len().max(b.len()), self.field.zero());
        self.add_multiple(&mut a, &self.field.integer(&factor.into()), b);
        self.trim(&mut a);
        Ok(a)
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

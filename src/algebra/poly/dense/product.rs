//! Products of dense polynomials. In the schoolbook method each coefficient is one convolution,
//! which a field can sum before it reduces. The field's fast product takes over where it costs less.

use super::{Dense, DenseRing};
use crate::algebra::poly::finite::{FiniteField, Sums};
use crate::algebra::poly::tuning::{SHORT_FACTOR, WORKING_COPIES};
use crate::budget::times;
use crate::error::Result;

impl<F: FiniteField> DenseRing<'_, F> {
    /// The cost of `count` convolutions of this length.
    pub(super) fn convolutions_cost(self, count: usize, len: usize) -> u64 {
        times([count, self.field.convolution_cost(len)]).saturating_add(40)
    }

    /// Pays for `count` convolutions of this length.
    pub fn pay_convolutions(self, count: usize, len: usize) -> Result<()> {
        self.budget.spend(self.convolutions_cost(count, len))
    }

    /// The cost of `len` coefficients of a schoolbook product.
    fn schoolbook_cost(self, a: &[F::Elem], b: &[F::Elem], len: usize) -> u64 {
        self.convolutions_cost(len, (a.len() * b.len()).div_ceil(a.len() + b.len() + 1))
    }

    /// The cost of so many transforms for results of this length, saturating if there are none.
    pub(super) fn transforms_cost(self, count: usize, len: usize) -> u64 {
        let each = if len < 2 * SHORT_FACTOR { None } else { self.field.transform_cost(len) };
        each.map_or(u64::MAX, |each| each.saturating_mul(count as u64))
    }

    /// The sums by the fast product, if that costs less than `rival`.
    fn fast(self, sums: &Sums<F::Elem>, rival: u64) -> Result<Option<Vec<Dense<F>>>> {
        let (count, len) = (sums.factors.len() + sums.pairs.len(), sums.longest());
        let cost = self.transforms_cost(count, len);
        if cost >= rival {
            return Ok(None);
        }
        self.budget.hold(times([count, len, self.field.words(), WORKING_COPIES]))?;
        self.budget.spend(cost)?;
        Ok(Some(self.field.evaluate(sums)))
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
        let (a, b) = (&a[..a.len().min(len)], &b[..b.len().min(len)]);
        let cost = self.schoolbook_cost(a, b, len);
        // A square transforms its one factor once.
        let last = usize::from(!std::ptr::eq(a, b));
        if a.len().min(b.len()) >= SHORT_FACTOR
            && let sums = (Sums { factors: &[a, b][..=last], pairs: &[&[(0, last)]] })
            && let Some(mut product) = self.fast(&sums, cost)?.and_then(|mut sums| sums.pop())
        {
            product.resize(len, self.field.zero());
            return Ok(product);
        }
        self.budget.spend(cost)?;
        Ok((0..len).map(|k| self.product_coefficient(a, b, k)).collect())
    }

    pub fn mul(self, a: &[F::Elem], b: &[F::Elem]) -> Result<Dense<F>> {
        self.mul_low(a, b, if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 })
    }

    /// Each of the sums, with no leading zeros.
    pub(super) fn sums(self, sums: &Sums<F::Elem>) -> Result<Vec<Dense<F>>> {
        let factors = |&(i, j): &(usize, usize)| (sums.factors[i], sums.factors[j]);
        let pairs = sums.pairs.iter().copied().flatten().map(factors);
        let rival = pairs.map(|(a, b)| self.schoolbook_cost(a, b, a.len() + b.len()));
        if let Some(mut results) = self.fast(sums, rival.fold(0, u64::saturating_add))? {
            results.iter_mut().for_each(|sum| self.trim(sum));
            return Ok(results);
        }
        let add = |sum, (a, b)| self.combine(sum, 1, &self.mul(a, b)?);
        sums.pairs.iter().map(|pairs| pairs.iter().map(factors).try_fold(Vec::new(), add)).collect()
    }
}

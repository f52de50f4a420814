//! Quotients of power series; and composition and reversion, with about `2*sqrt(len)` products each.

use super::integers;
use super::ring::{Univariate, Univariates};
use crate::algebra::ring::{IBig, Integers, Ring, Ufd};
use crate::error::Result;

impl Univariates {
    /// The powers of `a` from 0 to `last`, modulo `x^len`.
    fn powers(&self, a: &Univariate, last: usize, len: usize) -> Result<Vec<Univariate>> {
        let (mut powers, mut held) = (vec![self.one()], 0);
        for k in 0..last {
            let half = k.div_ceil(2);
            let [a, b] = if k % 2 == 1 { [&powers[half]; 2] } else { [&powers[k], a] };
            powers.push(self.mul_low(a, b, len)?);
            held += self.words(&powers[k + 1]) as u64;
            self.budget.hold(held)?;
        }
        Ok(powers)
    }

    /// `a/b` modulo `x^len`, for a `b` with a constant term, by Newton's iteration. The last step goes
    /// straight to the quotient (Karp and Markstein).
    pub fn series_quotient(
        &self,
        a: &Univariate,
        b: &Univariate,
        len: usize,
    ) -> Result<Univariate> {
        // From `a/b` and `1/b` to half the length, `a/b` to the whole.
        let step = |a: &Univariate, start: Univariate, inverse: &Univariate, len: usize| {
            let mut error = self.sub(a, &self.mul_low(b, &start, len)?)?;
            let known = error.top.iter().take(len).take_while(|c| c.is_zero()).count();
            error.top.drain(..known);
            let mut change = self.mul_low(&error, inverse, len - known)?;
            change.top.splice(..0, vec![IBig::ZERO; known]);
            self.add(&start, &change)
        };
        let (half, mut inverse) =
            (len.div_ceil(2), self.fraction(vec![b.bottom.clone()], b.top[0].clone())?);
        for halvings in (0..half.next_power_of_two().ilog2()).rev() {
            inverse = step(&self.one(), inverse.clone(), &inverse, half.div_ceil(1 << halvings))?;
        }
        step(a, self.mul_low(a, &inverse, half)?, &inverse, len)
    }

    /// `outer(inner)` modulo `x^len`, for an `inner` that vanishes at 0. The first powers of `inner`
    /// evaluate each block of `outer`, and Horner's rule joins the blocks (Brent and Kung).
    pub fn compose(
        &self,
        outer: &Univariate,
        inner: &Univariate,
        len: usize,
    ) -> Result<Univariate> {
        let (block, budget) = (outer.top.len().isqrt().max(1), &self.budget);
        let powers = self.powers(inner, block, len)?;
        let mut bottoms = powers[..block].iter().map(|power| &power.bottom);
        let common = bottoms.try_fold(IBig::ONE, |common, d| Integers.lcm(&common, d))?;
        let fills: Vec<IBig> =
            powers[..block].iter().map(|power| &common / &power.bottom).collect();
        let mut sum = self.zero();
        for (index, chunk) in outer.top.chunks(block).enumerate().rev() {
            // What is multiplied by `inner^k` later needs that many terms less now.
            let len = len.saturating_sub(index * block);
            let weights = chunk.iter().zip(&fills).map(|(c, fill)| c * fill).collect();
            let weights = self.fraction(weights, &common * &outer.bottom)?;
            let coefficient = |k: usize| {
                let pairs = weights.top.iter().zip(&powers);
                integers::dot(pairs.filter_map(|(w, power)| Some((w, power.top.get(k)?))), budget)
            };
            let top = (0..len).map(coefficient).collect::<Result<_>>()?;
            let own = Univariate { top, bottom: weights.bottom };
            sum = self.add(&self.mul_low(&sum, &powers[block], len)?, &own)?;
        }
        Ok(sum)
    }

    /// For `k` in `1..len`, the coefficient of `x^k` in the reversion of `x/h`, as a numerator and
    /// a denominator. It is that of `x^(k - 1)` in `h^k/k` (Lagrange, in Johansson's blocks).
    pub fn reversion(&self, h: &Univariate, len: usize) -> Result<Vec<[IBig; 2]>> {
        let block = len.isqrt().max(1);
        let (powers, mut giant) = (self.powers(h, block, len)?, self.one());
        let coefficient = |k: usize| {
            if k.is_multiple_of(block) {
                giant = self.mul_low(&giant, &powers[block], len)?;
            }
            let baby = &powers[k % block];
            let top = integers::product_coefficient(&giant.top, &baby.top, k - 1, &self.budget)?;
            Ok([top, &giant.bottom * &baby.bottom * k])
        };
        (1..len).map(coefficient).collect()
    }
}

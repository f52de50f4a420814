//! Quotients, powers and exponentials one coefficient at a time, each from its differential
//! equation (Knuth, The Art of Computer Programming, section 4.7).
//!
//! The time is the length times the number of terms in the argument. Arguments start at `x^0` or
//! later and are known to `O(x^len)`, and so is each result.

use super::ring::Over;
use super::tuning::STEP_COST;
use super::{Convolution, SeriesCoefficients, SeriesRing, Term};
use crate::error::Result;

/// A function from the index of a coefficient and the one before it to that coefficient.
type Next<'a, E> = dyn FnMut(i64, &E) -> Result<E> + 'a;

/// The greatest `s` for which all the terms are powers of `x^s`; `len` if they are constants.
pub(super) fn stride<E>(lists: &[&[Term<E>]], len: i64) -> i64 {
    let gcd = |mut a: i64, mut b: i64| {
        while b != 0 {
            (a, b) = (b, a % b);
        }
        a
    };
    let stride = lists.iter().copied().flatten().map(|term| term.0).fold(0, gcd);
    if stride == 0 { len } else { stride }
}

impl<R: SeriesCoefficients> SeriesRing<R> {
    /// `a/b`, where `b` has a constant term.
    pub(super) fn recurrent_quotient(&self, a: &Over<R>, b: &Over<R>, len: i64) -> Result<Over<R>> {
        let (stride, lead) = (stride(&[a.below(len), b.below(len)], len), &b.terms[0].1);
        let weights = self.weights(b, stride, len, &|_| Ok(self.number(-1)))?;
        let others = [a.below(len), b.below(1)].concat();
        let mut sums = self.base.convolution(weights, &others, &self.budget)?;
        let first = self.over(a.get(0).unwrap_or(&self.base.zero()), lead)?;
        self.unfold(first, stride, len, &mut |n, last| {
            let sum = sums.push(last)?;
            match a.get(n * stride) {
                Some(c) => self.over(&self.sum(c, &sum)?, lead),
                None => self.over(&sum, lead),
            }
        })
    }

    /// `exp(a)`, from `y' = a'*y`.
    pub(super) fn recurrent_exp(&self, a: &Over<R>, len: i64) -> Result<Over<R>> {
        let stride = stride(&[a.below(len)], len);
        let mut sums = self.by_derivative(a, stride, len)?;
        self.unfold(self.base.one(), stride, len, &mut |n, last| {
            self.over(&sums.push(last)?, &self.number(n))
        })
    }

    /// The `[s, c]` with `s' = a'*c` and `c' = sign*a'*s`: sine and cosine, hyperbolic for +1.
    pub(super) fn recurrent_pair(&self, a: &Over<R>, sign: i64, len: i64) -> Result<[Over<R>; 2]> {
        let stride = stride(&[a.below(len)], len);
        let mut of_sine = self.by_derivative(a, stride, len)?;
        let mut of_cosine = self.by_derivative(a, stride, len)?;
        let (mut sines, mut held) = (vec![(0, self.base.zero())], 0);
        let cosine = self.unfold(self.base.one(), stride, len, &mut |n, last| {
            let sum = of_sine.push(&sines[n as usize - 1].1)?;
            let sine = self.over(&of_cosine.push(last)?, &self.number(n))?;
            sines.push((n * stride, self.held(sine, &mut held)?));
            self.over(&sum, &self.number(sign * n))
        })?;
        Ok([self.series(sines, len)?, cosine])
    }

    /// `a^exponent` for a constant term of 1, from `a*y' = exponent*a'*y`.
    pub(super) fn recurrent_power(
        &self,
        a: &Over<R>,
        exponent: &R::Elem,
        len: i64,
    ) -> Result<Over<R>> {
        let (stride, others) = (stride(&[a.below(len)], len), [(0, exponent.clone())]);
        let factor = self.sum(exponent, &self.base.one())?;
        let sloped = self.weights(a, stride, len, &|k| self.times(&factor, &self.number(k)))?;
        let level = self.weights(a, stride, len, &|_| Ok(self.number(-1)))?;
        let mut sloped = self.base.convolution(sloped, &others, &self.budget)?;
        let mut level = self.base.convolution(level, &others, &self.budget)?;
        self.unfold(self.base.one(), stride, len, &mut |n, last| {
            self.sum(&self.over(&sloped.push(last)?, &self.number(n))?, &level.push(last)?)
        })
    }

    /// The convolution with `x*a'`.
    fn by_derivative(
        &self,
        a: &Over<R>,
        stride: i64,
        len: i64,
    ) -> Result<Box<dyn Convolution<R::Elem> + '_>> {
        let weights = self.weights(a, stride, len, &|k| Ok(self.number(k)))?;
        self.base.convolution(weights, &[], &self.budget)
    }

    /// The terms of `a` after the constant, indexed in strides, each times a `factor` of its index.
    fn weights(
        &self,
        a: &Over<R>,
        stride: i64,
        len: i64,
        factor: &dyn Fn(i64) -> Result<R::Elem>,
    ) -> Result<Vec<Term<R::Elem>>> {
        let weight = |(k, c): &Term<_>| Ok((k / stride, self.times(c, &factor(k / stride)?)?));
        a.below(len).iter().filter(|term| term.0 > 0).map(weight).collect()
    }

    /// The series in `x^stride` whose coefficients are `first` and then those from `next`.
    fn unfold(
        &self,
        first: R::Elem,
        stride: i64,
        len: i64,
        next: &mut Next<R::Elem>,
    ) -> Result<Over<R>> {
        let count = (len - 1) / stride;
        self.budget.hold(count as u64 * 2 * Self::TERM_WORDS as u64)?;
        self.budget.spend(count as u64 * STEP_COST)?;
        let (mut terms, mut held) = (vec![(0, first)], 0);
        for n in 1..=count {
            let c = next(n, &terms[n as usize - 1].1)?;
            terms.push((n * stride, self.held(c, &mut held)?));
        }
        self.series(terms, len)
    }
}

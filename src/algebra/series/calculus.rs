//! Derivatives, integrals, composition and reversion.

use super::ring::Over;
use super::{EXACT, MAX_ORDER, Series, SeriesCoefficients, SeriesRing, multiple};
use crate::algebra::ring::Ring;
use crate::error::{Error, Result};

impl<R: SeriesCoefficients> SeriesRing<R> {
    /// The derivative.
    pub fn derivative(&self, a: &Over<R>) -> Result<Over<R>> {
        self.shifted(self.map(a, &|k, c| self.times(c, &self.number(k)))?, -1)
    }

    /// The integral, term by term.
    ///
    /// # Errors
    /// `Undefined` for a term in `1/x`, or another whose coefficient `R` cannot divide.
    pub fn integral(&self, a: &Over<R>) -> Result<Over<R>> {
        let term = |k: i64, c: &R::Elem| match self.number(k + 1) {
            _ if k == -1 => Err(Error::undefined(
                "the integral has a branch point: a term of degree -1 gives a logarithm",
            )),
            n if self.base.is_zero(&n) => Err(Error::undefined(format!(
                "the integral of a term of degree {k} divides by {}, which is zero in this domain",
                k + 1
            ))),
            n => self.over(c, &n),
        };
        self.shifted(self.map(a, &term)?, 1)
    }

    /// `outer(inner)`.
    ///
    /// # Errors
    /// `Undefined` unless `inner` vanishes at 0; those of [`SeriesRing::div`] if `outer` has a pole.
    pub fn compose(&self, outer: &Over<R>, inner: &Over<R>) -> Result<Over<R>> {
        let step = self.tail(inner, 0)?.floor().min(MAX_ORDER);
        let degree = |k: i64| multiple(step, &k.into());
        let Some(lowest) = outer.valuation() else {
            return match outer.precision() {
                Some(n) if n < 0 => {
                    Ok(Series::unknown(self.integer_power(inner, &n.into())?.floor()))
                }
                precision => self.series(Vec::new(), precision.map_or(EXACT, degree)),
            };
        };
        // Horner's rule. What is multiplied by `inner^k` later needs that many terms less now.
        let end = self.cap(degree(lowest));
        let count = outer.terms.partition_point(|term| degree(term.0) < end);
        let next = outer.terms.get(count).map_or(outer.precision, |term| term.0);
        let terms = &outer.terms[..count];
        if let Some(composed) = self.dense_composition(terms, next, inner, end)? {
            return Ok(composed);
        }
        let (mut sum, mut above) =
            if next == EXACT { (self.zero(), outer.degree()) } else { (Series::unknown(0), next) };
        for (k, c) in outer.terms[..count].iter().rev() {
            let ring = self.with_order(end - degree(*k));
            let raised = ring.mul(&sum, &ring.integer_power(inner, &(above - k).into())?)?;
            (sum, above) = (ring.add(&raised, &ring.polynomial(0, [c.clone()])?)?, *k);
        }
        self.mul(&sum, &self.integer_power(inner, &above.into())?)
    }

    /// The reversion: the series `r` with `a(r) = x`.
    ///
    /// # Errors
    /// `Undefined` unless `a` starts with a unit times `x`; `Limit` if it is not known so far.
    pub fn revert(&self, a: &Over<R>) -> Result<Over<R>> {
        let Some(slope) = self.tail(a, 0)?.get(1).cloned() else {
            return Err(if a.precision > 1 {
                Error::undefined("the inverse function has a branch point, where the slope is zero")
            } else {
                Error::limit("the slope is not known; raise the order")
            });
        };
        let start = self.polynomial(1, [self.over(&self.base.one(), &slope)?])?;
        if a.as_monomial().is_some() {
            return Ok(start);
        }
        let len = a.precision.min(self.cap(1));
        if let Some(reversion) = self.dense_reversion(a, len)? {
            return Ok(reversion);
        }
        // Since a(r) = x, the derivative of r stands for 1/a'(r).
        self.newton(start.truncated(2), len, &|ring, r| {
            let error = ring.sub(&ring.variable(), &ring.compose(a, r)?)?;
            ring.mul(&error, &ring.derivative(r)?)
        })
    }
}

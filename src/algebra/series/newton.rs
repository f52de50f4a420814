//! Newton's iteration, which doubles the known terms with a few products (Brent and Kung, 1978),
//! and the choice between it and the recurrences.
//!
//! Arguments start at `x^0` or later and are known to `O(x^len)`, and so is each result.

use super::recurrences::stride;
use super::ring::Over;
use super::tuning::{LACUNARY_GAP, NEWTON_RATIO};
use super::{Elementary, Series, SeriesCoefficients, SeriesRing};
use crate::algebra::ring::{IBig, Ring};
use crate::error::Result;

/// From a ring of higher order and an approximation, what to add to that approximation.
type Correction<'a, R> = dyn Fn(&SeriesRing<R>, &Over<R>) -> Result<Over<R>> + 'a;

impl<R: SeriesCoefficients> SeriesRing<R> {
    /// Whether Newton's iteration is the faster way to a function of `a`.
    pub(super) fn suits_newton(&self, a: &Over<R>, len: i64) -> bool {
        let terms = a.below(len);
        let gap = terms.iter().map(|term| term.0).find(|&k| k > 0).unwrap_or(0);
        let sizes = terms.iter().map(|(_, c)| self.base.sizes(c));
        let (above, below) = sizes.fold((0, 0), |(sum, most), [n, d]| (sum + n, d.max(most)));
        gap / stride(&[terms], len) > LACUNARY_GAP
            || above > NEWTON_RATIO * below && terms.iter().all(|(_, c)| self.base.is_number(c))
    }

    /// `a/b`, where both have a constant term.
    pub(super) fn unit_quotient(&self, a: &Over<R>, b: &Over<R>, len: i64) -> Result<Over<R>> {
        let lead = &b.terms[0].1;
        let (own, shared) =
            (stride(&[b.below(len)], len), stride(&[a.below(len), b.below(len)], len));
        let by_newton = self.suits_newton(b, len);
        // Over Z a quotient may exist where the inverse does not.
        if !(by_newton || own / shared > LACUNARY_GAP) || self.over(&self.base.one(), lead).is_err()
        {
            return self.recurrent_quotient(a, b, len);
        }
        if by_newton && let Some(quotient) = self.dense_quotient(a, b, len)? {
            return Ok(quotient);
        }
        let inverse = if by_newton {
            self.divided(&self.inverse_root(&self.divided(b, lead)?, &IBig::ONE, len)?, lead)?
        } else {
            self.recurrent_quotient(&self.one(), b, len)?
        };
        Ok(self.with_order(len).mul(a, &inverse)?.truncated(len))
    }

    /// `a^(-1/n)` for a constant term of 1. It divides by nothing but `n`.
    pub(super) fn inverse_root(&self, a: &Over<R>, n: &IBig, len: i64) -> Result<Over<R>> {
        self.newton(self.one().truncated(1), len, &|ring, y| {
            let error = ring.sub(&ring.one(), &ring.mul(a, &ring.integer_power(y, n)?)?)?;
            ring.divided(&ring.mul(y, &error)?, &ring.base.integer(n.clone()))
        })
    }

    /// `exp(a)`, as the solution of `log(y) = a`.
    pub(super) fn newton_exp(&self, a: &Over<R>, len: i64) -> Result<Over<R>> {
        self.newton(self.one().truncated(1), len, &|ring, y| {
            ring.mul(y, &ring.sub(a, &ring.apply(Elementary::Log, y)?)?)
        })
    }

    /// `tan(a)`, or `tanh(a)` for a `sign` of +1, as the solution of `atan(y) = a`.
    pub(super) fn newton_tangent(&self, a: &Over<R>, sign: i64, len: i64) -> Result<Over<R>> {
        let inverse = if sign < 0 { Elementary::Atan } else { Elementary::Atanh };
        self.newton(Series::unknown(1), len, &|ring, y| {
            ring.mul(&ring.one_plus_square(y, -sign)?, &ring.sub(a, &ring.apply(inverse, y)?)?)
        })
    }

    /// Takes an approximation to `O(x^len)`. From `O(x^n)`, a correction must reach `O(x^(2n))`,
    /// or one less if `start` is known beyond `O(x)`.
    pub(super) fn newton(
        &self,
        start: Over<R>,
        len: i64,
        correction: &Correction<R>,
    ) -> Result<Over<R>> {
        let loss = i64::from(start.precision > 1);
        let halves = std::iter::successors(Some(len), |n| Some((n + loss + 1) / 2));
        let orders: Vec<i64> = halves.take_while(|&n| n > start.precision).collect();
        orders.into_iter().rev().try_fold(start, |y, order| {
            let (ring, y) = (self.with_order(order), y.into_exact());
            Ok(ring.add(&y, &correction(&ring, &y)?)?.truncated(order))
        })
    }
}

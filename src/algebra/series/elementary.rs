//! The elementary functions and the powers of a series, where their value at `x = 0` is 0 or 1.
//!
//! In characteristic `p`, `f(a)` means Taylor's series of `f`, with `a` put in. That series is taken
//! to end where it would divide by `p`, and so does the precision of the result.

use super::ring::Over;
use super::tuning::TRIAL_DIVISORS;
use super::{SeriesCoefficients, SeriesRing};
use crate::algebra::ring::{GaloisField, IBig, Ring, bit_length};
use crate::error::{Error, Result};

/// A function that [`SeriesRing::apply`] takes of a series.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Elementary {
    /// The exponential.
    Exp,
    /// The natural logarithm.
    Log,
    /// The sine.
    Sin,
    /// The cosine.
    Cos,
    /// The tangent.
    Tan,
    /// The inverse sine.
    Asin,
    /// The inverse tangent.
    Atan,
    /// The hyperbolic sine.
    Sinh,
    /// The hyperbolic cosine.
    Cosh,
    /// The hyperbolic tangent.
    Tanh,
    /// The inverse hyperbolic sine.
    Asinh,
    /// The inverse hyperbolic tangent.
    Atanh,
}

/// A function of a series with no constant term, to a given `O(x^len)`.
type Kernel<'a, R> = dyn Fn(&SeriesRing<R>, &Over<R>, i64) -> Result<Over<R>> + 'a;

impl<R: SeriesCoefficients> SeriesRing<R> {
    /// A function of `a`. In characteristic `p` the result ends at `O(a^p)`, or `O((a - 1)^p)` for
    /// the logarithm, since Taylor's formula divides by `p` there.
    ///
    /// # Errors
    /// `Undefined` if `a` has a pole, if its constant term is not 0, or 1 for the logarithm, or if a
    /// coefficient is not in `R`; `Limit` if the constant term is not known.
    pub fn apply(&self, function: Elementary, a: &Over<R>) -> Result<Over<R>> {
        let tail = self.tail(a, i64::from(function == Elementary::Log))?;
        let at_zero = matches!(function, Elementary::Exp | Elementary::Cos | Elementary::Cosh);
        self.analytic(&tail, i64::from(at_zero), &|ring, a, len| ring.kernel(function, a, len))
    }

    /// `a^(numerator/denominator)`, for a constant term of 1. The square root is `power(a, 1, 2)`.
    ///
    /// # Errors
    /// `Undefined` for a pole or another constant term, if the denominator is zero in `R`, or if a
    /// coefficient is not in `R`; `Limit` if the constant term is not known.
    pub fn power(
        &self,
        a: &Over<R>,
        numerator: impl Into<IBig>,
        denominator: impl Into<IBig>,
    ) -> Result<Over<R>> {
        let (tail, numerator, denominator) =
            (self.tail(a, 1)?, numerator.into(), denominator.into());
        let [top, bottom] = [&numerator, &denominator].map(|n| self.base.integer(n.clone()));
        if self.base.is_zero(&bottom) {
            return Err(Error::undefined(format!(
                "a root of index {denominator} divides by that number, which is zero in this domain"
            )));
        }
        if self.is_zero(&tail) {
            return Ok(self.one());
        }
        let len = a.precision.min(self.cap(tail.floor()));
        // Newton's iteration raises to both numbers by squaring, but it never divides by an index.
        let is_short = bit_length(&numerator) + bit_length(&denominator) <= 16;
        match self.base.ratio(&top, &bottom) {
            Ok(exponent)
                if self.first_nonunit(len)?.is_none()
                    && !(is_short && self.suits_newton(a, len)) =>
            {
                self.recurrent_power(a, &exponent, len)
            }
            _ => {
                let root = self.inverse_root(a, &denominator, len)?;
                Ok(self.with_order(len).integer_power(&root, &-numerator)?.truncated(len))
            }
        }
    }

    /// `a^exponent` for any coefficient, by the binomial series. The constant term is 1.
    pub(crate) fn binomial(&self, a: &Over<R>, exponent: &R::Elem) -> Result<Over<R>> {
        self.analytic(&self.tail(a, 1)?, 1, &|ring, tail, len| {
            ring.recurrent_power(&ring.add(&ring.one(), tail)?, exponent, len)
        })
    }

    /// `a` less its constant term, which must be `constant`.
    pub(super) fn tail(&self, a: &Over<R>, constant: i64) -> Result<Over<R>> {
        let tail = self.sub(a, &self.integer(constant.into()))?;
        match tail.valuation() {
            _ if tail.floor() > 0 => Ok(tail),
            None => Err(Error::limit("the constant term is not known; raise the order")),
            Some(_) => Err(Error::undefined(format!(
                "this needs a series with no pole and a constant term of {constant}"
            ))),
        }
    }

    /// The least prime factor of the characteristic, if it is below `end`.
    pub(crate) fn first_nonunit(&self, end: i64) -> Result<Option<i64>> {
        let Some(modulus) = self.base.characteristic() else { return Ok(None) };
        for n in 2..end {
            self.budget.spend(50 + bit_length(modulus) as u64 / 32)?;
            if IBig::from(i128::from(n).pow(2)) > *modulus
                || n == TRIAL_DIVISORS && GaloisField::new(modulus.clone()).is_ok()
            {
                return Ok(i64::try_from(modulus).ok().filter(|&prime| prime < end));
            }
            if modulus % n == 0 {
                return Ok(Some(n));
            }
        }
        Ok(None)
    }

    /// The function with this `kernel`, whose value at 0 is `at_zero`.
    fn analytic(&self, tail: &Over<R>, at_zero: i64, kernel: &Kernel<R>) -> Result<Over<R>> {
        if tail.terms.is_empty() {
            return self.add(&self.integer(at_zero.into()), tail);
        }
        let len = tail.precision.min(self.cap(tail.floor()));
        let ring = self.with_order(len);
        let value = match self.first_nonunit(len)? {
            None => kernel(&ring, &tail.truncated(len).into_exact(), len)?,
            Some(prime) => {
                let count = prime.min((len - 1) / tail.floor() + 1);
                let taylor = kernel(&self.with_order(count), &self.variable(), count)?;
                ring.compose(&taylor.truncated(count), tail)?
            }
        };
        Ok(value.truncated(len))
    }

    /// As a [`Kernel`]. For the logarithm the argument is `1 + a`.
    fn kernel(&self, function: Elementary, a: &Over<R>, len: i64) -> Result<Over<R>> {
        use Elementary::*;
        let sign = if matches!(function, Sin | Cos | Tan | Asin | Atan) { -1 } else { 1 };
        let integral_over = |divisor: Over<R>| {
            let slope = self.with_order(len - 1).div(&self.derivative(a)?, &divisor)?;
            self.integral(&slope.truncated(len - 1))
        };
        match function {
            Exp if self.suits_newton(a, len) => self.newton_exp(a, len),
            Exp => self.recurrent_exp(a, len),
            Log => integral_over(self.add(&self.one(), a)?),
            Tan | Tanh if self.suits_newton(a, len) => self.newton_tangent(a, sign, len),
            Tan | Tanh => {
                self.pair(a, sign, len).and_then(|[sine, cosine]| self.div(&sine, &cosine))
            }
            Sin | Sinh => self.pair(a, sign, len).map(|[sine, _]| sine),
            Cos | Cosh => self.pair(a, sign, len).map(|[_, cosine]| cosine),
            Atan | Atanh => integral_over(self.one_plus_square(a, -sign)?),
            // The square root divides by 2, which the first term does not need.
            Asin | Asinh if len <= 3 * a.floor() => Ok(a.clone()),
            Asin | Asinh => {
                let slope = self.power(&self.one_plus_square(a, sign)?, -1, 2)?;
                self.integral(&self.mul(&self.derivative(a)?, &slope)?.truncated(len - 1))
            }
        }
    }

    /// The sine and the cosine, hyperbolic for a `sign` of +1.
    fn pair(&self, a: &Over<R>, sign: i64, len: i64) -> Result<[Over<R>; 2]> {
        if !self.suits_newton(a, len) {
            return self.recurrent_pair(a, sign, len);
        }
        // With t = tan(a/2), 1 + cos(a) is 2/(1 + t^2) and sin(a) is t times that.
        let tangent = self.newton_tangent(&self.divided(a, &self.number(2))?, sign, len)?;
        let sum = self.div(&self.integer(2.into()), &self.one_plus_square(&tangent, -sign)?)?;
        Ok([self.mul(&tangent, &sum)?, self.sub(&sum, &self.one())?])
    }

    /// `1 + sign*a^2`.
    pub(super) fn one_plus_square(&self, a: &Over<R>, sign: i64) -> Result<Over<R>> {
        let square = self.mul(a, a)?;
        self.add(&self.one(), &if sign < 0 { self.neg(square) } else { square })
    }
}

//! The field operations on balls, and the functions that only take them apart.

use std::cmp::Ordering;

use dashu_int::ops::{BitTest, UnsignedAbs};

use super::complex::Ball;
use super::float::DOUBLE;
use super::magnitude::Magnitude;
use super::real::{Real, Reals};
use crate::algebra::ring::{IBig, bit_length};
use crate::budget::{Budget, product_cost};
use crate::error::Result;

/// What one real operation costs besides its product of words: in doubles, and in big floats.
const DOUBLE_COST: u64 = 30;
const BIG_COST: u64 = 300;

/// The arithmetic of balls at one precision. It takes balls of any precision.
///
/// A pole, an overflow or an indeterminate argument gives an indeterminate ball. The only error is
/// the end of the budget.
pub struct Balls {
    pub(super) reals: Reals,
    pub(super) budget: Budget,
}

impl Balls {
    /// Midpoints have this many bits. Up to 53 they are doubles.
    pub fn new(precision: u32, budget: &Budget) -> Self {
        Self { reals: Reals::new(precision), budget: budget.clone() }
    }

    pub fn precision(&self) -> u32 {
        self.reals.precision()
    }

    /// The same arithmetic with some more bits.
    pub(super) fn guarded(&self, bits: u32) -> Self {
        Self::new(self.precision().saturating_add(bits), &self.budget)
    }

    /// Pays for this many real products.
    pub(super) fn pay(&self, products: u64) -> Result<()> {
        self.pay_by(products, self.precision().div_ceil(64) as usize)
    }

    /// The same, where one factor has only so many words.
    fn pay_by(&self, products: u64, short: usize) -> Result<()> {
        let words = self.precision().div_ceil(64) as usize;
        let each = match self.precision() {
            ..=DOUBLE => DOUBLE_COST,
            _ => BIG_COST + product_cost(words, short),
        };
        self.budget.spend(products.saturating_mul(each))
    }

    fn pay_for_sum(&self) -> Result<()> {
        let each = if self.precision() > DOUBLE { BIG_COST } else { DOUBLE_COST };
        self.budget.spend(each + u64::from(self.precision() / 16))
    }

    pub fn integer(&self, n: &IBig) -> Result<Ball> {
        self.budget.spend(DOUBLE_COST + bit_length(n) as u64 / 32)?;
        Ok(Ball::real(self.reals.integer(n)))
    }

    pub fn ratio(&self, numerator: &IBig, denominator: &IBig) -> Result<Ball> {
        let numerator = self.integer(numerator)?;
        if denominator.is_one() {
            return Ok(numerator);
        }
        self.div(&numerator, &self.integer(denominator)?)
    }

    /// `re + i*im`.
    pub fn complex(&self, re: &Ball, im: &Ball) -> Result<Ball> {
        self.add(re, &im.times_i())
    }

    pub fn i(&self) -> Result<Ball> {
        Ok(Ball::I)
    }

    /// The ball with its midpoint cut to this precision.
    pub fn round(&self, z: &Ball) -> Ball {
        Ball::new(self.reals.round(&z.re), self.reals.round(&z.im))
    }

    pub fn add(&self, a: &Ball, b: &Ball) -> Result<Ball> {
        self.pay_for_sum()?;
        Ok(Ball::new(self.reals.add(&a.re, &b.re), self.reals.add(&a.im, &b.im)))
    }

    pub fn sub(&self, a: &Ball, b: &Ball) -> Result<Ball> {
        self.add(a, &b.neg())
    }

    pub fn mul(&self, a: &Ball, b: &Ball) -> Result<Ball> {
        let words = |z: &Ball| z.re.mid.words().max(z.im.mid.words());
        let (r, short) = (&self.reals, words(a).min(words(b)));
        if a.is_real() && b.is_real() {
            self.pay_by(1, short)?;
            return Ok(Ball::real(r.mul(&a.re, &b.re)));
        }
        self.pay_by(4, short)?;
        let re = r.sub(&r.mul(&a.re, &b.re), &r.mul(&a.im, &b.im));
        Ok(Ball::new(re, r.add(&r.mul(&a.re, &b.im), &r.mul(&a.im, &b.re))))
    }

    pub fn div(&self, a: &Ball, b: &Ball) -> Result<Ball> {
        let (a, divisor) = match b {
            _ if b.is_real() => (a.clone(), b.re.clone()),
            _ if b.re.is_zero() => (a.over_i(), b.im.clone()),
            _ => (self.mul(a, &b.conj())?, self.norm(b)?),
        };
        self.pay_by(2, divisor.mid.words())?;
        let im = if a.is_real() { Real::ZERO } else { self.reals.div(&a.im, &divisor) };
        Ok(Ball::new(self.reals.div(&a.re, &divisor), im))
    }

    pub fn inverse(&self, z: &Ball) -> Result<Ball> {
        self.div(&Ball::ONE, z)
    }

    /// The square of the absolute value.
    pub(super) fn norm(&self, z: &Ball) -> Result<Real> {
        self.pay(2)?;
        Ok(self.reals.add(&self.reals.mul(&z.re, &z.re), &self.reals.mul(&z.im, &z.im)))
    }

    /// `0^0` is 1.
    pub fn powi(&self, z: &Ball, n: &IBig) -> Result<Ball> {
        if n.is_zero() && z.is_finite() {
            return Ok(Ball::ONE);
        }
        let (bits, mut power) = (n.unsigned_abs(), z.clone());
        for bit in (0..bits.bit_len().saturating_sub(1)).rev() {
            if !power.is_finite() {
                break;
            }
            power = self.mul(&power, &power)?;
            if bits.bit(bit) {
                power = self.mul(&power, z)?;
            }
        }
        if *n < IBig::ZERO { self.inverse(&power) } else { Ok(power) }
    }

    pub fn abs(&self, z: &Ball) -> Result<Ball> {
        Ok(Ball::real(match z {
            _ if z.is_real() => z.re.abs(),
            _ if z.re.is_zero() => z.im.abs(),
            _ => {
                self.pay(2)?;
                self.reals.sqrt(&self.norm(z)?)
            }
        }))
    }

    /// `z/|z|`, and 0 at 0.
    pub fn signum(&self, z: &Ball) -> Result<Ball> {
        Ok(match z.sign() {
            _ if !z.is_finite() => Ball::indeterminate(),
            Some(sign) if z.is_real() => Ball::small(sign as i32),
            Some(Ordering::Equal) => self.signum(&z.im())?.times_i(),
            _ if z.contains_zero() => Ball::ZERO.widened(Magnitude::ONE, z.is_real()),
            _ => self.div(z, &self.abs(z)?)?,
        })
    }

    /// The floor of each part.
    pub fn floor(&self, z: &Ball) -> Result<Ball> {
        self.pay(2)?;
        Ok(Ball::new(self.reals.floor(&z.re), self.reals.floor(&z.im)))
    }

    /// Indeterminate unless both are known to be real.
    pub fn max(&self, a: &Ball, b: &Ball) -> Result<Ball> {
        let difference = self.sub(a, b)?;
        Ok(match difference.sign() {
            _ if !a.is_real() || !b.is_real() => Ball::indeterminate(),
            Some(Ordering::Less) => b.clone(),
            Some(_) => a.clone(),
            None => self.add(&self.add(a, b)?, &self.abs(&difference)?)?.scaled(-1),
        })
    }

    pub fn min(&self, a: &Ball, b: &Ball) -> Result<Ball> {
        Ok(self.max(&a.neg(), &b.neg())?.neg())
    }
}

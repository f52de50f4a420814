//! The exponential, the logarithm, and the circular and hyperbolic functions with their inverses.
//!
//! A point on a cut gets the principal value, and a ball across one holds the values of both sides.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::f64::consts::PI;

use super::arithmetic::Balls;
use super::complex::Ball;
use super::float::DOUBLE;
use super::magnitude::Magnitude;
use super::real::Real;
use crate::error::Result;

impl Balls {
    /// Pays for one real function, whose series takes about the root of the precision in products.
    fn pay_for_function(&self) -> Result<()> {
        self.pay(if self.precision() > DOUBLE {
            3 * u64::from(self.precision().isqrt())
        } else {
            3
        })
    }

    pub fn pi(&self) -> Result<Ball> {
        self.pay(u64::from(self.precision().ilog2()))?;
        Ok(Ball::real(self.reals.pi()))
    }

    fn sin_cos(&self, x: &Real) -> Result<[Real; 2]> {
        if !x.is_zero() {
            self.pay_for_function()?;
        }
        Ok(self.reals.sin_cos(x))
    }

    pub fn exp(&self, z: &Ball) -> Result<Ball> {
        self.pay_for_function()?;
        let size = Ball::real(self.reals.exp(&z.re));
        if z.is_real() {
            return Ok(size);
        }
        let [sin, cos] = self.sin_cos(&z.im)?;
        self.mul(&size, &Ball::new(cos, sin))
    }

    /// The angle in (-π, π]. Zero has none.
    pub fn arg(&self, z: &Ball) -> Result<Ball> {
        if z.is_real() && z.sign() == Some(Greater) {
            return Ok(Ball::ZERO);
        }
        self.pay_for_function()?;
        let r = &self.reals;
        let is_flat = z.re.lower() > z.im.lower();
        let slope = || r.atan(&r.div(&z.im, &z.re));
        Ok(Ball::real(match (z.re.sign(), z.im.sign()) {
            _ if z.contains_zero() => Real::INDETERMINATE,
            (Some(Greater), _) if is_flat => slope(),
            (_, None) => Real::within(Magnitude::new(PI.next_up(), 0)),
            (_, Some(Less)) => return Ok(self.arg(&z.conj())?.neg()),
            _ if is_flat => r.add(&r.pi(), &slope()),
            _ => r.sub(&r.pi().scaled(-1), &r.atan(&r.div(&z.re, &z.im))),
        }))
    }

    pub fn log(&self, z: &Ball) -> Result<Ball> {
        self.pay_for_function()?;
        Ok(Ball::new(self.reals.log(&self.abs(z)?.re), self.arg(z)?.re))
    }

    /// The hyperbolic sine and cosine.
    pub fn sinh_cosh(&self, z: &Ball) -> Result<[Ball; 2]> {
        if !z.re.is_zero() {
            self.pay_for_function()?;
        }
        let r = &self.reals;
        let ([sinh, cosh], [sin, cos]) = (r.sinh_cosh(&z.re), self.sin_cos(&z.im)?);
        Ok([
            Ball::new(r.mul(&sinh, &cos), r.mul(&cosh, &sin)),
            Ball::new(r.mul(&cosh, &cos), r.mul(&sinh, &sin)),
        ])
    }

    pub fn sinh(&self, z: &Ball) -> Result<Ball> {
        self.sinh_cosh(z).map(|[sinh, _]| sinh)
    }

    pub fn cosh(&self, z: &Ball) -> Result<Ball> {
        self.sinh_cosh(z).map(|[_, cosh]| cosh)
    }

    pub fn tanh(&self, z: &Ball) -> Result<Ball> {
        if z.re.lower() < Magnitude::ONE {
            let [sinh, cosh] = self.sinh_cosh(z)?;
            return self.div(&sinh, &cosh);
        }
        // Far from the imaginary axis the quotient would overflow.
        odd(z, |z| {
            let small = self.exp(&z.scaled(1).neg())?;
            self.div(&self.sub(&Ball::ONE, &small)?, &self.add(&Ball::ONE, &small)?)
        })
    }

    pub fn sin(&self, z: &Ball) -> Result<Ball> {
        Ok(self.sinh(&z.times_i())?.over_i())
    }

    pub fn cos(&self, z: &Ball) -> Result<Ball> {
        self.cosh(&z.times_i())
    }

    pub fn tan(&self, z: &Ball) -> Result<Ball> {
        Ok(self.tanh(&z.times_i())?.over_i())
    }

    pub fn asinh(&self, z: &Ball) -> Result<Ball> {
        odd(z, |z| {
            let radicand = self.add(&self.mul(z, z)?, &Ball::ONE)?;
            let sum = self.add(z, &self.sqrt(&radicand)?)?;
            // Between the branch points the sum lies on the unit circle.
            if z.re.is_zero() && matches!(radicand.sign(), Some(Greater | Equal)) {
                return Ok(self.arg(&sum)?.times_i());
            }
            self.log(&sum)
        })
    }

    pub fn acosh(&self, z: &Ball) -> Result<Ball> {
        let [above, below] = [self.add(z, &Ball::ONE)?, self.sub(z, &Ball::ONE)?];
        let root = self.mul(&self.sqrt(&above)?, &self.sqrt(&below)?)?;
        let sum = self.add(z, &root)?;
        if z.is_real() && root.re.is_zero() {
            return Ok(self.arg(&sum)?.times_i());
        }
        self.log(&sum)
    }

    pub fn atanh(&self, z: &Ball) -> Result<Ball> {
        if z.re.is_zero() {
            self.pay_for_function()?;
            return Ok(Ball::new(Real::ZERO, self.reals.atan(&z.im)));
        }
        let [above, below] = [self.add(&Ball::ONE, z)?, self.sub(&Ball::ONE, z)?];
        Ok(self.sub(&self.log(&above)?, &self.log(&below)?)?.scaled(-1))
    }

    pub fn asin(&self, z: &Ball) -> Result<Ball> {
        Ok(self.asinh(&z.times_i())?.over_i())
    }

    pub fn acos(&self, z: &Ball) -> Result<Ball> {
        if z.is_real() && matches!(self.sub(z, &Ball::ONE)?.sign(), Some(Greater | Equal)) {
            return Ok(self.acosh(z)?.times_i());
        }
        self.sub(&self.pi()?.scaled(-1), &self.asin(z)?)
    }

    pub fn atan(&self, z: &Ball) -> Result<Ball> {
        Ok(self.atanh(&z.times_i())?.over_i())
    }
}

/// An odd function, from its values in the right half-plane and up the imaginary axis.
pub(super) fn odd(z: &Ball, f: impl Fn(&Ball) -> Result<Ball>) -> Result<Ball> {
    let leading = if z.re.mid.is_zero() { &z.im } else { &z.re };
    if leading.mid.is_negative() { Ok(f(&z.neg())?.neg()) } else { f(z) }
}

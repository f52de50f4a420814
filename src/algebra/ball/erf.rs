//! The error function, by its Taylor series near zero and its asymptotic series far from it.

use super::arithmetic::Balls;
use super::complex::Ball;
use super::elementary::odd;
use super::float::DOUBLE;
use super::magnitude::Magnitude;
use super::real::Real;
use crate::error::Result;

impl Balls {
    pub fn erf(&self, z: &Ball) -> Result<Ball> {
        let value = odd(z, |z| {
            self.around(z, |z| match self.is_far(z) {
                true => self.sub(&Ball::ONE, &self.asymptotic_erfc(z)?),
                false if z.is_real() => self.taylor_erf(z),
                false => self.against_cancellation(z).taylor_erf(z),
            })
        })?;
        Ok(if z.re.is_zero() { Ball::new(Real::ZERO, value.im) } else { value })
    }

    pub fn erfc(&self, z: &Ball) -> Result<Ball> {
        if z.bounds()[0] < 1.0 {
            return self.sub(&Ball::ONE, &self.erf(z)?);
        }
        self.around(z, |z| {
            if self.is_far(z) {
                return self.asymptotic_erfc(z);
            }
            let guarded = self.against_cancellation(z);
            guarded.sub(&Ball::ONE, &guarded.taylor_erf(z)?)
        })
    }

    /// Evaluates at the midpoint, and allows for the rest of the ball by the slope of `erf`.
    fn around(&self, z: &Ball, f: impl Fn(&Ball) -> Result<Ball>) -> Result<Ball> {
        let slope = Balls::new(DOUBLE, &self.budget).gaussian(z)?;
        if !slope.is_finite() {
            return Ok(slope);
        }
        let moved = slope.upper().scaled(1) * z.radius();
        Ok(self.round(&f(&z.midpoint())?).widened(moved, z.is_real()))
    }

    fn gaussian(&self, z: &Ball) -> Result<Ball> {
        self.exp(&self.mul(z, z)?.neg())
    }

    /// Whether the asymptotic series reaches the precision.
    fn is_far(&self, z: &Ball) -> bool {
        z.lower() * z.lower() > Magnitude::new(3.0 * f64::from(self.precision()) + 30.0, 0)
    }

    fn against_cancellation(&self, z: &Ball) -> Self {
        self.guarded((3.0 * (z.upper() * z.upper()).to_f64()) as u32)
    }

    /// `2/sqrt(pi) * exp(-z^2)` times the sum of `z * (2 z^2)^k / (2k + 1)!!`.
    fn taylor_erf(&self, z: &Ball) -> Result<Ball> {
        let step = self.mul(z, z)?.scaled(1);
        let (mut sum, mut term, mut bound) = (Ball::ZERO, z.clone(), z.upper());
        for odd in (3u64..).step_by(2) {
            sum = self.add(&sum, &term)?;
            let ratio = (step.upper() / Magnitude::new(odd as f64, 0)).up();
            bound = (bound * ratio).up();
            if ratio.exponent() < -1 && bound.scaled(self.precision().into()) <= z.upper() {
                break;
            }
            term = self.div(&self.mul(&term, &step)?, &self.integer(&odd.into())?)?;
        }
        let sum = sum.widened(bound.scaled(1), z.is_real());
        self.div(&self.mul(&sum, &self.gaussian(z)?)?.scaled(1), &self.sqrt(&self.pi()?)?)
    }

    /// For a point that is not left of the imaginary axis.
    fn asymptotic_erfc(&self, z: &Ball) -> Result<Ball> {
        let step = self.inverse(&self.mul(z, z)?.scaled(1))?.neg();
        if !step.is_finite() {
            return Ok(step);
        }
        // Along the ray of angle -arg(z)/2, the integral of exp(-t^2 - 2zt) shows that what is left
        // after k terms is at most the next one times 2^(k + 1).
        let (mut sum, mut term, mut rest) = (Ball::ZERO, Ball::ONE, Magnitude::power_of_two(1));
        for odd in (1u64..).step_by(2) {
            sum = self.add(&sum, &term)?;
            rest = (rest * step.upper() * Magnitude::new(odd as f64, 1)).up();
            if rest.exponent() < -i64::from(self.precision()) {
                break;
            }
            term = self.mul(&self.mul(&term, &step)?, &self.integer(&odd.into())?)?;
        }
        let above = self.mul(&sum.widened(rest, z.is_real()), &self.gaussian(z)?)?;
        self.div(&above, &self.mul(z, &self.sqrt(&self.pi()?)?)?)
    }
}

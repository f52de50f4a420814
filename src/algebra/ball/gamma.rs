//! The gamma function and its derivatives, by Stirling's series, and binomial coefficients.

use super::arithmetic::Balls;
use super::complex::Ball;
use super::magnitude::Magnitude;
use crate::algebra::ring::IBig;
use crate::budget::times;
use crate::error::Result;

/// A product of up to this many factors is multiplied out, and so stays exact where it can.
const MOST_FACTORS: u32 = 200;

/// Above this precision the Bernoulli numbers cost more than the terms of a convergent series.
const STIRLING_PRECISION: u32 = 3000;

/// `polygamma` walks to the right half-plane from no further than this.
const MOST_STEPS: f64 = 1e4;

impl Balls {
    pub fn gamma(&self, z: &Ball) -> Result<Ball> {
        if z.re.mid.is_negative() {
            return self.inverse(&self.reciprocal_gamma(z)?);
        }
        if z.radius() > Magnitude::ONE {
            return Ok(Ball::indeterminate());
        }
        if let Some(n @ 1..) = few(z) {
            return self.rising(&Ball::ONE, 0, n - 1);
        }
        if self.precision() > STIRLING_PRECISION && z.upper().exponent() < 6 && z.bounds()[0] >= 0.0
        {
            let guarded = self.guarded(64 + 24 * z.upper().to_f64() as u32);
            return guarded.gamma_by_integral(z).map(|value| self.round(&value));
        }
        let shift = (f64::from(self.precision() / 2) - z.bounds()[0]).max(0.0) as u32;
        let far = self.add(z, &self.integer(&shift.into())?)?;
        self.div(&self.exp(&self.stirling(&far)?)?, &self.rising(z, 0, shift)?)
    }

    /// Euler's integral up to `n` is `n^z*exp(-n)` times the sum of `n^k/(z*(z + 1)*...*(z + k))`, and
    /// for a small `z` in the right half-plane the rest adds less than 1 to that sum.
    fn gamma_by_integral(&self, z: &Ball) -> Result<Ball> {
        let (n, block) =
            (u64::from(self.precision()) * 7 / 10, u64::from(self.precision().isqrt() / 6));
        let mut powers = vec![Ball::ONE];
        for k in 0..block as usize {
            powers.push(self.mul(&powers[k], z)?);
        }
        let at = |poly: &[IBig]| {
            let mut terms = poly.iter().zip(&powers);
            terms.try_fold(Ball::ZERO, |sum, (c, power)| {
                self.add(&sum, &self.mul(&self.integer(c)?, power)?)
            })
        };
        // Horner's rule on a fraction, from a term past e*n, where all that follows is below 1. A
        // block of steps is two polynomials in z, which need no long product but these powers.
        let (mut above, mut below) = (Ball::ZERO.widened(Magnitude::ONE, z.is_real()), Ball::ONE);
        let scale = self.integer(&IBig::from(n).pow(block as usize))?;
        for first in (0..=n * 11 / 4 / block).rev() {
            self.budget.spend(60 * block * block)?;
            let (mut p, mut q) = (vec![IBig::ZERO; powers.len()], vec![IBig::ZERO; powers.len()]);
            q[0] = IBig::ONE;
            for (degree, k) in (first * block..(first + 1) * block).rev().enumerate() {
                for j in (0..=degree + 1).rev() {
                    p[j] = &p[j] * n + &q[j];
                    q[j] = if j == 0 { &q[j] * k } else { &q[j] * k + &q[j - 1] };
                }
            }
            above = self.add(&self.mul(&scale, &above)?, &self.mul(&at(&p)?, &below)?)?;
            below = self.mul(&at(&q)?, &below)?;
        }
        let (sum, n) = (self.div(&above, &below)?, self.integer(&n.into())?);
        let factor = self.exp(&self.sub(&self.mul(z, &self.log(&n)?)?, &n)?)?;
        self.mul(&factor, &sum.widened(Magnitude::ONE, z.is_real()))
    }

    /// `1/gamma(z)`, which has no poles.
    fn reciprocal_gamma(&self, z: &Ball) -> Result<Ball> {
        if z.bounds()[0] > 0.0 {
            return self.inverse(&self.gamma(z)?);
        }
        if z.is_integer() {
            return Ok(Ball::ZERO);
        }
        let (pi, mirrored) = (self.pi()?, self.sub(&Ball::ONE, z)?);
        if mirrored.re.mid.is_negative() || !z.is_finite() {
            return Ok(Ball::indeterminate());
        }
        self.div(&self.mul(&self.sin(&self.mul(&pi, z)?)?, &self.gamma(&mirrored)?)?, &pi)
    }

    /// A polynomial in `z` where `w` is a natural number, and elsewhere the quotient of gammas.
    pub fn binomial(&self, z: &Ball, w: &Ball) -> Result<Ball> {
        let next = |z: &Ball| self.add(z, &Ball::ONE);
        let rest = next(&self.sub(z, w)?)?;
        if let Some(k) = few(w).filter(|_| z.is_finite()) {
            return self.div(&self.rising(&rest, 0, k)?, &self.rising(&Ball::ONE, 0, k)?);
        }
        if z.is_integer() && z.re.mid.is_negative() && w.is_integer() && !w.re.mid.is_negative() {
            let mirrored =
                self.mul(&self.gamma(&self.sub(w, z)?)?, &self.pow(&Ball::small(-1), w)?)?;
            return self
                .div(&mirrored, &self.mul(&self.gamma(&z.neg())?, &self.gamma(&next(w)?)?)?);
        }
        let below = self.mul(&self.reciprocal_gamma(&next(w)?)?, &self.reciprocal_gamma(&rest)?)?;
        self.mul(&self.gamma(&next(z)?)?, &below)
    }

    /// The product of `z + k` for `k` in `from..to`. In halves, since a rectangle grows as it turns.
    fn rising(&self, z: &Ball, from: u32, to: u32) -> Result<Ball> {
        match to - from {
            0 => Ok(Ball::ONE),
            1 => self.add(z, &self.integer(&from.into())?),
            _ => {
                let middle = from.midpoint(to);
                self.mul(&self.rising(z, from, middle)?, &self.rising(z, middle, to)?)
            }
        }
    }

    /// A logarithm of `gamma(z)`, where the real part of `z` is about half the precision or more.
    fn stirling(&self, z: &Ball) -> Result<Ball> {
        let log_root = self.log(&self.pi()?.scaled(1))?.scaled(-1);
        let main = self.mul(&self.sub(z, &Ball::ONE.scaled(-1))?, &self.log(z)?)?;
        let (sum, inverse) = (self.add(&self.sub(&main, z)?, &log_root)?, self.inverse(z)?);
        self.with_tail(sum, z, inverse, 0)
    }

    /// The derivative of order `n + 1` of the logarithm of gamma, for a natural number `n`.
    pub fn polygamma(&self, n: &Ball, z: &Ball) -> Result<Ball> {
        let Some(n) = few(n).filter(|_| z.bounds()[0] > -MOST_STEPS) else {
            return Ok(Ball::indeterminate());
        };
        let shift = (f64::from(self.precision() + 2 * n) - z.bounds()[0]).max(0.0) as u32;
        let power = |z: &Ball, k: u32| self.powi(z, &-IBig::from(k));
        // Up to the sign, this is n! times the sum of 1/(z + k)^(n + 1).
        let far = self.add(z, &self.integer(&shift.into())?)?;
        let mut sum = power(&far, n + 1)?.scaled(-1);
        for k in 0..shift {
            sum = self.add(&sum, &power(&self.add(z, &self.integer(&k.into())?)?, n + 1)?)?;
        }
        let integral = match n {
            0 => self.log(&far)?.neg(),
            _ => self.div(&power(&far, n)?, &self.integer(&n.into())?)?,
        };
        let factorial = self.rising(&Ball::ONE, 0, n)?;
        let sum = self.mul(&self.add(&sum, &integral)?, &factorial)?;
        let first = self.mul(&power(&far, n + 2)?, &self.rising(&Ball::ONE, 0, n + 1)?)?;
        let sum = self.with_tail(sum, &far, first, n + 1)?;
        Ok(if n % 2 == 0 { sum.neg() } else { sum })
    }

    /// Adds the sum of `B(2k)/(2k*(2k - 1)) * z^(1 - 2k)`, after so many `derivatives` by `-z`.
    /// `power` is that derivative of `1/z`.
    fn with_tail(
        &self,
        mut sum: Ball,
        z: &Ball,
        mut power: Ball,
        derivatives: u32,
    ) -> Result<Ball> {
        let (step, mut tangents) = (self.powi(z, &(-2).into())?.neg(), Vec::new());
        let (m, wanted) = (derivatives as usize, sum.upper().scaled(-i64::from(self.precision())));
        let wanted =
            if m == 0 { Magnitude::power_of_two(-i64::from(self.precision())) } else { wanted };
        for k in 1..=self.precision() as usize + m {
            self.budget.spend(times([k, 40 + k * k.ilog2() as usize / 8]))?;
            // B(2k) / (2k (2k - 1)) is ±T(k) / (4^k (4^k - 1) (2k - 1)).
            let below = (((IBig::ONE << (2 * k)) - 1u8) * (2 * k - 1)) << (2 * k);
            let term = self.mul(&power, &self.ratio(next_tangent(&mut tangents), &below)?)?;
            // The rest is at most the first term left out, times sec(arg(z)/2)^(2k + m).
            let rest = term.upper().scaled((k + m) as i64);
            if rest <= wanted {
                return Ok(sum.widened(rest, z.is_real()));
            }
            if !term.is_finite() {
                break;
            }
            sum = self.add(&sum, &term)?;
            power = self.mul(&power, &step)?;
            if m > 0 {
                let [above, below] = [m, 0].map(|m| IBig::from((2 * k + m - 1) * (2 * k + m)));
                power = self.mul(&power, &self.ratio(&above, &below)?)?;
            }
        }
        Ok(Ball::indeterminate())
    }
}

/// The value, if it is exactly a natural number small enough to count factors by.
fn few(z: &Ball) -> Option<u32> {
    let is_small = z.upper() < Magnitude::new(MOST_FACTORS.into(), 0);
    u32::try_from(is_small.then(|| z.as_integer())??).ok()
}

/// Gives 1, 2, 16, 272 and so on, by Brent and Harvey's recurrence, of which it keeps one column.
fn next_tangent(column: &mut Vec<IBig>) -> &IBig {
    let n = column.len();
    let mut above = IBig::ZERO;
    for (k, entry) in column.iter_mut().enumerate() {
        *entry *= n - k;
        *entry += above * (n - k + 2);
        above = entry.clone();
    }
    column.push(if n == 0 { IBig::ONE } else { above * 2u8 });
    &column[n]
}

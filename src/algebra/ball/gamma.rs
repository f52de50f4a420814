//! The gamma function, by Stirling's series, and binomial coefficients.

use super::arithmetic::Balls;
use super::complex::Ball;
use super::magnitude::Magnitude;
use crate::algebra::ring::IBig;
use crate::budget::times;
use crate::error::Result;

/// A product of up to this many factors is multiplied out, and so stays exact where it can.
const MOST_FACTORS: u32 = 200;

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
        let shift = (f64::from(self.precision() / 2) - z.bounds()[0]).max(0.0) as u32;
        let far = self.add(z, &self.integer(&shift.into())?)?;
        self.div(&self.exp(&self.stirling(&far)?)?, &self.rising(z, 0, shift)?)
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
        let mut sum = self.add(&self.sub(&main, z)?, &log_root)?;
        let mut power = self.inverse(z)?;
        let (step, mut tangents) = (self.mul(&power, &power)?.neg(), Vec::new());
        for k in 1..=self.precision() as usize {
            self.budget.spend(times([k, 40 + k * k.ilog2() as usize / 8]))?;
            // B(2k) / (2k (2k - 1)) is ±T(k) / (4^k (4^k - 1) (2k - 1)).
            let below = (((IBig::ONE << (2 * k)) - 1u8) * (2 * k - 1)) << (2 * k);
            let term = self.mul(&power, &self.ratio(next_tangent(&mut tangents), &below)?)?;
            // The rest is at most the first term left out, times sec(arg(z)/2)^(2k).
            let rest = term.upper().scaled(k as i64);
            if rest.exponent() < -i64::from(self.precision()) {
                return Ok(sum.widened(rest, z.is_real()));
            }
            if !term.is_finite() {
                break;
            }
            sum = self.add(&sum, &term)?;
            power = self.mul(&power, &step)?;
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

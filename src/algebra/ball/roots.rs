//! The roots of a square-free polynomial, by Weierstrass's iteration.

use super::arithmetic::Balls;
use super::complex::Ball;
use super::magnitude::Magnitude;
use crate::error::Result;

/// The iteration starts at this precision, and gets so many steps there for each root.
const FIRST_PRECISION: u32 = 100;
const STEPS_PER_ROOT: usize = 30;

impl Balls {
    /// A ball around each root, given the coefficients from the constant up. A root that is proved
    /// real has a real ball. `None` if the roots are not told apart.
    pub fn roots(&self, coefficients: &[Ball]) -> Result<Option<Vec<Ball>>> {
        let Some((lead, rest)) = coefficients.split_last() else { return Ok(None) };
        let monic = rest.iter().map(|c| self.div(c, lead)).collect::<Result<Vec<_>>>()?;
        if !monic.iter().all(Ball::is_finite) {
            return Ok(None);
        }
        let mut points = self.approximate_roots(&monic)?;
        if coefficients.iter().all(Ball::is_real) {
            let is_near =
                |z: &Ball| z.im.upper().scaled(i64::from(self.precision() / 2)) < z.upper();
            points.iter_mut().filter(|z| is_near(z)).for_each(|z| *z = z.re());
        }
        // Disks of n times the steps hold the roots, one each if they are apart. One that is
        // symmetric about the real axis then holds its own conjugate.
        let (n, mut disks) = (Magnitude::new(points.len() as f64, 0), Vec::<Ball>::new());
        for (index, z) in points.iter().enumerate() {
            let disk =
                z.clone().widened((self.step(&monic, &points, index)?.upper() * n).up(), false);
            if !disk.is_finite() || disks.iter().any(|other| other.overlaps(&disk)) {
                return Ok(None);
            }
            disks.push(disk);
        }
        let is_real = coefficients.iter().all(Ball::is_real);
        let sharpened =
            |disk: Ball| if is_real && disk.im.mid.is_zero() { disk.re() } else { disk };
        Ok(Some(disks.into_iter().map(sharpened).collect()))
    }

    fn approximate_roots(&self, monic: &[Ball]) -> Result<Vec<Ball>> {
        let n = monic.len();
        let mut points = if self.precision() > FIRST_PRECISION {
            Balls::new(self.precision() / 2 + 10, &self.budget).approximate_roots(monic)?
        } else {
            // On a spiral, at about the size of the largest root.
            let size = |(k, c): (usize, &Ball)| c.upper().exponent() / (n - k) as i64;
            let bits = monic.iter().enumerate().map(size).max().unwrap_or(0).clamp(-10_000, 10_000);
            let turn = self.complex(&Ball::small(13), &Ball::small(29))?.scaled(-5);
            let point =
                |k: usize| Ok(self.powi(&turn, &(k + 1).into())?.scaled(bits as i32).midpoint());
            (0..n).map(point).collect::<Result<_>>()?
        };
        for _ in 0..STEPS_PER_ROOT * n {
            let mut is_still = true;
            for index in 0..n {
                let step = self.step(monic, &points, index)?;
                is_still &=
                    step.lower().scaled(i64::from(self.precision()) - 8) <= points[index].upper();
                if step.is_finite() {
                    points[index] = self.round(&self.sub(&points[index], &step)?).midpoint();
                }
            }
            if is_still {
                break;
            }
        }
        Ok(points)
    }

    /// The polynomial at one point, over the product of its distances to the others.
    fn step(&self, monic: &[Ball], points: &[Ball], index: usize) -> Result<Ball> {
        let (z, mut value, mut distances) = (&points[index], Ball::ONE, Ball::ONE);
        for (k, (c, other)) in monic.iter().rev().zip(points).enumerate() {
            value = self.add(&self.mul(&value, z)?, &self.round(c))?;
            if k != index {
                distances = self.mul(&distances, &self.sub(z, other)?)?;
            }
        }
        self.div(&value, &distances)
    }
}

//! Complex numbers with an error bound, to prove that a constant is not zero.
//!
//! Invariant: the true value lies within the radius of the centre. An overflow makes the radius
//! infinite or NaN, and then every test fails.

use std::ops::{Add, Mul, Neg, Sub};

/// A bound on the relative error of one operation: some fifty times that of any maths library.
const ROUNDING: f64 = 2e-14;

/// Covers what underflow loses.
const UNDERFLOW: f64 = 1e-300;

#[derive(Clone, Copy, Debug)]
pub struct Ball {
    re: f64,
    im: f64,
    radius: f64,
    /// Whether the true value is known to be real.
    is_real: bool,
}

impl Ball {
    pub const I: Self = Self { re: 0.0, im: 1.0, radius: 0.0, is_real: false };

    /// A real number that rounds to `value`.
    pub fn real(value: f64) -> Self {
        Self::rounded(value, 0.0, 0.0, true)
    }

    fn rounded(re: f64, im: f64, radius: f64, is_real: bool) -> Self {
        let radius = radius + (radius + re.hypot(im)) * ROUNDING + UNDERFLOW;
        Self { re, im: if is_real { 0.0 } else { im }, radius, is_real }
    }

    fn norm(self) -> f64 {
        self.re.hypot(self.im)
    }

    /// Whether a distance is safely beyond the error.
    fn exceeds(self, distance: f64) -> bool {
        distance > 2.0 * self.radius
    }

    pub fn is_nonzero(self) -> bool {
        self.exceeds(self.norm())
    }

    pub fn is_right_of_zero(self) -> bool {
        self.exceeds(self.re)
    }

    /// Whether the value is neither zero nor a negative number.
    pub fn is_off_the_cut(self) -> bool {
        self.exceeds(self.re) || self.exceeds(self.im.abs())
    }

    pub fn inverse(self) -> Option<Self> {
        let norm = self.norm();
        let radius = self.radius / norm / (norm - self.radius);
        let [re, im] = [self.re, -self.im].map(|part| part / norm / norm);
        self.is_nonzero().then(|| Self::rounded(re, im, radius, self.is_real))
    }

    pub fn pow(self, n: u64) -> Self {
        (0..u64::BITS - n.leading_zeros()).rev().fold(Self::real(1.0), |power, bit| {
            if n >> bit & 1 == 1 { power * power * self } else { power * power }
        })
    }

    pub fn exp(self) -> Self {
        let (norm, (sine, cosine)) = (self.re.exp(), self.im.sin_cos());
        let radius = (norm + UNDERFLOW) * self.radius.exp_m1();
        Self::rounded(norm * cosine, norm * sine, radius, self.is_real)
    }

    /// The principal value; `None` if the ball may reach across the cut.
    pub fn log(self) -> Option<Self> {
        let (norm, is_real) = (self.norm(), self.is_real && self.re > 0.0);
        let radius = self.radius / (norm - self.radius) + ROUNDING;
        let is_defined = if self.is_real { self.is_nonzero() } else { self.is_off_the_cut() };
        is_defined.then(|| Self::rounded(norm.ln(), self.im.atan2(self.re), radius, is_real))
    }

    fn sqrt(self) -> Option<Self> {
        Some((self.log()? * Self::real(0.5)).exp())
    }

    /// The principal value of a function, by its standard name; `None` if it is not known.
    pub fn apply(self, name: &str) -> Option<Self> {
        let (z, one, half) = (self, Self::real(1.0), Self::real(0.5));
        // A circular function is its hyperbolic one, turned by a right angle.
        let turned = |name| Some(-Self::I * (Self::I * z).apply(name)?);
        let real_if = |is_real: bool, w: Self| Self::rounded(w.re, w.im, w.radius, is_real);
        Some(match name {
            "exp" => z.exp(),
            "log" => z.log()?,
            "sqrt" => z.sqrt()?,
            "cbrt" if z.is_real && z.is_right_of_zero() => (z.log()? * Self::real(1.0 / 3.0)).exp(),
            "abs" => Self::rounded(z.norm(), 0.0, z.radius, true),
            "sinh" => (z.exp() - (-z).exp()) * half,
            "cosh" => (z.exp() + (-z).exp()) * half,
            "tanh" => z.apply("sinh")? * z.apply("cosh")?.inverse()?,
            "asinh" => (z + (z * z + one).sqrt()?).log()?,
            "acosh" => {
                let root = ((z - one) * half).sqrt()? + ((z + one) * half).sqrt()?;
                root.log()? * Self::real(2.0)
            }
            "atanh" => ((one + z).log()? - (one - z).log()?) * half,
            "sin" => real_if(z.is_real, turned("sinh")?),
            "cos" => real_if(z.is_real, (Self::I * z).apply("cosh")?),
            "tan" => real_if(z.is_real, turned("tanh")?),
            "atan" => real_if(z.is_real, turned("atanh")?),
            "asin" => {
                let root = (one - z * z).sqrt()?;
                real_if(root.is_real && z.is_real, -Self::I * (Self::I * z + root).log()?)
            }
            "acos" => Self::real(std::f64::consts::FRAC_PI_2) - z.apply("asin")?,
            _ => return None,
        })
    }
}

impl Add for Ball {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (radius, is_real) = (self.radius + other.radius, self.is_real && other.is_real);
        Self::rounded(self.re + other.re, self.im + other.im, radius, is_real)
    }
}

impl Neg for Ball {
    type Output = Self;

    fn neg(self) -> Self {
        Self::rounded(-self.re, -self.im, self.radius, self.is_real)
    }
}

impl Sub for Ball {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Ball {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let (a, b) = (self, other);
        let radius = a.norm() * b.radius + b.norm() * a.radius + a.radius * b.radius;
        let (re, im) = (a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
        Self::rounded(re, im, radius, a.is_real && b.is_real)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{below, check};

    #[test]
    fn a_function_undoes_its_inverse_within_the_radius() {
        check(300, |g| {
            let mut part = || Ball::real(below(g, 2000) as f64 / 500.0 - 2.001);
            let z = part() + Ball::I * part();
            for name in ["sin", "cos", "tan", "sinh", "cosh", "tanh"] {
                let back = z.apply(&format!("a{name}")).and_then(|w| w.apply(name)).unwrap();
                assert!(!(back - z).is_nonzero(), "{name} at {z:?}");
                assert!((back - z + Ball::real(1e-5)).is_nonzero(), "{name} at {z:?}");
            }
            Ok(())
        });
    }
}

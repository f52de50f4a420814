//! Nonnegative doubles with a wide exponent, in which error bounds are computed.
//!
//! Operations round to nearest. A short formula becomes a bound by one [`Magnitude::up`] or
//! [`Magnitude::down`] at its end.

use std::ops::{Add, Div, Mul};

/// No ball is larger than 2^this, and no radius smaller than 2^-this. Products of a few still fit.
pub const MAX_EXPONENT: i64 = (isize::MAX >> 5) as i64;

/// Covers the rounding of some fifty operations.
const PADDING: f64 = 1.0 / (1u64 << 46) as f64;

/// `fraction * 2^exponent`, with the fraction in [1, 2) but for zero.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Magnitude {
    exponent: i64,
    fraction: f64,
}

impl Magnitude {
    pub const ZERO: Self = Self { exponent: -8 * MAX_EXPONENT, fraction: 0.0 };
    pub const ONE: Self = Self::power_of_two(0);
    pub const TINY: Self = Self::power_of_two(-MAX_EXPONENT);
    pub const HUGE: Self = Self::power_of_two(MAX_EXPONENT);

    pub const fn power_of_two(exponent: i64) -> Self {
        Self { exponent, fraction: 1.0 }
    }

    /// `|x| * 2^exponent`, for an `x` that is normal or zero.
    pub fn new(x: f64, exponent: i64) -> Self {
        if x == 0.0 {
            return Self::ZERO;
        }
        let bits = x.abs().to_bits();
        let fraction = f64::from_bits(bits & ((1 << 52) - 1) | 1f64.to_bits());
        Self { exponent: exponent + (bits >> 52) as i64 - 1023, fraction }
    }

    pub fn is_zero(self) -> bool {
        self.fraction == 0.0
    }

    /// The floor of the binary logarithm.
    pub fn exponent(self) -> i64 {
        self.exponent
    }

    /// It may underflow to zero, or overflow to infinity.
    pub fn to_f64(self) -> f64 {
        libm::scalbn(self.fraction, self.exponent.clamp(-2000, 2000) as i32)
    }

    pub fn scaled(self, bits: i64) -> Self {
        Self::new(self.fraction, self.exponent + bits)
    }

    pub fn up(self) -> Self {
        Self::new(self.fraction * (1.0 + PADDING), self.exponent)
    }

    pub fn down(self) -> Self {
        Self::new(self.fraction * (1.0 - PADDING), self.exponent)
    }

    pub fn sqrt(self) -> Self {
        Self::new((self.fraction * (1 + (self.exponent & 1)) as f64).sqrt(), self.exponent >> 1)
    }

    /// The difference, or zero if it is negative.
    pub fn less(self, other: Self) -> Self {
        if self <= other {
            return Self::ZERO;
        }
        Self::new(self.fraction - self.aligned(other), self.exponent)
    }

    /// The fraction of a smaller number, at the exponent of this one.
    fn aligned(self, smaller: Self) -> f64 {
        let shift = (self.exponent - smaller.exponent).min(100);
        smaller.fraction * f64::from_bits(((1023 - shift) as u64) << 52)
    }
}

impl Add for Magnitude {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (large, small) = if self < other { (other, self) } else { (self, other) };
        Self::new(large.fraction + large.aligned(small), large.exponent)
    }
}

impl Mul for Magnitude {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::new(self.fraction * other.fraction, self.exponent + other.exponent)
    }
}

impl Div for Magnitude {
    type Output = Self;

    /// The divisor is not zero.
    fn div(self, other: Self) -> Self {
        Self::new(self.fraction / other.fraction, self.exponent - other.exponent)
    }
}

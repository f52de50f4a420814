//! A complex ball, and what can be read from it without arithmetic.

use std::cmp::Ordering;

use super::float::{DOUBLE, Float};
use super::magnitude::Magnitude;
use super::real::{Real, Reals};
use crate::algebra::ring::IBig;

/// A rectangle that holds a complex number. A part that is exactly zero is known to be so.
///
/// An indeterminate ball says nothing, not even that there is a value. Then both parts are so.
#[derive(Clone, Debug)]
pub struct Ball {
    pub(super) re: Real,
    pub(super) im: Real,
}

impl Ball {
    pub const ZERO: Self = Self { re: Real::ZERO, im: Real::ZERO };
    pub const ONE: Self = Self { re: Real::ONE, im: Real::ZERO };
    pub const I: Self = Self { re: Real::ZERO, im: Real::ONE };

    pub fn indeterminate() -> Self {
        Self { re: Real::INDETERMINATE, im: Real::INDETERMINATE }
    }

    /// A small integer, exactly.
    pub fn small(n: i32) -> Self {
        Self::real(Real::exact(Float::Double(n.into())))
    }

    /// All real numbers between two of moderate size.
    pub fn between(low: f64, high: f64) -> Self {
        let middle = low.midpoint(high);
        let radius = Magnitude::new((high - middle).max(middle - low), 0);
        Self::real(Real::exact(Float::Double(middle)).widened(radius))
    }

    pub(super) fn new(re: Real, im: Real) -> Self {
        if re.is_finite() && im.is_finite() { Self { re, im } } else { Self::indeterminate() }
    }

    pub(super) fn real(re: Real) -> Self {
        Self::new(re, Real::ZERO)
    }

    pub fn is_finite(&self) -> bool {
        self.re.is_finite()
    }

    /// True if the ball is indeterminate.
    pub fn contains_zero(&self) -> bool {
        self.re.contains_zero() && self.im.contains_zero()
    }

    pub fn is_exact_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// Whether the imaginary part is exactly zero.
    pub fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    /// Whether the two may hold the same number.
    pub fn overlaps(&self, other: &Self) -> bool {
        let reals = Reals::new(DOUBLE);
        reals.sub(&self.re, &other.re).contains_zero()
            && reals.sub(&self.im, &other.im).contains_zero()
    }

    pub fn re(&self) -> Self {
        Self::real(self.re.clone())
    }

    pub fn im(&self) -> Self {
        Self::real(self.im.clone())
    }

    pub fn conj(&self) -> Self {
        Self { re: self.re.clone(), im: self.im.neg() }
    }

    pub fn neg(&self) -> Self {
        Self { re: self.re.neg(), im: self.im.neg() }
    }

    pub fn times_i(&self) -> Self {
        Self { re: self.im.neg(), im: self.re.clone() }
    }

    pub fn over_i(&self) -> Self {
        Self { re: self.im.clone(), im: self.re.neg() }
    }

    /// This times 2^bits.
    pub fn scaled(&self, bits: i32) -> Self {
        Self::new(self.re.scaled(bits.into()), self.im.scaled(bits.into()))
    }

    /// The centre, as an exact ball.
    pub fn midpoint(&self) -> Self {
        if !self.is_finite() {
            return Self::indeterminate();
        }
        Self::new(Real::exact(self.re.mid.clone()), Real::exact(self.im.mid.clone()))
    }

    /// The sign of the real part, if it is certain.
    pub fn sign(&self) -> Option<Ordering> {
        self.re.sign()
    }

    /// Outward bounds of the real part.
    pub fn bounds(&self) -> [f64; 2] {
        self.re.bounds()
    }

    /// An `n` with `|z| <= 2^n`.
    pub fn log2_magnitude_bound(&self) -> Option<i64> {
        self.is_finite().then(|| self.upper().exponent() + 1)
    }

    /// An `n` such that every point is within `2^n` of the centre.
    pub fn log2_radius_bound(&self) -> Option<i64> {
        self.is_finite().then(|| self.radius().exponent() + 1)
    }

    /// The integer nearest to the midpoint of the real part.
    pub fn nearest_integer(&self) -> Option<IBig> {
        self.scaled_integer(0)
    }

    /// The midpoint of the real part times 2^bits, rounded; `None` if it is too long to write.
    pub fn scaled_integer(&self, bits: u32) -> Option<IBig> {
        let twice = self.re.mid.scaled(i64::from(bits) + 1).floor().filter(|_| self.is_finite())?;
        Some((twice + 1u8) >> 1)
    }

    /// The value, if it is exactly an integer.
    pub fn as_integer(&self) -> Option<IBig> {
        self.is_integer().then(|| self.re.mid.floor())?
    }

    pub(super) fn is_integer(&self) -> bool {
        self.is_real() && self.re.is_exact() && self.re.mid.is_integer()
    }

    /// An upper bound on the absolute value.
    pub(super) fn upper(&self) -> Magnitude {
        let (a, b) = (self.re.upper(), self.im.upper());
        (a * a + b * b).sqrt().up()
    }

    /// A lower bound on the absolute value.
    pub(super) fn lower(&self) -> Magnitude {
        let (a, b) = (self.re.lower(), self.im.lower());
        (a * a + b * b).sqrt().down()
    }

    pub(super) fn radius(&self) -> Magnitude {
        (self.re.radius + self.im.radius).up()
    }

    /// Allows for an error of this size, which is real if `is_real`.
    pub(super) fn widened(self, error: Magnitude, is_real: bool) -> Self {
        Self::new(self.re.widened(error), if is_real { self.im } else { self.im.widened(error) })
    }
}

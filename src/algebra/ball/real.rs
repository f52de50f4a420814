//! Real balls: how an error in an argument moves through each operation.
//!
//! Invariant: the value is within the radius of the midpoint. Nothing here pays the budget.

use std::cmp::Ordering;
use std::f64::consts::LOG2_E;

use super::fixed;
use super::float::{Approximation, DOUBLE, Float, Floats};
use super::magnitude::{MAX_EXPONENT, Magnitude};
use crate::algebra::ring::IBig;

/// An angle is reduced if it is below 2^(this + the precision).
const ANGLE_BITS: i64 = 1024;

/// From 2^this on, an angle is reduced before it is halved.
const HALVED_ANGLE_BITS: i64 = 16;

/// A real ball. It is indeterminate, and may stand for no number at all, if its radius is `HUGE`.
#[derive(Clone, Debug)]
pub struct Real {
    pub mid: Float,
    pub radius: Magnitude,
}

impl Real {
    pub const ZERO: Self = Self::exact(Float::ZERO);
    pub const ONE: Self = Self::exact(Float::Double(1.0));
    pub const INDETERMINATE: Self = Self { mid: Float::ZERO, radius: Magnitude::HUGE };

    pub const fn exact(mid: Float) -> Self {
        Self { mid, radius: Magnitude::ZERO }
    }

    /// The ball of a rounded result, whose arguments were in doubt by as much as moves it `moved`.
    pub fn new((mid, rounding): Approximation, moved: Magnitude) -> Self {
        let (size, radius) = (mid.magnitude(), (rounding + moved).up());
        if size >= Magnitude::HUGE || radius >= Magnitude::HUGE {
            Self::INDETERMINATE
        } else if size < Magnitude::TINY && !size.is_zero() {
            Self { mid: Float::ZERO, radius: (radius + Magnitude::TINY).up() }
        } else if radius < Magnitude::TINY && !radius.is_zero() {
            Self { mid, radius: Magnitude::TINY }
        } else {
            Self { mid, radius }
        }
    }

    /// All numbers up to this size.
    pub fn within(bound: Magnitude) -> Self {
        Self::ZERO.widened(bound)
    }

    /// All numbers from zero to this.
    pub fn up_to(bound: Magnitude) -> Self {
        let half = bound.up().scaled(-1);
        Self::exact(Float::from_magnitude(half)).widened(half)
    }

    pub fn widened(self, error: Magnitude) -> Self {
        Self::new((self.mid, self.radius), error)
    }

    pub fn is_finite(&self) -> bool {
        self.radius < Magnitude::HUGE
    }

    pub fn is_exact(&self) -> bool {
        self.radius.is_zero()
    }

    pub fn is_zero(&self) -> bool {
        self.is_exact() && self.mid.is_zero()
    }

    /// An upper bound on the absolute value.
    pub fn upper(&self) -> Magnitude {
        (self.mid.magnitude() + self.radius).up()
    }

    /// A lower bound on the absolute value.
    pub fn lower(&self) -> Magnitude {
        self.mid.magnitude().down().less(self.radius).down()
    }

    pub fn contains_zero(&self) -> bool {
        self.lower().is_zero()
    }

    pub fn sign(&self) -> Option<Ordering> {
        if self.contains_zero() {
            return self.is_zero().then_some(Ordering::Equal);
        }
        Some(if self.mid.is_negative() { Ordering::Less } else { Ordering::Greater })
    }

    pub fn neg(&self) -> Self {
        Self { mid: self.mid.neg(), radius: self.radius }
    }

    pub fn abs(&self) -> Self {
        // The absolute value moves no two points apart.
        if self.mid.is_negative() { self.neg() } else { self.clone() }
    }

    /// This times 2^bits.
    pub fn scaled(&self, bits: i64) -> Self {
        if !self.is_finite() {
            return Self::INDETERMINATE;
        }
        Self::exact(self.mid.scaled(bits)).widened(self.radius.scaled(bits))
    }

    pub fn bounds(&self) -> [f64; 2] {
        match self.mid {
            _ if !self.is_finite() => [f64::NEG_INFINITY, f64::INFINITY],
            Float::Double(x) if self.is_exact() => [x, x],
            _ => {
                let far = self.upper().to_f64().next_up();
                let near = match self.lower() {
                    lower if !lower.is_zero() => lower.to_f64().next_down().max(0.0),
                    _ => -self.radius.less(self.mid.magnitude().down()).up().to_f64().next_up(),
                };
                if self.mid.is_negative() { [-far, -near] } else { [near, far] }
            }
        }
    }
}

/// The arithmetic of real balls at one precision.
pub struct Reals(Floats);

impl Reals {
    pub fn new(precision: u32) -> Self {
        Self(Floats::new(precision))
    }

    pub fn precision(&self) -> u32 {
        self.0.precision
    }

    pub fn round(&self, x: &Real) -> Real {
        Real::new(self.0.round(x.mid.clone()), x.radius)
    }

    pub fn integer(&self, n: &IBig) -> Real {
        match i32::try_from(n) {
            Ok(n) => Real::exact(Float::Double(n.into())),
            Err(_) => self.round(&Real::exact(Float::new(n.clone(), 0))),
        }
    }

    pub fn pi(&self) -> Real {
        Real::new(self.0.pi(), Magnitude::ZERO)
    }

    pub fn add(&self, a: &Real, b: &Real) -> Real {
        Real::new(self.0.add(&a.mid, &b.mid), a.radius + b.radius)
    }

    pub fn sub(&self, a: &Real, b: &Real) -> Real {
        self.add(a, &b.neg())
    }

    pub fn mul(&self, a: &Real, b: &Real) -> Real {
        if !a.is_finite() || !b.is_finite() {
            return Real::INDETERMINATE;
        }
        if a.is_zero() || b.is_zero() {
            return Real::ZERO;
        }
        let moved = a.upper() * b.radius + b.mid.magnitude() * a.radius;
        Real::new(self.0.mul(&a.mid, &b.mid), moved)
    }

    pub fn div(&self, a: &Real, b: &Real) -> Real {
        if !a.is_finite() || b.contains_zero() {
            return Real::INDETERMINATE;
        }
        let moved = (a.radius + a.mid.magnitude() / b.mid.magnitude() * b.radius) / b.lower();
        Real::new(self.0.div(&a.mid, &b.mid), moved)
    }

    /// The roots of the points that are not negative.
    pub fn sqrt(&self, x: &Real) -> Real {
        match x.sign() {
            _ if !x.is_finite() => Real::INDETERMINATE,
            Some(Ordering::Greater) => {
                let slope = x.lower().sqrt() + x.mid.magnitude().sqrt();
                Real::new(self.0.sqrt(&x.mid), x.radius / slope)
            }
            Some(_) => Real::ZERO,
            None => Real::up_to(x.upper().sqrt()),
        }
    }

    pub fn exp(&self, x: &Real) -> Real {
        let limit = Magnitude::new(MAX_EXPONENT as f64 * 0.7, 0);
        if x.upper() > limit || x.radius > Magnitude::ONE {
            let top = x.bounds()[1];
            let bits = (top * LOG2_E * (1.0 + 1e-9f64.copysign(top))).ceil() as i64;
            return Real::up_to(Magnitude::power_of_two(
                bits.clamp(-MAX_EXPONENT, MAX_EXPONENT + 1),
            ));
        }
        if self.is_negligible(x) {
            return Real::ONE.widened(x.upper() * (Magnitude::ONE + x.upper()));
        }
        let (value, rounding) = fixed::exp(&self.0, &x.mid);
        // e^r - 1 <= r + r^2 up to r = 1.
        let moved = (value.magnitude() + rounding) * x.radius * (Magnitude::ONE + x.radius);
        Real::new((value, rounding), moved)
    }

    /// Indeterminate unless the ball is positive.
    pub fn log(&self, x: &Real) -> Real {
        if x.sign() != Some(Ordering::Greater) {
            return Real::INDETERMINATE;
        }
        let moved = x.radius / x.lower();
        if let Some(value) = fixed::log(&self.0, &x.mid) {
            return Real::new(value, moved);
        }
        let bits = x.mid.magnitude().exponent();
        let [rest, two] =
            [x.mid.scaled(-bits), Float::Double(2.0)].map(|x| self.log(&Real::exact(x)));
        self.add(&rest, &self.mul(&two, &self.integer(&bits.into()))).widened(moved)
    }

    pub fn sin_cos(&self, x: &Real) -> [Real; 2] {
        let is_far = x.upper().exponent() > ANGLE_BITS + i64::from(self.precision());
        if !x.is_finite() {
            [Real::INDETERMINATE; 2]
        } else if is_far || x.radius > Magnitude::ONE {
            [(); 2].map(|()| Real::within(Magnitude::ONE))
        } else if self.is_negligible(x) {
            let square = x.upper() * x.upper();
            [x.clone().widened(square * x.upper()), Real::ONE.widened(square)]
        } else {
            let x = self.reduced_angle(x);
            fixed::sin_cos(&self.0, &x.mid).map(|value| Real::new(value, x.radius))
        }
    }

    /// The angle less some whole turns, if it is large and `libm` will not reduce it.
    fn reduced_angle(&self, x: &Real) -> Real {
        let bits = x.upper().exponent();
        let is_double = self.precision() == DOUBLE && matches!(x.mid, Float::Double(_));
        if bits < HALVED_ANGLE_BITS || is_double {
            return x.clone();
        }
        let guarded = Self::new(self.precision() + 32 + bits as u32);
        let turn = guarded.pi().scaled(1);
        let turns = guarded.div(x, &turn).mid.floor().unwrap_or_default();
        guarded.sub(x, &guarded.mul(&turn, &guarded.integer(&turns)))
    }

    pub fn sinh_cosh(&self, x: &Real) -> [Real; 2] {
        let square = x.upper() * x.upper();
        if square.exponent() < -i64::from(self.precision()) / 2 {
            return [x.clone().widened(square * x.upper()), Real::ONE.widened(square)];
        }
        let rising = self.exp(x);
        let falling = match rising.contains_zero() {
            true => self.exp(&x.neg()),
            false => self.div(&Real::ONE, &rising),
        };
        [self.sub(&rising, &falling).scaled(-1), self.add(&rising, &falling).scaled(-1)]
    }

    pub fn atan(&self, x: &Real) -> Real {
        if !x.is_finite() {
            Real::INDETERMINATE
        } else if self.is_negligible(x) {
            x.clone().widened(x.upper() * x.upper() * x.upper())
        } else if x.lower().exponent() > 1 {
            let angle =
                self.sub(&self.pi().scaled(-1), &self.atan(&self.div(&Real::ONE, &x.abs())));
            if x.mid.is_negative() { angle.neg() } else { angle }
        } else if x.radius > Magnitude::ONE {
            Real::within(Magnitude::new(1.571, 0))
        } else {
            Real::new(fixed::atan(&self.0, &x.mid), x.radius)
        }
    }

    pub fn floor(&self, x: &Real) -> Real {
        if x.is_exact() && x.mid.is_integer() {
            return x.clone();
        }
        let half = Real::ONE.scaled(-1);
        if x.radius < Magnitude::ONE
            && x.upper().exponent() <= i64::from(self.precision()) + i64::from(DOUBLE)
            && let Some(n) = x.mid.floor()
        {
            let [n, next] = [&n + 0u8, n + 1u8].map(|n| Real::exact(Float::new(n, 0)));
            return match [self.sub(x, &n).sign(), self.sub(&next, x).sign()] {
                [Some(_), Some(_)] => n,
                [None, Some(_)] => self.sub(&n, &half).widened(half.upper()),
                [Some(_), None] => self.add(&n, &half).widened(half.upper()),
                [None, None] => n.widened(Magnitude::ONE),
            };
        }
        self.sub(x, &half).widened(half.upper())
    }

    /// Whether the midpoint is too small to show beside 1.
    fn is_negligible(&self, x: &Real) -> bool {
        x.mid.magnitude().exponent() < -i64::from(self.precision())
    }
}

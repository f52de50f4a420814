//! The midpoints of balls: doubles where they will do, and big floats elsewhere.
//!
//! Every operation gives a bound on its rounding error, which is zero if the result is exact.

use std::borrow::Cow;
use std::cell::RefCell;
use std::f64::consts::PI;

use dashu_float::round::Rounded;
use dashu_float::round::mode::HalfEven;
use dashu_float::{ConstCache, Context, FBig, FpResult, Repr};

use super::magnitude::Magnitude;
use crate::algebra::ring::{IBig, bit_length};

/// The precision up to which doubles are used.
pub const DOUBLE: u32 = f64::MANTISSA_DIGITS;

/// A double is within 2^±this, so that neither a product nor its error leaves the normal range.
const DOUBLE_EXPONENT: i64 = 400;

/// `libm` keeps its elementary functions within one unit in the last place. This allows four.
const LIBRARY_ERROR: i64 = -50;

/// No longer integer is made from a float.
const MAX_INTEGER_BITS: i64 = 1 << 28;

#[derive(Clone, Debug)]
pub enum Float {
    Double(f64),
    Big(Repr<2>),
}

/// A result, and a bound on its error.
pub type Approximation = (Float, Magnitude);

impl Float {
    pub const ZERO: Self = Self::Double(0.0);

    /// Exactly `n * 2^exponent`.
    pub fn new(n: IBig, exponent: i64) -> Self {
        Self::from_big(Repr::new(n, exponent as isize))
    }

    fn from_big(x: Repr<2>) -> Self {
        match i64::try_from(x.significand()) {
            Ok(0) => Self::ZERO,
            Ok(n) if n.unsigned_abs() >> DOUBLE == 0 && x.exponent().abs() < 300 => {
                Self::Double(libm::scalbn(n as f64, x.exponent() as i32))
            }
            _ => Self::Big(x),
        }
    }

    pub fn from_magnitude(x: Magnitude) -> Self {
        Self::Double(x.scaled(-x.exponent()).to_f64()).scaled(x.exponent())
    }

    fn big(&self) -> Cow<'_, Repr<2>> {
        match self {
            Self::Big(x) => Cow::Borrowed(x),
            Self::Double(x) => {
                let (fraction, exponent) = libm::frexp(*x);
                let n = libm::scalbn(fraction, DOUBLE as i32) as i64;
                Cow::Owned(Repr::new(n.into(), exponent as isize - DOUBLE as isize))
            }
        }
    }

    /// The `n` and the `exponent` of [`Self::new`].
    pub fn parts(&self) -> (IBig, i64) {
        let (n, exponent) = self.big().into_owned().into_parts();
        (n, exponent as i64)
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Double(0.0))
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Self::Double(x) => *x < 0.0,
            Self::Big(x) => *x.significand() < IBig::ZERO,
        }
    }

    pub fn is_integer(&self) -> bool {
        match self {
            Self::Double(x) => x.fract() == 0.0,
            Self::Big(x) => x.exponent() >= 0,
        }
    }

    pub fn words(&self) -> usize {
        match self {
            Self::Double(_) => 1,
            Self::Big(x) => bit_length(x.significand()).div_ceil(64),
        }
    }

    /// The absolute value, to the precision of a double.
    pub fn magnitude(&self) -> Magnitude {
        match self {
            Self::Double(x) => Magnitude::new(*x, 0),
            Self::Big(x) => {
                let dropped = bit_length(x.significand()).saturating_sub(62);
                let top = (x.significand() >> dropped).to_f64().value();
                Magnitude::new(top, x.exponent() as i64 + dropped as i64)
            }
        }
    }

    pub fn neg(&self) -> Self {
        match self {
            Self::Double(x) => Self::Double(-x),
            Self::Big(x) => Self::Big(Repr::new(-x.significand(), x.exponent())),
        }
    }

    /// Exactly this times 2^bits.
    pub fn scaled(&self, bits: i64) -> Self {
        match self {
            Self::Double(0.0) => Self::ZERO,
            Self::Double(x) if (self.magnitude().exponent() + bits).abs() < DOUBLE_EXPONENT => {
                Self::Double(libm::scalbn(*x, bits as i32))
            }
            _ => {
                let (n, exponent) = self.parts();
                Self::new(n, exponent + bits)
            }
        }
    }

    /// `None` if it is too long to write out.
    pub fn floor(&self) -> Option<IBig> {
        let x = self.big();
        let (n, shift) = (x.significand(), x.exponent().unsigned_abs());
        match x.exponent() as i64 {
            ..0 => Some(n >> shift.min(bit_length(n) + 1)),
            0..MAX_INTEGER_BITS => Some(n << shift),
            _ => None,
        }
    }
}

/// Arithmetic at one precision. Arguments lie in the domain of the function, and are neither so
/// large nor so small that the work would outgrow the precision.
pub struct Floats {
    pub precision: u32,
    constants: RefCell<Option<Box<ConstCache>>>,
}

impl Floats {
    pub fn new(precision: u32) -> Self {
        Self { precision: precision.max(DOUBLE), constants: RefCell::default() }
    }

    pub fn round(&self, x: Float) -> Approximation {
        let Float::Big(big) = &x else { return (x, Magnitude::ZERO) };
        let dropped = bit_length(big.significand()).saturating_sub(self.precision as usize);
        let exponent = big.exponent() as i64 + dropped as i64;
        match dropped {
            0 => (x, Magnitude::ZERO),
            _ => (
                Float::new(big.significand() >> dropped, exponent),
                Magnitude::power_of_two(exponent),
            ),
        }
    }

    pub fn add(&self, a: &Float, b: &Float) -> Approximation {
        if a.is_zero() || b.is_zero() {
            return (if a.is_zero() { b } else { a }.clone(), Magnitude::ZERO);
        }
        // Knuth's two-sum.
        let double = |[a, b]: [f64; 2]| (a + b, (a - (a + b - (a + b - a))) + (b - (a + b - a)));
        self.in_doubles([a, b], double)
            .unwrap_or_else(|| self.rounded(self.context().add(&a.big(), &b.big())))
    }

    pub fn mul(&self, a: &Float, b: &Float) -> Approximation {
        self.in_doubles([a, b], |[a, b]| (a * b, libm::fma(a, b, -(a * b))))
            .unwrap_or_else(|| self.rounded(self.context().mul(&a.big(), &b.big())))
    }

    pub fn div(&self, a: &Float, b: &Float) -> Approximation {
        self.in_doubles([a, b], |[a, b]| (a / b, libm::fma(a / b, b, -a) / b))
            .unwrap_or_else(|| self.rounded(self.context().div(&a.big(), &b.big())))
    }

    pub fn sqrt(&self, x: &Float) -> Approximation {
        self.in_doubles([x], |[x]| (x.sqrt(), libm::fma(x.sqrt(), x.sqrt(), -x) / x.sqrt()))
            .unwrap_or_else(|| self.rounded(self.context().sqrt(&x.big())))
    }

    pub fn pi(&self) -> Approximation {
        self.by_library(&Float::ZERO, |_| PI).unwrap_or_else(|| {
            let mut constants = self.constants.borrow_mut();
            self.inexact(Ok(self.context().pi(Some(constants.get_or_insert_default()))))
        })
    }

    /// A function of `libm`, if doubles will do.
    pub fn by_library(&self, x: &Float, f: fn(f64) -> f64) -> Option<Approximation> {
        let (value, _) = self.in_doubles([x], |[x]| (f(x), 0.0))?;
        let error = value.magnitude().scaled(LIBRARY_ERROR);
        Some((value, error))
    }

    /// Runs an operation that gives its value and error, if all stays within the range of doubles.
    fn in_doubles<const N: usize>(
        &self,
        operands: [&Float; N],
        operation: impl Fn([f64; N]) -> (f64, f64),
    ) -> Option<Approximation> {
        if self.precision > DOUBLE {
            return None;
        }
        let mut doubles = [0.0; N];
        for (double, operand) in doubles.iter_mut().zip(operands) {
            let Float::Double(x) = operand else { return None };
            *double = *x;
        }
        let (value, error) = operation(doubles);
        let fits = value == 0.0 || Magnitude::new(value, 0).exponent().abs() < DOUBLE_EXPONENT;
        fits.then(|| (Float::Double(value), Magnitude::new(error, 0)))
    }

    fn context(&self) -> Context<HalfEven> {
        Context::new(self.precision as usize)
    }

    fn rounded(&self, result: FpResult<FBig<HalfEven>>) -> Approximation {
        match result {
            Ok(Rounded::Exact(x)) => (Float::from_big(x.into_repr()), Magnitude::ZERO),
            _ => self.inexact(result),
        }
    }

    /// `dashu` calls a transcendental value exact when its guard bits happen to be zero.
    fn inexact(&self, result: FpResult<FBig<HalfEven>>) -> Approximation {
        let Ok(x) = result else { return (Float::ZERO, Magnitude::HUGE) };
        let x = Float::from_big(x.value().into_repr());
        let error = x.magnitude().scaled(1 - i64::from(self.precision));
        (x, error)
    }
}

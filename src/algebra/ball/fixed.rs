//! The elementary functions of a midpoint: `libm`'s on doubles, and otherwise in fixed point. That is
//! many times quicker than correct rounding, which a ball does not need.
//!
//! The argument is halved `k` times, a Taylor series is summed, and the halving is undone. Each step
//! is off by a few units of the last place, and there are fewer steps than bits. Undoing multiplies
//! that by 2^k. So `k` more bits, the logarithm of the precision and [`GUARD`] cover it.

use dashu_int::ops::{Abs, SquareRoot, UnsignedAbs};

use super::float::{Approximation, Float, Floats};
use super::magnitude::Magnitude;
use crate::algebra::ring::{IBig, bit_length};

/// The argument of a logarithm lies within 2^±this.
pub const LOG_RANGE: i64 = 16;

/// Covers the constant of each step, and the relative error of a small argument of a logarithm.
const GUARD: usize = LOG_RANGE as usize + 16;

/// A result is this much more accurate than the precision, in case it is small.
const SPARE: usize = 24;

/// The absolute value of an argument.
struct Fixed {
    value: IBig,
    /// The bits after the point, and how many of them are right in the end.
    point: usize,
    right: usize,
    halvings: usize,
    precision: usize,
}

impl Fixed {
    /// The result is expected to be no smaller than `least`.
    fn new(x: &Float, least: Magnitude, precision: u32, halvings: i64) -> Self {
        let zeros = least.exponent().saturating_neg().clamp(0, precision.into()) as usize;
        let (precision, halvings) = (precision as usize, halvings.max(0) as usize);
        let right = precision + zeros + SPARE;
        let point = right + halvings + right.ilog2() as usize + GUARD;
        let (n, exponent) = x.parts();
        let value = match exponent + point as i64 {
            shift @ 0.. => n.abs() << shift as usize,
            shift => (&n).abs() >> shift.unsigned_abs().min(bit_length(&n) as u64) as usize,
        };
        Self { value, point, right, halvings, precision }
    }

    /// For the exponential series.
    fn exponent(x: &Float, least: Magnitude, precision: u32) -> Self {
        let depth = i64::from(precision.isqrt() / 2);
        Self::new(x, least, precision, x.magnitude().exponent().saturating_add(depth))
    }

    /// For the series of atan and atanh. No logarithm in range is over 2^4.
    fn inverse(x: &Float, least: Magnitude, precision: u32) -> Self {
        Self::new(x, least, precision, 6 + i64::from(precision.isqrt() / 4))
    }

    fn one(&self) -> IBig {
        IBig::ONE << self.point
    }

    fn mul(&self, a: &IBig, b: &IBig) -> IBig {
        (a * b) >> self.point
    }

    /// The sums of the terms `r^n/n!` of the halved value, by `n` modulo 4.
    fn exponential_sums(&self) -> [IBig; 4] {
        let (r, mut term, mut sums) = (&self.value >> self.halvings, self.one(), [IBig::ZERO; 4]);
        for n in 0usize.. {
            sums[n % 4] += &term;
            term = self.mul(&term, &r) / (n + 1);
            if term.is_zero() {
                break;
            }
        }
        sums
    }

    /// The sums of the terms `r^(2n+1)/(2n+1)`, by the parity of `n`, for `0 <= r < 1/2`.
    fn odd_sums(&self, r: IBig) -> [IBig; 2] {
        let (square, mut power, mut sums) = (self.mul(&r, &r), r, [IBig::ZERO; 2]);
        for n in 0usize.. {
            sums[n % 2] += &power / (2 * n + 1);
            power = self.mul(&power, &square);
            if power.is_zero() {
                break;
            }
        }
        sums
    }

    /// A result in fixed point, times `2^scale`.
    fn result(&self, n: IBig, is_negated: bool, scale: i64) -> Approximation {
        let dropped = bit_length(&n).saturating_sub(self.precision + 2);
        let exponent = scale + dropped as i64 - self.point as i64;
        let x = Float::new((if is_negated { -n } else { n }) >> dropped, exponent);
        (x, Magnitude::power_of_two(exponent) + Magnitude::power_of_two(scale - self.right as i64))
    }
}

fn root(n: IBig) -> IBig {
    n.unsigned_abs().sqrt().into()
}

/// For an argument whose exponential has a [`Magnitude`].
pub fn exp(floats: &Floats, x: &Float) -> Approximation {
    let double = |x: f64| if x < -700.0 { f64::NAN } else { libm::exp(x) };
    floats.by_library(x, double).unwrap_or_else(|| {
        let fixed = Fixed::exponent(x, Magnitude::ONE, floats.precision);
        let [a, b, c, d] = fixed.exponential_sums();
        let sum = if x.is_negative() { a + c - b - d } else { a + c + b + d };
        // Each square is scaled to lie from 1 to 2, so its error is a relative one.
        let squared = |(y, scale): (IBig, i64), _| {
            let square = y.pow(2);
            let dropped = bit_length(&square) - 1 - fixed.point;
            (square >> dropped, 2 * scale + dropped as i64 - fixed.point as i64)
        };
        let (power, scale) = (0..fixed.halvings).fold((sum, 0), squared);
        fixed.result(power, false, scale)
    })
}

/// It takes a step for each bit before the point.
pub fn sin_cos(floats: &Floats, x: &Float) -> [Approximation; 2] {
    if let [Some(sin), Some(cos)] = [libm::sin, libm::cos].map(|f| floats.by_library(x, f)) {
        return [sin, cos];
    }
    let fixed = Fixed::exponent(x, x.magnitude(), floats.precision);
    let [a, b, c, d] = fixed.exponential_sums();
    let doubled = |(sin, cos): (IBig, IBig), _| {
        (fixed.mul(&sin, &cos) << 1, fixed.mul(&(&cos + &sin), &(cos - sin)))
    };
    let (sin, cos) = (0..fixed.halvings).fold((b - d, a - c), doubled);
    [fixed.result(sin, x.is_negative(), 0), fixed.result(cos, false, 0)]
}

/// For an argument with few bits before the point.
pub fn atan(floats: &Floats, x: &Float) -> Approximation {
    floats.by_library(x, libm::atan).unwrap_or_else(|| {
        let fixed = Fixed::inverse(x, x.magnitude(), floats.precision);
        let (one, point) = (fixed.one(), fixed.point);
        let halved = |t: IBig, _| (&t << point) / (&one + root((&one << point) + t.pow(2)));
        let [even, odd] = fixed.odd_sums((0..fixed.halvings).fold(fixed.value.clone(), halved));
        fixed.result((even - odd) << fixed.halvings, x.is_negative(), 0)
    })
}

/// For a positive argument. `None` if it is no double, and is not within [`LOG_RANGE`].
pub fn log(floats: &Floats, x: &Float) -> Option<Approximation> {
    floats.by_library(x, libm::log).or_else(|| {
        (x.magnitude().exponent().abs() < LOG_RANGE).then_some(())?;
        let (gap, _) = floats.add(x, &Float::Double(-1.0));
        if gap.is_zero() {
            return Some((Float::ZERO, Magnitude::ZERO));
        }
        let fixed = Fixed::inverse(x, gap.magnitude(), floats.precision);
        let y = (0..fixed.halvings).fold(fixed.value.clone(), |y, _| root(y << fixed.point));
        let ratio = ((&y - fixed.one()) << fixed.point) / (&y + fixed.one());
        let [even, odd] = fixed.odd_sums(ratio.abs());
        Some(fixed.result((even + odd) << (fixed.halvings + 1), gap.is_negative(), 0))
    })
}

#[cfg(test)]
mod tests {
    use dashu_float::round::mode::HalfEven;
    use dashu_float::{Context, FBig, FpResult, Repr};

    use super::*;
    use crate::testing::{check, integer, pick};

    #[test]
    fn values_are_near_correctly_rounded_ones_and_their_errors_are_bounded() {
        check(150, |g| {
            let (precision, bits) = (pick(g, &[54, 64, 130, 400, 900]), pick(g, &[1, 3, 60, 500]));
            let n = (IBig::from(pick(g, &[0, 0, 1])) << 40usize) + integer(g, bits) * 2 + 1;
            let size = pick(g, &[-50, -14, -3, 0, 1, 1, 2, 6, 14]);
            let exponent = size - bit_length(&n) as i64;
            let (x, big) = (Float::new(n.clone(), exponent), Repr::<2>::new(n, exponent as isize));
            let (floats, fine) = (Floats::new(precision), Floats::new(precision + 100));
            let context = Context::<HalfEven>::new(fine.precision as usize);
            let agrees = |(own, error): Approximation, exact: FpResult<FBig<HalfEven>>| {
                let (n, exponent) = exact.unwrap().value().into_repr().into_parts();
                let (gap, _) = fine.add(&own, &Float::new(-n, exponent as i64));
                assert!(gap.magnitude() <= error, "{x:?} at {precision}");
                assert!(error <= own.magnitude().scaled(1 - i64::from(precision)), "{x:?}");
            };
            agrees(exp(&floats, &x), context.exp(&big, None));
            agrees(atan(&floats, &x), context.atan(&big, None));
            let ([sin, cos], exact) = (sin_cos(&floats, &x), context.sin_cos(&big, None));
            agrees(sin, exact.0);
            agrees(cos, exact.1);
            if !x.is_negative() && size.abs() < LOG_RANGE {
                agrees(log(&floats, &x).unwrap(), context.ln(&big, None));
            }
            Ok(())
        });
    }
}

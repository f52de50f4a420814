//! Very long integers to and from decimal digits, by halves, on the transforms.

use std::cell::RefCell;
use std::sync::Arc;

use dashu_int::ops::{DivRemEuclid, UnsignedAbs};
use dashu_int::{IBig, Sign};

use super::integers::bit_length;
use super::transform::{Extent, LongProduct};
use super::tuning::{KEPT_RUNGS, LEAF_DIGITS, LONG_DIGITS, TRANSFORM_BITS};
use crate::budget::Budget;

/// A power of ten, `5^digits*2^digits`.
struct Rung {
    digits: usize,
    fives: IBig,
    /// About `2^(2*bits)` over the power, which has `bits` bits.
    reciprocal: IBig,
    bits: usize,
}

thread_local! {
    /// Each rung is the square of the one before. A polynomial has many numbers of one length.
    static LADDER: RefCell<Vec<Arc<Rung>>> = const { RefCell::new(Vec::new()) };
}

/// The caller has paid for the whole conversion.
fn product(a: &IBig, b: &IBig) -> IBig {
    let factors = [a, b].map(std::slice::from_ref);
    let is_long = bit_length(a).min(bit_length(b)) >= TRANSFORM_BITS;
    let plan = is_long.then(|| LongProduct::new(factors.map(Extent::of))).flatten();
    let long = plan.and_then(|plan| plan.dense(factors, 1, &Budget::new(u64::MAX)).ok()?.pop());
    long.unwrap_or_else(|| a * b)
}

impl Rung {
    fn first() -> Self {
        let (digits, fives) = (LEAF_DIGITS, IBig::from(5).pow(LEAF_DIGITS));
        let bits = bit_length(&fives) + digits;
        Self { digits, reciprocal: (IBig::ONE << (2 * bits - digits)) / &fives, fives, bits }
    }

    /// The square of the reciprocal has half the digits that it needs, and Newton's step adds the rest.
    fn squared(&self) -> Self {
        let (digits, fives) = (2 * self.digits, product(&self.fives, &self.fives));
        let bits = bit_length(&fives) + digits;
        let mut reciprocal =
            product(&self.reciprocal, &self.reciprocal) >> (4 * self.bits - 2 * bits);
        let error =
            |reciprocal: &IBig| (IBig::ONE << (2 * bits - digits)) - product(reciprocal, &fives);
        reciprocal += product(&reciprocal, &error(&reciprocal)) >> (2 * bits - digits);
        reciprocal += error(&reciprocal) / &fives;
        Self { digits, fives, reciprocal, bits }
    }

    /// Barrett's division of a natural number below the power's square. A short division makes it exact.
    fn div_rem(&self, n: IBig) -> (IBig, IBig) {
        let estimate = product(&(&n >> self.bits), &self.reciprocal) >> self.bits;
        let rest = n - (product(&estimate, &self.fives) << self.digits);
        let (missing, remainder) = rest.div_rem_euclid(&self.fives << self.digits);
        (estimate + missing, remainder.into())
    }
}

/// The rungs that have fewer than this many digits.
fn ladder(digits: usize) -> Vec<Arc<Rung>> {
    LADDER.with_borrow_mut(|kept| {
        let count = digits.div_ceil(LEAF_DIGITS).next_power_of_two().ilog2() as usize;
        while kept.len() < count {
            kept.push(Arc::new(kept.last().map_or_else(Rung::first, |last| last.squared())));
        }
        let rungs = kept[..count].to_vec();
        kept.truncate(KEPT_RUNGS);
        rungs
    })
}

/// Appends a natural number, with zeros before it up to `width`.
fn write(n: IBig, rungs: &[Arc<Rung>], width: usize, text: &mut String) {
    let Some((rung, lower)) = rungs.split_last() else {
        let digits = n.to_string();
        text.extend(std::iter::repeat_n('0', width.saturating_sub(digits.len())));
        return text.push_str(&digits);
    };
    let (high, low) = rung.div_rem(n);
    if high.is_zero() && width == 0 {
        return write(low, lower, 0, text);
    }
    write(high, lower, width.saturating_sub(rung.digits), text);
    write(low, lower, rung.digits, text);
}

/// The digits of the magnitude, if there are so many that this way is the faster.
pub fn long_digits(n: &IBig) -> Option<String> {
    let digits = (bit_length(n) as u64 * 30_103 / 100_000 + 1) as usize;
    (digits >= LONG_DIGITS).then(|| {
        let mut text = String::with_capacity(digits);
        write(IBig::from_parts(Sign::Positive, n.unsigned_abs()), &ladder(digits), 0, &mut text);
        text
    })
}

/// The integer that a text spells, as `str::parse` reads it.
pub fn parse_digits(text: &str) -> Option<IBig> {
    fn read(text: &str, rungs: &[Arc<Rung>]) -> Option<IBig> {
        let Some(at) = rungs.iter().rposition(|rung| rung.digits < text.len()) else {
            return text.parse().ok();
        };
        let ((high, low), rung) = (text.split_at(text.len() - rungs[at].digits), &rungs[at]);
        Some(
            (product(&read(high, &rungs[..at])?, &rung.fives) << rung.digits)
                + read(low, &rungs[..at])?,
        )
    }
    let is_long = text.len() >= LONG_DIGITS && text.bytes().all(|byte| byte.is_ascii_digit());
    if is_long { read(text, &ladder(text.len())) } else { text.parse().ok() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_are_those_of_the_integer_library() {
        let power = |n: usize| IBig::from(10).pow(n);
        let rung = LEAF_DIGITS * (LONG_DIGITS / LEAF_DIGITS + 1).next_power_of_two();
        let edges =
            [rung, rung + 1].into_iter().flat_map(|n| [power(n), power(n) - 1, power(n) + 1]);
        for n in edges.chain([IBig::from(7).pow(3 * LONG_DIGITS)]) {
            let text = n.to_string();
            assert_eq!(long_digits(&-&n).as_ref(), Some(&text));
            assert_eq!(parse_digits(&format!("00{text}")), Some(n));
            assert_eq!(parse_digits(&format!("{text}x")), None);
        }
    }
}

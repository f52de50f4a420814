//! Exact rational numbers, as the API shows them.

use std::cmp::Ordering;
use std::fmt::{self, Write};
use std::str::FromStr;

use dashu_int::{Sign, UBig};
use num_bigint::BigInt;
use num_rational::BigRational;

use crate::algebra::fraction::{Frac, Fractions};
use crate::algebra::ring::{IBig, Integers, Ring, bit_length, long_digits, parse_digits};
use crate::budget::{Budget, digits_cost, times};
use crate::error::{Error, Result};

/// The field Q.
pub(crate) const RATIONALS: Fractions<Integers> = Fractions(Integers);

/// An exact rational number of any size, in lowest terms.
///
/// It displays as `-3` or `1/4`. To compute with it, convert it to a [`BigRational`].
///
/// ```
/// use ringfold::Number;
///
/// let quarter: Number = "0.25".parse()?;
/// assert_eq!(quarter, "1/4".parse()?);
/// assert_eq!(quarter.denominator().to_i64(), Some(4));
/// # Ok::<(), ringfold::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(pub(crate) Frac<IBig>);

impl Number {
    /// The numerator, which carries the sign.
    pub fn numerator(&self) -> Self {
        Self::integer(self.0.numerator.clone())
    }

    /// The denominator, which is positive.
    pub fn denominator(&self) -> Self {
        Self::integer(self.0.denominator.clone())
    }

    /// Whether the denominator is 1.
    pub fn is_integer(&self) -> bool {
        self.0.denominator.is_one()
    }

    /// Whether the number is 0.
    pub fn is_zero(&self) -> bool {
        self.0.numerator.is_zero()
    }

    /// Whether the number is below 0.
    pub fn is_negative(&self) -> bool {
        self.0.numerator.sign() == Sign::Negative
    }

    /// The number, if it is an integer that fits.
    pub fn to_i64(&self) -> Option<i64> {
        i64::try_from(self.as_integer()?).ok()
    }

    /// The nearest `f64`; infinite if the number is too large.
    pub fn to_f64(&self) -> f64 {
        num_traits::ToPrimitive::to_f64(&BigRational::from(self)).unwrap_or(f64::NAN)
    }

    pub(crate) fn integer(n: IBig) -> Self {
        Self(RATIONALS.whole(n))
    }

    pub(crate) fn as_integer(&self) -> Option<&IBig> {
        self.is_integer().then_some(&self.0.numerator)
    }

    pub(crate) fn negated(self) -> Self {
        Self(RATIONALS.neg(self.0))
    }

    pub(crate) fn words(&self) -> usize {
        RATIONALS.words(&self.0)
    }

    /// About how many decimal digits the longer of numerator and denominator has.
    pub(crate) fn digits(&self) -> usize {
        1 + bit_length(&self.0.numerator).max(bit_length(&self.0.denominator)) * 3 / 10
    }

    /// Reads digits with an optional point and exponent, as the lexer has matched them.
    pub(crate) fn from_literal(text: &str, budget: &Budget) -> Result<Self> {
        if let Ok(small) = text.parse::<u64>() {
            return Ok(small.into());
        }
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let huge = if exponent.starts_with('-') { i64::MIN } else { i64::MAX };
        let exponent = exponent.parse().unwrap_or(huge).saturating_sub(fraction.len() as i64);
        budget.spend(digits_cost(mantissa.len() / 19))?;
        let digits: IBig =
            parse_digits(&[whole, fraction].concat()).ok_or_else(|| not_a_number(text))?;
        if digits.is_zero() || exponent == 0 {
            return Ok(Self::integer(digits));
        }
        let places = usize::try_from(exponent.unsigned_abs()).unwrap_or(usize::MAX);
        budget.store(places as u64 / 19)?;
        budget.spend(digits_cost(places / 19))?;
        let scale = IBig::from(10).pow(places);
        if exponent > 0 {
            return Ok(Self::integer(digits * scale));
        }
        Self::ratio(digits, scale, budget)
    }

    /// `numerator/denominator` in lowest terms.
    pub(crate) fn ratio(numerator: IBig, denominator: IBig, budget: &Budget) -> Result<Self> {
        budget.spend(times([Integers.words(&numerator), Integers.words(&denominator), 2]))?;
        RATIONALS.reduce(numerator, denominator).map(Self)
    }

    /// How many digits follow the point, if the number is a terminating decimal.
    pub(crate) fn decimal_places(&self) -> Option<usize> {
        let twos = self.0.denominator.trailing_zeros().unwrap_or(0);
        let odd = &self.0.denominator >> twos;
        // 5^k has floor(k*log2(5)) + 1 bits, which leaves one candidate for k.
        let fives = (bit_length(&odd) as f64 / 5f64.log2()).round() as usize;
        (odd == IBig::from(5).pow(fives)).then_some(twos.max(fives))
    }

    /// Writes a number that is not negative as one literal if it can be, and as `p/q` otherwise.
    pub(crate) fn write_literal(&self, out: &mut impl Write) -> fmt::Result {
        const MOST_LEADING_ZEROS: usize = 6;
        let places = if self.is_integer() { None } else { self.decimal_places() };
        let Some(places) = places else { return write!(out, "{self}") };
        let scaled = &self.0.numerator * (IBig::from(10).pow(places) / &self.0.denominator);
        let digits = scaled.to_string();
        match places.checked_sub(digits.len()) {
            None => {
                let (whole, fraction) = digits.split_at(digits.len() - places);
                write!(out, "{whole}.{fraction}")
            }
            Some(zeros @ ..MOST_LEADING_ZEROS) => write!(out, "0.{}{digits}", "0".repeat(zeros)),
            Some(zeros) => {
                let (first, rest) = digits.split_at(1);
                let point = if rest.is_empty() { "" } else { "." };
                write!(out, "{first}{point}{rest}e-{}", zeros + 1)
            }
        }
    }

    /// Reads a signed literal, or a quotient of two literals. `None` if the text is neither.
    pub(crate) fn from_text(text: &str, budget: &Budget) -> Result<Option<Self>> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (top, bottom) = unsigned.split_once('/').unwrap_or((unsigned, "1"));
        if ![top, bottom].iter().all(|part| !part.is_empty() && literal_length(part) == part.len())
        {
            return Ok(None);
        }
        let (top, bottom) =
            (Self::from_literal(top, budget)?.0, Self::from_literal(bottom, budget)?.0);
        let value = Self::ratio(
            top.numerator * bottom.denominator,
            top.denominator * bottom.numerator,
            budget,
        )?;
        Ok(Some(if text.starts_with('-') { value.negated() } else { value }))
    }
}

/// The length of the literal that `text` starts with, such as `12`, `.5` or `1.5e-3`; or 0.
pub(crate) fn literal_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let digits_from =
        |at: usize| at + bytes[at..].iter().take_while(|b| b.is_ascii_digit()).count();
    let mut end = digits_from(0);
    if bytes.get(end) == Some(&b'.') {
        end = digits_from(end + 1);
    }
    if matches!(&bytes[..end], b"" | b".") {
        return 0;
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        let start = end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
        if digits_from(start) > start {
            end = digits_from(start);
        }
    }
    end
}

fn not_a_number(text: &str) -> Error {
    Error::syntax(format!("`{text}` is not a number such as 12, -1.5e-3 or 2/7"))
}

impl FromStr for Number {
    type Err = Error;

    /// Reads `12`, `-1.5e-3` or `2/7`. Decimals are exact.
    fn from_str(text: &str) -> Result<Self> {
        Self::from_text(text.trim(), &Budget::default())?.ok_or_else(|| not_a_number(text))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let integer = |n: &IBig, f: &mut fmt::Formatter<'_>| match long_digits(n) {
            Some(digits) => f.pad_integral(*n >= IBig::ZERO, "", &digits),
            None => n.fmt(f),
        };
        match self.as_integer() {
            Some(n) => integer(n, f),
            None => {
                let [top, bottom] = [&self.0.numerator, &self.0.denominator]
                    .map(|n| fmt::from_fn(move |f| integer(n, f)));
                write!(f, "{top}/{bottom}")
            }
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        let (a, b) = (&self.0, &other.0);
        if a.denominator == b.denominator {
            return a.numerator.cmp(&b.numerator);
        }
        (&a.numerator * &b.denominator).cmp(&(&b.numerator * &a.denominator))
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

macro_rules! from_primitive {
    ($($primitive:ty)*) => {$(
        impl From<$primitive> for Number {
            fn from(n: $primitive) -> Self {
                Self::integer(n.into())
            }
        }
    )*};
}
from_primitive!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl TryFrom<f64> for Number {
    type Error = Error;

    /// The shortest decimal that reads back as `x`, so `0.1` is 1/10. Fails unless `x` is finite.
    fn try_from(x: f64) -> Result<Self> {
        if !x.is_finite() {
            return Err(Error::undefined(format!("{x} is not a rational number")));
        }
        format!("{x:e}").parse()
    }
}

impl From<&BigInt> for Number {
    fn from(n: &BigInt) -> Self {
        let magnitude = IBig::from(UBig::from_le_bytes(&n.magnitude().to_bytes_le()));
        Self::integer(if n.sign() == num_bigint::Sign::Minus { -magnitude } else { magnitude })
    }
}

impl TryFrom<&BigRational> for Number {
    type Error = Error;

    /// Fails only for a zero denominator, which `BigRational::new_raw` allows.
    fn try_from(ratio: &BigRational) -> Result<Self> {
        let part = |n: &BigInt| Self::from(n).0.numerator;
        RATIONALS.reduce(part(ratio.numer()), part(ratio.denom())).map(Self)
    }
}

impl From<&Number> for BigRational {
    fn from(number: &Number) -> Self {
        let part = |n: &IBig| {
            let (sign, magnitude) = n.clone().into_parts();
            let magnitude = BigInt::from_bytes_le(num_bigint::Sign::Plus, &magnitude.to_le_bytes());
            if sign == Sign::Negative { -magnitude } else { magnitude }
        };
        Self::new_raw(part(&number.0.numerator), part(&number.0.denominator))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{below, check, integer};

    #[test]
    fn decimals_are_written_as_one_literal_that_reads_back() {
        check(500, |g| {
            let denominator = IBig::from(5).pow(below(g, 400) as usize) << below(g, 40) as usize;
            let number = Number::ratio(integer(g, 90).pow(2), denominator, &Budget::default())?;
            let mut text = String::new();
            number.write_literal(&mut text).unwrap();
            assert_eq!(literal_length(&text), text.len(), "{text}");
            assert_eq!(text.parse::<Number>()?, number);
            Ok(())
        });
    }

    #[test]
    fn conversions_keep_the_value() -> Result<()> {
        let number: Number = "-123456789012345678901234567890/11".parse()?;
        assert_eq!(BigRational::from(&number).to_string(), number.to_string());
        assert_eq!(Number::try_from(&BigRational::from(&number))?, number);
        assert_eq!(Number::try_from(-0.1)?, "-1/10".parse()?);
        assert_eq!("-1/10".parse::<Number>()?.to_f64(), -0.1);
        assert!(Number::try_from(f64::NAN).is_err());
        for text in ["", ".", "1/0", "1/", "--1", "x", "1e"] {
            assert!(text.parse::<Number>().is_err(), "{text}");
        }
        Ok(())
    }
}

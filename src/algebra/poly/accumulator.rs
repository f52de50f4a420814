//! Sums of products of coefficients, the inner step of polynomial products and quotients.

use dashu_int::{DoubleWord, Sign, Word};

use super::tuning::SCHOOLBOOK_WORDS;
use crate::algebra::ring::{IBig, Ring};
use crate::error::Result;

pub trait Accumulator {
    type Factor;
    type Sum;

    fn add_product(&mut self, a: &Self::Factor, b: &Self::Factor) -> Result<()>;
    /// The sum so far. The accumulator starts again at zero.
    fn take(&mut self) -> Self::Sum;
}

/// A sum over Z that an array can be filled with.
pub trait Cell: Accumulator<Factor: Clone + Sync, Sum = IBig> + Clone + Default {
    /// Whether it is as new. A sum that has cancelled need not be.
    fn is_clear(&self) -> bool;
}

impl Cell for i128 {
    #[inline]
    fn is_clear(&self) -> bool {
        *self == 0
    }
}

impl Cell for Wide {
    #[inline]
    fn is_clear(&self) -> bool {
        *self == Self::default()
    }
}

impl Cell for Limbs {
    #[inline]
    fn is_clear(&self) -> bool {
        self.small == 0 && self.positive.is_empty() && self.negative.is_empty()
    }
}

/// A sum in any ring.
pub struct Plain<'a, R: Ring> {
    ring: &'a R,
    sum: R::Elem,
}

impl<'a, R: Ring> Plain<'a, R> {
    pub fn new(ring: &'a R) -> Self {
        Self { ring, sum: ring.zero() }
    }
}

impl<R: Ring> Accumulator for Plain<'_, R> {
    type Factor = R::Elem;
    type Sum = R::Elem;

    fn add_product(&mut self, a: &R::Elem, b: &R::Elem) -> Result<()> {
        self.sum = self.ring.add(&self.sum, &self.ring.mul(a, b)?)?;
        Ok(())
    }

    fn take(&mut self) -> R::Elem {
        std::mem::replace(&mut self.sum, self.ring.zero())
    }
}

/// A sum of products of words, which the caller has shown to fit.
impl Accumulator for i128 {
    type Factor = i64;
    type Sum = IBig;

    #[inline]
    fn add_product(&mut self, a: &i64, b: &i64) -> Result<()> {
        *self += i128::from(*a) * i128::from(*b);
        Ok(())
    }

    #[inline]
    fn take(&mut self) -> IBig {
        std::mem::take(self).into()
    }
}

/// A sum of any feasible number of products of words, in three words.
#[derive(Clone, Default, PartialEq)]
pub struct Wide {
    low: [u64; 2],
    high: i64,
}

impl Accumulator for Wide {
    type Factor = i64;
    type Sum = IBig;

    #[inline]
    fn add_product(&mut self, a: &i64, b: &i64) -> Result<()> {
        let product = i128::from(*a) * i128::from(*b);
        let (low, carry) = self.low().overflowing_add(product as u128);
        self.low = [low as u64, (low >> 64) as u64];
        self.high += (product >> 127) as i64 + i64::from(carry);
        Ok(())
    }

    #[inline]
    fn take(&mut self) -> IBig {
        let sum = std::mem::take(self);
        let signed = sum.low() as i128;
        if (signed >> 127) as i64 == sum.high {
            return signed.into();
        }
        (IBig::from(sum.high) << 128) + sum.low()
    }
}

impl Wide {
    #[inline]
    fn low(&self) -> u128 {
        u128::from(self.low[1]) << 64 | u128::from(self.low[0])
    }
}

/// A sum of products of integers of any size, with no allocation for each product.
#[derive(Clone, Default)]
pub struct Limbs {
    /// Products of single words, for as long as they fit.
    small: i128,
    /// The magnitudes of the other positive and negative products, least significant word first.
    positive: Vec<Word>,
    negative: Vec<Word>,
}

impl Accumulator for Limbs {
    type Factor = IBig;
    type Sum = IBig;

    #[inline]
    fn add_product(&mut self, a: &IBig, b: &IBig) -> Result<()> {
        let ((a_sign, x), (b_sign, y)) = (a.as_sign_words(), b.as_sign_words());
        let positive = a_sign == b_sign;
        if let ([x], [y]) = (x, y) {
            let product = u128::from(*x) * u128::from(*y);
            let signed = i128::try_from(product).map(|p| if positive { p } else { -p });
            if let Some(sum) = signed.ok().and_then(|p| self.small.checked_add(p)) {
                self.small = sum;
                return Ok(());
            }
        }
        let sum = if positive { &mut self.positive } else { &mut self.negative };
        let (short, long) = if x.len() <= y.len() { (x, y) } else { (y, x) };
        if short.len() <= SCHOOLBOOK_WORDS {
            add_product(sum, short, long);
        } else {
            add_product(sum, &[1], (a * b).as_sign_words().1);
        }
        Ok(())
    }

    #[inline]
    fn take(&mut self) -> IBig {
        let mut total = IBig::from(std::mem::take(&mut self.small));
        for (sign, words) in
            [(Sign::Positive, &mut self.positive), (Sign::Negative, &mut self.negative)]
        {
            if !words.is_empty() {
                total += IBig::from_sign_words(sign, words);
                words.clear();
            }
        }
        total
    }
}

/// `sum += short*long`. One spare word absorbs the carries of any feasible number of products.
fn add_product(sum: &mut Vec<Word>, short: &[Word], long: &[Word]) {
    if sum.len() <= short.len() + long.len() {
        sum.resize(short.len() + long.len() + 1, 0);
    }
    for (shift, &factor) in short.iter().enumerate() {
        let (low, high) = sum[shift..].split_at_mut(long.len());
        let mut carry: Word = 0;
        for (word, &digit) in low.iter_mut().zip(long) {
            let wide = DoubleWord::from(factor) * DoubleWord::from(digit)
                + DoubleWord::from(*word)
                + DoubleWord::from(carry);
            (*word, carry) = (wide as Word, (wide >> Word::BITS) as Word);
        }
        for word in high {
            let overflow;
            (*word, overflow) = word.overflowing_add(carry);
            if !overflow {
                break;
            }
            carry = 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{below, check, integer, pick};

    /// Uses one accumulator for two sums of the same products.
    fn sums<S: Cell>(pairs: &[[S::Factor; 2]]) -> Result<[IBig; 2]> {
        let mut sum = S::default();
        let mut once = || {
            pairs.iter().try_for_each(|[a, b]| sum.add_product(a, b))?;
            Ok(sum.take())
        };
        Ok([once()?, once()?])
    }

    #[test]
    fn words_carry_as_integers_do() {
        check(300, |g| {
            let extremes = [i64::MIN, i64::MIN, i64::MAX, i64::MAX, -1, 1 << 32];
            let pairs: Vec<_> =
                (0..below(g, 9)).map(|_| [(); 2].map(|()| pick(g, &extremes))).collect();
            let expected: IBig = pairs.iter().map(|&[a, b]| IBig::from(a) * b).sum();
            assert_eq!(sums::<Wide>(&pairs)?, [expected.clone(), expected]);
            Ok(())
        });
    }

    #[test]
    fn limbs_carry_as_integers_do() {
        check(300, |g| {
            let longest = 64 * SCHOOLBOOK_WORDS;
            let sizes = [(); 2].map(|()| pick(g, &[1, 63, 64, 65, 128, longest, longest + 1]));
            let count = below(g, 9);
            let mut factor = |bits| match below(g, 3) {
                0 => integer(g, bits),
                _ => ((IBig::ONE << bits) - 1) * pick(g, &[1, 1, -1]),
            };
            let pairs: Vec<_> = (0..count).map(|_| sizes.map(&mut factor)).collect();
            let expected: IBig = pairs.iter().map(|[a, b]| a * b).sum();
            assert_eq!(sums::<Limbs>(&pairs)?, [expected.clone(), expected]);
            Ok(())
        });
    }
}

//! Dense products over Z, with coefficients of any length.
//!
//! A coefficient that is too wide for the primes is cut into pieces, which are the coefficients of
//! one more variable. Kronecker's substitution takes that variable out again.

use dashu_int::{IBig, Sign, Word};
use smallvec::{SmallVec, smallvec};

use super::convolution::{Convolution, Planes, to_digits};
use super::prime::{DIGIT_BITS, MOST_PRIMES, prime};
use crate::algebra::ring::bit_length;
use crate::algebra::ring::lanes::Quad;
use crate::budget::{Budget, times};
use crate::error::Result;

const WORD: usize = Word::BITS as usize;

/// The number of places in a factor, and the bits of its widest coefficient.
#[derive(Clone, Copy)]
pub struct Extent {
    pub len: usize,
    pub bits: usize,
}

impl Extent {
    pub fn of(a: &[IBig]) -> Self {
        Self { len: a.len(), bits: a.iter().map(bit_length).max().unwrap_or(0) }
    }
}

/// How to multiply two polynomials that are not empty.
#[derive(Clone, Copy)]
pub struct LongProduct {
    extents: [Extent; 2],
    convolution: Convolution,
    /// The bits of a piece, and the pieces in a coefficient of the product.
    width: usize,
    stride: usize,
}

/// A product whose coefficients are still to be put together.
pub struct Digits {
    plan: LongProduct,
    planes: Vec<Vec<Quad>>,
}

/// At most 64 bits of a magnitude, from bit `start` up.
#[inline]
fn bits_at(words: &[Word], start: usize, count: usize) -> u64 {
    let word = |k: usize| words.get(start / WORD + k).map_or(0, |&word| u128::from(word));
    let window = (0..=64 / WORD).fold(0, |window, k| window | word(k) << (k * WORD));
    (window >> (start % WORD)) as u64 & (u64::MAX >> (64 - count))
}

impl LongProduct {
    /// The cheapest way, if there is one.
    pub fn new(extents: [Extent; 2]) -> Option<Self> {
        let [a, b] = extents.map(|extent| extent.bits.max(1));
        let (narrow, wide) = (a.min(b), a.max(b));
        let log = |count: u64| (u64::BITS - (count - 1).leading_zeros()) as usize;
        let terms = extents[0].len.min(extents[1].len);
        let plan = |primes: usize| {
            let capacity = Convolution::capacity(primes);
            let room = capacity.checked_sub(log(terms as u64))?;
            // Pieces have at least 8 bits, which bounds how many of their products are summed.
            let width = match 2 * narrow <= room || narrow + wide <= room {
                true => room - narrow,
                false => capacity.checked_sub(log(times([terms, narrow.div_ceil(8)])))? / 2,
            };
            let width = Some(width).filter(|&width| width >= 8)?;
            let stride = a.div_ceil(width) + b.div_ceil(width) - 1;
            let len = (extents[0].len.checked_add(extents[1].len)? - 1).checked_mul(stride)?;
            Some(Self { extents, convolution: Convolution::new(len, capacity)?, width, stride })
        };
        (1..=MOST_PRIMES).filter_map(plan).min_by_key(Self::cost)
    }

    fn len(&self) -> usize {
        self.extents[0].len + self.extents[1].len - 1
    }

    /// The work of the transforms, and of putting the coefficients together.
    pub fn cost(&self) -> u64 {
        3 * self.convolution.cost() + self.assembly_cost()
    }

    /// The most words that the transforms take, or the terms of a dense result.
    pub fn words(&self) -> u64 {
        self.convolution.words().max(6 * self.len() as u64)
    }

    /// Set on the products of the sweep.
    pub fn assembly_cost(&self) -> u64 {
        let primes = self.convolution.primes;
        times([self.len(), self.stride * (primes * (primes + 3) + 6) + 60])
    }

    /// Multiplies two factors, each given by the places and values of its coefficients.
    pub fn run<'a>(
        self,
        factors: &[impl Iterator<Item = (usize, &'a IBig)> + Clone + Sync],
        budget: &Budget,
    ) -> Result<Digits> {
        let convolution = self.convolution;
        budget.hold(convolution.words())?;
        budget.spend(self.cost())?;
        let cut = |&index: &usize| Ok(self.cut(factors[index].clone(), self.extents[index]));
        let planes = budget.map(0..factors.len(), convolution.cost(), cut);
        let planes = planes.collect::<Result<Vec<Planes>>>()?;
        let pair = [(0, planes.len() - 1)];
        let image = |&index: &usize| Ok(convolution.image(index, &planes, &[&pair]).remove(0));
        let images = budget.map(0..convolution.primes, 3 * convolution.cost(), image);
        let mut planes = images.collect::<Result<Vec<_>>>()?;
        to_digits(&mut planes);
        Ok(Digits { plan: self, planes })
    }

    /// The first `len` coefficients of the product of two dense polynomials.
    pub fn dense(self, [a, b]: [&[IBig]; 2], len: usize, budget: &Budget) -> Result<Vec<IBig>> {
        let factors = [a, b].map(|factor| factor.iter().enumerate());
        let digits = self.run(&factors[..if std::ptr::eq(a, b) { 1 } else { 2 }], budget)?;
        Ok((0..len.min(self.len())).map(|place| digits.coefficient(place)).collect())
    }

    fn cut<'a>(&self, terms: impl Iterator<Item = (usize, &'a IBig)>, extent: Extent) -> Planes {
        let len = (extent.len - 1) * self.stride + extent.bits.max(1).div_ceil(self.width);
        let mut all = Planes::new(len, self.width.min(extent.bits));
        for (place, c) in terms {
            let ((sign, words), bits) = (c.as_sign_words(), bit_length(c));
            let sign = if sign == Sign::Negative { -1.0 } else { 1.0 };
            for (index, plane) in all.planes.iter_mut().enumerate() {
                let mut start = index * DIGIT_BITS;
                let count = DIGIT_BITS.min(self.width - start);
                for digit in &mut plane.as_flattened_mut()[place * self.stride..] {
                    if start >= bits {
                        break;
                    }
                    *digit = sign * bits_at(words, start, count) as i64 as f64;
                    start += self.width;
                }
            }
        }
        all
    }
}

impl Digits {
    /// The coefficient at a place of the product.
    pub fn coefficient(&self, place: usize) -> IBig {
        match self.planes.len() {
            1 => self.assemble::<1, 1>(place),
            2 => self.assemble::<2, 2>(place),
            3 => self.assemble::<3, 3>(place),
            4 => self.assemble::<4, 4>(place),
            5 => self.assemble::<5, 4>(place),
            6 => self.assemble::<6, 5>(place),
            7 => self.assemble::<7, 6>(place),
            _ => self.assemble::<MOST_PRIMES, 7>(place),
        }
    }

    /// For `N` primes, whose product fits in `W` words.
    fn assemble<const N: usize, const W: usize>(&self, place: usize) -> IBig {
        let LongProduct { width, stride, .. } = self.plan;
        let planes: [&[f64]; N] =
            std::array::from_fn(|k| &self.planes[k].as_flattened()[place * stride..][..stride]);
        // The trailing pieces of a short coefficient are zero.
        let is_used = |&piece: &usize| planes.iter().any(|plane| plane[piece] != 0.0);
        let Some(last) = (0..stride).rfind(is_used) else { return IBig::ZERO };
        if N <= 2 && last == 0 {
            let high = if N == 2 { planes[N - 1][0] as i64 } else { 0 };
            return (i128::from(high) * prime(0) as i128 + i128::from(planes[0][0] as i64)).into();
        }
        // Each word has a wide sum, so that carries move only once.
        let mut sums: SmallVec<[i128; 16]> = smallvec![0; last * width / 64 + W + 2];
        for piece in 0..=last {
            let (mut words, mut top) = ([0u64; W], planes[N - 1][piece] as i64);
            for k in (0..N - 1).rev() {
                // Below `top`, the value so far has as many words as the primes above need.
                let used = (50 * (N - 1 - k)).div_ceil(64) - 1;
                let mut carry = i128::from(planes[k][piece] as i64);
                for word in &mut words[..used] {
                    carry += (u128::from(*word) * u128::from(prime(k))) as i128;
                    (*word, carry) = (carry as u64, carry >> 64);
                }
                carry += i128::from(top) * i128::from(prime(k) as i64);
                if (50 * (N - k)).div_ceil(64) - 1 > used {
                    (words[used], carry) = (carry as u64, carry >> 64);
                }
                top = carry as i64;
            }
            let (sums, shift) = (&mut sums[piece * width / 64..][..=W], piece * width % 64);
            let mut carry = 0;
            for (sum, &word) in sums.iter_mut().zip(&words[..W - 1]) {
                let wide = u128::from(word) << shift;
                (*sum, carry) = (*sum + i128::from(wide as u64 | carry), (wide >> 64) as u64);
            }
            let wide = i128::from(top) << shift | i128::from(carry);
            sums[W - 1] += i128::from(wide as u64);
            sums[W] += wide >> 64;
        }
        signed(&sums)
    }
}

/// The sum of each number times its power of 2^64. The last word holds only the sign.
fn signed(sums: &[i128]) -> IBig {
    let (mut words, mut carry) = (SmallVec::<[Word; 16]>::with_capacity(sums.len() * 64 / WORD), 0);
    for sum in sums {
        carry += sum;
        words.extend((0..64 / WORD).map(|k| (carry >> (k * WORD)) as Word));
        carry >>= 64;
    }
    if carry == 0 {
        return IBig::from_sign_words(Sign::Positive, &words);
    }
    let mut borrowed = false;
    words.iter_mut().for_each(|word| (*word, borrowed) = Word::borrowing_sub(0, *word, borrowed));
    IBig::from_sign_words(Sign::Negative, &words)
}

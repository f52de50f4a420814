//! Arithmetic modulo a prime of any size.

use dashu_int::ops::RemEuclid;
use dashu_int::{DoubleWord, Sign, Word};

use super::{FiniteField, Sums};
use crate::algebra::poly::accumulator::{Accumulator, Limbs};
use crate::algebra::ring::{
    Extent, IBig, Integers, LongProduct, Ring, bit_length, inverse_modulo, mix,
};
use crate::budget::{Budget, product_cost, times};

/// Residues of up to this many words are multiplied in registers.
const SHORT_WORDS: usize = 4;

/// The integers `0..p`. Modulo a power of a prime it is still the ring that Hensel lifting needs.
#[derive(Clone)]
pub struct LargeField(IBig);

impl LargeField {
    pub fn new(p: IBig) -> Self {
        Self(p)
    }

    fn product_cost(&self) -> usize {
        let words = Integers.words(&self.0);
        product_cost(words, words) as usize
    }
}

impl FiniteField for LargeField {
    type Elem = IBig;

    fn characteristic(&self) -> IBig {
        self.0.clone()
    }

    fn cost(&self) -> usize {
        100 + 3 * self.product_cost()
    }

    fn words(&self) -> usize {
        3 + Integers.words(&self.0)
    }

    fn one(&self) -> IBig {
        IBig::ONE
    }

    fn integer(&self, n: &IBig) -> IBig {
        n.rem_euclid(&self.0).into()
    }

    fn to_integer(&self, a: &IBig) -> Option<IBig> {
        Some(a.clone())
    }

    fn random(&self, label: u64) -> IBig {
        self.integer(&mix(0, label).into())
    }

    fn add(&self, a: &IBig, b: &IBig) -> IBig {
        let sum = a + b;
        if sum < self.0 { sum } else { sum - &self.0 }
    }

    fn sub(&self, a: &IBig, b: &IBig) -> IBig {
        if a < b { a - b + &self.0 } else { a - b }
    }

    fn mul(&self, a: &IBig, b: &IBig) -> IBig {
        a * b % &self.0
    }

    fn inverse(&self, a: &IBig) -> Option<IBig> {
        inverse_modulo(&Integers, a, &self.0).ok().flatten()
    }

    fn convolution(&self, a: &[IBig], b: &[IBig]) -> IBig {
        let sum = match Integers.words(&self.0) {
            ..=2 => short_convolution::<2>(a, b),
            3 => short_convolution::<3>(a, b),
            SHORT_WORDS => short_convolution::<SHORT_WORDS>(a, b),
            _ => {
                let mut sum = Limbs::default();
                let added =
                    a.iter().zip(b.iter().rev()).try_for_each(|(a, b)| sum.add_product(a, b));
                invariant!(added.is_ok(), "a sum of integers cannot fail");
                sum.take()
            }
        };
        sum % &self.0
    }

    fn transform_cost(&self, len: usize) -> Option<u64> {
        let bits = bit_length(&self.0);
        // Whatever is shorter than this has a plan too.
        LongProduct::new([Extent { len, bits }; 2])?;
        let plan = LongProduct::new([Extent { len: len.div_ceil(2), bits }; 2])?;
        Some(plan.cost() / 3 + times([len, self.cost() / 3]))
    }

    fn evaluate(&self, sums: &Sums<IBig>) -> Vec<Vec<IBig>> {
        let paid = Budget::new(u64::MAX);
        let sum = |pairs: &&[(usize, usize)]| {
            let mut sum = vec![IBig::ZERO; sums.len(pairs)];
            for pair in pairs.iter().map(|&(i, j)| [sums.factors[i], sums.factors[j]]) {
                if pair.iter().all(|factor| !factor.is_empty()) {
                    let plan =
                        LongProduct::new(pair.map(Extent::of)).expect("the sums have a cost");
                    let product =
                        plan.dense(pair, usize::MAX, &paid).expect("the work is paid for");
                    sum.iter_mut().zip(product).for_each(|(sum, c)| *sum += c);
                }
            }
            sum.into_iter().map(|c| c % &self.0).collect()
        };
        sums.pairs.iter().map(sum).collect()
    }

    fn convolution_cost(&self, len: usize) -> usize {
        let overhead = if Integers.words(&self.0) <= SHORT_WORDS { 4 } else { 30 };
        len * (overhead + 2 * self.product_cost()) + 2 * self.cost()
    }
}

/// The convolution over Z of residues of at most `N` words. Each column of words has its own sum,
/// so that carries move only once, at the end.
fn short_convolution<const N: usize>(a: &[IBig], b: &[IBig]) -> IBig {
    let padded = |n: &IBig| {
        let words = n.as_sign_words().1;
        std::array::from_fn::<_, N, _>(|i| DoubleWord::from(words.get(i).copied().unwrap_or(0)))
    };
    let mut columns: [(DoubleWord, Word); 2 * SHORT_WORDS + 1] = Default::default();
    for (x, y) in a.iter().map(padded).zip(b.iter().rev().map(padded)) {
        for (i, x) in x.into_iter().enumerate() {
            for ((sum, overflows), y) in columns[i..].iter_mut().zip(y) {
                let (next, overflow) = sum.overflowing_add(x * y);
                (*sum, *overflows) = (next, *overflows + Word::from(overflow));
            }
        }
    }
    let mut carry: DoubleWord = 0;
    let words = columns.map(|(sum, overflows)| {
        let (sum, overflow) = sum.overflowing_add(carry);
        carry =
            sum >> Word::BITS | DoubleWord::from(overflows + Word::from(overflow)) << Word::BITS;
        sum as Word
    });
    IBig::from_sign_words(Sign::Positive, &words[..=2 * N])
}

//! Arithmetic modulo a prime that fills a word, and so leaves no bits to spare for a
//! [`PrimeField`](crate::algebra::ring::PrimeField).

use dashu_int::ops::RemEuclid;

use super::{FiniteField, Sums};
use crate::algebra::ring::{Convolution, IBig, Planes, mix, transform_prime};

/// The element `a` is stored as `a*2^64 mod p`.
#[derive(Clone, Copy)]
pub struct FullWord {
    p: u64,
    /// `1/p mod 2^64`, and `2^128 mod p`.
    p_inverse: u64,
    shift: u64,
}

impl FullWord {
    /// For an odd `p` of at least 2^62.
    pub fn new(p: u64) -> Self {
        let p_inverse = (0..5).fold(p, |x, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x))));
        let one = u128::from(p.wrapping_neg() % p);
        Self { p, p_inverse, shift: (one * one % u128::from(p)) as u64 }
    }

    /// `t/2^64 mod p`, for `t < p*2^64`.
    #[inline]
    fn reduce(&self, t: u128) -> u64 {
        let multiple = u128::from((t as u64).wrapping_mul(self.p_inverse)) * u128::from(self.p);
        self.sub(&((t >> 64) as u64), &((multiple >> 64) as u64))
    }

    fn plan(len: usize) -> Option<Convolution> {
        Convolution::new(len, 130 + len.max(1).ilog2() as usize)
    }
}

impl FiniteField for FullWord {
    type Elem = u64;

    fn characteristic(&self) -> IBig {
        self.p.into()
    }

    fn cost(&self) -> usize {
        3
    }

    fn one(&self) -> u64 {
        self.reduce(self.shift.into())
    }

    fn integer(&self, n: &IBig) -> u64 {
        let word = u64::try_from(n).or_else(|_| u64::try_from(n.rem_euclid(IBig::from(self.p))));
        self.mul(&word.unwrap_or(0), &self.shift)
    }

    fn to_integer(&self, a: &u64) -> Option<IBig> {
        Some(self.reduce((*a).into()).into())
    }

    fn random(&self, label: u64) -> u64 {
        mix(self.p, label) % self.p
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.sub(a, &(self.p - b))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        let (difference, borrowed) = a.overflowing_sub(*b);
        std::hint::select_unpredictable(borrowed, difference.wrapping_add(self.p), difference)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.reduce(u128::from(*a) * u128::from(*b))
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        (*a != 0).then(|| self.pow(a, self.p - 2))
    }

    #[inline]
    fn convolution(&self, a: &[u64], b: &[u64]) -> u64 {
        let (mut sum, mut carries) = (0u128, 0u64);
        for (&a, &b) in a.iter().zip(b.iter().rev()) {
            let (next, carry) = sum.overflowing_add(u128::from(a) * u128::from(b));
            (sum, carries) = (next, carries + u64::from(carry));
        }
        let high = self.mul(&((sum >> 64) as u64), &self.one());
        let rest =
            self.reduce(u128::from(sum as u64) + u128::from(carries) * u128::from(self.shift));
        self.add(&high, &rest)
    }

    fn convolution_cost(&self, len: usize) -> usize {
        2 * len + 12
    }

    fn transform_cost(&self, len: usize) -> Option<u64> {
        Self::plan(len).map(|plan| plan.cost() + 4 * len as u64)
    }

    fn evaluate(&self, sums: &Sums<u64>) -> Vec<Vec<u64>> {
        let plan = Self::plan(sums.longest()).expect("the sums have a cost");
        let planes = |factor: &&[u64]| Planes::of_words(factor.iter().copied(), 64);
        let digits = plan.sums(&sums.factors.iter().map(planes).collect::<Vec<_>>(), sums.pairs);
        let radix = |weight: &mut u64, k| {
            let next = self.mul(weight, &self.mul(&transform_prime(k), &self.shift));
            Some(std::mem::replace(weight, next))
        };
        let weights: Vec<u64> = (0..plan.primes).scan(1, radix).collect();
        // A prime is added to each digit to make it positive.
        let term = |k: usize, digit: i64| {
            u128::from(transform_prime(k).wrapping_add_signed(digit)) * u128::from(weights[k])
        };
        let excess = self.reduce((0..plan.primes).map(|k| term(k, 0)).sum());
        let sum = |(planes, pairs): (&Vec<Vec<[f64; 4]>>, &&[_])| {
            let coefficient = |place: usize| {
                let digits = planes.iter().map(|plane| plane.as_flattened()[place] as i64);
                self.sub(&self.reduce(digits.enumerate().map(|(k, d)| term(k, d)).sum()), &excess)
            };
            (0..sums.len(pairs)).map(coefficient).collect()
        };
        digits.iter().zip(sums.pairs).map(sum).collect()
    }
}

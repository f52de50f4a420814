//! Small fields by Zech logarithms: a product is a sum of exponents, and a sum is one look-up.

use std::cell::RefCell;
use std::sync::Arc;

use super::{Extension, FiniteField, Sums, binary};
use crate::algebra::poly::tuning::{BINARY_EUCLID_LEN, KEPT_FIELDS};
use crate::algebra::ring::{IBig, mix};
use crate::budget::Budget;
use crate::error::Result;

thread_local! {
    static RECENT: RefCell<Vec<Logarithms>> = const { RefCell::new(Vec::new()) };
}

/// GF(p^k) with a generator `g`. The element `g^e` is stored as `e + 1`, and zero as 0.
#[derive(Clone)]
pub struct Logarithms {
    p: u64,
    degree: u32,
    units: u32,
    /// `1 + g^e` for each `e`.
    successors: Arc<[u32]>,
    /// The elements `0..p`.
    integers: Arc<[u32]>,
}

impl Logarithms {
    pub fn new(p: u64, degree: u32) -> Self {
        RECENT.with_borrow_mut(|recent| {
            let known = recent.iter().position(|field| (field.p, field.degree) == (p, degree));
            let field = known.map_or_else(|| Self::build(p, degree), |at| recent.remove(at));
            recent.insert(0, field.clone());
            recent.truncate(KEPT_FIELDS);
            field
        })
    }

    fn build(p: u64, degree: u32) -> Self {
        let (field, units) = (Extension::primitive(p, degree), p.pow(degree) as u32 - 1);
        let powers: Vec<u64> = field.powers().take(units as usize).collect();
        let mut elements = vec![0; powers.len() + 1];
        (1..).zip(&powers).for_each(|(element, &power)| elements[field.index(power)] = element);
        let successors = powers.iter().map(|a| elements[field.index(field.add(a, &1))]).collect();
        Self { p, degree, units, successors, integers: elements[..p as usize].into() }
    }
}

impl FiniteField for Logarithms {
    type Elem = u32;

    fn characteristic(&self) -> IBig {
        self.p.into()
    }

    fn degree(&self) -> usize {
        self.degree as usize
    }

    fn cost(&self) -> usize {
        4
    }

    fn one(&self) -> u32 {
        1
    }

    fn integer(&self, n: &IBig) -> u32 {
        self.integers[(n % self.p as i64).rem_euclid(self.p as i64) as usize]
    }

    fn to_integer(&self, a: &u32) -> Option<IBig> {
        self.integers.iter().position(|element| element == a).map(IBig::from)
    }

    fn nth(&self, index: u64) -> u32 {
        index as u32
    }

    fn transform_cost(&self, len: usize) -> Option<u64> {
        (self.units == 1).then(|| binary::cost(len))
    }

    fn evaluate(&self, sums: &Sums<u32>) -> Vec<Vec<u32>> {
        binary::evaluate(sums)
    }

    fn packed_gcd(&self, [a, b]: [&[u32]; 2], budget: &Budget) -> Result<Option<Vec<u32>>> {
        let suits = self.units == 1 && a.len().min(b.len()) <= BINARY_EUCLID_LEN;
        suits.then(|| binary::gcd(a, b, budget)).transpose()
    }

    fn random(&self, label: u64) -> u32 {
        (mix(self.p, label) % (u64::from(self.units) + 1)) as u32
    }

    #[inline]
    fn add(&self, a: &u32, b: &u32) -> u32 {
        if self.units == 1 {
            return a ^ b;
        }
        let (low, high) = (*a.min(b), *a.max(b));
        if low == 0 { high } else { self.mul(&low, &self.successors[(high - low) as usize]) }
    }

    #[inline]
    fn sub(&self, a: &u32, b: &u32) -> u32 {
        self.mul_add(b, &self.integers[self.p as usize - 1], a)
    }

    #[inline]
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        // Zeros are frequent and unpredictable in a tiny field, so this does not branch on them.
        let exponent = (a + b).saturating_sub(2);
        (exponent.min(exponent.wrapping_sub(self.units)) + 1) * u32::from(*a.min(b) != 0)
    }

    #[inline]
    fn convolution(&self, a: &[u32], b: &[u32]) -> u32 {
        let pairs = a.iter().zip(b.iter().rev());
        if self.units == 1 {
            return pairs.fold(0, |sum, (a, b)| sum ^ (a & b));
        }
        pairs.fold(0, |sum, (a, b)| self.mul_add(a, b, &sum))
    }

    fn convolution_cost(&self, len: usize) -> usize {
        8 + if self.units == 1 { len / 2 } else { len * self.cost() }
    }

    fn inverse(&self, a: &u32) -> Option<u32> {
        (*a != 0).then(|| (self.units + 1 - a) % self.units + 1)
    }
}

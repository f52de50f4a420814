//! Arithmetic modulo a prime of any size.

use dashu_int::ops::RemEuclid;

use super::FiniteField;
use crate::budget::product_cost;
use crate::poly::accumulator::{Accumulator, Limbs};
use crate::ring::{IBig, Integers, Ring, inverse_modulo, mix};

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
        let mut sum = Limbs::default();
        let added = a.iter().zip(b.iter().rev()).try_for_each(|(a, b)| sum.add_product(a, b));
        debug_assert!(added.is_ok(), "a sum of integers cannot fail");
        sum.take() % &self.0
    }

    fn convolution_cost(&self, len: usize) -> usize {
        len * (10 + self.product_cost()) + 2 * self.cost()
    }
}

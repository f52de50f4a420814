//! The trait of the finite fields.

use std::fmt::Debug;

use super::sums::Sums;
use crate::algebra::ring::IBig;
use crate::budget::Budget;
use crate::error::Result;

/// A field of `p^k` elements.
pub trait FiniteField: Clone + Sync {
    /// An element in canonical form. The default is zero.
    type Elem: Clone + Default + Eq + Debug + Send + Sync;

    fn characteristic(&self) -> IBig;
    /// The cost of one product and sum.
    fn cost(&self) -> usize;
    fn one(&self) -> Self::Elem;
    fn integer(&self, n: &IBig) -> Self::Elem;
    /// The representative in `0..p` of an element of the prime field.
    fn to_integer(&self, a: &Self::Elem) -> Option<IBig>;
    /// A pseudo-random element, fixed by the field and `label`.
    fn random(&self, label: u64) -> Self::Elem;
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// `1/a`; `None` for zero.
    fn inverse(&self, a: &Self::Elem) -> Option<Self::Elem>;

    /// The elements in some order, for an `index` below their number.
    fn nth(&self, index: u64) -> Self::Elem {
        self.integer(&index.into())
    }

    /// A gcd of dense polynomials, paid for, if this is GF(2) and packs them for Euclid.
    fn packed_gcd(&self, _: [&[Self::Elem]; 2], _: &Budget) -> Result<Option<Vec<Self::Elem>>> {
        Ok(None)
    }

    /// The degree `k` over the prime field.
    fn degree(&self) -> usize {
        1
    }

    fn order(&self) -> IBig {
        self.characteristic().pow(self.degree())
    }

    /// The words that an element takes.
    fn words(&self) -> usize {
        1
    }

    #[inline]
    fn zero(&self) -> Self::Elem {
        Self::Elem::default()
    }

    #[inline]
    fn is_zero(&self, a: &Self::Elem) -> bool {
        *a == self.zero()
    }

    #[inline]
    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        self.sub(&self.zero(), a)
    }

    /// `a*b + c`.
    #[inline]
    fn mul_add(&self, a: &Self::Elem, b: &Self::Elem, c: &Self::Elem) -> Self::Elem {
        self.add(&self.mul(a, b), c)
    }

    /// Replaces `row` by `own*row` plus each factor times its row, which is no shorter.
    #[inline]
    fn combine_rows<const N: usize>(
        &self,
        row: &mut [Self::Elem],
        own: &Self::Elem,
        others: [(&Self::Elem, &[Self::Elem]); N],
    ) {
        if *own != self.one() {
            row.iter_mut().for_each(|c| *c = self.mul(c, own));
        }
        for (factor, other) in others {
            let pairs = row.iter_mut().zip(other);
            if *factor == self.one() {
                pairs.for_each(|(sum, c)| *sum = self.add(sum, c));
            } else if !self.is_zero(factor) {
                pairs.for_each(|(sum, c)| *sum = self.mul_add(factor, c, sum));
            }
        }
    }

    /// The sum of the products of `a` with `b` reversed, for slices of one length.
    #[inline]
    fn convolution(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Self::Elem {
        a.iter().zip(b.iter().rev()).fold(self.zero(), |sum, (a, b)| self.mul_add(a, b, &sum))
    }

    /// The cost of a convolution of this length.
    fn convolution_cost(&self, len: usize) -> usize {
        (len + 2) * self.cost()
    }

    /// The cost of [`Self::evaluate`] for each factor and each sum, if none is longer than `len`.
    /// `None` if there is no fast product for them.
    fn transform_cost(&self, _: usize) -> Option<u64> {
        None
    }

    /// Sums of products of polynomials, given that they have a [`Self::transform_cost`].
    fn evaluate(&self, sums: &Sums<Self::Elem>) -> Vec<Vec<Self::Elem>> {
        let sum = |pairs: &&[(usize, usize)]| {
            let mut sum = vec![self.zero(); sums.len(pairs)];
            for &(i, j) in *pairs {
                for (k, a) in sums.factors[i].iter().enumerate() {
                    sum.iter_mut()
                        .skip(k)
                        .zip(sums.factors[j])
                        .for_each(|(s, b)| *s = self.mul_add(a, b, s));
                }
            }
            sum
        };
        sums.pairs.iter().map(sum).collect()
    }

    fn pow(&self, a: &Self::Elem, n: u64) -> Self::Elem {
        (0..u64::BITS - n.leading_zeros()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if n >> bit & 1 == 1 { self.mul(&square, a) } else { square }
        })
    }

    /// As [`Self::random`], but never zero.
    fn random_unit(&self, label: u64) -> Self::Elem {
        Some(self.random(label)).filter(|a| !self.is_zero(a)).unwrap_or_else(|| self.one())
    }

    /// Pays for this many products and sums.
    #[inline]
    fn pay(&self, steps: u64, budget: &Budget) -> Result<()> {
        budget.spend(steps.saturating_mul(self.cost() as u64))
    }
}

//! Sums of products of dense polynomials, the one request that every fast product serves.
//!
//! A fast product transforms each factor and each result once, so a product of matrices costs
//! less than its products one by one.

use dashu_int::UBig;

use super::FiniteField;
use crate::algebra::ring::bit_length;
use crate::budget::{product_cost, times};

/// The cost of moving one coefficient into or out of a long integer, besides reducing it.
const SLOT_COST: usize = 60;

/// Some polynomials, and the sums of their products that are wanted.
pub struct Sums<'a, E> {
    pub factors: &'a [&'a [E]],
    /// For each sum, the indices of the factors in its one or two products.
    pub pairs: &'a [&'a [(usize, usize)]],
}

impl<E> Sums<'_, E> {
    /// The length of one sum, if nothing cancels.
    pub fn len(&self, pairs: &[(usize, usize)]) -> usize {
        let len = |&(i, j): &(usize, usize)| match (self.factors[i].len(), self.factors[j].len()) {
            (0, _) | (_, 0) => 0,
            (a, b) => a + b - 1,
        };
        pairs.iter().map(len).max().unwrap_or(0)
    }

    /// The greatest length of a factor or a sum.
    pub fn longest(&self) -> usize {
        let sums = self.pairs.iter().map(|pairs| self.len(pairs));
        sums.chain(self.factors.iter().map(|factor| factor.len())).max().unwrap_or(0)
    }
}

/// The bits that hold a coefficient over Z of a sum of this length.
fn slot_bits<F: FiniteField>(field: &F, len: usize) -> usize {
    2 * bit_length(&(field.characteristic() - 1)) + len.max(1).ilog2() as usize + 2
}

/// The share of one factor or result in the cost of [`kronecker`], which needs a prime field.
pub fn kronecker_cost<F: FiniteField>(field: &F, len: usize) -> Option<u64> {
    let words = len.checked_mul(slot_bits(field, len)).filter(|_| field.degree() == 1)? / 128;
    Some(product_cost(words, words) / 2 + times([len, SLOT_COST + field.cost() / 2]))
}

/// The sums by Kronecker substitution, as sums of products of long integers.
pub fn kronecker<F: FiniteField>(field: &F, sums: &Sums<F::Elem>) -> Vec<Vec<F::Elem>> {
    let width = slot_bits(field, sums.longest());
    let pack = |factor: &&[F::Elem]| {
        let digit = |c| field.to_integer(c).unwrap_or_default().into_parts().1;
        UBig::from_chunks(factor.iter().map(digit).collect::<Vec<_>>().iter(), width)
    };
    let packed: Vec<UBig> = sums.factors.iter().map(pack).collect();
    let sum = |pairs: &&[(usize, usize)]| {
        let sum: UBig = pairs.iter().map(|&(i, j)| &packed[i] * &packed[j]).sum();
        let slots = sum.to_chunks(width).into_iter();
        let mut sum: Vec<_> = slots.map(|slot| field.integer(&slot.into())).collect();
        sum.resize(sums.len(pairs), field.zero());
        sum
    };
    sums.pairs.iter().map(sum).collect()
}

//! Sums of products of dense polynomials, the one request that every fast product serves.
//!
//! A fast product transforms each factor and each result once, so a product of matrices costs
//! less than its products one by one.

use super::FiniteField;
use crate::algebra::ring::{Extent, IBig, LongProduct, bit_length};
use crate::budget::{Budget, times};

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

/// The share of one factor or result in the cost of [`over_integers`], which needs a prime field.
pub fn cost<F: FiniteField>(field: &F, len: usize) -> Option<u64> {
    let bits = Some(bit_length(&field.characteristic())).filter(|_| field.degree() == 1)?;
    // Whatever is shorter than this has a plan too.
    LongProduct::new([Extent { len, bits }; 2])?;
    let plan = LongProduct::new([Extent { len: len.div_ceil(2), bits }; 2])?;
    Some(plan.cost() / 3 + times([len, field.cost() / 3]))
}

/// The sums over Z, reduced.
pub fn over_integers<F: FiniteField>(field: &F, sums: &Sums<F::Elem>) -> Vec<Vec<F::Elem>> {
    let lift = |factor: &&[F::Elem]| factor.iter().filter_map(|c| field.to_integer(c)).collect();
    let (factors, paid): (Vec<Vec<IBig>>, _) =
        (sums.factors.iter().map(lift).collect(), Budget::new(u64::MAX));
    let sum = |pairs: &&[(usize, usize)]| {
        let mut sum = vec![IBig::ZERO; sums.len(pairs)];
        for pair in pairs.iter().map(|&(i, j)| [&factors[i][..], &factors[j]]) {
            if pair.iter().all(|factor| !factor.is_empty()) {
                let plan = LongProduct::new(pair.map(Extent::of)).expect("the sums have a cost");
                let product = plan.dense(pair, usize::MAX, &paid).expect("the work is paid for");
                sum.iter_mut().zip(product).for_each(|(sum, c)| *sum += c);
            }
        }
        sum.iter().map(|c| field.integer(c)).collect()
    };
    sums.pairs.iter().map(sum).collect()
}

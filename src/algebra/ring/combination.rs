//! Chinese remainders for many numbers at once, over word-sized primes.

use super::{IBig, PrimeField, ProductTree, Representation, Residue};
use crate::budget::{Budget, product_cost, times};
use crate::error::Result;

/// Some distinct primes, prepared.
pub struct Combination<'a> {
    fields: Vec<PrimeField>,
    /// In each field, the inverse of the product of the other primes.
    weights: Vec<Residue>,
    tree: ProductTree<IBig>,
    budget: &'a Budget,
}

impl<'a> Combination<'a> {
    /// How many of [`Primes`](super::Primes) tell apart all integers below `2^bits` in magnitude.
    pub fn count(bits: u64) -> usize {
        usize::try_from(bits.saturating_add(1).div_ceil(61)).unwrap_or(usize::MAX)
    }

    /// There is at least one field.
    pub fn new(fields: Vec<PrimeField>, budget: &'a Budget) -> Result<Self> {
        budget.spend(times([fields.len(), 3 * fields.len() + 600]))?;
        let primes = fields.iter().map(|field| field.modulus().into()).collect();
        let tree = ProductTree::new(primes, |a: &IBig, b| Ok(a * b))?;
        let weight = |field: &PrimeField| {
            field.inverse(field.integer(&(tree.root() / field.modulus()))).unwrap_or_default()
        };
        Ok(Self { weights: fields.iter().map(weight).collect(), fields, tree, budget })
    }

    /// The product of the primes.
    pub fn modulus(&self) -> &IBig {
        self.tree.root()
    }

    /// The integer of least magnitude that has a residue in each field.
    pub fn integer(&self, residues: impl Iterator<Item = Residue> + Clone) -> Result<IBig> {
        let count = self.fields.len();
        self.budget.spend(times([count, 4]))?;
        if residues.clone().all(Residue::is_zero) {
            return Ok(IBig::ZERO);
        }
        self.budget.spend(times([count, 120]).saturating_add(2 * product_cost(count, count)))?;
        let weighed = residues.zip(&self.weights).zip(&self.fields);
        let values = weighed.map(|((c, &weight), field)| field.lift(field.mul(c, weight)).into());
        let sum = self
            .tree
            .combine(values.collect(), |[(a, m), (b, n)]: [(IBig, _); 2]| Ok(a * m + b * n))?;
        Ok(Representation::Symmetric.reduce(&sum, self.modulus()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::ring::prime_fields;
    use crate::testing::{below, check, integer};

    #[test]
    fn residues_give_their_number_back() {
        check(100, |g| {
            let (bits, budget) = (below(g, 5000), Budget::default());
            let fields: Vec<_> = prime_fields().take(Combination::count(bits)).collect();
            let (n, all) = (integer(g, bits as usize), Combination::new(fields.clone(), &budget)?);
            assert_eq!(all.integer(fields.iter().map(|field| field.integer(&n)))?, n);
            Ok(())
        });
    }
}

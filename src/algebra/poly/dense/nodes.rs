//! Interpolation at fixed nodes, by Lagrange's formula on a product tree.

use super::{Dense, DenseRing};
use crate::algebra::poly::finite::{FiniteField, Sums};
use crate::algebra::ring::ProductTree;
use crate::budget::times;
use crate::error::Result;

pub struct Nodes<'a, F: FiniteField> {
    ring: DenseRing<'a, F>,
    tree: ProductTree<Dense<F>>,
    /// For each node, the inverse of the product of its distances from the others.
    weights: Vec<F::Elem>,
}

impl<'a, F: FiniteField> Nodes<'a, F> {
    /// The nodes are distinct, and there is at least one.
    pub fn new(ring: DenseRing<'a, F>, nodes: &[F::Elem]) -> Result<Self> {
        let levels = nodes.len().ilog2() as usize + 16;
        ring.budget.store(times([nodes.len(), levels, ring.field.words()]))?;
        let leaves = nodes.iter().map(|node| vec![ring.field.neg(node), ring.field.one()]);
        let tree = ProductTree::new(leaves.collect(), |a, b| ring.mul(a, b))?;
        let slopes = tree.remainders(ring.derivative(tree.root())?, |a, b| ring.rem(a, b))?;
        let slopes: Vec<_> = slopes.into_iter().map(|mut c| c.pop().unwrap_or_default()).collect();
        Ok(Self { ring, tree, weights: ring.invert_all(&slopes)?.unwrap_or_default() })
    }

    /// The polynomial of least degree that has a value at each node.
    pub fn interpolate(&self, values: &[F::Elem]) -> Result<Dense<F>> {
        let ring = self.ring;
        ring.pay(times([values.len(), 100]))?;
        let values = values.iter().zip(&self.weights).map(|(c, w)| vec![ring.field.mul(c, w)]);
        let mut sum =
            self.tree.combine(values.collect(), |[(a, m), (b, n)]: [(Dense<F>, _); 2]| {
                let sums = Sums { factors: &[&a[..], m, &b, n], pairs: &[&[(0, 1), (2, 3)]] };
                Ok(ring.sums(&sums)?.remove(0))
            })?;
        ring.trim(&mut sum);
        Ok(sum)
    }
}

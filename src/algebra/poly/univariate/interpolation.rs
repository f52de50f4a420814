//! Interpolation by Lagrange's formula on a product tree.

use super::integers;
use super::ring::{Univariate, Univariates, lifted};
use crate::algebra::poly::dense::{DenseRing, Nodes};
use crate::algebra::poly::finite::{FiniteField, with_field};
use crate::algebra::ring::{IBig, Integers, ProductTree, Ring, balanced};
use crate::budget::{product_cost, times};
use crate::error::Result;

/// A numerator and a positive denominator, which is 1 over GF(p).
pub type Ratio<'a> = [&'a IBig; 2];

impl Univariates {
    /// The polynomial of least degree with these values, at one or more distinct nodes.
    pub fn interpolate(&self, nodes: &[Ratio], values: &[Ratio]) -> Result<Univariate> {
        let budget = &self.budget;
        if let Some(field) = &self.field {
            return with_field!(field, |field| {
                let ring = DenseRing::new(field, budget);
                let [nodes, values] = [nodes, values].map(|list| {
                    list.iter().map(|[c, _]| FiniteField::integer(field, c)).collect::<Vec<_>>()
                });
                Ok(lifted(ring, Nodes::new(ring, &nodes)?.interpolate(&values)?))
            });
        }
        let words: usize = nodes.iter().flatten().map(|c| Integers.words(c)).sum();
        budget.spend(times([nodes.len(), words, 20]))?;
        let leaves = nodes.iter().map(|&[u, v]| vec![-u, v.clone()]).collect();
        let tree = ProductTree::new(leaves, |a, b| integers::mul(a, b, budget))?;
        let mut held = 0;
        let mut weighed = |(i, &[top, bottom]): (usize, &Ratio)| {
            let (top, bottom) =
                (top * nodes[i][1].pow(nodes.len() - 1), bottom * distance(nodes, i)?);
            let words = Integers.words(&top) + Integers.words(&bottom);
            held += words as u64;
            budget.hold(held)?;
            budget.spend(product_cost(words, words))?;
            self.fraction(vec![top], bottom)
        };
        let values = values.iter().enumerate().map(&mut weighed).collect::<Result<Vec<_>>>()?;
        // Contents seldom cancel before the end.
        let sum = tree.combine(values, |[(a, m), (b, n)]| {
            let ([a, b], bottom) = self.aligned(a, b)?;
            let (a, b) = (integers::mul(&a, m, budget)?, integers::mul(&b, n, budget)?);
            Ok(Univariate { top: integers::add(a, b, budget)?, bottom })
        })?;
        self.fraction(sum.top, sum.bottom)
    }
}

/// The numerator of the value at node `i` of the product of the other leaves.
fn distance(nodes: &[Ratio], i: usize) -> Result<IBig> {
    let ([u, v], mut parts, mut short) = (nodes[i], Vec::new(), 1i128);
    for &[w, z] in nodes[..i].iter().chain(&nodes[i + 1..]) {
        let gap = if v.is_one() && z.is_one() { u - w } else { u * z - w * v };
        match i64::try_from(&gap) {
            Ok(gap) => match short.checked_mul(gap.into()) {
                Some(product) => short = product,
                None => parts.push(IBig::from(std::mem::replace(&mut short, gap.into()))),
            },
            Err(_) => parts.push(gap),
        }
    }
    Ok(balanced(parts, |a, b| Ok(a * b))?.unwrap_or(IBig::ONE) * short)
}

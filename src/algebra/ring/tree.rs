//! Product trees, for Chinese remainders, evaluation at many points and interpolation; and the value
//! of a polynomial at one point.

use super::Ring;
use crate::error::Result;

/// Some leaves, and the products of neighbours round by round.
pub struct ProductTree<T>(Vec<Vec<T>>);

impl<T: Clone> ProductTree<T> {
    /// There is at least one leaf.
    pub fn new(leaves: Vec<T>, mul: impl Fn(&T, &T) -> Result<T>) -> Result<Self> {
        let mut levels = vec![leaves];
        while let level @ [_, _, ..] = &levels[levels.len() - 1][..] {
            let product =
                |pair: &[T]| pair.get(1).map_or(Ok(pair[0].clone()), |b| mul(&pair[0], b));
            levels.push(level.chunks(2).map(product).collect::<Result<_>>()?);
        }
        Ok(Self(levels))
    }

    /// The product of all the leaves.
    pub fn root(&self) -> &T {
        &self.0[self.0.len() - 1][0]
    }

    /// The remainder of `a`, which is below the root, by each leaf.
    pub fn remainders(&self, a: T, rem: impl Fn(&T, &T) -> Result<T>) -> Result<Vec<T>> {
        self.0.iter().rev().skip(1).try_fold(vec![a], |above, level| {
            level.iter().enumerate().map(|(k, node)| rem(&above[k / 2], node)).collect()
        })
    }

    /// The sum of each value times all the leaves but its own. `cross` adds two products.
    pub fn combine<V>(
        &self,
        mut values: Vec<V>,
        cross: impl Fn([(V, &T); 2]) -> Result<V>,
    ) -> Result<V> {
        for level in &self.0[..self.0.len() - 1] {
            let mut round = std::mem::take(&mut values).into_iter().zip(level);
            while let Some((a, left)) = round.next() {
                values.push(match round.next() {
                    Some((b, right)) => cross([(a, right), (b, left)])?,
                    None => a,
                });
            }
        }
        Ok(values.swap_remove(0))
    }
}

/// The value at `x` of the terms, whose exponents ascend, by Horner's rule.
pub fn horner<R: Ring>(ring: &R, terms: Vec<(u64, R::Elem)>, x: &R::Elem) -> Result<R::Elem> {
    let raised = |sum: R::Elem, n: u64| match n {
        0 => Ok(sum),
        1 => ring.mul(&sum, x),
        _ => ring.mul(&sum, &ring.pow(x, n)?),
    };
    let mut terms = terms.into_iter().rev();
    let Some((mut degree, mut sum)) = terms.next() else { return Ok(ring.zero()) };
    for (exponent, c) in terms {
        (sum, degree) = (ring.add(&raised(sum, degree - exponent)?, &c)?, exponent);
    }
    raised(sum, degree)
}

/// The same by Estrin's scheme, whose operands are of like size, as a fast product needs.
pub fn estrin<R: Ring>(ring: &R, mut terms: Vec<(u64, R::Elem)>, x: &R::Elem) -> Result<R::Elem> {
    let mut x = x.clone();
    while terms.last().is_some_and(|&(degree, _)| degree > 1) {
        for (exponent, c) in std::mem::take(&mut terms) {
            let c = if exponent % 2 == 1 { ring.mul(&c, &x)? } else { c };
            match terms.last_mut().filter(|(half, _)| *half == exponent / 2) {
                Some((_, even)) => *even = ring.add(even, &c)?,
                None => terms.push((exponent / 2, c)),
            }
        }
        x = ring.pow(&x, 2)?;
    }
    horner(ring, terms, &x)
}

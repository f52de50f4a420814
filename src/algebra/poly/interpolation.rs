//! The dense and the sparse interpolation that modular algorithms rebuild their answers with.

use super::dense::{Dense, DenseRing};
use super::finite::FiniteField;
use crate::budget::times;
use crate::error::Result;

/// Multiplies `a` by `x - root`.
fn push_root<F: FiniteField>(field: &F, a: &mut Dense<F>, root: &F::Elem) {
    let mut below = field.zero();
    for c in a.iter_mut() {
        let next = field.sub(&below, &field.mul(root, c));
        below = std::mem::replace(c, next);
    }
    a.push(below);
}

/// Newton interpolation of many polynomials at once, at shared points.
pub struct Newton<'a, F: FiniteField> {
    ring: DenseRing<'a, F>,
    width: usize,
    /// Row `k` holds each polynomial's coefficient of `x^k`.
    pub rows: Vec<F::Elem>,
    /// The product of `x - point` over the points so far.
    vanishing: Dense<F>,
}

impl<'a, F: FiniteField> Newton<'a, F> {
    /// An interpolation of `width > 0` polynomials.
    pub fn new(ring: DenseRing<'a, F>, width: usize) -> Self {
        Self { ring, width, rows: Vec::new(), vanishing: vec![ring.field.one()] }
    }

    /// Fits one more point. Returns whether the polynomials changed: at a random point, no change
    /// makes it likely that they are complete.
    pub fn fit(&mut self, point: &F::Elem, values: &[F::Elem]) -> Result<bool> {
        let (ring, field) = (self.ring, self.ring.field);
        ring.budget.hold(times([self.width, self.vanishing.len(), field.words()]))?;
        ring.pay(times([self.width + 1, self.vanishing.len(), 2]))?;
        let mut errors = ring.evaluate_rows(&self.rows, self.width, point);
        errors.iter_mut().zip(values).for_each(|(e, value)| *e = field.sub(value, e));
        if errors.iter().all(|e| field.is_zero(e)) {
            return Ok(false);
        }
        let Some(scale) = ring.invert(&ring.evaluate(&self.vanishing, point))? else {
            return Ok(false);
        };
        self.rows.resize(self.width * self.vanishing.len(), field.zero());
        for (row, c) in self.rows.chunks_exact_mut(self.width).zip(&self.vanishing) {
            ring.add_multiple(row, &field.mul(c, &scale), &errors);
        }
        push_root(field, &mut self.vanishing, point);
        Ok(true)
    }
}

/// The transposed Vandermonde system `sum of c[i]*nodes[i]^j = values[j - 1]` for `j` in `1..=n`,
/// solved in quadratic time and linear space (Zippel).
pub struct Vandermonde<'a, F: FiniteField> {
    ring: DenseRing<'a, F>,
    pub nodes: Vec<F::Elem>,
    /// The product of `x - node` over the nodes, from the leading coefficient down.
    master: Vec<F::Elem>,
    /// `1/(node*master'(node))` for each node.
    weights: Vec<F::Elem>,
}

impl<'a, F: FiniteField> Vandermonde<'a, F> {
    /// `None` unless the nodes are distinct and nonzero.
    pub fn new(ring: DenseRing<'a, F>, nodes: Vec<F::Elem>) -> Result<Option<Self>> {
        let field = ring.field;
        ring.pay(times([nodes.len(), 2 * nodes.len() + 8]))?;
        let mut master = vec![field.one()];
        nodes.iter().for_each(|node| push_root(field, &mut master, node));
        master.reverse();
        let mut products = nodes.clone();
        for (j, other) in nodes.iter().enumerate() {
            for (i, (product, node)) in products.iter_mut().zip(&nodes).enumerate() {
                if i != j {
                    *product = field.mul(product, &field.sub(node, other));
                }
            }
        }
        Ok(ring.invert_all(&products)?.map(|weights| Self { ring, nodes, master, weights }))
    }

    /// The solution for the first `n` values; `None` if the next value, if any, contradicts it.
    pub fn solve(&self, values: &[F::Elem]) -> Result<Option<Vec<F::Elem>>> {
        let (field, n) = (self.ring.field, self.nodes.len());
        self.ring.pay(times([n + 1, n + 1, 2]))?;
        let head = |len: usize| field.convolution(&self.master[..len], &values[..len]);
        // The values obey the linear recurrence whose characteristic polynomial is the master.
        if values.len() > n && !field.is_zero(&head(n + 1)) {
            return Ok(None);
        }
        let mut solution = vec![field.zero(); n];
        for c in (1..=n).map(head) {
            for (s, node) in solution.iter_mut().zip(&self.nodes) {
                *s = field.mul_add(s, node, &c);
            }
        }
        solution.iter_mut().zip(&self.weights).for_each(|(s, w)| *s = field.mul(s, w));
        Ok(Some(solution))
    }
}

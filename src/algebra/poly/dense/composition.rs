//! Modular composition with one fixed polynomial (Brent and Kung): a table of its first powers
//! evaluates each block of coefficients, and Horner's rule joins the blocks.

use super::{Dense, Modulus};
use crate::algebra::poly::finite::FiniteField;
use crate::algebra::poly::tuning::MOST_DISCOUNT;
use crate::budget::times;
use crate::error::Result;

/// The map `a -> a(inner)` on remainders.
pub struct Composition<F: FiniteField> {
    /// For each power of `x`, its coefficients in the first `block` powers, the highest first.
    table: Vec<F::Elem>,
    block: usize,
    /// `inner^block`.
    stride: Dense<F>,
}

impl<F: FiniteField> Composition<F> {
    /// Balances the table against about so many `uses`. The modulus is not constant.
    pub fn new(modulus: &Modulus<F>, inner: &[F::Elem], uses: usize) -> Result<Self> {
        let (ring, degree) = (modulus.ring, modulus.degree());
        let discount = (degree / inner.len().max(1)).clamp(1, MOST_DISCOUNT);
        let block = (times([uses, degree, discount]).isqrt() as usize).clamp(1, degree);
        let (mut table, mut power) = (ring.zeros(times([degree, block]))?, vec![ring.field.one()]);
        for column in (0..block).rev() {
            for (row, c) in table.chunks_exact_mut(block).zip(&power) {
                row[column] = c.clone();
            }
            power = modulus.mul(&power, inner)?;
        }
        Ok(Self { table, block, stride: power })
    }

    /// The remainder of `a(inner)`, by the modulus that made this.
    pub fn apply(&self, modulus: &Modulus<F>, a: &[F::Elem]) -> Result<Dense<F>> {
        let ring = modulus.ring;
        a.chunks(self.block).try_rfold(Vec::new(), |sum, chunk| {
            ring.pay_convolutions(modulus.degree(), chunk.len())?;
            let rows = self.table.chunks_exact(self.block);
            let value = |row: &[_]| ring.field.convolution(&row[self.block - chunk.len()..], chunk);
            ring.combine(rows.map(value).collect(), 1, &modulus.mul(&sum, &self.stride)?)
        })
    }
}

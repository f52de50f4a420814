//! Dense univariate polynomials over a finite field, as vectors of coefficients from the constant
//! up. Results have no leading zeros unless an argument has, and zero is the empty vector.

mod arithmetic;
mod composition;
mod division;
mod gcd;
mod nodes;
mod product;
mod remainders;
#[cfg(test)]
mod tests;

pub use composition::Composition;
pub use division::Modulus;
pub use nodes::Nodes;
pub use remainders::Sequence;

use super::arithmetic::{Of, TERM_WORDS};
use super::finite::FiniteField;
use super::monomial::offset;
use super::tuning::INVERSE_STEPS;
use super::{Coefficients, Poly, PolyRing, Power, Var, monomial};
use crate::algebra::ring::Ring;
use crate::budget::Budget;
use crate::error::Result;

pub type Dense<F> = Vec<<F as FiniteField>::Elem>;

/// The coefficients of a polynomial in `var` alone, from the constant up.
pub fn coefficients<R: Coefficients>(
    ring: &PolyRing<R>,
    f: &Of<R>,
    var: Var,
) -> Result<Vec<R::Elem>> {
    let len = f.degree(var) + 1;
    ring.budget.store(len * TERM_WORDS as u64 + ring.words(f) as u64)?;
    let mut dense = vec![ring.base.zero(); len as usize];
    for (powers, c) in f.iter() {
        dense[monomial::exponent(powers, var) as usize] = c.clone();
    }
    Ok(dense)
}

/// The ring of dense polynomials over a field.
pub struct DenseRing<'a, F> {
    pub field: &'a F,
    pub budget: &'a Budget,
}

impl<F> Clone for DenseRing<'_, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F> Copy for DenseRing<'_, F> {}

impl<'a, F: FiniteField> DenseRing<'a, F> {
    pub fn new(field: &'a F, budget: &'a Budget) -> Self {
        Self { field, budget }
    }

    /// Pays for this many products and sums in the field.
    #[inline]
    pub fn pay(self, steps: u64) -> Result<()> {
        self.field.pay(steps, self.budget)
    }

    /// A vector of zeros, paid for.
    pub fn zeros(self, len: u64) -> Result<Dense<F>> {
        self.budget.store(len.saturating_mul(self.field.words() as u64))?;
        Ok(vec![self.field.zero(); len as usize])
    }

    /// The image of a nonzero polynomial whose monomials divide `bound`, with each coefficient at
    /// its [`offset`]. It may have leading zeros. The caller pays for `map`.
    pub fn image<C>(
        self,
        f: &Poly<C>,
        bound: &[Power],
        map: impl Fn(&C) -> F::Elem,
    ) -> Result<Dense<F>> {
        let mut dense = self.zeros(offset(f.monomial(0), bound) as u64 + 1)?;
        f.iter().for_each(|(powers, c)| dense[offset(powers, bound)] = map(c));
        Ok(dense)
    }

    pub fn trim(self, a: &mut Dense<F>) {
        while a.pop_if(|c| self.field.is_zero(c)).is_some() {}
    }

    /// `1/c`; `None` for zero.
    pub fn invert(self, c: &F::Elem) -> Result<Option<F::Elem>> {
        if *c == self.field.one() {
            return Ok(Some(c.clone()));
        }
        self.pay(INVERSE_STEPS as u64)?;
        Ok(self.field.inverse(c))
    }

    /// The inverse of each value, from that of their product (Montgomery); `None` if one is zero.
    pub fn invert_all(self, values: &[F::Elem]) -> Result<Option<Vec<F::Elem>>> {
        let (field, mut product) = (self.field, self.field.one());
        self.pay(3 * values.len() as u64)?;
        let step = |value| {
            let next = field.mul(&product, value);
            std::mem::replace(&mut product, next)
        };
        let mut inverses: Vec<_> = values.iter().map(step).collect();
        let Some(mut inverse) = self.invert(&product)? else { return Ok(None) };
        for (before, value) in inverses.iter_mut().zip(values).rev() {
            *before = field.mul(before, &inverse);
            inverse = field.mul(&inverse, value);
        }
        Ok(Some(inverses))
    }

    pub fn scale(self, mut a: Dense<F>, factor: &F::Elem) -> Result<Dense<F>> {
        self.pay(a.len() as u64)?;
        a.iter_mut().for_each(|c| *c = self.field.mul(c, factor));
        Ok(a)
    }

    /// `a` over its leading coefficient.
    pub fn monic(self, a: Dense<F>) -> Result<Dense<F>> {
        let inverse = self.invert(&a.last().cloned().unwrap_or_default())?;
        self.scale(a, &inverse.unwrap_or_default())
    }

    /// `sum += factor*a`, over the length of the shorter. The caller pays.
    #[inline]
    pub fn add_multiple(self, sum: &mut [F::Elem], factor: &F::Elem, a: &[F::Elem]) {
        let len = sum.len().min(a.len());
        self.field.combine_rows(&mut sum[..len], &self.field.one(), [(factor, a)]);
    }

    /// Evaluates a polynomial whose coefficients are rows of `width` elements. The caller pays.
    pub fn evaluate_rows(self, rows: &[F::Elem], width: usize, at: &F::Elem) -> Dense<F> {
        let (field, mut value) = (self.field, vec![self.field.zero(); width]);
        // Three rows share one reduction.
        let (one, square) = (field.one(), field.mul(at, at));
        let (cube, mut threes) = (field.mul(&square, at), rows.rchunks_exact(3 * width));
        for three in &mut threes {
            field.combine_rows(
                &mut value,
                &cube,
                [(&one, three), (at, &three[width..]), (&square, &three[2 * width..])],
            );
        }
        for row in threes.remainder().rchunks_exact(width) {
            field.combine_rows(&mut value, at, [(&one, row)]);
        }
        value
    }

    /// The value of `a` at a point. The caller pays.
    pub fn evaluate(self, a: &[F::Elem], at: &F::Elem) -> F::Elem {
        a.iter().rev().fold(self.field.zero(), |value, c| self.field.mul_add(&value, at, c))
    }
}

//! Dense univariate polynomials over a finite field, as vectors of coefficients from the constant
//! up. Results have no leading zeros unless an argument has, and zero is the empty vector.

mod arithmetic;

use super::arithmetic::{Of, TERM_WORDS};
use super::finite::{FiniteField, INVERSE_STEPS};
use super::{Coefficients, PolyRing, Var, monomial};
use crate::budget::Budget;
use crate::error::Result;
use crate::ring::Ring;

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
        for (s, c) in sum.iter_mut().zip(a) {
            *s = self.field.mul_add(factor, c, s);
        }
    }

    /// Evaluates a polynomial whose coefficients are rows of `width` elements. The caller pays.
    pub fn evaluate_rows(self, rows: &[F::Elem], width: usize, at: &F::Elem) -> Dense<F> {
        let mut value = vec![self.field.zero(); width];
        for row in rows.chunks_exact(width).rev() {
            for (v, c) in value.iter_mut().zip(row) {
                *v = self.field.mul_add(v, at, c);
            }
        }
        value
    }

    /// The value of `a` at a point. The caller pays.
    pub fn evaluate(self, a: &[F::Elem], at: &F::Elem) -> F::Elem {
        a.iter().rev().fold(self.field.zero(), |value, c| self.field.mul_add(&value, at, c))
    }

    /// A gcd, up to a unit, with no leading zeros.
    pub fn gcd(self, mut a: Dense<F>, mut b: Dense<F>) -> Result<Dense<F>> {
        self.trim(&mut a);
        self.trim(&mut b);
        while b.len() > 1 {
            if a.len() >= b.len() {
                self.reduce(&mut a, &b)?;
            }
            std::mem::swap(&mut a, &mut b);
        }
        Ok(if b.is_empty() { a } else { b })
    }

    /// Replaces `a` by a unit times its remainder modulo `b`, which is not constant and no longer.
    fn reduce(self, a: &mut Dense<F>, b: &[F::Elem]) -> Result<()> {
        let (field, degree) = (self.field, b.len() - 1);
        let lead = &b[degree];
        if a.len() <= b.len() + 1 {
            // The usual step has a linear quotient: lead^2*a - (q1*x + q0)*b needs no inverse.
            self.pay(b.len() as u64 + 8)?;
            a.resize(b.len() + 1, field.zero());
            let (top, next) = (&a[degree + 1], &a[degree]);
            let scale = field.mul(lead, lead);
            let minus_q1 = field.neg(&field.mul(lead, top));
            let minus_q0 = field.sub(&field.mul(top, &b[degree - 1]), &field.mul(lead, next));
            a[0] = field.mul_add(&scale, &a[0], &field.mul(&minus_q0, &b[0]));
            for (c, d) in a[1..degree].iter_mut().zip(b.windows(2)) {
                *c = field.dot([(&scale, c), (&minus_q0, &d[1]), (&minus_q1, &d[0])]);
            }
        } else {
            self.budget.spend(a.len() as u64)?;
            let minus_inverse = field.neg(&self.invert(lead)?.unwrap_or_default());
            for top in (degree..a.len()).rev() {
                if !field.is_zero(&a[top]) {
                    self.pay(b.len() as u64 + 4)?;
                    let factor = field.mul(&a[top], &minus_inverse);
                    self.add_multiple(&mut a[top - degree..top], &factor, b);
                }
            }
        }
        a.truncate(degree);
        self.trim(a);
        Ok(())
    }
}

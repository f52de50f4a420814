//! Contents, primitive parts and square-free parts.

use std::borrow::Cow;

use super::arithmetic::Of;
use super::tuning::TRIAL_DIVISION_EFFORT;
use super::{Coefficients, Poly, PolyRing, Var};
use crate::algebra::ring::{IntegralDomain, Ring, Ufd};
use crate::budget::times;
use crate::error::Result;
use crate::sorting::sorted_by;

impl<R: Coefficients + Ufd> PolyRing<R> {
    /// The gcd of `start` and all coefficients of `a`.
    pub(crate) fn content_with(&self, a: &Of<R>, start: R::Elem) -> Result<R::Elem> {
        // The narrowest coefficient goes first, so that the other gcds are cheap.
        let narrowest = a.coefficients().iter().min_by_key(|c| self.base.words(c));
        let mut content = self.base.normal(start)?;
        for c in narrowest.into_iter().chain(a.coefficients()) {
            if self.base.is_one(&content) {
                break;
            }
            self.pay_gcd(self.base.words(&content), self.base.words(c))?;
            content = self.base.gcd(&content, c)?;
        }
        Ok(content)
    }

    /// The unit normal gcd of the coefficients; zero for zero.
    pub fn content(&self, a: &Of<R>) -> Result<R::Elem> {
        self.content_with(a, self.base.zero())
    }

    /// The content, times the unit that leaves the primitive part unit normal.
    fn signed_content(&self, a: &Of<R>) -> Result<R::Elem> {
        let content = self.content(a)?;
        let Some(leading) = a.leading_coefficient() else { return Ok(content) };
        self.base.mul(&content, &self.base.unit(&self.base.quotient(leading, &content)?))
    }

    /// Splits `a` into a constant and a primitive, unit normal polynomial. For zero both are zero.
    pub fn primitive_part(&self, a: &Of<R>) -> Result<(R::Elem, Of<R>)> {
        let content = self.signed_content(a)?;
        Ok((content.clone(), self.divide(a, &self.constant(content))?.unwrap_or_else(Poly::zero)))
    }

    /// Splits a nonzero `a` into a term and a primitive, unit normal polynomial that no variable
    /// divides.
    pub(crate) fn split_term<'a>(&self, a: &'a Of<R>) -> Result<(Of<R>, Cow<'a, Of<R>>)> {
        let content = self.signed_content(a)?;
        let term = Poly::term(a.monomial_content(), content);
        let rest = if self.is_one(&term) {
            Cow::Borrowed(a)
        } else {
            Cow::Owned(self.quotient(a, &term)?)
        };
        Ok((term, rest))
    }

    /// The gcd of any number of polynomials.
    pub fn gcd_of(&self, polys: Vec<Of<R>>) -> Result<Of<R>> {
        let mut polys = sorted_by(polys, |a, b| a.len().cmp(&b.len())).into_iter();
        let mut gcd = polys.next().unwrap_or_else(Poly::zero);
        for poly in polys {
            if self.is_one(&gcd) {
                break;
            }
            if gcd.len() <= 1 || self.trial_divide(&poly, &gcd)?.is_none() {
                gcd = self.gcd(&gcd, &poly)?;
            }
        }
        self.normal(gcd)
    }

    /// `a/b` if that is exact and cheap. A failing division can run long, as `(x^n + 1)/(x + 2)` does.
    pub(crate) fn trial_divide(&self, a: &Of<R>, b: &Of<R>) -> Result<Option<Of<R>>> {
        Ok(self.cheap_division(a, b)?.flatten())
    }

    /// The outcome of dividing `a` by `b`, if that is cheap.
    pub(super) fn cheap_division(&self, a: &Of<R>, b: &Of<R>) -> Result<Option<Option<Of<R>>>> {
        let share = times([self.words(a), b.len(), TRIAL_DIVISION_EFFORT]);
        self.budget.attempt(share, || self.divide(a, b))
    }

    /// The content and the primitive part of `a` as a polynomial in `var`. Both are unit normal.
    pub fn split_content(&self, a: &Of<R>, var: Var) -> Result<(Of<R>, Of<R>)> {
        self.pay_pass(a)?;
        let content = self.gcd_of(a.coefficients_in(|v| v == var))?;
        let primitive = self.normal(self.divide(a, &content)?.unwrap_or_else(Poly::zero))?;
        Ok((content, primitive))
    }

    /// A divisor of a primitive `a` with the same zeros. It is square-free in characteristic zero,
    /// and wherever no exponent is a multiple of the characteristic.
    pub(crate) fn square_free_part(&self, a: &Of<R>) -> Result<Of<R>> {
        let mut repeated = a.clone();
        for degree in a.degrees() {
            if repeated.is_constant() {
                break;
            }
            repeated = self.gcd(&repeated, &self.derivative(a, degree.var())?)?;
        }
        let part = self.quotient(a, &repeated)?;
        // In characteristic p, a p-th power is all in `repeated`, and must not be lost.
        loop {
            let split = self.cofactors(&repeated, &part)?;
            if split.gcd.is_constant() {
                return self.mul(&part, &repeated);
            }
            repeated = split.a;
        }
    }
}

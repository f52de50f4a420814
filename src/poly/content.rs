//! Contents, primitive parts and square-free parts.

use std::borrow::Cow;

use super::arithmetic::Of;
use super::{Coefficients, Poly, PolyRing, Var};
use crate::budget::times;
use crate::error::Result;
use crate::ring::{IntegralDomain, Ring, Ufd};

/// A speculative division may spend this much for each word of the dividend and term of the divisor.
const TRIAL_DIVISION_EFFORT: usize = 50;

impl<R: Coefficients + Ufd> PolyRing<R> {
    /// The gcd of `start` and all coefficients of `a`.
    pub fn content_with(&self, a: &Of<R>, start: R::Elem) -> Result<R::Elem> {
        // The narrowest coefficient goes first, so that the other gcds are cheap.
        let narrowest = a.coefficients().iter().min_by_key(|c| self.base.words(c));
        let mut content = self.base.normal(start)?;
        for c in narrowest.into_iter().chain(a.coefficients()) {
            if self.base.is_one(&content) {
                break;
            }
            self.budget.spend(times([self.base.words(&content) + 5, self.base.words(c) + 5, 2]))?;
            content = self.base.gcd(&content, c)?;
        }
        Ok(content)
    }

    /// Splits a nonzero `a` into a term and a primitive, unit normal polynomial that no variable
    /// divides.
    pub fn split_term<'a>(&self, a: &'a Of<R>) -> Result<(Of<R>, Cow<'a, Of<R>>)> {
        let mut content = self.content_with(a, self.base.zero())?;
        if let Some(leading) = a.leading_coefficient() {
            content = self
                .base
                .mul(&content, &self.base.unit(&self.base.quotient(leading, &content)?))?;
        }
        let term = Poly::term(a.monomial_content(), content);
        let rest = if self.is_one(&term) {
            Cow::Borrowed(a)
        } else {
            Cow::Owned(self.quotient(a, &term)?)
        };
        Ok((term, rest))
    }

    /// The gcd of any number of polynomials.
    pub fn gcd_of(&self, mut polys: Vec<Of<R>>) -> Result<Of<R>> {
        polys.sort_by_key(|poly| poly.len());
        let mut gcd = Poly::zero();
        for poly in polys {
            if self.is_one(&gcd) {
                break;
            }
            if gcd.len() <= 1 || self.trial_divide(&poly, &gcd)?.is_none() {
                gcd = self.gcd(&gcd, &poly)?;
            }
        }
        Ok(gcd)
    }

    /// `a/b` if that is exact and cheap. A failing division can run long, as `(x^n + 1)/(x + 2)` does.
    pub(super) fn trial_divide(&self, a: &Of<R>, b: &Of<R>) -> Result<Option<Of<R>>> {
        let share = times([self.words(a), b.len(), TRIAL_DIVISION_EFFORT]);
        Ok(self.budget.attempt(share, || self.divide(a, b))?.flatten())
    }

    /// The content and the unit normal primitive part of a nonzero `a` as a polynomial in `var`.
    pub(super) fn split_content(&self, a: &Of<R>, var: Var) -> Result<(Of<R>, Of<R>)> {
        self.pay_pass(a)?;
        let content = self.gcd_of(a.coefficients_in(|v| v == var))?;
        let primitive = self.normal(self.quotient(a, &content)?)?;
        Ok((content, primitive))
    }

    /// The product of the distinct irreducible factors of a primitive `a`, in characteristic zero.
    pub fn square_free_part(&self, a: &Of<R>) -> Result<Of<R>> {
        let mut repeated = a.clone();
        for degree in a.degrees() {
            if repeated.is_constant() {
                break;
            }
            repeated = self.gcd(&repeated, &self.derivative(a, degree.var())?)?;
        }
        self.quotient(a, &repeated)
    }
}

//! Forms modulo side relations.
//!
//! Numerators and denominators are reduced by a Gröbner basis, and no denominator is a zero divisor
//! of the quotient ring. So a form is zero exactly when its numerator is.

use std::rc::Rc;

use super::polys::{IMAGINARY, Polys, Scalars, is_scalar, no_unique_factors};
use super::{Form, Normalizer};
use crate::error::{Error, Result};
use crate::expr::NodeId;
use crate::fraction::Fractions;
use crate::poly::{Ideal, Poly, QuotientRing};
use crate::ring::{IBig, IntegralDomain, Ring};

pub type Relations = QuotientRing<Fractions<Polys>>;

impl Normalizer {
    /// From now on each of the terms is zero.
    pub(super) fn assume(&mut self, zeros: &[NodeId]) -> Result<()> {
        if let Scalars::Composite(ring) = &self.polys().scalars {
            return Err(no_unique_factors(ring));
        }
        let mut generators = Vec::new();
        for &zero in zeros {
            let form = self.form(zero)?;
            generators.push(self.over_scalars(&form.numerator)?);
        }
        let ideal = Ideal::new(&self.parametric(), &generators)?;
        if ideal.is_whole() {
            return Err(Error::undefined(
                "the side relations contradict each other: they imply 1 = 0",
            ));
        }
        self.relations = Some(QuotientRing::new(ideal));
        self.forms.clear();
        self.notes.clear();
        // A relation that divides by what the relations make zero is no relation.
        zeros.iter().try_for_each(|&zero| self.form(zero).map(drop))
    }

    fn over_scalars(&self, poly: &Poly<IBig>) -> Result<Poly<Form>> {
        self.split(&self.fractions.whole(poly.clone()), |var| var != IMAGINARY)
    }

    fn ratio(&self, (numerator, denominator): (Poly<Form>, Poly<Form>)) -> Result<Form> {
        self.fractions.quotient(&self.join(&numerator)?, &self.join(&denominator)?)
    }

    /// Reduces the numerator and the denominator.
    pub(super) fn settle(&self, form: Form) -> Result<Form> {
        let Some(relations) = &self.relations else { return Ok(form) };
        let reduce = |poly| relations.ideal().reduce(&self.over_scalars(poly)?);
        self.ratio((reduce(&form.numerator)?, reduce(&form.denominator)?))
    }

    /// `a - b`.
    pub fn difference(&self, a: &Form, b: &Form) -> Result<Form> {
        self.settle(self.fractions.sub(a, b)?)
    }

    /// The inverse of the nonzero `form` of the term `id`, if the relations give its numerator one.
    pub(super) fn related_inverse(&self, id: NodeId, form: &Form) -> Result<Option<Form>> {
        let Some(relations) = self.relations.as_ref().filter(|_| !is_scalar(&form.numerator))
        else {
            return Ok(None);
        };
        let Some(inverse) =
            relations.least_fraction(&relations.one(), &self.over_scalars(&form.numerator)?)?
        else {
            let divisor = self.arena.excerpt(id);
            return Err(Error::undefined(format!(
                "the side relations make the divisor `{divisor}` a zero divisor"
            )));
        };
        if !inverse.1.is_constant() {
            return Ok(None);
        }
        self.fractions
            .mul(&self.ratio(inverse)?, &self.fractions.whole(form.denominator.clone()))
            .map(Some)
    }

    /// The form over its least denominator, which is canonical, unless that would add a pole: with
    /// `s^2 + c^2 = 1`, each of `s/(1 + c)` and `(1 - c)/s` is defined where the other is not.
    pub fn canonical(&self, form: Rc<Form>) -> Result<Rc<Form>> {
        let Some(relations) = self.relations.as_ref().filter(|_| !is_scalar(&form.denominator))
        else {
            return Ok(form);
        };
        let denominator = self.over_scalars(&form.denominator)?;
        match relations.least_fraction(&self.over_scalars(&form.numerator)?, &denominator)? {
            Some(least) if relations.vanishes_with(&least.1, &denominator)? => {
                self.ratio(least).map(Rc::new)
            }
            _ => Ok(form),
        }
    }

    /// Whether the relations leave a nonconstant polynomial any zero.
    pub(super) fn can_vanish(&self, poly: &Poly<IBig>) -> Result<bool> {
        let Some(relations) = &self.relations else { return Ok(true) };
        Ok(relations.inverse(&self.over_scalars(poly)?)?.is_none())
    }
}

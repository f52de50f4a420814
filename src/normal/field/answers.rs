//! From the elements of a [`FormField`] to public types.

use std::borrow::Cow;

use super::FormField;
use crate::algebra::number_field::LEVELS;
use crate::algebra::poly::{Poly, Var};
use crate::algebra::ring::{IBig, IntegralDomain, Ring};
use crate::error::Result;
use crate::normal::Form;
use crate::normal::canonical::{Fraction, Polynomial};

impl FormField {
    /// An element as a form of the normalizer.
    pub fn write<'a>(&self, form: &'a Form) -> Result<Cow<'a, Form>> {
        Ok(match &self.radicals {
            Some(radicals) => Cow::Owned(radicals.write(&mut self.normalizer.borrow_mut(), form)?),
            None => Cow::Borrowed(form),
        })
    }

    pub fn export_fraction(&self, form: &Form, monic: bool) -> Result<Fraction> {
        if self.bound.is_empty() {
            let written = self.write(form)?;
            return self.normalizer().export_fraction(&written, monic);
        }
        let [top, bottom] = [&form.numerator, &form.denominator].map(|p| self.tidy(p.clone()));
        let (top, bottom) = (top?, bottom?);
        self.require_nonzero(&bottom)?;
        let written = self.write(&self.fractions.reduce(top, bottom)?)?.into_owned();
        self.normalizer().export_fraction(&written, monic)
    }

    /// Forms whose denominators are scalars.
    pub fn export_polynomials(&self, forms: &[Form]) -> Result<Vec<Polynomial>> {
        if self.radicals.is_none() {
            return self.normalizer().export_polynomials(forms);
        }
        let written = forms.iter().map(|form| self.write(form).map(Cow::into_owned));
        let written = written.collect::<Result<Vec<_>>>()?;
        self.normalizer().export_polynomials(&written)
    }

    /// The unit normal or `monic` associate.
    pub fn export_normal(&self, poly: Poly<IBig>, monic: bool) -> Result<Polynomial> {
        let mut exported = match self.radicals {
            Some(_) => self.export_polynomials(&[self.normal_associate(&poly, monic)?])?,
            None => self.normalizer().export_normal(&[poly], monic)?,
        };
        Ok(exported.swap_remove(0))
    }

    /// The associate that will be unit normal, or `monic`, once it is exported. Over a number field
    /// the first is the least integer multiple of the second that has no denominator.
    pub fn normal_associate(&self, poly: &Poly<IBig>, monic: bool) -> Result<Form> {
        self.normal_in(poly, None, monic)
    }

    /// The same, where over a number field the `main` variable decides which term leads.
    pub fn normal_in(&self, poly: &Poly<IBig>, main: Option<Var>, monic: bool) -> Result<Form> {
        if self.radicals.is_none() || poly.is_empty() {
            return self.normalizer().normal_associate(poly, monic);
        }
        let whole = self.fractions.whole(poly.clone());
        let top =
            main.map_or_else(|| whole.clone(), |var| self.fractions.whole(poly.leading_in(var)));
        let lead = self.split(&top, |var| var < LEVELS.start)?.coefficients()[0].clone();
        let normal = self.quotient(&whole, &lead)?;
        if monic {
            return Ok(normal);
        }
        let scale = self.fractions.whole(self.write(&normal)?.denominator.clone());
        self.mul(&normal, &scale)
    }

    /// The start of a form's text, for a message.
    pub fn excerpt(&self, form: &Form) -> Result<String> {
        let written = self.write(form)?;
        self.normalizer().excerpt(&written)
    }
}

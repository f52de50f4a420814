//! From the elements of a [`FormField`] to public types.

use std::borrow::Cow;
use std::sync::Arc;

use super::FormField;
use crate::algebra::number_field::LEVELS;
use crate::algebra::poly::{Poly, Power, Var};
use crate::algebra::ring::{IBig, IntegralDomain, Ring};
use crate::error::Result;
use crate::functions::Function;
use crate::normal::canonical::{Fraction, Polynomial};
use crate::normal::{Form, as_number, export};

impl FormField {
    /// An element as a form of the normalizer.
    pub fn write<'a>(&self, form: &'a Form) -> Result<Cow<'a, Form>> {
        Ok(match &self.radicals {
            Some(radicals) => Cow::Owned(radicals.write(&mut self.normalizer.borrow_mut(), form)?),
            None => Cow::Borrowed(form),
        })
    }

    /// The same, with `u` for each `sqrt(u)^2`, and likewise for other roots.
    pub fn write_plainly(&self, form: &Form) -> Result<Form> {
        let (fractions, mut form) = (&self.fractions, self.write(form)?.into_owned());
        for &var in self.bound.iter().rev() {
            let degree = form.numerator.degree(var).max(form.denominator.degree(var));
            let Some((base, order)) = self.as_root(var).filter(|root| root.1 <= degree) else {
                continue;
            };
            let lowered = |poly: &Poly<IBig>| {
                poly.recursive(var).into_iter().try_fold(fractions.zero(), |sum, (k, c)| {
                    let rest = Vec::from_iter(Power::nonzero(var, k % order));
                    let c =
                        fractions.whole(self.polys().integers.mul_term(&c, &rest, &IBig::ONE)?);
                    fractions.add(&sum, &fractions.mul(&c, &fractions.pow(&base, k / order)?)?)
                })
            };
            form = fractions.quotient(&lowered(&form.numerator)?, &lowered(&form.denominator)?)?;
        }
        Ok(form)
    }

    /// The radicand and the order of a generator that is a root of a polynomial.
    fn as_root(&self, var: Var) -> Option<(Arc<Form>, u64)> {
        let normalizer = self.normalizer();
        let (function, arguments) = normalizer.parts_of(var)?;
        let order = match function.map(|name| normalizer.setting.function(name, arguments.len())) {
            Some(Some(Function::Sqrt)) => 2,
            Some(Some(Function::Cbrt)) => 3,
            Some(_) => return None,
            None => {
                let exponent = as_number(&arguments[1]).filter(|e| e.0.numerator.is_one())?;
                exponent.0.denominator.try_into().ok()?
            }
        };
        arguments[0].denominator.is_constant().then(|| (Arc::clone(&arguments[0]), order))
    }

    pub fn export_fraction(&self, form: &Form, monic: bool) -> Result<Fraction> {
        if self.bound.is_empty() {
            let written = self.write(form)?;
            return export::fraction(&self.normalizer(), &written, monic);
        }
        let [top, bottom] = [&form.numerator, &form.denominator].map(|p| self.tidy(p.clone()));
        let (top, bottom) = (top?, bottom?);
        self.require_nonzero(&bottom)?;
        let written = self.write_plainly(&self.fractions.reduce(top, bottom)?)?;
        export::fraction(&self.normalizer(), &written, monic)
    }

    /// Forms whose denominators are scalars.
    pub fn export_polynomials(&self, forms: &[Form]) -> Result<Vec<Polynomial>> {
        if self.radicals.is_none() {
            return export::polynomials(&self.normalizer(), forms);
        }
        let written = forms.iter().map(|form| self.write(form).map(Cow::into_owned));
        let written = written.collect::<Result<Vec<_>>>()?;
        export::polynomials(&self.normalizer(), &written)
    }

    /// The unit normal or `monic` associate.
    pub fn export_normal(&self, poly: Poly<IBig>, monic: bool) -> Result<Polynomial> {
        let mut exported = match self.radicals {
            Some(_) => self.export_polynomials(&[self.normal_associate(&poly, monic)?])?,
            None => export::normal(&self.normalizer(), &[poly], monic)?,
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
            return export::normal_associate(&self.normalizer(), poly, monic);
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
        export::excerpt(&self.normalizer(), &written)
    }
}

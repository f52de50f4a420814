//! Contents, derivatives, resultants and discriminants.

use super::Engine;
use super::operands::Operands;
use crate::algebra::poly::Poly;
use crate::algebra::ring::{IBig, IntegralDomain, Ring};
use crate::error::Result;
use crate::expr::Expr;
use crate::normal::Form;
use crate::normal::canonical::{Fraction, Polynomial};
use crate::normal::polys::{Scalars, Stored, typed};

impl Engine {
    /// `[unit, content, primitive part]`, whose product is the polynomial. The last two are unit normal.
    ///
    /// The content is the gcd of the coefficients, which with no domain may be rational. If the
    /// engine has a main variable, they are the coefficients of its powers.
    ///
    /// # Errors
    /// `Undefined` if `expr` is not a polynomial over a domain with unique factors.
    pub fn content(&self, expr: &Expr) -> Result<[Polynomial; 3]> {
        let job = self.operands([expr])?;
        job.require_polynomials(None)?;
        let (normalizer, form) = (&job.normalizer, &*job.forms[0]);
        let (var, fractions) =
            (job.chosen.map(|_| job.main()).transpose()?, normalizer.fractions());
        let primitive = typed!(normalizer.polys(), |ring: R| {
            let poly = R::decode(&form.numerator);
            var.map_or_else(
                || Ok(ring.primitive_part(&poly)?.1),
                |var| Ok(ring.split_content(&poly, var)?.1),
            )
            .map(R::encode)
        })?;
        let primitive = normalizer.normal_associate(&primitive, self.is_monic())?;
        let rest = fractions.divide(form, &primitive)?.unwrap_or_else(|| fractions.zero());
        let mut content = normalizer.normal_associate(&rest.numerator, self.is_monic())?;
        if !self.is_monic() {
            content = fractions.quotient(&content, &fractions.whole(rest.denominator.clone()))?;
        }
        let unit = fractions.divide(&rest, &content)?.unwrap_or_else(|| fractions.one());
        let parts = normalizer.export_polynomials(&[unit, content, primitive])?;
        Ok(std::array::from_fn(|index| parts[index].clone()))
    }

    /// The derivative of a rational function by the main variable.
    ///
    /// # Errors
    /// `Undefined` if an atom depends on that variable.
    pub fn diff(&self, expr: &Expr) -> Result<Fraction> {
        let job = self.operands([expr])?;
        let (var, form) = (job.main()?, &job.forms[0]);
        let (polys, fractions) = (job.normalizer.polys(), job.normalizer.fractions());
        let derivative = |poly| polys.reduce(polys.integers.derivative(poly, var)?);
        // (n/d)' = n'/d - (n/d)*(d'/d), which keeps every gcd as small as d.
        let over_denominator = |poly| fractions.reduce(derivative(poly)?, form.denominator.clone());
        let second = fractions.mul(form, &over_denominator(&form.denominator)?)?;
        job.fraction(&fractions.sub(&over_denominator(&form.numerator)?, &second)?)
    }

    /// The resultant in the main variable: the determinant of the Sylvester matrix.
    ///
    /// # Errors
    /// `Undefined` unless both are polynomials in that variable.
    pub fn resultant(&self, a: &Expr, b: &Expr) -> Result<Fraction> {
        let job = self.operands([a, b])?;
        let (var, polys) = (job.main()?, job.normalizer.polys());
        job.require_polynomials(Some(var))?;
        let (a, b) = (&job.forms[0].numerator, &job.forms[1].numerator);
        let value = match &polys.scalars {
            Scalars::Composite(ring) => polys.integers.over(ring.clone()).resultant(a, b, var),
            _ => typed!(polys, |ring: R| ring
                .resultant(&R::decode(a), &R::decode(b), var)
                .map(R::encode)),
        };
        job.fraction(&job.unscaled(value?, &[b.degree(var), a.degree(var)])?)
    }

    /// The discriminant in the main variable, with the sign that gives `b^2 - 4*a*c`.
    ///
    /// # Errors
    /// `Undefined` unless `expr` is a polynomial of positive degree in that variable.
    pub fn discriminant(&self, expr: &Expr) -> Result<Fraction> {
        let job = self.operands([expr])?;
        let (var, polys) = (job.main()?, job.normalizer.polys());
        job.require_polynomials(Some(var))?;
        let a = &job.forms[0].numerator;
        let value = match &polys.scalars {
            Scalars::Composite(ring) => polys.integers.over(ring.clone()).discriminant(a, var),
            _ => typed!(polys, |ring: R| ring.discriminant(&R::decode(a), var).map(R::encode)),
        };
        job.fraction(&job.unscaled(value?, &[2 * a.degree(var) - 2])?)
    }
}

impl Operands<'_> {
    /// From a function of the numerators to that of the arguments, given its degree in each.
    fn unscaled(&self, value: Poly<IBig>, degrees: &[u64]) -> Result<Form> {
        let polys = self.normalizer.polys();
        let mut denominator = polys.one();
        for (form, &degree) in self.forms.iter().zip(degrees) {
            denominator = polys.mul(&denominator, &polys.pow(&form.denominator, degree)?)?;
        }
        self.normalizer.fractions().reduce(value, denominator)
    }
}

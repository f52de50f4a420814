//! Contents, derivatives, resultants and discriminants.

use super::operands::Operands;
use super::{Engine, operands};
use crate::algebra::poly::{Coefficients, Of, Poly, PolyRing, Var};
use crate::algebra::ring::{IBig, IntegralDomain, Ring, Ufd};
use crate::error::Result;
use crate::expr::Expr;
use crate::normal::Form;
use crate::normal::canonical::{Fraction, Polynomial};
use crate::normal::polys::{Scalars, Stored, typed};

pub fn content(engine: &Engine, expr: &Expr) -> Result<[Polynomial; 3]> {
    let job = operands::operands(engine, [expr])?;
    job.require_polynomials(None)?;
    let (field, form) = (&job.field, &*job.forms[0]);
    let (var, poly) = (job.chosen.map(|_| job.main()).transpose()?, &form.numerator);
    let primitive = match field.numbers() {
        Some(numbers) => {
            let own = numbers.gather(poly.clone(), &IBig::ONE)?;
            numbers.flatten(&primitive_part(&numbers.polynomials(), &own, var)?)?.0
        }
        None => typed!(field.polys(), |ring: R| primitive_part(ring, &R::decode(poly), var)
            .map(R::encode))?,
    };
    let primitive = field.normal_associate(&primitive, engine.is_monic())?;
    let rest = field.divide(form, &primitive)?.unwrap_or_else(|| field.zero());
    let mut content = field.normal_associate(&rest.numerator, engine.is_monic())?;
    if !engine.is_monic() {
        let ring = &field.polys().integers;
        let integer = field.numbers().map(|_| ring.content(&rest.numerator)).transpose()?;
        let scale = ring.constant(integer.unwrap_or(IBig::ONE));
        content =
            field.mul(&content, &field.fractions().reduce(scale, rest.denominator.clone())?)?;
    }
    let unit = field.divide(&rest, &content)?.unwrap_or_else(|| field.one());
    let parts = field.export_polynomials(&[unit, content, primitive])?;
    Ok(std::array::from_fn(|index| parts[index].clone()))
}

/// The derivative of a rational function of the main variable.
pub fn diff_fraction(engine: &Engine, expr: &Expr) -> Result<Fraction> {
    let job = operands::operands(engine, [expr])?;
    let (var, form) = (job.main()?, &job.forms[0]);
    let (polys, fractions) = (job.field.polys(), job.field.fractions());
    let derivative = |poly| polys.reduce(polys.integers.derivative(poly, var)?);
    // (n/d)' = n'/d - (n/d)*(d'/d), which keeps every gcd as small as d.
    let over_denominator = |poly| fractions.reduce(derivative(poly)?, form.denominator.clone());
    let second = fractions.mul(form, &over_denominator(&form.denominator)?)?;
    job.fraction(&job.field.sub(&over_denominator(&form.numerator)?, &second)?)
}

pub fn resultant(engine: &Engine, a: &Expr, b: &Expr) -> Result<Fraction> {
    let job = operands::operands(engine, [a, b])?;
    let (var, polys) = (job.main()?, job.field.polys());
    job.require_polynomials(Some(var))?;
    job.require_degrees(var)?;
    let (a, b) = (&job.forms[0].numerator, &job.forms[1].numerator);
    let value = match &polys.scalars {
        Scalars::Composite(ring) => polys.integers.over(ring.clone()).resultant(a, b, var),
        _ => typed!(polys, |ring: R| ring
            .resultant(&R::decode(a), &R::decode(b), var)
            .map(R::encode)),
    };
    job.fraction(&job.unscaled(value?, &[b.degree(var), a.degree(var)])?)
}

pub fn discriminant(engine: &Engine, expr: &Expr) -> Result<Fraction> {
    let job = operands::operands(engine, [expr])?;
    let (var, polys) = (job.main()?, job.field.polys());
    job.require_polynomials(Some(var))?;
    job.require_degrees(var)?;
    let a = &job.forms[0].numerator;
    let value = match &polys.scalars {
        Scalars::Composite(ring) => polys.integers.over(ring.clone()).discriminant(a, var),
        _ => typed!(polys, |ring: R| ring.discriminant(&R::decode(a), var).map(R::encode)),
    };
    job.fraction(&job.unscaled(value?, &[2 * a.degree(var) - 2])?)
}

fn primitive_part<R: Coefficients + Ufd>(
    ring: &PolyRing<R>,
    a: &Of<R>,
    var: Option<Var>,
) -> Result<Of<R>> {
    Ok(match var {
        Some(var) => ring.split_content(a, var)?.1,
        None => ring.primitive_part(a)?.1,
    })
}

impl Operands<'_> {
    /// From a function of the numerators to that of the arguments, given its degree in each.
    fn unscaled(&self, value: Poly<IBig>, degrees: &[u64]) -> Result<Form> {
        let polys = self.field.polys();
        let mut denominator = polys.one();
        for (form, &degree) in self.forms.iter().zip(degrees) {
            denominator = polys.mul(&denominator, &polys.pow(&form.denominator, degree)?)?;
        }
        self.field.settle(self.field.fractions().reduce(value, denominator)?)
    }
}

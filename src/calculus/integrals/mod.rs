//! Integrals of rational functions.
//!
//! The denominator is factored, and each factor is integrated by itself: `hermite` takes out the
//! rational part, and `logarithms` does what is left.

mod circles;
mod definite;
mod hermite;
mod logarithms;
mod parts;
mod product;
mod writer;

pub use definite::Bound;
use definite::Interval;
use hermite::{Line, P, Pole};
use logarithms::Logarithms;
use parts::{Inner, Part};
use product::{Product, collected};
use writer::Writer;

use crate::algebra::poly::Var;
use crate::algebra::ring::{EuclideanDomain, IntegralDomain, Ring, Ufd};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::normal::canonical::Polynomial;
use crate::normal::field::{Depth, FormField, signs};
use crate::normal::{Form, export};

/// What it may cost to try the polynomial part in powers of the integrand's factors.
const REGROUPING_SHARE: u64 = 100_000_000;

/// The integral of a fraction in `var`, between bounds if it has them, and the polynomials in the
/// parameters that it needs not to be zero.
pub fn integrate(
    field: &FormField,
    fraction: &Form,
    var: Var,
    bounds: Option<&[Bound; 2]>,
) -> Result<(Expr, Vec<Polynomial>)> {
    let line = Line { ring: field.polynomials(), var };
    let mut writer = Writer::new(field, var, bounds.is_some());
    let terms = match bounds {
        Some(bounds) => {
            between(&mut Interval { line: &line, writer: &mut writer, bounds }, fraction)?
        }
        None => antiderivative(&line, &mut writer, fraction)?,
    };
    let root = writer.terms(&collected(terms)?)?;
    let mut conditions = Vec::new();
    let own = field.write(fraction)?.denominator.clone();
    for id in &writer.divisors {
        let Some(poly) = writer.polys.get(id) else { continue };
        if writer.sign(*id)?.is_none()
            && signs::has_variables(&field.normalizer(), *id)
            && field.polys().divide(&own, poly)?.is_none()
        {
            conditions.push(poly.clone());
        }
    }
    let normalizer = field.normalizer();
    let expr = Expr::copy_of(normalizer.arena(), root);
    field.budget().print(expr.arena().text_lengths()[expr.root().index()])?;
    Ok((expr, export::normal(&normalizer, &conditions, false)?))
}

fn parts_of(line: &Line, writer: &mut Writer, pole: &Pole) -> Result<Vec<(Product, Part)>> {
    let mut logarithms = Logarithms { line, writer, parts: Vec::new() };
    if !pole.rest.is_empty() {
        logarithms.integrate(
            pole.rest.clone(),
            &pole.factor,
            &Inner::of(line.ring.variable(line.var)?),
        )?;
    }
    Ok(logarithms.parts)
}

fn antiderivative(line: &Line, writer: &mut Writer, fraction: &Form) -> Result<Vec<Product>> {
    let (field, (polynomial, poles)) = (writer.field, line.reduce(fraction)?);
    let mut terms = polynomial_part(line, writer, &polynomial, (fraction, &poles))?;
    for pole in &poles {
        let factor = writer.product(&field.join(&pole.factor)?)?;
        for (k, numerator) in &pole.integrated {
            terms.push(
                writer
                    .product(&field.join(numerator)?)?
                    .mul(&writer.power(&factor, -(*k as i64))?)?,
            );
        }
    }
    for pole in &poles {
        for (coefficient, part) in parts_of(line, writer, pole)? {
            terms.push(coefficient.mul(&part.product(line, writer)?)?);
        }
    }
    Ok(terms)
}

/// A polynomial, up to a constant, in powers of the variable or of a factor of the integrand.
fn polynomial_part(
    line: &Line,
    writer: &mut Writer,
    polynomial: &P,
    (fraction, poles): (&Form, &[Pole]),
) -> Result<Vec<Product>> {
    let (ring, field) = (&line.ring, writer.field);
    let x = writer.product(&field.join(&ring.variable(line.var)?)?)?;
    let terms = line.terms(polynomial).map(|(k, c)| writer.product(c)?.mul(&x.pow(k as i64)?));
    let mut best = terms.collect::<Result<Vec<_>>>()?;
    if best.len() < 3 {
        return Ok(best);
    }
    let divisors = writer.divisors.clone();
    field.budget().attempt(REGROUPING_SHARE, || {
        let mut bases: Vec<P> =
            poles.iter().map(|pole| pole.factor.clone()).filter(|p| line.degree(p) == 1).collect();
        for (factor, k) in field.factored(&fraction.numerator, Depth::Irreducible)?.factors {
            if k > 1 && factor.degree(line.var) > 0 {
                bases.push(ring.normal(line.of(&field.fractions().whole(factor))?)?);
            }
        }
        let mut least = writer.size(&best)?;
        for base in bases.iter().filter(|base| base.len() > 1) {
            let terms = in_powers(line, writer, polynomial, base)?;
            // Such a form may divide by more, so it must be much shorter.
            let size = writer.size(&terms)? * 5 / 4;
            if size < least {
                (least, best) = (size, terms);
            }
        }
        Ok(())
    })?;
    writer.divisors = divisors;
    Ok(best)
}

fn in_powers(line: &Line, writer: &mut Writer, polynomial: &P, base: &P) -> Result<Vec<Product>> {
    let (ring, field) = (&line.ring, writer.field);
    let (power, mut rest, mut terms) =
        (writer.product(&field.join(base)?)?, polynomial.clone(), Vec::new());
    for k in 0.. {
        let (quotient, mut digit) = ring.div_rem(&rest, base)?;
        if k == 0 {
            digit = ring.sub(&digit, &ring.constant(line.coefficient(&digit, 0)))?;
        }
        terms.push(writer.product(&field.join(&digit)?)?.mul(&writer.power(&power, k)?)?);
        rest = quotient;
        if rest.is_empty() {
            break;
        }
    }
    collected(terms.into_iter().rev())
}

fn between(interval: &mut Interval, fraction: &Form) -> Result<Vec<Product>> {
    let (line, field) = (interval.line, interval.writer.field);
    let [top, bottom] = [&fraction.numerator, &fraction.denominator].map(|p| p.degree(line.var));
    let is_infinite = interval.bounds.iter().any(|bound| matches!(bound, Bound::Infinite { .. }));
    if is_infinite && top + 2 > bottom && !field.is_zero(fraction) {
        field.require_nonzero(&fraction.numerator.leading_in(line.var))?;
        return Err(Error::undefined(
            "the integral diverges at infinity: the fraction falls no faster than the inverse of the variable",
        ));
    }
    let (polynomial, poles) = line.reduce(fraction)?;
    let are_real =
        poles.iter().map(|pole| interval.avoids(&pole.factor)).collect::<Result<Vec<_>>>()?;
    let (mut rational, mut terms) =
        (interval.change(&polynomial, &line.ring.one(), 0)?, Vec::new());
    for (pole, is_real) in poles.iter().zip(are_real) {
        for (k, numerator) in &pole.integrated {
            rational = field.add(&rational, &interval.change(numerator, &pole.factor, *k)?)?;
        }
        for (coefficient, part) in parts_of(line, interval.writer, pole)? {
            for change in interval.of_part(&part, is_real)? {
                terms.push(coefficient.mul(&change)?);
            }
        }
    }
    terms.insert(0, interval.writer.product(&rational)?);
    Ok(terms)
}

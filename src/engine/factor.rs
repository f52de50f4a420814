//! Factors, roots and partial fractions.

use std::fmt;

use super::{Engine, operands};
use crate::algebra::poly::{Factorable, Narrow, Poly, PolyRing, Var};
use crate::algebra::ring::{
    Field, IBig, Integers, IntegralDomain, PartialFractions, Ring, partial_fractions,
};
use crate::error::{Error, Result};
use crate::expr::{Expr, Number};
use crate::normal::canonical::{Fraction, Polynomial};
use crate::normal::field::{Depth, FormField};
use crate::normal::polys::Scalars;
use crate::normal::{Form, as_number};
use crate::sorting::Arrange;

/// A rational function as a constant times powers of polynomials. It displays as that product.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Factorization {
    /// The unit and the content. It has no generator, unless `I` or roots of numbers.
    pub constant: Polynomial,
    /// Unit normal factors, lowest degree first, with multiplicities that are negative in the
    /// denominator.
    pub factors: Vec<(Polynomial, i64)>,
}

impl Factorization {
    /// The product as an expression, with one fraction bar.
    pub fn to_expr(&self) -> Expr {
        let power = |(factor, k): &(Polynomial, i64)| {
            if k.abs() == 1 { factor.to_expr() } else { factor.to_expr().pow(k.abs()) }
        };
        let above = self.factors.iter().filter(|factor| factor.1 > 0).map(power);
        over(&self.constant, above, self.factors.iter().filter(|factor| factor.1 < 0).map(power))
    }
}

/// `constant` times the factors `above` over those `below`, with no factor 1.
fn over(
    constant: &Polynomial,
    above: impl Iterator<Item = Expr>,
    below: impl Iterator<Item = Expr>,
) -> Expr {
    let mut above: Vec<Expr> = above.collect();
    let number = constant.as_constant();
    match number.as_ref().map(Number::numerator) {
        Some(top) if top.to_i64() == Some(1) => {}
        Some(top) if top.to_i64() == Some(-1) && !above.is_empty() => above[0] = -&above[0],
        top => above.insert(0, top.map_or_else(|| constant.to_expr(), Expr::from)),
    }
    let bottom =
        number.filter(|number| !number.is_integer()).map(|number| number.denominator().into());
    let top: Expr = above.into_iter().product();
    match bottom.into_iter().chain(below).reduce(|a, b| a * b) {
        Some(bottom) => top / bottom,
        None => top,
    }
}

impl fmt::Display for Factorization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_expr().fmt(f)
    }
}

/// `a*b^k`.
fn times_power(field: &FormField, a: &Form, b: &Form, k: i64) -> Result<Form> {
    let power = field.pow(b, k.unsigned_abs())?;
    if k < 0 { field.quotient(a, &power) } else { field.mul(a, &power) }
}

pub fn factor(engine: &Engine, expr: &Expr) -> Result<Factorization> {
    factorization(engine, expr, Depth::Irreducible)
}

pub fn square_free(engine: &Engine, expr: &Expr) -> Result<Factorization> {
    factorization(engine, expr, Depth::SquareFree)
}

fn factorization(engine: &Engine, expr: &Expr, depth: Depth) -> Result<Factorization> {
    let job = operands::operands(engine, [expr])?;
    let (field, form) = (&job.field, &job.forms[0]);
    let (mut parts, mut multiplicities, mut constant) = (Vec::new(), Vec::new(), field.one());
    for (poly, sign) in [(&form.numerator, 1), (&form.denominator, -1)] {
        let own = field.factored(poly, depth)?;
        constant = times_power(field, &constant, &own.constant, sign)?;
        for (factor, multiplicity) in own.factors {
            let normal = field.normal_associate(&factor, engine.is_monic())?;
            let unit = field.quotient(&field.fractions().whole(factor), &normal)?;
            constant = times_power(field, &constant, &unit, sign * multiplicity)?;
            parts.push(normal);
            multiplicities.push(sign * multiplicity);
        }
    }
    parts.push(constant);
    let mut parts = field.export_polynomials(&parts)?;
    let constant = parts.swap_remove(multiplicities.len());
    let mut factors: Vec<_> = parts.into_iter().zip(multiplicities).collect();
    factors.arrange_by(|a, b| (a.1 < 0).cmp(&(b.1 < 0)).then_with(|| a.0.reading_order(&b.0)));
    Ok(Factorization { constant, factors })
}

pub fn roots(engine: &Engine, expr: &Expr) -> Result<Vec<(Fraction, u64)>> {
    let job = operands::operands(engine, [expr])?;
    let (var, poly) = (job.main()?, &job.forms[0].numerator);
    job.require_polynomials(Some(var))?;
    let (polys, fractions) = (job.field.polys(), job.field.fractions());
    if poly.is_empty() {
        return Err(Error::undefined("every value is a root of the zero polynomial"));
    }
    let has_parameters = job.generators().iter().any(|&other| other != var);
    let residues = match &polys.scalars {
        _ if has_parameters => None,
        Scalars::Composite(ring) => Some(polys.integers.over(ring.clone()).roots(poly)?),
        Scalars::Prime(field) => Some(polys.integers.over(field.clone()).roots(poly)?),
        _ => None,
    };
    if let Some(mut roots) = residues {
        roots.sort_unstable();
        return roots
            .into_iter()
            .map(|(root, k)| Ok((job.fraction(&fractions.integer(root))?, k)))
            .collect();
    }
    let mut roots = Vec::new();
    let factors = match polys.scalars {
        Scalars::Integers if job.field.is_formal() && !has_parameters => {
            Integers::linear_factors(&polys.integers, poly)?
        }
        _ => job.field.factored(poly, Depth::Irreducible)?.factors,
    };
    for (factor, multiplicity) in factors {
        if factor.degree(var) == 1 {
            let root = job.field.quotient(
                &fractions.whole(polys.neg(factor.coefficient_of(var, 0))),
                &fractions.whole(factor.coefficient_of(var, 1)),
            )?;
            if job.whole_ring().is_none() || job.is_whole(&root) {
                roots.push((as_number(&root), job.fraction(&root)?, multiplicity.unsigned_abs()));
            }
        }
    }
    roots.arrange_by(|a, b| a.0.cmp(&b.0));
    Ok(roots.into_iter().map(|(_, root, multiplicity)| (root, multiplicity)).collect())
}

/// Partial fractions, in the narrowest ring that holds the polynomials.
fn split_up(
    wide: &PolyRing<FormField>,
    top: &Poly<Form>,
    powers: &[(Poly<Form>, u64)],
    var: Var,
) -> Result<PartialFractions<Poly<Form>>> {
    let all = Vec::from_iter(powers.iter().map(|power| &power.0).chain([top]));
    let Some(Narrow { ring, polys, .. }) = wide.narrow(&all)? else {
        return partial_fractions(wide, top, powers);
    };
    let dense = Vec::from_iter(polys.iter().cloned().zip(powers.iter().map(|power| power.1)));
    let split = partial_fractions(&ring, &polys[powers.len()], &dense)?;
    let widen = |list: &Vec<_>| list.iter().map(|poly| wide.widen(poly, var)).collect();
    let numerators = split.numerators.iter().map(widen).collect::<Result<_>>()?;
    Ok(PartialFractions { whole: wide.widen(&split.whole, var)?, numerators })
}

pub fn apart(engine: &Engine, expr: &Expr) -> Result<Vec<Expr>> {
    let job = operands::operands(engine, [expr])?;
    let (field, var, form) = (&job.field, job.main()?, &job.forms[0]);
    let lead = |poly: &Poly<IBig>| field.fractions().whole(poly.leading_in(var));
    // The denominator is the product of the factors in `var`, over this.
    let (mut scale, mut factors) = (field.inverse(&lead(&form.denominator))?, Vec::new());
    for (factor, multiplicity) in field.factored(&form.denominator, Depth::Irreducible)?.factors {
        if factor.degree(var) > 0 {
            let normal = field.normal_in(&factor, Some(var), engine.is_monic())?;
            let poly = field.split(&normal, |v| v == var)?;
            scale = times_power(field, &scale, &poly.coefficients()[0], multiplicity)?;
            let exported = field.export_polynomials(&[normal])?.swap_remove(0);
            factors.push((exported, poly, multiplicity.unsigned_abs()));
        }
    }
    let top = field.mul(&field.fractions().whole(form.numerator.clone()), &scale)?;
    factors.arrange_by(|a, b| a.0.reading_order(&b.0));
    let powers: Vec<_> = factors.iter().map(|(_, factor, k)| (factor.clone(), *k)).collect();
    let split = split_up(&field.polynomials(), &field.split(&top, |v| v == var)?, &powers, var)?;

    let mut terms = Vec::new();
    if !split.whole.is_empty() || factors.is_empty() {
        terms.push(job.fraction(&field.join(&split.whole)?)?.to_expr());
    }
    for ((factor, ..), numerators) in factors.iter().zip(&split.numerators) {
        for (exponent, numerator) in
            (1u64..).zip(numerators).filter(|(_, numerator)| !numerator.is_empty())
        {
            let coefficient = job.fraction(&field.join(numerator)?)?;
            let power =
                if exponent == 1 { factor.to_expr() } else { factor.to_expr().pow(exponent) };
            let is_whole = coefficient.denominator().as_constant() == Some(1.into());
            let below = if is_whole { power } else { coefficient.denominator().to_expr() * power };
            terms.push(coefficient.numerator().to_expr() / below);
        }
    }
    Ok(terms)
}

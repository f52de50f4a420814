//! Fractions and linear recurrences, in both directions.

use std::sync::Arc;

use super::setup;
use super::setup::Coordinate;
use crate::algebra::poly::{Poly, Power, Terms, Var, monomial};
use crate::algebra::ring::{IBig, IntegralDomain, Ring, Ufd};
use crate::algebra::series::{EXACT, MAX_ORDER, Series, order_limit};
use crate::calculus::laurent;
use crate::calculus::laurent::Approach;
use crate::engine::operands::Operands;
use crate::engine::{Engine, operands};
use crate::error::{Error, Result};
use crate::expr::{Expr, Number};
use crate::normal::Form;
use crate::normal::canonical::Fraction;
use crate::normal::field::FormField;

/// The cost of one member of a list in an answer, and the words that it takes.
const MEMBER_COST: u64 = 2000;
const MEMBER_WORDS: u64 = 50;

/// The answer of [`Engine::recurrence`]: `a(n) = c1*a(n - 1) + ... + ck*a(n - k)`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Recurrence {
    /// `c1` to `ck`. The last is not zero.
    pub coefficients: Vec<Fraction>,
    /// `a(0)`, `a(1)` and so on, at least `k` of them. The recurrence gives all that follow.
    pub initial: Vec<Fraction>,
}

pub fn recurrence(engine: &Engine, expr: &Expr) -> Result<Recurrence> {
    let job = operands::operands(engine, [expr])?;
    let [top, bottom] = as_quotient(&job)?;
    let field = &job.field;
    let Some(lead) = bottom.get(0) else {
        let text = job.excerpt(0);
        return Err(Error::undefined(format!("`{text}` has a pole at 0, and so no sequence")));
    };
    let count = bottom.degree().max(top.degree() + 1);
    field.budget().hold(count as u64 * MEMBER_WORDS)?;
    field.budget().spend(count as u64 * MEMBER_COST)?;
    let ring = field.series(count);
    let list = |series: Series<Form>, range: std::ops::Range<i64>| -> Result<Vec<_>> {
        let zero = field.zero();
        range.map(|k| member(engine, field, series.get(k).unwrap_or(&zero))).collect()
    };
    let scale = ring.neg(ring.polynomial(0, [lead.clone()])?);
    Ok(Recurrence {
        coefficients: list(ring.div(&bottom, &scale)?, 1..bottom.degree() + 1)?,
        initial: list(ring.div(&top, &bottom)?, 0..count)?,
    })
}

pub fn guess<'a>(engine: &Engine, terms: impl IntoIterator<Item = &'a Expr>) -> Result<Fraction> {
    let (name, terms) =
        (engine.setting.main_variable.as_deref().unwrap_or("x"), Vec::from_iter(terms));
    if terms.iter().any(|term| term.variables().contains(&name)) {
        return Err(Error::usage(format!(
            "a term holds `{name}`; name another variable with the option `var`"
        )));
    }
    let engine = engine.clone().with_main_variable(name);
    let job = operands::operands(&engine, terms)?;
    let (var, ring) = (job.main()?, job.field.series(0));
    let forms: Vec<Form> = job.forms.iter().map(|form| Form::clone(form)).collect();
    let Some(parts) = ring.guess(&forms)? else {
        return Err(Error::undefined(format!(
            "no fraction fits these {} terms with two of them to spare",
            forms.len()
        )));
    };
    joined(&engine, &job.field, &parts, var)
}

pub fn pade(engine: &Engine, expr: &Expr, m: u32, n: u32) -> Result<Fraction> {
    let point = [(setup::series_variable(engine, expr, &0.into())?, 0.into())];
    let (mut normalizer, root, coordinates) = setup::around(engine, expr, &point)?;
    let (Coordinate { variable, origin }, ring) =
        (coordinates[0], laurent::series_ring(&normalizer, 0));
    let mut expander = setup::expander(engine, &mut normalizer, root, Approach::BothSides);
    expander.bind(variable, origin, (1, ring.base.one()))?;
    let (step, order) = (expander.lower(root)?, i64::from(m) + i64::from(n) + 1);
    let series = expander.answer(step, order)?;
    drop(expander);
    let var = normalizer.variable(variable)?;
    let mut forms: Vec<_> = series.terms.iter().map(|(_, c)| Arc::new(c.clone())).collect();
    let field = FormField::new(normalizer, &mut forms, &[])?;
    let terms = series.terms.iter().zip(forms).map(|((k, _), c)| (*k, Arc::unwrap_or_clone(c)));
    let ring = field.series(0);
    let series = ring.series(terms.collect(), series.precision)?;
    let Some(parts) = ring.pade(&series, m, n)? else {
        return Err(Error::undefined(format!(
            "no fraction of degrees {m} over {n} agrees with the first {order} terms"
        )));
    };
    joined(engine, &field, &parts, var)
}

pub fn coefficient(engine: &Engine, expr: &Expr, index: impl Into<Number>) -> Result<Fraction> {
    let index = index.into();
    let Some(index) = index.as_integer() else {
        return Err(Error::usage(format!("the index {index} is not an integer")));
    };
    let job = operands::operands(engine, [expr])?;
    let parts = as_quotient(&job)?;
    let c = job.field.series(0).far_coefficient(&parts, index.clone())?;
    member(engine, &job.field, &c)
}

/// A member of a sequence.
fn member(engine: &Engine, field: &FormField, c: &Form) -> Result<Fraction> {
    let written = field.write(c)?;
    setup::series_coefficient(engine, &field.normalizer(), &written)
}

/// The quotient of two exact series.
fn joined(
    engine: &Engine,
    field: &FormField,
    parts: &[Series<Form>; 2],
    var: Var,
) -> Result<Fraction> {
    let form = |series: &Series<Form>| {
        let mut terms = Terms::default();
        for (k, c) in series.terms.iter().rev() {
            terms.push(Power::nonzero(var, *k as u64), c.clone());
        }
        field.join(&terms.into_poly())
    };
    let fraction = field.quotient(&form(&parts[0])?, &form(&parts[1])?)?;
    field.require_nonzero(&fraction.denominator.coefficient_of(var, 0))?;
    field.export_fraction(&fraction, engine.is_monic())
}

/// The one argument as a quotient of exact series, whose denominator is primitive.
fn as_quotient(job: &Operands) -> Result<[Series<Form>; 2]> {
    let (var, field) = (job.main()?, &job.field);
    let (fractions, ring) = (field.fractions(), field.series(0));
    let series = |poly: &Poly<IBig>| {
        if poly.degree(var) >= MAX_ORDER as u64 {
            return Err(order_limit());
        }
        let poly = field.split(&fractions.whole(poly.clone()), |v| v == var)?;
        let term = |(powers, c): (_, &Form)| (monomial::exponent(powers, var) as i64, c.clone());
        let mut terms: Vec<_> = poly.iter().map(term).collect();
        terms.reverse();
        Ok(Series { terms, precision: EXACT })
    };
    let (top, bottom) = (series(&job.forms[0].numerator)?, series(&job.forms[0].denominator)?);
    let lead = &bottom.terms[0].1;
    field.require_nonzero(&lead.numerator)?;
    let gcd = |content, (_, c): (_, &Form)| field.polys().gcd(&content, &c.numerator);
    let content = bottom.terms().skip(1).try_fold(lead.numerator.clone(), gcd)?;
    let content = ring.polynomial(0, [fractions.whole(content)])?;
    Ok([ring.div(&top, &content)?, ring.div(&bottom, &content)?])
}

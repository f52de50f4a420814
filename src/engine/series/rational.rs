//! Fractions and linear recurrences, in both directions.

use std::sync::Arc;

use super::setup::Coordinate;
use crate::algebra::poly::{Poly, Power, Terms, Var, monomial};
use crate::algebra::ring::{IBig, IntegralDomain, Ring, Ufd};
use crate::algebra::series::{EXACT, MAX_ORDER, Series, order_limit};
use crate::calculus::laurent::Approach;
use crate::engine::Engine;
use crate::engine::operands::Operands;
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

impl Engine {
    /// The shortest linear recurrence for the coefficients of a rational function at 0.
    ///
    /// # Errors
    /// `Undefined` if `expr` has a pole at 0, or is not a rational function of the main variable.
    pub fn recurrence(&self, expr: &Expr) -> Result<Recurrence> {
        let job = self.operands([expr])?;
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
            range.map(|k| self.member(field, series.get(k).unwrap_or(&zero))).collect()
        };
        let scale = ring.neg(ring.polynomial(0, [lead.clone()])?);
        Ok(Recurrence {
            coefficients: list(ring.div(&bottom, &scale)?, 1..bottom.degree() + 1)?,
            initial: list(ring.div(&top, &bottom)?, 0..count)?,
        })
    }

    /// The generating function of a sequence: the fraction with the fewest coefficients whose series
    /// starts with `terms`. It is in the main variable, or else in `x`.
    ///
    /// ```
    /// let terms = [1, 1, 2, 3, 5, 8].map(ringfold::Expr::from);
    /// assert_eq!(ringfold::Engine::new().guess(&terms)?.to_string(), "-1/(x^2 + x - 1)");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Undefined` unless two terms are left to confirm a fraction; `Usage` if a term holds the variable.
    pub fn guess<'a>(&self, terms: impl IntoIterator<Item = &'a Expr>) -> Result<Fraction> {
        let (name, terms) =
            (self.setting.main_variable.as_deref().unwrap_or("x"), Vec::from_iter(terms));
        if terms.iter().any(|term| term.variables().contains(&name)) {
            return Err(Error::usage(format!(
                "a term holds `{name}`; name another variable with the option `var`"
            )));
        }
        let engine = self.clone().with_main_variable(name);
        let job = engine.operands(terms)?;
        let (var, ring) = (job.main()?, job.field.series(0));
        let forms: Vec<Form> = job.forms.iter().map(|form| Form::clone(form)).collect();
        let Some(parts) = ring.guess(&forms)? else {
            return Err(Error::undefined(format!(
                "no fraction fits these {} terms with two of them to spare",
                forms.len()
            )));
        };
        self.joined(&job.field, &parts, var)
    }

    /// The Padé approximant at 0: the fraction with degrees at most `m` above and `n` below whose
    /// series agrees with that of `expr` up to `O(x^(m + n + 1))`.
    ///
    /// # Errors
    /// Those of [`Engine::series`]; `Undefined` if `expr` has a pole or there is no such fraction.
    pub fn pade(&self, expr: &Expr, m: u32, n: u32) -> Result<Fraction> {
        let point = [(self.series_variable(expr, &0.into())?, 0.into())];
        let (mut normalizer, root, coordinates) = self.around(expr, &point)?;
        let (Coordinate { variable, origin }, ring) = (coordinates[0], normalizer.series_ring(0));
        let mut expander = self.expander(&mut normalizer, root, Approach::BothSides);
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
        self.joined(&field, &parts, var)
    }

    /// The coefficient of `x^index` in the series of a rational function at 0, found without those
    /// before it.
    ///
    /// ```
    /// let fibonacci = ringfold::Engine::new().coefficient(&"x/(1 - x - x^2)".parse()?, 80)?;
    /// assert_eq!(fibonacci.to_string(), "23416728348467685");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Undefined` if `expr` is not a rational function of the main variable; `Usage` unless the
    /// index is an integer.
    pub fn coefficient(&self, expr: &Expr, index: impl Into<Number>) -> Result<Fraction> {
        let index = index.into();
        let Some(index) = index.as_integer() else {
            return Err(Error::usage(format!("the index {index} is not an integer")));
        };
        let job = self.operands([expr])?;
        let parts = as_quotient(&job)?;
        let c = job.field.series(0).far_coefficient(&parts, index.clone())?;
        self.member(&job.field, &c)
    }

    /// A member of a sequence.
    fn member(&self, field: &FormField, c: &Form) -> Result<Fraction> {
        let written = field.write(c)?;
        self.series_coefficient(&field.normalizer(), &written)
    }

    /// The quotient of two exact series.
    fn joined(&self, field: &FormField, parts: &[Series<Form>; 2], var: Var) -> Result<Fraction> {
        let form = |series: &Series<Form>| {
            let mut terms = Terms::default();
            for (k, c) in series.terms.iter().rev() {
                terms.push(Power::nonzero(var, *k as u64), c.clone());
            }
            field.join(&terms.into_poly())
        };
        let fraction = field.quotient(&form(&parts[0])?, &form(&parts[1])?)?;
        field.require_nonzero(&fraction.denominator.coefficient_of(var, 0))?;
        field.export_fraction(&fraction, self.is_monic())
    }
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

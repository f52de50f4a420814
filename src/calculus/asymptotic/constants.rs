//! Coefficients, which are forms, and exponents, which are real constants.

use std::cmp::Ordering;
use std::sync::Arc;

use num_rational::Ratio;
use num_traits::Zero;
use rustc_hash::FxHashMap;

use crate::algebra::fraction::{Frac, Fractions};
use crate::algebra::ring::{IBig, Ring};
use crate::calculus::decide;
use crate::error::{Error, Result};
use crate::expr::NodeId;
use crate::functions::Function;
use crate::normal::field::signs;
use crate::normal::polys::Polys;
use crate::normal::{Form, Normalizer, as_number, export, facts, render};

pub type Q = Ratio<IBig>;

/// The cost of one operation on exponents.
const EXPONENT_COST: u64 = 150;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Exponent {
    Rational(Q),
    /// One that is not written as a number, though it may be one.
    Other(Arc<Form>),
}

impl Exponent {
    pub fn integer(n: impl Into<IBig>) -> Self {
        Self::Rational(Q::from_integer(n.into()))
    }

    pub fn new(form: Form) -> Self {
        match as_number(&form) {
            Some(n) => Self::Rational(Q::new_raw(n.0.numerator, n.0.denominator)),
            None => Self::Other(Arc::new(form)),
        }
    }

    pub fn as_rational(&self) -> Option<&Q> {
        if let Self::Rational(q) = self { Some(q) } else { None }
    }
}

pub struct Constants<'a> {
    pub normalizer: &'a mut Normalizer,
    pub field: Fractions<Polys>,
    signs: FxHashMap<Form, Ordering>,
}

impl<'a> Constants<'a> {
    pub fn new(normalizer: &'a mut Normalizer) -> Self {
        Self { field: normalizer.fractions().clone(), normalizer, signs: FxHashMap::default() }
    }

    pub fn node(&mut self, form: &Form) -> Result<NodeId> {
        render::expanded(self.normalizer, form)
    }

    pub fn form(&mut self, id: NodeId) -> Result<Form> {
        self.normalizer.form(id).map(|form| Form::clone(&form))
    }

    pub fn rational(&self, q: &Q) -> Form {
        let [numerator, denominator] =
            [q.numer(), q.denom()].map(|n| self.field.0.integer(n.clone()));
        Frac { numerator, denominator }
    }

    /// The sign of a constant, if it is proved to be real and to have one.
    pub fn try_sign(&mut self, c: &Form) -> Result<Option<Ordering>> {
        if let Some(number) = as_number(c) {
            return Ok(Some(number.0.numerator.cmp(&IBig::ZERO)));
        }
        if let Some(&sign) = self.signs.get(c) {
            return Ok(Some(sign));
        }
        let id = self.node(c)?;
        let sign = decide::sign(self.normalizer, id)?;
        self.signs.extend(sign.map(|sign| (c.clone(), sign)));
        Ok(sign)
    }

    pub fn sign(&mut self, c: &Form) -> Result<Ordering> {
        self.try_sign(c)?.map_or_else(|| Err(self.undecided("the sign of", c)?), Ok)
    }

    /// Whether a constant that is not zero is so for all but isolated values of each parameter. With
    /// a cut or a jump that may fail, as `abs(a) - a` shows.
    pub fn is_rarely_zero(&mut self, c: &Form) -> Result<bool> {
        let normalizer = &*self.normalizer;
        let mut is_analytic = true;
        for var in normalizer.generators_of(c) {
            let Some((name, arguments)) = normalizer.parts_of(var) else { continue };
            let has_parameter = signs::has_variables(normalizer, normalizer.first_written(var));
            let is_alone =
                c.numerator.len() == 1 && !arguments.iter().any(|a| normalizer.has_atoms(a));
            let function =
                name.map_or(Some(Function::Pow), |name| Function::named(name, arguments.len()));
            is_analytic &= !has_parameter
                || function.is_none_or(|f| {
                    f.is_meromorphic() || is_alone && (f.is_analytic() || f == Function::Abs)
                });
        }
        Ok(is_analytic || facts::properties(self.normalizer, c)?.is_nonzero)
    }

    /// The error for a question about a constant, such as "the sign of".
    pub fn undecided(&mut self, question: &str, c: &Form) -> Result<Error> {
        let is_negated = c.numerator.coefficients().first().is_some_and(|n| *n < IBig::ZERO);
        let c = if is_negated { self.field.neg(c.clone()) } else { c.clone() };
        let id = self.node(&c)?;
        let advice = match signs::has_variables(self.normalizer, id) {
            true => "; give it with the option `assume`",
            false => ", which ringfold cannot decide; this limit is fixed",
        };
        let c = export::excerpt(self.normalizer, &c)?;
        Ok(Error::limit(format!("the answer depends on {question} `{c}`{advice}")))
    }

    pub fn exponent_form(&self, e: &Exponent) -> Form {
        match e {
            Exponent::Rational(q) => self.rational(q),
            Exponent::Other(form) => Form::clone(form),
        }
    }

    pub fn plus(&self, a: &Exponent, b: &Exponent) -> Result<Exponent> {
        self.normalizer.budget().spend(EXPONENT_COST)?;
        Ok(match (a, b) {
            (Exponent::Rational(a), Exponent::Rational(b)) => Exponent::Rational(a + b),
            _ => Exponent::new(self.field.add(&self.exponent_form(a), &self.exponent_form(b))?),
        })
    }

    pub fn times(&self, a: &Exponent, b: &Exponent) -> Result<Exponent> {
        Ok(Exponent::new(self.field.mul(&self.exponent_form(a), &self.exponent_form(b))?))
    }

    pub fn compare(&mut self, a: &Exponent, b: &Exponent) -> Result<Ordering> {
        self.normalizer.budget().spend(EXPONENT_COST)?;
        match (a, b) {
            (Exponent::Rational(a), Exponent::Rational(b)) => {
                Ok((a.numer() * b.denom()).cmp(&(b.numer() * a.denom())))
            }
            _ => self.sign(&self.field.sub(&self.exponent_form(a), &self.exponent_form(b))?),
        }
    }

    pub fn exponent_sign(&mut self, e: &Exponent) -> Result<Ordering> {
        self.compare(e, &Exponent::Rational(Q::zero()))
    }
}

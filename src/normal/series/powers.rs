//! The steps for a power, with principal values.
//!
//! A base `c*t^k*(1 + ...)` is raised factor by factor, so the power is a Laurent series only if
//! that of `t^k` is one.

use super::lower::Start;
use super::{Approach, Expander, Step, StepId};
use crate::error::{Error, Result};
use crate::expr::{NodeId, Number};
use crate::normal::{Form, as_number};
use crate::ring::{IBig, Ring};
use crate::series::{Elementary, Term, multiple};

impl Expander<'_> {
    /// `base^exponent`, in characteristic zero.
    pub(super) fn power(&mut self, base: StepId, exponent: StepId) -> Result<StepId> {
        let Some(exponent) = self.as_constant(exponent) else {
            return self.exponential(base, exponent);
        };
        if let Some(number) = as_number(&exponent) {
            return self.rational_power(base, &number);
        }
        if let Some(c) = self.as_constant(base) {
            self.note_cut(&c, base)?;
            let power = self.power_atom(&c, &exponent)?;
            return self.constant(power);
        }
        let Some(((0, c), unit)) = self.factored(base)? else { return Err(self.branch_point()) };
        let (factor, rest) = (self.power_atom(&c, &exponent)?, Box::new(exponent));
        let binomial = self.push(Step::Binomial(unit, rest))?;
        self.scaled(binomial, (0, factor))
    }

    /// A power in positive characteristic, where an exponent is no element of the domain.
    pub(super) fn modular_power(&mut self, [base, exponent]: [NodeId; 2]) -> Result<StepId> {
        let base = self.lowered[&base];
        if let Some(number) = self.normalizer.constant(exponent)? {
            return self.rational_power(base.step, &number);
        }
        let exponent = self.lowered[&exponent];
        match self.as_constant(exponent.step).filter(|_| !exponent.varies) {
            Some(_) if !base.varies => self.as_it_is(self.site.node),
            Some(exponent) if matches!(self.start(base.step)?, Start::Value(c) if self.field().is_one(&c)) => {
                self.push(Step::Binomial(base.step, Box::new(exponent)))
            }
            _ => Err(self.singular("has no series in this domain, which has no logarithms")),
        }
    }

    pub(super) fn rational_power(&mut self, base: StepId, exponent: &Number) -> Result<StepId> {
        if exponent.is_negative() {
            self.require_divisor(base)?;
        }
        if let Some(n) = exponent.as_integer() {
            return self.push(Step::Power(base, n.clone()));
        }
        if let Some(c) = self.as_constant(base) {
            self.note_cut(&c, base)?;
            let root = self.root(&c, exponent)?;
            return self.constant(root);
        }
        let Some(((k, c), unit)) = self.factored(base)? else { return Ok(base) };
        let (top, bottom) = (&exponent.0.numerator, &exponent.0.denominator);
        if IBig::from(k) % bottom != IBig::ZERO {
            return Err(self.branch_point());
        }
        let degree = IBig::from(k) / bottom * top;
        if self.approach == Approach::BothSides && (k % 2 != 0 || &degree % 2 != 0) {
            return Err(self.singular(
                "has a branch point here: its two sides have different series, as those of abs do",
            ));
        }
        let (factor, root) = (self.root(&c, exponent)?, Step::Root(unit, exponent.clone()));
        let root = self.push(root)?;
        self.scaled(root, (multiple(1, &degree), factor))
    }

    /// The first term of a base, and the base divided by it; `None` for zero.
    fn factored(&mut self, base: StepId) -> Result<Option<(Term<Form>, StepId)>> {
        let Some((k, c)) = self.first_term(base)? else { return Ok(None) };
        self.require_nonzero(&c, false)?;
        self.note_cut(&c, base)?;
        let first = self.monomial(k, c.clone())?;
        Ok(Some(((k, c), self.push(Step::Quotient(base, first))?)))
    }

    pub(super) fn logarithm(&mut self, a: StepId) -> Result<StepId> {
        if let Some(c) = self.as_constant(a).filter(|c| !self.field().is_zero(c)) {
            self.require_nonzero(&c, true)?;
            self.note_cut(&c, a)?;
            return self.value("log", &c).and_then(|value| self.constant(value));
        }
        match self.factored(a)? {
            None => {
                Err(Error::undefined(format!("`{}` needs the logarithm of 0", self.site_text())))
            }
            Some(((0, c), unit)) => {
                let value = self.value("log", &c).and_then(|value| self.constant(value))?;
                let rest = self.push(Step::Apply(Elementary::Log, unit))?;
                self.sum(value, rest, false)
            }
            Some(_) => Err(self.branch_point()),
        }
    }

    /// `exp(exponent*log(base))`, whose value at 0 is written as a power.
    fn exponential(&mut self, base: StepId, exponent: StepId) -> Result<StepId> {
        let logarithm = self.logarithm(base)?;
        let product = self.push(Step::Product(exponent, logarithm))?;
        let (Start::Value(b), Start::Value(e)) = (self.start(base)?, self.start(exponent)?) else {
            return self.exp(product);
        };
        let [b, e] = [self.constant(b)?, self.constant(e)?];
        self.start(product)?;
        let (value, tail) = (self.power(b, e)?, self.push(Step::Tail(product))?);
        let rest = self.push(Step::Apply(Elementary::Exp, tail))?;
        self.push(Step::Product(value, rest))
    }
}

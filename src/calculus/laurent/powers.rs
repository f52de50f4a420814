//! The steps for a power, with principal values.
//!
//! A base `c*t^k*(1 + ...)` is raised factor by factor, so the power is a Laurent series only if
//! that of `t^k` is one.

use super::leading::{Leading, Start};
use super::{Approach, Expander, Step, StepId};
use crate::algebra::fraction::Frac;
use crate::algebra::ring::{IBig, Ring};
use crate::algebra::series::{Elementary, Term, multiple};
use crate::error::{Error, Result};
use crate::expr::{NodeId, Number};
use crate::functions::Function;
use crate::normal::{Form, as_number};

pub(super) fn ratio(numerator: i8, denominator: u8) -> Number {
    Number(Frac { numerator: numerator.into(), denominator: denominator.into() })
}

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
        let base = if exponent.is_negative() { self.divisor(base)? } else { base };
        if let Some(n) = exponent.as_integer() {
            return self.push(Step::Power(base, n.clone()));
        }
        if let Some(c) = self.as_constant(base) {
            self.note_cut(&c, base)?;
            let root = self.root(&c, exponent)?;
            return self.constant(root);
        }
        let Some(((k, c), unit)) = self.factored(base)? else { return self.integer(0) };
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
        let Some(Leading { step, degree, coefficient }) = self.leading(base)? else {
            return Ok(None);
        };
        self.note_cut(&coefficient, step)?;
        self.require_half_turn(degree, &coefficient)?;
        let first = self.monomial(degree, coefficient.clone())?;
        Ok(Some(((degree, coefficient), self.push(Step::Quotient(step, first))?)))
    }

    /// A constant that is not known to be positive keeps the spelling `cbrt`.
    pub(super) fn cube_root(&mut self, a: StepId) -> Result<StepId> {
        let third = ratio(1, 3);
        let Some(((k, c), unit)) = self.factored(a)? else { return self.integer(0) };
        if k != 0 || self.is_positive(&c)? {
            return self.rational_power(a, &third);
        }
        let (factor, root) = (self.value(Function::Cbrt, &c)?, self.push(Step::Root(unit, third))?);
        self.scaled(root, (0, factor))
    }

    pub(super) fn logarithm(&mut self, a: StepId) -> Result<StepId> {
        match self.split_logarithm(a)? {
            (0, step) => Ok(step),
            _ => Err(self.branch_point()),
        }
    }

    /// The logarithm without its multiple of `log(t)`, which is noted.
    pub(super) fn regular_logarithm(&mut self, a: StepId) -> Result<StepId> {
        let (k, step) = self.split_logarithm(a)?;
        self.leave_out_logarithm(self.field().integer(k.into()))?;
        Ok(step)
    }

    /// The `k` and the series `s` for which the logarithm is `k*log(t) + s`.
    fn split_logarithm(&mut self, a: StepId) -> Result<(i64, StepId)> {
        let Some(((k, c), unit)) = self.factored(a)? else {
            return Err(Error::undefined(format!(
                "`{}` needs the logarithm of 0",
                self.site_text()
            )));
        };
        let value = self.value(Function::Log, &c).and_then(|value| self.constant(value))?;
        let rest = self.push(Step::Apply(Elementary::Log, unit))?;
        Ok((k, self.sum(value, rest, false)?))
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
        let (value, tail) = (self.power(b, e)?, self.tail(product)?);
        let rest = self.push(Step::Apply(Elementary::Exp, tail))?;
        self.push(Step::Product(value, rest))
    }
}

//! Steps, and their terms on demand.
//!
//! The precision that is wanted of a step says what it needs of its operands. So one sweep down the
//! steps and one back up give any order, and no operand is computed further than it matters.

use std::collections::BTreeMap;

use super::{Expander, Forms};
use crate::error::{Error, Result};
use crate::expr::Number;
use crate::normal::Form;
use crate::ring::{IBig, Ring, balanced};
use crate::series::{EXACT, Elementary, MAX_ORDER, Series, Term, multiple, order_limit};

/// The cost of planning one step, and the words that it takes.
const STEP_COST: u64 = 500;
const STEP_WORDS: u64 = 16;

/// A search for a first term that has come this far asks the form whether there is none.
const SUSPICIOUS_REACH: i64 = 16;

pub type StepId = usize;

/// An operation of the series ring. A divisor has a first term that is proved not to be zero.
pub enum Step {
    /// A series that no demand can improve.
    Given,
    /// Each operand, and whether it is subtracted.
    Sum(Vec<(StepId, bool)>),
    Product(StepId, StepId),
    Quotient(StepId, StepId),
    Power(StepId, IBig),
    /// A power of a series that starts with 1.
    Root(StepId, Number),
    /// The same with any form for an exponent.
    Binomial(StepId, Box<Form>),
    Apply(Elementary, StepId),
    /// The terms of positive degree.
    Tail(StepId),
    Derivative(StepId),
    Integral(StepId),
    Reversion(StepId),
}

impl Expander<'_> {
    pub fn push(&mut self, step: Step) -> Result<StepId> {
        let value = self.evaluate(&step, &self.ring)?;
        self.keep(step, value)
    }

    pub(super) fn given(&mut self, value: Series<Form>) -> Result<StepId> {
        self.keep(Step::Given, value)
    }

    /// `c*t^exponent`.
    pub(super) fn monomial(&mut self, exponent: i64, c: Form) -> Result<StepId> {
        self.given(self.ring.polynomial(exponent, [c])?)
    }

    pub(super) fn constant(&mut self, c: Form) -> Result<StepId> {
        self.monomial(0, c)
    }

    pub(super) fn integer(&mut self, n: i64) -> Result<StepId> {
        self.given(self.ring.integer(n.into()))
    }

    /// `a + b`, or `a - b` if it is `subtracted`.
    pub fn sum(&mut self, a: StepId, b: StepId, subtracted: bool) -> Result<StepId> {
        self.push(Step::Sum(vec![(a, false), (b, subtracted)]))
    }

    /// `c*t^exponent` times a series.
    pub fn scaled(&mut self, a: StepId, (exponent, c): Term<Form>) -> Result<StepId> {
        if exponent == 0 && self.field().is_one(&c) {
            return Ok(a);
        }
        let factor = self.monomial(exponent, c)?;
        self.push(Step::Product(factor, a))
    }

    fn keep(&mut self, step: Step, value: Series<Form>) -> Result<StepId> {
        self.held += self.ring.words(&value) as u64 + STEP_WORDS;
        self.ring.budget.hold(self.held)?;
        self.ring.budget.spend(STEP_COST)?;
        self.steps.push(step);
        self.values.push(value);
        Ok(self.steps.len() - 1)
    }

    fn evaluate(&self, step: &Step, ring: &Forms) -> Result<Series<Form>> {
        let value = |id: &StepId| &self.values[*id];
        match step {
            Step::Given => Ok(ring.zero()),
            Step::Sum(operands) => {
                let end = operands.iter().map(|(a, _)| value(a).precision).min().unwrap_or(EXACT);
                let signed = |(a, subtracted): &(StepId, bool)| {
                    let a = ring.series(value(a).below(end).to_vec(), end)?;
                    Ok(if *subtracted { ring.neg(a) } else { a })
                };
                let summands = operands.iter().map(signed).collect::<Result<_>>()?;
                Ok(balanced(summands, |a, b| ring.add(a, b))?.unwrap_or_else(|| ring.zero()))
            }
            Step::Product(a, b) => ring.mul(value(a), value(b)),
            Step::Quotient(a, b) => ring.div(value(a), value(b)),
            Step::Power(a, n) => ring.integer_power(value(a), n),
            Step::Root(a, Number(n)) => {
                ring.power(value(a), n.numerator.clone(), n.denominator.clone())
            }
            Step::Binomial(a, exponent) => ring.binomial(value(a), exponent),
            Step::Apply(function, a) => ring.apply(*function, value(a)),
            Step::Tail(a) => ring.sub(value(a), &value(a).truncated(1).into_exact()),
            Step::Derivative(a) => ring.derivative(value(a)),
            Step::Integral(a) => ring.integral(value(a)),
            Step::Reversion(a) => ring.revert(value(a)),
        }
    }

    /// The precision that each operand needs, for a step to reach `O(t^order)`.
    fn needs(&self, step: &Step, order: i64) -> Vec<(StepId, i64)> {
        let floor = |id: StepId| self.values[id].floor().min(MAX_ORDER);
        match *step {
            Step::Given => Vec::new(),
            Step::Sum(ref operands) => operands.iter().map(|&(a, _)| (a, order)).collect(),
            Step::Product(a, b) => vec![(a, order - floor(b)), (b, order - floor(a))],
            Step::Quotient(a, b) => {
                vec![(a, order + floor(b)), (b, order - floor(a) + 2 * floor(b))]
            }
            Step::Power(a, ref n) => vec![(a, order - multiple(floor(a), &(n - 1)))],
            Step::Derivative(a) => vec![(a, order + 1)],
            Step::Integral(a) => vec![(a, order - 1)],
            Step::Root(a, _)
            | Step::Binomial(a, _)
            | Step::Apply(_, a)
            | Step::Tail(a)
            | Step::Reversion(a) => vec![(a, order)],
        }
    }

    /// Computes a step to `O(t^order)`, or as near to it as can be.
    fn refine(&mut self, root: StepId, order: i64) -> Result<()> {
        let (mut wanted, mut plan) = (BTreeMap::from([(root, order)]), Vec::new());
        while let Some((id, order)) = wanted.pop_last() {
            if self.values[id].precision < order && !matches!(self.steps[id], Step::Given) {
                self.ring.budget.spend(STEP_COST)?;
                for (operand, need) in self.needs(&self.steps[id], order) {
                    let most = wanted.entry(operand).or_insert(-MAX_ORDER);
                    *most = need.clamp(*most, MAX_ORDER);
                }
                plan.push((id, order));
            }
        }
        for (id, order) in plan.into_iter().rev() {
            let value = self.evaluate(&self.steps[id], &self.ring.with_order(order))?;
            self.replace(id, value)?;
        }
        Ok(())
    }

    fn replace(&mut self, id: StepId, value: Series<Form>) -> Result<()> {
        self.held += self.ring.words(&value) as u64;
        self.held -= self.ring.words(&self.values[id]) as u64;
        self.values[id] = value;
        self.ring.budget.hold(self.held)
    }

    /// The series of a step to exactly `O(t^order)`.
    pub fn series(&mut self, id: StepId, order: i64) -> Result<Series<Form>> {
        if order.unsigned_abs() >= MAX_ORDER as u64 {
            return Err(order_limit());
        }
        self.refine(id, order)?;
        if self.values[id].precision < order {
            return Err(self.out_of_reach(id));
        }
        Ok(self.values[id].truncated(order))
    }

    /// Why a step has no more terms.
    fn out_of_reach(&self, id: StepId) -> Error {
        match self.normalizer.polys().modular() {
            Some(ring) if self.values[id].precision < MAX_ORDER / 2 => Error::undefined(format!(
                "the terms from degree {} on divide by a number that has no inverse modulo {}",
                self.values[id].precision,
                ring.modulus()
            )),
            _ => order_limit(),
        }
    }

    /// The first term whose form is not zero; `None` if the series is zero.
    pub(super) fn first_term(&mut self, id: StepId) -> Result<Option<Term<Form>>> {
        if self.ring.budget.clone().attempt(self.search_share, || self.search(id))?.is_none() {
            // A radicand that is zero, as in asin(x/x), leaves the term its value.
            self.site.is_singular = !self.sources.contains_key(&id);
            let subject = match self.sources.get(&id) {
                Some(&node) => format!("`{}`", self.normalizer.arena.excerpt(node)),
                None => format!("a divisor or a radicand in `{}`", self.site_text()),
            };
            return Err(Error::limit(format!(
                "{subject} shows no term below degree {}, and may be zero; \
                 raise the `budget` option to look further",
                self.values[id].precision
            )));
        }
        Ok(self.values[id].terms.first().cloned())
    }

    /// Doubles the reach until a term shows, or the series proves to be zero.
    fn search(&mut self, id: StepId) -> Result<()> {
        let mut reach = 1;
        while let (None, Some(known)) = (self.values[id].valuation(), self.values[id].precision()) {
            self.refine(id, (known + reach).min(MAX_ORDER))?;
            let is_stuck = self.values[id].precision <= known;
            if (reach == SUSPICIOUS_REACH || is_stuck) && self.has_zero_form(id)? {
                return self.replace(id, self.ring.zero());
            }
            if is_stuck {
                return Err(self.out_of_reach(id));
            }
            reach = (2 * reach).min(MAX_ORDER);
        }
        Ok(())
    }

    fn has_zero_form(&mut self, id: StepId) -> Result<bool> {
        let Some(&node) = self.sources.get(&id) else { return Ok(false) };
        let form = self.normalizer.attempt(self.search_share / 2, |this| this.form(node))?;
        Ok(form.is_some_and(|form| form.numerator.is_empty()))
    }
}

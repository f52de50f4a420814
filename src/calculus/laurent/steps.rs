//! Steps, and their terms on demand.
//!
//! The precision that is wanted of a step says what it needs of its operands. So one sweep down the
//! steps and one back up give any order, and no operand is computed further than it matters.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::{Expander, Forms};
use crate::algebra::ring::{IBig, Ring, balanced};
use crate::algebra::series::{EXACT, Elementary, MAX_ORDER, Series, Term, multiple, order_limit};
use crate::error::{Error, Result};
use crate::expr::Number;
use crate::normal::Form;

/// The cost of planning one step, and the words that it takes.
const STEP_COST: u64 = 500;
const STEP_WORDS: u64 = 16;

/// While the series of all steps take fewer words, none forgets terms that it has passed on.
const KEPT_WORDS: u64 = 1 << 20;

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
    /// The terms from this degree on.
    From(StepId, i64),
    /// An even series, with `t` for `t^2`.
    Halved(StepId),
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
            Step::From(a, k) => ring.sub(value(a), &value(a).truncated(*k).into_exact()),
            Step::Halved(a) => {
                let terms = value(a).terms().map(|(k, c)| (k / 2, c.clone())).collect();
                ring.series(terms, value(a).precision().map_or(EXACT, |n| (n + 1).div_euclid(2)))
            }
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
            Step::Halved(a) => vec![(a, 2 * order - 1)],
            Step::Derivative(a) => vec![(a, order + 1)],
            Step::Integral(a) => vec![(a, order - 1)],
            Step::Root(a, _)
            | Step::Binomial(a, _)
            | Step::Apply(_, a)
            | Step::From(a, _)
            | Step::Reversion(a) => vec![(a, order)],
        }
    }

    /// Computes a step to `O(t^order)`, or as near to it as can be.
    pub(super) fn refine(&mut self, root: StepId, order: i64) -> Result<()> {
        // Each step with its order, and with the last step that reads it.
        let (mut wanted, mut plan) = (BTreeMap::from([(root, (order, StepId::MAX))]), Vec::new());
        while let Some((id, (order, reader))) = wanted.pop_last() {
            if self.values[id].precision < order && !matches!(self.steps[id], Step::Given) {
                self.ring.budget.spend(STEP_COST)?;
                for (operand, need) in self.needs(&self.steps[id], order) {
                    let (most, _) = wanted.entry(operand).or_insert((-MAX_ORDER, id));
                    *most = need.clamp(*most, MAX_ORDER);
                }
                plan.push((id, order, reader));
            }
        }
        let mut unread = BinaryHeap::new();
        for (id, order, reader) in plan.into_iter().rev() {
            unread.push(Reverse((reader, id, self.values[id].precision)));
            let value = self.evaluate(&self.steps[id], &self.ring.with_order(order))?;
            self.replace(id, value)?;
            while self.held > KEPT_WORDS
                && let Some(&Reverse((reader, read, precision))) = unread.peek()
                && reader <= id
            {
                unread.pop();
                if self.values[read].precision != EXACT {
                    self.replace(read, self.values[read].truncated(precision))?;
                }
            }
        }
        Ok(())
    }

    fn replace(&mut self, id: StepId, value: Series<Form>) -> Result<()> {
        self.held += self.ring.words(&value) as u64;
        self.held -= self.ring.words(&self.values[id]) as u64;
        self.values[id] = value;
        self.ring.budget.hold(self.held)
    }

    /// Computes a step to `O(t^order)`.
    pub(super) fn reach(&mut self, id: StepId, order: i64) -> Result<()> {
        if order.unsigned_abs() >= MAX_ORDER as u64 {
            return Err(order_limit());
        }
        self.refine(id, order)?;
        if self.values[id].precision < order { Err(self.out_of_reach(id)) } else { Ok(()) }
    }

    /// The series of a step to exactly `O(t^order)`.
    pub fn series(&mut self, id: StepId, order: i64) -> Result<Series<Form>> {
        self.reach(id, order)?;
        Ok(self.values[id].truncated(order))
    }

    /// The series up to `O(t^order)`, if a divisor or a radicand vanishes and that much is cheap.
    pub fn look_past_zeros(&mut self, id: StepId, order: i64) -> Result<Option<Series<Form>>> {
        if !self.meets_zero {
            return Ok(None);
        }
        let refined =
            self.ring.budget.clone().attempt(self.search_share, || self.refine(id, order));
        Ok(refined?.map(|()| self.values[id].truncated(order)))
    }

    /// Why a step has no more terms.
    pub(super) fn out_of_reach(&self, id: StepId) -> Error {
        match self.normalizer.polys().modular() {
            Some(ring) if self.values[id].precision < MAX_ORDER / 2 => Error::undefined(format!(
                "the terms from degree {} on divide by a number that has no inverse modulo {}",
                self.values[id].precision,
                ring.modulus()
            )),
            _ => order_limit(),
        }
    }
}

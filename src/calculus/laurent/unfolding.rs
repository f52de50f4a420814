//! Branch points that cancel, as in `cos(sqrt(x))` and `log(sin(x)) - log(x)`.
//!
//! The term is lowered again with `t^2` for `t`, which gives square roots a series, and with the
//! multiples of `log(t)` kept apart. If those cancel and the steps prove the series to be even, it is
//! a Laurent series in `t^2`. No number of terms could show either.

use rustc_hash::FxHashMap;

use super::{Approach, Expander, Reality, Step, StepId};
use crate::algebra::ring::{IntegralDomain, Ring};
use crate::algebra::series::Elementary::*;
use crate::error::Result;
use crate::expr::{NodeId, Op, Operand, Stored};
use crate::normal::Form;

/// For each term that has one, the factor of `log(t)` that its series leaves out.
pub type Logarithms = FxHashMap<NodeId, Form>;

/// Which exponents a series may have.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Parity {
    even: bool,
    odd: bool,
}

impl Parity {
    const NEITHER: Self = Self { even: false, odd: false };
    const EVEN: Self = Self { even: true, odd: false };
    const BOTH: Self = Self { even: true, odd: true };

    fn plus(self, other: Self) -> Self {
        Self { even: self.even || other.even, odd: self.odd || other.odd }
    }

    fn times(self, other: Self) -> Self {
        Self {
            even: self.even && other.even || self.odd && other.odd,
            odd: self.even && other.odd || self.odd && other.even,
        }
    }
}

impl Expander<'_> {
    /// The step of a term whose branch points cancel; `None` if they are not proved to.
    pub(super) fn unfolded(&mut self, root: NodeId) -> Result<Option<StepId>> {
        if self.is_modular() {
            return Ok(None);
        }
        let (approach, lowered) = (self.approach, std::mem::take(&mut self.lowered));
        if approach == Approach::BothSides {
            self.approach = Approach::HalfTurn;
        }
        self.logarithms = Some(Logarithms::default());
        let outcome = self.sweep_squared(root);
        let has_logarithm = self.logarithms.take().is_some_and(|all| all.contains_key(&root));
        (self.approach, self.lowered) = (approach, lowered);
        match outcome {
            Ok(step) if !has_logarithm && !self.parity(step).odd => {
                self.push(Step::Halved(step)).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn sweep_squared(&mut self, root: NodeId) -> Result<StepId> {
        for (variable, origin, (exponent, slope)) in self.bindings.clone() {
            self.substitute(variable, origin, (2 * exponent, slope))?;
        }
        self.sweep(root).map(|lowered| lowered.step)
    }

    /// Requires that the principal root or logarithm of a series that starts with `c*t^degree` is
    /// the one that half a turn of `t^2` leads to.
    pub(super) fn require_half_turn(&mut self, degree: i64, c: &Form) -> Result<()> {
        let holds = self.approach != Approach::HalfTurn
            || degree == 0
            || degree == 2 && self.site.argument == Reality::Real && self.is_positive(c)?;
        if holds { Ok(()) } else { Err(self.branch_point()) }
    }

    /// Passes the multiples of `log(t)` from the operands of a term to the term, which must be linear
    /// in them.
    pub(super) fn pass_logarithms(&mut self, node: NodeId, operands: &[Operand]) -> Result<()> {
        let Some(all) = &self.logarithms else { return Ok(()) };
        let factors: Vec<_> = operands.iter().map(|a| all.get(&a.id).cloned()).collect();
        if factors.iter().all(Option::is_none) {
            return Ok(());
        }
        let field = self.field().clone();
        let factor = match (self.normalizer.arena().node(node), &factors[..]) {
            (Stored::Neg(_) | Stored::Binary(Op::Add | Op::Sub, _), _) => {
                let mut summands = operands.iter().zip(&factors);
                summands.try_fold(field.zero(), |sum, (operand, factor)| match factor {
                    Some(factor) if operand.inverted => field.sub(&sum, factor),
                    Some(factor) => field.add(&sum, factor),
                    None => Ok(sum),
                })?
            }
            (Stored::Binary(Op::Mul, [_, other]), [Some(factor), None])
            | (Stored::Binary(Op::Mul, [other, _]), [None, Some(factor)]) => {
                field.mul(factor, &self.form(other)?)?
            }
            (Stored::Binary(Op::Div, [_, divisor]), [Some(factor), None]) => {
                field.quotient(factor, &self.form(divisor)?)?
            }
            _ => return Err(self.branch_point()),
        };
        self.leave_out_logarithm(factor)
    }

    /// Notes that the series of the current term leaves out `factor*log(t)`.
    pub(super) fn leave_out_logarithm(&mut self, factor: Form) -> Result<()> {
        self.held += self.field().words(&factor) as u64;
        if let Some(all) = self.logarithms.as_mut().filter(|_| !factor.numerator.is_empty()) {
            all.insert(self.site.node, factor);
        }
        self.ring.budget.hold(self.held)
    }

    fn parity(&self, root: StepId) -> Parity {
        let mut all: Vec<Parity> = Vec::with_capacity(root + 1);
        for (step, value) in self.steps.iter().zip(&self.values).take(root + 1) {
            // Of any function of a series, and of one that is even.
            let any = |a: StepId| if all[a].odd { Parity::BOTH } else { Parity::EVEN };
            let even = |a: StepId| Parity::EVEN.plus(all[a].times(all[a]));
            let parity = match *step {
                _ if value.precision().is_none() => Parity {
                    even: value.terms().any(|(k, _)| k % 2 == 0),
                    odd: value.terms().any(|(k, _)| k % 2 != 0),
                },
                Step::Sum(ref operands) => {
                    operands.iter().fold(Parity::NEITHER, |sum, &(a, _)| sum.plus(all[a]))
                }
                Step::Product(a, b) | Step::Quotient(a, b) => all[a].times(all[b]),
                Step::Power(a, ref n) if n % 2 == 0 => even(a),
                Step::Apply(Cos | Cosh, a) => even(a),
                Step::Root(a, _) | Step::Binomial(a, _) | Step::Apply(Exp | Log, a) => any(a),
                Step::Apply(Sin | Tan | Asin | Atan | Sinh | Tanh | Asinh | Atanh, a)
                | Step::Power(a, _)
                | Step::From(a, _) => all[a],
                Step::Derivative(a) | Step::Integral(a) => {
                    Parity { even: all[a].odd, odd: all[a].even }
                }
                Step::Given | Step::Reversion(_) | Step::Halved(_) => Parity::BOTH,
            };
            all.push(parity);
        }
        all[root]
    }
}

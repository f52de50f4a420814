//! Where an expression is defined, and whether another is defined there too.

mod gammas;
mod lost;
mod nonzero;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::tower::Signs;
use super::{Form, Normalizer, Setting, Zeros, as_number, facts};
use crate::algebra::ring::{Field, Ring};
use crate::budget::Budget;
use crate::error::{Result, defined};
use crate::expr::{Expr, NodeId, Op, Stored};
use crate::functions::Function;
pub use lost::lone_poles;

/// A hazard is compared with so many powers, or calls of gamma, of the input.
const MOST_RELATIVES: usize = 8;

/// The points at which an expression is defined and the assumptions hold.
pub struct Region {
    normalizer: Normalizer,
    root: NodeId,
    divisors: Vec<NodeId>,
    poles: Zeros,
    /// Subterms that have a value throughout.
    safe: FxHashSet<NodeId>,
}

impl Region {
    pub fn new(expr: &Expr, setting: &Setting, budget: &Budget) -> Result<Self> {
        let (mut normalizer, [root]) = Normalizer::new([expr], setting, budget.clone())?;
        if setting.is_plain() {
            normalizer.keep_large_powers();
        }
        let divisors = facts::all_divisors(&mut normalizer, &[root])?;
        let poles = facts::plain_zeros(&mut normalizer, &divisors)?;
        Ok(Self { normalizer, root, divisors, poles, safe: expr.arena().ids().collect() })
    }

    /// Whether an expression is proved to have a value throughout.
    pub fn admits(&mut self, expr: &Expr) -> Result<bool> {
        let term = self.normalizer.arena_mut().append(expr.arena());
        for id in self.normalizer.arena().subterms(&[term], |id| self.safe.contains(&id)) {
            if defined(self.has_value(id))? != Some(true) {
                return Ok(false);
            }
            self.safe.insert(id);
        }
        Ok(true)
    }

    /// Whether a node has a value wherever its operands have.
    fn has_value(&mut self, id: NodeId) -> Result<bool> {
        let arena = self.normalizer.arena();
        let (name, operands) = match arena.node(id) {
            Stored::Binary(Op::Div, [_, divisor]) => return self.is_nonzero(divisor),
            Stored::Binary(Op::Pow, operands) => return self.power_has_value(operands),
            Stored::Call(name, _) => (arena.name(name), arena.children(id).to_vec()),
            _ => return Ok(true),
        };
        let Some(function) = self.normalizer.setting.function(name, operands.len()) else {
            return Ok(true);
        };
        match function {
            _ if function.is_total() || self.is_in_input(id)? => Ok(true),
            Function::Pow => self.power_has_value([operands[0], operands[1]]),
            Function::Gamma => self.gamma_has_value(operands[0], 0),
            Function::Factorial => self.gamma_has_value(operands[0], 1),
            Function::Binomial => self.binomial_has_value([operands[0], operands[1]]),
            _ => {
                let poles = facts::poles_of(&mut self.normalizer, id);
                for &pole in &poles {
                    if !self.is_nonzero(pole)? {
                        return Ok(false);
                    }
                }
                Ok(!poles.is_empty())
            }
        }
    }

    /// The operands of the input's calls of a function.
    fn calls(&self, function: Function) -> Vec<Vec<NodeId>> {
        let (arena, setting) = (self.normalizer.arena(), &self.normalizer.setting);
        let is_wanted = |&id: &NodeId| {
            matches!(arena.node(id), Stored::Call(name, _)
                if setting.function(arena.name(name), arena.children(id).len()) == Some(function))
        };
        let calls = arena.ids().take(self.root.index() + 1).filter(is_wanted);
        calls.take(MOST_RELATIVES).map(|id| arena.children(id).to_vec()).collect()
    }

    fn is_in_input(&mut self, call: NodeId) -> Result<bool> {
        let (form, arena) = (self.normalizer.form(call)?, self.normalizer.arena());
        let inputs = arena.ids().take(self.root.index() + 1);
        for other in Vec::from_iter(inputs.filter(|&other| arena.same_head(call, other))) {
            if self.normalizer.form(other)? == form {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// At a zero of the base, the exponent must be 0 or have a positive real part. Those of the
    /// input's powers are such, and so are their sums.
    fn power_has_value(&mut self, [base, exponent]: [NodeId; 2]) -> Result<bool> {
        let own = self.normalizer.form(exponent)?;
        if as_number(&own).is_some_and(|n| !n.is_negative()) || self.is_nonzero(base)? {
            return Ok(true);
        }
        let known = self.exponents_at_zeros(base)?;
        let fractions = self.normalizer.fractions();
        let is_natural = |form: &Form| as_number(form).is_some_and(|n| !n.is_negative());
        for a in &known {
            let rest = fractions.sub(&own, a)?;
            let is_multiple = is_natural(&fractions.mul(&own, &fractions.inverse(a)?)?);
            if is_multiple || is_natural(&rest) {
                return Ok(true);
            }
            for b in &known {
                let rest = fractions.sub(&rest, b)?;
                let is_third = known.iter().any(|c| **c == rest);
                if is_third || is_natural(&rest) {
                    return Ok(true);
                }
            }
        }
        Ok(facts::properties(&self.normalizer, &own)?.re == Signs::POSITIVE)
    }

    /// The varying exponents of the input's powers whose bases vanish where `base` does. One that is
    /// divided by must be 0 there, so its negative is among them.
    fn exponents_at_zeros(&mut self, base: NodeId) -> Result<Vec<Arc<Form>>> {
        let (form, mut found) = (self.normalizer.form(base)?, Vec::new());
        for id in self.normalizer.arena().ids().take(self.root.index() + 1) {
            let Stored::Binary(Op::Pow, [other, exponent]) = self.normalizer.arena().node(id)
            else {
                continue;
            };
            let exponent = self.normalizer.form(exponent)?;
            if as_number(&exponent).is_some() || found.len() >= MOST_RELATIVES {
                continue;
            }
            let (other, mut zeros) = (self.normalizer.form(other)?, self.poles.clone());
            facts::add_zeros(&self.normalizer, &other.numerator, &mut zeros)?;
            if facts::is_nonzero(&self.normalizer, &form, &zeros)? {
                let negative = Arc::new(self.normalizer.fractions().neg((*exponent).clone()));
                let power = self.normalizer.form(id)?;
                let is_divisor = facts::is_nonzero(&self.normalizer, &power, &self.poles)?;
                found.extend(is_divisor.then_some(negative));
                found.push(exponent);
            }
        }
        Ok(found)
    }
}

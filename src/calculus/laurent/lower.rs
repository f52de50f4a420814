//! From a term to its step, in one sweep over its subterms.
//!
//! Every operand is lowered, even beside a zero factor, so no division by zero goes unseen.

use rustc_hash::{FxHashMap, FxHashSet};

use super::leading::Start;
use super::{Aim, Expander, Lowered, Reality, Site, Step, StepId};
use crate::algebra::series::{EXACT, Term};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{NodeId, Op, Operand, Stored};
use crate::normal::Form;

impl Expander<'_> {
    /// Lets a variable stand for `origin + offset`, and returns the step of the origin.
    pub fn bind(&mut self, variable: NodeId, origin: NodeId, offset: Term<Form>) -> Result<StepId> {
        self.bindings.push((variable, origin, offset.clone()));
        self.substitute(variable, origin, offset)
    }

    pub(super) fn substitute(
        &mut self,
        variable: NodeId,
        origin: NodeId,
        (exponent, slope): Term<Form>,
    ) -> Result<StepId> {
        let origin = self.sweep(origin)?;
        let offset = self.monomial(exponent, slope)?;
        let step = self.sum(origin.step, offset, false)?;
        self.lowered.insert(variable, Lowered { step, varies: true, ..origin });
        Ok(origin.step)
    }

    /// The step of a term. If a part has no series, that part may yet cancel: by algebra, in the
    /// series itself, or by the rules.
    pub fn lower(&mut self, root: NodeId) -> Result<StepId> {
        let mut error = match self.sweep(root) {
            Err(error) if self.site.is_singular => error,
            outcome => return outcome.map(|lowered| lowered.step),
        };
        let reduced = self.reduced(root, None)?.filter(|&reduced| reduced != root);
        match reduced.map(|reduced| self.sweep(reduced)) {
            Some(Ok(lowered)) => return Ok(lowered.step),
            // The first fault may lie in a part that has cancelled.
            Some(Err(other)) if other.kind() == ErrorKind::Undefined => error = other,
            _ => {}
        }
        for term in [root].into_iter().chain(reduced) {
            if let Some(step) = self.unfolded(term)? {
                return Ok(step);
            }
        }
        let rewritten = self.reduced(root, Some(Aim::Cancel))?;
        let step = rewritten.and_then(|term| Some(self.sweep(term).ok()?.step));
        self.ring.budget.poll()?;
        step.ok_or(error)
    }

    pub(super) fn sweep(&mut self, root: NodeId) -> Result<Lowered> {
        for (node, operands) in self.plan(root)?.into_iter().rev() {
            let parts: Vec<Lowered> = operands.iter().map(|a| self.lowered[&a.id]).collect();
            self.site = Site::new(node, parts.first().map_or(Reality::Real, |a| a.reality));
            self.pass_logarithms(node, &operands)?;
            let step = self.lower_node(node, &operands)?;
            let (varies, reality) = (parts.iter().any(|a| a.varies), self.reality(step, &parts));
            self.lowered.insert(node, Lowered { step, varies, reality });
            self.sources.entry(step).or_insert(node);
        }
        Ok(self.lowered[&root])
    }

    /// The subterms that need a step, from the top down, each with its operands.
    fn plan(&mut self, root: NodeId) -> Result<Vec<(NodeId, Vec<Operand>)>> {
        let arena = self.normalizer.arena();
        let subterms = arena.subterms(&[root], |id| self.lowered.contains_key(&id));
        let mut uses = FxHashMap::<NodeId, usize>::default();
        for &child in subterms.iter().flat_map(|&id| arena.children(id)) {
            *uses.entry(child).or_default() += 1;
        }
        let (mut needed, mut plan) = (FxHashSet::from_iter([root]), Vec::new());
        for node in subterms.into_iter().rev() {
            if !needed.contains(&node) {
                continue;
            }
            let whole = |&id: &NodeId| Operand { id, inverted: false };
            // A shared sum stays whole, or a small graph could be a huge tree.
            let is_closed = |a: Operand| uses[&a.id] > 1 || self.lowered.contains_key(&a.id);
            let operands: Vec<Operand> = match self.normalizer.arena().node(node) {
                Stored::Neg(_) | Stored::Binary(Op::Add | Op::Sub, _) => {
                    self.normalizer.arena().summands(node, is_closed)
                }
                // An exponent that is a number is never reduced modulo the characteristic.
                Stored::Binary(Op::Pow, [base, exponent])
                    if self.is_modular() && self.normalizer.constant(exponent)?.is_some() =>
                {
                    vec![whole(&base)]
                }
                _ => self.normalizer.arena().children(node).iter().map(whole).collect(),
            };
            needed.extend(operands.iter().map(|operand| operand.id));
            plan.push((node, operands));
        }
        Ok(plan)
    }

    fn lower_node(&mut self, node: NodeId, operands: &[Operand]) -> Result<StepId> {
        let steps: Vec<StepId> = operands.iter().map(|a| self.lowered[&a.id].step).collect();
        match self.normalizer.arena().node(node) {
            Stored::Number(_) | Stored::Variable(_) => self.as_it_is(node),
            Stored::Neg(_) | Stored::Binary(Op::Add | Op::Sub, _) => {
                let signs = operands.iter().map(|operand| operand.inverted);
                self.push(Step::Sum(steps.into_iter().zip(signs).collect()))
            }
            Stored::Binary(Op::Mul, _) => self.push(Step::Product(steps[0], steps[1])),
            Stored::Binary(Op::Div, _) => self.divide(steps[0], steps[1]),
            Stored::Binary(Op::Pow, operands) if self.is_modular() => self.modular_power(operands),
            Stored::Binary(Op::Pow, _) => self.power(steps[0], steps[1]),
            Stored::Call(name, _) => {
                let name = self.normalizer.arena().name(name).to_owned();
                self.call(&name, &steps)
            }
        }
    }

    /// The form of a term, as a constant.
    pub(super) fn as_it_is(&mut self, node: NodeId) -> Result<StepId> {
        let form = self.normalizer.form(node)?;
        self.constant(Form::clone(&form))
    }

    pub(super) fn divide(&mut self, a: StepId, b: StepId) -> Result<StepId> {
        let b = self.divisor(b)?;
        self.push(Step::Quotient(a, b))
    }

    /// The same series, with a first term that is proved not to be zero.
    pub(super) fn divisor(&mut self, id: StepId) -> Result<StepId> {
        match (self.leading(id)?, self.sources.get(&id)) {
            (Some(leading), _) => Ok(leading.step),
            (None, Some(&node)) => Err(self.normalizer.division_by_zero(node)),
            (None, None) => {
                Err(Error::undefined(format!("`{}` divides by zero", self.site_text())))
            }
        }
    }

    /// The value of a series that is known to be constant.
    pub fn as_constant(&self, id: StepId) -> Option<Form> {
        let value = &self.values[id];
        let is_constant = value.precision == EXACT && value.terms().all(|(k, _)| k == 0);
        is_constant.then(|| self.ring.coefficient(value, 0)).flatten()
    }

    /// The integral, once it is known to have no logarithm at any order.
    pub fn integral(&mut self, id: StepId) -> Result<StepId> {
        self.reach(id, 0)?;
        let id = self.past_hidden_zeros(id, 0)?;
        if let Some(residue) = self.values[id].get(-1).cloned() {
            self.require_nonzero(&residue, false)?;
        }
        self.push(Step::Integral(id))
    }

    /// The value of a term at `t = 0`, and the series that gives `t` from the distance to that value.
    pub fn revert(&mut self, root: NodeId, id: StepId) -> Result<(Form, StepId)> {
        self.site = Site::new(root, Reality::Real);
        let Start::Value(value) = self.start(id)? else {
            return Err(self.singular("has a pole here, and a reversion needs a finite value"));
        };
        let tail = self.tail(id)?;
        let Some(slope) = self.series(tail, 2)?.get(1).cloned() else {
            return Err(self.singular("has no slope here, so its inverse has a branch point"));
        };
        self.require_nonzero(&slope, false)?;
        Ok((value, self.push(Step::Reversion(tail))?))
    }
}

//! An axiom with a term for each of its variables.

use std::sync::Arc;

use super::Rewriter;
use super::matching::{Binding, defined};
use crate::budget::times;
use crate::error::Result;
use crate::expr::NodeId;
use crate::normal::Form;
use crate::rules::Rule;

/// The cost of an instance, for each node of its terms.
const NODE_COST: usize = 300;

pub struct Instance<'a> {
    pub rule: &'a Rule,
    /// The term for each of the rule's holes.
    pub substitution: Vec<NodeId>,
    pub(super) sides: [NodeId; 2],
    pub(super) forms: [Arc<Form>; 2],
    /// What the sides divide by, outside the terms of the substitution.
    divisors: Vec<Arc<Form>>,
}

impl<'a> Rewriter<'a> {
    /// The instance for a full binding, if its guards hold, it says something, and it divides only
    /// by what is proved nonzero.
    pub(super) fn instance(
        &mut self,
        axiom: usize,
        binding: Binding,
    ) -> Result<Option<Arc<Instance<'a>>>> {
        let key = (axiom, binding);
        if !self.instances.contains_key(&key) {
            let forms: Vec<_> = key.1.iter().flatten().cloned().collect();
            let instance = defined(self.new_instance(self.axioms[axiom].rule, &forms))?;
            self.instances.insert(key.clone(), instance.flatten().map(Arc::new));
        }
        let Some(instance) = self.instances[&key].clone() else { return Ok(None) };
        for divisor in &instance.divisors {
            if !self.normalizer.is_nonzero(divisor, &self.reached_poles)? {
                return Ok(None);
            }
        }
        Ok(Some(instance))
    }

    fn new_instance(
        &mut self,
        rule: &'a Rule,
        forms: &[Arc<Form>],
    ) -> Result<Option<Instance<'a>>> {
        if forms.len() < rule.holes.len() {
            return Ok(None);
        }
        let substitution = forms.iter().map(|form| self.term(form)).collect::<Result<Vec<_>>>()?;
        let normalizer = &mut self.normalizer;
        let sides = rule.sides(&substitution, normalizer.arena_mut());
        let nodes = normalizer.arena().subterms(&sides, |_| false).len();
        normalizer.budget().spend(times([nodes, NODE_COST]))?;
        for guard in &rule.guards {
            let terms = guard.terms((&rule.holes, &substitution), normalizer);
            if !guard.holds(&terms, normalizer, &self.poles)? {
                return Ok(None);
            }
        }
        let forms = [normalizer.form(sides[0])?, normalizer.form(sides[1])?];
        if forms[0] == forms[1] {
            return Ok(None);
        }
        let (inside, mut own) = (normalizer.divisors(&substitution)?, normalizer.divisors(&sides)?);
        own.retain(|divisor| inside.binary_search(divisor).is_err());
        let divisors = own.into_iter().map(|id| normalizer.form(id)).collect::<Result<_>>()?;
        Ok(Some(Instance { rule, substitution, sides, forms, divisors }))
    }
}

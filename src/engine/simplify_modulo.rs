//! `simplify` in other domains than Q, and under side relations.
//!
//! The e-graph stays over Q, where a number is one class: modulo 7 it would merge the exponents 8
//! and 1. It proposes small forms of the input and of its canonical forms, and the normalizer of the
//! domain confirms each.

use rustc_hash::{FxHashMap, FxHashSet};

use super::simplify::{FACTOR_SHARE, in_reading_order};
use super::{Engine, Simplified};
use crate::budget::Budget;
use crate::error::{ErrorKind, Result};
use crate::expr::{Expr, NodeId};
use crate::normal::{Form, Normalizer, Setting, Zeros};

/// What each expression that has been tried simplifies to over Q, if that was affordable.
type Proposals = FxHashMap<Expr, Option<Expr>>;

impl Engine {
    /// Repeats [`Self::reduce_modulo`] until it changes nothing.
    pub(super) fn simplify_modulo(&self, expr: &Expr, budget: &Budget) -> Result<Simplified> {
        let (mut normalizer, [root]) = Normalizer::new([expr], &self.setting, budget.clone())?;
        normalizer.form(root)?;
        let divisors = normalizer.divisors(&[root])?;
        let mut small = in_reading_order(expr.arena(), expr.root());
        let (mut seen, mut proposals) = (FxHashSet::default(), Proposals::default());
        while seen.insert(small.clone()) {
            let reduce = || self.reduce_modulo(&small, &mut proposals, budget);
            small = budget.attempt(self.budget / 2, reduce)?.unwrap_or(small);
        }
        let best = normalizer.arena_mut().append(small.arena());
        self.simplified(&mut normalizer, expr, (root, &divisors), best)
    }

    /// The cheapest of `expr`, its canonical form, and what those simplify to over Q.
    fn reduce_modulo(
        &self,
        expr: &Expr,
        proposals: &mut Proposals,
        budget: &Budget,
    ) -> Result<Expr> {
        let (mut normalizer, [root]) = Normalizer::new([expr], &self.setting, budget.clone())?;
        let form = normalizer.form(root)?;
        let divisors = normalizer.divisors(&[root])?;
        let poles = normalizer.zeros(&divisors)?;
        let form = normalizer.canonical(form)?;

        // The canonical form goes first, so that it wins a tie: `3*x` and not `10*x` modulo 7.
        let mut candidates = Vec::new();
        if (form.numerator.len() + form.denominator.len()) as u64 <= expr.size().saturating_add(1) {
            candidates.push(normalizer.expanded(&form)?);
            candidates.extend(normalizer.attempt(FACTOR_SHARE, |this| this.factored(&form))?);
        }
        for start in candidates.clone().into_iter().chain([root]) {
            let start = Expr::copy_of(normalizer.arena(), start);
            let Some(proposal) = self.propose(start, proposals, budget)? else { continue };
            let term = normalizer.arena_mut().append(proposal.arena());
            let confirm = |normalizer: &mut _| is_faithful(normalizer, term, &form, &poles);
            if normalizer.attempt(self.budget / 8, confirm)? == Some(true) {
                candidates.push(term);
            }
        }
        let (arena, cost) = (normalizer.arena(), &*self.search.cost);
        let sizes = arena.sizes();
        candidates
            .retain(|term| cost.allows_growth() || sizes[term.index()] <= sizes[root.index()]);
        let best = candidates.into_iter().chain([root]).min_by_key(|&id| arena.weight(id, cost));
        Ok(in_reading_order(arena, best.unwrap_or(root)))
    }

    fn propose(&self, start: Expr, known: &mut Proposals, budget: &Budget) -> Result<Option<Expr>> {
        if let Some(proposal) = known.get(&start) {
            return Ok(proposal.clone());
        }
        let over_q = Self { domain: None, setting: Setting::default(), ..self.clone() };
        let over_q = over_q.with_variables(&self.setting.order).with_conditions(false);
        let simplified =
            budget.attempt(self.budget / 8, || over_q.simplify_over_q(&start, budget))?;
        let proposal = simplified.map(|simplified| simplified.expr);
        // A proposal simplifies to itself.
        known
            .extend([start].into_iter().chain(proposal.clone()).map(|key| (key, proposal.clone())));
        Ok(proposal)
    }
}

/// Whether `term` has the value `form`, and is defined away from `poles`.
fn is_faithful(
    normalizer: &mut Normalizer,
    term: NodeId,
    form: &Form,
    poles: &Zeros,
) -> Result<bool> {
    let own = match normalizer.form(term) {
        Err(error) if error.kind() == ErrorKind::Undefined => return Ok(false),
        own => own?,
    };
    for divisor in normalizer.divisors(&[term])? {
        if !poles.covers(&normalizer.form(divisor)?.numerator)? {
            return Ok(false);
        }
    }
    Ok(normalizer.difference(&own, form)?.numerator.is_empty())
}

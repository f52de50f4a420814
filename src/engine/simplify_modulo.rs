//! `simplify` in other domains than Q, and under side relations.
//!
//! The e-graph stays over Q, where a number is one class: modulo 7 it would merge the exponents 8
//! and 1. It proposes small forms of the input and of its canonical form, and the normalizer of the
//! domain confirms each.

use rustc_hash::FxHashSet;

use super::simplify::{FACTOR_SHARE, in_reading_order};
use super::{Engine, Simplified};
use crate::FxIndexSet;
use crate::budget::Budget;
use crate::error::{ErrorKind, Result};
use crate::expr::{Expr, NodeId};
use crate::normal::{Form, Normalizer, Setting, Zeros};

impl Engine {
    /// Repeats [`Self::reduce_modulo`] until it changes nothing.
    pub(super) fn simplify_modulo(&self, expr: &Expr, budget: &Budget) -> Result<Simplified> {
        let (mut normalizer, [root]) = Normalizer::new([expr], &self.setting, budget.clone())?;
        normalizer.form(root)?;
        let divisors = normalizer.divisors(&[root])?;
        let mut small = in_reading_order(expr.arena(), expr.root());
        let (mut seen, share) = (FxHashSet::default(), self.budget / 2);
        while seen.insert(small.clone())
            && let Some(next) = budget.attempt(share, || self.reduce_modulo(&small, budget))?
        {
            small = next;
        }
        let best = normalizer.arena_mut().append(small.arena());
        self.simplified(&mut normalizer, expr, (root, &divisors), best)
    }

    /// The cheapest of `expr`, its canonical form, and what those two simplify to over Q.
    fn reduce_modulo(&self, expr: &Expr, budget: &Budget) -> Result<Expr> {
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
        let over_q = Self { domain: None, setting: Setting::default(), ..self.clone() };
        let over_q = over_q.with_variables(&self.setting.order).with_conditions(false);
        let starts: FxIndexSet<NodeId> = candidates.iter().copied().chain([root]).collect();
        for start in starts {
            let start = Expr::copy_of(normalizer.arena(), start);
            let propose = || over_q.simplify_over_q(&start, budget);
            let Some(proposal) = budget.attempt(self.budget / 8, propose)? else { continue };
            let term = normalizer.arena_mut().append(proposal.expr.arena());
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

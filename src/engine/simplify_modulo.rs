//! `simplify` in other domains than Q, and under side relations.
//!
//! The e-graph stays over Q, where a number is one class: modulo 7 it would merge the exponents 8
//! and 1. It proposes small forms of the input and of its canonical form, and the normalizer of the
//! domain confirms each.

use super::{Engine, Simplified};
use crate::budget::Budget;
use crate::error::{ErrorKind, Result};
use crate::expr::{Expr, NodeId};
use crate::normal::{Form, Normalizer, Zeros};

impl Engine {
    pub(super) fn simplify_modulo(&self, expr: &Expr, budget: &Budget) -> Result<Simplified> {
        let (mut normalizer, [root]) = Normalizer::new([expr], &self.setting, budget.clone())?;
        let form = normalizer.form(root)?;
        let divisors = normalizer.divisors(&[root])?;
        let poles = normalizer.zeros(&divisors)?;
        let form = normalizer.canonical(form)?;

        // The canonical form goes first, so that it wins a tie: `3*x` and not `10*x` modulo 7.
        let mut candidates = normalizer.spellings(&form, expr.size().saturating_add(1))?;
        let over_q = Self::new()
            .with_rules(self.rules.clone())
            .with_conditions(false)
            .with_budget(self.budget);
        let starts = candidates.first().map(|&term| Expr::copy_of(normalizer.arena(), term));
        for start in starts.iter().chain([expr]) {
            let Some(proposal) =
                budget.attempt(self.budget / 4, || over_q.simplify_over_q(start, budget))?
            else {
                continue;
            };
            let term = normalizer.arena_mut().append(proposal.expr.arena());
            if normalizer.attempt(self.budget / 4, |normalizer| {
                is_faithful(normalizer, term, &form, &poles)
            })? == Some(true)
            {
                candidates.push(term);
            }
        }
        let (sizes, arena) = (normalizer.arena().sizes(), normalizer.arena());
        let small_enough =
            candidates.into_iter().filter(|term| sizes[term.index()] <= sizes[root.index()]);
        let best = small_enough.chain([root]).min_by_key(|&term| arena.cost(term)).unwrap_or(root);
        self.simplified(&mut normalizer, expr, (root, &divisors), best)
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

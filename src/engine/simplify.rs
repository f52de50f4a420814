//! `simplify`, and its options.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Engine;
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::Expr;
use crate::expr::cost::Cost;
use crate::normal::{is_generic, with_values};
use crate::proof::{Proof, Step, TOWER};
use crate::simplify::{self, Effort, Job, Prices, Simplified};

impl Engine {
    /// An equal expression of the least [size](Expr::size) that ringfold finds, or of the least
    /// [cost](Engine::with_cost).
    ///
    /// It never costs more than the input, is defined wherever the input is, and does not change
    /// when it is simplified again. A part that is too large to expand stays as it is.
    ///
    /// # Errors
    /// `Undefined` for a division by zero, however disguised; `Limit` if an exponent, or a divisor
    /// that seems to be zero, is too large to evaluate; `Rule` if axioms contradict each other.
    pub fn simplify(&self, expr: &Expr) -> Result<Simplified> {
        self.under_cost(expr, &self.new_budget())
    }

    pub(super) fn under_cost(&self, expr: &Expr, budget: &Budget) -> Result<Simplified> {
        match self.search.cost.is_for_readers() {
            true => self.most_readable(expr, budget),
            false => self.cheapest(expr, budget),
        }
    }

    pub(super) fn cheapest(&self, expr: &Expr, budget: &Budget) -> Result<Simplified> {
        let job =
            Job { theory: self.theory(budget), search: &self.search, conditions: self.conditions };
        if !self.transcends(&[expr]) || is_generic(expr, &self.setting, budget)? {
            return simplify::simplify(job, expr);
        }
        self.require_defined(expr, budget)?;
        let mut best = simplify::simplify(job, expr)?;
        if self.setting.knows_functions() && self.search.candidates {
            budget.attempt(self.budget / 4, || self.improve_by_values(job, expr, &mut best))?;
        }
        Ok(best)
    }

    /// Simplifies the forms that the values of functions give, for as long as one is cheaper.
    fn improve_by_values(&self, job: Job, input: &Expr, best: &mut Simplified) -> Result<()> {
        let (budget, quiet) = (job.theory.budget, self.clone().with_conditions(false));
        let price = |expr: &Expr| expr.arena().weight(expr.root(), &*self.search.cost);
        let fits = |expr: &Expr| self.search.cost.allows_growth() || expr.size() <= input.size();
        while self.transcends(&[&best.expr]) {
            let current = best.expr.clone();
            let forms = budget.attempt(self.budget / 64, || {
                let [bare, reduced] = [Self::normalize_by_algebra, Self::normalize_by_values]
                    .map(|normalize| normalize(&quiet, &current, budget));
                Ok([bare?.fraction, reduced?.fraction])
            })?;
            let reduced =
                forms.filter(|[bare, reduced]| bare != reduced).map(|[_, form]| form.to_expr());
            let plain =
                with_values(&current, &self.setting, budget)?.filter(|plain| *plain != current);
            for candidate in plain.into_iter().chain(reduced) {
                let found = simplify::simplify(Job { conditions: false, ..job }, &candidate)?;
                if price(&found.expr) < price(&best.expr) && fits(&found.expr) {
                    let conditions = self.lone_poles(&[[input, &found.expr]], budget)?;
                    let proof = self.proof_by_values(input, best.proof.clone(), candidate, &found);
                    *best = Simplified { conditions, proof, ..found };
                }
            }
            if best.expr == current {
                break;
            }
        }
        Ok(())
    }

    /// The proof that goes on from `earlier` by way of a candidate. With no axioms one step does.
    fn proof_by_values(
        &self,
        input: &Expr,
        earlier: Option<Proof>,
        candidate: Expr,
        found: &Simplified,
    ) -> Option<Proof> {
        let mut proof = earlier?;
        if self.rules.own_axioms().next().is_none() && self.setting.relations.is_empty() {
            proof = Proof::starting_at(input);
            proof.steps.push(Step::new(found.expr.clone(), TOWER));
        } else {
            proof.steps.push(Step::new(candidate, TOWER));
            proof.append(found.proof.clone()?);
        }
        Some(proof)
    }

    /// Sets how hard [`Engine::simplify`] searches.
    #[must_use]
    pub fn with_effort(mut self, effort: Effort) -> Self {
        self.search.effort = effort;
        self
    }

    /// Sets what [`Engine::simplify`] makes small. The default is the [`Size`](crate::Size).
    #[must_use]
    pub fn with_cost(mut self, cost: impl Cost + 'static) -> Self {
        self.search.cost = Arc::new(cost);
        self
    }

    /// Sets the prices of some functions and of the operators `+`, `-` (which is `+`), `*`, `/`, `^`
    /// and `neg`, in the cost that is set so far. A cheaper result may then be larger.
    ///
    /// ```
    /// let engine = ringfold::Engine::new().with_prices([("/", 20)]);
    /// assert_eq!(engine.simplify(&"a/b + c/d".parse()?)?.to_string(), "(a*d + b*c)/(b*d)");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    #[must_use]
    pub fn with_prices(self, prices: impl IntoIterator<Item = (impl Into<String>, u32)>) -> Self {
        let prices = FxHashMap::from_iter(prices.into_iter().map(|(name, n)| (name.into(), n)));
        let others = Arc::clone(&self.search.cost);
        if prices.is_empty() { self } else { self.with_cost(Prices { prices, others }) }
    }

    /// With `false`, [`Engine::simplify`] takes no factored, collected or other forms from the
    /// normalizers, and only rules reshape the input. That shows what a set of rules finds.
    #[must_use]
    pub fn with_candidates(mut self, candidates: bool) -> Self {
        self.search.candidates = candidates;
        self
    }
}

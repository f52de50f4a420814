//! `simplify`, and its options.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Engine;
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::Expr;
use crate::expr::cost::Cost;
use crate::simplify::{self, Effort, Job, Prices, Simplified, Source};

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
        self.require_defined(expr, budget)?;
        simplify::simplify(job, expr)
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

    /// Leaves out some of the sources of [`Engine::simplify`], which shows what each is worth.
    #[must_use]
    pub fn without_sources(mut self, sources: impl IntoIterator<Item = Source>) -> Self {
        self.search.left_out = sources.into_iter().collect();
        self
    }
}

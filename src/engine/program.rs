//! `simplify` for several expressions that are computed together.

use super::Engine;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::simplify::{Program, Simplified};

impl Engine {
    /// Simplifies several expressions to the least [cost](Engine::with_cost) for them all. Under
    /// [`Operations`](crate::Operations) they share work, as the entries of a Jacobian can.
    ///
    /// The results are defined wherever all the inputs are. There is no proof.
    ///
    /// ```
    /// let engine = ringfold::Engine::new().with_cost(ringfold::Operations);
    /// let program = engine.simplify_all(&engine.parse_all(&["a*x + b*x", "(b + a)/y"])?)?;
    /// assert_eq!(program.to_string(), "t1 = a + b\nx*t1\nt1/y");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Engine::simplify`].
    pub fn simplify_all(&self, exprs: &[Expr]) -> Result<Program> {
        let (engine, budget) = (self.clone().with_proofs(false), &self.new_budget());
        let mut best = engine.under_cost(&Expr::list(exprs), budget)?;
        // Some candidates are offered only for a whole expression.
        let one_by_one = || engine.one_by_one(exprs, budget);
        let price = |expr: &Expr| expr.arena().weight(expr.root(), &*self.search.cost);
        if let Some(other) = budget.attempt(budget.total() / 2, one_by_one)?.flatten()
            && price(&other.expr) < price(&best.expr)
        {
            best = other;
        }
        let Simplified { expr, conditions, cut_short, .. } = best;
        let results = expr.members().filter(|results| results.len() == exprs.len());
        let results = results.ok_or_else(|| Error::usage("an axiom makes any two terms equal"))?;
        Ok(Program { results, conditions, cut_short })
    }

    /// Simplifies each expression and then the list, where functions or the domain may make that differ.
    fn one_by_one(&self, exprs: &[Expr], budget: &Budget) -> Result<Option<Simplified>> {
        if self.setting.is_plain() && !exprs.iter().any(|expr| self.transcends(&[expr])) {
            return Ok(None);
        }
        let each = exprs.iter().map(|expr| self.under_cost(expr, budget));
        let each = each.collect::<Result<Vec<_>>>()?;
        let list = Expr::list(&Vec::from_iter(each.iter().map(|one| one.expr.clone())));
        let mut all = self.under_cost(&list, budget)?;
        for condition in each.into_iter().flat_map(|one| one.conditions) {
            if !all.conditions.contains(&condition) {
                all.conditions.push(condition);
            }
        }
        Ok(Some(all))
    }
}

//! Help from forms, the test for zero and rules, which see what no number of terms can: that a series is zero, or that
//! a singular part cancels. All of it is optional, and ends with its share of the budget.

use super::{Expander, StepId};
use crate::algebra::series::Series;
use crate::error::Result;
use crate::expr::{Expr, NodeId};
use crate::normal::{Form, export};

/// Which axioms rewrite.
#[derive(Clone, Copy)]
pub enum Aim {
    /// Those that give a normal form.
    Normal,
    /// All that may make something cancel.
    Cancel,
}

/// Rewrites by the loaded axioms; `None` if none applies.
pub type Axioms<'a> = Box<dyn Fn(&Expr, Aim) -> Result<Option<Expr>> + 'a>;

impl Expander<'_> {
    /// The series of a step to exactly `O(t^order)`, with coefficients in normal form.
    pub fn answer(&mut self, id: StepId, order: i64) -> Result<Series<Form>> {
        let mut series = self.series(id, order)?;
        self.ring.budget.clone().attempt(self.search_share, || {
            for (_, c) in &mut series.terms {
                if let Some(term) = self.rewritten(c, Aim::Normal)? {
                    *c = self.form(term)?;
                }
                *c = self.number_or_same(c.clone())?;
            }
            Ok(())
        })?;
        self.ring.series(series.terms, order)
    }

    /// A term in canonical spelling, after the axioms for `aim`, if any, have rewritten it.
    pub(super) fn reduced(&mut self, node: NodeId, aim: Option<Aim>) -> Result<Option<NodeId>> {
        let term = self.ring.budget.clone().attempt(self.search_share, || {
            let form = self.form(node)?;
            match aim {
                Some(aim) => self.rewritten(&form, aim),
                None => self.spelling(&form).map(|expr| Some(self.import(&expr))),
            }
        });
        term.map(Option::flatten)
    }

    /// Whether the term that a step stands for is zero, by the test for zero or by the rules.
    pub(super) fn has_zero_form(&mut self, id: StepId) -> Result<bool> {
        let Some(&node) = self.sources.get(&id) else { return Ok(false) };
        let is_zero = self.ring.budget.clone().attempt(self.search_share / 2, || {
            let form = self.form(node)?;
            Ok(self.vanishes(&form)? == Some(true) || self.cancels(&form)?)
        });
        Ok(is_zero? == Some(true))
    }

    /// Whether a coefficient is proved to be zero.
    pub(super) fn is_hidden_zero(&mut self, c: &Form) -> Result<bool> {
        if let Some(is_zero) = self.vanishes(c)? {
            return Ok(is_zero);
        }
        let is_zero = self.ring.budget.clone().attempt(self.search_share / 2, || self.cancels(c));
        Ok(is_zero? == Some(true))
    }

    fn cancels(&mut self, form: &Form) -> Result<bool> {
        let Some(term) = self.rewritten(form, Aim::Cancel)? else { return Ok(false) };
        Ok(self.form(term)?.numerator.is_empty())
    }

    fn rewritten(&mut self, form: &Form, aim: Aim) -> Result<Option<NodeId>> {
        let expr = match &self.axioms {
            Some(axioms) if self.normalizer.has_atoms(form) => axioms(&self.spelling(form)?, aim)?,
            _ => None,
        };
        Ok(expr.map(|expr| self.import(&expr)))
    }

    fn spelling(&self, form: &Form) -> Result<Expr> {
        Ok(export::fraction(self.normalizer, form, false)?.to_expr())
    }

    fn import(&mut self, expr: &Expr) -> NodeId {
        self.normalizer.arena_mut().append(expr.arena())
    }
}

//! `simplify` for a reader: the input and its cheapest form are each arranged as a textbook would
//! print them, and the one that reads best wins.

use rustc_hash::FxHashSet;

use super::Engine;
use crate::budget::Budget;
use crate::error::{Result, defined};
use crate::expr::Expr;
use crate::normal::{Judge, Setting};
use crate::proof::{Proof, Step, TOWER};
use crate::simplify::{Simplified, arrange};

impl Engine {
    /// Rounds repeat until one changes nothing, so a result that is simplified again stays as it is.
    pub(super) fn most_readable(&self, input: &Expr, budget: &Budget) -> Result<Simplified> {
        let mut best = self.readable_round(input, budget)?;
        let mut seen = FxHashSet::from_iter([input.clone()]);
        while seen.insert(best.expr.clone()) {
            let round = || self.readable_round(&best.expr, budget);
            let Some(mut next) = budget.attempt(budget.total() / 4, round)? else { break };
            if next.expr != best.expr {
                next.conditions.retain(|condition| !best.conditions.contains(condition));
                best.conditions.append(&mut next.conditions);
                best.proof.iter_mut().zip(next.proof).for_each(|(proof, more)| proof.append(more));
                best.expr = next.expr;
            }
        }
        Ok(best)
    }

    fn readable_round(&self, input: &Expr, budget: &Budget) -> Result<Simplified> {
        let mut best = self.cheapest(input, budget)?;
        // The cheapest form has used the relations, and arranging it needs none.
        let setting = Setting { relations: Vec::new(), ..self.setting.clone() };
        let bare = Self { setting, conditions: true, ..self.clone() };
        let share = budget.total() / 8;

        let mut starts = vec![input.clone(), best.expr.clone()];
        if bare.has_values(&best.expr) {
            let quiet = bare.clone().with_conditions(false);
            let normal =
                budget.attempt(share / 8, || quiet.normalize_by_values(&best.expr, budget))?;
            starts.extend(normal.map(|normal| normal.fraction.to_expr()));
        }
        let mut arrangements = Vec::new();
        for (at, start) in
            starts.iter().enumerate().filter(|&(at, one)| !starts[..at].contains(one))
        {
            let arranged = || arrange(start, &bare.setting, &*self.search.cost, budget);
            arrangements.extend(budget.attempt(share, arranged)?.flatten().map(|one| (one, at)));
        }
        arrangements.sort_by_key(|(arranged, _)| arranged.marks);

        for (arranged, start) in arrangements {
            // A divisor that the cheapest form has cancelled must not come back.
            let lone = |pair| budget.attempt(share, || bare.lone_poles(&[pair], budget));
            let from = if start == 0 { input } else { &best.expr };
            if lone([&arranged.expr, &best.expr])?.is_some_and(|gained| gained.is_empty())
                && (best.proof.is_none() || bare.can_prove([from, &arranged.expr], budget)?)
                && let Some(mut lost) = lone([&best.expr, &arranged.expr])?
            {
                lost.retain(|condition| self.conditions && !best.conditions.contains(condition));
                best.conditions.append(&mut lost);
                if let Some(proof) = &mut best.proof {
                    proof.steps.truncate(if start == 0 { 1 } else { usize::MAX });
                    bare.prove_arrangement(proof, &arranged.expr);
                }
                return Ok(Simplified { expr: arranged.expr, ..best });
            }
        }
        Ok(best)
    }

    fn can_prove(&self, [from, to]: [&Expr; 2], budget: &Budget) -> Result<bool> {
        let check = || defined(Judge::new(&(from - to), &self.setting, budget)?.prove());
        Ok(from == to
            || !self.has_values(from)
            || budget.attempt(budget.total() / 8, check)? == Some(Some(true)))
    }

    fn prove_arrangement(&self, proof: &mut Proof, arranged: &Expr) {
        match proof.steps.last().map(|last| &last.expr) {
            Some(last) if last == arranged => {}
            Some(last) if self.has_values(last) => {
                proof.steps.push(Step::new(arranged.clone(), TOWER))
            }
            _ => proof.by_algebra(arranged.clone()),
        }
    }

    fn has_values(&self, expr: &Expr) -> bool {
        self.setting.knows_functions() && self.transcends(&[expr])
    }
}

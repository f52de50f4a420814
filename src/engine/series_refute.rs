//! Series as a proof that two expressions in known functions differ.
//!
//! Both are expanded along a line through a rational point, where each is analytic or has a pole. A
//! coefficient of the difference that is proved not to be zero then makes them differ at every point
//! of the line that is near enough. Agreement proves nothing.

use super::Engine;
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::{Expr, NodeId, Number};
use crate::normal::Normalizer;
use crate::normal::series::{Approach, Expander, is_reserved};
use crate::ring::{IBig, Ring, mix};

/// What one line may cost, and how much more for each subterm.
const LINE_SHARE: u64 = 3_000_000;
const SUBTERM_SHARE: u64 = 20_000;

/// No line costs more than the budget over this.
const LINES_PER_BUDGET: u64 = 50;

/// Points are drawn in steps of one over this.
const GRID: i64 = 97;

/// For each line, the interval that its point is drawn from, and the order up to which it is
/// followed. Only at 0 are high orders cheap, since the coefficients there are mostly rational.
const LINES: [([i64; 2], i64); 4] = [([0, 0], 64), ([0, 1], 2), ([-1, 0], 2), ([2, 4], 2)];

impl Engine {
    /// Whether series prove that the inputs differ. They never do in positive characteristic, under
    /// side relations, or with unknown functions.
    pub(super) fn differ_as_series(&self, inputs: [&Expr; 2]) -> bool {
        let budget = &self.new_budget();
        let subterms = inputs.iter().map(|input| input.arena().len() as u64).sum::<u64>();
        let share = (LINE_SHARE + SUBTERM_SHARE * subterms).min(self.budget / LINES_PER_BUDGET);
        self.setting.relations.is_empty()
            && LINES.iter().any(|&(range, order)| {
                let proof = || self.differ_on_line(inputs, range, order, budget);
                budget.attempt(share, proof) == Ok(Some(true))
            })
    }

    fn differ_on_line(
        &self,
        inputs: [&Expr; 2],
        [low, high]: [i64; 2],
        order: i64,
        budget: &Budget,
    ) -> Result<bool> {
        let (mut normalizer, [a, b]) = Normalizer::new(inputs, &self.setting, budget.clone())?;
        if normalizer.polys().modular().is_some() {
            return Ok(false);
        }
        let arena = normalizer.arena();
        let free = arena.variables().filter(|&(name, _)| !is_reserved(arena.name(name)));
        let variables: Vec<NodeId> = free.map(|(_, node)| node).collect();
        let mut expander = Expander::new(&mut normalizer, a, Approach::Strict, u64::MAX);
        for (index, variable) in (0..).zip(variables) {
            let draw = |label: u64| 1 + (mix(label, index) % (GRID as u64 - 1)) as i64;
            let place = IBig::from(low * GRID + (high - low) * draw(1));
            let origin = Number::ratio(place, GRID.into(), budget)?;
            let origin = expander.normalizer.arena_mut().add_number(&origin, false);
            let slope = if index == 0 { 1 } else { draw(2) + GRID * index as i64 };
            let slope = expander.normalizer.fractions().integer(slope.into());
            expander.bind(variable, origin, (1, slope))?;
        }
        let (a, b) = (expander.lower(a)?, expander.lower(b)?);
        let difference = expander.sum(a, b, true)?;
        for order in (0..=order.ilog2()).map(|bit| 1 << bit) {
            for (_, c) in expander.series(difference, order)?.terms() {
                if expander.is_nonzero(c)? == Some(true) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

//! Series as a proof that two expressions in known functions differ.
//!
//! Both are expanded along a line through a rational point, where each is analytic or has a pole. A
//! coefficient of the difference that is proved not to be zero then makes them differ at every point
//! of the line that is near enough. Agreement proves nothing.

use crate::algebra::ring::{IBig, Ring, mix};
use crate::budget::Budget;
use crate::engine::{Engine, Verdict};
use crate::error::Result;
use crate::expr::{Expr, NodeId, Number, names};
use crate::normal::series::{Approach, Expander, is_reserved};
use crate::normal::{Normalizer, Values, Witness};

/// What one line may cost, and how much more for each subterm.
const LINE_SHARE: u64 = 3_000_000;
const SUBTERM_SHARE: u64 = 20_000;

/// No line costs more than the budget over this.
const LINES_PER_BUDGET: u64 = 50;

/// Points are drawn in steps of one over this.
const GRID: i64 = 97;

/// For each integer point that is tried, the bound on its coordinates, which have that sign.
const POINT_BOUNDS: [i64; 4] = [2, 5, -2, 20];

/// For each line, the interval that its point is drawn from, and the order up to which it is
/// followed. Only at 0 are high orders cheap, since the coefficients there are mostly rational.
const LINES: [([i64; 2], i64); 4] = [([0, 0], 64), ([0, 1], 2), ([-1, 0], 2), ([2, 4], 2)];

/// From the name and the place of a variable to its origin and its slope: the variable is
/// `origin + slope*t`, for a small positive `t`.
type Course<'a> = dyn Fn(&str, u64) -> Result<(Number, i64)> + 'a;

/// A line, and the order up to which it is followed.
struct Line<'a> {
    course: &'a Course<'a>,
    order: i64,
}

impl Engine {
    /// `Different`, if series prove it. They never do in positive characteristic, under side
    /// relations, or with unknown functions.
    pub(in crate::engine) fn refute_by_series(&self, inputs: [&Expr; 2]) -> Option<Verdict> {
        let budget = &self.new_budget();
        let differ_near = |&([low, high], order): &([i64; 2], i64)| {
            let course = |_: &str, index: u64| {
                let draw = |label: u64| 1 + (mix(label, index) % (GRID as u64 - 1)) as i64;
                let place = IBig::from(low * GRID + (high - low) * draw(1));
                let slope = if index == 0 { 1 } else { draw(2) + GRID * index as i64 };
                Ok((Number::ratio(place, GRID.into(), budget)?, slope))
            };
            self.allows(low) && self.differ_on(inputs, &Line { course: &course, order }, budget)
        };
        let witness = self.differing_point(inputs).map(Witness::at);
        let differ =
            witness.is_some() || self.has_usual_meanings(inputs) && LINES.iter().any(differ_near);
        differ.then_some(Verdict::Different { witness })
    }

    /// A value for every variable, at which both inputs are proved to be defined and to differ.
    fn differing_point(&self, inputs: [&Expr; 2]) -> Option<Vec<(String, Number)>> {
        let budget = &self.new_budget();
        let mut variables = inputs.map(|input| self.free_variables(input)).concat();
        variables.sort_by(|a, b| names::natural_order(a, b));
        variables.dedup();
        if !self.has_usual_meanings(inputs) || variables.iter().any(|name| is_reserved(name)) {
            return None;
        }
        POINT_BOUNDS.into_iter().filter(|&bound| self.allows(bound)).find_map(|bound| {
            let value = |name: &str| {
                let hash = name.bytes().fold(bound as u64, |hash, byte| mix(hash, byte.into()));
                Number::from(bound.signum() * (1 + (hash % bound.unsigned_abs()) as i64))
            };
            let line = Line { course: &|name, _| Ok((value(name), 0)), order: 1 };
            let point = || variables.iter().map(|&name| (name.to_owned(), value(name))).collect();
            self.differ_on(inputs, &line, budget).then(point)
        })
    }

    /// Whether the rules let a variable be as low as this.
    fn allows(&self, value: i64) -> bool {
        value >= 0 || self.setting.meanings.variables != Values::Positive
    }

    /// Whether nothing is assumed that could make the inputs equal where the usual meanings of their
    /// names do not. A user's axiom on `log` or on powers may be meant for some arguments only.
    fn has_usual_meanings(&self, inputs: [&Expr; 2]) -> bool {
        let is_known = |head: &Option<&str>| head.is_none_or(crate::functions::is_known);
        let mut axioms = self.rules.own_axioms();
        let is_imaginary =
            |input| self.free_variables(input).iter().any(|name| matches!(*name, "i" | "I"));
        self.setting.relations.is_empty()
            && !self.setting.is_modular()
            && !axioms.any(|rule| rule.lhs.arena().atom_heads().iter().any(is_known))
            && (self.setting.meanings.variables == Values::Complex
                || !inputs.into_iter().any(is_imaginary))
    }

    fn differ_on(&self, inputs: [&Expr; 2], line: &Line, budget: &Budget) -> bool {
        let subterms = inputs.iter().map(|input| input.arena().len() as u64).sum::<u64>();
        let share = (LINE_SHARE + SUBTERM_SHARE * subterms).min(self.budget / LINES_PER_BUDGET);
        budget.attempt(share, || self.shows_a_term(inputs, line, budget)) == Ok(Some(true))
    }

    /// Whether the difference has a term on the line that is proved not to be zero.
    fn shows_a_term(&self, inputs: [&Expr; 2], line: &Line, budget: &Budget) -> Result<bool> {
        let (mut normalizer, [a, b]) = Normalizer::new(inputs, &self.setting, budget.clone())?;
        let arena = normalizer.arena();
        let variables = arena.variables().map(|(name, node)| (arena.name(name), node));
        let courses = (0..)
            .zip(variables.filter(|(name, _)| !is_reserved(name)))
            .map(|(index, (name, node))| Ok((node, (line.course)(name, index)?)));
        let courses: Vec<(NodeId, (Number, i64))> = courses.collect::<Result<_>>()?;

        let mut expander = Expander::new(&mut normalizer, a, Approach::Strict, u64::MAX);
        for (variable, (origin, slope)) in courses {
            let origin = expander.normalizer.arena_mut().add_number(&origin, false);
            let slope = expander.normalizer.fractions().integer(slope.into());
            expander.bind(variable, origin, (1, slope))?;
        }
        let (a, b) = (expander.lower(a)?, expander.lower(b)?);
        let difference = expander.sum(a, b, true)?;
        for order in (0..=line.order.ilog2()).map(|bit| 1 << bit) {
            for (_, c) in expander.series(difference, order)?.terms() {
                if expander.is_nonzero(c)? == Some(true) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

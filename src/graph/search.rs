//! A best-first search for a small form, one move at a time, in any direction that the axioms allow.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::forms::Path;
use super::plan::{Layout, Plan};
use super::rewriter::Rewriter;
use crate::FxIndexMap;
use crate::algebra::poly::monomial;
use crate::error::{Result, defined};
use crate::normal::Form;
use crate::sorting::Arrange;

/// How long a search goes on.
#[derive(Clone, Copy)]
pub struct Patience {
    /// It ends when it has tried the moves of this many forms and found none smaller.
    pub forms: usize,
    pub share: u64,
}

struct Visit {
    size: u64,
    /// The form that this one came from, the rule, and the step.
    from: Option<(usize, usize, Path)>,
}

impl Rewriter<'_> {
    /// Paths to the `count` smallest forms found, `start` aside, smallest first. Zero ends the search.
    pub fn search(
        &mut self,
        start: &Arc<Form>,
        count: usize,
        patience: Patience,
    ) -> Result<Vec<Path>> {
        let mut visits = FxIndexMap::<Arc<Form>, Visit>::default();
        self.graph.normalizer().budget().clone().attempt(patience.share, || {
            let mut least = self.graph.size(start)?;
            visits.insert(Arc::clone(start), Visit { size: least, from: None });
            let (mut queue, mut in_vain) = (BinaryHeap::from([Reverse((least, 0))]), 0);
            while let Some(Reverse((_, index))) = queue.pop().filter(|_| in_vain < patience.forms) {
                in_vain += 1;
                let layout = self.lay_out(&Arc::clone(&visits.keys()[index]))?;
                for (rule, plan) in self.plans(&layout)? {
                    let Some(step) = defined(plan.carry_out(&mut self.graph.forms))? else {
                        continue;
                    };
                    if visits.contains_key(&step.end) {
                        continue;
                    }
                    let is_zero = step.end.numerator.is_empty();
                    let size = if is_zero { 0 } else { self.graph.size(&step.end)? };
                    queue.push(Reverse((size, visits.len())));
                    visits.insert(
                        Arc::clone(&step.end),
                        Visit { size, from: Some((index, rule, step)) },
                    );
                    if size < least {
                        (least, in_vain) = (size, 0);
                    }
                    if is_zero {
                        return Ok(());
                    }
                }
            }
            Ok(())
        })?;
        let mut ends: Vec<usize> = (1..visits.len()).collect();
        ends.arrange_by_key(|&index| visits[index].size);
        let mut path_to = |end: usize| {
            let before = |step: &&(usize, _, _)| visits[step.0].from.as_ref();
            let steps = Vec::from_iter(std::iter::successors(visits[end].from.as_ref(), before));
            steps.iter().for_each(|step| self.fire(step.1));
            steps
                .iter()
                .rev()
                .fold(Path::at(Arc::clone(start)), |path, step| path.then(step.2.clone()))
        };
        Ok(ends.into_iter().take(count).map(&mut path_to).collect())
    }

    /// Each move at each term that it applies to, and at all such terms of a polynomial at once.
    fn plans<'l>(&mut self, layout: &'l Layout) -> Result<Vec<(usize, Plan<'l>)>> {
        let (axioms, mut plans) =
            (self.axioms_in(layout, |own| !own.sides[0].is_hole()), Vec::<(usize, Plan)>::new());
        for (index, site) in layout.sites().enumerate() {
            for (rule, found) in self.all_moves(&axioms, site)? {
                let applies = |&at: &usize| monomial::divides(&found.head, site.poly.monomial(at));
                let places: Vec<usize> = (0..site.poly.len()).filter(applies).collect();
                let each = places.chunks(1).map(|place| (place, true));
                for (places, once) in [(&places[..], false)].into_iter().chain(each) {
                    let mut plan = Plan::new(layout);
                    let mut terms: Vec<_> =
                        site.poly.iter().map(|(powers, c)| (powers.to_vec(), c.clone())).collect();
                    for &at in places {
                        let stand_in = plan.take(&found, &mut terms[at].0, once)?;
                        terms[at].0.push(stand_in);
                    }
                    plan.change(index, terms, &self.graph.forms)?;
                    if !plans.last().is_some_and(|last| plan.is_like(&last.1)) {
                        plans.push((rule, plan));
                    }
                }
            }
        }
        Ok(plans)
    }
}

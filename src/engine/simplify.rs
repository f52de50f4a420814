//! `simplify`: the input and its subterms' canonical forms go into an e-graph, the rules recombine
//! them, and the cheapest term comes out.
//!
//! Only the check that the input is defined must finish. The rest is optional work on shares of
//! the budget, and what it cannot afford stays as it is.

use std::fmt;

use super::Engine;
use crate::budget::Budget;
use crate::egraph::{Graph, Limits};
use crate::error::Result;
use crate::expr::{Expr, NodeId, Stored};
use crate::normal::canonical::Polynomial;
use crate::normal::{Normalizer, Zeros};
use crate::proof::Proof;

/// A term with more distinct subterms than this gets its canonical form tried, and no e-graph.
const MAX_GRAPH_NODES: usize = 5000;

/// What the form of one subterm may cost, and all of the search.
const SUBTERM_SHARE: u64 = 1_000_000;
const SEARCH_SHARE: u64 = 500_000_000;

/// Tidying writes a term out as a tree, so it is left off above this size.
const MAX_TIDY_SIZE: u64 = 10_000_000;

/// The answer of [`simplify`](crate::simplify). It displays as its expression.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Simplified {
    /// The simplified expression.
    pub expr: Expr,
    /// The input is defined where `expr` is and none of these polynomials is zero. They are
    /// distinct, primitive and unit normal.
    pub conditions: Vec<Polynomial>,
    /// The steps from the input to `expr`, if [`Engine::with_proofs`] asked for them.
    pub proof: Option<Proof>,
    /// Why the axioms were stopped before they were done, if they were.
    pub cut_short: Option<String>,
}

impl Simplified {
    fn new(expr: Expr, conditions: Vec<Polynomial>) -> Self {
        Self { expr, conditions, proof: None, cut_short: None }
    }
}

impl fmt::Display for Simplified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.expr.fmt(f)
    }
}

impl Engine {
    /// [`Engine::simplify`] by the ring and field axioms alone.
    pub(super) fn simplify_by_algebra(&self, expr: &Expr, budget: &Budget) -> Result<Simplified> {
        if self.setting.is_plain() {
            self.simplify_over_q(expr, budget)
        } else {
            self.simplify_modulo(expr, budget)
        }
    }

    pub(super) fn simplify_over_q(&self, expr: &Expr, budget: &Budget) -> Result<Simplified> {
        let (mut normalizer, [root]) = Normalizer::new([expr], &self.setting, budget.clone())?;
        // Merging forgets divisors, so they are checked first.
        normalizer.fingerprints()?;
        let divisors = normalizer.divisors(&[root])?;
        normalizer.keep_large_powers();
        let mut job =
            Job { engine: self, normalizer, divisors, most_size: expr.size(), best: root };

        let reduced = job
            .normalizer
            .attempt(self.budget / 4, |normalizer| spellings(normalizer, root, job.most_size))?;
        let mut starts = vec![root];
        starts.extend(reduced.into_iter().flatten());
        starts.iter().for_each(|&term| job.offer(term));
        if let Some(found) = job.search(&starts)? {
            job.offer(found);
        }
        self.simplified(&mut job.normalizer, expr, (root, &job.divisors), job.best)
    }

    /// The answer `best`, with the divisors of the input that it has lost. If finding those is past
    /// the budget, the answer is the input.
    pub(super) fn simplified(
        &self,
        normalizer: &mut Normalizer,
        input: &Expr,
        (root, divisors): (NodeId, &[NodeId]),
        best: NodeId,
    ) -> Result<Simplified> {
        let wanted = if self.conditions { divisors } else { &[] };
        if best != root
            && let Some(conditions) =
                normalizer.attempt(u64::MAX, |normalizer| conditions(normalizer, wanted, best))?
        {
            return Ok(Simplified::new(Expr::copy_of(normalizer.arena(), best), conditions));
        }
        Ok(Simplified::new(input.clone(), Vec::new()))
    }
}

fn conditions(
    normalizer: &mut Normalizer,
    divisors: &[NodeId],
    best: NodeId,
) -> Result<Vec<Polynomial>> {
    let kept = if divisors.is_empty() { Vec::new() } else { normalizer.divisors(&[best])? };
    let lost: Vec<_> =
        divisors.iter().copied().filter(|divisor| kept.binary_search(divisor).is_err()).collect();
    if lost.is_empty() {
        return Ok(Vec::new());
    }
    let poles = normalizer.cheap_zeros(&kept, SEARCH_SHARE)?;
    let conditions = normalizer.conditions(&lost, poles)?;
    normalizer.export_normal(&conditions, false)
}

struct Job<'a> {
    engine: &'a Engine,
    normalizer: Normalizer,
    /// The input's divisors, and its size.
    divisors: Vec<NodeId>,
    most_size: u64,
    best: NodeId,
}

/// Ways to write the canonical form of `term` that have a chance to be within `most_size`.
fn spellings(normalizer: &mut Normalizer, term: NodeId, most_size: u64) -> Result<Vec<NodeId>> {
    let form = normalizer.form(term)?;
    normalizer.spellings(&form, most_size.saturating_add(1))
}

impl Job<'_> {
    /// Keeps the tidy form of `term` if it is the best so far.
    fn offer(&mut self, mut term: NodeId) {
        let arena = self.normalizer.arena_mut();
        let is_best = term == self.best;
        if arena.size(term) <= MAX_TIDY_SIZE {
            term = arena.tidy(term);
        }
        if arena.size(term) <= self.most_size
            && (is_best || arena.cost(term) < arena.cost(self.best))
        {
            self.best = term;
        }
    }

    /// The cheapest term in an e-graph of those `starts`, all equal, that are small enough for one.
    fn search(&mut self, starts: &[NodeId]) -> Result<Option<NodeId>> {
        let rules = self.engine.rules.list()?;
        let arena = self.normalizer.arena();
        let is_small =
            |&start: &NodeId| arena.subterms(&[start], |_| false).len() <= MAX_GRAPH_NODES;
        let starts: Vec<NodeId> = starts.iter().copied().filter(is_small).collect();
        let Some(&first) = starts.first().filter(|_| !arena.children(self.best).is_empty()) else {
            return Ok(None);
        };
        let (subterms, sizes) = (arena.subterms(&[first], |_| false), arena.sizes());

        let budget = self.normalizer.budget().clone();
        let mut graph = Graph::new(&mut self.normalizer, SUBTERM_SHARE);
        let Some(class) = budget.attempt(SEARCH_SHARE, || graph.insert(first))? else {
            return Ok(None);
        };
        // The graph is sound at every moment, so what a search found before its share ended stands.
        budget.attempt(SEARCH_SHARE.min(self.engine.budget / 4), || {
            starts.iter().try_for_each(|&start| graph.insert_equal(class, start))?;
            let mut poles = Zeros::new(graph.normalizer.polys());
            for &term in &subterms {
                let is_divisor = self.divisors.binary_search(&term).is_ok();
                let own = graph.insert(term)?;
                if is_divisor {
                    graph.allow_divisor(own);
                    graph.normalizer.attempt(SUBTERM_SHARE, |normalizer| {
                        poles.insert(&normalizer.form(term)?.numerator)
                    })?;
                }
                if matches!(graph.normalizer.arena().node(term), Stored::Binary(..)) {
                    let size = sizes[term.index()];
                    let others = graph.normalizer.attempt(SUBTERM_SHARE, |normalizer| {
                        spellings(normalizer, term, size / 2 + 1)
                    })?;
                    others
                        .into_iter()
                        .flatten()
                        .try_for_each(|other| graph.insert_equal(own, other))?;
                }
            }
            graph.saturate(&rules, &poles, Limits { rounds: 8, added_nodes: 1500 })
        })?;
        Ok(Some(graph.extract(class)))
    }
}

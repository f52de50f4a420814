//! One pass of `simplify` over Q: the normalizers' candidates go into an e-graph with the input, the
//! rules recombine them, and the cheapest term comes out.
//!
//! Invariant: what a pass finds depends only on how its input is written. Passes repeat until one
//! changes nothing, so a result that is simplified again stays as it is.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::effort::{Effort, Source as Kind};
use super::job::Job;
use super::shapes::Reach;
use super::sharing::share_pairs;
use super::tuning::{CLASS_SHARE, GRAPH_NODE_SHARE, MOST_GRAPH_NODES, MOST_TIDIED, NODE_COST};
use crate::budget::times;
use crate::error::Result;
use crate::expr::cost::{Cost, Weight, price};
use crate::expr::{Arena, Expr, NodeId};
use crate::graph::{Algebra, EGraph, Limits, Rewriter, Run, Theory, extract};
use crate::normal::{Form, Normalizer};
use crate::rules::Rule;

/// What the sources of candidates work on, and what they have found.
pub struct Pass<'a> {
    pub cost: &'a dyn Cost,
    pub reach: Reach,
    pub graph: EGraph,
    pub root: NodeId,
    /// The distinct subterms of the input.
    pub nodes: usize,
    /// Its form, if that was affordable.
    pub form: Option<Arc<Form>>,
    /// Whether some subterm may have been too costly to reduce and to factor.
    pub fell_short: bool,
    /// Subterms of the input, each with another way to write it.
    pub equals: Vec<(NodeId, NodeId)>,
    /// The size that no result may exceed.
    most_size: u64,
    offered: FxHashSet<NodeId>,
    best: NodeId,
    weight: Weight,
}

pub type Source = fn(&mut Pass) -> Result<()>;

/// Makes passes over a defined expression for as long as they change it, and the budget lasts.
pub fn shrink(job: Job, expr: &Expr, sources: &[Source]) -> Result<Expr> {
    let (mut expr, budget) = (in_reading_order(expr.arena(), expr.root()), job.theory.budget);
    while let Some(better) = budget.attempt(u64::MAX, || pass(job, &expr, sources))?.flatten() {
        expr = better;
    }
    Ok(expr)
}

fn pass(job: Job, expr: &Expr, sources: &[Source]) -> Result<Option<Expr>> {
    if expr.arena().len() == 1 {
        return Ok(None);
    }
    let (Theory { setting, budget, .. }, cost) = (job.theory, &*job.search.cost);
    let (mut normalizer, [root]) = Normalizer::new([expr], setting, budget.clone())?;
    normalizer.keep_large_powers();
    let mut pass = Pass {
        cost,
        reach: job.search.effort.reach(budget.total()),
        root,
        nodes: normalizer.arena().len(),
        form: None,
        fell_short: false,
        equals: Vec::new(),
        most_size: if cost.allows_growth() { u64::MAX } else { expr.size() },
        offered: FxHashSet::default(),
        best: root,
        weight: normalizer.arena().weight(root, cost),
        graph: EGraph::new(normalizer, Algebra::Forms, CLASS_SHARE, false),
    };
    // What was found before the budget ended stands.
    budget.attempt(u64::MAX, || pass.run(job, sources))?;
    Ok((pass.best != root).then(|| in_reading_order(pass.graph.normalizer().arena(), pass.best)))
}

impl Pass<'_> {
    fn run(&mut self, job: Job, sources: &[Source]) -> Result<()> {
        self.offer(self.root)?;
        let has_candidates = job.search.candidates && job.search.uses(Kind::Algebra);
        sources.iter().filter(|_| has_candidates).try_for_each(|source| source(self))?;
        // Candidates are recombined in the pass in which none helps alone. The built-in identities
        // add to that only in a broad search. A user's may be written for the input as it is now.
        let is_stuck = self.best == self.root;
        let is_broad = !has_candidates || job.search.effort == Effort::High;
        let mut rules = job.theory.rules.list()?;
        rules.retain(|rule| !rule.is_built_in || is_stuck && is_broad);
        if (!rules.is_empty() || !has_candidates || is_stuck && !self.equals.is_empty())
            && job.search.uses(Kind::Rules)
            && self.nodes <= MOST_GRAPH_NODES
            && let Some(found) = self.recombine(&rules, job.search.effort.limits())?
        {
            self.offer(found)?;
        }
        Ok(())
    }

    /// Keeps the tidy form of `term` if it is the best so far.
    pub fn offer(&mut self, term: NodeId) -> Result<()> {
        if !self.offered.insert(term) {
            return Ok(());
        }
        let budget = self.graph.normalizer().budget().clone();
        let arena = self.graph.normalizer().arena_mut();
        budget.spend(times([arena.len(), NODE_COST]))?;
        let (mut neat, size) = (term, arena.size(term));
        if size <= MOST_TIDIED {
            budget.spend(size * NODE_COST as u64)?;
            neat = arena.tidy(term);
        }
        if self.cost.shares_subexpressions() {
            neat = budget.attempt(u64::MAX, || share_pairs(arena, neat, &budget))?.unwrap_or(neat);
        }
        let weight = arena.weight(neat, self.cost);
        // The input gives way to its own tidy form on a tie. Sharing regroups what tidying has
        // flattened, so there a tie could go back and forth.
        let wins_a_tie = term == self.root && !self.cost.shares_subexpressions();
        let is_better = weight < self.weight || wins_a_tie && price(weight) == price(self.weight);
        if is_better && (size <= self.most_size || arena.size(neat) <= self.most_size) {
            (self.best, self.weight) = (neat, weight);
        }
        Ok(())
    }

    /// The cheapest term in a graph of the input and of the other ways to write its subterms.
    fn recombine(&mut self, rules: &[&Arc<Rule>], limits: Limits) -> Result<Option<NodeId>> {
        let (root, graph) = (self.root, &mut self.graph);
        let budget = graph.normalizer().budget().clone();
        let share = times([self.nodes + limits.added_nodes, GRAPH_NODE_SHARE]);
        if budget.attempt(share, || graph.add(root))?.is_none() {
            return Ok(None);
        }
        // The graph is sound at every moment, so what a search found before its share ended stands.
        budget.attempt(share, || {
            graph.admit(root)?;
            self.equals
                .iter()
                .try_for_each(|&(subterm, other)| graph.add_equal([subterm, other]))?;
            Rewriter::new(graph, rules)
                .saturate(&mut Run { is_brief: true, ..Run::default() }, limits)
        })?;
        Ok(Some(extract(graph, root, &[], self.cost)))
    }
}

/// A copy of a term whose nodes are numbered from left to right, however it was built. Ties go to
/// the lower number.
pub fn in_reading_order(source: &Arena, root: NodeId) -> Expr {
    Expr::build(|arena| {
        let mut copies: Vec<Option<NodeId>> = vec![None; root.index() + 1];
        let mut pending = vec![(root, false)];
        while let Some((id, is_opened)) = pending.pop() {
            if is_opened {
                let copy = arena.add_like(source, id, |child| copies[child.index()].unwrap_or(id));
                copies[id.index()] = Some(copy);
            } else if copies[id.index()].is_none() {
                pending.push((id, true));
                pending.extend(source.children(id).iter().rev().map(|&child| (child, false)));
            }
        }
        copies[root.index()].unwrap_or(root)
    })
}

//! One pass of `simplify` over Q: the normalizers' candidates go into an e-graph with the input, the
//! rules recombine them, and the cheapest term comes out.
//!
//! Invariant: what a pass finds depends only on how its input is written. Passes repeat until one
//! changes nothing, so a result that is simplified again stays as it is.

use rustc_hash::FxHashSet;

use super::sharing::share_pairs;
use crate::budget::{Budget, times};
use crate::egraph::Graph;
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::cost::{Cost, Weight, price};
use crate::expr::{Arena, Expr, NodeId};
use crate::normal::{Form, Normalizer, Zeros};
use crate::rules::{Rule, Rules};

/// The cost of copying, tidying or weighing one node.
const NODE_COST: usize = 100;

/// A term with more distinct subterms than this gets no e-graph.
const MOST_GRAPH_NODES: usize = 5000;

/// What the form of one class may cost, and the graph for each node that it may hold.
const CLASS_SHARE: u64 = 1_000_000;
const GRAPH_NODE_SHARE: usize = 50_000;

/// The form of the whole term may cost this many times the share of the search, more for each node,
/// and this many times the printing of its numbers. Only it finds a cancellation between large parts.
const FORM_SHARES: u64 = 100;
const FORM_NODE_SHARE: usize = 5000;
const FORM_DIGIT_SHARES: u64 = 10;

/// What it may cost to factor that form, where the search could not afford to, and its most terms.
pub const FACTOR_SHARE: u64 = 20_000_000;
const MOST_FACTORED: usize = 2000;

/// Tidying writes a term out as a tree, so it is left off above this size.
const MOST_TIDIED: u64 = 10_000_000;

struct Pass<'a> {
    engine: &'a Engine,
    cost: &'a dyn Cost,
    normalizer: Normalizer,
    root: NodeId,
    /// The size that no result may exceed.
    most_size: u64,
    offered: FxHashSet<NodeId>,
    best: NodeId,
    weight: Weight,
}

impl Engine {
    /// Makes passes over a defined expression for as long as they change it, and the budget lasts.
    pub(super) fn shrink(&self, expr: &Expr, budget: &Budget) -> Result<Expr> {
        let mut expr = in_reading_order(expr.arena(), expr.root());
        while let Some(better) = budget.attempt(u64::MAX, || self.pass(&expr, budget))?.flatten() {
            expr = better;
        }
        Ok(expr)
    }

    fn pass(&self, expr: &Expr, budget: &Budget) -> Result<Option<Expr>> {
        if expr.arena().len() == 1 {
            return Ok(None);
        }
        let (mut normalizer, [root]) = Normalizer::new([expr], &self.setting, budget.clone())?;
        normalizer.keep_large_powers();
        let cost = &*self.search.cost;
        let mut pass = Pass {
            engine: self,
            cost,
            most_size: if cost.allows_growth() { u64::MAX } else { expr.size() },
            weight: normalizer.arena().weight(root, cost),
            normalizer,
            root,
            offered: FxHashSet::default(),
            best: root,
        };
        // What was found before the budget ended stands.
        budget.attempt(u64::MAX, || pass.run())?;
        Ok((pass.best != root).then(|| in_reading_order(pass.normalizer.arena(), pass.best)))
    }
}

impl Pass<'_> {
    fn run(&mut self) -> Result<()> {
        let (root, nodes) = (self.root, self.normalizer.arena().len());
        self.offer(root)?;
        let equals =
            if self.engine.search.candidates { self.candidates(nodes)? } else { Vec::new() };
        // The built-in rules wait for the pass in which nothing else helps. A user's rules may be
        // written for the input as it is now.
        let mut rules = self.engine.rules.list()?;
        if self.best != root {
            let built_in = Rules::default();
            let built_in = built_in.list()?;
            rules.retain(|&rule| !built_in.iter().any(|&other| std::ptr::eq(rule, other)));
        }
        let is_wanted = !rules.is_empty() || !self.engine.search.candidates;
        if is_wanted
            && nodes <= MOST_GRAPH_NODES
            && let Some(found) = self.recombine(&rules, &equals, nodes)?
        {
            self.offer(found)?;
        }
        Ok(())
    }

    /// Offers the best of each kind of candidate, and returns other ways to write the subterms.
    fn candidates(&mut self, nodes: usize) -> Result<Vec<(NodeId, NodeId)>> {
        let (root, cost, budget) = (self.root, self.cost, self.engine.budget);
        let reach = self.engine.search.effort.reach(budget);
        let share = (reach.share * FORM_SHARES)
            .saturating_add(times([nodes, FORM_NODE_SHARE]))
            .saturating_add(
                self.normalizer.arena().digits_cost().saturating_mul(FORM_DIGIT_SHARES),
            );
        let form = self.normalizer.attempt(share.min(budget / 4), |this| this.form(root))?;
        let terms = |form: &Form| form.numerator.len() + form.denominator.len();
        if let Some(form) = form.as_ref().filter(|form| terms(form) <= nodes / 8 + 2) {
            let expanded = self.normalizer.expanded(form)?;
            self.offer(expanded)?;
        }
        if cost.shares_subexpressions() {
            let nested = self.normalizer.horner_schemes(root, cost, reach)?;
            self.offer(nested)?;
        }
        let found = self.normalizer.candidates(root, cost, reach, nodes <= MOST_GRAPH_NODES)?;
        self.offer(found.best)?;
        if let Some(form) = form.filter(|form| found.fell_short && terms(form) <= MOST_FACTORED)
            && let Some(factored) =
                self.normalizer.attempt(FACTOR_SHARE, |this| this.factored(&form))?
        {
            self.offer(factored)?;
        }
        Ok(found.others)
    }

    /// Keeps the tidy form of `term` if it is the best so far.
    fn offer(&mut self, term: NodeId) -> Result<()> {
        if !self.offered.insert(term) {
            return Ok(());
        }
        let budget = self.normalizer.budget().clone();
        let arena = self.normalizer.arena_mut();
        budget.spend(times([arena.len(), NODE_COST]))?;
        let (mut tidy, size) = (term, arena.size(term));
        if size <= MOST_TIDIED {
            budget.spend(size * NODE_COST as u64)?;
            tidy = arena.tidy(term);
        }
        if self.cost.shares_subexpressions() {
            tidy = budget.attempt(u64::MAX, || share_pairs(arena, tidy, &budget))?.unwrap_or(tidy);
        }
        let weight = arena.weight(tidy, self.cost);
        // The input gives way to its own tidy form on a tie. Sharing regroups what tidying has
        // flattened, so there a tie could go back and forth.
        let wins_a_tie = term == self.root && !self.cost.shares_subexpressions();
        let is_better = weight < self.weight || wins_a_tie && price(weight) == price(self.weight);
        if is_better && (size <= self.most_size || arena.size(tidy) <= self.most_size) {
            (self.best, self.weight) = (tidy, weight);
        }
        Ok(())
    }

    /// The cheapest term in an e-graph of the input and of `equals`, which pair its subterms with
    /// other ways to write them.
    fn recombine(
        &mut self,
        rules: &[&Rule],
        equals: &[(NodeId, NodeId)],
        nodes: usize,
    ) -> Result<Option<NodeId>> {
        let limits = self.engine.search.effort.limits();
        let (root, budget) = (self.root, self.normalizer.budget().clone());
        let share = times([nodes + limits.added_nodes, GRAPH_NODE_SHARE]);
        let mut graph = Graph::new(&mut self.normalizer, CLASS_SHARE).priced_by(self.cost);
        let Some(class) = budget.attempt(share, || graph.insert(root))? else { return Ok(None) };
        // The graph is sound at every moment, so what a search found before its share ended stands.
        budget.attempt(share, || {
            let mut poles = Zeros::new(graph.normalizer.polys());
            for divisor in graph.normalizer.divisors(&[root])? {
                let class = graph.insert(divisor)?;
                graph.allow_divisor(class);
                graph.normalizer.attempt(CLASS_SHARE, |normalizer| {
                    poles.insert(&normalizer.form(divisor)?.numerator)
                })?;
            }
            for &(subterm, other) in equals {
                let class = graph.insert(subterm)?;
                graph.insert_equal(class, other)?;
            }
            graph.saturate(rules, &poles, limits)
        })?;
        Ok(Some(graph.extract(class)))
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

//! `simplify` from its entry: algebra and the axioms about functions take turns, for as long as
//! the axioms find something smaller.

use rustc_hash::{FxHashMap, FxHashSet};

use super::axioms::follow;
use super::effort::Effort;
use super::simplify::in_reading_order;
use super::{Engine, Simplified};
use crate::axioms::{Path, Patience, Rewriter};
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::cost::Weight;
use crate::expr::{Arena, Expr, NodeId, Stored};
use crate::normal::Normalizer;
use crate::proof::Proof;
use crate::rules::{Jobs, Rule};

/// The search from each subterm. The effort sets that from the whole.
const SUBTERM_SEARCH: Patience = Patience { forms: 3, share: 3_000_000 };

/// An expanded form that is this many times the size to beat is not handed to algebra.
const MOST_GROWTH: u64 = 6;

/// The smallest expression so far, and how it was reached.
pub(super) struct Shortened<'a> {
    pub expr: Expr,
    pub proof: Proof,
    pub used: Vec<&'a Rule>,
    pub cut_short: Option<String>,
}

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
        let budget = self.new_budget();
        self.require_defined(expr, &budget)?;
        let (simplified, found) = self.simplify_fully(expr, &budget)?;
        Ok(Simplified {
            proof: self.proofs.then_some(found.proof),
            cut_short: found.cut_short,
            ..simplified
        })
    }

    pub(super) fn simplify_fully(
        &self,
        input: &Expr,
        budget: &Budget,
    ) -> Result<(Simplified, Shortened<'_>)> {
        let mut simplified = self.simplify_by_algebra(input, budget)?;
        let mut best = Shortened {
            expr: simplified.expr.clone(),
            proof: Proof::starting_at(input),
            used: Vec::new(),
            cut_short: None,
        };
        best.proof.by_algebra(best.expr.clone());
        let axioms = self.axioms_for(&[input])?;
        if axioms.is_empty() {
            return Ok((simplified, best));
        }
        budget.attempt(self.budget / 2, || -> Result<()> {
            let (mut original, root) = self.rewriter_for(input, &axioms, budget)?;
            while let Some(better) = self.turn(&mut best, budget)? {
                let result = original.normalizer.arena_mut().append(better.expr.arena());
                simplified.conditions = self.lost_poles(&mut original, &[root], result)?;
                simplified.expr = better.expr.clone();
                best = better;
            }
            Ok(())
        })?;
        Ok((simplified, best))
    }

    /// A rewriter for an expression whose divisors the axioms do not make zero, and its root there.
    fn rewriter_for<'a>(
        &self,
        expr: &Expr,
        axioms: &[&'a Rule],
        budget: &Budget,
    ) -> Result<(Rewriter<'a>, NodeId)> {
        let (mut normalizer, [root]) = Normalizer::new([expr], &self.setting, budget.clone())?;
        if self.setting.is_plain() {
            normalizer.keep_large_powers();
        }
        Ok((self.rewriter((normalizer, &[root]), axioms)?, root))
    }

    /// What the axioms make of `best`, if that is cheaper. This depends on its expression alone, so
    /// a result that is simplified again stays as it is.
    fn turn<'a>(
        &'a self,
        best: &mut Shortened<'a>,
        budget: &Budget,
    ) -> Result<Option<Shortened<'a>>> {
        let current = in_reading_order(best.expr.arena(), best.expr.root());
        let axioms = self.axioms_for(&[&current])?;
        best.cut_short = None;
        if axioms.is_empty() {
            return Ok(None);
        }
        let (mut rewriter, root) = self.rewriter_for(&current, &axioms, budget)?;
        let (mut proof, mut used) = (best.proof.clone(), best.used.clone());
        let start = self.shorten_subterms(&mut rewriter, root, &mut proof, &mut used)?;

        let paths = budget.attempt(u64::MAX, || self.paths(&mut rewriter, start))?;
        let paths = paths.unwrap_or_default();
        best.cut_short = paths.first().and_then(|path| path.cut_short.clone());
        let mut candidates = Vec::from_iter((start != root).then_some((start, None)));
        let mut seen = FxHashSet::default();
        for path in paths.iter().filter(|path| !path.used.is_empty() && seen.insert(&path.end)) {
            if rewriter.size(&path.end)? / MOST_GROWTH <= current.size() {
                candidates.push((rewriter.term(&path.end)?, Some(path)));
            }
        }
        let arena = rewriter.normalizer.arena();
        let candidates = candidates.into_iter().map(|(id, path)| (Expr::copy_of(arena, id), path));
        let Some((expr, path)) = self.cheapest(candidates, &current, budget)? else {
            return Ok(None);
        };
        if let Some(path) = path {
            follow(&mut proof, &path.links, &mut rewriter.normalizer, |_, term| term)?;
            used.extend(&path.used);
        }
        proof.by_algebra(expr.clone());
        Ok(Some(Shortened { expr, proof, used, cut_short: best.cut_short.clone() }))
    }

    /// The candidate that algebra makes cheapest, if it beats `rival`. They are compared after a
    /// low effort, and only one that comes near gets the full one.
    fn cheapest<T>(
        &self,
        candidates: impl Iterator<Item = (Expr, T)>,
        rival: &Expr,
        budget: &Budget,
    ) -> Result<Option<(Expr, T)>> {
        let full = self.clone().with_conditions(false);
        let quick = full.clone().with_effort(Effort::Low);
        let shorten = |(expr, tag)| Ok((quick.simplify_by_algebra(&expr, budget)?.expr, tag));
        let shortened = candidates.map(shorten).collect::<Result<Vec<_>>>()?;
        let to_beat = self.price(rival);
        let best = shortened.into_iter().min_by_key(|(expr, _)| self.price(expr));
        let near = best.filter(|(expr, _)| self.price(expr) <= to_beat.saturating_add(to_beat / 4));
        let Some((expr, tag)) = near else { return Ok(None) };
        let expr = full.simplify_by_algebra(&expr, budget)?.expr;
        let fits = self.search.cost.allows_growth() || expr.size() <= rival.size();
        Ok((fits && self.price(&expr) < to_beat).then_some((expr, tag)))
    }

    fn price(&self, expr: &Expr) -> Weight {
        expr.arena().weight(expr.root(), &*self.search.cost)
    }

    /// Paths from a term: to its normal form, to its fullest expansion, and on from there.
    fn paths<'a>(&self, rewriter: &mut Rewriter<'a>, term: NodeId) -> Result<Vec<Path<'a>>> {
        let (form, patience) = (rewriter.normalizer.form(term)?, self.search.effort.patience());
        let normal = rewriter.rewrite(form.clone(), Jobs::Normalize, self.rewriting_share())?;
        let expanded = rewriter.rewrite(normal.end.clone(), Jobs::Equal, patience.share)?;
        let mut paths = vec![normal.clone(), normal.then(expanded)];
        if !paths[1].used.is_empty() {
            let found = rewriter.search(&paths[1].end, 1, patience)?.pop();
            paths.extend(found.map(|found| paths[1].clone().then(found)));
        }
        paths.extend(rewriter.search(&form, 2, patience)?);
        Ok(paths)
    }

    /// Replaces, bottom-up, each proper subterm that the axioms make smaller.
    fn shorten_subterms<'a>(
        &self,
        rewriter: &mut Rewriter<'a>,
        root: NodeId,
        proof: &mut Proof,
        used: &mut Vec<&'a Rule>,
    ) -> Result<NodeId> {
        let subterms = rewriter.normalizer.arena().subterms(&[root], |_| false);
        let promising = promising(rewriter.normalizer.arena(), &subterms);
        let (budget, mut left) = (rewriter.normalizer.budget().clone(), MOST_SUBTERMS);
        let mut new = FxHashMap::<NodeId, (NodeId, u64)>::default();
        for (index, &id) in subterms.iter().enumerate() {
            let (term, size) = rebuilt(rewriter.normalizer.arena_mut(), id, &new);
            new.insert(id, (term, size));
            if !promising.contains(&id) || left == 0 {
                continue;
            }
            left -= 1;
            let shortest = || {
                let form = rewriter.normalizer.form(term)?;
                let mut paths = rewriter.search(&form, 1, SUBTERM_SEARCH)?;
                paths.push(rewriter.rewrite(form, Jobs::Normalize, SUBTERM_SEARCH.share)?);
                let mut sized = Vec::new();
                for path in paths.into_iter().filter(|path| !path.used.is_empty()) {
                    let term = rewriter.term(&path.end)?;
                    sized.push((
                        Expr::copy_of(rewriter.normalizer.arena(), term).size(),
                        term,
                        path,
                    ));
                }
                Ok(sized.into_iter().min_by_key(|found| found.0))
            };
            let found = budget.attempt(3 * SUBTERM_SEARCH.share, shortest)?.flatten();
            let Some((size, term, path)) = found.filter(|found| found.0 < size) else { continue };
            let in_whole = |arena: &mut Arena, term| {
                let mut new = new.clone();
                new.insert(id, (term, 0));
                for &later in &subterms[index + 1..] {
                    new.insert(later, rebuilt(arena, later, &new));
                }
                new[&root].0
            };
            follow(proof, &path.links, &mut rewriter.normalizer, in_whole)?;
            used.extend(path.used);
            new.insert(id, (term, size));
        }
        Ok(new[&root].0)
    }
}

/// Only so many subterms are searched from in one turn, so that large input stays about linear.
const MOST_SUBTERMS: usize = 200;

/// The node `id` over the new terms for its children, and its size.
fn rebuilt(arena: &mut Arena, id: NodeId, new: &FxHashMap<NodeId, (NodeId, u64)>) -> (NodeId, u64) {
    let (children, sizes): (Vec<_>, Vec<_>) = arena.children(id).iter().map(|id| new[id]).unzip();
    let own = u64::from(!matches!(arena.node(id), Stored::Neg(_)));
    (arena.with_children(id, &children), sizes.into_iter().fold(own, u64::saturating_add))
}

/// The subterms that hold an atom and are no mere start of a longer sum or product.
fn promising(arena: &Arena, subterms: &[NodeId]) -> FxHashSet<NodeId> {
    let chain = |id| arena.join(id).filter(|_| !matches!(arena.node(id), Stored::Neg(_)));
    let (mut with_atoms, mut promising) = (FxHashSet::default(), FxHashSet::default());
    for &id in subterms {
        let inner = arena.children(id).iter().copied().filter(|child| with_atoms.contains(child));
        let inner: Vec<NodeId> = inner.collect();
        if !inner.is_empty() || arena.looks_like_atom(id) {
            with_atoms.insert(id);
        }
        promising.extend(
            inner.into_iter().filter(|&child| chain(id).is_none() || chain(child) != chain(id)),
        );
    }
    promising
}

//! Algebra and the graph take turns, for as long as axioms and facts give something cheaper.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::algebra::by_algebra;
use super::effort::{Effort, Search};
use super::job::{Job, Simplified};
use super::pass::in_reading_order;
use super::tuning::{MOST_GROWTH, MOST_SUBTERMS, SUBTERM_SEARCH};
use crate::error::Result;
use crate::expr::{Arena, Expr, NodeId, Stored};
use crate::graph::{self, EGraph, Path, Rewriter, Run, Unfinished};
use crate::proof::Proof;
use crate::rules::Jobs;

/// Subterms, each with a way from its form to another.
type Paths = Vec<(NodeId, Path)>;

pub fn by_axioms(job: Job, input: &Expr) -> Result<Simplified> {
    let (theory, mut best) = (job.theory, by_algebra(job, input)?);
    let mut proof = Proof::starting_at(input);
    proof.by_algebra(best.expr.clone());
    let axioms = theory.axioms_for(&[input])?;
    if !axioms.is_empty() || theory.has_graph_facts() {
        theory.budget.attempt(theory.budget.total() / 2, || -> Result<()> {
            let (mut original, [root]) = theory.graph([input], theory.algebra())?;
            original.rebuild()?;
            let mut original = Rewriter::new(&mut original, &axioms);
            if theory.algebra() == graph::Algebra::Relations {
                theory.budget.attempt(theory.rewriting_share(), || original.check_divisors())?;
            }
            while let Some((better, steps)) = turn(job, &mut best)? {
                if job.conditions {
                    let result = original.graph.normalizer().arena_mut().append(better.arena());
                    best.conditions =
                        theory.open_conditions(original.lost_poles(&[root], result)?)?;
                }
                steps.into_iter().for_each(|steps| proof.append(steps));
                proof.by_algebra(better.clone());
                best.expr = better;
            }
            Ok(())
        })?;
    }
    Ok(Simplified { proof: theory.explains.then_some(proof), ..best })
}

/// What the graph makes of `best`, if that is cheaper, with the steps to a term that has its form.
/// This depends on the expression alone, so a result that is simplified again stays as it is.
fn turn(job: Job, best: &mut Simplified) -> Result<Option<(Expr, Option<Proof>)>> {
    let (theory, current) = (job.theory, in_reading_order(best.expr.arena(), best.expr.root()));
    let axioms = theory.axioms_for(&[&current])?;
    best.cut_short = None;
    if axioms.is_empty() && !theory.has_graph_facts() {
        return Ok(None);
    }
    let (mut graph, [root]) = theory.graph([&current], theory.algebra())?;
    let (mut rewriter, mut paths) = (Rewriter::new(&mut graph, &axioms), Paths::new());
    let start = shorten_subterms(&mut rewriter, root, &mut paths)?;
    let whole = || from_the_whole(job, &mut rewriter, start, &mut best.cut_short);
    let whole = theory.budget.attempt(u64::MAX, whole)?.unwrap_or_default();

    paths.iter().try_for_each(|(term, path)| graph.follow(*term, path).map(drop))?;
    let mut candidates = vec![start];
    for path in whole.iter().filter(|path| !path.steps.is_empty()) {
        if graph.size(&path.end)? / MOST_GROWTH <= current.size() {
            candidates.push(graph.follow(start, path)?);
        }
    }
    if theory.algebra() == graph::Algebra::Relations {
        candidates.push(saturated(job, &mut graph, root)?);
    }
    let mut seen = FxHashSet::from_iter([root]);
    candidates.retain(|&term| seen.insert(term));
    let arena = graph.normalizer().arena();
    let candidates = candidates.into_iter().map(|term| (Expr::copy_of(arena, term), term));
    let Some((expr, term)) = cheapest(job, candidates, &current)? else { return Ok(None) };
    Ok(Some((expr, graph.explain([root, term])?)))
}

/// The cheapest term after a run of the user's axioms.
fn saturated(job: Job, graph: &mut EGraph, root: NodeId) -> Result<NodeId> {
    let (own, effort) = (Vec::from_iter(job.theory.rules.own_axioms()), job.search.effort);
    graph.add(root)?;
    let run = || Rewriter::new(graph, &own).saturate(&mut Run::default(), effort.axiom_limits());
    job.theory.budget.attempt(effort.patience().share, run)?;
    job.theory.budget.attempt(effort.patience().share, || graph::offer_values(graph))?;
    Ok(graph::extract(graph, root, &[], &*job.search.cost))
}

/// The candidate that algebra makes cheapest, if it beats `rival`. They are compared after a low
/// effort, and only one that comes near gets the full one.
fn cheapest<T>(
    job: Job,
    candidates: impl Iterator<Item = (Expr, T)>,
    rival: &Expr,
) -> Result<Option<(Expr, T)>> {
    let (cost, full) = (&*job.search.cost, Job { conditions: false, ..job });
    let price = |expr: &Expr| expr.arena().weight(expr.root(), cost);
    let quick = Job { search: &Search { effort: Effort::Low, ..job.search.clone() }, ..full };
    let shorten = |(expr, tag)| Ok((by_algebra(quick, &expr)?.expr, tag));
    let (shortened, to_beat) = (candidates.map(shorten).collect::<Result<Vec<_>>>()?, price(rival));
    let best = shortened.into_iter().min_by_key(|(expr, _)| price(expr));
    let near = best.filter(|(expr, _)| price(expr) <= to_beat.saturating_add(to_beat / 4));
    let Some((expr, tag)) = near else { return Ok(None) };
    let expr = by_algebra(full, &expr)?.expr;
    let fits = cost.allows_growth() || expr.size() <= rival.size();
    Ok((fits && price(&expr) < to_beat).then_some((expr, tag)))
}

/// Paths from a term: to its normal form, to its fullest expansion, and on from there.
fn from_the_whole(
    job: Job,
    rewriter: &mut Rewriter,
    term: NodeId,
    cut_short: &mut Option<String>,
) -> Result<Vec<Path>> {
    let (form, patience) = (rewriter.graph.normalizer().form(term)?, job.search.effort.patience());
    let (normal, unfinished) =
        rewriter.rewrite(Arc::clone(&form), Jobs::Normalize, job.theory.rewriting_share())?;
    // Saturation does what a circle left undone.
    if let Some(Unfinished::Endless(reason)) = unfinished {
        *cut_short = Some(reason);
    }
    let (expanded, _) = rewriter.rewrite(Arc::clone(&normal.end), Jobs::Equal, patience.share)?;
    let mut paths = vec![normal.clone(), normal.then(expanded)];
    if !paths[1].steps.is_empty() {
        let found = rewriter.search(&paths[1].end, 1, patience)?.pop();
        paths.extend(found.map(|found| paths[1].clone().then(found)));
    }
    paths.extend(rewriter.search(&form, 2, patience)?);
    Ok(paths)
}

/// Replaces, bottom-up, each proper subterm that the axioms make smaller.
fn shorten_subterms(rewriter: &mut Rewriter, root: NodeId, paths: &mut Paths) -> Result<NodeId> {
    let normalizer = rewriter.graph.normalizer();
    let (subterms, budget) =
        (normalizer.arena().subterms(&[root], |_| false), normalizer.budget().clone());
    let (promising, mut left) = (promising(normalizer.arena(), &subterms), MOST_SUBTERMS);
    let mut new = FxHashMap::<NodeId, (NodeId, u64)>::default();
    for id in subterms {
        let (term, size) = rebuilt(rewriter.graph.normalizer().arena_mut(), id, &new);
        new.insert(id, (term, size));
        if !promising.contains(&id) || left == 0 {
            continue;
        }
        left -= 1;
        let shortest = || {
            let form = rewriter.graph.normalizer().form(term)?;
            let (mut paths, mut sized) = (rewriter.search(&form, 1, SUBTERM_SEARCH)?, Vec::new());
            paths.push(rewriter.rewrite(form, Jobs::Normalize, SUBTERM_SEARCH.share)?.0);
            for path in paths.into_iter().filter(|path| !path.steps.is_empty()) {
                let end = rewriter.graph.term(&path.end)?;
                sized.push((
                    Expr::copy_of(rewriter.graph.normalizer().arena(), end).size(),
                    end,
                    path,
                ));
            }
            Ok(sized.into_iter().min_by_key(|found| found.0))
        };
        let found = budget.attempt(3 * SUBTERM_SEARCH.share, shortest)?.flatten();
        if let Some((size, end, path)) = found.filter(|found| found.0 < size) {
            paths.push((term, path));
            new.insert(id, (end, size));
        }
    }
    Ok(new[&root].0)
}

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

//! The cheapest term of a class, by Knuth's generalization of Dijkstra's algorithm.
//!
//! egg's extractor sweeps all classes until nothing changes, which is quadratic on deep terms.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::core::EGraph;
use super::language::{ENode, Head};
use super::tuning::VISIT_COST;
use crate::error::Result;
use crate::expr::NodeId;
use crate::expr::cost::{Cost, Symbol, Weight, weight};

/// Adds the values of classes to them as terms, so that extraction can choose what relations show.
pub fn offer_values(graph: &mut EGraph) -> Result<()> {
    graph.rebuild()?;
    graph.state.values.offer(&mut graph.state.classes, &mut graph.forms)
}

/// The cheapest term that is equal to `root`, priced as a tree. The older node wins a tie, so the
/// input keeps its shape where nothing is better. The terms that are `paid` for cost nothing.
pub fn extract(graph: &mut EGraph, root: NodeId, paid: &[NodeId], cost: &dyn Cost) -> NodeId {
    graph.state.classes.restore(&mut graph.forms);
    let (classes, count) = (&graph.state.classes, graph.state.classes.len());
    let Some(goal) = classes.class(root).map(usize::from) else { return root };
    let class_of = |id| usize::from(classes.egraph.find(id));
    let mut parents = vec![Vec::new(); count];
    let mut waiting: Vec<(usize, Weight)> = Vec::with_capacity(count);
    // A place past the nodes is that of a term that is paid for.
    let mut ready = BinaryHeap::from_iter((count..count + paid.len()).map(|at| Reverse((0, at))));
    for (index, node) in classes.egraph.nodes().iter().enumerate() {
        node.children.iter().for_each(|&child| parents[class_of(child)].push(index));
        let cost = weight(cost, symbol(graph, node));
        waiting.push((node.children.len(), cost));
        ready.extend(node.children.is_empty().then_some(Reverse((cost, index))));
    }

    let (arena, mut best) = (graph.forms.normalizer.arena_mut(), vec![None; count]);
    while let Some(Reverse((cost, index))) = ready.pop() {
        let given = index.checked_sub(count).map(|at| paid[at]);
        let node = given.map_or(Some(index.into()), |term| classes.node(term));
        let Some(class) = node.map(class_of).filter(|&class| best[class].is_none()) else {
            continue;
        };
        let term = given.unwrap_or_else(|| {
            classes.egraph.nodes()[index].to_term(arena, |id| best[class_of(id)].unwrap_or(root))
        });
        if class == goal {
            return term;
        }
        best[class] = Some(term);
        for &parent in &parents[class] {
            let (unknown, sum) = &mut waiting[parent];
            (*unknown, *sum) = (*unknown - 1, sum.saturating_add(cost));
            ready.extend((*unknown == 0).then_some(Reverse((*sum, parent))));
        }
    }
    root
}

/// Terms for several roots that are cheap together, when a shared subterm is paid for once. The best
/// is hard to find, so each root is extracted again with the others' terms free, while that helps.
pub fn extract_shared(
    graph: &mut EGraph,
    roots: &[NodeId],
    cost: &dyn Cost,
) -> Result<Vec<NodeId>> {
    let budget = graph.normalizer().budget().clone();
    let total = |graph: &EGraph, terms: &[NodeId]| {
        let arena = graph.forms.normalizer.arena();
        let subterms = arena.subterms(terms, |_| false).into_iter();
        subterms.map(|term| weight(cost, arena.symbol(term))).fold(0, Weight::saturating_add)
    };
    let (mut best, mut is_first, mut has_changed) = (roots.to_vec(), true, true);
    while std::mem::take(&mut has_changed) {
        for at in 0..roots.len() {
            budget.spend(4 * VISIT_COST * graph.state.classes.len() as u64)?;
            let others = [&best[..at], if is_first { &[] } else { &best[at + 1..] }].concat();
            let paid = graph.normalizer().arena().subterms(&others, |_| false);
            let mut trial = best.clone();
            trial[at] = extract(graph, roots[at], &paid, cost);
            graph.state.classes.insert(trial[at], &mut graph.forms)?;
            if is_first || total(graph, &trial) < total(graph, &best) {
                (best, has_changed) = (trial, true);
            }
        }
        is_first = false;
    }
    Ok(if total(graph, &best) <= total(graph, roots) { best } else { roots.to_vec() })
}

pub fn symbol<'a>(graph: &'a EGraph, node: &ENode) -> Symbol<'a> {
    let arena = graph.forms.normalizer.arena();
    match node.head {
        Head::Number(term) => arena.symbol(term),
        Head::Variable(name) => Symbol::Variable(arena.name(name)),
        Head::Neg => Symbol::Neg,
        Head::Binary(op) => {
            Symbol::binary(op, || graph.state.classes.constant(node.children[1])?.to_i64())
        }
        Head::Power(exponent) => Symbol::Pow(arena.signed_integer(exponent)),
        Head::Call(name) => Symbol::Call(arena.name(name)),
    }
}

//! The cheapest term of a class, by Knuth's generalization of Dijkstra's algorithm.
//!
//! egg's extractor sweeps all classes until nothing changes, which is quadratic on deep terms.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::language::{ENode, Head};
use super::{Class, Graph};
use crate::expr::NodeId;
use crate::expr::cost::{Symbol, Weight, weight};

impl Graph<'_> {
    /// Adds the cheapest term of `root` to the normalizer's arena. The older node wins a tie, so
    /// the input keeps its shape where nothing is better. Terms are priced as trees.
    pub fn extract(&mut self, root: Class) -> NodeId {
        self.egraph.rebuild();
        let class_of = |id| usize::from(self.egraph.find(id));
        let count = self.nodes.len();
        let mut parents = vec![Vec::new(); count];
        let mut waiting: Vec<(usize, Weight)> = Vec::with_capacity(count);
        let mut ready = BinaryHeap::new();
        for (index, (node, _)) in self.nodes.iter().enumerate() {
            node.children.iter().for_each(|&child| parents[class_of(child)].push(index));
            let cost = weight(self.cost, self.symbol(node));
            waiting.push((node.children.len(), cost));
            if node.children.is_empty() {
                ready.push(Reverse((cost, index)));
            }
        }

        let mut best: Vec<Option<NodeId>> = vec![None; count];
        while let Some(Reverse((cost, index))) = ready.pop() {
            let class = class_of(index.into());
            if best[class].is_some() {
                continue;
            }
            let (node, fallback) = &self.nodes[index];
            let term = node.to_term(self.normalizer.arena_mut(), |child| {
                best[class_of(child)].unwrap_or(*fallback)
            });
            if class == class_of(root.0) {
                return term;
            }
            best[class] = Some(term);
            for &parent in &parents[class] {
                let (unknown, sum) = &mut waiting[parent];
                (*unknown, *sum) = (*unknown - 1, sum.saturating_add(cost));
                if *unknown == 0 {
                    ready.push(Reverse((*sum, parent)));
                }
            }
        }
        self.nodes[usize::from(root.0)].1
    }

    pub(super) fn symbol<'a>(&'a self, node: &'a ENode) -> Symbol<'a> {
        let arena = self.normalizer.arena();
        match &node.head {
            Head::Number(number) => Symbol::Number(number),
            Head::Variable(name) => Symbol::Variable(arena.name(*name)),
            Head::Neg => Symbol::Neg,
            Head::Binary(op) => Symbol::binary(*op, || {
                self.egraph[node.children[1]].data.constant.as_ref()?.to_i64()
            }),
            Head::Call(name) => Symbol::Call(arena.name(*name)),
        }
    }
}

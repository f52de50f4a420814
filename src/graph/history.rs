//! A run as a film: the e-graph after each iteration, and why its classes merged.
//!
//! The run only copies its classes. All else is read from the copies and from the record afterwards,
//! so that looking does not steer it.

use egg::{Id, Language};
use rustc_hash::{FxHashMap, FxHashSet};

use super::classes::Classes;
use super::copies::History;
use super::core::EGraph;
use super::extract::extract;
use super::picture::{EGraphView, Places};
use super::record::{Lemma, Reason};
use super::tuning::COPIED_NODE_WORDS;
use crate::error::Result;
use crate::expr::cost::Cost;
use crate::expr::{Expr, NodeId};

/// The e-graph at one moment of a run.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Stage {
    /// The cheapest term so far.
    pub best: Expr,
    /// The classes that the input reaches.
    pub graph: EGraphView,
    /// The nodes that the stage before did not have, each as its class and its place there.
    pub added: Vec<[usize; 2]>,
    /// What happened since the stage before, in order.
    pub merges: Vec<Merge>,
}

/// Two terms that came into one class.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Merge {
    /// `algebra`, `congruence`, `assumption`, or the name of a rule.
    pub by: String,
    /// The terms as infix text, cut short if they are long.
    pub sides: [String; 2],
    /// Their top nodes, as in [`Stage::added`], if the input reaches them.
    pub nodes: Option<[[usize; 2]; 2]>,
}

impl EGraph {
    /// Starts a history, in a graph that records its proofs.
    pub fn keep_history(&mut self) {
        self.history = Some(History::default());
    }

    /// Ends a stage, if a history is kept.
    pub(super) fn end_stage(&mut self) -> Result<()> {
        let Some(history) = &mut self.history else { return Ok(()) };
        history.copied_nodes += self.state.classes.len() as u64;
        self.forms.normalizer.budget().hold(COPIED_NODE_WORDS * history.copied_nodes)?;
        history.copies.push(self.state.classes.clone());
        Ok(())
    }

    /// The stages that were kept, and a last one if the graph has changed since.
    pub fn take_history(&mut self, root: NodeId, cost: &dyn Cost) -> Vec<Stage> {
        let Some(History { mut copies, mut written, .. }) = self.history.take() else {
            return Vec::new();
        };
        let counts = |classes: &Classes| (classes.len(), classes.egraph.number_of_classes());
        if copies.last().map(counts) != Some(counts(&self.state.classes)) {
            copies.push(self.state.classes.clone());
        }
        let (mut stages, mut before) = (Vec::new(), None);
        for copy in copies {
            let present = std::mem::replace(&mut self.state.classes, copy);
            stages.push(self.stage(root, before, &mut written, cost));
            before = Some((self.state.classes.len(), self.state.classes.merges.len()));
            self.state.classes = present;
        }
        stages
    }

    /// The graph as it is, after a stage that had so many nodes and merges.
    fn stage(
        &mut self,
        root: NodeId,
        before: Option<(usize, usize)>,
        written: &mut FxHashMap<Id, Lemma>,
        cost: &dyn Cost,
    ) -> Stage {
        let best = extract(self, root, &[], cost);
        let (graph, places) = EGraphView::with_places(self, [root, best], cost);
        let classes = &self.state.classes;
        let (old_nodes, old_merges) = before.unwrap_or((classes.len(), 0));

        let old = (0..old_nodes).filter_map(|node| self.place(node.into(), &places));
        let old = FxHashSet::from_iter(old);
        let mut added = Vec::from_iter(places.values().copied().filter(|at| !old.contains(at)));
        added.sort_unstable();

        let merges = classes.merges[old_merges..].iter().filter_map(|&lemma| {
            // The record also ties each term to the node that stands for it.
            let [from, to] = lemma.sides.map(|side| classes.node(side));
            let node = to.filter(|_| from != to)?;
            Some(self.describe(written.remove(&node).unwrap_or(lemma), &places))
        });
        let best = Expr::copy_of(self.forms.normalizer.arena(), best);
        Stage { best, graph, added, merges: merges.collect() }
    }

    fn describe(&self, lemma: Lemma, places: &Places) -> Merge {
        let by = match self.forms.record.reason(lemma) {
            Some(Reason::Rule(rule, ..)) => &rule.name,
            Some(Reason::Fact) => "assumption",
            Some(Reason::Congruence) => "congruence",
            _ => "algebra",
        };
        let [from, to] = lemma.sides.map(|side| self.place(self.state.classes.node(side)?, places));
        Merge {
            by: by.into(),
            sides: lemma.sides.map(|side| self.forms.normalizer.arena().excerpt(side)),
            nodes: from.zip(to).map(Into::into),
        }
    }

    fn place(&self, node: Id, places: &Places) -> Option<[usize; 2]> {
        let egraph = &self.state.classes.egraph;
        let canonical = egraph.id_to_node(node).clone().map_children(|child| egraph.find(child));
        places.get(&canonical).copied()
    }
}

//! The copies of the classes from which the stages of a run are read.

use egg::Id;
use rustc_hash::FxHashMap;

use super::classes::Classes;
use super::record::Lemma;

/// What a run keeps for its stages.
#[derive(Default)]
pub struct History {
    pub(super) copies: Vec<Classes>,
    pub(super) copied_nodes: u64,
    /// The nodes that a rule wrote, and that algebra put in their class before the rule could.
    pub(super) written: FxHashMap<Id, Lemma>,
}

impl History {
    pub(super) fn credit(&mut self, node: Id, lemma: Lemma) {
        self.written.insert(node, lemma);
    }
}

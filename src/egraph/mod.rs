//! The e-graph modulo algebra, and the only module that names egg.
//!
//! Invariants: the terms of a class are equal, and every node is defined wherever the input is. So
//! any term that can be extracted is a right answer. Classes merge for three reasons only:
//! congruence, a rule, or equal fingerprints that the canonical forms confirm.

mod analysis;
pub mod convert;
mod explain;
mod extract;
mod language;
mod matching;
mod picture;
mod report;
mod saturate;

use std::collections::hash_map::Entry;
use std::sync::Arc;

use analysis::Fingerprints;
use egg::{EGraph, Id};
pub use explain::explain;
use language::ENode;
pub use picture::{EGraphView, ENodeView};
pub use report::{Iteration, RuleUse, Stop};
use rustc_hash::FxHashMap;
pub use saturate::{Limits, Run};

use crate::algebra::ring::Residue;
use crate::error::Result;
use crate::expr::cost::{Cost, Size};
use crate::expr::{NodeId, Number, Op, Stored};
use crate::normal::{Form, Normalizer};

/// The cost of adding one node, or finding that it is there.
pub const NODE_COST: u64 = 500;

pub struct Graph<'a> {
    egraph: EGraph<ENode, Fingerprints>,
    pub normalizer: &'a mut Normalizer,
    /// For each id, in order: its node as it was added, and a term of the normalizer's with its value.
    nodes: Vec<(ENode, NodeId)>,
    /// The class of each term that was inserted or stands in `nodes`.
    classes: FxHashMap<NodeId, Id>,
    /// The first class seen with each fingerprint.
    nominees: FxHashMap<Residue, Id>,
    /// What one canonical form may cost.
    share: u64,
    /// Whether algebra is kept out, so that only rules and congruence merge classes.
    is_plain: bool,
    /// What extraction makes small.
    cost: &'a dyn Cost,
}

/// A class of a [`Graph`].
#[derive(Clone, Copy)]
pub struct Class(Id);

impl<'a> Graph<'a> {
    /// An empty graph, in which a merge whose forms cost more than `share` stays unconfirmed.
    pub fn new(normalizer: &'a mut Normalizer, share: u64) -> Self {
        Self {
            egraph: EGraph::new(Fingerprints::default()),
            normalizer,
            nodes: Vec::new(),
            classes: FxHashMap::default(),
            nominees: FxHashMap::default(),
            share,
            is_plain: false,
            cost: &Size,
        }
    }

    pub fn plain(self, is_plain: bool) -> Self {
        Self { is_plain, ..self }
    }

    pub fn priced_by(self, cost: &'a dyn Cost) -> Self {
        Self { cost, ..self }
    }

    /// Loads a term that is defined wherever the input is.
    pub fn insert(&mut self, root: NodeId) -> Result<Class> {
        for term in
            self.normalizer.arena().subterms(&[root], |term| self.classes.contains_key(&term))
        {
            if self.classes.contains_key(&term) {
                continue;
            }
            // The analysis must know an integer exponent, however it is disguised.
            if let Stored::Binary(Op::Pow, [_, exponent]) = self.normalizer.arena().node(term)
                && !self.is_plain
                && self.egraph[self.classes[&exponent]].data.constant.is_none()
                && let Some(number) = self.normalizer.constant(exponent)?
            {
                let literal = self.add_number(&number)?;
                self.egraph.union(self.classes[&exponent], literal);
            }
            let node = ENode::like(self.normalizer.arena(), term, |child| self.classes[&child]);
            let id = self.add(node, Some(term))?;
            self.classes.insert(term, id);
        }
        Ok(Class(self.classes[&root]))
    }

    /// Adds a term that has the value of `class` and no other poles than the input.
    pub fn insert_equal(&mut self, class: Class, term: NodeId) -> Result<()> {
        let added = self.insert(term)?;
        self.egraph.union(class.0, added.0);
        Ok(())
    }

    /// Whether two classes are proved equal.
    pub fn same(&mut self, a: Class, b: Class) -> bool {
        self.egraph.rebuild();
        self.egraph.find(a.0) == self.egraph.find(b.0)
    }

    /// Adds a node. If it is new, `term` or one built from its children gives its form, and it
    /// joins an older class that is confirmed to have the same.
    fn add(&mut self, node: ENode, term: Option<NodeId>) -> Result<Id> {
        self.normalizer.budget().spend(NODE_COST)?;
        let id = self.egraph.add(node.clone());
        if usize::from(id) < self.nodes.len() {
            return Ok(id);
        }
        let term = term.unwrap_or_else(|| {
            let nodes = &self.nodes;
            node.to_term(self.normalizer.arena_mut(), |child| nodes[usize::from(child)].1)
        });
        self.classes.entry(term).or_insert(id);
        self.nodes.push((node, term));

        let Some(fingerprint) = self.egraph[id].data.fingerprint.filter(|_| !self.is_plain) else {
            return Ok(id);
        };
        match self.nominees.entry(fingerprint) {
            Entry::Vacant(entry) => drop(entry.insert(id)),
            Entry::Occupied(entry) => {
                let nominee = *entry.get();
                if self.confirm(nominee, id)? {
                    self.egraph.union(nominee, id);
                }
            }
        }
        Ok(self.egraph.find(id))
    }

    fn confirm(&mut self, a: Id, b: Id) -> Result<bool> {
        let Some(first) = self.form(a)? else { return Ok(false) };
        Ok(self.form(b)? == Some(first))
    }

    fn add_number(&mut self, number: &Number) -> Result<Id> {
        self.normalizer.budget().spend(NODE_COST * number.words() as u64 / 8)?;
        let decimals = self.normalizer.decimals;
        let term = self.normalizer.arena_mut().add_number(number, decimals);
        Ok(self.insert(term)?.0)
    }

    /// The form of a class, unless it costs too much.
    fn form(&mut self, id: Id) -> Result<Option<Arc<Form>>> {
        let term = self.nodes[usize::from(id)].1;
        self.normalizer.attempt(self.share, |normalizer| normalizer.form(term))
    }
}

#[cfg(test)]
mod tests;

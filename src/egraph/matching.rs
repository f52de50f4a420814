//! Finds where a pattern matches.
//!
//! egg's own search cannot be stopped inside a rule, and a user's pattern can take exponential time
//! on a class with cycles. This one counts its steps.

use egg::{EGraph, Id};

use super::analysis::Fingerprints;
use super::language::{ENode, Head};
use crate::expr::{Arena, Expr, NodeId, Stored};
use crate::rules::Rule;

/// One side of a rule, with the names of one job. Each part comes after its children.
pub struct Pattern {
    pub parts: Vec<Part>,
}

pub enum Part {
    /// A pattern variable, by its place among the rule's holes.
    Hole(usize),
    Node(Head, Vec<NodeId>),
}

/// The class that each part of a pattern matched. The last is the root's.
pub type Match = Vec<Id>;

impl Pattern {
    pub fn new(rule: &Rule, side: &Expr, names: &mut Arena) -> Self {
        let source = side.arena();
        let part = |id| {
            if let Some(hole) = rule.hole(source, id) {
                return Part::Hole(hole);
            }
            let head = match source.node(id) {
                Stored::Variable(name) => Head::Variable(names.add_name(source.name(name))),
                Stored::Call(name, _) => Head::Call(names.add_name(source.name(name))),
                _ => Head::of(source, id),
            };
            Part::Node(head, source.children(id).to_vec())
        };
        Self { parts: source.ids().map(part).collect() }
    }

    /// The matches in a rebuilt graph, as many as are found in `steps` steps, which it counts down.
    pub fn search(&self, egraph: &EGraph<ENode, Fingerprints>, steps: &mut u64) -> Vec<Match> {
        let mut search = Search {
            pattern: self,
            egraph,
            steps,
            bound: vec![None; self.parts.len()],
            found: Vec::new(),
        };
        let root = self.parts.len() - 1;
        for class in egraph.classes() {
            search.bound[root] = Some(class.id);
            search.descend(root + 1);
        }
        search.found
    }
}

struct Search<'a> {
    pattern: &'a Pattern,
    egraph: &'a EGraph<ENode, Fingerprints>,
    steps: &'a mut u64,
    bound: Vec<Option<Id>>,
    found: Vec<Match>,
}

impl Search<'_> {
    /// Matches the first `count` parts, last first. A part's parents have bound it by then.
    fn descend(&mut self, count: usize) {
        let Some(index) = count.checked_sub(1) else {
            *self.steps = self.steps.saturating_sub(self.bound.len() as u64);
            self.found.push(self.bound.iter().flatten().copied().collect());
            return;
        };
        let (Part::Node(head, children), Some(class)) =
            (&self.pattern.parts[index], self.bound[index])
        else {
            return self.descend(index);
        };
        let before: smallvec::SmallVec<[Option<Id>; 2]> =
            children.iter().map(|child| self.bound[child.index()]).collect();
        for node in &self.egraph[class].nodes {
            if *self.steps == 0 {
                return;
            }
            *self.steps -= 1;
            if node.head != *head || node.children.len() != children.len() {
                continue;
            }
            if children
                .iter()
                .zip(&node.children)
                .all(|(part, id)| self.bound[part.index()].get_or_insert(*id) == id)
            {
                self.descend(index);
            }
            children.iter().zip(&before).for_each(|(part, &old)| self.bound[part.index()] = old);
        }
    }
}

//! From the instances that a plain run applied to a chain of single rewrites.
//!
//! This is congruence closure again, over terms, with a forest that keeps the reason for each merge
//! (Nieuwenhuis and Oliveras). egg's own explanations recurse, and cannot be stopped.

use rustc_hash::FxHashMap;

use crate::budget::{Budget, times};
use crate::error::Result;
use crate::expr::{Arena, Expr, NodeId, Stored};
use crate::proof::{Proof, Use};
use crate::rules::Rule;

const NODE_COST: usize = 100;

/// An instance of a rule that merged two classes.
pub struct Equation<'r> {
    pub rule: &'r Rule,
    pub substitution: Vec<NodeId>,
    pub sides: [NodeId; 2],
}

/// For each term that is no root, its parent, and the equation that joins them if congruence does not.
struct Forest<'b> {
    parents: FxHashMap<NodeId, (NodeId, Option<usize>)>,
    budget: &'b Budget,
}

/// A subterm to turn into `to`, by its position.
struct Task {
    from: NodeId,
    to: NodeId,
    position: Vec<usize>,
    /// The equation that does it at once.
    by: Option<usize>,
}

impl Forest<'_> {
    /// A term, its parent, and so on to the root.
    fn ancestors(&self, term: NodeId) -> Result<Vec<NodeId>> {
        let parent = |term: &NodeId| self.parents.get(term).map(|edge| edge.0);
        let ancestors: Vec<_> = std::iter::successors(Some(term), parent).collect();
        self.budget.spend(times([ancestors.len(), 10])).map(|()| ancestors)
    }

    fn root(&self, term: NodeId) -> Result<NodeId> {
        Ok(self.ancestors(term)?.pop().unwrap_or(term))
    }

    /// Joins two terms, and says whether they were apart.
    fn join(&mut self, [a, b]: [NodeId; 2], by: Option<usize>) -> Result<bool> {
        let (mut low, mut high) = (self.ancestors(a)?, self.ancestors(b)?);
        if low.last() == high.last() {
            return Ok(false);
        }
        if low.len() > high.len() {
            std::mem::swap(&mut low, &mut high);
        }
        // The shorter path is turned round, so that its start is the root of its tree.
        let mut edge = Some((high[0], by));
        for &term in &low {
            edge = edge.and_then(|edge| self.parents.insert(term, edge)).map(|old| (term, old.1));
        }
        Ok(true)
    }

    fn close(&mut self, arena: &Arena, terms: &[NodeId]) -> Result<()> {
        loop {
            self.budget.spend(times([terms.len(), NODE_COST]))?;
            let (mut signatures, mut has_joined) = (FxHashMap::default(), false);
            for &term in terms.iter().filter(|&&term| !arena.children(term).is_empty()) {
                let head = match arena.node(term) {
                    Stored::Binary(op, _) => (Some(op), None),
                    Stored::Call(name, _) => (None, Some(name)),
                    _ => (None, None),
                };
                let children = arena.children(term).iter().map(|&child| self.root(child));
                let children = children.collect::<Result<Vec<_>>>()?;
                let first = *signatures.entry((head, children)).or_insert(term);
                has_joined |= self.join([first, term], None)?;
            }
            if !has_joined {
                return Ok(());
            }
        }
    }

    /// The edges from one term to another of its tree, each with its equation.
    fn path(&self, from: NodeId, to: NodeId) -> Result<Vec<(NodeId, NodeId, Option<usize>)>> {
        let (mut up, mut down) = (self.ancestors(from)?, self.ancestors(to)?);
        while up.last().is_some() && up.last() == down.last() {
            up.pop().zip(down.pop());
        }
        let edge = |term: &NodeId| self.parents.get(term).map(|&(parent, by)| (*term, parent, by));
        let down = down.iter().rev().filter_map(edge).map(|(term, parent, by)| (parent, term, by));
        Ok(up.iter().filter_map(edge).chain(down).collect())
    }
}

/// A proof that the `equations` make two terms equal, if they do.
pub fn explain(
    arena: &mut Arena,
    equations: &[Equation],
    ends @ [first, last]: [NodeId; 2],
    budget: &Budget,
) -> Result<Option<Proof>> {
    let mut forest = Forest { parents: FxHashMap::default(), budget };
    let mut roots = ends.to_vec();
    for (index, equation) in equations.iter().enumerate() {
        forest.join(equation.sides, Some(index))?;
        roots.extend(equation.sides);
    }
    forest.close(arena, &arena.subterms(&roots, |_| false))?;
    if forest.root(first)? != forest.root(last)? {
        return Ok(None);
    }

    let (mut proof, mut whole) = (Proof::starting_at(&Expr::copy_of(arena, first)), first);
    let mut tasks = vec![Task { from: first, to: last, position: Vec::new(), by: None }];
    while let Some(Task { from, to, position, by }) = tasks.pop() {
        budget.spend(times([position.len() + 1, NODE_COST]))?;
        if let Some(Equation { rule, substitution, sides }) = by.map(|index| &equations[index]) {
            whole = replace(arena, whole, &position, to);
            let by = Use { rule, substitution, backwards: sides[0] != from };
            proof.go_to((arena, whole), Some(by), budget)?;
            continue;
        }
        for (from, to, by) in forest.path(from, to)?.into_iter().rev() {
            if by.is_some() {
                tasks.push(Task { from, to, position: position.clone(), by });
                continue;
            }
            let children = arena.children(from).iter().zip(arena.children(to)).enumerate().rev();
            tasks.extend(children.map(|(index, (&from, &to))| Task {
                from,
                to,
                position: [&position[..], &[index]].concat(),
                by: None,
            }));
        }
    }
    Ok(Some(proof.without_detours()))
}

/// `whole` with `new` at a position.
fn replace(arena: &mut Arena, whole: NodeId, position: &[usize], new: NodeId) -> NodeId {
    let mut above = vec![whole];
    position.iter().for_each(|&index| above.push(arena.children(above[above.len() - 1])[index]));
    position.iter().zip(above).rev().fold(new, |child, (&index, parent)| {
        let mut children = arena.children(parent).to_vec();
        children[index] = child;
        arena.with_children(parent, &children)
    })
}

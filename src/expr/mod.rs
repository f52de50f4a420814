//! Expressions: their store, and ways to build and take them apart.
//!
//! Nothing here recurses on the depth of an expression.

mod arena;
mod build;
mod chain;
pub(crate) mod cost;
pub(crate) mod names;
pub(crate) mod number;
mod tidy;
mod tree;

use crate::sorting::Arrange;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

pub(crate) use arena::{Arena, NameId, NodeId, Op, Stored};
pub(crate) use chain::{Chain, Operand};
pub use number::Number;
pub(crate) use number::RATIONALS;
use rustc_hash::FxHasher;
pub use tree::Node;

/// An immutable expression: numbers, variables, `+ - * / ^`, negation and function calls.
///
/// Parse one, build one with operators, or bring your own tree in with [`Expr::from_tree`].
///
/// ```
/// use ringfold::Expr;
///
/// let x = Expr::var("x");
/// let built = (x.pow(2) - 1) / (&x - 1);
/// assert_eq!(built, "(x^2 - 1)/(x - 1)".parse()?);
/// assert_eq!(built.to_sexpr(), "(/ (- (^ x 2) 1) (- x 1))");
/// # Ok::<(), ringfold::Error>(())
/// ```
///
/// `==` and `Hash` compare how expressions are written, so `x + y != y + x`. To compare values,
/// use [`equal`](crate::equal).
///
/// Clones are cheap, equal subterms are stored once, and any depth is safe. An operator extends
/// its larger operand in place if it gets the only handle on it, and copies it otherwise: write
/// `sum += term` or use [`Iterator::sum`] for a long sum, not `sum = &sum + term`.
#[derive(Clone)]
pub struct Expr {
    /// Invariant: every node is a subterm of the root, which is therefore the last.
    arena: Arc<Arena>,
    root: NodeId,
}

impl Expr {
    /// The numbers, names and binary operators in the printed expression, saturating. Brackets
    /// and leading minus signs are free. This is what [`simplify`](crate::simplify) makes small.
    pub fn size(&self) -> u64 {
        self.arena.size(self.root)
    }

    /// The names of the variables, sorted as canonical forms sort them: `x2` before `x10`.
    pub fn variables(&self) -> Vec<&str> {
        let mut names: Vec<&str> =
            self.arena.variables().map(|(name, _)| self.arena.name(name)).collect();
        names.arrange_by(|a, b| names::natural_order(a, b));
        names
    }

    /// The expression that `build` puts in a new arena, leaving nothing else there.
    pub(crate) fn build(build: impl FnOnce(&mut Arena) -> NodeId) -> Self {
        let mut arena = Arena::default();
        let root = build(&mut arena);
        Self::new(arena, root)
    }

    /// `arena` holds the subterms of `root` and nothing else.
    pub(crate) fn new(arena: Arena, root: NodeId) -> Self {
        invariant!(arena.subterms(&[root], |_| false).len() == arena.len());
        Self { arena: Arc::new(arena), root }
    }

    /// A copy of one term of any arena.
    pub(crate) fn copy_of(source: &Arena, root: NodeId) -> Self {
        let copy = || Self::build(|arena| arena.import(source, root));
        source.variable_name(root).map_or_else(copy, Self::var)
    }

    pub(crate) fn arena(&self) -> &Arc<Arena> {
        &self.arena
    }

    pub(crate) fn root(&self) -> NodeId {
        self.root
    }

    /// What tells a node from others, apart from its children.
    fn label(&self, id: NodeId) -> Label<'_> {
        match self.arena.node(id) {
            Stored::Number(index) => Label::Number(self.arena.number(index)),
            Stored::Variable(name) => Label::Variable(self.arena.name(name)),
            Stored::Neg(_) => Label::Neg,
            Stored::Binary(op, _) => Label::Binary(op),
            Stored::Call(name, _) => {
                Label::Call(self.arena.name(name), self.arena.children(id).len())
            }
        }
    }
}

#[derive(PartialEq, Hash)]
enum Label<'a> {
    Number(&'a Number),
    Variable(&'a str),
    Neg,
    Binary(Op),
    Call(&'a str, usize),
}

impl PartialEq for Expr {
    /// Subterms are stored once, so in equal expressions each node has exactly one counterpart.
    fn eq(&self, other: &Self) -> bool {
        if self.arena.len() != other.arena.len() {
            return false;
        }
        let mut counterparts = vec![None; self.arena.len()];
        counterparts[self.root.index()] = Some(other.root);
        self.arena.ids().rev().all(|id| {
            counterparts[id.index()].is_some_and(|twin| {
                let mut pairs = self.arena.children(id).iter().zip(other.arena.children(twin));
                self.label(id) == other.label(twin)
                    && pairs.all(|(a, b)| counterparts[a.index()].get_or_insert(*b) == b)
            })
        })
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut hashes: Vec<u64> = Vec::with_capacity(self.arena.len());
        for id in self.arena.ids() {
            let mut hasher = FxHasher::default();
            self.label(id).hash(&mut hasher);
            self.arena
                .children(id)
                .iter()
                .for_each(|child| hasher.write_u64(hashes[child.index()]));
            hashes.push(hasher.finish());
        }
        hashes.last().hash(state);
    }
}

//! The flat store behind an expression.
//!
//! Invariants: a node comes after its children, and equal subterms are stored once. So one sweep
//! in index order visits an expression bottom-up, and nothing has to recurse. A number node is a
//! literal: not negative, and an integer or a terminating decimal.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::Number;
use crate::algebra::ring::IBig;
use crate::budget::digits_cost;
use crate::{FxIndexMap, FxIndexSet};

/// Clearing and scanning this many words of marks costs no more than a few steps of a heap.
const FREE_WORDS: usize = 32;

/// The index of a node in its arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

/// The index of a variable's or a function's name in its arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NameId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Op {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
}

/// A node as stored. The indices of numbers and argument lists refer to the arena's tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stored {
    Number(u32),
    Variable(NameId),
    Neg([NodeId; 1]),
    Binary(Op, [NodeId; 2]),
    Call(NameId, u32),
}

#[derive(Clone, Default)]
pub struct Arena {
    nodes: Vec<Stored>,
    numbers: FxIndexMap<Number, NodeId>,
    /// Each name, with its node if it is used as a variable.
    names: FxIndexMap<Box<str>, Option<NodeId>>,
    arguments: FxIndexSet<Box<[NodeId]>>,
    /// For each node, the first parent whose last-stored child it is; itself if there is none.
    /// Most nodes are found or ruled out there, and only the others need `index`.
    first_parents: Vec<NodeId>,
    index: FxHashMap<Stored, NodeId>,
}

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl NameId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Op {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Sub => "-",
            Self::Mul => "*",
            Self::Div => "/",
            Self::Pow => "^",
        }
    }
}

impl Arena {
    /// An arena with room for about this many nodes.
    pub fn with_capacity(nodes: usize) -> Self {
        let mut arena = Self::default();
        arena.nodes.reserve(nodes);
        arena.first_parents.reserve(nodes);
        arena.numbers.reserve(nodes / 8);
        arena.names.reserve(nodes / 10);
        arena.index.reserve(nodes / 4);
        arena
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        self.ids_from(0)
    }

    pub fn ids_from(&self, first: usize) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        (first as u32..self.len() as u32).map(NodeId)
    }

    #[inline]
    pub fn node(&self, id: NodeId) -> Stored {
        self.nodes[id.index()]
    }

    #[inline]
    pub fn children(&self, id: NodeId) -> &[NodeId] {
        match &self.nodes[id.index()] {
            Stored::Number(_) | Stored::Variable(_) => &[],
            Stored::Neg(child) => child,
            Stored::Binary(_, children) => children,
            Stored::Call(_, list) => &self.arguments[*list as usize],
        }
    }

    /// The number with this index, as a [`Stored::Number`] holds it.
    #[inline]
    pub fn number(&self, index: u32) -> &Number {
        self.numbers.get_index(index as usize).expect("a node holds the index of a stored number").0
    }

    /// The value of a number node.
    #[inline]
    pub fn literal(&self, id: NodeId) -> Option<&Number> {
        match self.node(id) {
            Stored::Number(index) => Some(self.number(index)),
            _ => None,
        }
    }

    pub fn name(&self, name: NameId) -> &str {
        self.names.get_index(name.index()).expect("a name is used only in its own arena").0
    }

    /// The name of a term that is a variable.
    pub fn variable_name(&self, id: NodeId) -> Option<&str> {
        if let Stored::Variable(name) = self.node(id) { Some(self.name(name)) } else { None }
    }

    pub fn is_variable(&self, name: NameId) -> bool {
        self.names[name.index()].is_some()
    }

    /// The names that are used as variables, with their nodes.
    pub fn variables(&self) -> impl Iterator<Item = (NameId, NodeId)> {
        (0..).zip(self.names.values()).filter_map(|(index, node)| Some((NameId(index), (*node)?)))
    }

    /// The distinct functions of the nodes that look like atoms. A power has none.
    pub fn atom_heads(&self) -> FxIndexSet<Option<&str>> {
        let head = |id| match self.node(id) {
            Stored::Call(name, _) => Some(self.name(name)),
            _ => None,
        };
        self.ids().filter(|&id| self.looks_like_atom(id)).map(head).collect()
    }

    /// Whether a node is written as an atom: a call, or a power whose exponent is not an integer.
    pub fn looks_like_atom(&self, id: NodeId) -> bool {
        match self.node(id) {
            Stored::Binary(Op::Pow, [_, exponent]) => self.signed_integer(exponent).is_none(),
            node => matches!(node, Stored::Call(..)),
        }
    }

    /// The value of a term that is a small integer, with or without a minus sign.
    pub fn signed_integer(&self, id: NodeId) -> Option<i64> {
        match self.node(id) {
            Stored::Neg([a]) => self.literal(a)?.to_i64().map(|n| -n),
            _ => self.literal(id)?.to_i64(),
        }
    }

    /// Whether any literal is not an integer.
    pub fn has_decimals(&self) -> bool {
        self.numbers.keys().any(|number| !number.is_integer())
    }

    fn push(&mut self, node: Stored) -> NodeId {
        let id = NodeId(self.len() as u32);
        self.nodes.push(node);
        self.first_parents.push(id);
        id
    }

    #[inline]
    fn intern(&mut self, node: Stored, last_child: Option<NodeId>) -> NodeId {
        let next = NodeId(self.len() as u32);
        if let Some(child) = last_child {
            let first = self.first_parents[child.index()];
            if first == child {
                self.first_parents[child.index()] = next;
                return self.push(node);
            }
            if self.node(first) == node {
                return first;
            }
        }
        let id = *self.index.entry(node).or_insert(next);
        if id == next { self.push(node) } else { id }
    }

    /// The node for a number that is a literal.
    pub fn add_literal(&mut self, number: Number) -> NodeId {
        invariant!(!number.is_negative());
        let next = NodeId(self.len() as u32);
        let entry = self.numbers.entry(number);
        let (index, id) = (entry.index(), *entry.or_insert(next));
        if id == next { self.push(Stored::Number(index as u32)) } else { id }
    }

    pub fn add_natural(&mut self, n: impl Into<IBig>) -> NodeId {
        self.add_literal(Number::integer(n.into()))
    }

    /// The term for any number: a quotient if need be, or if `decimals` are not wanted.
    pub fn add_number(&mut self, number: &Number, decimals: bool) -> NodeId {
        let negative = number.is_negative();
        let magnitude = if negative { number.clone().negated() } else { number.clone() };
        let literal = number.is_integer() || decimals && number.decimal_places().is_some();
        let top = self.add_literal(if literal { magnitude } else { magnitude.numerator() });
        let top = if negative { self.add_neg(top) } else { top };
        if literal {
            return top;
        }
        let bottom = self.add_literal(number.denominator());
        self.add_binary(Op::Div, top, bottom)
    }

    pub fn add_name(&mut self, name: &str) -> NameId {
        let index = self.names.get_index_of(name);
        NameId(index.unwrap_or_else(|| self.names.insert_full(name.into(), None).0) as u32)
    }

    pub fn add_variable(&mut self, name: NameId) -> NodeId {
        let id = self.names[name.index()].unwrap_or_else(|| self.push(Stored::Variable(name)));
        self.names[name.index()] = Some(id);
        id
    }

    pub fn add_named(&mut self, name: &str) -> NodeId {
        let name = self.add_name(name);
        self.add_variable(name)
    }

    pub fn add_neg(&mut self, a: NodeId) -> NodeId {
        self.intern(Stored::Neg([a]), Some(a))
    }

    #[inline]
    pub fn add_binary(&mut self, op: Op, a: NodeId, b: NodeId) -> NodeId {
        self.intern(Stored::Binary(op, [a, b]), Some(a.max(b)))
    }

    pub fn add_call(&mut self, name: NameId, arguments: &[NodeId]) -> NodeId {
        let list = self.arguments.insert_full(arguments.into()).0;
        self.intern(Stored::Call(name, list as u32), arguments.iter().copied().max())
    }

    /// `a op b`, or `b` alone if there is no `a` yet.
    pub fn chain(&mut self, op: Op, a: Option<NodeId>, b: NodeId) -> NodeId {
        a.map_or(b, |a| self.add_binary(op, a, b))
    }

    /// Adds the node `id` of `source`, with each child replaced.
    pub fn add_like(
        &mut self,
        source: &Self,
        id: NodeId,
        child: impl Fn(NodeId) -> NodeId,
    ) -> NodeId {
        match source.node(id) {
            Stored::Number(index) => self.add_literal(source.number(index).clone()),
            Stored::Variable(name) => self.add_named(source.name(name)),
            Stored::Neg([a]) => self.add_neg(child(a)),
            Stored::Binary(op, [a, b]) => self.add_binary(op, child(a), child(b)),
            Stored::Call(name, _) => {
                let arguments: Vec<_> = source.children(id).iter().map(|&a| child(a)).collect();
                let name = self.add_name(source.name(name));
                self.add_call(name, &arguments)
            }
        }
    }

    /// The node `id` with other children.
    pub fn with_children(&mut self, id: NodeId, children: &[NodeId]) -> NodeId {
        match self.node(id) {
            Stored::Number(_) | Stored::Variable(_) => id,
            Stored::Neg(_) => self.add_neg(children[0]),
            Stored::Binary(op, _) => self.add_binary(op, children[0], children[1]),
            Stored::Call(name, _) => self.add_call(name, children),
        }
    }

    /// Whether two nodes differ in their children at most.
    pub fn same_head(&self, a: NodeId, b: NodeId) -> bool {
        match (self.node(a), self.node(b)) {
            (Stored::Neg(_), Stored::Neg(_)) => true,
            (Stored::Binary(x, _), Stored::Binary(y, _)) => x == y,
            (Stored::Call(f, _), Stored::Call(g, _)) => {
                f == g && self.children(a).len() == self.children(b).len()
            }
            _ => a == b,
        }
    }

    /// Adds all of an expression's arena, and returns its root.
    pub fn append(&mut self, source: &Self) -> NodeId {
        let mut copies: Vec<NodeId> = Vec::with_capacity(source.len());
        for id in source.ids() {
            copies.push(self.add_like(source, id, |child| copies[child.index()]));
        }
        copies[source.len() - 1]
    }

    /// Adds the term `root` of `source`.
    pub fn import(&mut self, source: &Self, root: NodeId) -> NodeId {
        let mut copies = FxHashMap::default();
        for id in source.subterms(&[root], |_| false) {
            copies.insert(id, self.add_like(source, id, |child| copies[&child]));
        }
        copies[&root]
    }

    /// The distinct subterms of `roots` in index order, less those that are `known` and what only
    /// they lead to. The time does not depend on the rest of the arena.
    pub fn subterms(&self, roots: &[NodeId], known: impl Fn(NodeId) -> bool) -> Vec<NodeId> {
        let mut pending: BinaryHeap<NodeId> = roots.iter().copied().collect();
        let mut found = Vec::new();
        let visit = |id: NodeId, found: &mut Vec<NodeId>| {
            let is_new = found.last() != Some(&id) && !known(id);
            found.extend(is_new.then_some(id));
            if is_new { self.children(id) } else { &[] }
        };
        // A bit for each node is faster than the heap, once its words are no more than the subterms.
        let words = |heap: &BinaryHeap<NodeId>| heap.peek().map_or(0, |id| id.index() / 64 + 1);
        while words(&pending) > FREE_WORDS + found.len()
            && let Some(id) = pending.pop()
        {
            pending.extend(visit(id, &mut found));
        }
        let mut marks = vec![0u64; words(&pending)];
        let mark = |marks: &mut [u64], id: &NodeId| marks[id.index() / 64] |= 1 << (id.0 % 64);
        pending.iter().for_each(|id| mark(&mut marks, id));
        for word in (0..marks.len()).rev() {
            while let Some(bit) = marks[word].checked_ilog2() {
                marks[word] ^= 1 << bit;
                let children = visit(NodeId(64 * word as u32 + bit), &mut found);
                children.iter().for_each(|child| mark(&mut marks, child));
            }
        }
        found.reverse();
        found
    }

    /// For each node, the sum of `weight` over its term written out as a tree, saturating.
    pub fn tree_sums(&self, weight: impl Fn(Stored) -> u64) -> Vec<u64> {
        let mut sums: Vec<u64> = Vec::with_capacity(self.len());
        for id in self.ids() {
            let children = self.children(id).iter().map(|child| sums[child.index()]);
            sums.push(children.fold(weight(self.node(id)), u64::saturating_add));
        }
        sums
    }

    /// For each node, the numbers, names and binary operators in its term.
    pub fn sizes(&self) -> Vec<u64> {
        let mut sizes = Vec::with_capacity(self.len());
        self.extend_sizes(&mut sizes);
        sizes
    }

    /// Brings [`Self::sizes`] up to date, in an arena that has grown.
    pub fn extend_sizes(&self, sizes: &mut Vec<u64>) {
        for id in self.ids_from(sizes.len()) {
            let own = u64::from(!matches!(self.node(id), Stored::Neg(_)));
            let children = self.children(id).iter().map(|child| sizes[child.index()]);
            sizes.push(children.fold(own, u64::saturating_add));
        }
    }

    pub fn size(&self, root: NodeId) -> u64 {
        self.sizes()[root.index()]
    }

    /// The cost of printing each literal once.
    pub fn digits_cost(&self) -> u64 {
        self.numbers.keys().fold(0, |sum, number| sum.saturating_add(digits_cost(number.words())))
    }

    /// For each node, an estimate of the bytes that it prints as.
    pub fn text_lengths(&self) -> Vec<u64> {
        self.tree_sums(|node| match node {
            Stored::Number(index) => self.number(index).digits() as u64,
            Stored::Variable(name) | Stored::Call(name, _) => self.name(name).len() as u64,
            _ => 2,
        })
    }
}

#[cfg(test)]
mod tests {
    use quickcheck::Gen;

    use super::*;
    use crate::testing::{below, check, pick};

    /// Operands are recent nodes or any, so that terms are both deep and shared.
    fn arena(g: &mut Gen, len: usize) -> Arena {
        let mut arena = Arena::default();
        for n in 0..4 {
            arena.add_natural(n);
        }
        while arena.len() < len {
            let [a, b] = [(); 2].map(|()| {
                let reach = pick(g, &[3, arena.len(), arena.len()]);
                NodeId(arena.len() as u32 - 1 - below(g, reach as u64) as u32)
            });
            arena.add_binary(pick(g, &[Op::Add, Op::Mul]), a, b);
        }
        arena
    }

    #[test]
    fn subterms_are_stored_once_and_found_as_by_a_sweep() {
        check(30, |g| {
            let len = pick(g, &[5, 64, 65, 64 * FREE_WORDS, 200 * FREE_WORDS]);
            let arena = arena(g, len);
            assert_eq!(FxIndexSet::from_iter(&arena.nodes).len(), len);

            let roots = [len as u64 - 1, below(g, len as u64)].map(|index| NodeId(index as u32));
            let known = |id: NodeId| id.0 % 7 == 5;
            let (mut wanted, mut expected) = (FxIndexSet::from_iter(roots), Vec::new());
            for id in arena.ids().rev() {
                if wanted.contains(&id) && !known(id) {
                    wanted.extend(arena.children(id));
                    expected.insert(0, id);
                }
            }
            assert_eq!(arena.subterms(&roots, known), expected);
            Ok(())
        });
    }
}

//! Expression nodes as an egg language.
//!
//! Names are indices into the job's arena. egg's own symbols would be interned for the life of the
//! process, and would sort by the order in which other jobs had met them.

use std::sync::Arc;

use egg::{Id, Language};

use crate::expr::{Arena, NameId, NodeId, Number, Op, Stored};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ENode {
    pub head: Head,
    pub children: smallvec::SmallVec<[Id; 2]>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Head {
    Number(Arc<Number>),
    Variable(NameId),
    Neg,
    Binary(Op),
    Call(NameId),
}

impl Head {
    pub fn of(arena: &Arena, term: NodeId) -> Self {
        match arena.node(term) {
            Stored::Number(index) => Self::Number(Arc::new(arena.number(index).clone())),
            Stored::Variable(name) => Self::Variable(name),
            Stored::Neg(_) => Self::Neg,
            Stored::Binary(op, _) => Self::Binary(op),
            Stored::Call(name, _) => Self::Call(name),
        }
    }
}

impl ENode {
    /// The top node of a term, over the classes of its children.
    pub fn like(arena: &Arena, term: NodeId, class: impl Fn(NodeId) -> Id) -> Self {
        Self {
            head: Head::of(arena, term),
            children: arena.children(term).iter().map(|&child| class(child)).collect(),
        }
    }

    /// The term with this top node, over the given term for each child.
    pub fn to_term(&self, arena: &mut Arena, term: impl Fn(Id) -> NodeId) -> NodeId {
        let child = |index: usize| term(self.children[index]);
        match &self.head {
            Head::Number(number) => arena.add_literal((**number).clone()),
            Head::Variable(name) => arena.add_variable(*name),
            Head::Neg => arena.add_neg(child(0)),
            Head::Binary(op) => arena.add_binary(*op, child(0), child(1)),
            Head::Call(name) => {
                arena.add_call(*name, &(0..self.len()).map(child).collect::<Vec<_>>())
            }
        }
    }
}

impl Language for ENode {
    type Discriminant = std::mem::Discriminant<Head>;

    fn discriminant(&self) -> Self::Discriminant {
        std::mem::discriminant(&self.head)
    }

    fn matches(&self, other: &Self) -> bool {
        self.head == other.head && self.len() == other.len()
    }

    fn children(&self) -> &[Id] {
        &self.children
    }

    fn children_mut(&mut self) -> &mut [Id] {
        &mut self.children
    }
}

//! Expression nodes as an egg language.
//!
//! Names and numbers are indices into the graph's own arena. egg's symbols would be interned for the
//! life of the process, and would sort by the order in which other jobs had met them.

use egg::{Id, Language};
use smallvec::SmallVec;

use crate::expr::{Arena, NameId, NodeId, Op, Stored};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ENode {
    pub head: Head,
    pub children: SmallVec<[Id; 4]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Head {
    Number(NodeId),
    Variable(NameId),
    Neg,
    Binary(Op),
    /// A power with this exponent, in positive characteristic. Modulo 7 the classes of 8 and 1 are
    /// one, so there an exponent is no child.
    Power(NodeId),
    Call(NameId),
}

impl Head {
    pub fn of(arena: &Arena, term: NodeId) -> Self {
        match arena.node(term) {
            Stored::Number(_) => Self::Number(term),
            Stored::Variable(name) => Self::Variable(name),
            Stored::Neg(_) => Self::Neg,
            Stored::Binary(op, _) => Self::Binary(op),
            Stored::Call(name, _) => Self::Call(name),
        }
    }

    /// The term with this head and these children.
    pub fn over(self, children: &[NodeId], arena: &mut Arena) -> NodeId {
        match self {
            Self::Number(term) => term,
            Self::Variable(name) => arena.add_variable(name),
            Self::Neg => arena.add_neg(children[0]),
            Self::Binary(op) => arena.add_binary(op, children[0], children[1]),
            Self::Power(exponent) => arena.add_binary(Op::Pow, children[0], exponent),
            Self::Call(name) => arena.add_call(name, children),
        }
    }
}

impl ENode {
    /// The term with this top node, over the given term for each child.
    pub fn to_term(&self, arena: &mut Arena, term: impl Fn(Id) -> NodeId) -> NodeId {
        let children: SmallVec<[NodeId; 4]> = self.children.iter().map(|&id| term(id)).collect();
        self.head.over(&children, arena)
    }
}

impl Language for ENode {
    type Discriminant = Head;

    fn discriminant(&self) -> Head {
        self.head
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

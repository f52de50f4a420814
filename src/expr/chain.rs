//! Sums and products of many operands, read off binary nodes.

use smallvec::{SmallVec, smallvec};

use super::{Arena, NodeId, Op, Stored};

/// An operand of a long sum or product.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Operand {
    pub id: NodeId,
    /// Whether it is subtracted, or divided by.
    pub inverted: bool,
}

/// A node with the sums below a sum, or the products below a product, opened. The operands of any
/// other node are its children.
pub struct Chain {
    pub id: NodeId,
    pub operands: SmallVec<[Operand; 3]>,
    /// Whether the product of the operands is negated.
    pub negated: bool,
}

impl Arena {
    /// `root`, and every node before it, last first.
    pub(super) fn down_from(&self, root: NodeId) -> impl Iterator<Item = NodeId> + use<> {
        self.ids().rev().skip(self.len() - 1 - root.index())
    }

    /// `Add` for a sum, a difference or a negative; `Mul` for a product or a quotient.
    pub fn join(&self, id: NodeId) -> Option<Op> {
        match self.node(id) {
            Stored::Neg(_) | Stored::Binary(Op::Add | Op::Sub, _) => Some(Op::Add),
            Stored::Binary(Op::Mul | Op::Div, _) => Some(Op::Mul),
            _ => None,
        }
    }

    /// Whether a term is a number or a variable, with or without a minus sign.
    pub fn is_signed_leaf(&self, id: NodeId) -> bool {
        let unsigned = if let Stored::Neg([a]) = self.node(id) { a } else { id };
        matches!(self.node(unsigned), Stored::Number(_) | Stored::Variable(_))
    }

    /// `root` and the operands that it leads to, at any depth, each after its own operands.
    pub fn chains(&self, root: NodeId, closed: impl Fn(NodeId) -> bool) -> Vec<Chain> {
        let mut wanted = vec![false; root.index() + 1];
        wanted[root.index()] = true;
        let mut chains = Vec::new();
        for id in self.down_from(root) {
            if !wanted[id.index()] {
                continue;
            }
            let plain = |&id: &NodeId| Operand { id, inverted: false };
            let (opened, negated) = match self.join(id) {
                Some(Op::Add) => (self.summands(id, |term| closed(term.id)), false),
                Some(_) => self.factors(id, |factor| closed(factor.id)),
                None => (self.children(id).iter().map(plain).collect(), false),
            };
            let operands = SmallVec::<[Operand; 3]>::from_slice(&opened);
            operands.iter().for_each(|operand| wanted[operand.id.index()] = true);
            chains.push(Chain { id, operands, negated });
        }
        chains.reverse();
        chains
    }

    /// For each node up to `root`, how many times it is a child in that term, saturating.
    pub fn uses(&self, root: NodeId) -> Vec<u8> {
        let mut uses = vec![0u8; root.index() + 1];
        for id in self.down_from(root) {
            if id == root || uses[id.index()] > 0 {
                for child in self.children(id) {
                    uses[child.index()] = uses[child.index()].saturating_add(1);
                }
            }
        }
        uses
    }

    /// The terms of the sum `root`, left to right. Nested sums are opened unless they are `closed`.
    pub fn summands(&self, root: NodeId, closed: impl Fn(Operand) -> bool) -> Vec<Operand> {
        self.operands(root, [Op::Add, Op::Sub], closed).0
    }

    /// As [`Self::summands`] for the product `root`, and whether their product is negated.
    pub fn factors(&self, root: NodeId, closed: impl Fn(Operand) -> bool) -> (Vec<Operand>, bool) {
        self.operands(root, [Op::Mul, Op::Div], closed)
    }

    fn operands(
        &self,
        root: NodeId,
        [join, inverse]: [Op; 2],
        closed: impl Fn(Operand) -> bool,
    ) -> (Vec<Operand>, bool) {
        let (mut operands, mut negated) = (Vec::new(), false);
        // Right operands go first, so the stack stays short on the usual left-leaning chain.
        let mut pending: SmallVec<[_; 8]> = smallvec![Operand { id: root, inverted: false }];
        while let Some(operand @ Operand { id, inverted }) = pending.pop() {
            match self.node(id) {
                _ if id != root && closed(operand) => operands.push(operand),
                Stored::Binary(op, [a, b]) if op == join || op == inverse => {
                    pending.push(Operand { id: a, inverted });
                    pending.push(Operand { id: b, inverted: inverted != (op == inverse) });
                }
                Stored::Neg([a]) => {
                    negated ^= join == Op::Mul;
                    pending.push(Operand { id: a, inverted: inverted != (join == Op::Add) });
                }
                _ => operands.push(operand),
            }
        }
        operands.reverse();
        (operands, negated)
    }
}

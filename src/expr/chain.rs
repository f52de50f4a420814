//! Sums and products of many operands, read off binary nodes.

use super::{Arena, NodeId, Op, Stored};

/// An operand of a long sum or product.
#[derive(Clone, Copy)]
pub struct Operand {
    pub id: NodeId,
    /// Whether it is subtracted, or divided by.
    pub inverted: bool,
}

impl Arena {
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
        let mut pending = vec![Operand { id: root, inverted: false }];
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

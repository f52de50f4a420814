//! What matching modulo the ring needs to know of a rule's left side.

use std::sync::Arc;

use crate::expr::{Arena, NodeId, Op, Stored};
use crate::rules::Rule;
use crate::sorting::Arrange;

pub struct Pieces {
    pub rule: Arc<Rule>,
    /// The parts that are matched one by one: the outermost atoms if they bind every variable,
    /// and otherwise the summands. Those above the fraction bar come first.
    pub pieces: Vec<Piece>,
    pub by_atoms: bool,
    pub summands: usize,
    /// The variables that stand outside all atoms.
    pub bare_holes: Vec<usize>,
    /// For each node of the left side, the variables in it.
    holes: Vec<Vec<usize>>,
}

#[derive(Clone, Copy)]
pub struct Piece {
    pub id: NodeId,
    /// An atom's exponent, negative in a divisor; for a summand, its sign.
    pub power: i64,
}

impl Pieces {
    pub fn new(rule: &Arc<Rule>) -> Self {
        let (side, root) = (&**rule.lhs.arena(), rule.lhs.root());
        let mut holes: Vec<Vec<usize>> = Vec::with_capacity(side.len());
        for id in side.ids() {
            let inside = side.children(id).iter().flat_map(|child| &holes[child.index()]).copied();
            let mut own: Vec<usize> = inside.chain(rule.hole(side, id)).collect();
            own.sort_unstable();
            own.dedup();
            holes.push(own);
        }
        let leaves = leaves(side, root);
        let mut atoms: Vec<Piece> =
            leaves.iter().copied().filter(|leaf| side.looks_like_atom(leaf.id)).collect();
        atoms.arrange_by_key(|atom| atom.power < 0);
        let in_an_atom = |hole| atoms.iter().any(|atom| holes[atom.id.index()].contains(&hole));
        let by_atoms = !atoms.is_empty() && holes[root.index()].iter().copied().all(in_an_atom);

        let summands = flat(side, root, Op::Add).0;
        let mut pieces = if by_atoms { atoms } else { summands.clone() };
        if !by_atoms {
            // A lone variable matches anything and a number binds nothing, so those go last.
            pieces.arrange_by_key(|piece| side.children(piece.id).is_empty());
        }
        let bare_holes = leaves.iter().filter_map(|leaf| rule.hole(side, leaf.id)).collect();
        Self {
            rule: Arc::clone(rule),
            pieces,
            by_atoms,
            summands: summands.len(),
            bare_holes,
            holes,
        }
    }

    pub fn side(&self) -> &Arena {
        self.rule.lhs.arena()
    }

    pub fn holes(&self, id: NodeId) -> &[usize] {
        &self.holes[id.index()]
    }

    /// The function of a piece that is an atom; `None` for a power.
    pub fn function(&self, id: NodeId) -> Option<&str> {
        match self.side().node(id) {
            Stored::Call(name, _) => Some(self.side().name(name)),
            _ => None,
        }
    }

    /// Whether the head can be replaced wherever it stands, as `sin(t)^2` can by `1 - cos(t)^2`.
    /// Otherwise that need not end, and the other terms must stand beside it.
    pub fn eliminates(&self) -> bool {
        let [first, rest @ ..] = &self.pieces[..] else { return false };
        let is_apart = |other: &Piece| self.function(other.id) != self.function(first.id);
        self.by_atoms
            && (self.summands == 1
                || self.holes(first.id).len() == self.holes(self.rule.lhs.root()).len()
                    && rest.iter().all(is_apart))
    }
}

/// A shared subterm may stand in a pattern any number of times, so flattening stops at this many.
const MOST_OPERANDS: usize = 64;

/// The operands of a long sum or product, each with the power ±1, and whether a product is negated.
pub fn flat(side: &Arena, root: NodeId, op: Op) -> (Vec<Piece>, bool) {
    let opened = std::cell::Cell::new(0);
    let closed = |_| opened.replace(opened.get() + 1) > 2 * MOST_OPERANDS;
    let (operands, negated) = match op {
        Op::Add => (side.summands(root, closed), false),
        _ => side.factors(root, closed),
    };
    let piece = |id, inverted| Piece { id, power: if inverted { -1 } else { 1 } };
    (operands.iter().map(|operand| piece(operand.id, operand.inverted)).collect(), negated)
}

/// The distinct atoms, variables and numbers that stand outside all atoms, left to right.
fn leaves(side: &Arena, root: NodeId) -> Vec<Piece> {
    let (mut leaves, mut seen) = (Vec::new(), vec![false; side.len()]);
    let mut pending = vec![Piece { id: root, power: 1 }];
    while let Some(piece @ Piece { id, power }) = pending.pop() {
        match side.node(id) {
            _ if std::mem::replace(&mut seen[id.index()], true) => {}
            _ if side.looks_like_atom(id) || side.children(id).is_empty() => leaves.push(piece),
            Stored::Binary(Op::Pow, [id, n]) => {
                let power = power.saturating_mul(side.signed_integer(n).unwrap_or(1));
                pending.push(Piece { id, power });
            }
            Stored::Binary(Op::Div, [a, b]) => {
                pending.extend([Piece { id: b, power: -power.signum() }, Piece { id: a, power }])
            }
            _ => pending.extend(side.children(id).iter().rev().map(|&id| Piece { id, power })),
        }
    }
    leaves
}

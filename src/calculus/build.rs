//! Builders of terms that leave out zeros and ones, and instances of the table's formulas.

use crate::error::Result;
use crate::expr::{Arena, NodeId, Op, Stored};
use crate::functions::Function;
use crate::normal::{Constant, Normalizer};
use crate::syntax::formula;

/// The head of a term in a formula or an input.
#[derive(Clone, Copy)]
pub enum Head {
    Neg,
    Binary(Op),
    Call(Function),
}

impl Arena {
    pub(super) fn is(&self, id: NodeId, n: i64) -> bool {
        self.signed_integer(id) == Some(n)
    }

    pub(super) fn integer(&mut self, n: i64) -> NodeId {
        self.add_number(&n.into(), false)
    }

    pub(super) fn negative(&mut self, a: NodeId) -> NodeId {
        match self.node(a) {
            Stored::Neg([positive]) => positive,
            _ if self.is(a, 0) => a,
            _ => self.add_neg(a),
        }
    }

    /// `a op b`. A zero factor or numerator drops the other operand, with its poles.
    pub(super) fn combine(&mut self, op: Op, a: NodeId, b: NodeId) -> NodeId {
        match (op, self.signed_integer(a), self.signed_integer(b)) {
            (Op::Add | Op::Sub, _, Some(0)) | (Op::Mul | Op::Div | Op::Pow, _, Some(1)) => a,
            (Op::Mul | Op::Div, Some(0), _) | (Op::Pow, Some(1), _) => a,
            (Op::Add, Some(0), _) | (Op::Mul, Some(1), _) | (Op::Mul, _, Some(0)) => b,
            (Op::Sub, Some(0), _) | (Op::Mul, Some(-1), _) => self.negative(b),
            (Op::Mul | Op::Div, _, Some(-1)) => self.negative(a),
            (Op::Pow, _, Some(0)) => self.integer(1),
            (Op::Add, Some(m), Some(n)) => self.wide(i128::from(m) + i128::from(n)),
            (Op::Sub, Some(m), Some(n)) => self.wide(i128::from(m) - i128::from(n)),
            (Op::Mul, Some(m), Some(n)) => self.wide(i128::from(m) * i128::from(n)),
            _ => self.add_binary(op, a, b),
        }
    }

    fn wide(&mut self, n: i128) -> NodeId {
        self.add_number(&n.into(), false)
    }

    pub(super) fn apply(&mut self, function: Function, arguments: &[NodeId]) -> NodeId {
        let name = self.add_name(function.name());
        self.add_call(name, arguments)
    }

    pub(super) fn headed(&mut self, head: Head, operands: &[NodeId]) -> NodeId {
        match head {
            Head::Neg => self.negative(operands[0]),
            Head::Binary(op) => self.combine(op, operands[0], operands[1]),
            Head::Call(function) => self.apply(function, operands),
        }
    }
}

/// The head of a node that has operands; `None` for a leaf, or a call that is not of the table.
pub fn head(arena: &Arena, id: NodeId) -> Option<Head> {
    match arena.node(id) {
        Stored::Number(_) | Stored::Variable(_) => None,
        Stored::Neg(_) => Some(Head::Neg),
        Stored::Binary(op, _) => Some(Head::Binary(op)),
        Stored::Call(name, _) => {
            Function::named(arena.name(name), arena.children(id).len()).map(Head::Call)
        }
    }
}

/// As [`head`], for a term of the user, whose rules may have taken a name for an operator.
pub fn input_head(normalizer: &Normalizer, id: NodeId) -> Option<Head> {
    let (arena, redefined) = (normalizer.arena(), &normalizer.setting.meanings.redefined);
    let is_own = matches!(arena.node(id), Stored::Call(f, _) if redefined.contains(arena.name(f)));
    head(arena, id).filter(|_| !is_own)
}

/// Whether a term is `rootsum(p, t, f)`, the sum of `f` over the roots `t` of `p`.
pub fn is_root_sum(arena: &Arena, id: NodeId) -> bool {
    matches!((arena.node(id), arena.children(id)), (Stored::Call(name, _), &[_, root, _])
        if arena.name(name) == "rootsum" && matches!(arena.node(root), Stored::Variable(_)))
}

/// The variables of an expression that a `rootsum` binds.
pub fn bound_variables(arena: &Arena) -> Vec<&str> {
    let name = |id| match arena.node(arena.children(id)[1]) {
        Stored::Variable(name) => Some(arena.name(name)),
        _ => None,
    };
    arena.ids().filter(|&id| is_root_sum(arena, id)).filter_map(name).collect()
}

pub fn constant(normalizer: &mut Normalizer, constant: Constant) -> NodeId {
    let spelling = normalizer.setting.spelling(constant);
    normalizer.arena_mut().append(spelling.arena())
}

/// Something that the table's formulas can be evaluated in.
pub trait Algebra {
    type Value: Copy;

    fn normalizer(&mut self) -> &mut Normalizer;

    /// The value of a term that has no variables.
    fn leaf(&mut self, id: NodeId) -> Result<Self::Value>;

    fn operation(&mut self, head: Head, operands: &[Self::Value]) -> Result<Self::Value>;

    /// A formula of the table, at values for the first of `z`, `w`, `dz` and `dw`.
    fn formula(&mut self, text: &'static str, arguments: &[Self::Value]) -> Result<Self::Value> {
        let (source, mut values) = (formula(text).arena(), Vec::<Self::Value>::new());
        for id in source.ids() {
            let operands = Vec::from_iter(source.children(id).iter().map(|a| values[a.index()]));
            values.push(match (head(source, id), source.node(id)) {
                (Some(head), _) => self.operation(head, &operands)?,
                (None, Stored::Variable(name)) => match source.name(name) {
                    "z" => arguments[0],
                    "w" => arguments[1],
                    "dz" => arguments[2],
                    "dw" => arguments[3],
                    name => {
                        let number = if name == "I" { Constant::I } else { Constant::Pi };
                        let id = constant(self.normalizer(), number);
                        self.leaf(id)?
                    }
                },
                (None, _) => {
                    let id = self.normalizer().arena_mut().add_like(source, id, |child| child);
                    self.leaf(id)?
                }
            });
        }
        Ok(values[source.len() - 1])
    }
}

/// Formulas as terms. The parts of what is proved real are taken at once.
impl Algebra for Normalizer {
    type Value = NodeId;

    fn normalizer(&mut self) -> &mut Normalizer {
        self
    }

    fn leaf(&mut self, id: NodeId) -> Result<NodeId> {
        Ok(id)
    }

    fn operation(&mut self, operator: Head, operands: &[NodeId]) -> Result<NodeId> {
        use Function::{Conj, Im, Re};
        let z = operands[0];
        Ok(match (operator, head(self.arena(), z)) {
            (Head::Call(f @ (Re | Im | Conj)), _) if super::decide::is_real(self, z)? => {
                if f == Im { self.arena_mut().integer(0) } else { z }
            }
            (Head::Call(Re), Some(Head::Call(Conj))) => {
                let z = self.arena().children(z)[0];
                self.arena_mut().apply(Re, &[z])
            }
            _ => self.arena_mut().headed(operator, operands),
        })
    }
}

//! The recursive and Horner views of a polynomial.
//!
//! Sorted monomials are the paths of a tree whose edges are powers, and both views write that tree
//! with each edge once. A stack holds the path to the current term.

use super::Polynomial;
use crate::algebra::poly::Power;
use crate::expr::{Arena, Expr, NodeId, Op};

/// A sum under construction. It is `negative` if it is one term whose sign is not yet written.
#[derive(Clone, Copy)]
struct Part {
    /// `None` is 1.
    id: Option<NodeId>,
    negative: bool,
}

/// A node of the tree: the finished branches below it, each with its edge. The constant has none.
type Branches = Vec<(Option<Power>, Part)>;

struct Writer<'a> {
    arena: &'a mut Arena,
    generators: Vec<NodeId>,
    horner: bool,
}

impl Polynomial {
    /// The polynomial as one in its first generator, with coefficients written in the same way:
    /// `(y + 1)*x^2 + y*x + 3`.
    pub fn to_recursive(&self) -> Expr {
        self.view(false)
    }

    /// The recursive view with each level in Horner's form: `((y + 1)*x + y)*x + 3`.
    pub fn to_horner(&self) -> Expr {
        self.view(true)
    }

    fn view(&self, horner: bool) -> Expr {
        let mut arena = Arena::default();
        let generators = self.generators().map(|expr| arena.append(expr.arena())).collect();
        let mut writer = Writer { arena: &mut arena, generators, horner };
        let (mut path, mut root): (Vec<(Power, Branches)>, Branches) = Default::default();
        for term in self.terms().map(Some).chain([None]) {
            let monomial = term.map_or(&[][..], |term| term.monomial());
            let shared =
                path.iter().zip(monomial).take_while(|(step, power)| step.0 == **power).count();
            while path.len() > shared
                && let Some((edge, branches)) = path.pop()
            {
                let part = writer.sum(branches);
                path.last_mut().map_or(&mut root, |parent| &mut parent.1).push((Some(edge), part));
            }
            path.extend(monomial[shared..].iter().map(|&power| (power, Vec::new())));
            if let Some(coefficient) = term.map(|term| term.coefficient()) {
                let negative = coefficient.is_negative();
                let magnitude = if negative { coefficient.negated() } else { coefficient };
                let id = (magnitude.to_i64() != Some(1))
                    .then(|| writer.arena.add_number(&magnitude, false));
                path.last_mut()
                    .map_or(&mut root, |leaf| &mut leaf.1)
                    .push((None, Part { id, negative }));
            }
        }
        let whole = writer.sum(root);
        let root = writer.signed(whole);
        Expr::copy_of(&arena, root)
    }
}

impl Writer<'_> {
    fn sum(&mut self, branches: Branches) -> Part {
        let mut sum: Option<Part> = None;
        // In Horner's form, the branches of one variable so far, and the power still owed to them.
        let mut nested: Option<(Power, Part)> = None;
        for (edge, mut part) in branches {
            match (nested.take(), edge) {
                (Some((owed, inner)), Some(edge)) if self.horner && owed.var() == edge.var() => {
                    let raised = self
                        .times(inner, Power::new(edge.var(), owed.exponent() - edge.exponent()));
                    part = self.plus(Some(raised), part);
                }
                (Some((owed, inner)), _) => {
                    let raised = self.times(inner, owed);
                    sum = Some(self.plus(sum, raised));
                }
                (None, _) => {}
            }
            match edge {
                Some(edge) => nested = Some((edge, part)),
                None => sum = Some(self.plus(sum, part)),
            }
        }
        if let Some((owed, inner)) = nested {
            let raised = self.times(inner, owed);
            sum = Some(self.plus(sum, raised));
        }
        sum.unwrap_or_else(|| Part { id: Some(self.arena.add_natural(0)), negative: false })
    }

    fn times(&mut self, part: Part, power: Power) -> Part {
        let mut factor = self.generators[power.var() as usize];
        if power.exponent() > 1 {
            let exponent = self.arena.add_natural(power.exponent());
            factor = self.arena.add_binary(Op::Pow, factor, exponent);
        }
        Part { id: Some(self.arena.chain(Op::Mul, part.id, factor)), ..part }
    }

    fn plus(&mut self, sum: Option<Part>, part: Part) -> Part {
        let Some(sum) = sum else { return part };
        let mut total = self.signed(sum);
        let id = part.id.unwrap_or_else(|| self.arena.add_natural(1));
        for term in self.arena.summands(id, |_| false) {
            total = self.arena.add_binary(
                if term.inverted == part.negative { Op::Add } else { Op::Sub },
                total,
                term.id,
            );
        }
        Part { id: Some(total), negative: false }
    }

    fn signed(&mut self, part: Part) -> NodeId {
        let id = part.id.unwrap_or_else(|| self.arena.add_natural(1));
        if part.negative { self.arena.add_negated(id) } else { id }
    }
}

//! The way a person writes a term: long sums and products lean left, numbers lead a product, a
//! product has one fraction bar, and a sum starts with a positive term.
//!
//! Tidying keeps the value, adds no pole, and never adds to the size.

use rustc_hash::FxHashMap;

use super::{Arena, NodeId, Op, Operand, Stored};

/// A tidy term, with its sign kept apart until its place is known.
#[derive(Clone, Copy)]
struct Signed {
    id: NodeId,
    negative: bool,
}

enum Shape {
    Sum(Vec<Operand>),
    Product(Vec<Operand>, bool),
    Other,
}

impl Arena {
    /// Adds the tidy form of `root`. The time is linear in its size as a tree.
    pub fn tidy(&mut self, root: NodeId) -> NodeId {
        let mut done: FxHashMap<NodeId, Signed> = FxHashMap::default();
        let mut pending = vec![(root, None)];
        while let Some((id, shape)) = pending.pop() {
            let Some(shape) = shape else {
                if !done.contains_key(&id) {
                    let shape = self.shape(id);
                    let needed = match &shape {
                        Shape::Sum(operands) | Shape::Product(operands, _) => {
                            operands.iter().map(|o| o.id).collect()
                        }
                        Shape::Other => self.children(id).to_vec(),
                    };
                    pending.push((id, Some(shape)));
                    pending.extend(needed.into_iter().map(|id| (id, None)));
                }
                continue;
            };
            let tidy = match shape {
                Shape::Sum(terms) => self.tidy_sum(&terms, &done),
                Shape::Product(factors, negated) => self.tidy_product(&factors, negated, &done),
                Shape::Other => self.tidy_children(id, &done),
            };
            done.insert(id, tidy);
        }
        self.with_sign(done[&root])
    }

    fn shape(&self, id: NodeId) -> Shape {
        match self.node(id) {
            Stored::Neg(_) | Stored::Binary(Op::Add | Op::Sub, _) => {
                Shape::Sum(self.summands(id, |_| false))
            }
            Stored::Binary(Op::Mul | Op::Div, _) => {
                let (factors, negated) = self.factors(id, |_| false);
                Shape::Product(factors, negated)
            }
            _ => Shape::Other,
        }
    }

    fn tidy_sum(&mut self, operands: &[Operand], done: &FxHashMap<NodeId, Signed>) -> Signed {
        let signed =
            |o: &Operand| Signed { negative: done[&o.id].negative != o.inverted, ..done[&o.id] };
        let mut terms: Vec<Signed> = operands.iter().map(signed).collect();
        // A sum of negative terms only is the negative of a sum.
        let positive = terms.iter().position(|term| !term.negative);
        let first = terms.remove(positive.unwrap_or(0));
        let add = |sum, term: &Signed| {
            self.add_binary(
                if term.negative == first.negative { Op::Add } else { Op::Sub },
                sum,
                term.id,
            )
        };
        Signed { id: terms.iter().fold(first.id, add), ..first }
    }

    fn tidy_product(
        &mut self,
        factors: &[Operand],
        negated: bool,
        done: &FxHashMap<NodeId, Signed>,
    ) -> Signed {
        let negative =
            factors.iter().fold(negated, |sign, factor| sign != done[&factor.id].negative);
        let [top, bottom] = [false, true].map(|inverted| {
            let side = factors.iter().filter(|factor| factor.inverted == inverted);
            let mut ids: Vec<NodeId> = side.map(|factor| done[&factor.id].id).collect();
            ids.retain(|&id| self.literal(id).is_none_or(|number| number.to_i64() != Some(1)));
            ids.sort_by_key(|&id| self.literal(id).is_none());
            ids.into_iter().reduce(|a, b| self.add_binary(Op::Mul, a, b))
        });
        let top = top.unwrap_or_else(|| self.add_natural(1));
        Signed { id: bottom.map_or(top, |bottom| self.add_binary(Op::Div, top, bottom)), negative }
    }

    fn tidy_children(&mut self, id: NodeId, done: &FxHashMap<NodeId, Signed>) -> Signed {
        let mut children = self.children(id).to_vec();
        children.iter_mut().for_each(|child| *child = self.with_sign(done[child]));
        let id = match self.node(id) {
            Stored::Binary(op, _) => self.add_binary(op, children[0], children[1]),
            Stored::Call(name, _) => self.add_call(name, &children),
            _ => id,
        };
        Signed { id, negative: false }
    }

    fn with_sign(&mut self, term: Signed) -> NodeId {
        if term.negative { self.add_negated(term.id) } else { term.id }
    }

    /// The negative of a left-leaning term, with no new brackets: `-a*b - c` for `a*b + c`.
    pub fn add_negated(&mut self, id: NodeId) -> NodeId {
        let (mut first, mut rest, mut in_product) = (id, Vec::new(), false);
        while let Stored::Binary(op, [a, b]) = self.node(first) {
            rest.push(match op {
                Op::Add if !in_product => (Op::Sub, b),
                Op::Sub if !in_product => (Op::Add, b),
                Op::Mul | Op::Div => (op, b),
                _ => break,
            });
            in_product = matches!(op, Op::Mul | Op::Div);
            first = a;
        }
        let negated = self.add_neg(first);
        rest.into_iter().rev().fold(negated, |a, (op, b)| self.add_binary(op, a, b))
    }
}

#[cfg(test)]
mod tests {
    use crate::expr::Expr;

    #[test]
    fn terms_read_naturally() {
        let cases = [
            ("a + (b - (c - d))", "a + b - c + d"),
            ("-a + b", "b - a"),
            ("-(a + b)", "-a - b"),
            ("a - -b*c", "a + b*c"),
            ("x*2*(1/y)/z", "2*x/(y*z)"),
            ("(-a - b)*c", "-(a + b)*c"),
            ("f(-(x*y))^-(2)", "f(-x*y)^-2"),
            ("1/1", "1"),
            ("--x", "x"),
        ];
        for (text, expected) in cases {
            let expr: Expr = text.parse().unwrap();
            let mut arena = (**expr.arena()).clone();
            let tidy = arena.tidy(expr.root());
            assert_eq!(Expr::copy_of(&arena, tidy).to_string(), expected);
        }
    }
}

//! The way a person writes a term: long sums and products lean left, numbers lead a product, a
//! product has one fraction bar and one power of each base, and a sum starts with a positive term.
//!
//! Tidying keeps the value, adds no pole, and never adds to the size.

use rustc_hash::FxHashMap;

use super::{Arena, NodeId, Op, Operand, Stored};
use crate::FxIndexMap;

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
        let mut groups = FxIndexMap::<NodeId, (Operand, Vec<i128>)>::default();
        let mut merged = Vec::new();
        for factor in factors {
            let factor = Operand { id: done[&factor.id].id, ..*factor };
            let (base, exponent) = self.as_power(factor.id).unwrap_or((factor.id, 1));
            match self.literal(base) {
                Some(number) if number.to_i64() == Some(1) => {}
                Some(_) => merged.push(factor),
                None => {
                    let exponents = &mut groups.entry(base).or_insert((factor, Vec::new())).1;
                    exponents.push(if factor.inverted { -exponent } else { exponent });
                }
            }
        }
        for (base, (first, exponents)) in groups {
            let total: i128 = exponents.iter().sum();
            if exponents.len() == 1 {
                merged.push(first);
            } else if total != 0 {
                merged.push(Operand { id: self.add_power(base, total.abs()), inverted: total < 0 });
            }
        }
        let [top, bottom] = [false, true].map(|inverted| {
            let side = merged.iter().filter(|factor| factor.inverted == inverted);
            side.map(|factor| factor.id).reduce(|a, b| self.add_binary(Op::Mul, a, b))
        });
        let top = top.unwrap_or_else(|| self.add_natural(1));
        Signed { id: bottom.map_or(top, |bottom| self.add_binary(Op::Div, top, bottom)), negative }
    }

    fn tidy_children(&mut self, id: NodeId, done: &FxHashMap<NodeId, Signed>) -> Signed {
        let mut children = self.children(id).to_vec();
        children.iter_mut().for_each(|child| *child = self.with_sign(done[child]));
        let id = match self.node(id) {
            Stored::Binary(op, _) => {
                let power = self.add_binary(op, children[0], children[1]);
                match self.as_power(power).zip(self.as_power(children[0])) {
                    Some(((_, outer), (base, inner))) => self.add_power(base, outer * inner),
                    None => power,
                }
            }
            Stored::Call(name, _) => self.add_call(name, &children),
            _ => id,
        };
        Signed { id, negative: false }
    }

    /// The base and the exponent of a power whose exponent is written as a word-sized integer.
    fn as_power(&self, id: NodeId) -> Option<(NodeId, i128)> {
        let Stored::Binary(Op::Pow, [base, exponent]) = self.node(id) else { return None };
        let value = |id| self.literal(id)?.to_i64().map(i128::from);
        match self.node(exponent) {
            Stored::Neg([magnitude]) => Some((base, -value(magnitude)?)),
            _ => Some((base, value(exponent)?)),
        }
    }

    fn add_power(&mut self, base: NodeId, exponent: i128) -> NodeId {
        if exponent == 1 {
            return base;
        }
        let exponent = self.add_number(&exponent.into(), false);
        self.add_binary(Op::Pow, base, exponent)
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
            ("(a + b)^5*c/(a + b)^2*c*(d^2)^-3", "(a + b)^3*c^2*d^-6"),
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

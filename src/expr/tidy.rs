//! The way a person writes a term: long sums and products lean left, numbers and variables lead a
//! product, a product has one fraction bar and one power of each base, and a sum starts with a
//! positive term. A difference takes up a leading minus sign.
//!
//! Tidying keeps the value, adds no pole, and never adds to the size.

use super::chain::Chain;
use super::{Arena, NodeId, Op, Operand, Stored};
use crate::FxIndexMap;
use crate::sorting::Arrange;

/// A tidy term, with its sign kept apart until its place is known.
#[derive(Clone, Copy)]
struct Signed {
    id: NodeId,
    negative: bool,
}

impl Arena {
    /// Adds the tidy form of `root`. The time is linear in its size as a tree.
    pub fn tidy(&mut self, root: NodeId) -> NodeId {
        let mut done = vec![Signed { id: root, negative: false }; root.index() + 1];
        for Chain { id, operands, negated } in self.chains(root, |_| false) {
            let tidy = match self.join(id) {
                Some(Op::Add) => {
                    let signed = |term: &Operand| {
                        let Signed { id, negative } = done[term.id.index()];
                        Operand { id, inverted: negative != term.inverted }
                    };
                    self.tidy_sum(operands.iter().map(signed).collect())
                }
                Some(_) => self.tidy_product(&operands, negated, &done),
                None => self.tidy_children(id, &done),
            };
            done[id.index()] = tidy;
        }
        self.with_sign(done[root.index()])
    }

    fn tidy_sum(&mut self, terms: Vec<Operand>) -> Signed {
        let Operand { id, inverted } = self.add_sum(terms);
        Signed { id, negative: inverted }
    }

    /// A sum of one or more terms that starts with a positive one, and whether it is to be negated.
    pub fn add_sum(&mut self, mut terms: Vec<Operand>) -> Operand {
        // A sum of negative terms only is the negative of a sum.
        let first = terms.remove(terms.iter().position(|term| !term.inverted).unwrap_or(0));
        let add = |sum, term: &Operand| {
            let op = if term.inverted == first.inverted { Op::Add } else { Op::Sub };
            self.add_binary(op, sum, term.id)
        };
        Operand { id: terms.iter().fold(first.id, add), ..first }
    }

    /// A product with at most one fraction bar.
    pub fn add_product(&mut self, factors: &[Operand]) -> NodeId {
        let [top, bottom] = [false, true].map(|inverted| {
            let side = factors.iter().filter(|factor| factor.inverted == inverted);
            side.map(|factor| factor.id).reduce(|a, b| self.add_binary(Op::Mul, a, b))
        });
        let top = top.unwrap_or_else(|| self.add_natural(1));
        bottom.map_or(top, |bottom| self.add_binary(Op::Div, top, bottom))
    }

    fn tidy_product(&mut self, factors: &[Operand], negated: bool, done: &[Signed]) -> Signed {
        let negative =
            factors.iter().fold(negated, |sign, factor| sign != done[factor.id.index()].negative);
        let mut groups = FxIndexMap::<NodeId, (Operand, Vec<i128>)>::default();
        let mut merged = Vec::new();
        for factor in factors {
            let factor = Operand { id: done[factor.id.index()].id, ..*factor };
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
        merged.arrange_by_key(|factor| self.place_in_product(factor.id));
        Signed { id: self.add_product(&merged), negative }
    }

    /// Numbers, then constants such as `sqrt(2)`, then powers of variables, then the rest.
    fn place_in_product(&self, factor: NodeId) -> u8 {
        let (base, _) = self.as_power(factor).unwrap_or((factor, 1));
        match self.node(base) {
            Stored::Number(_) => 0,
            Stored::Variable(_) => 2,
            _ if self.children(base).iter().all(|&child| self.literal(child).is_some()) => 1,
            _ => 3,
        }
    }

    fn tidy_children(&mut self, id: NodeId, done: &[Signed]) -> Signed {
        let mut children = self.children(id).to_vec();
        if let Some((base, exponent)) =
            self.as_power(id).filter(|(base, _)| done[base.index()].negative)
        {
            let id = self.add_power(done[base.index()].id, exponent);
            return Signed { id, negative: exponent % 2 != 0 };
        }
        children.iter_mut().for_each(|child| *child = self.with_sign(done[child.index()]));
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
    pub fn as_power(&self, id: NodeId) -> Option<(NodeId, i128)> {
        let Stored::Binary(Op::Pow, [base, exponent]) = self.node(id) else { return None };
        Some((base, self.signed_integer(exponent)?.into()))
    }

    fn add_power(&mut self, base: NodeId, exponent: i128) -> NodeId {
        if exponent == 1 {
            return base;
        }
        let exponent = self.add_number(&exponent.into(), false);
        self.add_binary(Op::Pow, base, exponent)
    }

    fn with_sign(&mut self, term: Signed) -> NodeId {
        if !term.negative {
            return term.id;
        }
        let mut terms = self.summands(term.id, |_| false);
        terms.iter_mut().for_each(|term| term.inverted ^= true);
        if terms.iter().all(|term| term.inverted) {
            let reversed = self.reverse_a_difference(terms[0].id);
            let Some(id) = reversed else { return self.add_negated(term.id) };
            terms[0] = Operand { id, inverted: false };
        }
        self.add_sum(terms).id
    }

    /// The negative of a tidy product, if it can do without a sign: `c*(b - a)` for `c*(a - b)`.
    fn reverse_a_difference(&mut self, product: NodeId) -> Option<NodeId> {
        let (mut factors, _) = self.factors(product, |_| false);
        let (at, mut terms, exponent) = factors.iter().enumerate().find_map(|(at, factor)| {
            let (base, exponent) = self.as_power(factor.id).unwrap_or((factor.id, 1));
            let terms = self.summands(base, |_| false);
            let is_difference = terms.len() > 1 && terms.iter().any(|term| term.inverted);
            (exponent % 2 != 0 && is_difference).then_some((at, terms, exponent))
        })?;
        terms.iter_mut().for_each(|term| term.inverted ^= true);
        let reversed = Some(self.add_sum(terms)).filter(|sum| !sum.inverted)?;
        factors[at].id = self.add_power(reversed.id, exponent);
        Some(self.add_product(&factors))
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
            ("(-a - b)*c", "-c*(a + b)"),
            ("f(x)*y*sqrt(2)", "sqrt(2)*y*f(x)"),
            ("f(-(x*y))^-(2)", "f(-x*y)^-2"),
            ("(a + b)^5*c/(a + b)^2*c*(d^2)^-3", "c^2*d^-6*(a + b)^3"),
            ("-2*(a - b)^3/c", "2*(b - a)^3/c"),
            ("-x/(x - 1) - y", "x/(1 - x) - y"),
            ("(-a - b)^2*(-c)^3", "-c^3*(a + b)^2"),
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

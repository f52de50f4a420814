//! What a term divides by, as it is written.

use rustc_hash::FxHashSet;

use super::{Form, Normalizer};
use crate::algebra::poly::Poly;
use crate::algebra::ring::IBig;
use crate::error::Result;
use crate::expr::{NodeId, Op, Stored};

impl Normalizer {
    /// The subterms that must not vanish for `roots` to be defined, bottom-up. A product or a
    /// power is given as its factors, and a literal not at all.
    pub fn divisors(&mut self, roots: &[NodeId]) -> Result<Vec<NodeId>> {
        let mut pending = Vec::new();
        for id in self.arena.subterms(roots, |_| false) {
            match self.arena.node(id) {
                Stored::Binary(Op::Div, [_, b]) => pending.push(b),
                Stored::Binary(Op::Pow, [a, b])
                    if self.integer(b)?.is_some_and(|n| n < IBig::ZERO) =>
                {
                    pending.push(a)
                }
                _ => {}
            }
        }
        let (mut seen, mut divisors) = (FxHashSet::default(), Vec::new());
        while let Some(id) = pending.pop() {
            match self.arena.node(id) {
                _ if !seen.insert(id) => {}
                Stored::Number(_) => {}
                Stored::Binary(Op::Mul, factors) => pending.extend(factors),
                Stored::Neg([a]) | Stored::Binary(Op::Div, [a, _]) => pending.push(a),
                Stored::Binary(Op::Pow, [a, b]) => match self.integer(b)? {
                    Some(n) => pending.extend((!n.is_zero()).then_some(a)),
                    None => divisors.push(id),
                },
                _ => divisors.push(id),
            }
        }
        divisors.sort_unstable();
        Ok(divisors)
    }

    /// The value of an exponent, if it is an integer however disguised.
    pub fn integer(&mut self, id: NodeId) -> Result<Option<IBig>> {
        Ok(self.constant(id)?.filter(|number| number.is_integer()).map(|number| number.0.numerator))
    }

    /// What a form divides by when it is written out: its denominator, and those inside its atoms.
    pub fn denominators<'a>(&'a self, form: &'a Form) -> impl Iterator<Item = &'a Poly<IBig>> {
        let generators = self.generators.reached_from([&form.numerator, &form.denominator]);
        let atoms = generators.into_iter().filter_map(|var| self.generators.as_atom(var));
        let inner = atoms.flat_map(|atom| &atom.arguments).map(|argument| &argument.denominator);
        inner.chain([&form.denominator])
    }
}

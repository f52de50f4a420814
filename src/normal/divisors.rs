//! What a term divides by, as it is written.

use rustc_hash::FxHashSet;

use super::{Form, Normalizer};
use crate::algebra::poly::Poly;
use crate::algebra::ring::IBig;
use crate::error::Result;
use crate::expr::{NodeId, Op, Stored};

/// The subterms that must not vanish for `roots` to be defined, bottom-up. A product or a
/// power is given as its factors, and a literal not at all.
pub fn written(normalizer: &mut Normalizer, roots: &[NodeId]) -> Result<Vec<NodeId>> {
    let mut pending = Vec::new();
    for id in normalizer.arena.subterms(roots, |_| false) {
        match normalizer.arena.node(id) {
            Stored::Binary(Op::Div, [_, b]) => pending.push(b),
            Stored::Binary(Op::Pow, [a, b])
                if normalizer.integer(b)?.is_some_and(|n| n < IBig::ZERO) =>
            {
                pending.push(a)
            }
            _ => {}
        }
    }
    let (mut seen, mut divisors) = (FxHashSet::default(), Vec::new());
    while let Some(id) = pending.pop() {
        match normalizer.arena.node(id) {
            _ if !seen.insert(id) => {}
            Stored::Number(_) => {}
            Stored::Binary(Op::Mul, factors) => pending.extend(factors),
            Stored::Neg([a]) | Stored::Binary(Op::Div, [a, _]) => pending.push(a),
            Stored::Binary(Op::Pow, [a, b]) => match normalizer.integer(b)? {
                Some(n) => pending.extend((!n.is_zero()).then_some(a)),
                None => divisors.push(id),
            },
            _ => divisors.push(id),
        }
    }
    divisors.sort_unstable();
    Ok(divisors)
}

/// What a form divides by when it is written out: its denominator, and those inside its atoms.
pub fn denominators<'a>(
    normalizer: &'a Normalizer,
    form: &'a Form,
) -> impl Iterator<Item = &'a Poly<IBig>> {
    let generators = normalizer.generators.reached_from([&form.numerator, &form.denominator]);
    let atoms = generators.into_iter().filter_map(|var| normalizer.generators.as_atom(var));
    let inner = atoms.flat_map(|atom| &atom.arguments).map(|argument| &argument.denominator);
    inner.chain([&form.denominator])
}

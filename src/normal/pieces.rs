//! Forms taken apart into terms and factors, and written with any term for each generator.

use super::polys::{Stored, typed};
use super::render::Renderer;
use super::{Form, Normalizer};
use crate::algebra::poly::{Poly, Var};
use crate::algebra::ring::{IBig, Ring};
use crate::budget::times;
use crate::error::{ErrorKind, Result};
use crate::expr::NodeId;

/// The cost of adding the nodes for one word of a form.
const WORD_COST: usize = 200;

/// What factoring may cost before a polynomial is taken to be one factor.
const FACTOR_SHARE: u64 = 2_000_000;

pub type Factors = Vec<(Poly<IBig>, u64)>;

/// The expanded fraction, in which `generator` gives the term for each variable and atom.
pub fn write(
    normalizer: &mut Normalizer,
    form: &Form,
    generator: impl Fn(Var) -> NodeId,
) -> Result<NodeId> {
    normalizer.budget().spend(times([normalizer.fractions.words(form), WORD_COST]))?;
    Ok(Renderer { arena: normalizer.arena_mut(), generator, decimals: false }.fraction(form))
}

/// Each term of the numerator over the denominator.
pub fn summands(normalizer: &Normalizer, form: &Form) -> Result<Vec<Form>> {
    let term = |(powers, c): (&[_], &IBig)| {
        let term = Poly::term(powers.iter().copied(), c.clone());
        if form.denominator == normalizer.polys().one() {
            return Ok(normalizer.fractions.whole(term));
        }
        normalizer.fractions.reduce(term, form.denominator.clone())
    };
    form.numerator.iter().map(term).collect()
}

/// A constant and powers whose product is a nonzero polynomial. They are irreducible where that
/// is cheap and has a meaning.
pub fn cheap_factors(normalizer: &Normalizer, poly: &Poly<IBig>) -> Result<(Poly<IBig>, Factors)> {
    let factor = || {
        typed!(normalizer.polys(), |ring: R| {
            let factored = ring.factor(&R::decode(poly))?;
            let factors = factored.factors.into_iter();
            let factors = factors.map(|(factor, k)| (R::encode(factor), k.unsigned_abs()));
            Ok((R::encode(ring.constant(factored.constant)), factors.collect()))
        })
    };
    match normalizer.budget().attempt(FACTOR_SHARE, factor) {
        Ok(Some(factored)) => Ok(factored),
        Err(error) if error.kind() != ErrorKind::Undefined => Err(error),
        _ if poly.is_constant() => Ok((poly.clone(), Vec::new())),
        _ => Ok((normalizer.polys().one(), vec![(poly.clone(), 1)])),
    }
}

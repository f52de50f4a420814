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

impl Normalizer {
    /// The expanded fraction, in which `generator` gives the term for each variable and atom.
    pub fn write(&mut self, form: &Form, generator: impl Fn(Var) -> NodeId) -> Result<NodeId> {
        self.budget().spend(times([self.fractions.words(form), WORD_COST]))?;
        Ok(Renderer { arena: self.arena_mut(), generator, decimals: false }.fraction(form))
    }

    /// Each term of the numerator over the denominator.
    pub fn summands(&self, form: &Form) -> Result<Vec<Form>> {
        let term = |(powers, c): (&[_], &IBig)| {
            let term = Poly::term(powers.iter().copied(), c.clone());
            if form.denominator == self.polys().one() {
                return Ok(self.fractions.whole(term));
            }
            self.fractions.reduce(term, form.denominator.clone())
        };
        form.numerator.iter().map(term).collect()
    }

    /// A constant and powers whose product is a nonzero polynomial. They are irreducible where that
    /// is cheap and has a meaning.
    pub fn cheap_factors(&self, poly: &Poly<IBig>) -> Result<(Poly<IBig>, Factors)> {
        let factor = || {
            typed!(self.polys(), |ring: R| {
                let factored = ring.factor(&R::decode(poly))?;
                let factors = factored.factors.into_iter();
                let factors = factors.map(|(factor, k)| (R::encode(factor), k.unsigned_abs()));
                Ok((R::encode(ring.constant(factored.constant)), factors.collect()))
            })
        };
        match self.budget().attempt(FACTOR_SHARE, factor) {
            Ok(Some(factored)) => Ok(factored),
            Err(error) if error.kind() != ErrorKind::Undefined => Err(error),
            _ if poly.is_constant() => Ok((poly.clone(), Vec::new())),
            _ => Ok((self.polys().one(), vec![(poly.clone(), 1)])),
        }
    }
}

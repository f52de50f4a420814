//! Ideals of polynomials over a field, and the quotient rings by them.
//!
//! Buchberger's algorithm takes small input straight to a lexicographic basis. All else goes by F4
//! to a graded one, which is enough to test membership, and from there to the lexicographic one.

mod basis;
mod buchberger;
mod f4;
mod fglm;
mod matrix;
mod plain;
mod quotient;
mod rationals;
mod table;
mod words;

pub use basis::Basis;
pub use quotient::QuotientRing;
pub use table::MonomialOrder;

use super::tuning::{BUCHBERGER_SHARE, WIDE_BUCHBERGER_SHARE};
use super::{Coefficients, Of, PolyRing};
use crate::algebra::ring::{Field, Ring};
use crate::budget::times;
use crate::error::Result;

/// An ideal. Canonical form: its reduced Gröbner basis in lexicographic order, so `==` is equality.
#[derive(Clone, Debug)]
pub struct Ideal<F: Ring> {
    ring: PolyRing<F>,
    basis: Vec<Of<F>>,
}

impl<F: Field + Coefficients> Ideal<F> {
    /// The ideal that the polynomials generate. All its operations draw on the budget of `ring`.
    pub fn new(ring: &PolyRing<F>, generators: &[Of<F>]) -> Result<Self> {
        match Self::cheap(ring, generators)? {
            Some(ideal) => Ok(ideal),
            None => Basis::graded(ring, generators, MonomialOrder::GradedReverseLex)
                .and_then(|mut basis| Self::of(&mut basis)),
        }
    }

    /// The ideal, if Buchberger's algorithm finds its basis at once.
    pub(crate) fn cheap(ring: &PolyRing<F>, generators: &[Of<F>]) -> Result<Option<Self>> {
        let words: usize = generators.iter().map(|poly| ring.words(poly)).sum();
        // Outside the prime field F4 has no modular method, and gains less.
        let is_narrow = generators.iter().all(|poly| ring.is_narrow(poly));
        let share = if is_narrow { BUCHBERGER_SHARE } else { WIDE_BUCHBERGER_SHARE };
        let share = times([words, generators.len() + 200]).saturating_add(share);
        let basis = ring.budget.attempt(share, || buchberger::reduced_basis(ring, generators))?;
        Ok(basis.map(|basis| Self { ring: ring.clone(), basis }))
    }

    /// The ideal of a graded basis.
    pub(crate) fn of(graded: &mut Basis<F>) -> Result<Self> {
        Ok(Self { basis: graded.lexicographic()?, ring: graded.ring.clone() })
    }

    /// The reduced Gröbner basis: monic, by increasing leading monomial.
    pub fn basis(&self) -> &[Of<F>] {
        &self.basis
    }

    /// Whether the ideal holds 1, so that its generators have no common zero.
    pub fn is_whole(&self) -> bool {
        self.basis.first().is_some_and(|least| least.is_constant())
    }

    /// The normal form of `a`. Two polynomials have the same one if their difference is in the ideal.
    pub fn reduce(&self, a: &Of<F>) -> Result<Of<F>> {
        buchberger::remainder(&self.ring, a, &self.basis)
    }

    /// Whether `a` is in the ideal.
    pub fn contains(&self, a: &Of<F>) -> Result<bool> {
        Ok(self.reduce(a)?.is_empty())
    }

    /// The least ideal that holds both.
    pub fn sum(&self, other: &Self) -> Result<Self> {
        Self::new(&self.ring, &[&self.basis[..], &other.basis].concat())
    }

    /// The ideal of all sums of products of a member of each.
    pub fn product(&self, other: &Self) -> Result<Self> {
        let pairs =
            self.basis.iter().flat_map(|a| other.basis.iter().map(move |b| self.ring.mul(a, b)));
        Self::new(&self.ring, &pairs.collect::<Result<Vec<_>>>()?)
    }

    /// The product of `n` copies; the whole ring for none.
    pub fn pow(&self, n: u64) -> Result<Self> {
        let mut power = Self::new(&self.ring, &[self.ring.one()])?;
        for bit in (0..u64::BITS - n.leading_zeros()).rev() {
            power = power.product(&power)?;
            if n >> bit & 1 == 1 {
                power = power.product(self)?;
            }
        }
        Ok(power)
    }
}

impl<F: Ring> PartialEq for Ideal<F> {
    fn eq(&self, other: &Self) -> bool {
        self.basis == other.basis
    }
}

impl<F: Ring> Eq for Ideal<F> {}

#[cfg(test)]
mod tests;

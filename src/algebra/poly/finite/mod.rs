//! The finite fields that modular algorithms work in, behind one trait for their inner loops.
//!
//! No operation can fail, and none pays: a loop pays for all its steps at once, at the field's
//! [`FiniteField::cost`].

mod binary;
mod extension;
mod field;
mod full;
mod large;
mod logarithms;
mod ntt;
mod sums;
#[cfg(test)]
mod tests;

pub use extension::Extension;
pub use field::FiniteField;
use full::FullWord;
pub use large::LargeField;
pub use logarithms::Logarithms;
pub use sums::Sums;

use super::tuning::MOST_TABLE_ORDER;
use super::{Poly, Terms};
use crate::algebra::ring::{IBig, PrimeField, Residue, Ring, mix};
use crate::budget::{Budget, times};
use crate::error::Result;

impl FiniteField for PrimeField {
    type Elem = Residue;

    fn characteristic(&self) -> IBig {
        self.modulus().into()
    }

    fn cost(&self) -> usize {
        2
    }

    fn one(&self) -> Residue {
        self.one()
    }

    #[inline]
    fn integer(&self, n: &IBig) -> Residue {
        self.integer(n)
    }

    fn to_integer(&self, a: &Residue) -> Option<IBig> {
        Some(self.lift(*a).into())
    }

    fn random(&self, label: u64) -> Residue {
        self.word(mix(self.modulus(), label))
    }

    #[inline]
    fn add(&self, a: &Residue, b: &Residue) -> Residue {
        self.add(*a, *b)
    }

    #[inline]
    fn sub(&self, a: &Residue, b: &Residue) -> Residue {
        self.sub(*a, *b)
    }

    #[inline]
    fn mul(&self, a: &Residue, b: &Residue) -> Residue {
        self.mul(*a, *b)
    }

    fn inverse(&self, a: &Residue) -> Option<Residue> {
        self.inverse(*a)
    }

    #[inline]
    fn combine_rows<const N: usize>(
        &self,
        row: &mut [Residue],
        own: &Residue,
        others: [(&Residue, &[Residue]); N],
    ) {
        self.combine_rows(row, *own, others.map(|(factor, other)| (*factor, other)));
    }

    #[inline]
    fn convolution(&self, a: &[Residue], b: &[Residue]) -> Residue {
        self.convolution(a, b)
    }

    fn convolution_cost(&self, len: usize) -> usize {
        if self.is_short() { len.min(24) + len / 2 + 8 } else { 2 * len + 8 }
    }

    fn transform_cost(&self, len: usize) -> Option<u64> {
        ntt::cost(self, len)
    }

    fn evaluate(&self, sums: &Sums<Residue>) -> Vec<Vec<Residue>> {
        ntt::evaluate(self, sums)
    }
}

/// A field of a given characteristic, in the fastest arithmetic that serves its size.
#[derive(Clone)]
pub enum Working {
    Word(PrimeField),
    Full(FullWord),
    Large(LargeField),
    Tables(Logarithms),
    Extension(Extension),
}

/// Evaluates an expression that is generic over the field in a [`Working`].
macro_rules! with_field {
    ($working:expr, |$field:ident| $body:expr) => {
        match $working {
            $crate::algebra::poly::finite::Working::Word($field) => $body,
            $crate::algebra::poly::finite::Working::Full($field) => $body,
            $crate::algebra::poly::finite::Working::Large($field) => $body,
            $crate::algebra::poly::finite::Working::Tables($field) => $body,
            $crate::algebra::poly::finite::Working::Extension($field) => $body,
        }
    };
}
pub(super) use with_field;

impl Working {
    /// GF(p) itself.
    pub fn prime(p: &IBig, budget: &Budget) -> Result<Self> {
        Self::new(p, 0, budget)
    }

    /// A field with more than `count` elements, for a `count` below 2^31.
    pub fn beyond(p: &IBig, count: u64, budget: &Budget) -> Result<Self> {
        Self::new(p, if *p > count.into() { 0 } else { u64::from(count.ilog2()) + 1 }, budget)
    }

    /// A field to draw random points from. It grows with the number of `failures` so far.
    pub fn for_points(p: &IBig, failures: u64, budget: &Budget) -> Result<Self> {
        Self::new(p, 13 + 4 * failures.min(12), budget)
    }

    /// The smallest field with `2^bits` elements, or one of at least `2^31`.
    fn new(p: &IBig, bits: u64, budget: &Budget) -> Result<Self> {
        let Ok(p) = u64::try_from(p) else {
            return Ok(Self::Large(LargeField::new(p.clone())));
        };
        if p >> PrimeField::BITS > 0 {
            return Ok(Self::Full(FullWord::new(p)));
        }
        let most = Extension::greatest_degree(p);
        let degree = (1..most).find(|&k| p.pow(k) >> bits > 0).unwrap_or(most);
        Ok(if degree == 1 && p > 2 {
            Self::Word(PrimeField::new(p))
        } else if p.pow(degree) <= MOST_TABLE_ORDER {
            Self::Tables(Logarithms::new(p, degree))
        } else {
            budget.spend(times([degree as usize; 4]) * 10 * u64::from(p.ilog2()) + 10_000)?;
            Self::Extension(Extension::new(p, degree))
        })
    }
}

/// The image of `a` under a homomorphism from its coefficients into a field.
pub fn image<R: Ring, F: FiniteField>(
    (ring, field): (&R, &F),
    a: &Poly<R::Elem>,
    map: impl Fn(&R::Elem) -> F::Elem,
    budget: &Budget,
) -> Result<Poly<F::Elem>> {
    let words: usize = a.coefficients().iter().map(|c| ring.words(c)).sum();
    field.pay(times([words + 10, 3]), budget)?;
    budget.store(times([a.len(), field.words()]) + a.power_count() as u64 / 4)?;
    let coefficients: Vec<_> = a.coefficients().iter().map(map).collect();
    if !coefficients.contains(&field.zero()) {
        return Ok(Poly(a.with_coefficients(coefficients)));
    }
    let mut terms = Terms::default();
    for (powers, c) in a.monomials().zip(coefficients).filter(|(_, c)| !field.is_zero(c)) {
        terms.push(powers.iter().copied(), c);
    }
    Ok(terms.into_poly())
}

/// The same terms with integer coefficients, if all lie in the prime field.
pub fn to_integers<F: FiniteField>(field: &F, a: &Terms<F::Elem>) -> Option<Terms<IBig>> {
    let coefficients =
        a.coefficients().iter().map(|c| field.to_integer(c)).collect::<Option<Vec<_>>>()?;
    Some(a.with_coefficients(coefficients))
}

//! The finite fields that modular algorithms work in, behind one trait for their inner loops.
//!
//! No operation can fail, and none pays: a loop pays for all its steps at once, at the field's
//! [`FiniteField::cost`].

mod binary;
mod extension;
mod large;
mod logarithms;
mod ntt;
mod sums;
#[cfg(test)]
mod tests;

use std::fmt::Debug;

pub use extension::Extension;
pub use large::LargeField;
pub use logarithms::Logarithms;
pub use sums::Sums;

use super::{Poly, Terms};
use crate::algebra::ring::{IBig, PrimeField, Residue, Ring, mix};
use crate::budget::{Budget, times};
use crate::error::Result;

/// The cost of an inverse, in products.
pub const INVERSE_STEPS: usize = 150;

/// A field of `p^k` elements.
pub trait FiniteField: Clone + Sync {
    /// An element in canonical form. The default is zero.
    type Elem: Clone + Default + Eq + Debug + Send + Sync;

    fn characteristic(&self) -> IBig;
    /// The cost of one product and sum.
    fn cost(&self) -> usize;
    fn one(&self) -> Self::Elem;
    fn integer(&self, n: &IBig) -> Self::Elem;
    /// The representative in `0..p` of an element of the prime field.
    fn to_integer(&self, a: &Self::Elem) -> Option<IBig>;
    /// A pseudo-random element, fixed by the field and `label`.
    fn random(&self, label: u64) -> Self::Elem;
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// `1/a`; `None` for zero.
    fn inverse(&self, a: &Self::Elem) -> Option<Self::Elem>;

    /// The elements in some order, for an `index` below their number.
    fn nth(&self, index: u64) -> Self::Elem {
        self.integer(&index.into())
    }

    /// A gcd of dense polynomials, paid for, if the field packs them for Euclid's algorithm.
    fn packed_gcd(&self, _: [&[Self::Elem]; 2], _: &Budget) -> Result<Option<Vec<Self::Elem>>> {
        Ok(None)
    }

    /// The degree `k` over the prime field.
    fn degree(&self) -> usize {
        1
    }

    fn order(&self) -> IBig {
        self.characteristic().pow(self.degree())
    }

    /// The words that an element takes.
    fn words(&self) -> usize {
        1
    }

    #[inline]
    fn zero(&self) -> Self::Elem {
        Self::Elem::default()
    }

    #[inline]
    fn is_zero(&self, a: &Self::Elem) -> bool {
        *a == self.zero()
    }

    #[inline]
    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        self.sub(&self.zero(), a)
    }

    /// `a*b + c`.
    #[inline]
    fn mul_add(&self, a: &Self::Elem, b: &Self::Elem, c: &Self::Elem) -> Self::Elem {
        self.add(&self.mul(a, b), c)
    }

    /// The sum of three products.
    #[inline]
    fn dot(&self, pairs: [(&Self::Elem, &Self::Elem); 3]) -> Self::Elem {
        pairs.iter().fold(self.zero(), |sum, (a, b)| self.mul_add(a, b, &sum))
    }

    /// The sum of the products of `a` with `b` reversed, for slices of one length.
    #[inline]
    fn convolution(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Self::Elem {
        a.iter().zip(b.iter().rev()).fold(self.zero(), |sum, (a, b)| self.mul_add(a, b, &sum))
    }

    /// The cost of a convolution of this length.
    fn convolution_cost(&self, len: usize) -> usize {
        (len + 2) * self.cost()
    }

    /// The cost of [`Self::evaluate`] for each factor and each sum, if none is longer than `len`.
    /// `None` if there is no fast product for them.
    fn transform_cost(&self, len: usize) -> Option<u64> {
        sums::cost(self, len)
    }

    /// Sums of products of polynomials, given that they have a [`Self::transform_cost`].
    fn evaluate(&self, sums: &Sums<Self::Elem>) -> Vec<Vec<Self::Elem>> {
        sums::over_integers(self, sums)
    }

    fn pow(&self, a: &Self::Elem, n: u64) -> Self::Elem {
        (0..u64::BITS - n.leading_zeros()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if n >> bit & 1 == 1 { self.mul(&square, a) } else { square }
        })
    }

    /// As [`Self::random`], but never zero.
    fn random_unit(&self, label: u64) -> Self::Elem {
        Some(self.random(label)).filter(|a| !self.is_zero(a)).unwrap_or_else(|| self.one())
    }

    /// Pays for this many products and sums.
    #[inline]
    fn pay(&self, steps: u64, budget: &Budget) -> Result<()> {
        budget.spend(steps.saturating_mul(self.cost() as u64))
    }
}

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
    fn dot(&self, [p, q, r]: [(&Residue, &Residue); 3]) -> Residue {
        self.dot([(*p.0, *p.1), (*q.0, *q.1), (*r.0, *r.1)])
    }

    #[inline]
    fn convolution(&self, a: &[Residue], b: &[Residue]) -> Residue {
        self.convolution(a, b)
    }

    fn convolution_cost(&self, len: usize) -> usize {
        len * if self.is_short() { 1 } else { 2 } + 8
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
    Large(LargeField),
    Tables(Logarithms),
    Extension(Extension),
}

/// Evaluates an expression that is generic over the field in a [`Working`].
macro_rules! with_field {
    ($working:expr, |$field:ident| $body:expr) => {
        match $working {
            $crate::algebra::poly::finite::Working::Word($field) => $body,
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
        let Some(p) = u64::try_from(p).ok().filter(|p| p >> PrimeField::BITS == 0) else {
            return Ok(Self::Large(LargeField::new(p.clone())));
        };
        let most = Extension::greatest_degree(p);
        let degree = (1..most).find(|&k| p.pow(k) >> bits > 0).unwrap_or(most);
        Ok(if degree == 1 && p > 2 {
            Self::Word(PrimeField::new(p))
        } else if p.pow(degree) <= logarithms::MAX_ORDER {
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
        return Ok(Poly(Terms { coefficients, powers: a.powers.clone(), ends: a.ends.clone() }));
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
        a.coefficients().iter().map(|c| field.to_integer(c)).collect::<Option<_>>()?;
    Some(Terms { coefficients, powers: a.powers.clone(), ends: a.ends.clone() })
}

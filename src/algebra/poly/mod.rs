//! Sparse multivariate polynomials.
//!
//! A [`Poly`] is plain data, and a [`PolyRing`] does the arithmetic on it and pays for it from a
//! budget. The ring has every variable there is, so that atoms can join as they are met.

mod accumulator;
mod arithmetic;
mod array_division;
mod content;
mod dense;
mod div;
mod domains;
pub(crate) mod factor;
mod finite;
pub(super) mod gcd;
mod ideal;
mod images;
mod interpolation;
mod long_division;
pub mod monomial;
mod mul;
mod narrow;
mod packing;
mod point;
mod pow;
mod products;
mod reconstruction;
mod recursive;
mod resultant;
mod roots;
mod sampling;
mod substitution;
mod tuning;
mod univariate;

use std::ops::Deref;

use smallvec::SmallVec;

use crate::budget::survey;

pub use arithmetic::{Coefficients, GcdMethod, Of, PolyRing};

pub use factor::Factorable;

pub use ideal::{Basis, Ideal, MonomialOrder, QuotientRing};
pub use monomial::{Power, Var};
pub use narrow::Narrow;
pub use univariate::{Univariate, Univariates};

/// A list of terms in any order, stored flat.
#[derive(PartialEq, Eq, Hash)]
pub struct Terms<C> {
    coefficients: Vec<C>,
    /// The monomials, end to end.
    powers: Vec<Power>,
    /// Where each monomial ends in `powers`.
    ends: SmallVec<[usize; 2]>,
}

/// A polynomial. Canonical form: no coefficient is zero, and the monomials strictly descend.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Poly<C>(Terms<C>);

impl<C> Default for Terms<C> {
    fn default() -> Self {
        Self::with_capacity(0, 0)
    }
}

impl<C: Clone> Clone for Terms<C> {
    fn clone(&self) -> Self {
        self.with_coefficients(self.coefficients.clone())
    }
}

impl<C> Terms<C> {
    /// The same monomials with other coefficients.
    fn with_coefficients<D>(&self, coefficients: Vec<D>) -> Terms<D> {
        invariant!(coefficients.len() == self.len());
        Terms { coefficients, powers: self.powers.clone(), ends: SmallVec::from_slice(&self.ends) }
    }

    pub(crate) fn with_capacity(terms: usize, powers: usize) -> Self {
        Self {
            coefficients: Vec::with_capacity(terms),
            powers: Vec::with_capacity(powers),
            ends: SmallVec::with_capacity(terms),
        }
    }

    /// A list that need not grow while it is short, for at most about this many terms.
    fn for_about(terms: usize) -> Self {
        let terms = terms.min(tuning::RESERVED_TERMS);
        Self::with_capacity(terms, 3 * terms)
    }

    #[inline]
    pub(crate) fn push(&mut self, monomial: impl IntoIterator<Item = Power>, coefficient: C) {
        self.powers.extend(monomial);
        self.ends.push(self.powers.len());
        self.coefficients.push(coefficient);
    }

    /// Moves the terms of another list to the end of this one.
    pub(crate) fn append(&mut self, mut other: Self) {
        if self.is_empty() {
            *self = other;
            return;
        }
        let start = self.powers.len();
        self.ends.extend(other.ends.iter().map(|end| start + end));
        self.powers.append(&mut other.powers);
        self.coefficients.append(&mut other.coefficients);
    }

    pub(crate) fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The total length of the monomials.
    pub(crate) fn power_count(&self) -> usize {
        self.powers.len()
    }

    pub(crate) fn coefficients(&self) -> &[C] {
        &self.coefficients
    }

    #[inline]
    pub(crate) fn monomial(&self, index: usize) -> &[Power] {
        let ends = &self.ends[..];
        &self.powers[index.checked_sub(1).map_or(0, |previous| ends[previous])..ends[index]]
    }

    pub(crate) fn monomials(&self) -> impl ExactSizeIterator<Item = &[Power]> {
        (0..self.ends.len()).map(|index| self.monomial(index))
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = (&[Power], &C)> {
        self.monomials().zip(&self.coefficients)
    }

    /// The terms as a polynomial, given that they are in its canonical form.
    pub(crate) fn into_poly(self) -> Poly<C> {
        invariant!(self.monomials().is_sorted_by(|a, b| a > b));
        Poly(self)
    }
}

impl<C: std::fmt::Debug> std::fmt::Debug for Terms<C> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

#[doc(hidden)]
impl<C> Deref for Poly<C> {
    type Target = Terms<C>;

    fn deref(&self) -> &Terms<C> {
        &self.0
    }
}

impl<C> Poly<C> {
    /// The polynomial with no terms.
    pub fn zero() -> Self {
        Self(Terms::default())
    }

    pub(crate) fn into_terms(self) -> Terms<C> {
        self.0
    }

    /// One term, whose coefficient is not zero.
    pub(crate) fn term(monomial: impl IntoIterator<Item = Power>, coefficient: C) -> Self {
        let powers: Vec<Power> = monomial.into_iter().collect();
        let ends = SmallVec::from_slice(&[powers.len()]);
        Self(Terms { coefficients: vec![coefficient], powers, ends })
    }

    /// The monomials and coefficients, in descending lexicographic order. A monomial lists its
    /// variables by increasing index.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&[Power], &C)> {
        self.iter()
    }

    /// Whether no variable occurs. Zero is constant.
    pub fn is_constant(&self) -> bool {
        self.powers.is_empty()
    }

    /// The value of a nonzero constant.
    pub fn as_constant(&self) -> Option<&C> {
        self.leading_coefficient().filter(|_| self.is_constant())
    }

    /// The coefficient of the first term; `None` for zero.
    pub fn leading_coefficient(&self) -> Option<&C> {
        self.coefficients.first()
    }

    /// The degree in `var`; 0 for zero.
    pub fn degree(&self, var: Var) -> u64 {
        let powers = self.powers.iter().filter(|power| power.var() == var);
        powers.map(|power| power.exponent()).max().unwrap_or(0)
    }

    /// The total degree; 0 for zero.
    pub fn total_degree(&self) -> u64 {
        self.monomials().map(monomial::degree).max().unwrap_or(0)
    }

    /// Each variable that occurs, to its degree: the least common multiple of the monomials.
    pub fn degrees(&self) -> Vec<Power> {
        survey(&self.powers, monomial::highest, |parts| monomial::highest(&parts.concat()))
    }

    /// The greatest monomial that divides every term.
    pub(crate) fn monomial_content(&self) -> Vec<Power> {
        // The last term is the likeliest to share nothing with the first.
        let Some(last) = self.len().checked_sub(1) else { return Vec::new() };
        let mut content = self.monomial(last).to_vec();
        for monomial in self.monomials() {
            if content.is_empty() {
                break;
            }
            if !monomial::divides(&content, monomial) {
                content = monomial::gcd(&content, monomial);
            }
        }
        content
    }

    /// Replaces each power by one that keeps the order of variables and of monomials.
    pub(crate) fn map_powers(mut self, map: impl Fn(Power) -> Power) -> Self {
        self.0.powers.iter_mut().for_each(|power| *power = map(*power));
        self.0.into_poly()
    }

    /// Replaces each coefficient by another that is not zero.
    pub(crate) fn map_coefficients(mut self, map: impl FnMut(C) -> C) -> Self {
        self.0.coefficients = self.0.coefficients.into_iter().map(map).collect();
        self
    }
}

impl<C: Clone> Poly<C> {
    /// The coefficient of `var^exponent`, a polynomial in the other variables.
    pub fn coefficient_of(&self, var: Var, exponent: u64) -> Self {
        let mut terms = Terms::default();
        for (monomial, coefficient) in self.iter() {
            if monomial::exponent(monomial, var) == exponent {
                let others = monomial.iter().copied().filter(|power| power.var() != var);
                terms.push(others, coefficient.clone());
            }
        }
        terms.into_poly()
    }

    /// The nonzero coefficients of the polynomial seen as one in the `main` variables.
    pub(crate) fn coefficients_in(&self, main: impl Fn(Var) -> bool) -> Vec<Self> {
        let mut groups = crate::FxIndexMap::<Vec<Power>, Terms<C>>::default();
        let mut key = Vec::new();
        for (monomial, coefficient) in self.iter() {
            key.clear();
            key.extend(monomial.iter().filter(|power| main(power.var())));
            let group = groups.get_index_of(&key);
            let group =
                group.unwrap_or_else(|| groups.insert_full(key.clone(), Terms::default()).0);
            let others = monomial.iter().copied().filter(|power| !main(power.var()));
            groups[group].push(others, coefficient.clone());
        }
        groups.into_values().map(Terms::into_poly).collect()
    }
}

#[cfg(test)]
mod tests;

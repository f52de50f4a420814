//! The ring of polynomials, what it asks of its coefficients, and its operations that take linear
//! time.

use std::cmp::Ordering;

use super::tuning::POLY_COST;
use super::{Poly, Power, Terms, Var, monomial};
use crate::algebra::ring::{Cofactors, IBig, IntegralDomain, Ring, Ufd};
use crate::budget::{Budget, product_cost, times};
use crate::error::Result;

/// The words that a term takes besides its powers and the digits of its coefficient.
pub(super) const TERM_WORDS: usize = 4;

/// A ring that polynomials take coefficients from. `impl Coefficients for MyRing {}` is all that a
/// ring needs; the built-in rings have faster methods behind it.
pub trait Coefficients: Ring {
    /// The product of polynomials that have at least two terms each.
    #[doc(hidden)]
    fn multiply(ring: &PolyRing<Self>, a: &Of<Self>, b: &Of<Self>) -> Result<Of<Self>> {
        ring.heap_product(a, b)
    }

    /// The exact quotient of a nonzero polynomial by one that has at least two terms.
    #[doc(hidden)]
    fn divide_poly(ring: &PolyRing<Self>, a: &Of<Self>, b: &Of<Self>) -> Result<Option<Of<Self>>>
    where
        Self: IntegralDomain,
    {
        ring.heap_quotient(a, b)
    }

    /// The cofactors of primitive, unit normal polynomials that no variable divides. The gcd need
    /// not be unit normal.
    #[doc(hidden)]
    fn primitive_cofactors(
        ring: &PolyRing<Self>,
        a: &Of<Self>,
        b: &Of<Self>,
    ) -> Result<Cofactors<Of<Self>>>
    where
        Self: Ufd,
    {
        ring.sequence_cofactors(a, b)
    }

    /// The characteristic, if it is zero or a prime and [`Self::as_ratio`] knows the ring.
    #[doc(hidden)]
    fn prime_field(&self) -> Option<&IBig> {
        None
    }

    /// The coprime numerator and positive denominator of an element of the prime field. In GF(p)
    /// they are its representative and 1.
    #[doc(hidden)]
    fn as_ratio<'a>(&self, _: &'a Self::Elem) -> Option<[&'a IBig; 2]> {
        None
    }

    /// An upper estimate of the words in a coefficient of `a^n`.
    #[doc(hidden)]
    fn power_words(&self, a: &Of<Self>, n: u64) -> u64 {
        let widest = a.coefficients().iter().map(|c| self.words(c)).max();
        n.saturating_mul(widest.unwrap_or(0) as u64)
    }
}

/// The built-in domains, whose polynomials threads can share. A ring of the user's need not allow it.
pub trait Shared: Coefficients<Elem: Send + Sync> + Ufd + Sync {}

/// A way to compute a polynomial gcd. All give the same answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GcdMethod {
    /// The primitive remainder sequence: simple, and slow on large input.
    Prs,
    /// Brown's dense modular interpolation.
    Dense,
    /// Zippel's sparse modular interpolation.
    Sparse,
}

/// The polynomials over the ring `R`.
pub type Of<R> = Poly<<R as Ring>::Elem>;

/// The polynomials over `R`, in all variables. One is unit normal if its leading coefficient is.
///
/// Every operation pays from the ring's [`Budget`], and is a `Limit` error past it.
#[derive(Clone, Debug)]
pub struct PolyRing<R> {
    pub(crate) base: R,
    pub(crate) budget: Budget,
    /// The method for every gcd that has no structural exit; `None` chooses by estimate.
    pub(crate) gcd_method: Option<GcdMethod>,
}

impl<R: Coefficients> PolyRing<R> {
    /// The polynomials over `base`.
    pub fn new(base: R, budget: Budget) -> Self {
        Self { base, budget, gcd_method: None }
    }

    /// A constant polynomial.
    pub fn constant(&self, value: R::Elem) -> Of<R> {
        if self.base.is_zero(&value) { Poly::zero() } else { Poly::term([], value) }
    }

    /// The polynomial that is one variable.
    pub fn variable(&self, var: Var) -> Result<Of<R>> {
        Ok(Poly::term([Power::checked(var, 1)?], self.base.one()))
    }

    /// The ring of coefficients.
    pub fn base(&self) -> &R {
        &self.base
    }

    /// The same ring, with one method for every gcd. Rings of your own always use the first.
    #[must_use]
    pub fn with_gcd_method(self, method: GcdMethod) -> Self {
        Self { gcd_method: Some(method), ..self }
    }

    /// The image here of a polynomial over Z.
    pub fn from_integers(&self, a: &Poly<IBig>) -> Result<Of<R>> {
        self.map(a, |c| Ok(self.base.integer(c.clone())))
    }

    /// Pays for the gcd of two coefficients of these many words.
    pub(crate) fn pay_gcd(&self, a: usize, b: usize) -> Result<()> {
        self.budget.spend(times([a + 5, b + 5, 2]))
    }

    /// The mean number of words in a coefficient, rounded up.
    pub(super) fn mean_words(&self, a: &Terms<R::Elem>) -> usize {
        self.digit_words(a).div_ceil(a.len().max(1))
    }

    fn digit_words(&self, a: &Terms<R::Elem>) -> usize {
        a.coefficients().iter().map(|c| self.base.words(c)).sum()
    }

    fn term_words(&self, a: &Terms<R::Elem>) -> usize {
        a.len() * TERM_WORDS + a.power_count() + self.digit_words(a)
    }

    /// Pays for one pass over `a` that writes as much as it reads.
    pub(crate) fn pay_pass(&self, a: &Terms<R::Elem>) -> Result<()> {
        self.budget.spend(POLY_COST)?;
        self.budget.store(self.term_words(a) as u64)
    }

    /// Pays for multiplying or dividing every term of `a` by one term.
    pub(super) fn pay_scaling(&self, a: &Of<R>, monomial: &[Power], c: &R::Elem) -> Result<()> {
        self.pay_pass(a)?;
        let words = self.base.words(c);
        self.budget.store(times([a.len(), monomial.len() + words]))?;
        self.budget.spend(product_cost(self.mean_words(a), words).saturating_mul(a.len() as u64))
    }

    /// Sorts terms, adds like ones and drops zeros.
    pub(crate) fn collect(&self, mut terms: Terms<R::Elem>) -> Result<Of<R>> {
        self.pay_pass(&terms)?;
        let no_zeros = !terms.coefficients().iter().any(|c| self.base.is_zero(c));
        if no_zeros && terms.monomials().is_sorted_by(|a, b| a > b) {
            return Ok(terms.into_poly());
        }
        self.budget.spend(times([terms.len(), 8 * (1 + terms.len().ilog2() as usize)]))?;
        let mut all = std::mem::take(&mut terms.coefficients);
        let mut order: Vec<_> = terms.monomials().zip(0..).collect();
        monomial::descend(&mut order);
        let mut sum = Terms::for_about(all.len());
        for like in order.chunk_by(|a, b| a.0 == b.0) {
            let (monomial, first) = like[0];
            let first = std::mem::replace(&mut all[first], self.base.zero());
            let add = |total, &(_, index): &(_, usize)| self.base.add(&total, &all[index]);
            let total = like[1..].iter().try_fold(first, add)?;
            if !self.base.is_zero(&total) {
                sum.push(monomial.iter().copied(), total);
            }
        }
        Ok(sum.into_poly())
    }

    /// The polynomials over another ring, on the same budget.
    pub fn over<S: Coefficients>(&self, base: S) -> PolyRing<S> {
        PolyRing { base, budget: self.budget.clone(), gcd_method: self.gcd_method }
    }

    /// The image here of a polynomial over any ring, under a map of coefficients.
    pub fn map<C>(&self, a: &Poly<C>, mut map: impl FnMut(&C) -> Result<R::Elem>) -> Result<Of<R>> {
        let mut terms = Terms::with_capacity(a.len(), a.power_count());
        for (powers, coefficient) in a.iter() {
            let image = map(coefficient)?;
            if !self.base.is_zero(&image) {
                terms.push(powers.iter().copied(), image);
            }
        }
        self.pay_pass(&terms)?;
        Ok(terms.into_poly())
    }

    /// `a + sign(b)`, where `sign` keeps or negates a coefficient.
    fn merge(&self, a: &Of<R>, b: &Of<R>, sign: impl Fn(R::Elem) -> R::Elem) -> Result<Of<R>> {
        self.pay_pass(a)?;
        self.pay_pass(b)?;
        let mut sum = Terms::with_capacity(a.len() + b.len(), a.power_count() + b.power_count());
        let (mut i, mut j) = (0, 0);
        while i < a.len() || j < b.len() {
            let order = match (i < a.len(), j < b.len()) {
                (true, true) => a.monomial(i).cmp(b.monomial(j)),
                (true, false) => Ordering::Greater,
                (false, _) => Ordering::Less,
            };
            let right = || sign(b.coefficients()[j].clone());
            let (monomial, coefficient) = match order {
                Ordering::Greater => (a.monomial(i), a.coefficients()[i].clone()),
                Ordering::Less => (b.monomial(j), right()),
                Ordering::Equal => (a.monomial(i), self.base.add(&a.coefficients()[i], &right())?),
            };
            if !self.base.is_zero(&coefficient) {
                sum.push(monomial.iter().copied(), coefficient);
            }
            i += usize::from(order.is_ge());
            j += usize::from(order.is_le());
        }
        Ok(sum.into_poly())
    }

    /// `a*c*monomial`.
    pub(crate) fn mul_term(&self, a: &Of<R>, monomial: &[Power], c: &R::Elem) -> Result<Of<R>> {
        self.pay_scaling(a, monomial, c)?;
        if monomial.is_empty() && self.base.is_one(c) {
            return Ok(a.clone());
        }
        if !monomial.is_empty() && monomial::may_overflow(&a.powers, monomial) {
            monomial::checked_product(&a.degrees(), monomial)?;
        }
        let mut product = Terms::with_capacity(a.len(), a.power_count() + a.len() * monomial.len());
        for (powers, coefficient) in a.iter() {
            let coefficient = self.base.mul(coefficient, c)?;
            if !self.base.is_zero(&coefficient) {
                product.push(monomial::product(powers, monomial), coefficient);
            }
        }
        Ok(product.into_poly())
    }

    /// The partial derivative.
    pub fn derivative(&self, a: &Of<R>, var: Var) -> Result<Of<R>> {
        let by = [Power::checked(var, 1)?];
        let mut terms = Terms::default();
        for (powers, coefficient) in a.iter() {
            let exponent = monomial::exponent(powers, var);
            if exponent > 0 {
                let coefficient =
                    self.base.mul(coefficient, &self.base.integer(exponent.into()))?;
                terms.push(monomial::quotient(powers, &by), coefficient);
            }
        }
        self.collect(terms)
    }

    /// Renames the variables by a one-to-one map, given as pairs sorted by the old name.
    pub(crate) fn rename(&self, a: &Of<R>, map: &[(Var, Var)]) -> Result<Of<R>> {
        if map.iter().all(|(old, new)| old == new) {
            self.pay_pass(a)?;
            return Ok(a.clone());
        }
        let rename = |power: &Power| {
            let at = map.partition_point(|&(old, _)| old < power.var());
            Power::new(map[at].1, power.exponent())
        };
        let mut terms = Terms::with_capacity(a.len(), a.power_count());
        let mut renamed = Vec::new();
        for (powers, coefficient) in a.iter() {
            renamed.extend(powers.iter().map(rename));
            monomial::normalize(&mut renamed)?;
            terms.push(renamed.drain(..), coefficient.clone());
        }
        self.collect(terms)
    }
}

impl<R: Coefficients> Ring for PolyRing<R> {
    type Elem = Of<R>;

    fn zero(&self) -> Of<R> {
        Poly::zero()
    }

    fn one(&self) -> Of<R> {
        self.constant(self.base.one())
    }

    fn integer(&self, n: IBig) -> Of<R> {
        self.constant(self.base.integer(n))
    }

    fn neg(&self, a: Of<R>) -> Of<R> {
        a.map_coefficients(|c| self.base.neg(c))
    }

    fn add(&self, a: &Of<R>, b: &Of<R>) -> Result<Of<R>> {
        self.merge(a, b, |c| c)
    }

    fn mul(&self, a: &Of<R>, b: &Of<R>) -> Result<Of<R>> {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        match short.coefficients() {
            [] => Ok(Poly::zero()),
            [c] => self.mul_term(long, short.monomial(0), c),
            _ => R::multiply(self, short, long),
        }
    }

    fn words(&self, a: &Of<R>) -> usize {
        self.term_words(a)
    }

    fn is_zero(&self, a: &Of<R>) -> bool {
        a.is_empty()
    }

    fn is_one(&self, a: &Of<R>) -> bool {
        a.as_constant().is_some_and(|c| self.base.is_one(c))
    }

    fn sub(&self, a: &Of<R>, b: &Of<R>) -> Result<Of<R>> {
        self.merge(a, b, |c| self.base.neg(c))
    }

    fn pow(&self, a: &Of<R>, n: u64) -> Result<Of<R>> {
        self.power(a, n)
    }
}

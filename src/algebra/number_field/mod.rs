//! Number fields, as towers of simple extensions of Q.
//!
//! Each level has a generator with a monic minimal polynomial over the integers of the levels below,
//! and a variable of its own, after all others. A *flat* polynomial is one over Z in those variables
//! and any others. The field is abstract: which conjugate a generator is, the caller knows.

mod polynomials;
mod roots;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

pub use polynomials::gcd_by_images;

use super::poly::monomial::{self, MAX_VAR};
use super::poly::{Of, Poly, PolyRing, Power, Terms, Var};
use super::ring::{Field, IBig, Integers, Ring, Ufd, division_by_zero, inverse_modulo};
use crate::budget::Budget;
use crate::error::{Error, Result};

const MOST_LEVELS: Var = 64;

/// The variables of the levels, from the lowest. The last two of all are left to others.
pub const LEVELS: Range<Var> = MAX_VAR - 1 - MOST_LEVELS..MAX_VAR - 1;

/// An element. Canonical form: the numerator is [reduced](NumberField::reduce), and the denominator
/// is positive and coprime to it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Algebraic {
    pub numerator: Poly<IBig>,
    pub denominator: IBig,
}

/// The relation `y^degree = tail`.
#[derive(Clone, Debug)]
struct Level {
    var: Var,
    degree: u64,
    tail: Poly<IBig>,
}

#[derive(Clone, Debug)]
pub struct NumberField {
    integers: PolyRing<Integers>,
    levels: Arc<[Level]>,
}

impl Algebraic {
    pub fn is_rational(&self) -> bool {
        self.numerator.is_constant()
    }
}

/// A monomial as its part in other variables and its part in those of the levels.
pub fn split_levels(powers: &[Power]) -> (&[Power], &[Power]) {
    powers.split_at(powers.partition_point(|power| power.var() < LEVELS.start))
}

impl NumberField {
    pub fn rationals(budget: Budget) -> Self {
        Self { integers: PolyRing::new(Integers, budget), levels: Arc::new([]) }
    }

    /// The number of levels.
    pub fn height(&self) -> usize {
        self.levels.len()
    }

    /// The degree over Q.
    pub fn degree(&self) -> IBig {
        self.levels.iter().map(|level| IBig::from(level.degree)).product()
    }

    /// The subfield of the lowest levels. Its elements are elements here too.
    pub fn truncated(&self, height: usize) -> Self {
        Self { integers: self.integers.clone(), levels: self.levels[..height].into() }
    }

    /// The generator of a level to the degree of that level.
    pub fn tail(&self, level: usize) -> &Poly<IBig> {
        &self.levels[level].tail
    }

    fn below(&self) -> Self {
        self.truncated(self.height() - 1)
    }

    pub fn polynomials(&self) -> PolyRing<Self> {
        self.integers.over(self.clone())
    }

    /// Adjoins a root of a monic, irreducible polynomial in variable 0, and gives that root. Unless
    /// the polynomial is linear, the root is the new generator over an integer.
    pub fn extend(&mut self, minimal: &Of<Self>) -> Result<Algebraic> {
        let (degree, var) = (minimal.degree(0), LEVELS.start + self.height() as Var);
        if degree == 1 {
            let constant = minimal.coefficient_of(0, 0).as_constant().cloned();
            return Ok(self.neg(constant.unwrap_or_else(|| self.zero())));
        }
        if !LEVELS.contains(&var) {
            return Err(Error::limit(format!(
                "there are more than {MOST_LEVELS} independent roots of numbers; this limit is fixed"
            )));
        }
        let (ring, (flat, scale)) = (&self.integers, self.flatten(minimal)?);
        let (y, mut tail) = (ring.variable(var)?, ring.zero());
        for (k, c) in flat.recursive(0).range(..degree) {
            let c = ring.mul(c, &ring.pow(&ring.constant(scale.clone()), degree - 1 - k)?)?;
            tail = ring.sub(&tail, &ring.mul(&c, &ring.pow(&y, *k)?)?)?;
        }
        self.levels = self.levels.iter().cloned().chain([Level { var, degree, tail }]).collect();
        Ok(Algebraic { numerator: y, denominator: scale })
    }

    /// A flat polynomial with each generator below the degree of its level.
    pub fn reduce(&self, mut flat: Poly<IBig>) -> Result<Poly<IBig>> {
        let ring = &self.integers;
        for level in self.levels.iter().rev() {
            while flat.degree(level.var) >= level.degree {
                let (mut low, mut high) = (Terms::default(), Terms::default());
                let top = [Power::new(level.var, level.degree)];
                for (powers, c) in flat.iter() {
                    if monomial::divides(&top, powers) {
                        high.push(monomial::quotient(powers, &top), c.clone());
                    } else {
                        low.push(powers.iter().copied(), c.clone());
                    }
                }
                flat = ring.add(&low.into_poly(), &ring.mul(&high.into_poly(), &level.tail)?)?;
            }
        }
        Ok(flat)
    }

    /// A reduced numerator over a positive integer.
    pub fn element(&self, numerator: Poly<IBig>, denominator: IBig) -> Result<Algebraic> {
        let shared = self.integers.content_with(&numerator, denominator.clone())?;
        if shared.is_one() {
            return Ok(Algebraic { numerator, denominator });
        }
        let numerator = numerator.map_coefficients(|c| c / &shared);
        Ok(Algebraic { numerator, denominator: denominator / shared })
    }

    /// A flat polynomial and the least positive integer whose quotient is `a`.
    pub fn flatten(&self, a: &Of<Self>) -> Result<(Poly<IBig>, IBig)> {
        let mut common = IBig::ONE;
        for c in a.coefficients().iter().filter(|c| !c.denominator.is_one()) {
            self.integers.pay_gcd(Integers.words(&common), Integers.words(&c.denominator))?;
            common = Integers.lcm(&common, &c.denominator)?;
        }
        let mut terms = Terms::default();
        for (outer, c) in a.iter() {
            let scaled = self.integers.mul_term(&c.numerator, &[], &(&common / &c.denominator))?;
            for (inner, c) in scaled.iter() {
                terms.push(outer.iter().chain(inner).copied(), c.clone());
            }
        }
        Ok((terms.into_poly(), common))
    }

    /// The inverse of [`Self::flatten`], for any flat polynomial.
    pub fn gather(&self, flat: Poly<IBig>, denominator: &IBig) -> Result<Of<Self>> {
        let flat = self.reduce(flat)?;
        self.integers.pay_pass(&flat)?;
        let (mut rest, mut terms) = (flat.iter().peekable(), Terms::default());
        while let Some(&(first, _)) = rest.peek() {
            let (outer, mut inner) = (split_levels(first).0, Terms::default());
            while let Some((powers, c)) = rest.next_if(|term| split_levels(term.0).0 == outer) {
                inner.push(powers[outer.len()..].iter().copied(), c.clone());
            }
            terms
                .push(outer.iter().copied(), self.element(inner.into_poly(), denominator.clone())?);
        }
        Ok(terms.into_poly())
    }

    /// The product of the conjugates of `a` over the subfield of this height.
    pub fn norm(&self, a: &Of<Self>, height: usize) -> Result<Of<Self>> {
        let (ring, (mut flat, mut denominator)) = (&self.integers, self.flatten(a)?);
        for Level { var, degree, tail } in self.levels[height..].iter().rev() {
            let minimal = ring.sub(&Poly::term([Power::new(*var, *degree)], IBig::ONE), tail)?;
            flat = self.reduce(ring.resultant(&minimal, &flat, *var)?)?;
            denominator = ring.pow(&ring.constant(denominator), *degree)?.coefficients()[0].clone();
        }
        self.gather(flat, &denominator)
    }

    /// The height of the least of the subfields that holds these elements.
    fn height_of(elements: &[Algebraic]) -> usize {
        let monomials = elements.iter().flat_map(|a| a.numerator.monomials());
        let top = monomials.filter_map(|powers| powers.last()).map(|power| power.var()).max();
        top.map_or(0, |var| (var - LEVELS.start + 1) as usize)
    }

    /// The inverse of a numerator, by Euclid's algorithm over the levels below its highest.
    fn inverse_at(&self, level: &Level, a: &Poly<IBig>) -> Result<Algebraic> {
        let (ring, y) = (&self.integers, self.integers.variable(level.var)?);
        if level.degree == 2 {
            let other = ring.sub(&level.tail.coefficient_of(level.var, 1), &y)?;
            let whole = |numerator| Algebraic { numerator, denominator: IBig::ONE };
            let conjugate = whole(self.reduce(ring.substitute(a, level.var, &other)?)?);
            return self.mul(&conjugate, &self.inverse(&self.mul(&conjugate, &whole(a.clone()))?)?);
        }
        let t = ring.variable(0)?;
        let lifted = |flat| self.gather(ring.substitute(flat, level.var, &t)?, &IBig::ONE);
        let minimal = ring.sub(&ring.pow(&y, level.degree)?, &level.tail)?;
        let inverse = inverse_modulo(&self.polynomials(), &lifted(a)?, &lifted(&minimal)?)?;
        let (flat, denominator) = self.flatten(&inverse.ok_or_else(division_by_zero)?)?;
        self.element(ring.substitute(&flat, 0, &y)?, denominator)
    }
}

impl Ring for NumberField {
    type Elem = Algebraic;

    fn zero(&self) -> Algebraic {
        self.integer(IBig::ZERO)
    }

    fn one(&self) -> Algebraic {
        self.integer(IBig::ONE)
    }

    fn integer(&self, n: IBig) -> Algebraic {
        Algebraic { numerator: self.integers.constant(n), denominator: IBig::ONE }
    }

    fn neg(&self, a: Algebraic) -> Algebraic {
        Algebraic { numerator: self.integers.neg(a.numerator), ..a }
    }

    fn add(&self, a: &Algebraic, b: &Algebraic) -> Result<Algebraic> {
        let ring = &self.integers;
        if a.denominator == b.denominator {
            return self.element(ring.add(&a.numerator, &b.numerator)?, a.denominator.clone());
        }
        ring.pay_gcd(Integers.words(&a.denominator), Integers.words(&b.denominator))?;
        let split = Integers.cofactors(&a.denominator, &b.denominator)?;
        let left = ring.mul_term(&a.numerator, &[], &split.b)?;
        let right = ring.mul_term(&b.numerator, &[], &split.a)?;
        self.element(ring.add(&left, &right)?, &a.denominator * split.b)
    }

    fn mul(&self, a: &Algebraic, b: &Algebraic) -> Result<Algebraic> {
        let product = self.reduce(self.integers.mul(&a.numerator, &b.numerator)?)?;
        self.integers.pay_gcd(Integers.words(&a.denominator), Integers.words(&b.denominator))?;
        self.element(product, &a.denominator * &b.denominator)
    }

    fn words(&self, a: &Algebraic) -> usize {
        self.integers.words(&a.numerator) + Integers.words(&a.denominator)
    }

    fn is_zero(&self, a: &Algebraic) -> bool {
        a.numerator.is_empty()
    }

    fn is_one(&self, a: &Algebraic) -> bool {
        self.integers.is_one(&a.numerator) && a.denominator.is_one()
    }
}

impl Field for NumberField {
    fn inverse(&self, a: &Algebraic) -> Result<Algebraic> {
        let inverse = match Self::height_of(std::slice::from_ref(a)).checked_sub(1) {
            Some(top) => self.inverse_at(&self.levels[top], &a.numerator)?,
            None => {
                let n = a.numerator.as_constant().ok_or_else(division_by_zero)?;
                Algebraic { denominator: n * n.signum(), ..self.integer(n.signum()) }
            }
        };
        self.mul(&inverse, &self.integer(a.denominator.clone()))
    }
}

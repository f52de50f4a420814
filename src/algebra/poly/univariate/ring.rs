//! The ring of dense polynomials over GF(p) or Q.

use super::integers;
use crate::algebra::poly::dense::{Dense, DenseRing, Sequence};
use crate::algebra::poly::finite::{FiniteField, LargeField, Working, with_field};
use crate::algebra::poly::{Poly, PolyRing, Var, monomial, sampling};
use crate::algebra::ring::{
    EuclideanDomain, IBig, Integers, IntegralDomain, Ring, Ufd, division_by_zero, integer_gcd,
};
use crate::budget::{Budget, product_cost, times};
use crate::error::Result;

/// A polynomial on one denominator. Canonical form: the last coefficient is not zero, and the
/// denominator is positive and coprime to the content. Over GF(p) it is 1, and residues are `0..p`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Univariate {
    /// From the constant up.
    pub top: Vec<IBig>,
    pub bottom: IBig,
}

/// The polynomials in one variable over a prime field.
#[derive(Clone)]
pub struct Univariates {
    /// `None` for Q.
    pub(super) field: Option<Working>,
    pub(super) budget: Budget,
}

pub(super) fn residues<F: FiniteField>(ring: DenseRing<F>, a: &[IBig]) -> Result<Dense<F>> {
    ring.pay(times([a.len(), 6]) + (integers::words(a) / ring.field.words()) as u64)?;
    let mut image = a.iter().map(|c| ring.field.integer(c)).collect();
    ring.trim(&mut image);
    Ok(image)
}

pub(super) fn lifted<F: FiniteField>(ring: DenseRing<F>, mut a: Dense<F>) -> Univariate {
    ring.trim(&mut a);
    Univariate {
        top: a.iter().filter_map(|c| ring.field.to_integer(c)).collect(),
        bottom: IBig::ONE,
    }
}

impl Univariate {
    /// A polynomial in `var` alone, over a denominator.
    pub fn dense(a: &Poly<IBig>, var: Var, bottom: IBig) -> Self {
        let mut top = vec![IBig::ZERO; if a.is_empty() { 0 } else { a.degree(var) as usize + 1 }];
        a.iter().for_each(|(powers, c)| top[monomial::exponent(powers, var) as usize] = c.clone());
        Self { top, bottom }
    }

    /// The numerator, as a polynomial in `var`.
    pub fn numerator(&self, var: Var) -> Poly<IBig> {
        sampling::sparse(&self.top, var).into_poly()
    }
}

impl Univariates {
    /// Over Q for a `characteristic` of zero.
    pub fn new(characteristic: &IBig, budget: &Budget) -> Result<Self> {
        let field = (!characteristic.is_zero()).then(|| Working::prime(characteristic, budget));
        Ok(Self { field: field.transpose()?, budget: budget.clone() })
    }

    /// Over Z/m, which serves for ring operations and for divisors that lead with a unit.
    pub fn modulo(modulus: &IBig, budget: &Budget) -> Self {
        Self {
            field: Some(Working::Large(LargeField::new(modulus.clone()))),
            budget: budget.clone(),
        }
    }

    /// `top/bottom` in canonical form, for a `bottom` that is not zero in the field.
    pub fn fraction(&self, mut top: Vec<IBig>, mut bottom: IBig) -> Result<Univariate> {
        if let Some(field) = &self.field {
            return with_field!(field, |field| {
                let ring = DenseRing::new(field, &self.budget);
                let inverse = ring.invert(&field.integer(&bottom))?.ok_or_else(division_by_zero)?;
                Ok(lifted(ring, ring.scale(residues(ring, &top)?, &inverse)?))
            });
        }
        while top.pop_if(|c| c.is_zero()).is_some() {}
        let mut shared = integer_gcd(&bottom, &IBig::ZERO);
        for c in top.iter().rev() {
            if shared.is_one() {
                break;
            }
            // A gcd that finds nothing new is one division. Euclid's steps are paid for after.
            let (words, own) = (Integers.words(&shared), Integers.words(c));
            self.budget.spend(100 + 4 * product_cost(words, own.saturating_sub(words)))?;
            if !(c % &shared).is_zero() {
                self.budget.spend(product_cost(words, words))?;
                shared = integer_gcd(&shared, c);
                self.budget.spend(times([words, words + 40 - Integers.words(&shared), 2]))?;
            }
        }
        shared *= bottom.sign();
        if !shared.is_one() {
            top.iter_mut().chain([&mut bottom]).for_each(|c| *c /= &shared);
        }
        Ok(Univariate { top, bottom })
    }

    /// `a*b` modulo `x^len`.
    pub fn mul_low(&self, a: &Univariate, b: &Univariate, len: usize) -> Result<Univariate> {
        let Some(field) = &self.field else {
            let top = integers::mul_low(&a.top, &b.top, len, &self.budget)?;
            return self.fraction(top, &a.bottom * &b.bottom);
        };
        with_field!(field, |field| {
            let ring = DenseRing::new(field, &self.budget);
            let (f, g) = (residues(ring, &a.top)?, residues(ring, &b.top)?);
            Ok(lifted(ring, ring.mul_low(&f, &g, len.min(f.len() + g.len()))?))
        })
    }

    /// Two numerators on their least common denominator, and that denominator.
    pub(super) fn aligned(&self, a: Univariate, b: Univariate) -> Result<([Vec<IBig>; 2], IBig)> {
        let words = [&a, &b].map(|poly| Integers.words(&poly.bottom) + 5);
        self.budget.spend(times([words[0], words[1], 2]))?;
        let split = Integers.cofactors(&a.bottom, &b.bottom)?;
        let scale = |top, factor| integers::scale(top, factor, &self.budget);
        Ok(([scale(a.top, &split.b)?, scale(b.top, &split.a)?], a.bottom * &split.b))
    }

    fn rational_div_rem(&self, a: &Univariate, b: &Univariate) -> Result<(Univariate, Univariate)> {
        let (budget, lead) = (&self.budget, &b.top[b.top.len() - 1]);
        // The numerator of the monic divisor is primitive, and `unit` is what that takes away.
        let divisor = self.fraction(b.top.clone(), lead.clone())?;
        let (unit, len) = (lead / &divisor.bottom, a.top.len() + 1 - b.top.len());
        let (mut top, mut bottom) = (a.top.clone(), a.bottom.clone());
        let mut quotient = integers::quotient(&top, &divisor.top, budget)?;
        if quotient.is_none() {
            budget.hold(times([top.len(), len, Integers.words(&divisor.bottom)]) / 64)?;
            let power = PolyRing::new(Integers, budget.clone());
            let power = power.pow(&power.constant(divisor.bottom.clone()), len as u64)?;
            top = integers::scale(top, &power.coefficients()[0], budget)?;
            bottom *= &power.coefficients()[0];
            quotient = integers::quotient(&top, &divisor.top, budget)?;
        }
        let quotient = quotient.unwrap_or_default();
        let remainder = integers::remainder(&top, &divisor.top, &quotient, budget)?;
        let quotient =
            self.fraction(integers::scale(quotient, &b.bottom, budget)?, &bottom * unit)?;
        Ok((quotient, self.fraction(remainder, bottom)?))
    }

    fn rational_bezout(&self, a: &Univariate, b: &Univariate) -> Result<(Univariate, Univariate)> {
        let ring = PolyRing::new(Integers, self.budget.clone());
        let split = ring.cofactors(&a.numerator(0), &b.numerator(0))?;
        let [gcd, f, g] =
            [split.gcd, split.a, split.b].map(|p| Univariate::dense(&p, 0, IBig::ONE));
        let lead = &gcd.top[gcd.top.len() - 1];
        let (s, r) = match (&f.top[..], &g.top[..]) {
            (_, [_]) => (Vec::new(), IBig::ONE),
            ([c], _) => (vec![IBig::ONE], c.clone()),
            (f, g) => integers::inverse(f, g, &self.budget)?,
        };
        let s = self.fraction(integers::scale(s, &a.bottom, &self.budget)?, r * lead)?;
        Ok((self.normal(gcd)?, s))
    }
}

impl Ring for Univariates {
    type Elem = Univariate;

    fn zero(&self) -> Univariate {
        Univariate { top: Vec::new(), bottom: IBig::ONE }
    }

    fn one(&self) -> Univariate {
        Univariate { top: vec![IBig::ONE], bottom: IBig::ONE }
    }

    fn integer(&self, n: IBig) -> Univariate {
        let Some(field) = &self.field else {
            return Univariate { top: Vec::from_iter((!n.is_zero()).then_some(n)), ..self.zero() };
        };
        with_field!(field, |f| lifted(
            DenseRing::new(f, &self.budget),
            vec![FiniteField::integer(f, &n)]
        ))
    }

    fn neg(&self, mut a: Univariate) -> Univariate {
        let p = self.field.as_ref().map(|field| with_field!(field, |f| f.characteristic()));
        let p = p.unwrap_or_default();
        a.top.iter_mut().filter(|c| !c.is_zero()).for_each(|c| *c = &p - &*c);
        a
    }

    fn add(&self, a: &Univariate, b: &Univariate) -> Result<Univariate> {
        let ([a, b], bottom) = self.aligned(a.clone(), b.clone())?;
        self.fraction(integers::add(a, b, &self.budget)?, bottom)
    }

    fn mul(&self, a: &Univariate, b: &Univariate) -> Result<Univariate> {
        self.mul_low(a, b, usize::MAX)
    }

    fn words(&self, a: &Univariate) -> usize {
        integers::words(&a.top) + Integers.words(&a.bottom)
    }
}

impl IntegralDomain for Univariates {
    fn divide(&self, a: &Univariate, b: &Univariate) -> Result<Option<Univariate>> {
        if b.top.is_empty() {
            return Ok(None);
        }
        let (quotient, remainder) = self.div_rem(a, b)?;
        Ok(remainder.top.is_empty().then_some(quotient))
    }
}

impl Ufd for Univariates {
    fn unit(&self, a: &Univariate) -> Univariate {
        let Some(lead) = a.top.last() else { return self.one() };
        let shared = integer_gcd(lead, &a.bottom);
        Univariate { top: vec![lead / &shared], bottom: &a.bottom / shared }
    }

    fn gcd(&self, a: &Univariate, b: &Univariate) -> Result<Univariate> {
        let Some(field) = &self.field else {
            let gcd =
                PolyRing::new(Integers, self.budget.clone()).gcd(&a.numerator(0), &b.numerator(0));
            return self.normal(Univariate::dense(&gcd?, 0, IBig::ONE));
        };
        self.normal(with_field!(field, |field| {
            let ring = DenseRing::new(field, &self.budget);
            lifted(ring, ring.gcd(residues(ring, &a.top)?, residues(ring, &b.top)?)?)
        }))
    }

    fn normal(&self, a: Univariate) -> Result<Univariate> {
        let lead = a.top.last().cloned().unwrap_or(IBig::ONE);
        self.fraction(a.top, lead)
    }
}

impl EuclideanDomain for Univariates {
    fn div_rem(&self, a: &Univariate, b: &Univariate) -> Result<(Univariate, Univariate)> {
        let lead = b.top.last().ok_or_else(division_by_zero)?;
        if a.top.len() < b.top.len() {
            return Ok((self.zero(), a.clone()));
        }
        let Some(field) = &self.field else { return self.rational_div_rem(a, b) };
        with_field!(field, |field| {
            let ring = DenseRing::new(field, &self.budget);
            let inverse = ring.invert(&field.integer(lead))?.unwrap_or_default();
            let divisor = ring.scale(residues(ring, &b.top)?, &inverse)?;
            let (quotient, remainder) = ring.div_rem(&residues(ring, &a.top)?, &divisor)?;
            Ok((lifted(ring, ring.scale(quotient, &inverse)?), lifted(ring, remainder)))
        })
    }

    fn fast_bezout(
        &self,
        a: &Univariate,
        b: &Univariate,
    ) -> Result<Option<(Univariate, Univariate)>> {
        // Euclid's algorithm takes at most a few steps.
        if a.top.len().min(b.top.len()) <= 3 {
            return Ok(None);
        }
        let Some(field) = &self.field else { return self.rational_bezout(a, b).map(Some) };
        with_field!(field, |field| {
            let ring = DenseRing::new(field, &self.budget);
            let (f, g) = (residues(ring, &a.top)?, residues(ring, &b.top)?);
            let Sequence { gcd, s, .. } = ring.sequence(f, g, true)?;
            let inverse = ring.invert(&gcd[gcd.len() - 1])?.unwrap_or_default();
            Ok(Some((
                lifted(ring, ring.scale(gcd, &inverse)?),
                lifted(ring, ring.scale(s, &inverse)?),
            )))
        })
    }
}

//! Whether a field holds a root of prime order of an element. Radicals seldom need a factorization.

use super::{Algebraic, NumberField};
use crate::algebra::poly::{Of, Poly, Power};
use crate::algebra::ring::{IBig, Integers, IntegralDomain, Ring, exact_root, integer_gcd};
use crate::budget::times;
use crate::error::Result;

impl NumberField {
    /// `t^q - u`, in variable 0.
    pub fn binomial(&self, u: &Algebraic, q: u64) -> Result<Of<Self>> {
        let ring = self.polynomials();
        ring.sub(&Poly::term([Power::checked(0, q)?], self.one()), &ring.constant(u.clone()))
    }

    /// Some root of `t^q - u`, for a prime `q` and a nonzero `u`. With none, that is irreducible.
    pub fn root(&self, u: &Algebraic, q: u64) -> Result<Option<Algebraic>> {
        let Some(level) = self.levels.last() else {
            let top = self.integer_root(&u.numerator.coefficients()[0], q)?;
            let parts = top.zip(self.integer_root(&u.denominator, q)?);
            return Ok(
                parts.map(|(top, denominator)| Algebraic { denominator, ..self.integer(top) })
            );
        };
        let (ring, below) = (self.polynomials(), self.below());
        if self.has_new_prime(u, q)? {
            return Ok(None);
        }
        if Self::height_of(std::slice::from_ref(u)) == self.height() {
            let norm = self.norm(&ring.constant(u.clone()), below.height())?;
            if below.root(&norm.coefficients()[0], q)?.is_none() {
                return Ok(None);
            }
        } else if level.degree % q != 0 {
            return below.root(u, q);
        } else if level.degree == q && level.tail.degree(level.var) == 0 {
            // Kummer: a root of `u` is one from below times a power of the generator.
            let radicand = self.element(level.tail.clone(), IBig::ONE)?;
            let y = self.element(self.integers.variable(level.var)?, IBig::ONE)?;
            let mut rest = u.clone();
            for j in 0..q {
                if let Some(root) = below.root(&rest, q)? {
                    return self.mul(&root, &self.pow(&y, j)?).map(Some);
                }
                rest = self.quotient(&rest, &radicand)?;
            }
            return Ok(None);
        }
        let factors = ring.factor(&self.binomial(u, q)?)?.factors;
        let linear = factors.first().filter(|(factor, _)| factor.degree(0) == 1);
        Ok(linear.map(|(factor, _)| self.neg(factor.coefficients()[1].clone())))
    }

    /// Whether all levels are roots of prime order of integers, and the part of an integer `u` that
    /// is coprime to those is no power. Kummer's steps would never change that part.
    fn has_new_prime(&self, u: &Algebraic, q: u64) -> Result<bool> {
        let Some(mut rest) = u.numerator.as_constant().filter(|_| u.denominator.is_one()).cloned()
        else {
            return Ok(false);
        };
        for level in self.levels.iter() {
            let is_kummer = level.degree == q || level.degree % q != 0;
            let Some(mut shared) = level.tail.as_constant().filter(|_| is_kummer).cloned() else {
                return Ok(false);
            };
            while !shared.is_one() {
                self.integers.pay_gcd(Integers.words(&rest), Integers.words(&shared))?;
                shared = integer_gcd(&rest, &shared);
                rest /= &shared;
            }
        }
        Ok(self.integer_root(&(&rest * rest.signum()), q)?.is_none())
    }

    fn integer_root(&self, n: &IBig, q: u64) -> Result<Option<IBig>> {
        if *n < IBig::ZERO && q == 2 {
            return Ok(None);
        }
        let words = Integers.words(n) + 4;
        self.integers.budget.spend(times([words, words, 100]))?;
        Ok(exact_root(n, q.try_into().unwrap_or(usize::MAX)).map(|root| root * n.signum()))
    }
}

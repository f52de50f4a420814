//! Hensel lifting of univariate factors from a prime to its powers, by Newton's iteration on each
//! factor alone: if `f = q*g + r`, then `g + r/q mod g` is right to twice as many digits as `g`.

use crate::algebra::poly::dense::{Dense, DenseRing, Modulus};
use crate::algebra::poly::finite::{FiniteField, LargeField};
use crate::algebra::ring::{IBig, PrimeField, Residue, bit_length};
use crate::budget::{Budget, times};
use crate::error::Result;

/// Evaluates `$body` with the integers modulo a power of an odd prime, in the fastest arithmetic
/// that holds them. All divisors are monic, so they need not be a field.
macro_rules! with_residues {
    ($modulus:expr, |$residues:ident| $body:expr) => {
        match u64::try_from($modulus) {
            Ok(word) if word >> PrimeField::BITS == 0 => {
                let $residues = &PrimeField::new(word);
                $body
            }
            _ => {
                let $residues = &LargeField::new(IBig::clone($modulus));
                $body
            }
        }
    };
}

/// The monic factors of a polynomial modulo a power of a prime.
pub struct Lifting<'a> {
    f: &'a [IBig],
    budget: &'a Budget,
    p: IBig,
    exponent: usize,
    pub factors: Vec<Vec<IBig>>,
    /// The inverse of each factor's cofactor modulo that factor, to half the precision.
    inverses: Vec<Vec<IBig>>,
}

/// The image of a dense polynomial over Z.
pub fn reduce<F: FiniteField>(ring: DenseRing<F>, a: &[IBig]) -> Result<Dense<F>> {
    ring.pay(a.iter().map(|c| 2 + bit_length(c) as u64 / 64 / ring.field.words() as u64).sum())?;
    Ok(a.iter().map(|c| ring.field.integer(c)).collect())
}

fn integers<F: FiniteField>(field: &F, a: &[F::Elem]) -> Vec<IBig> {
    a.iter().filter_map(|c| field.to_integer(c)).collect()
}

impl<'a> Lifting<'a> {
    /// Starts from the factors of an `f` that is separable modulo the prime.
    pub fn new(
        f: &'a [IBig],
        field: &PrimeField,
        factors: &[Vec<Residue>],
        budget: &'a Budget,
    ) -> Result<Self> {
        let ring = DenseRing::new(field, budget);
        let image = reduce(ring, f)?;
        let inverse = |g: &Vec<Residue>| {
            Ok(integers(field, &ring.inverse_mod(&ring.div(&image, g)?, g)?.unwrap_or_default()))
        };
        let inverses = factors.iter().map(inverse).collect::<Result<_>>()?;
        let factors = factors.iter().map(|g| integers(field, g)).collect();
        Ok(Self { f, budget, p: field.modulus().into(), exponent: 1, factors, inverses })
    }

    /// Lifts to a modulus of more than this many bits, and returns it.
    pub fn lift(&mut self, bits: usize) -> Result<IBig> {
        self.budget.store(times([self.f.len(), 4 + bits / 16]))?;
        // The bits of p^16 give the logarithm of p from below, in sixteenths.
        let target = (16 * bits).div_ceil(bit_length(&self.p.pow(16)) - 1).max(self.exponent);
        let halves = std::iter::successors(Some(target), |e| Some(e.div_ceil(2)));
        let exponents: Vec<usize> = halves.take_while(|&e| e > self.exponent).collect();
        for &exponent in exponents.iter().rev() {
            let (known, wanted) = (self.p.pow(self.exponent), self.p.pow(exponent));
            let errors = with_residues!(&wanted, |residues| self.errors(residues, &known))?;
            with_residues!(&known, |residues| self.correct(residues, errors, &wanted))?;
            self.exponent = exponent;
        }
        Ok(self.p.pow(target))
    }

    /// For each factor, `q` and `r/known` to the new precision, which is at most double.
    fn errors<F: FiniteField>(&self, residues: &F, known: &IBig) -> Result<Vec<[Vec<IBig>; 2]>> {
        let ring = DenseRing::new(residues, self.budget);
        let f = reduce(ring, self.f)?;
        let error = |factor: &Vec<IBig>| {
            let (quotient, remainder) = ring.div_rem(&f, &reduce(ring, factor)?)?;
            ring.pay(remainder.len() as u64)?;
            let remainder = integers(residues, &remainder).into_iter().map(|c| c / known);
            Ok([integers(residues, &quotient), remainder.collect()])
        };
        self.factors.iter().map(error).collect()
    }

    /// Corrects the inverses and then the factors. The old precision is enough for both.
    fn correct<F: FiniteField>(
        &mut self,
        residues: &F,
        errors: Vec<[Vec<IBig>; 2]>,
        wanted: &IBig,
    ) -> Result<()> {
        let (ring, known) = (DenseRing::new(residues, self.budget), residues.characteristic());
        let pairs = self.factors.iter_mut().zip(&mut self.inverses);
        for ((factor, inverse), [quotient, error]) in pairs.zip(errors) {
            let (g, s) = (Modulus::new(ring, reduce(ring, factor)?)?, reduce(ring, inverse)?);
            let nearly_one = g.mul(&s, &ring.rem(&reduce(ring, &quotient)?, &g.poly)?)?;
            let correction = ring.combine(vec![residues.integer(&2.into())], -1, &nearly_one)?;
            let s = g.mul(&s, &correction)?;
            let change = integers(residues, &g.mul(&reduce(ring, &error)?, &s)?);
            ring.pay(2 * change.len() as u64)?;
            factor.iter_mut().zip(change).for_each(|(c, d)| *c = (&*c + d * &known) % wanted);
            *inverse = integers(residues, &s);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::ring::Representation;
    use crate::testing::{check, integer, pick};

    #[test]
    fn planted_factors_are_lifted_within_a_word_and_past_it() {
        check(60, |g| {
            let (field, budget) = (PrimeField::new(pick(g, &[3, 257, 65537])), Budget::default());
            // Modulo the prime these are x^2 and x^3 + 1, which are coprime.
            let planted = [&[0, 0][..], &[1, 0, 0]].map(|lower| {
                let lower = lower.iter().map(|&c| integer(g, 200) * field.modulus() + c);
                lower.chain([IBig::ONE]).collect::<Vec<_>>()
            });
            let mut f = vec![IBig::ZERO; 6];
            for (i, a) in planted[0].iter().enumerate() {
                f[i..].iter_mut().zip(&planted[1]).for_each(|(c, b)| *c += a * b);
            }
            let images = planted.each_ref().map(|a| a.iter().map(|c| field.integer(c)).collect());
            let mut lifting = Lifting::new(&f, &field, &images, &budget)?;
            for bits in [pick(g, &[1, 30, 59, 61, 62, 64]), pick(g, &[65, 122, 124, 128, 300])] {
                let modulus = lifting.lift(bits)?;
                assert!(bit_length(&modulus) > bits);
                let reduce = |c| Representation::Positive.reduce(c, &modulus);
                let expected = planted.each_ref().map(|a| a.iter().map(reduce).collect::<Vec<_>>());
                assert_eq!(lifting.factors, expected);
            }
            Ok(())
        });
    }
}

//! Forms as the coefficients of a series. Those that are numbers take the fast methods.

use crate::algebra::fraction::Frac;
use crate::algebra::poly::{Poly, Power, Terms, monomial};
use crate::algebra::ring::{IBig, Integers, IntegersModulo, IntegralDomain, Ring};
use crate::algebra::series::{Convolution, Horner, SeriesCoefficients, Term, schoolbook};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::normal::polys::{Polys, is_scalar};
use crate::normal::{Form, as_number};

/// The cost of the allocations around an operation. The polynomials pay for the rest.
const OPERATION_COST: u64 = 40;

impl SeriesCoefficients for Polys {
    fn ratio(&self, a: &Poly<IBig>, b: &Poly<IBig>) -> Result<Poly<IBig>> {
        self.quotient(a, b)
    }

    fn characteristic(&self) -> Option<&IBig> {
        self.modular().map(IntegersModulo::modulus)
    }

    fn is_number(&self, a: &Poly<IBig>) -> bool {
        is_scalar(a)
    }

    fn cost(&self, _: &Poly<IBig>, _: &Poly<IBig>) -> u64 {
        OPERATION_COST
    }

    /// Scalars leave the first variable free to stand for `t`.
    fn short_product(
        &self,
        [a, b]: [&[Term<Poly<IBig>>]; 2],
        end: i64,
        budget: &Budget,
    ) -> Result<Vec<Term<Poly<IBig>>>> {
        if !a.iter().chain(b).all(|(_, c)| is_scalar(c)) {
            return schoolbook(self, [a, b], end, budget);
        }
        let poly = |list: &[Term<Poly<IBig>>]| {
            let mut terms = Terms::default();
            for (k, scalar) in list.iter().rev() {
                let power = Power::nonzero(0, (k - list[0].0) as u64);
                for (unit, c) in scalar.iter() {
                    terms.push(power.into_iter().chain(unit.iter().copied()), c.clone());
                }
            }
            terms.into_poly()
        };
        let mut scalars: Vec<Term<Terms<IBig>>> = Vec::new();
        for (powers, c) in self.mul(&poly(a), &poly(b))?.iter() {
            let k = monomial::exponent(powers, 0) as i64 + a[0].0 + b[0].0;
            if k < end && scalars.last().is_none_or(|last| last.0 != k) {
                scalars.push((k, Terms::default()));
            }
            if let Some((_, scalar)) = scalars.last_mut() {
                scalar.push(powers.iter().copied().filter(|power| power.var() != 0), c.clone());
            }
        }
        Ok(scalars.into_iter().rev().map(|(k, scalar)| (k, scalar.into_poly())).collect())
    }

    fn fraction_convolution<'a>(
        &'a self,
        weights: Vec<Term<Form>>,
        others: &[Term<Form>],
        budget: &'a Budget,
    ) -> Result<Box<dyn Convolution<Form> + 'a>> {
        let rationals = |terms: &[Term<Form>]| -> Option<Vec<_>> {
            terms.iter().map(|(k, c)| Some((*k, as_number(c)?.0))).collect()
        };
        Ok(match rationals(others).and_then(|_| rationals(&weights)) {
            Some(weights) if self.modular().is_none() => {
                Box::new(Rational { sums: Horner::new(&Integers, weights, budget)?, polys: self })
            }
            _ => Box::new(Horner::new(self, weights, budget)?),
        })
    }
}

/// A convolution of forms that are all rational numbers.
struct Rational<'a> {
    sums: Horner<'a, Integers>,
    polys: &'a Polys,
}

impl Convolution<Form> for Rational<'_> {
    fn push(&mut self, term: &Form) -> Result<Form> {
        let number = as_number(term).ok_or_else(|| Error::usage("a coefficient is no number"))?;
        let Frac { numerator, denominator } = self.sums.push(&number.0)?;
        let [numerator, denominator] = [numerator, denominator].map(|n| self.polys.integer(n));
        Ok(Frac { numerator, denominator })
    }
}

//! What a series asks of its coefficients, and what each ring knows better than the plain methods.

use std::collections::BTreeMap;

use super::convolution::{Convolution, Plain, Row, plain_horner};
use super::tuning::OPERATION_COST;
use super::{Horner, Term, limbs};
use crate::algebra::fraction::Frac;
use crate::algebra::poly::{Coefficients, PolyRing, Power, Terms, monomial};
use crate::algebra::ring::{
    GaloisField, GaussianIntegers, IBig, Integers, IntegersModulo, IntegralDomain, Ring, Ufd,
};
use crate::budget::{Budget, product_cost};
use crate::error::{Error, Result};

/// A ring that series take coefficients from. Every built-in ring of numbers is one, and so are
/// polynomials and fractions over them.
pub trait SeriesCoefficients: Coefficients {
    /// `a/b`. It is an `Undefined` error unless the ring has exactly one such element.
    fn ratio(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem>;

    /// The characteristic, if it is not zero.
    fn characteristic(&self) -> Option<&IBig>;

    /// Whether series of elements like this one have a fast product.
    #[doc(hidden)]
    fn is_number(&self, _: &Self::Elem) -> bool {
        false
    }

    /// The words in the numerator and in the denominator.
    #[doc(hidden)]
    fn sizes(&self, a: &Self::Elem) -> [usize; 2] {
        [self.words(a), 1]
    }

    /// The cost of one operation, less what the ring pays by itself.
    #[doc(hidden)]
    fn cost(&self, a: &Self::Elem, b: &Self::Elem) -> u64 {
        product_cost(self.words(a), self.words(b)).saturating_add(OPERATION_COST)
    }

    /// The sum that Horner's rule makes of some rows, paid for.
    #[doc(hidden)]
    fn horner(&self, rows: &[Row<Self::Elem>], budget: &Budget) -> Result<Self::Elem> {
        plain_horner(self, rows, budget)
    }

    /// The terms below `x^end` of the product of two lists that are not empty. Some may be zero.
    #[doc(hidden)]
    fn short_product(
        &self,
        [a, b]: [&[Term<Self::Elem>]; 2],
        end: i64,
        budget: &Budget,
    ) -> Result<Vec<Term<Self::Elem>>> {
        schoolbook(self, [a, b], end, budget)
    }

    /// A convolution with the `weights`, for terms that are made of those and of the `others`.
    #[doc(hidden)]
    fn convolution<'a>(
        &'a self,
        weights: Vec<Term<Self::Elem>>,
        _others: &[Term<Self::Elem>],
        budget: &'a Budget,
    ) -> Result<Box<dyn Convolution<Self::Elem> + 'a>> {
        Ok(Box::new(Plain::new(self, weights, budget)))
    }

    /// The same for fractions over this ring.
    #[doc(hidden)]
    fn fraction_convolution<'a>(
        &'a self,
        weights: Vec<Term<Frac<Self::Elem>>>,
        _others: &[Term<Frac<Self::Elem>>],
        budget: &'a Budget,
    ) -> Result<Box<dyn Convolution<Frac<Self::Elem>> + 'a>>
    where
        Self: Ufd,
    {
        Ok(Box::new(Horner::new(self, weights, budget)?))
    }
}

/// The short product by its definition.
pub fn schoolbook<R: SeriesCoefficients>(
    ring: &R,
    [a, b]: [&[Term<R::Elem>]; 2],
    end: i64,
    budget: &Budget,
) -> Result<Vec<Term<R::Elem>>> {
    let (mut sums, mut held) = (BTreeMap::<i64, R::Elem>::new(), 0);
    for (i, c) in a {
        for (j, d) in b.iter().take_while(|(j, _)| i + j < end) {
            budget.spend(ring.cost(c, d).saturating_add(OPERATION_COST))?;
            let sum = sums.entry(i + j).or_insert_with(|| ring.zero());
            let next = ring.add(sum, &ring.mul(c, d)?)?;
            held += ring.words(&next).saturating_sub(ring.words(sum)) as u64;
            budget.hold(held)?;
            *sum = next;
        }
    }
    Ok(sums.into_iter().collect())
}

/// The short product, cut from a product of polynomials.
fn by_polynomials<R: Coefficients>(
    ring: &R,
    [a, b]: [&[Term<R::Elem>]; 2],
    end: i64,
    budget: &Budget,
) -> Result<Vec<Term<R::Elem>>> {
    let poly = |list: &[Term<R::Elem>]| {
        let mut terms = Terms::with_capacity(list.len(), list.len());
        for (k, c) in list.iter().rev() {
            terms.push(Power::nonzero(0, (k - list[0].0) as u64), c.clone());
        }
        terms.into_poly()
    };
    let product = PolyRing::new(ring.clone(), budget.clone()).mul(&poly(a), &poly(b))?;
    let exponent = |index| monomial::exponent(product.monomial(index), 0) as i64 + a[0].0 + b[0].0;
    let low = (0..product.len()).rev().take_while(|&index| exponent(index) < end);
    Ok(low.map(|index| (exponent(index), product.coefficients()[index].clone())).collect())
}

fn exact_ratio<R: IntegralDomain>(ring: &R, a: &R::Elem, b: &R::Elem) -> Result<R::Elem> {
    let fault = || Error::undefined("a coefficient needs a division that its ring does not have");
    ring.divide(a, b)?.ok_or_else(fault)
}

/// The methods of a ring whose polynomials have a fast product.
macro_rules! fast_product {
    () => {
        fn is_number(&self, _: &IBig) -> bool {
            true
        }

        fn short_product(
            &self,
            factors: [&[Term<IBig>]; 2],
            end: i64,
            budget: &Budget,
        ) -> Result<Vec<Term<IBig>>> {
            by_polynomials(self, factors, end, budget)
        }
    };
}

impl SeriesCoefficients for Integers {
    fast_product!();

    fn ratio(&self, a: &IBig, b: &IBig) -> Result<IBig> {
        exact_ratio(self, a, b)
    }

    fn characteristic(&self) -> Option<&IBig> {
        None
    }

    fn horner(&self, rows: &[Row<IBig>], budget: &Budget) -> Result<IBig> {
        limbs::horner(rows, budget)?.map_or_else(|| plain_horner(self, rows, budget), Ok)
    }
}

impl SeriesCoefficients for GaloisField {
    fast_product!();

    fn ratio(&self, a: &IBig, b: &IBig) -> Result<IBig> {
        self.as_modular().ratio(a, b)
    }

    fn characteristic(&self) -> Option<&IBig> {
        Some(self.order())
    }
}

impl SeriesCoefficients for IntegersModulo {
    fast_product!();

    fn ratio(&self, a: &IBig, b: &IBig) -> Result<IBig> {
        self.mul(a, &self.inverse(b)?)
    }

    fn characteristic(&self) -> Option<&IBig> {
        Some(self.modulus())
    }
}

impl SeriesCoefficients for GaussianIntegers {
    fn ratio(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem> {
        exact_ratio(self, a, b)
    }

    fn characteristic(&self) -> Option<&IBig> {
        None
    }
}

impl<R: SeriesCoefficients + IntegralDomain> SeriesCoefficients for PolyRing<R> {
    fn ratio(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem> {
        exact_ratio(self, a, b)
    }

    fn characteristic(&self) -> Option<&IBig> {
        self.base.characteristic()
    }

    fn cost(&self, _: &Self::Elem, _: &Self::Elem) -> u64 {
        OPERATION_COST
    }
}

//! Fractions as coefficients. Products and convolutions run over the ring, on a common denominator,
//! so that only the coefficients of the result take a gcd.

use super::convolution::Plain;
use super::{Convolution, SeriesCoefficients, Term};
use crate::algebra::fraction::{Frac, Fractions};
use crate::algebra::ring::{Field, IBig, Ring, Ufd};
use crate::budget::{Budget, times};
use crate::error::Result;

impl<R: SeriesCoefficients + Ufd> SeriesCoefficients for Fractions<R> {
    fn ratio(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem> {
        self.mul(a, &self.inverse(b)?)
    }

    fn characteristic(&self) -> Option<&IBig> {
        self.0.characteristic()
    }

    fn is_number(&self, a: &Self::Elem) -> bool {
        self.0.is_number(&a.numerator) && self.0.is_number(&a.denominator)
    }

    fn sizes(&self, a: &Self::Elem) -> [usize; 2] {
        [self.0.words(&a.numerator), self.0.words(&a.denominator)]
    }

    fn cost(&self, a: &Self::Elem, b: &Self::Elem) -> u64 {
        let row = |x| self.0.cost(x, &b.numerator) + self.0.cost(x, &b.denominator);
        row(&a.numerator) + row(&a.denominator)
    }

    fn short_product(
        &self,
        [a, b]: [&[Term<Self::Elem>]; 2],
        end: i64,
        budget: &Budget,
    ) -> Result<Vec<Term<Self::Elem>>> {
        let ring = &self.0;
        let ((a, c), (b, d)) = (cleared(ring, a, budget)?, cleared(ring, b, budget)?);
        let denominator = ring.mul(&c, &d)?;
        let fraction = |(k, c)| Ok((k, reduced(self, c, denominator.clone(), budget)?));
        ring.short_product([&a, &b], end, budget)?.into_iter().map(fraction).collect()
    }

    fn convolution<'a>(
        &'a self,
        weights: Vec<Term<Self::Elem>>,
        others: &[Term<Self::Elem>],
        budget: &'a Budget,
    ) -> Result<Box<dyn Convolution<Self::Elem> + 'a>> {
        // With nothing to add, a common denominator saves nothing.
        if weights.len() < 2 {
            return Ok(Box::new(Plain::new(self, weights, budget)));
        }
        self.0.fraction_convolution(weights, others, budget)
    }
}

/// Numerators, and their common denominator.
type Cleared<E> = (Vec<Term<E>>, E);

fn cleared<R: SeriesCoefficients + Ufd>(
    ring: &R,
    terms: &[Term<Frac<R::Elem>>],
    budget: &Budget,
) -> Result<Cleared<R::Elem>> {
    let mut common = ring.one();
    for (_, c) in terms {
        widen(ring, &mut common, &c.denominator, budget)?;
    }
    budget.store(times([terms.len(), ring.words(&common)]))?;
    let numerator = |(k, c): &Term<Frac<R::Elem>>| {
        budget.spend(ring.cost(&common, &c.denominator) / 2 + ring.cost(&common, &c.numerator))?;
        Ok((*k, ring.mul(&c.numerator, &ring.quotient(&common, &c.denominator)?)?))
    };
    Ok((terms.iter().map(numerator).collect::<Result<_>>()?, common))
}

/// Makes `common` a multiple of `denominator`, and returns what each is multiplied by to reach it.
pub fn widen<R: SeriesCoefficients + Ufd>(
    ring: &R,
    common: &mut R::Elem,
    denominator: &R::Elem,
    budget: &Budget,
) -> Result<[R::Elem; 2]> {
    if common == denominator {
        return Ok([ring.one(), ring.one()]);
    }
    let split = ring.cofactors(common, denominator)?;
    // Euclid's algorithm takes as many steps as the cofactors have words.
    budget.spend(2 * (ring.cost(denominator, &split.a) + ring.cost(common, &split.b)))?;
    *common = ring.mul(common, &split.b)?;
    Ok([split.b, split.a])
}

/// Pays for a gcd of numbers. Polynomials pay for their own.
fn pay_gcd<R: SeriesCoefficients>(
    ring: &R,
    a: &R::Elem,
    b: &R::Elem,
    budget: &Budget,
) -> Result<()> {
    if ring.is_number(a) && ring.is_number(b) {
        budget.spend(times([ring.words(a), ring.words(b)]))?;
    }
    Ok(())
}

/// A fraction in lowest terms, paid for.
pub fn reduced<R: SeriesCoefficients + Ufd>(
    field: &Fractions<R>,
    numerator: R::Elem,
    denominator: R::Elem,
    budget: &Budget,
) -> Result<Frac<R::Elem>> {
    pay_gcd(&field.0, &numerator, &denominator, budget)?;
    field.reduce(numerator, denominator)
}

/// The coprime parts of a fraction, where every prime of the denominator divides `support`. Each gcd
/// then has one operand that is no longer than that, or than the square of what cancels.
pub fn reduced_by<R: SeriesCoefficients + Ufd>(
    ring: &R,
    mut numerator: R::Elem,
    mut denominator: R::Elem,
    support: &R::Elem,
    budget: &Budget,
) -> Result<[R::Elem; 2]> {
    let gcd = |a: &R::Elem, b: &R::Elem| {
        pay_gcd(ring, a, b, budget)?;
        if ring.is_one(b) { Ok(ring.one()) } else { ring.gcd(a, b) }
    };
    let mut shared = gcd(&denominator, &gcd(&numerator, support)?)?;
    while !ring.is_one(&shared) {
        numerator = ring.quotient(&numerator, &shared)?;
        denominator = ring.quotient(&denominator, &shared)?;
        shared = gcd(&denominator, &gcd(&numerator, &ring.mul(&shared, &shared)?)?)?;
    }
    Ok([numerator, denominator])
}

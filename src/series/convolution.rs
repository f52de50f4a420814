//! The sums `w(1)*y(n-1) + w(2)*y(n-2) + ...` for fixed weights, while the terms `y` are still
//! being found. Every recurrence for a series spends its time here.

use std::collections::VecDeque;

use super::fractions::{reduced, widen};
use super::{SeriesCoefficients, Term};
use crate::budget::{Budget, times};
use crate::error::Result;
use crate::fraction::{Frac, Fractions};
use crate::ring::{Ring, Ufd};

/// A convolution with weights whose indices are positive and ascend.
pub trait Convolution<E> {
    /// Takes the next term `y(n)`, and gives the sum for `n + 1`.
    fn push(&mut self, term: &E) -> Result<E>;
}

/// The latest terms, newest first, as far back as the weights reach.
struct Window<E> {
    terms: VecDeque<E>,
    reach: usize,
}

impl<E> Window<E> {
    fn new<W>(weights: &[Term<W>]) -> Self {
        Self { terms: VecDeque::new(), reach: weights.last().map_or(0, |last| last.0 as usize) }
    }

    fn push(&mut self, term: E) {
        self.terms.push_front(term);
        self.terms.truncate(self.reach);
    }

    /// Each weight with the term that it multiplies.
    fn pairs<'a, W>(&'a self, weights: &'a [Term<W>]) -> impl Iterator<Item = (&'a W, &'a E)> {
        weights.iter().map_while(|(k, weight)| Some((weight, self.terms.get(*k as usize - 1)?)))
    }
}

/// The sum as it is written.
pub struct Plain<'a, R: SeriesCoefficients> {
    ring: &'a R,
    weights: Vec<Term<R::Elem>>,
    window: Window<R::Elem>,
    budget: &'a Budget,
}

impl<'a, R: SeriesCoefficients> Plain<'a, R> {
    pub fn new(ring: &'a R, weights: Vec<Term<R::Elem>>, budget: &'a Budget) -> Self {
        Self { ring, window: Window::new(&weights), weights, budget }
    }
}

impl<R: SeriesCoefficients> Convolution<R::Elem> for Plain<'_, R> {
    fn push(&mut self, term: &R::Elem) -> Result<R::Elem> {
        let ring = self.ring;
        self.window.push(term.clone());
        let mut sum = ring.zero();
        for (weight, term) in self.window.pairs(&self.weights) {
            self.budget.spend(ring.cost(weight, term))?;
            ring.accumulate(&mut sum, term, weight)?;
        }
        Ok(sum)
    }
}

/// A weight over the least common denominator of those up to it.
struct Weight<E> {
    numerator: E,
    /// What that denominator has gained since the last weight.
    growth: E,
    denominator: E,
}

/// The sum over fractions, by Horner's rule on the denominators of the weights, with the terms on
/// one denominator. For weights such as `1/k!`, each product then has a factor of one word.
pub struct Horner<'a, R: SeriesCoefficients> {
    field: Fractions<R>,
    weights: Vec<Term<Weight<R::Elem>>>,
    numerators: Window<R::Elem>,
    denominator: R::Elem,
    budget: &'a Budget,
}

impl<'a, R: SeriesCoefficients + Ufd> Horner<'a, R> {
    pub fn new(ring: &R, weights: Vec<Term<Frac<R::Elem>>>, budget: &'a Budget) -> Result<Self> {
        let mut common = ring.one();
        let weight = |(k, weight): Term<Frac<R::Elem>>| {
            let [growth, fill] = widen(ring, &mut common, &weight.denominator, budget)?;
            let numerator = ring.mul(&weight.numerator, &fill)?;
            Ok((k, Weight { numerator, growth, denominator: common.clone() }))
        };
        let weights = weights.into_iter().map(weight).collect::<Result<Vec<_>>>()?;
        let (field, numerators) = (Fractions(ring.clone()), Window::new(&weights));
        Ok(Self { field, weights, numerators, denominator: ring.one(), budget })
    }
}

impl<R: SeriesCoefficients + Ufd> Convolution<Frac<R::Elem>> for Horner<'_, R> {
    fn push(&mut self, term: &Frac<R::Elem>) -> Result<Frac<R::Elem>> {
        let (ring, budget) = (&self.field.0, self.budget);
        let [growth, fill] = widen(ring, &mut self.denominator, &term.denominator, budget)?;
        budget.hold(times([self.numerators.terms.len(), ring.words(&self.denominator)]))?;
        let mut cost = ring.cost(&term.numerator, &fill);
        if !ring.is_one(&growth) {
            for numerator in &mut self.numerators.terms {
                cost += ring.cost(numerator, &growth);
                ring.scale(numerator, &growth)?;
            }
        }
        self.numerators.push(ring.mul(&term.numerator, &fill)?);

        let (mut sum, mut last) = (ring.zero(), None);
        for (weight, numerator) in self.numerators.pairs(&self.weights) {
            if !ring.is_one(&weight.growth) {
                cost += ring.cost(&sum, &weight.growth);
                ring.scale(&mut sum, &weight.growth)?;
            }
            budget.spend(std::mem::take(&mut cost) + ring.cost(numerator, &weight.numerator))?;
            ring.accumulate(&mut sum, numerator, &weight.numerator)?;
            last = Some(&weight.denominator);
        }
        budget.spend(cost)?;
        let Some(last) = last.filter(|_| !ring.is_zero(&sum)) else { return Ok(self.field.zero()) };
        // Nearly all of the weights' denominator tends to cancel, and such a gcd is quick.
        let first = reduced(&self.field, sum, last.clone(), budget)?;
        let second = reduced(&self.field, first.numerator, self.denominator.clone(), budget)?;
        self.field.coprime(second.numerator, ring.mul(&first.denominator, &second.denominator)?)
    }
}

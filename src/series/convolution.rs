//! The sums `w(1)*y(n-1) + w(2)*y(n-2) + ...` for fixed weights, while the terms `y` are still
//! being found. Every recurrence for a series spends its time here.

use std::collections::VecDeque;

use super::fractions::{reduced, widen};
use super::{SeriesCoefficients, Term};
use crate::budget::{Budget, times};
use crate::error::Result;
use crate::fraction::{Frac, Fractions};
use crate::ring::{Ring, Ufd};

/// The common denominator of the terms grows with each, and the older numerators catch up once in
/// this many. Measured on `exp(sin(x))`, where their factor then fits two words.
const CATCH_UP_PERIOD: usize = 12;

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

/// One step of Horner's rule, from `sum` to `sum*growth + weight*term`.
pub struct Row<'a, E> {
    pub growth: &'a E,
    pub weight: &'a E,
    pub term: &'a E,
}

/// Horner's rule from a sum of zero.
pub fn plain_horner<R: SeriesCoefficients>(
    ring: &R,
    rows: &[Row<R::Elem>],
    budget: &Budget,
) -> Result<R::Elem> {
    rows.iter().try_fold(ring.zero(), |mut sum, row| {
        if !ring.is_one(row.growth) {
            sum = product(ring, &sum, row.growth, budget)?;
        }
        ring.add(&sum, &product(ring, row.weight, row.term, budget)?)
    })
}

fn product<R: SeriesCoefficients>(
    ring: &R,
    a: &R::Elem,
    b: &R::Elem,
    budget: &Budget,
) -> Result<R::Elem> {
    budget.spend(ring.cost(a, b))?;
    ring.mul(a, b)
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
        self.window.push(term.clone());
        let growth = &self.ring.one();
        let row = |(weight, term)| Row { growth, weight, term };
        let rows: Vec<_> = self.window.pairs(&self.weights).map(row).collect();
        self.ring.horner(&rows, self.budget)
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
    /// All but this many of the newest numerators still lack the factor `owed`.
    fresh: usize,
    owed: R::Elem,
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
        let (denominator, owed) = (ring.one(), ring.one());
        Ok(Self { field, weights, numerators, denominator, fresh: 0, owed, budget })
    }

    /// Puts a term on the common denominator.
    fn admit(&mut self, term: &Frac<R::Elem>) -> Result<()> {
        let (ring, budget) = (&self.field.0, self.budget);
        let scale = |numerator: &mut R::Elem, factor: &R::Elem| {
            product(ring, numerator, factor, budget).map(|scaled| *numerator = scaled)
        };
        let [growth, fill] = widen(ring, &mut self.denominator, &term.denominator, budget)?;
        let older = &mut self.numerators.terms;
        budget.hold(times([older.len(), ring.words(&self.denominator)]))?;
        if self.fresh == CATCH_UP_PERIOD {
            older.iter_mut().skip(self.fresh).try_for_each(|old| scale(old, &self.owed))?;
            self.owed = ring.one();
        }
        if ring.is_one(&self.owed) {
            self.fresh = 0;
        }
        if !ring.is_one(&growth) {
            older.iter_mut().take(self.fresh).try_for_each(|fresh| scale(fresh, &growth))?;
            scale(&mut self.owed, &growth)?;
        }
        self.numerators.push(product(ring, &term.numerator, &fill, budget)?);
        self.fresh += 1;
        Ok(())
    }

    /// The sum times both common denominators, and that of the weights.
    fn sum(&self) -> Result<[R::Elem; 2]> {
        let (ring, budget) = (&self.field.0, self.budget);
        let pairs = self.numerators.pairs(&self.weights);
        let rows: Vec<_> = pairs
            .map(|(weight, term)| Row { growth: &weight.growth, weight: &weight.numerator, term })
            .collect();
        let denominator = |count: usize| {
            self.weights[..count].last().map_or_else(|| ring.one(), |w| w.1.denominator.clone())
        };
        let (common, count) =
            (denominator(rows.len()), self.weights.partition_point(|w| w.0 <= self.fresh as i64));
        if count >= rows.len() || ring.is_one(&self.owed) {
            return Ok([ring.horner(&rows, budget)?, common]);
        }
        let (fresh, old) = rows.split_at(count);
        let rest = ring.quotient(&common, &denominator(count))?;
        let fresh = product(ring, &ring.horner(fresh, budget)?, &rest, budget)?;
        let old = product(ring, &ring.horner(old, budget)?, &self.owed, budget)?;
        Ok([ring.add(&fresh, &old)?, common])
    }
}

impl<R: SeriesCoefficients + Ufd> Convolution<Frac<R::Elem>> for Horner<'_, R> {
    fn push(&mut self, term: &Frac<R::Elem>) -> Result<Frac<R::Elem>> {
        self.admit(term)?;
        let (ring, [sum, common]) = (&self.field.0, self.sum()?);
        if ring.is_zero(&sum) {
            return Ok(self.field.zero());
        }
        // Nearly all of the weights' denominator tends to cancel, and such a gcd is quick.
        let first = reduced(&self.field, sum, common, self.budget)?;
        let second = reduced(&self.field, first.numerator, self.denominator.clone(), self.budget)?;
        self.field.coprime(second.numerator, ring.mul(&first.denominator, &second.denominator)?)
    }
}

//! The sums `w(1)*y(n-1) + w(2)*y(n-2) + ...` for fixed weights, while the terms `y` are still
//! being found. Every recurrence for a series spends its time here.

use std::collections::VecDeque;

use super::{SeriesCoefficients, Term};
use crate::budget::{Budget, as_count};
use crate::error::Result;

/// A convolution with weights whose indices are positive and ascend.
pub trait Convolution<E> {
    /// Takes the next term `y(n)`, and gives the sum for `n + 1`.
    fn push(&mut self, term: &E) -> Result<E>;
}

/// The latest terms, newest first, as far back as the weights reach.
pub struct Window<E> {
    pub terms: VecDeque<E>,
    reach: usize,
}

impl<E> Window<E> {
    pub fn new<W>(weights: &[Term<W>]) -> Self {
        Self { terms: VecDeque::new(), reach: weights.last().map_or(0, |last| as_count(last.0)) }
    }

    pub fn push(&mut self, term: E) {
        self.terms.push_front(term);
        self.terms.truncate(self.reach);
    }

    /// Each weight with the term that it multiplies.
    pub fn pairs<'a, W>(&'a self, weights: &'a [Term<W>]) -> impl Iterator<Item = (&'a W, &'a E)> {
        weights.iter().map_while(|(k, weight)| Some((weight, self.terms.get(as_count(*k) - 1)?)))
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
    rows.iter().try_fold(ring.zero(), |sum, row| {
        let addend = product(ring, row.weight, row.term, budget)?;
        if ring.is_zero(&sum) {
            Ok(addend)
        } else if ring.is_one(row.growth) {
            ring.add(&sum, &addend)
        } else {
            ring.add(&product(ring, &sum, row.growth, budget)?, &addend)
        }
    })
}

/// A product, paid for.
pub fn product<R: SeriesCoefficients>(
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

//! Long quotients, compositions and reversions over a prime field, on dense polynomials with one denominator.

use super::ring::Over;
use super::tuning::LONG_SERIES;
use super::{EXACT, SeriesCoefficients, SeriesRing, Term, multiple, plus};
use crate::algebra::poly::{Narrow, Of, PolyRing, Power, Terms, Univariate};
use crate::algebra::ring::{IBig, Integers, Ring};
use crate::budget::{as_count, times};
use crate::error::Result;

fn polynomial<R: Ring>(terms: &[Term<R::Elem>]) -> Of<R> {
    let mut poly = Terms::default();
    terms.iter().rev().for_each(|(k, c)| poly.push(Power::nonzero(0, *k as u64), c.clone()));
    poly.into_poly()
}

impl<R: SeriesCoefficients> SeriesRing<R> {
    fn narrow(&self, lists: &[&[Term<R::Elem>]]) -> Result<Option<Narrow>> {
        let polys: Vec<_> = lists.iter().map(|terms| polynomial::<R>(terms)).collect();
        PolyRing::new(self.base.clone(), self.budget.clone()).narrow(&Vec::from_iter(&polys))
    }

    /// The series whose coefficients are these quotients, from that of `x^start` on.
    fn of_ratios(&self, start: i64, ratios: Vec<[IBig; 2]>, precision: i64) -> Result<Over<R>> {
        let term = |(k, [top, bottom]): (i64, [IBig; 2])| {
            self.budget.spend(times([Integers.words(&top), Integers.words(&bottom)]))?;
            Ok((k, self.over(&self.base.integer(top), &self.base.integer(bottom))?))
        };
        self.series((start..).zip(ratios).map(term).collect::<Result<_>>()?, precision)
    }

    /// `a/b` to `O(x^len)`, where both have a constant term.
    pub(super) fn dense_quotient(
        &self,
        a: &Over<R>,
        b: &Over<R>,
        len: i64,
    ) -> Result<Option<Over<R>>> {
        if as_count(len) / b.below(len).len() > LONG_SERIES {
            return Ok(None);
        }
        let Some(Narrow { ring, polys, .. }) = self.narrow(&[a.below(len), b.below(len)])? else {
            return Ok(None);
        };
        self.widen(ring.series_quotient(&polys[0], &polys[1], len as usize)?, len).map(Some)
    }

    fn widen(&self, Univariate { top, bottom }: Univariate, precision: i64) -> Result<Over<R>> {
        self.budget.store(times([top.len(), Integers.words(&bottom)]))?;
        self.of_ratios(0, top.into_iter().map(|c| [c, bottom.clone()]).collect(), precision)
    }

    /// `outer(inner)` cut at `end`, where `outer` has these terms and lacks those from `next` on.
    pub(super) fn dense_composition(
        &self,
        outer: &[Term<R::Elem>],
        next: i64,
        inner: &Over<R>,
        end: i64,
    ) -> Result<Option<Over<R>>> {
        if outer.len() < LONG_SERIES || outer[0].0 < 0 || inner.terms.len() < 2 {
            return Ok(None);
        }
        let (step, last) = (inner.floor(), outer[outer.len() - 1].0);
        let may_be_exact = inner.precision == EXACT && multiple(inner.degree(), &last.into()) < end;
        // The error in `inner` shows first in the lowest power of it.
        let lowest = outer[usize::from(outer[0].0 == 0)].0;
        let known = plus(inner.precision, multiple(step, &(lowest - 1).into()));
        let len =
            end.min(known).min(if next == EXACT { end } else { multiple(step, &next.into()) });
        let is_sparse = as_count(len) / outer.len() > LONG_SERIES;
        if may_be_exact || is_sparse {
            return Ok(None);
        }
        let Some(Narrow { ring, polys, .. }) = self.narrow(&[outer, inner.below(len)])? else {
            return Ok(None);
        };
        self.widen(ring.compose(&polys[0], &polys[1], len as usize)?, len).map(Some)
    }

    /// The reversion to `O(x^len)` of a series that starts with a unit times `x`.
    pub(super) fn dense_reversion(&self, a: &Over<R>, len: i64) -> Result<Option<Over<R>>> {
        // Lagrange's formula divides by each exponent, and for a short polynomial Newton does less.
        let divides = self.base.prime_field().is_some_and(|p| p.is_zero() || *p >= len.into());
        let terms = a.below(len);
        let is_dense = terms.len() >= LONG_SERIES && as_count(len) / terms.len() <= LONG_SERIES;
        if !divides || !is_dense || terms.iter().any(|(_, c)| self.base.as_ratio(c).is_none()) {
            return Ok(None);
        }
        let h = self.with_order(len).div(&self.variable(), &a.truncated(len))?;
        let Some(Narrow { ring, polys, .. }) = self.narrow(&[&h.terms])? else { return Ok(None) };
        self.of_ratios(1, ring.reversion(&polys[0], len as usize)?, len).map(Some)
    }
}

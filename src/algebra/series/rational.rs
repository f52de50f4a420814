//! Between series and fractions: Padé approximants, guessing, and far coefficients.
//!
//! A fraction is `[numerator, denominator]`, two exact series. Those that are returned are coprime,
//! and the denominator's constant term is 1.

use dashu_int::ops::BitTest;

use super::ring::{Over, leading_term};
use super::{EXACT, MAX_ORDER, Series, SeriesCoefficients, SeriesRing, order_limit};
use crate::algebra::ring::{Field, IBig, Ring};
use crate::error::{Error, Result};

/// The terms that a guess must get right beyond those that determine it.
const SPARE_TERMS: i64 = 2;

/// Polynomials `[r, t]` with `r = t*a` modulo a power of `x`.
type Row<R> = [Over<R>; 2];

impl<F: SeriesCoefficients + Field> SeriesRing<F> {
    /// The Padé approximant: the `[numerator, denominator]` of degrees at most `m` and `n` that
    /// agrees with `a` up to `O(x^(m + n + 1))`; `None` if there is none.
    ///
    /// # Errors
    /// `Undefined` if `a` has a pole; `Limit` if it is not known so far.
    pub fn pade(&self, a: &Over<F>, m: u32, n: u32) -> Result<Option<[Over<F>; 2]>> {
        let mut rows = self.first_rows(a, i64::from(m) + i64::from(n) + 1)?;
        while rows[1][0].degree() > i64::from(m) {
            rows = self.next_rows(rows)?;
        }
        self.fraction(&rows[1])
    }

    /// The `[numerator, denominator]` with the fewest coefficients whose series starts with `terms`,
    /// if two of those are left over to confirm it.
    pub fn guess(&self, terms: &[F::Elem]) -> Result<Option<[Over<F>; 2]>> {
        let len = terms.len() as i64;
        let mut rows = self.first_rows(&self.polynomial(0, terms.iter().cloned())?, len)?;
        let (mut best, mut most) = (None, len - SPARE_TERMS);
        loop {
            let unknowns = rows[1][0].degree() + 1 + rows[1][1].degree();
            if unknowns <= most
                && let Some(fraction) = self.fraction(&rows[1])?
            {
                (best, most) = (Some(fraction), unknowns - 1);
            }
            // This is the degree of the next denominator, and they only grow.
            if len - rows[1][0].degree() > most {
                return Ok(best);
            }
            rows = self.next_rows(rows)?;
        }
    }

    /// The start of the extended Euclidean algorithm on `x^len` and `a`.
    fn first_rows(&self, a: &Over<F>, len: i64) -> Result<[Row<F>; 2]> {
        if a.valuation().is_some_and(|k| k < 0) {
            return Err(Error::undefined("a series with a pole has no Padé approximant"));
        }
        if a.precision < len {
            return Err(Error::limit(format!("this needs {len} known terms; raise the order")));
        }
        let modulus = self.polynomial(len, [self.base.one()])?;
        Ok([[modulus, self.zero()], [a.truncated(len).into_exact(), self.one()]])
    }

    /// One division. Monic remainders keep the coefficients short.
    fn next_rows(&self, [mut high, low]: [Row<F>; 2]) -> Result<[Row<F>; 2]> {
        let Some((degree, lead)) = low[0].terms.last() else { return Ok([high, low]) };
        while let Some((top, c)) = high[0].terms.last().filter(|term| term.0 >= *degree) {
            let (shift, factor) = (top - degree, self.base.neg(self.over(c, lead)?));
            for (own, other) in high.iter_mut().zip(&low) {
                *own = self.add(own, &self.shifted(self.scaled(other, &factor)?, shift)?)?;
            }
        }
        if let Some((_, lead)) = high[0].terms.last() {
            high = [self.divided(&high[0], lead)?, self.divided(&high[1], lead)?];
        }
        Ok([low, high])
    }

    /// `r/t`. Only a power of `x` can divide both, and then the quotient does not agree with `a`.
    fn fraction(&self, [r, t]: &Row<F>) -> Result<Option<[Over<F>; 2]>> {
        t.get(0).map(|c| Ok([self.divided(r, c)?, self.divided(t, c)?])).transpose()
    }
}

impl<R: SeriesCoefficients> SeriesRing<R> {
    /// The coefficient of `x^index` in the quotient of two exact series, from two products for each
    /// bit of the index (Bostan and Mori, 2021).
    ///
    /// # Errors
    /// `Undefined` unless the denominator starts with a unit; `Usage` if a series is not exact.
    pub fn far_coefficient(
        &self,
        [numerator, denominator]: &[Over<R>; 2],
        index: impl Into<IBig>,
    ) -> Result<R::Elem> {
        if numerator.precision != EXACT || denominator.precision != EXACT {
            return Err(Error::usage("a far coefficient needs a quotient of exact series"));
        }
        let (shift, lead) = leading_term(denominator)?;
        // Only a unit will do. It is divided out last, which spares fractions their gcds.
        self.over(&self.base.one(), lead)?;
        let start = numerator.valuation().unwrap_or(0);
        let mut top = self.shifted(numerator.clone(), -start)?;
        let mut bottom = self.shifted(denominator.clone(), -shift)?;
        if top.degree().max(bottom.degree()) >= MAX_ORDER / 2 {
            return Err(order_limit());
        }
        let mut index: IBig = index.into() + shift - start;
        while index > IBig::ZERO {
            self.budget.spend(index.bit_len() as u64 / 32)?;
            // Times q(-x), the denominator q(x) is even, so only half of the numerator matters.
            let mirror = self.map(&bottom, &|k, c| self.times(c, &self.number(1 - k % 2 * 2)))?;
            let ring = self.with_order(i64::try_from(&index + 1).unwrap_or(MAX_ORDER));
            top = half(ring.mul(&top, &mirror)?, i64::from(index.bit(0)));
            bottom = half(ring.mul(&bottom, &mirror)?, 0);
            index >>= 1;
        }
        match top.get(0).filter(|_| index.is_zero()) {
            Some(c) => self.over(c, leading_term(&bottom)?.1),
            None => Ok(self.base.zero()),
        }
    }
}

/// The terms whose exponents have this parity, as a polynomial in `x^2`.
fn half<E>(a: Series<E>, parity: i64) -> Series<E> {
    let terms = a.terms.into_iter().filter(|(k, _)| k % 2 == parity).map(|(k, c)| (k / 2, c));
    Series { terms: terms.collect(), precision: EXACT }
}

//! Power series and Laurent series in one variable.
//!
//! A [`Series`] is its nonzero terms and the precision to which they are known. Every operation
//! derives the precision of its result from those of its operands, so no O-term claims too much.
//! Only nonzero terms are stored, so `1 + x^1000000` is as cheap as `1 + x`.

mod calculus;
mod coefficients;
mod convolution;
mod dense;
mod elementary;
mod fractions;
mod horner;
mod limbs;
mod newton;
mod power_series;
mod rational;
mod recurrences;
mod ring;
mod tuning;

pub use coefficients::{SeriesCoefficients, schoolbook};
pub use convolution::Convolution;
pub use elementary::Elementary;
pub use horner::Horner;
pub use power_series::PowerSeries;
pub use ring::SeriesRing;

use crate::error::Error;

/// No exponent is greater in magnitude, so those of a product still fit in a polynomial.
pub const MAX_ORDER: i64 = 1 << 36;

/// The precision of a series that has no O-term.
pub const EXACT: i64 = i64::MAX;

/// An exponent and its coefficient.
pub type Term<E> = (i64, E);

/// A series with finitely many negative powers, known exactly or up to an O-term.
///
/// Canonical form: no coefficient is zero, and the exponents ascend and are below the precision.
/// `==` compares precisions too, so [truncate](Series::truncated) two series to compare their terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Series<E> {
    pub(crate) terms: Vec<Term<E>>,
    pub(crate) precision: i64,
}

impl<E> Series<E> {
    /// The exponents and coefficients of the known terms that are not zero, lowest first.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (i64, &E)> {
        self.terms.iter().map(|(exponent, c)| (*exponent, c))
    }

    /// The `n` of the term `O(x^n)`; `None` if the series is exact.
    pub fn precision(&self) -> Option<i64> {
        (self.precision != EXACT).then_some(self.precision)
    }

    /// The lowest exponent, also called the order; `None` if no term is known.
    pub fn valuation(&self) -> Option<i64> {
        self.terms.first().map(|term| term.0)
    }

    /// `O(x^precision)`.
    pub(crate) fn unknown(precision: i64) -> Self {
        Self { terms: Vec::new(), precision }
    }

    /// A lower bound on the valuation: [`EXACT`] for zero.
    pub(crate) fn floor(&self) -> i64 {
        self.valuation().unwrap_or(self.precision)
    }

    /// The highest known exponent; -1 if there is none.
    pub(crate) fn degree(&self) -> i64 {
        self.terms.last().map_or(-1, |term| term.0)
    }

    pub(crate) fn below(&self, end: i64) -> &[Term<E>] {
        &self.terms[..self.terms.partition_point(|term| term.0 < end)]
    }

    /// The coefficient of a known term that is not zero.
    pub(crate) fn get(&self, exponent: i64) -> Option<&E> {
        let index = self.terms.binary_search_by_key(&exponent, |term| term.0).ok()?;
        Some(&self.terms[index].1)
    }

    /// The only term of an exact series.
    pub(crate) fn as_monomial(&self) -> Option<&Term<E>> {
        self.terms.first().filter(|_| self.terms.len() == 1 && self.precision == EXACT)
    }

    /// The known terms, taken for a polynomial.
    pub(crate) fn into_exact(self) -> Self {
        Self { precision: EXACT, ..self }
    }
}

impl<E: Clone> Series<E> {
    /// The series plus `O(x^order)`.
    #[must_use]
    pub fn truncated(&self, order: i64) -> Self {
        let precision = self.precision.min(order.clamp(-MAX_ORDER, MAX_ORDER));
        Self { terms: self.below(precision).to_vec(), precision }
    }
}

/// The sum of two exponents, either of which may be [`EXACT`].
pub fn plus(a: i64, b: i64) -> i64 {
    if a == EXACT || b == EXACT { EXACT } else { a + b }
}

/// `exponent*n`, or a number of its sign that is well past [`MAX_ORDER`].
pub fn multiple(exponent: i64, n: &crate::algebra::ring::IBig) -> i64 {
    const FAR: i64 = 8 * MAX_ORDER;
    i64::try_from((n * exponent).clamp((-FAR).into(), FAR.into())).unwrap_or(FAR)
}

pub fn order_limit() -> Error {
    Error::limit(format!("a series has no exponent beyond ±{MAX_ORDER}; this limit is fixed"))
}

#[cfg(test)]
mod tests;

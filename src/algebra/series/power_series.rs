//! The series with no pole, as a ring with its own divisibility.

use super::ring::{Over, leading_term};
use super::{EXACT, Series, SeriesCoefficients, SeriesRing, plus};
use crate::algebra::ring::{EuclideanDomain, Field, IBig, IntegralDomain, Ring, Ufd};
use crate::error::{Error, ErrorKind, Result};

/// The power series `R[[x]]`: the series of a [`SeriesRing`] that have no pole.
///
/// The units are those whose constant term is a unit. Over a field every series is a unit times a
/// power of `x`, which is its unit normal form, so a gcd is such a power too.
///
/// ```
/// use ringfold::algebra::{Budget, GaloisField, PowerSeries, SeriesRing, Ufd};
///
/// let ring = PowerSeries(SeriesRing::new(GaloisField::new(7)?, 10, Budget::default()));
/// let a = ring.0.polynomial(2, [3.into(), 1.into()])?;
/// let b = ring.0.polynomial(5, [1.into(), 4.into()])?;
/// assert_eq!(ring.gcd(&a, &b)?.valuation(), Some(2));
/// assert_eq!(ring.inverse(&a)?, None);
/// # Ok::<(), ringfold::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PowerSeries<R>(pub SeriesRing<R>);

impl<R: SeriesCoefficients> PowerSeries<R> {
    /// `1/a`; `None` unless `a` is a unit.
    ///
    /// # Errors
    /// `Limit` if the constant term is not known.
    pub fn inverse(&self, a: &Over<R>) -> Result<Option<Over<R>>> {
        if a.floor() > 0 { Ok(None) } else { self.try_div(&self.one(), a) }
    }

    fn try_div(&self, a: &Over<R>, b: &Over<R>) -> Result<Option<Over<R>>> {
        match self.0.div(a, b) {
            Ok(quotient) if quotient.floor() >= 0 => Ok(Some(quotient)),
            Ok(quotient) if quotient.terms.is_empty() => Err(too_few_terms()),
            Err(error) if error.kind() != ErrorKind::Undefined => Err(error),
            _ => Ok(None),
        }
    }
}

fn too_few_terms() -> Error {
    Error::limit("too few terms are known to tell which series starts first; raise the order")
}

impl<R: SeriesCoefficients> Ring for PowerSeries<R> {
    type Elem = Over<R>;

    fn zero(&self) -> Over<R> {
        self.0.zero()
    }

    fn one(&self) -> Over<R> {
        self.0.one()
    }

    fn integer(&self, n: IBig) -> Over<R> {
        self.0.integer(n)
    }

    fn neg(&self, a: Over<R>) -> Over<R> {
        self.0.neg(a)
    }

    fn add(&self, a: &Over<R>, b: &Over<R>) -> Result<Over<R>> {
        self.0.add(a, b)
    }

    fn mul(&self, a: &Over<R>, b: &Over<R>) -> Result<Over<R>> {
        self.0.mul(a, b)
    }

    fn words(&self, a: &Over<R>) -> usize {
        self.0.words(a)
    }
}

/// Whether the coefficients divide is checked as far as the quotient is computed.
impl<R: SeriesCoefficients + IntegralDomain> IntegralDomain for PowerSeries<R> {
    fn divide(&self, a: &Over<R>, b: &Over<R>) -> Result<Option<Over<R>>> {
        self.try_div(a, b)
    }
}

impl<F: SeriesCoefficients + Field> Ufd for PowerSeries<F> {
    fn unit(&self, a: &Over<F>) -> Over<F> {
        let Some(shift) = a.valuation() else { return self.one() };
        let terms = a.terms().map(|(k, c)| (k - shift, c.clone())).collect();
        Series { terms, precision: plus(a.precision, -shift) }
    }

    fn gcd(&self, a: &Over<F>, b: &Over<F>) -> Result<Over<F>> {
        match a.floor().min(b.floor()) {
            EXACT => Ok(self.zero()),
            k if a.get(k).or(b.get(k)).is_some() => self.0.polynomial(k, [self.0.base.one()]),
            _ => Err(too_few_terms()),
        }
    }

    fn normal(&self, a: Over<F>) -> Result<Over<F>> {
        self.gcd(&a, &self.zero())
    }
}

impl<F: SeriesCoefficients + Field> EuclideanDomain for PowerSeries<F> {
    /// The remainder is the terms of `a` that come before the first of `b`.
    fn div_rem(&self, a: &Over<F>, b: &Over<F>) -> Result<(Over<F>, Over<F>)> {
        let start = leading_term(b)?.0;
        if a.precision < start {
            return Err(too_few_terms());
        }
        let remainder = a.truncated(start).into_exact();
        Ok((self.0.div(&self.sub(a, &remainder)?, b)?, remainder))
    }
}

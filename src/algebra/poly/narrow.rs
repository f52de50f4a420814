//! The one place that picks the narrowest representation for some polynomials.
//!
//! Over any ring, coefficients often lie in the prime field. The polynomials are then those over Z
//! on one denominator. If they also are dense in one variable, they are [`Univariate`].

use super::tuning::{DENSE_DEGREE, PLACES_PER_PAIR};
use super::univariate::{Univariate, Univariates};
use super::{Coefficients, Of, Poly, PolyRing, Var, monomial};
use crate::algebra::ring::{Field, IBig, Integers, Ring, Ufd};
use crate::budget::{product_cost, times};
use crate::error::Result;

/// Polynomials that are dense in `var`, with their ring.
pub struct Narrow {
    pub ring: Univariates,
    pub var: Var,
    pub polys: Vec<Univariate>,
}

impl<R: Coefficients> PolyRing<R> {
    /// Whether the coefficients of `a` lie in the prime field.
    pub(super) fn is_narrow(&self, a: &Of<R>) -> bool {
        a.coefficients().iter().all(|c| self.base.as_ratio(c).is_some())
    }

    /// `a` as a polynomial over Z and a denominator, if its coefficients lie in the prime field.
    pub(crate) fn integral(&self, a: &Of<R>) -> Result<Option<(Poly<IBig>, IBig)>> {
        let ratios = a.coefficients().iter().map(|c| self.base.as_ratio(c));
        let Some(ratios) = ratios.collect::<Option<Vec<_>>>() else { return Ok(None) };
        self.pay_pass(a)?;
        let mut common = IBig::ONE;
        for [_, d] in ratios.iter().filter(|[_, d]| !d.is_one()) {
            let (long, short) = (Integers.words(&common), Integers.words(d));
            self.budget.spend(100 + 4 * product_cost(long, short))?;
            if !(&common % *d).is_zero() {
                self.pay_gcd(short, short)?;
                common = Integers.lcm(&common, d)?;
            }
        }
        self.budget.hold(times([a.len(), Integers.words(&common)]))?;
        let scaled = |&[n, d]: &[&IBig; 2]| if *d == common { n.clone() } else { &common / d * n };
        let terms = a.with_coefficients(Vec::from_iter(ratios.iter().map(scaled)));
        Ok(Some((terms.into_poly(), common)))
    }

    /// The polynomials in their dense form, if they have one and it is not mostly zeros.
    pub(crate) fn narrow(&self, polys: &[&Of<R>]) -> Result<Option<Narrow>> {
        let Some(characteristic) = self.base.prime_field() else { return Ok(None) };
        let degrees =
            polys.iter().fold(Vec::new(), |all, poly| monomial::lcm(&all, &poly.degrees()));
        let (var, degree) = match degrees[..] {
            [] => (0, 0),
            [only] => (only.var(), only.exponent()),
            _ => return Ok(None),
        };
        let terms = polys.iter().map(|poly| poly.len()).sum();
        if degree > times([terms, terms, PLACES_PER_PAIR]).min(times([terms, DENSE_DEGREE])) {
            return Ok(None);
        }
        let mut dense = Vec::new();
        for poly in polys {
            let Some((top, bottom)) = self.integral(poly)? else { return Ok(None) };
            self.budget.store(3 * top.degree(var))?;
            dense.push(Univariate::dense(&top, var, bottom));
        }
        Ok(Some(Narrow {
            ring: Univariates::new(characteristic, &self.budget)?,
            var,
            polys: dense,
        }))
    }
}

impl<F: Field + Coefficients> PolyRing<F> {
    /// The way back from [`Self::narrow`].
    pub(crate) fn widen(&self, a: &Univariate, var: Var) -> Result<Of<F>> {
        let whole = self.from_integers(&a.numerator(var))?;
        if a.bottom.is_one() {
            return Ok(whole);
        }
        let (words, inverse) =
            (Integers.words(&a.bottom), self.base.inverse(&self.base.integer(a.bottom.clone()))?);
        self.map(&whole, |c| self.pay_gcd(words, words).and_then(|()| self.base.mul(c, &inverse)))
    }
}

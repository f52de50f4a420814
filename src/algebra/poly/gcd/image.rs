//! The arguments of a modular gcd, and their images in finite fields.

use crate::algebra::poly::arithmetic::{Of, Shared};
use crate::algebra::poly::dense::{Dense, DenseRing};
use crate::algebra::poly::finite::FiniteField;
use crate::algebra::poly::tuning::TERM_DIVISION_COST;
use crate::algebra::poly::{Coefficients, Poly, PolyRing, Power, Var};
use crate::algebra::ring::{Cofactors, IntegralDomain, mix};
use crate::budget::times;
use crate::error::Result;

/// The arguments of a gcd.
pub struct Pair<'a, R: Coefficients> {
    pub ring: &'a PolyRing<R>,
    pub polys: [&'a Of<R>; 2],
    pub degrees: [Vec<Power>; 2],
}

/// How to interpolate `H`.
pub struct Plan {
    /// The main variable, to the degree that `H` is believed to have in it.
    pub main: Power,
    /// The other variables, each to an upper bound on the degree of `H` in it.
    pub others: Vec<Power>,
    /// The degrees of both arguments together.
    pub degrees: Vec<Power>,
    pub dense: bool,
    /// The argument whose cofactor `H` is a multiple of, if it is not one of the gcd.
    pub cofactor_of: Option<usize>,
}

/// A [`Target`](super::target::Target) in a finite field.
pub struct Image<'a, F: FiniteField> {
    pub ring: DenseRing<'a, F>,
    /// The images of the two arguments and of `lead`. None is zero.
    pub inputs: [Poly<F::Elem>; 3],
    pub plan: &'a Plan,
    pub seed: u64,
}

impl<R: Shared> Pair<'_, R> {
    /// About what it costs to map both arguments into a field, or to evaluate them there.
    pub fn pass_cost(&self) -> u64 {
        times([self.polys.iter().map(|poly| poly.len() + poly.power_count()).sum(), 6])
    }

    /// The cofactors of `gcd`, if it divides both arguments.
    pub fn divide_by(&self, gcd: Of<R>) -> Result<Option<Cofactors<Of<R>>>> {
        let (ring, [a, b]) = (self.ring, self.polys);
        let cost = times([a.len() + b.len(), TERM_DIVISION_COST]);
        let quotients = ring.budget.map([a, b], cost, |poly| ring.divide(poly, &gcd));
        let quotients = quotients.collect::<Result<Option<Vec<_>>>>()?;
        let quotients = quotients.and_then(|both| <[_; 2]>::try_from(both).ok());
        Ok(quotients.map(|[a, b]| Cofactors { gcd, a, b }))
    }
}

/// The number of terms in the leading coefficient of `a` in each variable, given its degrees.
pub fn leading_lengths<C>(a: &Poly<C>, degrees: &[Power]) -> Vec<usize> {
    let mut lengths = vec![0; degrees.len()];
    for power in a.monomials().flatten() {
        if let Ok(at) = degrees.binary_search_by(|degree| power.cmp(degree)) {
            lengths[at] += 1;
        }
    }
    lengths
}

impl<F: FiniteField> Image<'_, F> {
    /// The coefficients of a univariate image of `H`, from those of the inputs. `None` means bad
    /// luck: with this point, with this field, or with the probe that gave the degree.
    pub fn univariate(&self, a: Dense<F>, b: Dense<F>, lead: &F::Elem) -> Result<Option<Dense<F>>> {
        let (ring, dividend) = (self.ring, self.plan.cofactor_of.map(|i| [&a, &b][i].clone()));
        let mut image = ring.gcd(a, b)?;
        if let Some(dividend) = dividend.filter(|_| !image.is_empty()) {
            image = ring.div(&dividend, &ring.monic(image)?)?;
        }
        if ring.field.is_zero(lead) || image.len() as u64 != self.plan.main.exponent() + 1 {
            return Ok(None);
        }
        let Some(inverse) = ring.invert(&image[image.len() - 1])? else { return Ok(None) };
        ring.scale(image, &ring.field.mul(lead, &inverse)).map(Some)
    }

    /// Value number `k` at which to interpolate in `var`.
    pub fn node(&self, var: Var, k: u64) -> F::Elem {
        self.ring.field.random(mix(mix(self.seed, k), (1 << 32) + u64::from(var)))
    }
}

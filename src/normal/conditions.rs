//! Conditions: the factors that an input divides by and its result does not.
//!
//! Gcds are enough for this. Nothing is factored into irreducibles, so `x^2 - 1` is one condition
//! unless another divisor splits it.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::polys::{IMAGINARY, Polys, is_scalar};
use super::{Form, Normalizer, divisors};
use crate::FxIndexSet;
use crate::algebra::poly::{Poly, Var, monomial};
use crate::algebra::ring::{IBig, Ring, Ufd};
use crate::budget::times;
use crate::error::Result;
use crate::expr::NodeId;
use crate::sorting::Arrange;

/// A condition with repeated factors is still right, so removing them may cost only this much, and
/// as much again for each word of the condition.
const SQUARE_FREE_SHARE: [usize; 2] = [10_000_000, 100_000];

/// What it may cost to take the factors that are kept out of the conditions.
const REFINING_SHARE: u64 = 1_500_000_000;

/// Making conditions pairwise coprime takes quadratic time, so only this many split the later ones.
const MOST_COPRIME: usize = 32;

/// A division by no more terms than this costs less than a gcd, even if it fails.
const SHORT_FACTOR: usize = 16;

/// A union of zero sets of polynomials.
#[derive(Clone)]
pub struct Zeros {
    ring: Polys,
    /// Primitive, unit normal and not constant.
    factors: FxIndexSet<Poly<IBig>>,
    /// The linear factors by their first variable, and the others by each of theirs.
    linear: FxHashMap<Var, Vec<usize>>,
    curved: FxHashMap<Var, Vec<usize>>,
}

impl Zeros {
    pub fn new(ring: &Polys) -> Self {
        Self {
            ring: ring.clone(),
            factors: FxIndexSet::default(),
            linear: FxHashMap::default(),
            curved: FxHashMap::default(),
        }
    }

    /// Adds the zeros of a nonzero polynomial.
    pub fn insert(&mut self, poly: &Poly<IBig>) -> Result<()> {
        for factor in self.obvious_factors(poly)? {
            let (degrees, is_linear) = (factor.degrees(), is_linear(&factor));
            if let (index, true) = self.factors.insert_full(factor) {
                let (table, count) = if is_linear {
                    (&mut self.linear, 1)
                } else {
                    (&mut self.curved, degrees.len())
                };
                degrees[..count].iter().for_each(|d| table.entry(d.var()).or_default().push(index));
            }
        }
        Ok(())
    }

    /// Whether all the zeros of a nonzero polynomial are here.
    pub fn covers(&self, poly: &Poly<IBig>) -> Result<bool> {
        for factor in self.obvious_factors(poly)? {
            if !is_scalar(&self.strip(factor)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The variables that divide `poly`, and the primitive part that is left.
    fn obvious_factors(&self, poly: &Poly<IBig>) -> Result<Vec<Poly<IBig>>> {
        if is_scalar(poly) {
            return Ok(Vec::new());
        }
        self.ring.integers.pay_pass(poly)?;
        let (term, rest) = self.ring.split_term(poly)?;
        let variables = term
            .monomial(0)
            .iter()
            .filter(|power| power.var() != IMAGINARY)
            .map(|power| self.ring.integers.variable(power.var()));
        variables.chain((!is_scalar(&rest)).then(|| Ok(rest))).collect()
    }

    /// The polynomials, less short ones that divide the longest factor here. That is most often a
    /// denominator made of them, and each division leaves less of it for the next.
    fn sift<'a>(&self, polys: &'a [Poly<IBig>]) -> Result<Vec<&'a Poly<IBig>>> {
        let Some(longest) = self.factors.iter().max_by_key(|factor| factor.len()) else {
            return Ok(polys.iter().collect());
        };
        let (degrees, mut rest, mut others) = (longest.degrees(), Cow::Borrowed(longest), vec![]);
        for poly in polys {
            if poly.len() <= SHORT_FACTOR
                && monomial::divides(&poly.degrees(), &degrees)
                && let Some(quotient) = self.ring.trial_divide(&rest, poly)?
            {
                rest = Cow::Owned(quotient);
            } else {
                others.push(poly);
            }
        }
        Ok(others)
    }

    /// Divides a primitive, unit normal polynomial by all that it shares with the factors here.
    fn strip(&self, mut poly: Poly<IBig>) -> Result<Poly<IBig>> {
        if self.factors.contains(&poly) {
            return Ok(self.ring.one());
        }
        // Distinct linear polynomials are coprime.
        let tables = [&self.curved].into_iter().chain((!is_linear(&poly)).then_some(&self.linear));
        let degrees = poly.degrees();
        let lists =
            tables.flat_map(|table| degrees.iter().filter_map(|degree| table.get(&degree.var())));
        let mut candidates: Vec<usize> = lists.flatten().copied().collect();
        self.ring.integers.budget.store(candidates.len() as u64)?;
        candidates.sort_unstable();
        candidates.dedup();
        for index in candidates {
            let mut shared = Cow::Borrowed(&self.factors[index]);
            while !is_scalar(&poly) && !is_scalar(&shared) {
                let split = self.ring.cofactors(&poly, &shared)?;
                (poly, shared) = (split.a, Cow::Owned(split.gcd));
            }
        }
        Ok(poly)
    }
}

/// A Gaussian `I*x` does not count, which only costs a gcd.
fn is_linear(poly: &Poly<IBig>) -> bool {
    poly.total_degree() == 1
}

/// The zeros of the given terms, none of which is identically zero.
pub fn zeros(normalizer: &mut Normalizer, terms: &[NodeId]) -> Result<Zeros> {
    let mut zeros = Zeros::new(normalizer.polys());
    for &id in terms {
        zeros.insert(&normalizer.form(id)?.numerator)?;
    }
    Ok(zeros)
}

/// The zeros of as many of the terms as `share` units pay for.
pub fn cheap_zeros(normalizer: &mut Normalizer, terms: &[NodeId], share: u64) -> Result<Zeros> {
    let mut zeros = Zeros::new(normalizer.polys());
    normalizer.attempt(share, |this| {
        terms.iter().try_for_each(|&id| zeros.insert(&this.form(id)?.numerator))
    })?;
    Ok(zeros)
}

/// Where a form, written out, is undefined.
pub fn poles(normalizer: &Normalizer, form: &Form) -> Result<Zeros> {
    let mut poles = Zeros::new(normalizer.polys());
    divisors::denominators(normalizer, form)
        .try_for_each(|denominator| poles.insert(denominator))?;
    Ok(poles)
}

/// Distinct polynomials whose zeros are those of the `divisors`, less the factors that are `kept`.
pub fn of_divisors(
    normalizer: &mut Normalizer,
    divisors: &[NodeId],
    kept: Zeros,
) -> Result<Vec<Poly<IBig>>> {
    let zeros = zeros(normalizer, divisors)?;
    zeros_beyond(normalizer, zeros, kept)
}

/// Distinct polynomials for the `zeros`, less the factors that are `kept`.
pub fn zeros_beyond(normalizer: &Normalizer, zeros: Zeros, kept: Zeros) -> Result<Vec<Poly<IBig>>> {
    let mut factors: Vec<_> = zeros.factors.into_iter().collect();
    // Small factors go first, to split the larger ones.
    factors.arrange_by_costly_key(|factor| (factor.total_degree(), factor.len()));
    // Unrefined, the conditions are still right: they only repeat poles that the result shows.
    let refined =
        normalizer.budget().attempt(REFINING_SHARE, || refine(&factors, kept))?.unwrap_or(factors);
    let real = |condition| {
        normalizer.can_vanish(&condition).map(|can| can.then_some(condition)).transpose()
    };
    refined.into_iter().filter_map(real).collect()
}

fn refine(factors: &[Poly<IBig>], mut kept: Zeros) -> Result<Vec<Poly<IBig>>> {
    let (ring, mut conditions) = (kept.ring.clone(), FxIndexSet::default());
    for factor in kept.sift(factors)? {
        let lost = kept.strip(factor.clone())?;
        if !is_scalar(&lost) {
            let share =
                SQUARE_FREE_SHARE[0] as u64 + times([SQUARE_FREE_SHARE[1], ring.words(&lost)]);
            let condition = ring
                .integers
                .budget
                .attempt(share, || ring.square_free_part(&lost))?
                .unwrap_or(lost);
            if conditions.len() < MOST_COPRIME {
                kept.insert(&condition)?;
            }
            conditions.insert(condition);
        }
    }
    Ok(conditions.into_iter().collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::normal::polys::Scalars;
    use crate::testing::{SMALL, check, integer_polys, poly};

    #[test]
    fn sifting_drops_only_what_is_covered() {
        check(100, |g| {
            let ring = Polys { integers: integer_polys(), scalars: Scalars::Integers };
            let mut factors = Zeros::new(&ring);
            (0..5).try_for_each(|_| factors.insert(&poly(g, SMALL)))?;
            let factors: Vec<_> = factors.factors.into_iter().collect();
            let mut kept = Zeros::new(&ring);
            kept.insert(&factors.iter().step_by(2).try_fold(ring.one(), |a, b| ring.mul(&a, b))?)?;
            let others = kept.sift(&factors)?;
            for factor in &factors {
                assert!(others.contains(&factor) || kept.covers(factor)?);
            }
            Ok(())
        });
    }
}

//! One dense polynomial put into another.
//!
//! The first powers of the value evaluate short blocks of coefficients. Neighbouring blocks are then
//! joined round by round, as in Estrin's scheme. A shift modulo a large prime is one product.

use super::integers;
use super::ring::{Univariate, Univariates, lifted, residues};
use crate::algebra::poly::dense::{Dense, DenseRing};
use crate::algebra::poly::finite::{FiniteField, with_field};
use crate::algebra::poly::tuning::BLOCK_PLACES;
use crate::algebra::ring::IBig;
use crate::budget::times;
use crate::error::Result;

/// The value of `outer` at `inner`, given `sum + a*b` and the combinations of some polynomials.
fn by_blocks<E: Clone>(
    [outer, inner]: [&[E]; 2],
    one: E,
    mul_add: impl Fn(&[E], &[E], Vec<E>) -> Result<Vec<E>>,
    combination: impl Fn(&[E], &[Vec<E>]) -> Result<Vec<E>>,
) -> Result<Vec<E>> {
    let most = (BLOCK_PLACES / inner.len().max(2)).max(1);
    let block = outer.len().div_ceil(outer.len().div_ceil(most).next_power_of_two());
    let mut powers = vec![vec![one]];
    while powers.len() <= block {
        powers.push(mul_add(&powers[powers.len() - 1], inner, Vec::new())?);
    }
    let parts = outer.chunks(block).map(|chunk| combination(chunk, &powers[..chunk.len()]));
    let (mut parts, mut power) = (parts.collect::<Result<Vec<_>>>()?, powers.swap_remove(block));
    while parts.len() > 1 {
        let mut round = std::mem::take(&mut parts).into_iter();
        while let Some(low) = round.next() {
            parts.push(match round.next() {
                Some(high) => mul_add(&high, &power, low)?,
                None => low,
            });
        }
        if parts.len() > 1 {
            power = mul_add(&power, &power, Vec::new())?;
        }
    }
    Ok(parts.swap_remove(0))
}

impl Univariates {
    /// `outer(inner)`, for whole coefficients and an `outer` that is not zero.
    pub fn substitute(&self, outer: &[IBig], inner: &[IBig]) -> Result<Univariate> {
        // At a number the result has one place, and the blocks and the power together a few like it.
        let (budget, len) = (&self.budget, times([outer.len(), inner.len().max(1) - 1]).max(4));
        let Some(field) = &self.field else {
            let words =
                crate::algebra::poly::pow::integer_power_words(inner.iter(), outer.len() as u64);
            budget.hold(len.saturating_mul(words / 2 + 3))?;
            let mul_add =
                |a: &[_], b: &[_], sum| integers::add(sum, integers::mul(a, b, budget)?, budget);
            let combination = |weights: &[IBig], powers: &[Vec<IBig>]| {
                let coefficient = |k: usize| {
                    let pairs = weights.iter().zip(powers);
                    integers::dot(pairs.filter_map(|(w, power)| Some((w, power.get(k)?))), budget)
                };
                (0..powers.iter().map(Vec::len).max().unwrap_or(0)).map(coefficient).collect()
            };
            return self
                .fraction(by_blocks([outer, inner], IBig::ONE, mul_add, combination)?, IBig::ONE);
        };
        with_field!(field, |field| {
            let ring = DenseRing::new(field, budget);
            budget.hold(len.saturating_mul(8 * field.words() as u64))?;
            Ok(lifted(ring, over_field(ring, &residues(ring, outer)?, &residues(ring, inner)?)?))
        })
    }
}

fn over_field<F: FiniteField>(
    ring: DenseRing<F>,
    outer: &[F::Elem],
    inner: &[F::Elem],
) -> Result<Dense<F>> {
    if let [by, slope] = inner
        && ring.field.characteristic() >= outer.len().into()
    {
        return shifted(ring, outer, by, slope);
    }
    let combination = |weights: &[F::Elem], powers: &[Dense<F>]| {
        let mut sum = ring.zeros(powers.iter().map(Vec::len).max().unwrap_or(0) as u64)?;
        ring.pay(times([weights.len(), sum.len()]) / 2)?;
        weights
            .iter()
            .zip(powers)
            .for_each(|(weight, power)| ring.add_multiple(&mut sum, weight, power));
        Ok(sum)
    };
    let mul_add = |a: &[_], b: &[_], sum: Dense<F>| ring.combine(ring.mul(a, b)?, 1, &sum);
    by_blocks([outer, inner], ring.field.one(), mul_add, combination)
}

/// `a(slope*x + by)`. By Taylor, `k!` times a coefficient is a convolution with `by^j/j!`.
fn shifted<F: FiniteField>(
    ring: DenseRing<F>,
    a: &[F::Elem],
    by: &F::Elem,
    slope: &F::Elem,
) -> Result<Dense<F>> {
    let field = ring.field;
    ring.pay(times([a.len(), 16]))?;
    let running = |factor: &dyn Fn(usize) -> F::Elem| {
        let mut all = vec![field.one(); a.len()];
        (1..a.len()).for_each(|k| all[k] = field.mul(&all[k - 1], &factor(k)));
        all
    };
    let times = |a: &[F::Elem], b: &[F::Elem]| {
        a.iter().zip(b).map(|(a, b)| field.mul(a, b)).collect::<Vec<_>>()
    };
    let factorials = running(&|k| field.integer(&k.into()));
    let inverses = ring.invert_all(&factorials)?.unwrap_or_default();
    let mut weighed = times(a, &factorials);
    weighed.reverse();
    let mut sums = ring.mul_low(&weighed, &times(&running(&|_| by.clone()), &inverses), a.len())?;
    sums.reverse();
    Ok(times(&times(&sums, &inverses), &running(&|_| slope.clone())))
}

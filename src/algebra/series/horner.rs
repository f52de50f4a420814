//! A convolution over fractions that takes no gcd until its sum is complete.

use super::convolution::{Convolution, Row, Window, product};
use super::fractions::{reduced, reduced_by, widen};
use super::tuning::CATCH_UP_PERIOD;
use super::{SeriesCoefficients, Term};
use crate::algebra::fraction::{Frac, Fractions};
use crate::algebra::ring::{Ring, Ufd};
use crate::budget::{Budget, times};
use crate::error::Result;

/// A weight over a common denominator of those up to it.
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
    /// A multiple of every prime in the denominator: for `n!`, about the lcm of its factors.
    support: R::Elem,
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
        let mut weights = weights.into_iter().map(weight).collect::<Result<Vec<_>>>()?;
        share_denominators(ring, &mut weights, budget)?;
        let (field, numerators) = (Fractions(ring.clone()), Window::new(&weights));
        let [denominator, owed, support] = [(); 3].map(|()| ring.one());
        Ok(Self { field, weights, numerators, denominator, fresh: 0, owed, support, budget })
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
            widen(ring, &mut self.support, &growth, budget)?;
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
        let [numerator, denominator] = reduced_by(
            ring,
            first.numerator,
            self.denominator.clone(),
            &self.support,
            self.budget,
        )?;
        self.field.coprime(numerator, ring.mul(&first.denominator, &denominator)?)
    }
}

/// Gives runs of weights one denominator while all factors fit a word, so that a sum grows less often.
fn share_denominators<R: SeriesCoefficients>(
    ring: &R,
    weights: &mut [Term<Weight<R::Elem>>],
    budget: &Budget,
) -> Result<()> {
    let is_short = |a: &R::Elem| ring.is_number(a) && ring.words(a) <= 1;
    let mut start = 0;
    for end in 1..weights.len() {
        let (run, rest) = weights[start..].split_at_mut(end - start);
        let next = &mut rest[0].1;
        let factors = run.iter().map(|(_, weight)| &weight.numerator).chain([&run[0].1.growth]);
        if ring.is_one(&next.growth) || !factors.clone().chain([&next.growth]).all(is_short) {
            start = end;
            continue;
        }
        let scaled = factors.map(|factor| product(ring, factor, &next.growth, budget));
        let mut scaled = scaled.collect::<Result<Vec<_>>>()?;
        if !scaled.iter().all(is_short) {
            start = end;
            continue;
        }
        (run[0].1.growth, next.growth) = (scaled.remove(run.len()), ring.one());
        for ((_, weight), numerator) in run.iter_mut().zip(scaled) {
            (weight.numerator, weight.denominator) = (numerator, next.denominator.clone());
        }
    }
    Ok(())
}

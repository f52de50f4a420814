//! Sparse lifting over a finite field: from the factors of one univariate image to those of the
//! polynomial, by Zippel's interpolation on bivariate Hensel lifts.
//!
//! Each factor is scaled to have the leading coefficient of the whole, so that its images fit
//! together. Nothing here is certain but [`Problem::merge`]; the caller confirms by division.

use super::bivariate::{self, Bivariate};
use crate::algebra::poly::dense::Dense;
use crate::algebra::poly::finite::FiniteField;
use crate::algebra::poly::point::{Point, Powers};
use crate::algebra::poly::sampling::{self, Sampler, Samples, Systems};
use crate::algebra::poly::{Poly, Power, Terms};
use crate::algebra::ring::mix;
use crate::budget::times;
use crate::error::Result;

/// A nonzero polynomial, and the point at which all variables but the main one are first fixed.
pub struct Problem<'a, F: FiniteField> {
    pub f: &'a Poly<F::Elem>,
    /// The main variable, to the degree that the images must have.
    pub main: Power,
    pub anchor: &'a Point<'a, F>,
    pub seed: u64,
}

impl<'a, F: FiniteField> Problem<'a, F> {
    fn sampler(&self) -> Result<Sampler<'a, F>> {
        Sampler::new(&[self.f], self.main.var(), self.anchor, mix(self.seed, 2))
    }

    fn others(&self) -> impl Iterator<Item = Power> {
        self.anchor.degrees.iter().copied().filter(|degree| degree.var() != self.main.var())
    }

    /// The univariate image, if it keeps its degree and is separable.
    pub fn image(&self) -> Result<Option<Dense<F>>> {
        let ring = self.anchor.ring;
        let unused = Powers::new(ring, ring.field.one(), 0)?;
        let image = self.sampler()?.sample(0, None, 1)?.univariate(0, &unused)?;
        let keeps_degree = image.len() as u64 > self.main.exponent();
        Ok((keeps_degree && ring.is_separable(&image)?).then_some(image))
    }

    /// A sample in the main variable and the distance of `next` from the anchor.
    fn centred(&self, samples: &Samples<F>, index: usize, next: Power) -> Result<Bivariate<F>> {
        let mut f = samples.bivariate(index, next.exponent())?;
        bivariate::shift(self.anchor.ring, &mut f, &self.anchor.power(next.var(), 1))?;
        Ok(f)
    }

    /// Multiplies together factors of the image that provably belong to one irreducible factor.
    ///
    /// It looks along each axis through the anchor. For most anchors that finds all there is: a
    /// factor that is rational in each variable alone is rational in all.
    pub fn merge(&self, mut starts: Vec<Dense<F>>) -> Result<Option<Vec<Dense<F>>>> {
        for next in self.others() {
            if starts.len() == 1 {
                break;
            }
            let mut sampler = self.sampler()?;
            sampler.unfix(next.var())?;
            let f = self.centred(&sampler.sample(0, Some(next.var()), 1)?, 0, next)?;
            match bivariate::merge(self.anchor.ring, &f, starts, self.seed)? {
                Some(merged) => starts = merged,
                None => return Ok(None),
            }
        }
        Ok(Some(starts))
    }

    /// The factors that are multiples of `starts` at the anchor, where those are all monic factors
    /// of `image` but one. `None` for bad luck.
    pub fn lift(
        &self,
        image: &[F::Elem],
        starts: &[Dense<F>],
    ) -> Result<Option<Vec<Terms<F::Elem>>>> {
        let (ring, mut sampler) = (self.anchor.ring, self.sampler()?);
        // In a small field a coefficient often vanishes at the anchor alone, so each keeps its place.
        let skeleton = |u: &Dense<F>| {
            let (mut terms, var) = (Terms::default(), self.main.var());
            let scaled = ring.scale(u.clone(), &image[image.len() - 1])?.into_iter().enumerate();
            scaled.rev().for_each(|(k, c)| terms.push(Power::nonzero(var, k as u64), c));
            Ok(terms)
        };
        let mut skeletons = starts.iter().map(skeleton).collect::<Result<Vec<_>>>()?;
        for next in self.others() {
            let systems = (skeletons.iter().zip(starts))
                .map(|(skeleton, u)| Systems::new(&sampler, skeleton, u.len() as u64 - 1));
            let Some(systems) = systems.collect::<Result<Option<Vec<_>>>>()? else {
                return Ok(None);
            };
            sampler.unfix(next.var())?;
            let Some(lifts) = self.lift_samples(&sampler, &skeletons, &systems, next)? else {
                return Ok(None);
            };
            for (i, (skeleton, systems)) in skeletons.iter_mut().zip(&systems).enumerate() {
                let mut rows = Vec::new();
                for e in 0..=next.exponent() as usize {
                    let row = systems.solve(lifts.len(), |j, x| lifts[j][i][x][e].clone())?;
                    let Some(mut row) = row else { return Ok(None) };
                    rows.append(&mut row);
                }
                *skeleton = sampling::extend(ring, skeleton, next.var(), &rows)?;
            }
            sampler.advance(next.var())?;
        }
        Ok(Some(skeletons))
    }

    /// At each power of the step, each factor in the main variable and `next`.
    fn lift_samples(
        &self,
        sampler: &Sampler<F>,
        skeletons: &[Terms<F::Elem>],
        systems: &[Systems<F>],
        next: Power,
    ) -> Result<Option<Vec<Vec<Bivariate<F>>>>> {
        let (ring, var) = (self.anchor.ring, next.var());
        let count = systems.iter().map(Systems::largest).max().unwrap_or(0);
        let [height, width] = [self.main, next].map(|degree| degree.exponent() as usize + 4);
        ring.budget.hold(times([count, height, width, 2 * ring.field.words()]))?;
        let samples = sampler.sample(0, Some(var), count)?;
        let mut values: Vec<_> = skeletons.iter().map(|s| s.coefficients().to_vec()).collect();
        let back = ring.field.neg(&self.anchor.power(var, 1));
        let lift = |index| {
            let f = self.centred(&samples, index, next)?;
            let mut rest = bivariate::column(&f, 0);
            let (lead, mut starts) = (rest[rest.len() - 1].clone(), Vec::new());
            for (systems, values) in systems.iter().zip(&mut values) {
                let image = systems.next_image(values)?;
                if ring.field.is_zero(&lead) || image.last() != Some(&lead) {
                    return Ok(None);
                }
                let start = ring.monic(image)?;
                let (quotient, remainder) = ring.div_rem(&rest, &start)?;
                if !remainder.is_empty() {
                    return Ok(None);
                }
                rest = quotient;
                starts.push(start);
            }
            starts.push(ring.monic(rest)?);
            let Some(mut factors) = bivariate::factors(ring, &f, &starts, self.seed)? else {
                return Ok(None);
            };
            factors.pop();
            factors.iter_mut().try_for_each(|g| bivariate::shift(ring, g, &back))?;
            Ok(Some(factors))
        };
        (0..count).map(lift).collect()
    }
}

//! Zippel's sparse method. A few univariate gcds give the skeleton's coefficients at one value of
//! the next variable. Doing that at several values, and interpolating, frees that variable too.

use super::image::Image;
use crate::algebra::poly::dense::Dense;
use crate::algebra::poly::finite::FiniteField;
use crate::algebra::poly::interpolation::Newton;
use crate::algebra::poly::point::{Point, Powers};
use crate::algebra::poly::sampling::{self, Sampler, Samples, Systems};
use crate::algebra::poly::{Power, Terms, Var};
use crate::algebra::ring::mix;
use crate::budget::times;
use crate::error::Result;

/// The nonzero terms of the target in the field; `None` for bad luck.
pub fn terms<F: FiniteField>(image: &Image<F>) -> Result<Option<Terms<F::Elem>>> {
    let anchor = Point::random(image.ring, &image.plan.degrees, mix(image.seed, 1))?;
    let mut sampler = sampler(image, &anchor)?;
    let Some(first) = fixed_gcds(image, &sampler, 1)? else { return Ok(None) };
    let mut skeleton = sampling::sparse(&first[0], sampler.main);
    for &bound in &image.plan.others {
        let Some(larger) = free(image, &mut sampler, &skeleton, bound)? else { return Ok(None) };
        skeleton = larger;
    }
    Ok(Some(skeleton))
}

/// As [`terms`], given the monomials from another prime. `None` also if they prove too few.
pub fn terms_like<F: FiniteField, C>(
    image: &Image<F>,
    known: &Terms<C>,
) -> Result<Option<Terms<F::Elem>>> {
    let anchor = Point::random(image.ring, &image.plan.degrees, mix(image.seed, 1))?;
    let mut sampler = sampler(image, &anchor)?;
    for bound in &image.plan.others {
        sampler.unfix(bound.var())?;
        sampler.advance(bound.var())?;
    }
    let degree = image.plan.main.exponent();
    let Some(systems) = Systems::new(&sampler, known, degree)? else { return Ok(None) };
    // One image more than the unknowns need puts the monomials to the test.
    let Some(gcds) = fixed_gcds(image, &sampler, systems.largest() + 1)? else { return Ok(None) };
    let Some(solution) = systems.solve(gcds.len(), |i, e| gcds[i][e].clone())? else {
        return Ok(None);
    };
    let mut terms = Terms::default();
    for (powers, c) in known.monomials().zip(solution) {
        if !image.ring.field.is_zero(&c) {
            terms.push(powers.iter().copied(), c);
        }
    }
    Ok(Some(terms))
}

fn sampler<'a, F: FiniteField>(
    image: &'a Image<F>,
    anchor: &'a Point<F>,
) -> Result<Sampler<'a, F>> {
    Sampler::new(&image.inputs.each_ref(), image.plan.main.var(), anchor, mix(image.seed, 2))
}

/// The skeleton with one more free variable, whose degree is within `bound`.
fn free<F: FiniteField>(
    image: &Image<F>,
    sampler: &mut Sampler<F>,
    skeleton: &Terms<F::Elem>,
    bound: Power,
) -> Result<Option<Terms<F::Elem>>> {
    let (var, degree) = (bound.var(), image.plan.main.exponent());
    let Some(systems) = Systems::new(sampler, skeleton, degree)? else { return Ok(None) };
    sampler.unfix(var)?;
    let count = systems.largest();
    let samples = sample(sampler, Some(var), count)?;
    let mut newton = Newton::new(image.ring, skeleton.len());
    newton.fit(&sampler.anchor.power(var, 1), skeleton.coefficients())?;
    let cost = times([count, samples.iter().map(Samples::cost).sum()]) + systems.cost();
    let images = image.ring.budget.map_ahead(0..bound.exponent(), cost, |&k| {
        let point = image.node(var, k);
        let powers = sampler.powers(var, point.clone())?;
        let Some(gcds) = gcds(image, &samples, count, &powers)? else { return Ok(None) };
        Ok(systems.solve(count, |i, e| gcds[i][e].clone())?.map(|values| (point, values)))
    });
    for next in images {
        let Some((point, values)) = next? else { return Ok(None) };
        if !newton.fit(&point, &values)? {
            break;
        }
    }
    sampler.advance(var)?;
    sampling::extend(image.ring, skeleton, var, &newton.rows).map(Some)
}

fn sample<'a, F: FiniteField>(
    sampler: &Sampler<'a, F>,
    next: Option<Var>,
    count: usize,
) -> Result<[Samples<'a, F>; 3]> {
    let cost = times([sampler.term_count(), count + 10, sampler.ring.field.cost()]);
    sampler.ring.budget.map_array([0, 1, 2], cost, |&which| sampler.sample(which, next, count))
}

/// The univariate image of the target at each power of the step, with the next variable fixed.
fn gcds<F: FiniteField>(
    image: &Image<F>,
    samples: &[Samples<F>; 3],
    count: usize,
    next: &Powers<F>,
) -> Result<Option<Vec<Dense<F>>>> {
    let len = image.plan.main.exponent() as usize + 4;
    image.ring.budget.hold(times([count, len, image.ring.field.words()]))?;
    let gcd = |&index: &usize| {
        let [a, b, lead] = samples.each_ref().map(|input| input.univariate(index, next));
        image.univariate(a?, b?, &lead?[0])
    };
    let cost = times([count, samples.iter().map(Samples::cost).sum()]);
    image.ring.budget.map(0..count, cost, gcd).collect()
}

/// As [`gcds`], when there is no next variable.
fn fixed_gcds<F: FiniteField>(
    image: &Image<F>,
    sampler: &Sampler<F>,
    count: usize,
) -> Result<Option<Vec<Dense<F>>>> {
    let unused = Powers::new(image.ring, image.ring.field.one(), 0)?;
    gcds(image, &sample(sampler, None, count)?, count, &unused)
}

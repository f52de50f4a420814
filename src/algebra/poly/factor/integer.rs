//! Irreducible factors over Z and Z\[i\].
//!
//! With all variables but one fixed at integers, a polynomial most often has no more factors than
//! before (Hilbert). Factors that are as many as those of such an image are irreducible.

use super::sparse::Problem;
use super::{Splitting, cyclotomic, divide_out, van_hoeij};
use crate::algebra::poly::arithmetic::Of;
use crate::algebra::poly::dense::{DenseRing, coefficients};
use crate::algebra::poly::point::Point;
use crate::algebra::poly::reconstruction::{NumberRing, Reconstruction, Reduction, factor_bits};
use crate::algebra::poly::tuning::POINT_BITS;
use crate::algebra::poly::{Poly, PolyRing, Power, Terms, Var, finite, monomial};
use crate::algebra::ring::{
    Gaussian, GaussianIntegers, IBig, Integers, PrimeField, Primes, Residue, Ring, Ufd, mix,
};
use crate::budget::product_cost;
use crate::error::Result;
use crate::sorting::sorted_by;

impl Splitting for Integers {
    fn sort_key(c: &IBig) -> impl Ord {
        c
    }

    fn univariate(ring: &PolyRing<Self>, f: &Of<Self>, var: Var) -> Result<Vec<Of<Self>>> {
        cyclotomic::factors(ring, f)?.map_or_else(|| van_hoeij::factors(ring, f, var), Ok)
    }

    fn linear(ring: &PolyRing<Self>, f: &Of<Self>, var: Var) -> Result<Vec<Of<Self>>> {
        cyclotomic::factors(ring, f)?.map_or_else(|| van_hoeij::linear(ring, f, var), Ok)
    }

    fn multivariate(
        ring: &PolyRing<Self>,
        f: &Of<Self>,
        main: Power,
        failures: u64,
    ) -> Result<Option<Vec<Of<Self>>>> {
        multivariate(ring, f, main, failures)
    }
}

impl Splitting for GaussianIntegers {
    fn sort_key(c: &Gaussian) -> impl Ord {
        (&c.re, &c.im)
    }

    /// Trager: once a shift makes the norm square-free, its factors over Z are the norms of the
    /// factors.
    fn univariate(ring: &PolyRing<Self>, f: &Of<Self>, var: Var) -> Result<Vec<Of<Self>>> {
        let (integers, mut shifted, mut shifts) = (ring.over(Integers), f.clone(), 0i64);
        loop {
            let conjugate = shifted.clone().map_coefficients(|c| c.conjugate());
            let norm = integers.map(&ring.mul(&shifted, &conjugate)?, |c| Ok(c.re.clone()))?;
            if is_separable(&integers, &norm, var)? {
                let factor = |norm: &Poly<IBig>| {
                    let factor = ring.gcd(&shifted, &ring.from_integers(norm)?)?;
                    ring.shift(&factor, var, &Gaussian::new(0, -shifts))
                };
                let norms = van_hoeij::factors(&integers, &integers.primitive_part(&norm)?.1, var)?;
                return norms.iter().map(factor).collect();
            }
            shifted = ring.shift(&shifted, var, &Gaussian::new(0, 1))?;
            shifts += 1;
        }
    }

    fn multivariate(
        ring: &PolyRing<Self>,
        f: &Of<Self>,
        main: Power,
        failures: u64,
    ) -> Result<Option<Vec<Of<Self>>>> {
        multivariate(ring, f, main, failures)
    }
}

fn is_separable<R: NumberRing>(ring: &PolyRing<R>, f: &Of<R>, var: Var) -> Result<bool> {
    Ok(ring.gcd(f, &ring.derivative(f, var)?)?.is_constant())
}

fn multivariate<R: NumberRing + Splitting>(
    ring: &PolyRing<R>,
    f: &Of<R>,
    main: Power,
    seed: u64,
) -> Result<Option<Vec<Of<R>>>> {
    let (var, degrees) = (main.var(), f.degrees());
    let bits = (POINT_BITS + u64::from(degrees.len().ilog2()) + 3 * seed).min(60);
    let anchor = |var: Var| 2 + (mix(seed, var.into()) >> (64 - bits));
    let image = evaluate(ring, f, var, anchor)?;
    if image.degree(var) < main.exponent() || !is_separable(ring, &image, var)? {
        return Ok(None);
    }
    let starts = R::univariate(ring, &ring.primitive_part(&image)?.1, var)?;
    // The largest factor is left to the division.
    let mut starts = sorted_by(starts, |f, g| f.degree(var).cmp(&g.degree(var)));
    starts.pop();
    if starts.is_empty() {
        return Ok(Some(vec![f.clone()]));
    }

    let most_bits = factor_bits::<R>(f, degrees.iter().map(|degree| degree.exponent()).sum());
    let mut factors: Vec<_> = starts.iter().map(|_| Reconstruction::new(ring)).collect();
    let mut primes = Primes::default();
    while factors[0].bits() <= most_bits {
        let maps = R::reductions(primes.next_field(), &ring.budget)?;
        let mut images = vec![Vec::new(); starts.len()];
        for map in &maps {
            let dense = DenseRing::new(&map.field, &ring.budget);
            let anchor = Point::new(dense, &degrees, |var| map.field.word(anchor(var)))?;
            let Some(lifts) = lift(ring, (f, &starts), map, (main, &anchor), seed)? else {
                return Ok(None);
            };
            images.iter_mut().zip(lifts).for_each(|(images, lift)| images.push(lift));
        }
        let mut complete = true;
        for (factor, images) in factors.iter_mut().zip(images) {
            complete &= factor.refine(&maps, images)?;
        }
        let candidates: Vec<_> = factors.iter().map(|factor| factor.known.clone()).collect();
        if complete && let Some(factors) = divide_out(ring, f, var, &candidates)? {
            return Ok((factors.len() > starts.len()).then_some(factors));
        }
    }
    Ok(None)
}

/// The factors of `f` that `starts` lift to, under one map into a prime field.
fn lift<R: NumberRing>(
    ring: &PolyRing<R>,
    (f, starts): (&Of<R>, &[Of<R>]),
    map: &Reduction,
    (main, anchor): (Power, &Point<PrimeField>),
    seed: u64,
) -> Result<Option<Vec<Terms<Residue>>>> {
    let f = finite::image((&ring.base, &map.field), f, |c| R::reduce(map, c), &ring.budget)?;
    let problem = Problem { f: &f, main, anchor, seed };
    let Some(image) = problem.image()? else { return Ok(None) };
    let monic = |start: &Of<R>| {
        let start = coefficients(ring, start, main.var())?;
        anchor.ring.monic(start.iter().map(|c| R::reduce(map, c)).collect())
    };
    problem.lift(&image, &starts.iter().map(monic).collect::<Result<Vec<_>>>()?)
}

/// `f` with each variable but `main` at its value.
fn evaluate<R: NumberRing>(
    ring: &PolyRing<R>,
    f: &Of<R>,
    main: Var,
    value: impl Fn(Var) -> u64,
) -> Result<Of<R>> {
    let mut terms = Terms::default();
    for (powers, c) in f.iter() {
        let others = || powers.iter().filter(|power| power.var() != main);
        let bits =
            others().map(|power| power.exponent() * u64::from(value(power.var()).ilog2() + 1));
        let words = bits.fold(0, u64::saturating_add) / 64 + ring.base.words(c) as u64;
        ring.budget.hold(words.saturating_mul(f.len() as u64))?;
        let each = product_cost(words as usize, words as usize).saturating_add(100);
        ring.budget.spend(each.saturating_mul(powers.len() as u64))?;
        let power = |power: &Power| IBig::from(value(power.var())).pow(power.exponent() as usize);
        let scale = ring.base.integer(others().map(power).product());
        terms.push(
            Power::nonzero(main, monomial::exponent(powers, main)),
            ring.base.mul(c, &scale)?,
        );
    }
    ring.collect(terms)
}

//! The degree probe: a proved upper bound on the gcd's degree in every variable.
//!
//! Fix all variables but one modulo a prime. If either polynomial keeps its degree, so does the
//! gcd, and its image divides the gcd of the two images. One pass gives the images for all
//! variables, as each is taken at `x*point(x)`: a term then has the same value in every image.

use super::image::Pair;
use crate::algebra::poly::arithmetic::Shared;
use crate::algebra::poly::dense::{Dense, DenseRing};
use crate::algebra::poly::finite::{self, FiniteField};
use crate::algebra::poly::point::Point;
use crate::algebra::poly::{Poly, Power, monomial};
use crate::algebra::ring::mix;
use crate::error::Result;

/// A monomial that every monomial of the gcd divides, found under a map into a field.
pub fn degree_bounds<R: Shared, F: FiniteField>(
    pair: &Pair<R>,
    field: &F,
    map: impl Fn(&R::Elem) -> F::Elem + Sync,
    seed: u64,
) -> Result<Vec<Power>> {
    let ring = DenseRing::new(field, &pair.ring.budget);
    let [a_degrees, b_degrees] = &pair.degrees;
    let (all, shared) = (monomial::lcm(a_degrees, b_degrees), monomial::gcd(a_degrees, b_degrees));
    let point = Point::random(ring, &all, mix(seed, 0))?;
    let images = |&i: &usize| {
        let reduced = finite::image((&pair.ring.base, field), pair.polys[i], &map, ring.budget)?;
        images(&point, &reduced, &pair.degrees[i], &shared)
    };
    let [a, b] = ring.budget.map_array([0, 1], pair.pass_cost(), images)?;
    let mut bounds = Vec::new();
    for (trivial, (f, g)) in shared.iter().zip(a.into_iter().zip(b)) {
        let keeps_degree = |image: &Dense<F>| image.last().is_some_and(|c| !field.is_zero(c));
        let mut bound = trivial.exponent();
        if keeps_degree(&f) || keeps_degree(&g) {
            bound = bound.min(ring.gcd(f, g)?.len() as u64 - 1);
        }
        bounds.extend(Power::nonzero(trivial.var(), bound));
    }
    Ok(bounds)
}

/// The univariate image of `a` in each of the `shared` variables.
fn images<F: FiniteField>(
    point: &Point<F>,
    a: &Poly<F::Elem>,
    degrees: &[Power],
    shared: &[Power],
) -> Result<Vec<Dense<F>>> {
    let (ring, field) = (point.ring, point.ring.field);
    let length = |power: &Power| monomial::exponent(degrees, power.var()) + 1;
    ring.budget
        .hold(shared.iter().map(length).sum::<u64>().saturating_mul(field.words() as u64))?;
    let mut images = vec![Vec::new(); point.degrees.len()];
    for power in shared {
        images[point.index(power.var())] = ring.zeros(length(power))?;
    }
    let mut total = field.zero();
    for (powers, value) in a.monomials().zip(point.term_values(a)?) {
        total = field.add(&total, &value);
        for power in powers {
            if let Some(c) = images[point.index(power.var())].get_mut(power.exponent() as usize) {
                *c = field.add(c, &value);
            }
        }
    }
    images.retain(|image| !image.is_empty());
    for image in &mut images {
        image[0] = image.iter().fold(total.clone(), |rest, c| field.sub(&rest, c));
    }
    Ok(images)
}

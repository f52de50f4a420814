//! The degree probe: a proved upper bound on the gcd's degree in every variable.
//!
//! Fix all variables but one modulo a prime. If either polynomial keeps its degree, so does the
//! gcd, and its image divides the gcd of the two images. One pass gives the images for all
//! variables, as each is taken at `x*point(x)`: a term then has the same value in every image.

use super::image::Point;
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::{Poly, Power, dense, monomial};
use crate::ring::{IBig, PrimeField, Residue};

/// A monomial that every monomial of the gcd divides. `degrees` are those of `a` and `b`.
pub fn degree_bounds(
    field: PrimeField,
    (a, b): (&Poly<IBig>, &Poly<IBig>),
    degrees: (&[Power], &[Power]),
    budget: &Budget,
) -> Result<Vec<Power>> {
    let point = Point::new(field, 0, &monomial::lcm(degrees.0, degrees.1), budget)?;
    let shared = monomial::gcd(degrees.0, degrees.1);
    let a_images = images(&point, a, degrees.0, &shared, budget)?;
    let b_images = images(&point, b, degrees.1, &shared, budget)?;
    let mut bounds = Vec::new();
    for (trivial, (f, g)) in shared.iter().zip(a_images.into_iter().zip(b_images)) {
        let keeps_degree = [&f, &g].iter().any(|image| image.last().is_some_and(|c| !c.is_zero()));
        let mut bound = trivial.exponent();
        if keeps_degree {
            bound = bound.min(dense::gcd(&field, f, g, budget)?.len() as u64 - 1);
        }
        bounds.extend(Power::nonzero(trivial.var(), bound));
    }
    Ok(bounds)
}

/// The univariate image of `a` in each of the `shared` variables.
fn images(
    point: &Point,
    a: &Poly<IBig>,
    degrees: &[Power],
    shared: &[Power],
    budget: &Budget,
) -> Result<Vec<Vec<Residue>>> {
    let field = &point.field;
    let length = |power: &Power| monomial::exponent(degrees, power.var()) + 1;
    budget.hold(shared.iter().map(length).sum())?;
    let mut images = vec![Vec::new(); point.len()];
    for power in shared {
        images[point.index(power.var())] = dense::zeros(length(power), budget)?;
    }
    let mut total = Residue::ZERO;
    for (powers, value) in a.monomials().zip(point.term_values(a, budget)?) {
        total = field.add(total, value);
        for power in powers {
            if let Some(c) = images[point.index(power.var())].get_mut(power.exponent() as usize) {
                *c = field.add(*c, value);
            }
        }
    }
    images.retain(|image| !image.is_empty());
    for image in &mut images {
        image[0] = image.iter().fold(total, |rest, &c| field.sub(rest, c));
    }
    Ok(images)
}

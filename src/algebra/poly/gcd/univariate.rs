//! Gcds in one variable, which need no points, and so no probe and no extension field.
//!
//! Modulo a prime that does not divide both leading coefficients, the gcd keeps its degree or gains.
//! So a common divisor with the degree of one such image is the greatest.

use super::image::Pair;
use crate::algebra::poly::arithmetic::{Of, TERM_WORDS};
use crate::algebra::poly::dense::{Dense, DenseRing};
use crate::algebra::poly::finite::{FiniteField, Working, with_field};
use crate::algebra::poly::reconstruction::{NumberRing, Reconstruction};
use crate::algebra::poly::{Coefficients, Poly, Var, sampling};
use crate::algebra::ring::{Cofactors, GaloisField, IBig, PrimeField, Primes, Ring};
use crate::budget::times;
use crate::error::Result;

/// The cofactors over Z or Z\[i\], from images modulo primes.
pub fn over_numbers<R: NumberRing>(pair: &Pair<R>, var: Var) -> Result<Cofactors<Of<R>>> {
    let (ring, [a, b]) = (pair.ring, pair.polys);
    let leads = [&a.coefficients()[0], &b.coefficients()[0]];
    ring.pay_gcd(ring.base.words(leads[0]), ring.base.words(leads[1]))?;
    // Scaled to this multiple of the gcd's leading coefficient, the images fit together.
    let lead = ring.base.gcd(leads[0], leads[1])?;
    let words = (ring.words(a) + ring.words(b)) as u64;
    let modulo = |&field: &PrimeField| {
        let (dense, maps) =
            (DenseRing::new(&field, &ring.budget), R::reductions(field, &ring.budget)?);
        let image = |map| {
            dense.pay(words)?;
            let [f, g] = images(pair, dense, |c| R::reduce(map, c))?;
            let gcd = dense.gcd(f, g)?;
            if gcd.len() == 1 {
                Ok(gcd)
            } else {
                dense.scale(dense.monic(gcd)?, &R::reduce(map, &lead))
            }
        };
        if maps.iter().any(|map| R::reduce(map, &lead).is_zero()) {
            return Ok(None);
        }
        let images = maps.iter().map(image).collect::<Result<Vec<_>>>()?;
        Ok(Some((maps, images)))
    };

    let (mut so_far, mut least) = (Reconstruction::new(ring), usize::MAX);
    let cost = times([a.len(), b.len(), 2]).saturating_add(words);
    for next in ring.budget.map_ahead(Primes::fields(), cost, modulo) {
        let Some((maps, images)) = next? else { continue };
        let len = images.iter().map(Vec::len).min().unwrap_or(0);
        if len == 1 {
            break;
        }
        if len < least {
            (so_far, least) = (Reconstruction::new(ring), len);
            // An argument may itself be the gcd, whatever the size of its coefficients.
            if let Some(&whole) = pair.polys.iter().find(|poly| poly.degree(var) + 1 == len as u64)
                && let Some(split) = pair.divide_by(whole.clone())?
            {
                return Ok(split);
            }
        }
        if images.iter().all(|image| image.len() == least)
            && so_far
                .refine(&maps, images.iter().map(|image| sampling::sparse(image, var)).collect())?
            && let Some(split) = pair.divide_by(ring.primitive_part(&so_far.known)?.1)?
        {
            return Ok(split);
        }
    }
    ring.cofactors_of(ring.one(), a, b)
}

/// The cofactors over GF(p).
pub fn over_field(pair: &Pair<GaloisField>, var: Var) -> Result<Cofactors<Poly<IBig>>> {
    let ring = pair.ring;
    let parts = with_field!(&Working::prime(ring.base.order(), &ring.budget)?, |field| {
        split(DenseRing::new(field, &ring.budget), pair)?
    });
    let [gcd, a, b] = parts.map(|part| sampling::sparse(&part, var).into_poly());
    Ok(Cofactors { gcd, a, b })
}

/// The monic gcd and both cofactors, as representatives.
fn split<F: FiniteField>(ring: DenseRing<F>, pair: &Pair<GaloisField>) -> Result<[Vec<IBig>; 3]> {
    let [a, b] = images(pair, ring, |c| ring.field.integer(c))?;
    // The cofactors come back as integers.
    ring.budget.store(times([a.len() + b.len(), TERM_WORDS]))?;
    ring.pay(times([a.len() + b.len(), 4]))?;
    let gcd = ring.monic(ring.gcd(a.clone(), b.clone())?)?;
    let (a, b) = (ring.div(&a, &gcd)?, ring.div(&b, &gcd)?);
    Ok([gcd, a, b].map(|part| part.iter().filter_map(|c| ring.field.to_integer(c)).collect()))
}

/// Both arguments as dense polynomials, under a map into a field.
fn images<R: Coefficients, F: FiniteField>(
    pair: &Pair<R>,
    ring: DenseRing<F>,
    map: impl Fn(&R::Elem) -> F::Elem,
) -> Result<[Dense<F>; 2]> {
    let image = |i: usize| ring.image(pair.polys[i], &pair.degrees[i], &map);
    Ok([image(0)?, image(1)?])
}

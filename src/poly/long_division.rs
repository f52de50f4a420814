//! Exact division of long, dense, univariate polynomials over Z and Z\[i\]: the quotient comes from
//! its images modulo primes, and one fast product confirms it.

use super::arithmetic::Of;
use super::dense::DenseRing;
use super::reconstruction::{NumberRing, Reconstruction, Reduction, factor_bits};
use super::{Poly, PolyRing, Terms, Var, sampling};
use crate::budget::times;
use crate::error::Result;
use crate::ring::{Primes, Residue, Ring};

/// The heap is left to divisors and quotients with fewer terms.
const LONG: usize = 128;

/// The one variable of `a` and `b`, if this method suits them.
pub fn variable<C>(a: &Poly<C>, b: &Poly<C>) -> Option<Var> {
    if b.len() < LONG || a.len() < b.len() + LONG {
        return None;
    }
    let ([long], [short]) = (&a.degrees()[..], &b.degrees()[..]) else { return None };
    let dense = long.exponent() < 2 * a.len() as u64 && short.exponent() < 2 * b.len() as u64;
    (dense && long.var() == short.var() && long > short).then_some(long.var())
}

/// `a/b`, if it is a polynomial.
pub fn divide<R: NumberRing>(
    ring: &PolyRing<R>,
    a: &Of<R>,
    b: &Of<R>,
    var: Var,
) -> Result<Option<Of<R>>> {
    let most_bits = factor_bits::<R>(a, a.degree(var));
    let passes = times([ring.words(a) + ring.words(b), 2]);
    let images = ring.budget.map_ahead(Primes::fields(), 20 * passes, |&field| {
        let (dense, maps) =
            (DenseRing::new(&field, &ring.budget), R::reductions(field, &ring.budget)?);
        let mut images = Vec::new();
        for map in &maps {
            dense.pay(passes)?;
            let [f, g] = [a, b].map(|poly| dense.image(poly, |c| R::reduce(map, c)));
            let (f, g) = (f?, g?);
            let Some(inverse) = dense.invert(&g[g.len() - 1])? else { return Ok(Image::Unlucky) };
            let (image, remainder) = dense.div_rem(&f, &dense.scale(g, &inverse)?)?;
            if !remainder.is_empty() {
                return Ok(Image::Inexact);
            }
            images.push(sampling::sparse(&dense.scale(image, &inverse)?, var));
        }
        Ok(Image::Exact(maps, images))
    });
    let mut quotient = Reconstruction::new(ring);
    for image in images {
        let complete = match image? {
            Image::Exact(maps, images) => quotient.refine(&maps, images)?,
            Image::Inexact => break,
            Image::Unlucky => false,
        };
        if complete && ring.mul(&quotient.known, b)? == *a {
            return Ok(Some(quotient.known));
        }
        if quotient.bits() > most_bits {
            break;
        }
    }
    Ok(None)
}

/// The division modulo one prime.
enum Image {
    /// The quotient under each map.
    Exact(Vec<Reduction>, Vec<Terms<Residue>>),
    Inexact,
    /// The divisor lost its degree.
    Unlucky,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::accumulator::Plain;
    use crate::poly::div;
    use crate::ring::{Gaussian, GaussianIntegers, IBig, IntegralDomain, prime_fields};
    use crate::testing::{below, check, integer, integer_polys, pick};

    #[test]
    fn gaussian_quotients_are_those_of_the_heap_on_both_sides_of_the_threshold() {
        check(8, |g| {
            let (ring, bits) = (integer_polys().over(GaussianIntegers), pick(g, &[5, 49, 64]));
            let [q, b] = [(); 2].map(|()| {
                let len = LONG as u64 - 1 + below(g, 6);
                let coefficient = |_| Gaussian::new(integer(g, bits), 2 * integer(g, bits) + 1);
                sampling::sparse(&(0..len).map(coefficient).collect::<Vec<_>>(), 0).into_poly()
            });
            let product = ring.mul(&q, &b)?;
            for a in [ring.add(&product, &ring.one())?, product] {
                assert_eq!(ring.divide(&a, &b)?, div::heap(&ring, &a, &b, Plain::new(&ring.base))?);
            }
            Ok(())
        });
    }

    #[test]
    fn planted_quotients_are_found_and_near_misses_refused() {
        check(12, |g| {
            let (ring, bits) = (integer_polys(), pick(g, &[5, 60, 200]));
            let mut random = |lead: IBig| {
                let lower = (0..2 * LONG).map(|_| integer(g, bits));
                sampling::sparse(&lower.chain([lead]).collect::<Vec<_>>(), 0).into_poly()
            };
            let prime: IBig =
                prime_fields().take(1).map(|field| field.modulus()).sum::<u64>().into();
            let (q, b) = (random(3.into()), random(prime));
            let a = ring.mul(&q, &b)?;
            assert_eq!(variable(&a, &b), Some(0));
            assert_eq!(divide(&ring, &a, &b, 0)?, Some(q));
            assert_eq!(divide(&ring, &ring.add(&a, &ring.one())?, &b, 0)?, None);
            assert_eq!(divide(&ring, &a, &ring.mul_term(&b, &[], &2.into())?, 0)?, None);
            Ok(())
        });
    }
}

//! Exact division of long, dense polynomials over Z and Z\[i\]: the quotient comes from its images
//! modulo primes, and one fast product confirms it.
//!
//! Kronecker's substitution leaves one variable. It is a homomorphism, and one to one within the
//! degrees of the dividend, so an exact quotient stays exact and can be read back.

use super::arithmetic::Of;
use super::dense::DenseRing;
use super::monomial::{self, divisor_count, push_powers};
use super::reconstruction::{NumberRing, Reconstruction, Reduction, factor_bits};
use super::tuning::{LONG_DIVISOR, PAIR_COST, PLACE_COST, WORD_COST};
use super::{Poly, PolyRing, Power, Terms};
use crate::algebra::ring::{Primes, Residue, Ring};
use crate::budget::{product_cost, times};
use crate::error::Result;

/// About what this method costs, saturating where it does not apply.
pub fn cost<R: NumberRing>(ring: &PolyRing<R>, a: &Of<R>, b: &Of<R>) -> u64 {
    if b.len() < LONG_DIVISOR
        || a.len() <= b.len()
        || !monomial::divides(b.monomial(0), a.monomial(0))
    {
        return u64::MAX;
    }
    let (a_words, b_words) = (ring.mean_words(a), ring.mean_words(b));
    let words = a_words.saturating_sub(b_words).max(1);
    times([words + 1, PLACE_COST + WORD_COST * a_words]).saturating_mul(divisor_count(&a.degrees()))
}

/// Whether this method should cost less than the heap, which also sees most failures at once.
pub fn wins<R: NumberRing>(ring: &PolyRing<R>, a: &Of<R>, b: &Of<R>) -> bool {
    let by_primes = cost(ring, a, b);
    if by_primes == u64::MAX {
        return false;
    }
    let degrees = a.degrees();
    let Some(bound) = quotient_degrees(&degrees, b) else { return false };
    // The quotient is taken to fill its box as the dividend does.
    let pairs =
        divisor_count(&bound).saturating_mul(times([a.len(), b.len()])) / divisor_count(&degrees);
    let (a_words, b_words) = (ring.mean_words(a), ring.mean_words(b));
    by_primes
        < pairs.saturating_mul(PAIR_COST + product_cost(a_words.saturating_sub(b_words), b_words))
}

/// The degrees of an exact quotient by `b`, from those of the dividend.
fn quotient_degrees<C>(degrees: &[Power], b: &Poly<C>) -> Option<Vec<Power>> {
    let lost = b.degrees();
    monomial::divides(&lost, degrees).then(|| monomial::quotient(degrees, &lost).collect())
}

/// `a/b`, if it is a polynomial.
pub fn divide<R: NumberRing>(ring: &PolyRing<R>, a: &Of<R>, b: &Of<R>) -> Result<Option<Of<R>>> {
    let degrees = a.degrees();
    let Some(bound) = quotient_degrees(&degrees, b) else { return Ok(None) };
    let most_bits = factor_bits::<R>(a, monomial::degree(&bound));
    let passes = times([ring.words(a) + ring.words(b), 2]);
    let images = ring.budget.map_ahead(Primes::fields(), 20 * passes, |&field| {
        let (dense, maps) =
            (DenseRing::new(&field, &ring.budget), R::reductions(field, &ring.budget)?);
        let mut images = Vec::new();
        for map in &maps {
            dense.pay(passes)?;
            let [f, g] = [a, b].map(|poly| dense.image(poly, &degrees, |c| R::reduce(map, c)));
            let (f, g) = (f?, g?);
            let Some(inverse) = dense.invert(&g[g.len() - 1])? else { return Ok(Image::Unlucky) };
            let (image, remainder) = dense.div_rem(&f, &dense.scale(g, &inverse)?)?;
            if !remainder.is_empty() {
                return Ok(Image::Inexact);
            }
            let terms = read_back(&dense.scale(image, &inverse)?, &degrees, &bound);
            let Some(terms) = terms else { return Ok(Image::Inexact) };
            images.push(terms);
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

/// The terms at the places of the box of `degrees`, if all their monomials divide `bound`.
fn read_back(dense: &[Residue], degrees: &[Power], bound: &[Power]) -> Option<Terms<Residue>> {
    let (mut terms, mut powers) = (Terms::default(), Vec::new());
    for (place, &c) in dense.iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
        push_powers(place, degrees, &mut powers);
        if !monomial::divides(&powers, bound) {
            return None;
        }
        terms.push(powers.drain(..), c);
    }
    Some(terms)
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
    use crate::algebra::poly::accumulator::Plain;
    use crate::algebra::poly::{div, sampling};
    use crate::algebra::ring::{Gaussian, GaussianIntegers, IBig, prime_fields};
    use crate::testing::{Shape, check, integer, integer_polys, pick, poly};

    /// On a product, and on near misses.
    fn agrees_with_the_heap<R: NumberRing>(ring: &PolyRing<R>, [q, b]: [Of<R>; 2]) -> Result<()> {
        if q.is_empty() || b.len() < 2 {
            return Ok(());
        }
        let product = ring.mul(&q, &b)?;
        for a in [ring.add(&product, &ring.one())?, ring.add(&product, &q)?, product] {
            assert_eq!(divide(ring, &a, &b)?, div::heap(ring, &a, &b, Plain::new(&ring.base))?);
        }
        Ok(())
    }

    #[test]
    fn quotients_are_those_of_the_heap() {
        check(150, |g| {
            let (variables, degree) = pick(g, &[(1, 90), (2, 1), (2, 8), (3, 3)]);
            let shape =
                Shape { variables, degree, terms: 60, bits: pick(g, &[1, 49, 50, 64, 130]) };
            let (ring, polys) = (integer_polys(), [(); 2].map(|()| poly(g, shape)));
            let gaussian = ring.over(GaussianIntegers);
            let mut turn = |c: &IBig| Ok(Gaussian::new(c.clone(), integer(g, shape.bits)));
            let turned = [gaussian.map(&polys[0], &mut turn)?, gaussian.map(&polys[1], &mut turn)?];
            agrees_with_the_heap(&gaussian, turned)?;
            agrees_with_the_heap(&ring, polys)
        });
    }

    #[test]
    fn a_quotient_of_the_substitutes_alone_is_refused() -> Result<()> {
        // With x = y^2, the dividend x + y is y*(y + 1).
        let ring = integer_polys();
        let (x, y) = (ring.variable(0)?, ring.variable(1)?);
        assert_eq!(divide(&ring, &ring.add(&x, &y)?, &ring.add(&y, &ring.one())?)?, None);
        Ok(())
    }

    #[test]
    fn planted_quotients_are_found_and_near_misses_refused() {
        check(8, |g| {
            let (ring, bits) = (integer_polys(), pick(g, &[5, 60, 200]));
            let mut random = |lead: IBig| {
                let lower = (0..6 * LONG_DIVISOR).map(|_| integer(g, bits));
                sampling::sparse(&lower.chain([lead]).collect::<Vec<_>>(), 0).into_poly()
            };
            let prime: IBig =
                prime_fields().take(1).map(|field| field.modulus()).sum::<u64>().into();
            let (q, b) = (random(3.into()), random(prime));
            let a = ring.mul(&q, &b)?;
            assert!(wins(&ring, &a, &b));
            assert_eq!(divide(&ring, &a, &b)?, Some(q));
            assert_eq!(divide(&ring, &ring.add(&a, &ring.one())?, &b)?, None);
            assert_eq!(divide(&ring, &a, &ring.mul_term(&b, &[], &2.into())?)?, None);
            Ok(())
        });
    }
}

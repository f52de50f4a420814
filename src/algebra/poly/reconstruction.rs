//! Polynomials over Z and Z\[i\], rebuilt from their images modulo word-sized primes.

use super::arithmetic::{Of, Shared};
use super::tuning::{REDUCTION_COST, SLACK_BITS};
use super::{Poly, PolyRing, Terms};
use crate::algebra::ring::{
    Gaussian, GaussianIntegers, IBig, Integers, PrimeField, Residue, Ring, bit_length,
};
use crate::budget::Budget;
use crate::error::Result;

/// A homomorphism onto a prime field.
#[derive(Clone, Copy)]
pub struct Reduction {
    pub field: PrimeField,
    /// The image of `i`, if the ring has it.
    i: Residue,
}

/// A ring whose elements have finitely many integer coordinates.
pub trait NumberRing: Shared {
    /// A homomorphism for each coordinate, onto one of the fields of [`Primes`](crate::algebra::ring::Primes).
    fn reductions(field: PrimeField, budget: &Budget) -> Result<Vec<Reduction>>;
    fn reduce(map: &Reduction, c: &Self::Elem) -> Residue;
    /// The bits of the widest coordinate.
    fn bits(c: &Self::Elem) -> usize;
    /// A polynomial for each coordinate modulo the prime, from the image under each map.
    fn coordinates(
        ring: &PolyRing<Integers>,
        maps: &[Reduction],
        images: Vec<Terms<Residue>>,
    ) -> Result<Vec<Poly<IBig>>>;
    /// The polynomial with these coordinates.
    fn assemble(ring: &PolyRing<Self>, coordinates: &[Poly<IBig>]) -> Result<Of<Self>>;
}

/// A sum of multiples of images, over Z and not reduced.
fn combination(
    ring: &PolyRing<Integers>,
    field: &PrimeField,
    images: &[Terms<Residue>],
    weights: &[Residue],
) -> Result<Poly<IBig>> {
    let mut terms = Terms::default();
    for (image, &weight) in images.iter().zip(weights) {
        for (powers, &c) in image.iter() {
            terms.push(powers.iter().copied(), field.lift(field.mul(c, weight)).into());
        }
    }
    ring.collect(terms)
}

impl NumberRing for Integers {
    fn reductions(field: PrimeField, budget: &Budget) -> Result<Vec<Reduction>> {
        budget.spend(REDUCTION_COST)?;
        Ok(vec![Reduction { field, i: Residue::ZERO }])
    }

    #[inline]
    fn reduce(map: &Reduction, c: &IBig) -> Residue {
        map.field.integer(c)
    }

    fn bits(c: &IBig) -> usize {
        bit_length(c)
    }

    fn coordinates(
        ring: &PolyRing<Integers>,
        maps: &[Reduction],
        images: Vec<Terms<Residue>>,
    ) -> Result<Vec<Poly<IBig>>> {
        let field = &maps[0].field;
        Ok(vec![combination(ring, field, &images, &[field.one()])?])
    }

    fn assemble(_: &PolyRing<Self>, coordinates: &[Poly<IBig>]) -> Result<Poly<IBig>> {
        Ok(coordinates[0].clone())
    }
}

impl NumberRing for GaussianIntegers {
    fn reductions(field: PrimeField, budget: &Budget) -> Result<Vec<Reduction>> {
        budget.spend(2 * REDUCTION_COST)?;
        let i = field.imaginary_unit().expect("the primes are 1 modulo 4");
        Ok([i, field.neg(i)].map(|i| Reduction { field, i }).to_vec())
    }

    fn reduce(map: &Reduction, c: &Gaussian) -> Residue {
        map.field.mul_add(map.field.integer(&c.im), map.i, map.field.integer(&c.re))
    }

    fn bits(c: &Gaussian) -> usize {
        bit_length(&c.re).max(bit_length(&c.im))
    }

    fn coordinates(
        ring: &PolyRing<Integers>,
        maps: &[Reduction],
        images: Vec<Terms<Residue>>,
    ) -> Result<Vec<Poly<IBig>>> {
        // From u = re + i*im and v = re - i*im come re = (u + v)/2 and im = i*(v - u)/2.
        let Reduction { field, i } = &maps[0];
        let half = field.word(field.modulus().div_ceil(2));
        let half_i = field.mul(half, *i);
        let weights = [[half, half], [field.neg(half_i), half_i]];
        weights.iter().map(|weights| combination(ring, field, &images, weights)).collect()
    }

    fn assemble(ring: &PolyRing<Self>, coordinates: &[Poly<IBig>]) -> Result<Poly<Gaussian>> {
        let re = ring.map(&coordinates[0], |c| Ok(Gaussian::new(c.clone(), 0)))?;
        ring.add(&re, &ring.map(&coordinates[1], |c| Ok(Gaussian::new(0, c.clone())))?)
    }
}

fn widest<R: NumberRing>(a: &Of<R>) -> u64 {
    a.coefficients().iter().map(R::bits).max().unwrap_or(0) as u64
}

/// The bits of a modulus that is sure to reveal a polynomial whose degrees have this sum, and whose
/// Mahler measure is at most that of the nonzero `a` (Mignotte).
pub fn factor_bits<R: NumberRing>(a: &Of<R>, degree_sum: u64) -> u64 {
    degree_sum.saturating_add(widest::<R>(a) + u64::from(a.len().ilog2()) + SLACK_BITS + 3)
}

/// A polynomial that is known modulo a growing product of primes.
pub struct Reconstruction<'a, R: NumberRing> {
    ring: &'a PolyRing<R>,
    /// The polynomial with the least coordinates that has the images so far.
    pub known: Of<R>,
    coordinates: Vec<Poly<IBig>>,
    modulus: IBig,
}

impl<'a, R: NumberRing> Reconstruction<'a, R> {
    pub fn new(ring: &'a PolyRing<R>) -> Self {
        Self { ring, known: Poly::zero(), coordinates: Vec::new(), modulus: IBig::ONE }
    }

    /// The bits of the modulus.
    pub fn bits(&self) -> u64 {
        bit_length(&self.modulus) as u64
    }

    /// Takes in the images modulo one more prime. Returns whether the result looks complete.
    pub fn refine(&mut self, maps: &[Reduction], images: Vec<Terms<Residue>>) -> Result<bool> {
        let (integers, field) = (self.ring.over(Integers), &maps[0].field);
        let residues = R::coordinates(&integers, maps, images)?;
        self.coordinates.resize(residues.len(), Poly::zero());
        // Garner: one more digit in the mixed radix. Digits of least magnitude give the least sum.
        let inverse = field.inverse(field.integer(&self.modulus)).unwrap_or_default();
        let digit = |gap: &IBig| Ok(field.least(field.mul(field.integer(gap), inverse)).into());
        for (known, residue) in self.coordinates.iter_mut().zip(residues) {
            let digits = integers.map(&integers.sub(&residue, known)?, digit)?;
            *known = integers.add(known, &integers.mul_term(&digits, &[], &self.modulus)?)?;
        }
        self.modulus *= field.modulus();
        self.known = R::assemble(self.ring, &self.coordinates)?;
        Ok(widest::<R>(&self.known) + SLACK_BITS < self.bits())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::poly::finite;
    use crate::algebra::ring::{Primes, Representation};
    use crate::testing::{SMALL, Shape, check, integer_polys, pick, poly};

    #[test]
    fn each_prime_leaves_the_least_polynomial_with_those_images() {
        check(100, |g| {
            let bits = pick(g, &[3, 60, 61, 62, 64, 123, 124, 200]);
            let (ring, a) = (integer_polys(), poly(g, Shape { bits, ..SMALL }));
            let mut so_far = Reconstruction::new(&ring);
            for field in Primes::fields().take(4) {
                let image =
                    finite::image((&Integers, &field), &a, |c| field.integer(c), &ring.budget);
                so_far.refine(&Integers::reductions(field, &ring.budget)?, vec![image?.0])?;
                assert_eq!(
                    so_far.known,
                    ring.reduce(&a, &so_far.modulus, Representation::Symmetric)?
                );
            }
            assert_eq!(so_far.known, a);
            Ok(())
        });
    }
}

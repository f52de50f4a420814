//! Univariate factors over a finite field of `q` elements: first by degree, then at random.

use crate::budget::times;
use crate::error::Result;
use crate::poly::dense::{Dense, DenseRing};
use crate::poly::finite::FiniteField;
use crate::ring::{IBig, mix};

/// A square-free polynomial, split by the degrees of its irreducible factors.
pub struct ByDegree<'a, F: FiniteField> {
    ring: DenseRing<'a, F>,
    /// The matrix of `a -> a^q` modulo the polynomial, with each row reversed.
    frobenius: Vec<F::Elem>,
    degree: usize,
    /// A degree, and the product of the factors that have it.
    parts: Vec<(usize, Dense<F>)>,
}

impl<'a, F: FiniteField> ByDegree<'a, F> {
    /// Splits a square-free `f` that is not constant.
    pub fn new(ring: DenseRing<'a, F>, f: Dense<F>) -> Result<Self> {
        let (field, mut rest) = (ring.field, ring.monic(f)?);
        let (degree, x) = (rest.len() - 1, vec![field.zero(), field.one()]);
        let mut frobenius = ring.zeros(times([degree, degree]))?;
        let (image, mut power) = (ring.pow_mod(&x, &field.order(), &rest)?, vec![field.one()]);
        for column in (0..degree).rev() {
            for (row, c) in frobenius.chunks_exact_mut(degree).zip(&power) {
                row[column] = c.clone();
            }
            power = ring.mul_mod(&power, &image, &rest)?;
        }
        let mut split = Self { ring, frobenius, degree, parts: Vec::new() };

        // x^(q^d) - x is the product of the irreducible polynomials whose degrees divide d.
        let (mut conjugate, mut d) = (x.clone(), 1);
        while 2 * d < rest.len() {
            conjugate = split.conjugate(conjugate)?;
            let vanishing = ring.rem(&ring.combine(conjugate.clone(), -1, &x)?, &rest)?;
            let part = ring.gcd(rest.clone(), vanishing)?;
            if part.len() > 1 {
                let part = ring.monic(part)?;
                rest = ring.div(&rest, &part)?;
                split.parts.push((d, part));
            }
            d += 1;
        }
        if rest.len() > 1 {
            split.parts.push((rest.len() - 1, rest));
        }
        Ok(split)
    }

    /// `a^q`.
    fn conjugate(&self, mut a: Dense<F>) -> Result<Dense<F>> {
        self.ring.pay_convolutions(self.degree, self.degree)?;
        a.resize(self.degree, self.ring.field.zero());
        let rows = self.frobenius.chunks_exact(self.degree);
        Ok(rows.map(|row| self.ring.field.convolution(row, &a)).collect())
    }

    /// The number of irreducible factors.
    pub fn count(&self) -> usize {
        self.parts.iter().map(|(degree, part)| (part.len() - 1) / degree).sum()
    }

    /// The monic irreducible factors, by ascending degree.
    pub fn factors(&self) -> Result<Vec<Dense<F>>> {
        let (ring, mut factors, mut round) = (self.ring, Vec::new(), 0);
        for (degree, part) in &self.parts {
            let mut pieces = vec![part.clone()];
            while pieces.len() * degree < part.len() - 1 {
                round += 1;
                let trace = self.random_trace(*degree, round)?;
                for piece in pieces.extract_if(.., |p| p.len() > degree + 1).collect::<Vec<_>>() {
                    let half = ring.monic(ring.gcd(piece.clone(), self.coin(&trace, &piece)?)?)?;
                    let halves = [ring.div(&piece, &half)?, half];
                    pieces.extend(halves.into_iter().filter(|half| half.len() > 1));
                }
            }
            factors.append(&mut pieces);
        }
        Ok(factors)
    }

    /// A polynomial that is a random constant modulo each irreducible factor of this degree.
    fn random_trace(&self, degree: usize, round: u64) -> Result<Dense<F>> {
        let random = |k| self.ring.field.random(mix(round, k as u64));
        let a: Dense<F> = (0..self.degree).map(random).collect();
        (1..degree).try_fold(a.clone(), |sum, _| self.ring.combine(self.conjugate(sum)?, 1, &a))
    }

    /// A function of `a` modulo `piece` that is zero for about half of the constants.
    fn coin(&self, a: &[F::Elem], piece: &[F::Elem]) -> Result<Dense<F>> {
        let (ring, field) = (self.ring, self.ring.field);
        let a = ring.rem(a, piece)?;
        if field.characteristic() == IBig::from(2) {
            let step = |sum: Dense<F>, _| ring.combine(ring.mul_mod(&sum, &sum, piece)?, 1, &a);
            return (1..field.degree()).try_fold(a.clone(), step);
        }
        ring.combine(ring.pow_mod(&a, &(field.order() >> 1), piece)?, -1, &[field.one()])
    }
}

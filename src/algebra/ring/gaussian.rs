//! The ring Z\[i\].

use std::fmt;

use num_complex::Complex;

use super::{EuclideanDomain, IBig, Integers, IntegralDomain, Ring, Ufd, bit_length, euclid};
use crate::error::Result;

/// Products of this many bits, and the sums in one step of Euclid's algorithm, fit an `i128`.
const LEADING_BITS: usize = 60;

/// The Gaussian integer `re + im*i`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Gaussian {
    /// The real part.
    pub re: IBig,
    /// The imaginary part.
    pub im: IBig,
}

/// The ring Z\[i\]. Its unit normal elements are zero and those with `re > 0` and `im >= 0`.
#[derive(Clone, Copy, Debug, Default)]
pub struct GaussianIntegers;

impl Gaussian {
    /// `re + im*i`.
    pub fn new(re: impl Into<IBig>, im: impl Into<IBig>) -> Self {
        Self { re: re.into(), im: im.into() }
    }

    /// `re - im*i`.
    #[must_use]
    pub fn conjugate(&self) -> Self {
        Self::new(self.re.clone(), -&self.im)
    }

    /// `re^2 + im^2`.
    pub fn norm(&self) -> IBig {
        &self.re * &self.re + &self.im * &self.im
    }

    fn bits(&self) -> usize {
        bit_length(&self.re).max(bit_length(&self.im))
    }
}

impl fmt::Display for Gaussian {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.im.cmp(&IBig::ZERO) {
            std::cmp::Ordering::Equal => write!(f, "{}", self.re),
            std::cmp::Ordering::Greater => write!(f, "{} + {}*I", self.re, self.im),
            std::cmp::Ordering::Less => write!(f, "{} - {}*I", self.re, -&self.im),
        }
    }
}

impl Ring for GaussianIntegers {
    type Elem = Gaussian;

    fn zero(&self) -> Gaussian {
        Gaussian::default()
    }

    fn one(&self) -> Gaussian {
        Gaussian::new(1, 0)
    }

    fn integer(&self, n: IBig) -> Gaussian {
        Gaussian::new(n, 0)
    }

    fn neg(&self, a: Gaussian) -> Gaussian {
        Gaussian::new(-a.re, -a.im)
    }

    fn add(&self, a: &Gaussian, b: &Gaussian) -> Result<Gaussian> {
        Ok(Gaussian::new(&a.re + &b.re, &a.im + &b.im))
    }

    fn mul(&self, a: &Gaussian, b: &Gaussian) -> Result<Gaussian> {
        Ok(Gaussian::new(&a.re * &b.re - &a.im * &b.im, &a.re * &b.im + &a.im * &b.re))
    }

    fn words(&self, a: &Gaussian) -> usize {
        // The constant stands for the four products and two sums in one Gaussian product.
        Integers.words(&a.re) + Integers.words(&a.im) + 4
    }
}

impl IntegralDomain for GaussianIntegers {
    fn divide(&self, a: &Gaussian, b: &Gaussian) -> Result<Option<Gaussian>> {
        let (scaled, norm) = (self.mul(a, &b.conjugate())?, b.norm());
        let parts = Integers.divide(&scaled.re, &norm)?.zip(Integers.divide(&scaled.im, &norm)?);
        Ok(parts.map(|(re, im)| Gaussian { re, im }))
    }
}

impl Ufd for GaussianIntegers {
    fn unit(&self, a: &Gaussian) -> Gaussian {
        use std::cmp::Ordering::{Equal, Greater, Less};
        match (a.re.cmp(&IBig::ZERO), a.im.cmp(&IBig::ZERO)) {
            (Greater, Greater | Equal) | (Equal, Equal) => Gaussian::new(1, 0),
            (Less | Equal, Greater) => Gaussian::new(0, 1),
            (Less, Less | Equal) => Gaussian::new(-1, 0),
            (Greater | Equal, Less) => Gaussian::new(0, -1),
        }
    }

    fn gcd(&self, a: &Gaussian, b: &Gaussian) -> Result<Gaussian> {
        let mut pair = [a.clone(), b.clone()];
        while pair.iter().all(|z| z.bits() > 2 * LEADING_BITS) {
            let shorter = self.leading_steps(&pair)?;
            let bits = |[a, b]: &[Gaussian; 2]| a.bits() + b.bits();
            pair = if bits(&shorter) < bits(&pair) {
                shorter
            } else {
                [pair[1].clone(), self.div_rem(&pair[0], &pair[1])?.1]
            };
        }
        euclid(self, &pair[0], &pair[1])
    }
}

impl GaussianIntegers {
    /// Lehmer's method: the steps of Euclid's algorithm that the leading bits show, all at once. Each
    /// can be undone, so even a wrong one keeps the gcd.
    fn leading_steps(self, pair: &[Gaussian; 2]) -> Result<[Gaussian; 2]> {
        let shift = pair[0].bits().max(pair[1].bits()) - LEADING_BITS;
        let lead = |n: &IBig| i128::try_from(n >> shift).unwrap_or(0);
        let [a, b] = pair.each_ref().map(|z| Complex::new(lead(&z.re), lead(&z.im)));
        let (zero, one) = (Complex::from(0), Complex::from(1));
        let (mut row, mut next) = ([a, one, zero], [b, zero, one]);
        while let norm = next[0].norm_sqr()
            && norm >> (LEADING_BITS + 4) > 0
        {
            let scaled = row[0] * next[0].conj();
            let nearest = |n: i128| (2 * n + norm).div_euclid(2 * norm);
            let quotient = Complex::new(nearest(scaled.re), nearest(scaled.im));
            (row, next) = (next, [0, 1, 2].map(|k| row[k] - quotient * next[k]));
        }
        let combined = |[_, s, t]: [Complex<i128>; 3]| {
            let [s, t] = [s, t].map(|z| Gaussian::new(z.re, z.im));
            self.add(&self.mul(&s, &pair[0])?, &self.mul(&t, &pair[1])?)
        };
        Ok([combined(row)?, combined(next)?])
    }
}

impl EuclideanDomain for GaussianIntegers {
    /// The quotient is the nearest Gaussian integer, so the remainder has at most half the norm of `b`.
    fn div_rem(&self, a: &Gaussian, b: &Gaussian) -> Result<(Gaussian, Gaussian)> {
        let (scaled, norm) = (self.mul(a, &b.conjugate())?, b.norm());
        let nearest = |n: &IBig| {
            Integers.div_rem(&(2 * n + &norm), &(2 * &norm)).map(|(quotient, _)| quotient)
        };
        let quotient = Gaussian { re: nearest(&scaled.re)?, im: nearest(&scaled.im)? };
        let remainder = self.sub(a, &self.mul(&quotient, b)?)?;
        Ok((quotient, remainder))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::ring::laws;
    use crate::testing::{check, integer, pick};

    #[test]
    fn gaussian_integers_are_a_euclidean_domain() {
        check(500, |g| {
            let bits = pick(g, &[2, 80]);
            let elements = [(); 3].map(|()| Gaussian::new(integer(g, bits), integer(g, bits)));
            laws::euclidean_domain(&GaussianIntegers, &elements)
        });
    }

    #[test]
    fn gcds_of_long_numbers_are_those_of_euclid() {
        check(200, |g| {
            let ring = GaussianIntegers;
            let [a, b, shared] = [(); 3].map(|()| {
                let bits = [(); 2].map(|()| pick(g, &[1, 61, 125, 130, 600]));
                Gaussian::new(integer(g, bits[0]), integer(g, bits[1]))
            });
            let (a, b) = (ring.mul(&a, &shared)?, ring.mul(&b, &shared)?);
            assert_eq!(ring.gcd(&a, &b)?, euclid(&ring, &a, &b)?);
            Ok(())
        });
    }
}

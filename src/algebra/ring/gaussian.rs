//! The ring Z\[i\].

use std::fmt;

use super::{EuclideanDomain, IBig, Integers, IntegralDomain, Ring, Ufd, euclid};
use crate::error::Result;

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
        euclid(self, a, b)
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
}

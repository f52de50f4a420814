//! The ring Z.

use dashu_int::ops::{BitTest, DivRem, DivRemEuclid, Gcd, UnsignedAbs};
use dashu_int::{IBig, Sign};

use super::{EuclideanDomain, IntegralDomain, Ring, Ufd, division_by_zero};
use crate::error::Result;

/// The ring Z. Its unit normal elements are those that are not negative.
#[derive(Clone, Copy, Debug, Default)]
pub struct Integers;

/// The number of bits in the magnitude of `n`.
pub fn bit_length(n: &IBig) -> usize {
    let words = n.as_sign_words().1;
    words.last().map_or(0, |top| (words.len() - 1) * dashu_int::Word::BITS as usize + top.bit_len())
}

pub fn integer_gcd(a: &IBig, b: &IBig) -> IBig {
    if a.is_zero() && b.is_zero() { IBig::ZERO } else { a.gcd(b).into() }
}

/// The natural number whose power of a positive `index` is the magnitude of `n`, if there is one.
pub fn exact_root(n: &IBig, index: usize) -> Option<IBig> {
    let (bits, n) = (bit_length(n), n.unsigned_abs());
    // Any root above 1 has a power with more bits than the index.
    if index >= bits {
        return (bits <= 1).then(|| n.into());
    }
    let root = n.nth_root(index);
    (root.pow(index) == n).then(|| root.into())
}

impl Ring for Integers {
    type Elem = IBig;

    fn zero(&self) -> IBig {
        IBig::ZERO
    }

    fn one(&self) -> IBig {
        IBig::ONE
    }

    fn integer(&self, n: IBig) -> IBig {
        n
    }

    fn neg(&self, a: IBig) -> IBig {
        -a
    }

    fn add(&self, a: &IBig, b: &IBig) -> Result<IBig> {
        Ok(a + b)
    }

    fn mul(&self, a: &IBig, b: &IBig) -> Result<IBig> {
        Ok(a * b)
    }

    fn words(&self, a: &IBig) -> usize {
        a.as_sign_words().1.len()
    }

    fn is_zero(&self, a: &IBig) -> bool {
        a.is_zero()
    }

    fn is_one(&self, a: &IBig) -> bool {
        a.is_one()
    }

    fn sub(&self, a: &IBig, b: &IBig) -> Result<IBig> {
        Ok(a - b)
    }
}

impl IntegralDomain for Integers {
    fn divide(&self, a: &IBig, b: &IBig) -> Result<Option<IBig>> {
        if b.is_zero() {
            return Ok(None);
        }
        let (quotient, remainder) = a.div_rem(b);
        Ok(remainder.is_zero().then_some(quotient))
    }
}

impl Ufd for Integers {
    fn unit(&self, a: &IBig) -> IBig {
        if a.sign() == Sign::Negative { IBig::NEG_ONE } else { IBig::ONE }
    }

    fn gcd(&self, a: &IBig, b: &IBig) -> Result<IBig> {
        Ok(integer_gcd(a, b))
    }
}

impl EuclideanDomain for Integers {
    /// The remainder is never negative.
    fn div_rem(&self, a: &IBig, b: &IBig) -> Result<(IBig, IBig)> {
        if b.is_zero() {
            return Err(division_by_zero());
        }
        let (quotient, remainder) = a.div_rem_euclid(b);
        Ok((quotient, remainder.into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::ring::laws;
    use crate::testing::{check, integer};

    #[test]
    fn integers_are_a_euclidean_domain() {
        check(500, |g| {
            let elements = [(); 3].map(|()| integer(g, 200));
            laws::euclidean_domain(&Integers, &elements)
        });
    }
}

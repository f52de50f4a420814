//! An element in terms of given divisors: the order of a prime, and partial fractions.

use super::{EuclideanDomain, IntegralDomain, inverse_modulo};
use crate::error::{Error, Result};

/// The greatest `k` for which `divisor^k` divides `a`. For `x - r` it is the order of the root `r`.
///
/// # Errors
/// `Undefined` if there is no greatest: `a` is zero, or `divisor` is a unit.
pub fn multiplicity<R: IntegralDomain>(ring: &R, a: &R::Elem, divisor: &R::Elem) -> Result<u64> {
    if ring.is_zero(a) || ring.divide(&ring.one(), divisor)?.is_some() {
        return Err(Error::undefined(
            "every power divides: the element is zero, or the divisor is a unit",
        ));
    }
    // Dividing by repeated squares, up and then down, takes a logarithmic number of steps.
    let (mut rest, mut order, mut squares) = (a.clone(), 0, Vec::new());
    let mut square = divisor.clone();
    while let Some(quotient) = ring.divide(&rest, &square)? {
        (rest, order) = (quotient, order + (1 << squares.len()));
        let next = ring.mul(&square, &square)?;
        squares.push(std::mem::replace(&mut square, next));
    }
    for (bit, square) in squares.iter().enumerate().rev() {
        if let Some(quotient) = ring.divide(&rest, square)? {
            (rest, order) = (quotient, order + (1 << bit));
        }
    }
    Ok(order)
}

/// A fraction as a whole part and fractions over the powers of its denominator's factors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PartialFractions<E> {
    /// The whole part.
    pub whole: E,
    /// For each factor `f`, the numerators over `f`, `f^2` and so on. Each is a remainder by `f`.
    pub numerators: Vec<Vec<E>>,
}

/// Splits `numerator` over the product of the given powers.
///
/// # Errors
/// `Undefined` unless the factors are nonzero and pairwise coprime.
pub fn partial_fractions<R: EuclideanDomain>(
    ring: &R,
    numerator: &R::Elem,
    factors: &[(R::Elem, u64)],
) -> Result<PartialFractions<R::Elem>> {
    let powers =
        factors.iter().map(|(factor, k)| ring.pow(factor, *k)).collect::<Result<Vec<_>>>()?;
    let mut below =
        powers.iter().try_fold(ring.one(), |product, power| ring.mul(&product, power))?;
    // Invariant: what is not yet split off is whole/below.
    let (mut whole, mut numerators) = (numerator.clone(), Vec::new());
    for ((factor, k), power) in factors.iter().zip(&powers) {
        below = ring.quotient(&below, power)?;
        let inverse = inverse_modulo(ring, &ring.div_rem(&below, power)?.1, power)?
            .ok_or_else(|| Error::undefined("partial fractions need pairwise coprime factors"))?;
        let mut part =
            ring.div_rem(&ring.mul(&ring.div_rem(&whole, power)?.1, &inverse)?, power)?.1;
        let rest = ring.quotient(&ring.sub(&whole, &ring.mul(&part, &below)?)?, power)?;
        let mut digits = Vec::new();
        for _ in 0..*k {
            let (quotient, digit) = ring.div_rem(&part, factor)?;
            digits.push(digit);
            part = quotient;
        }
        digits.reverse();
        numerators.push(digits);
        // With signed remainders, as in Z[i], the digits can leave a carry.
        whole = ring.add(&rest, &ring.mul(&part, &below)?)?;
    }
    Ok(PartialFractions { whole, numerators })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::ring::{IBig, Integers};

    #[test]
    fn the_order_of_a_prime() {
        for k in 0..40 {
            assert_eq!(
                multiplicity(&Integers, &(IBig::from(3).pow(k) * 14), &3.into()),
                Ok(k as u64)
            );
        }
        assert!(multiplicity(&Integers, &IBig::ZERO, &3.into()).is_err());
        assert!(multiplicity(&Integers, &IBig::ONE, &IBig::NEG_ONE).is_err());
    }

    #[test]
    fn partial_fractions_of_a_rational_number() {
        // 71/60 = 0/2 + 1/4 + 1/3 + 3/5.
        let split = partial_fractions(
            &Integers,
            &71.into(),
            &[(2.into(), 2), (3.into(), 1), (5.into(), 1)],
        )
        .unwrap();
        assert_eq!(split.whole, IBig::ZERO);
        assert_eq!(
            split.numerators,
            [vec![0.into(), 1.into()], vec![1.into()], vec![IBig::from(3)]]
        );
    }
}

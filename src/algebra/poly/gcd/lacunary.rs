//! Arguments with few terms and enormous degrees, which no dense image can hold.

use crate::algebra::poly::arithmetic::Of;
use crate::algebra::poly::tuning::{LACUNARY_RATIO, LACUNARY_SHARE};
use crate::algebra::poly::{Coefficients, Poly, PolyRing, Power};
use crate::algebra::ring::{Ring, Ufd};
use crate::error::Result;

/// Whether a degree is out of proportion to a number of terms.
pub fn is_lacunary(degree: Power, terms: usize) -> bool {
    degree.exponent() / LACUNARY_RATIO > terms as u64
}

/// The remainder of `a` by `b`, by repeated squaring, if `b` is monic in a variable in which `a` has
/// a far higher degree and if that is cheap. The quotient is never built.
pub fn remainder<R: Coefficients + Ufd>(
    ring: &PolyRing<R>,
    a: &Of<R>,
    b: &Of<R>,
) -> Result<Option<Of<R>>> {
    let far_higher = |degree: &Power| {
        is_lacunary(*degree, a.len() + b.len())
            && (1..degree.exponent() / LACUNARY_RATIO).contains(&b.degree(degree.var()))
    };
    let Some(var) = a.monomial(0).iter().find(|power| far_higher(power)).map(|power| power.var())
    else {
        return Ok(None);
    };
    let b = ring.normal(b.clone())?;
    if !ring.is_one(&b.leading_in(var)) {
        return Ok(None);
    }
    let x = ring.variable(var)?;
    let product = |f: &Of<R>, g: &Of<R>| Ok(ring.pseudo_divide(&ring.mul(f, g)?, &b, var)?.1);
    let power = |n: u64| {
        (0..u64::BITS - n.leading_zeros()).rev().try_fold(ring.one(), |power, bit| {
            let square = product(&power, &power)?;
            if n >> bit & 1 == 1 { product(&square, &x) } else { Ok(square) }
        })
    };
    ring.budget.attempt(LACUNARY_SHARE, || {
        ring.pay_pass(a)?;
        let mut terms = a.recursive(var).into_iter();
        terms.try_fold(Poly::zero(), |sum, (n, c)| ring.add(&sum, &ring.mul(&c, &power(n)?)?))
    })
}

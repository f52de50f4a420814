//! The primitive polynomial remainder sequence: Euclid in one variable, with contents removed at
//! each step. It serves every unique factorization domain, and is the reference for the others.

use crate::algebra::poly::arithmetic::Of;
use crate::algebra::poly::{Coefficients, PolyRing, Power, Var, monomial};
use crate::algebra::ring::{Cofactors, Ring, Ufd};
use crate::error::Result;

/// The cofactors of two primitive polynomials.
pub fn cofactors<R: Coefficients + Ufd>(
    ring: &PolyRing<R>,
    a: &Of<R>,
    b: &Of<R>,
) -> Result<Cofactors<Of<R>>> {
    // The variable of lowest degree gives the shortest sequence.
    let (a_degrees, b_degrees) = (a.degrees(), b.degrees());
    let main = monomial::zip(&a_degrees, &b_degrees).min_by_key(|&(_, i, j)| (i.min(j), i.max(j)));
    let Some((var, ..)) = main else { return ring.cofactors_of(ring.one(), a, b) };

    let (a_content, mut f) = ring.split_content(a, var)?;
    let (b_content, mut g) = ring.split_content(b, var)?;
    while !g.is_constant() {
        let remainder = pseudo_remainder(ring, f, &g, var)?;
        f = g;
        g = if remainder.is_empty() { remainder } else { ring.split_content(&remainder, var)?.1 };
    }
    let primitive = if g.is_empty() { f } else { ring.one() };
    ring.cofactors_of(ring.mul(&ring.gcd(&a_content, &b_content)?, &primitive)?, a, b)
}

/// The remainder of `a` by `b` in `var`, times a power of the leading coefficient of `b`.
fn pseudo_remainder<R: Coefficients>(
    ring: &PolyRing<R>,
    mut a: Of<R>,
    b: &Of<R>,
    var: Var,
) -> Result<Of<R>> {
    let degree = b.degree(var);
    let leading = b.coefficient_of(var, degree);
    while let Some(excess) = a.degree(var).checked_sub(degree).filter(|_| !a.is_empty()) {
        let top = a.coefficient_of(var, degree + excess);
        let shift =
            ring.mul_term(&top, Power::nonzero(var, excess).as_slice(), &ring.base.one())?;
        a = ring.sub(&ring.mul(&a, &leading)?, &ring.mul(b, &shift)?)?;
    }
    Ok(a)
}

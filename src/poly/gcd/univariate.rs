//! The gcd in one variable over GF(p), which needs no points, and so no probe and no extension.

use super::lacunary;
use crate::error::Result;
use crate::poly::dense::{Dense, DenseRing, coefficients};
use crate::poly::finite::{FiniteField, Working, with_field};
use crate::poly::{Poly, PolyRing, Var, sampling};
use crate::ring::{Cofactors, GaloisField, IBig};

/// The one variable of `a` and `b`, if this method suits them and no other is asked for.
pub fn variable(ring: &PolyRing<GaloisField>, a: &Poly<IBig>, b: &Poly<IBig>) -> Option<Var> {
    let (&[x], &[y]) = (&a.degrees()[..], &b.degrees()[..]) else { return None };
    let is_dense = !lacunary::is_lacunary(x.max(y), a.len() + b.len());
    (ring.gcd_method.is_none() && x.var() == y.var() && is_dense).then_some(x.var())
}

/// The cofactors of nonzero polynomials in `var` alone.
pub fn over_field(
    ring: &PolyRing<GaloisField>,
    polys: [&Poly<IBig>; 2],
    var: Var,
) -> Result<Cofactors<Poly<IBig>>> {
    let [a, b] = polys.map(|poly| coefficients(ring, poly, var));
    let parts = with_field!(&Working::prime(ring.base.order(), &ring.budget)?, |field| {
        split(DenseRing::new(field, &ring.budget), [a?, b?])?
    });
    let [gcd, a, b] = parts.map(|part| sampling::sparse(&part, var).into_poly());
    Ok(Cofactors { gcd, a, b })
}

/// The monic gcd and both cofactors, as representatives.
fn split<F: FiniteField>(ring: DenseRing<F>, polys: [Vec<IBig>; 2]) -> Result<[Vec<IBig>; 3]> {
    ring.pay(4 * (polys[0].len() + polys[1].len()) as u64)?;
    let [a, b]: [Dense<F>; 2] = polys.map(|p| p.iter().map(|c| ring.field.integer(c)).collect());
    let gcd = ring.monic(ring.gcd(a.clone(), b.clone())?)?;
    let (a, b) = (ring.div(&a, &gcd)?, ring.div(&b, &gcd)?);
    Ok([gcd, a, b].map(|part| part.iter().filter_map(|c| ring.field.to_integer(c)).collect()))
}

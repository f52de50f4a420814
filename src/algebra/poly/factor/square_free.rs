//! Square-free decomposition in any characteristic, in one variable at a time: by Musser's method,
//! or by Yun's for high multiplicities that the characteristic cannot hide.

use super::Splitting;
use crate::algebra::poly::arithmetic::Of;
use crate::algebra::poly::{PolyRing, Power};
use crate::algebra::ring::{Cofactors, Ring, Ufd};
use crate::error::Result;

/// Coprime, square-free polynomials whose powers multiply to a primitive `a`, up to a unit.
pub fn parts<R: Splitting>(ring: &PolyRing<R>, mut a: Of<R>) -> Result<Vec<(Of<R>, u64)>> {
    let (mut parts, mut scale) = (Vec::new(), 1);
    while !a.is_constant() {
        let degrees = separable_degrees(ring, &a)?;
        let Some(var) = degrees.iter().min_by_key(|degree| degree.exponent()).map(|d| d.var())
        else {
            // Every exponent is a multiple of p, and each element of GF(p) is its own p-th root.
            let p = small_characteristic(ring);
            a = a.map_powers(|power| Power::new(power.var(), power.exponent() / p));
            scale *= p;
            continue;
        };
        // `distinct` has each factor once whose power in `a` has a nonzero derivative. The others
        // stay in `rest` for another variable.
        let Cofactors { gcd: mut rest, a: mut distinct, b: mut slope } =
            ring.cofactors(&a, &ring.derivative(&a, var)?)?;
        let mut multiplicity = 0;
        if rest.degree(var) > 2 * distinct.degree(var) && a.degree(var) < small_characteristic(ring)
        {
            while !distinct.is_constant() {
                multiplicity += scale;
                let beyond = ring.sub(&slope, &ring.derivative(&distinct, var)?)?;
                let split = ring.cofactors(&distinct, &beyond)?;
                parts.extend((!split.gcd.is_constant()).then_some((split.gcd, multiplicity)));
                (distinct, slope) = (split.a, split.b);
            }
            rest = ring.split_content(&rest, var)?.0;
        }
        while !distinct.is_constant() {
            multiplicity += scale;
            let split = ring.cofactors(&distinct, &rest)?;
            if !split.a.is_constant() {
                parts.push((split.a, multiplicity));
            }
            (distinct, rest) = (split.gcd, split.b);
        }
        a = rest;
    }
    Ok(parts)
}

/// The characteristic if an exponent can be a multiple of it, and otherwise a number that none is.
fn small_characteristic<R: Splitting>(ring: &PolyRing<R>) -> u64 {
    ring.base.characteristic().and_then(|p| p.try_into().ok()).unwrap_or(u64::MAX)
}

/// The degrees of `a` in the variables for which its derivative is not zero.
pub fn separable_degrees<R: Splitting>(ring: &PolyRing<R>, a: &Of<R>) -> Result<Vec<Power>> {
    ring.pay_pass(a)?;
    let p = small_characteristic(ring);
    let powers = a.monomials().flatten().filter(|power| power.exponent() % p != 0);
    let vars: crate::FxIndexSet<_> = powers.map(|power| power.var()).collect();
    let mut degrees = a.degrees();
    degrees.retain(|degree| vars.contains(&degree.var()));
    Ok(degrees)
}

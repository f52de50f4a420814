//! The sign of a polynomial in one variable on an interval, by Sturm's theorem.

use std::cmp::Ordering;

use num_traits::Zero;

use super::interval::{Interval, Signs};
use super::value::Q;
use crate::algebra::poly::{Poly, PolyRing, Power, Var};
use crate::algebra::ring::{IBig, Integers, IntegralDomain, Ring};
use crate::budget::times;
use crate::error::Result;

/// A higher degree is left undecided.
const MOST_DEGREE: u64 = 200;

/// The signs of `poly` on the interval, if it has no root inside it or at its ends.
pub fn constant_sign(
    ring: &PolyRing<Integers>,
    poly: &Poly<IBig>,
    var: Var,
    range: &Interval,
) -> Result<Option<Signs>> {
    if poly.degree(var) > MOST_DEGREE {
        return Ok(None);
    }
    let (mut chain, mut next) = (vec![poly.clone()], ring.derivative(poly, var)?);
    while !next.is_empty() {
        // A positive leading coefficient keeps the signs of the pseudo-remainder.
        let before = &chain[chain.len() - 1];
        let positive = ring.primitive_part(&next)?.1;
        let remainder = ring.pseudo_divide(before, &positive, var)?.1;
        chain.push(next);
        let content = ring.constant(ring.content(&remainder)?);
        next = ring.neg(ring.divide(&remainder, &content)?.unwrap_or(remainder));
    }
    let ends = [(&range.0[0], -1), (&range.0[1], 1)].map(|(bound, side): (_, i8)| {
        (bound.as_ref().map(|bound| bound.at.below() * IBig::from(-side)), side)
    });
    let mut changes = Vec::new();
    for (at, side) in &ends {
        ring.budget.spend(times([chain.len(), chain.len(), 500]))?;
        let mut signs =
            Vec::from_iter(chain.iter().map(|poly| sign(poly, var, at.as_ref(), *side)));
        let first = signs[0];
        signs.retain(|sign| sign.is_ne());
        changes.push((first, signs.windows(2).filter(|pair| pair[0] != pair[1]).count()));
    }
    Ok((changes[0] == changes[1] && changes[0].0.is_ne()).then(|| Signs::of(changes[0].0)))
}

/// The sign at a point, or with none at the infinity on that side.
fn sign(poly: &Poly<IBig>, var: Var, at: Option<&Q>, side: i8) -> Ordering {
    let Some(at) = at else {
        let lead = poly.coefficients()[0].cmp(&IBig::ZERO);
        return if side < 0 && poly.degree(var) % 2 == 1 { lead.reverse() } else { lead };
    };
    let term = |(powers, c): (&[Power], &IBig)| {
        at.pow(powers.first().map_or(0, |power| power.exponent() as i32)) * c
    };
    poly.iter().map(term).fold(Q::zero(), |sum, term| sum + term).numer().cmp(&IBig::ZERO)
}

//! Factors over Z that stay irreducible modulo a prime, and whose coefficients are short.
//!
//! A lift to twice their own length shows them, however long the coefficients of the product are. So
//! neither roots nor a product of many linear factors need the full lift.

use super::hensel::Lifting;
use crate::algebra::poly::dense::coefficients;
use crate::algebra::poly::tuning::{RECONSTRUCTION_COST, SHORT_LIFT_BITS};
use crate::algebra::poly::{Poly, PolyRing, Var, sampling};
use crate::algebra::ring::{
    IBig, Integers, IntegralDomain, PrimeField, Residue, Ring, Ufd, rational_reconstruction,
};
use crate::budget::times;
use crate::error::Result;

/// Takes such factors out of `f`, and their images out of its `modular` factors. The precision
/// doubles for as long as the bits reached are `too_few` for what is left.
pub fn take(
    ring: &PolyRing<Integers>,
    (f, var): (&mut Poly<IBig>, Var),
    (field, modular): (&PrimeField, &mut Vec<Vec<Residue>>),
    too_few: impl Fn(usize, &Poly<IBig>, usize) -> bool,
) -> Result<Vec<Poly<IBig>>> {
    let (mut found, mut bits) = (Vec::new(), SHORT_LIFT_BITS);
    loop {
        found.extend(take_within(ring, (f, var), (field, modular), bits)?);
        if modular.is_empty() || !too_few(bits, f, modular.len()) {
            return Ok(found);
        }
        bits *= 2;
    }
}

fn take_within(
    ring: &PolyRing<Integers>,
    (f, var): (&mut Poly<IBig>, Var),
    (field, modular): (&PrimeField, &mut Vec<Vec<Residue>>),
    bits: usize,
) -> Result<Vec<Poly<IBig>>> {
    let dense = coefficients(ring, f, var)?;
    let mut lifting = Lifting::new(&dense, field, modular, &ring.budget)?;
    let (modulus, mut found) = (lifting.lift(bits)?, Vec::new());
    let words = Integers.words(&modulus);
    for (image, lifted) in std::mem::take(modular).into_iter().zip(&lifting.factors) {
        ring.budget.spend(times([RECONSTRUCTION_COST, lifted.len(), words, 1 + words / 32]))?;
        if let Some(guess) = guess(lifted, &modulus, &f.coefficients()[0], var)?
            && Integers.divide(last(f), last(&guess))?.is_some()
            && let Some(rest) = ring.divide(f, &guess)?
        {
            *f = rest;
            found.push(guess);
        } else {
            modular.push(image);
        }
    }
    Ok(found)
}

pub fn last(a: &Poly<IBig>) -> &IBig {
    &a.coefficients()[a.len() - 1]
}

/// The primitive multiple of a monic polynomial's short preimage over Q, if its lead divides `lead`.
fn guess(monic: &[IBig], modulus: &IBig, lead: &IBig, var: Var) -> Result<Option<Poly<IBig>>> {
    let (mut fractions, mut common) = (Vec::new(), IBig::ONE);
    for c in monic {
        match rational_reconstruction(c, modulus)? {
            Some((n, d)) if (lead % &d).is_zero() => {
                common = Integers.lcm(&common, &d)?;
                fractions.push((n, d));
            }
            _ => return Ok(None),
        }
    }
    let whole = Vec::from_iter(fractions.into_iter().map(|(n, d)| &common / d * n));
    Ok(Some(sampling::sparse(&whole, var).into_poly()))
}

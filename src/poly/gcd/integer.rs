//! The gcd over Z: a degree probe, then images modulo primes, confirmed by division.
//!
//! Random choices only decide how long this takes. An answer is returned when it divides both
//! arguments and has a degree that the probe proved no common divisor can exceed.

use std::cmp::Reverse;

use super::image::Target;
use super::{GcdMethod, brown, probe, prs, zippel};
use crate::budget::times;
use crate::error::Result;
use crate::poly::{Poly, PolyRing, Power, Terms, monomial};
use crate::ring::{
    Cofactors, Garner, IBig, Integers, IntegralDomain, PrimeField, Primes, Residue, Ring, Ufd,
    bit_length,
};

type Polys = PolyRing<Integers>;
type Split = Cofactors<Poly<IBig>>;

/// Dense images are wasteful when the degree is this many times the number of terms.
const LACUNARY_RATIO: u64 = 256;

/// What the remainder sequence may spend on such input before the modular methods take over.
const LACUNARY_SHARE: u64 = 20_000_000;

/// Brown's method wins while its arrays have at most this many cells for each term.
const DENSE_RATIO: u64 = 8;

/// Coefficients this many bits short of the modulus are likely complete, and worth a division.
const SLACK_BITS: usize = 12;

/// The cost of finding a prime and setting up for it.
const PRIME_COST: u64 = 1000;

/// The cofactors of primitive, unit normal polynomials that no variable divides.
pub fn cofactors(ring: &Polys, a: &Poly<IBig>, b: &Poly<IBig>) -> Result<Split> {
    if ring.gcd_method == Some(GcdMethod::Prs) {
        return prs::cofactors(ring, a, b);
    }
    let (a_degrees, b_degrees) = (a.degrees(), b.degrees());
    let all = monomial::lcm(&a_degrees, &b_degrees);
    let lacunary = all.iter().any(|d| d.exponent() / LACUNARY_RATIO > (a.len() + b.len()) as u64);
    if lacunary
        && let Some(split) = ring.budget.attempt(LACUNARY_SHARE, || prs::cofactors(ring, a, b))?
    {
        return Ok(split);
    }

    let mut primes = Primes::default();
    loop {
        let field = primes.next_field();
        ring.budget.spend(PRIME_COST)?;
        let bounds = probe::degree_bounds(field, (a, b), (&a_degrees, &b_degrees), &ring.budget)?;
        if bounds.is_empty() {
            return ring.cofactors_of(ring.one(), a, b);
        }
        if bounds == b_degrees
            && let Some(quotient) = ring.divide(a, b)?
        {
            return Ok(Cofactors { gcd: b.clone(), a: quotient, b: ring.one() });
        }
        if bounds == a_degrees
            && let Some(quotient) = ring.divide(b, a)?
        {
            return Ok(Cofactors { gcd: a.clone(), a: ring.one(), b: quotient });
        }
        if bounds.len() < all.len() {
            let gcd = gcd_within(ring, a, b, |var| monomial::exponent(&bounds, var) == 0)?;
            return ring.cofactors_of(gcd, a, b);
        }
        let target = target(ring, (a, b), (&a_degrees, &b_degrees), &bounds)?;
        let dense = match ring.gcd_method {
            Some(method) => method == GcdMethod::Dense,
            None => all.len() == 1 || is_dense(a, &a_degrees) && is_dense(b, &b_degrees),
        };
        if let Some(split) = lift(ring, &target, dense, &mut primes)? {
            return restore_content(ring, split, &target, &bounds);
        }
    }
}

fn is_dense(a: &Poly<IBig>, degrees: &[Power]) -> bool {
    monomial::divisor_count(degrees) / DENSE_RATIO <= a.len() as u64
}

/// The gcd, given that it lacks the `absent` variables: it divides each coefficient in those.
fn gcd_within(
    ring: &Polys,
    a: &Poly<IBig>,
    b: &Poly<IBig>,
    absent: impl Fn(crate::poly::Var) -> bool,
) -> Result<Poly<IBig>> {
    ring.pay_pass(a)?;
    ring.pay_pass(b)?;
    ring.gcd_of([a, b].into_iter().flat_map(|poly| poly.coefficients_in(&absent)).collect())
}

/// Chooses the main variable. A short leading coefficient adds few terms to the target, and a
/// high degree spreads them over many small linear systems.
fn target<'a>(
    ring: &'a Polys,
    (a, b): (&'a Poly<IBig>, &'a Poly<IBig>),
    (a_degrees, b_degrees): (&[Power], &[Power]),
    bounds: &[Power],
) -> Result<Target<'a>> {
    let leading_lengths = |poly: &Poly<IBig>, degrees: &[Power]| {
        let mut lengths = vec![0usize; degrees.len()];
        for power in poly.monomials().flatten() {
            if let Ok(at) = degrees.binary_search_by(|degree| power.cmp(degree)) {
                lengths[at] += 1;
            }
        }
        lengths
    };
    let (in_a, in_b) = (leading_lengths(a, a_degrees), leading_lengths(b, b_degrees));
    let merit = |&at: &usize| (in_a[at].min(in_b[at]), Reverse(bounds[at].exponent()));
    let at = (0..bounds.len()).min_by_key(merit).unwrap_or(0);
    let main = bounds[at];
    let leading = |poly: &Poly<IBig>, degrees: &[Power]| {
        poly.coefficient_of(main.var(), degrees[at].exponent())
    };
    let lead = ring.gcd(&leading(a, a_degrees), &leading(b, b_degrees))?;

    let mut others = monomial::checked_product(bounds, &lead.degrees())?;
    others = monomial::gcd(&others, &monomial::gcd(a_degrees, b_degrees));
    others.remove(at);
    Ok(Target { a, b, lead, main, others, budget: &ring.budget })
}

/// The primitive part of the gcd in the main variable, by Chinese remainders; `None` for bad luck.
fn lift(ring: &Polys, target: &Target, dense: bool, primes: &mut Primes) -> Result<Option<Split>> {
    // Mignotte: the target's Mahler measure is at most that of `a`, which bounds its coefficients.
    let degree_sum: u64 = target.others.iter().chain([&target.main]).map(|d| d.exponent()).sum();
    let most_bits =
        degree_sum + (widest(target.a) + target.a.len().ilog2() as usize + SLACK_BITS + 2) as u64;

    let (mut known, mut modulus) = (Poly::zero(), IBig::ONE);
    while bit_length(&modulus) as u64 <= most_bits {
        let field = primes.next_field();
        ring.budget.spend(PRIME_COST)?;
        let image = if dense {
            brown::image(field, target)?
        } else if known.is_empty() {
            zippel::image(field, target)?
        } else {
            zippel::image_like(field, target, &known)?
        };
        let Some(image) = image else { break };
        known = combine(ring, &known, &modulus, &image, field)?;
        modulus *= field.modulus();
        if widest(&known) + SLACK_BITS < bit_length(&modulus) {
            let gcd = ring.split_content(&known, target.main.var())?.1;
            if let Some(a) = ring.divide(target.a, &gcd)?
                && let Some(b) = ring.divide(target.b, &gcd)?
            {
                return Ok(Some(Cofactors { gcd, a, b }));
            }
        }
    }
    Ok(None)
}

fn widest(a: &Poly<IBig>) -> usize {
    a.coefficients().iter().map(bit_length).max().unwrap_or(0)
}

/// The polynomial that is `known` modulo `modulus` and `image` in the field.
fn combine(
    ring: &Polys,
    known: &Poly<IBig>,
    modulus: &IBig,
    image: &Terms<Residue>,
    field: PrimeField,
) -> Result<Poly<IBig>> {
    ring.budget.spend(times([known.len() + image.len() + 50, 20 + 8 * Integers.words(modulus)]))?;
    let garner = Garner::new(modulus, field)?;
    let mut residues: crate::FxIndexMap<&[Power], Residue> =
        image.iter().map(|(m, &c)| (m, c)).collect();
    let mut terms = Terms::default();
    for (powers, c) in known.iter() {
        let residue = residues.swap_remove(powers).unwrap_or_default();
        terms.push(powers.iter().copied(), garner.lift(c, residue));
    }
    for (powers, residue) in residues {
        terms.push(powers.iter().copied(), garner.lift(&IBig::ZERO, residue));
    }
    ring.collect(terms)
}

/// Adds the factors of the gcd that lack the main variable, unless the bounds leave no room.
fn restore_content(ring: &Polys, split: Split, target: &Target, bounds: &[Power]) -> Result<Split> {
    if split.gcd.degrees() == bounds {
        return Ok(split);
    }
    let content = gcd_within(ring, &split.a, &split.b, |var| var == target.main.var())?;
    let rest = ring.cofactors_of(content, &split.a, &split.b)?;
    Ok(Cofactors { gcd: ring.mul(&split.gcd, &rest.gcd)?, ..rest })
}

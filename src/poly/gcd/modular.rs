//! The gcd over Z, Z\[i\] and GF(p): a degree probe, then images in finite fields, confirmed by
//! division.
//!
//! Random choices only decide how long this takes. An answer is returned when it divides both
//! arguments and has a degree that the probe proved no common divisor can exceed.

use super::image::{Pair, Target};
use super::{GcdMethod, probe, prs};
use crate::error::Result;
use crate::poly::arithmetic::Of;
use crate::poly::finite::{self, FiniteField, Working, with_field};
use crate::poly::reconstruction::{NumberRing, Reconstruction, factor_bits};
use crate::poly::{Coefficients, Poly, PolyRing, Power, Var, monomial};
use crate::ring::{Cofactors, GaloisField, IntegralDomain, Primes, Ring, Ufd};

type Split<R> = Cofactors<Of<R>>;

/// Dense images are wasteful when the degree is this many times the number of terms.
const LACUNARY_RATIO: u64 = 256;

/// What the remainder sequence may spend on such input before the modular methods take over.
const LACUNARY_SHARE: u64 = 20_000_000;

/// A supply of finite fields that `R` maps into. Each call draws fresh fields or points.
pub trait Fields<R: Coefficients>: Default {
    /// Upper bounds on the degrees of the gcd.
    fn probe(&mut self, pair: &Pair<R>) -> Result<Vec<Power>>;
    /// The primitive part of the gcd in the main variable; `None` for bad luck.
    fn lift(&mut self, target: &Target<R>) -> Result<Option<Split<R>>>;
}

/// The cofactors of primitive, unit normal polynomials that no variable divides.
pub fn cofactors<R: Coefficients + Ufd, S: Fields<R>>(
    ring: &PolyRing<R>,
    a: &Of<R>,
    b: &Of<R>,
) -> Result<Split<R>> {
    if ring.gcd_method == Some(GcdMethod::Prs) {
        return prs::cofactors(ring, a, b);
    }
    let pair = Pair { ring, polys: [a, b], degrees: [a.degrees(), b.degrees()] };
    let [a_degrees, b_degrees] = &pair.degrees;
    let all = monomial::lcm(a_degrees, b_degrees);
    let lacunary = all.iter().any(|d| d.exponent() / LACUNARY_RATIO > (a.len() + b.len()) as u64);
    if lacunary
        && let Some(split) = ring.budget.attempt(LACUNARY_SHARE, || prs::cofactors(ring, a, b))?
    {
        return Ok(split);
    }

    let mut fields = S::default();
    loop {
        let bounds = fields.probe(&pair)?;
        if bounds.is_empty() {
            return ring.cofactors_of(ring.one(), a, b);
        }
        if bounds == *b_degrees
            && let Some(quotient) = ring.divide(a, b)?
        {
            return Ok(Cofactors { gcd: b.clone(), a: quotient, b: ring.one() });
        }
        if bounds == *a_degrees
            && let Some(quotient) = ring.divide(b, a)?
        {
            return Ok(Cofactors { gcd: a.clone(), a: ring.one(), b: quotient });
        }
        if bounds.len() < all.len() {
            let gcd = gcd_within(ring, a, b, |var| monomial::exponent(&bounds, var) == 0)?;
            return ring.cofactors_of(gcd, a, b);
        }
        let target = Target::new(&pair, &bounds)?;
        if let Some(split) = fields.lift(&target)? {
            return restore_content(ring, split, target.plan.main.var(), &bounds);
        }
    }
}

/// The gcd, given that it lacks the `absent` variables: it divides each coefficient in those.
fn gcd_within<R: Coefficients + Ufd>(
    ring: &PolyRing<R>,
    a: &Of<R>,
    b: &Of<R>,
    absent: impl Fn(Var) -> bool,
) -> Result<Of<R>> {
    ring.pay_pass(a)?;
    ring.pay_pass(b)?;
    ring.gcd_of([a, b].into_iter().flat_map(|poly| poly.coefficients_in(&absent)).collect())
}

/// Adds the factors of the gcd that lack the main variable, unless the bounds leave no room.
fn restore_content<R: Coefficients + Ufd>(
    ring: &PolyRing<R>,
    split: Split<R>,
    main: Var,
    bounds: &[Power],
) -> Result<Split<R>> {
    if split.gcd.degrees() == bounds {
        return Ok(split);
    }
    let content = gcd_within(ring, &split.a, &split.b, |var| var == main)?;
    let rest = ring.cofactors_of(content, &split.a, &split.b)?;
    Ok(Cofactors { gcd: ring.mul(&split.gcd, &rest.gcd)?, ..rest })
}

/// In characteristic zero, images modulo primes are joined by Chinese remainders.
impl<R: NumberRing> Fields<R> for Primes {
    fn probe(&mut self, pair: &Pair<R>) -> Result<Vec<Power>> {
        let map = R::reductions(self, &pair.ring.budget)?[0];
        probe::degree_bounds(pair, &map.field, |c| R::reduce(&map, c), 0)
    }

    fn lift(&mut self, target: &Target<R>) -> Result<Option<Split<R>>> {
        let (ring, plan) = (target.pair.ring, &target.plan);
        let degree_sum = plan.others.iter().chain([&plan.main]).map(|d| d.exponent()).sum();
        let most_bits = factor_bits::<R>(target.pair.polys[0], degree_sum);
        let mut so_far = Reconstruction::new(ring);
        while so_far.bits() <= most_bits {
            let maps = R::reductions(self, &ring.budget)?;
            let images = maps
                .iter()
                .map(|map| target.terms(&map.field, |c| R::reduce(map, c), &so_far.known, 0));
            let Some(images) = images.collect::<Result<_>>()? else { break };
            if so_far.refine(&maps, images)?
                && let Some(split) = target.confirm(&so_far.known)?
            {
                return Ok(Some(split));
            }
        }
        Ok(None)
    }
}

/// The extensions of GF(p), which grow with each failure. A gcd is the same over all of them.
#[derive(Default)]
pub struct Extensions {
    failures: u64,
}

impl Extensions {
    fn field(&self, pair: &Pair<GaloisField>) -> Result<Working> {
        Working::for_points(pair.ring.base.order(), self.failures, &pair.ring.budget)
    }
}

impl Fields<GaloisField> for Extensions {
    fn probe(&mut self, pair: &Pair<GaloisField>) -> Result<Vec<Power>> {
        with_field!(&self.field(pair)?, |field| {
            probe::degree_bounds(pair, field, |c| field.integer(c), self.failures)
        })
    }

    fn lift(&mut self, target: &Target<GaloisField>) -> Result<Option<Split<GaloisField>>> {
        let terms = with_field!(&self.field(target.pair)?, |field| {
            let terms = target.terms(field, |c| field.integer(c), &Poly::zero(), self.failures)?;
            terms.and_then(|terms| finite::to_integers(field, &terms))
        });
        self.failures += 1;
        let Some(terms) = terms else { return Ok(None) };
        target.confirm(&target.pair.ring.collect(terms)?)
    }
}

//! The gcd over Z, Z\[i\] and GF(p): a degree probe, then images in finite fields, confirmed by
//! division.
//!
//! Random choices only decide how long this takes. An answer is returned when it divides both
//! arguments and has a degree that the probe proved no common divisor can exceed.

use super::image::{Pair, leading_lengths};
use super::target::Target;
use super::{lacunary, probe, prs, univariate};
use crate::algebra::poly::arithmetic::{Of, Shared};
use crate::algebra::poly::finite::{self, FiniteField, Working, with_field};
use crate::algebra::poly::reconstruction::{NumberRing, Reconstruction, factor_bits};
use crate::algebra::poly::tuning::{LACUNARY_SHARE, MANY_VARIABLES, SHORT_COEFFICIENT};
use crate::algebra::poly::{Coefficients, GcdMethod, Poly, PolyRing, Power, Var, monomial};
use crate::algebra::ring::{Cofactors, GaloisField, IntegralDomain, Primes, Ring, Ufd};
use crate::error::Result;

type Split<R> = Cofactors<Of<R>>;

/// A supply of finite fields that `R` maps into. Each call draws fresh fields or points.
pub trait Fields<R: Coefficients>: Default {
    /// The cofactors of a pair in `var` alone, which needs no points.
    fn univariate(pair: &Pair<R>, var: Var) -> Result<Split<R>>;
    /// Upper bounds on the degrees of the gcd.
    fn probe(&mut self, pair: &Pair<R>) -> Result<Vec<Power>>;
    /// The primitive part of the gcd in the main variable; `None` for bad luck.
    fn lift(&mut self, target: &Target<R>) -> Result<Option<Split<R>>>;
}

/// The cofactors of primitive, unit normal polynomials that no variable divides.
pub fn cofactors<R: Shared, S: Fields<R>>(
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
    let is_lacunary = all.iter().any(|&degree| lacunary::is_lacunary(degree, a.len() + b.len()));
    if is_lacunary
        && let Some(split) = ring.budget.attempt(LACUNARY_SHARE, || prs::cofactors(ring, a, b))?
    {
        return Ok(split);
    }

    if ring.gcd_method.is_none() && !is_lacunary {
        if let Some(split) = by_linear_argument(&pair)? {
            return Ok(split);
        }
        if let [only] = all[..] {
            return S::univariate(&pair, only.var());
        }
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
        if all.len() >= MANY_VARIABLES
            && ring.gcd_method.is_none()
            && let Some(gcd) = gcd_by_linear_part(&pair)?
        {
            return ring.cofactors_of(gcd, a, b);
        }
        let target = Target::new(&pair, &bounds)?;
        if let Some(split) = fields.lift(&target)? {
            return restore_content(ring, split, target.plan.main.var(), &bounds);
        }
    }
}

/// The cofactors, if an argument is linear and a cheap division settles them: it is irreducible.
fn by_linear_argument<R: Shared>(pair: &Pair<R>) -> Result<Option<Split<R>>> {
    let (ring, [a, b]) = (pair.ring, pair.polys);
    let is_linear = |poly: &Of<R>| poly.monomials().all(|powers| monomial::degree(powers) <= 1);
    let Some(i) = pair.polys.into_iter().position(is_linear) else { return Ok(None) };
    let (linear, other) = (pair.polys[i], pair.polys[1 - i]);
    Ok(ring.cheap_division(other, linear)?.map(|quotient| match quotient {
        None => Cofactors { gcd: ring.one(), a: a.clone(), b: b.clone() },
        Some(b) if i == 0 => Cofactors { gcd: linear.clone(), a: ring.one(), b },
        Some(a) => Cofactors { gcd: linear.clone(), a, b: ring.one() },
    }))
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

/// The gcd, if an argument is linear in a variable with a short coefficient. Its primitive part in
/// that variable is then easy to find, and irreducible.
fn gcd_by_linear_part<R: Coefficients + Ufd>(pair: &Pair<R>) -> Result<Option<Of<R>>> {
    for (i, degrees) in pair.degrees.iter().enumerate() {
        let (ring, a, b) = (pair.ring, pair.polys[i], pair.polys[1 - i]);
        let linear = leading_lengths(a, degrees).into_iter().zip(degrees);
        let shortest = linear.filter(|(_, degree)| degree.exponent() == 1).min();
        if let Some((_, degree)) = shortest.filter(|(len, _)| len * SHORT_COEFFICIENT <= a.len()) {
            let (content, irreducible) = ring.split_content(a, degree.var())?;
            return Ok(Some(match ring.divide(b, &irreducible)? {
                Some(rest) => ring.mul(&irreducible, &ring.gcd(&content, &rest)?)?,
                None => ring.gcd(&content, b)?,
            }));
        }
    }
    Ok(None)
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
    fn univariate(pair: &Pair<R>, var: Var) -> Result<Split<R>> {
        univariate::over_numbers(pair, var)
    }

    fn probe(&mut self, pair: &Pair<R>) -> Result<Vec<Power>> {
        let map = R::reductions(self.next_field(), &pair.ring.budget)?[0];
        probe::degree_bounds(pair, &map.field, |c| R::reduce(&map, c), 0)
    }

    fn lift(&mut self, target: &Target<R>) -> Result<Option<Split<R>>> {
        let (ring, plan) = (target.pair.ring, &target.plan);
        let degree_sum = plan.others.iter().chain([&plan.main]).map(|d| d.exponent()).sum();
        let most_bits = factor_bits::<R>(target.source(), degree_sum);
        let mut so_far = Reconstruction::new(ring);
        while so_far.bits() <= most_bits {
            let maps = R::reductions(self.next_field(), &ring.budget)?;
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
    fn univariate(pair: &Pair<GaloisField>, var: Var) -> Result<Split<GaloisField>> {
        univariate::over_field(pair, var)
    }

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

//! The polynomial that the modular methods interpolate, and its images in finite fields.

use std::cmp::Reverse;

use super::{GcdMethod, brown, zippel};
use crate::algebra::poly::arithmetic::Of;
use crate::algebra::poly::dense::{Dense, DenseRing};
use crate::algebra::poly::domains::Shared;
use crate::algebra::poly::finite::{self, FiniteField};
use crate::algebra::poly::{Coefficients, Poly, PolyRing, Power, Terms, Var, monomial};
use crate::algebra::ring::{Cofactors, IntegralDomain, Ufd, mix};
use crate::budget::times;
use crate::error::Result;

/// Brown's method wins while its arrays have at most this many cells for each term.
const DENSE_RATIO: u64 = 8;

/// The least that an exact division costs for each term of the dividend.
const TERM_DIVISION_COST: usize = 100;

/// The arguments of a gcd.
pub struct Pair<'a, R: Coefficients> {
    pub ring: &'a PolyRing<R>,
    pub polys: [&'a Of<R>; 2],
    pub degrees: [Vec<Power>; 2],
}

/// A univariate gcd is known only up to a scalar, so the images of the gcd `G` do not fit together
/// as they come. Scaled to have the leading coefficient `lead`, a multiple of that of `G`, they are
/// images of the one polynomial `H = lead/lc(G) * G`, whose primitive part in `main` is that of `G`.
pub struct Target<'a, R: Coefficients> {
    pub pair: &'a Pair<'a, R>,
    /// The gcd of the leading coefficients of the pair in the main variable.
    lead: Of<R>,
    pub plan: Plan,
}

/// How to interpolate `H`.
pub struct Plan {
    /// The main variable, to the degree that `H` is believed to have in it.
    pub main: Power,
    /// The other variables, each to an upper bound on the degree of `H` in it.
    pub others: Vec<Power>,
    /// The degrees of both arguments together.
    pub degrees: Vec<Power>,
    dense: bool,
}

/// A [`Target`] in a finite field.
pub struct Image<'a, F: FiniteField> {
    pub ring: DenseRing<'a, F>,
    /// The images of the two arguments and of `lead`. None is zero.
    pub inputs: [Poly<F::Elem>; 3],
    pub plan: &'a Plan,
    pub seed: u64,
}

impl<'a, R: Shared> Target<'a, R> {
    /// The target for a gcd that has every variable, within the degrees `bounds`.
    pub fn new(pair: &'a Pair<'a, R>, bounds: &[Power]) -> Result<Self> {
        // A short leading coefficient adds few terms to the target, and a high degree spreads them
        // over many small linear systems.
        let [in_a, in_b] = [0, 1].map(|i| leading_lengths(pair.polys[i], &pair.degrees[i]));
        let merit = |&at: &usize| (in_a[at].min(in_b[at]), Reverse(bounds[at].exponent()));
        let at = (0..bounds.len()).min_by_key(merit).unwrap_or(0);
        let main = bounds[at];
        let leading =
            |i: usize| pair.polys[i].coefficient_of(main.var(), pair.degrees[i][at].exponent());
        let lead = pair.ring.gcd(&leading(0), &leading(1))?;

        let [a_degrees, b_degrees] = &pair.degrees;
        let mut others = monomial::checked_product(bounds, &lead.degrees())?;
        others = monomial::gcd(&others, &monomial::gcd(a_degrees, b_degrees));
        others.remove(at);
        let is_dense = |i: usize| {
            monomial::divisor_count(&pair.degrees[i]) / DENSE_RATIO <= pair.polys[i].len() as u64
        };
        let dense = match pair.ring.gcd_method {
            Some(method) => method == GcdMethod::Dense,
            None => others.is_empty() || is_dense(0) && is_dense(1),
        };
        let degrees = monomial::lcm(a_degrees, b_degrees);
        Ok(Self { pair, lead, plan: Plan { main, others, degrees, dense } })
    }

    /// The nonzero terms of `H` under a map into a field; `None` for bad luck. `known` is zero, or
    /// has the monomials of another image.
    pub fn terms<F: FiniteField>(
        &self,
        field: &F,
        map: impl Fn(&R::Elem) -> F::Elem + Sync,
        known: &Of<R>,
        seed: u64,
    ) -> Result<Option<Terms<F::Elem>>> {
        let Pair { ring: PolyRing { base, budget, .. }, polys: [a, b], .. } = self.pair;
        let reduce = |poly: &&Of<R>| finite::image((base, field), poly, &map, budget);
        let inputs = budget.map_array([*a, *b, &self.lead], self.pair.pass_cost(), reduce)?;
        let image = Image { ring: DenseRing::new(field, budget), inputs, plan: &self.plan, seed };
        if image.inputs.iter().any(|input| input.is_empty()) {
            Ok(None)
        } else if self.plan.dense {
            brown::terms(&image)
        } else if known.is_empty() {
            zippel::terms(&image)
        } else {
            zippel::terms_like(&image, known)
        }
    }

    /// The primitive part of a candidate for `H`, if it divides both arguments.
    pub fn confirm(&self, candidate: &Of<R>) -> Result<Option<Cofactors<Of<R>>>> {
        let main = self.plan.main;
        if candidate.degree(main.var()) != main.exponent() {
            return Ok(None);
        }
        self.pair.divide_by(self.pair.ring.split_content(candidate, main.var())?.1)
    }
}

impl<R: Shared> Pair<'_, R> {
    /// About what it costs to map both arguments into a field, or to evaluate them there.
    pub fn pass_cost(&self) -> u64 {
        times([self.polys.iter().map(|poly| poly.len() + poly.power_count()).sum(), 6])
    }

    /// The cofactors of `gcd`, if it divides both arguments.
    pub fn divide_by(&self, gcd: Of<R>) -> Result<Option<Cofactors<Of<R>>>> {
        let (ring, [a, b]) = (self.ring, self.polys);
        let cost = times([a.len() + b.len(), TERM_DIVISION_COST]);
        let quotients = ring.budget.map([a, b], cost, |poly| ring.divide(poly, &gcd));
        let quotients = quotients.collect::<Result<Option<Vec<_>>>>()?;
        let quotients = quotients.and_then(|both| <[_; 2]>::try_from(both).ok());
        Ok(quotients.map(|[a, b]| Cofactors { gcd, a, b }))
    }
}

/// The number of terms in the leading coefficient of `a` in each variable, given its degrees.
pub fn leading_lengths<C>(a: &Poly<C>, degrees: &[Power]) -> Vec<usize> {
    let mut lengths = vec![0; degrees.len()];
    for power in a.monomials().flatten() {
        if let Ok(at) = degrees.binary_search_by(|degree| power.cmp(degree)) {
            lengths[at] += 1;
        }
    }
    lengths
}

impl<F: FiniteField> Image<'_, F> {
    /// The coefficients of a univariate image of `H`, from those of the inputs. `None` means bad
    /// luck: with this point, with this field, or with the probe that gave the degree.
    pub fn univariate(&self, a: Dense<F>, b: Dense<F>, lead: &F::Elem) -> Result<Option<Dense<F>>> {
        let (ring, gcd) = (self.ring, self.ring.gcd(a, b)?);
        if ring.field.is_zero(lead) || gcd.len() as u64 != self.plan.main.exponent() + 1 {
            return Ok(None);
        }
        let Some(inverse) = ring.invert(&gcd[gcd.len() - 1])? else { return Ok(None) };
        ring.scale(gcd, &ring.field.mul(lead, &inverse)).map(Some)
    }

    /// Value number `k` at which to interpolate in `var`.
    pub fn node(&self, var: Var, k: u64) -> F::Elem {
        self.ring.field.random(mix(mix(self.seed, k), (1 << 32) + u64::from(var)))
    }
}

//! The polynomial that the modular methods interpolate, and the choice between them.

use std::cmp::Reverse;

use super::image::{Image, Pair, Plan, leading_lengths};
use super::{brown, zippel};
use crate::algebra::poly::arithmetic::{Of, Shared};
use crate::algebra::poly::dense::DenseRing;
use crate::algebra::poly::finite::{self, FiniteField};
use crate::algebra::poly::tuning::{BROWN_RATIO, COFACTOR_GAIN};
use crate::algebra::poly::{Coefficients, GcdMethod, PolyRing, Power, Terms, monomial};
use crate::algebra::ring::{Cofactors, IntegralDomain, Ufd};
use crate::error::Result;

/// A univariate gcd is known only up to a scalar, so the images of the gcd `G` do not fit together
/// as they come. Scaled to have the leading coefficient `lead`, a multiple of that of `G`, they are
/// images of the one polynomial `H = lead/lc(G) * G`, whose primitive part in `main` is that of `G`.
///
/// Where an argument has a far smaller cofactor, that takes the place of `G`.
pub struct Target<'a, R: Coefficients> {
    pub pair: &'a Pair<'a, R>,
    /// The leading coefficient of `H` in the main variable.
    lead: Of<R>,
    pub plan: Plan,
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
        let leading = [0, 1]
            .map(|i| pair.polys[i].coefficient_of(main.var(), pair.degrees[i][at].exponent()));
        let lead = pair.ring.gcd(&leading[0], &leading[1])?;

        let [a_degrees, b_degrees] = &pair.degrees;
        let mut others = monomial::checked_product(bounds, &lead.degrees())?;
        others = monomial::gcd(&others, &monomial::gcd(a_degrees, b_degrees));
        others.remove(at);
        let is_dense = |i: usize| {
            monomial::divisor_count(&pair.degrees[i]) / BROWN_RATIO <= pair.polys[i].len() as u64
        };
        let dense = match pair.ring.gcd_method {
            Some(method) => method == GcdMethod::Dense,
            None => others.is_empty() || is_dense(0) && is_dense(1),
        };
        let degrees = monomial::lcm(a_degrees, b_degrees);
        let plan = Plan { main, others, degrees, dense, cofactor_of: None };
        let whole = Self { pair, lead, plan };
        let shorter = usize::from(pair.polys[1].len() < pair.polys[0].len());
        let cofactor = |i: usize| whole.for_cofactor(i, &leading[i], bounds);
        Ok(cofactor(shorter).or_else(|| cofactor(1 - shorter)).unwrap_or(whole))
    }

    /// The target for the cofactor of argument `i` beside a gcd of degrees `bounds`, if it is smaller.
    fn for_cofactor(&self, i: usize, leading: &Of<R>, bounds: &[Power]) -> Option<Self> {
        let (pair, rival) = (self.pair, &self.plan);
        let rest: Vec<_> = monomial::quotient(&pair.degrees[i], bounds).collect();
        let main = *rest.iter().find(|degree| degree.var() == rival.main.var())?;
        // The cofactor's leading coefficient has no higher power of a variable than the cofactor.
        let content = leading.monomial_content();
        let spare: Vec<_> = monomial::quotient(&content, &monomial::gcd(&content, &rest)).collect();
        let mut lead = Terms::with_capacity(leading.len(), leading.power_count());
        leading.iter().for_each(|(m, c)| lead.push(monomial::quotient(m, &spare), c.clone()));
        let lead = lead.into_poly();
        let degrees = monomial::checked_product(&rest, &lead.degrees()).ok()?;
        let bound =
            |of: &Power| Power::new(of.var(), monomial::exponent(&degrees, of.var()).max(1));
        let others: Vec<_> = rival.others.iter().map(bound).collect();

        let points = monomial::divisor_count(&others);
        let places = points.saturating_mul(main.exponent() + 1);
        let gain = monomial::divisor_count(&rival.others).saturating_mul(rival.main.exponent() + 1)
            / places;
        // A sparse gcd may have few terms in a large box. But it has no fewer than the argument over
        // `places`, and it needs a point for each of its degrees.
        let is_sure = rival.dense
            || places / COFACTOR_GAIN <= (pair.polys[i].len() as u64).isqrt()
            || points <= monomial::degree(&rival.others);
        let (degrees, dense) = (rival.degrees.clone(), rival.dense);
        let plan = Plan { main, others, degrees, dense, cofactor_of: Some(i) };
        (gain >= COFACTOR_GAIN && is_sure).then_some(Self { pair, lead, plan })
    }

    /// The argument whose Mahler measure bounds that of `H`.
    pub fn source(&self) -> &Of<R> {
        self.pair.polys[self.plan.cofactor_of.unwrap_or(0)]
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

    /// The primitive part of the gcd that a candidate for `H` gives, if it divides both arguments.
    pub fn confirm(&self, candidate: &Of<R>) -> Result<Option<Cofactors<Of<R>>>> {
        let (ring, main) = (self.pair.ring, self.plan.main);
        if candidate.degree(main.var()) != main.exponent() {
            return Ok(None);
        }
        let mut primitive = ring.split_content(candidate, main.var())?.1;
        if self.plan.cofactor_of.is_some() {
            let Some(gcd) = ring.divide(self.source(), &primitive)? else { return Ok(None) };
            primitive = ring.split_content(&gcd, main.var())?.1;
        }
        self.pair.divide_by(primitive)
    }
}

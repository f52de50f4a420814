//! The polynomial that the modular methods interpolate, and the choice between them.

use std::cmp::Reverse;

use super::image::{Image, Pair, Plan, leading_lengths};
use super::{brown, zippel};
use crate::algebra::poly::arithmetic::{Of, Shared};
use crate::algebra::poly::dense::DenseRing;
use crate::algebra::poly::finite::{self, FiniteField};
use crate::algebra::poly::tuning::BROWN_RATIO;
use crate::algebra::poly::{Coefficients, GcdMethod, PolyRing, Power, Terms, monomial};
use crate::algebra::ring::{Cofactors, Ufd};
use crate::error::Result;

/// A univariate gcd is known only up to a scalar, so the images of the gcd `G` do not fit together
/// as they come. Scaled to have the leading coefficient `lead`, a multiple of that of `G`, they are
/// images of the one polynomial `H = lead/lc(G) * G`, whose primitive part in `main` is that of `G`.
pub struct Target<'a, R: Coefficients> {
    pub pair: &'a Pair<'a, R>,
    /// The gcd of the leading coefficients of the pair in the main variable.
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
        let leading =
            |i: usize| pair.polys[i].coefficient_of(main.var(), pair.degrees[i][at].exponent());
        let lead = pair.ring.gcd(&leading(0), &leading(1))?;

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

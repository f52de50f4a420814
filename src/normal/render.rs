//! From a form back to a term.

use dashu_int::Sign;

use super::{Form, Normalizer};
use crate::budget::times;
use crate::error::Result;
use crate::expr::{Arena, NodeId, Number, Op};
use crate::fraction::Frac;
use crate::poly::{Poly, PolyRing, Power, Var};
use crate::ring::{IBig, Integers, Ring};

/// The cost of adding the nodes for one word of a form.
const WORD_COST: usize = 100;

/// What factoring a form may cost before that spelling is left out.
const FACTOR_SHARE: u64 = 20_000_000;

type Factors = Vec<(Poly<IBig>, i64)>;

/// Writes polynomials into an arena, given the term that stands for each generator.
pub struct Renderer<'a, G> {
    pub arena: &'a mut Arena,
    pub generator: G,
    /// Whether a coefficient that is a terminating decimal is written as one.
    pub decimals: bool,
}

impl<G: Fn(Var) -> NodeId> Renderer<'_, G> {
    /// The term that the canonical text of the fraction parses to.
    pub fn fraction(&mut self, form: &Form) -> NodeId {
        let numerator = self.poly(&form.numerator);
        if form.denominator.as_constant().is_some_and(IBig::is_one) {
            return numerator;
        }
        let denominator = self.poly(&form.denominator);
        self.arena.add_binary(Op::Div, numerator, denominator)
    }

    fn poly(&mut self, poly: &Poly<IBig>) -> NodeId {
        self.sum(poly.iter().map(|(powers, c)| (powers, Number::integer(c.clone()))))
    }

    /// `None` for a product of ones.
    fn product(&mut self, factors: &[(Poly<IBig>, i64)]) -> Option<NodeId> {
        let mut product = None;
        for (poly, exponent) in
            factors.iter().filter(|(poly, _)| !poly.as_constant().is_some_and(IBig::is_one))
        {
            let mut factor = self.poly(poly);
            if *exponent > 1 {
                let exponent = self.arena.add_natural(*exponent);
                factor = self.arena.add_binary(Op::Pow, factor, exponent);
            }
            product = Some(self.arena.chain(Op::Mul, product, factor));
        }
        product
    }

    pub fn sum<'m>(&mut self, terms: impl Iterator<Item = (&'m [Power], Number)>) -> NodeId {
        let mut sum = None;
        for (powers, coefficient) in terms {
            let subtract = sum.is_some() && coefficient.is_negative();
            let term =
                self.term(powers, &if subtract { coefficient.negated() } else { coefficient });
            sum = Some(self.arena.chain(if subtract { Op::Sub } else { Op::Add }, sum, term));
        }
        sum.unwrap_or_else(|| self.arena.add_natural(0))
    }

    fn term(&mut self, powers: &[Power], coefficient: &Number) -> NodeId {
        let is_unit = matches!(coefficient.to_i64(), Some(1 | -1)) && !powers.is_empty();
        let mut product = (!is_unit).then(|| self.arena.add_number(coefficient, self.decimals));
        for power in powers {
            let mut factor = (self.generator)(power.var());
            if power.exponent() > 1 {
                let exponent = self.arena.add_natural(power.exponent());
                factor = self.arena.add_binary(Op::Pow, factor, exponent);
            }
            if product.is_none() && coefficient.is_negative() {
                factor = self.arena.add_neg(factor);
            }
            product = Some(self.arena.chain(Op::Mul, product, factor));
        }
        product.unwrap_or_else(|| self.arena.add_natural(1))
    }
}

impl Normalizer {
    /// Terms with the value of `form` and only its poles, each with at most `most_terms` terms:
    /// the expanded fraction, the same with common factors outside brackets, the same fully
    /// factored, and a polynomial with rational coefficients. Atoms appear as they were first written.
    pub fn spellings(&mut self, form: &Form, most_terms: u64) -> Result<Vec<NodeId>> {
        let Frac { numerator, denominator } = form;
        if (numerator.len() + denominator.len()) as u64 > most_terms {
            return Ok(Vec::new());
        }
        let polys = self.polys().integers.clone();
        polys.budget.spend(times([self.fractions.words(form), WORD_COST]))?;
        let (generators, decimals) = (&self.generators, self.decimals);
        let generator = |var| generators.node(var);
        let mut out =
            Renderer { arena: std::sync::Arc::make_mut(&mut self.arena), generator, decimals };
        let mut spellings = vec![out.fraction(form)];

        for factors in [common_factor, irreducible_factors] {
            let both = || Ok([factors(&polys, numerator)?, factors(&polys, denominator)?]);
            if !numerator.is_empty()
                && let Some([top, bottom]) = polys.budget.attempt(FACTOR_SHARE, both)?
            {
                let top = out.product(&top).unwrap_or_else(|| out.arena.add_natural(1));
                let bottom = out.product(&bottom);
                spellings
                    .push(bottom.map_or(top, |bottom| out.arena.add_binary(Op::Div, top, bottom)));
            }
        }

        if let Some(scale) = denominator.as_constant().filter(|scale| !scale.is_one()) {
            let coefficient = |c: &IBig| Number::ratio(c.clone(), scale.clone(), &polys.budget);
            let coefficients =
                numerator.coefficients().iter().map(coefficient).collect::<Result<Vec<_>>>()?;
            spellings.push(out.sum(numerator.monomials().zip(coefficients)));
        }
        spellings.dedup();
        Ok(spellings)
    }
}

fn common_factor(ring: &PolyRing<Integers>, poly: &Poly<IBig>) -> Result<Factors> {
    let (term, rest) = ring.split_term(poly)?;
    Ok(without_sign(ring, vec![(term, 1), (rest.into_owned(), 1)]))
}

fn irreducible_factors(ring: &PolyRing<Integers>, poly: &Poly<IBig>) -> Result<Factors> {
    let mut factored = ring.factor(poly)?;
    factored.factors.insert(0, (ring.constant(factored.constant), 1));
    Ok(without_sign(ring, factored.factors))
}

/// Moves the sign of the first factor, a term, into a difference: `2*(b - a)` for `-2*(a - b)`.
fn without_sign(ring: &PolyRing<Integers>, mut factors: Factors) -> Factors {
    let has_minus =
        |poly: &Poly<IBig>| poly.coefficients().iter().any(|c| c.sign() == Sign::Negative);
    let difference =
        factors.iter().rposition(|(poly, exponent)| exponent % 2 == 1 && has_minus(poly));
    if let Some(at @ 1..) = difference.filter(|_| has_minus(&factors[0].0)) {
        for at in [0, at] {
            factors[at].0 = ring.neg(factors[at].0.clone());
        }
    }
    factors
}

//! From a form back to a term.

use super::polys::{Polys, Scalars, Stored, typed};
use super::{Form, Normalizer};
use crate::algebra::fraction::Frac;
use crate::algebra::poly::{Poly, Power, Var};
use crate::algebra::ring::{IBig, Ring};
use crate::budget::times;
use crate::error::Result;
use crate::expr::{Arena, NodeId, Number, Op};

/// The cost of adding the nodes for one word of a form.
const WORD_COST: usize = 100;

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

/// The expanded term for `form`. A polynomial keeps its decimals, and atoms appear as they were
/// first written.
pub fn expanded(normalizer: &mut Normalizer, form: &Form) -> Result<NodeId> {
    let Frac { numerator, denominator } = form;
    let budget = normalizer.budget().clone();
    budget.spend(times([normalizer.fractions.words(form), WORD_COST]))?;
    let mut out = renderer(normalizer);
    let Some(scale) = denominator.as_constant().filter(|_| out.decimals) else {
        return Ok(out.fraction(form));
    };
    let coefficient = |c: &IBig| Number::ratio(c.clone(), scale.clone(), &budget);
    let coefficients =
        numerator.coefficients().iter().map(coefficient).collect::<Result<Vec<_>>>()?;
    Ok(out.sum(numerator.monomials().zip(coefficients)))
}

/// The term for `form`, factored over the domain if that has unique factors.
pub fn factored(normalizer: &mut Normalizer, form: &Form) -> Result<NodeId> {
    if form.numerator.is_empty() || matches!(normalizer.polys().scalars, Scalars::Composite(_)) {
        return expanded(normalizer, form);
    }
    let top = factors(normalizer.polys(), &form.numerator)?;
    let bottom = factors(normalizer.polys(), &form.denominator)?;
    normalizer.budget().spend(times([normalizer.fractions.words(form), WORD_COST]))?;
    let mut out = renderer(normalizer);
    let top = out.product(&top).unwrap_or_else(|| out.arena.add_natural(1));
    let bottom = out.product(&bottom);
    Ok(bottom.map_or(top, |bottom| out.arena.add_binary(Op::Div, top, bottom)))
}

fn renderer(normalizer: &mut Normalizer) -> Renderer<'_, impl Fn(Var) -> NodeId> {
    let generators = &normalizer.generators;
    Renderer {
        arena: std::sync::Arc::make_mut(&mut normalizer.arena),
        generator: |var| generators.node(var),
        decimals: normalizer.decimals,
    }
}

/// The constant and the irreducible factors, with their multiplicities.
fn factors(polys: &Polys, poly: &Poly<IBig>) -> Result<Vec<(Poly<IBig>, i64)>> {
    typed!(polys, |ring: R| {
        let factored = ring.factor(&R::decode(poly))?;
        let all = [(ring.constant(factored.constant), 1)].into_iter().chain(factored.factors);
        Ok(all.map(|(factor, multiplicity)| (R::encode(factor), multiplicity)).collect())
    })
}

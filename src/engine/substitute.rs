//! Polynomials put into a long polynomial. Substituting in the expression would expand each power
//! of each value alone; composition shares them.

use std::sync::Arc;

use super::Engine;
use crate::algebra::poly::{Poly, Var};
use crate::algebra::ring::{IBig, Ring, balanced};
use crate::error::Result;
use crate::expr::{Expr, Number, Op, Stored};
use crate::normal::canonical::Fraction;
use crate::normal::polys::{Polys, Scalars, Stored as _, typed};
use crate::normal::{Form, Normalizer, export};
use crate::sorting::Arrange;

/// A shorter expression has too few powers to share. Set on the sweep's compositions.
const LONG_EXPRESSION: usize = 24;
/// What expanding may cost for each node. `(x + 1)^1000000` is better left for its value to come.
const NODE_SHARE: u64 = 5000;
/// Composition recurses on the variables.
const MOST_VALUES: usize = 64;

/// The canonical form of `expr` at the values, if all are written as plain polynomials.
pub fn composed(engine: &Engine, expr: &Expr, values: &[(&str, Expr)]) -> Result<Option<Fraction>> {
    let (setting, nodes) = (&engine.setting, expr.arena().len());
    if nodes < LONG_EXPRESSION || !setting.relations.is_empty() || !setting.assumptions.is_empty() {
        return Ok(None);
    }
    let written: crate::FxIndexSet<&str> = expr.variables().into_iter().collect();
    let used = values.iter().filter(|(name, _)| written.contains(name));
    let values: crate::FxIndexMap<&str, &Expr> = used.map(|(name, value)| (*name, value)).collect();
    let mut inputs: Vec<&Expr> = [expr].into_iter().chain(values.values().copied()).collect();
    if values.len() > MOST_VALUES
        || !inputs.iter().all(|input| is_written_polynomial(engine, input))
        || !engine.theory(&engine.new_budget()).axioms_for(&inputs)?.is_empty()
    {
        return Ok(None);
    }
    let names: Vec<Expr> = values.keys().map(|name| Expr::var(name)).collect();
    inputs.extend(&names);
    let (mut normalizer, roots) = Normalizer::for_all(&inputs, setting, engine.new_budget())?;
    let Some(outer) = normalizer.attempt(NODE_SHARE * nodes as u64, |n| n.form(roots[0]))? else {
        return Ok(None);
    };
    let polys = normalizer.polys().clone();
    let (mut top, mut bottom, mut pairs) =
        (outer.numerator.clone(), outer.denominator.clone(), Vec::new());
    for (&value, &name) in roots[1..].iter().zip(&roots[1 + names.len()..]) {
        let (var, value) = (normalizer.variable(name)?, normalizer.form(value)?);
        if !polys.is_one(&value.denominator) {
            bottom = polys.mul(&bottom, &polys.pow(&value.denominator, top.degree(var))?)?;
            if value.numerator.is_constant() {
                top = at_fraction(&polys, &top, var, &value)?;
                continue;
            }
            top = homogenized(&polys, &top, var, &value.denominator)?;
        }
        pairs.push((var, value));
    }
    pairs.arrange_by_key(|pair| pair.0);
    let pairs: Vec<_> = pairs.iter().map(|(var, value)| (*var, &value.numerator)).collect();
    let form = normalizer.fractions().reduce(compose(&polys, &top, &pairs)?, bottom)?;
    export::into_fraction(normalizer, Arc::new(form), engine.is_monic()).map(Some)
}

/// Whether there is no call, no constant, no power but by a natural number, and no division
/// but by a number.
fn is_written_polynomial(engine: &Engine, expr: &Expr) -> bool {
    let arena = expr.arena();
    let is_natural = |n: &Number| n.as_integer().is_some_and(|n| *n >= IBig::ZERO);
    arena.ids().all(|id| match arena.node(id) {
        Stored::Call(..) => false,
        Stored::Variable(name) => engine.setting.constant(arena.name(name)).is_none(),
        Stored::Binary(Op::Pow, [_, n]) => arena.literal(n).is_some_and(is_natural),
        Stored::Binary(Op::Div, [_, d]) => arena.literal(d).is_some(),
        _ => true,
    })
}

/// `d^n*a(var/d)`, where `n` is the degree of `a` in `var`.
fn homogenized(polys: &Polys, a: &Poly<IBig>, var: Var, d: &Poly<IBig>) -> Result<Poly<IBig>> {
    let (mut coefficients, mut power, mut degree) = (a.recursive(var), polys.one(), a.degree(var));
    let mut held = 0;
    for (&exponent, c) in coefficients.iter_mut().rev() {
        (power, degree) = (polys.mul(&power, &polys.pow(d, degree - exponent)?)?, exponent);
        *c = polys.mul(c, &power)?;
        held += polys.words(c) as u64;
        polys.integers.budget.hold(held)?;
    }
    polys.integers.from_recursive(var, &coefficients)
}

/// `d^n*a(c/d)`, where `n` is the degree of `a` in `var`. Neighbouring runs of terms are joined
/// round by round, each with its least and its greatest exponent.
fn at_fraction(polys: &Polys, a: &Poly<IBig>, var: Var, value: &Form) -> Result<Poly<IBig>> {
    let runs = a.recursive(var).into_iter().map(|(exponent, c)| (c, exponent, exponent));
    let whole = balanced(runs.collect(), |(low, first, middle), (high, next, last)| {
        let low = polys.mul(low, &polys.pow(&value.denominator, last - middle)?)?;
        let high = polys.mul(high, &polys.pow(&value.numerator, next - first)?)?;
        Ok((polys.add(&low, &high)?, *first, *last))
    })?;
    let Some((sum, first, _)) = whole else { return Ok(Poly::zero()) };
    polys.mul(&sum, &polys.pow(&value.numerator, first)?)
}

fn compose(polys: &Polys, a: &Poly<IBig>, values: &[(Var, &Poly<IBig>)]) -> Result<Poly<IBig>> {
    if let Scalars::Composite(ring) = &polys.scalars {
        return polys.integers.over(ring.clone()).compose(a, values);
    }
    typed!(polys, |ring: R| {
        let decoded: Vec<_> = values.iter().map(|&(var, value)| (var, R::decode(value))).collect();
        let values: Vec<_> = decoded.iter().map(|(var, value)| (*var, &**value)).collect();
        ring.compose(&R::decode(a), &values).map(R::encode)
    })
}

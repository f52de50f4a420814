//! Taylor expansions in several variables, by total degree.
//!
//! With `origin + t*x` for each variable `x`, the coefficient of `t^k` is the part of degree `k`.

use std::fmt;

use super::setup;
use super::setup::Coordinate;
use super::text::{self, Factor, Writer};
use crate::algebra::poly::{Poly, Var, monomial};
use crate::algebra::ring::Ring;
use crate::calculus::laurent::Approach;
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::normal::canonical::Fraction;
use crate::normal::{Form, Normalizer, export, parametric};

/// Where a divisor vanishes, the parts of this many more degrees are checked to be polynomials.
const LOOKAHEAD: i64 = 8;

/// The answer of [`Engine::taylor`]. It displays as its terms and its O-term.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Taylor {
    /// The terms that are not zero, by ascending total degree. Each has an exponent for every
    /// coordinate of the point, and a coefficient.
    pub terms: Vec<(Vec<u64>, Fraction)>,
    /// The sum of the terms.
    pub truncated: Expr,
    /// The O-term, such as `O(x, y - 1)^3` for a total degree of 3 or more.
    pub remainder: Expr,
}

impl fmt::Display for Taylor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        text::display(&self.truncated, &self.remainder, f)
    }
}

pub fn taylor(engine: &Engine, expr: &Expr, point: &[(&str, Expr)], order: u32) -> Result<Taylor> {
    let names = setup::free_variables(engine, expr);
    let zeros: Vec<_> = names.iter().map(|&name| (name, Expr::from(0))).collect();
    let point = match (point, &zeros[..]) {
        ([], []) => &[("x", Expr::from(0))],
        ([], zeros) => zeros,
        _ => point,
    };
    let (mut normalizer, root, coordinates) = setup::around(engine, expr, point)?;
    let field = normalizer.fractions().clone();
    let mut expander = setup::expander(engine, &mut normalizer, root, Approach::BothSides);
    let (mut vars, mut bases) = (Vec::new(), Vec::new());
    for (&Coordinate { variable, origin }, (name, _)) in coordinates.iter().zip(point) {
        vars.push(expander.normalizer.variable(variable)?);
        let slope = Form::clone(&*expander.normalizer.form(variable)?);
        let origin = expander.bind(variable, origin, (1, slope))?;
        let origin = expander.as_constant(origin).unwrap_or_else(|| field.zero());
        bases.push((*name, export::fraction(expander.normalizer, &origin, engine.is_monic())?));
    }
    let step = expander.lower(root)?;
    let series = expander.answer(step, order.into())?;
    let further = expander.look_past_zeros(step, i64::from(order) + LOOKAHEAD)?;
    drop(expander);
    for (degree, part) in further.iter().flat_map(|further| further.terms()) {
        homogeneous(&normalizer, part, degree, &vars)?;
    }

    let (mut terms, mut held) = (Vec::new(), 0);
    for (degree, part) in series.terms() {
        for (powers, c) in homogeneous(&normalizer, part, degree, &vars)?.iter() {
            held += vars.len() as u64;
            normalizer.budget().hold(held)?;
            let exponents = vars.iter().map(|&var| monomial::exponent(powers, var));
            let exponents: Vec<u64> = exponents.collect();
            terms.push((exponents, setup::series_coefficient(engine, &normalizer, c)?));
        }
    }

    let mut writer = Writer::new(normalizer.budget());
    let bases: Vec<_> = bases.iter().map(|(name, origin)| writer.offset(name, origin)).collect();
    let factor = |(base, &exponent): (usize, &u64)| Factor { base, exponent: exponent.into() };
    let products = terms.iter().map(|(powers, c)| (c, powers.iter().enumerate().map(factor)));
    let truncated = writer.sum(&bases, products)?;
    Ok(Taylor { terms, truncated, remainder: Expr::call("O", bases).pow(order) })
}

/// The part of one degree, as a polynomial in the `vars`.
fn homogeneous(
    normalizer: &Normalizer,
    part: &Form,
    degree: i64,
    vars: &[Var],
) -> Result<Poly<Form>> {
    let degrees = [part.numerator.degrees(), part.denominator.degrees()];
    let generators: Vec<Var> = degrees.iter().flatten().map(|power| power.var()).collect();
    let is_inside = |&var: &Var| normalizer.atom_holding(&generators, var).is_some();
    if degrees[1].iter().any(|power| vars.contains(&power.var()))
        || normalizer.has_atoms(part) && vars.iter().any(is_inside)
    {
        return Err(Error::undefined(format!(
            "there is no Taylor expansion here: the part of degree {degree} is `{}`, \
             which is not a polynomial",
            export::excerpt(normalizer, part)?
        )));
    }
    parametric::split(normalizer, part, |var| vars.contains(&var))
}

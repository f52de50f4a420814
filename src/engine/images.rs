//! From homomorphic images back to a value: Chinese remainders and interpolation.

use super::{Engine, operands};
use crate::algebra::number_field::LEVELS;
use crate::algebra::poly::Var;
use crate::algebra::ring::{Remainders, Representation};
use crate::error::{Error, Result};
use crate::expr::{Expr, Number};
use crate::normal::canonical::{Fraction, Polynomial};
use crate::normal::polys::Scalars;
use crate::normal::{Form, as_number};

/// The answer of [`Engine::chinese_remainder`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Combined {
    /// The integer, or the polynomial, that has all the residues.
    pub value: Polynomial,
    /// Its mixed-radix digits, least significant first, if every residue is an integer.
    pub digits: Option<Vec<Number>>,
}

pub fn chinese_remainder(
    engine: &Engine,
    congruences: &[(Expr, Expr)],
    representation: Representation,
) -> Result<Combined> {
    let job = operands::operands(
        engine,
        congruences.iter().flat_map(|(residue, modulus)| [residue, modulus]),
    )?;
    let (field, polys) = (&job.field, job.field.polys());
    if !matches!(polys.scalars, Scalars::Integers) {
        return Err(Error::usage("Chinese remainders are over Z"));
    }
    let (mut residues, mut moduli) = (Vec::new(), Vec::new());
    for (index, pair) in job.forms.chunks_exact(2).enumerate() {
        if !job.is_whole(&pair[0]) {
            return Err(Error::undefined(format!(
                "the residue `{}` is not over Z",
                job.excerpt(2 * index)
            )));
        }
        let modulus = as_number(&pair[1]).and_then(|number| number.as_integer().cloned());
        moduli.push(modulus.ok_or_else(|| {
            Error::usage(format!("the modulus `{}` is not an integer", job.excerpt(2 * index + 1)))
        })?);
        residues.push(pair[0].numerator.clone());
    }
    let remainders = Remainders::new(&moduli, representation, field.budget())?;
    let value = field.fractions().whole(polys.integers.chinese_remainder(&remainders, &residues)?);
    let integers: Option<Vec<_>> = residues
        .iter()
        .map(|r| r.is_constant().then(|| r.as_constant().cloned().unwrap_or_default()))
        .collect();
    let digits = integers.map(|integers| remainders.digits(&integers)).transpose()?;
    Ok(Combined {
        value: field.export_polynomials(&[value])?.swap_remove(0),
        digits: digits.map(|digits| digits.into_iter().map(Number::integer).collect()),
    })
}

pub fn interpolate(
    engine: &Engine,
    variables: &[&str],
    points: &[(Vec<Expr>, Expr)],
) -> Result<Fraction> {
    if let Some((point, _)) = points.iter().find(|(point, _)| point.len() != variables.len()) {
        let (given, wanted) = (point.len(), variables.join(", "));
        return Err(Error::usage(format!(
            "a point has {given} coordinates, and the variables are: {wanted}"
        )));
    }
    let names: Vec<Expr> = variables.iter().map(|name| Expr::var(name)).collect();
    let data = points.iter().flat_map(|(point, value)| point.iter().chain([value]));
    if let Some(name) = data.clone().flat_map(Expr::variables).find(|name| variables.contains(name))
    {
        return Err(Error::usage(format!(
            "the points and values may not hold the variable `{name}`"
        )));
    }
    let job = operands::operands(engine, names.iter().chain(data))?;
    let (names, data) = job.forms.split_at(names.len());
    let vars: Vec<Var> =
        names.iter().flat_map(|name| name.numerator.degrees()).map(|degree| degree.var()).collect();
    if vars.iter().any(|&var| var >= LEVELS.start) {
        return Err(Error::usage("`I` is not a variable in this domain"));
    }
    let row = |row: &[std::sync::Arc<Form>]| {
        let (point, value) = row.split_at(vars.len());
        (point.iter().map(|form| Form::clone(form)).collect(), Form::clone(&value[0]))
    };
    let mut points: Vec<(Vec<Form>, Form)> = data.chunks_exact(vars.len() + 1).map(row).collect();
    job.field
        .identify(points.iter_mut().flat_map(|(point, value)| point.iter_mut().chain([value])))?;
    job.answer(&job.field.join(&job.field.polynomials().interpolate(&vars, &points)?)?)
}

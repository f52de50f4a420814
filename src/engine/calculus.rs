//! `derivative`, `evaluate` and `limit`.

use std::fmt;

use super::series::{Point, Side};
use super::{Engine, normalize, parts};
use crate::algebra::ring::Ring;
use crate::calculus::asymptotic::{self, Path, Tendency};
use crate::calculus::{self, Decimal, decide};
use crate::engine::series::setup;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, NodeId};
use crate::normal::canonical::Fraction;
use crate::normal::{Constant, Form, Normalizer, export, render};

/// What the search for a plainer spelling of a limit may cost.
const SPELLING_SHARE: u64 = 20_000_000;

/// The answer of [`Engine::limit`]. It displays as its value, `oo` or `-oo`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Limit {
    /// A value that is free of the variable.
    Finite(Expr),
    /// Growth in the direction of the positive numbers.
    Infinity,
    /// Growth in the direction of the negative numbers.
    NegativeInfinity,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(value) => value.fmt(f),
            Self::Infinity => f.write_str("oo"),
            Self::NegativeInfinity => f.write_str("-oo"),
        }
    }
}

/// The answer of [`Engine::evaluate`]. It displays as infix text, such as `1.50 - 2.00e-7*I`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Digits {
    /// The real part as a rounded decimal, or `0`.
    pub real: String,
    /// The imaginary part likewise.
    pub imaginary: String,
    /// If one part is given as `0` without a proof, the power of ten that it is known to be below.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub unproved_below: Option<i64>,
    /// How the imaginary unit is written.
    unit: Expr,
}

impl fmt::Display for Digits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { real, imaginary, unit, .. } = self;
        match (&**real, imaginary.strip_prefix('-')) {
            _ if imaginary == "0" => f.write_str(real),
            ("0", _) => write!(f, "{imaginary}*{unit}"),
            (_, Some(size)) => write!(f, "{real} - {size}*{unit}"),
            (_, None) => write!(f, "{real} + {imaginary}*{unit}"),
        }
    }
}

pub fn diff(engine: &Engine, expr: &Expr) -> Result<Fraction> {
    if is_fraction(engine, expr)? {
        return parts::diff_fraction(engine, expr);
    }
    Ok(normalize::normalize_by_values(engine, &engine.derivative(expr, 1)?, &engine.new_budget())?
        .fraction)
}

pub fn derivative(engine: &Engine, expr: &Expr, order: u64) -> Result<Expr> {
    if order == 0 {
        return Ok(expr.clone());
    }
    let name = setup::series_variable(engine, expr, &0.into())?;
    let (mut normalizer, [root, variable]) = with_variable(engine, expr, name)?;
    if engine.setting.knows_functions()
        && !calculus::is_fraction_in(&mut normalizer, root, variable)?
    {
        decide::require_defined(&normalizer, root)?;
        let slope = calculus::derivative(&mut normalizer, root, variable, order);
        // A function that has no derivative may cancel.
        if slope.is_ok() || parts::diff_fraction(engine, expr).is_err() {
            return written(&normalizer, slope?);
        }
    }
    let (engine, mut last) = (engine.clone().with_main_variable(name), expr.clone());
    if order > 1 {
        parts::diff_fraction(&engine, expr)?;
        let form = calculus::fraction_derivative(&mut normalizer, root, variable, order - 1)?;
        last = export::fraction(&normalizer, &form, false)?.to_expr();
    }
    Ok(parts::diff_fraction(&engine, &last)?.to_expr())
}

/// Whether an expression is to be differentiated as a fraction in the main variable.
pub fn is_fraction(engine: &Engine, expr: &Expr) -> Result<bool> {
    if !engine.setting.knows_functions() || expr.arena().atom_heads().is_empty() {
        return Ok(true);
    }
    let name = setup::series_variable(engine, expr, &0.into())?;
    let (mut normalizer, [root, variable]) = with_variable(engine, expr, name)?;
    calculus::is_fraction_in(&mut normalizer, root, variable)
}

fn with_variable(engine: &Engine, expr: &Expr, name: &str) -> Result<(Normalizer, [NodeId; 2])> {
    setup::refuse_relations(engine)?;
    Normalizer::new([expr, &Expr::var(name)], &engine.setting, engine.new_budget())
}

pub fn evaluate(engine: &Engine, expr: &Expr, digits: u32) -> Result<Digits> {
    setup::refuse_relations(engine)?;
    if digits == 0 || engine.setting.is_modular() {
        return Err(Error::usage("a decimal has one digit or more, and no modulus"));
    }
    let setting = setup::analytic_setting(engine);
    let (mut normalizer, [root]) = Normalizer::new([expr], &setting, engine.new_budget())?;
    let text = |part: Option<Decimal>| part.map_or("0".into(), |part| part.to_string());
    let parts = calculus::digits(&mut normalizer, root, digits)?;
    let ([real, imaginary], unproved_below) = (parts.decimals.map(text), parts.lost_below);
    Ok(Digits { real, imaginary, unproved_below, unit: setting.spelling(Constant::I) })
}

pub fn limit(engine: &Engine, expr: &Expr, point: &Point, side: Side) -> Result<Limit> {
    if engine.setting.is_modular() {
        return Err(Error::usage("there are no limits modulo a number"));
    }
    let (mut normalizer, root, paths) = setup::paths_to(engine, expr, point, side)?;
    // Along the integers a term may settle that does not along the line.
    let is_sequence = decide::properties(&normalizer, paths[0].variable)?.is_integer;
    let root = if is_sequence {
        decide::cleaned(&mut normalizer, root)
            .and_then(|form| render::expanded(&mut normalizer, &form))?
    } else {
        root
    };
    let on_side = |&path: &Path| match asymptotic::limit(&mut normalizer, root, path) {
        Err(error) if is_sequence && error.kind() == ErrorKind::Undefined => {
            Err(Error::limit(format!(
                "no limit along the integers is found, and along the real line {}",
                error.message()
            )))
        }
        Err(error) if paths.len() > 1 && error.kind() == ErrorKind::Undefined => {
            Err(Error::undefined(format!("{}, {}", Side::name(path), error.message())))
        }
        outcome => outcome,
    };
    let ends = paths.iter().map(on_side).collect::<Result<Vec<_>>>()?;
    let agree = match &ends[..] {
        [Tendency::To(a), Tendency::To(b)] => are_equal(&mut normalizer, a, b)?,
        [_] | [Tendency::Up, Tendency::Up] | [Tendency::Down, Tendency::Down] => Some(true),
        _ => Some(false),
    };
    let mut limits = ends.iter().map(|end| match end {
        Tendency::To(value) => plainest(&mut normalizer, root, paths[0], value).map(Limit::Finite),
        Tendency::Up => Ok(Limit::Infinity),
        Tendency::Down => Ok(Limit::NegativeInfinity),
    });
    let (above, below) = (limits.next(), limits.next().filter(|_| agree != Some(true)));
    match (above.transpose()?, below.transpose()?) {
        (Some(above), Some(below)) => Err(Error::new(
            if agree.is_some() { ErrorKind::Undefined } else { ErrorKind::Limit },
            format!(
                "the limit is {above} from above and {below} from below; choose one with the option `side`"
            ),
        )),
        (above, _) => above.ok_or_else(|| Error::usage("a limit needs a side")),
    }
}

fn written(normalizer: &Normalizer, id: NodeId) -> Result<Expr> {
    let expr = Expr::copy_of(normalizer.arena(), id);
    normalizer.budget().spend(expr.arena().digits_cost()).map(|()| expr)
}

fn are_equal(normalizer: &mut Normalizer, a: &Form, b: &Form) -> Result<Option<bool>> {
    let gap = normalizer.fractions().sub(a, b)?;
    let gap = render::expanded(normalizer, &gap)?;
    decide::vanishes(normalizer, gap)
}

/// The value of a limit. If the input has that value at the point, its own spelling may be shorter.
fn plainest(normalizer: &mut Normalizer, root: NodeId, path: Path, value: &Form) -> Result<Expr> {
    let cleaned = decide::cleaned_form(normalizer, value)?;
    let [found, raw] = [&cleaned, value].map(|form| export::fraction(normalizer, form, false));
    let found = std::cmp::min_by_key(found?.to_expr(), raw?.to_expr(), Expr::size);
    if path.exponent < 0 || !normalizer.has_atoms(&cleaned) {
        return Ok(found);
    }
    let [input, variable, origin] =
        [root, path.variable, path.origin].map(|id| Expr::copy_of(normalizer.arena(), id));
    let at_point = input.substitute(&[(variable.variables()[0], origin)]);
    let direct = normalizer.attempt(SPELLING_SHARE, |normalizer| {
        let id = normalizer.arena_mut().append(at_point.arena());
        decide::require_defined(normalizer, id)?;
        let form = decide::cleaned(normalizer, id)?;
        let is_right = are_equal(normalizer, &form, value)? == Some(true);
        Ok(Some(export::fraction(normalizer, &form, false)?.to_expr()).filter(|_| is_right))
    });
    let direct = crate::error::defined(direct)?.flatten().flatten();
    Ok(direct.filter(|direct| direct.size() < found.size()).unwrap_or(found))
}

//! Expansions in rational powers of `t` and whole powers of `log(t)`.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use num_traits::{One, Zero};

use super::constants::{Constants, Exponent, Q};
use super::expand::Expander;
use super::functions::germ_of;
use super::germs::Path;
use super::scale::Level;
use crate::algebra::ring::{IBig, IntegralDomain, Ring};
use crate::calculus::build::constant;
use crate::calculus::decide;
use crate::error::{Error, Result};
use crate::expr::{NodeId, Op};
use crate::normal::{Constant, Form, Normalizer};

/// The level of `t`.
const T: Level = 0;

/// `coefficient * t^exponent * log(t)^logs`.
pub struct LogTerm {
    pub exponent: Q,
    pub logs: u32,
    pub coefficient: Form,
}

pub struct Expanded {
    /// From the largest to the smallest. A coefficient may be zero in disguise.
    pub terms: Vec<LogTerm>,
    /// The power of the logarithm in the O-term.
    pub logs_left: u32,
}

/// The terms below `t^order`.
pub fn expand(
    normalizer: &mut Normalizer,
    root: NodeId,
    path: Path,
    order: i64,
) -> Result<Expanded> {
    let (mut expander, mut germ) = germ_of(normalizer, root, path)?;
    let mut expanded = Expanded { terms: Vec::new(), logs_left: 0 };
    // What is below every power of t is dropped, and what is above every power has no series.
    while let Some(level) = expander.top(germ).filter(|&level| is_smaller(&expander, level, T)) {
        let Some(lead) = expander.lead(germ)? else { return Ok(expanded) };
        if expander.constants.exponent_sign(&lead.monomial[0].1)?.is_lt() {
            return Err(no_series(&expander, "has an essential singularity here"));
        }
        germ = expander.constant_term(germ, level)?;
    }
    let order = Exponent::integer(order);
    let sum = expander.expand_until(germ, T, |constants, error| {
        let gap = constants
            .field
            .sub(&constants.exponent_form(error), &constants.exponent_form(&order))?;
        Ok(constants.try_sign(&gap)?.is_none_or(Ordering::is_gt))
    })?;
    for (exponent, c) in &sum.terms {
        let (power, c) = (expander.constants.exponent_form(exponent), expander.constants.node(c)?);
        let gap =
            expander.constants.field.sub(&power, &expander.constants.exponent_form(&order))?;
        let place = expander.constants.try_sign(&gap)?;
        if place == Some(Ordering::Greater) {
            break;
        }
        let Some(lead) = expander.lead(c)? else { continue };
        if place == Some(Ordering::Equal) {
            let is_large = expander.growth(&lead)?.is_gt();
            expanded.logs_left = if is_large { in_logarithm(&mut expander, c)?[0].0 } else { 0 };
            break;
        }
        let power = expander.constants.node(&power)?;
        let Exponent::Rational(exponent) = Exponent::new(expander.atom(power)?) else {
            let power = expander.arena().excerpt(power);
            return Err(no_series(
                &expander,
                &format!("has the exponent `{power}`, which is no rational number"),
            ));
        };
        let term = |(logs, coefficient)| LogTerm { exponent: exponent.clone(), logs, coefficient };
        expanded.terms.extend(in_logarithm(&mut expander, c)?.into_iter().map(term));
    }
    // An exponent with a parameter has been refused by now, unless its term is zero.
    sum.error.iter().try_for_each(|error| expander.constants.compare(error, &order).map(drop))?;
    Ok(expanded)
}

fn is_smaller(expander: &Expander, a: Level, b: Level) -> bool {
    let rank = |level| expander.scale.ranks.iter().position(|&other| other == level);
    rank(a) > rank(b)
}

fn no_series(expander: &Expander, fault: &str) -> Error {
    let site = expander.site_text();
    Error::undefined(format!("`{site}` {fault}, and so no series in powers and logarithms"))
}

/// A coefficient that is not zero as a polynomial in `log(t)`, from its highest power down.
fn in_logarithm(expander: &mut Expander, mut c: NodeId) -> Result<Vec<(u32, Form)>> {
    let mut terms = Vec::new();
    while let Some(lead) = expander.lead(c)? {
        let (mut coefficient, mut logs) = (lead.coefficient, 0);
        let first = expander.constants.node(&coefficient)?;
        if expander.note(first).oscillates {
            return Err(no_series(expander, "oscillates here"));
        }
        // The variable made next after t is v = -1/log(t), unless an exponential came first.
        let logarithm = expander.scale.known_logarithm(T);
        let v = logarithm.and_then(|logarithm| expander.top(logarithm));
        for (level, exponent) in &lead.monomial {
            let power = exponent.as_rational().filter(|q| q.is_integer());
            match power.and_then(|q| u32::try_from(-q.numer()).ok()) {
                Some(power) if Some(*level) == v => logs = power,
                Some(0) => {}
                _ => {
                    return Err(no_series(
                        expander,
                        "has a term that is no whole power of the logarithm",
                    ));
                }
            }
        }
        if logs % 2 == 1 {
            coefficient = expander.constants.field.neg(coefficient);
        }
        let constants = &mut expander.constants;
        let power =
            logarithm.map_or(Ok(constants.field.one()), |logarithm| constants.form(logarithm))?;
        let term = constants.field.mul(&coefficient, &constants.field.pow(&power, logs.into())?)?;
        let whole = constants.form(c)?;
        c = constants.node(&constants.field.sub(&whole, &term)?)?;
        terms.push((logs, coefficient));
    }
    Ok(terms)
}

/// Whether the terms `own`, with principal values at `-t`, are proved to be the `other` ones at `t`.
pub fn agree_across(
    normalizer: &mut Normalizer,
    own: &[LogTerm],
    other: &[LogTerm],
) -> Result<bool> {
    let [pi, i] = [Constant::Pi, Constant::I].map(|number| constant(normalizer, number));
    let half_turn = normalizer.arena_mut().combine(Op::Mul, pi, i);
    let mut constants = Constants::new(normalizer);
    let (field, half_turn) = (constants.field.clone(), constants.form(half_turn)?);
    let mut gaps = BTreeMap::new();
    gaps.extend(other.iter().map(|term| ((&term.exponent, term.logs), term.coefficient.clone())));
    for LogTerm { exponent, logs, coefficient } in own {
        // log(-t)^k is (log(t) + pi*i)^k.
        let power = constants.node(&constants.rational(exponent))?;
        let arena = constants.normalizer.arena_mut();
        let minus_one = arena.integer(-1);
        let phase = arena.combine(Op::Pow, minus_one, power);
        let mut c = field.mul(coefficient, &constants.form(phase)?)?;
        for k in (0..=*logs).rev() {
            let gap = gaps.entry((exponent, k)).or_insert_with(|| field.zero());
            *gap = field.sub(gap, &c)?;
            let next = constants.rational(&Q::new(k.into(), (logs - k + 1).into()));
            c = field.mul(&field.mul(&c, &half_turn)?, &next)?;
        }
    }
    for gap in gaps.values().filter(|gap| !field.is_zero(gap)) {
        let gap = constants.node(gap)?;
        if decide::vanishes(constants.normalizer, gap)? != Some(true) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The integral by the variable of a path, with no constant term. The O-term was `t^order`.
pub fn integrated(
    normalizer: &mut Normalizer,
    series: Expanded,
    path: Path,
    order: i64,
) -> Result<Expanded> {
    let (constants, mut sum) = (Constants::new(normalizer), BTreeMap::new());
    let field = &constants.field;
    for LogTerm { exponent, logs, coefficient } in series.terms {
        let exponent = exponent + IBig::from(path.exponent);
        let mut c = field.mul(&coefficient, &field.integer((path.sign * path.exponent).into()))?;
        let mut add = |logs: u32, c: &Form| {
            let total = sum
                .entry((exponent.clone(), std::cmp::Reverse(logs)))
                .or_insert_with(|| field.zero());
            field.add(total, c).map(|new| *total = new)
        };
        if exponent.is_zero() {
            add(logs + 1, &field.quotient(&c, &field.integer((logs + 1).into()))?)?;
            continue;
        }
        // By parts.
        for k in (0..=logs).rev() {
            c = field.mul(&c, &constants.rational(&(Q::one() / &exponent)))?;
            add(k, &c)?;
            c = field.mul(&c, &field.integer(-IBig::from(k)))?;
        }
    }
    let term = |((exponent, std::cmp::Reverse(logs)), coefficient)| LogTerm {
        exponent,
        logs,
        coefficient,
    };
    let logs_left = series.logs_left + u32::from(order + path.exponent == 0);
    Ok(Expanded { terms: sum.into_iter().map(term).collect(), logs_left })
}

//! The value of a form at sample values of its parameters, with an error bound.
//!
//! An unknown function may mean anything, so it gets one meaning here. That is a function of the
//! values of its arguments, so `f(a) - f(b)` stays zero if `a` is `b` in disguise.

use std::f64::consts::{E, PI};
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::ball::Ball;
use super::functions::standard_name;
use crate::algebra::poly::{Poly, Var};
use crate::algebra::ring::{IBig, Ring, mix};
use crate::budget::times;
use crate::error::{Error, Result};
use crate::expr::Number;
use crate::normal::generators::{Atom, Meaning};
use crate::normal::polys::{IMAGINARY, is_scalar};
use crate::normal::{Form, Normalizer, Values};

/// The intervals that parameters are drawn from, one for each trial.
const RANGES: [[f64; 2]; 4] = [[0.1, 0.9], [1.1, 3.0], [-0.9, -0.1], [-3.0, 3.0]];

/// This many of those come first and are positive.
const POSITIVE_RANGES: usize = 2;

/// The cost of evaluating one word of a form, and one atom.
const WORD_COST: usize = 100;
const ATOM_COST: u64 = 2000;

/// The values of generators. One that has none is missing.
type Balls = FxHashMap<Var, Ball>;

/// What people mean by some variables. Sampled there, a proof holds under both readings.
fn reserved(name: &str) -> Option<Ball> {
    match name {
        "pi" | "Pi" | "PI" | "π" => Some(Ball::real(PI)),
        "tau" | "τ" => Some(Ball::real(2.0 * PI)),
        "e" | "E" => Some(Ball::real(E)),
        "i" | "I" => Some(Ball::I),
        _ => None,
    }
}

/// Whether a variable is commonly read as a constant, as `pi` is.
pub fn is_reserved(name: &str) -> bool {
    reserved(name).is_some()
}

fn draw(name: &str, label: usize, [low, high]: [f64; 2]) -> Ball {
    let hash = name.bytes().fold(mix(1, label as u64), |hash, byte| mix(hash, byte.into()));
    Ball::real(low + (high - low) * f64::from(hash as u16) / f64::from(u16::MAX))
}

fn poly_value(poly: &Poly<IBig>, values: &Balls) -> Option<Ball> {
    poly.iter().try_fold(Ball::real(0.0), |sum, (powers, c)| {
        let mut term = Ball::real(Number::integer(c.clone()).to_f64());
        for power in powers {
            term = term * values.get(&power.var())?.pow(power.exponent());
        }
        Some(sum + term)
    })
}

fn form_value(form: &Form, values: &Balls) -> Option<Ball> {
    Some(poly_value(&form.numerator, values)? * poly_value(&form.denominator, values)?.inverse()?)
}

impl Normalizer {
    /// The trials whose values the rules let a parameter take.
    pub(super) fn trials(&self) -> Range<usize> {
        0..if self.setting.meanings.variables == Values::Positive {
            POSITIVE_RANGES
        } else {
            RANGES.len()
        }
    }

    /// Whether a form that is not zero is so for some value of the parameters. `Some(true)` is a
    /// proof; `None` means that it has no numerical value to go by. If it is `strict`, the proof
    /// also holds where names such as `pi` are constants.
    pub(super) fn shown_nonzero(&self, c: &Form, strict: bool) -> Result<Option<bool>> {
        if is_scalar(&c.numerator) || !strict && self.known_atom(c).is_none() {
            return Ok(Some(true));
        }
        // Modulo a number, atoms are mere symbols.
        if self.polys().modular().is_some() {
            return Ok(Some(c.numerator.len() == 1));
        }
        let mut verdict = None;
        for trial in self.trials() {
            verdict = verdict.max(self.is_nonzero_at(&c.numerator, trial)?);
            if verdict == Some(true) {
                break;
            }
        }
        Ok(verdict)
    }

    /// Requires a proof that the first coefficient of a denominator is not zero.
    pub fn require_divisor(&self, c: &Form) -> Result<()> {
        if self.shown_nonzero(c, false)? == Some(true) { Ok(()) } else { Err(self.undecided(c)?) }
    }

    pub(super) fn undecided(&self, c: &Form) -> Result<Error> {
        Ok(Error::limit(format!(
            "the series depends on whether `{}` is zero, which ringfold cannot decide; \
             this limit is fixed",
            self.excerpt(c)?
        )))
    }

    /// The value of a form in a trial. With no trial, parameters and unknown functions have none.
    pub(super) fn enclose(&self, form: &Form, trial: Option<usize>) -> Result<Option<Ball>> {
        Ok(form_value(form, &self.ball_values(&[&form.numerator, &form.denominator], trial)?))
    }

    /// Whether a polynomial is proved not to be zero in a trial; `None` if it has no value there.
    fn is_nonzero_at(&self, poly: &Poly<IBig>, trial: usize) -> Result<Option<bool>> {
        let values = self.ball_values(&[poly], Some(trial))?;
        if poly.len() > 1 {
            return Ok(poly_value(poly, &values).map(Ball::is_nonzero));
        }
        // Taken apart, a product cannot overflow.
        let is_nonzero = |var: Var| {
            let name = self.generators.as_atom(var).and_then(|atom| atom.function);
            let is_exp = name.is_some_and(|name| self.arena.name(name) == "exp");
            values.get(&var).map(|value| is_exp || value.is_nonzero())
        };
        let factors: Vec<_> = poly.degrees().iter().map(|power| is_nonzero(power.var())).collect();
        let is_doubtful = factors.contains(&Some(false));
        Ok((is_doubtful || !factors.contains(&None)).then_some(!is_doubtful))
    }

    fn ball_values(&self, polys: &[&Poly<IBig>], trial: Option<usize>) -> Result<Balls> {
        let pay = |poly| self.budget().spend(times([self.polys().words(poly), WORD_COST]));
        polys.iter().copied().try_for_each(pay)?;
        let mut values = Balls::from_iter([(IMAGINARY, Ball::I)]);
        for var in self.generators.reached_from(polys.iter().copied()) {
            let value = match &self.generators.get(var).meaning {
                Meaning::Variable(name) => trial.map(|trial| {
                    let name = self.arena.name(*name);
                    reserved(name).unwrap_or_else(|| draw(name, trial, RANGES[trial]))
                }),
                Meaning::Atom(atom) => {
                    self.budget().spend(ATOM_COST)?;
                    atom.polys().try_for_each(pay)?;
                    self.atom_value(atom, &values, trial)
                }
            };
            values.extend(value.map(|value| (var, value)));
        }
        Ok(values)
    }

    fn atom_value(&self, atom: &Atom, values: &Balls, trial: Option<usize>) -> Option<Ball> {
        let arguments = atom.arguments.iter().map(|argument| form_value(argument, values));
        let arguments: Vec<Ball> = arguments.collect::<Option<_>>()?;
        match (atom.function.map(|name| self.arena.name(name)), &arguments[..]) {
            (None, &[base, exponent]) => Some((base.log()? * exponent).exp()),
            (Some(name), _) if !crate::functions::is_known(name) => {
                // One that a rule speaks of may not mean just anything.
                let trial = trial.filter(|_| !self.setting.meanings.functions.contains(name));
                let range = RANGES[trial?];
                let weighted = (1..).zip(&arguments).map(|(k, &a)| a * draw(name, k, RANGES[0]));
                Some(weighted.fold(draw(name, 0, range), |sum, term| sum + term).apply("sinh")?)
            }
            (Some(name), &[argument]) => argument.apply(&standard_name(name)),
            _ => None,
        }
    }
}

//! The steps for a call.
//!
//! An addition theorem or an integral splits `f(c + u)` into constants such as `f(c)`, which stay
//! atoms, and series in `u`, which vanishes at 0.

use super::leading::{Leading, Start};
use super::powers::ratio;
use super::{Approach, Expander, Reality, Step, StepId};
use crate::algebra::ring::Ring;
use crate::algebra::series::Elementary::{self, *};
use crate::algebra::series::{MAX_ORDER, Series};
use crate::error::{Error, Result};
use crate::normal::Form;

const CIRCULAR_AND_HYPERBOLIC: [&str; 12] =
    ["sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "sech", "csch"];

/// The usual spelling of a function's name: `asin` for `ArcSin`, and `log` for `ln`.
pub(super) fn standard_name(name: &str) -> String {
    let name = name.to_ascii_lowercase().replace("cosec", "csc");
    let inverted = ["arc", "ar"].into_iter().filter_map(|prefix| name.strip_prefix(prefix));
    match inverted.into_iter().find(|rest| CIRCULAR_AND_HYPERBOLIC.contains(rest)) {
        Some(rest) => format!("a{rest}"),
        None if name == "ln" => "log".into(),
        None => name,
    }
}

impl Expander<'_> {
    pub(super) fn call(&mut self, name: &str, arguments: &[StepId]) -> Result<StepId> {
        if let [a] = *arguments
            && let Some(step) = self.elementary(&standard_name(name), a)?
        {
            return Ok(step);
        }
        let is_known = crate::functions::is_known(name);
        let constants: Option<Vec<Form>> = arguments.iter().map(|&a| self.as_constant(a)).collect();
        match constants.filter(|_| is_known || self.approach != Approach::Strict) {
            Some(constants) => self.atom(name, &constants).and_then(|atom| self.constant(atom)),
            None if is_known => Err(self.singular(
                "depends on the variable, and is no analytic function that ringfold can expand",
            )),
            None => Err(self.singular("is an unknown function of the variable, and has no series")),
        }
    }

    /// `None` for a function that has no expansion here.
    fn elementary(&mut self, name: &str, a: StepId) -> Result<Option<StepId>> {
        let one = self.integer(1)?;
        let step = match name {
            "exp" => self.exp(a),
            "log" if self.logarithms.is_some() => self.regular_logarithm(a),
            "log" => self.logarithm(a),
            "sqrt" => self.rational_power(a, &ratio(1, 2)),
            "cbrt" => self.cube_root(a),
            "exp2" | "exp10" => {
                let base = self.integer(if name == "exp2" { 2 } else { 10 })?;
                self.power(base, a)
            }
            "expm1" => self.exp(a).and_then(|exp| self.sum(exp, one, true)),
            "log1p" => self.sum(one, a, false).and_then(|sum| self.logarithm(sum)),
            "log2" | "log10" => {
                let base = self.integer(if name == "log2" { 2 } else { 10 })?;
                let (above, below) = (self.logarithm(a)?, self.logarithm(base)?);
                self.divide(above, below)
            }
            "sin" | "cos" | "sinh" | "cosh" => self.wave(name, a),
            "tan" | "tanh" => self.tangent(name, a),
            "sec" | "csc" | "cot" | "sech" | "csch" | "coth" => {
                let [sine, cosine] = waves(name);
                let above = if name.starts_with("cot") { self.wave(cosine, a)? } else { one };
                let below = self.wave(if name.starts_with("sec") { cosine } else { sine }, a)?;
                self.divide(above, below)
            }
            "asin" | "acos" | "atan" | "asinh" | "acosh" | "atanh" => self.inverse(name, a),
            // Books differ on the inverse cotangent of a negative number.
            "acot" if self.approach == Approach::Strict => return Ok(None),
            "asec" | "acsc" | "acot" | "asech" | "acsch" | "acoth" => {
                if name.starts_with("acot") && self.ring.is_zero(&self.values[a]) {
                    return Ok(None);
                }
                let name = name.replace("sec", "cos").replace("csc", "sin").replace("cot", "tan");
                self.divide(one, a).and_then(|reciprocal| self.inverse(&name, reciprocal))
            }
            _ => return Ok(None),
        };
        step.map(Some)
    }

    /// The value at 0 and the rest, for the argument of a function that is singular at infinity.
    fn split(&mut self, a: StepId) -> Result<(Form, StepId)> {
        match self.start(a)? {
            Start::Pole(_) => {
                Err(self.singular("has an essential singularity here, and so no Laurent series"))
            }
            Start::Value(c) => Ok((c, self.tail(a)?)),
        }
    }

    /// `name(c)*function(tail)`, which is zero with no work if the first factor is.
    fn addend(
        &mut self,
        name: &str,
        c: &Form,
        function: Elementary,
        tail: StepId,
    ) -> Result<StepId> {
        let (factor, series) = (self.value(name, c)?, self.push(Step::Apply(function, tail))?);
        self.scaled(series, (0, factor))
    }

    pub(super) fn exp(&mut self, a: StepId) -> Result<StepId> {
        let (c, tail) = self.split(a)?;
        self.addend("exp", &c, Exp, tail)
    }

    /// A sine or a cosine, circular or hyperbolic.
    fn wave(&mut self, name: &str, a: StepId) -> Result<StepId> {
        let ([sine, cosine], (c, tail)) = (waves(name), self.split(a)?);
        let [odd, even] = if name.ends_with('h') { [Sinh, Cosh] } else { [Sin, Cos] };
        if self.field().is_zero(&c) {
            return self.push(Step::Apply(if name == sine { odd } else { even }, tail));
        }
        let first = self.addend(name, &c, even, tail)?;
        let second = self.addend(if name == sine { cosine } else { sine }, &c, odd, tail)?;
        self.sum(first, second, name == "cos")
    }

    fn tangent(&mut self, name: &str, a: StepId) -> Result<StepId> {
        let (c, tail) = self.split(a)?;
        let series = self.push(Step::Apply(if name == "tan" { Tan } else { Tanh }, tail))?;
        if self.field().is_zero(&c) {
            return Ok(series);
        }
        let cosine = self.value(waves(name)[1], &c)?;
        self.require_nonzero(&cosine, self.as_constant(a).is_some())?;
        let value = self.value(name, &c)?;
        let (one, constant) = (self.integer(1)?, self.constant(value.clone())?);
        let (above, product) =
            (self.sum(constant, series, false)?, self.scaled(series, (0, value))?);
        let below = self.sum(one, product, name == "tan")?;
        self.divide(above, below)
    }

    /// An inverse function, as its value at 0 plus the integral of its derivative.
    fn inverse(&mut self, name: &str, a: StepId) -> Result<StepId> {
        let c = match self.start(a)? {
            Start::Value(c) => c,
            Start::Pole(pole) if name == "atan" => return self.far_arctangent(&pole),
            Start::Pole(_) if name == "atanh" => return Err(self.cut_crossing()),
            Start::Pole(_) => return Err(self.branch_point()),
        };
        let tail = self.tail(a)?;
        let odd = [("asin", Asin), ("atan", Atan), ("asinh", Asinh), ("atanh", Atanh)];
        if let Some(&(_, function)) = odd.iter().find(|entry| entry.0 == name)
            && self.field().is_zero(&c)
        {
            return self.push(Step::Apply(function, tail));
        }
        // The branch cuts are where the radicand is negative, and they end where it is zero.
        let (one, is_tangent) = (self.integer(1)?, name.starts_with("atan"));
        let radicand = if name == "acosh" {
            self.sum(a, one, true)?
        } else {
            let has_imaginary_cuts = matches!(name, "atan" | "asinh");
            // An argument that is not real at the point may start on such a cut.
            if has_imaginary_cuts && self.site.argument != Reality::Real {
                self.site.argument = Reality::Complex;
            }
            let square = self.push(Step::Product(a, a))?;
            self.sum(one, square, !has_imaginary_cuts)?
        };
        match self.start(radicand)? {
            Start::Value(r) if !self.field().is_zero(&r) && !self.is_hidden_zero(&r)? => {
                self.note_cut(&r, a)?
            }
            _ if is_tangent => return Err(self.branch_point()),
            _ => {}
        }
        let value = self.value(name, &c).and_then(|value| self.constant(value))?;
        if self.as_constant(a).is_some() {
            return Ok(value);
        }
        let exponent = if is_tangent { ratio(-1, 1) } else { ratio(-1, 2) };
        let mut slope = self.rational_power(radicand, &exponent)?;
        if name == "acosh" {
            let other = self.sum(a, one, false).and_then(|b| self.rational_power(b, &exponent))?;
            slope = self.push(Step::Product(slope, other))?;
        }
        let change = self.integral_along(tail, slope)?;
        self.sum(value, change, name == "acos")
    }

    /// The integral of `slope` by `a`. In characteristic `p` it cannot tell the term in `t^p`.
    fn integral_along(&mut self, a: StepId, slope: StepId) -> Result<StepId> {
        let derivative = self.push(Step::Derivative(a))?;
        let mut integrand = self.push(Step::Product(derivative, slope))?;
        if let Some(prime) = self.ring.first_nonunit(MAX_ORDER)? {
            let horizon = self.given(Series::unknown(prime - 1))?;
            integrand = self.sum(integrand, horizon, false)?;
        }
        self.integral(integrand)
    }

    /// `±2*atan(1) - atan(1/a)`, for an `a` with a pole.
    fn far_arctangent(&mut self, pole: &Leading) -> Result<StepId> {
        let (a, lead) = (pole.step, &pole.coefficient);
        let changes_sign = pole.degree % 2 != 0 && self.approach == Approach::BothSides;
        if changes_sign || self.approach == Approach::HalfTurn {
            return Err(self.singular("jumps across a branch cut here, and so has no series"));
        }
        let is_positive = self.is_positive(lead)?;
        if !is_positive && !self.is_positive(&self.field().neg(lead.clone()))? {
            return Err(Error::undefined(format!(
                "the branch of `{}` depends on the sign of `{}`",
                self.site_text(),
                self.normalizer.excerpt(lead)?
            )));
        }
        let (one, quarters) = (self.integer(1)?, self.integer(if is_positive { 2 } else { -2 })?);
        let quarter = self.value("atan", &self.field().one())?;
        let (limit, reciprocal) = (self.scaled(quarters, (0, quarter))?, self.divide(one, a)?);
        let rest = self.push(Step::Apply(Atan, reciprocal))?;
        self.sum(limit, rest, true)
    }
}

/// The sine and the cosine of a function's family.
fn waves(name: &str) -> [&'static str; 2] {
    if name.ends_with('h') { ["sinh", "cosh"] } else { ["sin", "cos"] }
}

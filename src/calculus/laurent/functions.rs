//! The steps for a call.
//!
//! An addition theorem or an integral splits `f(c + u)` into constants such as `f(c)`, which stay
//! atoms, and series in `u`, which vanishes at 0.

use super::leading::{Leading, Start};
use super::powers::ratio;
use super::{Approach, Expander, Reality, Step, StepId};
use crate::algebra::ring::Ring;
use crate::algebra::series::{Elementary, MAX_ORDER, Series};
use crate::calculus::build::{Algebra, Head};
use crate::calculus::decide;
use crate::error::{Error, Result};
use crate::expr::{NodeId, Op};
use crate::functions::Function::{self, *};
use crate::functions::is_known;
use crate::normal::{Form, Normalizer, Signs, export};

/// The function of the series ring that is a function of the table.
fn in_ring(function: Function) -> Option<Elementary> {
    Some(match function {
        Exp => Elementary::Exp,
        Sin => Elementary::Sin,
        Cos => Elementary::Cos,
        Tan => Elementary::Tan,
        Sinh => Elementary::Sinh,
        Cosh => Elementary::Cosh,
        Tanh => Elementary::Tanh,
        Asin => Elementary::Asin,
        Atan => Elementary::Atan,
        Asinh => Elementary::Asinh,
        Atanh => Elementary::Atanh,
        _ => return None,
    })
}

impl Algebra for Expander<'_> {
    type Value = StepId;

    fn normalizer(&mut self) -> &mut Normalizer {
        self.normalizer
    }

    fn leaf(&mut self, id: NodeId) -> Result<StepId> {
        self.as_it_is(id)
    }

    fn operation(&mut self, head: Head, z: &[StepId]) -> Result<StepId> {
        let a = z[0];
        match head {
            Head::Neg => self.push(Step::Sum(vec![(a, true)])),
            Head::Binary(op @ (Op::Add | Op::Sub)) => self.sum(a, z[1], op == Op::Sub),
            Head::Binary(Op::Mul) => self.push(Step::Product(a, z[1])),
            Head::Binary(Op::Div) => self.divide(a, z[1]),
            Head::Binary(Op::Pow) => self.power(a, z[1]),
            Head::Call(Exp) => self.exp(a),
            Head::Call(Log) => self.logarithm(a),
            Head::Call(Sqrt) => self.rational_power(a, &ratio(1, 2)),
            Head::Call(Cbrt) => self.cube_root(a),
            Head::Call(f @ (Sin | Cos | Sinh | Cosh)) => self.wave(f, a),
            Head::Call(f @ (Tan | Tanh)) => self.tangent(f, a),
            Head::Call(f @ (Asin | Acos | Atan | Asinh | Acosh | Atanh)) => self.inverse(f, a),
            Head::Call(Erf) => self.error_function(a),
            Head::Call(function) => match function.definition() {
                Some(definition) => self.formula(definition, z),
                None => Err(self.not_analytic()),
            },
        }
    }
}

impl Expander<'_> {
    pub(super) fn call(&mut self, name: &str, arguments: &[StepId]) -> Result<StepId> {
        let constants: Option<Vec<Form>> = arguments.iter().map(|&a| self.as_constant(a)).collect();
        // Reality is followed through the first argument only.
        let function = Function::named(name, 1).filter(|f| arguments.len() == 1 && f.is_analytic());
        match (function, constants) {
            (Some(Log), _) if self.logarithms.is_some() => self.regular_logarithm(arguments[0]),
            (None | Some(Gamma | Factorial | Digamma | Erf | Erfc), Some(constants)) => {
                let value = self.atom(name, &constants)?;
                let is_real = is_known(name)
                    && decide::form_properties(self.normalizer, &value)?.im == Signs::ZERO;
                self.site.meets_cut |= is_known(name) && !is_real;
                self.constant(value)
            }
            (Some(function), _) => self.operation(Head::Call(function), arguments),
            (None, None) if is_known(name) => Err(self.not_analytic()),
            (None, None) => {
                Err(self.singular("is an unknown function of the variable, and has no series"))
            }
        }
    }

    fn not_analytic(&mut self) -> Error {
        self.singular(
            "depends on the variable, and is no analytic function that ringfold can expand",
        )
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

    /// A function of a series with no constant term.
    fn applied(&mut self, function: Function, tail: StepId) -> Result<StepId> {
        let function = in_ring(function).ok_or_else(|| self.not_analytic())?;
        self.push(Step::Apply(function, tail))
    }

    /// `f(c)*g(tail)`.
    fn addend(&mut self, f: Function, c: &Form, g: Function, tail: StepId) -> Result<StepId> {
        let (factor, series) = (self.value(f, c)?, self.applied(g, tail)?);
        self.scaled(series, (0, factor))
    }

    pub(super) fn exp(&mut self, a: StepId) -> Result<StepId> {
        let (c, tail) = self.split(a)?;
        self.addend(Exp, &c, Exp, tail)
    }

    /// A sine or a cosine, circular or hyperbolic.
    fn wave(&mut self, function: Function, a: StepId) -> Result<StepId> {
        let ([sine, cosine], (c, tail)) = (waves(function), self.split(a)?);
        if self.field().is_zero(&c) {
            return self.applied(function, tail);
        }
        let first = self.addend(function, &c, cosine, tail)?;
        let second = self.addend(if function == sine { cosine } else { sine }, &c, sine, tail)?;
        self.sum(first, second, function == Cos)
    }

    fn tangent(&mut self, function: Function, a: StepId) -> Result<StepId> {
        let (c, tail) = self.split(a)?;
        let series = self.applied(function, tail)?;
        if self.field().is_zero(&c) {
            return Ok(series);
        }
        let cosine = self.value(waves(function)[1], &c)?;
        if self.is_hidden_zero(&cosine)? {
            let one = self.integer(if function == Tan { -1 } else { 1 })?;
            return self.divide(one, series);
        }
        self.require_nonzero(&cosine, self.as_constant(a).is_some())?;
        let value = self.value(function, &c)?;
        let (one, constant) = (self.integer(1)?, self.constant(value.clone())?);
        let (above, product) =
            (self.sum(constant, series, false)?, self.scaled(series, (0, value))?);
        let below = self.sum(one, product, function == Tan)?;
        self.divide(above, below)
    }

    /// An inverse function, as its value at 0 plus the integral of its derivative.
    fn inverse(&mut self, function: Function, a: StepId) -> Result<StepId> {
        let c = match self.start(a)? {
            Start::Value(c) => c,
            Start::Pole(pole) if function == Atan => return self.far_arctangent(&pole),
            Start::Pole(_) if function == Atanh => return Err(self.cut_crossing()),
            Start::Pole(_) => return Err(self.branch_point()),
        };
        let tail = self.tail(a)?;
        if in_ring(function).is_some() && self.field().is_zero(&c) {
            return self.applied(function, tail);
        }
        // The branch cuts are where the radicand is negative, and they end where it is zero.
        let (one, is_tangent) = (self.integer(1)?, matches!(function, Atan | Atanh));
        // An argument that is not real at the point may start on an imaginary cut.
        if matches!(function, Atan | Asinh) && self.site.argument != Reality::Real {
            self.site.argument = Reality::Complex;
        }
        let radicand = self.formula(function.cut().unwrap_or("z"), &[a])?;
        match self.start(radicand)? {
            Start::Value(r) if !self.field().is_zero(&r) && !self.is_hidden_zero(&r)? => {
                self.note_cut(&r, a)?
            }
            _ if is_tangent => return Err(self.branch_point()),
            _ => {}
        }
        let value = self.value(function, &c).and_then(|value| self.constant(value))?;
        if self.as_constant(a).is_some() {
            return Ok(value);
        }
        let exponent = if is_tangent { ratio(-1, 1) } else { ratio(-1, 2) };
        let mut slope = self.rational_power(radicand, &exponent)?;
        if function == Acosh {
            let other = self.sum(a, one, false).and_then(|b| self.rational_power(b, &exponent))?;
            slope = self.push(Step::Product(slope, other))?;
        }
        let change = self.integral_along(tail, slope)?;
        self.sum(value, change, function == Acos)
    }

    fn error_function(&mut self, a: StepId) -> Result<StepId> {
        let ((c, tail), one) = (self.split(a)?, self.integer(1)?);
        let value = self.value(Erf, &c).and_then(|value| self.constant(value))?;
        let slope = self.formula(Erf.differential(), &[a, a, one])?;
        let change = self.integral_along(tail, slope)?;
        self.sum(value, change, false)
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

    /// `±pi/2 - atan(1/a)`, for an `a` with a pole.
    fn far_arctangent(&mut self, pole: &Leading) -> Result<StepId> {
        let (a, lead) = (pole.step, &pole.coefficient);
        let changes_sign = pole.degree % 2 != 0 && self.approach == Approach::BothSides;
        if changes_sign || self.approach == Approach::HalfTurn {
            return Err(self.singular("jumps across a branch cut here, and so has no series"));
        }
        let is_positive = self.is_positive(lead)?;
        let opposite = self.field().neg(lead.clone());
        if !is_positive && !self.is_positive(&opposite)? {
            return Err(Error::undefined(format!(
                "the branch of `{}` depends on the sign of `{}`",
                self.site_text(),
                export::excerpt(self.normalizer, lead)?
            )));
        }
        let (one, quarters) = (self.integer(1)?, self.integer(if is_positive { 2 } else { -2 })?);
        let quarter = self.value(Atan, &self.field().one())?;
        let (limit, reciprocal) = (self.scaled(quarters, (0, quarter))?, self.divide(one, a)?);
        let rest = self.applied(Atan, reciprocal)?;
        self.sum(limit, rest, true)
    }
}

/// The sine and the cosine of a function's family.
fn waves(function: Function) -> [Function; 2] {
    if matches!(function, Sinh | Cosh | Tanh) { [Sinh, Cosh] } else { [Sin, Cos] }
}

//! Terms as floating-point complex numbers, with principal values.
//!
//! A value comes with a bound on its rounding error. The bound is an estimate: each operation is
//! redone with its arguments nudged by their own bounds.

use num_complex::Complex64;

use crate::expr::{Expr, Op, Stored};

/// The relative error of one operation, with room to spare.
const ROUNDING: f64 = 1e-14;

#[derive(Clone, Copy)]
pub struct Estimate {
    pub value: Complex64,
    pub error: f64,
}

impl Estimate {
    /// An imaginary or real part that may be rounding is taken to be +0, which puts a point on a
    /// branch cut on the side that the principal value belongs to.
    fn new(value: Complex64, error: f64) -> Self {
        let error = error + ROUNDING * value.norm();
        let clean = |part: f64| if part.abs() <= error { 0.0 } else { part };
        Self { value: Complex64::new(clean(value.re), clean(value.im)), error }
    }

    fn of(arguments: &[Self], operation: impl Fn(&[Complex64]) -> Complex64) -> Self {
        let mut values: Vec<Complex64> = arguments.iter().map(|a| a.value).collect();
        let (value, mut error) = (operation(&values), 0.0);
        for (index, argument) in arguments.iter().enumerate() {
            // Away from zero along its own ray, so that it crosses no cut that it lies on.
            values[index] += argument.error * direction(argument.value);
            error += (operation(&values) - value).norm();
            values[index] = argument.value;
        }
        Self::new(value, error)
    }
}

fn direction(z: Complex64) -> Complex64 {
    if z == Complex64::ZERO { Complex64::ONE } else { z / z.norm() }
}

/// The value of `expr`; `None` if it calls a function with no numeric meaning here.
pub fn evaluate(expr: &Expr, variable: impl Fn(&str) -> Complex64) -> Option<Estimate> {
    let arena = expr.arena();
    let mut values: Vec<Estimate> = Vec::with_capacity(arena.len());
    for id in arena.ids() {
        let arguments: Vec<_> = arena.children(id).iter().map(|c| values[c.index()]).collect();
        values.push(match arena.node(id) {
            Stored::Number(index) => Estimate::new(arena.number(index).to_f64().into(), 0.0),
            Stored::Variable(name) => Estimate::new(variable(arena.name(name)), 0.0),
            Stored::Neg(_) => Estimate::of(&arguments, |z| -z[0]),
            Stored::Binary(Op::Add, _) => Estimate::of(&arguments, |z| z[0] + z[1]),
            Stored::Binary(Op::Sub, _) => Estimate::of(&arguments, |z| z[0] - z[1]),
            Stored::Binary(Op::Mul, _) => Estimate::of(&arguments, |z| z[0] * z[1]),
            Stored::Binary(Op::Div, _) => Estimate::of(&arguments, |z| z[0] / z[1]),
            Stored::Binary(Op::Pow, _) => Estimate::of(&arguments, |z| power(z[0], z[1])),
            Stored::Call(name, _) if arena.name(name) == "pow" && arguments.len() == 2 => {
                Estimate::of(&arguments, |z| power(z[0], z[1]))
            }
            Stored::Call(name, _) => {
                let function = function(arena.name(name)).filter(|_| arguments.len() == 1)?;
                Estimate::of(&arguments, |z| function(z[0]))
            }
        });
    }
    values.pop()
}

fn power(base: Complex64, exponent: Complex64) -> Complex64 {
    match (base == Complex64::ZERO, exponent.re) {
        _ if exponent == Complex64::ZERO => Complex64::ONE,
        (true, re) => if re > 0.0 { 0.0 } else { f64::NAN }.into(),
        (false, _) => (exponent * base.ln()).exp(),
    }
}

fn function(name: &str) -> Option<fn(Complex64) -> Complex64> {
    Some(match name.to_ascii_lowercase().as_str() {
        "exp" => Complex64::exp,
        "expm1" => |z| z.exp() - 1.0,
        "exp2" => Complex64::exp2,
        "log" | "ln" => Complex64::ln,
        "log1p" => |z| (z + 1.0).ln(),
        "log2" => Complex64::log2,
        "log10" => Complex64::log10,
        "sqrt" => Complex64::sqrt,
        "cbrt" => Complex64::cbrt,
        "abs" | "fabs" => |z| z.norm().into(),
        "conj" => |z| z.conj(),
        "sin" => Complex64::sin,
        "cos" => Complex64::cos,
        "tan" => |z| z.sin() / z.cos(),
        "cot" => |z| z.cos() / z.sin(),
        "sec" => |z| z.cos().inv(),
        "csc" => |z| z.sin().inv(),
        "sinh" => Complex64::sinh,
        "cosh" => Complex64::cosh,
        "tanh" => |z| z.sinh() / z.cosh(),
        "coth" => |z| z.cosh() / z.sinh(),
        "sech" => |z| z.cosh().inv(),
        "csch" => |z| z.sinh().inv(),
        "asin" | "arcsin" => |z| off_cut(z, z.im == 0.0 && z.re.abs() > 1.0).asin(),
        "acos" | "arccos" => |z| off_cut(z, z.im == 0.0 && z.re.abs() > 1.0).acos(),
        "atan" | "arctan" => |z| off_cut(z, z.re == 0.0 && z.im.abs() >= 1.0).atan(),
        "asinh" | "arcsinh" | "arsinh" => |z| off_cut(z, z.re == 0.0 && z.im.abs() > 1.0).asinh(),
        "acosh" | "arccosh" | "arcosh" => Complex64::acosh,
        "atanh" | "arctanh" | "artanh" => |z| off_cut(z, z.im == 0.0 && z.re.abs() >= 1.0).atanh(),
        "erf" => erf,
        "erfc" => |z| 1.0 - erf(z),
        "gamma" | "tgamma" => gamma,
        "factorial" => |z| gamma(z + 1.0),
        _ => return None,
    })
}

/// By its Taylor series, which far from zero cancels too much to say anything.
fn erf(z: Complex64) -> Complex64 {
    if z.norm() > 2.0 {
        return f64::NAN.into();
    }
    let (mut sum, mut power) = (Complex64::ZERO, z);
    for n in (0..50).map(f64::from) {
        sum += power / (2.0 * n + 1.0);
        power *= -z * z / (n + 1.0);
    }
    sum * std::f64::consts::FRAC_2_SQRT_PI
}

/// By Stirling's series at `z + 60`, where three terms give all the digits.
fn gamma(z: Complex64) -> Complex64 {
    if z.norm() > 30.0 {
        return f64::NAN.into();
    }
    let w = z + 60.0;
    let tail = 1.0 / (12.0 * w) - 1.0 / (360.0 * w.powi(3)) + 1.0 / (1260.0 * w.powi(5));
    let shifted = ((w - 0.5) * w.ln() - w + tail).exp() * std::f64::consts::TAU.sqrt();
    (0..60).fold(shifted, |value, k| value / (z + f64::from(k)))
}

/// Conventions differ on the cuts of these inverses, so a point there says nothing.
fn off_cut(z: Complex64, is_on_cut: bool) -> Complex64 {
    if is_on_cut { f64::NAN.into() } else { z }
}

//! The entries.

use super::Symmetry;
use crate::algebra::ball::{Ball, Balls};
use crate::error::Result;

type Unary = fn(&Balls, &Ball) -> Result<Ball>;
type Binary = fn(&Balls, &Ball, &Ball) -> Result<Ball>;

#[derive(Clone, Copy)]
pub enum Enclosure {
    Unary(Unary),
    Binary(Binary),
    /// Of two or more arguments.
    Folded(Binary),
}

pub struct Entry {
    pub spellings: &'static [&'static str],
    pub enclosure: Enclosure,
    pub differential: &'static str,
    pub definition: Option<&'static str>,
    pub poles: &'static [&'static str],
    pub symmetry: Option<Symmetry>,
    pub is_analytic: bool,
}

const fn entry(spellings: &'static [&'static str], enclosure: Enclosure) -> Entry {
    Entry {
        spellings,
        enclosure,
        differential: "0",
        definition: None,
        poles: &[],
        symmetry: None,
        is_analytic: true,
    }
}

const fn unary(spellings: &'static [&'static str], enclosure: Unary) -> Entry {
    entry(spellings, Enclosure::Unary(enclosure))
}

const fn binary(spellings: &'static [&'static str], enclosure: Binary) -> Entry {
    entry(spellings, Enclosure::Binary(enclosure))
}

impl Entry {
    const fn is(self, definition: &'static str) -> Self {
        Self { definition: Some(definition), ..self }
    }

    const fn slope(self, differential: &'static str) -> Self {
        Self { differential, ..self }
    }

    /// The slope of a function that has one only along a real variable.
    const fn real_slope(self, differential: &'static str) -> Self {
        Self { differential, is_analytic: false, ..self }
    }

    const fn poles(self, poles: &'static [&'static str]) -> Self {
        Self { poles, ..self }
    }

    const fn odd(self) -> Self {
        Self { symmetry: Some(Symmetry::Odd), ..self }
    }

    const fn even(self) -> Self {
        Self { symmetry: Some(Symmetry::Even), ..self }
    }
}

macro_rules! table {
    ($($function:ident: $entry:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Function {
            $($function),*
        }

        impl Function {
            pub const ALL: &[Self] = &[$(Self::$function),*];

            pub(super) fn entry(self) -> &'static Entry {
                static ENTRIES: &[Entry] = &[$($entry),*];
                &ENTRIES[self as usize]
            }
        }
    };
}

table! {
    Exp: unary(&["exp"], Balls::exp)
        .slope("exp(z)*dz");
    Exp2: unary(&["exp2"], |b, z| b.pow(&Ball::small(2), z))
        .is("2^z").slope("log(2)*exp2(z)*dz");
    Exp10: unary(&["exp10"], |b, z| b.pow(&Ball::small(10), z))
        .is("10^z").slope("log(10)*exp10(z)*dz");
    Expm1: unary(&["expm1"], |b, z| b.sub(&b.exp(z)?, &Ball::ONE))
        .is("exp(z) - 1").slope("exp(z)*dz");
    Log: unary(&["log", "ln"], Balls::log)
        .slope("dz/z").poles(&["z"]);
    Log2: unary(&["log2"], |b, z| b.div(&b.log(z)?, &b.log(&Ball::small(2))?))
        .is("log(z)/log(2)").slope("dz/(z*log(2))").poles(&["z"]);
    Log10: unary(&["log10"], |b, z| b.div(&b.log(z)?, &b.log(&Ball::small(10))?))
        .is("log(z)/log(10)").slope("dz/(z*log(10))").poles(&["z"]);
    Log1p: unary(&["log1p"], |b, z| b.log(&b.add(&Ball::ONE, z)?))
        .is("log(1 + z)").slope("dz/(1 + z)").poles(&["1 + z"]);
    Sqrt: unary(&["sqrt"], Balls::sqrt)
        .is("z^(1/2)").slope("dz/(2*sqrt(z))");
    Cbrt: unary(&["cbrt"], |b, z| b.root(z, 3))
        .is("z^(1/3)").slope("dz/(3*cbrt(z)^2)");
    Pow: binary(&["pow", "power"], Balls::pow)
        .is("z^w").slope("w*z^(w - 1)*dz + z^w*log(z)*dw");
    Hypot: binary(&["hypot"], |b, z, w| b.sqrt(&b.add(&b.mul(z, z)?, &b.mul(w, w)?)?))
        .is("sqrt(z^2 + w^2)").slope("(z*dz + w*dw)/hypot(z, w)");

    Sin: unary(&["sin"], Balls::sin).odd()
        .is("(exp(I*z) - exp(-I*z))/(2*I)").slope("cos(z)*dz");
    Cos: unary(&["cos"], Balls::cos).even()
        .is("(exp(I*z) + exp(-I*z))/2").slope("-sin(z)*dz");
    Tan: unary(&["tan"], Balls::tan).odd()
        .is("sin(z)/cos(z)").slope("(1 + tan(z)^2)*dz").poles(&["cos(z)"]);
    Cot: unary(&["cot"], |b, z| b.div(&b.cos(z)?, &b.sin(z)?)).odd()
        .is("cos(z)/sin(z)").slope("-(1 + cot(z)^2)*dz").poles(&["sin(z)"]);
    Sec: unary(&["sec"], |b, z| b.inverse(&b.cos(z)?)).even()
        .is("1/cos(z)").slope("sec(z)*tan(z)*dz").poles(&["cos(z)"]);
    Csc: unary(&["csc", "cosec"], |b, z| b.inverse(&b.sin(z)?)).odd()
        .is("1/sin(z)").slope("-csc(z)*cot(z)*dz").poles(&["sin(z)"]);

    Sinh: unary(&["sinh"], Balls::sinh).odd()
        .is("(exp(z) - exp(-z))/2").slope("cosh(z)*dz");
    Cosh: unary(&["cosh"], Balls::cosh).even()
        .is("(exp(z) + exp(-z))/2").slope("sinh(z)*dz");
    Tanh: unary(&["tanh"], Balls::tanh).odd()
        .is("sinh(z)/cosh(z)").slope("(1 - tanh(z)^2)*dz").poles(&["cosh(z)"]);
    Coth: unary(&["coth"], |b, z| b.div(&b.cosh(z)?, &b.sinh(z)?)).odd()
        .is("cosh(z)/sinh(z)").slope("(1 - coth(z)^2)*dz").poles(&["sinh(z)"]);
    Sech: unary(&["sech"], |b, z| b.inverse(&b.cosh(z)?)).even()
        .is("1/cosh(z)").slope("-sech(z)*tanh(z)*dz").poles(&["cosh(z)"]);
    Csch: unary(&["csch", "cosech"], |b, z| b.inverse(&b.sinh(z)?)).odd()
        .is("1/sinh(z)").slope("-csch(z)*coth(z)*dz").poles(&["sinh(z)"]);

    Asin: unary(&["asin", "arcsin", "arsin"], Balls::asin).odd()
        .is("-I*log(I*z + sqrt(1 - z^2))").slope("dz/sqrt(1 - z^2)");
    Acos: unary(&["acos", "arccos", "arcos"], Balls::acos)
        .is("pi/2 - asin(z)").slope("-dz/sqrt(1 - z^2)");
    Atan: unary(&["atan", "arctan", "artan"], Balls::atan).odd()
        .is("I*(log(1 - I*z) - log(1 + I*z))/2").slope("dz/(1 + z^2)").poles(&["1 + z^2"]);
    Acot: unary(&["acot", "arccot", "arcot"], |b, z| b.atan(&b.inverse(z)?)).odd()
        .is("atan(1/z)").slope("-dz/(1 + z^2)").poles(&["z", "1 + z^2"]);
    Asec: unary(&["asec", "arcsec", "arsec"], |b, z| b.acos(&b.inverse(z)?))
        .is("acos(1/z)").slope("dz/(z^2*sqrt(1 - 1/z^2))").poles(&["z"]);
    Acsc: unary(&["acsc", "arccsc", "arcsc", "acosec", "arccosec", "arcosec"],
            |b, z| b.asin(&b.inverse(z)?)).odd()
        .is("asin(1/z)").slope("-dz/(z^2*sqrt(1 - 1/z^2))").poles(&["z"]);
    Atan2: binary(&["atan2", "arctan2"], angle)
        .is("-I*log((w + I*z)/sqrt(z^2 + w^2))").slope("(w*dz - z*dw)/(z^2 + w^2)")
        .poles(&["z^2 + w^2"]);

    Asinh: unary(&["asinh", "arcsinh", "arsinh"], Balls::asinh).odd()
        .is("log(z + sqrt(z^2 + 1))").slope("dz/sqrt(z^2 + 1)");
    Acosh: unary(&["acosh", "arccosh", "arcosh"], Balls::acosh)
        .is("log(z + sqrt(z + 1)*sqrt(z - 1))").slope("dz/(sqrt(z + 1)*sqrt(z - 1))");
    Atanh: unary(&["atanh", "arctanh", "artanh"], Balls::atanh).odd()
        .is("(log(1 + z) - log(1 - z))/2").slope("dz/(1 - z^2)").poles(&["1 - z^2"]);
    Acoth: unary(&["acoth", "arccoth", "arcoth"], |b, z| b.atanh(&b.inverse(z)?)).odd()
        .is("atanh(1/z)").slope("dz/(1 - z^2)").poles(&["z", "1 - z^2"]);
    Asech: unary(&["asech", "arcsech", "arsech"], |b, z| b.acosh(&b.inverse(z)?))
        .is("acosh(1/z)").slope("-dz/(z^2*sqrt(1/z + 1)*sqrt(1/z - 1))").poles(&["z"]);
    Acsch: unary(&["acsch", "arccsch", "arcsch", "acosech", "arccosech", "arcosech"],
            |b, z| b.asinh(&b.inverse(z)?)).odd()
        .is("asinh(1/z)").slope("-dz/(z^2*sqrt(1/z^2 + 1))").poles(&["z"]);

    Abs: unary(&["abs", "fabs"], Balls::abs).even()
        .real_slope("re(conj(z)*dz)/abs(z)");
    Sign: unary(&["sign", "sgn", "signum"], Balls::signum).odd()
        .real_slope("I*sign(z)*im(dz/z)");
    Conj: unary(&["conj", "conjugate"], |_, z| Ok(z.conj())).odd()
        .real_slope("conj(dz)");
    Re: unary(&["re"], |_, z| Ok(z.re())).odd()
        .is("(z + conj(z))/2").real_slope("re(dz)");
    Im: unary(&["im"], |_, z| Ok(z.im())).odd()
        .is("(z - conj(z))/(2*I)").real_slope("im(dz)");
    Arg: unary(&["arg"], Balls::arg)
        .is("im(log(z))").real_slope("im(dz/z)").poles(&["z"]);
    Floor: unary(&["floor"], Balls::floor)
        .real_slope("0");
    Ceil: unary(&["ceil", "ceiling"], |b, z| Ok(b.floor(&z.neg())?.neg()))
        .is("-floor(-z)").real_slope("0");
    Min: entry(&["min", "fmin"], Enclosure::Folded(Balls::min))
        .real_slope("(dz + dw - sign(z - w)*(dz - dw))/2");
    Max: entry(&["max", "fmax"], Enclosure::Folded(Balls::max))
        .real_slope("(dz + dw + sign(z - w)*(dz - dw))/2");

    Gamma: unary(&["gamma", "tgamma"], Balls::gamma)
        .slope("gamma(z)*polygamma(0, z)*dz");
    Factorial: unary(&["factorial"], |b, z| b.gamma(&b.add(z, &Ball::ONE)?))
        .is("gamma(z + 1)").slope("factorial(z)*polygamma(0, z + 1)*dz");
    Binomial: binary(&["binomial"], Balls::binomial)
        .slope("binomial(z, w)*(polygamma(0, z + 1)*dz - polygamma(0, w + 1)*dw \
            - polygamma(0, z - w + 1)*(dz - dw))");
    Erf: unary(&["erf"], Balls::erf).odd()
        .slope("2*exp(-z^2)*dz/sqrt(pi)");
    Erfc: unary(&["erfc"], Balls::erfc)
        .is("1 - erf(z)").slope("-2*exp(-z^2)*dz/sqrt(pi)");
}

/// The angle of the point `(x, y)`.
fn angle(b: &Balls, y: &Ball, x: &Ball) -> Result<Ball> {
    let point = b.complex(x, y)?;
    if x.is_real() && y.is_real() {
        return b.arg(&point);
    }
    let length = Function::Hypot.enclose(b, &[y.clone(), x.clone()])?;
    Ok(b.log(&b.div(&point, &length)?)?.over_i())
}

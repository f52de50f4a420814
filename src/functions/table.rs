//! The entries.

use super::entry::{Enclosure, Entry, binary, entry, unary};
use crate::algebra::ball::{Ball, Balls};
use crate::error::Result;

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
        .slope("exp(z)*dz")
        .latex(r"\exp\left(#\right)").rust("f64::exp").python("math.exp").complex("cmath.exp");
    Exp2: unary(&["exp2"], |b, z| b.pow(&Ball::small(2), z))
        .is("2^z").slope("log(2)*exp2(z)*dz")
        .rust("f64::exp2").python("math.exp2");
    Exp10: unary(&["exp10"], |b, z| b.pow(&Ball::small(10), z))
        .is("10^z").slope("log(10)*exp10(z)*dz");
    Expm1: unary(&["expm1"], |b, z| b.sub(&b.exp(z)?, &Ball::ONE))
        .is("exp(z) - 1").slope("exp(z)*dz")
        .rust("f64::exp_m1").python("math.expm1");
    Log: unary(&["log", "ln"], Balls::log).cut("z").preimage("exp(z)")
        .slope("dz/z").poles(&["z"])
        .latex(r"\log\left(#\right)").rust("f64::ln").python("math.log")
        .complex("(lambda z: cmath.log(z + 0j))");
    Log2: unary(&["log2"], |b, z| b.div(&b.log(z)?, &b.log(&Ball::small(2))?)).preimage("2^z")
        .is("log(z)/log(2)").slope("dz/(z*log(2))").poles(&["z"])
        .latex(r"\log_{2}\left(#\right)").rust("f64::log2").python("math.log2");
    Log10: unary(&["log10"], |b, z| b.div(&b.log(z)?, &b.log(&Ball::small(10))?)).preimage("10^z")
        .is("log(z)/log(10)").slope("dz/(z*log(10))").poles(&["z"])
        .latex(r"\log_{10}\left(#\right)").rust("f64::log10").python("math.log10");
    Log1p: unary(&["log1p"], |b, z| b.log(&b.add(&Ball::ONE, z)?)).preimage("exp(z) - 1")
        .is("log(1 + z)").slope("dz/(1 + z)").poles(&["1 + z"])
        .rust("f64::ln_1p").python("math.log1p");
    Sqrt: unary(&["sqrt"], Balls::sqrt).cut("z").preimage("z^2")
        .is("z^(1/2)").slope("dz/(2*sqrt(z))")
        .latex(r"\sqrt{#}").rust("f64::sqrt").python("math.sqrt")
        .complex("(lambda z: cmath.sqrt(z + 0j))");
    Cbrt: unary(&["cbrt"], |b, z| b.root(z, 3)).cut("z").preimage("z^3")
        .is("z^(1/3)").slope("dz/(3*cbrt(z)^2)")
        .latex(r"\sqrt[3]{#}");
    Pow: binary(&["pow", "power"], Balls::pow)
        .is("z^w").slope("w*z^(w - 1)*dz + z^w*log(z)*dw")
        .latex(r"#^{#}");
    Hypot: binary(&["hypot"], |b, z, w| b.sqrt(&b.add(&b.mul(z, z)?, &b.mul(w, w)?)?))
        .is("sqrt(z^2 + w^2)").slope("(z*dz + w*dw)/hypot(z, w)")
        .rust("f64::hypot").python("math.hypot");

    Sin: unary(&["sin"], Balls::sin).odd()
        .is("(exp(I*z) - exp(-I*z))/(2*I)").slope("cos(z)*dz")
        .latex(r"\sin\left(#\right)").rust("f64::sin").python("math.sin").complex("cmath.sin");
    Cos: unary(&["cos"], Balls::cos).even()
        .is("(exp(I*z) + exp(-I*z))/2").slope("-sin(z)*dz")
        .latex(r"\cos\left(#\right)").rust("f64::cos").python("math.cos").complex("cmath.cos");
    Tan: unary(&["tan"], Balls::tan).odd()
        .is("sin(z)/cos(z)").slope("(1 + tan(z)^2)*dz").poles(&["cos(z)"])
        .latex(r"\tan\left(#\right)").rust("f64::tan").python("math.tan").complex("cmath.tan");
    Cot: unary(&["cot"], |b, z| b.div(&b.cos(z)?, &b.sin(z)?)).odd()
        .is("cos(z)/sin(z)").slope("-(1 + cot(z)^2)*dz").poles(&["sin(z)"])
        .latex(r"\cot\left(#\right)").computed_as("1/tan(z)");
    Sec: unary(&["sec"], |b, z| b.inverse(&b.cos(z)?)).even()
        .is("1/cos(z)").slope("sec(z)*tan(z)*dz").poles(&["cos(z)"])
        .latex(r"\sec\left(#\right)");
    Csc: unary(&["csc", "cosec"], |b, z| b.inverse(&b.sin(z)?)).odd()
        .is("1/sin(z)").slope("-csc(z)*cot(z)*dz").poles(&["sin(z)"])
        .latex(r"\csc\left(#\right)");

    Sinh: unary(&["sinh"], Balls::sinh).odd()
        .is("(exp(z) - exp(-z))/2").slope("cosh(z)*dz")
        .latex(r"\sinh\left(#\right)").rust("f64::sinh").python("math.sinh").complex("cmath.sinh");
    Cosh: unary(&["cosh"], Balls::cosh).even()
        .is("(exp(z) + exp(-z))/2").slope("sinh(z)*dz")
        .latex(r"\cosh\left(#\right)").rust("f64::cosh").python("math.cosh").complex("cmath.cosh");
    Tanh: unary(&["tanh"], Balls::tanh).odd()
        .is("sinh(z)/cosh(z)").slope("(1 - tanh(z)^2)*dz").poles(&["cosh(z)"])
        .latex(r"\tanh\left(#\right)").rust("f64::tanh").python("math.tanh").complex("cmath.tanh");
    Coth: unary(&["coth"], |b, z| b.div(&b.cosh(z)?, &b.sinh(z)?)).odd()
        .is("cosh(z)/sinh(z)").slope("(1 - coth(z)^2)*dz").poles(&["sinh(z)"])
        .latex(r"\coth\left(#\right)").computed_as("1/tanh(z)");
    Sech: unary(&["sech"], |b, z| b.inverse(&b.cosh(z)?)).even()
        .is("1/cosh(z)").slope("-sech(z)*tanh(z)*dz").poles(&["cosh(z)"]);
    Csch: unary(&["csch", "cosech"], |b, z| b.inverse(&b.sinh(z)?)).odd()
        .is("1/sinh(z)").slope("-csch(z)*coth(z)*dz").poles(&["sinh(z)"]);

    Asin: unary(&["asin", "arcsin", "arsin"], Balls::asin).odd().cut("1 - z*z").preimage("sin(z)")
        .is("-I*log(I*z + sqrt(1 - z^2))").slope("dz/sqrt(1 - z^2)")
        .latex(r"\arcsin\left(#\right)").rust("f64::asin").python("math.asin");
    Acos: unary(&["acos", "arccos", "arcos"], Balls::acos).cut("1 - z*z").preimage("cos(z)")
        .is("pi/2 - asin(z)").slope("-dz/sqrt(1 - z^2)")
        .latex(r"\arccos\left(#\right)").rust("f64::acos").python("math.acos");
    Atan: unary(&["atan", "arctan", "artan"], Balls::atan).odd().cut("1 + z*z").preimage("tan(z)")
        .is("I*(log(1 - I*z) - log(1 + I*z))/2").slope("dz/(1 + z^2)").poles(&["1 + z^2"])
        .latex(r"\arctan\left(#\right)").rust("f64::atan").python("math.atan");
    Acot: unary(&["acot", "arccot", "arcot"], |b, z| b.atan(&b.inverse(z)?)).odd()
        .preimage("cot(z)")
        .is("atan(1/z)").slope("-dz/(1 + z^2)").poles(&["z", "1 + z^2"]);
    Asec: unary(&["asec", "arcsec", "arsec"], |b, z| b.acos(&b.inverse(z)?)).preimage("sec(z)")
        .is("acos(1/z)").slope("dz/(z^2*sqrt(1 - 1/z^2))").poles(&["z"]);
    Acsc: unary(&["acsc", "arccsc", "arcsc", "acosec", "arccosec", "arcosec"],
            |b, z| b.asin(&b.inverse(z)?)).odd().preimage("csc(z)")
        .is("asin(1/z)").slope("-dz/(z^2*sqrt(1 - 1/z^2))").poles(&["z"]);
    Atan2: binary(&["atan2", "arctan2"], angle)
        .is("-I*log((w + I*z)/sqrt(z^2 + w^2))").slope("(w*dz - z*dw)/(z^2 + w^2)")
        .poles(&["z^2 + w^2"])
        .rust("f64::atan2").python("math.atan2");

    Asinh: unary(&["asinh", "arcsinh", "arsinh"], Balls::asinh).odd().cut("1 + z*z")
        .preimage("sinh(z)")
        .is("log(z + sqrt(z^2 + 1))").slope("dz/sqrt(z^2 + 1)")
        .rust("f64::asinh").python("math.asinh");
    Acosh: unary(&["acosh", "arccosh", "arcosh"], Balls::acosh).cut("z - 1").preimage("cosh(z)")
        .is("log(z + sqrt(z + 1)*sqrt(z - 1))").slope("dz/(sqrt(z + 1)*sqrt(z - 1))")
        .rust("f64::acosh").python("math.acosh");
    Atanh: unary(&["atanh", "arctanh", "artanh"], Balls::atanh).odd().cut("1 - z*z")
        .preimage("tanh(z)")
        .is("(log(1 + z) - log(1 - z))/2").slope("dz/(1 - z^2)").poles(&["1 - z^2"])
        .rust("f64::atanh").python("math.atanh");
    Acoth: unary(&["acoth", "arccoth", "arcoth"], |b, z| b.atanh(&b.inverse(z)?)).odd()
        .preimage("coth(z)")
        .is("atanh(1/z)").slope("dz/(1 - z^2)").poles(&["z", "1 - z^2"]);
    Asech: unary(&["asech", "arcsech", "arsech"], |b, z| b.acosh(&b.inverse(z)?))
        .preimage("sech(z)")
        .is("acosh(1/z)").slope("-dz/(z^2*sqrt(1/z + 1)*sqrt(1/z - 1))").poles(&["z"]);
    Acsch: unary(&["acsch", "arccsch", "arcsch", "acosech", "arccosech", "arcosech"],
            |b, z| b.asinh(&b.inverse(z)?)).odd().preimage("csch(z)")
        .is("asinh(1/z)").slope("-dz/(z^2*sqrt(1/z^2 + 1))").poles(&["z"]);

    Abs: unary(&["abs", "fabs"], Balls::abs).even().preimage("z")
        .real_slope("re(conj(z)*dz)/abs(z)")
        .latex(r"\left|#\right|").rust("f64::abs").any_python("abs");
    Sign: unary(&["sign", "sgn", "signum"], Balls::signum).odd().preimage("z")
        .real_slope("I*sign(z)*im(dz/z)")
        .rust("(|z: f64| if z == 0.0 { z } else { z.signum() })")
        .any_python("(lambda z: z and z / abs(z))");
    Conj: unary(&["conj", "conjugate"], |_, z| Ok(z.conj())).odd()
        .real_slope("conj(dz)")
        .latex(r"\overline{#}").rust("f64::from").any_python("(lambda z: z.conjugate())");
    Re: unary(&["re"], |_, z| Ok(z.re())).odd().preimage("z")
        .is("(z + conj(z))/2").real_slope("re(dz)")
        .latex(r"\operatorname{Re}\left(#\right)").rust("f64::from").any_python("(lambda z: z.real)");
    Im: unary(&["im"], |_, z| Ok(z.im())).odd().preimage("I*z")
        .is("(z - conj(z))/(2*I)").real_slope("im(dz)")
        .latex(r"\operatorname{Im}\left(#\right)").rust("(|z: f64| 0.0 * z)").any_python("(lambda z: z.imag)");
    Arg: unary(&["arg"], Balls::arg).preimage("exp(I*z)")
        .is("im(log(z))").real_slope("im(dz/z)").poles(&["z"])
        .latex(r"\arg\left(#\right)").rust("(|z| f64::atan2(0.0, z))")
        .python("(lambda z: math.atan2(z.imag, z.real))");
    Floor: unary(&["floor"], Balls::floor).preimage("z")
        .real_slope("0")
        .latex(r"\left\lfloor #\right\rfloor").rust("f64::floor").python("math.floor")
        .complex("(lambda z: complex(z.real // 1, z.imag // 1))");
    Ceil: unary(&["ceil", "ceiling"], |b, z| Ok(b.floor(&z.neg())?.neg())).preimage("z")
        .is("-floor(-z)").real_slope("0")
        .latex(r"\left\lceil #\right\rceil").rust("f64::ceil").python("math.ceil");
    Min: entry(&["min", "fmin"], Enclosure::Folded(Balls::min))
        .real_slope("(dz + dw - sign(z - w)*(dz - dw))/2")
        .latex(r"\min\left(#\right)").rust("f64::min").any_python("min");
    Max: entry(&["max", "fmax"], Enclosure::Folded(Balls::max))
        .real_slope("(dz + dw + sign(z - w)*(dz - dw))/2")
        .latex(r"\max\left(#\right)").rust("f64::max").any_python("max");

    Gamma: unary(&["gamma", "tgamma"], Balls::gamma)
        .slope("gamma(z)*polygamma(0, z)*dz")
        .latex(r"\Gamma\left(#\right)").python("math.gamma");
    Factorial: unary(&["factorial"], |b, z| b.gamma(&b.add(z, &Ball::ONE)?))
        .is("gamma(z + 1)").slope("factorial(z)*polygamma(0, z + 1)*dz")
        .latex(r"#!");
    Binomial: binary(&["binomial"], Balls::binomial)
        .slope("binomial(z, w)*(polygamma(0, z + 1)*dz - polygamma(0, w + 1)*dw \
            - polygamma(0, z - w + 1)*(dz - dw))")
        .latex(r"\binom{#}{#}");
    Polygamma: binary(&["polygamma"], Balls::polygamma)
        .slope("polygamma(z + 1, w)*dw");
    Digamma: unary(&["digamma"], |b, z| b.polygamma(&Ball::ZERO, z))
        .is("polygamma(0, z)").slope("polygamma(1, z)*dz");
    Erf: unary(&["erf"], Balls::erf).odd()
        .slope("2*exp(-z^2)*dz/sqrt(pi)")
        .python("math.erf");
    Erfc: unary(&["erfc"], Balls::erfc)
        .is("1 - erf(z)").slope("-2*exp(-z^2)*dz/sqrt(pi)")
        .python("math.erfc");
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

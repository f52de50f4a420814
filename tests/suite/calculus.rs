//! Derivatives, series with roots and logarithms, limits and digits.

use quickcheck::{Arbitrary, Gen, TestResult};
use ringfold::{Assumption, Engine, ErrorKind, Expr, Limit, Point, Result, Rules, Side, Transform};

use crate::common::{check, parse};

const FUNCTIONS: &str = "exp log sqrt cbrt sin cos tan cot sinh tanh asin acos atan acot asinh acosh \
    atanh asech abs re arg erf";

/// A random expression in `x`, which often has a branch point at 0 or lies on a cut there.
#[derive(Clone, Debug)]
struct Branched(Expr);

impl Arbitrary for Branched {
    fn arbitrary(g: &mut Gen) -> Self {
        let leaves = ["2", "x^2", "sqrt(-1)*x - 1", "1/x", "x - 2", "1 - x", "1 + x", "x"];
        let (mut pool, functions) =
            (leaves.map(parse).to_vec(), Vec::from_iter(FUNCTIONS.split(' ')));
        pool.push(g.choose(&pool[1..]).unwrap().clone());
        for _ in 0..*g.choose(&[1, 2, 3]).unwrap() {
            let (a, b) = (pool.last().unwrap().clone(), g.choose(&pool).unwrap().clone());
            pool.push(match g.choose(b"-*/^fffff").unwrap() {
                b'-' => a - b,
                b'*' => a * b,
                b'/' => b / a,
                b'^' => a.pow(b),
                _ => Expr::call(g.choose(&functions).unwrap(), [a]),
            });
        }
        Self(pool.pop().unwrap())
    }
}

fn engine() -> Engine {
    Engine::new().with_main_variable("x").with_budget(100_000_000)
}

fn point(text: &str) -> Point {
    match text {
        "oo" => Point::Infinity,
        "-oo" => Point::NegativeInfinity,
        _ => parse(text).into(),
    }
}

/// Whether the size of an expression is below 1 at a point; `None` if it has no value in reach.
fn is_small(expr: &Expr, x: &str) -> Option<bool> {
    let size = Expr::call("abs", [expr.substitute(&[("x", parse(x))])]) + 1;
    let digits = engine().with_budget(5_000_000).evaluate(&size, 3).ok()?;
    Some(digits.real.parse::<f64>().unwrap() < 2.0)
}

fn verdict(holds: Option<bool>, claim: String) -> TestResult {
    assert_ne!(holds, Some(false), "{claim}");
    holds.map_or_else(TestResult::discard, TestResult::from_bool)
}

#[test]
fn a_derivative_is_near_the_difference_quotient() {
    fn is_near(Branched(f): Branched) -> TestResult {
        let Ok(slope) = engine().derivative(&f, 1) else { return TestResult::discard() };
        let quotient = (f.substitute(&[("x", parse("x + 2^-80"))]) - &f) * parse("2^80");
        let error = (quotient - &slope) * parse("2^40");
        verdict(is_small(&error, "3/7 - 4/9*sqrt(-1)"), format!("{f}: {slope}"))
    }
    check(50, is_near as fn(_) -> _);
}

#[test]
fn a_series_is_near_its_function() {
    fn is_near(Branched(f): Branched, choice: u8) -> TestResult {
        let sides = [(Side::Above, "2^-400"), (Side::Below, "-2^-400"), (Side::Both, "-2^-400")];
        let (side, x) = sides[usize::from(choice % 3)];
        let Ok(series) = engine().puiseux(&f, 0, side, 2) else { return TestResult::discard() };
        verdict(
            is_small(&((&f - &series.truncated) * parse("2^750")), x),
            format!("{f} at {x}: {series}"),
        )
    }
    check(60, is_near as fn(_, _) -> _);
}

#[test]
fn a_limit_is_near_its_function() {
    fn is_near(Branched(f): Branched, choice: u8) -> TestResult {
        let paths = [
            ("0", Side::Above, "2^-400"),
            ("0", Side::Below, "-2^-400"),
            ("1", Side::Both, "1 - 2^-400"),
            ("-oo", Side::Both, "-2^400"),
        ];
        let (at, side, x) = paths[usize::from(choice % 4)];
        let Ok(limit) = engine().limit(&f, point(at), side) else { return TestResult::discard() };
        // A logarithm of a logarithm is slow, so the bounds are loose.
        let error = match &limit {
            Limit::Finite(value) => (&f - value) * 4,
            Limit::Infinity => Expr::call("exp", [1 - Expr::call("re", [&f])]),
            _ => Expr::call("exp", [1 + Expr::call("re", [&f])]),
        };
        verdict(is_small(&error, x), format!("{f} at {x}: {limit}"))
    }
    check(60, is_near as fn(_, _) -> _);
}

#[test]
fn the_derivative_of_an_integral_is_the_integrand() {
    fn returns(digits: (u8, u8, u8, u8)) -> bool {
        let [a, b, c, k] = <[u8; 4]>::from(digits).map(|digit| i32::from(digit % 7) - 3);
        let f = parse(&format!("(x + {a})/((x^2 + {b}*x + {c})^2*(x - {k}))"));
        let slope = engine().derivative(&engine().integrate(&f).unwrap().expr, 1).unwrap();
        Engine::new().equal(&slope, &f).unwrap().is_equal()
    }
    check(10, returns as fn(_) -> _);
}

#[test]
fn derivatives_are_written_plainly() -> Result<()> {
    for (text, order, expected) in [
        ("x^x", 1, "x^x*(log(x) + 1)"),
        ("exp(x^2)", 5, "8*x*exp(x^2)*(4*x^4 + 20*x^2 + 15)"),
        ("1/x", 5, "-120/x^6"),
        ("x^9", u64::MAX, "0"),
        ("f(x) - f(x) + f(y)*x", 1, "f(y)"),
        ("rootsum(t^3 + t + 1, t, t*log(x - t))", 1, "rootsum(t^3 + t + 1, t, t/(x - t))"),
    ] {
        assert_eq!(engine().derivative(&parse(text), order)?.to_string(), expected);
    }
    let real = engine().assume(Assumption::Real(parse("x")));
    assert_eq!(real.derivative(&parse("abs(x)"), 1)?.to_string(), "x/abs(x)");
    assert_eq!(real.derivative(&parse("abs(x^2)"), 1)?.to_string(), "2*x");
    assert_eq!(real.derivative(&parse("abs(-exp(x))"), 1)?.to_string(), "exp(x)");
    for text in ["f(x)", "sin(x)/(y - y)", "sin(x)*tan(pi/2)"] {
        assert_eq!(engine().derivative(&parse(text), 1).unwrap_err().kind(), ErrorKind::Undefined);
    }
    Ok(())
}

#[test]
fn a_derivative_grows_with_the_distinct_subterms() -> Result<()> {
    let shared = (0..200).fold(parse("x"), |u, _| Expr::call("sin", [&u]) + &u * &u);
    assert!(Engine::new().derivative(&shared, 1)?.to_python("f").len() < 100_000);
    Ok(())
}

#[test]
fn limits() -> Result<()> {
    for (text, at, expected) in [
        ("exp(x)*(exp(1/x - exp(-x)) - exp(1/x))", "oo", "-1"),
        ("(2^x + 7^x)^(1/x)", "oo", "7"),
        ("x*log(x)", "0", "0"),
        ("log(log(x))^9/log(x)", "oo", "0"),
        ("(1 + a/x)^(b*x)", "oo", "exp(a*b)"),
        ("x*(2 + sin(x))", "-oo", "-oo"),
        ("sin(sqrt(x + 1)) - sin(sqrt(x))", "oo", "0"),
        ("x*floor(1/x)", "0", "1"),
        ("(-2/3)^x", "oo", "0"),
        ("binomial(2*x, x)*sqrt(pi*x)/4^x", "oo", "1"),
        ("sqrt(pi)*x*exp(x^2)*erfc(x)", "oo", "1"),
        ("(x + 2)*gamma(x)", "-2", "1/2"),
        ("tan(x)", "1", "tan(1)"),
    ] {
        assert_eq!(
            engine().limit(&parse(text), point(at), Side::Both)?.to_string(),
            expected,
            "{text}"
        );
    }
    let positive = |name| engine().assume(Assumption::Less(0.into(), parse(name)));
    assert_eq!(
        positive("a").limit(&parse("exp(a*x)"), Point::Infinity, Side::Both)?,
        Limit::Infinity
    );
    assert_eq!(positive("x").limit(&parse("1/x"), 0, Side::Both)?, Limit::Infinity);
    let whole = engine().assume(Assumption::Integer(parse("x")));
    assert_eq!(whole.limit(&parse("sin(pi*x)"), Point::Infinity, Side::Both)?.to_string(), "0");
    Ok(())
}

#[test]
fn a_missing_limit_says_why() {
    for (text, at, kind, reason) in [
        ("floor(x)", "2", ErrorKind::Undefined, "2 from above and 1 from below"),
        ("sqrt(-1 + sqrt(-1)*x)", "0", ErrorKind::Undefined, "`side`"),
        ("x*cos(x)", "oo", ErrorKind::Undefined, "oscillates"),
        ("sqrt(x)", "-oo", ErrorKind::Undefined, "not real"),
        ("atan(a*x)", "oo", ErrorKind::Limit, "sign of `a`"),
        ("(abs(a) - a + 1/x)/(abs(a) - a + 2/x)", "oo", ErrorKind::Limit, "abs(a)"),
        ("f(x)", "0", ErrorKind::Limit, "`f(x)`"),
    ] {
        let error = engine().limit(&parse(text), point(at), Side::Both).expect_err(text);
        assert!(error.kind() == kind && error.message().contains(reason), "{text}: {error}");
    }
}

#[test]
fn series_with_roots_and_logarithms() -> Result<()> {
    for (text, at, side, expected) in [
        ("x^x", "0", Side::Both, "1 + x*log(x) + O(x^2*log(x)^2)"),
        ("sqrt(1 - x)/x", "1", Side::Both, "sqrt(1 - x) + (1 - x)^(3/2) + O((x - 1)^2)"),
        ("abs(x)", "0", Side::Below, "-x + O(x^2)"),
        ("log(x + 1)", "oo", Side::Both, "log(x) + 1/x + O(1/x^2)"),
        ("cbrt(-x)", "-oo", Side::Both, "(-x)^(1/3) + O(1/x^2)"),
        ("1 + exp(-1/x^2)", "0", Side::Both, "1 + O(x^2)"),
    ] {
        assert_eq!(engine().puiseux(&parse(text), point(at), side, 2)?.to_string(), expected);
    }
    let integral = engine().puiseux_of(
        Transform::Integral,
        &parse("log(x)/sin(x)"),
        0.into(),
        Side::Both,
        3,
    )?;
    assert_eq!(integral.truncated.to_string(), "log(x)^2/2 + x^2*log(x)/12 - x^2/24");
    for (text, reason) in [
        ("sqrt(x^2)", "`side`"),
        ("exp(1/x)", "essential singularity"),
        ("x^pi/x^3", "no rational number"),
        ("1/log(x)", "whole power of the logarithm"),
        ("x*sin(1/x)", "oscillates"),
    ] {
        let error = engine().puiseux(&parse(text), 0, Side::Both, 2).expect_err(text);
        assert!(
            error.kind() == ErrorKind::Undefined && error.message().contains(reason),
            "{error}"
        );
    }
    Ok(())
}

#[test]
fn every_digit_is_right() -> Result<()> {
    for (text, digits, expected) in [
        ("pi", 30, "3.14159265358979323846264338328"),
        ("exp(10^-100) - 1", 3, "1.00e-100"),
        ("sin(10^22)", 8, "-0.85220085"),
        ("9.9996", 4, "10.00"),
        ("0.25", 1, "0.2"),
        ("-0.35", 1, "-0.4"),
        ("0.25 + 10^-5000", 1, "0.3"),
        ("10^-5", 2, "0.000010"),
        ("exp(10^15)", 3, "6.72e434294481903251"),
        ("(-8)^(1/3)", 3, "1.00 + 1.73*sqrt(-1)"),
        ("log(exp(sqrt(-1)*pi))", 3, "3.14*sqrt(-1)"),
        ("floor(log(8)/log(2))", 1, "3"),
        ("sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)", 9, "0"),
        ("digamma(1)", 12, "-0.577215664902"),
        ("rootsum(t^5 - t - 1, t, t^4)", 3, "4.00"),
    ] {
        assert_eq!(Engine::new().evaluate(&parse(text), digits)?.to_string(), expected, "{text}");
    }
    for (text, kind) in [
        ("x", ErrorKind::Usage),
        ("f(1)", ErrorKind::Undefined),
        ("1/(sqrt(2)^2 - 2)", ErrorKind::Undefined),
        ("digamma(2) - digamma(1) - 1", ErrorKind::Limit),
        ("exp(exp(100))", ErrorKind::Limit),
    ] {
        assert_eq!(engine().evaluate(&parse(text), 9).expect_err(text).kind(), kind, "{text}");
    }
    Ok(())
}

#[test]
fn digits_are_rounded_rightly_beside_every_power_of_two_and_ten() -> Result<()> {
    let powers = (-8..8).flat_map(|k| [format!("2^({k})"), format!("10^({k})")]);
    let centres = powers.chain(["9.95", "99.995", "0.099975"].map(String::from));
    for (centre, digits) in centres.flat_map(|c| [1, 2, 4, 15, 30].map(|n| (c.clone(), n))) {
        for (sign, gap) in ["+", "-"].into_iter().flat_map(|s| [3, 14, 20, 60].map(|n| (s, n))) {
            let text = format!("{centre}*(1 {sign} 10^-{gap})");
            let printed = Engine::new().evaluate(&parse(&text), digits)?.to_string();
            let (body, shift) = printed.split_once('e').unwrap_or((&printed, "0"));
            let significand = body.replace('.', "");
            assert_eq!(significand.trim_start_matches('0').len(), digits as usize, "{text}");
            let places = body.split_once('.').map_or(0, |parts| parts.1.len());
            let error = format!("({text})*10^({places} - ({shift})) - {significand}");
            let error = ringfold::normalize(&parse(&format!("1 - 4*({error})^2")))?.to_string();
            assert!(!error.starts_with('-'), "{text} to {digits} digits is {printed}");
        }
    }
    Ok(())
}

#[test]
fn a_part_that_is_not_proved_zero_is_reported() -> Result<()> {
    let digits = engine().evaluate(&parse("1 + sqrt(-1)*(digamma(2) - digamma(1) - 1)"), 3)?;
    assert_eq!(digits.to_string(), "1.00");
    assert!(digits.unproved_below.is_some_and(|decade| decade < -400));
    assert_eq!(engine().evaluate(&parse("1 + sqrt(-1)*sin(pi)"), 3)?.unproved_below, None);
    Ok(())
}

#[test]
fn rules_define_functions_for_calculus() -> Result<()> {
    let rules = "g(?a) => sin(?a)\nh(?a) => sqrt(?a + ?a^2)\nq(?a) => ?a^2\nc(?a) => k".parse()?;
    let engine = Engine::new().with_rules(Rules::default().and(rules));
    assert_eq!(engine.derivative(&parse("g(2*x)"), 1)?.to_string(), "2*cos(2*x)");
    assert_eq!(engine.limit(&parse("g(x)/x"), 0, Side::Both)?.to_string(), "1");
    assert_eq!(engine.evaluate(&parse("g(1)"), 3)?.to_string(), "0.841");
    assert_eq!(engine.integrate_between(&parse("q(x)"), 0, 3)?.to_string(), "9");
    assert_eq!(engine.puiseux(&parse("h(x)"), 0, Side::Above, 1)?.to_string(), "sqrt(x) + O(x)");
    // The variable is that of the input, and not the one that the rule brings.
    assert!(engine.derivative(&parse("c(x)"), 1).is_err());
    assert_eq!(engine.with_main_variable("x").derivative(&parse("c(x)"), 1)?.to_string(), "0");
    Ok(())
}

#[test]
fn a_derivative_has_its_like_terms_added() -> Result<()> {
    let third = Engine::new().derivative(&parse("x^x"), 3)?;
    assert_eq!(third.to_string(), "x^x*(log(x) + 1)^3 + 3*x^x*(log(x) + 1)/x - x^x/x^2");
    Ok(())
}

#[test]
fn a_value_out_of_range_is_named_at_once() -> Result<()> {
    for text in ["1 + 2^(10^20)", "gamma(10^20 + 1/2)/3", "atan(cosh(10^20))"] {
        let error = engine().evaluate(&parse(text), 15).unwrap_err();
        assert!(error.message().contains("` is out of range"), "{text}: {error}");
    }
    // This overflows only while its base is blurred.
    assert_eq!(Engine::new().evaluate(&parse("(1 + 10^-900)^(10^900)"), 3)?.real, "2.72");
    Ok(())
}

//! Series, recurrences, and what they tell `equal`.

use crate::common::{Random, check, parse, rewritten};
use num_rational::BigRational;
use num_traits::ToPrimitive;
use quickcheck::{Arbitrary, Gen, TestResult};
use ringfold::{Domain, Engine, ErrorKind, Expansion, Expr, Node, Point, Result, Rules, Transform};

type Function = fn(f64) -> f64;

const FUNCTIONS: [(&str, Function); 13] = [
    ("exp", f64::exp),
    ("log", f64::ln),
    ("sqrt", f64::sqrt),
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("asin", f64::asin),
    ("acos", f64::acos),
    ("atan", f64::atan),
    ("sinh", f64::sinh),
    ("cosh", f64::cosh),
    ("tanh", f64::tanh),
    ("asinh", f64::asinh),
];

/// A random expression in elementary functions of `x`, which often cancels or has a pole.
#[derive(Clone, Debug)]
struct Elementary(Expr);

impl Arbitrary for Elementary {
    fn arbitrary(g: &mut Gen) -> Self {
        let mut pool = ["1", "2", "x^2", "1 - x", "x", "1 + x", "x"].map(parse).to_vec();
        for _ in 0..*g.choose(&[2, 3, 5]).unwrap() {
            let a = g.choose(&pool[pool.len() - 2..]).unwrap().clone();
            let b = g.choose(&pool).unwrap().clone();
            pool.push(match g.choose(b"+--*//ffff").unwrap() {
                b'+' => a + b,
                b'-' => a - b,
                b'*' => a * b,
                b'/' => b / a,
                _ => Expr::call(g.choose(&FUNCTIONS).unwrap().0, [a]),
            });
        }
        Self(pool.pop().unwrap())
    }
}

/// The value in floating point; NaN if it is not real.
fn approximate(expr: &Expr, x: f64) -> f64 {
    expr.fold(|node: Node<f64>| match node {
        Node::Number(number) => BigRational::from(&number).to_f64().unwrap(),
        Node::Variable("pi") => std::f64::consts::PI,
        Node::Variable(_) => x,
        Node::Neg(a) => -a,
        Node::Add(a, b) => a + b,
        Node::Sub(a, b) => a - b,
        Node::Mul(a, b) => a * b,
        Node::Div(a, b) => a / b,
        Node::Pow(a, b) => a.powf(b),
        Node::Call(name, a) => FUNCTIONS.iter().find(|f| f.0 == name).unwrap().1(a[0]),
    })
}

/// A divisor that is zero in disguise takes a share of the budget, so that is kept small.
fn engine() -> Engine {
    Engine::new().with_main_variable("x").with_budget(100_000_000)
}

fn series(engine: &Engine, text: &str, at: &str, order: i64) -> Result<Expansion> {
    let point = match at {
        "oo" => Point::Infinity,
        "-oo" => Point::NegativeInfinity,
        _ => parse(at).into(),
    };
    engine.series(&parse(text), point, order)
}

fn with_packs(names: &[&str]) -> Engine {
    let packs = names.iter().map(|name| Rules::pack(name).unwrap());
    engine().with_rules(packs.fold(Rules::none(), Rules::and))
}

#[cfg(feature = "cli")]
#[test]
fn worked_cases() {
    use num_traits::Zero;
    use serde_json::Value;

    use crate::common::{point, value};

    let json = |line| serde_json::from_str::<Value>(line).unwrap();
    let cases: Vec<Value> = include_str!("../cases/series.jsonl").lines().map(json).collect();
    let requests: String = cases.iter().map(|case| format!("{}\n", case["request"])).collect();
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_ringfold"));
    let output = command.arg("batch").write_stdin(requests).output().unwrap().stdout;
    let replies: Vec<Value> = str::from_utf8(&output).unwrap().lines().map(json).collect();
    assert_eq!(replies.len(), cases.len());
    for (case, reply) in cases.iter().zip(&replies) {
        let (expected, kind) = (&case["expect"], &reply["error"]["kind"]);
        for (field, wanted) in expected.as_object().unwrap() {
            let holds = match (field.as_str(), wanted, &reply[field]) {
                ("error" | "or_error", ..) => {
                    kind.is_string() && [&expected["error"], &expected["or_error"]].contains(&kind)
                }
                (_, Value::String(a), Value::String(b)) => (0..8).all(|number| {
                    value(&(parse(a) - parse(b)), &point(number, 1 << 40)).unwrap().is_zero()
                }),
                (.., got) => wanted == got,
            };
            assert!(holds, "{}: {field} should be {wanted} in {reply}", case["id"]);
        }
    }
}

#[test]
fn a_longer_expansion_extends_a_shorter_one() {
    fn extends(expr: &Expr, place: u8, order: u8) -> TestResult {
        let point = [0.into(), 0.into(), 1.into(), Point::Infinity][usize::from(place % 4)].clone();
        let order = i64::from(order % 5) - 1;
        let Ok(short) = engine().series(expr, point, order) else { return TestResult::discard() };
        let long = match short.to_order(order + 2) {
            Err(error) if error.kind() == ErrorKind::Limit => return TestResult::discard(),
            outcome => outcome.unwrap(),
        };
        let shared: Vec<_> = long.terms.into_iter().filter(|term| term.0 < order).collect();
        assert_eq!(short.terms, shared, "{expr}");
        TestResult::passed()
    }
    check(150, (|Elementary(e), place, order| extends(&e, place, order)) as fn(_, _, _) -> _);
    check(100, (|Random(e), place, order| extends(&e, place, order)) as fn(_, _, _) -> _);
}

#[test]
fn equal_inputs_give_equal_series() {
    fn agree(engine: &Engine, expr: &Expr) -> TestResult {
        let Ok(series) = engine.series(expr, 0, 3) else { return TestResult::discard() };
        let canonical = engine.clone().with_rules(Rules::none()).normalize(expr).unwrap();
        let singular = parse("exp(1/x)");
        for other in [rewritten(expr), canonical.fraction.to_expr(), expr + &singular - &singular] {
            let got = engine.series(&other, 0, 3).map(|series| series.to_string());
            assert_eq!(got, Ok(series.to_string()), "{expr} as {other}");
        }
        TestResult::passed()
    }
    fn modular(Random(expr): Random) -> TestResult {
        agree(&engine().with_domain("GF(5)".parse::<Domain>().unwrap()), &expr)
    }
    check(150, (|Elementary(e)| agree(&engine(), &e)) as fn(_) -> _);
    check(100, (|Random(e)| agree(&engine(), &e)) as fn(_) -> _);
    check(50, modular as fn(_) -> _);
}

#[test]
fn a_series_is_near_its_function_on_both_sides() {
    fn is_near(Elementary(expr): Elementary) -> TestResult {
        let Ok(series) = engine().series(&expr, 0, 6) else { return TestResult::discard() };
        let shorter = series.to_order(4).unwrap().truncated;
        for x in [1.0 / 1024.0, -1.0 / 1024.0] {
            let (exact, near) = (approximate(&expr, x), approximate(&series.truncated, x));
            if !(exact - near).is_finite() {
                return TestResult::discard();
            }
            let slack = 1e-9 * (1.0 + exact.abs()) + (near - approximate(&shorter, x)).abs();
            assert!((exact - near).abs() < slack, "{expr} at {x}");
        }
        TestResult::passed()
    }
    check(200, is_near as fn(_) -> _);
}

#[test]
fn whatever_cancels_the_terms_are_right() {
    for (text, at, order, expected) in [
        ("1/(sin(x)^2 + cos(x)^2 - 1 + x^40)", "0", -39, "1/x^40 + O(1/x^39)"),
        ("1/(sqrt(2 + x)^2 - 2)", "0", 2, "1/x + O(x^2)"),
        ("exp((sqrt(2 + x)^2 - 2)/x)", "0", 2, "exp(1) + O(x^2)"),
        ("sin(x)^2 + cos(x)^2", "a", 3, "1 + O((x - a)^3)"),
        ("f(sqrt(x) - sqrt(x)) + x", "0", 2, "f(0) + x + O(x^2)"),
        ("exp(1/x)*exp(x - 1/x)", "0", 2, "1 + x + O(x^2)"),
        ("sin(sqrt(x))/sqrt(x)", "0", 3, "1 - x/6 + x^2/120 + O(x^3)"),
        ("acos(1 - x)^2", "0", 3, "2*x + x^2/3 + O(x^3)"),
        ("log(sin(x)) - log(x)", "0", 4, "-x^2/6 + O(x^4)"),
        ("x*log(x + 1) - x*log(x)", "oo", 2, "1 - 1/(2*x) + O(1/x^2)"),
        ("sqrt(x)*(sqrt(x + 1) - sqrt(x))", "oo", 2, "1/2 - 1/(8*x) + O(1/x^2)"),
        ("sqrt(x^2 + 1)", "-oo", 2, "-x - 1/(2*x) + O(1/x^2)"),
        ("log(x + sqrt(x^2 + a))", "0", 2, "log(sqrt(a)) + x/sqrt(a) + O(x^2)"),
        ("log(1 + log(a + x))", "0", 1, "log(log(a) + 1) + O(x)"),
        ("cbrt(a + x)", "0", 2, "cbrt(a) + cbrt(a)*x/(3*a) + O(x^2)"),
        ("1/(log(6) - log(2) - log(3) + x)", "0", 1, "1/x + O(x)"),
        ("1/sin(x)", "pi", 2, "-1/(x - pi) - (x - pi)/6 + O((x - pi)^2)"),
        ("tan(x)", "pi/2", 1, "-1/(x - pi/2) + O(x - pi/2)"),
        ("1/(1 - x^1000000000)", "0", 2_000_000_000, "1 + x^1000000000 + O(x^2000000000)"),
    ] {
        let got = series(&engine(), text, at, order).map(|series| series.to_string());
        assert_eq!(got.as_deref(), Ok(expected), "{text}");
    }
}

#[test]
fn a_refusal_says_why() {
    use ErrorKind::*;
    for (text, at, kind, reason) in [
        ("x^9*exp(1/x)", "0", Undefined, "essential singularity"),
        ("sqrt(x) - sqrt(x) + sin(x)", "oo", Undefined, "essential singularity"),
        ("x^9*log(x)", "0", Undefined, "branch point"),
        ("x^(19/2)", "0", Undefined, "branch point"),
        ("cbrt(x)", "0", Undefined, "branch point"),
        ("sqrt(x^2)", "0", Undefined, "branch point"),
        ("sqrt(x)*sqrt(1/x)", "0", Undefined, "branch point"),
        ("log(x^2) - 2*log(x)", "0", Undefined, "branch point"),
        ("log(-1 + sqrt(-1)*x)", "0", Undefined, "branch cut"),
        ("atan(1/x)", "0", Undefined, "branch cut"),
        ("log(-1 + sqrt(a)*x)", "0", Undefined, "branch cut"),
        ("log(-1 + sqrt(a + x) - sqrt(a + 2*x))", "0", Undefined, "branch cut"),
        ("sqrt(a + 100 + sqrt(-1)*x)", "0", Undefined, "if `a + 100` is negative"),
        ("atan(x + sqrt(a))", "0", Undefined, "branch cut"),
        ("f(x)", "0", Undefined, "unknown function"),
        ("0/((x + 1)^2 - x^2 - 2*x - 1)", "0", Undefined, "division by zero"),
        ("1/(sin(x)^2 + cos(x)^2 - 1)", "1", Undefined, "division by zero"),
        ("1/(tan(2*x)*(1 - tan(x)^2) - 2*tan(x) + asin(sin(x)) - x)", "0", Limit, "shows no term"),
        ("1/(zeta(2) - pi^2/6 + x)", "0", Limit, "cannot decide"),
        ("x^(-10^30)", "0", Limit, "no exponent beyond"),
    ] {
        let error = series(&engine(), text, at, 3).expect_err(text);
        assert!(error.kind() == kind && error.message().contains(reason), "{text}: {error}");
    }
    for order in [i64::MIN, 1 << 30, i64::MAX] {
        assert_eq!(series(&engine(), "exp(x)", "0", order).unwrap_err().kind(), Limit);
    }
    let unbounded = engine().taylor(&parse("sin(x)^5/(x + y)"), &[], 3).unwrap_err();
    assert!(unbounded.message().contains("no Taylor expansion"), "{unbounded}");
}

#[test]
fn values_and_rules_decide_what_is_zero() -> Result<()> {
    let text = "1/(sqrt(2 + x)^2 - 2)";
    assert_eq!(series(&with_packs(&[]), text, "0", 1)?.valuation, Some(-1));
    let own = engine().with_rules("f(?t)^2 + g(?t)^2 => 1\nh(?t) => 1 + ?t".parse()?);
    assert_eq!(series(&own, "1/(f(1)^2 + g(1)^2 - 1 + x)", "0", 1)?.valuation, Some(-1));
    assert_eq!(series(&own, "1/h(x)", "0", 2)?.to_string(), "1 - x + O(x^2)");
    Ok(())
}

#[test]
fn derivatives_integrals_and_reversions() -> Result<()> {
    for (transform, text, point, expected) in [
        (Transform::Derivative, "atan(x)", Point::NegativeInfinity, "1/x^2 + O(1/x^3)"),
        (Transform::Integral, "1/(1 + x^2)", Point::Infinity, "-1/x + O(1/x^3)"),
        (Transform::Reversion, "x^2", 1.into(), "1 + (x - 1)/2 - (x - 1)^2/8 + O((x - 1)^3)"),
    ] {
        assert_eq!(engine().series_of(transform, &parse(text), point, 3)?.to_string(), expected);
    }
    for (transform, text) in [(Transform::Integral, "1/sin(x)"), (Transform::Reversion, "cos(x)")] {
        let error = engine().series_of(transform, &parse(text), 0.into(), 3).unwrap_err();
        assert!(error.message().contains("branch point"), "{error}");
    }
    Ok(())
}

#[test]
fn a_far_coefficient_needs_none_before_it() -> Result<()> {
    let far =
        |text, index: i64| Engine::new().with_main_variable("x").coefficient(&parse(text), index);
    let fibonacci = far("x/(1 - x - x^2)", 1_000_000)?.to_string();
    assert_eq!((fibonacci.len(), &fibonacci[..12]), (208_988, "195328212870"));
    assert!(fibonacci.ends_with("8242546875"));
    assert_eq!(far("1/(2 - 2*x)", i64::MAX)?.to_string(), "1/2");
    assert_eq!(far("1/(a*x^2 - x^3)", 3)?.to_string(), "1/a^6");
    Ok(())
}

#[test]
fn deep_input_needs_no_stack() {
    let depth = 5000;
    let nested = format!("{}x{}", "sin(".repeat(depth), ")".repeat(depth));
    let expansion = series(&Engine::new(), &nested, "0", 4).unwrap();
    assert_eq!(expansion.to_string(), "x - 2500*x^3/3 + O(x^4)");
}

#[test]
fn equal_finds_differences_by_series() -> Result<()> {
    for (a, b) in [
        ("sin(2*x)", "2*sin(x)"),
        ("sin(tan(x))", "tan(sin(x))"),
        ("exp(x + y)", "exp(x) + exp(y)"),
        ("sqrt(x^2)", "x"),
        ("asin(sin(x))", "x"),
        ("sin(x)^2 + cos(x)^2 + sin(x/10^9)^9", "1"),
    ] {
        assert!(Engine::new().equal(&parse(a), &parse(b))?.is_different(), "{a} and {b}");
    }
    Ok(())
}

#[test]
fn agreement_to_a_high_order_is_not_equality() -> Result<()> {
    let verdict = engine().equal(&parse("sin(x)"), &parse("sin(x + x^200/10^999)"))?;
    assert!(!verdict.is_equal());
    Ok(())
}

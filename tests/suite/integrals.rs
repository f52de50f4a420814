//! Integrals of fractions.

use quickcheck::{Arbitrary, Gen};
use ringfold::{Assumption, Engine, ErrorKind, Expr, Node, Point};

use crate::common::{check, parse};
use crate::number_fields::approximately;

/// A fraction in `x` whose denominator has factors of each shape, and no zero between 0 and 1.
#[derive(Clone, Debug)]
struct Integrand(Expr);

impl Arbitrary for Integrand {
    fn arbitrary(g: &mut Gen) -> Self {
        let factors = [
            "x + 2",
            "2x - 3",
            "x^2 + x + 1",
            "x^2 - 3",
            "x^3 + 2",
            "x^4 + 1",
            "x^5 + 1",
            "x^4 + 4x^2 + 1",
            "x^4 - x^2 + 3",
            "(x + 1)^3 + 5",
            "x^2 + sqrt(2)",
            "x^4 - 3x^2 + 4",
            "x^6 + 3x^3 + 1",
        ];
        let mut factor =
            || parse(g.choose(&factors).unwrap()).pow(*g.choose(&[0, 1, 1, 2]).unwrap());
        let denominator = factor() * factor();
        let mut term = || {
            *g.choose(&[-2, 1, 3]).unwrap() * parse("x").pow(*g.choose(&[0, 1, 2, 3, 5]).unwrap())
        };
        Self((term() + term()) / denominator)
    }
}

#[test]
fn the_derivative_of_an_integral_is_the_integrand() {
    fn holds(Integrand(integrand): Integrand, extra: u8) -> Result<(), ringfold::Error> {
        let extras =
            ["0", "1/(x^2 + a)", "x/(a*x^3 + b)", "a/(x^3 + x + b)", "1/(x^4 + a*x^2 + b)"];
        let integrand = integrand + parse(extras[usize::from(extra) % extras.len()]);
        let engine = Engine::new().with_main_variable("x");
        let integral = engine.integrate(&integrand)?.expr;
        let verdict = engine.equal(&engine.derivative(&integral, 1)?, &integrand)?;
        assert!(verdict.is_equal(), "{integral} is {verdict} for {integrand}");
        Ok(())
    }
    check(20, holds as fn(Integrand, u8) -> _);
}

/// Simpson's rule from 0 to 1.
fn area(integrand: &Expr) -> f64 {
    let at = |k: i64| approximately(&integrand.substitute(&[("x", Expr::from(k) / 400)])).re;
    (0..200).map(|k| at(2 * k) + 4.0 * at(2 * k + 1) + at(2 * k + 2)).sum::<f64>() / 1200.0
}

#[test]
fn a_definite_integral_is_the_area() {
    fn holds(Integrand(integrand): Integrand) -> Result<(), ringfold::Error> {
        let integral = Engine::new().integrate_between(&integrand, 0, 1)?.expr;
        let (value, area) = (approximately(&integral), area(&integrand));
        assert!((value - area).norm() < 1e-6 * (1.0 + area.abs()), "{integral} is not {area}");
        Ok(())
    }
    check(25, holds as fn(Integrand) -> _);
}

#[test]
fn arctangents_do_not_jump() {
    // The one arctangent of (x^3 - 3x)/(x^2 - 2) has this derivative too, and jumps at sqrt(2).
    let integrand = parse("(x^4 - 3x^2 + 6)/(x^6 - 5x^4 + 5x^2 + 4)");
    let integral = Engine::new().integrate(&integrand).unwrap().expr;
    let at = |x: i64| approximately(&integral.substitute(&[("x", x.into())])).re;
    let area = area(&integrand.substitute(&[("x", parse("x + 1"))]));
    assert!((at(2) - at(1) - area).abs() < 1e-6);
}

#[test]
fn poles_and_divergence_are_found_exactly() {
    let between =
        |text, from: Point, to: Point| Engine::new().integrate_between(&parse(text), from, to);
    let at = |text| Point::At(parse(text));
    for (text, from, to) in [
        ("1/(x - 1)^4", at("-1"), at("3")),
        ("1/(x^2 - 2)", at("0"), at("sqrt(8)/2")),
        ("1/(x^2 - 2)", at("0"), at("1.4142135623730950488016887242097")),
        ("1/(x^5 - x - 1)", Point::Infinity, at("1")),
        ("1/(x - pi)", at("3"), at("22/7")),
        ("x/(x^2 + 1)", Point::NegativeInfinity, Point::Infinity),
    ] {
        assert_eq!(between(text, from, to).unwrap_err().kind(), ErrorKind::Undefined, "{text}");
    }
    assert!(between("1/(x^2 - 2)", at("0"), at("1.4142135623730950488016887242096")).is_ok());
    let whole_line =
        between("1/((x - sqrt(-1))*(x + sqrt(-4)))", Point::NegativeInfinity, Point::Infinity);
    assert!(
        (approximately(&whole_line.unwrap().expr) - approximately(&parse("2*pi/3"))).norm() < 1e-9
    );
    let complex = between("1/((x + sqrt(-4))*(x^4 + 1))", at("0"), at("1")).unwrap().expr;
    let expected = parse("0.0887694886654 - 0.406584471372*sqrt(-1)");
    assert!((approximately(&complex) - approximately(&expected)).norm() < 1e-9, "{complex}");
    let crossed = between("1/((x^2 + sqrt(-1))*(x^2 - 2))", at("0"), at("2"));
    assert_eq!(crossed.unwrap_err().kind(), ErrorKind::Undefined);
}

#[test]
fn conditions_name_what_was_divided_by() {
    let engine = Engine::new().with_main_variable("x");
    for (text, expected) in [
        ("1/((x - a)*(x - b))", &["a - b"][..]),
        ("b/(a + b*x)", &[]),
        ("x/a", &[]),
        ("1/(x^3 + x + t)", &["27*t^2 + 4"]),
    ] {
        let integral = engine.integrate(&parse(text)).unwrap();
        assert_eq!(Vec::from_iter(integral.conditions.iter().map(ToString::to_string)), expected);
    }
}

#[test]
fn a_sum_over_roots_has_a_variable_of_its_own() {
    let integral = Engine::new().with_main_variable("x").integrate(&parse("1/(x^3 + x + t)"));
    let bound = integral
        .unwrap()
        .expr
        .fold(|node: Node<Option<&str>>| match node {
            Node::Variable(name) => Some(name),
            Node::Call("rootsum", arguments) => arguments[1],
            _ => None,
        })
        .map(String::from);
    assert_eq!(bound.as_deref(), Some("t1"));
}

#[test]
fn a_rational_sum_over_roots_is_a_trace() -> Result<(), ringfold::Error> {
    let equal = |a, b| ringfold::equal(&parse(a), &parse(b));
    assert!(
        equal("rootsum(t^3 + t + 1, t, 1/((3t^2 + 1)*(x - t)))", "1/(x^3 + x + 1)")?.is_equal()
    );
    assert!(equal("rootsum(a*t^2 + t + sqrt(2), t, t)", "-1/a")?.is_equal());
    assert!(equal("rootsum(t^3 + t + 1, t, t^2)", "2")?.is_different());
    assert!(!equal("rootsum(t^2 - 2, t, log(3 - t))", "log(7)")?.is_different());
    assert_eq!(
        equal("rootsum(t^2 - 1, t, 1/(t - 1))", "0").unwrap_err().kind(),
        ErrorKind::Undefined
    );
    Ok(())
}

#[test]
fn a_sign_that_matters_must_be_assumed() -> Result<(), ringfold::Error> {
    let (engine, a) = (Engine::new().with_main_variable("x"), parse("a"));
    let area =
        |engine: Engine| engine.integrate_between(&parse("1/(x^2 + a^2)"), 0, Point::Infinity);
    assert_eq!(area(engine.clone()).unwrap_err().kind(), ErrorKind::Limit);
    let positive = area(engine.clone().assume(Assumption::Less(0.into(), a.clone())))?;
    assert_eq!(positive.to_string(), "pi/(2*a)");
    assert_eq!(area(engine.assume(Assumption::Less(a, 0.into())))?.to_string(), "-pi/(2*a)");
    Ok(())
}

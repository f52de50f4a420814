//! The three jobs in other domains than Q, and under side relations.

use crate::common::{Random, check, parse, rewritten};
use quickcheck::TestResult;
use ringfold::{Engine, ErrorKind, Expr, Verdict};

fn over(domain: &str) -> Engine {
    Engine::new().with_domain(domain.parse().unwrap())
}

fn assuming(relations: &[&str]) -> Engine {
    let assume = |engine: Engine, text: &&str| {
        let (left, right) = text.split_once('=').unwrap();
        engine.assuming(parse(left), parse(right))
    };
    relations.iter().fold(Engine::new(), assume)
}

#[test]
fn canonical_forms_in_each_domain() {
    let cases = [
        ("GF(7)", "(x^2 + 3)/(3*x + 6)", "5*x + 4"),
        ("GF(7)", "x^8 + 8*x^(3 + 4) + 0.5", "x^8 + x^7 + 4"),
        ("GF(7)", "x^(n + 7) - x^n + f(8)", "6*x^n + x^(n + 7) + f(1)"),
        ("GF(7)", "3^(10^30)", "4"),
        ("GF(3)", "(x + 1)^(3^20)", "x^3486784401 + 1"),
        ("GF(170141183460469231731687303715884105727)", "2^127*x/(x - x^2)*(1 - x)", "1"),
        ("Z/8", "(2*x + 1)^4 + x/3", "3*x + 1"),
        ("Z/7", "(x^2 - 1)/(x + 1)", "x + 6"),
        ("Z[i]", "(x^2 + 1)/(I*x - 1)", "-x*I - 1"),
        ("Z[i]", "1/(1 + I)^2 + I^(10^30 + 1)", "I/2"),
        ("Z[i]", "1/((1 + I)*x + 2)", "1/(x*I + x + 2)"),
        ("Q(i)", "1/((1 + I)*x + 2)", "(-1/2*I + 1/2)/(x - I + 1)"),
    ];
    for (domain, text, expected) in cases {
        assert_eq!(over(domain).normalize(&parse(text)).unwrap().to_string(), expected, "{domain}");
    }
}

#[test]
fn what_a_domain_lacks_is_named() {
    let cases = [
        ("GF(7)", "x/14", "`14` is zero modulo 7"),
        ("GF(5)", "0.2", "`0.2`"),
        ("Z/8", "x/6", "6 has no inverse modulo 8"),
        ("Z/8", "1/(x + 1)", "`x + 1`"),
        ("Q(i)", "1/(I^2 + 1)", "`I^2 + 1`"),
    ];
    for (domain, text, cause) in cases {
        let (engine, expr) = (over(domain), parse(text));
        for error in [
            engine.normalize(&expr).unwrap_err(),
            engine.simplify(&expr).unwrap_err(),
            engine.equal(&expr, &expr).unwrap_err(),
        ] {
            assert!(
                error.kind() == ErrorKind::Undefined && error.message().contains(cause),
                "{error}"
            );
        }
    }
    for domain in ["GF(15)", "GF(-7)", "Z/1", "Z/2.5", "R"] {
        assert_eq!(domain.parse::<ringfold::Domain>().unwrap_err().kind(), ErrorKind::Usage);
    }
}

#[test]
fn a_witness_comes_where_the_field_has_one() {
    let witness = |domain| match over(domain).equal(&parse("x^2"), &parse("x")).unwrap() {
        Verdict::Different { witness, .. } => witness.map(|point| point.to_string()),
        verdict => panic!("{verdict}"),
    };
    assert_eq!((witness("GF(2)"), witness("GF(3)")), (None, Some("x = 2".into())));
}

#[test]
fn simplify_uses_the_domain() {
    let cases = [
        (over("GF(7)"), "10*x*y + 3*x*z", "3*x*(y + z)"),
        (over("GF(7)"), "8*x^8", "x^8"),
        (over("GF(2)"), "(x + y)^2 + y^2", "x^2"),
        (over("Z[i]"), "(x + I)*(x - I) + I*I", "x^2"),
        (assuming(&["s^2 + c^2 = 1"]), "a*s^2 + b + a*c^2", "a + b"),
    ];
    for (engine, text, expected) in cases {
        assert_eq!(engine.simplify(&parse(text)).unwrap().to_string(), expected);
    }
}

#[test]
fn forms_modulo_side_relations() {
    let circle = ["s^2 + c^2 = 1"];
    let cases: [(&[&str], _, _, &[&str]); 8] = [
        (&["x^2 = -1"], "x^(10^9 + 1)", "x", &[]),
        (&["x^2 = 2", "y^2 = 3"], "1/(x + y)", "-x + y", &[]),
        (&["x^3 = 2"], "f(x^4) - f(2*x) + x/x", "1", &[]),
        (&["x^3 = 2"], "(x^2 - x*y + y^2)/(y^3 + 2)", "1/(x + y)", &["y^3 + 2"]),
        (&circle, "s^2/(1 - c)", "c + 1", &["c - 1"]),
        (&circle, "(s^3 + s*c^2)/(a*(1 - c^2))", "1/(a*s)", &[]),
        // (1 - c)/s is the same value, but has a pole where this has none.
        (&circle, "s/(1 + c)", "s/(c + 1)", &[]),
        (&["sin(x)^2 + cos(x)^2 = 1"], "sin(x)^4 - cos(x)^4 + 2*cos(x)^2", "1", &[]),
    ];
    for (relations, text, expected, conditions) in cases {
        let normalized = assuming(relations).normalize(&parse(text)).unwrap();
        assert_eq!(normalized.to_string(), expected);
        assert_eq!(
            normalized.conditions.iter().map(ToString::to_string).collect::<Vec<_>>(),
            conditions,
            "{text}"
        );
    }
    assert!(assuming(&circle).equal(&parse("s/(1 + c)"), &parse("(1 - c)/s")).unwrap().is_equal());
    assert!(assuming(&circle).equal(&parse("s"), &parse("c")).unwrap().is_different());
    for (relations, text, cause) in [
        (&["x^2 = 1"][..], "1/(x - 1)", "zero divisor"),
        (&["x*y = 1", "x = 0"], "z", "contradict"),
    ] {
        assert!(assuming(relations).normalize(&parse(text)).unwrap_err().message().contains(cause));
    }
}

#[test]
fn relations_about_atoms_hold() {
    let verdict = |relations: &[&str], a, b| {
        assuming(relations).equal(&parse(a), &parse(b)).map(|verdict| verdict.to_string())
    };
    assert_eq!(verdict(&["n = 2", "x^n = 3"], "x^n", "3").unwrap(), "equal");
    assert_eq!(verdict(&["x = 1", "f(x) = 3"], "f(1)", "3").unwrap(), "equal");
    assert_eq!(verdict(&["y*cos(0) = 1"], "y", "1").unwrap(), "equal");
    assert_eq!(verdict(&["x = f(x)"], "y", "1").unwrap(), "different");
    assert!(verdict(&["x = 1", "f(x) = 3", "f(1) = 4"], "y", "y").is_err());
}

#[test]
fn a_divisor_in_an_exponent_is_a_condition_modulo_a_prime_too() {
    assert_eq!(over("GF(5)").normalize(&parse("x^(y/y)")).unwrap().conditions[0].to_string(), "y");
}

#[test]
fn the_main_variable_is_the_one_that_is_written() {
    let diff = |text| {
        Engine::new().diff(&parse(text)).map(|d| d.to_string()).map_err(|error| error.kind())
    };
    assert_eq!(diff("sqrt(2)*x^2 + sqrt(3)"), Ok("2*x*sqrt(2)".into()));
    assert_eq!(diff("sqrt(2)"), Ok("0".into()));
    assert_eq!(diff("sin(x)"), Ok("cos(x)".into()));
    assert_eq!(diff("f(x)"), Err(ErrorKind::Undefined));
    assert_eq!(diff("y^2 + x - x"), Err(ErrorKind::Usage));
}

#[test]
fn euclid_stays_over_z_where_it_can() {
    let bezout = Engine::new().xgcd(&parse("2*x + 1"), &parse("4*x^2 - 1")).unwrap();
    assert_eq!(bezout.map(|part| part.to_string()), ["2*x + 1", "1", "0"]);
    assert_eq!(
        over("Z").divide(&parse("x"), &parse("2*x + 1")).unwrap_err().kind(),
        ErrorKind::Undefined
    );
    assert_eq!(
        over("Q").inverse(&parse("3"), &parse("7")).unwrap_err().kind(),
        ErrorKind::Undefined
    );
}

/// Each setting with `z2` for the imaginary unit, where it has one.
fn setting(choice: u8, expr: &Expr) -> (Engine, Expr) {
    let gaussian = expr.substitute(&[("z2", parse("I"))]);
    match choice % 6 {
        0 => (over("GF(3)"), expr.clone()),
        1 => (over("GF(2305843009213693951)"), expr.clone()),
        2 => (over("Z/9"), expr.clone()),
        3 => (over("Z[i]"), gaussian),
        4 => (over("Q(i)"), gaussian),
        _ => (assuming(&["x^2 = 2", "y^2 + y = x", "z2 = x*y", "z10 = 3"]), expr.clone()),
    }
}

#[test]
fn the_jobs_agree_with_each_other_in_every_setting() {
    fn property(Random(expr): Random, choice: u8) -> TestResult {
        let (engine, expr) = setting(choice, &expr);
        let Ok(normalized) = engine.normalize(&expr) else { return TestResult::discard() };
        let simplified = engine.simplify(&expr).unwrap().expr;
        assert!(simplified.size() <= expr.size());
        for twin in [rewritten(&expr), parse(&normalized.to_string()), simplified] {
            assert_eq!(engine.normalize(&twin).unwrap().fraction, normalized.fraction, "{twin}");
            assert!(engine.equal(&twin, &expr).unwrap().is_equal());
        }
        TestResult::from_bool(engine.equal(&(&expr + 1), &expr).unwrap().is_different())
    }
    check(400, property as fn(_, _) -> _);
}

#[test]
fn other_domains_are_images_of_the_form_over_q() {
    fn property(Random(expr): Random, choice: u8) -> TestResult {
        let (engine, expr) = setting(choice, &expr);
        let (Ok(direct), Ok(over_q)) = (engine.normalize(&expr), ringfold::normalize(&expr)) else {
            return TestResult::discard();
        };
        assert_eq!(engine.normalize(&over_q.fraction.to_expr()).unwrap().fraction, direct.fraction);
        TestResult::passed()
    }
    check(600, property as fn(_, _) -> _);
}

#[test]
fn views_keep_the_value() {
    fn property(Random(expr): Random) -> TestResult {
        let Ok(normalized) = ringfold::normalize(&expr) else { return TestResult::discard() };
        let top = normalized.fraction.numerator();
        let same = |view: Expr| ringfold::normalize(&view).unwrap().fraction.numerator() == top;
        TestResult::from_bool(same(top.to_recursive()) && same(top.to_horner()))
    }
    check(500, property as fn(_) -> _);
}

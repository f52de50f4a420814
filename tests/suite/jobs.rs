//! Worked examples of the library's jobs and types.

use crate::common::parse;
use egg::{RecExpr, SymbolLang};
use ringfold::{Domain, Engine, ErrorKind, Expr, GcdMethod, Polynomial, Rules, Verdict, convert};

fn texts(polynomials: &[Polynomial]) -> Vec<String> {
    polynomials.iter().map(Polynomial::to_string).collect()
}

/// An engine that leaves functions alone.
fn algebra() -> Engine {
    Engine::new().with_rules(Rules::pack("ring").unwrap().and(Rules::pack("field").unwrap()))
}

#[test]
fn canonical_bytes() {
    let cases = [
        ("x10 + x2 + X", "X + x2 + x10"),
        ("g(y) + f(y) + z + f(x) + f(f(x))", "z + f(x) + f(y) + g(y) + f(f(x))"),
        ("1/(f(y) - f(x))", "-1/(f(x) - f(y))"),
        ("x^n*x^(0 + n)", "(x^n)^2"),
        ("x^0.5/x^(n - n + 2)", "x^(1/2)/x^2"),
        ("0.1*x/(y*z)", "x/(10*y*z)"),
        ("(-1)^(10^30 + 1) + 0^(10^30) + 1^-(10^30)", "0"),
    ];
    for (text, expected) in cases {
        assert_eq!(algebra().normalize(&parse(text)).unwrap().to_string(), expected);
    }
}

#[test]
fn conditions_are_the_lost_factors_only() {
    let cases: [(&str, &[&str]); 6] = [
        ("x^3/x", &["x"]),
        ("x/x^3", &[]),
        ("(x - 1)/(2 - 2*x^2)", &["x - 1"]),
        ("0/(x^2 - 2*x + 1)", &["x - 1"]),
        ("1/(1/x)^(y - y + 1) + f(1/y)*y/y", &["x"]),
        ("0/(x^2 - 1) + 0/(1 - x)", &["x - 1", "x + 1"]),
    ];
    for (text, expected) in cases {
        assert_eq!(
            texts(&ringfold::normalize(&parse(text)).unwrap().conditions),
            expected,
            "{text}"
        );
        assert_eq!(
            texts(&ringfold::simplify(&parse(text)).unwrap().conditions),
            expected,
            "{text}"
        );
    }
    assert!(
        Engine::new()
            .with_conditions(false)
            .normalize(&parse("x/x"))
            .unwrap()
            .conditions
            .is_empty()
    );
}

#[test]
fn every_job_names_a_divisor_that_is_zero() {
    let zero = "(a + b)^2 - a^2 - 2*a*b - b^2";
    for shape in [
        "0*(1/(Z))",
        "f(1/(Z))^0",
        "(Z)^-2",
        "(Z)^(n - n - 1)",
        "(Z)^-0.5",
        "x^(1/(Z))",
        "1/(1/(Z))",
    ] {
        let expr = parse(&shape.replace('Z', zero));
        for engine in [Engine::new(), Engine::new().with_conditions(false)] {
            for error in [
                engine.simplify(&expr).unwrap_err(),
                engine.normalize(&expr).unwrap_err(),
                engine.equal(&expr, &expr).unwrap_err(),
            ] {
                assert_eq!(error.kind(), ErrorKind::Undefined, "{shape}");
                assert!(error.message().contains(zero), "{error}");
            }
        }
    }
}

#[test]
fn verdicts() {
    let cases = [
        ("sin(x + y)", "sin(y + x)", "equal"),
        ("sin(x) + x", "sin(x)", "different"),
        ("f(x)", "f(y)", "different"),
        ("1", "2", "different"),
        ("sin(x)^2 + cos(x)^2", "1", "unknown"),
        ("f(exp(0))", "f(1)", "unknown"),
        ("x^n*x", "x^(n + 1)", "unknown"),
        ("4^0.5", "2", "unknown"),
        // None of these can be expanded.
        ("(a + b + c + d)^100000*x", "x*(d + c + b + a)^100000", "equal"),
        ("(a + b + c + d)^100000", "(a + b + c - d)^100000", "different"),
        ("(a + b + c + d)^100000", "((a + b + c + d)^50000)^2", "unknown"),
        ("9^9^9^9", "0", "unknown"),
    ];
    for (a, b, expected) in cases {
        assert_eq!(
            algebra().equal(&parse(a), &parse(b)).unwrap().to_string(),
            expected,
            "{a} and {b}"
        );
    }
}

#[test]
fn a_witness_avoids_poles_and_gives_calls_their_values() {
    let poles: Expr = (0..40).map(|n| 1 / (Expr::var("x") - n)).sum();
    let verdict = ringfold::equal(&(&poles + parse("f(x)")), &poles).unwrap();
    let Verdict::Different { witness: Some(witness), .. } = verdict else { panic!("{verdict}") };
    assert!(*witness.get("x").unwrap() >= 40.into());
    let calls: Vec<_> =
        witness.calls().map(|(call, value)| (call.to_string(), value.is_zero())).collect();
    assert_eq!(calls, [("f(x)".to_owned(), false)]);

    let verdict = ringfold::equal(&parse("x + 1/(abs(x) - x)"), &parse("1/(abs(x) - x)")).unwrap();
    let Verdict::Different { witness: Some(witness), .. } = verdict else { panic!("{verdict}") };
    assert!(witness.get("x").unwrap().is_negative());
}

#[test]
fn faulty_rules_are_refused_at_their_place() {
    let cases = [
        (
            "# fine\n\ndream: (?a + ?b)^2 => ?a^2 + ?b^2",
            3,
            8,
            "is false: its sides differ at ?a = ",
        ),
        ("?a => ?a + ?b - ?b", 1, 12, "`?b` is not bound"),
        ("0*?a <=> 0", 1, 3, "`?a` is not bound"),
        ("a: ?a => ?a\r\na: ?b => ?b", 2, 1, "already"),
        ("?a/?a => 1 if large(?a)", 1, 15, "no guard `large`"),
        ("?a/?a => 1 if nonzero(?a) then", 1, 27, "text follows"),
        ("?a + * 2 => ?a", 1, 6, "found `*`"),
        ("(+ ?a 0) ?b => ?a", 1, 10, "text follows"),
        ("?a = ?a", 1, 1, "needs `=>`"),
        ("?a => ?a + 0/(?a - ?a)", 1, 1, "division by zero"),
    ];
    for (text, line, column, cause) in cases {
        let error = text.parse::<Rules>().unwrap_err();
        let at = error.position().unwrap();
        assert_eq!(
            (error.kind(), at.line, at.column),
            (ErrorKind::Rule, line, column),
            "{text}: {error}"
        );
        assert!(error.message().contains(cause), "{text}: {error}");
    }
}

#[test]
fn gcds() {
    let gcd = |engine: &Engine, texts: &[&str]| {
        engine.gcd(&engine.parse_all(texts).unwrap()).map(|gcd| gcd.to_string())
    };
    let (plain, over) = (Engine::new(), |domain| Engine::new().with_domain(domain));
    assert_eq!(gcd(&plain, &["0", "0"]).unwrap(), "0");
    assert_eq!(gcd(&plain, &["0", "-2*x"]).unwrap(), "2*x");
    assert_eq!(gcd(&plain, &["6*x^2 - 6", "4*x + 4", "-2*(x + 1)^2"]).unwrap(), "2*x + 2");
    assert_eq!(gcd(&plain, &["x/2 + 1/4", "4*x^2 - 1"]).unwrap(), "x + 1/2");
    assert_eq!(gcd(&over(Domain::Rationals), &["2*x + 2", "4"]).unwrap(), "1");
    assert_eq!(
        gcd(&over(Domain::Integers), &["x/2", "x"]).unwrap_err().kind(),
        ErrorKind::Undefined
    );
    assert_eq!(gcd(&plain, &["1/x", "x"]).unwrap_err().kind(), ErrorKind::Undefined);
    for method in [GcdMethod::Prs, GcdMethod::Dense, GcdMethod::Sparse] {
        let engine = Engine::new().with_gcd_method(method);
        assert_eq!(
            gcd(&engine, &["15*x*y - 21*x - 15*y^2 + 21*y", "6*x^2 - 3*x*y - 3*y^2"]).unwrap(),
            "3*x - 3*y"
        );
    }
}

#[test]
fn polynomials_show_their_terms() {
    let engine = Engine::new().with_domain(Domain::Rationals);
    let fraction = engine.normalize(&parse("(x^2*f(y) + 3*x + 4*z)/(2*w + 2)")).unwrap().fraction;
    let (top, x, call) = (fraction.numerator(), parse("x"), parse("f(y)"));
    assert_eq!(top.generators().collect::<Vec<_>>(), [&x, &parse("z"), &call]);
    assert_eq!(
        [top.total_degree(), top.degree(&x), top.degree(&parse("w"))],
        [Some(3), Some(2), Some(0)]
    );

    let leading = top.terms().next().unwrap();
    assert_eq!(leading.coefficient(), "1/2".parse().unwrap());
    assert_eq!(leading.powers().collect::<Vec<_>>(), [(&x, 2), (&call, 1)]);
    assert_eq!(top.coefficient(&x, 1).as_constant(), Some("3/2".parse().unwrap()));
    assert_eq!(
        top.coefficient(&x, 0),
        *engine.normalize(&parse("2*z")).unwrap().fraction.numerator()
    );
    assert_eq!(top.coefficient(&x, 5).total_degree(), None);
}

#[test]
fn operators_build_what_the_parser_does() {
    let (x, y) = (Expr::var("x"), Expr::var("y"));
    let mut expr = 2 * &x - y.pow(-1) / (1 + -&y);
    expr *= Expr::call("f", [&x, &y]);
    assert_eq!(expr, parse("(2*x - y^-1/(1 + -y))*f(x, y)"));
    assert_eq!(expr.variables(), ["x", "y"]);
    assert_ne!(&x + &y, &y + &x);
    assert_eq!([&x, &y].into_iter().product::<Expr>(), parse("x*y"));
    assert_eq!(std::iter::empty::<Expr>().sum::<Expr>(), parse("0"));
}

#[test]
fn threads_share_an_engine_and_get_the_same_bytes() {
    let (engine, expr) = (Engine::new(), parse("a*x/c + b*x/c + (y^2 - 1)/(y + 1)"));
    let expected = engine.simplify(&expr).unwrap();
    std::thread::scope(|scope| {
        for worker in [(); 3].map(|()| scope.spawn(|| engine.simplify(&expr).unwrap())) {
            assert_eq!(worker.join().unwrap().expr, expected.expr);
        }
    });
}

#[test]
fn egg_terms_convert_both_ways() {
    egg::define_language! {
        enum Small { "-" = Sub([egg::Id; 2]), "pow" = Pow([egg::Id; 2]), Number(i32), Name(egg::Symbol), }
    }
    let term: RecExpr<Small> = convert::to_rec_expr(&parse("-x^2")).unwrap();
    assert_eq!(term.to_string(), "(- 0 (pow x 2))");
    assert_eq!(convert::from_rec_expr(&term).unwrap(), parse("0 - x^2"));
    assert_eq!(
        convert::to_rec_expr::<Small>(&parse("x + 1")).unwrap_err().kind(),
        ErrorKind::Usage
    );
    assert!(convert::from_rec_expr(&RecExpr::<SymbolLang>::default()).is_err());
}

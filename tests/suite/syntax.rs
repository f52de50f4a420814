//! What text means, and what is refused.

use crate::common::parse;
use ringfold::{Engine, ErrorKind, Expr};

#[test]
fn typed_and_pasted_forms_read_as_their_plain_spelling() {
    let cases = [
        ("x**2**3", "x^(2^3)"),
        ("-x^2", "-(x^2)"),
        ("2^-x*y", "(2^(-x))*y"),
        ("+x - +y", "x - y"),
        ("1.5e-3 + .5 + 2. + 1E2", "0.0015 + 0.5 + 2 + 100"),
        ("2x + 2e + 3 y z", "2*x + 2*e + 3*y*z"),
        ("(a+b)(a-b)c", "(a + b)*(a - b)*c"),
        ("2x^2(x+1)", "2*x^2*(x + 1)"),
        ("x^2 y + x^(2)y", "x^2*y + x^2*y"),
        ("x(x+1)^2", "x*(x + 1)^2"),
        ("2sin (x)cos(x)", "2*sin(x)*cos(x)"),
        ("α² − 3×β·γ₁ ÷ 2", "α^2 - 3*β*γ₁/2"),
        ("x⁻¹y¹⁰ + (a+b)²", "x^-1*y^10 + (a + b)^2"),
        ("\u{feff}a\u{a0}+\r\n\tb\n", "a + b"),
        ("`x` + f()", "x + f()"),
        ("2𝑥ˆ2 + 𝑠𝑖𝑛(ℎ) + 𝛼·\u{b5} + coeﬀ + e\u{301}", "2*x^2 + sin(h) + α*\u{3bc} + coeff + é"),
    ];
    for (text, plain) in cases {
        assert_eq!(parse(text), parse(plain), "{text}");
    }
}

#[test]
fn errors_point_at_the_place_and_name_the_cause() {
    let cases = [
        (" ", 1, 2, "empty"),
        ("(x + 1", 1, 1, "never closed"),
        ("x + 1)", 1, 6, "closes nothing"),
        ("x +\n  * y", 2, 3, "found `*`"),
        ("α + ", 1, 5, "ends"),
        ("1/2x", 1, 4, "`(1/2)*x` or `1/(2*x)`"),
        ("a/b^2 (c + 1)", 1, 7, "`(a/b^2)*(c + 1)` or `a/(b^2*(c + 1))`"),
        ("e^2x", 1, 4, "`(e^2)*x` or `e^(2*x)`"),
        ("x²^3", 1, 2, "two readings"),
        ("1 000", 1, 3, "operator is missing"),
        ("x\ny", 2, 1, "operator is missing"),
        ("1,5", 1, 2, "decimal comma"),
        ("sqrt(2,25)", 1, 7, "decimal comma"),
        ("𝑥𝑦", 1, 1, "two readings"),
        ("np.sin(x)", 1, 3, "module"),
        ("Rational(1, 2)", 1, 1, "leave out `Rational`"),
        ("x // 2", 1, 3, "floor division"),
        ("2ｘ", 1, 2, "full-width"),
        ("1_000", 1, 1, "separators"),
        ("0x10", 1, 1, "decimal"),
        ("1e−3", 1, 1, "plain `-`"),
        ("sin x", 1, 5, "in brackets"),
        ("sin^2(x)", 1, 6, "in brackets"),
        ("sin²(x)", 1, 5, "in brackets"),
        ("log10 x", 1, 7, "in brackets"),
        ("erf^2(x)", 1, 6, "in brackets"),
        ("a\n(b + c)", 2, 1, "operator is missing"),
        ("Sin[x]", 1, 4, "round brackets"),
        ("x = 1", 1, 3, "equation"),
        ("xⁿ", 1, 2, "unexpected"),
        ("(+ x y)", 1, 6, "s-expression"),
        ("(* x y)", 1, 2, "s-expression"),
    ];
    for (text, line, column, cause) in cases {
        let error = text.parse::<Expr>().unwrap_err();
        let at = error.position().unwrap();
        assert_eq!(
            (error.kind(), at.line, at.column),
            (ErrorKind::Syntax, line, column),
            "{text}: {error}"
        );
        assert!(error.message().contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_name_before_a_bracket_is_a_call_unless_it_is_a_variable() {
    let call = Expr::call("x", [parse("y + 1")]);
    assert_eq!(parse("x(y + 1)"), call);
    assert_eq!(Engine::new().with_variables(["x"]).parse("x(y + 1)").unwrap(), parse("x*(y + 1)"));
    assert_eq!(Engine::new().parse_all(&["x(y + 1)", "x"]).unwrap()[0], parse("x*(y + 1)"));

    let both = call * Expr::var("x");
    assert_eq!(parse(&both.to_string()), both);
    let canonical = ringfold::normalize(&both).unwrap();
    assert!(ringfold::equal(&parse(&canonical.to_string()), &both).unwrap().is_equal());
}

#[test]
fn any_name_survives_both_text_forms() {
    for name in ["self.x", "a b", "", "2", "-", "pow", "x`y``", "?a", "(", "x²", "𝑥", "Rational"]
    {
        let expr = Expr::var(name) + Expr::call(name, [1, 2]);
        assert_eq!(parse(&expr.to_string()), expr);
        assert_eq!(Expr::from_sexpr(&expr.to_sexpr()).unwrap(), expr);
    }
}

#[test]
fn s_expressions() {
    let cases = [
        ("(+ a b c)", "a + b + c"),
        ("(pow (neg x) (~ (- 2)))", "(-x)^--2"),
        ("(* -1 1/2 0.25 (f x y))", "-1*(1/2)*0.25*f(x, y)"),
        (" x\n", "x"),
    ];
    for (text, infix) in cases {
        assert_eq!(Expr::from_sexpr(text).unwrap(), parse(infix));
    }
    for text in [
        "",
        "()",
        "(+ x",
        "x y",
        "(+ x y))",
        "(/ x)",
        "(^ a b c)",
        "(neg a b)",
        "((f) x)",
        "(x + y)",
        "(2 x)",
        "x+1",
    ] {
        assert_eq!(Expr::from_sexpr(text).unwrap_err().kind(), ErrorKind::Syntax, "{text}");
    }
}

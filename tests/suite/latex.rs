//! Reading LaTeX.

use quickcheck::{Arbitrary, Gen};
use ringfold::{Engine, ErrorKind, Expr};

use crate::common::{check, parse};

#[test]
fn latex_is_read_as_it_is_meant() {
    for (latex, infix) in [
        (r"\[ \boxed{-15\tfrac35.} \]", "-(15 + 3/5)"),
        (r"2\frac{x}{3} + x^2\frac13", "2*(x/3) + x^2*(1/3)"),
        (r"0.1\overline{6} + .\overline3", "1/6 + 1/3"),
        (r"1{,}234,\!567 + 10\,000 + (1,000.5)", "1234567 + 10000 + 1000.5"),
        (r"12.5\% + \sin 30^{\circ} x", "12.5/100 + sin(30*pi/180)*x"),
        (r"5\cos 2t\sin t \cdot y", "5*cos(2*t)*sin(t)*y"),
        (r"\tan^{-1} x + \sin^2\frac{\pi}{2} x", "atan(x) + sin(pi/2*x)^2"),
        (r"\log_8b^2 / \log_2 \ln|x|", "log(b^2)/log(8)/log2(log(abs(x)))"),
        (r"\left||x| - 1\right| + |y||z|", "abs(abs(x) - 1) + abs(y)*abs(z)"),
        (r"{n + 1 \choose 2}{a \over b}", "binomial(n + 1, 2)*(a/b)"),
        (r"e^{i\pi} + e_1 + n_i", "exp(sqrt(-1)*pi) + e_1 + n_i"),
        (r"\sqrt[3]{-8} + \sqrt[5]{1 - \pi}", "-cbrt(8) + -(-(1 - pi))^(1/5)"),
        (r"\sqrt[3]{-x} + \sqrt[4]{-1}", "cbrt(-x) + (-1)^(1/4)"),
        (r"\max\{1,2\} \gcd(12,18)", "max(1, 2)*gcd(12, 18)"),
        (r"f(x + 1) - f", "f*(x + 1) - f"),
        // As SymPy writes them.
        (r"f^{2}{\left(x,y \right)} \Gamma^{2}\left(x\right)", "f(x, y)^2*gamma(x)^2"),
        (r"\log{\left(x \right)}^{2} \left|{x}\right|", "log(x)^2*abs(x)"),
        (r"\operatorname{atan}_{2}{\left(y,x \right)}", "atan2(y, x)"),
    ] {
        assert_eq!(Expr::from_latex(latex), Ok(parse(infix)), "{latex}");
    }
}

#[test]
fn what_has_two_readings_or_none_is_refused_at_its_place() {
    for (latex, cause, place) in [
        ("2^10", "`{10}` or `{1} \\cdot 0`", "1"),
        ("1/2x", "`(1/2)x` or `1/(2 x)`", "x"),
        (r"6 \div 2(1 + 2)", "two readings", "("),
        ("x + 1,5", "`1.5`", "1,5"),
        ("(2,500)", "two readings", "2,500"),
        ("1.5e-3", r"10^{-3}", "1.5"),
        (r"2\frac32", "two readings", "2"),
        ("f(x) + f(y)", r"`\operatorname{f}(...)` or `f \cdot (...)`", "f("),
        (r"\sin x/2", "two readings", "/"),
        (r"\sin x e^x", "two readings", "e"),
        (r"\ln (x + 1)^2", "two readings", "^"),
        (r"\ln^{-1}(x)", "two readings", r"\ln^{-1}(x)"),
        ("2sin(x)", r"`\sin`", "sin"),
        ("|a|b|c|", "two ways", "|"),
        (r"1 \pm 2", "two values", r"\pm"),
        ("(1, 2]", "interval", ","),
        (r"\{1\}", "set", r"\{"),
        ("x = 1", "equation", "="),
        (r"5\text{ cm}", "units", r"\text{ cm}"),
        (r"\oint x", "unknown command", r"\oint"),
        (r"\frac{1}{2", "never closed", "{"),
        ("$1$ and $2$", "one expression", "$"),
        ("1 000", "operator is missing", "0"),
    ] {
        let error = Expr::from_latex(latex).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Syntax);
        assert!(error.message().contains(cause), "{latex}: {error}");
        assert_eq!(&latex[error.position().unwrap().span.clone()], place, "{latex}");
    }
}

#[test]
fn options_decide_what_letters_are() -> Result<(), ringfold::Error> {
    let engine = Engine::new();
    assert_eq!(engine.clone().with_constants([""; 0])?.parse_latex("e^2 + i")?, parse("e^2 + i"));
    let declared = engine.clone().with_variables(["i", "x1", "g"]);
    assert_eq!(declared.parse_latex("g(i + x_1)")?, parse("g*(i + x1)"));
    let reading = engine.parse_all_latex(&["h(x)", r"\log h"])?;
    assert_eq!((&reading.exprs[0], reading.warnings.len()), (&parse("h*x"), 1));
    Ok(())
}

#[test]
fn latex_given_as_infix_gets_a_hint() {
    for text in [r"\frac{1}{2}", "$x$", "x^{2}", r"{a \over b}"] {
        assert!(text.parse::<Expr>().unwrap_err().message().contains("--input latex"), "{text}");
    }
}

#[test]
fn deep_latex_needs_no_stack() {
    for [open, close] in
        [["{", "}"], [r"\frac1{", "}"], [r"\sin ", ""], [r"\sqrt[3]{", "}"], ["-|", "|"]]
    {
        let text = format!("{}x{}", open.repeat(10_000), close.repeat(10_000));
        assert_eq!(Expr::from_latex(&text).unwrap().variables(), ["x"]);
    }
}

/// An expression with the names and neighbours that LaTeX could confuse.
#[derive(Clone, Debug)]
struct Awkward(Expr);

impl Arbitrary for Awkward {
    fn arbitrary(g: &mut Gen) -> Self {
        let leaves = "x e i f h_1 Gamma zeta alpha rate sin_x `a\\b{` pi 2 3 0.5 100 u()";
        let mut pool: Vec<Expr> = leaves.split(' ').map(parse).collect();
        let calls =
            "sin asinh log exp sqrt abs conj floor factorial gamma zeta log2 f beta foo a_b";
        let calls: Vec<&str> = calls.split(' ').collect();
        for _ in 0..*g.choose(&[1, 2, 4, 8]).unwrap() {
            let (mut a, mut b) = (pool[pool.len() - 1].clone(), g.choose(&pool).unwrap().clone());
            if bool::arbitrary(g) {
                (a, b) = (b, a);
            }
            pool.push(match g.choose(b"+-***/^nffg").unwrap() {
                b'+' => a + b,
                b'-' => a - b,
                b'*' => a * b,
                b'/' => a / b,
                b'^' => a.pow(b),
                b'n' => -a,
                b'f' => Expr::call(g.choose(&calls).unwrap(), [a]),
                _ => Expr::call(g.choose(&["max", "binomial", "g", "log"]).unwrap(), [a, b]),
            });
        }
        Self(pool.swap_remove(pool.len() - 1))
    }
}

#[test]
fn our_own_latex_reads_back() {
    fn holds(Awkward(expr): Awkward) -> bool {
        let back = Expr::from_latex(&expr.to_latex());
        let back = back.unwrap_or_else(|error| panic!("{}: {error}", expr.to_latex()));
        // Only signs and the grouping of products may move, so the values agree for any functions.
        let at = crate::common::point(1, 5);
        crate::common::value(&back, &at) == crate::common::value(&expr, &at)
    }
    check(2000, holds as fn(Awkward) -> _);
}

#[test]
fn a_principal_root_of_a_negative_number_is_no_radical() {
    let back = Expr::from_latex(&parse("cbrt(1 - sqrt(2))").to_latex());
    assert_eq!(back, Ok(parse("(1 - sqrt(2))^(1/3)")));
}

#[cfg(feature = "cli")]
#[test]
fn worked_cases() {
    use serde_json::Value;

    let cases = include_str!("../cases/latex.jsonl").lines();
    let cases: Vec<Value> = cases.map(|line| serde_json::from_str(line).unwrap()).collect();
    let requests: String = cases.iter().map(|case| format!("{}\n", case["request"])).collect();
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_ringfold"));
    let output = command.arg("batch").write_stdin(requests).output().unwrap().stdout;
    let replies: Vec<&str> = str::from_utf8(&output).unwrap().lines().collect();
    assert_eq!(replies.len(), cases.len());
    for (case, reply) in cases.iter().zip(replies) {
        let (reply, expected): (Value, _) = (serde_json::from_str(reply).unwrap(), &case["expect"]);
        let holds = match (expected["result"].as_str(), reply["result"].as_str()) {
            (Some(a), Some(b)) => ringfold::equal(&parse(a), &parse(b)).unwrap().is_equal(),
            (Some(_), None) => false,
            (None, _) => {
                reply["result"] == expected["text"] && reply["error"]["kind"] == expected["error"]
            }
        };
        assert!(holds, "{}: {reply}", case["id"]);
    }
}

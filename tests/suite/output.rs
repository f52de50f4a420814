//! LaTeX, and source code that is really compiled and run.

use std::path::Path;
use std::process::Command;

use crate::common::{Random, parse, point, value};
use num_traits::ToPrimitive;
use quickcheck::{Arbitrary, Gen};
use ringfold::{Expr, Node, Program};

#[test]
fn latex_brackets_and_escapes() {
    let cases = [
        ("2*x*3 - -y", r"2 x \cdot 3 - \left(-y\right)"),
        ("a*(1/2) + -b/c", r"a \cdot \frac{1}{2} + \left(-\frac{b}{c}\right)"),
        ("(x^2)^y^-1*(a/b)^2", r"\left(x^{2}\right)^{y^{-1}} \left(\frac{a}{b}\right)^{2}"),
        ("-(a + b)*2^n", r"-\left(a + b\right) \cdot 2^{n}"),
        ("1.5e-9^2", r"\left(1.5 \cdot 10^{-9}\right)^{2}"),
        ("γ₁ + v_max + x1 + x_1", r"\gamma_{1} + v_{\mathit{max}} + x_{1} + \mathit{\text{x\_1}}"),
        (
            "sin(abs(x))*erf(x, y)",
            r"\sin\left(\left|x\right|\right) \operatorname{erf}\left(x, y\right)",
        ),
        ("Gamma(pi)*zeta(π)", r"\Gamma\left(\pi\right) \zeta\left(\pi\right)"),
        (
            "ArcSin(x) + ln(x) + Ln(x)",
            r"\arcsin\left(x\right) + \ln\left(x\right) + \log\left(x\right)",
        ),
        ("2*3!*(n + 1)!^2", r"2 \cdot 3! \left(\left(n + 1\right)!\right)^{2}"),
        ("binomial(n, k)*cbrt(-8)", r"\binom{n}{k} \left(-8\right)^{\frac{1}{3}}"),
        ("max(a, b, floor(c))", r"\max\left(a, b, \left\lfloor c\right\rfloor\right)"),
        (
            r"`\input{a}%`(`}$`)",
            r"\mathit{\text{\textbackslash{}input\{a\}\%}}{\left(\mathit{\text{\}\$}}\right)}",
        ),
    ];
    for (text, latex) in cases {
        assert_eq!(parse(text).to_latex(), latex);
    }
}

/// Rational functions that are defined at [`point`] 0, with awkward names, numbers and shapes.
fn samples() -> Vec<Expr> {
    let awkward = [
        "1/3 + 2^-2 - (1 + 1)/(1 + 2)*x + 0.1",
        "lambda*fn - `a b`/a_b + `1); exit(`^2 + None + `` + Fraction/math + t1*(f + 1)^2/(f + 1)",
        "--x - -2^2 + (-2)^2*x^-1",
        "1e5000/3e5000*x",
    ];
    let deep = format!("{}x{}", "1 - (".repeat(600), ")".repeat(600));
    let long = format!("x{}", " + y".repeat(4000));
    let mut generator = Gen::from_size_and_seed(100, 1);
    let random = (0..150).map(|_| Random::arbitrary(&mut generator).0);
    let has_no_call = |expr: &Expr| {
        let mut calls = 0;
        expr.fold(|node| calls += usize::from(matches!(node, Node::Call(..))));
        calls == 0
    };
    let random = random.filter(|expr| has_no_call(expr) && value(expr, &point(0, 50)).is_some());
    awkward.into_iter().chain([&*deep, &*long]).map(parse).chain(random).collect()
}

fn arguments(expr: &Expr, shape: impl Fn(String) -> String) -> String {
    Vec::from_iter(expr.variables().into_iter().map(|x| shape(point(0, 50)(x).to_string())))
        .join(", ")
}

fn lines_of(command: &mut Command) -> Vec<String> {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect()
}

const CALLS: &str = "ArcTan(x)*cot(x) + ln(x)*g(x, 1) + abs(-x)^(1/2) + max(x, 1, 2) \
    + cbrt(x)*acot(-x)*sign(-x) + pi*sign(x - x) + arg(-x) + re(x) + im(x)";

fn value_of_calls(x: f64) -> f64 {
    x.atan() / x.tan()
        + x.ln() * (x - 1.0)
        + x.sqrt()
        + x
        + x.cbrt() * x.recip().atan()
        + std::f64::consts::PI
        + x
}

/// At x = 2 and y = 3 its values are 25, 2.5, 25 and 3.
fn program() -> Program {
    Program::new(["(x + y)^2", "(x + y)/x", "(x + y)^2", "y"].map(parse))
}

#[test]
fn rust_source_compiles_and_gives_the_value() {
    let samples = samples();
    let (mut functions, mut main) = (parse(CALLS).to_rust("calls"), String::new());
    for (k, expr) in samples.iter().enumerate() {
        functions += &format!("\n{}", expr.to_rust(&format!("g{k}")));
        main += &format!("println!(\"{{}}\", g{k}({}));\n", arguments(expr, |a| a + ".0"));
    }
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let (source, binary) = (directory.join("generated.rs"), directory.join("generated"));
    main += "println!(\"{}\", calls(2.5, |a, b| a - b));";
    functions += &program().to_rust("all");
    main += "assert_eq!(all(2.0, 3.0), [25.0, 2.5, 25.0, 3.0]);";
    std::fs::write(&source, format!("{functions}\nfn main() {{\n{main}}}")).unwrap();
    let rustc = std::env::var_os("RUSTC").unwrap_or("rustc".into());
    lines_of(
        Command::new(rustc).args(["--edition=2024", "-Dwarnings", "-o"]).args([&binary, &source]),
    );

    let exact = samples.iter().map(|expr| value(expr, &point(0, 50)).unwrap().to_f64().unwrap());
    let lines = lines_of(&mut Command::new(binary));
    assert_eq!(lines.len(), samples.len() + 1);
    for (k, (exact, line)) in exact.chain([value_of_calls(2.5)]).zip(lines).enumerate() {
        let error = (line.parse::<f64>().unwrap() - exact).abs();
        assert!(error <= 1e-9 * (1.0 + exact.abs()), "sample {k}: {line}, not {exact}");
    }
}

#[test]
#[ignore = "it needs python3"]
fn python_source_runs_and_gives_the_exact_value() {
    let samples = samples();
    let mut script =
        format!("{}\nprint(f(2.5, lambda a, b: a - b))\n", parse(CALLS).to_python("f"));
    for expr in &samples {
        // Each function stands alone, with no import but its own.
        let arguments = arguments(expr, |a| format!("Q({a})"));
        script += "globals().pop('Fraction', None)\nfrom fractions import Fraction as Q\n";
        script += &format!("{}\nprint(f({arguments}))\n", expr.to_python("f"));
    }
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("generated.py");
    std::fs::write(&path, script).unwrap();
    let lines = lines_of(Command::new("python3").arg(path));
    assert!((lines[0].parse::<f64>().unwrap() - value_of_calls(2.5)).abs() < 1e-9);
    let exact = samples.iter().map(|expr| value(expr, &point(0, 50)).unwrap().to_string());
    assert_eq!(lines[1..], Vec::from_iter(exact));
}

#[test]
#[ignore = "it needs python3"]
fn python_source_gives_principal_values() {
    let cases = [
        ("(-2)^(1/3)/5", "0.126+0.218j"),
        ("cbrt(-8)", "1.000+1.732j"),
        ("asin(2)", "1.571-1.317j"),
        ("log(-(sqrt(-1)^4))/pi", "0.000+1.000j"),
    ];
    for (text, value) in cases {
        let script = format!("{}\nprint(f'{{f():.3f}}')", parse(text).to_python("f"));
        assert_eq!(lines_of(Command::new("python3").args(["-c", &script])), [value], "{text}");
    }
}

#[test]
#[ignore = "it needs python3"]
fn python_source_of_a_program_returns_a_list() {
    let script = format!("{}\nprint(f(2, 3))", program().to_python("f"));
    assert_eq!(lines_of(Command::new("python3").args(["-c", &script])), ["[25, 2.5, 25, 3]"]);
}

#[test]
fn only_a_known_spelling_is_a_library_call() {
    assert!(parse("arbs(x)").to_rust("f").contains("arbs: impl Fn(f64)"));
}

#[test]
fn functions_with_signs_of_their_own() {
    let cases = [
        ("-2^n!*3!^2", "-2^factorial(n)*factorial(3)^2"),
        ("||x| - 1| + 2|y||z|", "abs(abs(x) - 1) + 2*abs(y)*abs(z)"),
        ("2√3/√-1 + √(x)^2 + √2√x y", "2*sqrt(3)/sqrt(-1) + sqrt(x)^2 + sqrt(2)*sqrt(x)*y"),
    ];
    for (text, plain) in cases {
        assert_eq!(parse(text), parse(plain));
    }
    for text in
        ["√2x", "√x^2", "√x²", "√3!", "n!!", "|2|x| - 1|", "|x", "(|x)|", "a|", "1/2√3", "!x"]
    {
        assert_eq!(text.parse::<Expr>().unwrap_err().kind(), ringfold::ErrorKind::Syntax, "{text}");
    }
}

#[test]
fn source_grows_with_the_distinct_subterms() {
    let doubled = (0..200).fold(Expr::var("x"), |expr, _| &expr + &expr);
    assert_eq!(doubled.to_python("f").lines().count(), 201);
}

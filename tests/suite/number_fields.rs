//! Polynomial operations on algebraic numbers, checked in complex doubles.

use num_complex::Complex64;
use quickcheck::{Arbitrary, Gen};
use ringfold::{Engine, ErrorKind, Expr, Node};

use crate::common::{check, parse};

/// The principal value, with `x` and `a` at fixed points off the axes.
pub fn approximately(expr: &Expr) -> Complex64 {
    // Adding zero turns -0 into 0, which puts the negative reals on the upper side of the cut.
    let power = |a: Complex64, b: Complex64| (a + Complex64::ZERO).powc(b);
    expr.fold(|node: Node<Complex64>| match node {
        Node::Number(number) => number.to_f64().into(),
        Node::Variable("x") => Complex64::new(0.37, 0.81),
        Node::Variable("pi") => std::f64::consts::PI.into(),
        Node::Variable(_) => Complex64::new(1.29, -0.43),
        Node::Neg(a) => -a,
        Node::Add(a, b) => a + b,
        Node::Sub(a, b) => a - b,
        Node::Mul(a, b) => a * b,
        Node::Div(a, b) => a / b,
        Node::Pow(a, b) if b.re.fract() == 0.0 => a.powi(b.re as i32),
        Node::Pow(a, b) => power(a, b),
        Node::Call("sqrt", a) => power(a[0], 0.5.into()),
        Node::Call("cbrt", a) => power(a[0], (1.0 / 3.0).into()),
        Node::Call("cos", a) => a[0].cos(),
        Node::Call("log", a) => (a[0] + Complex64::ZERO).ln(),
        Node::Call("atan", a) => a[0].atan(),
        Node::Call("tan", a) => a[0].tan(),
        Node::Call(name, _) => panic!("no value for {name}"),
    })
}

fn assert_close(a: &Expr, b: &Expr) {
    let (x, y) = (approximately(a), approximately(b));
    assert!((x - y).norm() < 1e-7 * (1.0 + x.norm()), "{a} is {x}, and {b} is {y}");
}

/// Numbers, each written in two ways.
const SPELLINGS: [[&str; 2]; 10] = [
    ["sqrt(8)", "2*sqrt(2)"],
    ["sqrt(3 + 2*sqrt(2))", "1 + 2^(1/2)"],
    ["sqrt(-2)*sqrt(-3)", "-sqrt(6)"],
    ["cbrt(-8)", "1 + sqrt(-3)"],
    ["4^(1/3)", "2/cbrt(2)"],
    ["sqrt(5 - 2*sqrt(6))", "sqrt(3) - sqrt(2)"],
    ["4*cos(pi/5)", "1 + sqrt(5)"],
    ["tan(-pi/3)", "-9^(1/4)"],
    ["(-4)^(1/4)", "1 + sqrt(-1)"],
    ["cbrt(7 + 5*sqrt(2))", "1/(sqrt(2) - 1)"],
];

/// One root in two spellings, and another root.
#[derive(Clone, Debug)]
struct Planted([Expr; 3]);

impl Arbitrary for Planted {
    fn arbitrary(g: &mut Gen) -> Self {
        let scale = parse(g.choose(&["1", "-1/2", "a"]).unwrap());
        let [one, other] = g.choose(&SPELLINGS).unwrap().map(|text| parse(text) * &scale);
        Self([one, other, parse(g.choose(&SPELLINGS).unwrap()[1]) + 7])
    }
}

#[test]
fn a_root_is_the_same_in_any_spelling() {
    fn holds(Planted(roots): Planted) -> Result<(), ringfold::Error> {
        let engine = Engine::new().with_variables(["x"]).with_main_variable("x");
        let [f, g, h] = roots.map(|root| Expr::var("x") - root);
        assert_close(&engine.gcd([&(&f * &h), &g])?.to_expr(), &f);
        assert!(engine.resultant(&f, &(&g * &h))?.numerator().is_zero());
        assert_eq!(engine.inverse(&f, &(&g * &h)).unwrap_err().kind(), ErrorKind::Undefined);

        let product = &f * &g * &h;
        let factored = engine.factor(&product)?;
        assert_close(&factored.to_expr(), &product);
        let mut multiplicities: Vec<_> = factored.factors.iter().map(|factor| factor.1).collect();
        multiplicities.sort_unstable();
        assert_eq!(multiplicities, [1, 2]);

        let terms = engine.apart(&(1 / &product))?;
        assert_eq!(terms.len(), 3);
        assert_close(&terms.into_iter().sum(), &(1 / &product));

        let [gcd, s, t] = engine.xgcd(&f, &h)?.map(|part| part.to_expr());
        assert_eq!(gcd, 1.into());
        assert_close(&(s * f + t * h), &gcd);
        Ok(())
    }
    check(30, holds as fn(Planted) -> _);
}

#[test]
fn a_domain_is_the_least_field_with_its_generators() {
    for (domain, text, degrees) in [
        ("Q(sqrt(2), sqrt(3))", "x^4 - 10x^2 + 1", &[1, 1, 1, 1][..]),
        ("Q(sqrt(2) + sqrt(3))", "x^4 - 10x^2 + 1", &[1, 1, 1, 1]),
        ("Q(sqrt(2)*sqrt(3))", "x^4 - 10x^2 + 1", &[2, 2]),
        ("Q(sqrt(2), sqrt(8))", "x^4 - 10x^2 + 1", &[2, 2]),
        ("Q(sqrt(4))", "x^4 - 10x^2 + 1", &[4]),
        ("Q(2^(1/3))", "x^3 - 2a^3", &[1, 2]),
        ("Q(2^(1/3), sqrt(-3))", "x^3 - 2a^3", &[1, 1, 1]),
        ("Q(sqrt(2 + sqrt(2)))", "x^4 - 4x^2 + 2", &[1, 1, 1, 1]),
        ("Q(cos(pi/7))", "8x^3 - 4x^2 - 4x + 1", &[1, 1, 1]),
    ] {
        let (engine, expr) = (Engine::new().with_domain(domain.parse().unwrap()), parse(text));
        let factored = engine.factor(&expr).unwrap();
        assert_close(&factored.to_expr(), &expr);
        let found = factored.factors.iter().map(|factor| factor.0.degree(&parse("x")).unwrap());
        let mut found: Vec<_> = found.collect();
        found.sort_unstable();
        assert_eq!(found, degrees, "{text} over {domain}");
    }
}

#[test]
fn a_domain_needs_algebraic_generators() {
    for text in ["Q(x)", "Q(sqrt(2)", "Q(2)*(3)"] {
        assert_eq!(text.parse::<ringfold::Domain>().unwrap_err().kind(), ErrorKind::Usage);
    }
    let engine = Engine::new().with_domain("Q(log(2))".parse().unwrap());
    assert!(engine.factor(&parse("x")).unwrap_err().message().contains("`log(2)` cannot generate"));
}

#[test]
fn sequences_and_samples_take_roots_as_numbers() -> Result<(), ringfold::Error> {
    let engine = Engine::new();
    let terms = ["1", "sqrt(2)", "2", "sqrt(8)", "4"].map(parse);
    assert_close(&engine.guess(&terms)?.to_expr(), &parse("1/(1 - sqrt(2)*x)"));
    let far = engine.coefficient(&parse("1/(1 - (1 + sqrt(2))*x)"), 10)?;
    assert_eq!(far.to_string(), "2378*sqrt(2) + 3363");
    let twice = [(vec![parse("sqrt(9)")], 1.into()), (vec![3.into()], 2.into())];
    assert_eq!(engine.interpolate(&["x"], &twice).unwrap_err().kind(), ErrorKind::Undefined);
    let [quotient, _] = engine.divide(&parse("x"), &parse("(sqrt(5)^2 - 5)*x^2 + sqrt(2)*x"))?;
    assert_eq!(quotient.to_string(), "sqrt(2)/2");
    Ok(())
}

#[test]
fn no_op_divides_by_a_zero_in_disguise() -> Result<(), ringfold::Error> {
    let (engine, x) = (Engine::new().with_variables(["x"]).with_main_variable("x"), parse("x"));
    for pair in [["sqrt(a)^2", "a"], ["sin(a)^2", "1 - cos(a)^2"], ["log(4)", "2*log(2)"]] {
        let [one, other] = pair.map(parse);
        let (f, g, zero) = (&x - &one, &x - &other, &one - &other);
        let disguised = &zero * x.pow(2) + &x + 1;
        let [quotient, remainder] = engine.divide(&parse("x^2 - 1"), &disguised)?;
        assert_eq!([quotient.to_string(), remainder.to_string()], ["x - 1", "0"]);
        assert_eq!(engine.resultant(&disguised, &parse("2x"))?.to_string(), "-2");
        assert_eq!(engine.gcd([&f, &g])?.degree(&x), Some(1));
        assert_eq!(engine.lcm([&f, &g])?.degree(&x), Some(1));
        assert_eq!(engine.inverse(&f, &g).unwrap_err().kind(), ErrorKind::Undefined);
        assert_eq!(Vec::from_iter(engine.roots(&(&f * &g))?.iter().map(|root| root.1)), [2]);
        let fraction = 1 / (&f * &g * (&x + 5));
        assert!(engine.equal(&engine.apart(&fraction)?.into_iter().sum(), &fraction)?.is_equal());
        let twice = [(vec![one], 1.into()), (vec![other], 2.into())];
        assert_eq!(engine.interpolate(&["x"], &twice).unwrap_err().kind(), ErrorKind::Undefined);
        assert_eq!(
            engine.factor(&(Expr::from(0) / zero)).unwrap_err().kind(),
            ErrorKind::Undefined
        );
    }
    Ok(())
}

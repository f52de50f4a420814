//! Roots, constants, functions and assumptions.

use ringfold::{
    Assumption, Engine, ErrorKind, Expr, Proof, RuleVerdict, Rules, Source, Step, Verdict,
};

use crate::common::parse;

/// An engine under assumptions such as `0 < x, real y`.
fn under(assumptions: &str) -> Engine {
    let read = |text: &str| {
        let sides = |sign| text.split_once(sign).map(|(a, b): (&str, &str)| (parse(a), parse(b)));
        match text.trim().split_once(' ') {
            Some(("real", a)) => Assumption::Real(parse(a)),
            Some(("integer", a)) => Assumption::Integer(parse(a)),
            _ if let Some((a, b)) = sides("<=") => Assumption::LessOrEqual(a, b),
            _ if let Some((a, b)) = sides("<") => Assumption::Less(a, b),
            _ if let Some((a, b)) = sides("!=") => Assumption::NotEqual(a, b),
            _ => sides("=").map(|(a, b)| Assumption::Equal(a, b)).unwrap(),
        }
    };
    let engine = Engine::new().with_constants(["I"]).unwrap();
    assumptions.split_terminator(',').map(read).fold(engine, Engine::assume)
}

/// The verdict on a line `left == right if assumptions`.
fn verdict(line: &str) -> ringfold::Result<Verdict> {
    let (sides, assumptions) = line.split_once(" if ").unwrap_or((line, ""));
    let (a, b) = sides.split_once("==").unwrap();
    under(assumptions).equal(&parse(a), &parse(b))
}

#[test]
fn identities_are_proved() {
    for line in include_str!("../cases/identities.txt").lines() {
        assert!(verdict(line).unwrap().is_equal(), "{line}");
    }
}

#[test]
fn traps_are_refuted_with_a_witness() {
    for line in include_str!("../cases/traps.txt").lines() {
        let verdict = verdict(line).unwrap();
        assert!(matches!(verdict, Verdict::Different { witness: Some(_), .. }), "{line}");
    }
}

#[test]
fn a_power_of_zero_shows_no_divisor_to_be_nonzero() {
    // The sides differ at x = 0, y = -1 alone.
    let line = "abs(sign(x))/sqrt(x^(y + 1) + x) == 1/sqrt(x^(y + 1) + x)";
    assert!(!verdict(line).unwrap().is_equal());
}

#[test]
fn a_witness_is_rational_where_it_can_be() {
    let witness = |line| match verdict(line).unwrap() {
        Verdict::Different { witness: Some(witness), .. } => witness,
        other => panic!("{line}: {other}"),
    };
    assert!(witness("sqrt(1/t) == 1/sqrt(t)").get("t").unwrap().is_negative());
    assert!(witness("abs(x - 10^6) == 10^6 - x if real x").get("x").unwrap().to_f64() > 1e6);
    let complex = witness("log(exp(t)) == t");
    assert_eq!((complex.get("t"), complex.values().count()), (None, 1));
}

#[test]
fn poles_and_contradictions_are_named() {
    for (line, cause) in [
        ("tan(pi/2) == 1", "`tan`"),
        ("log(0) == 1", "`log`"),
        ("cot(0) == 1", "`cot`"),
        ("0*gamma(-3) == 0", "`gamma`"),
        ("atanh(sin(x)^2 + cos(x)^2) == 0", "`atanh`"),
        ("1/(sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)) == 1", "divisor"),
        ("1/(abs(x) - x) == 1 if 0 < x", "divisor"),
        ("x == 1 if 2 < x, x < 1", "contradict"),
        ("n == 1 if integer n, 0 < n, n < 1", "contradict"),
    ] {
        let error = verdict(line).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Undefined && error.message().contains(cause),
            "{line}: {error}"
        );
    }
}

#[test]
fn normalize_removes_dependence() {
    for (input, wanted, conditions) in [
        ("1/(1 + sqrt(2)) + sqrt(8)", "3*sqrt(2) - 1", ""),
        ("cos(pi/3)*x + sin(10^73*pi)", "x/2", ""),
        ("sqrt(2)*sqrt(3)", "sqrt(6)", ""),
        ("factorial(n + 1)/factorial(n)", "n + 1", ""),
        ("log(4) + log(2)", "3*log(2)", ""),
        ("sin(2*x) - 2*sin(x)*cos(x)", "0", ""),
        ("tan(x)*cos(x) - sin(x)", "0", "cos(x)"),
        ("exp(x)/exp(x)", "1", ""),
        ("(x^2 - 2)/(x - sqrt(2))", "x + sqrt(2)", "x - sqrt(2)"),
        ("sqrt(x^2)", "sqrt(x^2)", ""),
    ] {
        let form = ringfold::normalize(&parse(input)).unwrap();
        let listed = Vec::from_iter(form.conditions.iter().map(ToString::to_string)).join(", ");
        assert_eq!((&*form.to_string(), &*listed), (wanted, conditions), "{input}");
    }
}

#[test]
fn letters_are_numbers_only_when_asked() {
    let is_equal = |engine: Engine, a, b| engine.equal(&parse(a), &parse(b)).unwrap().is_equal();
    let with = |letters: [&str; 2]| Engine::new().with_constants(letters);
    assert!(!is_equal(Engine::new(), "e^(i*pi)", "-1"));
    assert!(is_equal(with(["e", "i"]).unwrap(), "e^(i*pi)", "-1"));
    assert_eq!(with(["e", "j"]).unwrap_err().kind(), ErrorKind::Usage);
    assert!(!is_equal(Engine::new().with_variables(["pi"]), "sin(pi)", "0"));
    assert!(!is_equal(Engine::new().with_rules(Rules::pack("ring").unwrap()), "sin(pi)", "0"));
    let real = Rules::default().and(Rules::pack("real").unwrap());
    assert!(is_equal(Engine::new().with_rules(real), "abs(x*y)^2", "x^2*y^2"));
}

#[test]
fn proofs_verify_and_cannot_pass_through_a_smaller_domain() {
    let engine = Engine::new().with_proofs(true);
    let verdict = engine.equal(&parse("sin(3*x)"), &parse("3*sin(x) - 4*sin(x)^3")).unwrap();
    let Verdict::Equal { proof: Some(proof), .. } = verdict else { panic!() };
    assert!(engine.verify(&proof).unwrap().is_valid());
    // Each step holds where both its sides are defined, which is for real x only.
    for middle in [
        "x + 0*max(x, 0)",
        "x + 0*log(abs(im(x)) - abs(im(x))*sign(abs(im(x))) + 1 - sign(abs(im(x))))",
    ] {
        let terms = ["x", middle, "conj(x)"].map(parse);
        let forged: Proof =
            terms.into_iter().map(|term: Expr| Step::new(term, "functions")).collect();
        assert!(!engine.verify(&forged).unwrap().is_valid(), "{middle}");
    }
}

#[test]
fn the_rule_check_reads_the_table() {
    let text = "cosec(?x) => 5\ntan(?x)*cos(?x) => sin(?x)\nf(?x) => 1\nsign(?x) => 7\nlog(?x^2) => 2*log(?x) if ?x > 0";
    let checked = Engine::new().check_rules(text).unwrap();
    let found = Vec::from_iter(checked.iter().map(|rule| (rule.verdict, rule.is_proved)));
    let [no, axiom] = [RuleVerdict::False, RuleVerdict::Axiom];
    assert_eq!(found, [(no, false), (axiom, true), (axiom, false), (axiom, false), (axiom, true)]);
    let own: Rules = "sign(?x) => 7".parse().unwrap();
    assert_eq!(own.warnings().count(), 1);
    let engine = Engine::new().with_rules(Rules::default().and(own));
    assert!(engine.equal(&parse("sign(2)"), &7.into()).unwrap().is_equal());
}

#[test]
fn simplify_finds_short_forms_and_proves_them() {
    for line in include_str!("../cases/smaller.txt").lines() {
        let (sides, assumptions) = line.split_once(" if ").unwrap_or((line, ""));
        let (input, wanted) = sides.split_once("=>").map(|(a, b)| (parse(a), parse(b))).unwrap();
        let engine = under(assumptions).with_proofs(true);
        let small = engine.simplify(&input).unwrap();
        assert!(small.expr.size() <= wanted.size(), "{line} gives {small}");
        assert!(engine.equal(&small.expr, &wanted).unwrap().is_equal(), "{line} gives {small}");
        assert_eq!(engine.simplify(&small.expr).unwrap().expr, small.expr, "{line}");
        assert!(engine.verify(&small.proof.unwrap()).unwrap().is_valid(), "{line}");
    }
}

#[test]
fn simplify_refuses_a_shorter_form_that_crosses_a_cut_or_adds_a_pole() {
    for (input, shorter) in [
        ("log(x) + log(y)", "log(x*y)"),
        ("sqrt(x)*sqrt(y)", "sqrt(x*y)"),
        ("sqrt(x^2)", "x"),
        ("sin(x)/(sin(x) + y*cos(x))", "1/(1 + y*cot(x))"),
        ("factorial(n + 1)/(factorial(n + 1) + y*(n + 1))", "1/(1 + y/factorial(n))"),
        ("(n + 1)/factorial(n + 1)", "1/factorial(n)"),
        ("binomial(n, n - k)", "binomial(n, k)"),
    ] {
        let small = under("").simplify(&parse(input)).unwrap().expr;
        assert!(small.size() > parse(shorter).size(), "{input} gives {small}");
    }
}

#[test]
fn a_divisor_that_its_roots_keep_from_zero_is_no_condition() {
    for (input, count) in [
        ("(x - 1)/(sqrt(x) + 1)", 0),
        ("1/(x + sqrt(x^2 + 1))", 0),
        ("1/(sqrt(x + 1) + sqrt(x))", 0),
        ("(x - 1)/(sqrt(x) - 1)", 1),
        ("(x - y)/(sqrt(x) + sqrt(y))", 1),
    ] {
        let small = under("").simplify(&parse(input)).unwrap();
        assert!(small.expr.size() < parse(input).size(), "{small}");
        assert_eq!(small.conditions.len(), count, "{input}");
    }
}

#[test]
fn each_source_finds_what_the_others_do_not() {
    for (source, input) in [
        (Source::Reduction, "x^2 + 4*x*sqrt(x) + 6*x + 4*sqrt(x) + 1"),
        (Source::Values, "sqrt(7 + 4*sqrt(3))"),
        (Source::Laws, "3*sqrt(x/9 + 1)"),
        (Source::Recognition, "sin(x)*cos(y) - cos(x)*sin(y)"),
    ] {
        let size = |engine: Engine| engine.simplify(&parse(input)).unwrap().expr.size();
        assert!(size(under("")) < size(under("").without_sources([source])), "{source:?}");
    }
}

#[test]
fn positive_variables_leave_a_rule_its_poles() {
    let checked = Engine::new().check_rules("@variables positive\n0/?a => 0").unwrap();
    assert_eq!(checked[0].verdict, RuleVerdict::RemovesPole);
}

#[test]
fn a_value_that_a_function_never_takes_is_no_condition() {
    for (divisor, count) in [
        ("asin(x) + 5", 0),
        ("asin(x) + pi", 0),
        ("log(x + 1) + 4*sqrt(-1)", 1),
        ("2*floor(x) + 1", 0),
        ("sign(x) - 2", 0),
        ("tan(x)^2 + 1", 1),
        ("tan(x) - 1", 2),
        ("asin(x) + 1", 1),
        ("2*asin(x) + pi", 1),
        ("asin(x) + 5*y", 1),
        ("asin(x) + 5*f(1)", 1),
        ("floor(x) + 1", 1),
    ] {
        let small = ringfold::simplify(&parse(&format!("({divisor})/({divisor})"))).unwrap();
        assert_eq!(small.conditions.len(), count, "{divisor}: {:?}", small.conditions);
    }
}

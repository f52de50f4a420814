//! Rule files: what loads, what axioms find, and the proofs of it.

use crate::common::{Random, check, parse};
use quickcheck::{Arbitrary, Gen};
use ringfold::{
    Engine, ErrorKind, Expr, Node, Proof, RuleVerdict, Rules, Step, Stop, Verdict, Verification,
};

fn with_own(text: &str) -> Engine {
    Engine::new().with_rules(Rules::default().and(text.parse().unwrap()))
}

#[test]
fn each_rule_gets_its_verdict() {
    let cases = [
        ("?a*(?b + ?c) <=> ?a*?b + ?a*?c", RuleVerdict::Identity),
        ("(* ?a (~ ?b)) ==> (neg (* ?a ?b))", RuleVerdict::Identity),
        ("?a/?a => 1", RuleVerdict::RemovesPole),
        ("?a/?a => 1 if nonzero(?a)", RuleVerdict::Identity),
        ("?a + ?b => ?a*(1 + ?b/?a)", RuleVerdict::AddsPole),
        ("(?a + ?b)^2 => ?a^2 + ?b^2", RuleVerdict::False),
        ("?a => ?a + 0/(?a - ?a)", RuleVerdict::False),
        ("log(exp(?x)) => ?x", RuleVerdict::False),
        ("log(exp(?x)) => ?x if real(?x)", RuleVerdict::Axiom),
        ("sqrt(?a)*sqrt(?b) => sqrt(?a*?b)", RuleVerdict::False),
        ("erf(-?x) => erf(?x)", RuleVerdict::False),
        ("gamma(?x + 1) => ?x*gamma(?x)", RuleVerdict::Axiom),
        ("gamma(1/2)^2 => pi", RuleVerdict::Axiom),
        ("f(?x) => g(?x)", RuleVerdict::Axiom),
    ];
    for (text, verdict) in cases {
        assert_eq!(Engine::new().check_rules(text).unwrap()[0].verdict, verdict, "{text}");
        assert_eq!(text.parse::<Rules>().is_err(), verdict == RuleVerdict::False, "{text}");
    }
    let modulo_two = Engine::new().with_domain("GF(2)".parse().unwrap());
    assert_eq!(modulo_two.check_rules(cases[5].0).unwrap()[0].verdict, RuleVerdict::Identity);
}

#[test]
fn a_fault_in_a_file_has_its_line_and_column() {
    let cases = [
        ("# mine\r\nloose: f(?a) => ?b", (2, 17), "`?b` is not bound"),
        ("f(?a) => 1 if even(?a)", (1, 15), "no guard `even`"),
        ("a: f(?a) => 1\n\na: g(?a) => 1", (3, 1), "already a rule named `a`"),
        ("f(?a) => 1 if nonzero(?a) really", (1, 27), "text follows"),
        ("f(?a) = 1", (1, 1), "`=>`"),
    ];
    for (text, place, message) in cases {
        let error = text.parse::<Rules>().unwrap_err();
        assert_eq!(error.position().map(|at| (at.line, at.column)), Some(place), "{error}");
        assert!(error.kind() == ErrorKind::Rule && error.message().contains(message), "{error}");
    }
    let rules: Rules = "f(?a, b) => ?a".parse().unwrap();
    assert!(rules.warnings().next().unwrap().message().contains("did you mean `?b`"));
}

#[test]
fn any_token_is_an_operator_and_guards_take_expressions() {
    let cases = [
        ("(bv-sub ?a ?b) => ?a", "(bv-sub x y)", "x"),
        ("(=> ?a ?b) => (| (! ?a) ?b)  # a comment", "(=> p q)", "(| (! p) q)"),
        ("pick: (# ?a) => (if ?a 1 0) if (< 0 ?a)", "(# 2)", "(if 2 1 0)"),
        ("step(?a) => if(?a, 1, 0) if ?a != 0", "(+ (step 0) (step 3))", "(+ (if 3 1 0) (step 0))"),
        ("(Z) => (S 0)", "(Z)", "(S 0)"),
        ("m(?p, ?q) => ?p if ?p <= ?q", "(* (m x (+ x 2)) (m x x) (m 2 1))", "(* (^ x 2) (m 2 1))"),
        ("m(?p, ?q) => 0 if integer(?p/?q) and ?q > 0", "(+ (m 6 3) (m 6 0))", "(m 6 0)"),
    ];
    for (rule, input, expected) in cases {
        let normalized = with_own(rule).normalize(&Expr::from_sexpr(input).unwrap()).unwrap();
        assert_eq!(normalized.fraction.to_expr().to_sexpr(), expected, "{rule}");
    }
}

#[test]
fn one_bad_line_hides_no_other() {
    let text = "f(?a => 1\n?a + 0 => ?a\nf(?a) => ?b\n?a => 2*?a";
    let verdicts = Engine::new().check_each_rule(text).into_iter().map(|rule| rule.verdict);
    use RuleVerdict::{Error, False, Identity};
    assert_eq!(Vec::from_iter(verdicts), [Error, Identity, Error, False]);
}

#[test]
fn axioms_that_contradict_each_other_are_named() {
    let error = with_own("one: f(?a) => 1\ntwo: f(0) => 2").simplify(&parse("f(0)")).unwrap_err();
    assert!(error.kind() == ErrorKind::Rule && error.message().contains("`one`, `two`"), "{error}");
}

#[test]
fn an_endless_rule_leaves_the_best_so_far_and_the_reason() {
    let simplified = with_own("grow: f(?a) => f(g(?a))").simplify(&parse("f(x) + f(x)")).unwrap();
    assert_eq!(simplified.to_string(), "2*f(x)");
    assert!(simplified.cut_short.unwrap().contains("`grow`"));
}

#[test]
fn packs_for_real_arguments_are_off_by_default() {
    let (a, b) = (parse("log(exp(x))"), parse("x"));
    assert!(!ringfold::equal(&a, &b).unwrap().is_equal());
    let real = Engine::new().with_rules(Rules::default().and(Rules::pack("real").unwrap()));
    assert!(real.equal(&a, &b).unwrap().is_equal());
}

#[test]
fn a_plain_search_shows_what_the_rules_prove_alone() {
    let rules: Rules = include_str!("../../examples/tutorial/shapes.rules").parse().unwrap();
    let engine = Engine::new().with_rules(rules).with_plain_search(true);
    assert!(engine.equal(&parse("x*y + z*x"), &parse("(z + y)*x")).unwrap().is_equal());
    assert!(matches!(engine.equal(&parse("x + 0"), &parse("x")), Ok(Verdict::Unknown { .. })));

    let sum = parse("a*b + c*a");
    let stop = |engine: Engine| engine.saturate(&sum).unwrap().stop;
    assert_eq!(stop(engine.clone()), Stop::Saturated);
    assert_eq!(stop(engine.clone().with_iteration_limit(1)), Stop::IterationLimit);
    assert_eq!(stop(engine.clone().with_node_limit(2)), Stop::NodeLimit);
    for is_plain in [true, false] {
        let run = engine.clone().with_plain_search(is_plain).saturate(&sum).unwrap();
        let idle = run.rules.iter().filter(|rule| rule.merges == 0).map(|rule| &*rule.name);
        assert_eq!(Vec::from_iter(idle), ["annihilate"]);
    }
}

#[test]
fn a_history_has_each_iteration_and_the_cause_of_each_merge() {
    let rules: Rules = include_str!("../../examples/tutorial/shapes.rules").parse().unwrap();
    for is_plain in [true, false] {
        let engine = Engine::new().with_rules(rules.clone()).with_plain_search(is_plain);
        let unwatched = engine.saturate(&parse("x*y + z*x")).unwrap();
        let run = engine.with_history(true).saturate(&parse("x*y + z*x")).unwrap();
        assert_eq!((&run.iterations, &run.graph), (&unwatched.iterations, &unwatched.graph));
        assert_eq!(run.history.len(), run.iterations.len());
        assert_eq!(run.history[0].best, parse("x*y + z*x"));
        assert_eq!(run.history.last().unwrap().graph, run.graph);
        assert_eq!(run.history[1].added.len(), 3);
        let merges = Vec::from_iter(run.history.iter().flat_map(|stage| &stage.merges));
        assert!(merges.iter().all(|merge| merge.nodes.is_some_and(|[a, b]| a[0] == b[0])));
        assert!(merges.iter().any(|m| m.by == "swap-product" && m.sides == ["z*x", "x*z"]));
    }
}

#[test]
fn a_forged_proof_fails_at_its_first_bad_step() {
    let zero = "(sin(x)^2 + cos(x)^2 - 1)";
    let (ratio, nought) = (format!("{zero}/{zero}"), format!("(1 - 1)/{zero}"));
    let cases: [(&[(&str, &str)], usize); 5] = [
        (&[("x + x", "given"), ("2*x", "algebra"), ("3*x", "algebra"), ("4*x", "algebra")], 2),
        (&[("sin(x)", "given"), ("cos(x)", "pythagoras")], 1),
        (&[("sqrt(x^2)", "given"), ("x", "root-of-square")], 1),
        (&[("f(x)", "given"), ("g(x)", "given")], 1),
        (&[("1", "given"), (&ratio, "algebra"), (&nought, "pythagoras"), ("0", "algebra")], 1),
    ];
    for (steps, bad) in cases {
        let proof: Proof = steps.iter().map(|&(text, by)| Step::new(parse(text), by)).collect();
        let verification = Engine::new().verify(&proof).unwrap();
        assert!(
            matches!(verification, Verification::Invalid { step, .. } if step == bad),
            "{proof}"
        );
    }
}

/// A random expression in the functions of the default packs.
#[derive(Clone, Debug)]
struct Elementary(Expr);

impl Arbitrary for Elementary {
    fn arbitrary(g: &mut Gen) -> Self {
        let shapes = "sin(u)|cos(u)|tan(u)|sin(2*u)|cos(-u)|exp(u)|exp(-u)|sqrt(u)^2|sinh(u)|\
            1 - cos(u)^2|sin(u)^2|exp(log(u))|cosh(u)^2|u";
        let shapes: Vec<Expr> = shapes.split('|').map(parse).collect();
        let arguments = ["x", "x", "x", "y", "x + y"].map(parse);
        let mut leaf = || {
            let argument = g.choose(&arguments).unwrap();
            g.choose(&shapes).unwrap().replace(|_| Some(argument))
        };
        let leaves = [leaf(), leaf(), leaf(), leaf()];
        let place = |name: &str| ["x", "y", "z2", "z10"].iter().position(|known| *known == name);
        Self(Random::arbitrary(g).0.replace(|name| leaves.get(place(name)?)))
    }
}

fn float_value(expr: &Expr) -> f64 {
    expr.fold(|node: Node<f64>| match node {
        Node::Number(number) => number.to_f64(),
        Node::Variable(name) => {
            if name == "x" {
                0.737
            } else {
                0.419
            }
        }
        Node::Neg(a) => -a,
        Node::Add(a, b) => a + b,
        Node::Sub(a, b) => a - b,
        Node::Mul(a, b) => a * b,
        Node::Div(a, b) => a / b,
        Node::Pow(a, b) => a.powf(b),
        Node::Call(name, arguments) => match (name, arguments[0]) {
            ("sin", a) => a.sin(),
            ("cos", a) => a.cos(),
            ("tan", a) => a.tan(),
            ("cot", a) => a.tan().recip(),
            ("sec", a) => a.cos().recip(),
            ("csc", a) => a.sin().recip(),
            ("sinh", a) => a.sinh(),
            ("cosh", a) => a.cosh(),
            ("tanh", a) => a.tanh(),
            ("coth", a) => a.tanh().recip(),
            ("sech", a) => a.cosh().recip(),
            ("csch", a) => a.sinh().recip(),
            ("exp", a) => a.exp(),
            ("log" | "ln", a) => a.ln(),
            ("sqrt", a) => a.sqrt(),
            _ => arguments.iter().fold(0.3, |sum, a| (1.7 * sum + a).atan()),
        },
    })
}

#[test]
fn axioms_keep_values_and_their_proofs_verify() {
    fn property(Elementary(expr): Elementary) {
        let engine = Engine::new().with_proofs(true);
        let simplified = match engine.simplify(&expr) {
            Err(error) => return assert_eq!(error.kind(), ErrorKind::Undefined, "{error}"),
            Ok(simplified) => simplified,
        };
        let assert_proves = |proof: &Proof, ends: [&Expr; 2]| {
            assert_eq!([&proof.steps[0].expr, &proof.steps.last().unwrap().expr], ends);
            assert_eq!(engine.verify(proof).unwrap(), Verification::Valid, "\n{proof}");
        };
        assert_proves(simplified.proof.as_ref().unwrap(), [&expr, &simplified.expr]);
        let [before, after] = [&expr, &simplified.expr].map(float_value);
        assert!((before - after).abs() <= 1e-6 * (1.0 + before.abs()), "{simplified}");
        match engine.equal(&simplified.expr, &expr).unwrap() {
            Verdict::Equal { proof, .. } => {
                assert_proves(&proof.unwrap(), [&simplified.expr, &expr])
            }
            verdict => assert!(!verdict.is_different(), "{simplified}"),
        }
    }
    check(60, property as fn(_));
}

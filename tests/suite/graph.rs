//! The graph that a user owns, and the jobs that run on one.

use quickcheck::{Arbitrary, Gen};
use ringfold::{Engine, ErrorKind, Expr, Graph, Operations, Proof, Size, Step, Verdict};

use crate::common::{Random, check, parse, point, value};

fn assuming(facts: &[(Expr, Expr)]) -> Engine {
    facts.iter().cloned().fold(Engine::new(), |engine, (a, b)| engine.assuming(a, b))
}

fn facts(texts: &[&str]) -> Vec<(Expr, Expr)> {
    let sides = texts.iter().filter_map(|text| text.split_once('='));
    sides.map(|(a, b)| (parse(a), parse(b))).collect()
}

#[test]
fn a_graph_moves_between_threads_and_goes_back() {
    let mut graph: Graph = Engine::new().graph().unwrap();
    let [y, sine, one, two, sum] =
        ["y", "sin(x)", "1", "2", "y/x"].map(|text| graph.add(&parse(text)).unwrap());
    graph.assert_equal(y, sine).unwrap();
    let mut graph = std::thread::spawn(move || graph).join().unwrap();
    assert_eq!(graph.canonical(sum).unwrap().to_string(), "sin(x)/x");
    assert_eq!(graph.series(sum, 0, 3).unwrap().truncated.to_string(), "1 - x^2/6");

    graph.push();
    graph.assert_equal(one, two).unwrap();
    for _ in 0..2 {
        assert_eq!(graph.are_equal(y, one).unwrap_err().kind(), ErrorKind::Undefined);
    }
    assert!(graph.pop() && !graph.pop() && !graph.are_equal(y, one).unwrap());
    for text in ["1/0", "(x - x)^-1", "1/(0*x)"] {
        assert_eq!(graph.add(&parse(text)).unwrap_err().kind(), ErrorKind::Undefined);
    }
    let mut other = Engine::new().graph().unwrap();
    assert_eq!(other.extract(y, &Size).unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(graph.explain(y, sine).unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(graph.search("sin(?a").unwrap_err().kind(), ErrorKind::Rule);
    assert_eq!(graph.search("sin(?a)").unwrap()[0].bindings[0].0, "?a");
}

#[test]
fn roots_that_are_extracted_together_share() {
    let mut graph = Engine::new().graph().unwrap();
    let [a, b, other] =
        ["p(q(r(x)))", "u(v(x))", "s(q(r(x)))"].map(|text| graph.add(&parse(text)).unwrap());
    graph.assert_equal(a, b).unwrap();
    assert_eq!(graph.extract(a, &Operations).unwrap(), parse("u(v(x))"));
    assert_eq!(graph.extract_all(&[b, other], &Operations).unwrap()[0], parse("p(q(r(x)))"));
}

#[test]
fn exponents_stay_apart_in_positive_characteristic() {
    let engine = assuming(&facts(&["f(a) = 8"])).with_domain("GF(7)".parse().unwrap());
    let equal = |a, b| engine.equal(&parse(a), &parse(b)).unwrap().is_equal();
    assert!(equal("g(f(a))", "g(1)") && !equal("g(1, x^8)", "g(8, x^1)"));
}

#[test]
fn a_long_chain_of_facts_is_followed_and_its_proof_verifies() {
    let link =
        |x, i: usize| (parse(&format!("{x}{} - 1", i + 1)), parse(&format!("f({x}{i} + 2)")));
    let mut chain = Vec::from_iter((0..30).rev().flat_map(|i| [link("x", i), link("y", i)]));
    let (a, b) = (parse("x30"), parse("y30"));
    assert!(assuming(&chain).equal(&a, &b).unwrap().is_different());
    chain.extend(facts(&["2*x0 = y0 + y0"]));
    let engine = assuming(&chain).with_proofs(true);
    let Verdict::Equal { proof: Some(proof), .. } = engine.equal(&a, &b).unwrap() else { panic!() };
    assert!(engine.verify(&proof).unwrap().is_valid());
    assert!(!assuming(&chain[1..]).verify(&proof).unwrap().is_valid());
}

#[test]
fn facts_and_premises_cannot_be_forged() {
    let rules = "r: f(?a) => 1 if g(?a) = 0".parse().unwrap();
    let known = facts(&["h(h(h(a))) = a", "h(h(h(h(h(a))))) = a"]);
    let many = [known, (0..50).map(|k| (Expr::var(&format!("v{k}")), k.into())).collect()].concat();
    let engine = assuming(&many).with_rules(rules);
    let cases: [&[(&str, &str)]; 4] = [
        &[("f(x)", "given"), ("1", "r")],
        &[("f(x)", "given"), ("f(x) + (g(x) - 0)", "premise"), ("f(x)", "algebra"), ("1", "r")],
        &[("h(a)", "given"), ("h(b)", "assumption")],
        &[("1", "given"), ("v0/v0", "algebra"), ("0/v0", "assumption"), ("0", "algebra")],
    ];
    for steps in cases {
        let proof: Proof = steps.iter().map(|&(text, by)| Step::new(parse(text), by)).collect();
        assert!(!engine.verify(&proof).unwrap().is_valid(), "{proof}");
    }
}

#[test]
fn the_graph_and_the_normalizer_agree() {
    fn property(Random(a): Random, Random(b): Random) {
        let Ok(normalized) = Engine::new().with_rules(ringfold::Rules::none()).normalize(&a) else {
            return;
        };
        let engine = Engine::new().with_rules(ringfold::Rules::none());
        let (Ok(verdict), mut graph) = (engine.equal(&a, &b), engine.graph().unwrap()) else {
            return;
        };
        let all = [&a, &b, &normalized.fraction.to_expr()].map(|expr| graph.add(expr).unwrap());
        assert_eq!(graph.are_equal(all[0], all[1]).unwrap(), verdict.is_equal());
        assert!(graph.are_equal(all[0], all[2]).unwrap());
        assert_eq!(graph.canonical(all[0]).unwrap(), normalized.fraction);
    }
    check(100, property as fn(_, _));
}

/// A small term with no division.
#[derive(Clone, Debug)]
struct Small(Expr);

impl Arbitrary for Small {
    fn arbitrary(g: &mut Gen) -> Self {
        let mut terms = Vec::from(["a", "b", "c", "1", "2"].map(parse));
        for _ in 0..3 {
            let [x, y] = [&terms[terms.len() - 3..], &terms[..]].map(|all| g.choose(all).unwrap());
            let next = [x + y, x - y, x * y, Expr::call("f", [y]), Expr::call("g", [x, y])];
            terms.push(g.choose(&next).unwrap().clone());
        }
        Self(terms.pop().unwrap())
    }
}

#[test]
fn true_facts_give_true_results_and_proofs_that_verify() {
    fn property(terms: [Small; 5]) {
        // Each fact is made true at one point, where the functions are arbitrary.
        let at = point(1, 2);
        let worth = |expr: &Expr| value(expr, &at).unwrap();
        let fact = |a: &Expr, b: &Expr| (a.clone(), b + parse(&(worth(a) - worth(b)).to_string()));
        let [a, b, c, d, e] = terms.map(|term| term.0);
        let known = [fact(&a, &b), fact(&c, &d)];
        let engine = assuming(&known).with_proofs(true);
        let left = Expr::call("f", [&a * &e + &c]);
        let right = Expr::call("f", [&known[1].1 + &e * &known[0].1]);
        let mut graph = engine.graph().unwrap();
        let [x, y] = [&left, &right].map(|expr| graph.add(expr).unwrap());
        let proof = graph.explain(x, y).unwrap().unwrap();
        assert!(engine.verify(&proof).unwrap().is_valid(), "{proof}");
        assert!(proof.steps.iter().all(|step| worth(&step.expr) == worth(&left)), "{proof}");
        assert_eq!(graph.canonical(x).unwrap(), graph.canonical(y).unwrap());
        let results =
            [graph.extract(x, &Size).unwrap(), engine.normalize(&left).unwrap().fraction.to_expr()];
        assert!(results.iter().all(|result| worth(result) == worth(&left)));
    }
    check(60, property as fn(_));
}

#[test]
fn a_rule_that_grows_costs_a_short_proof_little() {
    let rules = "grow: f(?a) => f(g(?a))\nstop: f(?a) => k(?a)".parse().unwrap();
    let engine = Engine::new().with_rules(rules).with_budget(3_000_000);
    assert!(engine.equal(&parse("f(x) + 1"), &parse("1 + k(x)")).unwrap().is_equal());
}

#[test]
fn no_iteration_fires_no_rule() {
    let run =
        Engine::new().with_iteration_limit(0).saturate(&parse("sin(x)^2 + cos(x)^2")).unwrap();
    assert!(run.rules.iter().all(|rule| rule.merges == 0));
    let run = Engine::new().with_iteration_limit(1).saturate(&parse("a*sin(x)^2 + cos(x)^2*a"));
    assert_eq!(run.unwrap().best, parse("a"));
}

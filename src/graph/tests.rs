use std::sync::Arc;

use super::*;
use crate::algebra::ring::Primes;
use crate::budget::Budget;
use crate::error::ErrorKind;
use crate::expr::cost::Size;
use crate::expr::{Expr, NodeId};
use crate::normal::{Setting, export};
use crate::proof::{self, Proof};
use crate::rules::{self, Jobs, Rules, Ties};

const LIMITS: Limits = Limits { rounds: 12, added_nodes: 1500 };

/// Facts such as `a = b`, rules, and a graph of them.
struct Case {
    setting: Setting,
    rules: Rules,
    graph: EGraph,
}

impl Case {
    fn new(facts: &[&str], rules: &str, algebra: Algebra) -> Self {
        let zero = |fact: &&str| {
            let (left, right) = fact.split_once('=').unwrap();
            left.parse::<Expr>().unwrap() - right.parse::<Expr>().unwrap()
        };
        let rules: Rules = rules.parse().unwrap();
        let (relations, meanings) = (facts.iter().map(zero).collect(), rules.meanings().into());
        let setting = Setting { relations, meanings, ..Setting::default() };
        let theory =
            Theory { setting: &setting, rules: &rules, budget: &Budget::default(), explains: true };
        Self { graph: theory.graph([], algebra).unwrap().0, setting, rules }
    }

    fn add(&mut self, text: &str) -> NodeId {
        let term =
            self.graph.normalizer().arena_mut().append(text.parse::<Expr>().unwrap().arena());
        self.graph.admit(term).and_then(|()| self.graph.add(term)).map(|()| term).unwrap()
    }

    fn saturate(&mut self, goal: Option<[NodeId; 2]>) -> crate::Result<Stop> {
        let rules = self.rules.select(|_| true)?;
        Rewriter::new(&mut self.graph, &rules).saturate(&mut Run { goal, ..Run::default() }, LIMITS)
    }

    /// The proof, if the graph has one. It is checked with no ideal, so each fact must be a step.
    fn prove(&mut self, a: &str, b: &str) -> Option<Proof> {
        let ends = [self.add(a), self.add(b)];
        if self.saturate(Some(ends)).unwrap() != Stop::Proved {
            return None;
        }
        let proof = self.graph.explain(ends).unwrap().unwrap();
        let shown = [&proof.steps[0], proof.steps.last().unwrap()].map(|step| step.expr.clone());
        assert_eq!(shown, [a, b].map(|text| text.parse().unwrap()));
        let rules = self.rules.select(|_| true).unwrap();
        let ties = Ties::new(self.rules.own_axioms().map(|rule| &**rule), &self.setting);
        let check =
            proof::verify(&proof, (&rules, &ties), (&self.setting, false), &Budget::default());
        assert!(check.as_ref().unwrap().is_valid(), "{check:?}\n{proof}");
        Some(proof)
    }

    fn best(&mut self, text: &str) -> String {
        let root = self.add(text);
        self.saturate(None).and_then(|_| offer_values(&mut self.graph)).unwrap();
        let best = extract(&mut self.graph, root, &[], &Size);
        self.graph.normalizer().arena().text(best)
    }
}

fn follows(facts: &[&str], rules: &str, a: &str, b: &str) -> bool {
    Case::new(facts, rules, Algebra::Relations).prove(a, b).is_some()
}

fn rewritten(rules: &str, text: &str) -> String {
    let mut case = Case::new(&[], rules, Algebra::Relations);
    let root = case.add(text);
    let form = case.graph.normalizer().form(root).unwrap();
    let mut rewriter = Rewriter::new(&mut case.graph, &case.rules.select(|_| true).unwrap());
    let (path, unfinished) = rewriter.rewrite(Arc::clone(&form), Jobs::Normalize, 1 << 26).unwrap();
    assert!(unfinished.is_none(), "{text}");
    export::excerpt(case.graph.normalizer(), &path.end).unwrap()
}

#[test]
fn fingerprints_nominate_and_only_forms_merge() {
    let merged = |a: &str, b| Case::new(&[], "", Algebra::Forms).prove(a, b).is_some();
    assert!(merged("(x + y)^3", "x^3 + 3*x^2*y + 3*x*y^2 + y^3"));
    assert!(merged("f(a + b)^(n - n + 2)", "f(b + a)*f(a + b)"));
    assert!(!merged(&format!("x + {}*y", Primes::default().next_field().modulus()), "x"));
}

#[test]
fn congruence_and_algebra_feed_each_other() {
    let cases: [(&[&str], _, _); 8] = [
        (&["f(f(f(a))) = a", "f(f(f(f(f(a))))) = a"], "f(a)", "a"),
        (&["f(d)*b = c", "g(a) = d", "g(a) = a"], "h(f(a)*b)", "h(c)"),
        (&["x + y = 3", "x*y = 1"], "f(x^2 + y^2)", "f(7)"),
        (&["2*f(a) = f(b) + 1", "a - b = 0"], "g(f(b)^5)", "g(1)"),
        (&["f(a)*g(a) = 1", "f(a)^2 = g(a)"], "g(a)^3", "1"),
        (&["n + 1 = 3"], "x^n", "x*x"),
        (&["u = x/(x + 1)", "x = f(u)"], "f(1 - 1/(x + 1))", "x"),
        (&["x = f(y)", "y = g(x)"], "f(g(f(g(x)))) - 1", "x - 1"),
    ];
    for (facts, a, b) in cases {
        assert!(follows(facts, "", a, b) && !follows(&facts[1..], "", a, b), "{a}");
    }
}

#[test]
fn a_merge_by_a_rule_is_a_relation() {
    let mut case = Case::new(&[], "f(?x) => b*c + d", Algebra::Relations);
    assert_eq!(case.best("h(f(a) + y, y + (b*c + d)) - h(y + f(a), f(a) + y)"), "0");
    assert!(follows(&[], "f(?t)^2 + g(?t)^2 => 1", "k(f(x)^4 - g(x)^4)", "k(2*f(x)^2 - 1)"));
}

#[test]
fn contradictions_are_errors_of_their_kind() {
    let fault = |facts: &[&str], rules, term| {
        let mut case = Case::new(facts, rules, Algebra::Relations);
        case.add(term);
        case.saturate(None).unwrap_err().kind()
    };
    assert_eq!(fault(&[], "f(?a) => ?a\nf(?a) => 0", "f(x)"), ErrorKind::Rule);
    assert_eq!(fault(&["f(a) = 1"], "f(?x) => 2", "a"), ErrorKind::Undefined);
    assert_eq!(fault(&["a = b"], "", "1/(f(a) - f(b))"), ErrorKind::Undefined);
}

#[test]
fn premises_bind_variables_and_show_in_proofs() {
    let chain = "le(?x, ?z) => 1 if le(?x, ?y) = 1, le(?y, ?z) = 1";
    assert!(follows(&["le(a, b) = 1", "le(b + k, c) = 1", "k = 0"], chain, "le(a, c) + 1", "2"));
    let steps = ["le(a, b) = 1", "le(b, c) = 1", "le(c, d) = 1", "le(d, e) = 1"];
    assert!(follows(&steps, chain, "le(a, e)", "1") && !follows(&steps, chain, "le(d, b)", "1"));
    assert!(!follows(&["le(a, b) = 1", "le(c, b) = 1"], chain, "le(a, c)", "1"));
    assert!(follows(&["p = pair(u, v)"], "first(?p) => ?a if ?p = pair(?a, ?b)", "first(p)", "u"));
    assert!(follows(&["y = -x"], "m(?a, ?b) => 0 if ?a + ?b = 0", "m(x + 1, y - 1)", "0"));
}

#[test]
fn free_knows_what_facts_and_rules_tie() {
    let flat = "D(?a, ?x) => 0 if free(?a, ?x)";
    assert!(follows(&["y = x^2"], flat, "D(z, x)", "0"));
    for facts in [&["y = x^2"][..], &["y = g(x)", "y = 4"], &["y - x^2 = 0"], &["x = t", "y = t"]] {
        assert!(!follows(facts, flat, "D(y, x)", "0"), "{facts:?}");
    }
    assert!(!follows(&[], &format!("{flat}\ny => g(x)"), "D(y, x)", "0"));
}

#[test]
fn patterns_match_modulo_the_ring() {
    let power = "d(?p^?n) => ?n*?p^(?n - 1)";
    let cases = [
        (power, "d(x^3) + d(y)", "3*x^2 + d(y)"),
        (power, "d(x^2 + 2*x + 1)", "2*x + 2"),
        (power, "d(1/x)", "-1/x^2"),
        ("p(?x)^?n => p(?x) if ?n > 0, integer(?n)", "a*p(b)^4", "a*p(b)"),
        ("h(2*?a + 1) => ?a", "h(4*x + 1)", "2*x"),
        ("j(?a, ?b) => j(?b, ?a)", "j(j(b, a), c) - j(c, j(a, b))", "0"),
    ];
    for (rule, text, expected) in cases {
        assert_eq!(rewritten(rule, text), expected);
    }
}

#[test]
fn patterns_match_as_written_through_classes() {
    let mut case = Case::new(&["a = g(b)", "c = b + 0"], "", Algebra::Relations);
    case.add("f(a, c) + f(a, a)");
    case.graph.rebuild().unwrap();
    let mut count = |text| {
        let (pattern, holes) = rules::pattern(text, &Budget::default()).unwrap();
        find(&mut case.graph, &pattern, &holes).unwrap().len()
    };
    assert_eq!(
        ["f(g(?x), ?x)", "f(?x, ?y)", "f(?x, ?x)", "f(b, ?x)"].map(&mut count),
        [1, 2, 1, 0]
    );
}

#[test]
fn a_plain_graph_folds_constants_and_does_no_algebra() {
    let mut case = Case::new(&[], "k(5) => 1\nlen(?a) => 2", Algebra::Plain);
    assert!(case.prove("k(len(x) + 3)*4", "4").is_some());
    assert!(case.prove("x + y", "y + x").is_none());
}

#[test]
fn a_rule_that_matches_too_often_sits_out() {
    let steps: String = (0..9).map(|k| format!("s{k}(?a) => s{}(?a)\n", k + 1)).collect();
    let mut case =
        Case::new(&[], &format!("?a => p(q(?a), r(?a), t(?a))\n{steps}"), Algebra::Plain);
    let goal = [case.add("s0(x)"), case.add("s9(x)")];
    let mut rewriter = Rewriter::new(&mut case.graph, &case.rules.select(|_| true).unwrap());
    let mut run = Run { goal: Some(goal), ..Run::default() };
    assert_eq!(
        rewriter.saturate(&mut run, Limits { added_nodes: 10_000, ..LIMITS }).unwrap(),
        Stop::Proved
    );
}

#[test]
fn a_rule_divides_only_where_the_input_does() {
    let rule = "?a^4 + ?a^3 + ?a^2 + ?a + 1 => (?a^5 - 1)/(?a - 1)";
    let best = |text: &str| Case::new(&[], rule, Algebra::Forms).best(text);
    let sum = "x^4 + x^3 + x^2 + x + 1";
    assert_eq!(best(sum), sum);
    assert_eq!(best(&format!("f({sum}, 1/(1 - x^2))")), "f((x^5 - 1)/(x - 1), 1/(1 - x^2))");
}

#[test]
fn guards_must_be_proved() {
    let cases = [
        ("nonzero(?a)", "2", "y"),
        ("constant(?a)", "0.5", "y"),
        ("integer(?a)", "3", "0.5"),
        ("?a - 1 >= 2", "3", "2"),
        ("free(?a, ?b) and free(?a, ?c)", "y", "f(p)"),
    ];
    for (guard, holds, fails) in cases {
        let rule = format!("?a*?b + ?a*?c => ?a*(?b + ?c) if {guard}");
        let best = |a| Case::new(&[], &rule, Algebra::Forms).best(&format!("{a}*p + {a}*q"));
        assert!(best(holds).contains("(p + q)") && !best(fails).contains("(p + q)"), "{guard}");
    }
}

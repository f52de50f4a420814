//! Plain saturation beside egg, on the same rules, until both have the same nodes.
//!
//! For each workload it prints one line of JSON, which `benches/run saturation` reads. That also
//! gives the term and the rules to egglog.

use std::error::Error;
use std::time::Instant;

use egg::{Pattern, Rewrite, Runner, StopReason, SymbolLang};
use ringfold::{Engine, Expr, Stop};
use serde_json::json;

type Outcome<T> = Result<T, Box<dyn Error>>;
type Rules = Vec<[String; 2]>;

fn commute(op: &str) -> Rules {
    vec![[format!("({op} ?a ?b)"), format!("({op} ?b ?a)")]]
}

fn both_ways(left: String, right: String) -> Rules {
    vec![[left.clone(), right.clone()], [right, left]]
}

fn regroup(op: &str) -> Rules {
    both_ways(format!("({op} ({op} ?a ?b) ?c)"), format!("({op} ?a ({op} ?b ?c))"))
}

fn chain(op: &str, count: usize) -> String {
    (1..count).fold("x0".into(), |term, k| format!("({op} {term} x{k})"))
}

/// The nodes at the end, and the seconds.
fn egg(term: &str, rules: &Rules) -> Outcome<(usize, f64)> {
    let mut rewrites = Vec::<Rewrite<SymbolLang, ()>>::new();
    for (index, [left, right]) in rules.iter().enumerate() {
        let (left, right): (Pattern<_>, Pattern<_>) = (left.parse()?, right.parse()?);
        rewrites.push(Rewrite::new(index.to_string(), left, right)?);
    }
    let (term, start) = (term.parse()?, Instant::now());
    let runner = Runner::default().with_iter_limit(usize::MAX).with_node_limit(usize::MAX);
    let runner = runner.with_time_limit(std::time::Duration::MAX).with_expr(&term).run(&rewrites);
    assert!(matches!(runner.stop_reason, Some(StopReason::Saturated)));
    Ok((runner.egraph.total_number_of_nodes(), start.elapsed().as_secs_f64()))
}

fn ringfold(term: &str, rules: &Rules) -> Outcome<(usize, f64)> {
    let text: String = rules.iter().map(|[left, right]| format!("{left} => {right}\n")).collect();
    let engine = Engine::new().with_rules(text.parse()?).with_plain_search(true);
    let engine = engine.with_iteration_limit(usize::MAX).with_node_limit(usize::MAX);
    let (term, start) = (Expr::from_sexpr(term)?, Instant::now());
    let mut graph = engine.with_budget(1 << 40).graph()?;
    graph.add(&term)?;
    let report = graph.saturate()?;
    assert_eq!(report.stop, Stop::Saturated);
    Ok((report.iterations.last().map_or(0, |last| last.nodes), start.elapsed().as_secs_f64()))
}

fn main() -> Outcome<()> {
    if !std::env::args().any(|word| word == "--bench") {
        return Ok(());
    }
    let distribute = both_ways("(* ?a (+ ?b ?c))".into(), "(+ (* ?a ?b) (* ?a ?c))".into());
    let ring = [commute("+"), commute("*"), regroup("+"), regroup("*"), distribute].concat();
    let workloads = [
        ("A sum of 9, in any order", chain("+", 9), [commute("+"), regroup("+")].concat()),
        ("A function of 9, in any order", chain("f", 9), [commute("f"), regroup("f")].concat()),
        ("A chain of 50, in any grouping", chain("f", 50), regroup("f")),
        ("Three binomials, by the ring's rules", "(* (* (+ a b) (+ c d)) (+ e g))".into(), ring),
    ];
    for (name, term, rules) in workloads {
        let (egg, ringfold) = (egg(&term, &rules)?, ringfold(&term, &rules)?);
        let line =
            json!({"name": name, "term": term, "rules": rules, "egg": egg, "ringfold": ringfold});
        println!("{line}");
    }
    Ok(())
}

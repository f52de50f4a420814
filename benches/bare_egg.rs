//! The peer of `equal`: egg with ring rules and constant folding, and no normal forms.
//!
//! `benches/run egg` passes it a file of identities, one `{"lhs": ..., "rhs": ...}` a line. ringfold
//! only parses them, before the clock starts. For each it prints whether egg proved it, and the time.

use std::error::Error;
use std::time::{Duration, Instant};

use egg::{Analysis, DidMerge, Id, RecExpr, Runner, Subst, Symbol, define_language, rewrite};
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use ringfold::{Expr, Node};
use serde_json::{Value, json};

const TIME_LIMIT: Duration = Duration::from_millis(500);

type EGraph = egg::EGraph<Term, Folding>;
type Rewrite = egg::Rewrite<Term, Folding>;

define_language! {
    enum Term {
        "+" = Add([Id; 2]),
        "*" = Mul([Id; 2]),
        "^" = Pow([Id; 2]),
        Number(BigRational),
        Call(Symbol, Vec<Id>),
    }
}

/// The value of a class that is a number.
#[derive(Default)]
struct Folding;

impl Analysis<Term> for Folding {
    type Data = Option<BigRational>;

    fn make(graph: &mut EGraph, term: &Term, _: Id) -> Self::Data {
        let value = |id: &Id| graph[*id].data.as_ref();
        match term {
            Term::Number(number) => Some(number.clone()),
            Term::Add([a, b]) => Some(value(a)? + value(b)?),
            Term::Mul([a, b]) => Some(value(a)? * value(b)?),
            Term::Pow([a, b]) => {
                let exponent = value(b).filter(|n| n.is_integer())?.to_i8()?;
                Some(value(a).filter(|base| !base.is_zero())?.pow(exponent.into()))
            }
            Term::Call(..) => None,
        }
    }

    fn merge(&mut self, kept: &mut Self::Data, other: Self::Data) -> DidMerge {
        egg::merge_option(kept, other, |_, _| DidMerge(false, false))
    }

    fn modify(graph: &mut EGraph, id: Id) {
        if let Some(number) = graph[id].data.clone() {
            let literal = graph.add(Term::Number(number));
            graph.union(id, literal);
            // Without this, the ways to write a number soon fill the graph.
            graph[id].nodes.retain(|term| matches!(term, Term::Number(_)));
        }
    }
}

/// Whether `?n` is an integer in the range.
fn n_in(range: std::ops::RangeInclusive<i64>) -> impl Fn(&mut EGraph, Id, &Subst) -> bool {
    let n = "?n".parse().expect("this is a variable");
    move |graph, _, subst| {
        let integer = graph[subst[n]].data.as_ref().filter(|value| value.is_integer());
        integer.and_then(ToPrimitive::to_i64).is_some_and(|n| range.contains(&n))
    }
}

/// No rule asks whether a divisor is zero, which can only help egg.
fn rules() -> Vec<Rewrite> {
    let integer = || n_in(i64::MIN..=i64::MAX);
    vec![
        rewrite!("add-commute"; "(+ ?a ?b)" => "(+ ?b ?a)"),
        rewrite!("mul-commute"; "(* ?a ?b)" => "(* ?b ?a)"),
        rewrite!("add-associate"; "(+ ?a (+ ?b ?c))" => "(+ (+ ?a ?b) ?c)"),
        rewrite!("mul-associate"; "(* ?a (* ?b ?c))" => "(* (* ?a ?b) ?c)"),
        rewrite!("add-zero"; "(+ ?a 0)" => "?a"),
        rewrite!("mul-zero"; "(* ?a 0)" => "0"),
        rewrite!("mul-one"; "(* ?a 1)" => "?a"),
        rewrite!("distribute"; "(* ?a (+ ?b ?c))" => "(+ (* ?a ?b) (* ?a ?c))"),
        rewrite!("factor"; "(+ (* ?a ?b) (* ?a ?c))" => "(* ?a (+ ?b ?c))"),
        rewrite!("factor-one"; "(+ ?a (* ?a ?b))" => "(* ?a (+ 1 ?b))"),
        rewrite!("double"; "(+ ?a ?a)" => "(* 2 ?a)"),
        rewrite!("pow-zero"; "(^ ?a 0)" => "1"),
        rewrite!("pow-one"; "(^ ?a 1)" => "?a"),
        rewrite!("pow-down"; "(^ ?a ?n)" => "(* ?a (^ ?a (+ ?n -1)))" if n_in(2..=i64::MAX)),
        rewrite!("pow-up"; "(^ ?a ?n)" => "(* (^ ?a -1) (^ ?a (+ ?n 1)))" if n_in(i64::MIN..=-2)),
        rewrite!("pow-mul"; "(^ (* ?a ?b) ?n)" => "(* (^ ?a ?n) (^ ?b ?n))" if integer()),
        rewrite!("pow-pow"; "(^ (^ ?a ?m) ?n)" => "(^ ?a (* ?m ?n))" if integer()),
        rewrite!("cancel"; "(* ?a (^ ?a -1))" => "1"),
        rewrite!("add-fraction"; "(+ ?a (* ?b (^ ?c -1)))" => "(* (+ (* ?a ?c) ?b) (^ ?c -1))"),
    ]
}

/// The expression with differences and quotients as sums and products.
fn term(expr: &Expr) -> RecExpr<Term> {
    let mut out = RecExpr::default();
    let minus_one = out.add(Term::Number(BigRational::from_integer((-1).into())));
    expr.fold(|node: Node<Id>| {
        let term = match node {
            Node::Number(number) => Term::Number((&number).into()),
            Node::Variable(name) => Term::Call(name.into(), Vec::new()),
            Node::Call(name, arguments) => Term::Call(name.into(), arguments),
            Node::Neg(a) => Term::Mul([minus_one, a]),
            Node::Add(a, b) => Term::Add([a, b]),
            Node::Sub(a, b) => Term::Add([a, out.add(Term::Mul([minus_one, b]))]),
            Node::Mul(a, b) => Term::Mul([a, b]),
            Node::Div(a, b) => Term::Mul([a, out.add(Term::Pow([b, minus_one]))]),
            Node::Pow(a, b) => Term::Pow([a, b]),
        };
        out.add(term)
    });
    out
}

/// Whether the sides meet, and the time. egg overruns its limit, and that is not held against it.
fn prove(sides: [RecExpr<Term>; 2], rules: &[Rewrite]) -> (bool, Duration) {
    let have_met = |runner: &Runner<Term, Folding>| {
        runner.egraph.find(runner.roots[0]) == runner.egraph.find(runner.roots[1])
    };
    let start = Instant::now();
    let runner = Runner::default()
        .with_time_limit(TIME_LIMIT)
        .with_iter_limit(usize::MAX)
        .with_node_limit(usize::MAX)
        .with_expr(&sides[0])
        .with_expr(&sides[1])
        .with_hook(move |runner| if have_met(runner) { Err("proved".into()) } else { Ok(()) })
        .run(rules);
    (have_met(&runner), start.elapsed().min(TIME_LIMIT))
}

fn main() -> Result<(), Box<dyn Error>> {
    let Some(path) = std::env::args().skip(1).find(|word| !word.starts_with("--")) else {
        eprintln!("This is one of the peers of `benches/run`, which runs the benchmarks.");
        return Ok(());
    };
    let rules = rules();
    for line in std::fs::read_to_string(path)?.lines() {
        let identity: Value = serde_json::from_str(line)?;
        let side = |name: &str| identity[name].as_str().unwrap_or_default().parse::<Expr>();
        let (proved, time) = prove([term(&side("lhs")?), term(&side("rhs")?)], &rules);
        println!("{}", json!({ "proved": proved, "seconds": time.as_secs_f64() }));
    }
    Ok(())
}

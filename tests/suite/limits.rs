//! Long, deep and explosive input gets its answer or a `limit` error, on a small stack.

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::common::parse;
use ringfold::{Engine, ErrorKind, Expr, Node, Verdict};

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(128 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn nothing_recurses_on_depth() {
    on_a_small_stack(|| {
        let n = 20_000;
        let cases = [
            (format!("x{}", " + y".repeat(n)), "x + 20000*y"),
            (format!("{}1 + x{}", "1 + (".repeat(n), ")".repeat(n)), "x + 20001"),
            (format!("{}x", "-".repeat(n)), "x"),
            (format!("0*{}x{}", "f(".repeat(n), ")".repeat(n)), "0"),
            (format!("0*{}x", "x^".repeat(n)), "0"),
        ];
        for (text, expected) in cases {
            let expr = parse(&text);
            assert_eq!(expr.to_string(), text);
            assert!(expr.to_latex().len() >= n && expr.to_python("f").len() >= n);
            assert_eq!(
                HashSet::from([expr.clone(), Expr::from_sexpr(&expr.to_sexpr()).unwrap()]).len(),
                1
            );
            assert_eq!(ringfold::normalize(&expr).unwrap().to_string(), expected);
            assert_eq!(ringfold::simplify(&expr).unwrap().to_string(), expected);
            assert!(ringfold::equal(&expr, &parse(expected)).unwrap().is_equal());
        }

        let deep = Expr::from_tree(n, |left| {
            if left == 0 { Node::Variable("x") } else { Node::Call("f", vec![left - 1]) }
        });
        assert_eq!(
            deep.fold(|node| if let Node::Call(_, depths) = node { depths[0] + 1 } else { 0 }),
            n
        );
        assert_eq!(ringfold::normalize(&deep).unwrap().fraction.to_expr(), deep);
    });
}

#[test]
fn a_million_levels_fit_a_small_stack() {
    on_a_small_stack(|| {
        let text = format!("{}x{}", "f(-".repeat(500_000), ")".repeat(500_000));
        let expr = parse(&text);
        assert!(expr.to_string() == text && expr.clone() == parse(&text));
    });
}

#[test]
fn a_flag_or_a_deadline_stops_an_endless_job() {
    let endless = parse("x^30000 + x + 1");
    let engine = Engine::new().with_budget(u64::MAX);
    let late = engine.clone().with_deadline(Instant::now() + Duration::from_millis(20));
    assert!(late.factor(&endless).unwrap_err().message().contains("`timeout`"));

    let flag = Arc::new(AtomicBool::new(false));
    let engine = engine.with_cancel_flag(Arc::clone(&flag));
    std::thread::scope(|scope| {
        let job = scope.spawn(|| engine.factor(&endless));
        std::thread::sleep(Duration::from_millis(20));
        flag.store(true, Ordering::Relaxed);
        assert_eq!(job.join().unwrap().unwrap_err().kind(), ErrorKind::Limit);
    });
    let (a, b) =
        (parse("(a + b + c + sin(x))^40"), parse("(sin(x) + c + b + a)^39*(a + b + c + sin(x))"));
    assert_eq!(engine.simplify(&a).unwrap_err().message(), "the job was cancelled");
    assert!(matches!(engine.equal(&a, &b), Ok(Verdict::Unknown { .. })));
}

#[test]
fn explosive_input_is_refused() {
    let nested_squares = (0..60).fold("x".to_owned(), |inner, _| format!("f(({inner} + 1)^2)"));
    let texts = [
        "(a+b+c+d+e+f)^100000",
        "9^9^9^9",
        "1e999999999999",
        "1e-999999999999999999999",
        "(x^4000000000 - 1)/(x - 1)",
        "x^(10^30)",
        "2^(10^30)",
        "f(3^(3*10^7))",
        &nested_squares,
    ];
    for text in texts {
        let error = text.parse().and_then(|expr| ringfold::normalize(&expr)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{text}");
    }
    assert_eq!(ringfold::simplify(&parse("9^9^9^9")).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_budget_is_an_option_that_its_error_names() {
    let expr = parse("(a + b + c)^30");
    let error = Engine::new().with_budget(10_000).normalize(&expr).unwrap_err();
    assert!(
        error.message().contains("10000 units") && error.message().contains("`budget`"),
        "{error}"
    );
    assert_eq!(
        Engine::new()
            .with_budget(u64::MAX)
            .normalize(&expr)
            .unwrap()
            .fraction
            .numerator()
            .terms()
            .len(),
        496
    );
}

#[test]
fn wide_and_sparse_input_is_answered() {
    let wide: Expr = (0..5000).map(|i| Expr::var(&format!("v{i}"))).sum();
    let quotient =
        ringfold::normalize(&((&wide * parse("a + 1")) / (&wide * parse("a - 1")))).unwrap();
    assert_eq!(quotient.to_string(), "(a + 1)/(a - 1)");
    assert_eq!(quotient.conditions[0].terms().len(), 5000);

    let sparse = ringfold::normalize(&parse("(x^2000000000 - y^2)/(x^1000000000 + y)")).unwrap();
    assert_eq!(sparse.to_string(), "x^1000000000 - y");
}

#[test]
fn many_conditions_are_all_reported() {
    let sum: Expr = (1..3000).map(|n| parse(&format!("(x^2 + {n})/(x^2 + {n})"))).sum();
    let normalized = ringfold::normalize(&sum).unwrap();
    assert_eq!((normalized.to_string().as_str(), normalized.conditions.len()), ("2999", 2999));
}

#[test]
fn shared_subterms_are_evaluated_once() {
    let doubled = (0..200).fold(Expr::var("x"), |expr, _| &expr + &expr);
    assert_eq!(doubled.size(), u64::MAX);
    assert!(ringfold::equal(&doubled, &parse("2^200*x")).unwrap().is_equal());
    assert_eq!(ringfold::simplify(&doubled).unwrap().expr.size(), 3);
}

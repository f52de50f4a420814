//! Any text is an error with a place, or an expression that survives printing and the three jobs.

#![no_main]

use ringfold::{Engine, Expr};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let engine = Engine::new().with_budget(300_000);
    // An s-expression has no budget of its own, and a huge number only makes the run slow.
    let has_exponent = text.contains(['e', 'E']);
    let outcomes = [Some(engine.parse(text)), (!has_exponent).then(|| Expr::from_sexpr(text))];
    for outcome in outcomes.into_iter().flatten() {
        match outcome {
            Ok(expr) => exercise(&engine, &expr),
            Err(error) => {
                assert!(error.position().is_none_or(|at| text.get(at.span.clone()).is_some()))
            }
        }
    }
});

fn exercise(engine: &Engine, expr: &Expr) {
    assert_eq!(expr.to_string().parse().as_ref(), Ok(expr));
    assert_eq!(Expr::from_sexpr(&expr.to_sexpr()).as_ref(), Ok(expr));
    assert!(
        [expr.to_latex(), expr.to_rust("f"), expr.to_python("f")]
            .iter()
            .all(|text| !text.is_empty())
    );

    let simplified = engine.simplify(expr).map(|simplified| simplified.expr);
    assert!(simplified.iter().all(|small| small.size() <= expr.size()));
    let normalized = engine.normalize(expr).map(|normalized| normalized.fraction.to_expr());
    for result in [simplified, normalized].iter().flatten() {
        assert!(!engine.equal(expr, result).is_ok_and(|verdict| verdict.is_different()));
    }
}

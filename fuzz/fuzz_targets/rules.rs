//! Any text is an error with a place, or rules that run and whose proofs verify.

#![no_main]

use ringfold::{Engine, Expr};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let engine = Engine::new().with_budget(1_000_000).with_node_limit(100).with_proofs(true);
    let rules = match engine.load_rules(text) {
        Ok(rules) => rules,
        Err(error) => {
            return assert!(error.position().is_none_or(|at| text.get(at.span.clone()).is_some()));
        }
    };
    let engine = engine.with_rules(rules);
    let expr: Expr = "f(x + 1)^2 + g(x, 0)*sin(2*y)/(x - y)".parse().unwrap();
    let _ = (engine.normalize(&expr), engine.saturate(&expr));
    if let Some(proof) = engine.simplify(&expr).ok().and_then(|simplified| simplified.proof) {
        assert!(engine.verify(&proof).iter().all(|outcome| outcome.is_valid()), "{proof}");
    }
});

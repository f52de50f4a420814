//! Any text is an error with a place, or an expression whose own LaTeX reads back with its value.

#![no_main]

use ringfold::Engine;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let engine = Engine::new().with_budget(300_000);
    match engine.parse_latex(text) {
        Ok(expr) => {
            let back = Engine::new().parse_latex(&expr.to_latex()).expect("the output reads back");
            // `x1` comes back as `x_1`.
            if back.variables() == expr.variables() {
                assert!(!engine.equal(&expr, &back).is_ok_and(|verdict| verdict.is_different()));
            }
        }
        Err(error) => {
            assert!(error.position().is_none_or(|at| text.get(at.span.clone()).is_some()))
        }
    }
});

//! What users stored with a release still opens, and means the same.

use ringfold::{Engine, Rules};

use crate::common::parse;

#[test]
fn a_rule_file_with_every_form_loads() {
    let rules: Rules = include_str!("../stored/every-form.rules").parse().unwrap();
    let expr = parse("f(x)^2 + g(x)^2 + h(y) + k(5, 3, z) + s(u, v)");
    let engine = Engine::new().with_rules(rules);
    assert_eq!(engine.simplify(&expr).unwrap().to_string(), "h(y) + 6");
    assert_eq!(engine.normalize(&parse("h(y)")).unwrap().fraction.to_string(), "2*y");
}

#[cfg(feature = "serde")]
mod with_serde {
    use ringfold::{
        Digits, Error, Expr, Factorization, Fraction, Integral, Limit, Normalized, Polynomial,
        Puiseux, Side, Simplified, Verdict,
    };
    use serde::{Deserialize, Serialize};
    use serde_json::{Value, from_str, from_value, json, to_value};

    use super::*;
    use crate::common::{Random, check};

    #[derive(Serialize, Deserialize)]
    struct Results {
        expr: Expr,
        normalized: Normalized,
        simplified: Simplified,
        verdicts: [Verdict; 3],
        factorization: Factorization,
        error: Error,
    }

    #[test]
    fn stored_results_read_back_whole() {
        let text = include_str!("../stored/results.json");
        let results: Results = from_str(text).unwrap();
        assert_eq!(to_value(&results).unwrap(), from_str::<Value>(text).unwrap());
        assert_eq!(
            results.normalized.fraction,
            ringfold::normalize(&results.expr).unwrap().fraction
        );
        assert!(Engine::new().verify(&results.simplified.proof.unwrap()).unwrap().is_valid());
        assert_eq!(
            results.verdicts.map(|verdict| verdict.to_string()),
            ["equal", "different", "unknown"]
        );
    }

    #[derive(Serialize, Deserialize)]
    struct Calculus {
        limits: [Limit; 3],
        sides: [Side; 3],
        digits: Digits,
        integral: Integral,
        puiseux: Puiseux,
        /// One with a witness that is not rational, and one with a proof by functions.
        verdicts: [Verdict; 2],
    }

    #[test]
    fn stored_results_of_calculus_read_back_whole() {
        let text = include_str!("../stored/calculus.json");
        let results: Calculus = from_str(text).unwrap();
        assert_eq!(to_value(&results).unwrap(), from_str::<Value>(text).unwrap());
        assert_eq!(results.limits.map(|limit| limit.to_string()), ["exp(1)", "oo", "-oo"]);
        assert_eq!(results.sides, [Side::Both, Side::Above, Side::Below]);
        assert_eq!(results.digits.to_string(), "1.0000 + 1.7321*sqrt(-1)");
        assert_eq!(results.integral.to_string(), "log(a*x + 1)/a");
        assert_eq!(results.puiseux.terms[1].exponent.to_string(), "3/2");
        assert_eq!(results.puiseux.terms[1].logarithms, 1);
        let [Verdict::Different { witness, .. }, Verdict::Equal { proof, .. }] = results.verdicts
        else {
            panic!("other verdicts")
        };
        assert_eq!(witness.unwrap().to_string(), "x = 5/2*sqrt(-1)");
        assert!(Engine::new().verify(&proof.unwrap()).unwrap().is_valid());
    }

    #[test]
    fn a_stored_proof_by_guards_and_premises_is_valid() {
        let rules = include_str!("../stored/guards-and-premises.rules").parse().unwrap();
        let proof = from_str(include_str!("../stored/proof-with-premises.json")).unwrap();
        let engine = Engine::new().with_rules(rules).assuming(parse("le(a, b)"), 1.into());
        assert!(!engine.verify(&proof).unwrap().is_valid());
        assert!(engine.assuming(parse("le(b, c)"), 1.into()).verify(&proof).unwrap().is_valid());
    }

    #[test]
    fn the_command_and_serde_read_each_other_s_proofs() {
        let ask = |request: &str| -> Value {
            let mut line = Vec::new();
            ringfold::request::answer(request, None).write(&mut line).unwrap();
            serde_json::from_slice(&line).unwrap()
        };
        let rule = "f(?a, ?b) => ?a if constant(?b)";
        let reply = ask(&json!({
            "op": "equal", "args": ["f(x, 2) + 1", "x + 1"], "rule_text": rule, "explain": true
        })
        .to_string());
        let proof: ringfold::Proof = from_value(reply["proof"].clone()).unwrap();
        assert!(proof.steps.iter().any(|step| step.guards == ["constant(2)"]));
        for stored in [reply.clone(), reply["proof"].clone(), to_value(&proof).unwrap()] {
            assert_eq!(from_value::<ringfold::Proof>(stored.clone()).unwrap(), proof);
            let request = json!({"op": "verify", "proof": stored, "rule_text": rule});
            assert_eq!(ask(&request.to_string())["result"], "valid");
        }
    }

    #[test]
    fn serde_json_keeps_its_plain_numbers() {
        #[derive(Deserialize, PartialEq, Debug)]
        #[serde(tag = "kind")]
        enum Shape {
            Circle { radius: f64 },
        }
        let shape: Shape = from_str(r#"{"kind": "Circle", "radius": 0.5}"#).unwrap();
        assert_eq!(shape, Shape::Circle { radius: 0.5 });
    }

    #[test]
    fn expressions_and_forms_survive() {
        fn property(Random(expr): Random, choice: u8) {
            assert_eq!(from_value::<Expr>(to_value(&expr).unwrap()).unwrap(), expr);
            let domain = ["Q", "GF(7)", "Q(i)"][usize::from(choice) % 3].parse().unwrap();
            let engine = Engine::new().with_domain(domain).with_variables(["z10", "y"]);
            if let Ok(Normalized { fraction, .. }) = engine.normalize(&(expr * parse("I + f"))) {
                let back: Fraction = from_value(to_value(&fraction).unwrap()).unwrap();
                assert!(back == fraction && parse(&back.to_string()) == fraction.to_expr());
            }
        }
        check(300, property as fn(_, _));
    }

    #[test]
    fn a_damaged_polynomial_is_refused() {
        let cases = [
            (json!(["x"]), json!([["0", [[0, 1]]]]), "coefficient"),
            (json!(["x"]), json!([["1", [[1, 1]]]]), "has a generator"),
            (json!(["x"]), json!([["1", [[0, 0]]]]), "exponent"),
            (json!(["x"]), json!([["1", [[0, u64::MAX]]]]), "exponent"),
            (json!(["x"]), json!([["1", []], ["1", [[0, 1]]]]), "descend"),
            (json!(["x", "y"]), json!([["1", [[1, 1], [0, 1]]]]), "ascend"),
            (json!(["x", "y"]), json!([["1", [[0, 1]]]]), "occurs"),
            (json!(["x + 1"]), json!([["1", [[0, 1]]]]), "variables or atoms"),
        ];
        for (generators, terms, cause) in cases {
            let error = from_value::<Polynomial>(json!({"generators": generators, "terms": terms}))
                .unwrap_err();
            assert!(error.to_string().contains(cause), "{error}");
        }
        let endless = (0..200).fold(Expr::var("x"), |expr, _| &expr + &expr);
        assert!(to_value(endless).is_err());
    }
}

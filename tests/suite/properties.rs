//! The promises of the three jobs, on random expressions, against exact evaluation.

use std::hash::{BuildHasher, RandomState};

use crate::common::{Random, check, parse, point, rewritten, value};
use num_traits::Zero;
use quickcheck::TestResult;
use ringfold::{Domain, Engine, ErrorKind, Expr, Polynomial, Result, Verdict};

fn is_defined(expr: &Expr) -> bool {
    value(expr, &point(0, 1 << 40)).is_some()
}

/// The result has the input's value wherever that is defined, and the conditions give exactly the
/// rest of the result's domain. Small points hit poles often.
fn assert_faithful(input: &Expr, answer: Result<(Expr, Vec<Polynomial>)>) {
    let Ok((result, conditions)) = answer else {
        assert_eq!(answer.unwrap_err().kind(), ErrorKind::Undefined);
        return assert!(!is_defined(input));
    };
    assert!(is_defined(input));
    for number in 0..12 {
        let at = point(number, if number == 0 { 1 << 40 } else { 2 });
        let holds =
            |condition: &Polynomial| value(&condition.to_expr(), &at).is_some_and(|v| !v.is_zero());
        let claimed = value(&result, &at).filter(|_| conditions.iter().all(holds));
        assert_eq!(claimed, value(input, &at), "{result} where {conditions:?}, at point {number}");
    }
}

#[test]
fn printing_then_parsing_gives_the_same_tree() {
    fn property(Random(expr): Random) -> bool {
        parse(&expr.to_string()) == expr && Expr::from_sexpr(&expr.to_sexpr()) == Ok(expr)
    }
    check(1000, property as fn(_) -> _);
}

#[test]
fn every_printed_bracket_is_needed() {
    fn property(Random(expr): Random) {
        let (text, mut opens) = (expr.to_string(), Vec::new());
        for (at, bracket) in text.match_indices(['(', ')']) {
            if bracket == "(" {
                opens.push(at);
                continue;
            }
            let open = opens.pop().unwrap();
            let without = [&text[..open], &text[open + 1..at], &text[at + 1..]].concat();
            assert_ne!(without.parse(), Ok(expr.clone()));
        }
    }
    check(500, property as fn(_));
}

#[test]
fn normalize_keeps_values_and_reports_lost_poles() {
    fn property(Random(expr): Random, over_q: bool) {
        let engine =
            Engine::new().with_domain(if over_q { Domain::Rationals } else { Domain::Integers });
        let answer = engine.normalize(&expr).map(|normalized| {
            let result = normalized.fraction.to_expr();
            assert_eq!(normalized.to_string(), result.to_string());
            (result, normalized.conditions)
        });
        assert_faithful(&expr, answer);
    }
    check(1000, property as fn(_, _));
}

#[test]
fn equal_values_give_equal_bytes_and_hashes() {
    fn property(Random(expr): Random) -> TestResult {
        let Ok(first) = ringfold::normalize(&expr) else { return TestResult::discard() };
        let hasher = RandomState::new();
        for twin in [rewritten(&expr), parse(&first.to_string())] {
            let second = ringfold::normalize(&twin).unwrap();
            assert_eq!(first.to_string(), second.to_string());
            assert_eq!(first.fraction, second.fraction);
            assert_eq!(hasher.hash_one(&first.fraction), hasher.hash_one(&second.fraction));
        }
        TestResult::passed()
    }
    check(1000, property as fn(_) -> _);
}

#[test]
fn simplify_keeps_values_adds_no_pole_and_never_grows() {
    fn property(Random(expr): Random) {
        let answer = ringfold::simplify(&expr).map(|simplified| {
            assert!(simplified.expr.size() <= expr.size(), "{simplified}");
            (simplified.expr, simplified.conditions)
        });
        assert_faithful(&expr, answer);
    }
    check(600, property as fn(_));
}

#[test]
fn a_small_budget_costs_answers_but_never_their_truth() {
    fn property(Random(expr): Random, scale: u8) {
        let engine = Engine::new().with_budget(500 << (scale % 14));
        match engine.simplify(&expr) {
            Err(error) if error.kind() == ErrorKind::Limit => {}
            answer => assert_faithful(
                &expr,
                answer.map(|simplified| (simplified.expr, simplified.conditions)),
            ),
        }
        assert!(
            !engine.equal(&expr, &rewritten(&expr)).is_ok_and(|verdict| verdict.is_different())
        );
    }
    check(600, property as fn(_, _));
}

#[test]
fn equal_proves_twins_and_refutes_others_with_a_witness() {
    fn property(Random(a): Random, Random(b): Random) -> TestResult {
        if !is_defined(&a) || !is_defined(&b) {
            return TestResult::from_bool(ringfold::equal(&a, &b).is_err());
        }
        assert!(ringfold::equal(&a, &rewritten(&a)).unwrap().is_equal());
        let generic = point(0, 1 << 40);
        match ringfold::equal(&a, &b).unwrap() {
            Verdict::Different { witness: Some(witness), .. } => {
                assert_ne!(value(&a, &generic), value(&b, &generic));
                if witness.calls().count() == 0 {
                    let at = |name: &str| witness.get(name).unwrap().into();
                    assert_ne!(value(&a, &at).unwrap(), value(&b, &at).unwrap());
                }
            }
            verdict => assert!(verdict.is_equal() && value(&a, &generic) == value(&b, &generic)),
        }
        TestResult::passed()
    }
    check(1000, property as fn(_, _) -> _);
}

#[test]
fn no_text_makes_a_parser_panic() {
    fn property(picks: Vec<u8>) {
        let pieces = "x|f|sin|2|.|e|(|(|)|)|+|-|*|/|^|,| |\n|²|⁻|α|−|`|?a|=>|<=>|:|#| if |nonzero(|0|\u{feff}";
        let pieces: Vec<&str> = pieces.split('|').collect();
        for window in picks.chunks(7) {
            let text: String =
                window.iter().map(|&pick| pieces[usize::from(pick) % pieces.len()]).collect();
            for outcome in [text.parse::<Expr>(), Expr::from_sexpr(&text)] {
                match outcome {
                    Ok(expr) => assert_eq!(parse(&expr.to_string()), expr),
                    Err(error) => {
                        assert!(text.get(error.position().unwrap().span.clone()).is_some())
                    }
                }
            }
            let rule = format!("{text} => {text}");
            assert!(
                rule.parse::<ringfold::Rules>()
                    .err()
                    .is_none_or(|error| error.position().is_some())
            );
        }
    }
    check(5000, property as fn(_));
}

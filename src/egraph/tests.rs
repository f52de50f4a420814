use super::*;
use crate::algebra::ring::Primes;
use crate::budget::Budget;
use crate::expr::Expr;
use crate::normal::Zeros;
use crate::rules::Rules;

fn normalizer<const N: usize>(texts: [&str; N]) -> (Normalizer, [NodeId; N]) {
    let exprs = texts.map(|text| text.parse::<Expr>().unwrap());
    Normalizer::new(exprs.each_ref(), &crate::normal::Setting::default(), Budget::default())
        .unwrap()
}

fn merged(a: &str, b: &str) -> bool {
    let (mut normalizer, [a, b]) = normalizer([a, b]);
    let mut graph = Graph::new(&mut normalizer, 1_000_000);
    let (a, b) = (graph.insert(a).unwrap(), graph.insert(b).unwrap());
    graph.same(a, b)
}

/// The best term that the rules alone find.
fn saturated(text: &str, rules: &Rules) -> String {
    let (mut normalizer, [root]) = normalizer([text]);
    let divisors = normalizer.divisors(&[root]).unwrap();
    let poles: Zeros = normalizer.zeros(&divisors).unwrap();
    let mut graph = Graph::new(&mut normalizer, 1_000_000);
    let class = graph.insert(root).unwrap();
    graph
        .saturate(&rules.list().unwrap(), &poles, super::Limits { rounds: 8, added_nodes: 1500 })
        .unwrap();
    let best = graph.extract(class);
    normalizer.arena().text(best)
}

#[test]
fn fingerprints_join_equal_terms_with_no_rules() {
    assert!(merged("(x + y)^3", "x^3 + 3*x^2*y + 3*x*y^2 + y^3"));
    assert!(merged("f(a + b)^(n - n + 2)", "f(b + a)*f(a + b)"));
}

#[test]
fn equal_fingerprints_alone_merge_nothing() {
    let prime = Primes::default().next_field().modulus();
    assert!(!merged(&format!("x + {prime}*y"), "x"));
}

#[test]
fn rules_find_what_no_canonical_form_is() {
    assert_eq!(saturated("a*b + c + a*d", &Rules::none()), "a*b + c + a*d");
    assert_eq!(
        saturated("a*b + c + a*d", &Rules::default()).replace(' ', "").len(),
        "c+a*(b+d)".len()
    );
}

#[test]
fn a_rule_divides_only_where_the_input_does() {
    let rules: Rules = "?a^2 + ?a*?b + ?b^2 => (?a^3 - ?b^3)/(?a - ?b)".parse().unwrap();
    assert_eq!(saturated("x^2 + x*1 + 1^2", &rules), "x^2 + x + 1");
    let rules: Rules = "?a^4 + ?a^3 + ?a^2 + ?a + 1 => (?a^5 - 1)/(?a - 1)".parse().unwrap();
    let sum = "x^4 + x^3 + x^2 + x + 1";
    assert_eq!(saturated(sum, &rules), sum);
    assert_eq!(
        saturated(&format!("f({sum}, 1/(1 - x^2))"), &rules),
        "f((x^5 - 1)/(x - 1), 1/(1 - x^2))"
    );
}

#[test]
fn guards_must_be_proved() {
    let cases = [
        ("nonzero(?a)", "2", "y"),
        ("constant(?a)", "0.5", "y"),
        ("integer(?a)", "3", "0.5"),
        ("positive(?a)", "3", "y"),
        ("free(?a, ?b) and free(?a, ?c)", "y", "f(p)"),
    ];
    for (guard, holds, fails) in cases {
        let rules: Rules = format!("?a*?b + ?a*?c => ?a*(?b + ?c) if {guard}").parse().unwrap();
        let factors = |a| saturated(&format!("{a}*p + {a}*q"), &rules).contains("(p + q)");
        assert!(factors(holds) && !factors(fails), "{guard}");
    }
}

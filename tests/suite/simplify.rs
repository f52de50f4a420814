//! What `simplify` finds, how that reads, and what it promises.

use crate::common::{Random, check, parse, point, value};
use ringfold::{
    Cost, Effort, Engine, ErrorKind, Expr, Node, Operations, Program, Readable, Rules, Size, Symbol,
};

fn simplify(engine: &Engine, expr: &Expr) -> Expr {
    engine.simplify(expr).unwrap_or_else(|error| panic!("{expr}: {error}")).expr
}

fn expanded(text: &str) -> Expr {
    ringfold::normalize(&parse(text)).unwrap().fraction.to_expr()
}

fn assert_forms(engine: &Engine, cases: &[(&str, &str)]) {
    let found = cases.iter().map(|(text, _)| (*text, simplify(engine, &parse(text)).to_string()));
    let wrong = found.zip(cases).filter(|(found, case)| found.1 != case.1).map(|pair| pair.0);
    assert_eq!(wrong.collect::<Vec<_>>(), []);
}

fn operations(expr: &Expr) -> u64 {
    let count = Operations::count(expr);
    count.additions + count.multiplications + count.divisions + count.calls
}

#[test]
fn each_kind_of_candidate_is_found() {
    let cases = [
        ("x*y + x*z", "x*(y + z)"),
        ("a/c + b/c + d", "(a + b)/c + d"),
        ("1/(x + 1) - 2/x + 1/(x - 1)", "2/(x^3 - x)"),
        ("a*c + a*d + b*c + b*d + e", "(a + b)*(c + d) + e"),
        ("2*b^3 - 6*a*b^2 + 6*a^2*b - 2*a^3", "2*(b - a)^3"),
        ("x^6 - 3*x^4 + 3*x^2 - 1", "(x^2 - 1)^3"),
        ("5*x^3 + 2*x^2 + 7*x + 3", "x*(x*(5*x + 2) + 7) + 3"),
        ("(3*x^2 + 12*x + 11)/(x^3 + 6*x^2 + 11*x + 6)", "1/(x + 1) + 1/(x + 2) + 1/(x + 3)"),
        ("x^3 + 3*x^2 + 3*x", "(x + 1)^3 - 1"),
        ("a^2 + b^2 + c^2 + 2*a*b + 2*a*c + 2*b*c + 1", "(a + b + c)^2 + 1"),
        ("(x + y + 1)^7/(x + y + 1)^3", "(x + y + 1)^4"),
        ("f(x*y + x*z) + f(x*(z + y))", "2*f(x*(y + z))"),
    ];
    assert_forms(&Engine::new(), &cases);
}

#[test]
fn results_read_naturally() {
    let cases = [
        ("-(a - b)", "b - a"),
        ("x + x", "2*x"),
        ("(1/2)*x", "x/2"),
        ("x*x*x*2", "2*x^3"),
        ("6*x/4", "3*x/2"),
        ("y*x^-2", "y/x^2"),
        ("1/(-x - 1)", "-1/(x + 1)"),
        ("f(x)*y*sqrt(2)", "sqrt(2)*y*f(x)"),
        ("x/sqrt(x)", "sqrt(x)"),
        ("y/x^(-1/3)", "y*x^(1/3)"),
        ("cbrt(8)", "2"),
        ("x^3 + 7*x^2 + 14*x + 8", "(x + 1)*(x + 2)*(x + 4)"),
        ("0.125*x + 0.25*x", "0.375*x"),
        ("1.5*x^2 + 3*x + 1.5", "1.5*(x + 1)^2"),
        // Where nothing is better, the input keeps its order and its numbers.
        ("m*c^2 + z + a", "m*c^2 + z + a"),
        ("x/2 + 0.3*y", "x/2 + 0.3*y"),
        ("x^2 + x", "x^2 + x"),
    ];
    assert_forms(&Engine::new(), &cases);
}

#[test]
fn what_is_too_large_to_expand_stays() {
    let cases = [
        ("(x + 1)^50", "(x + 1)^50"),
        ("2^2000 + 2^10", "2^2000 + 1024"),
        ("(x + 1)^200*(x - 1)^200 - (x^2 - 1)^200", "0"),
        ("x/x + 1/((x + y + z + w)^300 + 1)", "1 + 1/((x + y + z + w)^300 + 1)"),
        ("(a + b + c)^9999*(x + 1) - x*(c + b + a)^9999", "(a + b + c)^9999"),
        ("(a + b + c + d + e + f)^100000 + x - x", "(a + b + c + d + e + f)^100000"),
        ("x^2147483647*x^2147483647*y + y", "y*(x^4294967294 + 1)"),
        ("1e200000/10^200000", "1"),
        ("(1e300*x + 1e300)^3/1e900", "(x + 1)^3"),
    ];
    assert_forms(&Engine::new(), &cases);
}

#[test]
fn a_cauchy_determinant_is_factored() {
    let minor = |i, j| format!("(1/((b + {i})*(c + {j})) - 1/((b + {j})*(c + {i})))");
    let [x, y, z] = [minor("y", "z"), minor("x", "z"), minor("x", "y")];
    let determinant = parse(&format!("{x}/(a + x) - {y}/(a + y) + {z}/(a + z)"));
    let small = simplify(&Engine::new(), &determinant).to_string();
    assert!(small.starts_with("(a - b)*(a - c)*(b - c)*(x - y)*(x - z)*(y - z)/("), "{small}");
}

#[test]
fn long_and_deep_input_is_simplified_on_a_small_stack() {
    let test = || {
        let engine = Engine::new().with_effort(Effort::Low);
        let long: Expr = (1..300).map(|n| parse(&format!("{n}*x^{n}*y^{}", n % 7))).sum();
        assert!(simplify(&engine, &long).size() < long.size() * 2 / 3);

        let deep = parse(&format!("{}x{}", "f(x*y + x*(".repeat(200), "))".repeat(200)));
        assert_eq!(simplify(&engine, &deep).size(), 200 * 5 + 1);

        let nested = (0..60).fold(parse("x"), |inner, n| inner * parse(&format!("v{n}")) + n);
        let nested = ringfold::normalize(&nested).unwrap().fraction.to_expr();
        assert!(simplify(&Engine::new(), &nested).size() < nested.size() / 4);
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_users_rule_changes_what_is_found() {
    let rules: Rules = "?a^5 + ?a^4 + ?a^3 + ?a^2 + ?a + 1 => (?a^6 - 1)/(?a - 1)".parse().unwrap();
    let case = ("f(x^5 + x^4 + x^3 + x^2 + x + 1, 1/(x - 1))", "f((x^6 - 1)/(x - 1), 1/(x - 1))");
    assert_forms(&Engine::new().with_rules(rules), &[case]);
    assert_ne!(simplify(&Engine::new(), &parse(case.0)).to_string(), case.1);
}

#[test]
fn rules_and_candidates_each_work_alone() {
    let (common_factor, cube) = (("x*y + x*z", "x*(y + z)"), "x^3 + 3*x^2*y + 3*x*y^2 + y^3");
    assert_forms(&Engine::new().with_rules(Rules::none()), &[common_factor, (cube, "(x + y)^3")]);
    let rules_only = Engine::new().with_candidates(false);
    assert_forms(&rules_only, &[common_factor]);
    assert!(simplify(&rules_only, &parse(cube)).size() > 5);
}

#[test]
fn more_effort_finds_more() {
    let sum = expanded("(a + b*x)^2*(c + d*x) + (a*c + y)^2*(x + d) + b*y*(x + y)");
    let [low, high] = ["low", "high"]
        .map(|name| simplify(&Engine::new().with_effort(name.parse().unwrap()), &sum).size());
    assert!(high < low && low < sum.size(), "{high}, {low}");
    assert_eq!("most".parse::<Effort>().unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn a_users_cost_also_decides_among_axioms() {
    #[derive(Debug)]
    struct SlowTangent;

    impl Cost for SlowTangent {
        fn price(&self, symbol: Symbol<'_>) -> u32 {
            if symbol == Symbol::Call("tan") { 50 } else { Size.price(symbol) }
        }
    }
    assert_forms(&Engine::new(), &[("sin(x)/cos(x)", "tan(x)")]);
    assert_forms(&Engine::new().with_cost(SlowTangent), &[("sin(x)/cos(x)", "sin(x)/cos(x)")]);
}

#[test]
fn a_resultant_needs_a_fraction_of_its_operations() {
    let engine = Engine::new().with_main_variable("x");
    let [a, b] = ["a0 + a1*x + a2*x^2 + a3*x^3 + a4*x^4", "b0 + b1*x + b2*x^2 + b3*x^3"].map(parse);
    let resultant = engine.resultant(&a, &b).unwrap().to_expr();
    let small = simplify(&engine.with_cost(Operations).with_effort(Effort::Low), &resultant);
    assert!(ringfold::equal(&small, &resultant).unwrap().is_equal());
    assert!(operations(&small) < 220, "{}", operations(&small));
}

fn operations_of_all(program: &Program) -> u64 {
    let count = program.operations();
    count.additions + count.multiplications + count.divisions + count.calls
}

#[test]
fn the_entries_of_a_jacobian_share_their_work() {
    let engine = Engine::new().with_cost(Operations);
    let mut entries = Vec::new();
    for function in ["(x + y + 2*z)^3*(x - z)", "(x + y + 2*z)^2*(x*y + 1)"].map(expanded) {
        for name in ["x", "y", "z"] {
            let derivative = engine.clone().with_main_variable(name).derivative(&function, 1);
            entries.push(expanded(&derivative.unwrap().to_string()));
        }
    }
    let program = engine.simplify_all(&entries).unwrap();
    assert_eq!(program.results.len(), entries.len());
    for (entry, result) in entries.iter().zip(&program.results) {
        assert_same_where_defined(entry, result);
    }
    let apart: u64 = entries.iter().map(|entry| operations(&simplify(&engine, entry))).sum();
    assert!(operations_of_all(&program) < apart, "{program}");
}

#[test]
fn several_expressions_have_conditions_errors_and_domains() {
    let all = |engine: Engine, texts: &[&str]| {
        engine.with_cost(Operations).simplify_all(&Vec::from_iter(texts.iter().map(|t| parse(t))))
    };
    let program = all(Engine::new(), &["(x^2 - 1)/(x - 1)", "sin(y)^2 + cos(y)^2"]).unwrap();
    assert_eq!(program.to_string(), "x + 1\n1");
    assert_eq!(Vec::from_iter(program.conditions.iter().map(ToString::to_string)), ["x - 1"]);
    assert_eq!(all(Engine::new(), &["x", "1/(y - y)"]).unwrap_err().kind(), ErrorKind::Undefined);
    assert_eq!(all(Engine::new(), &[]).unwrap().results, []);
    let modular = Engine::new().with_domain("GF(7)".parse().unwrap());
    assert_eq!(all(modular, &["8*x", "7*x + y"]).unwrap().to_string(), "x\ny");
}

#[test]
fn several_results_are_right_and_no_dearer() {
    fn property(Random(a): Random, Random(b): Random) {
        let expand = |expr: Expr| ringfold::normalize(&expr).map(|form| form.fraction.to_expr());
        let given = Program::new([&a * &b + 1, &a * (&b + 1), a].into_iter().flat_map(expand));
        if given.results.iter().any(|input| input.size() > 300) {
            return;
        }
        let program = Engine::new().with_cost(Operations).simplify_all(&given.results).unwrap();
        assert!(operations_of_all(&program) <= operations_of_all(&given), "{given}");
        let [before, after] = [given, program].map(|one| Expr::call("all", one.results));
        assert_same_where_defined(&before, &after);
    }
    check(40, property as fn(_, _));
}

#[test]
fn a_very_long_polynomial_has_its_terms_collected() {
    let terms = Vec::from_iter((0..50_001).map(|n| format!("{}*x^{n}*y^{}", n + 2, n % 3)));
    let long = parse(&format!("{} + x*y", terms.join(" + ")));
    assert_eq!(
        simplify(&Engine::new(), &long),
        ringfold::normalize(&long).unwrap().fraction.to_expr()
    );
}

#[test]
fn assignments_avoid_the_names_in_use() {
    let program = parse("t1*(a - b) + t2(a - b) + -x*-x").to_assignments();
    assert_eq!(program.to_string(), "t3 = a - b\nt1*t3 + t2(t3) + -x*-x");
}

#[test]
fn assignments_compute_their_expression() {
    fn property(Random(expr): Random) {
        let program = expr.to_assignments();
        let mut values: Vec<(&str, Expr)> = Vec::new();
        let written_out = |expr: &Expr, values: &[(&str, Expr)]| {
            expr.fold(|node: Node<Expr>| match node {
                Node::Number(number) => number.into(),
                Node::Variable(name) => {
                    let named = values.iter().find(|named| named.0 == name);
                    named.map_or_else(|| Expr::var(name), |named| named.1.clone())
                }
                Node::Neg(a) => -a,
                Node::Add(a, b) => a + b,
                Node::Sub(a, b) => a - b,
                Node::Mul(a, b) => a * b,
                Node::Div(a, b) => a / b,
                Node::Pow(a, b) => a.pow(b),
                Node::Call(name, arguments) => Expr::call(name, arguments),
            })
        };
        for (name, step) in &program.steps {
            values.push((name, written_out(step, &values)));
        }
        assert_eq!(written_out(&program.result, &values), written_out(&expr, &[]));
    }
    check(200, property as fn(_));
}

/// The result of a defined input, once it is seen to stay as it is when read and simplified again.
fn stable_result(engine: &Engine, expr: &Expr) -> Option<Expr> {
    let small = engine.simplify(expr).ok()?.expr;
    assert_eq!(simplify(engine, &parse(&small.to_string())), small, "from {expr}");
    Some(small)
}

/// Small coordinates often hit a pole, and there only the input may be undefined.
fn assert_same_where_defined(expr: &Expr, small: &Expr) {
    for number in 0..12 {
        let at = point(number, if number < 10 { 2 } else { 1000 });
        assert!(value(expr, &at).is_none_or(|v| value(small, &at) == Some(v)), "{expr}: {small}");
    }
}

#[test]
fn results_are_right_stable_and_no_dearer_under_either_cost() {
    fn property(Random(expr): Random, expand: bool) {
        let form = ringfold::normalize(&expr).map(|normal| normal.fraction.to_expr());
        let expr = form.ok().filter(|form| expand && form.size() < 100).unwrap_or(expr);
        if let Some(small) = stable_result(&Engine::new(), &expr) {
            assert_same_where_defined(&expr, &small);
            assert!(small.size() <= expr.size(), "{expr}: {small}");
        }
        if let Some(small) = stable_result(&Engine::new().with_cost(Operations), &expr) {
            assert_same_where_defined(&expr, &small);
            assert!(operations(&small) <= operations(&expr), "{expr}: {small}");
        }
    }
    check(120, property as fn(_, _));
}

#[test]
fn results_are_stable_with_axioms_and_in_other_domains() {
    fn property(Random(expr): Random, function: u8) {
        let name = ["sin(", "exp(", "sqrt(", "tan("][usize::from(function % 4)];
        stable_result(&Engine::new(), &parse(&expr.to_string().replace("f(", name)));
        let modular = Engine::new().with_domain("GF(7)".parse().unwrap());
        stable_result(&modular.with_effort(Effort::Low), &expr);
    }
    check(40, property as fn(_, _));
}

#[test]
fn readable_results_are_as_they_were_judged() {
    let engine = Engine::new().with_cost(Readable).with_proofs(true);
    let lines = include_str!("../cases/readable.txt").lines();
    let mut changed = Vec::new();
    for (text, expected) in lines.filter_map(|line| line.split_once(" => ")) {
        let found = engine.simplify(&parse(text)).unwrap();
        let conditions = Vec::from_iter(found.conditions.iter().map(ToString::to_string));
        let shown = format!("{found} where {}", conditions.join(", "));
        changed.extend((shown.trim_end_matches(" where ") != expected).then_some((text, shown)));

        let proof = found.proof.unwrap();
        assert_eq!(proof.steps[0].expr, parse(text));
        assert_eq!(proof.steps.last().unwrap().expr, found.expr);
        assert!(engine.verify(&proof).unwrap().is_valid(), "{proof}");
        assert_eq!(simplify(&engine, &found.expr), found.expr, "from {text}");
    }
    assert_eq!(changed, []);
}

#[test]
fn readable_results_follow_the_other_options() {
    let engine = || Engine::new().with_cost(Readable);
    assert_forms(&engine().with_main_variable("a"), &[("x^2 + a*x + a^3", "a^3 + a*x + x^2")]);
    assert_forms(&engine().with_rules(Rules::none()), &[("sqrt(108)", "sqrt(108)")]);
    assert_forms(&engine().with_prices([("/", 20)]), &[("x/2 + y/3", "(3*x + 2*y)/6")]);
    assert_forms(&engine().assuming(parse("x^2"), parse("2")), &[("x^5 + x^4 + y", "4*x + y + 4")]);
    let modular = [("3*3*x", "2*x"), ("x^(8*n)*8", "x^(8*n)"), ("x^(1/7)", "x^(1/7)")];
    assert_forms(&engine().with_domain("GF(7)".parse().unwrap()), &modular);
}

#[test]
fn readable_results_are_right_and_stable_and_list_the_poles_that_they_lose() {
    fn property(Random(expr): Random) {
        let engine = Engine::new().with_cost(Readable);
        let Some(result) = stable_result(&engine, &expr) else { return };
        assert_same_where_defined(&expr, &result);
        let conditions = engine.simplify(&expr).unwrap().conditions;
        for at in (0..10).map(|number| point(number, 2)) {
            let holds = |condition: &ringfold::Polynomial| {
                value(&condition.to_expr(), &at)
                    .is_some_and(|v| v != value(&0.into(), &at).unwrap())
            };
            let is_promised = value(&result, &at).is_some() && conditions.iter().all(holds);
            assert!(!is_promised || value(&expr, &at).is_some(), "{expr}: {result}");
        }
    }
    check(120, property as fn(_));
}

#[test]
fn a_cheaper_form_may_be_the_larger() {
    let engine = Engine::new().with_cost(Operations);
    let root = parse("sqrt(sinh(3)^3)");
    assert!(operations(&simplify(&engine, &root)) < operations(&root));
}

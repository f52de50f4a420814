//! Verdicts and results on random expressions with functions, against balls on and off the cuts.

use quickcheck::Gen;

use crate::algebra::ball::{Ball, Balls};
use crate::budget::Budget;
use crate::error::{Result, defined};
use crate::expr::{Expr, Stored};
use crate::functions::enclose_node;
use crate::testing::{below, check, pick};
use crate::{Assumption, Engine, Verdict};

/// Pairs in `u` and `v`. Some are identities, and most hold on a part of the plane only.
const REWRITES: [[&str; 2]; 30] = [
    ["sqrt(u*v)", "sqrt(u)*sqrt(v)"],
    ["sqrt(1/u)", "1/sqrt(u)"],
    ["sqrt(u^2)", "u"],
    ["sqrt(u^2)", "abs(u)"],
    ["sqrt(1 - u^2)", "sqrt(1 - u)*sqrt(1 + u)"],
    ["sqrt(u^2 - 1)", "sqrt(u - 1)*sqrt(u + 1)"],
    ["(u^3)^(1/3)", "u"],
    ["log(u*v)", "log(u) + log(v)"],
    ["log(1/u)", "-log(u)"],
    ["log(-u)", "log(u) + pi*sqrt(-1)"],
    ["log(exp(u))", "u"],
    ["exp(v*log(u))", "u^v"],
    ["(u^2)^v", "u^(2*v)"],
    ["asin(sin(u))", "u"],
    ["atan(tan(u))", "u"],
    ["cos(asin(u))", "sqrt(1 - u^2)"],
    ["atan(u) + atan(1/u)", "pi/2"],
    ["acos(-u)", "pi - acos(u)"],
    ["acosh(u)", "log(u + sqrt(u^2 - 1))"],
    ["atanh(u)", "log((1 + u)/(1 - u))/2"],
    ["sin(u + v)", "sin(u)*cos(v) + cos(u)*sin(v)"],
    ["cos(2*pi*u)", "1"],
    ["abs(u*v)", "abs(u)*abs(v)"],
    ["abs(u + v)", "abs(u) + abs(v)"],
    ["sign(u)^2", "1"],
    ["conj(log(u))", "log(conj(u))"],
    ["floor(u + v)", "floor(u) + v"],
    ["max(u, v)", "u"],
    ["gamma(u + 1)", "u*gamma(u)"],
    ["binomial(2*u - 1, u)", "binomial(2*u, u)/2"],
];

const OPERANDS: [&str; 14] = [
    "x",
    "x",
    "y",
    "-x",
    "x - 1",
    "x*y",
    "x^2",
    "x + y",
    "1/y",
    "sqrt(x)",
    "exp(x)",
    "sqrt(-1)*x",
    "cos(x)",
    "-3/2",
];

/// Quarters, so that balls hold them exactly. The axes hold the cuts.
const PARTS: [i32; 7] = [0, 4, -4, 1, -3, 8, -18];

type Test = fn([i32; 2]) -> bool;

fn parse(text: &str) -> Expr {
    text.parse().unwrap()
}

/// An assumption on a variable, and the same as a test on its quarters.
fn assumption(g: &mut Gen, name: &str) -> (Vec<Assumption>, Test) {
    let (x, zero, one) = (Expr::var(name), Expr::from(0), Expr::from(1));
    match below(g, 8) {
        0 => (vec![Assumption::Real(x)], |[_, im]| im == 0),
        1 => (vec![Assumption::Less(zero, x)], |[re, im]| im == 0 && re > 0),
        2 => (vec![Assumption::LessOrEqual(zero, x)], |[re, im]| im == 0 && re >= 0),
        3 => (vec![Assumption::Less(x, zero)], |[re, im]| im == 0 && re < 0),
        4 => (vec![Assumption::Integer(x)], |[re, im]| im == 0 && re % 4 == 0),
        5 => {
            let ends = [(-&one, x.clone()), (x, one)].map(|(a, b)| Assumption::LessOrEqual(a, b));
            (ends.into(), |[re, im]| im == 0 && re.abs() <= 4)
        }
        _ => (Vec::new(), |_| true),
    }
}

fn ball(expr: &Expr, point: &[(&str, Ball)], balls: &Balls) -> Result<Ball> {
    let (arena, mut all) = (expr.arena(), Vec::<Ball>::new());
    for id in arena.ids() {
        let children = Vec::from_iter(arena.children(id).iter().map(|c| all[c.index()].clone()));
        all.push(match arena.node(id) {
            Stored::Variable(name) => match point.iter().find(|x| x.0 == arena.name(name)) {
                Some((_, value)) => value.clone(),
                None => balls.pi()?,
            },
            _ => enclose_node(balls, arena, id, &children)?,
        });
    }
    Ok(all.swap_remove(expr.root().index()))
}

fn points(g: &mut Gen, tests: [Test; 2], balls: &Balls) -> Result<Vec<[(&'static str, Ball); 2]>> {
    let mut points = Vec::new();
    while points.len() < 24 {
        let parts = [(); 2].map(|()| [pick(g, &PARTS), pick(g, &PARTS) * pick(g, &[0, 0, 1])]);
        if tests[0](parts[0]) && tests[1](parts[1]) {
            let [x, y] = parts.map(|parts| {
                let [re, im] = parts.map(|part| Ball::small(part).scaled(-2));
                balls.complex(&re, &im)
            });
            points.push([("x", x?), ("y", y?)]);
        }
    }
    Ok(points)
}

#[test]
fn verdicts_and_results_agree_with_balls() {
    let counts = std::cell::Cell::new([0; 3]);
    check(150, |g| {
        let balls = &Balls::new(53, &Budget::default());
        let operands = ["u", "v"].map(|name| (name, parse(pick(g, &OPERANDS))));
        let context = parse(pick(g, &["w", "w", "w*y + 1", "exp(w)", "sqrt(w)", "w^2"]));
        let [a, b] = pick(g, &REWRITES)
            .map(|side| context.substitute(&[("w", parse(side).substitute(&operands))]));
        let [(on_x, x), (on_y, y)] = ["x", "y"].map(|name| assumption(g, name));
        println!("{a} = {b} if {on_x:?} {on_y:?}");
        let engine = on_x
            .iter()
            .chain(&on_y)
            .cloned()
            .fold(Engine::new().with_budget(200_000_000), Engine::assume);
        let points = points(g, [x, y], balls)?;
        // `other` has the value of `a`; and if it is a result, then wherever `a` has one.
        let agrees = |other: &Expr, is_result: bool| -> Result<()> {
            for point in &points {
                let [left, right] = [ball(&a, point, balls)?, ball(other, point, balls)?];
                assert!(left.overlaps(&right), "{other} differs at {point:?}");
                assert!(
                    !is_result || right.is_finite() || !left.is_finite(),
                    "{other} has a pole at {point:?}"
                );
            }
            Ok(())
        };
        let mut seen = counts.get();
        match defined(engine.equal(&a, &b))? {
            Some(Verdict::Equal { .. }) => {
                seen[0] += 1;
                agrees(&b, false)?;
            }
            Some(Verdict::Different { witness }) => {
                let (witness, fine) = (witness.unwrap(), Balls::new(200, &Budget::default()));
                let point =
                    witness.values().map(|(name, value)| Ok((name, ball(&value, &[], &fine)?)));
                let point: Vec<_> = point.collect::<Result<_>>()?;
                let gap = ball(&(&a - &b), &point, &fine)?;
                // A point on a jump is confirmed exactly, and leaves a wide ball here.
                assert!(
                    gap.log2_magnitude_bound().is_none_or(|bits| bits > -100),
                    "no gap at {witness}"
                );
                for (name, value) in &point {
                    let has_assumption = !(if *name == "x" { &on_x } else { &on_y }).is_empty();
                    assert!(value.is_real() || !has_assumption, "{witness} breaks the assumptions");
                }
                seen[1] += 1;
            }
            Some(_) => seen[2] += 1,
            None => {
                for point in &points {
                    assert!(!ball(&(&a - &b), point, balls)?.is_finite(), "defined at {point:?}");
                }
            }
        }
        counts.set(seen);
        defined(engine.normalize(&a))?
            .map_or(Ok(()), |form| agrees(&form.fraction.to_expr(), true))?;
        defined(engine.simplify(&a))?.map_or(Ok(()), |small| agrees(&small.expr, true))
    });
    let [equal, different, unknown] = counts.get();
    assert!(equal >= 30 && different >= 30 && unknown <= 15, "{equal} {different} {unknown}");
}

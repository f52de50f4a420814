//! The numeric check of a rule about known functions. It can refute a rule, and never proves one.

use std::f64::consts::{E, PI};

use num_complex::Complex64;

use super::complex::{Estimate, evaluate};
use super::guard::Test;
use super::parse::Line;
use crate::algebra::ring::mix;
use crate::budget::{Budget, times};
use crate::error::Result;
use crate::expr::Expr;

/// Plain names that a rule is checked with at their usual values.
pub const CONSTANTS: [(&str, Complex64); 4] = [
    ("pi", Complex64::new(PI, 0.0)),
    ("π", Complex64::new(PI, 0.0)),
    ("e", Complex64::new(E, 0.0)),
    ("I", Complex64::I),
];

const POINTS: u64 = 200;
const NODE_COST: usize = 300;

/// Sides differ if they are this many times their rounding errors apart, and this share of their
/// size. Near a branch point an error of ε in an argument is one of √ε in the value.
const MARGIN: f64 = 1e4;
const LEAST_SHARE: f64 = 1e-7;

/// A complex number whose parts are these many quarters.
type Quarters = [i64; 2];

/// The number of points at which the sides agree, or a point at which they do not.
pub fn spot_check(line: &Line, budget: &Budget) -> Result<Result<usize, Vec<(String, Expr)>>> {
    let mut names: Vec<&str> = line.sides.iter().flat_map(Expr::variables).collect();
    names.retain(|name| CONSTANTS.iter().all(|constant| constant.0 != *name));
    names.sort_unstable();
    names.dedup();
    // Points are drawn only for guards on one variable.
    if line.guards.iter().any(|guard| guard.hole().is_none()) {
        return Ok(Ok(0));
    }
    let mut agreed = 0;
    for seed in 0..if names.is_empty() { 1 } else { POINTS } {
        budget.spend(times([NODE_COST, line.sides.iter().map(|side| side.arena().len()).sum()]))?;
        let point: Vec<(&str, Quarters)> =
            (0..).zip(&names).map(|(k, &name)| (name, draw(line, name, seed, k))).collect();
        let value = |name: &str| {
            let drawn =
                point.iter().map(|&(x, [re, im])| (x, Complex64::new(re as f64, im as f64) / 4.0));
            drawn.chain(CONSTANTS).find(|known| known.0 == name).map_or(Complex64::ZERO, |x| x.1)
        };
        let [Some(left), Some(right)] = line.sides.each_ref().map(|side| evaluate(side, value))
        else {
            return Ok(Ok(0));
        };
        match agree(left, right) {
            Some(true) => agreed += 1,
            Some(false) => {
                return Ok(Err(point.into_iter().map(|(x, z)| (x.into(), exact(z))).collect()));
            }
            None => {}
        }
    }
    Ok(Ok(agreed))
}

/// `None` at a pole or an overflow.
fn agree(a: Estimate, b: Estimate) -> Option<bool> {
    let allowed = MARGIN * (a.error + b.error) + LEAST_SHARE * (a.value.norm() + b.value.norm());
    allowed.is_finite().then(|| (a.value - b.value).norm() <= allowed)
}

/// A value that passes the guards. The first points are small integers, which make the plainest
/// counterexamples. Later ones lie on each axis, where the cuts are, and beyond ±π off them.
fn draw(line: &Line, name: &str, seed: u64, index: u64) -> Quarters {
    let is =
        |test| line.guards.iter().any(|guard| guard.test == test && guard.hole() == Some(name));
    let random = |k: u64, most: i64| {
        let bits = mix(mix(seed, index), k);
        (1 + (bits >> 1) as i64 % most) * if bits.is_multiple_of(2) { 1 } else { -1 }
    };
    let is_real = is(Test::Real) || is(Test::Positive) || is(Test::Constant);
    let [re, im] = match seed * 5 / POINTS {
        _ if is(Test::Integer) => [4 * random(0, 5), 0],
        0 => [4 * random(0, 3), 0],
        _ if is_real => [random(0, 20), 0],
        1 if random(2, 1) > 0 => [random(0, 20), 0],
        1 => [0, random(1, 20)],
        2 => [random(0, 6), random(1, 6)],
        _ => [random(0, 20), random(1, 20)],
    };
    [if is(Test::Positive) { re.abs() } else { re }, im]
}

fn exact([re, im]: Quarters) -> Expr {
    let quarters = |n: i64| match n % 4 {
        0 => Expr::from(n / 4),
        2 | -2 => Expr::from(n / 2) / 2,
        _ => Expr::from(n) / 4,
    };
    match (re, im) {
        (_, 0) => quarters(re),
        (0, _) => quarters(im) * Expr::var("I"),
        (_, 1..) => quarters(re) + quarters(im) * Expr::var("I"),
        _ => quarters(re) - quarters(-im) * Expr::var("I"),
    }
}

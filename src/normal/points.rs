//! Points to try expressions at, and their balls there.

use num_traits::{One, Signed, Zero};

use super::setting::{Constant, Setting};
use super::tower::{Interval, Point, Q, q};
use crate::algebra::ball::{Ball, Balls};
use crate::algebra::ring::{IBig, mix};
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::{Arena, Expr, NodeId, Number, Stored};
use crate::functions::{self, Function, enclose_node};

/// How many points it takes to try each [kind](coordinates).
pub const KINDS: u64 = 12;

/// The parts of a variable's value at the point with this index, within their ranges.
///
/// Small rational numbers come first, since they make the plainest witnesses. Then come negative,
/// imaginary, complex, tiny and large ones, which reach the cuts and the other sheets.
pub fn coordinates(
    index: u64,
    place: usize,
    ranges: [Interval; 2],
    is_integer: bool,
) -> Option<[Q; 2]> {
    let draw = |label: u64, below: u64| (mix(mix(index, place as u64), label) % below) as i64;
    let signed = |label: u64, most: u64| (1 + draw(label, most)) * (1 - 2 * draw(label + 1, 2));
    let kind = if index < 2 * KINDS { index % KINDS } else { draw(9, KINDS) as u64 };
    let wanted = match kind {
        0 if index == 0 => [q(2 + place as i64 + place as i64 / 2, 1), q(0, 1)],
        0 | 1 => [q(1 + draw(0, 6), 7 + 2 * draw(1, 3)), q(0, 1)],
        2 => [q(-1 - draw(0, 5), 1), q(0, 1)],
        3 => [q(signed(0, 7), 1), q(0, 1)],
        4 => [q(signed(0, 7), 8), q(0, 1)],
        5 => [q(0, 1), q(signed(0, 9), if index < KINDS { 2 } else { 8 })],
        6 | 7 => [q(signed(0, 9), 2), q(signed(2, 9), 2)],
        8 => [q(signed(0, 7), 8), q(signed(2, 7), 8)],
        9 => [q(signed(0, 60), 1), q(signed(2, 60) * draw(4, 2), 1)],
        10 => [q(draw(0, 3) - 1, 1), q(0, 1)],
        _ => [q(signed(0, 9), 1) * q(10, 1).pow(signed(2, 2 + index / KINDS) as i32), q(0, 1)],
    };
    let [re, im] = [0, 1].map(|part| within(&ranges[part], &wanted[part], is_integer && part == 0));
    Some([re?, im?])
}

/// As [`coordinates`], for a point at which no two short terms agree by accident.
pub fn generic_coordinates(
    place: usize,
    ranges: [Interval; 2],
    is_integer: bool,
) -> Option<[Q; 2]> {
    let draw = |label: u64| q(2000 + (mix(place as u64, label) % 5000) as i64, 10007);
    let re = if is_integer { q(17 - 3 * (place as i64 % 5), 1) } else { draw(0) };
    Some([within(&ranges[0], &re, is_integer)?, within(&ranges[1], &(draw(1) / q(2, 1)), false)?])
}

/// The `wanted` number if the range holds it, and else one that it picks there.
fn within(range: &Interval, wanted: &Q, is_integer: bool) -> Option<Q> {
    let wanted = &if is_integer { Q::from_integer(wanted.numer().clone()) } else { wanted.clone() };
    if range.holds(wanted) {
        return Some(wanted.clone());
    }
    let (size, [low, high]) = (wanted.abs(), range.rational_ends());
    let target = match (&low, &high) {
        (Some(low), Some(high)) => low + (high - low) * (&size + q(1, 4)) / (&size + q(2, 1)),
        (Some(low), None) => {
            low + if size.is_zero() && !range.holds(low) { Q::one() } else { size }
        }
        (None, Some(high)) => {
            high - if size.is_zero() && !range.holds(high) { Q::one() } else { size }
        }
        (None, None) => size,
    };
    let grids = (0..if is_integer { 1 } else { 200 }).map(|k| Q::from_integer(IBig::ONE << k));
    let near = grids.map(|grid| (&target * &grid).round() / grid);
    // The ends of a case are where its neighbours agree with it, so they come last.
    let is_inner = |x: &Q| is_integer || ![&low, &high].into_iter().flatten().any(|end| end == x);
    near.filter(is_inner).chain([target.clone()]).find(|x| range.holds(x))
}

/// The balls of the subterms of an expression at a point.
pub struct Evaluation {
    pub balls: Vec<Ball>,
    /// The values that were given to calls of functions that may mean anything.
    pub calls: Vec<(NodeId, Number)>,
    /// Whether a function with a meaning but no enclosure was given one too. Then nothing is proved.
    pub is_guess: bool,
}

pub fn evaluate(
    expr: &Expr,
    point: &Point,
    setting: &Setting,
    work: (u32, &Budget),
) -> Result<Evaluation> {
    evaluate_all(expr.arena(), point, setting, work)
}

pub fn evaluate_all(
    arena: &Arena,
    point: &Point,
    setting: &Setting,
    (precision, budget): (u32, &Budget),
) -> Result<Evaluation> {
    let balls = &Balls::new(precision, budget);
    let values: rustc_hash::FxHashMap<&str, &Expr> =
        point.iter().map(|(name, value)| (&**name, value)).collect();
    let mut all =
        Evaluation { balls: Vec::with_capacity(arena.len()), calls: Vec::new(), is_guess: false };
    for id in arena.ids() {
        let children =
            Vec::from_iter(arena.children(id).iter().map(|child| all.balls[child.index()].clone()));
        let ball = match arena.node(id) {
            Stored::Variable(name) => {
                match (setting.constant(arena.name(name)), values.get(arena.name(name))) {
                    (Some(Constant::Pi), _) => balls.pi()?,
                    (Some(Constant::I), _) => Ball::I,
                    (Some(Constant::E), _) => balls.exp(&Ball::ONE)?,
                    (None, Some(value)) => {
                        evaluate(value, &Point::new(), setting, (precision, budget))?.root().clone()
                    }
                    (None, None) => Ball::indeterminate(),
                }
            }
            Stored::Call(name, _)
                if Function::named(arena.name(name), children.len()).is_none()
                    || setting.meanings.redefined.contains(arena.name(name)) =>
            {
                let name = arena.name(name);
                all.is_guess |=
                    functions::is_known(name) || setting.meanings.functions.contains(name);
                budget.spend(20 * all.calls.len() as u64)?;
                all.free_call(arena, id, &children, balls)?
            }
            _ => enclose_node(balls, arena, id, &children)?,
        };
        all.balls.push(ball);
    }
    Ok(all)
}

impl Evaluation {
    pub fn root(&self) -> &Ball {
        &self.balls[self.balls.len() - 1]
    }

    /// Calls whose arguments may be equal get one value, so that some function has them all.
    fn free_call(
        &mut self,
        arena: &Arena,
        id: NodeId,
        arguments: &[Ball],
        balls: &Balls,
    ) -> Result<Ball> {
        let may_be_equal = |&&(other, _): &&(NodeId, Number)| {
            let mut pairs = arena.children(other).iter().zip(arguments);
            arena.same_head(id, other)
                && pairs.all(|(own, ball)| self.balls[own.index()].overlaps(ball))
        };
        let mut values = self.calls.iter().filter(may_be_equal).map(|call| &call.1);
        let place = self.calls.len() as u64;
        let seed =
            arguments.iter().fold(place, |seed, ball| mix(seed, ball.bounds()[0].to_bits() >> 44));
        let fresh = Number::from(2 + 5 * place + mix(seed, 0) % 5);
        let value = values.next().cloned().unwrap_or(fresh);
        if values.any(|other| *other != value) || !arguments.iter().all(Ball::is_finite) {
            return Ok(Ball::indeterminate());
        }
        let ball = balls.integer(&value.0.numerator);
        self.calls.push((id, value));
        ball
    }
}

//! The range of a coefficient that oscillates.

use std::cmp::Ordering;
use std::f64::consts::TAU;

use super::expand::Expander;
use super::scale::{Lead, Wave};
use crate::algebra::ball::{Ball, Balls};
use crate::calculus::values::enclose;
use crate::error::Result;
use crate::expr::NodeId;

/// A turn is cut into this many arcs.
const ARCS: u32 = 64;

/// Balls that between them hold every value of a term with no variables but in its waves.
pub fn range(expander: &mut Expander, id: NodeId) -> Result<Vec<Ball>> {
    if only_angle(expander, id).is_none() {
        return Ok(vec![value_at(expander, id, &Ball::between(-4.0, 4.0))?]);
    }
    let end = |k: u32| f64::from(k) * TAU.next_up() / f64::from(ARCS);
    (0..ARCS).map(|k| value_at(expander, id, &Ball::between(end(k), end(k + 1)))).collect()
}

/// Values that such a term takes again and again, as far as any are known.
pub fn recurring_values(expander: &mut Expander, id: NodeId) -> Result<Vec<Ball>> {
    // An angle with no waves of its own is continuous, so it passes through every value.
    let passes = only_angle(expander, id).is_some_and(|angle| !expander.note(angle).oscillates);
    let angles = (0..if passes { ARCS as i32 } else { 0 }).map(|k| Ball::small(k).scaled(-3));
    angles.map(|angle| value_at(expander, id, &angle)).collect()
}

/// The sign of the first coefficient of a germ, which must be real and stay away from zero.
pub fn sign(expander: &mut Expander, lead: &Lead) -> Result<Ordering> {
    let id = expander.constants.node(&lead.coefficient)?;
    if !expander.note(id).oscillates {
        return expander.constants.sign(&lead.coefficient);
    }
    let signs: Vec<_> =
        range(expander, id)?.iter().map(|z| z.sign().filter(|_| z.is_real())).collect();
    let common = signs[0].filter(|_| signs.iter().all(|sign| *sign == signs[0]));
    common.ok_or_else(|| expander.beyond("depends on the sign of a term that oscillates"))
}

/// Requires that the first coefficient of a germ stays away from zero.
pub fn require_nonzero(expander: &mut Expander, lead: &Lead) -> Result<()> {
    if lead.is_steady {
        return Ok(());
    }
    let id = expander.constants.node(&lead.coefficient)?;
    if !expander.note(id).oscillates {
        return Err(expander.constants.undecided("the vanishing of", &lead.coefficient)?);
    }
    if range(expander, id)?.iter().any(Ball::contains_zero) {
        return Err(expander.beyond("needs a term that oscillates to stay away from zero"));
    }
    Ok(())
}

/// The angle of all the waves in a term, if they are periodic functions of one.
fn only_angle(expander: &mut Expander, id: NodeId) -> Option<NodeId> {
    let (arena, waves) = (expander.constants.normalizer.arena(), &expander.scale.waves);
    let inner = arena.subterms(&[id], |id| waves.contains_key(&id));
    let children = inner.iter().flat_map(|&id| arena.children(id)).chain([&id]);
    let mut found = children.filter_map(|id| waves.get(id)).peekable();
    let angle = found.peek()?.1;
    found.all(|&(wave, other)| wave != Wave::Sawtooth && other == angle).then_some(angle)
}

fn value_at(expander: &Expander, id: NodeId, angle: &Ball) -> Result<Ball> {
    let normalizer = &*expander.constants.normalizer;
    let balls = Balls::new(53, normalizer.budget());
    let (sin, cos) = (balls.sin(angle)?, balls.cos(angle)?);
    let turn = balls.complex(&cos, &sin)?;
    enclose(normalizer, &balls, id, &|id| {
        Some(match expander.scale.waves.get(&id)?.0 {
            Wave::Sine => sin.clone(),
            Wave::Cosine => cos.clone(),
            Wave::Turn => turn.clone(),
            Wave::Sawtooth => Ball::between(0.0, 1.0),
        })
    })
}

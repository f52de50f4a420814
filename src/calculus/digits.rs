//! The decimal digits of a constant, from balls of rising precision.
//!
//! No precision shows that a value is exactly zero, an integer or on a cut. So where a ball stays
//! undecided the test for zero is asked, and what it proves makes that part of the ball exact.

use std::cmp::Ordering;
use std::f64::consts::{LOG2_10, LOG10_2};
use std::fmt;

use dashu_int::ops::UnsignedAbs;
use rustc_hash::{FxHashMap, FxHashSet};

use super::build::{Head, bound_variables, input_head, is_root_sum};
use super::{decide, values};
use crate::algebra::ball::{Ball, Balls};
use crate::algebra::ring::IBig;
use crate::budget::digits_cost;
use crate::error::{Error, Result};
use crate::expr::{NodeId, Op, Stored};
use crate::functions::Function;
use crate::normal::Normalizer;

/// The bits beyond those of the digits that the first try has.
const GUARD_BITS: u32 = 40;

/// Past the bits of the digits and this many more, the test for zero is asked.
const PATIENCE_BITS: u32 = 2000;

/// What each further try may cost, for a part that is lost beside the other.
const LOST_PART_SHARE: u64 = 200_000_000;

/// What one question to the test for zero may cost.
const QUESTION_SHARE: u64 = 200_000_000;

/// A real number that is not zero, rounded to some significant digits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    /// All the digits, with the sign.
    significand: IBig,
    /// The power of ten of the first digit.
    exponent: i64,
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.significand < IBig::ZERO { "-" } else { "" };
        let (digits, exponent) = ((&self.significand).unsigned_abs().to_string(), self.exponent);
        let pointed = |before: usize| match digits.split_at(before) {
            (whole, "") => whole.to_owned(),
            (whole, fraction) => format!("{whole}.{fraction}"),
        };
        match exponent {
            -5..0 => write!(f, "{sign}0.{}{digits}", "0".repeat((-1 - exponent) as usize)),
            0.. if exponent < digits.len() as i64 => {
                write!(f, "{sign}{}", pointed(exponent as usize + 1))
            }
            _ => write!(f, "{sign}{}e{exponent}", pointed(1)),
        }
    }
}

pub struct Parts {
    /// The real and the imaginary part. One that is zero or lost is missing.
    pub decimals: [Option<Decimal>; 2],
    /// If a part is neither proved zero nor told from it, the power of ten that it is below.
    pub lost_below: Option<i64>,
}

pub fn digits(normalizer: &mut Normalizer, root: NodeId, count: u32) -> Result<Parts> {
    let arena = normalizer.arena();
    let subterms = arena.subterms(&[root], |id| is_root_sum(arena, id));
    let needed = (f64::from(count) * LOG2_10) as u32;
    let proved = FxHashMap::default();
    let mut job = Evaluation { normalizer, root, subterms, count, proved, overflow: None };
    job.require_values()?;
    let (mut extra, mut last, mut doubtful) = (GUARD_BITS, None, None);
    loop {
        let balls = Balls::new(needed.saturating_add(extra), job.normalizer.budget());
        let is_last = extra > PATIENCE_BITS;
        let share = if doubtful.is_some() { LOST_PART_SHARE } else { u64::MAX };
        let outcome = job.normalizer.budget().clone().attempt(share, || {
            let value = job.value(&balls, is_last)?;
            Ok((job.rounded(&balls, &value, is_last)?, value))
        });
        if let Some(id) = job.overflow {
            let text = job.normalizer.arena().excerpt(id);
            return Err(Error::limit(format!("`{text}` is out of range; this limit is fixed")));
        }
        match outcome? {
            Some((Some(parts), _)) if parts.lost_below.is_none() => return Ok(parts),
            Some((parts, value)) if extra < u32::MAX / 8 => {
                (doubtful, last) = (parts.or(doubtful), Some(value))
            }
            _ => return doubtful.ok_or_else(|| job.out_of_reach(last)),
        }
        if !is_last && 4 * extra > PATIENCE_BITS {
            decide::require_defined(job.normalizer, root)?;
        }
        extra *= 4;
    }
}

struct Evaluation<'a> {
    normalizer: &'a mut Normalizer,
    root: NodeId,
    subterms: Vec<NodeId>,
    count: u32,
    /// Whether a part of a term, `Re` or `Im`, is proved to be an integer that it was near.
    proved: FxHashMap<(NodeId, Function, IBig), bool>,
    /// A term that no precision will bring within the range of balls.
    overflow: Option<NodeId>,
}

impl Evaluation<'_> {
    fn require_values(&self) -> Result<()> {
        let (arena, setting) = (self.normalizer.arena(), &self.normalizer.setting);
        let bound = bound_variables(arena);
        for id in arena.subterms(&[self.root], |_| false) {
            match arena.node(id) {
                Stored::Variable(name) if bound.contains(&arena.name(name)) => {}
                Stored::Call(..) if is_root_sum(arena, id) => {}
                Stored::Variable(name) if setting.constant(arena.name(name)).is_none() => {
                    let name = arena.name(name);
                    let is_letter = crate::normal::LETTERS.iter().any(|letter| letter.0 == name);
                    let advice =
                        if is_letter { ", or list it in the option `constants`" } else { "" };
                    let message =
                        format!("`{name}` has no value; give it one with {name}=...{advice}");
                    return Err(Error::usage(message));
                }
                Stored::Call(..) if input_head(self.normalizer, id).is_none() => {
                    let call = arena.excerpt(id);
                    return Err(Error::undefined(format!("`{call}` has no known value")));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The ball of the root. If it `asks`, the operands of atoms and the root are sharpened.
    fn value(&mut self, balls: &Balls, asks: bool) -> Result<Ball> {
        let arena = self.normalizer.arena();
        let atoms = self.subterms.iter().filter(|&&id| asks && arena.looks_like_atom(id));
        let delicate: FxHashSet<NodeId> =
            atoms.flat_map(|&id| arena.children(id)).copied().collect();
        let words = self.subterms.len() as u64 * u64::from(balls.precision() / 64 + 16);
        self.normalizer.budget().hold(words)?;
        let mut values = FxHashMap::<NodeId, Ball>::default();
        for id in self.subterms.clone() {
            let children = self.normalizer.arena().children(id);
            let operands = children.iter().map(|&child| self.known(balls, &values, child));
            let operands = operands.collect::<Result<Vec<_>>>()?;
            let mut value = values::step(self.normalizer, balls, id, &operands)?;
            if !value.is_finite() {
                self.check_pole(balls, id, &operands)?;
                if self.overflows(balls, id, &operands)? {
                    self.overflow = Some(id);
                    return Ok(value);
                }
            } else if delicate.contains(&id) || asks && id == self.root {
                value = self.sharpened(balls, id, &value)?;
            }
            values.insert(id, value);
        }
        self.known(balls, &values, self.root)
    }

    /// Only a `rootsum` is not among the `values`.
    fn known(&self, balls: &Balls, values: &FxHashMap<NodeId, Ball>, id: NodeId) -> Result<Ball> {
        let whole = || values::enclose(self.normalizer, balls, id, &|_| None);
        values.get(&id).cloned().map_or_else(whole, Ok)
    }

    /// Gives up on a term that is indeterminate for a reason that no precision will remove.
    fn check_pole(&self, balls: &Balls, id: NodeId, operands: &[Ball]) -> Result<()> {
        let text = || self.normalizer.arena().excerpt(id);
        let is_small =
            |z: &Ball| z.log2_magnitude_bound() < Some(32) && z.im().as_integer().is_some();
        let is_exact = |z: &Ball| is_small(z) && z.re().as_integer().is_some();
        let is_pole = match input_head(self.normalizer, id) {
            _ if !operands.iter().all(Ball::is_finite) => false,
            Some(Head::Binary(Op::Div)) => operands[1].is_exact_zero(),
            Some(Head::Call(Function::Min | Function::Max)) => {
                operands.iter().any(|z| !z.im().contains_zero())
            }
            _ => operands.iter().all(is_exact) && balls.precision() > PATIENCE_BITS,
        };
        if is_pole { Err(Error::undefined(format!("`{}` has no value", text()))) } else { Ok(()) }
    }

    /// Whether a term overflows: it does so at the very midpoints of sharp operands.
    fn overflows(&self, balls: &Balls, id: NodeId, operands: &[Ball]) -> Result<bool> {
        let is_sharp = |z: &Ball| {
            !z.contains_zero() && z.log2_radius_bound() < Some(-i64::from(PATIENCE_BITS) / 2)
        };
        let midpoints = Vec::from_iter(operands.iter().map(Ball::midpoint));
        Ok(balls.precision() > PATIENCE_BITS
            && operands.iter().all(is_sharp)
            && operands.iter().any(|z| z.log2_magnitude_bound() > Some(32))
            && !values::step(self.normalizer, balls, id, &midpoints)?.is_finite())
    }

    /// The ball, with each part that is proved to be an integer made exact.
    fn sharpened(&mut self, balls: &Balls, id: NodeId, value: &Ball) -> Result<Ball> {
        let mut parts = [value.re(), value.im()];
        for (index, part) in [(1, Function::Im), (0, Function::Re)] {
            let is_narrow = parts[index].log2_radius_bound() < Some(-8);
            let is_open =
                is_narrow && parts[index].log2_magnitude_bound() < Some(balls.precision().into());
            let Some(n) = is_open.then(|| parts[index].nearest_integer()).flatten() else {
                continue;
            };
            let exact = balls.integer(&n)?;
            let matters = id != self.root || n.is_zero();
            if matters && parts[index].as_integer().is_none() && exact.overlaps(&parts[index]) {
                let is_alone = parts[1 - index].contains_zero();
                if self.is_proved(id, part, n, is_alone)? {
                    parts[index] = exact;
                }
            }
        }
        balls.complex(&parts[0], &parts[1])
    }

    /// If the other part may be zero too, the whole term is tried first.
    fn is_proved(&mut self, id: NodeId, part: Function, n: IBig, is_alone: bool) -> Result<bool> {
        let key = (id, part, n);
        if let Some(&is_proved) = self.proved.get(&key) {
            return Ok(is_proved);
        }
        let arena = self.normalizer.arena_mut();
        let n = arena.add_number(&crate::expr::Number::integer(key.2.clone()), false);
        let taken = arena.apply(part, &[id]);
        let whole = (is_alone && (part == Function::Re || key.2.is_zero())).then_some(id);
        let mut is_proved = false;
        for term in whole.into_iter().chain([taken]) {
            let difference = self.normalizer.arena_mut().combine(Op::Sub, term, n);
            let ask = |normalizer: &mut Normalizer| decide::vanishes(normalizer, difference);
            is_proved =
                is_proved || self.normalizer.attempt(QUESTION_SHARE, ask)? == Some(Some(true));
        }
        self.proved.insert(key, is_proved);
        Ok(is_proved)
    }

    /// `None` if the ball does not fix the digits.
    fn rounded(&mut self, balls: &Balls, z: &Ball, is_last: bool) -> Result<Option<Parts>> {
        let mut parts = Parts { decimals: [None, None], lost_below: None };
        let slack = i64::from(balls.precision() - PATIENCE_BITS.min(balls.precision()) / 2);
        for (index, (part, x)) in
            [(Function::Re, z.re()), (Function::Im, z.im())].iter().enumerate()
        {
            let size = |z: &Ball| z.log2_magnitude_bound().unwrap_or(0);
            let is_lost =
                is_last && x.contains_zero() && !z.contains_zero() && size(x) + slack < size(z);
            if is_lost && !x.is_exact_zero() {
                parts.lost_below = Some((size(x) as f64 * LOG10_2).ceil() as i64);
            } else if !x.is_exact_zero() {
                let Some(decimal) = self.decimal(balls, *part, x, is_last)? else {
                    return Ok(None);
                };
                parts.decimals[index] = Some(decimal);
            }
        }
        Ok(Some(parts))
    }

    fn decimal(
        &mut self,
        balls: &Balls,
        part: Function,
        x: &Ball,
        is_last: bool,
    ) -> Result<Option<Decimal>> {
        let (Some(size), Some(radius)) = (x.log2_magnitude_bound(), x.log2_radius_bound()) else {
            return Ok(None);
        };
        if size - radius < (f64::from(self.count) * LOG2_10) as i64 + 8 {
            return Ok(None);
        }
        self.normalizer.budget().spend(digits_cost(self.count as usize / 19))?;
        let (ten, least) = (Ball::small(10), IBig::from(10).pow(self.count as usize - 1));
        let mut exponent = 0;
        let scaled = loop {
            let mantissa = balls.mul(x, &balls.powi(&ten, &IBig::from(-exponent))?)?;
            let Some(bits) = mantissa.log2_magnitude_bound() else { return Ok(None) };
            let shift = ((bits - 2) as f64 * LOG10_2).floor() as i64;
            if shift == 0 {
                break balls.mul(&mantissa, &balls.integer(&least)?)?;
            }
            exponent += shift;
        };
        // The bound may be a bit too high, so the mantissa is between 1 and 32. One that is 10 or more
        // has a digit too many. From a quarter of the last place below 10, both roundings agree.
        let doubled = scaled.scaled(1).nearest_integer();
        let is_long = doubled.is_some_and(|n| IBig::from(n.unsigned_abs()) >= &least * 20u8);
        let scaled = if is_long { balls.div(&scaled, &ten)? } else { scaled };
        exponent += i64::from(is_long);
        let Some(mut significand) = scaled.nearest_integer() else { return Ok(None) };
        let offset = balls.sub(&scaled, &balls.integer(&significand)?)?;
        let side: i32 = if offset.sign() == Some(Ordering::Less) { -1 } else { 1 };
        if balls.sub(&offset.scaled(1), &Ball::small(side))?.contains_zero() {
            if !is_last || offset.log2_radius_bound() > Some(-8) {
                return Ok(None);
            }
            let place = exponent + 1 - i64::from(self.count);
            let Some(beyond) = self.side_of_tie(part, &significand * 2u8 + side, place)? else {
                return Ok(None);
            };
            if beyond == 0.cmp(&-side) || beyond.is_eq() && &significand % 2i8 != 0 {
                significand += side;
            }
        }
        if IBig::from((&significand).unsigned_abs()) == least * 10u8 {
            (significand, exponent) = (significand / 10u8, exponent + 1);
        }
        Ok(Some(Decimal { significand, exponent }))
    }

    /// How a part of the root compares with `twice/2 * 10^place`, if that is decided.
    fn side_of_tie(&mut self, part: Function, twice: IBig, place: i64) -> Result<Option<Ordering>> {
        let arena = self.normalizer.arena_mut();
        let [two, ten, place] = [2, 10, place].map(|n| arena.integer(n));
        let twice = arena.add_number(&crate::expr::Number::integer(twice), false);
        let (half, unit) = (arena.combine(Op::Div, twice, two), arena.combine(Op::Pow, ten, place));
        let (tie, value) = (arena.combine(Op::Mul, half, unit), arena.apply(part, &[self.root]));
        let difference = arena.combine(Op::Sub, value, tie);
        let sign = self.normalizer.attempt(QUESTION_SHARE, |n| decide::sign(n, difference))?;
        Ok(sign.flatten())
    }

    fn out_of_reach(&self, last: Option<Ball>) -> Error {
        let fault = match last.as_ref().map(|z| (z.contains_zero(), z.log2_magnitude_bound())) {
            Some((true, Some(bits))) if bits < 0 => {
                let decade = (bits as f64 * LOG10_2).ceil();
                format!("the value is below 1e{decade}, and cannot be told from zero")
            }
            Some((_, None)) => {
                "a part of this is at a pole or out of range, or too near to tell".into()
            }
            _ => format!("{} digits are not reached", self.count),
        };
        Error::limit(format!("{fault} within the budget; raise it with the `budget` option"))
    }
}

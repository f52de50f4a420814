//! Sets of signs, and intervals whose ends are exact, multiples of π included.

use std::cmp::Ordering;
use std::ops::{Add, BitAnd, BitOr, Mul, Neg, Not};

use num_traits::{One, Signed, Zero};

use super::value::{Q, q};
use crate::algebra::ball::Balls;
use crate::algebra::ring::{IBig, bit_length};
use crate::budget::Budget;

/// Ends that pass through doubles are moved out by this share, far more than any rounding.
const PADDING: f64 = 1e-12;

/// Ends with more bits than this are rounded outward.
const MOST_BITS: usize = 256;

/// The signs that a real quantity may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signs(u8);

impl Signs {
    pub const NONE: Self = Self(0);
    pub const NEGATIVE: Self = Self(1);
    pub const ZERO: Self = Self(2);
    pub const AT_MOST_ZERO: Self = Self(3);
    pub const POSITIVE: Self = Self(4);
    pub const NONZERO: Self = Self(5);
    pub const AT_LEAST_ZERO: Self = Self(6);
    pub const ANY: Self = Self(7);

    pub fn of(sign: Ordering) -> Self {
        Self(1 << (sign as i8 + 1))
    }

    pub fn within(self, other: Self) -> bool {
        self & other == self
    }

    pub fn meets(self, other: Self) -> bool {
        self & other != Self::NONE
    }

    pub fn each(self) -> impl Iterator<Item = Self> {
        [Self::POSITIVE, Self::NEGATIVE, Self::ZERO].into_iter().filter(move |one| one.within(self))
    }
}

impl BitAnd for Signs {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Signs {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for Signs {
    type Output = Self;
    fn not(self) -> Self {
        Self(7 - self.0)
    }
}

impl Neg for Signs {
    type Output = Self;
    fn neg(self) -> Self {
        Self(self.0 & 2 | self.0 >> 2 | (self.0 & 1) << 2)
    }
}

/// The number `rational + pis*π`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Real {
    pub rational: Q,
    pub pis: Q,
}

impl Real {
    pub fn pis(pis: Q) -> Self {
        Self { rational: Q::zero(), pis }
    }

    pub fn sign(&self) -> Ordering {
        let [a, b] = [&self.rational, &self.pis].map(|q| q.numer().cmp(&IBig::ZERO));
        if a == b || a.is_eq() || b.is_eq() {
            return a.then(b);
        }
        let [x, y] = [to_f64(&self.rational), to_f64(&self.pis) * std::f64::consts::PI];
        if x.is_normal() && y.is_normal() && (x + y).abs() > PADDING * x.abs() {
            return (x + y).total_cmp(&0.0);
        }
        // π is irrational, so some precision tells.
        let (ratio, budget) = (&self.rational / &self.pis, Budget::new(u64::MAX - 1));
        let sign_at = |precision| {
            let balls = Balls::new(precision, &budget);
            let sum =
                balls.add(&balls.ratio(ratio.numer(), ratio.denom()).ok()?, &balls.pi().ok()?);
            sum.ok()?.sign()
        };
        let sign = (7..31).find_map(|k| sign_at(1 << k)).unwrap_or(Ordering::Equal);
        if b.is_lt() { sign.reverse() } else { sign }
    }

    /// A rational number no greater than this.
    pub fn below(&self) -> Q {
        if self.pis.is_zero() {
            return self.rational.clone();
        }
        // Convergents of π, from above and from below.
        let pi = if self.pis.is_negative() { q(104348, 33215) } else { q(103993, 33102) };
        &self.rational + &self.pis * pi
    }
}

impl From<Q> for Real {
    fn from(rational: Q) -> Self {
        Self { rational, pis: Q::zero() }
    }
}

impl Add for &Real {
    type Output = Real;
    fn add(self, other: Self) -> Real {
        Real { rational: plus(&self.rational, &other.rational), pis: plus(&self.pis, &other.pis) }
    }
}

impl Mul<&Q> for &Real {
    type Output = Real;
    fn mul(self, q: &Q) -> Real {
        let times = |a: &Q| if a.is_zero() || q.is_one() { a.clone() } else { a * q };
        Real { rational: times(&self.rational), pis: times(&self.pis) }
    }
}

impl Neg for &Real {
    type Output = Real;
    fn neg(self) -> Real {
        Real { rational: -&self.rational, pis: -&self.pis }
    }
}

impl Ord for Real {
    fn cmp(&self, other: &Self) -> Ordering {
        (self + &-other).sign()
    }
}

impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

fn plus(a: &Q, b: &Q) -> Q {
    if a.is_zero() || b.is_zero() { if a.is_zero() { b } else { a }.clone() } else { a + b }
}

/// Near the number, unless that is out of the range of doubles.
pub fn to_f64(q: &Q) -> f64 {
    let [(a, a_shift), (b, b_shift)] = [q.numer(), q.denom()].map(|n| {
        let shift = bit_length(n).saturating_sub(64);
        ((n >> shift).to_f64().value(), shift as i64)
    });
    libm::ldexp(a / b, (a_shift - b_shift).clamp(-4000, 4000) as i32)
}

/// A short rational number below `x`, whatever rounding made it.
fn under(x: f64) -> Option<Q> {
    (x >= -1e60).then(|| {
        let x = if x.abs() < 1e-60 { if x > 1e-300 { 0.0 } else { -1e-60 } } else { x.min(1e60) };
        let (fraction, exponent) = libm::frexp(x - x.abs() * PADDING);
        let digits = Q::from_integer((libm::ldexp(fraction, 40).floor() as i64).into());
        digits * q(2, 1).pow(exponent - 40)
    })
}

/// A lower bound. Of two, the greater says more.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bound {
    pub at: Real,
    pub is_open: bool,
}

impl Bound {
    fn new(at: Q, is_open: bool) -> Self {
        Self { at: at.into(), is_open }
    }
}

/// A set of reals `x`, by lower bounds on `x` and on `-x`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Interval(pub [Option<Bound>; 2]);

impl Interval {
    pub fn point(at: Real) -> Self {
        Self([at.clone(), -&at].map(|at| Some(Bound { at, is_open: false })))
    }

    /// From `low*π` to `high*π`, and whether each end is open.
    pub fn arc([low, high]: [Q; 2], open: [bool; 2]) -> Self {
        let bound = |pis, is_open| Some(Bound { at: Real::pis(pis), is_open });
        Self([bound(low, open[0]), bound(-high, open[1])])
    }

    pub fn around([low, high]: [f64; 2]) -> Self {
        Self([low, -high].map(|x| Some(Bound::new(under(x)?, true))))
    }

    pub fn with_signs(signs: Signs) -> Self {
        let bound =
            |other| (!signs.meets(other)).then(|| Bound::new(Q::zero(), !signs.meets(Signs::ZERO)));
        Self([Signs::NEGATIVE, Signs::POSITIVE].map(bound))
    }

    pub fn signs(&self) -> Signs {
        let allowed = |bound: &Option<Bound>| match bound.as_ref().map(|b| (b.at.sign(), b.is_open))
        {
            Some((Ordering::Greater, _) | (Ordering::Equal, true)) => Signs::POSITIVE,
            Some((Ordering::Equal, false)) => Signs::AT_LEAST_ZERO,
            _ => Signs::ANY,
        };
        if self.is_empty() { Signs::NONE } else { allowed(&self.0[0]) & -allowed(&self.0[1]) }
    }

    pub fn is_empty(&self) -> bool {
        let [Some(low), Some(high)] = &self.0 else { return false };
        (&low.at + &high.at).sign().then((low.is_open || high.is_open).cmp(&false)).is_gt()
    }

    pub fn holds(&self, x: &Q) -> bool {
        !self.meet(&Self::point(x.clone().into())).is_empty()
    }

    /// Rational numbers at its ends, or just outside them.
    pub fn rational_ends(&self) -> [Option<Q>; 2] {
        let [low, high] = self.0.each_ref().map(|bound| Some(bound.as_ref()?.at.below()));
        [low, high.map(Neg::neg)]
    }

    pub fn meet(&self, other: &Self) -> Self {
        Self([0, 1].map(|end| self.0[end].clone().max(other.0[end].clone())))
    }

    pub fn hull(&self, other: &Self) -> Self {
        Self([0, 1].map(|end| self.0[end].clone().min(other.0[end].clone())))
    }

    pub fn negated(&self) -> Self {
        Self([self.0[1].clone(), self.0[0].clone()])
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self([0, 1].map(|end| {
            let (a, b) = (self.0[end].as_ref()?, other.0[end].as_ref()?);
            Some(Bound { at: &a.at + &b.at, is_open: a.is_open || b.is_open })
        }))
    }

    pub fn times(&self, q: &Q) -> Self {
        let (size, ends) = (q.abs(), if q.is_negative() { self.negated() } else { self.clone() });
        ends.map(|bound| Some(Bound { at: &bound.at * &size, ..bound.clone() }))
    }

    pub fn times_pi(&self) -> Self {
        self.map(|bound| Some(Bound { at: Real::pis(bound.at.below()), ..bound.clone() }))
    }

    fn map(&self, map: impl Fn(&Bound) -> Option<Bound>) -> Self {
        Self(self.0.each_ref().map(|bound| map(bound.as_ref()?)))
    }

    /// The least and the greatest integer that it holds.
    pub fn integers(&self) -> [Option<IBig>; 2] {
        let first = |bound: &Bound| match bound.at.below() {
            at if bound.is_open => at.floor().to_integer() + IBig::ONE,
            at => at.ceil().to_integer(),
        };
        [self.0[0].as_ref().map(first), self.0[1].as_ref().map(|bound| -first(bound))]
    }

    pub fn rounded_in(&self) -> Self {
        let [low, high] = self.integers();
        Self([low, high.map(Neg::neg)].map(|n| Some(Bound::new(Q::from_integer(n?), false))))
    }

    /// The least and the greatest `k` for which it holds `k*step*π`, if it is bounded.
    pub fn multiples(&self, step: &Q) -> Option<[IBig; 2]> {
        let first = |bound: &Option<Bound>| {
            let bound = bound.as_ref()?;
            if bound.at.rational.is_zero() {
                let at = &bound.at.pis / step;
                return Some(at.ceil().to_integer() + IBig::from(bound.is_open && at.is_integer()));
            }
            let rational = to_f64(&(&bound.at.rational / step)) / std::f64::consts::PI;
            let rational = IBig::from((rational.abs() < 1e12).then_some(rational as i64)?);
            let start = rational + (&bound.at.pis / step).floor().to_integer();
            let holds = |k: &IBig| Bound { at: Real::pis(step * k), is_open: false } >= *bound;
            (-2..4).map(|offset| &start + offset).find(holds)
        };
        Some([first(&self.0[0])?, -first(&self.0[1])?])
    }

    /// Outward ends as doubles.
    pub fn ends(&self) -> [f64; 2] {
        let end = |bound: &Option<Bound>| {
            let x = bound.as_ref().map_or(f64::NEG_INFINITY, |bound| to_f64(&bound.at.below()));
            x.min(f64::MAX) * (1.0 - PADDING.copysign(x)) - f64::MIN_POSITIVE
        };
        [end(&self.0[0]), -end(&self.0[1])]
    }

    /// The parts at and above zero, and those at and below it negated, with rational ends.
    fn halves(&self) -> impl Iterator<Item = (bool, Self)> {
        let rational = |bound: &Bound| {
            let at = bound.at.below();
            let is_long = bit_length(at.numer()) + bit_length(at.denom()) > MOST_BITS;
            Some(Bound::new(if is_long { under(to_f64(&at))? } else { at }, bound.is_open))
        };
        let whole = self.map(rational).meet(&Self::with_signs(self.signs()));
        let above = Self::with_signs(Signs::AT_LEAST_ZERO);
        let halves = [(false, whole.meet(&above)), (true, whole.negated().meet(&above))];
        halves.into_iter().filter(|half| !half.1.is_empty())
    }

    pub fn mul(&self, other: &Self) -> Self {
        let mut parts = Vec::new();
        for (a_is_negated, a) in self.halves() {
            for (b_is_negated, b) in other.halves() {
                let has_zero = a.signs().meets(Signs::ZERO) || b.signs().meets(Signs::ZERO);
                let part = Self([0, 1].map(|end| {
                    let (a, b) = (a.0[end].as_ref()?, b.0[end].as_ref()?);
                    let at = &a.at.rational * &b.at.rational;
                    let is_open = if at.is_zero() { !has_zero } else { a.is_open || b.is_open };
                    Some(Bound::new(if end == 0 { at } else { -at }, is_open))
                }));
                let is_zero = a.signs() == Signs::ZERO || b.signs() == Signs::ZERO;
                let part = if is_zero { Self::with_signs(Signs::ZERO) } else { part };
                parts.push(if a_is_negated != b_is_negated { part.negated() } else { part });
            }
        }
        parts.into_iter().reduce(|a, b| a.hull(&b)).unwrap_or_default()
    }

    /// The `n`th powers. The inverse of what may be zero may be zero, as a limit.
    pub fn pow(&self, n: i64) -> Self {
        let power = |(is_negated, mut half): (bool, Self)| {
            if n < 0 {
                let inverse = |bound: &Option<Bound>| {
                    let bound = bound.as_ref().filter(|bound| !bound.at.rational.is_zero())?;
                    Some(Bound::new(-bound.at.rational.recip(), bound.is_open))
                };
                let sign = Self::with_signs(half.signs() | Signs::POSITIVE);
                half = Self([inverse(&half.0[1]), inverse(&half.0[0])]).meet(&sign);
            }
            let mut power = half.clone();
            for bit in (0..n.unsigned_abs().max(1).ilog2()).rev() {
                power = power.mul(&power);
                power = if n.unsigned_abs() >> bit & 1 == 1 { power.mul(&half) } else { power };
            }
            if is_negated && n % 2 != 0 { power.negated() } else { power }
        };
        self.halves().map(power).reduce(|a, b| a.hull(&b)).unwrap_or_default()
    }

    pub fn exp(&self) -> Self {
        let beside_one = Self::with_signs(self.signs()).plus(&Self::point(Q::one().into()));
        let positive = Self::with_signs(Signs::POSITIVE);
        Self::around(self.ends().map(libm::exp)).meet(&beside_one).meet(&positive)
    }

    /// The logarithms of the positive members.
    pub fn log(&self) -> Self {
        let signs = self.plus(&Self::point((-Q::one()).into())).signs();
        Self::around(self.ends().map(|x| libm::log(x.max(0.0)))).meet(&Self::with_signs(signs))
    }

    pub fn cos(&self) -> Self {
        let unit = Self([(); 2].map(|()| Some(Bound::new(-Q::one(), false))));
        let shifted = self.plus(&Self::point(Real::pis(q(1, 2))));
        let (Some([first, last]), Some(peaks)) =
            (shifted.multiples(&Q::one()), self.multiples(&Q::one()))
        else {
            return unit;
        };
        // The sign changes at no zero but one that lies strictly inside.
        let inside = shifted.map(|bound| Some(Bound { is_open: true, ..bound.clone() }));
        let mut range = unit.clone();
        if let Some([next, _]) = inside.multiples(&Q::one()).filter(|[a, b]| a > b) {
            let is_flat = inside.is_empty() && first <= last;
            let sign = if next % 2i8 != 0 { Signs::POSITIVE } else { Signs::NEGATIVE };
            let sign = if is_flat { Signs::NONE } else { sign };
            range = range.meet(&Self::with_signs(if first <= last {
                sign | Signs::ZERO
            } else {
                sign
            }));
        }
        if peaks[0] > peaks[1] {
            let [a, b] = self.ends().map(libm::cos);
            // The ends were moved out, perhaps past a peak, by less than this.
            let slack = 1e-8 * (1.0 + self.ends()[0].abs());
            let open = unit.map(|bound| Some(Bound { is_open: true, ..bound.clone() }));
            range = range.meet(&open).meet(&Self::around([a.min(b) - slack, a.max(b) + slack]));
        }
        range
    }
}

/// The principal arguments of the nonzero numbers whose parts have these signs.
pub fn arc([re, im]: [Signs; 2]) -> Interval {
    // The four half axes and the quadrants between them, in eighths of a turn from -3 to 4.
    let [minus, zero, plus] = [Signs::NEGATIVE, Signs::ZERO, Signs::POSITIVE];
    let sectors = [
        (minus, minus),
        (zero, minus),
        (plus, minus),
        (plus, zero),
        (plus, plus),
        (zero, plus),
        (minus, plus),
        (minus, zero),
    ];
    let held =
        || (-3..5i64).zip(sectors).filter(|(_, s)| s.0.within(re) && s.1.within(im)).map(|s| s.0);
    let [first, last] = [held().min(), held().max()].map(|end| end.unwrap_or(0));
    let open = [first, last].map(|end| end % 2 != 0);
    Interval::arc([q(first - i64::from(open[0]), 4), q(last + i64::from(open[1]), 4)], open)
}

//! The germ of a whole term, and of each function of the table.

use std::cmp::Ordering::{Equal, Greater, Less};

use rustc_hash::{FxHashMap, FxHashSet};

use super::expand::Expander;
use super::germs::{Germ, Germs, Path};
use super::scale::Wave;
use super::taylor::Tail;
use super::waves;
use crate::algebra::ball::{Ball, Balls};
use crate::algebra::ring::IBig;
use crate::calculus::build::{Algebra, Head, input_head};
use crate::calculus::values::enclose;
use crate::error::Result;
use crate::expr::{NodeId, Number, Op};
use crate::functions::Function::{self, *};
use crate::normal::{Constant, Normalizer};

/// A new angle is compared with so many of those before it.
const MOST_ANGLES: usize = 8;

/// The germ of a term along a path, with the expander that knows its scale. Level 0 is `t`.
pub fn germ_of(
    normalizer: &mut Normalizer,
    root: NodeId,
    path: Path,
) -> Result<(Expander<'_>, NodeId)> {
    let subterms = normalizer.arena().subterms(&[root], |_| false);
    let mut germs =
        Germs { expander: Expander::new(normalizer, root), on_cuts: FxHashSet::default() };
    let expander = &mut germs.expander;
    let level = expander.scale.insert(expander.constants.normalizer.arena_mut(), 0, None)?;
    let t = Germ { id: expander.scale.variables[level], is_real: true };
    let (origin, sign) = (germs.constant(path.origin)?, germs.integer(path.sign));
    let offset = germs.combine(if path.exponent > 0 { Op::Mul } else { Op::Div }, sign, t);
    let mut varying =
        FxHashMap::from_iter([(path.variable, germs.combine(Op::Add, origin, offset))]);
    for id in subterms {
        let children = germs.normalizer().arena().children(id).to_vec();
        if !children.iter().any(|child| varying.contains_key(child)) {
            continue;
        }
        germs.expander.site = id;
        let Some(head) = input_head(germs.normalizer(), id) else {
            return Err(germs
                .expander
                .beyond("is a function of the variable that ringfold cannot expand"));
        };
        let germ =
            |child: &NodeId| varying.get(child).copied().map_or_else(|| germs.constant(*child), Ok);
        let operands = children.iter().map(germ).collect::<Result<Vec<_>>>()?;
        varying.insert(id, germs.operation(head, &operands)?);
    }
    germs.expander.site = root;
    Ok((germs.expander, varying.get(&root).map_or(root, |germ| germ.id)))
}

impl Algebra for Germs<'_> {
    type Value = Germ;

    fn normalizer(&mut self) -> &mut Normalizer {
        self.expander.constants.normalizer
    }

    fn leaf(&mut self, id: NodeId) -> Result<Germ> {
        self.constant(id)
    }

    fn operation(&mut self, head: Head, z: &[Germ]) -> Result<Germ> {
        let function = match head {
            Head::Neg => return Ok(Germ { id: self.expander.arena().negative(z[0].id), ..z[0] }),
            Head::Binary(Op::Div) => return self.divide(z[0], z[1]),
            Head::Binary(Op::Pow) if self.expander.arena().signed_integer(z[1].id).is_some() => {
                return self.power(z[0], z[1]);
            }
            Head::Binary(Op::Pow) => Pow,
            Head::Binary(op) => return Ok(self.combine(op, z[0], z[1])),
            Head::Call(function) => function,
        };
        if let Some(germ) = self.of_waves(function, z)? {
            return Ok(germ);
        }
        let germ = match function {
            Exp => self.exp(z[0])?,
            Log => self.log(z[0])?,
            Pow => self.power(z[0], z[1])?,
            Conj => self.conjugate(z[0])?,
            Sin | Cos => self.circular(function, z[0])?,
            Asin | Atan | Asinh | Acosh | Atanh => self.inverse(function, z[0])?,
            Abs => self.abs(z[0])?,
            Sign if self.expander.lead(z[0].id)?.is_none() => self.integer(0),
            Sign => self.abs(z[0]).and_then(|size| self.divide(z[0], size))?,
            Floor => self.floor(z[0])?,
            Min | Max => z[1..].iter().try_fold(z[0], |a, &b| self.extreme(function, a, b))?,
            Erf => self.erf(z[0])?,
            Gamma => self.gamma(z[0])?,
            Binomial => self.binomial(z[0], z[1])?,
            Polygamma => self.polygamma(z[0], z[1])?,
            _ => self.by_definition(function, z)?,
        };
        Ok(Germ { is_real: germ.is_real || matches!(function, Abs | Re | Im | Arg), ..germ })
    }
}

impl Germs<'_> {
    fn by_definition(&mut self, function: Function, z: &[Germ]) -> Result<Germ> {
        let definition = function.definition();
        self.formula(definition.ok_or_else(|| self.expander.beyond("has no expansion here"))?, z)
    }

    /// A function of waves alone, if it is bounded.
    fn of_waves(&mut self, function: Function, z: &[Germ]) -> Result<Option<Germ>> {
        let ids = Vec::from_iter(z.iter().map(|germ| germ.id));
        let id = match function {
            Pow => self.expander.arena().add_binary(Op::Pow, ids[0], ids[1]),
            _ => self.expander.arena().apply(function, &ids),
        };
        let note = self.expander.note(id);
        if note.has_levels() || !note.oscillates {
            return Ok(None);
        }
        let range = waves::range(&mut self.expander, id)?;
        let is_real = range.iter().all(Ball::is_real);
        self.on_cuts.extend((!is_real).then_some(id));
        Ok(range.iter().all(Ball::is_finite).then_some(Germ { id, is_real }))
    }

    /// What a bounded germ tends to.
    fn end_of(&mut self, z: Germ) -> Result<Germ> {
        let Some(lead) = self.expander.lead(z.id)? else { return Ok(self.integer(0)) };
        if self.expander.growth(&lead)?.is_lt() {
            return Ok(self.integer(0));
        }
        let c = self.coefficient(&lead.coefficient)?;
        if self.expander.note(c.id).oscillates {
            return Err(self.expander.beyond("has an argument that oscillates"));
        }
        Ok(c)
    }

    fn sign_of(&mut self, z: Germ) -> Result<std::cmp::Ordering> {
        if !z.is_real && self.imaginary_lead(z)?.is_some() {
            return Err(self.expander.beyond("has an argument that is not real"));
        }
        let lead = self.expander.lead(z.id)?;
        lead.map_or(Ok(Equal), |lead| waves::sign(&mut self.expander, &lead))
    }

    fn offset(&mut self, z: Germ, n: i64) -> Germ {
        let n = self.integer(n);
        self.combine(Op::Add, z, n)
    }

    fn negative(&mut self, z: Germ) -> Germ {
        Germ { id: self.expander.arena().negative(z.id), ..z }
    }

    fn ratio(&mut self, z: Germ, n: i64) -> Germ {
        let n = self.integer(n);
        self.combine(Op::Div, z, n)
    }

    fn reciprocal(&mut self, z: Germ) -> Result<Germ> {
        let one = self.integer(1);
        self.divide(one, z)
    }

    fn apply(&mut self, function: Function, z: Germ) -> Result<Germ> {
        self.operation(Head::Call(function), &[z])
    }

    fn circular(&mut self, function: Function, z: Germ) -> Result<Germ> {
        let Some(lead) = self.large_lead(z)? else { return Ok(self.call(function, z)) };
        if !z.is_real {
            return self.by_definition(function, &[z]);
        }
        if !self.expander.note(z.id).oscillates {
            waves::require_nonzero(&mut self.expander, &lead)?;
        }
        // Waves can cancel only if they have one angle, so one a bounded distance away is taken.
        let mut angles = Vec::from_iter(self.expander.scale.waves.values().map(|wave| wave.1));
        angles.sort_unstable();
        angles.dedup();
        let (mut angle, mut rest) = (z.id, self.integer(0));
        for id in angles.into_iter().filter(|&id| id != z.id).take(MOST_ANGLES) {
            let gap = self.combine(Op::Sub, z, Germ { id, is_real: true });
            if !self.expander.note(gap.id).oscillates && matches!(self.large_lead(gap), Ok(None)) {
                (angle, rest) = (id, gap);
                break;
            }
        }
        let (sin, cos) = (self.wave(Wave::Sine, angle), self.wave(Wave::Cosine, angle));
        let (even, odd, op) =
            if function == Sin { (sin, cos, Op::Add) } else { (cos, sin, Op::Sub) };
        if angle == z.id {
            return Ok(even);
        }
        let (cos, sin) = (self.call(Cos, rest), self.call(Sin, rest));
        let (first, second) = (self.combine(Op::Mul, even, cos), self.combine(Op::Mul, odd, sin));
        Ok(self.combine(op, first, second))
    }

    /// Near a branch point, at infinity or across a cut, the logarithms of the definition decide.
    fn inverse(&mut self, function: Function, z: Germ) -> Result<Germ> {
        if let Some(lead) = self.large_lead(z)? {
            return match function {
                Atan if z.is_real => {
                    let side = waves::sign(&mut self.expander, &lead)? as i64;
                    let (pi, small) = (self.number(Constant::Pi), self.reciprocal(z)?);
                    let (end, rest) = (self.ratio(pi, 2 * side), self.call(Atan, small));
                    Ok(self.combine(Op::Sub, end, rest))
                }
                _ => self.by_definition(function, &[z]),
            };
        }
        if z.is_real && matches!(function, Atan | Asinh) {
            return Ok(self.call(function, z));
        }
        let end = self.end_of(z)?;
        let radicand = self.formula(function.cut().unwrap_or("z"), &[end])?;
        if self.is_off_the_cut(radicand)? {
            return Ok(self.call(function, z));
        }
        let is_regular = self.expander.lead(radicand.id)?.is_some_and(|lead| lead.is_steady);
        let above = self.offset(end, 1);
        if z.is_real && is_regular && self.expander.lead(above.id)?.is_some() {
            let call = self.call(function, z);
            self.on_cuts.insert(call.id);
            return Ok(Germ { is_real: false, ..call });
        }
        if function != Asin || is_regular || self.expander.lead(radicand.id)?.is_some() {
            return self.by_definition(function, &[z]);
        }
        // At c = ±1, asin(z) is c*(pi/2 - 2*asin(sqrt((1 - c*z)/2))), which is real where it can be.
        let side = self.sign_of(end)? as i64;
        let (inward, pi) = (self.ratio(z, -side), self.number(Constant::Pi));
        let gap = self.offset(inward, 1);
        let half = self.ratio(gap, 2);
        let root = self.apply(Sqrt, half)?;
        let (angle, four) = (self.call(Asin, root), self.integer(4));
        let angle = self.combine(Op::Mul, four, angle);
        let twice = self.combine(Op::Sub, pi, angle);
        Ok(self.ratio(twice, 2 * side))
    }

    fn abs(&mut self, z: Germ) -> Result<Germ> {
        let Some(lead) = self.expander.lead(z.id)? else { return Ok(self.integer(0)) };
        if !z.is_real {
            let mirrored = self.conjugate(z)?;
            let norm = self.combine(Op::Mul, z, mirrored);
            return self.apply(Sqrt, Germ { is_real: true, ..norm });
        }
        waves::require_nonzero(&mut self.expander, &lead)?;
        let sign = match self.expander.constants.try_sign(&lead.coefficient)? {
            Some(sign) => self.integer(sign as i64),
            None => self.coefficient(&lead.coefficient).map(|c| self.call(Sign, c))?,
        };
        Ok(self.combine(Op::Mul, sign, z))
    }

    fn extreme(&mut self, function: Function, a: Germ, b: Germ) -> Result<Germ> {
        if !a.is_real || !b.is_real {
            return Err(self.expander.beyond("has an argument that may not be real"));
        }
        let difference = self.combine(Op::Sub, a, b);
        Ok(if self.sign_of(difference)?.is_gt() == (function == Max) { a } else { b })
    }

    /// The integer nearest to a constant, and whether it is that. One with parameters has none.
    fn nearest_integer(&mut self, c: Germ) -> Result<Option<(Germ, bool)>> {
        let normalizer = self.normalizer();
        let value = enclose(normalizer, &Balls::new(256, normalizer.budget()), c.id, &|_| None)?;
        let Some(n) = value.nearest_integer().filter(|_| value.log2_radius_bound() < Some(-4))
        else {
            return Ok(None);
        };
        let n = Germ {
            id: self.expander.arena().add_number(&Number::integer(n), false),
            is_real: true,
        };
        let gap = self.combine(Op::Sub, c, n);
        let lead = self.expander.lead(gap.id)?;
        lead.iter().try_for_each(|lead| waves::require_nonzero(&mut self.expander, lead))?;
        Ok(Some((n, lead.is_none())))
    }

    fn floor(&mut self, z: Germ) -> Result<Germ> {
        if z.is_real && self.large_lead(z)?.is_some() {
            let fraction = self.wave(Wave::Sawtooth, z.id);
            return Ok(self.combine(Op::Sub, z, fraction));
        }
        if !z.is_real {
            let mut part = |f| self.apply(f, z).and_then(|part| self.floor(part));
            let (re, im, i) = (part(Re)?, part(Im)?, self.number(Constant::I));
            let im = self.combine(Op::Mul, i, im);
            return Ok(self.combine(Op::Add, re, im));
        }
        let end = self.end_of(z)?;
        let Some((n, _)) = self.nearest_integer(end)? else {
            let end = self.expander.constants.form(end.id)?;
            return Err(self.expander.constants.undecided("the floor of", &end)?);
        };
        let gap = self.combine(Op::Sub, z, n);
        Ok(if self.sign_of(gap)? == Less { self.offset(n, -1) } else { n })
    }

    fn tail(&mut self, tail: Tail, z: Germ) -> Result<Germ> {
        let small = self.reciprocal(z)?;
        Ok(Germ { id: tail.at(self.expander.arena(), small.id), ..small })
    }

    fn erf(&mut self, z: Germ) -> Result<Germ> {
        if self.large_lead(z)?.is_none() {
            return Ok(self.call(Erf, z));
        }
        let side = self.sign_of(z)? as i64;
        let (square, pi) = (self.combine(Op::Mul, z, z), self.number(Constant::Pi));
        let exponent = self.negative(square);
        let (bell, tail, root) =
            (self.exp(exponent)?, self.tail(Tail::Erfc, z)?, self.apply(Sqrt, pi)?);
        let (above, side) = (self.combine(Op::Mul, bell, tail), self.integer(side));
        let rest = self.combine(Op::Div, above, root);
        Ok(self.combine(Op::Sub, side, rest))
    }

    /// The pole that a bounded germ tends to, as the number of steps from there to 1.
    fn steps_from_pole(&mut self, z: Germ) -> Result<u64> {
        let end = self.end_of(z)?;
        let Some((n, true)) = self.nearest_integer(end)? else { return Ok(0) };
        let n = self.normalizer().integer(n.id)?.unwrap_or_default();
        let steps = u64::try_from((IBig::ONE - n).max(IBig::ZERO)).unwrap_or(u64::MAX);
        self.normalizer().budget().store(steps.saturating_mul(1000).min(u64::MAX / 8))?;
        Ok(steps)
    }

    fn gamma(&mut self, z: Germ) -> Result<Germ> {
        if self.large_lead(z)?.is_none() {
            let steps = self.steps_from_pole(z)? as i64;
            let shifted = self.offset(z, steps);
            let value = self.call(Gamma, shifted);
            return (0..steps).try_fold(value, |value, k| {
                let factor = self.offset(z, k);
                self.divide(value, factor)
            });
        }
        if self.sign_of(z)? != Greater {
            return Err(self.expander.beyond("passes through poles without end"));
        }
        let (logarithm, tail, pi) =
            (self.log(z)?, self.tail(Tail::Stirling, z)?, self.number(Constant::Pi));
        let less_one = self.offset(logarithm, -1);
        let main = self.combine(Op::Mul, z, less_one);
        let (power, correction) = (self.exp(main)?, self.call(Exp, tail));
        let turn = self.combine(Op::Add, pi, pi);
        let radicand = self.divide(turn, z)?;
        let (root, product) =
            (self.apply(Sqrt, radicand)?, self.combine(Op::Mul, power, correction));
        Ok(self.combine(Op::Mul, root, product))
    }

    fn binomial(&mut self, n: Germ, k: Germ) -> Result<Germ> {
        if let Some(count @ 0..1000) = self.expander.arena().signed_integer(k.id) {
            let one = self.integer(1);
            return Ok((0..count).fold(one, |product, j| {
                let factor = self.offset(n, -j);
                let factor = self.ratio(factor, j + 1);
                self.combine(Op::Mul, product, factor)
            }));
        }
        let rest = self.combine(Op::Sub, n, k);
        let [above, left, right] = [n, k, rest].map(|z| self.apply(Factorial, z));
        let below = self.combine(Op::Mul, left?, right?);
        self.divide(above?, below)
    }

    fn polygamma(&mut self, order: Germ, z: Germ) -> Result<Germ> {
        if !self.expander.note(order.id).is_constant()
            || self.large_lead(z)?.is_some()
            || self.steps_from_pole(z)? > 0
        {
            return Err(self.expander.beyond("is singular here, and ringfold cannot expand it"));
        }
        Ok(Germ { id: self.expander.arena().apply(Polygamma, &[order.id, z.id]), ..z })
    }
}

//! Logarithms. That of a product is the sum of those of its bases, plus a multiple of 2πi. Signs
//! fix the multiple if they can, and otherwise it is a generator.
//!
//! Where a base is zero its argument may be taken to be anything, for only its powers are defined
//! there, and they do not depend on it.

use num_traits::{One, Signed};

use super::bases::Bases;
use super::generators::{Branch, Generator, Log, Origin, pi_i};
use super::interval::{Interval, Signs};
use super::linear::Linear;
use super::ring::{Relation, is_algebraic};
use super::state::{Fact, Part, Tower};
use super::value::{Factor, Q, Value, q};
use crate::algebra::poly::{Var, monomial};
use crate::algebra::ring::IBig;
use crate::error::{Error, Result};

/// The argument of a base is compared with those of this many before it.
const MOST_ORDERED: usize = 12;

/// What it may cost to find the conjugate of a base.
const MIRROR_SHARE: u64 = 20_000_000;

impl Tower<'_> {
    /// The principal logarithm of a value that is not the zero of the ring.
    pub(super) fn log(&mut self, u: &Value) -> Result<Value> {
        if let Some(known) = self.pass.logs.get(u) {
            return Ok(known.clone());
        }
        let log = match self.log_by_pair(u)? {
            Some(log) => log,
            None => {
                let bases = self.split(u)?;
                let sum = self.log_sum(&bases)?;
                self.principal(&sum, u, &bases)?
            }
        };
        self.pass.logs.insert(u.clone(), log.clone());
        Ok(log)
    }

    /// `u^v`, for a `u` that is not the zero of the ring.
    pub(super) fn power(&mut self, u: &Value, v: &Value) -> Result<Value> {
        let log = self.log(u)?;
        let power = self.exp(&self.ring.mul(v, &log)?)?;
        self.pass.has_vanishing_powers |= v.as_rational().is_none() && self.may_diverge(&log);
        Ok(power)
    }

    /// Some logarithm of a product.
    pub(super) fn log_sum(&mut self, bases: &Bases) -> Result<Value> {
        let terms = bases.iter().map(|(base, e)| Ok(self.base_log(base)?.times(e)));
        let terms = terms.collect::<Result<_>>()?;
        // A limit says nothing where no point of the case is near.
        if self.pass.has_zero_base && self.pass.has_limits() {
            return Err(Error::limit("the assumptions confine a factor to zero beside a pole"));
        }
        self.ring.sum(terms)
    }

    pub(super) fn base_log(&mut self, base: &Value) -> Result<Value> {
        let var = base.as_generator();
        if let Some(exponent) = var.and_then(|var| self.generators.exponent(var)) {
            return Ok(exponent);
        }
        if let Some(known) = self.pass.bases.get(base) {
            return Ok(known.clone());
        }
        let log = self.budget().clone().nested(|| {
            if let Some(&Generator::Conjugate(of)) = var.map(|var| self.generators.get(var)) {
                let log = self.base_log(&Value::generator(of))?;
                return self.conjugate(&log);
            }
            let own = self.own_log(base)?;
            match self.case.relations.get(base).cloned() {
                Some(relation) => self.related_log(&own, &relation),
                None => Ok(own),
            }
        })?;
        self.pass.bases.insert(base.clone(), log.clone());
        if self.has_mirrors && !base.factors.is_empty() {
            self.attempt(MIRROR_SHARE, |this| this.mirror_base(base, &log))?;
        }
        Ok(log)
    }

    /// A generator for the logarithm of a base, with as much of its argument apart as is known.
    fn own_log(&mut self, base: &Value) -> Result<Value> {
        if self.is_generic(base) {
            let log =
                Log { radicand: base.clone(), offset: Value::zero(), branch: Branch::Principal };
            return self.free(Generator::Log(log)).map(Value::generator);
        }
        let [re, im] = self.plain_sector(base)?;
        if !(re & im).meets(Signs::ZERO) {
            self.note_nonzero(base);
        }
        let mut line = match (re, im) {
            (_, Signs::ZERO) => Some((Value::zero(), re)),
            (Signs::ZERO, _) => Some((pi_i().times(&q(1, 2)), im)),
            _ => None,
        };
        if let (None, &[(factor, _)]) = (&line, &base.factors[..]) {
            line = self.balanced(factor)?;
        }
        self.pass.has_zero_base |= matches!(line, Some((_, Signs::ZERO)));
        let (mut radicand, mut turn) = (base.clone(), Value::zero());
        let (offset, branch) = match line {
            None => (Value::zero(), Branch::Principal),
            Some((offset, signs)) if signs.within(Signs::AT_LEAST_ZERO) => (offset, Branch::Real),
            Some((offset, signs)) if signs.within(Signs::AT_MOST_ZERO) => {
                (radicand, turn) = (radicand.negated(), pi_i());
                (offset, Branch::Real)
            }
            Some((offset, _)) => {
                let is_negative = self.free(Generator::Negative(base.clone(), offset.clone()))?;
                let half_turn = self.ring.mul(&Value::generator(is_negative), &pi_i())?;
                (self.ring.add(&offset, &half_turn)?, Branch::Real)
            }
        };
        let var = self.free(Generator::Log(Log { radicand, offset: offset.clone(), branch }))?;
        if branch == Branch::Principal && self.is_thorough && !self.pass.inequalities.is_empty() {
            self.order_arguments(base, var)?;
        }
        self.ring.sum(vec![Value::generator(var), offset, turn])
    }

    /// Finds which of two bases has the greater argument, where they differ by a constant and lie in
    /// one half plane that the cut does not enter.
    fn order_arguments(&mut self, base: &Value, var: Var) -> Result<()> {
        let (sector, monic) = (self.plain_sector(base)?, self.with_unit_lead(base));
        for (other, log) in Vec::from_iter(
            self.pass.bases.iter().rev().take(MOST_ORDERED).map(|(a, b)| (a.clone(), b.clone())),
        ) {
            let own = log.as_generator().and_then(|log| self.generators.as_log(log));
            if !own.is_some_and(|own| own.branch == Branch::Principal && own.radicand == other) {
                continue;
            }
            let [re, im] = self.plain_sector(&other)?;
            let other = self.with_unit_lead(&other);
            let gap = self.ring.sub(&monic, &other)?;
            let is_beside = [Signs::POSITIVE, Signs::NEGATIVE].contains(&(im | sector[1]))
                || (re | sector[0]) == Signs::POSITIVE;
            if is_beside && !gap.is_zero() && self.ring.is_algebraic(&gap) {
                let image = self.conjugate(&gap)?;
                let signs = -self.plain_sector(&self.ring.mul(&other, &image)?)?[1];
                let value = self.ring.sub(&Value::generator(var), &log)?;
                if signs != Signs::ANY {
                    self.find(Fact { value, part: Part::Im, signs })?;
                }
            }
        }
        Ok(())
    }

    fn with_unit_lead(&self, base: &Value) -> Value {
        let lead =
            base.factors.first().map(|power| self.ring.poly(power.0).coefficients()[0].clone());
        base.times(&Q::new(IBig::ONE, lead.unwrap_or(IBig::ONE)))
    }

    /// An imaginary `z` for which `factor/exp(z)` is real, and the signs of that. So `exp(2ix) + 1`
    /// is `exp(ix)` times `2*cos(x)`.
    fn balanced(&mut self, factor: Factor) -> Result<Option<(Value, Signs)>> {
        let (poly, base) = (self.ring.poly(factor).clone(), Value::factor(factor));
        let mut middle = Vec::new();
        for degree in poly.degrees() {
            let var = degree.var();
            if (poly.len() == 2 || !is_algebraic(var))
                && let Some(exponent) = self.generators.exponent(var)
                && self.polar(var)?.1
            {
                let least = poly.monomials().map(|powers| monomial::exponent(powers, var)).min();
                let sum = degree.exponent() + least.unwrap_or(0);
                middle.push(exponent.times(&q(sum as i64, 2 * self.ring.denominator(var))));
            }
        }
        if middle.is_empty() {
            return Ok(None);
        }
        let mut middle = self.ring.sum(middle)?;
        for _ in 0..2 {
            let back = self.form(&middle, &Part::Im.angle())?.times(&-Q::one());
            if self.form(&base, &back.clone().plus(&Q::one(), &Part::Im.angle()))?.is_zero() {
                let real = self.form(&base, &back)?;
                let mut signs = self.range(&real)?.signs();
                if !signs.meets(Signs::ZERO) || self.case.nonzero.contains(&base) {
                    signs = signs & Signs::NONZERO;
                    self.note_nonzero(&base);
                }
                return Ok(Some((middle, signs)));
            }
            middle = self.ring.add(&middle, &pi_i().times(&q(1, 2)))?;
        }
        Ok(None)
    }

    /// The logarithm `own` of the first base of a relation, in terms of the others.
    fn related_log(&mut self, own: &Value, relation: &[(Value, i64)]) -> Result<Value> {
        let mut bases = Bases::new();
        for (base, e) in &relation[1..] {
            let parts = self.split(base)?.into_iter();
            bases.extend(parts.map(|(base, k)| (base, k * IBig::from(*e))));
        }
        let (others, (first, e)) = (self.log_sum(&bases)?, &relation[0]);
        let whole = self.ring.add(&others, &own.times(&q(*e, 1)))?;
        let turns = match self.turns(&whole, &Interval::with_signs(Signs::ZERO))? {
            Some(k) => Value::integer(-k),
            None => {
                let count = self.ring.div(&whole, &pi_i().times(&q(2, 1)))?;
                let var = self.free(Generator::Integer(Origin::Value, count))?;
                bases.push((first.clone(), Q::one()));
                self.pass.doubts.insert(var, bases.into_iter().map(|base| base.0).collect());
                Value::generator(var)
            }
        };
        let turns = self.ring.mul(&turns, &pi_i().times(&q(2, 1)))?;
        if self.is_nonzero_base(first)? {
            let value = self.ring.sub(&whole, &turns)?;
            self.find(Fact { value, part: Part::Im, signs: Signs::ZERO })?;
        }
        Ok(self.ring.sub(&turns, &others)?.times(&q(1, *e)))
    }

    /// The logarithm of `u` in the strip from -π to π, given any logarithm `sum` of it.
    fn principal(&mut self, sum: &Value, u: &Value, bases: &Bases) -> Result<Value> {
        // Real terms make no difference, and whole turns are dropped.
        let (mut real, mut turning) = (Vec::new(), Vec::new());
        let [whole, proper] = self.whole_and_proper(sum)?;
        for mut term in self.ring.terms(&whole)?.into_iter().chain([proper]) {
            if self.integer_turns(&term).is_some() {
                term = term
                    .unscaled()
                    .times(&(&term.scale - (&term.scale / q(2, 1)).floor() * q(2, 1)));
            }
            let is_real = self.form(&term, &Part::Im.angle())?.is_zero();
            if is_real { &mut real } else { &mut turning }.push(term);
        }
        let turning = self.ring.sum(turning)?;
        let strip = Interval::arc([q(-1, 1), q(1, 1)], [true, false]);
        let (mut known, mut arc) = (self.turns(&turning, &strip)?, strip.clone());
        let has_facts = self.is_thorough && !self.pass.inequalities.is_empty() && bases.len() > 1;
        if known.is_none() && !self.is_generic(u) || has_facts {
            arc = super::interval::arc(self.plain_sector(u)?);
        }
        if known.is_none() && arc != strip {
            known = self.turns(&turning, &arc)?;
        }
        let is_known = known.is_some();
        let turns = match known {
            Some(k) => Value::integer(k),
            None => {
                let var = self.free(Generator::Integer(Origin::Turns, turning.clone()))?;
                let doubts = bases.iter().map(|base| base.0.clone()).chain([u.clone()]);
                self.pass.doubts.entry(var).or_default().extend(doubts);
                Value::generator(var)
            }
        };
        let turns = self.ring.mul(&turns, &pi_i().times(&q(2, 1)))?;
        let angle = self.ring.add(&turning, &turns)?;
        if self.is_thorough && (!is_known || arc != strip) {
            let arc = if self.is_nonzero(u)? { Some(arc) } else { (!is_known).then_some(strip) };
            arc.map_or(Ok(()), |arc| self.find_arc(&angle, &arc))?;
        }
        real.push(angle);
        self.ring.sum(real)
    }

    /// The one `k` that can take `z + 2πik` to an imaginary part in the `arc`.
    fn turns(&mut self, z: &Value, arc: &Interval) -> Result<Option<IBig>> {
        let (mut z, mut start) = (z.clone(), IBig::ZERO);
        let mut range = Interval::default();
        if !z.is_zero() && self.integer_turns(&z).is_none() && self.is_constant(&z) {
            let turn = pi_i().times(&q(2, 1));
            start = self.near_integer(&self.ring.div(&z, &turn)?, Part::Re)?.unwrap_or_default();
            z = self.ring.sub(&z, &turn.times(&start.clone().into()))?;
            range = self.constant_range(&z, Part::Im)?;
        }
        let only = |range: &Interval| {
            let [first, last] = arc.plus(&range.negated()).multiples(&q(2, 1))?;
            (first == last).then(|| first - &start)
        };
        if let Some(k) = only(&range) {
            return Ok(Some(k));
        }
        let form: Linear = self.form(&z, &Part::Im.angle())?;
        Ok(only(&self.range(&form)?.meet(&range)))
    }

    fn find_arc(&mut self, z: &Value, arc: &Interval) -> Result<()> {
        for (bound, sign) in arc.0.iter().zip([1, -1]) {
            if let Some(bound) = bound {
                let value = self.ring.sub(&z.times(&q(sign, 1)), &pi_i().times(&bound.at.pis))?;
                let signs = if bound.is_open { Signs::POSITIVE } else { Signs::AT_LEAST_ZERO };
                self.find(Fact { value, part: Part::Im, signs })?;
            }
        }
        Ok(())
    }

    /// Gives the conjugate of a base the conjugate of its logarithm.
    fn mirror_base(&mut self, base: &Value, log: &Value) -> Result<()> {
        let image = self.conjugate(base)?;
        let (polynomials, units): (Bases, Bases) =
            self.split(&image)?.into_iter().partition(|part| {
                part.0
                    .as_generator()
                    .map_or(!part.0.factors.is_empty(), |var| !self.generators.is_exponential(var))
            });
        if let [(image, e)] = &polynomials[..]
            && e.is_one()
            && !self.pass.bases.contains_key(image)
        {
            let (log, units) = (self.conjugate(log)?, self.log_sum(&units)?);
            let log = self.ring.sub(&log, &units)?;
            self.pass.bases.insert(image.clone(), log);
        }
        Ok(())
    }

    /// Whether a value holds the logarithm of something that may be zero.
    pub(super) fn may_diverge(&self, value: &Value) -> bool {
        let logs =
            self.ring.generators(value).into_iter().filter_map(|var| self.generators.as_log(var));
        logs.into_iter().any(|log| {
            let (sums, vars) = (log.radicand.factors.iter(), log.radicand.monomial.iter());
            let parts = sums.map(|power| Value::factor(power.0));
            parts
                .chain(vars.map(|power| Value::generator(power.0)))
                .any(|part| !self.case.nonzero.contains(&part))
        })
    }

    /// Records that the input is undefined where a value is zero.
    pub(super) fn note_divisor(&mut self, value: &Value) {
        let is_limit = |var| {
            self.ring.degree(var).is_none()
                && self.generators.exponent(var).is_some_and(|z| self.may_diverge(&z))
        };
        let has_limit =
            self.pass.has_vanishing_powers && self.reached(value).into_iter().any(is_limit);
        if self.pass.has_hidden_poles || has_limit {
            self.pass.divisors.push(value.clone());
        } else {
            self.note_nonzero(value);
        }
    }

    pub(super) fn note_nonzero(&mut self, value: &Value) {
        let sums = value.factors.iter().filter(|power| power.1 > 0);
        self.case.nonzero.extend(sums.map(|power| Value::factor(power.0)));
        for &(var, e) in &value.monomial {
            if e.is_positive()
                && self.case.nonzero.insert(Value::generator(var))
                && let Relation::Root(radicand) = self.ring.relation(var).clone()
            {
                self.note_nonzero(&radicand);
            }
        }
    }

    /// Whether a value is proved to vanish nowhere in this case.
    pub(super) fn is_nonzero(&mut self, value: &Value) -> Result<bool> {
        if value.is_zero() {
            return Ok(false);
        }
        let has_limits = self.pass.has_limits();
        for (base, e) in self.split(&value.unscaled())? {
            if (e.is_positive() || has_limits) && !self.is_nonzero_base(&base)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn is_nonzero_base(&mut self, base: &Value) -> Result<bool> {
        let is_gamma = base.as_generator().is_some_and(|var| self.is_gamma(var))
            && !self.pass.has_hidden_poles;
        if base.as_rational().is_none() && !is_gamma && !self.case.nonzero.contains(base) {
            let log = self.base_log(base)?;
            return Ok(!self.may_diverge(&log) || self.case.nonzero.contains(base));
        }
        Ok(true)
    }
}

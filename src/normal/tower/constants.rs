//! Constants: their balls, and the test for zero on algebraic numbers.

use num_traits::{One, Zero};

use super::generators::{Branch, Generator, Head};
use super::interval::{Interval, Signs};
use super::ring::{Relation, Ring, is_algebraic, slot, split_algebraic};
use super::span::{Span, vector};
use super::state::{Part, Tower};
use super::value::{Exponent, Factor, Q, Value};
use crate::algebra::ball::{Ball, Balls};
use crate::algebra::poly::{Poly, Power, Terms, Var};
use crate::algebra::ring::{IBig, Ring as _, bit_length, mix};
use crate::budget::times;
use crate::error::{Error, Result};
use crate::normal::polys::IMAGINARY;

/// The precisions at which a sign is sought before, and after, an exact test for zero.
const FIRST_PRECISIONS: [u32; 2] = [53, 192];
const LATER_PRECISIONS: [u32; 3] = [768, 3072, 12_288];

/// No algebraic number is tested with more bits.
const MOST_PRECISION: f64 = 1e6;

/// What inverting one algebraic number, or one costly ball, may take.
const CONSTANT_SHARE: u64 = 30_000_000;

/// Balls at one precision. Generators that are not constants take values that `point` seeds, and
/// that obey nothing but the relations of the ring.
pub struct Probe {
    pub balls: Balls,
    precision: u32,
    point: u64,
}

impl Tower<'_> {
    pub(super) fn probe(&self, precision: u32, point: u64) -> Probe {
        Probe { balls: Balls::new(precision, self.budget()), precision, point }
    }

    pub(super) fn ball(&mut self, value: &Value, probe: &Probe) -> Result<Ball> {
        let balls = &probe.balls;
        let mut product = balls.ratio(value.scale.numer(), value.scale.denom())?;
        for &(var, e) in &value.monomial {
            product = balls.mul(&product, &self.power_ball(var, e, probe)?)?;
        }
        for &(factor, e) in &value.factors {
            let base = self.poly_ball(&self.ring.poly(factor).clone(), probe)?;
            product = balls.mul(&product, &balls.powi(&base, &e.into())?)?;
        }
        Ok(product)
    }

    fn poly_ball(&mut self, poly: &Poly<IBig>, probe: &Probe) -> Result<Ball> {
        let balls = &probe.balls;
        let mut sum = balls.integer(&IBig::ZERO)?;
        for (powers, c) in poly.iter() {
            let mut term = balls.integer(c)?;
            for (var, e) in self.ring.monomial_of(powers)? {
                term = balls.mul(&term, &self.power_ball(var, e, probe)?)?;
            }
            sum = balls.add(&sum, &term)?;
        }
        Ok(sum)
    }

    fn power_ball(&mut self, var: Var, e: Exponent, probe: &Probe) -> Result<Ball> {
        let point = if self.generators.is_constant(var) { 0 } else { probe.point };
        let key = (var, *e.denom(), probe.precision, point);
        let root = match self.balls.get(&key) {
            Some(ball) => ball.clone(),
            None => self.root_ball(var, *e.denom(), probe)?,
        };
        let power = probe.balls.powi(&root, &(*e.numer()).into());
        self.balls.insert(key, root);
        power
    }

    /// A generator to the exponent `1/n`.
    fn root_ball(&mut self, var: Var, n: i64, probe: &Probe) -> Result<Ball> {
        let balls = &probe.balls;
        if let Relation::Root(radicand) = self.ring.relation(var).clone() {
            let exponent = self.generators.exponent(var).and_then(|e| e.as_generator());
            let is_principal =
                exponent.and_then(|log| self.generators.as_log(log)).is_some_and(|log| {
                    !matches!(log.branch, Branch::Mirror(_)) && log.offset.is_zero()
                });
            if is_principal || var == IMAGINARY || !self.generators.is_constant(var) {
                let radicand = self.ball(&radicand, probe)?;
                return balls.root(&radicand, n as u64);
            }
        }
        if !self.generators.is_constant(var) {
            let draw = |part| IBig::from(mix(mix(probe.point, var.into()), part) >> 40) + (1 << 22);
            let [re, im] = [0, 1].map(|part| balls.ratio(&draw(part), &(1 << 24).into()));
            return balls.root(&balls.complex(&re?, &im?)?, n as u64);
        }
        match self.generators.get(var).clone() {
            Generator::Pi => balls.pi(),
            Generator::Conjugate(of) => Ok(self.power_ball(of, Exponent::one(), probe)?.conj()),
            Generator::Log(log) => match log.branch {
                Branch::Principal => balls.log(&self.ball(&log.radicand, probe)?),
                Branch::Real => balls.log(&balls.abs(&self.ball(&log.radicand, probe)?)?),
                Branch::Mirror(of) => Ok(self.power_ball(of, Exponent::one(), probe)?.conj()),
            },
            Generator::Call(Head::Known(function), arguments) => {
                let arguments = arguments.iter().map(|argument| self.ball(argument, probe));
                function.enclose(balls, &arguments.collect::<Result<Vec<_>>>()?)
            }
            _ => match self.generators.exponent(var) {
                Some(z) => balls.exp(&self.ball(&z.times(&Q::new(IBig::ONE, n.into())), probe)?),
                None => Ok(Ball::indeterminate()),
            },
        }
    }

    fn part_ball(&mut self, value: &Value, part: Part, precision: u32) -> Result<Ball> {
        let probe = self.probe(precision, 0);
        let ball = self.attempt(CONSTANT_SHARE, |this| this.ball(value, &probe))?;
        let ball = ball.unwrap_or_else(Ball::indeterminate);
        Ok(if part == Part::Re { ball.re() } else { ball.im() })
    }

    /// An interval around a part of a constant, narrow if that is cheap.
    pub(super) fn constant_range(&mut self, value: &Value, part: Part) -> Result<Interval> {
        let mut ends = [f64::NEG_INFINITY, f64::INFINITY];
        for precision in FIRST_PRECISIONS.into_iter().chain([LATER_PRECISIONS[0]]) {
            let ball = self.part_ball(value, part, precision)?;
            if ball.is_exact_zero() {
                return Ok(Interval::with_signs(Signs::ZERO));
            }
            ends = if ball.is_finite() { ball.bounds() } else { ends };
            if ends[1] - ends[0] < 1e-9 * (1.0 + ends[0].abs()).min(1e300) {
                break;
            }
        }
        Ok(Interval::around(ends))
    }

    /// An integer within 1 of a part of a constant.
    pub(super) fn near_integer(&mut self, value: &Value, part: Part) -> Result<Option<IBig>> {
        for precision in FIRST_PRECISIONS.into_iter().chain(LATER_PRECISIONS) {
            let (ball, balls) =
                (self.part_ball(value, part, precision)?, self.probe(precision, 0).balls);
            let fits = ball.log2_magnitude_bound().is_some_and(|bits| bits < precision.into());
            if let Some(n) = fits.then(|| ball.nearest_integer()).flatten() {
                let gap = balls.sub(&ball, &balls.integer(&n)?)?.bounds();
                if gap[0] > -0.9 && gap[1] < 0.9 {
                    return Ok(Some(n));
                }
            }
        }
        Ok(None)
    }

    /// The sign of a part of a constant by balls, at the first precisions or at the later ones.
    pub(super) fn ball_signs(&mut self, value: &Value, part: Part, is_late: bool) -> Result<Signs> {
        for &precision in if is_late { &LATER_PRECISIONS[..] } else { &FIRST_PRECISIONS } {
            if let Some(sign) = self.part_ball(value, part, precision)?.sign() {
                return Ok(Signs::of(sign));
            }
        }
        Ok(Signs::ANY)
    }

    /// Whether a polynomial in algebraic numbers is zero.
    ///
    /// It is an algebraic integer, so its norm is an integer. If it has at most `d` conjugates, none
    /// above `h` in modulus, it is zero or at least `h^(1 - d)`.
    fn is_zero_number(&mut self, poly: &Poly<IBig>) -> Result<bool> {
        let (mut heights, mut degree) = (Vec::new(), 1.0);
        let mut vars = Vec::from_iter(poly.degrees().into_iter().map(Power::var));
        let mut next = 0;
        while let Some(&var) = vars.get(next) {
            if let Relation::Root(radicand) = self.ring.relation(var) {
                let new = self.ring.generators(radicand).into_iter().filter(|v| !vars.contains(v));
                vars.extend(Vec::from_iter(new));
            }
            next += 1;
        }
        vars.sort_unstable_by_key(|&var| slot(var));
        for &var in &vars {
            degree *= self.ring.degree(var).unwrap_or(1) as f64;
            let bits = match self.ring.relation(var) {
                Relation::Root(radicand) => height(&self.ring.expand(radicand)?, &heights),
                _ => 0.0,
            };
            heights.push((var, bits / self.ring.denominator(var) as f64));
        }
        let bits = height(poly, &heights);
        let gap = bits * (degree - 1.0) + 2.0;
        let (mut precision, enough) = (53.0, gap + bits + 64.0);
        while precision < MOST_PRECISION {
            let ball = self.poly_ball(poly, &self.probe(precision as u32, 0))?;
            if !ball.contains_zero() {
                return Ok(false);
            }
            if ball.log2_magnitude_bound().is_some_and(|size| (size as f64) < -gap) {
                return Ok(true);
            }
            precision =
                if precision < enough { enough.min(precision * 8.0) } else { precision * 2.0 };
        }
        Err(Error::limit(
            "an algebraic number has too high a degree to decide; this limit is fixed",
        ))
    }

    /// The value without the terms whose algebraic coefficient is a disguised zero.
    pub(super) fn cleaned(&mut self, value: Value) -> Result<Value> {
        let mut cleaned = value.clone();
        for &(factor, e) in value.factors.iter().filter(|power| power.1 > 0) {
            if let Some(new) = self.cleaned_factor(factor)? {
                cleaned =
                    self.ring.product([(&cleaned, 1), (&Value::factor(factor), -e), (&new, e)])?;
            }
        }
        Ok(cleaned)
    }

    fn cleaned_factor(&mut self, factor: Factor) -> Result<Option<Value>> {
        let is_root = |x: &Power| is_algebraic(x.var()) && x.var() != IMAGINARY;
        if !self.ring.poly(factor).monomials().flatten().any(is_root) {
            return Ok(None);
        }
        let (poly, mut kept) = (self.ring.poly(factor).clone(), Terms::default());
        let terms = Vec::from_iter(poly.iter());
        for like in terms.chunk_by(|a, b| split_algebraic(a.0).0 == split_algebraic(b.0).0) {
            if like.len() == 1 || !self.is_zero_number(&algebraic_part(like))? {
                like.iter().for_each(|(powers, c)| kept.push(powers.iter().copied(), (*c).clone()));
            }
        }
        (kept.len() < poly.len()).then(|| self.ring.value_of(&kept.into_poly())).transpose()
    }

    /// The coefficient of the leading term of a polynomial, as an algebraic number.
    pub(super) fn leading_number(&mut self, factor: Factor) -> Result<Value> {
        let poly = self.ring.poly(factor);
        let lead = split_algebraic(poly.monomial(0)).0;
        let like = poly.iter().take_while(|term| split_algebraic(term.0).0 == lead);
        self.ring.value_of(&algebraic_part(&Vec::from_iter(like)))
    }

    /// The inverse of a nonzero algebraic number as a polynomial, if that is cheap.
    pub(super) fn inverse_number(&mut self, number: &Value) -> Result<Option<Value>> {
        let inverse = self.ring.div(&Value::one(), number)?;
        self.attempt(CONSTANT_SHARE, |this| this.rationalized(inverse))
    }

    /// The value with no algebraic number as a factor of its denominator.
    pub(super) fn rationalized(&mut self, mut value: Value) -> Result<Value> {
        let is_number =
            |ring: &Ring, &(factor, e): &(Factor, i64)| e < 0 && ring.is_algebraic_factor(factor);
        while let Some(&(factor, e)) =
            value.factors.iter().find(|power| is_number(&self.ring, power))
        {
            let inverse = self.inverse_factor(factor)?;
            value =
                self.ring.product([(&value, 1), (&Value::factor(factor), -e), (&inverse, -e)])?;
        }
        Ok(value)
    }

    /// The powers of a number depend on each other, and the least of them that takes part gives 1.
    fn inverse_factor(&mut self, factor: Factor) -> Result<Value> {
        let (base, mut span) = (self.ring.poly(factor).clone(), Span::default());
        let mut powers = vec![self.ring.polys.one()];
        let mut relation = loop {
            let last = &powers[powers.len() - 1];
            self.budget().spend(times([last.len(), 200]))?;
            match span.offer(vector(last, &Q::one()), self.budget())? {
                Some(combination) => break combination,
                None => powers.push(self.ring.reduce(self.ring.polys.mul(last, &base)?)?),
            }
        };
        relation.insert(powers.len() - 1, -Q::one());
        let (least, c) =
            relation.pop_first().filter(|first| !first.1.is_zero()).unwrap_or((0, Q::one()));
        let term =
            |(k, d): (usize, Q)| Ok(self.ring.value_of(&powers[k - least - 1])?.times(&(-d / &c)));
        let terms = relation.into_iter().map(term).collect::<Result<_>>()?;
        self.ring.sum(terms)
    }
}

fn algebraic_part(terms: &[(&[Power], &IBig)]) -> Poly<IBig> {
    let mut number = Terms::default();
    for (powers, c) in terms {
        number.push(split_algebraic(powers).1.iter().copied(), (*c).clone());
    }
    number.into_poly()
}

/// A bound in bits on every conjugate of a polynomial, from those on its variables.
fn height(poly: &Poly<IBig>, heights: &[(Var, f64)]) -> f64 {
    let of =
        |x: &Power| heights.iter().find(|known| known.0 == x.var()).map_or(0.0, |known| known.1);
    let term = |(powers, c): (&[Power], &IBig)| {
        bit_length(c) as f64 + powers.iter().map(|x| of(x) * x.exponent() as f64).sum::<f64>()
    };
    poly.iter().map(term).fold(0.0, f64::max) + (poly.len().max(1) as f64).log2() + 0.01
}

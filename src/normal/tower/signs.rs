//! The signs of the real and the imaginary part of a value, in the present case.

use std::collections::BTreeMap;

use num_traits::{One, Signed};

use super::generators::Branch;
use super::interval::{Interval, Signs};
use super::linear::Linear;
use super::ring::Relation;
use super::state::{Part, Tower};
use super::sturm::constant_sign;
use super::value::{Factor, Q, Value};
use crate::algebra::poly::{Poly, Var};
use crate::algebra::ring::IBig;
use crate::error::Result;
use crate::normal::polys::IMAGINARY;

/// What the sign of one polynomial may cost, beyond linear reasoning.
const POLYNOMIAL_SHARE: u64 = 20_000_000;

fn is_decided(signs: Signs) -> bool {
    signs.each().count() <= 1
}

impl Tower<'_> {
    pub(super) fn signs(&mut self, value: &Value, part: Part) -> Result<Signs> {
        let signs = self.plain_signs(value, part)?;
        if is_decided(signs) || value.as_generator().is_some() {
            return Ok(signs);
        }
        Ok(signs & self.polar_signs(value, &part.angle())?)
    }

    /// The signs of the real and the imaginary part, with no factoring of the value itself.
    pub(super) fn plain_sector(&mut self, value: &Value) -> Result<[Signs; 2]> {
        let [re, im] = [self.plain_signs(value, Part::Re)?, self.plain_signs(value, Part::Im)?];
        let is_nonzero = self.case.nonzero.contains(&value.unscaled());
        let sharp = |own, other| {
            if is_nonzero && other == Signs::ZERO { own & Signs::NONZERO } else { own }
        };
        Ok([sharp(re, im), sharp(im, re)])
    }

    /// The signs of the real part of `value*exp(i*angle)`, from the arguments of its bases.
    pub(super) fn polar_signs(&mut self, value: &Value, angle: &Linear) -> Result<Signs> {
        if value.is_zero() {
            return Ok(Signs::ZERO);
        }
        let bases = self.split(&value.unscaled())?;
        let log = self.log_sum(&bases)?;
        let argument = self.form(&log, &Part::Im.angle())?.plus(&Q::one(), angle);
        let mut signs = self.cosine(&argument, &Interval::with_signs(Signs::ZERO))?.signs();
        if !signs.meets(Signs::ZERO) && !self.is_nonzero(value)? {
            signs = signs | Signs::ZERO;
        }
        Ok(if value.scale.is_negative() { -signs } else { signs })
    }

    fn plain_signs(&mut self, value: &Value, part: Part) -> Result<Signs> {
        if let Some(number) = value.as_rational() {
            let sign = Signs::of(number.numer().cmp(&IBig::ZERO));
            return Ok(if part == Part::Re { sign } else { Signs::ZERO });
        }
        let key = (value.unscaled(), part);
        let signs = match self.pass.cache.signs.get(&key) {
            Some(&signs) => signs,
            None => {
                let given = self.pass.given.get(&key).copied().unwrap_or(Signs::ANY);
                self.pass.cache.signs.insert(key.clone(), given);
                let signs =
                    given & self.budget().clone().nested(|| self.found_signs(&key.0, part))?;
                self.pass.cache.signs.insert(key, signs);
                signs
            }
        };
        Ok(if value.scale.is_negative() { -signs } else { signs })
    }

    fn found_signs(&mut self, value: &Value, part: Part) -> Result<Signs> {
        let is_constant = self.is_constant(value);
        let mut signs = if is_constant { self.ball_signs(value, part, false)? } else { Signs::ANY };
        if !is_decided(signs) && value.is_laurent() {
            let form = self.form(value, &part.angle())?;
            signs = self.range(&form)?.signs();
        }
        let is_limit = self.pass.has_limits();
        if signs == Signs::ZERO && part == Part::Re && is_limit && !is_constant {
            return Ok(Signs::ANY);
        }
        if !is_decided(signs) && (is_constant || self.has_mirrors) && value.as_generator().is_none()
        {
            let twice = self.attempt(POLYNOMIAL_SHARE, |this| this.twice(value, part))?;
            signs = if twice.is_some_and(|twice| twice.is_zero()) { Signs::ZERO } else { signs };
        }
        if !is_decided(signs) && is_constant {
            signs = signs & self.ball_signs(value, part, true)?;
        }
        if let (false, &[(factor, 1)]) = (is_decided(signs), &value.factors[..]) {
            let more =
                self.attempt(POLYNOMIAL_SHARE, |this| this.polynomial_signs(value, factor, part))?;
            signs = signs & more.unwrap_or(Signs::ANY);
        }
        Ok(signs)
    }

    /// The value plus or minus its conjugate.
    fn twice(&mut self, value: &Value, part: Part) -> Result<Value> {
        let image = self.conjugate(value)?;
        let sum = self.ring.add(value, &if part == Part::Re { image } else { image.negated() })?;
        self.cleaned(sum)
    }

    /// The signs of a monomial times one polynomial.
    fn polynomial_signs(&mut self, value: &Value, factor: Factor, part: Part) -> Result<Signs> {
        let vars = self.ring.generators(&Value::factor(factor));
        if part == Part::Re
            && value.monomial.is_empty()
            && let Some(twin) = self.monotone_twin(value)?
        {
            return self.signs(&twin, part);
        }
        if let Some(parts) = self.square_root_parts(factor)? {
            let rest = Value::monomial(value.monomial.iter().copied());
            let [a, b] = parts.map(|part| self.ring.mul(&part, &rest));
            return self.signs_by_norm(value, [a?, b?], part);
        }
        let (&[var], Part::Re, []) = (&vars[..], part, &value.monomial[..]) else {
            return Ok(Signs::ANY);
        };
        let poly = self.ring.poly(factor).clone();
        let variable = self.ring.value_of(&self.ring.polys.variable(var)?)?;
        if poly.total_degree() < 2 || self.plain_signs(&variable, Part::Im)? != Signs::ZERO {
            return Ok(Signs::ANY);
        }
        let form = self.form(&variable, &Linear::zero())?;
        let range = self.range(&form)?;
        Ok(constant_sign(&self.ring.polys, &poly, var, &range)?.unwrap_or(Signs::ANY))
    }

    /// A value with the same sign, since exp and log increase: for `exp(a) - exp(b)` it is `a - b`, and
    /// for `log(u) - log(v)` it is `u/v - 1`.
    fn monotone_twin(&mut self, value: &Value) -> Result<Option<Value>> {
        let terms = self.ring.terms(value)?;
        let is_real_log = |term: &Value| {
            let log = term.as_generator().and_then(|var| self.generators.as_log(var));
            log.is_some_and(|log| log.branch == Branch::Real) && !self.may_diverge(term)
        };
        if terms.iter().all(is_real_log) {
            let power = self.exp(value)?;
            return self.ring.sub(&power, &Value::one()).map(Some);
        }
        let [a, b] = &terms[..] else { return Ok(None) };
        let ratio = self.ring.div(a, b)?.negated();
        let is_free = |term: &Value| {
            term.monomial
                .iter()
                .all(|x| self.generators.is_exponential(x.0) && self.ring.degree(x.0).is_none())
        };
        if !is_free(a)
            || !is_free(b)
            || !a.scale.is_positive()
            || !ratio.scale.is_positive()
            || self.pass.has_limits()
        {
            return Ok(None);
        }
        let bases = self.split(&ratio)?;
        let log = self.log_sum(&bases)?;
        let is_real = self.plain_signs(&log, Part::Im)? == Signs::ZERO
            && self.plain_signs(b, Part::Im)? == Signs::ZERO;
        Ok((is_real && self.plain_signs(b, Part::Re)? == Signs::NEGATIVE).then_some(log))
    }

    /// A polynomial as `a + b*y`, where `y` is its latest root and has the power 1/2 alone in it.
    pub(super) fn square_root_parts(&mut self, factor: Factor) -> Result<Option<[Value; 2]>> {
        let is_root = |&var: &Var| {
            var != IMAGINARY
                && matches!(self.ring.relation(var), Relation::Root(r) if *r != Value::one())
        };
        let Some(var) = self.ring.generators(&Value::factor(factor)).into_iter().rfind(is_root)
        else {
            return Ok(None);
        };
        let parts: BTreeMap<u64, Poly<IBig>> = self.ring.poly(factor).recursive(var);
        let [(0, a), (&half, b)] = Vec::from_iter(&parts)[..] else { return Ok(None) };
        if 2 * half != self.ring.denominator(var) as u64 {
            return Ok(None);
        }
        let root = Value::monomial([(var, (1, 2).into())]);
        let (a, b) = (self.ring.value_of(a)?, self.ring.value_of(b)?);
        Ok(Some([a, self.ring.mul(&b, &root)?]))
    }

    /// If `(b + a)*(b - a)` is positive, the two have real parts of one sign, which is that of `b`,
    /// and imaginary parts of opposite signs. If it is negative, `a` and `b` change places.
    fn signs_by_norm(&mut self, sum: &Value, [a, b]: [Value; 2], part: Part) -> Result<Signs> {
        let squares = [self.ring.mul(&b, &b)?, self.ring.mul(&a, &a)?];
        let norm = self.ring.sub(&squares[0], &squares[1])?;
        if self.signs(&norm, Part::Im)? != Signs::ZERO {
            return Ok(Signs::ANY);
        }
        let mut signs = Signs::NONE;
        for sign in self.signs(&norm, Part::Re)?.each() {
            let leader = if (sign == Signs::POSITIVE) == (part == Part::Re) { &b } else { &a };
            signs = signs
                | match sign {
                    // There the sum is zero, or twice each term.
                    Signs::ZERO if self.plain_signs(sum, Part::Im)? == Signs::ZERO => {
                        Signs::ZERO | self.signs(&a, part)? & self.signs(&b, part)?
                    }
                    Signs::ZERO => Signs::ANY,
                    _ => self.signs(leader, part)?,
                };
        }
        Ok(signs)
    }
}

//! Gamma and binomials, by integer shifts, reflection and multiplication.

use num_integer::Integer;
use num_traits::{One, Signed};

use super::generators::{Generator, Head};
use super::interval::Signs;
use super::state::{Part, Tower};
use super::value::{Q, Value, q};
use crate::algebra::poly::Var;
use crate::algebra::ring::{IBig, Integers, Ring, balanced};
use crate::budget::product_cost;
use crate::error::{Error, Result};
use crate::functions::Function;

/// Arguments further apart than this have generators of their own: numbers, and other values.
const MOST_NUMERIC_SHIFT: i64 = 100_000;
const MOST_SHIFT: i64 = 2000;

/// The multiplication formula is used with at most this many factors.
const MOST_MULTIPLE: i64 = 24;

impl Tower<'_> {
    /// Gamma as the input calls it; `None` at a pole.
    pub(super) fn written_gamma(&mut self, z: &Value) -> Result<Option<Value>> {
        self.pass.gammas.push(z.clone());
        self.gamma(z)
    }

    pub(super) fn gamma(&mut self, z: &Value) -> Result<Option<Value>> {
        let (shift, rest) = self.shift_and_rest(z)?;
        if rest.is_zero() {
            let is_pole = shift.is_integer() && !shift.is_positive();
            return (!is_pole).then(|| self.rational_gamma(&shift)).transpose();
        }
        let (direction, sign) = (rest.unscaled(), Signs::of(rest.scale.numer().cmp(&IBig::ZERO)));
        let size = rest.scale.abs();
        let entry = self.gamma_scales.entry(direction.clone()).or_insert((size.clone(), sign));
        let finest = Q::new(entry.0.numer().gcd(size.numer()), entry.0.denom().lcm(size.denom()));
        let finest =
            if &entry.0 / &finest > q(MOST_MULTIPLE, 1) { entry.0.clone() } else { finest };
        self.pass.has_learned |= *entry != (finest.clone(), entry.1 | sign);
        *entry = (finest.clone(), entry.1 | sign);
        let has_both_signs = entry.1 == Signs::NONZERO;

        // Reflection holds at the integers only as a limit, which integer generators do not have.
        let is_discrete = self.reached(&rest).into_iter().any(|var| self.is_integer(var));
        if sign == Signs::NEGATIVE && has_both_signs && !is_discrete {
            self.pass.has_hidden_poles |= !self.is_constant(z);
            return self.reflected(z).map(Some);
        }
        let multiple =
            Some(&size / &finest).filter(|m| m.is_integer() && *m <= q(MOST_MULTIPLE, 1));
        let m = multiple.and_then(|m| i64::try_from(m.numer()).ok()).unwrap_or(1);
        // Gauss: gamma(z) = (2π)^((1 - m)/2) m^(z - 1/2) times each gamma((z + j)/m).
        let half = self.ring.sub(z, &q(1, 2).into())?;
        let mut factors = vec![
            self.power(&Self::pi().times(&q(2, 1)), &q(1 - m, 2).into())?,
            self.power(&Value::integer(m), &half)?,
        ];
        for j in 0..m {
            factors
                .push(self.shifted_gamma(&rest.times(&q(1, m)), &((&shift + q(j, 1)) / q(m, 1)))?);
        }
        self.ring.product(factors.iter().map(|factor| (factor, 1))).map(Some)
    }

    pub(super) fn is_gamma(&self, var: Var) -> bool {
        matches!(self.generators.get(var), Generator::Call(Head::Known(Function::Gamma), _))
    }

    fn reflected(&mut self, z: &Value) -> Result<Value> {
        let other = self.ring.sub(&Value::one(), z)?;
        let other = self.gamma(&other)?.ok_or_else(|| Error::limit("gamma has a pole here"))?;
        let sine = self.sin_pi(z)?;
        self.ring.product([(&Self::pi(), 1), (&sine, -1), (&other, -1)])
    }

    /// `gamma(rest + shift)`, from the first one that was met at an integer distance. Both are
    /// defined, so no factor between them that is divided by is zero.
    fn shifted_gamma(&mut self, rest: &Value, shift: &Q) -> Result<Value> {
        let class = (rest.clone(), shift - shift.floor());
        let mut origin =
            self.pass.gamma_origins.entry(class).or_insert_with(|| shift.clone()).clone();
        if (shift - &origin).abs() > q(MOST_SHIFT, 1) {
            origin = shift.clone();
        }
        let argument = self.ring.add(rest, &origin.clone().into())?;
        let first = self.call(Head::Known(Function::Gamma), &[argument])?;
        let steps = self.steps(rest, &origin, shift)?;
        self.ring.mul(&first, &steps)
    }

    /// `gamma(rest + to)/gamma(rest + from)`, for an integer distance within the limits.
    fn steps(&mut self, rest: &Value, from: &Q, to: &Q) -> Result<Value> {
        let (low, count) = (from.min(to), i64::try_from((to - from).abs().numer()).unwrap_or(0));
        let product = if rest.is_zero() {
            let words =
                (count as usize) * Integers.words(&(low.numer().abs() + low.denom() * count)) / 3;
            self.budget().spend(20 * product_cost(words, words))?;
            let factors = (0..count).map(|j| low.numer() + low.denom() * j).collect();
            let above = balanced(factors, |a, b| Ok(a * b))?.unwrap_or(IBig::ONE);
            Q::new_raw(above, low.denom().pow(count as usize)).into()
        } else {
            let factors = (0..count).map(|j| self.ring.add(rest, &(low + q(j, 1)).into()));
            let factors: Vec<_> = factors.collect::<Result<_>>()?;
            self.ring.product(factors.iter().map(|factor| (factor, 1)))?
        };
        self.ring.product([(&product, if to < from { -1 } else { 1 })])
    }

    fn rational_gamma(&mut self, z: &Q) -> Result<Value> {
        let origin = z - z.ceil() + Q::one();
        if (z - &origin).abs() > q(MOST_NUMERIC_SHIFT, 1) {
            return self.shifted_gamma(&Value::zero(), z);
        }
        let first = self.small_gamma(&origin)?;
        let steps = self.steps(&Value::zero(), &origin, z)?;
        self.ring.mul(&first, &steps)
    }

    /// Gamma of a number in (0, 1]. Reflection and duplication leave few of them as generators.
    fn small_gamma(&mut self, z: &Q) -> Result<Value> {
        let half = q(1, 2);
        let is_once_even = z.denom() % 4i8 == 2;
        match z {
            _ if z.is_one() => Ok(Value::one()),
            _ if *z == half => self.power(&Self::pi(), &half.into()),
            _ if *z > half => self.reflected(&z.clone().into()),
            _ if is_once_even || z.denom() % 4i8 == 0 && *z > q(1, 4) => {
                let (double, other) = (z * q(2, 1), z + &half);
                let two = self.power(&Value::integer(2), &(Q::one() - &double).into())?;
                let [root, double, other] = self.budget().clone().nested(|| {
                    Ok([
                        self.small_gamma(&half)?,
                        self.small_gamma(&double)?,
                        self.small_gamma(&other)?,
                    ])
                })?;
                self.ring.product([(&two, 1), (&root, 1), (&double, 1), (&other, -1)])
            }
            _ => self.call(Head::Known(Function::Gamma), &[z.clone().into()]),
        }
    }

    /// `None` where it is undefined.
    pub(super) fn binomial(&mut self, n: &Value, k: &Value) -> Result<Option<Value>> {
        let (n, k) = (self.argument(n)?, self.argument(k)?);
        let rest = self.ring.sub(&n, &k)?;
        let rest = self.argument(&rest)?;
        let is_pole = n.as_integer().is_some_and(Signed::is_negative);
        let small = |k: &Value| {
            let most = if n.as_rational().is_some() { MOST_NUMERIC_SHIFT } else { MOST_SHIFT };
            k.as_integer().and_then(|k| i64::try_from(k).ok()).filter(|k| (0..=most).contains(k))
        };
        if let Some(k) = small(&k).into_iter().chain(small(&rest).filter(|_| !is_pole)).min() {
            let (shift, rest) = self.shift_and_rest(&n)?;
            let end = shift + Q::one();
            let falling = self.steps(&rest, &(&end - q(k, 1)), &end)?;
            let factorial = self.rational_gamma(&q(k + 1, 1))?;
            return self.ring.div(&falling, &factorial).map(Some);
        }
        if is_pole && k.as_rational().is_some_and(|k| !k.is_integer() || k.is_negative()) {
            return Ok(None);
        }
        // Where n is a negative integer and k a natural one, the quotient of gammas is only a limit.
        let pair = [n.clone(), k.clone()];
        if is_pole || !self.case.regular.contains(&pair) && self.may_be_singular(&pair)? {
            self.pass.binomials.insert(pair.clone());
            return self.call(Head::Known(Function::Binomial), &pair).map(Some);
        }
        self.pass.has_hidden_poles |= !self.is_constant(&n) || !self.is_constant(&k);
        let mut gammas = Vec::new();
        for z in [&n, &k, &rest] {
            let z = self.ring.add(z, &Value::one())?;
            let Some(gamma) = self.gamma(&z)? else { return Ok(Some(Value::zero())) };
            gammas.push(gamma);
        }
        self.ring.product(gammas.iter().zip([1, -1, -1])).map(Some)
    }

    fn may_be_singular(&mut self, [n, k]: &[Value; 2]) -> Result<bool> {
        let is_fraction = |z: &Value| z.as_rational().is_some_and(|z| !z.is_integer());
        if is_fraction(n) || is_fraction(k) {
            return Ok(false);
        }
        // There -1 - n and k are at least 0, and so is each combination with positive weights.
        let above = self.ring.add(n, &Value::one())?.negated();
        let slope = |z: &Value, this: &mut Self| Ok(this.shift_and_rest(z)?.1.scale.abs());
        let (a, b): (Q, Q) = (slope(&above, self)?, slope(k, self)?);
        let both = self.ring.add(&above.times(&b), &k.times(&a))?;
        for value in [&above, k, &both] {
            if self.signs(value, Part::Re)? == Signs::NEGATIVE
                || !self.signs(value, Part::Im)?.meets(Signs::ZERO)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Finds binomials that may be written by gamma after all: those whose singular points the input
    /// excludes, and those that are reached there by moving variables that no lower index holds.
    pub(super) fn find_regular_binomials(&mut self) -> Result<bool> {
        let pairs = Vec::from_iter(self.pass.binomials.iter().cloned());
        let lower: Vec<_> = pairs
            .iter()
            .chain(&self.case.regular)
            .flat_map(|pair| self.reached(&pair[1]))
            .collect();
        let known = self.case.regular.len();
        for pair @ [n, k] in &pairs {
            let vars = self.ring.generators(n);
            let is_variable = |var| matches!(self.generators.get(var), Generator::Variable(_));
            let terms = if n.is_laurent() { self.ring.terms(n)? } else { Vec::new() };
            let moves_it = |var: Var| {
                let holders = terms.iter().filter(|term| term.monomial.iter().any(|x| x.0 == var));
                !lower.contains(&var) && holders.count() == 1
            };
            let mut is_regular = vars.iter().all(|&var| is_variable(var))
                && terms.iter().filter_map(Value::as_generator).any(moves_it);
            let mirrored = self.ring.sub(n, k)?;
            is_regular |= pairs.contains(&[n.clone(), self.argument(&mirrored)?]);
            for z in self.pass.gammas.clone() {
                let gap = self.ring.sub(n, &z)?;
                is_regular |= gap.as_integer().is_some_and(|gap| *gap >= IBig::NEG_ONE);
            }
            if is_regular && n.as_rational().is_none() {
                self.case.regular.insert(pair.clone());
            }
        }
        Ok(self.case.regular.len() > known)
    }
}

//! Exponentials, over a basis of their arguments. Rational multiples of πi give roots of unity, and
//! rational multiples of logarithms give roots.

use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::generators::{Generator, PI, pi_i};
use super::ring::{Relation, Ring};
use super::span::{Span, Vector, divide, vector};
use super::state::Tower;
use super::value::{Exponent, Monomial, Q, Value, narrowed, q};
use crate::algebra::poly::Var;
use crate::algebra::ring::{IBig, bit_length, prime_powers};
use crate::error::Result;
use crate::normal::polys::IMAGINARY;

/// A larger prime has too long a cyclotomic polynomial, and its root of unity obeys `z^p = 1` alone.
const MOST_CYCLOTOMIC: u64 = 300;

/// A power of a number with more bits than this is not computed.
pub const MOST_POWER_BITS: u64 = 1 << 22;

/// Two exponentials share a generator unless the ratio of their arguments has larger terms.
const MOST_RATIO: i64 = 1 << 20;

/// An argument with a denominator is compared with this many others that have different ones.
const MOST_FRACTIONS: usize = 12;

impl Tower<'_> {
    pub(super) fn exp(&mut self, z: &Value) -> Result<Value> {
        if let Some(known) = self.pass.exps.get(z) {
            return Ok(known.clone());
        }
        // Roots go first, since what they leave over mostly cancels against the other terms.
        let (mut others, mut offsets, mut factors) = (Vec::new(), Vec::new(), Vec::new());
        for term in self.independent_terms(z)? {
            match term
                .as_generator()
                .map(|var| self.root(var, &term.scale, &mut offsets))
                .transpose()?
                .flatten()
            {
                Some(root) => factors.push(root),
                None => others.push(term),
            }
        }
        if offsets.is_empty() {
            for term in others {
                let (c, unit) = (&term.scale, term.unscaled());
                let unity = self
                    .integer_turns(&unit)
                    .map(|integers| self.unity(integers, c))
                    .transpose()?;
                factors.push(unity.flatten().map_or_else(|| self.transcendental(unit, c), Ok)?);
            }
        } else {
            let rest = self.ring.sum(others.into_iter().chain(offsets).collect())?;
            factors.push(self.budget().clone().nested(|| self.exp(&rest))?);
        }
        let product = self.ring.product(factors.iter().map(|factor| (factor, 1)))?;
        self.pass.exps.insert(z.clone(), product.clone());
        Ok(product)
    }

    /// The product of integers that a monomial is πi times, if it is such.
    pub(super) fn integer_turns(&self, term: &Value) -> Option<Monomial> {
        let mut rest = term.monomial.clone();
        rest.retain(|power| !pi_i().monomial.contains(power));
        let is_whole = rest.iter().all(|&(var, e)| self.is_integer(var) && e.is_positive());
        (term.factors.is_empty() && rest.len() + 2 == term.monomial.len() && is_whole)
            .then_some(rest)
    }

    /// `exp(c*log)`, but for a factor whose exponent joins the `offsets`.
    fn root(&mut self, var: Var, c: &Q, offsets: &mut Vec<Value>) -> Result<Option<Value>> {
        let (Some(log), Ok(e)) = (self.generators.as_log(var).cloned(), narrowed(c)) else {
            return Ok(None);
        };
        let bits = bit_length(log.radicand.scale.numer()) as u64 - 1;
        if bits * e.to_integer().unsigned_abs() > MOST_POWER_BITS || *e.denom() > MOST_RATIO {
            return Ok(None);
        }
        offsets.extend((!log.offset.is_zero()).then(|| log.offset.times(&-c)));
        if e.is_integer() {
            return self.ring.product([(&log.radicand, *e.numer())]).map(Some);
        }
        let exponent = Generator::Exponential(self.ring.add(&Value::generator(var), &log.offset)?);
        let root =
            self.generators.intern(exponent, Relation::Root(log.radicand), &mut self.ring)?;
        self.ring.power(root, e).map(Some)
    }

    /// `exp(c*πi*integers)`.
    fn unity(&mut self, mut integers: Monomial, c: &Q) -> Result<Option<Value>> {
        let turns = c * q(1, 2);
        let Ok(turns) = narrowed(&(&turns - turns.floor())) else { return Ok(None) };
        if turns.is_zero() {
            return Ok(Some(Value::one()));
        }
        if !integers.is_empty() {
            if *turns.denom() == 2 {
                integers.iter_mut().for_each(|power| power.1 = Exponent::one());
            }
            let whole = self.ring.mul(&Value::monomial(integers), &pi_i().times(&q(2, 1)))?;
            let (generator, relation) =
                (Generator::Exponential(whole), Relation::Root(Value::one()));
            let var = self.generators.intern(generator, relation, &mut self.ring)?;
            return self.ring.power(var, turns).map(Some);
        }
        // Partial fractions split the angle among the primes of its denominator.
        let (mut factors, whole) = (Vec::new(), *turns.denom());
        for (prime, k) in prime_powers(&whole.into(), self.budget())? {
            let prime = u64::try_from(prime).unwrap_or(1);
            let order = prime.pow(k as u32) as i64;
            let inverse = (whole / order).extended_gcd(&order).x;
            let share = Exponent::new((turns.numer() * inverse).rem_euclid(order), order);
            let (relation, share) = match prime {
                2 if order <= 4 => {
                    factors.push(self.ring.power(IMAGINARY, share * 2)?);
                    continue;
                }
                2 => (Relation::Root(Ring::i()), share * 4),
                ..=MOST_CYCLOTOMIC => (Relation::Cyclotomic(prime), share),
                _ => (Relation::Root(Value::one()), share),
            };
            let var = self.generators.intern(Generator::Unity(prime), relation, &mut self.ring)?;
            factors.push(self.ring.power(var, share)?);
        }
        self.ring.product(factors.iter().map(|factor| (factor, 1))).map(Some)
    }

    /// `exp(c*unit)` as a power of a generator with no relation.
    fn transcendental(&mut self, unit: Value, c: &Q) -> Result<Value> {
        let is_small = |e: &Exponent| e.numer().abs().max(*e.denom()) <= MOST_RATIO;
        let share =
            |(scale, var): &(Q, Var)| Some((*var, narrowed(&(c / scale)).ok().filter(is_small)?));
        let known = self.exponentials.get(&unit).and_then(|scales| scales.iter().find_map(share));
        let (var, e) = match known {
            Some(known) => known,
            None => {
                let var = self.free(Generator::Exponential(unit.times(&c.abs())))?;
                self.exponentials.entry(unit).or_default().push((c.abs(), var));
                (var, Exponent::from(if c.is_negative() { -1 } else { 1 }))
            }
        };
        self.ring.power(var, e)
    }

    /// Terms that add up to `z`: monomials, and multiples of fractions that are linearly independent
    /// modulo those.
    fn independent_terms(&mut self, z: &Value) -> Result<Vec<Value>> {
        if z.is_laurent() {
            return self.ring.terms(z);
        }
        let z = self.argument(z)?;
        let below = |value: &Value| Value {
            monomial: Monomial::new(),
            ..value.above_and_below()[1].clone()
        };
        let mut basis =
            Vec::from_iter(self.exponentials.keys().filter(|b| !b.is_laurent()).cloned());
        if basis.len() > MOST_FRACTIONS {
            basis.retain(|b| below(b) == below(&z));
        }
        let mut fractions = self.combination(&z, &basis)?.unwrap_or_default();
        let others = fractions.iter().map(Value::negated).chain([z]).collect();
        let rest = self.ring.sum(others)?;
        let [whole, proper] = self.whole_and_proper(&rest)?;
        fractions.extend(self.ring.terms(&whole)?);
        fractions.extend((!proper.is_zero()).then_some(proper));
        Ok(fractions)
    }

    /// Multiples of the `basis` that differ from `z` by a Laurent polynomial, if there are such.
    fn combination(&mut self, z: &Value, basis: &[Value]) -> Result<Option<Vec<Value>>> {
        if basis.is_empty() {
            return Ok(None);
        }
        let mut common = Value::one();
        for value in basis.iter().chain([z]) {
            let [_, lacking] = self.ring.mul(value, &common)?.above_and_below();
            common = self.ring.mul(&common, &lacking)?;
        }
        let divisor = self.ring.expand(&Value { monomial: Monomial::new(), ..common.clone() })?;
        let (mut span, mut found) = (Span::default(), None);
        for value in basis.iter().chain([z]) {
            let whole = self.ring.mul(value, &common)?;
            let whole = vector(&self.ring.expand(&whole.unscaled())?, &whole.scale);
            let [_, remainder] = divide(whole, &divisor, self.budget())?;
            found = span.offer(remainder, self.budget())?;
        }
        Ok(found.map(|found| found.iter().map(|(&k, c)| basis[k].times(c)).collect()))
    }

    /// A Laurent polynomial and a proper fraction, whose sum is `z`.
    pub(super) fn whole_and_proper(&mut self, z: &Value) -> Result<[Value; 2]> {
        let z = self.ring.lowest_terms(z)?;
        if z.is_laurent() {
            return Ok([z, Value::zero()]);
        }
        let [above, below] = z.above_and_below();
        let sums = Value { monomial: Monomial::new(), ..below.clone() };
        let above = vector(&self.ring.expand(&above)?, &z.scale);
        let [quotient, remainder] = divide(above, &self.ring.expand(&sums)?, self.budget())?;
        let (quotient, remainder) = (self.value_of(quotient)?, self.value_of(remainder)?);
        Ok([
            self.ring.product([(&quotient, 1), (&sums, 1), (&below, -1)])?,
            self.ring.div(&remainder, &below)?,
        ])
    }

    fn value_of(&mut self, vector: Vector) -> Result<Value> {
        let term = |(powers, scale): (Vec<_>, Q)| {
            let term = Value { monomial: self.ring.monomial_of(&powers)?, ..scale.into() };
            self.ring.mul(&term, &Value::one())
        };
        let terms = vector.into_iter().map(term).collect::<Result<_>>()?;
        self.ring.sum(terms)
    }

    /// The form in which a value is the argument of a function: as near to canonical as is cheap.
    pub(super) fn argument(&mut self, value: &Value) -> Result<Value> {
        let value = self.rationalized(value.clone())?;
        let value = self.ring.lowest_terms(&value)?;
        self.cleaned(value)
    }

    /// A value as its rational term, and the rest in the form of an argument.
    pub(super) fn shift_and_rest(&mut self, z: &Value) -> Result<(Q, Value)> {
        let z = self.argument(z)?;
        let [whole, _] = self.whole_and_proper(&z)?;
        let terms = self.ring.terms(&whole)?;
        let shift = terms.iter().find_map(Value::as_rational).cloned().unwrap_or_else(Q::zero);
        let rest = self.ring.sub(&z, &shift.clone().into())?;
        Ok((shift, self.ring.lowest_terms(&rest)?))
    }

    /// `sin(π*z)`.
    pub(super) fn sin_pi(&mut self, z: &Value) -> Result<Value> {
        let angle = self.ring.mul(z, &pi_i())?;
        let (up, down) = (self.exp(&angle)?, self.exp(&angle.negated())?);
        let difference = self.ring.sub(&up, &down)?;
        self.ring.div(&difference, &Ring::i().times(&q(2, 1)))
    }

    pub(super) fn pi() -> Value {
        Value::generator(PI)
    }
}

/// Whether `base^n` is small enough to compute.
pub fn is_computable(base: &Value, n: &IBig) -> bool {
    let bits = bit_length(base.scale.numer()) + bit_length(base.scale.denom());
    i32::try_from(n).is_ok_and(|n| {
        n.unsigned_abs() < 1 << 29
            && bits.saturating_sub(2) as u64 * u64::from(n.unsigned_abs()) <= MOST_POWER_BITS
    })
}

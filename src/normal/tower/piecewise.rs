//! The functions that are not analytic: conjugates, moduli, signs and floors. Also calls that the
//! tower knows nothing of.

use num_traits::{One, Signed};

use super::generators::{Branch, Generator, Head, Log, Origin};
use super::interval::Signs;
use super::ring::Ring;
use super::state::{Fact, Part, Tower};
use super::value::{Exponent, Value, q, widened};
use crate::algebra::poly::Var;
use crate::algebra::ring::IBig;
use crate::error::{Error, Result};
use crate::functions::Function;

/// A call whose arguments hold roots is compared by value with this many others of its function.
const MOST_COMPARED: usize = 16;

impl Tower<'_> {
    /// The generator for a call. Calls with equal arguments share one.
    pub(super) fn call(&mut self, head: Head, arguments: &[Value]) -> Result<Value> {
        let arguments = arguments.iter().map(|argument| self.argument(argument));
        let arguments: Vec<Value> = arguments.collect::<Result<_>>()?;
        let new = Generator::Call(head.clone(), arguments.clone());
        let has_roots = |list: &[Value]| {
            list.iter()
                .flat_map(|value| self.ring.generators(value))
                .any(|var| self.ring.degree(var).is_some())
        };
        let mut others = Vec::new();
        if self.generators.find(&new).is_none() {
            self.budget().spend(10 * self.generators.iter().count() as u64)?;
            others.extend(
                self.generators
                    .iter()
                    .filter_map(|(var, other)| match other {
                        Generator::Call(own, list)
                            if *own == head && list.len() == arguments.len() =>
                        {
                            (has_roots(list) || has_roots(&arguments)).then(|| (var, list.clone()))
                        }
                        _ => None,
                    })
                    .take(MOST_COMPARED),
            );
        }
        'others: for (var, list) in others {
            for (a, b) in list.iter().zip(&arguments) {
                let difference = self.ring.sub(a, b)?;
                if !self.cleaned(difference)?.is_zero() {
                    continue 'others;
                }
            }
            return Ok(Value::generator(var));
        }
        self.free(new).map(Value::generator)
    }

    /// An odd function that is 0 at 0.
    pub(super) fn odd_call(&mut self, function: Function, z: &Value) -> Result<Value> {
        let z = self.argument(z)?;
        let sign = z.scale.signum();
        if z.is_zero() {
            return Ok(z);
        }
        Ok(self.call(Head::Known(function), &[z.times(&sign)])?.times(&sign))
    }

    pub(super) fn conjugate(&mut self, value: &Value) -> Result<Value> {
        let mut powers = vec![(Value::from(value.scale.clone()), 1)];
        for &(var, e) in &value.monomial {
            powers.push((self.conjugate_power(var, e)?, 1));
        }
        for &(factor, e) in &value.factors {
            let terms = self.ring.terms(&Value::factor(factor))?;
            let terms = terms.iter().map(|term| self.conjugate(term)).collect::<Result<_>>()?;
            powers.push((self.ring.sum(terms)?, e));
        }
        self.ring.product(powers.iter().map(|(value, e)| (value, *e)))
    }

    fn conjugate_power(&mut self, var: Var, e: Exponent) -> Result<Value> {
        if Ring::i().monomial[0] == (var, e) {
            return Ok(Ring::i().negated());
        }
        if let Some(z) = self.generators.exponent(var) {
            let image = self.conjugate(&z)?;
            return self.exp(&image.times(&widened(e)));
        }
        let image = match self.pass.conjugates.get(&var) {
            Some(known) => known.clone(),
            None => self.conjugate_generator(var)?,
        };
        let power = self.ring.product([(&image, e.to_integer())]);
        self.pass.conjugates.insert(var, image);
        power
    }

    fn conjugate_generator(&mut self, var: Var) -> Result<Value> {
        match self.generators.get(var).clone() {
            _ if self.is_real(var)? => Ok(Value::generator(var)),
            Generator::Conjugate(of) | Generator::Log(Log { branch: Branch::Mirror(of), .. }) => {
                Ok(Value::generator(of))
            }
            Generator::Log(log) => {
                // What is not a polynomial in the image of the radicand goes into the offset.
                let image = self.conjugate(&log.radicand)?;
                let [mut radicand, _] = image.above_and_below();
                radicand.monomial.retain(|&mut (var, _)| {
                    !self.generators.is_exponential(var) || self.ring.degree(var).is_some()
                });
                let unit = self.ring.div(&radicand, &image)?;
                if !unit.factors.is_empty()
                    || unit.monomial.iter().any(|x| !self.generators.is_exponential(x.0))
                {
                    return Err(Error::limit("the conjugate of a logarithm has no form here"));
                }
                let bases = self.split(&unit)?;
                let offset = self.log_sum(&bases)?;
                let mirror = Log { radicand, offset, branch: Branch::Mirror(var) };
                self.free(Generator::Log(mirror)).map(Value::generator)
            }
            Generator::Call(
                Head::Known(function @ (Function::Gamma | Function::Erf)),
                arguments,
            ) => {
                let image = self.conjugate(&arguments[0])?;
                match function {
                    Function::Erf => self.odd_call(function, &image),
                    _ => self.gamma(&image)?.ok_or_else(|| Error::limit("gamma has a pole here")),
                }
            }
            _ if self.signs(&Value::generator(var), Part::Re)? == Signs::ZERO => {
                Ok(Value::generator(var).negated())
            }
            _ => self.free(Generator::Conjugate(var)).map(Value::generator),
        }
    }

    fn part(&mut self, z: &Value, part: Part) -> Result<Value> {
        let z = if part == Part::Re { z.clone() } else { self.ring.div(z, &Ring::i())? };
        let image = self.conjugate(&z)?;
        let sum = self.ring.add(&z, &image)?;
        Ok(self.cleaned(sum)?.times(&q(1, 2)))
    }

    pub(super) fn abs(&mut self, z: &Value) -> Result<Value> {
        if self.signs(z, Part::Im)? == Signs::ZERO {
            match self.signs(z, Part::Re)? {
                signs if signs.within(Signs::AT_LEAST_ZERO) => return Ok(z.clone()),
                signs if signs.within(Signs::AT_MOST_ZERO) => return Ok(z.negated()),
                _ => {}
            }
        }
        // Reflection can take gamma out of the square.
        if self.ring.is_algebraic(z) || z.monomial.iter().any(|power| self.is_gamma(power.0)) {
            let image = self.conjugate(z)?;
            let square = self.argument(&self.ring.mul(z, &image)?)?;
            return if square.is_zero() {
                Ok(square)
            } else {
                self.power(&square, &q(1, 2).into())
            };
        }
        let bases = self.split(z)?;
        let log = self.log_sum(&bases)?;
        let log = self.part(&log, Part::Re)?;
        self.exp(&log)
    }

    pub(super) fn sign(&mut self, z: &Value) -> Result<Value> {
        if z.is_zero() {
            return Ok(Value::zero());
        }
        if self.is_nonzero(z)? {
            let modulus = self.abs(z)?;
            return self.ring.div(z, &modulus);
        }
        let sign = self.odd_call(Function::Sign, &z.unscaled().times(&z.scale.signum()))?;
        if let Some(var) = sign.as_generator() {
            let bases = self.split(z)?.into_iter().filter(|base| base.1.is_positive());
            self.pass.doubts.insert(var, bases.map(|base| base.0).collect());
        }
        Ok(sign)
    }

    /// The greater of two values, which the input takes to be real, or with `sign` -1 the lesser.
    pub(super) fn extreme(&mut self, a: &Value, b: &Value, sign: i64) -> Result<Value> {
        for value in [a, b] {
            let fact = Fact { value: value.clone(), part: Part::Im, signs: Signs::ZERO };
            if self.signs(value, Part::Im)? != Signs::ZERO && self.case.facts.insert(fact.clone()) {
                self.impose(&fact)?;
                self.pass.has_learned = true;
            }
        }
        let gap = self.ring.sub(a, b)?;
        let gap = self.cleaned(gap)?;
        let gap = self.abs(&gap)?.times(&q(sign, 1));
        Ok(self.ring.sum(vec![a.clone(), b.clone(), gap])?.times(&q(1, 2)))
    }

    /// The floor of the real and of the imaginary part.
    pub(super) fn floor(&mut self, z: &Value) -> Result<Value> {
        if self.signs(z, Part::Im)? == Signs::ZERO {
            return self.real_floor(z);
        }
        let (re, im) = (self.part(z, Part::Re)?, self.part(z, Part::Im)?);
        let (re, im) = (self.real_floor(&re)?, self.real_floor(&im)?);
        self.ring.add(&re, &self.ring.mul(&im, &Ring::i())?)
    }

    fn real_floor(&mut self, x: &Value) -> Result<Value> {
        let x = self.argument(x)?;
        let [whole, _] = self.whole_and_proper(&x)?;
        let mut integers = self.ring.terms(&whole)?;
        integers
            .retain(|term| term.monomial.iter().all(|x| self.is_integer(x.0) && x.1.is_positive()));
        integers.iter_mut().for_each(|term| *term = term.unscaled().times(&term.scale.floor()));
        let integer = self.ring.sum(integers)?;
        let rest = self.ring.sub(&x, &integer)?;
        let rest = self.argument(&rest)?;
        let floor = match self.constant_floor(&rest)? {
            Some(n) => Value::integer(n),
            None => {
                let call =
                    self.free(Generator::Call(Head::Known(Function::Floor), vec![rest.clone()]))?;
                let floor = Generator::Integer(Origin::Value, Value::generator(call));
                let floor = Value::generator(self.free(floor)?);
                let above = self.ring.sub(&rest, &floor)?;
                let below = self.ring.sub(&above, &Value::one())?;
                self.find(Fact { value: above, part: Part::Re, signs: Signs::AT_LEAST_ZERO })?;
                self.find(Fact { value: below, part: Part::Re, signs: Signs::NEGATIVE })?;
                floor
            }
        };
        self.ring.add(&integer, &floor)
    }

    /// The floor of a real value, if it is the same throughout this case.
    fn constant_floor(&mut self, x: &Value) -> Result<Option<IBig>> {
        let near = if self.is_constant(x) {
            self.near_integer(x, Part::Re)?
        } else {
            let form = self.form(x, &Part::Re.angle())?;
            let [low, high] = self.range(&form)?.integers();
            low.or(high)
        };
        let Some(near) = near else { return Ok(None) };
        let mut signs = Vec::new();
        for offset in -1..=1 {
            let gap = self.ring.sub(x, &Value::integer(&near + offset))?;
            let gap = self.cleaned(gap)?;
            signs.push(self.signs(&gap, Part::Re)?);
        }
        let holds =
            |pair: &[Signs]| pair[0].within(Signs::AT_LEAST_ZERO) && pair[1] == Signs::NEGATIVE;
        Ok(signs.windows(2).position(holds).map(|index| near + index - IBig::one()))
    }
}

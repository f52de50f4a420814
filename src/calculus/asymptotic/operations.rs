//! The series of one node of a germ, from those of its operands.

use std::cmp::Ordering;
use std::rc::Rc;

use dashu_int::ops::{BitTest, UnsignedAbs};

use super::constants::Exponent;
use super::expand::Expander;
use super::scale::Level;
use super::sums::{Sum, Sums};
use super::taylor::{self, Tail};
use crate::algebra::ring::{Field, IBig, Ring};
use crate::algebra::series::{Elementary, Series};
use crate::calculus::build::{Algebra, Head, head};
use crate::calculus::decide;
use crate::calculus::laurent::Forms;
use crate::error::Result;
use crate::expr::{NodeId, Number, Op};
use crate::functions::{Function, Symmetry};
use crate::normal::Form;

impl<'a> Expander<'a> {
    pub fn expand_node(&mut self, id: NodeId, level: Level, len: usize) -> Result<Option<Sum>> {
        let children = self.constants.normalizer.arena().children(id).to_vec();
        let mut operands = Vec::new();
        for &child in &children {
            operands.push(match self.note(child).holds(level) {
                true => self.series[&child].1.clone(),
                false => Some(Rc::new(Sum::constant(self.constants.form(child)?))),
            });
        }
        let Some(operands) = Option::<Vec<_>>::from_iter(operands) else { return Ok(None) };
        let Some(a) = operands.first() else {
            return Ok(Some(Sum::term(Exponent::integer(1), self.constants.field.one())));
        };
        let (b, mut sums) =
            (&operands[operands.len() - 1], Sums { constants: &mut self.constants, len });
        Ok(match head(sums.constants.normalizer.arena(), id) {
            Some(Head::Neg) => Some(sums.neg(a)),
            Some(Head::Binary(Op::Add)) => Some(sums.add(Sum::clone(a), Sum::clone(b))?),
            Some(Head::Binary(Op::Sub)) => Some(sums.add(Sum::clone(a), sums.neg(b))?),
            Some(Head::Binary(Op::Mul)) => Some(sums.mul(a, b)?),
            Some(Head::Binary(Op::Div)) => match self.power(b, &Exponent::integer(-1), len)? {
                Some(inverse) => Some(self.sums(len).mul(a, &inverse)?),
                None => None,
            },
            Some(Head::Binary(Op::Pow)) => {
                let exponent = Exponent::new(self.constants.form(children[1])?);
                self.power(a, &exponent, len)?
            }
            Some(Head::Call(Function::Sqrt)) => {
                self.power(a, &Exponent::Rational((IBig::ONE, 2.into()).into()), len)?
            }
            Some(Head::Call(Function::Log)) => self.logarithm(a, level, len)?,
            _ => match self.split(b)? {
                Some((c, u)) => self.analytic(id, &c, &u, len)?,
                None => None,
            },
        })
    }

    fn sums(&mut self, len: usize) -> Sums<'_, 'a> {
        Sums { constants: &mut self.constants, len }
    }

    /// The constant term and the rest of a bounded germ. Any term before those is zero in disguise.
    pub fn split(&mut self, a: &Sum) -> Result<Option<(Form, Sum)>> {
        if let Some(error) = &a.error
            && self.constants.exponent_sign(error)?.is_le()
        {
            return Ok(None);
        }
        let (mut constant, mut first) = (self.constants.field.zero(), 0);
        for (exponent, c) in &a.terms {
            match self.constants.exponent_sign(exponent)? {
                Ordering::Greater => break,
                Ordering::Equal => constant = c.clone(),
                Ordering::Less => {}
            }
            first += 1;
        }
        Ok(Some((constant, a.from(first))))
    }

    fn factored(&mut self, a: &Sum, len: usize) -> Result<Option<(Exponent, Form, Sum)>> {
        let first = self.first_term(a)?;
        first.map(|(index, _)| self.sums(len).factored(&a.from(index))).transpose()
    }

    fn power(&mut self, a: &Sum, exponent: &Exponent, len: usize) -> Result<Option<Sum>> {
        if let Some(n) =
            exponent.as_rational().filter(|n| n.is_integer() && *n.numer() >= IBig::ZERO)
        {
            let (n, mut power) =
                (n.numer().unsigned_abs(), Sum::constant(self.constants.field.one()));
            for bit in (0..n.bit_len()).rev() {
                power = self.sums(len).mul(&power, &power)?;
                power = if n.bit(bit) { self.sums(len).mul(&power, a)? } else { power };
            }
            return Ok(Some(power));
        }
        let Some((degree, c, u)) = self.factored(a, len)? else { return Ok(None) };
        let e = self.constants.exponent_form(exponent);
        let is_inverse = *exponent == Exponent::integer(-1);
        let kernel = |ring: &Forms, u: &Series<Form>| {
            let unit = ring.add(&ring.one(), u)?;
            if is_inverse { ring.div(&ring.one(), &unit) } else { ring.binomial(&unit, &e) }
        };
        let unit = self.sums(len).compose(&kernel, &u)?;
        let (degree, c) = (self.constants.times(&degree, exponent)?, self.raised(&c, exponent)?);
        self.sums(len).scaled(&unit, &degree, &c).map(Some)
    }

    fn logarithm(&mut self, a: &Sum, level: Level, len: usize) -> Result<Option<Sum>> {
        let Some((degree, c, u)) = self.factored(a, len)? else { return Ok(None) };
        let mut value = self.value(Function::Log, &[c])?;
        if degree != Exponent::integer(0) {
            let log = self.scale.logarithm(self.constants.normalizer.arena_mut(), level)?;
            let (log, field) = (self.constants.form(log)?, &self.constants.field);
            value = field.add(&value, &field.mul(&log, &self.constants.exponent_form(&degree))?)?;
        }
        let mut sums = self.sums(len);
        let rest =
            sums.compose(&|ring, u| ring.apply(Elementary::Log, &ring.add(&ring.one(), u)?), &u)?;
        sums.add(Sum::constant(value), rest).map(Some)
    }

    /// A call whose last argument is `c + u`, and which is analytic at `c`.
    fn analytic(&mut self, id: NodeId, c: &Form, u: &Sum, len: usize) -> Result<Option<Sum>> {
        let arena = self.constants.normalizer.arena();
        let (first, Some(Head::Call(function))) = (arena.children(id)[0], head(arena, id)) else {
            let tail = Tail::of(arena, id).filter(|_| c.numerator.is_empty());
            let tail = tail
                .ok_or_else(|| self.beyond("has a special function of terms of unlike growth"))?;
            return self.sums(len).compose(&|ring, u| tail.series(ring, u, len), u).map(Some);
        };
        let mut at = |f: Function| self.value(f, std::slice::from_ref(c));
        let sum = match function {
            Function::Exp => {
                let value = at(function)?;
                self.sums(len)
                    .compose(&|ring, u| taylor::scaled(ring, &value, Elementary::Exp, u), u)?
            }
            Function::Sin | Function::Cos => {
                let [sin, cos] = [at(Function::Sin)?, at(Function::Cos)?];
                let is_sine = function == Function::Sin;
                let [even, odd] =
                    if is_sine { [sin, cos] } else { [cos, self.constants.field.neg(sin)] };
                self.sums(len).compose(&|ring, u| taylor::wave(ring, &even, &odd, u), u)?
            }
            Function::Gamma => {
                let value = at(function)?;
                let slopes = self.polygammas(&self.constants.field.zero(), c, len)?;
                self.sums(len).compose(&|ring, u| taylor::gamma(ring, &value, &slopes, u), u)?
            }
            Function::Polygamma => {
                let order = self.constants.form(first)?;
                let slopes = self.polygammas(&order, c, len + 1)?;
                self.sums(len).compose(&|ring, u| taylor::by_derivatives(ring, &slopes, u), u)?
            }
            _ => {
                let (value, one) = (at(function)?, self.arena().integer(1));
                let slope = self
                    .constants
                    .normalizer
                    .formula(function.differential(), &[first, first, one])?;
                let Some(slope) = self.expansion(slope, len)? else { return Ok(None) };
                let change = self.sums(len).integral_along(&slope, u)?;
                self.sums(len).add(Sum::constant(value), change)?
            }
        };
        Ok(Some(sum))
    }

    fn polygammas(&mut self, first: &Form, c: &Form, count: usize) -> Result<Vec<Form>> {
        let field = self.constants.field.clone();
        let at = |k: usize| {
            self.value(
                Function::Polygamma,
                &[field.add(first, &field.integer(k.into()))?, c.clone()],
            )
        };
        (0..count).map(at).collect()
    }

    /// A function at some coefficients.
    pub fn value(&mut self, function: Function, arguments: &[Form]) -> Result<Form> {
        let (field, c) = (&self.constants.field, &arguments[0]);
        match function {
            Function::Exp | Function::Cos if field.is_zero(c) => return Ok(field.one()),
            Function::Log if field.is_one(c) => return Ok(field.zero()),
            _ if field.is_zero(c) && function.symmetry() == Some(Symmetry::Odd) => {
                return Ok(field.zero());
            }
            _ => {}
        }
        let arguments =
            arguments.iter().map(|a| self.constants.node(a)).collect::<Result<Vec<_>>>()?;
        let call = self.arena().apply(function, &arguments);
        self.atom(call)
    }

    /// The principal power of a coefficient that is not zero.
    pub fn raised(&mut self, c: &Form, exponent: &Exponent) -> Result<Form> {
        let (top, root) = match exponent {
            _ if self.constants.field.is_one(c) => return Ok(c.clone()),
            Exponent::Rational(q) if q.is_integer() => (q.numer().clone(), c.clone()),
            Exponent::Rational(q) if *q.denom() == 2.into() => {
                (q.numer().clone(), self.value(Function::Sqrt, std::slice::from_ref(c))?)
            }
            _ => {
                let base = self.constants.node(c)?;
                let exponent = self.constants.node(&self.constants.exponent_form(exponent))?;
                let power = self.arena().add_binary(Op::Pow, base, exponent);
                return self.atom(power);
            }
        };
        if top == IBig::NEG_ONE {
            return self.constants.field.inverse(&root);
        }
        let (root, top) =
            (self.constants.node(&root)?, self.arena().add_number(&Number::integer(top), false));
        let power = self.arena().combine(Op::Pow, root, top);
        self.constants.form(power)
    }

    /// The form of a new atom, which is a number if it is a constant that can be seen to be one.
    pub fn atom(&mut self, id: NodeId) -> Result<Form> {
        if self.note(id).is_constant() {
            decide::cleaned(self.constants.normalizer, id)
        } else {
            self.constants.form(id)
        }
    }
}

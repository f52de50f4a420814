//! From a term to its germ: the field operations, exponentials, logarithms and powers.
//!
//! All that depends on values is decided here: that a divisor is not zero, on which side of a cut an
//! argument lies, and which new variable an exponential needs.

use std::cmp::Ordering::{Equal, Greater, Less};

use rustc_hash::{FxHashMap, FxHashSet};

use super::constants::Exponent;
use super::expand::Expander;
use super::scale::{Lead, Level, Wave};
use super::waves;
use crate::algebra::ring::{IntegralDomain, Ring};
use crate::calculus::build::{Algebra, Head, constant};
use crate::calculus::decide;
use crate::error::{Error, Result};
use crate::expr::{NodeId, Op};
use crate::functions::Function;
use crate::normal::{Constant, Form, as_number};

/// How a variable nears a point: it is `origin + sign*t^exponent`, for a small positive `t`.
#[derive(Clone, Copy)]
pub struct Path {
    pub variable: NodeId,
    pub origin: NodeId,
    pub sign: i64,
    /// 1, or -1 at infinity.
    pub exponent: i64,
}

#[derive(Clone, Copy)]
pub struct Germ {
    pub id: NodeId,
    /// Whether it is known to be real.
    pub is_real: bool,
}

pub struct Germs<'a> {
    pub expander: Expander<'a>,
    /// The calls that may lie on their cuts, and so do not commute with conjugation.
    pub on_cuts: FxHashSet<NodeId>,
}

impl Germs<'_> {
    /// The germ of a term with no variables.
    pub fn constant(&mut self, id: NodeId) -> Result<Germ> {
        let normalizer = &mut *self.expander.constants.normalizer;
        let is_number = normalizer.arena().literal(id).is_some();
        Ok(Germ { id, is_real: is_number || decide::is_real(normalizer, id)? })
    }

    pub fn coefficient(&mut self, c: &Form) -> Result<Germ> {
        let id = self.expander.constants.node(c)?;
        if self.expander.note(id).is_constant() {
            return self.constant(id);
        }
        Ok(Germ { id, is_real: waves::range(&mut self.expander, id)?.iter().all(|z| z.is_real()) })
    }

    pub fn integer(&mut self, n: i64) -> Germ {
        Germ { id: self.expander.arena().integer(n), is_real: true }
    }

    pub fn number(&mut self, number: Constant) -> Germ {
        Germ {
            id: constant(self.expander.constants.normalizer, number),
            is_real: number != Constant::I,
        }
    }

    /// An operation that needs no check.
    pub fn combine(&mut self, op: Op, a: Germ, b: Germ) -> Germ {
        Germ { id: self.expander.arena().combine(op, a.id, b.id), is_real: a.is_real && b.is_real }
    }

    /// A call that is analytic where its argument tends, and real if that is.
    pub fn call(&mut self, function: Function, z: Germ) -> Germ {
        Germ { id: self.expander.arena().apply(function, &[z.id]), ..z }
    }

    pub fn wave(&mut self, wave: Wave, angle: NodeId) -> Germ {
        let i = self.number(Constant::I).id;
        let arena = self.expander.constants.normalizer.arena_mut();
        let id = match wave {
            Wave::Sine => arena.apply(Function::Sin, &[angle]),
            Wave::Cosine => arena.apply(Function::Cos, &[angle]),
            Wave::Turn => {
                let exponent = arena.combine(Op::Mul, i, angle);
                arena.apply(Function::Exp, &[exponent])
            }
            Wave::Sawtooth => {
                let name = arena.add_name("fractional part");
                arena.add_call(name, &[angle])
            }
        };
        self.expander.scale.add_wave(arena, id, wave, angle);
        Germ { id, is_real: wave != Wave::Turn }
    }

    /// The first term of a germ that must stay away from zero.
    pub fn firm_lead(&mut self, z: Germ, if_zero: &str) -> Result<Lead> {
        let Some(lead) = self.expander.lead(z.id)? else {
            return Err(Error::undefined(format!("`{}` {if_zero}", self.expander.site_text())));
        };
        waves::require_nonzero(&mut self.expander, &lead).map(|()| lead)
    }

    /// The first term of a germ, unless the germ is bounded.
    pub fn large_lead(&mut self, z: Germ) -> Result<Option<Lead>> {
        let Some(lead) = self.expander.lead(z.id)? else { return Ok(None) };
        Ok(self.expander.growth(&lead)?.is_gt().then_some(lead))
    }

    pub fn divide(&mut self, a: Germ, b: Germ) -> Result<Germ> {
        self.firm_lead(b, "divides by zero")?;
        Ok(self.combine(Op::Div, a, b))
    }

    pub fn exp(&mut self, mut z: Germ) -> Result<Germ> {
        let mut large = self.integer(1);
        while let Some(lead) = self.large_lead(z)? {
            let c = self.expander.constants.node(&lead.coefficient)?;
            if self.expander.note(c).oscillates {
                return Err(self.expander.beyond("has an exponent whose main term oscillates"));
            }
            let (level, logarithm, first) = self.level_like(z, &lead)?;
            let constants = &mut self.expander.constants;
            let ratio = constants.field.quotient(&lead.coefficient, &first)?;
            let (form, part) = (constants.form(z.id)?, constants.form(logarithm)?);
            let rest = constants.field.sub(&form, &constants.field.mul(&ratio, &part)?)?;
            z.id = constants.node(&rest)?;
            let power = self.power_of_variable(level, logarithm, &ratio)?;
            large = self.combine(Op::Mul, large, power);
        }
        let bounded = match self.expander.note(z.id).is_constant() {
            true => {
                let c = self.expander.constants.form(z.id)?;
                let value = self.expander.value(Function::Exp, &[c])?;
                self.coefficient(&value)?
            }
            false => self.call(Function::Exp, z),
        };
        Ok(self.combine(Op::Mul, large, bounded))
    }

    /// The variable whose logarithm grows as `z` does, with that and its first coefficient. It is
    /// made if there is none.
    fn level_like(&mut self, z: Germ, lead: &Lead) -> Result<(Level, NodeId, Form)> {
        let expander = &mut self.expander;
        let mut smaller = Vec::new();
        for level in expander.scale.ranks.clone().into_iter().rev() {
            let Some(logarithm) = expander.scale.known_logarithm(level) else { break };
            let Some(own) = expander.lead(logarithm)? else { break };
            match expander.scale.compare(&mut expander.constants, &own.monomial, &lead.monomial)? {
                Greater => smaller.push(level),
                Equal => return Ok((level, logarithm, own.coefficient)),
                Less => break,
            }
        }
        // The whole of a real germ makes the variable, since its large part may have no end.
        let large = if z.is_real && lead.is_steady {
            let part =
                smaller.iter().try_fold(z.id, |id, &level| expander.constant_term(id, level))?;
            let part = expander.constants.form(part)?;
            expander.constants.field.quotient(&part, &lead.coefficient)?
        } else {
            let mut monomial = expander.constants.field.one();
            for (level, exponent) in
                lead.monomial.iter().filter(|power| !smaller.contains(&power.0))
            {
                let variable = expander.constants.form(expander.scale.variables[*level])?;
                let power = expander.raised(&variable, exponent)?;
                monomial = expander.constants.field.mul(&monomial, &power)?;
            }
            monomial
        };
        let field = expander.constants.field.clone();
        let (logarithm, rank) = (
            expander.constants.node(&field.neg(large))?,
            expander.scale.ranks.len() - smaller.len(),
        );
        let level = expander.scale.insert(
            expander.constants.normalizer.arena_mut(),
            rank,
            Some(logarithm),
        )?;
        Ok((level, logarithm, field.neg(field.one())))
    }

    /// A power with any constant exponent. The imaginary part of that gives a wave.
    fn power_of_variable(
        &mut self,
        level: Level,
        logarithm: NodeId,
        exponent: &Form,
    ) -> Result<Germ> {
        let variable = Germ { id: self.expander.scale.variables[level], is_real: true };
        let exponent = self.expander.constants.node(exponent)?;
        let exponent = self.expander.atom(exponent)?;
        let whole = self.coefficient(&exponent)?;
        if whole.is_real {
            return Ok(self.combine(Op::Pow, variable, whole));
        }
        let mut part = |f| {
            let value = self.expander.value(f, std::slice::from_ref(&exponent))?;
            Ok::<_, Error>(Germ { id: self.expander.constants.node(&value)?, is_real: true })
        };
        let (re, im) = (part(Function::Re)?, part(Function::Im)?);
        let size = self.combine(Op::Pow, variable, re);
        let Some(speed) = self.expander.lead(im.id)? else { return Ok(size) };
        waves::require_nonzero(&mut self.expander, &speed)?;
        let angle = self.expander.arena().combine(Op::Mul, im.id, logarithm);
        let turn = self.wave(Wave::Turn, angle);
        Ok(self.combine(Op::Mul, size, turn))
    }

    pub fn log(&mut self, z: Germ) -> Result<Germ> {
        let lead = self.firm_lead(z, "needs the logarithm of 0")?;
        let (unit, turn) = self.polar(z, &lead)?;
        let value = self.expander.value(Function::Log, &[lead.coefficient])?;
        let (value, rest) = (self.coefficient(&value)?, self.call(Function::Log, unit));
        let sum = self.combine(Op::Add, value, rest);
        Ok(turn.map_or(sum, |turn| self.combine(Op::Add, sum, turn)))
    }

    pub fn power(&mut self, base: Germ, exponent: Germ) -> Result<Germ> {
        let is_constant = self.expander.note(exponent.id).is_constant();
        let e = is_constant.then(|| self.expander.constants.form(exponent.id)).transpose()?;
        if let Some(n) = e.as_ref().and_then(as_number).filter(|n| n.is_integer()) {
            if n.is_negative() {
                self.firm_lead(base, "divides by zero")?;
            }
            return Ok(self.combine(Op::Pow, base, exponent));
        }
        let Some(lead) = self.expander.lead(base.id)? else {
            let lead = self.expander.lead(exponent.id)?;
            return match lead.map(|lead| waves::sign(&mut self.expander, &lead)).transpose()? {
                Some(Less) => self.divide(exponent, base),
                sign => Ok(self.integer(sign.is_none().into())),
            };
        };
        let Some(e) = e.filter(|_| exponent.is_real) else {
            let logarithm = self.log(base)?;
            let product = self.combine(Op::Mul, exponent, logarithm);
            return self.exp(product);
        };
        waves::require_nonzero(&mut self.expander, &lead)?;
        let (unit, turn) = self.polar(base, &lead)?;
        let value = self.expander.raised(&lead.coefficient, &Exponent::new(e))?;
        let (value, rest) = (self.coefficient(&value)?, self.combine(Op::Pow, unit, exponent));
        let power = self.combine(Op::Mul, value, rest);
        let Some(turn) = turn else { return Ok(power) };
        let turned = self.combine(Op::Mul, exponent, turn);
        self.exp(turned).map(|phase| self.combine(Op::Mul, power, phase))
    }

    /// The germ over its first coefficient `c`, and the `-2*pi*i` by which its logarithm differs from
    /// those of the two if it comes to the cut from below.
    fn polar(&mut self, z: Germ, lead: &Lead) -> Result<(Germ, Option<Germ>)> {
        let c = self.coefficient(&lead.coefficient)?;
        let unit = Germ { is_real: z.is_real, ..self.combine(Op::Div, z, c) };
        if !lead.is_steady && waves::sign(&mut self.expander, lead)?.is_lt() && !z.is_real {
            return Err(self.expander.beyond("oscillates beside a branch cut"));
        }
        if z.is_real
            || !lead.is_steady
            || !self.expander.note(z.id).has_levels()
            || self.is_off_the_cut(c)?
        {
            return Ok((unit, None));
        }
        let Some(side) = self.imaginary_lead(unit)? else { return Ok((unit, None)) };
        if self.expander.constants.sign(&lead.coefficient)?.is_gt()
            || waves::sign(&mut self.expander, &side)?.is_lt()
        {
            return Ok((unit, None));
        }
        let [pi, i, twice] =
            [self.number(Constant::Pi), self.number(Constant::I), self.integer(-2)];
        let half = self.combine(Op::Mul, pi, i);
        Ok((unit, Some(self.combine(Op::Mul, twice, half))))
    }

    /// Whether a constant is proved to be neither zero nor negative.
    pub fn is_off_the_cut(&mut self, c: Germ) -> Result<bool> {
        let normalizer = &mut *self.expander.constants.normalizer;
        if c.is_real {
            return Ok(decide::sign(normalizer, c.id)? == Some(Greater));
        }
        let [re, im] =
            [Function::Re, Function::Im].map(|f| normalizer.arena_mut().apply(f, &[c.id]));
        Ok(matches!(decide::sign(normalizer, im)?, Some(Less | Greater))
            || decide::sign(normalizer, re)? == Some(Greater))
    }

    /// The first term of the imaginary part.
    pub fn imaginary_lead(&mut self, z: Germ) -> Result<Option<Lead>> {
        let mirrored = self.conjugate(z)?;
        let (two, i) = (self.integer(2), self.number(Constant::I));
        let (above, below) = (self.combine(Op::Sub, z, mirrored), self.combine(Op::Mul, two, i));
        let part = self.combine(Op::Div, above, below);
        self.expander.lead(part.id)
    }

    /// Off its cuts, a function of the table commutes with conjugation.
    pub fn conjugate(&mut self, z: Germ) -> Result<Germ> {
        if z.is_real {
            return Ok(z);
        }
        self.expander.note(z.id);
        let (scale, arena) = (&self.expander.scale, self.expander.constants.normalizer.arena());
        let is_leaf = |id| scale.noted(id).is_constant() || scale.waves.contains_key(&id);
        let mut images = FxHashMap::default();
        for id in arena.subterms(&[z.id], is_leaf) {
            if self.on_cuts.contains(&id) {
                return Err(self.expander.beyond("needs the conjugate of a function on its cut"));
            }
            let mut children = self.expander.arena().children(id).to_vec();
            for child in &mut children {
                *child =
                    images.get(child).copied().map_or_else(|| self.conjugate_leaf(*child), Ok)?;
            }
            images.insert(id, self.expander.arena().with_children(id, &children));
        }
        let id = images.get(&z.id).copied().map_or_else(|| self.conjugate_leaf(z.id), Ok)?;
        Ok(Germ { id, ..z })
    }

    fn conjugate_leaf(&mut self, id: NodeId) -> Result<NodeId> {
        let one = self.integer(1).id;
        Ok(match self.expander.scale.waves.get(&id) {
            Some((Wave::Turn, _)) => self.expander.arena().combine(Op::Div, one, id),
            Some(_) => id,
            None => {
                let image = self
                    .expander
                    .constants
                    .normalizer
                    .operation(Head::Call(Function::Conj), &[id])?;
                let image = if image == id { return Ok(id) } else { self.expander.atom(image)? };
                self.expander.constants.node(&image)?
            }
        })
    }
}

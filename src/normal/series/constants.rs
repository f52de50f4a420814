//! The constants in coefficients: new atoms, and what must be proved of them.
//!
//! A form that is not zero may still hide a zero, as `sin(1)^2 + cos(1)^2 - 1` does. A sum or a
//! product is right all the same. Whatever divides or picks a branch asks for a proof first.

use std::sync::Arc;

use dashu_int::ops::UnsignedAbs;

use super::ball::Ball;
use super::{Approach, Expander};
use crate::algebra::ring::{Field, IBig, Integers, Ring, bit_length};
use crate::budget::{product_cost, times};
use crate::error::Result;
use crate::expr::{NodeId, Number, Op};
use crate::normal::polys::{IMAGINARY, Scalars};
use crate::normal::render::Renderer;
use crate::normal::{Form, as_number};

/// The cost of writing one word of a form as a term.
const WORD_COST: usize = 100;

impl Expander<'_> {
    /// A term whose form is `form`.
    fn render(&mut self, form: &Form) -> Result<NodeId> {
        self.ring.budget.spend(times([self.field().words(form), WORD_COST]))?;
        let generators = &self.normalizer.generators;
        let (arena, generator) =
            (Arc::make_mut(&mut self.normalizer.arena), |v| generators.node(v));
        Ok(Renderer { arena, generator, decimals: false }.fraction(form))
    }

    pub(super) fn form(&mut self, node: NodeId) -> Result<Form> {
        self.normalizer.form(node).map(|form| Form::clone(&form))
    }

    pub(super) fn atom(&mut self, name: &str, arguments: &[Form]) -> Result<Form> {
        let arguments = arguments.iter().map(|a| self.render(a)).collect::<Result<Vec<_>>>()?;
        let arena = self.normalizer.arena_mut();
        let name = arena.add_name(name);
        let call = arena.add_call(name, &arguments);
        self.form(call)
    }

    /// An elementary function at `c`: 0, 1 or an atom.
    pub(super) fn value(&mut self, name: &str, c: &Form) -> Result<Form> {
        let field = self.field();
        match name {
            "log" | "acos" | "acosh" if field.is_one(c) => Ok(field.zero()),
            "log" | "acos" | "acosh" => self.atom(name, std::slice::from_ref(c)),
            "exp" | "cos" | "cosh" if field.is_zero(c) => Ok(field.one()),
            _ if field.is_zero(c) => Ok(field.zero()),
            _ => self.atom(name, std::slice::from_ref(c)),
        }
    }

    /// `base^exponent`, for an exponent that is no number.
    pub(super) fn power_atom(&mut self, base: &Form, exponent: &Form) -> Result<Form> {
        let exponent = self.render(exponent)?;
        self.raised(base, exponent)
    }

    fn raised(&mut self, base: &Form, exponent: NodeId) -> Result<Form> {
        if self.field().is_one(base) {
            return Ok(base.clone());
        }
        let base = self.render(base)?;
        let power = self.normalizer.arena_mut().add_binary(Op::Pow, base, exponent);
        self.form(power)
    }

    /// `c^exponent`, for an exponent that is a fraction: a number if it is one, or else an atom.
    pub(super) fn root(&mut self, c: &Form, exponent: &Number) -> Result<Form> {
        let (top, bottom) = (&exponent.0.numerator, &exponent.0.denominator);
        let root = match self.exact_root(c, bottom)? {
            Some(root) => root,
            None if *bottom == 2.into() && bit_length(top) == 1 => {
                self.atom("sqrt", std::slice::from_ref(c))?
            }
            None => {
                let exponent = self.normalizer.arena_mut().add_number(exponent, false);
                return self.raised(c, exponent);
            }
        };
        let root = if exponent.is_negative() { self.field().inverse(&root)? } else { root };
        let power = self.ring.polynomial(0, [root])?;
        let power = self.ring.integer_power(&power, &top.unsigned_abs().into())?;
        Ok(power.get(0).cloned().unwrap_or_else(|| self.field().zero()))
    }

    /// The principal root of a rational number, if the domain has it.
    fn exact_root(&self, c: &Form, index: &IBig) -> Result<Option<Form>> {
        let polys = self.normalizer.polys();
        if self.field().is_zero(c) || self.field().is_one(c) {
            return Ok(Some(c.clone()));
        }
        let Some((number, Ok(index))) =
            as_number(c).filter(|_| !self.is_modular()).map(|n| (n, usize::try_from(index)))
        else {
            return Ok(None);
        };
        let unit = match polys.scalars {
            _ if !number.is_negative() => polys.one(),
            Scalars::Gaussian if index == 2 => polys.integers.variable(IMAGINARY)?,
            _ => return Ok(None),
        };
        let root = |n: &IBig| -> Result<_> {
            let (words, bits, n) = (Integers.words(n), bit_length(n), n.unsigned_abs());
            self.ring.budget.spend(product_cost(words, words).saturating_mul(100))?;
            // Any root above 1 has a power with more bits than the index.
            let root = if index < bits { n.nth_root(index) } else { 1u8.into() };
            Ok((root.pow(index.min(bits)) == n).then(|| polys.integer(root.into())))
        };
        let Some((top, denominator)) = root(&number.0.numerator)?.zip(root(&number.0.denominator)?)
        else {
            return Ok(None);
        };
        Ok(Some(Form { numerator: polys.mul(&unit, &top)?, denominator }))
    }

    /// As [`Normalizer::is_nonzero`](crate::normal::Normalizer::is_nonzero).
    pub fn is_nonzero(&self, c: &Form) -> Result<Option<bool>> {
        self.normalizer.shown_nonzero(c, self.approach == Approach::Strict)
    }

    /// Requires a proof that a first coefficient is not zero. One that `stands_alone`, with no terms
    /// after it, is taken on trust if it has no numerical value: were it zero, so would be the whole.
    pub(super) fn require_nonzero(&self, c: &Form, stands_alone: bool) -> Result<()> {
        if self.is_nonzero(c)?.unwrap_or(stands_alone && self.approach != Approach::Strict) {
            return Ok(());
        }
        Err(self.normalizer.undecided(c)?)
    }

    /// Whether a constant with no parameters is proved to have a positive real part.
    pub(super) fn is_positive(&self, c: &Form) -> Result<bool> {
        if let Some(number) = as_number(c) {
            return Ok(self.field().is_one(c) || !self.is_modular() && !number.is_negative());
        }
        let value = if self.is_modular() { None } else { self.normalizer.enclose(c, None)? };
        Ok(value.is_some_and(Ball::is_right_of_zero))
    }
}

//! The constants in coefficients: new atoms, and what must be proved of them.
//!
//! A form that is not zero may still hide a zero, as `sin(1)^2 + cos(1)^2 - 1` does. A sum or a
//! product is right all the same. Whatever divides or picks a branch asks for a proof first.

use super::Expander;
use crate::algebra::ring::{Field, IBig, Ring};
use crate::calculus::decide;
use crate::error::{Error, Result};
use crate::expr::{NodeId, Number, Op};
use crate::functions::{Function, Symmetry};
use crate::normal::polys::is_scalar;
use crate::normal::{Form, Signs, export, render};

impl Expander<'_> {
    /// A term whose form is `form`.
    fn render(&mut self, form: &Form) -> Result<NodeId> {
        render::expanded(self.normalizer, form)
    }

    pub(super) fn form(&mut self, node: NodeId) -> Result<Form> {
        self.normalizer.form(node).map(|form| Form::clone(&form))
    }

    pub(super) fn atom(&mut self, name: &str, arguments: &[Form]) -> Result<Form> {
        let arguments = arguments.iter().map(|a| self.render(a)).collect::<Result<Vec<_>>>()?;
        let arena = self.normalizer.arena_mut();
        let name = arena.add_name(name);
        let call = arena.add_call(name, &arguments);
        let form = self.form(call)?;
        self.number_or_same(form)
    }

    /// A constant keeps its atoms as they are written, unless its value is a number of the domain.
    pub(super) fn number_or_same(&mut self, form: Form) -> Result<Form> {
        let value = decide::cleaned_form(self.normalizer, &form)?;
        Ok(if is_scalar(&value.numerator) && is_scalar(&value.denominator) { value } else { form })
    }

    /// A function at a constant.
    pub(super) fn value(&mut self, function: Function, c: &Form) -> Result<Form> {
        use Function::{Acos, Acosh, Cos, Cosh, Exp, Log};
        let field = self.field();
        match function {
            Log | Acos | Acosh if field.is_one(c) => Ok(field.zero()),
            Exp | Cos | Cosh if field.is_zero(c) => Ok(field.one()),
            _ if field.is_zero(c) && function.symmetry() == Some(Symmetry::Odd) => Ok(field.zero()),
            _ => self.atom(function.name(), std::slice::from_ref(c)),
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
        let form = self.form(power)?;
        self.number_or_same(form)
    }

    /// `c^exponent`, for an exponent that is a fraction.
    pub(super) fn root(&mut self, c: &Form, exponent: &Number) -> Result<Form> {
        let (top, bottom) = (&exponent.0.numerator, &exponent.0.denominator);
        if self.field().is_zero(c) || self.field().is_one(c) {
            return Ok(c.clone());
        }
        if *bottom != 2.into() || *top != IBig::ONE && *top != IBig::NEG_ONE {
            let exponent = self.normalizer.arena_mut().add_number(exponent, false);
            return self.raised(c, exponent);
        }
        let root = self.value(Function::Sqrt, c)?;
        if exponent.is_negative() { self.field().inverse(&root) } else { Ok(root) }
    }

    /// Whether a coefficient is zero for all values of the parameters, if that is decided.
    pub fn vanishes(&mut self, c: &Form) -> Result<Option<bool>> {
        if is_scalar(&c.numerator) {
            return Ok(Some(c.numerator.is_empty()));
        }
        if let Some(&known) = self.verdicts.get(c) {
            return Ok(known);
        }
        let verdict = match self.is_modular() {
            // Modulo a number, atoms are mere symbols.
            true => {
                (c.numerator.len() == 1 || self.normalizer.known_atom(c).is_none()).then_some(false)
            }
            false => decide::form_vanishes(self.normalizer, c)?,
        };
        self.verdicts.insert(c.clone(), verdict);
        Ok(verdict)
    }

    /// Requires a proof that a first coefficient is not zero. One that `stands_alone`, with no terms
    /// after it, is taken on trust: were it zero, so would be the whole.
    pub(super) fn require_nonzero(&mut self, c: &Form, stands_alone: bool) -> Result<()> {
        if !self.vanishes(c)?.unwrap_or(!stands_alone) {
            return Ok(());
        }
        Err(Error::limit(format!(
            "the series depends on whether `{}` is zero, which ringfold cannot decide; \
             this limit is fixed",
            export::excerpt(self.normalizer, c)?
        )))
    }

    /// Whether a constant is proved to have a positive real part.
    pub(super) fn is_positive(&mut self, c: &Form) -> Result<bool> {
        if self.is_modular() {
            return Ok(self.field().is_one(c));
        }
        Ok(decide::form_properties(self.normalizer, c)?.re == Signs::POSITIVE)
    }
}

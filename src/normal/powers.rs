//! The forms of powers and inverses.
//!
//! An exponent is never reduced modulo the characteristic: `x^8` is not `x` over GF(7). So there a
//! second normalizer, over Q, evaluates the exponents.

use std::sync::Arc;

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::generators::Atom;
use super::polys::Scalars;
use super::{Form, Normalizer, as_number};
use crate::algebra::ring::{Field, IBig, Ring};
use crate::budget::times;
use crate::error::{Error, Result};
use crate::expr::{NodeId, Number, Op};

/// What a power may cost before it is kept as an atom, where that is allowed.
const POWER_SHARE: u64 = 100_000_000;

impl Normalizer {
    /// The form of a term that stands as an exponent.
    fn exponent_form(&mut self, id: NodeId) -> Result<Arc<Form>> {
        let Some(exponents) = &mut self.exponents else { return self.form(id) };
        if id.index() >= exponents.arena.len() {
            exponents.arena = Arc::clone(&self.arena);
        }
        exponents.form(id)
    }

    /// The value of an exponent, if it is a number however disguised.
    pub fn constant(&mut self, id: NodeId) -> Result<Option<Number>> {
        let number = match self.arena.literal(id) {
            Some(number) => Some(number.clone()),
            None => as_number(&*self.exponent_form(id)?),
        };
        self.pay_exponent(number.as_ref())?;
        Ok(number)
    }

    /// The value of an exponent, if it is an integer however disguised.
    pub fn integer(&mut self, id: NodeId) -> Result<Option<IBig>> {
        Ok(self.constant(id)?.filter(|number| number.is_integer()).map(|number| number.0.numerator))
    }

    /// Pays for copying a long exponent and for reducing it modulo a word.
    fn pay_exponent(&self, exponent: Option<&Number>) -> Result<()> {
        match exponent.map_or(0, Number::words) {
            0..=2 => Ok(()),
            words => self.budget().spend(times([words, 30])),
        }
    }

    /// The power `id`, from the forms of its base and, in characteristic zero, of its exponent.
    pub(super) fn power(&mut self, id: NodeId, forms: Vec<Arc<Form>>) -> Result<Form> {
        let [base_id, exponent_id] = [0, 1].map(|index| self.arena.children(id)[index]);
        let apart = if forms.len() == 1 { Some(self.exponent_form(exponent_id)?) } else { None };
        let (base, exponent) =
            (&forms[0], apart.as_ref().or(forms.get(1)).and_then(|form| as_number(form)));
        self.pay_exponent(exponent.as_ref())?;
        let negative = exponent.as_ref().is_some_and(Number::is_negative);
        if negative && self.fractions.is_zero(base) {
            return Err(self.division_by_zero(base_id));
        }
        let Some(exponent) = exponent.as_ref().and_then(Number::as_integer) else {
            return self.atom(id, Atom { function: None, arguments: forms, exponent: apart });
        };
        let magnitude = exponent.clone().into_parts().1;
        let power = if self.keeps_large_powers {
            self.budget().attempt(POWER_SHARE, || self.raise(base, &magnitude))?
        } else {
            Some(self.raise(base, &magnitude)?)
        };
        let power = power.map_or_else(|| self.large_power(base_id, base, magnitude.into()), Ok)?;
        if negative { self.inverse(base_id, &power) } else { Ok(power) }
    }

    fn raise(&self, base: &Form, n: &UBig) -> Result<Form> {
        match u64::try_from(n) {
            Ok(n) if self.relations.is_none() => self.fractions.pow(base, n),
            // Over Q only 0, 1 and -1 have such powers that can be stored, and there parity decides.
            Err(_) if self.is_plain() => self.fractions.pow(base, u64::MAX - 1 + n % 2u64),
            _ => (0..n.bit_len()).rev().try_fold(self.fractions.one(), |power, bit| {
                let square = self.settle(self.fractions.mul(&power, &power)?)?;
                if n.bit(bit) {
                    self.settle(self.fractions.mul(&square, base)?)
                } else {
                    Ok(square)
                }
            }),
        }
    }

    /// `base^exponent` as an atom. The exponent is positive, so the atom hides no pole.
    fn large_power(&mut self, base_id: NodeId, base: &Arc<Form>, exponent: IBig) -> Result<Form> {
        let arguments = vec![Arc::clone(base), Arc::new(self.fractions.integer(exponent.clone()))];
        let exponent = self.arena_mut().add_natural(exponent);
        let id = self.arena_mut().add_binary(Op::Pow, base_id, exponent);
        self.atom(id, Atom { function: None, arguments, exponent: None })
    }

    /// The inverse of a form, which an error blames on the term `id`.
    pub(super) fn inverse(&self, id: NodeId, form: &Form) -> Result<Form> {
        if self.fractions.is_zero(form) {
            return Err(self.division_by_zero(id));
        }
        if let Scalars::Composite(ring) = &self.polys().scalars
            && !form.numerator.is_constant()
        {
            let (m, divisor) = (ring.modulus(), self.arena.excerpt(id));
            return Err(Error::undefined(format!(
                "Z/{m} has zero divisors and so no reduced fractions: the divisor `{divisor}` is not a constant"
            )));
        }
        self.budget().store(self.fractions.words(form) as u64)?;
        self.related_inverse(id, form)?.map_or_else(|| self.fractions.inverse(form), Ok)
    }

    pub fn division_by_zero(&self, divisor: NodeId) -> Error {
        let cause = match self.polys().modular() {
            _ if self.relations.is_some() => "zero by the side relations".into(),
            Some(ring) => format!("zero modulo {}", ring.modulus()),
            None => "identically zero".into(),
        };
        Error::undefined(format!(
            "division by zero: the divisor `{}` is {cause}",
            self.arena.excerpt(divisor)
        ))
    }
}

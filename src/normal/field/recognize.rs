//! Which generators are algebraic numbers: roots of numbers, and circular functions of rational
//! multiples of π.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::algebra::poly::{Poly, PolyRing, Var};
use crate::algebra::ring::{IBig, Integers, IntegralDomain, Ring};
use crate::error::Result;
use crate::expr::{Number, RATIONALS};
use crate::functions::Function;
use crate::normal::generators::Meaning;
use crate::normal::polys::IMAGINARY;
use crate::normal::{Constant, Form, Normalizer, as_number};
use crate::sorting::Arrange;

/// Angles with a larger denominator are left to the test for zero: their fields are too large.
const FINEST_ANGLE: u64 = 120;

pub enum Exact {
    Imaginary,
    /// A principal power, which may be written as a call.
    Power {
        base: Arc<Form>,
        exponent: Number,
        function: Option<&'static str>,
    },
    /// One of the roots of a polynomial in variable 0.
    RootOf(Poly<IBig>),
}

pub struct Recognized(BTreeMap<Var, Exact>);

pub fn generators(form: &Form) -> impl Iterator<Item = Var> + use<> {
    let degrees = [&form.numerator, &form.denominator].map(Poly::degrees);
    degrees.into_iter().flatten().map(|degree| degree.var())
}

impl Recognized {
    /// The numbers among the generators of the `forms`, at any depth.
    pub fn new(normalizer: &Normalizer, forms: &[&Form]) -> Result<Self> {
        let mut found = Self(BTreeMap::from([(IMAGINARY, Exact::Imaginary)]));
        let polys = forms.iter().flat_map(|form| [&form.numerator, &form.denominator]);
        for var in normalizer.generators.reached_from(polys) {
            let exact = found.recognize(normalizer, var)?;
            found.0.extend(exact.map(|exact| (var, exact)));
        }
        Ok(found)
    }

    pub fn is_number(&self, form: &Form) -> bool {
        generators(form).all(|var| self.contains(var))
    }

    pub fn contains(&self, var: Var) -> bool {
        self.0.contains_key(&var)
    }

    /// The numbers in the `forms`, each after those that it is made of. Roots of small rationals come
    /// first, so that others are written in them.
    pub fn needed_by(&self, forms: &[&Form]) -> Vec<(Var, &Exact)> {
        let mut pending: BTreeSet<Var> = forms.iter().flat_map(|form| generators(form)).collect();
        let mut needed = Vec::new();
        while let Some(var) = pending.pop_last() {
            if let Some(Exact::Power { base, .. }) = self.0.get(&var) {
                pending.extend(generators(base));
            }
            needed.extend(self.0.get(&var).map(|exact| (var, exact)));
        }
        needed.arrange_by_costly_key(|&(var, exact)| match exact {
            Exact::Imaginary => (0, None, var),
            Exact::Power { base, .. } if let Some(n) = as_number(base) => {
                (1, Some(if n.is_negative() { n.negated() } else { n }), var)
            }
            _ => (2, None, var),
        });
        needed
    }

    fn recognize(&self, normalizer: &Normalizer, var: Var) -> Result<Option<Exact>> {
        let Some((function, arguments)) = normalizer.parts_of(var) else {
            return Ok((constant(normalizer, var) == Some(Constant::I)).then_some(Exact::Imaginary));
        };
        let function = function
            .map(|name| normalizer.setting.function(name, arguments.len()).map(Function::name));
        let power = |exponent: Option<Number>, function| {
            let base = Arc::clone(&arguments[0]);
            let exponent = exponent.filter(|_| self.is_number(&base));
            Ok(exponent.map(|exponent| Exact::Power { base, exponent, function }))
        };
        let over = |n: u32| RATIONALS.reduce(IBig::ONE, n.into()).map(Number);
        match function {
            None => power(as_number(&arguments[1]), None),
            Some(Some("sqrt")) => power(Some(over(2)?), Some("sqrt")),
            Some(Some("cbrt")) => power(Some(over(3)?), Some("cbrt")),
            Some(Some(name @ ("cos" | "sin" | "sec" | "csc" | "cot" | "tan" | "exp"))) => {
                let Some(mut angle) = self.angle(normalizer, &arguments[0], name == "exp")? else {
                    return Ok(None);
                };
                if matches!(name, "sin" | "csc" | "tan") {
                    angle = Number(RATIONALS.sub(&over(2)?.0, &angle.0)?);
                }
                Ok(circular(&normalizer.polys().integers, name, &angle)?.map(Exact::RootOf))
            }
            _ => Ok(None),
        }
    }

    /// The rational `r` for which a form is `r*pi`, or if `imaginary` that times `sqrt(-1)`.
    fn angle(
        &self,
        normalizer: &Normalizer,
        form: &Form,
        imaginary: bool,
    ) -> Result<Option<Number>> {
        let is_unit = |var: &Var| match self.0.get(var) {
            Some(Exact::Power { base, exponent, .. }) => {
                as_number(base) == Some((-1).into())
                    && (exponent.numerator(), exponent.denominator()) == (1.into(), 2.into())
            }
            exact => matches!(exact, Some(Exact::Imaginary)),
        };
        let pi = generators(form).find(|&var| constant(normalizer, var) == Some(Constant::Pi));
        let unit = generators(form).find(is_unit);
        if pi.is_none() || unit.is_some() != imaginary {
            return Ok(as_number(form).filter(Number::is_zero));
        }
        let (fractions, mut rest) = (normalizer.fractions(), form.clone());
        for var in pi.into_iter().chain(unit) {
            let factor = fractions.whole(normalizer.polys().integers.variable(var)?);
            rest = fractions.quotient(&rest, &factor)?;
        }
        Ok(as_number(&rest))
    }
}

pub fn constant(normalizer: &Normalizer, var: Var) -> Option<Constant> {
    match (var != IMAGINARY).then(|| &normalizer.generators.get(var).meaning)? {
        Meaning::Variable(name) => normalizer.setting.constant(normalizer.arena().name(*name)),
        Meaning::Atom(_) => None,
    }
}

/// A polynomial with the root `cos`, `sec` or `cot` of `angle*pi`, or `exp` of `i` times that. The
/// cofunctions come with the complement of their angle. `None` at a pole.
fn circular(ring: &PolyRing<Integers>, name: &str, angle: &Number) -> Result<Option<Poly<IBig>>> {
    let Some(n) = u64::try_from(&angle.0.denominator).ok().filter(|&n| n <= FINEST_ANGLE) else {
        return Ok(None);
    };
    let sign = ring.integer(if &angle.0.numerator % 2 == 0 { IBig::ONE } else { IBig::NEG_ONE });
    let (t, one, two) = (ring.variable(0)?, ring.one(), ring.integer(2.into()));
    // The term `n` of `p(k + 1) = 2*a*p(k) - b*p(k - 1)`.
    let term = |mut pair: [Poly<IBig>; 2], a: &Poly<IBig>, b: &Poly<IBig>| -> Result<_> {
        for _ in 1..n {
            let next =
                ring.sub(&ring.mul(&ring.mul(&two, a)?, &pair[1])?, &ring.mul(b, &pair[0])?)?;
            pair = [std::mem::replace(&mut pair[1], Poly::zero()), next];
        }
        Ok(pair[1].clone())
    };
    let square = ring.pow(&t, 2)?;
    Ok(Some(match (name, n) {
        ("sec" | "csc", 2) | ("cot" | "tan", 1) => return Ok(None),
        ("exp", _) => ring.sub(&ring.pow(&t, n)?, &sign)?,
        // Chebyshev's polynomial, its reversal, and the imaginary part of `(t + i)^n`.
        ("cos" | "sin", _) => ring.sub(&term([one.clone(), t.clone()], &t, &one)?, &sign)?,
        ("sec" | "csc", _) => {
            let reversed = term([one.clone(), one.clone()], &one, &square)?;
            ring.sub(&reversed, &ring.mul(&sign, &ring.pow(&t, n)?)?)?
        }
        _ => term([Poly::zero(), one.clone()], &t, &ring.add(&square, &one)?)?,
    }))
}

//! What is proved of a form wherever the input is defined: that it is nonzero, real or positive.

use dashu_int::Sign;
use rustc_hash::FxHashMap;

use super::polys::IMAGINARY;
use super::{Form, Normalizer, Values, Zeros, as_number};
use crate::algebra::poly::{Poly, Power, Var};
use crate::algebra::ring::IBig;
use crate::error::Result;
use crate::expr::{NodeId, Op, Stored};

/// Functions with poles, each with the function of its argument that is zero there. For a
/// logarithm that is the argument itself.
const POLES: [(&str, Option<&str>); 10] = [
    ("tan", Some("cos")),
    ("sec", Some("cos")),
    ("cot", Some("sin")),
    ("csc", Some("sin")),
    ("tanh", Some("cosh")),
    ("sech", Some("cosh")),
    ("coth", Some("sinh")),
    ("csch", Some("sinh")),
    ("log", None),
    ("ln", None),
];

impl Normalizer {
    /// As [`Self::divisors`], with those that known functions and negative powers hide.
    pub fn all_divisors(&mut self, roots: &[NodeId]) -> Result<Vec<NodeId>> {
        let mut divisors = self.divisors(roots)?;
        for id in self.arena.subterms(roots, |_| false) {
            match self.arena.node(id) {
                Stored::Call(name, _) if let &[argument] = self.arena.children(id) => {
                    let name = self.arena.name(name);
                    let Some(&(_, zero)) = POLES.iter().find(|pole| pole.0 == name) else {
                        continue;
                    };
                    let arena = self.arena_mut();
                    let zero = zero.map(|name| arena.add_name(name));
                    divisors.push(zero.map_or(argument, |name| arena.add_call(name, &[argument])));
                }
                Stored::Binary(Op::Pow, [base, exponent])
                    if self
                        .constant(exponent)?
                        .is_some_and(|n| n.is_negative() && !n.is_integer()) =>
                {
                    divisors.push(base)
                }
                _ => {}
            }
        }
        Ok(divisors)
    }

    /// Adds the zeros of a polynomial to `zeros`, in the terms that [`Self::is_nonzero`] asks in.
    pub fn add_zeros(&self, poly: &Poly<IBig>, zeros: &mut Zeros) -> Result<()> {
        self.vanishing_parts(poly)?.iter().try_for_each(|part| zeros.insert(part))
    }

    /// The zeros of the terms, as [`Self::add_zeros`] gives them.
    pub fn plain_zeros(&mut self, terms: &[NodeId]) -> Result<Zeros> {
        let mut zeros = Zeros::new(self.polys());
        for &term in terms {
            let form = self.form(term)?;
            self.add_zeros(&form.numerator, &mut zeros)?;
        }
        Ok(zeros)
    }

    /// Polynomials whose zeros are those of the terms `lost`, less those of the terms `kept`.
    pub fn lost_zeros(&mut self, lost: &[NodeId], kept: &[NodeId]) -> Result<Vec<Poly<IBig>>> {
        let (lost, kept) = (self.plain_zeros(lost)?, self.plain_zeros(kept)?);
        self.zeros_beyond(lost, kept)
    }

    /// Whether a form is proved to vanish nowhere but at the `poles`.
    pub fn is_nonzero(&self, form: &Form, poles: &Zeros) -> Result<bool> {
        if form.numerator.is_empty() {
            return Ok(false);
        }
        if poles.covers(&form.numerator)? {
            return Ok(true);
        }
        for part in self.vanishing_parts(&form.numerator)? {
            if !poles.covers(&part)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Polynomials that vanish where `poly` does. An exponential or a positive factor never does,
    /// and a root does where its argument does. Zero has no parts.
    fn vanishing_parts(&self, poly: &Poly<IBig>) -> Result<Vec<Poly<IBig>>> {
        let (mut parts, mut pending) = (Vec::new(), vec![poly.clone()]);
        while let Some(poly) = pending.pop() {
            if poly.is_empty() || poly.is_constant() {
                continue;
            }
            let (term, rest) = self.polys().split_term(&poly)?;
            let mut factors = vec![rest];
            for var in term.degrees().into_iter().map(Power::var).filter(|&var| var != IMAGINARY) {
                match self.parts_of(var) {
                    Some((Some("sqrt" | "cbrt"), [base])) if !base.numerator.is_empty() => {
                        pending.push(base.numerator.clone())
                    }
                    Some((None, [base, exponent]))
                        if !base.numerator.is_empty() && as_number(exponent).is_some() =>
                    {
                        pending.push(base.numerator.clone())
                    }
                    Some((Some("exp"), [_])) => {}
                    _ => factors.push(self.polys().integers.variable(var)?),
                }
            }
            let can_vanish = |factor: &Poly<IBig>| {
                self.polys().modular().is_some()
                    || self.values(&self.fractions.whole(factor.clone())) != Values::Positive
            };
            parts.extend(factors.into_iter().filter(can_vanish));
        }
        Ok(parts)
    }

    /// The least set that a form is proved to lie in.
    pub fn values(&self, form: &Form) -> Values {
        let mut known = FxHashMap::<Var, Values>::default();
        for var in self.generators.reached_from([&form.numerator, &form.denominator]) {
            let of = |form| values_given(form, &known);
            let values = match self.parts_of(var) {
                None => self.setting.meanings.variables,
                Some((Some(name), [argument])) => match (name, of(argument)) {
                    ("exp" | "cosh", Values::Real | Values::Positive) => Values::Positive,
                    ("sqrt" | "abs" | "sinh" | "tanh" | "atan", Values::Positive) => {
                        Values::Positive
                    }
                    ("log" | "ln", Values::Positive) | ("abs", _) => Values::Real,
                    ("sin" | "cos" | "tan" | "sinh" | "tanh" | "atan" | "asinh", values) => {
                        values.min(Values::Real)
                    }
                    _ => Values::Complex,
                },
                Some((None, [base, exponent]))
                    if of(base) == Values::Positive && of(exponent) >= Values::Real =>
                {
                    Values::Positive
                }
                Some(_) => Values::Complex,
            };
            known.insert(var, values);
        }
        values_given(form, &known)
    }
}

/// The values of a form, from those of its generators.
fn values_given(form: &Form, known: &FxHashMap<Var, Values>) -> Values {
    let of = |power: &Power| known.get(&power.var()).copied().unwrap_or_default();
    let of_poly = |poly: &Poly<IBig>| {
        if poly.monomials().flatten().any(|power| of(power) == Values::Complex) {
            return Values::Complex;
        }
        let is_positive = |power: &Power| of(power) == Values::Positive;
        let never_negative = poly.iter().all(|(powers, c)| {
            c.sign() == Sign::Positive
                && powers.iter().all(|power| is_positive(power) || power.exponent() % 2 == 0)
        });
        let never_zero = poly.monomials().any(|powers| powers.iter().all(is_positive));
        if never_negative && never_zero { Values::Positive } else { Values::Real }
    };
    of_poly(&form.numerator).min(of_poly(&form.denominator))
}

//! Integrals between bounds: Sturm's count of the poles between them, and each term's change.

use std::cmp::Ordering;

use super::hermite::{Line, P};
use super::parts::{Argument, Inner, Part, odd_call, root_sum};
use super::product::{Base, Product};
use super::writer::Writer;
use crate::algebra::ring::{IntegralDomain, Ring};
use crate::error::{Error, ErrorKind, Result};
use crate::normal::Form;
use crate::normal::field::signs;

#[derive(Clone, PartialEq)]
pub enum Bound {
    At(Form),
    Infinite { is_negative: bool },
}

const WHOLE_LINE: [Bound; 2] =
    [Bound::Infinite { is_negative: true }, Bound::Infinite { is_negative: false }];

pub struct Interval<'a, 'w> {
    pub line: &'a Line,
    pub writer: &'a mut Writer<'w>,
    pub bounds: &'a [Bound; 2],
}

impl Interval<'_, '_> {
    /// The value of a polynomial, or at infinity that over the power of `|x|` that it grows like.
    pub fn value(&self, p: &P, bound: &Bound) -> Result<Form> {
        let (line, ring) = (self.line, &self.line.ring);
        Ok(match bound {
            Bound::At(point) => line.coefficient(&ring.evaluate(p, line.var, point)?, 0),
            Bound::Infinite { is_negative } => {
                let lead = line.coefficient(p, line.degree(p));
                if *is_negative && line.degree(p) % 2 == 1 { ring.base.neg(lead) } else { lead }
            }
        })
    }

    fn sign(&mut self, value: &Form) -> Result<Ordering> {
        if value.numerator.is_empty() {
            return Ok(Ordering::Equal);
        }
        let product = self.writer.product(value)?;
        let term = self.writer.term(&product)?;
        self.writer.sign(term)?.ok_or_else(|| self.writer.unknown_sign(term))
    }

    /// The real roots that a Sturm sequence has between two bounds.
    fn count(&mut self, sequence: &[P], bounds: &[Bound; 2]) -> Result<usize> {
        let mut changes = [0usize; 2];
        for (bound, changes) in bounds.iter().zip(&mut changes) {
            let signs = sequence.iter().map(|p| self.sign(&self.value(p, bound)?));
            let mut signs = signs.collect::<Result<Vec<_>>>()?;
            signs.retain(|sign| sign.is_ne());
            *changes = signs.windows(2).filter(|pair| pair[0] != pair[1]).count();
        }
        Ok(changes[0].abs_diff(changes[1]))
    }

    /// Checks that a monic, irreducible `p` has no root on the interval, and tells whether it is real.
    pub fn avoids(&mut self, p: &P) -> Result<bool> {
        let (line, ring, field) = (self.line, &self.line.ring, self.writer.field);
        let pole = |place: &str| -> Result<bool> {
            let factor = field.excerpt(&field.fractions().whole(field.join(p)?.numerator))?;
            Err(Error::undefined(format!(
                "the integral diverges: the divisor `{factor}` is zero {place}"
            )))
        };
        for bound in self.bounds {
            if field.is_zero(&self.value(p, bound)?) {
                return pole("at a bound");
            }
        }
        for (_, c) in line.terms(p) {
            let product = self.writer.product(c)?;
            let term = self.writer.term(&product)?;
            let is_real = signs::known_real(&mut field.normalizer_mut(), term)?;
            match is_real {
                Some(true) => {}
                Some(false) if line.degree(p) == 1 => return Ok(false),
                Some(false) => {
                    return Err(Error::limit(format!(
                        "the poles cannot be placed, since `{}` is not real, and is a coefficient \
                         of a factor that is not linear",
                        field.normalizer().arena().excerpt(term)
                    )));
                }
                None => {
                    return Err(Error::limit(format!(
                        "the poles cannot be placed, since `{}` is not known to be real; \
                         the option `assume` can say so of a parameter",
                        field.normalizer().arena().excerpt(term)
                    )));
                }
            }
        }
        let (mut sequence, mut next) = (vec![p.clone()], line.derivative(p)?);
        while !next.is_empty() {
            let rest = ring.neg(line.rem(&sequence[sequence.len() - 1], &next)?);
            sequence.push(std::mem::replace(&mut next, rest));
        }
        // With no real root at all, nothing need be known of the bounds.
        let count = match self.count(&sequence, &WHOLE_LINE) {
            Ok(0) => 0,
            Err(error) if error.kind() != ErrorKind::Limit => return Err(error),
            _ => self.count(&sequence, self.bounds)?,
        };
        if count > 0 { pole("between the bounds") } else { Ok(true) }
    }

    /// The change of `a/p^k`, which is a proper fraction or has finite bounds.
    pub fn change(&self, a: &P, p: &P, k: u64) -> Result<Form> {
        let field = self.writer.field;
        let at = |bound: &Bound| match bound {
            Bound::At(_) => {
                field.quotient(&self.value(a, bound)?, &field.pow(&self.value(p, bound)?, k)?)
            }
            Bound::Infinite { .. } => Ok(field.zero()),
        };
        field.sub(&at(&self.bounds[1])?, &at(&self.bounds[0])?)
    }

    fn inner(&mut self, inner: &Inner, bound: &Bound) -> Result<Product> {
        let value = self.writer.field.pow(&self.value(&inner.base, bound)?, inner.exponent)?;
        self.writer.product(&value)
    }

    /// As [`Self::value`]. The powers of `|x|` cancel among the logarithms of an integral that exists.
    fn argument(&mut self, argument: &Argument, bound: &Bound) -> Result<Product> {
        let count = if matches!(bound, Bound::At(_)) { argument.len() } else { 1 };
        let terms = argument[..count].iter().map(|(inner, c)| self.inner(inner, bound)?.mul(c));
        let terms = terms.collect::<Result<_>>()?;
        self.writer.sum(terms)
    }

    /// The bounds, with 0 between them on the whole line. From one to the next, the direction to a
    /// point off the line turns by less than π, so the logarithm of a quotient follows it.
    fn steps(&self) -> Vec<[Bound; 2]> {
        let ([from, to], zero) = (self.bounds.clone(), Bound::At(self.writer.field.zero()));
        match self.bounds {
            [Bound::Infinite { .. }, Bound::Infinite { .. }] => {
                vec![[from, zero.clone()], [zero, to]]
            }
            _ => vec![[from, to]],
        }
    }

    /// The terms of the change of a part, which comes from a factor that `is_real` or is linear.
    pub fn of_part(&mut self, part: &Part, is_real: bool) -> Result<Vec<Product>> {
        let [from, to] = self.bounds;
        match part {
            Part::Log(argument) if is_real => Ok(vec![self.logarithm(argument, self.bounds)?]),
            Part::Log(argument) => {
                self.steps().iter().map(|step| self.logarithm(argument, step)).collect()
            }
            Part::Atan(argument) => {
                Ok(vec![self.arctangent(argument, to)?, self.arctangent(argument, from)?.negated()])
            }
            Part::Atanh(_) => {
                Err(Error::usage("an integral between bounds is written with logarithms"))
            }
            Part::RootSum { numerator, factor, inner } => {
                let mut ends = Vec::new();
                for bound in self.steps().iter().flatten() {
                    ends.push((self.inner(inner, bound)?, matches!(bound, Bound::At(_))));
                }
                let sum = root_sum(self.line, self.writer, [numerator, factor], |writer, t| {
                    let mut logarithms = Vec::new();
                    for pair in ends.chunks(2) {
                        let mut less = |(end, is_finite): &(Product, bool)| {
                            writer.sum(vec![end.clone(), t.scaled(-i64::from(*is_finite), 1)?])
                        };
                        let quotient = less(&pair[1])?.div(&less(&pair[0])?)?;
                        let quotient = writer.term(&quotient)?;
                        logarithms.push(Product::of(Base::Call(writer.call("log", &[quotient]))));
                    }
                    Ok(Product::of(Base::Call(writer.terms(&logarithms)?)))
                });
                Ok(vec![sum?])
            }
        }
    }

    fn logarithm(&mut self, argument: &Argument, [from, to]: &[Bound; 2]) -> Result<Product> {
        let quotient = self.argument(argument, to)?.div(&self.argument(argument, from)?)?;
        if quotient == Product::integer(1) {
            return Ok(Product::integer(0));
        }
        // No quotient is on the cut, so the logarithm of its inverse is the negative.
        let inverse = quotient.pow(-1)?;
        let negate =
            match quotient.powers.iter().find(|(base, _)| !matches!(base, Base::Integer(_))) {
                Some((_, exponent)) => super::product::is_negative(exponent),
                None => quotient.number.numerator < quotient.number.denominator,
            };
        let term = self.writer.term(if negate { &inverse } else { &quotient })?;
        Ok(Product::of(Base::Call(self.writer.call("log", &[term]))).negated_if(negate))
    }

    fn arctangent(&mut self, argument: &Argument, bound: &Bound) -> Result<Product> {
        let mut value = self.argument(argument, bound)?;
        let square = value.pow(2)?;
        let special = [(1, 3, 6), (1, 1, 4), (3, 1, 3)].into_iter().find(|&(p, q, _)| {
            let is_numeric = value.powers.keys().all(|base| matches!(base, Base::Integer(_)));
            is_numeric && square.scaled(q, p).is_ok_and(|one| one == Product::integer(1))
        });
        let parts = match (bound, special) {
            _ if value.is_zero() => return Ok(value),
            (Bound::Infinite { .. }, _) => {
                value = self.writer.oriented(&value)?;
                2
            }
            (_, Some((.., parts))) => parts,
            _ => return odd_call(self.writer, "atan", value),
        };
        Ok(self.writer.pi().scaled(1, parts)?.negated_if(value.is_negative()))
    }
}

//! Values as products of irreducible parts. A polynomial in the tangent of a half angle is made
//! homogeneous in its sine and cosine, so that each part has only the zeros that it shows.

use std::collections::BTreeMap;

use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashSet;

use super::generators::{Meaning, NATURAL};
use super::model::Model;
use crate::FxIndexSet;
use crate::algebra::ring::IBig;
use crate::error::{Error, Result};
use crate::expr::NodeId;
use crate::normal::polys::IMAGINARY;
use crate::normal::radicals::{Factor, Value, widened};
use crate::normal::{Constant, Q, q};

/// A number of more bits than this is not raised to a power.
const MOST_SCALE_BITS: u64 = 1 << 12;

/// The place of that part.
pub const IMAGINARY_UNIT: usize = 0;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Part {
    Term(NodeId),
    /// Of half the angle at this place.
    Sine(usize),
    Cosine(usize),
    Sum(Factor),
    /// The base at this place, to this term.
    Power(usize, Value),
}

/// A number times powers of parts, by their places.
#[derive(Clone, PartialEq)]
pub struct Product {
    pub scale: Q,
    pub exponents: BTreeMap<usize, Q>,
}

impl Product {
    pub fn number(scale: Q) -> Self {
        Self { scale, exponents: BTreeMap::new() }
    }

    pub fn part(place: usize) -> Self {
        Self { scale: Q::one(), exponents: [(place, Q::one())].into() }
    }

    fn include(&mut self, place: usize, exponent: Q) {
        let total = self.exponents.remove(&place).unwrap_or_else(Q::zero) + exponent;
        self.exponents.extend((!total.is_zero()).then_some((place, total)));
    }

    /// `self*other^n`.
    pub fn times(mut self, other: &Self, n: i64) -> Result<Self> {
        self.scale *= scale_to(&other.scale, n)?;
        other.exponents.iter().for_each(|(&place, e)| self.include(place, e * IBig::from(n)));
        Ok(self)
    }

    /// The parts above, or those below.
    pub fn side(&self, is_above: bool) -> impl Iterator<Item = usize> {
        self.exponents.iter().filter(move |x| x.1.is_positive() == is_above).map(|x| *x.0)
    }
}

pub fn scale_to(scale: &Q, n: i64) -> Result<Q> {
    let bits = crate::algebra::ring::bit_length(&(scale.numer() * scale.denom())) as u64;
    let fits =
        |_: &i32| bits.saturating_sub(1).saturating_mul(n.unsigned_abs() - 1) <= MOST_SCALE_BITS;
    match i32::try_from(n).ok().filter(|n| *n == 0 || fits(n)) {
        Some(n) if !scale.is_zero() => Ok(scale.pow(n)),
        _ => Err(Error::limit("a number is too long to try")),
    }
}

pub struct Parts<'a> {
    pub model: Model<'a>,
    pub list: FxIndexSet<Part>,
    /// Those that the input is likely to exclude the zeros of. It only guides the choice of a form.
    nonzero: FxHashSet<usize>,
    is_constant: bool,
}

impl<'a> Parts<'a> {
    pub fn new(mut model: Model<'a>) -> Result<Self> {
        let (arena, setting) = (&model.arena, model.setting);
        let is_constant = arena.variables().all(|x| setting.constant(arena.name(x.0)).is_some());
        let mut pending = Vec::from_iter(FxIndexSet::from_iter(model.divisors.iter().cloned()));
        let i = model.arena.append(setting.spelling(Constant::I).arena());
        let (list, nonzero) =
            ([Part::Term(i)].into_iter().collect(), [IMAGINARY_UNIT].into_iter().collect());
        let mut parts = Self { model, list, nonzero, is_constant };
        while let Some(divisor) = pending.pop() {
            for place in parts.split(&divisor)?.side(true) {
                if let (true, Part::Power(base, _)) =
                    (parts.nonzero.insert(place), &parts.list[place])
                {
                    pending.push(parts.model.bases[*base].value.clone());
                }
            }
        }
        Ok(parts)
    }

    pub fn place(&mut self, part: Part) -> usize {
        self.list.insert_full(part).0
    }

    pub fn is_nonzero(&mut self, place: usize) -> Result<bool> {
        Ok(match self.list[place].clone() {
            _ if self.is_constant || self.nonzero.contains(&place) => true,
            Part::Sum(factor) => self.model.field.ring.is_algebraic_factor(factor),
            Part::Term(id) => self.model.is(id, Constant::Pi),
            Part::Power(base, _) => {
                let base = self.split(&self.model.bases[base].value.clone())?;
                base.side(true)
                    .try_fold(true, |all, place| Ok::<_, Error>(all && self.is_nonzero(place)?))?
            }
            Part::Sine(_) | Part::Cosine(_) => false,
        })
    }

    pub fn split(&mut self, value: &Value) -> Result<Product> {
        let value = self.model.field.factored(value)?;
        let mut product = Product::number(value.scale.clone());
        for &(var, e) in &value.monomial {
            let powers = match self.model.meanings.get(&var).cloned() {
                _ if var == IMAGINARY => {
                    product.include(IMAGINARY_UNIT, Q::one());
                    continue;
                }
                Some(Meaning::Term(id)) => vec![(Part::Term(id), 1)],
                Some(Meaning::Tangent(at)) => vec![(Part::Sine(at), 1), (Part::Cosine(at), -1)],
                Some(Meaning::Power(base, unit)) => vec![(Part::Power(base, unit), 1)],
                Some(Meaning::Root(base)) => {
                    if let Some(root) = self.model.bases[base].root.clone() {
                        let n = (e * root.degree).to_integer();
                        product = product.times(&self.split(&root.denominator)?, n)?;
                    }
                    vec![(Part::Power(base, Value::one()), 1)]
                }
                None => Vec::new(),
            };
            for (part, sign) in powers {
                product.include(self.place(part), widened(e * sign));
            }
        }
        for &(factor, e) in &value.factors {
            product = product.times(&self.split_sum(factor), e)?;
        }
        Ok(product)
    }

    /// The degree of a polynomial in the tangent of each angle that it holds.
    pub fn degrees(&self, factor: Factor) -> Vec<(usize, u64)> {
        let poly = self.model.field.ring.poly(factor);
        let degrees = self.model.angles.iter().map(|angle| poly.degree(angle.tangent));
        degrees.enumerate().filter(|degree| degree.1 > 0).collect()
    }

    /// `cos² + sin²` is 1, and `cosh ± sinh` an exponential.
    fn split_sum(&mut self, factor: Factor) -> Product {
        let (degrees, mut product) = (self.degrees(factor), Product::number(Q::one()));
        let poly = self.model.field.ring.poly(factor);
        let sign = match (poly.coefficients(), &poly.degrees()[..]) {
            ([a, b], [_]) if a.is_one() && b.abs().is_one() => Q::from_integer(b.clone()),
            _ => Q::zero(),
        };
        match degrees[..] {
            [(at, 2)] if sign.is_one() && !self.model.angles[at].is_hyperbolic => {}
            [(at, 1)] if !sign.is_zero() && self.model.angles[at].is_hyperbolic => {
                for term in self.model.angles[at].terms.clone() {
                    let place = self.place(Part::Power(NATURAL, term.unscaled()));
                    product.include(place, &term.scale * &sign * q(1, 2));
                }
                product.scale = sign;
            }
            _ => product.include(self.place(Part::Sum(factor)), Q::one()),
        }
        for (at, degree) in degrees {
            product.include(self.place(Part::Cosine(at)), -Q::from_integer(degree.into()));
        }
        product
    }
}

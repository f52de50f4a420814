//! The elements of the tower's ring, as plain data.

use num_rational::Ratio;
use num_traits::{One, Zero};
use smallvec::SmallVec;

use crate::algebra::poly::Var;
use crate::algebra::ring::IBig;
use crate::error::{Error, Result};

pub type Q = Ratio<IBig>;

/// The exponent of a generator. Only exponentials have fractional ones.
pub type Exponent = Ratio<i64>;

pub type Monomial = SmallVec<[(Var, Exponent); 3]>;

/// A polynomial of several terms, by its place in the ring's table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Factor(pub usize);

/// A product of a number, powers of generators and powers of polynomials.
///
/// Both lists are sorted and have no zero exponent, and zero has empty lists. The form is not
/// canonical, since factors need not be irreducible: equal values are told by their difference.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Value {
    pub scale: Q,
    pub monomial: Monomial,
    pub factors: SmallVec<[(Factor, i64); 2]>,
}

impl Value {
    pub fn zero() -> Self {
        Q::zero().into()
    }

    pub fn one() -> Self {
        Q::one().into()
    }

    pub fn integer(n: impl Into<IBig>) -> Self {
        Q::from_integer(n.into()).into()
    }

    pub fn generator(var: Var) -> Self {
        Self::monomial([(var, Exponent::one())])
    }

    pub fn monomial(powers: impl IntoIterator<Item = (Var, Exponent)>) -> Self {
        Self { monomial: powers.into_iter().collect(), ..Self::one() }
    }

    pub fn factor(factor: Factor) -> Self {
        Self { factors: [(factor, 1)].into_iter().collect(), ..Self::one() }
    }

    pub fn is_zero(&self) -> bool {
        self.scale.is_zero()
    }

    pub fn as_rational(&self) -> Option<&Q> {
        (self.monomial.is_empty() && self.factors.is_empty()).then_some(&self.scale)
    }

    pub fn as_integer(&self) -> Option<&IBig> {
        self.as_rational().filter(|q| q.is_integer()).map(Q::numer)
    }

    /// The generator that this is, up to the scale.
    pub fn as_generator(&self) -> Option<Var> {
        match self.monomial[..] {
            [(var, e)] if e.is_one() && self.factors.is_empty() => Some(var),
            _ => None,
        }
    }

    /// Whether it divides by nothing but generators.
    pub fn is_laurent(&self) -> bool {
        self.factors.iter().all(|&(_, e)| e > 0)
    }

    pub fn times(&self, q: &Q) -> Self {
        if q.is_zero() { Self::zero() } else { Self { scale: &self.scale * q, ..self.clone() } }
    }

    pub fn negated(&self) -> Self {
        Self { scale: -self.scale.clone(), ..self.clone() }
    }

    pub fn unscaled(&self) -> Self {
        Self { scale: Q::one(), ..self.clone() }
    }

    /// Its powers with positive exponents, and the inverses of the others. The scale is left out.
    pub fn above_and_below(&self) -> [Self; 2] {
        [1, -1].map(|sign| {
            let monomial = self.monomial.iter().map(|&(var, e)| (var, e * sign));
            let factors = self.factors.iter().map(|&(factor, e)| (factor, e * sign));
            Self {
                scale: Q::one(),
                monomial: monomial.filter(|(_, e)| *e.numer() > 0).collect(),
                factors: factors.filter(|&(_, e)| e > 0).collect(),
            }
        })
    }
}

impl From<Q> for Value {
    fn from(scale: Q) -> Self {
        Self { scale, monomial: SmallVec::new(), factors: SmallVec::new() }
    }
}

pub fn q(numerator: i64, denominator: i64) -> Q {
    Q::new(numerator.into(), denominator.into())
}

pub fn widened(e: Exponent) -> Q {
    Q::new_raw((*e.numer()).into(), (*e.denom()).into())
}

/// Both parts of an exponent stay below this, so that no sum or product of two overflows.
const MOST_EXPONENT: i64 = 1 << 30;

pub fn narrowed(q: &Q) -> Result<Exponent> {
    let part = |n| i64::try_from(n).map_err(|_| large_exponent());
    bounded(Exponent::new_raw(part(q.numer())?, part(q.denom())?))
}

pub fn bounded(e: Exponent) -> Result<Exponent> {
    let fits = |n: &i64| n.unsigned_abs() < MOST_EXPONENT as u64;
    if fits(e.numer()) && fits(e.denom()) { Ok(e) } else { Err(large_exponent()) }
}

pub fn large_exponent() -> Error {
    Error::limit("an exponent is too large to decide this; this limit is fixed")
}

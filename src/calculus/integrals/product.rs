//! Products of rational powers, which is how the parts of an integral are held.
//!
//! Powers are principal. Those of one base multiply by adding exponents, which is right for every
//! complex base, and nothing else is assumed of them.

use std::collections::BTreeMap;

use crate::algebra::fraction::Frac;
use crate::algebra::ring::{EuclideanDomain, Field, IBig, Integers, Ring};
use crate::error::Result;
use crate::expr::{NodeId, RATIONALS};

pub type Rational = Frac<IBig>;

/// In the order in which a product is written.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Base {
    Integer(IBig),
    Constant(NodeId),
    /// A term that holds the variable.
    Varying(NodeId),
    /// A logarithm, an arctangent or a sum over roots.
    Call(NodeId),
}

/// Canonical form: no exponent is zero, and that of an integer is between 0 and 1.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Product {
    pub number: Rational,
    pub powers: BTreeMap<Base, Rational>,
}

pub fn ratio(numerator: impl Into<IBig>, denominator: impl Into<IBig>) -> Result<Rational> {
    RATIONALS.reduce(numerator.into(), denominator.into())
}

pub fn is_negative(q: &Rational) -> bool {
    q.numerator < IBig::ZERO
}

/// `base^exponent`. The caller has paid for a large one.
fn power(base: &Rational, exponent: i64) -> Result<Rational> {
    let power = RATIONALS.pow(base, exponent.unsigned_abs())?;
    if exponent < 0 { RATIONALS.inverse(&power) } else { Ok(power) }
}

impl Product {
    pub fn number(number: Rational) -> Self {
        Self { number, powers: BTreeMap::new() }
    }

    pub fn integer(n: impl Into<IBig>) -> Self {
        Self::number(RATIONALS.integer(n.into()))
    }

    pub fn of(base: Base) -> Self {
        Self { powers: [(base, RATIONALS.one())].into(), ..Self::integer(1) }
    }

    pub fn is_zero(&self) -> bool {
        self.number.numerator.is_zero()
    }

    /// Whether its number is negative.
    pub fn is_negative(&self) -> bool {
        is_negative(&self.number)
    }

    pub fn negated(self) -> Self {
        Self { number: RATIONALS.neg(self.number), ..self }
    }

    pub fn negated_if(self, negate: bool) -> Self {
        if negate { self.negated() } else { self }
    }

    /// With the sign of its number dropped.
    pub fn magnitude(self) -> Self {
        let negate = self.is_negative();
        self.negated_if(negate)
    }

    pub fn scaled(&self, numerator: i64, denominator: i64) -> Result<Self> {
        self.mul(&Self::number(ratio(numerator, denominator)?))
    }

    /// Multiplies by one power.
    pub fn push(&mut self, base: &Base, exponent: &Rational) -> Result<()> {
        let old = self.powers.remove(base).unwrap_or_else(|| RATIONALS.zero());
        let mut sum = RATIONALS.add(&old, exponent)?;
        if let Base::Integer(n) = base {
            let (whole, rest) = Integers.div_rem(&sum.numerator, &sum.denominator)?;
            let whole = power(&RATIONALS.integer(n.clone()), whole.try_into().unwrap_or(i64::MAX))?;
            self.number = RATIONALS.mul(&self.number, &whole)?;
            sum = ratio(rest, sum.denominator)?;
        }
        if !sum.numerator.is_zero() {
            self.powers.insert(base.clone(), sum);
        }
        Ok(())
    }

    pub fn mul(&self, other: &Self) -> Result<Self> {
        let mut product = Self {
            number: RATIONALS.mul(&self.number, &other.number)?,
            powers: self.powers.clone(),
        };
        other.powers.iter().try_for_each(|(base, exponent)| product.push(base, exponent))?;
        Ok(product)
    }

    pub fn div(&self, other: &Self) -> Result<Self> {
        self.mul(&other.pow(-1)?)
    }

    pub fn pow(&self, n: i64) -> Result<Self> {
        let (mut product, times) =
            (Self::number(power(&self.number, n)?), RATIONALS.integer(n.into()));
        for (base, exponent) in &self.powers {
            product.push(base, &RATIONALS.mul(exponent, &times)?)?;
        }
        Ok(product)
    }

    /// The factors that hold the variable.
    pub fn varying(mut self) -> Self {
        self.powers.retain(|base, _| matches!(base, Base::Varying(_)));
        Self { powers: self.powers, ..Self::integer(1) }
    }
}

/// Terms with the like ones added, and no zero.
pub fn collected(terms: impl IntoIterator<Item = Product>) -> Result<Vec<Product>> {
    let mut sums = crate::FxIndexMap::default();
    for Product { number, powers } in terms {
        let sum = sums.entry(powers).or_insert_with(|| RATIONALS.zero());
        *sum = RATIONALS.add(sum, &number)?;
    }
    let terms = sums.into_iter().map(|(powers, number)| Product { number, powers });
    Ok(terms.filter(|term| !term.is_zero()).collect())
}

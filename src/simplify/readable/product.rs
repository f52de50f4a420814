//! A number times powers. Invariant: the bases are distinct, no exponent is 0, and 0 has no powers.

use crate::FxIndexMap;
use crate::algebra::ring::{Field, Ring};
use crate::budget::{Budget, times};
use crate::error::{Error, Result};
use crate::expr::{NodeId, Number, RATIONALS};

/// A term of the page, with its exponent.
pub type Power = (NodeId, i32);

#[derive(Clone, PartialEq, Eq)]
pub struct Product {
    pub coefficient: Number,
    pub powers: Vec<Power>,
}

pub fn too_large() -> Error {
    Error::limit("a term is too large to arrange")
}

/// An exponent that can be negated.
pub fn exponent(n: impl TryInto<i32>) -> Result<i32> {
    n.try_into().ok().filter(|&n| n > i32::MIN).ok_or_else(too_large)
}

impl Product {
    pub fn number(coefficient: impl Into<Number>) -> Self {
        Self { coefficient: coefficient.into(), powers: Vec::new() }
    }

    pub fn power(base: NodeId, n: i32) -> Self {
        Self { coefficient: 1.into(), powers: Vec::from_iter((n != 0).then_some((base, n))) }
    }

    pub fn is_negative(&self) -> bool {
        self.coefficient.is_negative()
    }

    pub fn negated_if(self, negate: bool) -> Self {
        if negate { Self { coefficient: self.coefficient.negated(), ..self } } else { self }
    }

    /// The product of many. Bases keep the order in which they first come.
    pub fn of(factors: impl IntoIterator<Item = Self>, budget: &Budget) -> Result<Self> {
        let (mut coefficient, mut powers) = (Number::from(1), FxIndexMap::<_, i64>::default());
        for factor in factors {
            budget.spend(times([coefficient.words(), factor.coefficient.words(), 2]))?;
            budget.store(factor.powers.len() as u64)?;
            coefficient = Number(RATIONALS.mul(&coefficient.0, &factor.coefficient.0)?);
            for (base, n) in factor.powers {
                *powers.entry(base).or_default() += i64::from(n);
            }
        }
        let powers = powers.into_iter().filter(|power| power.1 != 0 && !coefficient.is_zero());
        let powers = powers.map(|(base, n)| Ok((base, exponent(n)?))).collect::<Result<_>>()?;
        Ok(Self { coefficient, powers })
    }

    pub fn inverse(&self) -> Result<Self> {
        let coefficient = Number(RATIONALS.inverse(&self.coefficient.0)?);
        Ok(Self { coefficient, powers: self.powers.iter().map(|&(base, n)| (base, -n)).collect() })
    }
}

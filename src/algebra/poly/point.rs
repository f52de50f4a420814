//! Points of a finite field, with the powers of their coordinates at hand.

use super::dense::DenseRing;
use super::finite::FiniteField;
use super::tuning::TABLE_DEGREE;
use super::{Poly, Power, Var};
use crate::algebra::ring::mix;
use crate::budget::{as_count, times};
use crate::error::Result;

/// The powers of one element.
pub struct Powers<F: FiniteField> {
    base: F::Elem,
    table: Vec<F::Elem>,
}

impl<F: FiniteField> Powers<F> {
    pub fn new(ring: DenseRing<F>, base: F::Elem, degree: u64) -> Result<Self> {
        let mut table = ring.zeros(degree.min(TABLE_DEGREE) + 1)?;
        ring.pay(table.len() as u64)?;
        table[0] = ring.field.one();
        for k in 1..table.len() {
            table[k] = ring.field.mul(&table[k - 1], &base);
        }
        Ok(Self { base, table })
    }

    #[inline]
    pub fn get(&self, field: &F, exponent: u64) -> F::Elem {
        let known = self.table.get(as_count(exponent)).cloned();
        known.unwrap_or_else(|| field.pow(&self.base, exponent))
    }
}

/// A value for each of some variables.
pub struct Point<'a, F: FiniteField> {
    pub ring: DenseRing<'a, F>,
    /// The variables, each to the highest power that will be asked for.
    pub degrees: &'a [Power],
    coordinates: Vec<Powers<F>>,
}

impl<'a, F: FiniteField> Point<'a, F> {
    pub fn new(
        ring: DenseRing<'a, F>,
        degrees: &'a [Power],
        value: impl Fn(Var) -> F::Elem,
    ) -> Result<Self> {
        let coordinate = |degree: &Power| Powers::new(ring, value(degree.var()), degree.exponent());
        let coordinates = degrees.iter().map(coordinate).collect::<Result<_>>()?;
        Ok(Self { ring, degrees, coordinates })
    }

    /// A pseudo-random point with nonzero coordinates, fixed by the field and a label.
    pub fn random(ring: DenseRing<'a, F>, degrees: &'a [Power], label: u64) -> Result<Self> {
        Self::new(ring, degrees, |var| ring.field.random_unit(mix(label, var.into())))
    }

    /// The place of `var` among the point's variables.
    #[inline]
    pub fn index(&self, var: Var) -> usize {
        // The variables are most often consecutive.
        let guess = var.wrapping_sub(self.degrees[0].var()) as usize;
        if self.degrees.get(guess).is_some_and(|degree| degree.var() == var) {
            guess
        } else {
            self.degrees.partition_point(|degree| degree.var() < var)
        }
    }

    /// The value of `var^exponent`.
    #[inline]
    pub fn power(&self, var: Var, exponent: u64) -> F::Elem {
        self.coordinates[self.index(var)].get(self.ring.field, exponent)
    }

    /// `scale` times the value of a product of powers.
    #[inline]
    pub fn scaled(&self, scale: F::Elem, powers: impl IntoIterator<Item = Power>) -> F::Elem {
        powers.into_iter().fold(scale, |value, power| {
            self.ring.field.mul(&value, &self.power(power.var(), power.exponent()))
        })
    }

    /// The value of each term of `a`.
    pub fn term_values(&self, a: &Poly<F::Elem>) -> Result<Vec<F::Elem>> {
        self.ring.pay(times([a.power_count(), 3]))?;
        Ok(a.iter().map(|(powers, c)| self.scaled(c.clone(), powers.iter().copied())).collect())
    }
}

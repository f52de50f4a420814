//! Linear algebra modulo a prime below 2^62. Sums are reduced only when they are read.

use super::matrix::{Linear, Matrix, Row, Scaled};
use crate::algebra::ring::{PrimeField, vectorized};
use crate::budget::{Budget, times};
use crate::error::Result;

/// Elements are `0..p`.
pub struct Words {
    pub p: u64,
    budget: Budget,
}

/// A sum of products of residues.
trait Sum: Copy + From<u64> {
    /// Adds `a*b`, and takes away `excess`, a multiple of the prime, before it could overflow.
    fn add_product(&mut self, a: u64, b: u64, excess: u64);
    fn residue(self, p: u64) -> u64;
}

/// For primes below 2^30. Rows of these fit vector registers.
impl Sum for u64 {
    #[inline(always)]
    fn add_product(&mut self, a: u64, b: u64, excess: u64) {
        let less = (*self + u64::from(a as u32) * u64::from(b as u32)).wrapping_sub(excess);
        *self = if (less as i64) < 0 { less.wrapping_add(excess) } else { less };
    }

    fn residue(self, p: u64) -> u64 {
        if self == 0 { 0 } else { self % p }
    }
}

impl Sum for u128 {
    #[inline(always)]
    fn add_product(&mut self, a: u64, b: u64, excess: u64) {
        let sum = *self + u128::from(a) * u128::from(b);
        let high = (sum >> 64) as u64;
        *self = u128::from(high.min(high.wrapping_sub(excess))) << 64 | u128::from(sum as u64);
    }

    fn residue(self, p: u64) -> u64 {
        if self == 0 { 0 } else { (self % u128::from(p)) as u64 }
    }
}

/// A row of an echelon form.
pub struct Pivot {
    /// Its first column, and the row of the input that brought it.
    pub column: usize,
    pub source: usize,
    pub row: Vec<u64>,
}

impl Words {
    pub fn new(p: u64, budget: &Budget) -> Self {
        Self { p, budget: budget.clone() }
    }

    fn is_short(&self) -> bool {
        self.p >> 30 == 0
    }

    /// A multiple of the prime from 2^61 to 2^62.
    fn excess(&self) -> u64 {
        (1 << 62) / self.p * self.p
    }

    fn remainder<S: Sum>(&self, matrix: &Matrix<u64>, row: &Row<u64>) -> Result<Vec<u64>> {
        let (excess, mut sums) = (self.excess(), vec![S::from(0); matrix.pivots.len()]);
        self.budget.spend(times([sums.len(), 4]))?;
        row.columns.iter().zip(row.coefficients).for_each(|(&at, &c)| sums[at as usize] = c.into());
        let mut rest = Vec::with_capacity(matrix.free.len());
        for (column, pivot) in matrix.pivots.iter().enumerate() {
            match (pivot, sums[column].residue(self.p)) {
                (None, c) => rest.push(c),
                (Some(_), 0) => {}
                (Some(pivot), c) => {
                    self.budget.spend(times([pivot.columns.len(), 2]) + 40)?;
                    for (&at, &d) in pivot.columns.iter().zip(pivot.coefficients) {
                        sums[at as usize].add_product(self.p - c, d, excess);
                    }
                }
            }
        }
        Ok(rest)
    }

    /// `row` less the multiples of the pivots, in turn, that clear their columns.
    fn cleared<S: Sum>(&self, row: &[u64], pivots: &[Pivot]) -> Result<Vec<u64>> {
        let (excess, mut sums) =
            (self.excess(), row.iter().map(|&c| S::from(c)).collect::<Vec<_>>());
        self.budget.spend(times([row.len() + pivots.len(), 12]))?;
        for Pivot { column, row, .. } in pivots {
            if let c @ 1.. = sums[*column].residue(self.p) {
                let (sums, row, factor) = (&mut sums[*column..], &row[*column..], self.p - c);
                self.budget.spend(times([row.len(), size_of::<S>()]) / 8 + 20)?;
                vectorized(
                    #[inline(always)]
                    move || {
                        for (sum, &d) in sums.iter_mut().zip(row) {
                            sum.add_product(factor, d, excess);
                        }
                    },
                );
            }
        }
        Ok(sums.into_iter().map(|sum| sum.residue(self.p)).collect())
    }

    /// The reduced echelon form, by first columns.
    pub fn pivots(&self, rows: impl Iterator<Item = Vec<u64>>) -> Result<Vec<Pivot>> {
        let cleared = if self.is_short() { Self::cleared::<u64> } else { Self::cleared::<u128> };
        let mut pivots = Vec::new();
        for (source, row) in rows.enumerate() {
            let mut row = cleared(self, &row, &pivots)?;
            if let Some(column) = row.iter().position(|&c| c > 0) {
                self.normalize(&mut row[column..])?;
                pivots.push(Pivot { column, source, row });
            }
        }
        pivots.sort_unstable_by_key(|pivot| pivot.column);
        for k in (0..pivots.len()).rev() {
            pivots[k].row = cleared(self, &pivots[k].row, &pivots[k + 1..])?;
        }
        Ok(pivots)
    }

    pub fn inverse(&self, c: u64) -> u64 {
        if c == 1 {
            return 1;
        }
        let field = PrimeField::new(self.p);
        field.lift(field.inverse(field.word(c)).unwrap_or_default())
    }
}

impl Linear for Words {
    type Elem = u64;

    fn one(&self) -> u64 {
        1
    }

    fn zero(&self) -> u64 {
        0
    }

    fn is_zero(&self, c: &u64) -> bool {
        *c == 0
    }

    fn mul(&self, a: &u64, b: &u64) -> Result<u64> {
        Ok((u128::from(*a) * u128::from(*b)).residue(self.p))
    }

    fn words(&self, _: &u64) -> usize {
        1
    }

    fn normalize(&self, vector: &mut [u64]) -> Result<()> {
        self.budget.spend(times([vector.len() + 40, 12]))?;
        let inverse = self.inverse(vector[0]);
        vector.iter_mut().try_for_each(|c| self.mul(c, &inverse).map(|scaled| *c = scaled))
    }

    fn remainders(&self, matrix: &Matrix<u64>) -> Result<Vec<Scaled<u64>>> {
        let remainder =
            if self.is_short() { Self::remainder::<u64> } else { Self::remainder::<u128> };
        let cost = times([matrix.rows.len(), matrix.pivots.len(), 20]);
        self.budget.map(&matrix.rows, cost, |row| Ok((remainder(self, matrix, row)?, 1))).collect()
    }

    fn echelon(&self, rows: Vec<Vec<u64>>) -> Result<Vec<Vec<u64>>> {
        Ok(self.pivots(rows.into_iter())?.into_iter().map(|pivot| pivot.row).collect())
    }
}

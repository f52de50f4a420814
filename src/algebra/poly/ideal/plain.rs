//! Linear algebra over any field, as the textbook has it.

use super::matrix::{Linear, Matrix, Scaled};
use crate::algebra::poly::tuning::FIELD_STEP_COST;
use crate::algebra::ring::Field;
use crate::budget::{Budget, product_cost, times};
use crate::error::Result;

/// A normalized vector starts with 1.
pub struct Plain<F>(pub F, pub Budget);

impl<F: Field> Plain<F> {
    /// Clears column `first` of `row` with a normalized row that has these entries.
    fn clear<'a>(
        &self,
        row: &mut [F::Elem],
        first: usize,
        entries: impl Iterator<Item = (usize, &'a F::Elem)>,
    ) -> Result<()>
    where
        F::Elem: 'a,
    {
        let factor = row[first].clone();
        if !self.is_zero(&factor) {
            for (at, c) in entries.filter(|(_, c)| !self.is_zero(c)) {
                row[at] = self.0.sub(&row[at], &self.mul(&factor, c)?)?;
            }
        }
        Ok(())
    }

    fn hold(&self, held: &mut u64, row: &[F::Elem]) -> Result<()> {
        *held += row.iter().map(|c| self.words(c) as u64).sum::<u64>();
        self.1.hold(*held)
    }
}

impl<F: Field> Linear for Plain<F> {
    type Elem = F::Elem;

    fn one(&self) -> F::Elem {
        self.0.one()
    }

    fn zero(&self) -> F::Elem {
        self.0.zero()
    }

    fn is_zero(&self, c: &F::Elem) -> bool {
        self.0.is_zero(c)
    }

    fn mul(&self, a: &F::Elem, b: &F::Elem) -> Result<F::Elem> {
        self.1.spend(FIELD_STEP_COST + 4 * product_cost(self.0.words(a), self.0.words(b)))?;
        self.0.mul(a, b)
    }

    fn words(&self, c: &F::Elem) -> usize {
        self.0.words(c) + size_of::<F::Elem>() / 8
    }

    fn normalize(&self, vector: &mut [F::Elem]) -> Result<()> {
        let inverse = self.0.inverse(&vector[0])?;
        vector.iter_mut().try_for_each(|c| self.mul(c, &inverse).map(|scaled| *c = scaled))
    }

    fn remainders(&self, matrix: &Matrix<F::Elem>) -> Result<Vec<Scaled<F::Elem>>> {
        let (mut all, mut held) = (Vec::new(), 0);
        for row in &matrix.rows {
            self.1.spend(times([matrix.pivots.len(), FIELD_STEP_COST as usize]))?;
            let mut dense = vec![self.zero(); matrix.pivots.len()];
            row.columns
                .iter()
                .zip(row.coefficients)
                .for_each(|(&at, c)| dense[at as usize] = c.clone());
            let mut rest = Vec::new();
            for (column, pivot) in matrix.pivots.iter().enumerate() {
                match pivot {
                    None => rest.push(dense[column].clone()),
                    Some(pivot) => {
                        let columns = pivot.columns.iter().map(|&at| at as usize);
                        self.clear(&mut dense, column, columns.zip(pivot.coefficients))?;
                    }
                }
            }
            self.hold(&mut held, &rest)?;
            all.push((rest, self.one()));
        }
        Ok(all)
    }

    fn echelon(&self, rows: Vec<Vec<F::Elem>>) -> Result<Vec<Vec<F::Elem>>> {
        let (mut pivots, mut held) = (Vec::<(usize, Vec<F::Elem>)>::new(), 0);
        for mut row in rows {
            self.1.spend(times([pivots.len() + 1, row.len(), 8]))?;
            for (first, pivot) in &pivots {
                self.clear(&mut row, *first, pivot.iter().enumerate())?;
            }
            let Some(first) = row.iter().position(|c| !self.is_zero(c)) else { continue };
            self.normalize(&mut row[first..])?;
            for (_, pivot) in &mut pivots {
                self.clear(pivot, first, row.iter().enumerate())?;
            }
            self.hold(&mut held, &row)?;
            pivots.insert(pivots.partition_point(|pivot| pivot.0 < first), (first, row));
        }
        Ok(pivots.into_iter().map(|(_, row)| row).collect())
    }
}

//! Lattice reduction that keeps every short vector.
//!
//! The basis and its Gram matrix are exact. Floating point chooses the steps of the reduction, as
//! in Nguyen and Stehlé's L², where an error costs only time. A vector is dropped only on a bound
//! that allows for all rounding.

use crate::budget::{Budget, times};
use crate::error::{Error, Result};

/// The constant in Lovász's condition.
const DELTA: f64 = 0.9;

/// A row is size-reduced when no Gram-Schmidt coefficient is larger.
const ETA: f64 = 0.51;

/// Rows stay shorter than this, so that entries fit in one word and inner products in two.
const MAX_LENGTH: f64 = (1u64 << 61) as f64;

/// A lattice in Z^m, by independent rows.
pub struct Lattice<'a> {
    pub rows: Vec<Vec<i64>>,
    gram: Vec<Vec<i128>>,
    budget: &'a Budget,
}

impl<'a> Lattice<'a> {
    /// `weight` times Z^n.
    pub fn new(n: usize, weight: i64, budget: &'a Budget) -> Result<Self> {
        budget.store(times([n, n, 5]))?;
        let row = |i| (0..n).map(|j| if i == j { weight } else { 0 }).collect::<Vec<_>>();
        let square = |i| row(i).into_iter().map(|entry| i128::from(entry * weight)).collect();
        Ok(Self { rows: (0..n).map(row).collect(), gram: (0..n).map(square).collect(), budget })
    }

    /// Gives each row one more entry, which counts only modulo `modulus`.
    pub fn push_column(&mut self, column: &[i64], modulus: i64) -> Result<()> {
        let (n, width) = (self.rows.len(), self.rows.first().map_or(0, Vec::len));
        self.budget.store(times([n + 1, 4 * n + width]))?;
        self.rows.insert(0, vec![0; width]);
        self.gram.iter_mut().for_each(|products| products.insert(0, 0));
        self.gram.insert(0, vec![0; n + 1]);
        let entries = || std::iter::once(&modulus).chain(column);
        for ((row, products), &entry) in self.rows.iter_mut().zip(&mut self.gram).zip(entries()) {
            row.push(entry);
            for (product, &other) in products.iter_mut().zip(entries()) {
                *product += i128::from(entry) * i128::from(other);
            }
        }
        Ok(())
    }

    /// The reduction of Lenstra, Lenstra and Lovász.
    pub fn reduce(&mut self) -> Result<()> {
        let n = self.rows.len();
        // The Gram-Schmidt coefficients, and the squared lengths of the orthogonal rows.
        let (mut mu, mut squares) = (vec![vec![0.0; n]; n], vec![0.0; n]);
        let (mut products, mut k) = (vec![0.0; n], 0);
        while k < n {
            self.budget.spend(times([k + 4, k / 2 + 12]))?;
            let (earlier, row) = mu.split_at_mut(k);
            let row = &mut row[0];
            for j in 0..k {
                products[j] = self.gram[k][j] as f64 - dot(&earlier[j][..j], &products);
                row[j] = products[j] / squares[j];
            }
            if row[..k].iter().any(|c| c.abs() > ETA) {
                for j in (0..k).rev() {
                    let multiple = row[j].round();
                    if multiple != 0.0 {
                        self.subtract(k, multiple, j)?;
                        row.iter_mut().zip(&earlier[j][..j]).for_each(|(c, d)| *c -= multiple * d);
                    }
                }
                continue;
            }
            squares[k] = self.gram[k][k] as f64 - dot(&row[..k], &products);
            if k > 0 && DELTA * squares[k - 1] > squares[k] + row[k - 1] * products[k - 1] {
                self.rows.swap(k - 1, k);
                self.gram.swap(k - 1, k);
                self.gram.iter_mut().for_each(|products| products.swap(k - 1, k));
                k -= 1;
            } else {
                k += 1;
            }
        }
        Ok(())
    }

    /// Takes a multiple of row `j` from the later row `k`.
    fn subtract(&mut self, k: usize, multiple: f64, j: usize) -> Result<()> {
        self.budget.spend(times([3, self.rows.len()]) + self.rows[k].len() as u64)?;
        let length = |i: usize| (self.gram[i][i] as f64).sqrt();
        if !(..MAX_LENGTH).contains(&(length(k) + multiple.abs() * length(j))) {
            return Err(Error::limit("a lattice needs more precision; this limit is fixed"));
        }
        let (q, wide) = (multiple as i64, i128::from(multiple as i64));
        let (earlier, later) = self.rows.split_at_mut(k);
        later[0].iter_mut().zip(&earlier[j]).for_each(|(entry, other)| *entry -= q * other);
        let mut products = std::mem::take(&mut self.gram[k]);
        products
            .iter_mut()
            .zip(&self.gram[j])
            .for_each(|(product, other)| *product -= wide * other);
        products[k] -= wide * products[j];
        for (row, &product) in
            self.gram.iter_mut().zip(&products).filter(|(row, _)| !row.is_empty())
        {
            row[k] = product;
        }
        self.gram[k] = products;
        Ok(())
    }

    /// Drops last rows that no vector of squared length at most `bound` can involve.
    ///
    /// A computed Cholesky factor `R` of `A` has `R'R = A + E`, where `E` is at most about
    /// `n^2*epsilon` times the diagonal of `A` as a quadratic form (Higham). With the diagonal of
    /// the Gram matrix lowered by more than that, `R` understates every length. A vector whose last
    /// nonzero coordinate is number `k` is then at least `R[k][k]` long.
    pub fn keep_within(&mut self, bound: f64) -> Result<()> {
        let n = self.rows.len();
        self.budget.spend(times([n, n, n / 4 + 8]))?;
        let lowered = 1.0 - 4.0 * ((n + 4) * (n + 4)) as f64 * f64::EPSILON;
        let mut factor: Vec<Vec<f64>> = Vec::new();
        for (k, products) in self.gram.iter().enumerate() {
            let mut row = Vec::with_capacity(k + 1);
            for (j, earlier) in factor.iter().enumerate() {
                row.push((products[j] as f64 - dot(&row, earlier)) / earlier[j]);
            }
            let square = products[k] as f64 * lowered - dot(&row, &row);
            if !square.is_normal() || square < 0.0 {
                return Ok(());
            }
            row.push(square.sqrt());
            factor.push(row);
        }
        let is_short = |k: &usize| factor[*k][*k] <= bound.sqrt() + 1.0;
        let kept = (0..n).rfind(is_short).map_or(0, |k| k + 1);
        self.rows.truncate(kept);
        self.gram.truncate(kept);
        self.gram.iter_mut().for_each(|products| products.truncate(kept));
        Ok(())
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{below, check};

    #[test]
    fn a_planted_relation_is_all_that_is_kept() {
        check(20, |g| {
            let (budget, n, modulus) = (Budget::default(), 12, 1i64 << 36);
            let mut planted: Vec<i64> = (1..n).map(|_| below(g, 2) as i64).collect();
            planted.push(1);
            let sum = |a: &[i64], b: &[i64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<i64>();
            let mut lattice = Lattice::new(n, 1, &budget)?;
            for _ in 0..3 {
                let mut values: Vec<i64> = (1..n).map(|_| below(g, 1 << 36) as i64).collect();
                values.push(-sum(&values, &planted));
                let column: Vec<_> =
                    lattice.rows.iter().map(|r| sum(r, &values) % modulus).collect();
                lattice.push_column(&column, modulus)?;
                lattice.reduce()?;
                lattice.keep_within(n as f64)?;
            }
            assert_eq!(lattice.rows.len(), 1);
            assert!(lattice.rows[0].iter().map(|c| c.abs()).take(n).eq(planted));
            Ok(())
        });
    }
}

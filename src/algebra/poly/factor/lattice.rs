//! Lattice reduction that keeps every short vector.
//!
//! The basis and its Gram matrix are exact. Floating point chooses the steps of the reduction, as
//! in Nguyen and Stehlé's L², where an error costs only time. A vector is dropped only on a bound
//! that allows for all rounding.

use crate::algebra::poly::tuning::{MOST_LOST_BITS, MOST_UPDATES, SMALL_STEP};
use crate::budget::{Budget, times};
use crate::error::{Error, Result};

/// The constant in Lovász's condition.
const DELTA: f64 = 0.9;

/// A row is size-reduced when no Gram-Schmidt coefficient is larger.
const ETA: f64 = 0.51;

/// Rows stay shorter than this, so that entries fit in one word and inner products in two.
const MAX_LENGTH: f64 = (1u64 << 61) as f64;

/// A row that is projected anew has lost a bit of its length, unless rounding leads it in a circle.
const MOST_RESTARTS: u32 = 200;

/// A row against the orthogonal rows before it.
#[derive(Clone)]
struct Projection {
    /// The inner products and the Gram-Schmidt coefficients, of which the first `known` hold.
    products: Vec<f64>,
    mu: Vec<f64>,
    known: usize,
    /// Since they were last found from the Gram matrix: the greatest squared length, and the steps.
    longest: i128,
    updates: u32,
}

impl Projection {
    fn new(n: usize) -> Self {
        Self { products: vec![0.0; n], mu: vec![0.0; n], known: 0, longest: 0, updates: 0 }
    }
}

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

    /// Replaces the last entry of each row. The new ones must be linear in the rows.
    pub fn replace_column(&mut self, column: &[i64]) -> Result<()> {
        self.budget.spend(times([column.len(), column.len(), 4]))?;
        let lasts = self.rows.iter_mut().filter_map(|row| row.last_mut());
        let change = |(last, &new)| [std::mem::replace(last, new), new].map(i128::from);
        let changes = Vec::from_iter(lasts.zip(column).map(change));
        for (products, [old, new]) in self.gram.iter_mut().zip(&changes) {
            for (product, [other_old, other_new]) in products.iter_mut().zip(&changes) {
                *product += new * other_new - old * other_old;
            }
        }
        Ok(())
    }

    /// The reduction of Lenstra, Lenstra and Lovász.
    pub fn reduce(&mut self) -> Result<()> {
        let n = self.rows.len();
        let (mut all, mut squares, mut k) = (vec![Projection::new(n); n], vec![0.0; n], 0);
        let mut restarts = 0;
        while k < n {
            let (earlier, own) = all.split_at_mut(k);
            let own = &mut own[0];
            self.budget.spend(times([k - own.known.min(k) + 4, k / 4 + 20]))?;
            if own.known == 0 {
                (own.longest, own.updates) = (self.gram[k][k], 0);
            }
            for j in own.known..k {
                own.products[j] = self.gram[k][j] as f64 - dot(&earlier[j].mu[..j], &own.products);
                own.mu[j] = own.products[j] / squares[j];
            }
            own.known = k;
            if own.mu[..k].iter().any(|c| c.abs() > ETA) {
                let mut greatest = 0.0f64;
                for j in (0..k).rev() {
                    if own.mu[j].abs() > 0.5 {
                        let multiple = own.mu[j].round();
                        self.subtract(k, multiple, j)?;
                        own.mu
                            .iter_mut()
                            .zip(&earlier[j].mu[..j])
                            .for_each(|(c, d)| *c -= multiple * d);
                        own.mu[j] -= multiple;
                        greatest = greatest.max(multiple.abs());
                    }
                }
                for j in 0..n {
                    self.gram[j][k] = self.gram[k][j];
                }
                (0..k).for_each(|j| own.products[j] = own.mu[j] * squares[j]);
                (own.longest, own.updates) = (own.longest.max(self.gram[k][k]), own.updates + 1);
                if greatest > SMALL_STEP
                    || own.updates > MOST_UPDATES
                    || own.longest >> MOST_LOST_BITS > self.gram[k][k]
                {
                    (own.known, restarts) = (0, restarts + 1);
                    if restarts > MOST_RESTARTS {
                        return Err(imprecise());
                    }
                    continue;
                }
            }
            restarts = 0;
            squares[k] = self.gram[k][k] as f64 - dot(&own.mu[..k], &own.products);
            if k > 0 && DELTA * squares[k - 1] > squares[k] + own.mu[k - 1] * own.products[k - 1] {
                self.budget.spend(times([n, 3]))?;
                self.rows.swap(k - 1, k);
                self.gram.swap(k - 1, k);
                self.gram.iter_mut().for_each(|products| products.swap(k - 1, k));
                all.swap(k - 1, k);
                k -= 1;
                all[k..].iter_mut().for_each(|later| later.known = later.known.min(k));
            } else {
                k += 1;
            }
        }
        Ok(())
    }

    /// Takes a multiple of row `j` from the later row `k`. Column `k` of the Gram matrix is left behind.
    fn subtract(&mut self, k: usize, multiple: f64, j: usize) -> Result<()> {
        self.budget.spend(times([2, self.rows.len()]) + self.rows[k].len() as u64)?;
        let length = |i: usize| (self.gram[i][i] as f64).sqrt();
        if !(..MAX_LENGTH).contains(&(length(k) + multiple.abs() * length(j))) {
            return Err(imprecise());
        }
        let (q, wide) = (multiple as i64, i128::from(multiple as i64));
        let (earlier, later) = self.rows.split_at_mut(k);
        subtract_multiple(&mut later[0], q, &earlier[j]);
        let (earlier, later) = self.gram.split_at_mut(k);
        let products = &mut later[0];
        earlier[j][k] = products[j];
        subtract_multiple(products, wide, &earlier[j]);
        products[k] -= wide * products[j];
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

fn imprecise() -> Error {
    Error::limit("a lattice needs more precision; this limit is fixed")
}

/// `row -= q*other`. Most steps take a row once, which needs no product.
fn subtract_multiple<T: num_traits::Signed + Copy>(row: &mut [T], q: T, other: &[T]) {
    let pairs = row.iter_mut().zip(other);
    if q.is_one() {
        pairs.for_each(|(a, &b)| *a = *a - b);
    } else if (-q).is_one() {
        pairs.for_each(|(a, &b)| *a = *a + b);
    } else {
        pairs.for_each(|(a, &b)| *a = *a - q * b);
    }
}

/// Over the length of the shorter, in four sums that do not wait for each other.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let len = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) = (a[..len].as_chunks::<4>(), b[..len].as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..4 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    a_rest
        .iter()
        .zip(b_rest)
        .fold(sums[0] + sums[1] + (sums[2] + sums[3]), |sum, (a, b)| sum + a * b)
}

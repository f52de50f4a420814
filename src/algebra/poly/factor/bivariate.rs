//! Hensel lifting from `f(x, 0)` to `f(x, t)` over a finite field, and the recombination of lifts
//! by linear algebra on their logarithmic derivatives (Belabas, van Hoeij, Klüners and Steel).

use super::classes;
use crate::algebra::poly::dense::{Dense, DenseRing};
use crate::algebra::poly::finite::FiniteField;
use crate::algebra::poly::tuning::{SPARE_TRACE_TERMS, TINY_FIELD, TINY_FIELD_POINTS};
use crate::algebra::ring::mix;
use crate::budget::times;
use crate::error::Result;

/// For each power of `x`, the coefficients of the powers of `t`. All rows have one length.
pub type Bivariate<F> = Vec<Dense<F>>;

/// The coefficient of `t^m`.
pub fn column<E: Clone + Default>(f: &[Vec<E>], m: usize) -> Vec<E> {
    f.iter().map(|row| row.get(m).cloned().unwrap_or_default()).collect()
}

/// Replaces `t` by `t + by`.
pub fn shift<F: FiniteField>(ring: DenseRing<F>, f: &mut [Dense<F>], by: &F::Elem) -> Result<()> {
    f.iter_mut().try_for_each(|row| ring.shift(row, by))
}

/// A polynomial in `x` as the start of a series. Its rows have no trailing zeros.
fn series<F: FiniteField>(ring: DenseRing<F>, a: &[F::Elem], len: usize) -> Bivariate<F> {
    let row = |c: &F::Elem| {
        let mut row = Vec::with_capacity(len);
        add_at(ring, &mut row, 0, c);
        row
    };
    a.iter().map(row).collect()
}

/// Adds `c*t^m` to a row that has no higher term and no trailing zeros.
fn add_at<F: FiniteField>(ring: DenseRing<F>, row: &mut Dense<F>, m: usize, c: &F::Elem) {
    if !ring.field.is_zero(c) {
        row.resize(m + 1, ring.field.zero());
        row[m] = ring.field.add(&row[m], c);
        ring.trim(row);
    }
}

/// Adds the coefficient of `t^m` in `a*b` to `sum`. The rows of a true factor end early, and then
/// most pairs of rows do not reach that power.
fn add_product_at<F: FiniteField>(
    ring: DenseRing<F>,
    sum: &mut [Dense<F>],
    [a, b]: [&[Dense<F>]; 2],
    m: usize,
) -> Result<()> {
    let longest = b.iter().map(Vec::len).max().unwrap_or(0);
    let mut totals = ring.zeros(sum.len() as u64)?;
    for (i, a) in a.iter().enumerate().filter(|(_, a)| a.len() + longest > m + 1) {
        let a = &a[..a.len().min(m + 1)];
        ring.pay_convolutions(b.len(), (a.len() + longest).saturating_sub(m + 1))?;
        for (total, b) in totals[i..].iter_mut().zip(b) {
            *total = ring.field.add(total, &ring.product_coefficient(a, b, m));
        }
    }
    sum.iter_mut().zip(&totals).for_each(|(row, c)| add_at(ring, row, m, c));
    Ok(())
}

/// The monic factors of `f` modulo `t^len` that begin as `starts`, whose product is `f(x, 0)` made
/// monic. `None` unless those are coprime.
fn lift<F: FiniteField>(
    ring: DenseRing<F>,
    f: &[Dense<F>],
    starts: &[Dense<F>],
    len: usize,
) -> Result<Option<Vec<Bivariate<F>>>> {
    let (field, image) = (ring.field, column(f, 0));
    ring.budget.hold(times([starts.len() + 2, f.len(), len + 4, field.words()]))?;
    let inverses = starts.iter().map(|u| ring.inverse_mod(&ring.div(&image, u)?, u));
    let Some(inverses) = inverses.collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };

    // Product k is the leading coefficient of f times the first k factors.
    let mut products = vec![vec![f[f.len() - 1].clone()]];
    ring.trim(&mut products[0][0]);
    let (mut factors, mut heads) = (Vec::new(), vec![vec![image[f.len() - 1].clone()]]);
    for (k, u) in starts.iter().enumerate() {
        heads.push(ring.mul(&heads[k], u)?);
        products.push(series(ring, &heads[k + 1], len));
        factors.push(series(ring, u, len));
    }
    for m in 1..len {
        for (k, factor) in factors.iter().enumerate() {
            let (earlier, later) = products.split_at_mut(k + 1);
            add_product_at(ring, &mut later[0], [&earlier[k], factor], m)?;
        }
        let error = ring.combine(column(f, m), -1, &column(&products[starts.len()], m))?;
        let mut change = Vec::new();
        for (k, u) in starts.iter().enumerate() {
            let step = ring.mul_mod(&ring.rem(&error, u)?, &inverses[k], u)?;
            factors[k].iter_mut().zip(&step).for_each(|(row, c)| add_at(ring, row, m, c));
            change = ring.combine(ring.mul(&change, u)?, 1, &ring.mul(&heads[k], &step)?)?;
            products[k + 1].iter_mut().zip(&change).for_each(|(row, c)| add_at(ring, row, m, c));
        }
    }
    factors.iter_mut().flatten().for_each(|row| row.resize(len, field.zero()));
    Ok(Some(factors))
}

/// The factors of `f` that begin as the monic `starts`, each scaled to have the leading coefficient
/// of `f`. `None` if a test at a random point shows that there are no such polynomials.
pub fn factors<F: FiniteField>(
    ring: DenseRing<F>,
    f: &[Dense<F>],
    starts: &[Dense<F>],
    seed: u64,
) -> Result<Option<Vec<Bivariate<F>>>> {
    let (field, lead) = (ring.field, &f[f.len() - 1]);
    let Some(mut factors) = lift(ring, f, starts, lead.len())? else { return Ok(None) };
    let trimmed = &lead[..=degree(ring, lead)];
    for row in factors.iter_mut().flatten() {
        *row = ring.mul_low(row, trimmed, lead.len())?;
    }
    let is_tiny = field.degree() == 1 && field.characteristic() < TINY_FIELD.into();
    for point in 0..if is_tiny { TINY_FIELD_POINTS } else { 1 } {
        ring.pay(times([f.len(), lead.len(), 6]))?;
        let [x, t] = [3, 4].map(|label| field.random(mix(seed, label + 2 * point)));
        let value = |g: &[Dense<F>]| {
            ring.evaluate(&g.iter().map(|row| ring.evaluate(row, &t)).collect::<Vec<_>>(), &x)
        };
        let product = factors.iter().fold(field.one(), |product, g| field.mul(&product, &value(g)));
        let excess = field.pow(&ring.evaluate(lead, &t), starts.len() as u64 - 1);
        if product != field.mul(&excess, &value(f)) {
            return Ok(None);
        }
    }
    Ok(Some(factors))
}

/// Multiplies together those of `starts` that provably belong to one irreducible factor of `f`,
/// until all lift to polynomials. `None` for bad luck.
pub fn merge<F: FiniteField>(
    ring: DenseRing<F>,
    f: &[Dense<F>],
    starts: Vec<Dense<F>>,
    seed: u64,
) -> Result<Option<Vec<Dense<F>>>> {
    let Some(mut starts) = merge_by_traces(ring, f, starts)? else { return Ok(None) };
    let mut extra = 2 + f[0].len() / 4;
    while starts.len() > 1 && factors(ring, f, &starts, seed)?.is_none() {
        // This precision is enough for the relations to be those of the true factors alone.
        if extra > 4 * f.len() * f[0].len() {
            return Ok(None);
        }
        let Some(lifts) = lift(ring, f, &starts, f[0].len() + extra)? else { return Ok(None) };
        let mut relations = Echelon::new(ring);
        for k in 0..2 + starts.len() / extra {
            let x = ring.field.random(mix(mix(seed, extra as u64), k as u64));
            let tails = lifts.iter().map(|g| logarithmic_tail(ring, f, g, &x));
            if let Some(tails) = tails.collect::<Result<Option<Vec<_>>>>()? {
                (0..extra).try_for_each(|m| relations.insert(column(&tails, m)))?;
            }
        }
        starts = relations.merged(&starts)?;
        extra *= 2;
    }
    Ok(Some(starts))
}

/// Merges by the sums of the roots alone, if few terms of them can tell (Sasaki).
///
/// No root grows faster in `t` than the steepest slope from the leading coefficient. So that
/// coefficient times the sum of the roots of a true factor is a polynomial of known degree.
fn merge_by_traces<F: FiniteField>(
    ring: DenseRing<F>,
    f: &[Dense<F>],
    starts: Vec<Dense<F>>,
) -> Result<Option<Vec<Dense<F>>>> {
    let (lead, lower) = (&f[f.len() - 1], (1..).zip(f.iter().rev().skip(1)));
    let top = degree(ring, lead);
    let slope = lower.map(|(gap, row)| degree(ring, row).saturating_sub(top) / gap).max();
    let known = top + slope.unwrap_or(0) + 1;
    let len = known + starts.len() + SPARE_TRACE_TERMS;
    if starts.len() == 1 || 2 * len > lead.len() {
        return Ok(Some(starts));
    }
    let Some(lifts) = lift(ring, f, &starts, len)? else { return Ok(None) };
    let traces = lifts.iter().map(|g| ring.mul_low(&g[g.len() - 2], lead, len));
    let (traces, mut relations) = (traces.collect::<Result<Vec<_>>>()?, Echelon::new(ring));
    (known..len).try_for_each(|m| relations.insert(column(&traces, m)))?;
    relations.merged(&starts).map(Some)
}

/// The degree of a row; 0 for zero.
fn degree<F: FiniteField>(ring: DenseRing<F>, row: &[F::Elem]) -> usize {
    row.iter().rposition(|c| !ring.field.is_zero(c)).unwrap_or(0)
}

/// The terms of the series `f*g'/g` at `x` past the degree of `f`. They are additive in `g`, and
/// zero for a true factor. `None` if `g` is not a unit there.
fn logarithmic_tail<F: FiniteField>(
    ring: DenseRing<F>,
    f: &[Dense<F>],
    g: &[Dense<F>],
    x: &F::Elem,
) -> Result<Option<Dense<F>>> {
    let (field, len) = (ring.field, g[0].len());
    ring.pay(times([f.len() + 2 * g.len(), len]))?;
    let (mut value, mut slope) = (ring.zeros(len as u64)?, ring.zeros(len as u64)?);
    for row in g.iter().rev() {
        for ((value, slope), c) in value.iter_mut().zip(&mut slope).zip(row) {
            *slope = field.mul_add(slope, x, value);
            *value = field.mul_add(value, x, c);
        }
    }
    let Some(inverse) = ring.invert(&value[0])? else { return Ok(None) };
    ring.pay_convolutions(len, len / 2)?;
    let mut ratio = Vec::new();
    for (m, c) in slope.iter().enumerate() {
        let known = ring.product_coefficient(&ratio, &value, m);
        ratio.push(field.mul(&field.sub(c, &known), &inverse));
    }
    let at_x: Dense<F> = (0..f[0].len()).map(|m| ring.evaluate(&column(f, m), x)).collect();
    Ok(Some(ring.mul_low(&at_x, &ratio, len)?.split_off(at_x.len())))
}

/// Homogeneous linear equations in reduced echelon form, each with the unknown that it solves for.
struct Echelon<'a, F: FiniteField> {
    ring: DenseRing<'a, F>,
    rows: Vec<(usize, Vec<F::Elem>)>,
}

impl<'a, F: FiniteField> Echelon<'a, F> {
    fn new(ring: DenseRing<'a, F>) -> Self {
        Self { ring, rows: Vec::new() }
    }

    fn insert(&mut self, mut row: Vec<F::Elem>) -> Result<()> {
        let (ring, field) = (self.ring, self.ring.field);
        ring.pay(times([self.rows.len() + 1, row.len(), 2]))?;
        for (pivot, other) in &self.rows {
            let factor = field.neg(&row[*pivot]);
            ring.add_multiple(&mut row, &factor, other);
        }
        let Some(pivot) = row.iter().position(|c| !field.is_zero(c)) else { return Ok(()) };
        let inverse = ring.invert(&row[pivot])?.unwrap_or_default();
        let row = ring.scale(row, &inverse)?;
        for (_, other) in &mut self.rows {
            let factor = field.neg(&other[pivot]);
            ring.add_multiple(other, &factor, &row);
        }
        self.rows.push((pivot, row));
        Ok(())
    }

    /// The products of those of `starts` whose unknowns are equal in every solution.
    fn merged(&self, starts: &[Dense<F>]) -> Result<Vec<Dense<F>>> {
        let (field, unknowns) = (self.ring.field, starts.len());
        self.ring.pay(times([unknowns; 3]))?;
        // Each unknown as a combination of the free ones.
        let mut forms = vec![vec![field.zero(); unknowns]; unknowns];
        (0..unknowns).for_each(|i| forms[i][i] = field.one());
        for (pivot, row) in &self.rows {
            self.ring.add_multiple(&mut forms[*pivot], &field.neg(&field.one()), row);
        }
        let product = |class: &Vec<usize>| {
            class.iter().try_fold(vec![field.one()], |a, &i| self.ring.mul(&a, &starts[i]))
        };
        classes(unknowns, |i, j| forms[i] == forms[j]).iter().map(product).collect()
    }
}

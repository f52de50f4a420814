//! Gcds of dense polynomials: Euclid's algorithm, with the half-gcd for long ones.
//!
//! The first half of the quotients depends only on the upper halves of the arguments. So it is
//! found recursively, as a matrix, and applied to the lower halves by fast products (Knuth,
//! Schönhage; in the form of Thull and Yap). Every matrix is invertible, so no step changes the gcd.

use super::{Dense, DenseRing};
use crate::algebra::poly::finite::{FiniteField, Sums};
use crate::algebra::poly::tuning::{HALF_GCD_TRANSFORMS, SHORT_EUCLID, SPARSE_RATIO};
use crate::budget::times;
use crate::error::Result;

/// A remainder `r = s*a + t*b`, as `[r, s, t]`.
type Row<F> = [Dense<F>; 3];

/// What a resultant needs to know of one step.
pub struct Step<F: FiniteField> {
    /// The degree of the quotient, and the leading coefficient of the divisor.
    pub gap: usize,
    pub lead: F::Elem,
    /// Whether the dividend was first multiplied by the square of that.
    pub is_scaled: bool,
}

impl<F: FiniteField> DenseRing<'_, F> {
    /// A gcd, up to a unit, with no leading zeros.
    pub fn gcd(self, mut a: Dense<F>, mut b: Dense<F>) -> Result<Dense<F>> {
        if let Some(gcd) = self.field.packed_gcd([&a, &b], self.budget)? {
            return Ok(gcd);
        }
        self.trim(&mut a);
        self.trim(&mut b);
        let mut halves = true;
        while b.len() > 1 {
            // Both only get shorter, so the half-gcd is not priced again once it has lost.
            halves = halves && self.half_gcd_wins(a.len().min(b.len()));
            if a.len() >= b.len() && halves && self.is_dense(&b) {
                let remainder = self.rem(&a, &self.monic(b.clone())?)?;
                [[b, ..], [a, ..]] = self.half_gcd(b, remainder, false, &mut Vec::new())?;
            } else if a.len() >= b.len() {
                self.reduce(&mut a, &b)?;
            }
            std::mem::swap(&mut a, &mut b);
        }
        Ok(if b.is_empty() { a } else { b })
    }

    pub(super) fn half_gcd_wins(self, len: usize) -> bool {
        let euclid = times([len, len, self.field.cost()]);
        len > SHORT_EUCLID && self.transforms_cost(HALF_GCD_TRANSFORMS, len) < euclid
    }

    pub(super) fn is_dense(self, a: &[F::Elem]) -> bool {
        a.iter().filter(|c| !self.field.is_zero(c)).count() * SPARSE_RATIO >= a.len()
    }

    /// The two remainders on either side of half the degree of `a`, which is longer than `b`.
    /// Their multipliers are right only if `with_matrix`.
    pub(super) fn half_gcd(
        self,
        a: Dense<F>,
        b: Dense<F>,
        with_matrix: bool,
        steps: &mut Vec<Step<F>>,
    ) -> Result<[Row<F>; 2]> {
        let (half, one) = (a.len() / 2, || vec![self.field.one()]);
        if b.len() <= half || a.len() <= SHORT_EUCLID {
            let mut rows = [[a, one(), Vec::new()], [b, Vec::new(), one()]];
            while rows[1][0].len() > half {
                self.step(&mut rows, steps)?;
            }
            return Ok(rows);
        }
        let mut rows = self.half_gcd_above(&a, &b, half, steps)?;
        if rows[1][0].len() > half {
            self.step(&mut rows, steps)?;
        }
        let [[c, s, t], [d, u, v]] = &rows;
        if d.len() <= half {
            return Ok(rows);
        }
        let mut next = self.half_gcd_above(c, d, 2 * half + 1 - c.len(), steps)?;
        if with_matrix {
            let [[_, e, f], [_, g, h]] = &next;
            let pairs: [&[_]; 4] =
                [&[(0, 4), (1, 6)], &[(0, 5), (1, 7)], &[(2, 4), (3, 6)], &[(2, 5), (3, 7)]];
            let product = self.sums(&Sums { factors: &[e, f, g, h, s, t, u, v], pairs: &pairs })?;
            let entries = next.iter_mut().flat_map(|row| &mut row[1..]);
            entries.zip(product).for_each(|(entry, value)| *entry = value);
        }
        Ok(next)
    }

    /// The rows of `a` and `b` for the half-gcd of their coefficients from `x^cut` up.
    fn half_gcd_above(
        self,
        a: &[F::Elem],
        b: &[F::Elem],
        cut: usize,
        steps: &mut Vec<Step<F>>,
    ) -> Result<[Row<F>; 2]> {
        let mut rows = self.half_gcd(a[cut..].to_vec(), b[cut..].to_vec(), true, steps)?;
        let [[_, s, t], [_, u, v]] = &rows;
        let factors: [&[_]; 6] = [s, t, u, v, &a[..cut], &b[..cut]];
        let lows =
            self.sums(&Sums { factors: &factors, pairs: &[&[(0, 4), (1, 5)], &[(2, 4), (3, 5)]] })?;
        for ([remainder, ..], low) in rows.iter_mut().zip(lows) {
            remainder.splice(..0, self.zeros(cut as u64)?);
            *remainder = self.combine(std::mem::take(remainder), 1, &low)?;
        }
        Ok(rows)
    }

    /// One step of Euclid's algorithm. The second remainder is not zero, and is no longer than the first.
    pub(super) fn step(self, rows: &mut [Row<F>; 2], steps: &mut Vec<Step<F>>) -> Result<()> {
        let [high, low] = rows;
        let (gap, lead) = (high[0].len() - low[0].len(), low[0][low[0].len() - 1].clone());
        let is_scaled = gap <= 1 && low[0].len() > 1;
        steps.push(Step { gap, lead, is_scaled });
        if is_scaled {
            high[0].resize(low[0].len() + 1, self.field.zero());
            let quotient = self.linear_quotient(&high[0], &low[0]);
            let mut used = high.iter_mut().zip(&*low).filter(|(a, b)| a.len() + b.len() > 0);
            used.try_for_each(|(a, b)| self.eliminate(a, &quotient, b))?;
        } else {
            let inverse = self.invert(&low[0][low[0].len() - 1])?.unwrap_or_default();
            let quotient = self.div(&high[0], &self.scale(low[0].clone(), &inverse)?)?;
            let quotient = self.scale(quotient, &inverse)?;
            for (a, b) in high.iter_mut().zip(&*low) {
                *a = self.combine(std::mem::take(a), -1, &self.mul(&quotient, b)?)?;
            }
        }
        rows.swap(0, 1);
        Ok(())
    }

    /// `[c, q0, q1]` such that `c*a + (q1*x + q0)*b` is shorter than `b`, for an `a` that is one
    /// longer. This is the usual step, and it needs no inverse.
    #[inline]
    fn linear_quotient(self, a: &[F::Elem], b: &[F::Elem]) -> [F::Elem; 3] {
        let (field, degree) = (self.field, b.len() - 1);
        let (lead, top, next) = (&b[degree], &a[degree + 1], &a[degree]);
        let q0 = field.sub(&field.mul(top, &b[degree - 1]), &field.mul(lead, next));
        [field.mul(lead, lead), q0, field.neg(&field.mul(lead, top))]
    }

    /// Replaces `a` by `c*a + (q1*x + q0)*b`.
    #[inline]
    fn eliminate(self, a: &mut Dense<F>, [c, q0, q1]: &[F::Elem; 3], b: &[F::Elem]) -> Result<()> {
        let field = self.field;
        a.resize(a.len().max(b.len() + 1), field.zero());
        self.pay(a.len() as u64 + 8)?;
        if let [_, above @ ..] = b {
            field.combine_rows(&mut a[1..b.len()], c, [(q0, above), (q1, b)]);
        }
        a[b.len()..].iter_mut().for_each(|a| *a = field.mul(c, a));
        if let Some((first, last)) = b.first().zip(b.last()) {
            a[0] = field.mul_add(c, &a[0], &field.mul(q0, first));
            a[b.len()] = field.mul_add(q1, last, &a[b.len()]);
        }
        self.trim(a);
        Ok(())
    }

    /// Replaces `a` by a unit times its remainder modulo `b`, which is not constant and no longer.
    pub(super) fn reduce(self, a: &mut Dense<F>, b: &[F::Elem]) -> Result<()> {
        let (field, degree) = (self.field, b.len() - 1);
        if a.len() <= b.len() + 1 {
            a.resize(b.len() + 1, field.zero());
            return self.eliminate(a, &self.linear_quotient(a, b), b);
        }
        self.budget.spend(a.len() as u64)?;
        let minus_inverse = field.neg(&self.invert(&b[degree])?.unwrap_or_default());
        for top in (degree..a.len()).rev() {
            if !field.is_zero(&a[top]) {
                self.pay(b.len() as u64 + 4)?;
                let factor = field.mul(&a[top], &minus_inverse);
                self.add_multiple(&mut a[top - degree..top], &factor, b);
            }
        }
        a.truncate(degree);
        self.trim(a);
        Ok(())
    }
}

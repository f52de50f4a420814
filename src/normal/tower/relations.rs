//! Multiplicative relations among bases that hold roots, which factoring cannot show. Lattice
//! reduction on balls proposes them, and the ring proves them.

use super::state::Tower;
use super::value::{Exponent, Value};
use crate::FxIndexSet;
use crate::algebra::poly::factor::lattice::Lattice;
use crate::algebra::ring::{IBig, bit_length};
use crate::budget::Budget;
use crate::error::Result;

/// The bits that one column of the lattice reads.
const COLUMN_BITS: u32 = 24;

/// The last bits of a column are left unread, since rounding reaches them.
const SPARE_BITS: u32 = 40;

/// The bits of the largest exponent that is sought: among constants, and among other bases.
const CONSTANT_BITS: u32 = 13;
const VARIABLE_BITS: u32 = 6;

const MOST_BASES: usize = 40;

/// What proposing the relations may cost, and proving one.
const SHARE: u64 = 100_000_000;
const PROOF_SHARE: u64 = 25_000_000;

impl Tower<'_> {
    /// Looks for relations that bear on a `residual`, and says whether there are new ones.
    pub(super) fn find_relations(&mut self, residual: &Value) -> Result<bool> {
        let bases = self.candidate_bases(residual)?;
        let is_doubtful = |base: &Value| match base.factors[..] {
            [(factor, _)] => self.ring.has_roots(self.ring.poly(factor)),
            _ => bit_length(base.scale.numer()) > 40,
        };
        if !bases.iter().any(is_doubtful) || bases.len() > MOST_BASES {
            return Ok(false);
        }
        let known = self.case.relations.len();
        let mut rows = self.attempt(SHARE, |this| this.propose(&bases))?.unwrap_or_default();
        while let Some(row) = rows.pop() {
            let Some(pivot) = self.pivot(&bases, &row)? else { continue };
            let powers = || bases.iter().zip(row.iter().copied()).filter(|power| power.1 != 0);
            let holds = self.attempt(PROOF_SHARE, |this| {
                let above = this.ring.product(powers().map(|(base, e)| (base, e.max(0))))?;
                let below = this.ring.product(powers().map(|(base, e)| (base, (-e).max(0))))?;
                let difference = this.ring.sub(&above, &below)?;
                Ok(this.cleaned(difference)?.is_zero())
            })?;
            // A base that was solved for is not used again, so that no relation leads back to itself.
            if holds == Some(true)
                && powers().all(|(base, _)| !self.case.relations.contains_key(base))
            {
                let others = powers().filter(|power| *power.0 != bases[pivot]);
                let relation = [(&bases[pivot], row[pivot])].into_iter().chain(others);
                let relation = relation.map(|(base, e)| (base.clone(), e)).collect();
                self.case.relations.insert(bases[pivot].clone(), relation);
                rows.iter_mut().for_each(|other| eliminate(other, &row, pivot));
            }
        }
        Ok(self.case.relations.len() > known)
    }

    fn candidate_bases(&mut self, residual: &Value) -> Result<Vec<Value>> {
        let mut reached = self.reached(residual);
        // If `a + b*sqrt(f)` is zero, `f` is the square of `a/b`.
        for &(factor, _) in residual.factors.iter().filter(|power| power.1 > 0) {
            for part in self.square_root_parts(factor)?.into_iter().flatten() {
                let bases = self.split(&part)?;
                let log = self.log_sum(&bases)?;
                reached.extend(self.reached(&log));
            }
        }
        let mut bases = FxIndexSet::default();
        for (base, log) in &self.pass.bases {
            let is_own = |var: &_| reached.contains(var) && self.generators.as_log(*var).is_some();
            if !self.case.relations.contains_key(base)
                && self.ring.generators(log).iter().any(is_own)
            {
                let vars = self.ring.generators(base).into_iter().filter(|&var| {
                    self.generators.is_exponential(var) && self.ring.degree(var).is_none()
                });
                bases.extend(vars.map(|var| {
                    Value::monomial([(var, Exponent::new(1, self.ring.denominator(var)))])
                }));
                bases.insert(base.clone());
            }
        }
        Ok(bases.into_iter().collect())
    }

    /// Short vectors that take the logarithms of the bases near multiples of 2πi, the shortest last.
    fn propose(&mut self, bases: &[Value]) -> Result<Vec<Vec<i64>>> {
        let constants = bases.iter().filter(|base| self.is_constant(base)).count() as u32;
        let (points, bits) =
            if constants as usize == bases.len() { (1, CONSTANT_BITS) } else { (3, VARIABLE_BITS) };
        let digits =
            ((bits + 3) * (bases.len() as u32 / points).max(constants)).div_ceil(COLUMN_BITS) + 1;
        let precision = COLUMN_BITS * digits + SPARE_BITS;
        let mut columns = Vec::new();
        for point in 0..points {
            let probe = self.probe(precision + 40, (point + 1).into());
            let (balls, mut pair) = (&probe.balls, [Vec::new(), Vec::new()]);
            let turn = balls.mul(&balls.pi()?, &balls.integer(&2.into())?)?;
            for base in bases {
                let ball = self.ball(base, &probe)?;
                let is_left = ball.bounds()[1] < 0.0;
                let log =
                    balls.div(&balls.log(&if is_left { ball.neg() } else { ball })?, &turn)?;
                let [Some(re), Some(im)] =
                    [log.re(), log.im()].map(|x| x.scaled_integer(precision))
                else {
                    return Ok(Vec::new());
                };
                // Real parts should cancel outright, and an odd scale keeps them off the integers.
                pair[0].push((re * 1_234_567) >> 20usize);
                pair[1].push(im + (IBig::from(is_left) << (precision as usize - 1)));
            }
            columns.extend(pair);
        }
        short_relations(&columns, precision, bits, self.budget())
    }

    /// The base to solve a relation for. Nothing that may be zero must end up in a denominator.
    fn pivot(&mut self, bases: &[Value], row: &[i64]) -> Result<Option<usize>> {
        let mut may_vanish = Vec::new();
        for (index, base) in bases.iter().enumerate().filter(|&(index, _)| row[index] != 0) {
            may_vanish.extend((!self.is_nonzero(base)?).then_some(index));
        }
        let side = |index: usize, sign: i64| {
            may_vanish.iter().any(|&k| k != index && row[k].signum() == sign)
        };
        let serves = |&index: &usize| {
            let sign = row[index].signum();
            let is_exponential =
                bases[index].monomial.iter().any(|x| self.generators.is_exponential(x.0));
            sign != 0 && !is_exponential && (!side(index, sign) || !side(index, -sign))
        };
        let rank = |&index: &usize| {
            let vars = self.ring.generators(&bases[index]);
            let depth = vars.iter().map(|&var| self.generators.depth(var) + 1).max();
            (depth, -row[index].abs(), index)
        };
        Ok((0..bases.len()).filter(serves).max_by_key(rank))
    }
}

/// Vectors of about `bits` bits whose product with each column is near a multiple of `2^precision`,
/// the shortest last. The columns are read a few bits at a time, so the lattice stays in words.
pub fn short_relations(
    columns: &[Vec<IBig>],
    precision: u32,
    bits: u32,
    budget: &Budget,
) -> Result<Vec<Vec<i64>>> {
    let width = columns.first().map_or(0, Vec::len);
    let mut lattice = Lattice::new(width, 1, budget)?;
    for digit in 1..=(precision - SPARE_BITS) / COLUMN_BITS {
        for column in columns {
            let entry = |row: &Vec<i64>| {
                let sum: IBig = row.iter().zip(column).map(|(e, x)| x * e).sum();
                let rounded =
                    ((sum >> (precision - COLUMN_BITS * digit - 1) as usize) + 1) >> 1usize;
                let half = 1 << (COLUMN_BITS - 1);
                i64::try_from((rounded + half) & IBig::from(2 * half - 1)).unwrap_or(0) - half
            };
            lattice
                .push_column(&Vec::from_iter(lattice.rows.iter().map(entry)), 1 << COLUMN_BITS)?;
            lattice.reduce()?;
            lattice.keep_within(4f64.powi(bits as i32))?;
            if lattice.rows.is_empty() {
                return Ok(Vec::new());
            }
        }
    }
    Ok(lattice.rows.iter().rev().map(|row| row[..width].to_vec()).collect())
}

/// Clears one place of a relation by a multiple of another. One that grows too large is dropped.
fn eliminate(other: &mut [i64], row: &[i64], pivot: usize) {
    let common = num_integer::gcd(row[pivot], other[pivot]);
    let (a, b) = (row[pivot] / common, other[pivot] / common);
    let entry = |(x, y): (&i64, &i64)| {
        x.checked_mul(a)?.checked_sub(y.checked_mul(b)?).filter(|e| e.abs() < 1 << 20)
    };
    match other.iter().zip(row).map(entry).collect::<Option<Vec<_>>>() {
        Some(new) => other.copy_from_slice(&new),
        None => other.fill(0),
    }
}

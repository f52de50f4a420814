//! Linear algebra over Q, on rows of integers.
//!
//! An echelon form comes from its images modulo primes, and is then certain: it has as many rows as
//! the rank modulo a prime, which the true rank is at least, and they are checked to span every row.

use super::matrix::{Linear, Matrix, Scaled};
use super::words::{Pivot, Words};
use crate::algebra::poly::accumulator::{Accumulator, Cell, Limbs};
use crate::algebra::poly::tuning::{LONG_PAIR_COST, PRIME_COST};
use crate::algebra::poly::univariate::integers::{dot, words};
use crate::algebra::ring::{
    Combination, IBig, Integers, PrimeField, Primes, Representation, Ring, Ufd, bit_length,
    integer_gcd, rational_reconstruction,
};
use crate::budget::{Budget, product_cost, times};
use crate::error::Result;

/// A normalized vector is primitive, and its first entry is positive.
pub struct Rationals(pub Budget);

/// An echelon form modulo a prime.
type Image = (PrimeField, Vec<Pivot>);

impl Rationals {
    fn image<'a>(
        &self,
        field: PrimeField,
        rows: impl Iterator<Item = &'a Vec<IBig>> + Clone,
    ) -> Result<Image> {
        self.0.spend(PRIME_COST + rows.clone().map(|row| 3 * words(row) as u64).sum::<u64>())?;
        let reduce = |row: &Vec<IBig>| row.iter().map(|c| field.lift(field.integer(c))).collect();
        Ok((field, Words::new(field.modulus(), &self.0).pivots(rows.map(reduce))?))
    }

    /// The normalized rows that have these images, if their fractions are short enough to tell.
    fn reconstruct(&self, images: &[Image]) -> Result<Option<Vec<Vec<IBig>>>> {
        let primes = Combination::new(images.iter().map(|image| image.0).collect(), &self.0)?;
        let (modulus, size) = (primes.modulus(), images.len());
        let mut rows = Vec::new();
        for k in 0..images[0].1.len() {
            // Most entries need no more than the denominator so far.
            let (mut row, mut denominator) = (Vec::<IBig>::new(), IBig::ONE);
            for column in 0..images[0].1[k].row.len() {
                let residues =
                    images.iter().map(|(field, pivots)| field.word(pivots[k].row[column]));
                let mut c = primes.integer(residues)?;
                if !c.is_zero() {
                    self.0.spend(3 * product_cost(size, size))?;
                    c = Representation::Symmetric.reduce(&(c * &denominator), modulus);
                }
                if 2 * bit_length(&c) >= bit_length(modulus) {
                    self.0.spend(times([20 * size, 100 + 4 * size]))?;
                    let Some((top, bottom)) = rational_reconstruction(&c, modulus)? else {
                        return Ok(None);
                    };
                    denominator *= &bottom;
                    if 2 * bit_length(&denominator) > bit_length(modulus) {
                        return Ok(None);
                    }
                    self.0.spend(times([row.len(), size + 20]))?;
                    row.iter_mut().for_each(|earlier| *earlier *= &bottom);
                    c = top;
                }
                row.push(c);
            }
            rows.push(row);
        }
        Ok(Some(rows))
    }

    /// Whether a reduced echelon form, with these first columns, spans the rows.
    fn spans<'a>(
        &self,
        (echelon, columns): (&[Vec<IBig>], &[usize]),
        rows: impl Iterator<Item = &'a Vec<IBig>>,
    ) -> Result<bool> {
        let mut common = IBig::ONE;
        for (row, &column) in echelon.iter().zip(columns) {
            self.0.spend(times([
                Integers.words(&common) + 5,
                Integers.words(&row[column]) + 5,
                4,
            ]))?;
            common = Integers.lcm(&common, &row[column])?;
        }
        let fills: Vec<_> =
            echelon.iter().zip(columns).map(|(row, &at)| &common / &row[at]).collect();
        for row in rows {
            let weights = fills.iter().zip(columns).map(|(fill, &at)| self.mul(fill, &row[at]));
            let weights = weights.collect::<Result<Vec<_>>>()?;
            for (at, c) in
                row.iter().enumerate().filter(|(at, _)| columns.binary_search(at).is_err())
            {
                let pairs = weights.iter().zip(echelon).map(|(weight, row)| (weight, &row[at]));
                if dot(pairs, &self.0)? != self.mul(c, &common)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// The echelon form; `None` if the next prime turns out to be unlucky.
    fn try_echelon(
        &self,
        rows: &[Vec<IBig>],
        primes: &mut Primes,
    ) -> Result<Option<Vec<Vec<IBig>>>> {
        let firsts = |image: &Image| image.1.iter().map(|pivot| pivot.column).collect::<Vec<_>>();
        let mut images = vec![self.image(primes.next_field(), rows.iter())?];
        let columns = firsts(&images[0]);
        let mut is_source = vec![false; rows.len()];
        images[0].1.iter().for_each(|pivot| is_source[pivot.source] = true);
        let part = |wanted: bool| {
            rows.iter().zip(&is_source).filter(move |(_, is)| **is == wanted).map(|(row, _)| row)
        };
        loop {
            if let Some(echelon) = self.reconstruct(&images)?
                && self.spans((&echelon, &columns), part(true))?
            {
                return Ok(self.spans((&echelon, &columns), part(false))?.then_some(echelon));
            }
            for _ in 0..=images.len() / 3 {
                self.0.hold(times([images.len(), columns.len(), rows[0].len(), 2]))?;
                let image = self.image(primes.next_field(), part(true))?;
                // An unlucky prime loses a pivot, or moves one to the right.
                match firsts(&image) {
                    own if own == columns => images.push(image),
                    own if own.len() == columns.len() && own < columns => return Ok(None),
                    _ => {}
                }
            }
        }
    }
}

impl Linear for Rationals {
    type Elem = IBig;

    fn one(&self) -> IBig {
        IBig::ONE
    }

    fn zero(&self) -> IBig {
        IBig::ZERO
    }

    fn is_zero(&self, c: &IBig) -> bool {
        c.is_zero()
    }

    fn mul(&self, a: &IBig, b: &IBig) -> Result<IBig> {
        self.0.spend(40 + product_cost(Integers.words(a), Integers.words(b)))?;
        Ok(a * b)
    }

    fn words(&self, c: &IBig) -> usize {
        Integers.words(c) + 3
    }

    fn normalize(&self, vector: &mut [IBig]) -> Result<()> {
        let mut content = IBig::ZERO;
        for c in vector.iter() {
            if !content.is_one() {
                self.0.spend(times([Integers.words(&content) + 5, Integers.words(c) + 5, 3]))?;
                content = integer_gcd(&content, c);
            }
        }
        content *= vector[0].sign();
        vector.iter_mut().for_each(|c| *c /= &content);
        Ok(())
    }

    fn remainders(&self, matrix: &Matrix<IBig>) -> Result<Vec<Scaled<IBig>>> {
        let sizes = matrix.pivots.iter().map(|pivot| {
            pivot.as_ref().map_or(0, |row| words(row.coefficients) / row.columns.len() - 2)
        });
        let (sizes, mut sums) =
            (sizes.collect::<Vec<_>>(), vec![Limbs::default(); matrix.pivots.len()]);
        self.0.spend(times([sums.len(), 60]))?;
        // A row is first multiplied by what the rows before it needed, which is most often enough.
        let (mut scale, mut all, mut held) = (IBig::ONE, Vec::new(), 0);
        for row in &matrix.rows {
            self.0.spend(
                times([sums.len(), 4]) + times([words(row.coefficients), Integers.words(&scale)]),
            )?;
            for (&at, c) in row.columns.iter().zip(row.coefficients) {
                sums[at as usize].add_product(c, &scale)?;
            }
            let mut rest: Vec<IBig> = Vec::with_capacity(matrix.free.len());
            for (column, pivot) in matrix.pivots.iter().enumerate() {
                let c = sums[column].take();
                let Some(pivot) = pivot else {
                    rest.push(c);
                    continue;
                };
                if c.is_zero() {
                    continue;
                }
                let (lead, size) = (&pivot.coefficients[0], Integers.words(&c));
                let each = LONG_PAIR_COST + product_cost(size, sizes[column]);
                self.0.spend(each.saturating_mul(2 * pivot.columns.len() as u64 + 20))?;
                let (mut factor, left) = dashu_int::ops::DivRem::div_rem(&c, lead);
                if !left.is_zero() {
                    let shared = integer_gcd(lead, &left);
                    let growth = lead / &shared;
                    self.0.hold(times([sums.len(), 2 * size + 8]))?;
                    for sum in sums[column..].iter_mut().filter(|sum| !sum.is_clear()) {
                        self.0.spend(100 + each)?;
                        let old = sum.take();
                        sum.add_product(&old, &growth)?;
                    }
                    for earlier in rest.iter_mut().chain([&mut scale]) {
                        *earlier = self.mul(earlier, &growth)?;
                    }
                    factor = c / shared;
                }
                let factor = -factor;
                for (&at, d) in pivot.columns.iter().zip(pivot.coefficients).skip(1) {
                    sums[at as usize].add_product(&factor, d)?;
                }
            }
            held += words(&rest) as u64;
            self.0.hold(held)?;
            all.push((rest, scale.clone()));
        }
        Ok(all)
    }

    fn echelon(&self, mut rows: Vec<Vec<IBig>>) -> Result<Vec<Vec<IBig>>> {
        rows.retain(|row| row.iter().any(|c| !c.is_zero()));
        if let [row] = &mut rows[..] {
            let first = row.iter().take_while(|c| c.is_zero()).count();
            self.normalize(&mut row[first..])?;
        }
        let mut primes = Primes::default();
        while rows.len() > 1 {
            if let Some(echelon) = self.try_echelon(&rows, &mut primes)? {
                return Ok(echelon);
            }
        }
        Ok(rows)
    }
}

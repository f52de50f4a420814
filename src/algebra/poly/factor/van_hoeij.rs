//! Univariate factors over Z: factor modulo a prime, lift, and let a lattice say which modular
//! factors belong together (van Hoeij, on the coefficients that Hart, van Hoeij and Novocin use).
//!
//! `f*g'/g` is additive in `g`, and has small coefficients if `g` is a true factor. So the 0/1
//! vector of a true factor is short in a lattice that holds the leading bits of those coefficients
//! for each modular factor. No short vector is ever dropped. Modular factors that no row tells apart
//! therefore share an irreducible factor, and a class of them that gives a divisor gives that one.

use super::cantor_zassenhaus::ByDegree;
use super::hensel::{self, Lifting};
use super::lattice::Lattice;
use super::{classes, short};
use crate::algebra::poly::dense::{DenseRing, coefficients};
use crate::algebra::poly::finite::{FiniteField, LargeField};
use crate::algebra::poly::tuning::{
    COLUMN_BITS, FACTORS_PER_PRIME, LONG_PRODUCT_BITS, MANY_FACTORS, MOST_PRIMES, PATIENT_PRIMES,
    SHORT_LIFT_PART,
};
use crate::algebra::poly::{Poly, PolyRing, Var, sampling};
use crate::algebra::ring::{
    Extent, IBig, Integers, IntegralDomain, PrimeField, Primes, Representation, Residue, Ring,
    balanced, bit_length,
};
use crate::budget::{Budget, times};
use crate::error::Result;

/// The irreducible factors of a primitive, unit normal, square-free `f` in `var` alone.
pub fn factors(ring: &PolyRing<Integers>, f: &Poly<IBig>, var: Var) -> Result<Vec<Poly<IBig>>> {
    let (field, mut modular) = modular_factors(&coefficients(ring, f, var)?, &ring.budget)?;
    let (mut rest, mut factors) = (f.clone(), Vec::new());
    let widest = |f: &Poly<IBig>| Extent::of(f.coefficients()).bits;
    if widest(f) > LONG_PRODUCT_BITS && modular.len() >= MANY_FACTORS {
        // Twice the bits of a mean factor show it.
        let too_few = |bits, rest: &_, count: usize| {
            count >= MANY_FACTORS && bits * (count / 4).max(SHORT_LIFT_PART) < widest(rest)
        };
        factors = short::take(ring, (&mut rest, var), (&field, &mut modular), too_few)?;
    }
    match modular.len() {
        0 => {}
        1 => factors.push(rest),
        _ => factors.extend(recombine(ring, (&rest, var), (&field, &modular))?),
    }
    Ok(factors)
}

/// Those of the factors that are linear, for an `f` that `var` does not divide.
pub fn linear(ring: &PolyRing<Integers>, f: &Poly<IBig>, var: Var) -> Result<Vec<Poly<IBig>>> {
    let dense = coefficients(ring, f, var)?;
    let (field, image) = separable_image(&dense, None, &ring.budget)?;
    let mut modular = ByDegree::linear(DenseRing::new(&field, &ring.budget), image)?.factors()?;
    // A root is a divisor of the last coefficient over one of the first.
    let too_few = |bits, rest: &Poly<IBig>, _| {
        bits <= 2 * bit_length(&rest.coefficients()[0]).max(bit_length(short::last(rest))) + 1
    };
    short::take(ring, (&mut f.clone(), var), (&field, &mut modular), too_few)
}

fn recombine(
    ring: &PolyRing<Integers>,
    (f, var): (&Poly<IBig>, Var),
    (field, modular): (&PrimeField, &[Vec<Residue>]),
) -> Result<Vec<Poly<IBig>>> {
    let dense = coefficients(ring, f, var)?;
    let sizes = Vec::from_iter(dense.iter().map(bit_length));
    let slack = 2 * (dense.len().ilog2() as usize + 1);
    let mut bits = sizes.iter().max().unwrap_or(&0) + slack + COLUMN_BITS;
    let mut lifting = Lifting::new(&dense, field, modular, &ring.budget)?;
    let mut knapsack = Knapsack::new(modular.len(), &ring.budget)?;
    loop {
        let residues = LargeField::new(lifting.lift(bits)?);
        let lifted = Lifted { ring, f, var, residues: &residues, factors: &lifting.factors };
        let (derivatives, mut tried) = (lifted.logarithmic_derivatives(&dense)?, 0);
        for k in (0..dense.len() - 1).rev() {
            let modulus = residues.characteristic();
            let noise = quotient_bits(&sizes, k, &ring.budget)? + slack;
            let room = bit_length(&modulus).saturating_sub(noise + 1);
            knapsack.feed(
                &Vec::from_iter(derivatives.iter().map(|row| &row[k])),
                &modulus,
                room,
            )?;
            if let Some(classes) = knapsack.classes()?.filter(|classes| classes.len() != tried) {
                tried = classes.len();
                if let Some(factors) = lifted.confirm(&classes)? {
                    return Ok(factors);
                }
            }
        }
        bits *= 2;
    }
}

/// A bound in bits on the terms of coefficient `k` of `f/(x - z)`, for any root `z`.
///
/// That is a sum of the higher coefficients of `f` times powers of `z`, and also of the others times
/// powers of `1/z`. Whatever radius is chosen, one of the two is largest there.
fn quotient_bits(sizes: &[usize], k: usize, budget: &Budget) -> Result<usize> {
    let at_radius = |log: i64| {
        budget.spend(sizes.len() as u64)?;
        let terms = (-(k as i64) - 1..).zip(sizes).filter(|term| *term.1 > 0);
        Ok(terms.map(|(power, &size)| size as i64 + log * power).max().unwrap_or(0))
    };
    let mut least = at_radius(0)?;
    for mut log in [1, -1] {
        while let bits = at_radius(log)?
            && (0..least).contains(&bits)
        {
            (least, log) = (bits, 2 * log);
        }
    }
    Ok(least.max(0) as usize)
}

/// A small prime, `after` any other, that keeps the factors distinct; and the image there.
fn separable_image(
    f: &[IBig],
    after: Option<PrimeField>,
    budget: &Budget,
) -> Result<(PrimeField, Vec<Residue>)> {
    let (mut least, mut failures) = (after.map_or(3, |field| field.modulus() + 1), 0);
    loop {
        let field = Primes::at_least(least, budget)?;
        let ring = DenseRing::new(&field, budget);
        let image = hensel::reduce(ring, f)?;
        if ring.is_separable(&image)? {
            return Ok((field, image));
        }
        // n roots stay distinct only from about n^2 on, so after some failures the primes grow fast.
        failures += 1;
        let leaps = failures > PATIENT_PRIMES && field.modulus() < u64::from(u32::MAX);
        least = field.modulus() + if leaps { field.modulus() / 4 } else { 1 };
    }
}

/// The irreducible factors modulo a small prime that keeps them distinct and few.
fn modular_factors(f: &[IBig], budget: &Budget) -> Result<(PrimeField, Vec<Vec<Residue>>)> {
    let (mut best, mut last, mut tried) = (None::<(_, Vec<_>)>, None, 0);
    loop {
        let (field, image) = separable_image(f, last, budget)?;
        let split = ByDegree::new(DenseRing::new(&field, budget), image)?;
        let fewest = match best.take() {
            Some(best) if best.1.len() <= split.count() => best,
            _ => (field, split.factors()?),
        };
        tried += 1;
        if tried == MOST_PRIMES || tried * FACTORS_PER_PRIME >= fewest.1.len() {
            return Ok(fewest);
        }
        (best, last) = (Some(fewest), Some(field));
    }
}

/// A lattice that holds the vector of each true factor. Its first coordinates are weighted counts
/// of the modular factors.
struct Knapsack<'a> {
    lattice: Lattice<'a>,
    count: usize,
    weight: i64,
    /// No true factor's vector has a larger squared length.
    bound: f64,
    budget: &'a Budget,
}

impl<'a> Knapsack<'a> {
    fn new(count: usize, budget: &'a Budget) -> Result<Self> {
        // The weight makes the counts about as long as the rounding errors of the other columns.
        let weight = count as i64 / 4 + 1;
        let (lattice, bound) = (Lattice::new(count, weight, budget)?, weight * weight);
        Ok(Self { lattice, count, weight, bound: bound as f64 * count as f64, budget })
    }

    /// Adds residues whose sum over a true factor is within `modulus/2^room` of zero.
    ///
    /// They make one column, which is read to more bits for as long as that tells rows apart. A column
    /// for each piece would add more dimensions than floating point can reduce.
    fn feed(&mut self, residues: &[&IBig], modulus: &IBig, room: usize) -> Result<()> {
        let (mut depth, mut read) = (0, vec![IBig::ZERO; self.count]);
        loop {
            let each =
                100 + (4 + depth / 64) * Integers.words(modulus) + 4 * self.lattice.rows.len();
            self.budget.spend(times([self.count, each]))?;
            let last = |row: &Vec<i64>| if depth == 0 { 0 } else { row[row.len() - 1] };
            let widest = self.lattice.rows.iter().map(|row| last(row).unsigned_abs()).max();
            let used = widest.and_then(u64::checked_ilog2).map_or(0, |log| log as usize + 1);
            let step = COLUMN_BITS.saturating_sub(used).min(room - depth);
            if step < COLUMN_BITS / 4 {
                return Ok(());
            }
            let mut digits = Vec::<i128>::new();
            for (&residue, read) in residues.iter().zip(&mut read) {
                let nearest = ((residue << (depth + step)) + (modulus >> 1)) / modulus;
                digits.push((&nearest - (&*read << step)).try_into().unwrap_or(0));
                *read = nearest;
            }
            let (mut column, mut informative) = (Vec::new(), false);
            for row in &self.lattice.rows {
                let counts = || row[..self.count].iter().map(|&entry| i128::from(entry));
                let sum = counts().zip(&digits).map(|(count, digit)| count * digit).sum::<i128>()
                    / i128::from(self.weight);
                let entry = match depth {
                    0 => (sum << (128 - step)) >> (128 - step),
                    _ => sum + (i128::from(last(row)) << step),
                };
                if entry.abs() >> 60 != 0 {
                    return Ok(());
                }
                informative |= entry.abs() * i128::from(self.weight)
                    > 4 * counts().map(i128::abs).sum::<i128>();
                column.push(entry as i64);
            }
            if !informative {
                return Ok(());
            } else if depth == 0 {
                self.bound += (self.count as f64 / 2.0 + 2.0).powi(2);
                self.lattice.push_column(&column, 1 << step)?;
            } else {
                self.lattice.replace_column(&column)?;
            }
            depth += step;
            self.lattice.reduce()?;
            self.lattice.keep_within(self.bound)?;
        }
    }

    /// The classes of modular factors that no row tells apart, if they may be the true factors.
    fn classes(&self) -> Result<Option<Vec<Vec<usize>>>> {
        let rows = &self.lattice.rows;
        self.budget.spend(times([self.count, self.count + rows.len(), 2]))?;
        let classes = classes(self.count, |i, j| rows.iter().all(|row| row[i] == row[j]));
        Ok((classes.len() <= rows.len()).then_some(classes))
    }
}

/// The factors of `f` modulo a prime power.
struct Lifted<'a> {
    ring: &'a PolyRing<Integers>,
    f: &'a Poly<IBig>,
    var: Var,
    residues: &'a LargeField,
    factors: &'a [Vec<IBig>],
}

impl Lifted<'_> {
    /// `f*g'/g` for each factor `g`.
    fn logarithmic_derivatives(&self, f: &[IBig]) -> Result<Vec<Vec<IBig>>> {
        let ring = DenseRing::new(self.residues, &self.ring.budget);
        ring.budget.store(times([self.factors.len(), f.len(), self.residues.words()]))?;
        let f = hensel::reduce(ring, f)?;
        self.factors.iter().map(|g| ring.mul(&ring.div(&f, g)?, &ring.derivative(g)?)).collect()
    }

    /// The factors of `f` over Z, if each class is one.
    fn confirm(&self, classes: &[Vec<usize>]) -> Result<Option<Vec<Poly<IBig>>>> {
        if classes.len() == 1 {
            return Ok(Some(vec![self.f.clone()]));
        }
        let ring = DenseRing::new(self.residues, &self.ring.budget);
        let (lead, modulus) = (&self.f.coefficients()[0], self.residues.characteristic());
        let mut factors = Vec::new();
        for class in classes {
            let start = vec![self.residues.integer(lead)];
            let product = class.iter().try_fold(start, |a, &i| ring.mul(&a, &self.factors[i]))?;
            let product = sampling::sparse(&product, self.var).into_poly();
            let candidate = self.ring.reduce(&product, &modulus, Representation::Symmetric)?;
            let candidate = self.ring.primitive_part(&candidate)?.1;
            if Integers.divide(short::last(self.f), short::last(&candidate))?.is_none() {
                return Ok(None);
            }
            factors.push(candidate);
        }
        let product = balanced(factors.clone(), |a, b| self.ring.mul(a, b))?;
        Ok((product.as_ref() == Some(self.f)).then_some(factors))
    }
}

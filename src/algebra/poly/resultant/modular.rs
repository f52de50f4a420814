//! Resultants by evaluation and interpolation (Collins): each other variable runs through more
//! values than the resultant's degree in it, and over Z the primes pass Hadamard's bound.
//!
//! An image is the determinant of the whole Sylvester matrix even where a leading coefficient
//! vanishes, so no point and no prime is unlucky.

use dashu_int::ops::Abs;

use crate::algebra::poly::dense::{Dense, DenseRing, Nodes};
use crate::algebra::poly::finite::{self, FiniteField, Working, with_field};
use crate::algebra::poly::monomial::{self, divisor_count, push_powers};
use crate::algebra::poly::tuning::{HALF_GCD_STEPS, POINT_COST, PRIME_COST};
use crate::algebra::poly::univariate::integers::hadamard_bits;
use crate::algebra::poly::{Poly, Power, Terms, Var};
use crate::algebra::ring::{Combination, IBig, Integers, PrimeField, Primes, Ring};
use crate::budget::{Budget, times};
use crate::error::Result;

/// Two polynomials over Z or GF(p) that both hold `var`.
pub struct Plan<'a> {
    polys: [&'a Poly<IBig>; 2],
    characteristic: &'a IBig,
    /// The other variables, each to a bound on the resultant's degree in it.
    bound: Vec<Power>,
    /// Those variables and then `var`, and the length of each argument along them.
    vars: Vec<Var>,
    lengths: [Vec<u64>; 2],
    primes: usize,
}

impl<'a> Plan<'a> {
    /// `None` if the grid of points is out of reach.
    pub fn new(polys: [&'a Poly<IBig>; 2], var: Var, characteristic: &'a IBig) -> Option<Self> {
        let degrees = polys.map(Poly::degrees);
        let [m, n] = degrees.each_ref().map(|degrees| monomial::exponent(degrees, var));
        let weigh = |[a, b]: [u64; 2]| a.checked_mul(n)?.checked_add(b.checked_mul(m)?);
        // Bézout's bound, which counts the degree that `var` takes up in each term.
        let total = weigh(polys.map(Poly::total_degree))? - m.checked_mul(n)?;
        let (mut bound, mut vars) = (Vec::new(), Vec::new());
        for (other, i, j) in monomial::zip(&degrees[0], &degrees[1]).filter(|each| each.0 != var) {
            bound.push(Power::checked(other, weigh([i, j])?.min(total).max(1)).ok()?);
            vars.push(other);
        }
        i32::try_from(divisor_count(&bound)).ok()?;
        vars.push(var);
        let lengths = degrees.each_ref().map(|degrees| {
            vars.iter().map(|&var| monomial::exponent(degrees, var) + 1).collect::<Vec<_>>()
        });
        // On the unit torus an entry is at most the sum of its coefficients' magnitudes, and no
        // coefficient of the determinant exceeds its greatest value there (Goldstein and Graham).
        let square = |poly: &Poly<IBig>| {
            let norm =
                |entry: &Poly<IBig>| entry.coefficients().iter().map(|c| c.clone().abs()).sum();
            poly.recursive(var).values().map(norm).map(|norm: IBig| norm.pow(2)).sum()
        };
        let primes = match characteristic.is_zero() {
            true => Combination::count(hadamard_bits(polys.map(square), [m, n])),
            false => 1,
        };
        Some(Self { polys, characteristic, bound, vars, lengths, primes })
    }

    /// The points of the grid.
    pub fn points(&self) -> u64 {
        divisor_count(&self.bound)
    }

    /// About what [`Self::run`] costs.
    pub fn cost(&self) -> u64 {
        let [m, n] = self.lengths.each_ref().map(|lengths| lengths[lengths.len() - 1] as usize);
        let inner = self
            .vars
            .len()
            .checked_sub(2)
            .map_or(0, |at| self.lengths[0][at] + self.lengths[1][at]);
        let each = times([m.max(n), 3 * m.min(n).min(HALF_GCD_STEPS) + 2 * inner as usize + 40]);
        let words =
            self.polys.iter().flat_map(|poly| poly.coefficients()).map(|c| Integers.words(c));
        let prime = PRIME_COST + 2 * words.sum::<usize>() as u64;
        let points = each.saturating_add(POINT_COST).saturating_mul(self.points());
        points.saturating_add(prime).saturating_mul(self.primes as u64)
    }

    pub fn run(&self, budget: &Budget) -> Result<Poly<IBig>> {
        budget.hold(self.points().saturating_mul(self.primes as u64 + 8))?;
        if !self.characteristic.is_zero() {
            let most = self.bound.iter().map(|degree| degree.exponent()).max().unwrap_or(0);
            let working = Working::beyond(self.characteristic, most, budget)?;
            return with_field!(&working, |field| {
                let image = self.image(DenseRing::new(field, budget))?;
                let terms = self.terms(|place| Ok(Clone::clone(&image[place])))?;
                Ok(finite::to_integers(field, &terms).unwrap_or_default().into_poly())
            });
        }
        budget.spend(PRIME_COST.saturating_mul(self.primes as u64))?;
        let fields: Vec<PrimeField> = Primes::fields().take(self.primes).collect();
        let images =
            budget.map(&fields, self.cost(), |&field| self.image(DenseRing::new(field, budget)));
        let images = images.collect::<Result<Vec<_>>>()?;
        let primes = Combination::new(fields, budget)?;
        Ok(self.terms(|place| primes.integer(images.iter().map(|image| image[place])))?.into_poly())
    }

    /// The nonzero terms, given the coefficient at each place of the grid.
    fn terms<C: Default + PartialEq>(&self, at: impl Fn(usize) -> Result<C>) -> Result<Terms<C>> {
        let (mut terms, mut powers) = (Terms::default(), Vec::new());
        for place in (0..self.points() as usize).rev() {
            let c = at(place)?;
            if c != C::default() {
                push_powers(place, &self.bound, &mut powers);
                terms.push(powers.drain(..), c);
            }
        }
        Ok(terms)
    }

    /// The coefficients of the resultant in a field that has enough points.
    fn image<F: FiniteField>(&self, ring: DenseRing<F>) -> Result<Dense<F>> {
        let field = ring.field;
        let array = |i: usize| {
            let (poly, lengths) = (self.polys[i], &self.lengths[i]);
            let words: usize = poly.coefficients().iter().map(|c| Integers.words(c) + 4).sum();
            ring.pay((words + poly.power_count()) as u64)?;
            let mut cells =
                ring.zeros(lengths.iter().fold(1, |size, &n| n.saturating_mul(size)))?;
            for (powers, c) in poly.iter() {
                let digits = self.vars.iter().zip(lengths);
                let place =
                    digits.fold(0, |at, (&var, n)| at * n + monomial::exponent(powers, var));
                cells[place as usize] = field.integer(c);
            }
            Result::Ok(cells)
        };
        let count = self.bound.iter().map(|degree| degree.exponent() + 1).max().unwrap_or(0);
        let nodes: Vec<_> = (0..count).map(|k| field.nth(k)).collect();
        let mut fractions = [Vec::new(), Vec::new()];
        self.evaluate(ring, [array(0)?, array(1)?], 0, &nodes, &mut fractions)?;
        let inverses = ring.invert_all(&fractions[1])?.unwrap_or_default();
        let mut values: Vec<_> =
            fractions[0].iter().zip(&inverses).map(|(a, b)| field.mul(a, b)).collect();
        // Each round interpolates along the fastest axis, and makes it the slowest.
        for len in self.bound.iter().rev().map(|degree| degree.exponent() as usize + 1) {
            let (nodes, lines) = (Nodes::new(ring, &nodes[..len])?, values.len() / len);
            let mut turned = ring.zeros(values.len() as u64)?;
            for (line, values) in values.chunks_exact(len).enumerate() {
                let places = turned[line..].iter_mut().step_by(lines);
                places.zip(nodes.interpolate(values)?).for_each(|(place, c)| *place = c);
            }
            values = turned;
        }
        Ok(values)
    }

    /// Appends the numerators and denominators of the values on the axes from `axis` on. The grid
    /// fits in memory, so the recursion is shallow.
    fn evaluate<F: FiniteField>(
        &self,
        ring: DenseRing<F>,
        [a, b]: [Dense<F>; 2],
        axis: usize,
        nodes: &[F::Elem],
        fractions: &mut [Dense<F>; 2],
    ) -> Result<()> {
        let Some(degree) = self.bound.get(axis) else {
            ring.pay(POINT_COST / 4)?;
            fractions.iter_mut().zip(ring.resultant(a, b)?).for_each(|(all, c)| all.push(c));
            return Ok(());
        };
        for node in &nodes[..=degree.exponent() as usize] {
            ring.pay((a.len() + b.len()) as u64)?;
            let fixed = [(&a, 0), (&b, 1)].map(|(cells, i): (&Dense<F>, usize)| {
                ring.evaluate_rows(cells, cells.len() / self.lengths[i][axis] as usize, node)
            });
            self.evaluate(ring, fixed, axis + 1, nodes, fractions)?;
        }
        Ok(())
    }
}

//! What Zippel's interpolation needs, for gcds and for factors alike.
//!
//! Variables are freed one at a time, on the assumption that a coefficient which vanished at a
//! random point is zero. The monomials found so far are the *skeleton*. With the freed variables at
//! the powers of one point, a few images in the main variable give Vandermonde systems for its
//! coefficients.

use super::dense::{Dense, DenseRing};
use super::finite::FiniteField;
use super::interpolation::Vandermonde;
use super::point::{Point, Powers};
use super::tuning::INVERSE_STEPS;
use super::{Poly, Power, Terms, Var, monomial};
use crate::FxIndexSet;
use crate::budget::times;
use crate::error::Result;

/// Some polynomials, with each variable but the main one either fixed or free.
pub struct Sampler<'a, F: FiniteField> {
    pub ring: DenseRing<'a, F>,
    pub main: Var,
    /// Where the variables that are not yet free are fixed. No coordinate is zero.
    pub anchor: &'a Point<'a, F>,
    /// The point whose powers the free variables run through.
    step: Point<'a, F>,
    inputs: Vec<Input<'a, F::Elem>>,
}

struct Input<'a, E> {
    poly: &'a Poly<E>,
    /// Each term's coefficient, times its fixed variables at the anchor.
    fixed: Vec<E>,
    /// Each term's free variables at the step.
    ratios: Vec<E>,
}

impl<'a, F: FiniteField> Sampler<'a, F> {
    /// Starts with no variable free. The polynomials are not zero, and `label` chooses the step.
    pub fn new(
        polys: &[&'a Poly<F::Elem>],
        main: Var,
        anchor: &'a Point<'a, F>,
        label: u64,
    ) -> Result<Self> {
        let ring = anchor.ring;
        let step = Point::random(ring, anchor.degrees, label)?;
        let input = |&poly: &&'a Poly<F::Elem>| {
            let ratios = vec![ring.field.one(); poly.len()];
            Ok(Input { poly, fixed: anchor.term_values(poly)?, ratios })
        };
        let cost = times([polys.iter().map(|poly| poly.power_count()).sum(), 3, ring.field.cost()]);
        let inputs = ring.budget.map(polys.iter().copied(), cost, input).collect::<Result<_>>()?;
        let mut sampler = Self { ring, main, anchor, step, inputs };
        sampler.unfix(main)?;
        Ok(sampler)
    }

    /// The powers of a value for `var`.
    pub fn powers(&self, var: Var, value: F::Elem) -> Result<Powers<F>> {
        Powers::new(self.ring, value, monomial::exponent(self.anchor.degrees, var))
    }

    /// Takes the anchor's value for `var` back out of the terms.
    pub fn unfix(&mut self, var: Var) -> Result<()> {
        let inverse = self.ring.invert(&self.anchor.power(var, 1))?.unwrap_or_default();
        let inverses = self.powers(var, inverse)?;
        let fixed = self.scale(|input| &input.fixed, var, &inverses)?;
        self.inputs.iter_mut().zip(fixed).for_each(|(input, fixed)| input.fixed = fixed);
        Ok(())
    }

    /// Makes `var`, which is no longer fixed, run through the powers of the step.
    pub fn advance(&mut self, var: Var) -> Result<()> {
        let powers = self.powers(var, self.step.power(var, 1))?;
        let ratios = self.scale(|input| &input.ratios, var, &powers)?;
        self.inputs.iter_mut().zip(ratios).for_each(|(input, ratios)| input.ratios = ratios);
        Ok(())
    }

    /// For each input, the `values` of its terms times their powers of `var`.
    fn scale(
        &self,
        values: for<'i> fn(&'i Input<F::Elem>) -> &'i [F::Elem],
        var: Var,
        powers: &Powers<F>,
    ) -> Result<Vec<Vec<F::Elem>>> {
        let DenseRing { field, budget } = self.ring;
        let cost = times([self.term_count(), 14 + field.cost()]);
        budget.spend(cost)?;
        let scale = |(value, monomial)| {
            field.mul(value, &powers.get(field, monomial::exponent(monomial, var)))
        };
        let scaled = budget.map(&self.inputs, cost, |&input| {
            Ok(values(input).iter().zip(input.poly.monomials()).map(scale).collect())
        });
        scaled.collect()
    }

    /// The terms of all the polynomials.
    pub fn term_count(&self) -> usize {
        self.inputs.iter().map(|input| input.poly.len()).sum()
    }

    /// One of the polynomials at the first `count` powers of the step, in the main variable and
    /// `next`.
    pub fn sample(&self, which: usize, next: Option<Var>, count: usize) -> Result<Samples<'a, F>> {
        let (ring, field, input) = (self.ring, self.ring.field, &self.inputs[which]);
        ring.pay(times([input.poly.len(), count + 10]))?;
        let mut exponents = FxIndexSet::default();
        let mut terms = Vec::with_capacity(input.poly.len());
        for ((powers, value), ratio) in input.poly.monomials().zip(&input.fixed).zip(&input.ratios)
        {
            let in_next = next.map_or(0, |var| monomial::exponent(powers, var));
            let pair = (monomial::exponent(powers, self.main), in_next);
            terms.push((exponents.insert_full(pair).0, value.clone(), ratio.clone()));
        }
        let mut rows = ring.zeros(times([count, exponents.len()]))?;
        for row in rows.chunks_exact_mut(exponents.len()) {
            for (slot, value, ratio) in &mut terms {
                *value = field.mul(value, ratio);
                row[*slot] = field.add(&row[*slot], value);
            }
        }
        let main_degree = exponents.iter().map(|pair| pair.0).max().unwrap_or(0);
        Ok(Samples { ring, exponents: exponents.into_iter().collect(), main_degree, rows })
    }
}

/// A polynomial at several powers of the step, each time in the main and the next variable.
pub struct Samples<'a, F: FiniteField> {
    ring: DenseRing<'a, F>,
    exponents: Vec<(u64, u64)>,
    main_degree: u64,
    /// For each power of the step, a coefficient for each pair of exponents.
    rows: Vec<F::Elem>,
}

impl<F: FiniteField> Samples<'_, F> {
    fn terms(&self, index: usize) -> impl Iterator<Item = (&(u64, u64), &F::Elem)> {
        self.exponents.iter().zip(&self.rows[index * self.exponents.len()..])
    }

    /// About what it costs to fix the next variable in one sample, and take a gcd with it.
    pub fn cost(&self) -> usize {
        let degree = self.main_degree as usize;
        let steps = degree.saturating_mul(degree).min(1 << 30) + self.exponents.len();
        (steps + INVERSE_STEPS) * self.ring.field.cost()
    }

    /// Sample `index`, with the next variable fixed.
    pub fn univariate(&self, index: usize, next: &Powers<F>) -> Result<Dense<F>> {
        let field = self.ring.field;
        self.ring.pay(self.exponents.len() as u64 + 10)?;
        let mut poly = self.ring.zeros(self.main_degree + 1)?;
        for (&(i, j), c) in self.terms(index) {
            poly[i as usize] = field.mul_add(c, &next.get(field, j), &poly[i as usize]);
        }
        Ok(poly)
    }

    /// Sample `index`: for each power of the main variable, a polynomial of `degree` in the next.
    pub fn bivariate(&self, index: usize, degree: u64) -> Result<Vec<Dense<F>>> {
        self.ring.budget.hold((self.main_degree + 1).saturating_mul(degree + 4))?;
        let rows = (0..=self.main_degree).map(|_| self.ring.zeros(degree + 1));
        let mut rows = rows.collect::<Result<Vec<_>>>()?;
        self.terms(index).for_each(|(&(i, j), c)| rows[i as usize][j as usize] = c.clone());
        Ok(rows)
    }
}

/// For each exponent of the main variable, the skeleton's terms that have it and their system.
pub struct Systems<'a, F: FiniteField> {
    ring: DenseRing<'a, F>,
    groups: Vec<(Vec<usize>, Vandermonde<'a, F>)>,
    unknowns: usize,
}

impl<'a, F: FiniteField> Systems<'a, F> {
    /// The systems for a skeleton of at most this degree; `None` if one is singular.
    pub fn new<C>(
        sampler: &Sampler<'a, F>,
        skeleton: &Terms<C>,
        degree: u64,
    ) -> Result<Option<Self>> {
        let (ring, main) = (sampler.ring, sampler.main);
        ring.budget.store(degree.saturating_mul(16))?;
        let mut members = vec![(Vec::new(), Vec::new()); degree as usize + 1];
        for (index, powers) in skeleton.monomials().enumerate() {
            let free = powers.iter().copied().filter(|power| power.var() != main);
            let (indices, nodes) = &mut members[monomial::exponent(powers, main) as usize];
            indices.push(index);
            nodes.push(sampler.step.scaled(ring.field.one(), free));
        }
        let cost = solving_cost(ring, members.iter().map(|(indices, _)| indices));
        let systems =
            ring.budget.map(&members, cost, |(_, nodes)| Vandermonde::new(ring, nodes.clone()));
        let Some(systems) = systems.collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
        let groups = members.into_iter().map(|(indices, _)| indices).zip(systems).collect();
        Ok(Some(Self { ring, groups, unknowns: skeleton.len() }))
    }

    /// About what it costs to solve them once.
    pub fn cost(&self) -> u64 {
        solving_cost(self.ring, self.groups.iter().map(|(indices, _)| indices))
    }

    /// The number of images that determine the coefficients.
    pub fn largest(&self) -> usize {
        self.groups.iter().map(|(indices, _)| indices.len()).max().unwrap_or(0)
    }

    /// Moves the values of the skeleton's terms on by one step, and sums them to an image.
    pub fn next_image(&self, values: &mut [F::Elem]) -> Result<Dense<F>> {
        let field = self.ring.field;
        self.ring.pay((self.unknowns + self.groups.len()) as u64)?;
        let coefficient = |(indices, system): &(Vec<usize>, Vandermonde<F>)| {
            indices.iter().zip(&system.nodes).fold(field.zero(), |sum, (&index, node)| {
                values[index] = field.mul(&values[index], node);
                field.add(&sum, &values[index])
            })
        };
        Ok(self.groups.iter().map(coefficient).collect())
    }

    /// The skeleton's coefficients, from `value(index, exponent)` in `count` images; `None` if
    /// those contradict the skeleton.
    pub fn solve(
        &self,
        count: usize,
        value: impl Fn(usize, usize) -> F::Elem,
    ) -> Result<Option<Vec<F::Elem>>> {
        let (mut coefficients, mut values) = (self.ring.zeros(self.unknowns as u64)?, Vec::new());
        for (exponent, (indices, system)) in self.groups.iter().enumerate() {
            let used = 0..count.min(indices.len() + 1);
            values.clear();
            values.extend(used.map(|index| value(index, exponent)));
            let Some(solution) = system.solve(&values)? else { return Ok(None) };
            indices.iter().zip(solution).for_each(|(&index, c)| coefficients[index] = c);
        }
        Ok(Some(coefficients))
    }
}

fn solving_cost<'g, F: FiniteField>(
    ring: DenseRing<F>,
    groups: impl Iterator<Item = &'g Vec<usize>>,
) -> u64 {
    groups.map(|group| times([group.len(), group.len(), 2, ring.field.cost()])).sum()
}

/// The skeleton with one more variable, given a row of coefficients for each power of it.
pub fn extend<F: FiniteField>(
    ring: DenseRing<F>,
    skeleton: &Terms<F::Elem>,
    var: Var,
    rows: &[F::Elem],
) -> Result<Terms<F::Elem>> {
    let mut larger = Terms::default();
    for (exponent, row) in (0..).zip(rows.chunks_exact(skeleton.len())) {
        let power = Power::nonzero(var, exponent);
        for (powers, c) in skeleton.monomials().zip(row).filter(|(_, c)| !ring.field.is_zero(c)) {
            larger.push(monomial::product(powers, power.as_slice()), c.clone());
        }
        ring.budget.hold((larger.len() + larger.power_count()) as u64)?;
    }
    ring.budget.store((larger.len() + larger.power_count()) as u64)?;
    Ok(larger)
}

/// The nonzero terms of a dense polynomial in `var`, from the highest down.
pub fn sparse<C: Clone + Default + PartialEq>(a: &[C], var: Var) -> Terms<C> {
    let mut terms = Terms::default();
    for (exponent, c) in a.iter().enumerate().rev().filter(|(_, c)| **c != C::default()) {
        terms.push(Power::nonzero(var, exponent as u64), c.clone());
    }
    terms
}

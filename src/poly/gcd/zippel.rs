//! Zippel's sparse method: free one variable at a time, on the assumption that a coefficient which
//! vanished at a random point is zero.
//!
//! The monomials found so far are the *skeleton*. With the freed variables at the powers of one
//! point, a few univariate gcds give a Vandermonde system for its coefficients. Doing that at
//! several values of the next variable, and interpolating, frees that variable too.

use super::image::{Point, Powers, Target};
use crate::FxIndexSet;
use crate::budget::{Budget, times};
use crate::error::Result;
use crate::poly::dense::{self, Newton, STEP_COST, Vandermonde};
use crate::poly::{Poly, Power, Terms, Var, monomial};
use crate::ring::{IBig, PrimeField, Residue, mix};

/// The nonzero terms of the target modulo the prime; `None` for bad luck.
pub fn image(field: PrimeField, target: &Target) -> Result<Option<Terms<Residue>>> {
    let mut state = State::new(field, target)?;
    let Some(first) = state.sample(None, 1)?.images(field.one())? else { return Ok(None) };
    let mut skeleton = Terms::default();
    for (exponent, &c) in (0..).zip(&first[0]).filter(|(_, c)| !c.is_zero()) {
        skeleton.push(Power::nonzero(target.main.var(), exponent), c);
    }
    for &bound in &target.others {
        let Some(larger) = state.free(&skeleton, bound)? else { return Ok(None) };
        skeleton = larger;
    }
    Ok(Some(skeleton))
}

/// As [`image`], given the monomials from another prime. `None` also if they prove too few.
pub fn image_like(
    field: PrimeField,
    target: &Target,
    known: &Poly<IBig>,
) -> Result<Option<Terms<Residue>>> {
    let mut state = State::new(field, target)?;
    for bound in &target.others {
        state.unfix(bound.var())?;
        state.advance(bound.var());
    }
    let Some(systems) = Systems::new(&state, known)? else { return Ok(None) };
    // One image more than the unknowns need puts the monomials to the test.
    let Some(images) = state.sample(None, systems.largest() + 1)?.images(field.one())? else {
        return Ok(None);
    };
    let Some(solution) = systems.solve(&images, target.budget)? else { return Ok(None) };
    let mut terms = Terms::default();
    for (powers, c) in known.monomials().zip(solution).filter(|(_, c)| !c.is_zero()) {
        terms.push(powers.iter().copied(), c);
    }
    Ok(Some(terms))
}

struct State<'a> {
    field: PrimeField,
    target: &'a Target<'a>,
    /// The degrees of `a` and `b` together.
    degrees: Vec<Power>,
    /// Where the variables that are not yet free are fixed.
    anchor: Point,
    /// The point whose powers the free variables run through.
    step: Point,
    /// The target's `a`, `b` and `lead`.
    inputs: [Input<'a>; 3],
}

struct Input<'a> {
    poly: &'a Poly<IBig>,
    /// Each term's coefficient, times its fixed variables at the anchor.
    fixed: Vec<Residue>,
    /// Each term's free variables at the step.
    ratios: Vec<Residue>,
}

impl<'a> State<'a> {
    fn new(field: PrimeField, target: &'a Target<'a>) -> Result<Self> {
        let degrees = monomial::lcm(&target.a.degrees(), &target.b.degrees());
        let anchor = Point::new(field, 1, &degrees, target.budget)?;
        let step = Point::new(field, 2, &degrees, target.budget)?;
        let input = |poly: &'a Poly<IBig>| -> Result<Input<'a>> {
            let fixed = anchor.term_values(poly, target.budget)?;
            Ok(Input { poly, fixed, ratios: vec![field.one(); poly.len()] })
        };
        let inputs = [input(target.a)?, input(target.b)?, input(&target.lead)?];
        let mut state = Self { field, target, degrees, anchor, step, inputs };
        state.unfix(target.main.var())?;
        Ok(state)
    }

    fn powers(&self, var: Var, value: Residue) -> Result<Powers> {
        Powers::new(&self.field, value, monomial::exponent(&self.degrees, var), self.target.budget)
    }

    /// Takes the anchor's value for `var` back out of the terms.
    fn unfix(&mut self, var: Var) -> Result<()> {
        let inverse = self.field.inverse(self.anchor.power(var, 1)).unwrap_or_default();
        let inverses = self.powers(var, inverse)?;
        for input in &mut self.inputs {
            self.target.budget.spend(times([input.poly.len(), 16 * STEP_COST]))?;
            for (value, powers) in input.fixed.iter_mut().zip(input.poly.monomials()) {
                *value = self
                    .field
                    .mul(*value, inverses.get(&self.field, monomial::exponent(powers, var)));
            }
        }
        Ok(())
    }

    /// Makes `var` run through the powers of the step.
    fn advance(&mut self, var: Var) {
        for input in &mut self.inputs {
            for (ratio, powers) in input.ratios.iter_mut().zip(input.poly.monomials()) {
                *ratio =
                    self.field.mul(*ratio, self.step.power(var, monomial::exponent(powers, var)));
            }
        }
    }

    /// The inputs at the first `count` powers of the step, in the main variable and `next`.
    fn sample(&self, next: Option<Var>, count: usize) -> Result<Samples<'_>> {
        let [a, b, lead] = &self.inputs;
        let sample = |input| Bivariate::new(self, input, next, count);
        Ok(Samples { state: self, next, count, inputs: [sample(a)?, sample(b)?, sample(lead)?] })
    }

    /// The skeleton with one more free variable, whose degree is within `bound`.
    fn free(&mut self, skeleton: &Terms<Residue>, bound: Power) -> Result<Option<Terms<Residue>>> {
        let (var, budget) = (bound.var(), self.target.budget);
        let Some(systems) = Systems::new(self, skeleton)? else { return Ok(None) };
        self.unfix(var)?;
        let samples = self.sample(Some(var), systems.largest())?;
        let mut newton = Newton::new(self.field, skeleton.len());
        newton.fit(self.anchor.power(var, 1), skeleton.coefficients(), budget)?;
        for k in 0..bound.exponent() {
            let point = self.field.random(mix(k, (1 << 32) + u64::from(var)));
            let Some(images) = samples.images(point)? else { return Ok(None) };
            let Some(values) = systems.solve(&images, budget)? else { return Ok(None) };
            if !newton.fit(point, &values, budget)? {
                break;
            }
        }
        self.advance(var);

        let mut larger = Terms::default();
        for (exponent, row) in (0..).zip(newton.rows.chunks_exact(skeleton.len())) {
            let power = Power::nonzero(var, exponent);
            for (powers, &c) in skeleton.monomials().zip(row).filter(|(_, c)| !c.is_zero()) {
                larger.push(monomial::product(powers, power.as_slice()), c);
            }
        }
        budget.store((larger.len() + larger.power_count()) as u64)?;
        Ok(Some(larger))
    }
}

/// One input at several powers of the step, each a polynomial in the main and the next variable.
struct Bivariate {
    exponents: Vec<(u64, u64)>,
    main_degree: u64,
    /// For each power of the step, a coefficient for each pair of exponents.
    rows: Vec<Residue>,
}

impl Bivariate {
    fn new(state: &State, input: &Input, next: Option<Var>, count: usize) -> Result<Self> {
        let (field, budget) = (&state.field, state.target.budget);
        budget.spend(times([input.poly.len(), count + 10, STEP_COST]))?;
        let mut exponents = FxIndexSet::default();
        let mut terms = Vec::with_capacity(input.poly.len());
        for ((powers, &value), &ratio) in
            input.poly.monomials().zip(&input.fixed).zip(&input.ratios)
        {
            let in_next = next.map_or(0, |var| monomial::exponent(powers, var));
            let pair = (monomial::exponent(powers, state.target.main.var()), in_next);
            terms.push((exponents.insert_full(pair).0, value, ratio));
        }
        let mut rows = dense::zeros(times([count, exponents.len()]), budget)?;
        for row in rows.chunks_exact_mut(exponents.len()) {
            for (slot, value, ratio) in &mut terms {
                *value = field.mul(*value, *ratio);
                row[*slot] = field.add(row[*slot], *value);
            }
        }
        let main_degree = exponents.iter().map(|pair| pair.0).max().unwrap_or(0);
        Ok(Self { exponents: exponents.into_iter().collect(), main_degree, rows })
    }

    /// Row `index`, with the next variable fixed.
    fn univariate(&self, state: &State, index: usize, next: &Powers) -> Result<Vec<Residue>> {
        let (field, budget, width) = (&state.field, state.target.budget, self.exponents.len());
        budget.spend(times([width + 10, STEP_COST]))?;
        let mut poly = dense::zeros(self.main_degree + 1, budget)?;
        for (&(i, j), &c) in self.exponents.iter().zip(&self.rows[index * width..]) {
            poly[i as usize] = field.mul_add(c, next.get(field, j), poly[i as usize]);
        }
        Ok(poly)
    }
}

struct Samples<'a> {
    state: &'a State<'a>,
    next: Option<Var>,
    count: usize,
    inputs: [Bivariate; 3],
}

impl Samples<'_> {
    /// The univariate image of the target at each power of the step, with the next variable fixed.
    fn images(&self, point: Residue) -> Result<Option<Vec<Vec<Residue>>>> {
        let state = self.state;
        let powers = state.powers(self.next.unwrap_or(monomial::MAX_VAR), point)?;
        state.target.budget.hold(times([self.count, state.target.main.exponent() as usize + 4]))?;
        let image = |index| {
            let [a, b, lead] =
                self.inputs.each_ref().map(|input| input.univariate(state, index, &powers));
            state.target.image(&state.field, (a?, b?), lead?[0])
        };
        (0..self.count).map(image).collect()
    }
}

/// For each exponent of the main variable, the skeleton's terms that have it and their system.
struct Systems {
    groups: Vec<(Vec<usize>, Vandermonde)>,
    unknowns: usize,
}

impl Systems {
    fn new<C>(state: &State, skeleton: &Terms<C>) -> Result<Option<Self>> {
        let main = state.target.main;
        let mut members = vec![(Vec::new(), Vec::new()); main.exponent() as usize + 1];
        for (index, powers) in skeleton.monomials().enumerate() {
            let free = powers.iter().copied().filter(|power| power.var() != main.var());
            let (indices, nodes) = &mut members[monomial::exponent(powers, main.var()) as usize];
            indices.push(index);
            nodes.push(state.step.scaled(state.field.one(), free));
        }
        let system = |(indices, nodes)| {
            let system = Vandermonde::new(state.field, nodes, state.target.budget)?;
            Ok(system.map(|system| (indices, system)))
        };
        let groups: Option<_> = members.into_iter().map(system).collect::<Result<_>>()?;
        Ok(groups.map(|groups| Self { groups, unknowns: skeleton.len() }))
    }

    fn largest(&self) -> usize {
        self.groups.iter().map(|(_, system)| system.len()).max().unwrap_or(0)
    }

    /// The skeleton's coefficients; `None` if the images contradict the skeleton.
    fn solve(&self, images: &[Vec<Residue>], budget: &Budget) -> Result<Option<Vec<Residue>>> {
        let mut coefficients = vec![Residue::ZERO; self.unknowns];
        for (exponent, (indices, system)) in self.groups.iter().enumerate() {
            let values: Vec<_> =
                images.iter().take(system.len() + 1).map(|image| image[exponent]).collect();
            let Some(solution) = system.solve(&values, budget)? else { return Ok(None) };
            indices.iter().zip(solution).for_each(|(&index, c)| coefficients[index] = c);
        }
        Ok(Some(coefficients))
    }
}

//! Brown's dense method: fix one variable at a time, down to univariate gcds, and interpolate back.
//!
//! A polynomial is a dense array here. The main variable runs fastest and the last of the others
//! slowest, so fixing that one combines whole rows.

use super::image::Image;
use crate::algebra::poly::dense::DenseRing;
use crate::algebra::poly::finite::FiniteField;
use crate::algebra::poly::interpolation::Newton;
use crate::algebra::poly::tuning::LEVEL_COST;
use crate::algebra::poly::{Poly, Power, Terms, Var, monomial};
use crate::budget::times;
use crate::error::Result;

/// An array, with its length along each variable from the fastest to the slowest.
struct Array<'a, F: FiniteField> {
    cells: Vec<F::Elem>,
    lengths: &'a [u64],
}

/// The nonzero terms of the target in the field; `None` for bad luck.
pub fn terms<F: FiniteField>(image: &Image<F>) -> Result<Option<Terms<F::Elem>>> {
    let (ring, plan) = (image.ring, image.plan);
    let bounds: Vec<Power> = [plan.main].into_iter().chain(plan.others.iter().copied()).collect();
    ring.budget.hold(monomial::divisor_count(&bounds))?;
    let vars: Vec<Var> = bounds.iter().map(|bound| bound.var()).collect();
    let lengths = image.inputs.each_ref().map(|poly| {
        let degrees = poly.degrees();
        vars.iter().map(|&var| monomial::exponent(&degrees, var) + 1).collect::<Vec<_>>()
    });
    let array = |i: usize| Array::new(ring, &image.inputs[i], &vars, &lengths[i]);
    let arrays = [array(0)?, array(1)?, array(2)?];
    let Some(cells) = interpolate(image, arrays, &bounds)? else { return Ok(None) };

    let mut terms = Terms::default();
    let mut powers = Vec::new();
    for (mut index, c) in (0u64..).zip(cells).filter(|(_, c)| !ring.field.is_zero(c)) {
        for bound in &bounds {
            powers.extend(Power::nonzero(bound.var(), index % (bound.exponent() + 1)));
            index /= bound.exponent() + 1;
        }
        monomial::normalize(&mut powers)?;
        terms.push(powers.drain(..), c);
    }
    Ok(Some(terms))
}

/// The target as an array over `bounds`, from the arrays of the inputs.
fn interpolate<F: FiniteField>(
    image: &Image<F>,
    arrays: [Array<F>; 3],
    bounds: &[Power],
) -> Result<Option<Vec<F::Elem>>> {
    let [inner @ .., last] = bounds else { return Ok(None) };
    if inner.is_empty() {
        let [a, b, lead] = arrays;
        return image.univariate(a.cells, b.cells, &lead.cells[0]);
    }
    // An array over the bounds fits in memory, so the recursion is shallow.
    let (ring, width) = (image.ring, monomial::divisor_count(inner) as usize);
    let mut newton = Newton::new(ring, width);
    let cost = arrays.iter().map(|array| array.cells.len() as u64 + 20).sum();
    let images = ring.budget.map_ahead(0..=last.exponent(), cost * LEVEL_COST, |&k| {
        let point = image.node(last.var(), k);
        ring.pay(cost)?;
        let fixed = arrays.each_ref().map(|array| array.fix_last(ring, &point));
        Ok((point, interpolate(image, fixed, inner)?))
    });
    for next in images {
        let (point, Some(values)) = next? else { return Ok(None) };
        if !newton.fit(&point, &values)? {
            break;
        }
    }
    newton.rows.resize(width * (last.exponent() as usize + 1), ring.field.zero());
    Ok(Some(newton.rows))
}

impl<'a, F: FiniteField> Array<'a, F> {
    fn new(
        ring: DenseRing<F>,
        poly: &Poly<F::Elem>,
        vars: &[Var],
        lengths: &'a [u64],
    ) -> Result<Self> {
        ring.budget.spend(times([poly.len(), vars.len(), 6]))?;
        let size = lengths.iter().fold(1, |size: u64, &length| size.saturating_mul(length));
        let mut cells = ring.zeros(size)?;
        for (powers, c) in poly.iter() {
            let digits = vars.iter().zip(lengths).rev();
            let index =
                digits.fold(0, |i, (&var, length)| i * length + monomial::exponent(powers, var));
            cells[index as usize] = c.clone();
        }
        Ok(Self { cells, lengths })
    }

    fn fix_last(&self, ring: DenseRing<F>, point: &F::Elem) -> Self {
        let lengths = &self.lengths[..self.lengths.len() - 1];
        let width = lengths.iter().product::<u64>() as usize;
        Self { cells: ring.evaluate_rows(&self.cells, width, point), lengths }
    }
}

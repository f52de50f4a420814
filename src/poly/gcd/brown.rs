//! Brown's dense method: fix one variable at a time, down to univariate gcds, and interpolate back.
//!
//! A polynomial is a dense array here. The main variable runs fastest and the last of the others
//! slowest, so fixing that one combines whole rows.

use super::image::{Target, pay_reduction};
use crate::budget::times;
use crate::error::Result;
use crate::poly::dense::{self, Newton, STEP_COST};
use crate::poly::{Poly, Power, Terms, Var, monomial};
use crate::ring::{IBig, PrimeField, Residue, mix};

/// An array, with its length along each variable from the fastest to the slowest.
struct Array<'a> {
    cells: Vec<Residue>,
    lengths: &'a [u64],
}

/// The nonzero terms of the target modulo the prime; `None` for bad luck.
pub fn image(field: PrimeField, target: &Target) -> Result<Option<Terms<Residue>>> {
    let bounds: Vec<Power> =
        [target.main].into_iter().chain(target.others.iter().copied()).collect();
    let vars: Vec<Var> = bounds.iter().map(|bound| bound.var()).collect();
    let lengths = [target.a, target.b, &target.lead].map(|poly| {
        let degrees = poly.degrees();
        vars.iter().map(|&var| monomial::exponent(&degrees, var) + 1).collect::<Vec<_>>()
    });
    let arrays = [
        Array::new(&field, target.a, &vars, &lengths[0], target)?,
        Array::new(&field, target.b, &vars, &lengths[1], target)?,
        Array::new(&field, &target.lead, &vars, &lengths[2], target)?,
    ];
    let Some(cells) = interpolate(&field, target, arrays, &bounds)? else { return Ok(None) };

    let mut terms = Terms::default();
    let mut powers = Vec::new();
    for (mut index, &c) in (0u64..).zip(&cells).filter(|(_, c)| !c.is_zero()) {
        for bound in &bounds {
            powers.extend(Power::nonzero(bound.var(), index % (bound.exponent() + 1)));
            index /= bound.exponent() + 1;
        }
        monomial::normalize(&mut powers)?;
        terms.push(powers.drain(..), c);
    }
    Ok(Some(terms))
}

/// The target as an array over `bounds`, from the arrays of its `a`, `b` and `lead`.
fn interpolate(
    field: &PrimeField,
    target: &Target,
    arrays: [Array; 3],
    bounds: &[Power],
) -> Result<Option<Vec<Residue>>> {
    let [inner @ .., last] = bounds else { return Ok(None) };
    if inner.is_empty() {
        let [a, b, lead] = arrays;
        return target.image(field, (a.cells, b.cells), lead.cells[0]);
    }
    // The bounds are within the degrees of an array that exists, so this does not overflow.
    let width = inner.iter().map(|bound| bound.exponent() as usize + 1).product();
    let mut newton = Newton::new(*field, width);
    for k in 0..=last.exponent() {
        let point = field.random(mix(k, (1 << 32) + u64::from(last.var())));
        target
            .budget
            .spend(times([arrays.iter().map(|array| array.cells.len() + 20).sum(), STEP_COST]))?;
        let fixed = arrays.each_ref().map(|array| array.fix_last(field, point));
        let Some(values) = interpolate(field, target, fixed, inner)? else { return Ok(None) };
        if !newton.fit(point, &values, target.budget)? {
            break;
        }
    }
    newton.rows.resize(width * (last.exponent() as usize + 1), Residue::ZERO);
    Ok(Some(newton.rows))
}

impl<'a> Array<'a> {
    fn new(
        field: &PrimeField,
        poly: &Poly<IBig>,
        vars: &[Var],
        lengths: &'a [u64],
        target: &Target,
    ) -> Result<Self> {
        pay_reduction(poly, target.budget)?;
        let size = lengths.iter().fold(1, |size: u64, &length| size.saturating_mul(length));
        let mut cells = dense::zeros(size, target.budget)?;
        for (powers, c) in poly.iter() {
            let digits = vars.iter().zip(lengths).rev();
            let index =
                digits.fold(0, |i, (&var, length)| i * length + monomial::exponent(powers, var));
            cells[index as usize] = field.integer(c);
        }
        Ok(Self { cells, lengths })
    }

    fn fix_last(&self, field: &PrimeField, point: Residue) -> Self {
        let lengths = &self.lengths[..self.lengths.len() - 1];
        let width = lengths.iter().product::<u64>() as usize;
        Self { cells: dense::evaluate_rows(field, &self.cells, width, point), lengths }
    }
}

//! Exact division with word-sized coefficients, in an array of sums over the last variables.
//!
//! Monomials are places in the box of the dividend's degrees. The box is cut into blocks by the
//! first variables, and each block is filled from the quotient so far and then read from the top.

use super::accumulator::Cell;
use super::monomial::{self, divisor_count, offset, push_powers};
use super::tuning::{MAX_CELLS, PLACES_PER_DIVISION_PAIR, SMALL_PRODUCT};
use super::{Poly, Power, Terms};
use crate::algebra::ring::IBig;
use crate::budget::{Budget, times};
use crate::error::Result;

/// The places within a block, and the coefficients there.
type Block = Vec<(usize, i64)>;

/// What a sum of the array gives.
pub enum Digit {
    Word(i64),
    Inexact,
    /// The quotient outgrows a word.
    Long,
}

pub struct Plan<'a> {
    a: &'a Poly<IBig>,
    degrees: Vec<Power>,
    /// The degrees of an exact quotient.
    bound: Vec<Power>,
    /// The blocks of the divisor by their numbers, from the highest, less its leading term.
    divisor: Vec<(usize, Block)>,
    lead: usize,
    cells: usize,
    pub cost: u64,
}

impl<'a> Plan<'a> {
    /// `None` unless `b` has words for coefficients, and the division would fill enough of the box.
    pub fn new(a: &'a Poly<IBig>, b: &Poly<IBig>) -> Option<Self> {
        (b.len() > 3 && a.len() as u64 >= SMALL_PRODUCT).then_some(())?;
        let (degrees, lost) = (a.degrees(), b.degrees());
        let places = divisor_count(&degrees);
        (places >> 26 == 0 && monomial::divides(&lost, &degrees)).then_some(())?;
        let bound: Vec<Power> = monomial::quotient(&degrees, &lost).collect();
        // The quotient is taken to fill its box as the dividend does.
        let pairs = divisor_count(&bound).saturating_mul(times([a.len(), b.len()])) / places;
        let pairs = pairs.max(a.len() as u64);
        let suffixes = (0..degrees.len()).map(|start| divisor_count(&degrees[start..]));
        let cells = suffixes.filter(|&cells| (16..=MAX_CELLS).contains(&cells)).max()? as usize;
        (places <= PLACES_PER_DIVISION_PAIR.saturating_mul(pairs)).then_some(())?;
        let (lead, mut divisor) = (offset(b.monomial(0), &degrees), Vec::<(usize, Block)>::new());
        divisor.push((lead / cells, Vec::new()));
        for (powers, c) in b.iter().skip(1) {
            let (place, c) = (offset(powers, &degrees), i64::try_from(c).ok()?);
            match divisor.last_mut().filter(|(number, _)| *number == place / cells) {
                Some((_, block)) => block.push((place % cells, c)),
                None => divisor.push((place / cells, vec![(place % cells, c)])),
            }
        }
        Some(Self { a, degrees, bound, divisor, lead, cells, cost: 3 * pairs + 2 * places })
    }

    /// The quotient or its absence; `None` if a digit is long. `digit` turns what is left of a
    /// coefficient into the quotient's, which `S` can sum the products of.
    pub fn run<S: Cell<Factor = i64>>(
        &self,
        digit: impl Fn(IBig) -> Digit,
        budget: &Budget,
    ) -> Result<Option<Option<Poly<IBig>>>> {
        let (cells, (first, own)) = (self.cells, &self.divisor[0]);
        let count = divisor_count(&self.degrees) as usize / cells;
        budget.store(times([cells + count, 3]) + 4 * self.a.power_count() as u64)?;
        let (mut sums, mut blocks) = (vec![S::default(); cells], vec![Block::new(); count]);
        let mut dividend =
            self.a.iter().map(|(powers, c)| (offset(powers, &self.degrees), c)).peekable();
        let (mut quotient, mut powers, mut divisor) = (Terms::default(), Vec::new(), Vec::new());
        push_powers(self.lead, &self.degrees, &mut divisor);
        for number in (0..count).rev() {
            let mut is_used = dividend.peek().is_some_and(|term| term.0 / cells == number);
            budget.spend(times([self.divisor.len(), 3]))?;
            for (other, block) in &self.divisor[1..] {
                let Some(known) = number.checked_sub(*other).map(|at| &blocks[at]) else {
                    continue;
                };
                if !known.is_empty() {
                    budget.spend(times([known.len(), block.len() + 2, 3]))?;
                    known.iter().try_for_each(|term| add_multiple(&mut sums, term, block))?;
                    is_used = true;
                }
            }
            if !is_used {
                continue;
            }
            budget.spend(2 * cells as u64)?;
            let mut next = dividend.peek().map(|term| term.0);
            for cell in (0..cells).rev() {
                let place = number * cells + cell;
                if next != Some(place) && sums[cell].is_clear() {
                    continue;
                }
                let (given, sum) = (dividend.next_if(|term| term.0 == place), sums[cell].take());
                next = dividend.peek().map(|term| term.0);
                let c = match given {
                    Some((_, c)) if *c == sum => continue,
                    Some((_, c)) => digit(c - sum),
                    None => digit(-sum),
                };
                let c = match c {
                    Digit::Word(0) => continue,
                    Digit::Word(c) => c,
                    Digit::Inexact => return Ok(Some(None)),
                    Digit::Long => return Ok(None),
                };
                powers.clear();
                push_powers(place, &self.degrees, &mut powers);
                if !monomial::divides(&divisor, &powers) {
                    return Ok(Some(None));
                }
                quotient.push(monomial::quotient(&powers, &divisor), c.into());
                // Within the bound, no sum of places carries.
                if !monomial::divides(quotient.monomial(quotient.len() - 1), &self.bound) {
                    return Ok(Some(None));
                }
                budget.spend(times([own.len(), 3]) + 200)?;
                budget.hold(times([quotient.len(), 6 + powers.len()]))?;
                let term = (cell - self.lead % cells, c);
                add_multiple(&mut sums, &term, own)?;
                blocks[number - first].push(term);
            }
        }
        Ok(Some(Some(quotient.into_poly())))
    }
}

#[inline]
fn add_multiple<S: Cell<Factor = i64>>(
    sums: &mut [S],
    term: &(usize, i64),
    block: &Block,
) -> Result<()> {
    let (sums, factor) = (&mut sums[term.0..], term.1);
    for (cell, c) in block {
        sums[*cell].add_product(&factor, c)?;
    }
    Ok(())
}

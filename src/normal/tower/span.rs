//! Linear algebra over Q on the coefficients of polynomials.

use std::collections::BTreeMap;

use num_traits::{One, Zero};

use super::value::Q;
use crate::algebra::poly::{Poly, Power, monomial};
use crate::algebra::ring::{IBig, bit_length};
use crate::budget::{Budget, times};
use crate::error::Result;

/// The cost of one step on rational numbers of a word.
const ENTRY_COST: usize = 200;

/// A polynomial over Q. Its last entry is the leading term.
pub type Vector = BTreeMap<Vec<Power>, Q>;

/// The span of the vectors that were offered so far, in echelon form.
#[derive(Default)]
pub struct Span {
    /// By its leading monomial, a row and the combination of offered vectors that it is.
    rows: BTreeMap<Vec<Power>, (Vector, BTreeMap<usize, Q>)>,
    offered: usize,
}

pub fn vector(poly: &Poly<IBig>, scale: &Q) -> Vector {
    poly.iter().map(|(powers, c)| (powers.to_vec(), scale * c)).collect()
}

impl Span {
    /// The vector as a combination of earlier ones, by their places, if it is one.
    pub fn offer(&mut self, mut v: Vector, budget: &Budget) -> Result<Option<BTreeMap<usize, Q>>> {
        let (place, mut combination) = (self.offered, BTreeMap::new());
        self.offered += 1;
        while let Some((lead, c)) = v.last_key_value() {
            let Some((row, origin)) = self.rows.get(lead) else {
                combination.values_mut().for_each(|c: &mut Q| *c = -c.clone());
                combination.insert(place, Q::one());
                self.rows.insert(lead.clone(), (v, combination));
                return Ok(None);
            };
            let ratio = c / &row[lead];
            add_multiple(&mut combination, origin.iter().map(|(k, c)| (*k, c)), &ratio, budget)?;
            add_multiple(&mut v, row.iter().map(|(k, c)| (k.clone(), c)), &-ratio, budget)?;
        }
        Ok(Some(combination))
    }
}

fn add_multiple<'a, K: Ord>(
    sum: &mut BTreeMap<K, Q>,
    entries: impl ExactSizeIterator<Item = (K, &'a Q)>,
    ratio: &Q,
    budget: &Budget,
) -> Result<()> {
    let words = 1 + (bit_length(ratio.numer()) + bit_length(ratio.denom())) / 64;
    budget.spend(times([ENTRY_COST, entries.len(), words, words.div_ceil(16)]))?;
    for (key, c) in entries {
        let total = sum.remove(&key).unwrap_or_else(Q::zero) + c * ratio;
        sum.extend((!total.is_zero()).then_some((key, total)));
    }
    Ok(())
}

/// The quotient and the remainder by a nonzero polynomial. Both are linear in the dividend.
pub fn divide(mut v: Vector, divisor: &Poly<IBig>, budget: &Budget) -> Result<[Vector; 2]> {
    let (mut quotient, mut remainder) = (Vector::new(), Vector::new());
    let divisor = vector(divisor, &Q::one());
    let Some((lead, first)) = divisor.last_key_value() else { return Ok([quotient, v]) };
    while let Some((powers, c)) = v.pop_last() {
        if !monomial::divides(lead, &powers) {
            remainder.insert(powers, c);
            continue;
        }
        let (shift, ratio): (Vec<_>, _) = (monomial::quotient(&powers, lead).collect(), c / first);
        let tail = divisor.iter().rev().skip(1);
        let tail = tail.map(|(powers, c)| Ok((monomial::checked_product(powers, &shift)?, c)));
        add_multiple(&mut v, tail.collect::<Result<Vec<_>>>()?.into_iter(), &-&ratio, budget)?;
        quotient.insert(shift, ratio);
    }
    Ok([quotient, remainder])
}

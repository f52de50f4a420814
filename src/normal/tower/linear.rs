//! Linear inequalities over the reals, by Fourier and Motzkin's elimination.

use std::collections::BTreeMap;

use num_traits::{One, Signed, Zero};

use super::interval::{Bound, Interval, Real};
use super::value::Q;
use crate::FxIndexMap;
use crate::budget::{Budget, times};
use crate::error::Result;

/// An elimination keeps no more inequalities than this. Dropping one only widens the answer.
const MOST_INEQUALITIES: usize = 200;

/// The cost of one entry of a combination.
const ENTRY_COST: usize = 1000;

/// The unknown that stands for the form whose range is wanted.
const GOAL: usize = usize::MAX;

/// A constant plus a combination of unknowns, with no zero coefficient.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Linear {
    pub terms: BTreeMap<usize, Q>,
    pub constant: Real,
}

impl Linear {
    pub fn zero() -> Self {
        Real::from(Q::zero()).into()
    }

    pub fn pis(pis: Q) -> Self {
        Real::pis(pis).into()
    }

    pub fn unknown(index: usize) -> Self {
        Self { terms: [(index, Q::one())].into(), ..Self::zero() }
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty() && self.constant.sign().is_eq()
    }

    /// `self + ratio*other`.
    pub fn plus(mut self, ratio: &Q, other: &Self) -> Self {
        for (&index, c) in &other.terms {
            let c = if ratio.is_one() { c.clone() } else { c * ratio };
            let total = self.terms.remove(&index).map_or(c.clone(), |own| own + c);
            self.terms.extend((!total.is_zero()).then_some((index, total)));
        }
        Self { constant: &self.constant + &(&other.constant * ratio), ..self }
    }

    pub fn times(&self, ratio: &Q) -> Self {
        Self::zero().plus(ratio, self)
    }
}

impl From<Real> for Linear {
    fn from(constant: Real) -> Self {
        Self { terms: BTreeMap::new(), constant }
    }
}

/// Lower bounds on combinations, each scaled to start with 1 or -1.
#[derive(Default)]
pub struct Inequalities {
    bounds: FxIndexMap<BTreeMap<usize, Q>, Bound>,
    is_contradictory: bool,
}

impl Inequalities {
    pub fn confine(&mut self, form: &Linear, to: &Interval) {
        for (sign, bound) in [Q::one(), -Q::one()].iter().zip(&to.0) {
            if let Some(Bound { at, is_open }) = bound {
                self.insert(form.times(sign).plus(&-Q::one(), &at.clone().into()), *is_open);
            }
        }
    }

    /// From now on `form` is at least zero, or more than that.
    fn insert(&mut self, form: Linear, is_open: bool) {
        let Some(first) = form.terms.values().next() else {
            self.is_contradictory |= form.constant.sign().then(false.cmp(&is_open)).is_lt();
            return;
        };
        let form = if first.abs().is_one() { form } else { form.times(&first.abs().recip()) };
        let bound = Bound { at: -&form.constant, is_open };
        let entry = self.bounds.entry(form.terms).or_insert_with(|| bound.clone());
        if *entry < bound {
            *entry = bound;
        }
    }

    /// The values that `goal` can take; `None` if the inequalities contradict each other.
    pub fn range(mut self, goal: &Linear, budget: &Budget) -> Result<Option<Interval>> {
        let definition = goal.clone().plus(&-Q::one(), &Linear::unknown(GOAL));
        self.confine(&definition, &Interval::point(Q::zero().into()));
        while let Some(index) = self.cheapest().filter(|_| !self.is_contradictory) {
            let mut sides = [Vec::new(), Vec::new()];
            for (terms, bound) in self.bounds.extract_if(.., |terms, _| terms.contains_key(&index))
            {
                let c = terms[&index].clone();
                let form = Linear { terms, constant: -&bound.at }.times(&c.abs().recip());
                sides[usize::from(c.is_negative())].push((form, bound.is_open));
            }
            for (a, a_is_open) in &sides[0] {
                for (b, b_is_open) in &sides[1] {
                    budget.spend(times([ENTRY_COST, 2 + a.terms.len() + b.terms.len()]))?;
                    if self.bounds.len() < MOST_INEQUALITIES {
                        self.insert(a.clone().plus(&Q::one(), b), *a_is_open || *b_is_open);
                    }
                }
            }
        }
        let bound = |sign: Q| self.bounds.get(&BTreeMap::from([(GOAL, sign)])).cloned();
        let range = Interval([Q::one(), -Q::one()].map(bound));
        Ok((!self.is_contradictory && !range.is_empty()).then_some(range))
    }

    /// The unknown whose elimination makes the fewest inequalities.
    fn cheapest(&self) -> Option<usize> {
        let mut counts = BTreeMap::<usize, [usize; 2]>::new();
        for (&index, c) in self.bounds.keys().flatten().filter(|entry| *entry.0 != GOAL) {
            counts.entry(index).or_default()[usize::from(c.is_negative())] += 1;
        }
        counts.into_iter().min_by_key(|(_, [a, b])| a * b).map(|entry| entry.0)
    }
}

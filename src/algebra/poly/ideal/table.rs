//! Monomials by number, each stored once, in a chosen order.

use std::cmp::Ordering;

use crate::algebra::poly::{Power, Var};
use crate::algebra::ring::mix;
use crate::budget::{Budget, times};
use crate::error::{Error, Result};

/// An order of monomials. In each, an earlier variable is greater than a later one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MonomialOrder {
    /// By the exponent of the first variable, then of the second, and so on. It eliminates.
    Lex,
    /// By total degree, and then as [`Self::Lex`].
    GradedLex,
    /// By total degree, and then by the lower exponent of the last variable, and so on back. Its
    /// bases are most often the smallest.
    GradedReverseLex,
}

/// A monomial of a [`Table`].
pub type Id = u32;

/// The sum of two degrees below this still fits.
const MOST_DEGREE: u64 = 1 << 31;
const VACANT: Id = Id::MAX;

pub struct Table {
    pub order: MonomialOrder,
    /// The variables, ascending.
    pub vars: Vec<Var>,
    /// For each monomial, its degree and then its exponents.
    cells: Vec<u32>,
    /// Hashes add as exponents do.
    hashes: Vec<u64>,
    /// A divisor has no bit that its multiple lacks.
    masks: Vec<u64>,
    /// Open addressing, at most half full.
    slots: Vec<Id>,
    scratch: Vec<u32>,
    pub budget: Budget,
}

impl Table {
    pub fn new(vars: Vec<Var>, order: MonomialOrder, budget: &Budget) -> Self {
        let (cells, hashes, masks, scratch) = Default::default();
        Self {
            order,
            vars,
            cells,
            hashes,
            masks,
            slots: vec![VACANT; 64],
            scratch,
            budget: budget.clone(),
        }
    }

    /// The cost of one pass over a monomial.
    pub fn step_cost(&self) -> usize {
        self.vars.len() + 8
    }

    pub fn len(&self) -> usize {
        self.hashes.len()
    }

    #[inline]
    fn cells(&self, a: Id) -> &[u32] {
        let width = self.vars.len() + 1;
        &self.cells[a as usize * width..][..width]
    }

    pub fn degree(&self, a: Id) -> u32 {
        self.cells(a)[0]
    }

    pub fn powers(&self, a: Id) -> impl Iterator<Item = Power> {
        let pairs = self.vars.iter().zip(&self.cells(a)[1..]);
        pairs.filter_map(|(&var, &exponent)| Power::nonzero(var, exponent.into()))
    }

    /// The monomial of those powers whose variables the table has.
    pub fn insert(&mut self, powers: &[Power]) -> Result<Id> {
        self.scratch.clear();
        self.scratch.resize(self.vars.len() + 1, 0);
        for power in powers {
            if let Ok(at) = self.vars.binary_search(&power.var()) {
                self.scratch[at + 1] = power.exponent().min(MOST_DEGREE) as u32;
            }
        }
        self.find_any()
    }

    #[inline]
    fn combine(&mut self, a: Id, b: Id, each: impl Fn(u32, u32) -> u32) {
        let width = self.vars.len() + 1;
        let [a, b] = [a, b].map(|id| &self.cells[id as usize * width..][..width]);
        self.scratch.clear();
        self.scratch.extend(a.iter().zip(b).map(|(&i, &j)| each(i, j)));
    }

    #[inline]
    pub fn product(&mut self, a: Id, b: Id) -> Result<Id> {
        self.combine(a, b, |i, j| i + j);
        self.find(self.hashes[a as usize].wrapping_add(self.hashes[b as usize]))
    }

    /// `a/b`, where `b` divides `a`.
    pub fn quotient(&mut self, a: Id, b: Id) -> Result<Id> {
        self.combine(a, b, |i, j| i - j);
        self.find(self.hashes[a as usize].wrapping_sub(self.hashes[b as usize]))
    }

    pub fn lcm(&mut self, a: Id, b: Id) -> Result<Id> {
        self.combine(a, b, u32::max);
        self.find_any()
    }

    #[inline]
    pub fn divides(&self, divisor: Id, a: Id) -> bool {
        self.masks[divisor as usize] & !self.masks[a as usize] == 0
            && self.cells(divisor).iter().zip(self.cells(a)).all(|(i, j)| i <= j)
    }

    pub fn compare(&self, a: Id, b: Id) -> Ordering {
        let (a, b) = (self.cells(a), self.cells(b));
        match self.order {
            MonomialOrder::Lex => a[1..].cmp(&b[1..]),
            MonomialOrder::GradedLex => a.cmp(b),
            MonomialOrder::GradedReverseLex => {
                a[0].cmp(&b[0]).then_with(|| b.iter().rev().cmp(a.iter().rev()))
            }
        }
    }

    /// The monomial whose exponents are in the scratch space.
    fn find_any(&mut self) -> Result<Id> {
        let exponents = || self.scratch[1..].iter().map(|&exponent| u64::from(exponent));
        let weighed =
            (0..).zip(exponents()).map(|(at, exponent)| mix(0, at).wrapping_mul(exponent));
        let (hash, degree) = (weighed.fold(0, u64::wrapping_add), exponents().sum::<u64>());
        self.scratch[0] = degree.min(MOST_DEGREE) as u32;
        self.find(hash)
    }

    #[inline]
    fn find(&mut self, hash: u64) -> Result<Id> {
        let mut slot = (hash >> 32) as usize;
        loop {
            slot &= self.slots.len() - 1;
            match self.slots[slot] {
                VACANT => return self.add(hash, slot),
                id if self.hashes[id as usize] == hash && self.cells(id) == self.scratch => {
                    return Ok(id);
                }
                _ => slot += 1,
            }
        }
    }

    fn add(&mut self, hash: u64, slot: usize) -> Result<Id> {
        if u64::from(self.scratch[0]) >= MOST_DEGREE || self.len() as u64 >= MOST_DEGREE {
            return Err(Error::limit(
                "a degree or a count in an ideal is past 2^31; this limit is fixed",
            ));
        }
        self.budget.hold(times([self.len(), self.step_cost()]))?;
        let (id, bits) = (self.len() as Id, (64 / self.vars.len().max(1)).clamp(1, 16));
        let mark = |(at, &exponent): (usize, &u32)| {
            ((1u64 << exponent.min(bits as u32)) - 1) << (at * bits % 64)
        };
        self.masks.push(self.scratch[1..].iter().enumerate().map(mark).fold(0, |a, b| a | b));
        self.cells.extend_from_slice(&self.scratch);
        self.hashes.push(hash);
        self.slots[slot] = id;
        if 2 * self.len() > self.slots.len() {
            let size = 2 * self.slots.len();
            self.slots = vec![VACANT; size];
            for (id, hash) in (0..).zip(&self.hashes) {
                let mut slot = (hash >> 32) as usize % size;
                while self.slots[slot] != VACANT {
                    slot = (slot + 1) % size;
                }
                self.slots[slot] = id;
            }
        }
        Ok(id)
    }
}

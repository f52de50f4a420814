//! A product in slices, one range of monomials each, for threads to share.
//!
//! Slices share no monomial, so they only need to be put end to end. Their work is paid for before
//! they start, and their memory is counted together, so the outcome does not depend on the cuts.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use crate::algebra::poly::Terms;
use crate::algebra::poly::packing::Packing;
use crate::algebra::poly::products::Products;
use crate::algebra::poly::tuning::{GRID, POLL_STEP, SLICES_PER_THREAD, TALLY_STEP};
use crate::algebra::ring::IBig;
use crate::budget::{Budget, stream, threads_for};
use crate::error::Result;

/// The memory that one slice has added to a product.
pub struct Tally<'a> {
    budget: &'a Budget,
    total: &'a AtomicU64,
    unreported: usize,
    unpolled: usize,
}

impl Tally<'_> {
    /// Runs `fill`, which adds to the `total` words of a product.
    pub fn keep<T>(
        budget: &Budget,
        total: &AtomicU64,
        fill: impl FnOnce(&mut Tally) -> Result<T>,
    ) -> Result<T> {
        let mut tally = Tally { budget, total, unreported: 0, unpolled: 0 };
        let terms = fill(&mut tally)?;
        tally.report().map(|()| terms)
    }

    #[inline]
    pub fn add(&mut self, words: usize) -> Result<()> {
        self.unreported += words;
        if self.unreported < TALLY_STEP { Ok(()) } else { self.report() }
    }

    /// Notes pairs of terms, of which very many may add to one sum.
    #[inline]
    pub fn add_pairs(&mut self, pairs: usize) -> Result<()> {
        self.unpolled += pairs;
        if self.unpolled < POLL_STEP {
            return Ok(());
        }
        self.unpolled = 0;
        self.budget.poll()
    }

    fn report(&mut self) -> Result<()> {
        self.budget.poll()?;
        let words = std::mem::take(&mut self.unreported) as u64;
        self.budget.hold(self.total.fetch_add(words, Relaxed) + words)
    }
}

/// Makes the terms of one slice from its products of keys.
type Fill<'a, P> = &'a (dyn Fn(Products<P>, &mut Tally) -> Result<Terms<IBig>> + Sync);

/// The terms that `fill` makes of all products of `rows` and `columns`, at a `cost` paid here.
pub fn product<P: Packing>(
    budget: &Budget,
    (rows, columns): (Vec<P::Key>, Vec<P::Key>),
    cost: u64,
    fill: Fill<P>,
) -> Result<Terms<IBig>> {
    budget.spend(cost)?;
    let (threads, words) = (threads_for(cost), AtomicU64::new(0));
    if threads == 1 {
        return Tally::keep(budget, &words, |tally| fill(Products::new(rows, columns), tally));
    }
    // Each slice passes over both lists, which must not outweigh the pairs.
    let count = (threads * SLICES_PER_THREAD).min(rows.len()).min(columns.len());
    let cuts = cuts::<P>(&rows, &columns, count);
    concat(cuts.len() + 1, cost, |index| {
        budget.poll()?;
        let (above, least) = (index.checked_sub(1).map(|index| &cuts[index]), cuts.get(index));
        let products = Products::between(rows.clone(), columns.clone(), above, least.cloned());
        Tally::keep(budget, &words, |tally| fill(products, tally))
    })
}

/// The `count` lists that `make` gives, end to end. Their `cost` is paid already.
pub fn concat(
    count: usize,
    cost: u64,
    make: impl Fn(usize) -> Result<Terms<IBig>> + Sync,
) -> Result<Terms<IBig>> {
    let mut all = Terms::default();
    stream(count, cost, make, |list| list.map(|list| all.append(list))).map(|()| all)
}

/// Strictly descending keys that cut the products into at most `count` parts of like size.
fn cuts<P: Packing>(rows: &[P::Key], columns: &[P::Key], count: usize) -> Vec<P::Key> {
    let grid = |len: usize| (0..len).step_by(len.div_ceil(GRID));
    let row = |i: usize| grid(columns.len()).map(move |j| P::product(&rows[i], &columns[j]));
    let mut sample: Vec<_> = grid(rows.len()).flat_map(row).collect();
    sample.sort_unstable_by(|a, b| b.cmp(a));
    let mut cuts: Vec<_> = (1..count).map(|k| sample[k * sample.len() / count].clone()).collect();
    cuts.dedup();
    cuts
}

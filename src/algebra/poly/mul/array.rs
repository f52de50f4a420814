//! The array product, for coefficients of a few words.
//!
//! The last variables index a dense array that stays in the cache. Terms that agree in the other
//! variables form a block, and a heap runs over pairs of blocks instead of pairs of terms.

use std::ops::Range;

use super::slices::{self, Tally};
use crate::algebra::poly::accumulator::Cell;
use crate::algebra::poly::arithmetic::TERM_WORDS;
use crate::algebra::poly::monomial::{offset, push_powers};
use crate::algebra::poly::packing::{BitFields, Packing};
use crate::algebra::poly::products::Products;
use crate::algebra::poly::tuning::{BLOCK_PAIR_COST, CELLS_PER_PAIR, MAX_CELLS};
use crate::algebra::poly::{Poly, PolyRing, Power, Terms};
use crate::algebra::ring::{IBig, Integers, Ring};
use crate::budget::times;
use crate::error::Result;

/// `F` is a coefficient, as the sums take it.
pub struct Plan<'a, F> {
    outer: BitFields<u64>,
    /// The variables that index the array, each to its degree in the product.
    inner: &'a [Power],
    cells: usize,
    a: Blocks<F>,
    b: Blocks<F>,
}

/// One factor, in blocks.
struct Blocks<F> {
    keys: Vec<u64>,
    ranges: Vec<Range<usize>>,
    /// Each term's offset in the array, and its coefficient.
    terms: Vec<(usize, F)>,
}

impl<'a, F: Clone + Sync> Plan<'a, F> {
    /// A plan for a product whose monomials divide `bound`, if the blocks are large enough to beat
    /// the heap.
    pub fn new(
        (a, b): (&Poly<IBig>, &Poly<IBig>),
        bound: &'a [Power],
        (x, y): (&[F], &[F]),
    ) -> Option<Self> {
        let pairs = times([a.len(), b.len()]);
        let (mut split, mut cells) = (bound.len(), 1);
        while split > 0 && cells * (bound[split - 1].exponent() + 1) <= MAX_CELLS.min(2 * pairs) {
            split -= 1;
            cells *= bound[split].exponent() + 1;
        }
        let (outer, inner) = (BitFields::new(&bound[..split])?, &bound[split..]);
        let first_inner = inner.first()?.var();
        let blocks = |factor: &Poly<IBig>, coefficients: &[F]| {
            let mut blocks = Blocks { keys: Vec::new(), ranges: Vec::new(), terms: Vec::new() };
            for (index, (powers, coefficient)) in factor.monomials().zip(coefficients).enumerate() {
                let (head, tail) =
                    powers.split_at(powers.partition_point(|p| p.var() < first_inner));
                let key = outer.pack(head);
                match blocks.ranges.last_mut() {
                    Some(range) if blocks.keys.last() == Some(&key) => range.end += 1,
                    _ => {
                        blocks.keys.push(key);
                        blocks.ranges.push(index..index + 1);
                    }
                }
                blocks.terms.push((offset(tail, inner), coefficient.clone()));
            }
            blocks
        };
        let (a, b) = (blocks(a, x), blocks(b, y));
        let worthwhile = times([a.keys.len(), b.keys.len(), 2]) <= pairs;
        worthwhile.then_some(Self { outer, inner, cells: cells as usize, a, b })
    }

    /// The cost, when a product of coefficients costs `each`.
    pub fn cost(&self, each: u64) -> u64 {
        let blocks = times([self.a.keys.len(), self.b.keys.len(), BLOCK_PAIR_COST as usize]);
        times([self.a.terms.len(), self.b.terms.len()]).saturating_mul(each).saturating_add(blocks)
    }

    /// The product, with sums of a type that can hold them.
    pub fn product<S: Cell<Factor = F>>(
        &self,
        ring: &PolyRing<Integers>,
        each: u64,
    ) -> Result<Poly<IBig>> {
        let keys = (self.a.keys.clone(), self.b.keys.clone());
        let fill = |blocks, tally: &mut Tally| self.terms::<S>(blocks, tally);
        let product = slices::product(&ring.budget, keys, self.cost(each), &fill)?;
        ring.pay_pass(&product)?;
        Ok(product.into_poly())
    }

    fn terms<S: Cell<Factor = F>>(
        &self,
        mut blocks: Products<BitFields<u64>>,
        tally: &mut Tally,
    ) -> Result<Terms<IBig>> {
        let mut sums = vec![S::default(); self.cells];
        let mut touched = vec![0u64; self.cells.div_ceil(64)];
        let mut product = Terms::default();
        let mut powers = Vec::new();
        while let Some(key) = blocks.pop(|i, j| {
            let a = &self.a.terms[self.a.ranges[i].clone()];
            let b = &self.b.terms[self.b.ranges[j].clone()];
            tally.add_pairs(a.len() * b.len())?;
            add_products(&mut sums, &mut touched, a, b)
        })? {
            powers.clear();
            powers.extend(self.outer.unpack(&key));
            let head = powers.len();
            for (word, bits) in touched.iter_mut().enumerate().rev() {
                while let Some(bit) = bits.checked_ilog2() {
                    *bits ^= 1 << bit;
                    let cell = 64 * word + bit as usize;
                    if let Some(sum) = sums.get_mut(cell).filter(|sum| !sum.is_clear())
                        && let coefficient = sum.take()
                        && !coefficient.is_zero()
                    {
                        powers.truncate(head);
                        push_powers(cell, self.inner, &mut powers);
                        tally.add(TERM_WORDS + powers.len() + Integers.words(&coefficient))?;
                        product.push(powers.iter().copied(), coefficient);
                    }
                }
            }
        }
        Ok(product)
    }
}

/// Adds the product of two blocks, and marks at least the cells that it changes.
#[inline]
fn add_products<S: Cell>(
    sums: &mut [S],
    touched: &mut [u64],
    a: &[(usize, S::Factor)],
    b: &[(usize, S::Factor)],
) -> Result<()> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let (first, last) = (a[a.len() - 1].0 + b[b.len() - 1].0, a[0].0 + b[0].0);
    // With a pair for every few cells in reach, marking them all beats a test for each pair.
    if CELLS_PER_PAIR * a.len() * b.len() >= last - first + 64 {
        touched[first / 64..=last / 64].fill(u64::MAX);
        for (i, x) in short {
            let (sums, x) = (&mut sums[*i..], x.clone());
            long.iter().try_for_each(|(j, y)| sums[*j].add_product(&x, y))?;
        }
        return Ok(());
    }
    for (i, x) in short {
        for (j, y) in long {
            let sum = &mut sums[i + j];
            if sum.is_clear() {
                touched[(i + j) / 64] |= 1 << ((i + j) % 64);
            }
            sum.add_product(x, y)?;
        }
    }
    Ok(())
}

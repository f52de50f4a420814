//! The truncated number-theoretic transform (van der Hoeven), four places at a time.
//!
//! Block `j` of a level is a remainder by `x^2h - r^2`, where `r` is root number `j`. It splits
//! into blocks `2j` and `2j + 1`, the remainders by `x^h - r` and `x^h + r`. Values stay below
//! `2.2p` on the way down and below `p` on the way back, where each level doubles them.

use super::prime::Prime;
use crate::algebra::ring::lanes::{Lanes, Modulus, Quad};
use crate::algebra::ring::tuning::CACHED;

/// The quads of the least block, whose last two levels run across the lanes.
pub const LEAF: usize = 4;

pub struct Transform<L> {
    lanes: L,
    p: Modulus,
    half: f64,
    /// The powers of a primitive root by their exponents with the bits reversed, and their inverses.
    roots: [Vec<Quad>; 2],
}

#[inline(always)]
fn transposed([a, b, c, d]: [Quad; 4]) -> [Quad; 4] {
    [
        [a[0], b[0], c[0], d[0]],
        [a[1], b[1], c[1], d[1]],
        [a[2], b[2], c[2], d[2]],
        [a[3], b[3], c[3], d[3]],
    ]
}

/// Two levels, with the roots of a block and of its halves.
#[inline(always)]
fn butterfly<L: Lanes, const BACK: bool>(
    (l, p): (L, Modulus),
    [a, b, c, d]: [Quad; 4],
    [r, s, t]: [Quad; 3],
) -> [Quad; 4] {
    if BACK {
        let (e, f) = (l.add(a, b), l.mul(l.sub(a, b), s, p));
        let (g, h) = (l.add(c, d), l.mul(l.sub(c, d), t, p));
        let (u, v) = (l.reduce(l.add(e, g), p), l.reduce(l.add(f, h), p));
        [u, v, l.mul(l.sub(e, g), r, p), l.mul(l.sub(f, h), r, p)]
    } else {
        let (a, c, d) = (l.reduce(a, p), l.mul(c, r, p), l.mul(d, r, p));
        let (e, f) = (l.add(a, c), l.mul(l.add(b, d), s, p));
        let (g, h) = (l.sub(a, c), l.mul(l.sub(b, d), t, p));
        [l.add(e, f), l.sub(e, f), l.add(g, h), l.sub(g, h)]
    }
}

impl<L: Lanes> Transform<L> {
    /// Prepares for the first `quads` quads of values.
    pub fn new(lanes: L, prime: &Prime, quads: usize) -> Self {
        let p = prime.modulus;
        let table = |steps: &[f64]| {
            let mut roots = Vec::with_capacity(quads / 2);
            lanes.run(
                #[inline(always)]
                || {
                    let (i, w) = (steps[2], steps[3]);
                    roots.push(lanes.reduce(lanes.mul([1.0, i, 1.0, i], [1.0, 1.0, w, w], p), p));
                    while roots.len() < quads / 2 {
                        let (known, step) = (roots.len(), steps[roots.len().ilog2() as usize + 4]);
                        for k in 0..known.min(quads / 2 - known) {
                            roots.push(lanes.reduce(lanes.mul(roots[k], [step; 4], p), p));
                        }
                    }
                },
            );
            roots
        };
        Self { lanes, p, half: prime.halves[1], roots: prime.roots.each_ref().map(|r| table(r)) }
    }

    /// Replaces the coefficients of block `j`, of which only the first `filled` quads are not
    /// zero, by its first `wanted` quads of values. That is a multiple of [`LEAF`].
    pub fn forward(&self, block: &mut [Quad], j: usize, filled: usize, wanted: usize) {
        let (half, (l, p)) = (block.len() / 2, (self.lanes, self.p));
        if wanted == block.len() && (filled > half || half < LEAF) {
            return self.whole::<false>(block, j);
        }
        let ((low, high), r) = (block.split_at_mut(half), self.root(false, j));
        let both = filled.saturating_sub(half);
        l.run(
            #[inline(always)]
            || {
                for (a, b) in low[..both].iter_mut().zip(&mut *high) {
                    let (x, y) = (l.reduce(*a, p), l.mul(*b, r, p));
                    (*a, *b) = (l.add(x, y), l.sub(x, y));
                }
            },
        );
        let filled = filled.min(half);
        if wanted > half {
            high[both..filled].copy_from_slice(&low[both..filled]);
            self.forward(high, 2 * j + 1, filled, wanted - half);
        }
        self.forward(low, 2 * j, filled, wanted.min(half));
    }

    /// Replaces the first `known` quads of block `j`, which are values, by its coefficients times
    /// its length. The other quads hold such coefficients already.
    pub fn backward(&self, block: &mut [Quad], j: usize, known: usize) {
        let (half, (l, p)) = (block.len() / 2, (self.lanes, self.p));
        if known == block.len() {
            return self.whole::<true>(block, j);
        }
        let ((low, high), r) = (block.split_at_mut(half), self.root(false, j));
        if let Some(both) = known.checked_sub(half) {
            self.whole::<true>(low, 2 * j);
            l.run(
                #[inline(always)]
                || {
                    for (a, b) in low[both..].iter_mut().zip(&mut high[both..]) {
                        *b = l.reduce(l.sub(*a, l.mul(*b, r, p)), p);
                        *a = l.reduce(l.add(*a, *b), p);
                    }
                },
            );
            if both > 0 {
                self.backward(high, 2 * j + 1, both);
                self.join(&mut low[..both], high, j);
            }
            return;
        }
        l.run(
            #[inline(always)]
            || {
                for (a, b) in low[known..].iter_mut().zip(&high[known..]) {
                    *a = l.mul(l.add(*a, l.mul(*b, r, p)), [self.half; 4], p);
                }
            },
        );
        self.backward(low, 2 * j, known);
        l.run(
            #[inline(always)]
            || {
                for (a, b) in low[..known].iter_mut().zip(&*high) {
                    *a = l.reduce(l.sub(l.add(*a, *a), l.mul(*b, r, p)), p);
                }
            },
        );
    }

    #[inline(always)]
    fn root(&self, inverse: bool, j: usize) -> Quad {
        [self.roots[usize::from(inverse)][j / 4][j % 4]; 4]
    }

    /// One level of the way back.
    fn join(&self, low: &mut [Quad], high: &mut [Quad], j: usize) {
        let (l, p, r) = (self.lanes, self.p, self.root(true, j));
        l.run(
            #[inline(always)]
            move || {
                for (a, b) in low.iter_mut().zip(high) {
                    (*a, *b) = (l.reduce(l.add(*a, *b), p), l.mul(l.sub(*a, *b), r, p));
                }
            },
        );
    }

    /// All the levels of a block.
    fn whole<const BACK: bool>(&self, block: &mut [Quad], j: usize) {
        let (len, (l, p)) = (block.len(), (self.lanes, self.p));
        if len.ilog2() % 2 == 1 {
            let ((low, high), r) = (block.split_at_mut(len / 2), self.root(false, j));
            if !BACK {
                l.run(
                    #[inline(always)]
                    || {
                        for (a, b) in low.iter_mut().zip(&mut *high) {
                            let (x, y) = (l.reduce(*a, p), l.mul(*b, r, p));
                            (*a, *b) = (l.add(x, y), l.sub(x, y));
                        }
                    },
                );
            }
            self.whole::<BACK>(low, 2 * j);
            self.whole::<BACK>(high, 2 * j + 1);
            if BACK {
                self.join(low, high, j);
            }
        } else if len > CACHED {
            if !BACK {
                self.levels::<BACK>(block, j, len);
            }
            for (k, quarter) in block.chunks_exact_mut(len / 4).enumerate() {
                self.whole::<BACK>(quarter, 4 * j + k);
            }
            if BACK {
                self.levels::<BACK>(block, j, len);
            }
        } else {
            let count = len.ilog2() / 2;
            if BACK {
                self.leaves::<BACK>(block, j * len / LEAF);
            }
            for step in 1..count {
                let part = LEAF << (2 * if BACK { step } else { count - step });
                self.levels::<BACK>(block, j * len / part, part);
            }
            if !BACK {
                self.leaves::<BACK>(block, j * len / LEAF);
            }
        }
    }

    /// Two levels of each block of `len` quads, which are numbered from `first`.
    fn levels<const BACK: bool>(&self, blocks: &mut [Quad], first: usize, len: usize) {
        let (ring, roots) = ((self.lanes, self.p), self.roots[usize::from(BACK)].as_flattened());
        self.lanes.run(
            #[inline(always)]
            move || {
                for (j, block) in (first..).zip(blocks.chunks_exact_mut(len)) {
                    let turns = [[roots[j]; 4], [roots[2 * j]; 4], [roots[2 * j + 1]; 4]];
                    let (low, high) = block.split_at_mut(len / 2);
                    let ((a, b), (c, d)) = (low.split_at_mut(len / 4), high.split_at_mut(len / 4));
                    for k in 0..a.len().min(b.len()).min(c.len()).min(d.len()) {
                        [a[k], b[k], c[k], d[k]] =
                            butterfly::<L, BACK>(ring, [a[k], b[k], c[k], d[k]], turns);
                    }
                }
            },
        );
    }

    /// The last four levels. The values of a leaf stay transposed.
    fn leaves<const BACK: bool>(&self, blocks: &mut [Quad], first: usize) {
        let (ring, quads) = ((self.lanes, self.p), &self.roots[usize::from(BACK)][..]);
        self.lanes.run(
            #[inline(always)]
            move || {
                let roots = quads.as_flattened();
                for (j, leaf) in (first..).zip(blocks.as_chunks_mut().0) {
                    let outer = [[roots[j]; 4], [roots[2 * j]; 4], [roots[2 * j + 1]; 4]];
                    let (u, v) = (quads[2 * j], quads[2 * j + 1]);
                    let inner = [quads[j], [u[0], u[2], v[0], v[2]], [u[1], u[3], v[1], v[3]]];
                    let (before, after) = if BACK { (inner, outer) } else { (outer, inner) };
                    let halfway = transposed(butterfly::<L, BACK>(ring, *leaf, before));
                    *leaf = butterfly::<L, BACK>(ring, halfway, after);
                }
            },
        );
    }
}

//! The number-theoretic transform: evaluation at the roots of `x^size - 1`, and the way back.
//!
//! Inside a transform a word is only kept below `4p`, which the two spare bits of a modulus allow
//! (Harvey). Every residue that leaves is fully reduced.

use super::{PrimeField, Residue};

pub struct Transform {
    field: PrimeField,
    /// The first half of the powers of a primitive root, by their exponents with the bits reversed.
    roots: Vec<Residue>,
    /// `1/size`.
    scale: Residue,
}

impl Transform {
    /// The greatest size that every field of [`Primes`](crate::algebra::ring::Primes) has.
    pub const LONGEST: usize = 1 << 24;

    /// Whether a prime modulus has a root of unity of this order.
    pub fn is_possible(field: &PrimeField, size: usize) -> bool {
        (field.p - 1).is_multiple_of(size as u64)
    }

    /// The work of one transform.
    pub fn cost(size: usize) -> u64 {
        // Set against the schoolbook product, modulo 101 and modulo 2^61 - 1.
        size as u64 * u64::from(size.ilog2() + 4) * 3 / 2 + 600
    }

    /// `None` if no root of order `size`, a power of two above 1, turns up.
    pub fn new(field: PrimeField, size: usize) -> Option<Self> {
        if !Self::is_possible(&field, size) {
            return None;
        }
        // Modulo a prime, half of all bases give one. Modulo anything odd, a root of -1 serves.
        let (order, minus_one) = (size as u64, field.neg(field.one));
        let candidate = |base| field.pow(field.word(base), (field.p - 1) / order);
        let root = (2..200).map(candidate).find(|&root| field.pow(root, order / 2) == minus_one)?;
        let mut roots = Vec::with_capacity(size / 2);
        roots.push(field.one);
        while roots.len() < size / 2 {
            let step = field.pow(root, order / 4 / roots.len() as u64);
            (0..roots.len()).for_each(|k| roots.push(field.mul(roots[k], step)));
        }
        let scale = field.pow(field.word(field.p.div_ceil(2)), size.ilog2().into());
        Some(Self { field, roots, scale })
    }

    pub fn size(&self) -> usize {
        2 * self.roots.len()
    }

    /// The values of a polynomial of at most `size` coefficients, in an order of their own. Each
    /// level splits the remainders by `x^2h - r^2` into those by `x^h - r` and `x^h + r`.
    pub fn forward(&self, mut values: Vec<Residue>) -> Vec<Residue> {
        let (field, twice) = (self.field, 2 * self.field.p);
        // A short polynomial is its own remainder at the first levels.
        let block = values.len().next_power_of_two();
        values.resize(block, Residue::ZERO);
        let mut values = values.repeat(self.size() / block);
        for level in (0..block.ilog2()).rev() {
            self.butterflies(&mut values, 1 << level, |a, b, root| {
                let (a, turned) = (below(a, twice), field.lazy_mul(b, root));
                (a + turned, a + twice - turned)
            });
        }
        values.iter_mut().for_each(|value| value.0 = below(below(value.0, twice), field.p));
        values
    }

    /// The first `len` coefficients of the polynomial with these values.
    pub fn backward(&self, mut values: Vec<Residue>, len: usize) -> Vec<Residue> {
        let (field, twice, size) = (self.field, 2 * self.field.p, self.size());
        for level in 0..size.ilog2() {
            self.butterflies(&mut values, 1 << level, |a, b, root| {
                (below(a + b, twice), field.lazy_mul(a + twice - b, root))
            });
        }
        // The same roots in place of their inverses leave `1/x` for `x`.
        (0..len).map(|k| field.mul(values[k.wrapping_neg() & (size - 1)], self.scale)).collect()
    }

    #[inline]
    fn butterflies(
        &self,
        values: &mut [Residue],
        half: usize,
        butterfly: impl Fn(u64, u64, Residue) -> (u64, u64),
    ) {
        if half == 1 {
            for ([a, b], &root) in values.as_chunks_mut().0.iter_mut().zip(&self.roots) {
                (a.0, b.0) = butterfly(a.0, b.0, root);
            }
            return;
        }
        for (block, &root) in values.chunks_exact_mut(2 * half).zip(&self.roots) {
            let (low, high) = block.split_at_mut(half);
            low.iter_mut().zip(high).for_each(|(a, b)| (a.0, b.0) = butterfly(a.0, b.0, root));
        }
    }
}

/// `n` modulo `bound`, for `n < 2*bound`.
#[inline]
fn below(n: u64, bound: u64) -> u64 {
    n.min(n.wrapping_sub(bound))
}

impl PrimeField {
    /// A word below `2p` for the product.
    #[inline]
    fn lazy_mul(&self, a: u64, b: Residue) -> u64 {
        let high = |x: u64, y: u64| ((u128::from(x) * u128::from(y)) >> 64) as u64;
        high(a, b.0) + self.p - high(a.wrapping_mul(b.0.wrapping_mul(self.p_inverse)), self.p)
    }
}

//! Products over a word-sized prime field by number-theoretic transforms.
//!
//! A field that lacks the roots of unity multiplies over Z instead, modulo as many primes that have
//! them as its coefficients need. So the modulus need only be odd.

use super::Sums;
use crate::budget::times;
use crate::ring::{PrimeField, Primes, Residue};

/// The cost of one butterfly, set against the schoolbook product modulo 7 and modulo 2^61 - 1.
const BUTTERFLY_COST: usize = 4;

/// The cost of finding the roots of unity for one prime, shared among the transforms of a product.
const SETUP_COST: u64 = 600;

/// Every prime of [`Primes`] is above `2^PRIME_BITS`, and has transforms of up to `LONGEST` points.
const PRIME_BITS: u32 = 61;
const LONGEST: usize = 1 << 24;

/// How many primes it takes to hold the coefficients over Z of a sum of two products.
fn prime_count(field: &PrimeField, size: usize) -> usize {
    let bits = 2 * (field.modulus().ilog2() + 1) + size.ilog2() + 1;
    bits.div_ceil(PRIME_BITS) as usize
}

/// Whether a prime modulus has a root of unity of this order.
fn has_root(field: &PrimeField, size: usize) -> bool {
    (field.modulus() - 1).is_multiple_of(size as u64)
}

/// The cost of one transform, for results of at most this length.
pub fn cost(field: &PrimeField, len: usize) -> Option<u64> {
    let size = len.max(2).checked_next_power_of_two().filter(|&size| size <= LONGEST)?;
    let each = times([size / 2, size.ilog2() as usize + 4, BUTTERFLY_COST]) + SETUP_COST;
    Some(if has_root(field, size) { each } else { each * prime_count(field, size) as u64 })
}

pub fn evaluate(field: &PrimeField, sums: &Sums<Residue>) -> Vec<Vec<Residue>> {
    let size = sums.longest().max(2).next_power_of_two();
    if let Some(transform) = Transform::new(*field, size) {
        return transform.evaluate(sums, |c| c);
    }
    let primes: Vec<_> = Primes::default().upcoming().take(prime_count(field, size)).collect();
    let image = |prime: &PrimeField| {
        let transform = Transform::new(*prime, size).expect("the primes have these roots of unity");
        transform.evaluate(sums, |c| prime.word(field.lift(c)))
    };
    let mut digits: Vec<_> = primes.iter().map(image).collect();

    // Garner: each image in turn becomes a mixed-radix digit, and leaves the later ones.
    let mut results: Vec<_> = digits[0].iter().map(|sum| vec![Residue::ZERO; sum.len()]).collect();
    let mut weight = field.one();
    for (k, prime) in primes.iter().enumerate() {
        let own = std::mem::take(&mut digits[k]);
        let own = || own.iter().flatten().map(|&c| prime.lift(c));
        for (c, digit) in results.iter_mut().flatten().zip(own()) {
            *c = field.mul_add(field.word(digit), weight, *c);
        }
        for (image, later) in digits.iter_mut().zip(&primes).skip(k + 1) {
            let inverse = later.inverse(later.word(prime.modulus())).unwrap_or_default();
            for (c, digit) in image.iter_mut().flatten().zip(own()) {
                *c = later.mul(later.sub(*c, later.word(digit)), inverse);
            }
        }
        weight = field.mul(weight, field.word(prime.modulus()));
    }
    results
}

/// Evaluation at the roots of `x^size - 1`, and the way back.
struct Transform {
    field: PrimeField,
    /// The first half of the powers of a primitive root, by their exponents with the bits reversed.
    roots: Vec<Residue>,
}

impl Transform {
    /// `None` if no root of order `size`, a power of two, turns up.
    fn new(field: PrimeField, size: usize) -> Option<Self> {
        if !has_root(&field, size) {
            return None;
        }
        // Modulo a prime, half of all bases give one. Modulo anything odd, one whose power is -1 serves.
        let (order, minus_one) = (size as u64, field.neg(field.one()));
        let candidate = |base| field.pow(field.word(base), (field.modulus() - 1) / order);
        let root = (2..64).map(candidate).find(|&root| field.pow(root, order / 2) == minus_one)?;
        let mut roots = Vec::with_capacity(size / 2);
        roots.push(field.one());
        while roots.len() < size / 2 {
            let step = field.pow(root, order / 4 / roots.len() as u64);
            (0..roots.len()).for_each(|k| roots.push(field.mul(roots[k], step)));
        }
        Some(Self { field, roots })
    }

    fn evaluate(
        &self,
        sums: &Sums<Residue>,
        map: impl Fn(Residue) -> Residue,
    ) -> Vec<Vec<Residue>> {
        let (field, size) = (&self.field, 2 * self.roots.len());
        let forward = |factor: &&[Residue]| {
            let mut values = Vec::with_capacity(size);
            values.extend(factor.iter().map(|&c| map(c)));
            values.resize(size, Residue::ZERO);
            self.forward(&mut values);
            values
        };
        let values: Vec<_> = sums.factors.iter().map(forward).collect();
        let scale = field.pow(field.word(field.modulus().div_ceil(2)), size.ilog2().into());
        let result = |pairs: &&[(usize, usize)]| {
            let mut sum = vec![Residue::ZERO; size];
            for &(i, j) in *pairs {
                for (s, (&a, &b)) in sum.iter_mut().zip(values[i].iter().zip(&values[j])) {
                    *s = field.mul_add(a, b, *s);
                }
            }
            self.backward(&mut sum);
            (0..sums.len(pairs)).map(|k| field.mul(sum[(size - k) % size], scale)).collect()
        };
        sums.pairs.iter().map(result).collect()
    }

    /// Splits each remainder by `x^2h - r^2` into those by `x^h - r` and `x^h + r`.
    fn forward(&self, values: &mut [Residue]) {
        let field = self.field;
        for level in (0..values.len().ilog2()).rev() {
            self.butterflies(values, 1 << level, |a, b, root| {
                let turned = field.mul(b, root);
                (field.add(a, turned), field.sub(a, turned))
            });
        }
    }

    /// Undoes [`Self::forward`], except for a factor `size` and with `1/x` for `x`.
    fn backward(&self, values: &mut [Residue]) {
        let field = self.field;
        for level in 0..values.len().ilog2() {
            self.butterflies(values, 1 << level, |a, b, root| {
                (field.add(a, b), field.mul(field.sub(a, b), root))
            });
        }
    }

    #[inline]
    fn butterflies(
        &self,
        values: &mut [Residue],
        half: usize,
        butterfly: impl Fn(Residue, Residue, Residue) -> (Residue, Residue),
    ) {
        for (block, &root) in values.chunks_exact_mut(2 * half).zip(&self.roots) {
            let (low, high) = block.split_at_mut(half);
            low.iter_mut().zip(high).for_each(|(a, b)| (*a, *b) = butterfly(*a, *b, root));
        }
    }
}

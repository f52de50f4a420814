//! Sums of products of polynomials over Z with coefficients of a few words: transforms modulo up to
//! eight primes, and Garner's mixed radix.

use super::butterflies::{LEAF, Transform};
use super::prime::{DIGIT_BITS, MOST_PRIMES, Prime};
use crate::algebra::ring::lanes::{Lanes, Quad, with_lanes};

/// A polynomial by the digits of its coefficients: a plane for each digit, the lowest first.
pub struct Planes {
    pub planes: Vec<Vec<Quad>>,
    pub len: usize,
}

impl Planes {
    /// Zeros, with room for coefficients of this many bits.
    pub fn new(len: usize, bits: usize) -> Self {
        let plane = |_| vec![[0.0; 4]; len.div_ceil(4)];
        Self { planes: (0..bits.div_ceil(DIGIT_BITS).max(1)).map(plane).collect(), len }
    }

    /// The natural numbers of at most this many bits.
    pub fn of_words(words: impl ExactSizeIterator<Item = u64> + Clone, bits: usize) -> Self {
        let mut all = Self::new(words.len(), bits);
        for (index, plane) in all.planes.iter_mut().enumerate() {
            for (digit, word) in plane.as_flattened_mut().iter_mut().zip(words.clone()) {
                *digit = (word >> (index * DIGIT_BITS) & ((1 << DIGIT_BITS) - 1)) as i64 as f64;
            }
        }
        all
    }
}

/// The transforms for results of some length and width.
#[derive(Clone, Copy)]
pub struct Convolution {
    /// The quads of values that are computed, and of the whole transform.
    quads: usize,
    size: usize,
    pub primes: usize,
}

impl Convolution {
    /// The longest result.
    const LONGEST: usize = 1 << 28;

    /// A coefficient below 2 to this power is less than a quarter of the product of the primes.
    pub fn capacity(primes: usize) -> usize {
        50 * primes - 3
    }

    /// For at most `len` coefficients, below `2^bits` in magnitude. `None` if that is too much.
    pub fn new(len: usize, bits: usize) -> Option<Self> {
        let primes = (1..=MOST_PRIMES).find(|&primes| bits <= Self::capacity(primes))?;
        let needed = Some(len).filter(|&len| len <= Self::LONGEST)?.div_ceil(4).max(LEAF);
        let size = needed.next_power_of_two();
        Some(Self { quads: needed.next_multiple_of((size / 16).max(LEAF)), size, primes })
    }

    /// The work for each factor and each result. Set against the schoolbook product modulo
    /// 2^61 - 1, in the sweep.
    pub fn cost(&self) -> u64 {
        let each = self.quads as u64 * u64::from(self.size.ilog2() + 14) * 3 / 2 + 200;
        each * self.primes as u64
    }

    /// The words of memory that one product takes.
    pub fn words(&self) -> u64 {
        4 * self.size as u64 * (self.primes as u64 + 3)
    }

    /// Each sum of one or two products of `factors`, modulo one prime.
    pub fn image(
        &self,
        index: usize,
        factors: &[Planes],
        sums: &[&[(usize, usize)]],
    ) -> Vec<Vec<Quad>> {
        with_lanes!(|lanes| self.image_with(lanes, Prime::get(index), factors, sums))
    }

    pub(super) fn image_with<L: Lanes>(
        &self,
        l: L,
        prime: &Prime,
        factors: &[Planes],
        sums: &[&[(usize, usize)]],
    ) -> Vec<Vec<Quad>> {
        let (transform, p) = (Transform::new(l, prime, self.quads), prime.modulus);
        let forward = |factor: &Planes| {
            let mut values = Vec::with_capacity(self.size);
            values.extend_from_slice(&factor.planes[0]);
            for (plane, &weight) in factor.planes.iter().zip(&prime.weights).skip(1) {
                l.run(
                    #[inline(always)]
                    || {
                        for (value, &digit) in values.iter_mut().zip(plane) {
                            *value = l.add(l.reduce(*value, p), l.mul(digit, [weight; 4], p));
                        }
                    },
                );
            }
            values.resize(self.size, [0.0; 4]);
            transform.forward(&mut values, 0, factor.len.div_ceil(4), self.quads);
            values
        };
        let mut values: Vec<_> = factors.iter().map(forward).collect();
        let scale = [prime.halves[self.size.ilog2() as usize + 2]; 4];
        let mut sum = |pairs: &[(usize, usize)]| {
            // A lone product takes the place of a factor, since new memory is slow to touch.
            let mut sum = match (sums.len(), pairs) {
                (1, &[(i, j)]) if i != j => std::mem::take(&mut values[i]),
                _ => values[pairs[0].0].clone(),
            };
            let (first, second) = (&values[pairs[0].1][..self.quads], pairs.get(1));
            l.run(
                #[inline(always)]
                || {
                    for (a, &b) in sum.iter_mut().zip(first) {
                        *a = l.mul(l.mul(*a, l.reduce(b, p), p), scale, p);
                    }
                    let Some(&(i, j)) = second else { return };
                    for (s, (&a, &b)) in sum.iter_mut().zip(values[i].iter().zip(&values[j])) {
                        let product = l.mul(l.mul(a, l.reduce(b, p), p), scale, p);
                        *s = l.reduce(l.add(*s, product), p);
                    }
                },
            );
            sum[self.quads..].fill([0.0; 4]);
            transform.backward(&mut sum, 0, self.quads);
            sum.truncate(self.quads);
            sum
        };
        sums.iter().map(|pairs| sum(pairs)).collect()
    }

    /// All the sums, by their digits in the mixed radix.
    pub fn sums(&self, factors: &[Planes], sums: &[&[(usize, usize)]]) -> Vec<Vec<Vec<Quad>>> {
        let mut all = vec![Vec::with_capacity(self.primes); sums.len()];
        for index in 0..self.primes {
            let images = self.image(index, factors, sums);
            all.iter_mut().zip(images).for_each(|(planes, image)| planes.push(image));
        }
        all.iter_mut().for_each(|planes| to_digits(planes));
        all
    }
}

/// Replaces residues modulo the primes by digits of least magnitude in their mixed radix.
pub fn to_digits(planes: &mut [Vec<Quad>]) {
    with_lanes!(|lanes| to_digits_with(lanes, planes))
}

pub(super) fn to_digits_with<L: Lanes>(l: L, planes: &mut [Vec<Quad>]) {
    /// The quads of each plane that stay in the first cache together.
    const PIECE: usize = 64;
    let len = planes[0].len();
    for piece in (0..len).step_by(PIECE).map(|start| start..len.min(start + PIECE)) {
        for k in 0..planes.len() {
            let ((earlier, own), prime) = (planes.split_at_mut(k), Prime::get(k));
            let (own, piece, p) = (&mut own[0][piece.clone()], piece.clone(), prime.modulus);
            l.run(
                #[inline(always)]
                move || {
                    for (digits, &inverse) in earlier.iter().zip(&prime.inverses) {
                        for (c, &digit) in own.iter_mut().zip(&digits[piece.clone()]) {
                            *c = l.mul(l.sub(*c, digit), [inverse; 4], p);
                        }
                    }
                    for c in own {
                        *c = l.reduce(*c, p);
                    }
                },
            );
        }
    }
}

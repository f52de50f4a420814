//! GF(p^k) as polynomials modulo an irreducible one, with all digits of an element in one word.

use super::FiniteField;
use crate::algebra::ring::{IBig, mix};

const MAX_DEGREE: usize = 32;

/// GF(p)\[x\] modulo `x^k - tail`. Each digit has a spare top bit, so that words add at once.
#[derive(Clone, Copy)]
pub struct Extension {
    p: u64,
    degree: u32,
    /// The bits of a digit.
    width: u32,
    /// A 1 in every digit.
    ones: u64,
    tail: u64,
}

fn width(p: u64) -> u32 {
    (p - 1).ilog2() + 2
}

impl Extension {
    /// The greatest degree whose digits fit in a word.
    pub fn greatest_degree(p: u64) -> u32 {
        u64::BITS / width(p)
    }

    pub fn new(p: u64, degree: u32) -> Self {
        Self::search(p, degree, Self::is_field)
    }

    /// A field in which the powers of `x` are all the units. Its order must be small.
    pub fn primitive(p: u64, degree: u32) -> Self {
        let units = p.pow(degree) - 1;
        let pairs = (1..=units.isqrt()).filter(|&d| units.is_multiple_of(d));
        let proper: Vec<u64> = pairs.flat_map(|d| [d, units / d]).filter(|&d| d < units).collect();
        Self::search(p, degree, |ring| {
            let is_period = |&n: &u64| ring.pow(&ring.x(), n) == 1;
            is_period(&units) && !proper.iter().any(is_period)
        })
    }

    /// About one modulus in `degree` is irreducible, and a good share of those are primitive.
    fn search(p: u64, degree: u32, accept: impl Fn(&Self) -> bool) -> Self {
        let width = width(p);
        let ones = (0..degree).map(|i| 1 << (i * width)).sum();
        let (mut ring, mut label) = (Self { p, degree, width, ones, tail: 0 }, 0);
        while !accept(&ring) {
            label += 1;
            ring.tail = ring.random(label);
        }
        ring
    }

    /// Rabin: `x` lies in GF(p^k), and modulo no factor of the modulus in a smaller field.
    fn is_field(&self) -> bool {
        let (x, order) = (self.x(), self.p.pow(self.degree));
        let is_unit = |a: u64| self.pow(&a, order - 1) == 1;
        let mut subfields = (1..self.degree).filter(|&d| self.degree.is_multiple_of(d));
        self.pow(&x, order) == x
            && subfields.all(|d| is_unit(self.sub(&self.pow(&x, self.p.pow(d)), &x)))
    }

    fn x(&self) -> u64 {
        if self.degree == 1 { self.tail } else { 1 << self.width }
    }

    fn digits(&self, a: u64) -> impl DoubleEndedIterator<Item = u64> + use<> {
        let width = self.width;
        (0..self.degree).map(move |i| a >> (i * width) & ((1 << width) - 1))
    }

    fn pack(&self, digits: impl DoubleEndedIterator<Item = u64>) -> u64 {
        digits.rev().fold(0, |word, digit| (word << self.width) | (digit % self.p))
    }

    /// The digits of `a`, read in base `p`.
    pub fn index(&self, a: u64) -> usize {
        self.digits(a).rev().fold(0, |index, digit| index * self.p + digit) as usize
    }

    /// The powers of `x`, from 1 up.
    pub fn powers(&self) -> impl Iterator<Item = u64> {
        let multiples: Vec<u64> = (0..self.p).map(|c| self.mul(&c, &self.tail)).collect();
        let top = (self.degree - 1) * self.width;
        std::iter::successors(Some(1), move |&a: &u64| {
            let shifted = (a & ((1 << top) - 1)) << self.width;
            Some(self.add(&shifted, &multiples[(a >> top) as usize]))
        })
    }

    /// Reduces digits that are below `2*p`.
    #[inline]
    fn reduce(&self, sum: u64) -> u64 {
        let top = self.width - 1;
        let excess = (sum + ((1 << top) - self.p) * self.ones) >> top & self.ones;
        sum - excess * self.p
    }
}

impl FiniteField for Extension {
    type Elem = u64;

    fn characteristic(&self) -> IBig {
        self.p.into()
    }

    fn degree(&self) -> usize {
        self.degree as usize
    }

    fn cost(&self) -> usize {
        30 + self.degree() * (12 + self.degree())
    }

    fn one(&self) -> u64 {
        1
    }

    fn integer(&self, n: &IBig) -> u64 {
        (n % self.p as i64).rem_euclid(self.p as i64) as u64
    }

    fn to_integer(&self, a: &u64) -> Option<IBig> {
        (*a < self.p).then(|| IBig::from(*a))
    }

    fn nth(&self, index: u64) -> u64 {
        self.pack((0..self.degree).map(|i| index / self.p.pow(i)))
    }

    fn random(&self, label: u64) -> u64 {
        self.pack((0..self.degree).map(|i| mix(mix(self.p, label), i.into())))
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.reduce(a + b)
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.reduce(a + (self.p * self.ones - b))
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        let add_multiple = |sum: &mut [u64], factor: u64, a: u64| {
            if factor > 0 {
                sum.iter_mut().zip(self.digits(a)).for_each(|(s, digit)| *s += factor * digit);
            }
        };
        let (k, mut product) = (self.degree(), [0; 2 * MAX_DEGREE]);
        for (i, digit) in self.digits(*a).enumerate() {
            add_multiple(&mut product[i..], digit, *b);
        }
        for i in (0..k - 1).rev() {
            let top = product[i + k] % self.p;
            add_multiple(&mut product[i..], top, self.tail);
        }
        self.pack(product[..k].iter().copied())
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        (*a != 0).then(|| self.pow(a, self.p.pow(self.degree) - 2))
    }
}

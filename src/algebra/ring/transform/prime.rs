//! The primes of the transforms, and their constants.

use std::sync::OnceLock;

use crate::algebra::ring::lanes::Modulus;
use crate::algebra::ring::{PrimeField, Residue};

/// Each prime is 1 modulo 2 to this power.
const TWOS: usize = 30;
/// For each prime, its quotient by `2^TWOS` and a number that is not a square. The primes are just
/// below `0.95*2^50`, so the product of any `k` of them is above `2^(50k - 1)`.
const PRIMES: [(u64, u64); MOST_PRIMES] = [
    (996_132, 7),
    (996_130, 3),
    (996_112, 3),
    (996_108, 5),
    (996_088, 3),
    (996_042, 7),
    (996_028, 3),
    (995_977, 3),
];
pub const MOST_PRIMES: usize = 8;
/// The bits of a digit of the input, which is below half of any prime.
pub const DIGIT_BITS: usize = 48;

pub const fn prime(index: usize) -> u64 {
    (PRIMES[index].0 << TWOS) + 1
}

/// A prime, with residues of least magnitude.
pub struct Prime {
    pub modulus: Modulus,
    /// A root of unity of order `2^k` for each `k`, each the square of the next; and their inverses.
    pub roots: [[f64; TWOS + 1]; 2],
    /// `1/2^k`.
    pub halves: [f64; TWOS + 1],
    /// The weights of the digits of the input.
    pub weights: [f64; MOST_PRIMES + 1],
    /// The inverse of each earlier prime.
    pub inverses: [f64; MOST_PRIMES],
}

impl Prime {
    pub fn get(index: usize) -> &'static Self {
        static KNOWN: [OnceLock<Prime>; MOST_PRIMES] = [const { OnceLock::new() }; MOST_PRIMES];
        KNOWN[index].get_or_init(|| Self::new(index))
    }

    fn new(index: usize) -> Self {
        let field = PrimeField::new(prime(index));
        let least = |c: Residue| field.least(c) as f64;
        let inverse = |c: Residue| field.inverse(c).unwrap_or_default();
        let root = field.pow(field.word(PRIMES[index].1), PRIMES[index].0);
        let squares = |root| std::array::from_fn(|k| least(field.pow(root, 1 << (TWOS - k))));
        let (half, radix) = (inverse(field.word(2)), field.word(1 << DIGIT_BITS));
        Self {
            modulus: Modulus::new(prime(index)),
            roots: [root, inverse(root)].map(squares),
            halves: std::array::from_fn(|k| least(field.pow(half, k as u64))),
            weights: std::array::from_fn(|k| least(field.pow(radix, k as u64))),
            inverses: std::array::from_fn(|k| least(inverse(field.word(prime(k))))),
        }
    }
}

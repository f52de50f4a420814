//! Seeded properties and random algebra, for the unit tests.

use quickcheck::{Arbitrary, Gen};

use crate::algebra::poly::{Poly, PolyRing, Power, Terms};
use crate::algebra::ring::{IBig, Integers};
use crate::budget::Budget;
use crate::error::Result;

/// Runs a property on the seeds `0..cases`. A failing test's output ends with its seed.
pub fn check(cases: u64, property: impl Fn(&mut Gen) -> Result<()>) {
    for seed in 0..cases {
        println!("seed {seed}");
        property(&mut Gen::from_size_and_seed(100, seed)).unwrap();
    }
}

pub fn below(g: &mut Gen, bound: u64) -> u64 {
    // Whole words would be quickcheck's edge cases too often.
    (0..8).fold(0, |word, _| word << 8 ^ u64::from(u16::arbitrary(g))) % bound
}

pub fn pick<T: Copy>(g: &mut Gen, choices: &[T]) -> T {
    *g.choose(choices).unwrap()
}

/// An integer of at most `bits` bits, often of exactly that many and with words of all ones.
pub fn integer(g: &mut Gen, bits: usize) -> IBig {
    let bits = if bool::arbitrary(g) { bits } else { below(g, bits as u64 + 1) as usize };
    let words = (0..bits.div_ceil(64)).fold(IBig::ZERO, |n, _| (n << 64) + u64::arbitrary(g));
    let magnitude = words % (IBig::ONE << bits);
    if bool::arbitrary(g) { magnitude } else { -magnitude }
}

/// Upper bounds on a random polynomial.
#[derive(Clone, Copy)]
pub struct Shape {
    pub variables: u32,
    pub degree: u64,
    pub terms: u64,
    pub bits: usize,
}

pub const SMALL: Shape = Shape { variables: 3, degree: 2, terms: 4, bits: 5 };

pub fn integer_polys() -> PolyRing<Integers> {
    PolyRing::new(Integers, Budget::default())
}

pub fn poly(g: &mut Gen, shape: Shape) -> Poly<IBig> {
    let mut terms = Terms::default();
    for _ in 0..=below(g, shape.terms) {
        let exponents = (0..shape.variables).map(|var| (var, below(g, shape.degree + 1)));
        let powers = exponents.filter(|&(_, exponent)| exponent > 0);
        let monomial: Vec<Power> =
            powers.map(|(var, exponent)| Power::new(var, exponent)).collect();
        terms.push(monomial, integer(g, shape.bits));
    }
    integer_polys().collect(terms).unwrap()
}

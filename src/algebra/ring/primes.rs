//! Primality, and the fixed sequence of primes that modular algorithms work through.

use std::sync::LazyLock;

use dashu_int::fast_div::ConstDivisor;

use super::{IBig, PrimeField, bit_length, mix};
use crate::budget::{Budget, times};
use crate::error::Result;

const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// Each prime is 1 modulo this, so its field has `i`.
const STRIDE: u64 = 1 << 24;

/// The start of the sequence. It is arbitrary, so that no popular prime is among the first.
const START: u64 = 0x3f1d_83ab_2700_0001;

/// Most jobs need no more.
static FIRST: LazyLock<[PrimeField; 3]> = LazyLock::new(|| {
    let mut field = PrimeField::new(START);
    [(); 3].map(|()| {
        field = field_below(field.modulus());
        field
    })
});

/// Fields of distinct 62-bit prime orders, the same on every run and without end.
#[derive(Default)]
pub struct Primes {
    count: usize,
    last: u64,
}

impl Primes {
    pub fn next_field(&mut self) -> PrimeField {
        let field = FIRST.get(self.count).copied().unwrap_or_else(|| field_below(self.last));
        (self.count, self.last) = (self.count + 1, field.modulus());
        field
    }

    /// All the fields, from the first.
    pub fn fields() -> impl Iterator<Item = PrimeField> {
        let mut primes = Self::default();
        std::iter::repeat_with(move || primes.next_field())
    }

    /// The field of the first odd prime from a small number on.
    pub fn at_least(least: u64, budget: &Budget) -> Result<PrimeField> {
        let mut odd = least | 1;
        while !is_prime(odd) {
            budget.spend(500)?;
            odd += 2;
        }
        Ok(PrimeField::new(odd))
    }
}

#[cfg(test)]
pub fn prime_fields() -> impl Iterator<Item = PrimeField> {
    Primes::fields()
}

fn field_below(mut odd: u64) -> PrimeField {
    loop {
        odd -= STRIDE;
        if is_prime(odd) {
            return PrimeField::new(odd);
        }
    }
}

/// Miller-Rabin. No composite below 2^64 passes for the first twelve primes as bases.
fn is_prime(n: u64) -> bool {
    if n < 2 || BASES.iter().any(|&base| n.is_multiple_of(base)) {
        return BASES.contains(&n);
    }
    let ring = PrimeField::new(n);
    let twos = (n - 1).trailing_zeros();
    BASES.iter().all(|&base| {
        let root = ring.pow(ring.word(base), (n - 1) >> twos);
        let squares = std::iter::successors(Some(root), |&x| Some(ring.mul(x, x)));
        root == ring.one() || squares.take(twos as usize).any(|x| x == ring.neg(ring.one()))
    })
}

/// Miller-Rabin for any size. The first thirteen primes as bases decide it below 2^81. Above, twenty
/// more bases are drawn from `n` itself, so that no composite can be built to pass them.
pub fn is_probable_prime(n: &IBig, budget: &Budget) -> Result<bool> {
    let Some(magnitude) = n.as_ubig() else { return Ok(false) };
    if let Ok(small @ ..0x4000_0000_0000_0000) = u64::try_from(n) {
        return Ok(is_prime(small));
    }
    let words = magnitude.as_words();
    let seed = words.iter().fold(0, |seed, &word| mix(seed, word as _));
    let drawn = (0..20).map(|round| mix(seed, round) >> 3 | 2);
    let (ring, even) = (ConstDivisor::new(magnitude.clone()), magnitude - 1u8);
    let twos = even.trailing_zeros().unwrap_or(0);
    for base in BASES.into_iter().chain([41]).chain(drawn) {
        budget.spend(times([bit_length(n), words.len(), words.len(), 3]))?;
        let (one, root) = (ring.reduce(1u8), ring.reduce(base).pow(&(&even >> twos)));
        let squares = std::iter::successors(Some(root.clone()), |x| Some(x.sqr()));
        if root != one && !squares.take(twos).any(|x| x == -&one) {
            return Ok(false);
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primality_agrees_with_trial_division() {
        for n in 0..5000u64 {
            assert_eq!(is_prime(n), n > 1 && (2..n).all(|d| n % d != 0), "{n}");
        }
        assert!(is_prime((1 << 61) - 1));
        assert!(!is_prime(149_491 * 747_451 * 34_233_211), "a strong pseudoprime to nine bases");
    }

    #[test]
    fn the_primes_are_distinct() {
        let primes: Vec<u64> = prime_fields().take(6).map(|field| field.modulus()).collect();
        assert!(primes.is_sorted_by(|a, b| a > b));
        let has_roots = |field: PrimeField| field.imaginary_unit().is_some();
        assert!(prime_fields().take(300).all(has_roots));
    }
}

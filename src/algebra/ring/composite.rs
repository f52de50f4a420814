//! The prime powers in a modulus, by Pollard's rho.

use std::collections::BTreeMap;

use super::primes::is_probable_prime;
use super::tuning::BATCH;
use super::{IBig, Integers, Ring, bit_length, exact_root, integer_gcd};
use crate::budget::{Budget, times};
use crate::error::Result;

/// The primes that divide a positive `n`, each with its exponent.
pub fn prime_powers(n: &IBig, budget: &Budget) -> Result<BTreeMap<IBig, usize>> {
    let (mut primes, mut pending) = (BTreeMap::new(), vec![n.clone()]);
    while let Some(n) = pending.pop() {
        if n.is_one() {
            continue;
        }
        match proper_divisor(&n, budget)? {
            Some(divisor) => pending.extend([&n / &divisor, divisor]),
            None => *primes.entry(n).or_default() += 1,
        }
    }
    Ok(primes)
}

fn proper_divisor(n: &IBig, budget: &Budget) -> Result<Option<IBig>> {
    let words = Integers.words(n) + 4;
    if let Some(small) = (2..1000u32).find(|&d| n % d == 0) {
        budget.spend(times([words, small as usize]))?;
        return Ok((*n != small.into()).then(|| small.into()));
    }
    if is_probable_prime(n, budget)? {
        return Ok(None);
    }
    // Rho is no faster on a power of a large prime than on a product of two.
    for k in 2..=bit_length(n) / 9 {
        budget.spend(times([words, words, 100]))?;
        if let Some(root) = exact_root(n, k) {
            return Ok(Some(root));
        }
    }
    let mut offset = 0u64;
    loop {
        offset += 1;
        let step = |x: &IBig| (x * x + offset) % n;
        let (mut slow, mut fast, mut shared) = (IBig::from(2), IBig::from(2), IBig::ONE);
        // A batch that finds all of n at once is tried again from the start, in single steps.
        let batch = if offset % 2 == 1 { BATCH } else { 1 };
        while shared.is_one() {
            budget.spend(times([batch + 4, words, words, 12]))?;
            let mut product = IBig::ONE;
            for _ in 0..batch {
                (slow, fast) = (step(&slow), step(&step(&fast)));
                product = product * (&fast - &slow) % n;
            }
            shared = integer_gcd(&product, n);
        }
        if shared != *n {
            return Ok(Some(shared));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moduli_split_into_prime_powers() {
        let mersenne = (IBig::ONE << 89) - 1;
        let cases = [
            vec![(2.into(), 5), (997.into(), 1)],
            vec![(1009.into(), 2), (1013.into(), 1), (1_000_003.into(), 1)],
            vec![(mersenne, 3)],
        ];
        for powers in cases {
            let n: IBig = powers.iter().map(|(p, k): &(IBig, usize)| p.pow(*k)).product();
            assert_eq!(
                prime_powers(&n, &Budget::default()).unwrap().into_iter().collect::<Vec<_>>(),
                powers
            );
        }
    }
}

//! Polynomials over GF(2), with 64 coefficients to a word.

use super::Sums;
use crate::algebra::poly::tuning::BINARY_KARATSUBA_WORDS;
use crate::budget::{Budget, times};
use crate::error::Result;

fn pack(a: &[u32]) -> Vec<u64> {
    let byte = |bits: &[u32]| bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u64::from(bit));
    let word = |bits: &[u32]| {
        let (bytes, rest) = bits.as_chunks::<8>();
        bytes.iter().rev().fold(byte(rest), |word, bits| word << 8 | byte(bits))
    };
    a.chunks(64).map(word).collect()
}

fn unpack(words: &[u64], len: usize) -> Vec<u32> {
    const MASKS: [u32; 8] = [1, 2, 4, 8, 16, 32, 64, 128];
    let mut all = vec![[0; 8]; len.div_ceil(8)];
    for (bits, byte) in all.iter_mut().zip(words.iter().flat_map(|word| word.to_le_bytes())) {
        *bits = MASKS.map(|mask| u32::from(u32::from(byte) & mask != 0));
    }
    let mut all = all.into_flattened();
    all.truncate(len);
    all
}

fn add(sum: &mut [u64], a: &[u64]) {
    sum.iter_mut().zip(a).for_each(|(s, word)| *s ^= word);
}

/// `sum += a*x^shift`, where that fits and `a` is not empty.
fn add_shifted(sum: &mut [u64], a: &[u64], shift: usize) {
    let (sum, shift) = (&mut sum[shift / 64..], shift % 64);
    if shift == 0 {
        return add(sum, a);
    }
    sum[0] ^= a[0] << shift;
    for (s, (high, low)) in sum[1..].iter_mut().zip(a[1..].iter().zip(a)) {
        *s ^= high << shift | low >> (64 - shift);
    }
    if let Some(top) = sum.get_mut(a.len()) {
        *top ^= a[a.len() - 1] >> (64 - shift);
    }
}

/// `sum += a*b`: by Karatsuba's method, down to a comb over the 16 small multiples of `b`.
fn add_product(sum: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let half = b.len().div_ceil(2);
    if a.is_empty() {
    } else if a.len() <= BINARY_KARATSUBA_WORDS {
        let width = b.len() + 1;
        let mut multiples = vec![0; 16 * width];
        for k in 1..16 {
            let (earlier, row) = multiples.split_at_mut(k * width);
            row[..width].copy_from_slice(&earlier[(k & (k - 1)) * width..][..width]);
            add_shifted(&mut row[..width], b, k.trailing_zeros() as usize);
        }
        let mut row = vec![0; a.len() + b.len()];
        for shift in (0..64).step_by(4) {
            row.fill(0);
            for (at, word) in a.iter().enumerate() {
                add(&mut row[at..], &multiples[(word >> shift & 15) as usize * width..][..width]);
            }
            add_shifted(sum, &row, shift);
        }
    } else if a.len() <= half {
        add_product(sum, a, &b[..half]);
        add_product(&mut sum[half..], a, &b[half..]);
    } else {
        let [mut x, mut y] = [a, b].map(|factor| factor[..half].to_vec());
        add(&mut x, &a[half..]);
        add(&mut y, &b[half..]);
        add_product(&mut sum[half..], &x, &y);
        for (at, u, v) in [(0, &a[..half], &b[..half]), (half, &a[half..], &b[half..])] {
            let mut product = vec![0; u.len() + v.len()];
            add_product(&mut product, u, v);
            add(&mut sum[at..], &product);
            add(&mut sum[at + half..], &product);
        }
    }
}

/// The share of one factor or result in the cost of [`evaluate`].
pub fn cost(len: usize) -> u64 {
    let words = len / 128 + 1;
    times([words, words.min(8 * words.isqrt()) + 12, 4]) + len as u64 / 2 + 100
}

pub fn evaluate(sums: &Sums<u32>) -> Vec<Vec<u32>> {
    let factors: Vec<_> = sums.factors.iter().map(|factor| pack(factor)).collect();
    let sum = |pairs: &&[(usize, usize)]| {
        let mut sum = vec![0; sums.len(pairs).div_ceil(64) + 4];
        pairs.iter().for_each(|&(i, j)| add_product(&mut sum, &factors[i], &factors[j]));
        unpack(&sum, sums.len(pairs))
    };
    sums.pairs.iter().map(sum).collect()
}

/// Euclid's algorithm.
pub fn gcd(a: &[u32], b: &[u32], budget: &Budget) -> Result<Vec<u32>> {
    let trimmed_len = |a: &mut Vec<u64>| {
        while a.pop_if(|top| *top == 0).is_some() {}
        a.last().map_or(0, |top| 64 * a.len() - top.leading_zeros() as usize)
    };
    let (mut a, mut b, mut owed) = (pack(a), pack(b), (a.len() + b.len()) as u64);
    while let len @ 1.. = trimmed_len(&mut b) {
        while let Some(shift) = trimmed_len(&mut a).checked_sub(len) {
            add_shifted(&mut a, &b, shift);
            owed += b.len() as u64 + 16;
            if owed >> 16 > 0 {
                budget.spend(std::mem::take(&mut owed))?;
            }
        }
        std::mem::swap(&mut a, &mut b);
    }
    budget.spend(owed)?;
    let len = trimmed_len(&mut a);
    Ok(unpack(&a, len))
}

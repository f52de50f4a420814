//! Products over a word-sized prime field, as products over Z of the words that stand for the
//! residues. So the modulus need only be odd.

use super::Sums;
use crate::algebra::ring::{Convolution, Planes, PrimeField, Residue, transform_prime};

fn bits(field: &PrimeField) -> usize {
    field.modulus().ilog2() as usize + 1
}

/// The transforms for sums of two products, of at most this length.
fn plan(field: &PrimeField, len: usize) -> Option<Convolution> {
    Convolution::new(len, 2 * bits(field) + len.max(1).ilog2() as usize + 2)
}

/// The cost of one transform, with its share of the conversions.
pub fn cost(field: &PrimeField, len: usize) -> Option<u64> {
    plan(field, len).map(|plan| plan.cost() + 3 * len as u64)
}

pub fn evaluate(field: &PrimeField, sums: &Sums<Residue>) -> Vec<Vec<Residue>> {
    let plan = plan(field, sums.longest()).expect("the sums have a cost");
    let planes =
        |factor: &&[Residue]| Planes::of_words(factor.iter().map(|c| c.bits()), bits(field));
    let digits = plan.sums(&sums.factors.iter().map(planes).collect::<Vec<_>>(), sums.pairs);
    let sum = |(planes, pairs): (&Vec<Vec<[f64; 4]>>, &&[_])| match planes.len() {
        1 => residues::<1>(field, planes, sums.len(pairs)),
        2 => residues::<2>(field, planes, sums.len(pairs)),
        3 => residues::<3>(field, planes, sums.len(pairs)),
        _ => residues::<4>(field, planes, sums.len(pairs)),
    };
    digits.iter().zip(sums.pairs).map(sum).collect()
}

/// Montgomery's reduction of the numbers that have these digits in the mixed radix.
fn residues<const N: usize>(
    field: &PrimeField,
    planes: &[Vec<[f64; 4]>],
    len: usize,
) -> Vec<Residue> {
    let mut weight = field.one();
    let weights: [Residue; N] = std::array::from_fn(|k| {
        let next = field.mul(weight, field.word(transform_prime(k)));
        Residue::from_bits(field.lift(std::mem::replace(&mut weight, next)))
    });
    // A prime is added to each digit to make it positive.
    let value = |digits: [i64; N]| {
        let positive = |k: usize| transform_prime(k).wrapping_add_signed(digits[k]);
        field.dot::<N>(std::array::from_fn(|k| (Residue::from_bits(positive(k)), weights[k])))
    };
    let excess = value([0; N]);
    let planes: [&[f64]; N] = std::array::from_fn(|k| &planes[k].as_flattened()[..len]);
    (0..len)
        .map(|place| field.sub(value(planes.map(|plane| plane[place] as i64)), excess))
        .collect()
}

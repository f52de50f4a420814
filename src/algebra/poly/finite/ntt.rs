//! Products over a word-sized prime field by number-theoretic transforms.
//!
//! A field that lacks the roots of unity multiplies over Z instead, modulo as many primes that have
//! them as its coefficients need. So the modulus need only be odd.

use super::Sums;
use crate::algebra::ring::{MixedRadix, PrimeField, Residue, Transform};

/// The bits of a coefficient over Z in a sum of two products.
fn bits(field: &PrimeField, size: usize) -> usize {
    (2 * (field.modulus().ilog2() + 1) + size.ilog2() + 1) as usize
}

/// The cost of one transform, for results of at most this length.
pub fn cost(field: &PrimeField, len: usize) -> Option<u64> {
    let size = len.max(2).checked_next_power_of_two().filter(|&size| size <= Transform::LONGEST)?;
    if Transform::is_possible(field, size) {
        return Some(Transform::cost(size));
    }
    Some((Transform::cost(size) + 8 * len as u64) * MixedRadix::count(bits(field, size)) as u64)
}

pub fn evaluate(field: &PrimeField, sums: &Sums<Residue>) -> Vec<Vec<Residue>> {
    let size = sums.longest().max(2).next_power_of_two();
    if let Some(transform) = Transform::new(*field, size) {
        return image(field, &transform, sums, |c| c);
    }
    let radix = MixedRadix::new(bits(field, size));
    let over = |prime: &PrimeField| {
        let transform = Transform::new(*prime, size).expect("the primes have these roots of unity");
        image(prime, &transform, sums, |c| prime.word(field.lift(c)))
    };
    let images: Vec<_> = radix.fields.iter().map(over).collect();
    let mut residues = vec![Residue::ZERO; images.len()];
    let sum = |index: usize| {
        let coefficient = |k: usize| {
            residues.iter_mut().zip(&images).for_each(|(c, image)| *c = image[index][k]);
            radix.residue(&mut residues, field)
        };
        (0..images[0][index].len()).map(coefficient).collect()
    };
    (0..sums.pairs.len()).map(sum).collect()
}

/// The sums in the field of a transform, under a map of their coefficients.
fn image(
    field: &PrimeField,
    transform: &Transform,
    sums: &Sums<Residue>,
    map: impl Fn(Residue) -> Residue,
) -> Vec<Vec<Residue>> {
    let forward = |factor: &&[Residue]| transform.forward(factor.iter().map(|&c| map(c)).collect());
    let values: Vec<_> = sums.factors.iter().map(forward).collect();
    let sum = |pairs: &&[(usize, usize)]| {
        let mut sum = vec![Residue::ZERO; transform.size()];
        for &(i, j) in *pairs {
            for (s, (&a, &b)) in sum.iter_mut().zip(values[i].iter().zip(&values[j])) {
                *s = field.mul_add(a, b, *s);
            }
        }
        transform.backward(sum, sums.len(pairs))
    };
    sums.pairs.iter().map(sum).collect()
}

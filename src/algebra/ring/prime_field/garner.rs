//! Chinese remainders for many numbers at once over word-sized primes, in Garner's mixed radix.

use dashu_int::{IBig, UBig};

use super::{PrimeField, Residue};
use crate::algebra::ring::Primes;

/// The first few fields of [`Primes`], prepared.
pub struct MixedRadix {
    pub fields: Vec<PrimeField>,
    /// In each field, the weights of the earlier digits from the last down, and the inverse of the
    /// weight of its own.
    weights: Vec<(Vec<Residue>, Residue)>,
}

impl MixedRadix {
    /// How many primes it takes for a product above `2^bits`.
    pub fn count(bits: usize) -> usize {
        bits.div_ceil(PrimeField::BITS as usize - 1)
    }

    pub fn new(bits: usize) -> Self {
        let fields: Vec<_> = Primes::fields().take(Self::count(bits)).collect();
        let weights = |(k, field): (usize, &PrimeField)| {
            let (mut weights, mut weight) = (Vec::with_capacity(k), field.one);
            for earlier in &fields[..k] {
                // A digit is a plain word, so its weight also converts it to Montgomery form.
                weights.push(field.mul(weight, field.shift));
                weight = field.mul(weight, field.word(earlier.p));
            }
            weights.reverse();
            (weights, field.inverse(weight).unwrap_or_default())
        };
        Self { weights: fields.iter().enumerate().map(weights).collect(), fields }
    }

    /// Replaces the residues of a number by its digits as plain words, the least significant first.
    #[inline]
    fn to_digits(&self, residues: &mut [Residue]) {
        for (k, (field, (weights, inverse))) in self.fields.iter().zip(&self.weights).enumerate() {
            let known = field.convolution(&residues[..k], weights);
            residues[k].0 = field.lift(field.mul(field.sub(residues[k], known), *inverse));
        }
    }

    /// The least natural number with these residues, in another field. The residues are used up.
    #[inline]
    pub fn residue(&self, residues: &mut [Residue], field: &PrimeField) -> Residue {
        self.to_digits(residues);
        let step = |high, (digit, radix): (&Residue, &PrimeField)| {
            field.mul_add(high, field.word(radix.p), field.word(digit.0))
        };
        residues.iter().zip(&self.fields).rfold(Residue::ZERO, step)
    }

    /// The integer with these residues, given that its magnitude is below a quarter of the product
    /// of the primes. The residues are used up, and `bytes` is scratch space.
    pub fn integer(&self, residues: &mut [Residue], bytes: &mut Vec<u8>) -> IBig {
        self.to_digits(residues);
        let top = residues.last().zip(self.fields.last());
        let negative = top.is_some_and(|(digit, radix)| digit.0 > radix.p / 2);
        bytes.clear();
        for (k, (digit, radix)) in residues.iter().zip(&self.fields).enumerate().rev() {
            // The complements of the digits of `-n` are those of `n - 1`.
            let mut carry = if negative { radix.p - digit.0 - u64::from(k > 0) } else { digit.0 };
            for word in bytes.as_chunks_mut().0 {
                let wide = u128::from(u64::from_le_bytes(*word)) * u128::from(radix.p);
                let wide = wide + u128::from(carry);
                (*word, carry) = ((wide as u64).to_le_bytes(), (wide >> 64) as u64);
            }
            bytes.extend(carry.to_le_bytes());
        }
        let magnitude = IBig::from(UBig::from_le_bytes(bytes));
        if negative { -magnitude } else { magnitude }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{below, check, integer};

    #[test]
    fn residues_give_their_number_back() {
        check(300, |g| {
            let bits = 61 * (1 + below(g, 6) as usize);
            let (radix, n, other) =
                (MixedRadix::new(bits), integer(g, bits - 2), PrimeField::new(101));
            let residues = |n: &IBig| radix.fields.iter().map(|f| f.integer(n)).collect::<Vec<_>>();
            assert_eq!(radix.integer(&mut residues(&n), &mut Vec::new()), n);
            let natural = n.clone().max(-n);
            assert_eq!(radix.residue(&mut residues(&natural), &other), other.integer(&natural));
            Ok(())
        });
    }
}

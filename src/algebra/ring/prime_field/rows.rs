//! Sums of multiples of rows, modulo a prime below 2^30, in vector registers.
//!
//! A factor is first divided by 2^32, so that half of Montgomery's reduction is left, and that half
//! needs only products of 32-bit numbers.

use super::{PrimeField, Residue};
use crate::algebra::ring::lanes::vectorized;
use crate::algebra::ring::tuning::VECTOR_ROW;

#[inline(always)]
fn short_product(a: u64, b: u64) -> u64 {
    u64::from(a as u32) * u64::from(b as u32)
}

impl PrimeField {
    /// `t/2^32 mod p`, for `t < p*2^32`.
    #[inline(always)]
    fn half_reduce(&self, t: u64) -> u64 {
        let multiple = short_product(short_product(t, self.p_inverse), self.p);
        let difference = (t >> 32).wrapping_sub(multiple >> 32);
        if (difference as i64) < 0 { difference.wrapping_add(self.p) } else { difference }
    }

    /// Replaces `row` by `own*row` plus each factor times its row, which is no shorter.
    #[inline]
    pub fn combine_rows<const N: usize>(
        &self,
        row: &mut [Residue],
        own: Residue,
        others: [(Residue, &[Residue]); N],
    ) {
        const { assert!(N <= 3) };
        let (field, len) = (*self, row.len());
        if self.p >> 30 > 0 || len < VECTOR_ROW {
            let others = others.map(|(factor, other)| (u128::from(factor.0), &other[..len]));
            for k in 0..len {
                let mut sum = u128::from(own.0) * u128::from(row[k].0);
                for (factor, other) in others {
                    sum += factor * u128::from(other[k].0);
                }
                row[k] = field.reduce(sum);
            }
            return;
        }
        let own = self.half_reduce(own.0);
        let others = others.map(|(factor, other)| (self.half_reduce(factor.0), other));
        vectorized(
            #[inline(always)]
            move || {
                let (field, own, mut others, len) = (field, own, others, row.len());
                for (_, other) in &mut others {
                    *other = &other[..len];
                }
                for k in 0..len {
                    let mut sum = short_product(own, row[k].0);
                    for (factor, other) in others {
                        sum += short_product(factor, other[k].0);
                    }
                    row[k].0 = field.half_reduce(sum);
                }
            },
        );
    }
}

//! Divides the work of a search among the subterms of its input, so that the whole is linear.

use std::iter::Sum;

use super::Reach;
use crate::simplify::tuning::shapes::{LONG_INPUT_SHARES, LONG_SUMS, SCHEME_SHARE, VALUE_SHARE};

/// What entitles a subterm to work: its size as a tree, and its operands.
#[derive(Clone, Copy, Default)]
pub struct Claim {
    pub size: u128,
    pub operands: u64,
}

impl Claim {
    /// What a subterm may spend on moves, when all claims come to `total`.
    pub fn part_of(self, reach: Reach, total: Self) -> u64 {
        let by_size = u128::from(reach.share) * self.size / total.size.max(1);
        let for_operands = reach.most.min(reach.share * LONG_INPUT_SHARES);
        let each = reach.each.min(for_operands / total.operands.max(1));
        by_size as u64 + each * self.operands
    }
}

impl Sum for Claim {
    fn sum<I: Iterator<Item = Self>>(claims: I) -> Self {
        claims.fold(Self::default(), |a, b| Self {
            size: a.size + b.size,
            operands: a.operands + b.operands,
        })
    }
}

/// What a subterm with so many operands may spend however long the input is.
pub fn linear_share(operands: usize) -> u64 {
    let each = VALUE_SHARE + if LONG_SUMS.contains(&operands) { SCHEME_SHARE } else { 0 };
    each * (1 + operands as u64)
}

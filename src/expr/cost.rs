//! What `simplify` minimizes: the size. Ties go to fewer variables, as in `2*x` for `x + x`, and to
//! fewer leading minus signs.

use super::{Arena, NodeId, Number, Stored};

pub const SIGN: u64 = 1;
/// A binary operator, a function or a short number.
pub const SYMBOL: u64 = 1 << 20;
pub const VARIABLE: u64 = SYMBOL + 2;

/// A number counts as one more symbol for each so many digits, so `2^2000` stays as it is.
const DIGITS_PER_SYMBOL: usize = 100;

pub fn of_number(number: &Number) -> u64 {
    SYMBOL * (1 + number.digits() / DIGITS_PER_SYMBOL) as u64
}

impl Arena {
    /// The cost of the term `root`, saturating.
    pub fn cost(&self, root: NodeId) -> u64 {
        let weight = |node| match node {
            Stored::Number(index) => of_number(self.number(index)),
            Stored::Variable(_) => VARIABLE,
            Stored::Neg(_) => SIGN,
            _ => SYMBOL,
        };
        self.tree_sums(weight)[root.index()]
    }
}

//! The shares and the limits of this module. `benches/simplify.py` set them, and those of each
//! [effort](super::Effort).

use crate::graph::Patience;

/// The cost of copying, tidying or weighing one node.
pub const NODE_COST: usize = 100;

/// A term with more distinct subterms than this gets no e-graph.
pub const MOST_GRAPH_NODES: usize = 5000;

/// What the form of one class may cost, and the graph for each node that it may hold.
pub const CLASS_SHARE: u64 = 1_000_000;
pub const GRAPH_NODE_SHARE: usize = 50_000;

/// The form of the whole term may cost this many times the share of the search, more for each node,
/// and this many times the printing of its numbers. Only it finds a cancellation between large parts.
pub const FORM_SHARES: u64 = 100;
pub const FORM_NODE_SHARE: usize = 5000;
pub const FORM_DIGIT_SHARES: u64 = 10;

/// What it may cost to factor that form, where the search could not afford to, and its most terms.
pub const FACTOR_SHARE: u64 = 20_000_000;
pub const MOST_FACTORED: usize = 2000;

/// Tidying writes a term out as a tree, so it is left off above this size.
pub const MOST_TIDIED: u64 = 10_000_000;

/// What it may cost to find the poles that a result keeps.
pub const POLES_SHARE: u64 = 500_000_000;

/// The search by axioms from each subterm. The effort sets that from the whole.
pub const SUBTERM_SEARCH: Patience = Patience { forms: 3, share: 3_000_000 };

/// Only so many subterms are searched from in one turn, so that large input stays about linear.
pub const MOST_SUBTERMS: usize = 200;

/// An expanded form that is this many times the size to beat is not handed to algebra.
pub const MOST_GROWTH: u64 = 6;

/// The marks were set by reading the results in `tests/cases/readable.txt`.
pub mod readable {
    /// For each bracket in a term of a sum, and once more for the sum. So `(x + 1)^3 + 2` is
    /// multiplied out, and `(a - b)^2 + (c - d)^2` is not.
    pub const BRACKET_IN_SUM: u64 = 3;

    /// Such a bracket counts so many times if it holds another, as Horner's rule has it.
    pub const NESTING_FACTOR: u64 = 4;

    /// For each fraction in a sum after the first, and for each that divides by a bracket.
    pub const FURTHER_BAR: u64 = 3;

    /// For a fraction within a fraction.
    pub const COMPOUND_FRACTION: u64 = 6;

    /// For a known function of constants, so that `pi/4` beats `atan(1)`.
    pub const CONSTANT_CALL: u64 = 3;

    /// A factor is split into its own factors if that adds no more marks than this.
    pub const UNFACTORED: u64 = 3;

    /// A longer sum keeps its lexicographic order, even if it then starts with a minus sign.
    pub const MOST_REORDERED: usize = 4;

    /// A number has one more mark for so many digits.
    pub const DIGITS_PER_MARK: usize = 6;

    /// A power of a number is multiplied out if its digits times the exponent are at most so many.
    pub const MOST_DIGITS: u64 = 20;

    /// The cost of collecting, ordering or writing one term, and one of its powers.
    pub const TERM_COST: u64 = 600;
    pub const POWER_COST: usize = 100;

    /// What the reduced fraction of a subterm and its factors may cost, and more for each mark.
    pub const FORM_SHARE: u64 = 8_000_000;
    pub const FORM_MARK_SHARE: u64 = 20_000;

    /// What it may cost to factor the number under a root.
    pub const RADICAND_SHARE: u64 = 1_000_000;
}

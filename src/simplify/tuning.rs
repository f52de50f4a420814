//! The shares and the limits of this module. `benches/run shrink` set them, and those of each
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

/// The search through shapes. A cost estimates the work of a step in the budget's units. A limit that
/// gives no reason of its own trades size against time on the corpus of `benches/run shrink`.
pub mod shapes {
    use std::ops::Range;

    /// The longest coefficient, of about 600 digits, and the estimate up to which a power is tried.
    pub const MOST_WORDS: usize = 32;
    pub const MOST_POWER_DIGITS: u64 = 2000;

    /// The cost of making, sorting and hashing one term, and one of its powers.
    pub const TERM_COST: usize = 200;
    pub const POWER_COST: usize = 20;

    /// A repeated sum or product of a greater size is not opened, or a small graph could be a huge tree.
    pub const MOST_REOPENED: u64 = 100;

    /// A product of more parts than this is a leaf.
    pub const MOST_POWERS: usize = 64;

    /// A power of a number is multiplied out up to this many digits.
    pub const MOST_DIGITS: u64 = 100;

    /// The cost of reading one operand.
    pub const OPERAND_COST: usize = 300;

    /// What the form of an atom or of an exponent may cost.
    pub const ATOM_SHARE: u64 = 1_000_000;

    /// What the value of a subterm may cost for each operand, and the schemes of a long sum.
    pub const VALUE_SHARE: u64 = 5000;
    pub const SCHEME_SHARE: u64 = 8000;

    /// The operands of a long input divide this many shares among themselves.
    pub const LONG_INPUT_SHARES: u64 = 30;

    /// Sums are searched inside each other to this depth, to spare the stack.
    pub const MAX_DEPTH: usize = 32;

    /// The cost of writing one term, and one of its factors.
    pub const WRITTEN_TERM_COST: u64 = 100;
    pub const WRITTEN_FACTOR_COST: u64 = 100;

    /// With less than this to spend on a subterm, no move would be finished.
    pub const LEAST_ALLOWANCE: u64 = 10_000;

    /// How many of a subterm's shapes go to the e-graph besides the best.
    pub const RUNNERS_UP: usize = 2;

    /// One form or factorization may take this fraction of the search's share, and so much more for
    /// each term.
    pub const STEPS_IN_SHARE: u64 = 16;
    pub const STEP_TERM_SHARE: u64 = 20_000;

    /// Pairs of terms are added up in a sum of at most so many.
    pub const MOST_PAIRED: usize = 8;

    /// An expansion is searched if it has at most so many terms: a longer one is never the shortest.
    pub const MOST_EXPANDED: usize = 400;

    /// A sum is split on at most so many of the things that its terms share.
    pub const MOST_SPLITS: usize = 10;

    /// With more distinct powers of a part than this, Horner's rule is applied in one move. Peeling one
    /// power at a time would take quadratic time, and would run out of depth.
    pub const MOST_PEELED: usize = 10;

    /// Pairs take quadratic time, so they are tried in a sum of at most so many terms.
    pub const MOST_PAIRED_TERMS: usize = 48;

    /// How many binomials of each kind become moves.
    pub const MOST_BINOMIALS: usize = 3;

    /// The cost of one ratio.
    pub const RATIO_COST: usize = 300;

    /// A greedy search tries a coefficient inside brackets of at most so many terms.
    pub const MOST_ABSORBING: usize = 64;

    /// Pairs of brackets are multiplied out in a product of at most so many.
    pub const MOST_MERGED: usize = 6;

    /// Higher powers are expanded only by the polynomial ring, which is faster at it.
    pub const MOST_OPENED_POWER: i32 = 3;

    /// Terms are multiplied out one at a time in a sum of at most so many.
    pub const MOST_SINGLED_OUT: usize = 8;

    /// A sum is rewritten in at most so many others, which have at most so many terms.
    pub const MOST_BASES: usize = 6;
    pub const MOST_BASE_TERMS: usize = 6;

    /// Derivatives are taken in a sum of at most so many parts.
    pub const MOST_DIFFERENTIATED: usize = 4;

    /// A sum of so many terms gets schemes under any cost. Those of a longer one take too much memory.
    pub const LONG_SUMS: Range<usize> = 30..50_000;

    /// A scheme is in at most so many parts, which bounds its recursion.
    pub const MOST_ORDERED: usize = 40;

    /// Schemes are worth this many times the share of a search: their result is run many times.
    pub const SCHEME_SHARES: u64 = 200;

    /// A sum of so many terms joins the circuit. A longer one takes too much memory.
    pub const WIRED_SUMS: Range<usize> = 3..5000;

    /// The circuit rewires sums of at most so many terms, in at most so many sweeps. On the generic
    /// resultant of degrees 7 and 4, more of either gains little.
    pub const MOST_REWIRED: usize = 300;
    pub const MOST_SWEEPS: usize = 8;

    /// What the form of a sum that is longer than `LONG_SUMS` may cost for each term, and its factors.
    pub const LONG_TERM_SHARE: usize = 5000;
}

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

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

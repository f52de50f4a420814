//! The shares and the limits of the candidates from functions. `benches/run smaller` set them.

/// An expression with more distinct subterms than this is left to the axioms.
pub const MOST_NODES: usize = 2000;

/// From this size on, the whole is reduced before algebra has seen it.
pub const SMALLEST_SPARED: u64 = 24;

/// What one source may cost in a round, and the proof of one candidate.
pub const SOURCE_SHARE: u64 = 400_000_000;
pub const PROOF_SHARE: u64 = 100_000_000;

/// No more candidates of a round fail their proof.
pub const MOST_FAILURES: usize = 12;

/// A rough candidate is handed to algebra unless it is more than this many times the size to beat.
pub const MOST_ROUGHNESS: u64 = 2;

/// What the values of all subterms may cost, that of one, and the terms for one.
pub const MODEL_SHARE: u64 = 150_000_000;
pub const NODE_SHARE: u64 = 60_000_000;
pub const WRITING_SHARE: u64 = 60_000_000;

/// What it may cost to factor a polynomial or an integer, and to clear one divisor of roots.
pub const FACTOR_SHARE: u64 = 30_000_000;
pub const PRIMES_SHARE: u64 = 200_000;
pub const CONJUGATE_SHARE: u64 = 10_000_000;

/// So many subterms are reduced in a round, and none whose value has a longer polynomial.
pub const MOST_REDUCED: usize = 24;
pub const MOST_TERMS: usize = 1000;

/// An angle is at most this many halves of a basic one.
pub const MOST_HALF_ANGLES: i64 = 32;

/// Calls of gamma share a generator over this gap, and their neighbours are tried over this one.
pub const MOST_GAMMA_GAP: i64 = 16;
pub const MOST_GAMMA_SHIFT: i64 = 3;

/// How many of the input's sums are pieces, and their largest size.
pub const MOST_OWN_PIECES: usize = 48;
pub const OWN_PIECE_SIZE: u64 = 24;

/// Among so many polynomials in angles, each pair is tried as one piece.
pub const MOST_PAIRED: usize = 5;

/// How many forms of a polynomial in angles are pieces, and their most terms.
pub const MOST_WAVE_FORMS: usize = 4;
pub const MOST_WAVE_TERMS: usize = 60;

/// Roots go back below the bar only in a polynomial of so many terms.
pub const MOST_CONJUGATED: usize = 16;

/// The search among pieces, the largest exponent in it, and the size that a likely pole counts as.
pub const BEAM_WIDTH: usize = 5;
pub const BEAM_DEPTH: usize = 6;
pub const MOST_EXPONENT: i64 = 1 << 24;
pub const POLE_SIZE: u64 = 12;

/// So many subterms, and parts of sums and products, are looked up by their values in a round.
pub const MOST_RECOGNIZED: usize = 40;

/// The most arguments of one kind that such a subterm may have, and the most operands of a sum or
/// a product whose pairs are looked up.
pub const MOST_ARGUMENTS: usize = 5;
pub const MOST_OPERANDS: usize = 8;

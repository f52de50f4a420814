//! The thresholds and prices of the rings of numbers. None can change an answer.
//!
//! Each names the benchmark that set it; "the sweep" is `benches/run sweep`. One that names none is an
//! estimate from counting operations.

/// Differences are multiplied this many at a time, so that gcds are rare.
pub const BATCH: usize = 64;

/// The words of a long integer that share one reduction.
pub const BLOCK: usize = 16;
/// From this length a convolution repays the call to vector code. Set on the sweep over GF(32003).
pub const VECTOR_LEN: usize = 24;

/// A block of this many quads fits in the first cache, and is done level by level.
pub const CACHED: usize = 512;

/// From this length a row repays the call to vector code. Set on the sweep over GF(32003).
pub const VECTOR_ROW: usize = 12;

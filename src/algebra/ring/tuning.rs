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

/// From this many bits in both factors the transforms beat the integer library, and from this many
/// digits they convert faster. Set on powers of 7, against that library.
pub const TRANSFORM_BITS: usize = 16_000;
pub const LONG_DIGITS: usize = 16_000;
/// The integer library converts pieces of this many digits. Set on the same.
pub const LEAF_DIGITS: usize = 4000;
/// A thread keeps this many powers of ten, which take under 2 MiB.
pub const KEPT_RUNGS: usize = 9;

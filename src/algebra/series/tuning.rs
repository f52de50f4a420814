//! The thresholds and prices of the series. None can change an answer.
//!
//! Each names the benchmark that set it; "the sweep" is `benches/run sweep`. One that names none is an
//! estimate from counting operations.

/// A product of series holds this many copies of its factors while it works.
pub const PRODUCT_COPIES: usize = 4;

/// A recurrence reads every numerator of its argument for each coefficient, and Newton's iteration
/// takes a few gcds with the longest denominator. This is the ratio of their words where they meet,
/// measured on quotients and exponentials over Q and GF(p).
pub const NEWTON_RATIO: usize = 128;
/// A recurrence visits every exponent. Past this gap before the first term most of those are zero.
pub const LACUNARY_GAP: i64 = 256;

/// After this many trial divisions, a test of primality is the cheaper way on.
pub const TRIAL_DIVISORS: i64 = 1000;

/// The cost of an operation on coefficients besides the arithmetic on their words.
pub const OPERATION_COST: u64 = 40;

/// The common denominator of the terms grows with each, and the older numerators catch up once in
/// this many. Measured on `exp(sin(x))`, where their factor then fits two words.
pub const CATCH_UP_PERIOD: usize = 12;

/// The least cost of finding one coefficient, which is paid in advance.
pub const STEP_COST: u64 = 200;

/// With fewer terms Horner's rule takes no more products. Set on the sweep's reversions.
pub const LONG_SERIES: usize = 12;

/// The cost of a row besides its passes over the sum.
pub const ROW_COST: usize = 20;

//! The thresholds and prices of the polynomial algorithms, each with the benchmark that set it.
//! None can change an answer. "The sweep" is `benches/run sweep`.

/// Below this many words GF(2) multiplies by a comb. Set on the sweep's products over GF(2).
pub const BINARY_KARATSUBA_WORDS: usize = 48;
/// Up to this length Euclid's algorithm on packed words beats the half-gcd. Set on the sweep.
pub const BINARY_EUCLID_LEN: usize = 1 << 19;
/// Up to this length a quotient over Z is found term by term. Set on the sweep's divisions.
pub const SHORT_QUOTIENT: usize = 32;
/// A dense form may have this many places for each pair of terms, and for each term. Past that the
/// sparse division does less. Set on the sweep's sparse divisions.
pub const PLACES_PER_PAIR: usize = 64;
pub const DENSE_DEGREE: usize = 4096;
/// The half-gcd costs about as much as this many of Euclid's steps. Set on the sweep's resultants.
pub const HALF_GCD_STEPS: usize = 1000;
/// The fixed cost of a resultant at one point of a grid. Set on the sweep's discriminants.
pub const POINT_COST: u64 = 1500;
/// Sparse methods may first spend this part of what a dense resultant would cost. Set on the sweep.
pub const SPARSE_RESULTANT_PART: u64 = 8;
/// From this many terms, at most this far apart on average, a value is put in by halves. Set on the
/// sweep's shifts and compositions.
pub const ESTRIN_TERMS: usize = 8;
pub const ESTRIN_GAP: u64 = 16;
/// The cost of finding a prime and setting up for it, by a profile of the sweep's resultants.
pub const PRIME_COST: u64 = 10_000;
/// Numbers this many bits short of a modulus are likely complete. A wrong guess in 4,096 costs a
/// division.
pub const SLACK_BITS: u64 = 12;
/// The cost of adding a product of long integers to a sum, besides the product. Set on the sweep.
pub const LONG_PAIR_COST: u64 = 8;
/// The cost of setting up for one of the first primes, which are kept. Set on the sparse gcds.
pub const REDUCTION_COST: u64 = 1000;
/// What Buchberger's algorithm may spend before F4 takes over: about F4's setup on Katsura-3.
pub const BUCHBERGER_SHARE: u64 = 2_000_000;
/// What a change to the lexicographic order by homogenizing may spend before Buchberger's algorithm
/// is left the rest: two fifths of the default budget.
pub const HOMOGENEOUS_SHARE: u64 = 2_000_000_000;
/// The fixed cost of an operation in a field of unknown kind. Set on Katsura-4 over Q(i).
pub const FIELD_STEP_COST: u64 = 60;

//! The thresholds and prices of the polynomial algorithms. None can change an answer.
//!
//! Each names the benchmark that set it; "the sweep" is `benches/run sweep`. One that names none is an
//! estimate from counting operations.

/// A list of unknown length starts with room for no more terms. Set on the fractions beside SymPy.
pub const RESERVED_TERMS: usize = 32;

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
/// The blocks that such a substitution starts from have about this many places. Set on the same.
pub const BLOCK_PLACES: usize = 48;
/// Up to this many terms in a value, a table of sums beats the sorted products; and what a pair of
/// terms costs there. Set on the sweep's linear substitutions.
pub const SHORT_VALUE: usize = 64;
pub const TABLE_PAIR_COST: u64 = 25;
/// An array beats the heap at division while it has at most this many places for each pair of
/// terms. Set on the sweep's exact divisions.
pub const PLACES_PER_DIVISION_PAIR: u64 = 12;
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
/// The same outside the prime field: a tenth of the default budget.
pub const WIDE_BUCHBERGER_SHARE: u64 = 500_000_000;
/// What a change to the lexicographic order by homogenizing may spend before Buchberger's algorithm
/// is left the rest: two fifths of the default budget.
pub const HOMOGENEOUS_SHARE: u64 = 2_000_000_000;
/// The fixed cost of an operation in a field of unknown kind. Set on Katsura-4 over Q(i).
pub const FIELD_STEP_COST: u64 = 60;

/// The fixed cost of making a polynomial: three allocations.
pub const POLY_COST: u64 = 60;

/// Past this many words in both factors, the integer library's product beats the schoolbook's.
pub const SCHOOLBOOK_WORDS: usize = 32;

/// Below this many pairs of terms, setting up anything but the heap costs more than it saves.
/// Set on the fraction workloads of BENCH.md.
pub const SMALL_PRODUCT: u64 = 200;
/// Past this many bits in a sum the heap is a small part of the work, and an array of sums is large.
pub const MOST_ARRAY_BITS: usize = 2048;
/// Each long sum in an array allocates, which a shorter factor does not repay. Set on a polynomial
/// of degree 1,500 in Horner's form.
pub const LEAST_ARRAY_TERMS: usize = 8;
/// The cost of adding a product to a sum: of words. Set on the dense products of BENCH.md.
pub const WORD_PAIR_COST: u64 = 2;

/// 256 KiB of sums. Set on the dense product and the fraction workloads of BENCH.md.
pub const MAX_CELLS: u64 = 1 << 14;
/// The cost of a pair of blocks, on top of that of each pair of their terms.
pub const BLOCK_PAIR_COST: u64 = 25;
/// Set on the dense and the sparse product of BENCH.md.
pub const CELLS_PER_PAIR: usize = 2;

/// The pairs of terms for each place in the smaller box that repay copying the factors and the
/// product. Set on Lewis and Wester's sum of BENCH.md.
pub const PAIRS_PER_PLACE: u64 = 8;

/// The places whose coefficients one thread puts together at a time.
pub const DENSE_PIECE: usize = 1 << 10;

/// Slices differ in cost, and several for each thread even that out. Set on the dense product of
/// BENCH.md.
pub const SLICES_PER_THREAD: usize = 16;
/// The cuts are quantiles of the products on a grid of this many rows and columns.
pub const GRID: usize = 48;
/// A slice reports its memory in steps of this many words, so that threads seldom meet.
pub const TALLY_STEP: usize = 1 << 12;
/// The pairs of terms between two looks for an interrupt.
pub const POLL_STEP: usize = 1 << 18;

/// Squaring wins once this many choices of terms fall on one monomial, on average.
pub const SQUARING_RATIO: u64 = 64;

/// A speculative division may spend this much for each word of the dividend and term of the divisor.
pub const TRIAL_DIVISION_EFFORT: usize = 50;

/// The heap is left to divisors with fewer terms.
pub const LONG_DIVISOR: usize = 64;
/// What the heap costs for a pair of terms besides their product; what one prime costs for a place
/// in the dividend's box, and for a word there. Set on the dense gcds of BENCH.md.
pub const PAIR_COST: u64 = 20;
pub const PLACE_COST: usize = 350;
pub const WORD_COST: usize = 12;

/// With a shorter factor than this no fast product wins in any field, so none is priced.
pub const SHORT_FACTOR: usize = 16;
/// A fast product holds about this many words for each word of its factors and results.
pub const WORKING_COPIES: usize = 6;

/// The transforms, of twice the quotient's length, for a division with and without its reciprocal.
pub const RECIPROCAL_TRANSFORMS: usize = 10;
pub const QUOTIENT_TRANSFORMS: usize = 3;

/// The powers of a short polynomial come cheaply, but their table may grow by at most the square
/// root of this.
pub const MOST_DISCOUNT: usize = 16;

/// The recursion hands shorter arguments to Euclid. Set on the univariate gcd of BENCH.md.
pub const SHORT_EUCLID: usize = 200;
/// The half-gcd wins once Euclid's steps to half the length cost this many transforms of the whole.
/// Set on degrees from 500 to 20,000, modulo 2, 101 and 2^61 - 1 and over Z.
pub const HALF_GCD_TRANSFORMS: usize = 50;
/// Euclid skips zeros, so it keeps a divisor with this many places for each term.
pub const SPARSE_RATIO: usize = 16;

/// The cost of an inverse, in products.
pub const INVERSE_STEPS: usize = 150;

/// The tables of a larger field fall out of the processor's cache, and take too long to build.
pub const MOST_TABLE_ORDER: u64 = 1 << 18;
/// More fields than one job uses, so that a job builds each table at most once.
pub const KEPT_FIELDS: usize = 8;

/// Exponents below this are looked up, and the rare higher ones are computed.
pub const TABLE_DEGREE: u64 = 1 << 12;

/// Brown's method wins while its arrays have at most this many cells for each term.
pub const BROWN_RATIO: u64 = 8;

/// A cofactor is interpolated in place of the gcd if its box is this many times smaller. Set on dense
/// gcds of degree 25 in four variables.
pub const COFACTOR_GAIN: u64 = 4;

/// The least that an exact division costs for each term of the dividend.
pub const TERM_DIVISION_COST: usize = 100;

/// About what one point costs for each cell, with all the levels below it.
pub const LEVEL_COST: u64 = 8;

/// Dense images are wasteful when the degree is this many times the number of terms.
pub const LACUNARY_RATIO: u64 = 256;
/// What a method for such input may spend before the modular methods take over.
pub const LACUNARY_SHARE: u64 = 20_000_000;

/// Interpolation is cubic in the number of variables of a linear form. From this many variables on,
/// a content is tried first, if it comes from a coefficient that is this many times shorter.
pub const MANY_VARIABLES: usize = 64;
pub const SHORT_COEFFICIENT: usize = 32;

/// The bits in a coordinate of the first point. Each failure adds a few.
pub const POINT_BITS: u64 = 7;

/// Raising to a power of this many bits costs no more than a composition. Set on the univariate
/// factors of BENCH.md.
pub const SHORT_ORDER_BITS: usize = 4;

/// Two variables get this many tries in a small GF(p), each at this price for the square of the product
/// of their degrees. Set on dense factors of degree 40 over GF(7).
pub const PRIME_FIELD_TRIES: u64 = 4;
pub const PRIME_FIELD_SHARE: usize = 8;
/// Traces give this many equations more than there are unknowns. Set on dense factors over GF(2).
pub const SPARE_TRACE_TERMS: usize = 8;
/// In a field with fewer elements one point too often passes a wrong product, so this many must.
pub const TINY_FIELD: u64 = 1000;
pub const TINY_FIELD_POINTS: u64 = 12;

/// Short factors are first sought modulo a power of this many bits, which fits a word, once there are so many
/// modular factors and the product has so many bits. Set on products of linear factors.
pub const SHORT_LIFT_BITS: usize = 46;
pub const MANY_FACTORS: usize = 8;
pub const LONG_PRODUCT_BITS: usize = 200;
/// That search ends at this part of the product's bits, or it would rival the full lift. Set on the
/// sweep's many factors with long coefficients.
pub const SHORT_LIFT_PART: usize = 32;
/// The cost of finding a fraction from its residue in one word.
pub const RECONSTRUCTION_COST: usize = 2000;

/// The bits of a coefficient that enter the lattice at a time.
pub const COLUMN_BITS: usize = 36;
/// Another prime is worth trying for every so many modular factors, up to a most.
pub const FACTORS_PER_PRIME: usize = 32;
pub const MOST_PRIMES: usize = 6;
/// So many primes in a row may merge factors before the search skips some. Set on the sweep's roots.
pub const PATIENT_PRIMES: usize = 16;

/// A row's coefficients are updated in floating point, and not found again from the Gram matrix,
/// for so many steps of at most this size, while its squared length has lost at most so many bits.
/// Set on the Swinnerton-Dyer polynomials of the sweep.
pub const MOST_UPDATES: u32 = 16;
pub const SMALL_STEP: f64 = 4.0;
pub const MOST_LOST_BITS: u32 = 10;

/// Minors are exponentially many, but none outgrows the answer. They are used for a Sylvester matrix
/// of at most this many rows, in at least this many variables.
pub const MOST_ROWS: u64 = 20;
pub const MINOR_VARIABLES: usize = 5;

/// The cost of updating one term of a remainder, besides its coefficient.
pub const REMAINDER_TERM_COST: u64 = 200;

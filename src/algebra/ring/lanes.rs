//! Four residues at a time modulo a prime below 2^50, held in doubles (van der Hoeven and Lecerf).
//!
//! Every value is an exact integer of either sign, so the results do not depend on the processor.

/// Four integers.
pub type Quad = [f64; 4];

/// Adding this and taking it away rounds anything below 2^51 to an integer.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// The instructions of a processor.
pub trait Lanes: Copy {
    /// Runs inlined `work` with these instructions enabled.
    fn run<T>(self, work: impl FnOnce() -> T) -> T;
    fn add(self, a: Quad, b: Quad) -> Quad;
    fn sub(self, a: Quad, b: Quad) -> Quad;
    /// `a` modulo `p`, at most `p/2 + 1` in magnitude.
    fn reduce(self, a: Quad, p: Modulus) -> Quad;
    /// `a*b` modulo `p`, at most `p/2 + |a|/8` in magnitude, for `|a| <= 4p` and a reduced `b`.
    fn mul(self, a: Quad, b: Quad, p: Modulus) -> Quad;
}

#[derive(Clone, Copy)]
pub struct Modulus {
    value: f64,
    reciprocal: f64,
}

impl Modulus {
    pub fn new(p: u64) -> Self {
        Self { value: p as f64, reciprocal: 1.0 / p as f64 }
    }
}

/// AVX2 and FMA, if the processor has them. `benches/run vectors` turns them off to show their gain.
#[cfg(target_arch = "x86_64")]
#[inline]
pub fn vectors() -> Option<pulp::x86::V3> {
    static VECTORS: std::sync::LazyLock<Option<pulp::x86::V3>> = std::sync::LazyLock::new(|| {
        pulp::x86::V3::try_new().filter(|_| std::env::var_os("RINGFOLD_NO_VECTORS").is_none())
    });
    *VECTORS
}

/// Evaluates `$body` with `$lanes` the best instructions that the processor has.
macro_rules! with_lanes {
    (|$lanes:ident| $body:expr) => {
        'chosen: {
            #[cfg(target_arch = "x86_64")]
            if let Some($lanes) = $crate::algebra::ring::lanes::vectors() {
                break 'chosen $body;
            }
            let $lanes = $crate::algebra::ring::lanes::Portable;
            break 'chosen $body;
        }
    };
}
pub(super) use with_lanes;

/// Runs inlined `work`, whose loops the compiler may then write with the best instructions.
#[inline(always)]
pub fn vectorized<T>(work: impl FnOnce() -> T) -> T {
    with_lanes!(|lanes| lanes.run(work))
}

/// One lane at a time, with the low word of each product from the integer unit.
#[derive(Clone, Copy)]
pub struct Portable;

impl Portable {
    #[inline(always)]
    fn product(a: f64, b: f64, p: Modulus) -> f64 {
        let quotient = (a * b * p.reciprocal + ROUNDER) - ROUNDER;
        let low = |x: f64, y: f64| (x as i64).wrapping_mul(y as i64);
        low(a, b).wrapping_sub(low(quotient, p.value)) as f64
    }
}

impl Lanes for Portable {
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn add(self, a: Quad, b: Quad) -> Quad {
        [a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]]
    }

    #[inline(always)]
    fn sub(self, a: Quad, b: Quad) -> Quad {
        [a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3]]
    }

    #[inline]
    fn reduce(self, a: Quad, p: Modulus) -> Quad {
        // The quotient is at most 8, so its product with the prime is exact.
        a.map(|a| a - ((a * p.reciprocal + ROUNDER) - ROUNDER) * p.value)
    }

    #[inline]
    fn mul(self, a: Quad, b: Quad, p: Modulus) -> Quad {
        self.reduce([0, 1, 2, 3].map(|lane| Self::product(a[lane], b[lane], p)), p)
    }
}

#[cfg(target_arch = "x86_64")]
mod fused {
    use pulp::x86::V3;
    use pulp::{cast, f64x4};

    use super::{Lanes, Modulus, Quad, ROUNDER};

    #[inline(always)]
    fn remainder(simd: V3, a: f64x4, p: Modulus) -> f64x4 {
        let rounder = simd.splat_f64x4(ROUNDER);
        let raised = simd.mul_add_f64x4(a, simd.splat_f64x4(p.reciprocal), rounder);
        simd.negate_mul_add_f64x4(simd.sub_f64x4(raised, rounder), simd.splat_f64x4(p.value), a)
    }

    impl Lanes for V3 {
        #[inline(always)]
        fn run<T>(self, work: impl FnOnce() -> T) -> T {
            self.vectorize(work)
        }

        #[inline(always)]
        fn add(self, a: Quad, b: Quad) -> Quad {
            cast(self.add_f64x4(cast(a), cast(b)))
        }

        #[inline(always)]
        fn sub(self, a: Quad, b: Quad) -> Quad {
            cast(self.sub_f64x4(cast(a), cast(b)))
        }

        #[inline(always)]
        fn reduce(self, a: Quad, p: Modulus) -> Quad {
            cast(remainder(self, cast(a), p))
        }

        #[inline(always)]
        fn mul(self, a: Quad, b: Quad, p: Modulus) -> Quad {
            let (a, b) = (cast(a), cast(b));
            let high = self.mul_f64x4(a, b);
            // A fused product gives exactly what rounding lost.
            cast(self.add_f64x4(remainder(self, high, p), self.mul_sub_f64x4(a, b, high)))
        }
    }
}

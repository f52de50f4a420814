//! Arithmetic modulo a word-sized odd prime, for the inner loops of modular algorithms.
//!
//! Residues are in Montgomery form: `a` is stored as `a*2^64 mod p`, fully reduced. Nothing here
//! can fail or allocate, so the operations are plain methods and not those of [`super::Ring`].

mod rows;

use dashu_int::{IBig, Sign};

use super::lanes::vectorized;
use super::tuning::{BLOCK, VECTOR_LEN};

/// An element of a [`PrimeField`]. The default is zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Residue(u64);

/// The integers modulo an odd `p < 2^62`. The two spare bits let a sum of four products share
/// one reduction.
#[derive(Clone, Copy, Debug)]
pub struct PrimeField {
    p: u64,
    /// `1/p mod 2^64`.
    p_inverse: u64,
    one: Residue,
    /// `2^128 mod p`, which converts to Montgomery form.
    shift: Residue,
}

/// Scrambles `value` into `seed`: SplitMix64's finalizer, the crate's one source of randomness.
pub fn mix(seed: u64, value: u64) -> u64 {
    let mut z = (seed.rotate_left(23) ^ value).wrapping_add(0x9e37_79b9_7f4a_7c15);
    z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}

impl Residue {
    pub const ZERO: Self = Self(0);

    pub fn is_zero(self) -> bool {
        self.0 == 0
    }

    /// Any word as a factor of [`PrimeField::dot`], whose other factors are reduced.
    pub fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    /// The word that stands for the residue.
    pub fn bits(self) -> u64 {
        self.0
    }
}

impl PrimeField {
    /// A modulus has at most this many bits.
    pub const BITS: u32 = 62;

    /// For a composite `p` all but the inverses and [`Self::pow_integer`] still hold.
    pub fn new(p: u64) -> Self {
        invariant!(p % 2 == 1 && p >> Self::BITS == 0);
        // Newton's iteration doubles the correct bits, and p is its own inverse modulo 8.
        let p_inverse = (0..5).fold(p, |x, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x))));
        let one = p.wrapping_neg() % p;
        let shift = (u128::from(one) * u128::from(one) % u128::from(p)) as u64;
        Self { p, p_inverse, one: Residue(one), shift: Residue(shift) }
    }

    pub fn modulus(&self) -> u64 {
        self.p
    }

    pub fn one(&self) -> Residue {
        self.one
    }

    /// `t/2^64 mod p`, for `t < p*2^64`.
    #[inline]
    fn reduce(&self, t: u128) -> Residue {
        let multiple = u128::from((t as u64).wrapping_mul(self.p_inverse)) * u128::from(self.p);
        self.sub(Residue((t >> 64) as u64), Residue((multiple >> 64) as u64))
    }

    #[inline]
    pub fn word(&self, n: u64) -> Residue {
        self.mul(Residue(n), self.shift)
    }

    #[inline]
    pub fn integer(&self, n: &IBig) -> Residue {
        let (sign, words) = n.as_sign_words();
        if words.len() > 2 * BLOCK && dashu_int::Word::BITS == 64 {
            let magnitude = self.long_integer(words);
            return if sign == Sign::Negative { self.neg(magnitude) } else { magnitude };
        }
        let mut words = words.iter().rev().map(|&word| self.word(word as _));
        let top = words.next().unwrap_or_default();
        let magnitude = words.fold(top, |high, word| {
            // As a residue, `shift` is 2^64.
            let radix = if dashu_int::Word::BITS == 64 { self.shift } else { self.word(1 << 32) };
            self.mul_add(high, radix, word)
        });
        if sign == Sign::Negative { self.neg(magnitude) } else { magnitude }
    }

    /// A long magnitude, block by block. The products of a block do not wait for each other.
    fn long_integer(&self, words: &[dashu_int::Word]) -> Residue {
        let mut weights = [self.shift; BLOCK];
        (1..BLOCK).for_each(|k| weights[k] = self.mul(weights[(k - 1) / 2], weights[k / 2]));
        words.chunks(BLOCK).rfold(Residue::ZERO, |high, block| {
            let own = self
                .wide_sum(block.iter().zip(&weights).map(|(&word, weight)| (word as _, weight.0)));
            self.mul_add(high, weights[BLOCK - 1], own)
        })
    }

    /// The representative in `0..p`.
    pub fn lift(&self, a: Residue) -> u64 {
        self.reduce(a.0.into()).0
    }

    /// The representative of least magnitude.
    pub fn least(&self, a: Residue) -> i64 {
        let natural = self.lift(a);
        natural as i64 - if natural > self.p / 2 { self.p as i64 } else { 0 }
    }

    #[inline]
    pub fn add(&self, a: Residue, b: Residue) -> Residue {
        let sum = a.0 + b.0;
        Residue(sum.min(sum.wrapping_sub(self.p)))
    }

    #[inline]
    pub fn sub(&self, a: Residue, b: Residue) -> Residue {
        let difference = a.0.wrapping_sub(b.0);
        Residue(difference.min(difference.wrapping_add(self.p)))
    }

    #[inline]
    pub fn neg(&self, a: Residue) -> Residue {
        self.sub(Residue::ZERO, a)
    }

    #[inline]
    pub fn mul(&self, a: Residue, b: Residue) -> Residue {
        self.dot([(a, b)])
    }

    /// `a*b + c`.
    #[inline]
    pub fn mul_add(&self, a: Residue, b: Residue, c: Residue) -> Residue {
        self.add(self.mul(a, b), c)
    }

    /// The sum of up to four products.
    #[inline]
    pub fn dot<const N: usize>(&self, pairs: [(Residue, Residue); N]) -> Residue {
        const { assert!(N <= 4) };
        let mut sum = 0;
        for (a, b) in pairs {
            sum += u128::from(a.0) * u128::from(b.0);
        }
        self.reduce(sum)
    }

    /// Whether residues fit in 32 bits, so that vector instructions can multiply them.
    pub fn is_short(&self) -> bool {
        self.p >> 32 == 0
    }

    /// The sum of the products of `a` with `b` reversed, for slices of one length, in one reduction.
    #[inline]
    pub fn convolution(&self, a: &[Residue], b: &[Residue]) -> Residue {
        if self.is_short() && a.len() >= VECTOR_LEN {
            return self.short_convolution(a, b);
        }
        self.wide_sum(a.iter().zip(b.iter().rev()).map(|(a, b)| (a.0, b.0)))
    }

    /// The halves of the products are summed apart, so no sum overflows.
    fn short_convolution(&self, a: &[Residue], b: &[Residue]) -> Residue {
        let (all, high) = vectorized(
            #[inline(always)]
            move || {
                let (mut all, mut high, b) = (0u64, 0u64, &b[..a.len()]);
                for k in 0..a.len() {
                    let product = u64::from(a[k].0 as u32) * u64::from(b[a.len() - 1 - k].0 as u32);
                    (all, high) = (all.wrapping_add(product), high + (product >> 32));
                }
                (all, high)
            },
        );
        self.reduce((u128::from(high) << 32) + u128::from(all.wrapping_sub(high << 32)))
    }

    /// Montgomery's reduction of a sum of any products of words.
    #[inline]
    fn wide_sum(&self, pairs: impl Iterator<Item = (u64, u64)>) -> Residue {
        let (mut sum, mut carries) = (0u128, 0);
        for (a, b) in pairs {
            let (next, carry) = sum.overflowing_add(u128::from(a) * u128::from(b));
            (sum, carries) = (next, carries + u64::from(carry));
        }
        if self.is_short() && sum >> 64 < self.p.into() && carries == 0 {
            return self.reduce(sum);
        }
        // Each word of the sum is weighed by its power of 2^64, in Montgomery form.
        let high = self.dot([(Residue((sum >> 64) as u64), self.one)]);
        let rest = u128::from(sum as u64) + u128::from(carries) * u128::from(self.shift.0);
        self.add(high, self.reduce(rest))
    }

    /// A square root of -1, if the prime is 1 modulo 4.
    pub fn imaginary_unit(&self) -> Option<Residue> {
        // Half of all bases are not squares, and their powers are the roots.
        let bases = 2..if self.p % 4 == 1 { self.p } else { 0 };
        let mut roots = bases.map(|base| self.pow(self.word(base), self.p / 4));
        roots.find(|&root| self.mul(root, root) == self.neg(self.one))
    }

    pub fn pow(&self, mut a: Residue, mut n: u64) -> Residue {
        let mut power = self.one;
        while n > 0 {
            if n & 1 == 1 {
                power = self.mul(power, a);
            }
            a = self.mul(a, a);
            n >>= 1;
        }
        power
    }

    /// `a^n` for any integer `n`; `None` if that divides by zero.
    pub fn pow_integer(&self, a: Residue, n: &IBig) -> Option<Residue> {
        if a.is_zero() && !n.is_zero() {
            return (n.sign() == Sign::Positive).then_some(a);
        }
        // Fermat: the exponent of a unit matters only modulo p - 1.
        let order = IBig::from(self.p - 1);
        let reduced = u64::try_from(n).or_else(|_| u64::try_from((n % &order + &order) % &order));
        Some(self.pow(a, reduced.ok()?))
    }

    /// `1/a`; `None` for zero.
    pub fn inverse(&self, a: Residue) -> Option<Residue> {
        (!a.is_zero()).then(|| self.pow(a, self.p - 2))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::ring::{Representation, prime_fields};
    use crate::testing::{below, check, integer, pick};

    #[test]
    fn rows_and_convolutions_agree_with_single_products() {
        check(200, |g| {
            let field = PrimeField::new(pick(
                g,
                &[3, 32003, (1 << 30) - 35, (1 << 32) - 5, (1 << 62) - 57],
            ));
            let (len, is_greatest) = (3 + below(g, 70), below(g, 3) == 0);
            let mut residue =
                |_| Residue(if is_greatest { field.p - 1 } else { below(g, field.p) });
            let [mut row, a, b] = [(); 3].map(|()| (0..len).map(&mut residue).collect::<Vec<_>>());
            let sum = a
                .iter()
                .zip(b.iter().rev())
                .fold(Residue::ZERO, |sum, (&a, &b)| field.mul_add(a, b, sum));
            assert_eq!(field.convolution(&a, &b), sum);
            let expected: Vec<_> = (0..row.len())
                .map(|k| field.dot([(a[0], row[k]), (a[1], a[k]), (a[2], b[k])]))
                .collect();
            field.combine_rows(&mut row, a[0], [(a[1], &a), (a[2], &b)]);
            assert_eq!(row, expected);
            Ok(())
        });
    }

    #[test]
    fn residues_follow_the_integers() {
        check(500, |g| {
            let (a, b) = (integer(g, 200), integer(g, 5000));
            for field in prime_fields().take(1).chain([3, 101, (1 << 62) - 57].map(PrimeField::new))
            {
                let p = IBig::from(field.modulus());
                let (x, y) = (field.integer(&a), field.integer(&b));
                assert_eq!(IBig::from(field.lift(x)), (&a % &p + &p) % &p);
                assert_eq!(IBig::from(field.least(x)), Representation::Symmetric.reduce(&a, &p));
                assert_eq!(field.add(x, y), field.integer(&(&a + &b)));
                assert_eq!(field.sub(x, y), field.integer(&(&a - &b)));
                assert_eq!(field.dot([(x, y); 4]), field.integer(&(&a * &b * 4)));
                assert_eq!(field.pow(x, 5), field.integer(&a.pow(5)));
                assert_eq!(field.pow_integer(x, &IBig::NEG_ONE), field.inverse(x));
                let one = field.inverse(x).map(|inverse| field.mul(x, inverse));
                assert_eq!(one, (!x.is_zero()).then_some(field.one()));
            }
            Ok(())
        });
    }
}

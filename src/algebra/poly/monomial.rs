//! Monomials, as slices of packed powers.
//!
//! A monomial lists only the variables that it has, by increasing index, so its size does not
//! depend on how many variables exist. Slices of [`Power`] compare in lexicographic monomial order.

use std::cmp::Ordering;

use crate::error::{Error, Result};

/// A variable, by an index below 2²⁴. Lower indices are more significant.
pub type Var = u32;

const EXPONENT_BITS: u32 = 40;
pub const MAX_EXPONENT: u64 = (1 << EXPONENT_BITS) - 1;
pub const MAX_VAR: Var = (1 << (64 - EXPONENT_BITS)) - 1;

/// A variable to a positive exponent.
// One word: the complement of the index, then the exponent.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Power(u64);

impl Power {
    #[inline]
    pub(crate) fn new(var: Var, exponent: u64) -> Self {
        invariant!(var <= MAX_VAR && (1..=MAX_EXPONENT).contains(&exponent));
        Self(u64::from(MAX_VAR - var) << EXPONENT_BITS | exponent)
    }

    /// As [`Self::new`], for a variable or a positive exponent that may be too large.
    pub(crate) fn checked(var: Var, exponent: u64) -> Result<Self> {
        if var > MAX_VAR {
            return Err(Error::limit(format!(
                "a variable's index is past {MAX_VAR}; this limit is fixed"
            )));
        }
        if exponent > MAX_EXPONENT { Err(exponent_limit()) } else { Ok(Self::new(var, exponent)) }
    }

    /// As [`Self::new`], for an exponent that may be zero.
    #[inline]
    pub(crate) fn nonzero(var: Var, exponent: u64) -> Option<Self> {
        (exponent > 0).then(|| Self::new(var, exponent))
    }

    #[inline]
    /// The variable.
    pub fn var(self) -> Var {
        MAX_VAR - (self.0 >> EXPONENT_BITS) as Var
    }

    #[inline]
    /// The exponent, which is positive.
    pub fn exponent(self) -> u64 {
        self.0 & MAX_EXPONENT
    }
}

impl std::fmt::Debug for Power {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "x{}^{}", self.var(), self.exponent())
    }
}

pub fn exponent_limit() -> Error {
    Error::limit(format!("an exponent is past {MAX_EXPONENT}; this limit is fixed"))
}

/// The exponent of `var` in `monomial`.
#[inline]
pub fn exponent(monomial: &[Power], var: Var) -> u64 {
    let at = monomial.partition_point(|power| power.var() < var);
    monomial.get(at).filter(|power| power.var() == var).map_or(0, |power| power.exponent())
}

/// Each variable of either monomial, in order, with its exponents in both.
#[inline]
pub fn zip<'a>(
    mut a: &'a [Power],
    mut b: &'a [Power],
) -> impl Iterator<Item = (Var, u64, u64)> + 'a {
    std::iter::from_fn(move || {
        let order = match (a.first(), b.first()) {
            (Some(x), Some(y)) => x.var().cmp(&y.var()),
            (Some(_), None) => Ordering::Less,
            (None, _) => Ordering::Greater,
        };
        let x = if order.is_le() { a.split_off_first() } else { None };
        let y = if order.is_ge() { b.split_off_first() } else { None };
        let exponent = |power: Option<&Power>| power.map_or(0, |power| power.exponent());
        Some((x.or(y)?.var(), exponent(x), exponent(y)))
    })
}

/// `a*b`, whose exponents are known to be in range.
#[inline]
pub fn product<'a>(a: &'a [Power], b: &'a [Power]) -> impl Iterator<Item = Power> + 'a {
    zip(a, b).map(|(var, i, j)| Power::new(var, i + j))
}

/// Whether an exponent in either list is so large that a sum of two could pass the limit.
pub fn may_overflow(a: &[Power], b: &[Power]) -> bool {
    let all_bits = |powers: &[Power]| powers.iter().fold(0, |bits, power| bits | power.0);
    (all_bits(a) | all_bits(b)) & MAX_EXPONENT > MAX_EXPONENT / 2
}

pub fn checked_product(a: &[Power], b: &[Power]) -> Result<Vec<Power>> {
    zip(a, b).map(|(var, i, j)| Power::checked(var, i + j)).collect()
}

/// `a^n`, for a positive `n`.
pub fn checked_power(a: &[Power], n: u64) -> Result<Vec<Power>> {
    a.iter().map(|power| Power::checked(power.var(), power.exponent().saturating_mul(n))).collect()
}

pub fn divides(divisor: &[Power], a: &[Power]) -> bool {
    divisor.is_empty() || zip(divisor, a).all(|(_, i, j)| i <= j)
}

/// `a/b`, where `b` divides `a`.
#[inline]
pub fn quotient<'a>(a: &'a [Power], b: &'a [Power]) -> impl Iterator<Item = Power> + 'a {
    zip(a, b).filter_map(|(var, i, j)| Power::nonzero(var, i - j))
}

pub fn gcd(a: &[Power], b: &[Power]) -> Vec<Power> {
    zip(a, b).filter_map(|(var, i, j)| Power::nonzero(var, i.min(j))).collect()
}

pub fn lcm(a: &[Power], b: &[Power]) -> Vec<Power> {
    zip(a, b).map(|(var, i, j)| Power::new(var, i.max(j))).collect()
}

/// The monomial of the highest power of each variable, among powers in any order.
pub fn highest(powers: &[Power]) -> Vec<Power> {
    const TABLE: usize = 32;
    if powers.is_sorted_by(|a, b| a.var() < b.var()) {
        return powers.to_vec();
    }
    let (mut low, mut high) = ([0; TABLE], Vec::new());
    for &power in powers {
        match low.get_mut(power.var() as usize) {
            Some(word) => *word = power.0.max(*word),
            None => high.push(power),
        }
    }
    sort(&mut high);
    high.dedup_by_key(|power| power.var());
    let mut all = Vec::with_capacity(powers.len().min(TABLE) + high.len());
    all.extend(low.into_iter().filter(|&word| word > 0).map(Power));
    all.append(&mut high);
    all
}

/// Orders by variable, and the powers of one variable from the highest down.
fn sort(powers: &mut [Power]) {
    powers.sort_unstable_by(|a, b| b.cmp(a));
}

/// The total degree.
#[inline]
pub fn degree(monomial: &[Power]) -> u64 {
    monomial.iter().map(|power| power.exponent()).sum()
}

/// How many monomials divide `a`, saturating.
pub fn divisor_count(a: &[Power]) -> u64 {
    a.iter().fold(1, |count, power| count.saturating_mul(power.exponent() + 1))
}

/// The place of a divisor of `bound` among all of them in increasing order. It is additive.
pub fn offset(powers: &[Power], bound: &[Power]) -> usize {
    let digits = zip(powers, bound);
    digits.fold(0, |offset, (_, digit, degree)| offset * (degree as usize + 1) + digit as usize)
}

/// Appends the monomial that has the given [`offset`].
#[inline]
pub fn push_powers(mut offset: usize, bound: &[Power], powers: &mut Vec<Power>) {
    let start = powers.len();
    for degree in bound.iter().rev() {
        let radix = degree.exponent() as usize + 1;
        powers.extend(Power::nonzero(degree.var(), (offset % radix) as u64));
        offset /= radix;
    }
    powers[start..].reverse();
}

/// Makes a monomial of the product of powers in any order.
pub fn normalize(powers: &mut Vec<Power>) -> Result<()> {
    if powers.is_sorted_by(|a, b| a.var() < b.var()) {
        return Ok(());
    }
    sort(powers);
    let mut overflow = false;
    powers.dedup_by(|later, kept| {
        let repeated = later.var() == kept.var();
        if repeated {
            match Power::checked(kept.var(), kept.exponent() + later.exponent()) {
                Ok(power) => *kept = power,
                Err(_) => overflow = true,
            }
        }
        repeated
    });
    if overflow { Err(exponent_limit()) } else { Ok(()) }
}

/// Puts monomials, each with its index, in descending order. It is compiled once for all rings.
pub fn descend(monomials: &mut [(&[Power], usize)]) {
    monomials.sort_by(|a, b| b.0.cmp(a.0));
}

//! Dense polynomials over Z, from the constant up: products, division and inverses.

use crate::algebra::poly::accumulator::{Accumulator, Limbs};
use crate::algebra::poly::dense::{DenseRing, Sequence};
use crate::algebra::poly::tuning::{LONG_PAIR_COST, PRIME_COST, SHORT_QUOTIENT, SLACK_BITS};
use crate::algebra::ring::{
    Combination, Extent, IBig, Integers, IntegralDomain, LongProduct, PrimeField, Primes, Residue,
    Ring, bit_length,
};
use crate::budget::{Budget, product_cost, times};
use crate::error::Result;

pub fn words(a: &[IBig]) -> usize {
    a.iter().map(|c| Integers.words(c) + 3).sum()
}

/// The sum of the products of the pairs.
pub fn dot<'a>(
    pairs: impl Iterator<Item = (&'a IBig, &'a IBig)> + Clone,
    budget: &Budget,
) -> Result<IBig> {
    let cost = |(a, b)| LONG_PAIR_COST + product_cost(Integers.words(a), Integers.words(b));
    budget.spend(pairs.clone().map(cost).sum::<u64>() + 60)?;
    let mut sum = Limbs::default();
    pairs.into_iter().try_for_each(|(a, b)| sum.add_product(a, b))?;
    Ok(sum.take())
}

/// The coefficient of `x^k` in `a*b`.
pub fn product_coefficient(a: &[IBig], b: &[IBig], k: usize, budget: &Budget) -> Result<IBig> {
    let places = (k + 1).saturating_sub(b.len())..a.len().min(k + 1);
    dot(places.map(|i| (&a[i], &b[k - i])), budget)
}

/// At most the first `len` coefficients of `a*b`.
pub fn mul_low(a: &[IBig], b: &[IBig], len: usize, budget: &Budget) -> Result<Vec<IBig>> {
    let (a, b) = (&a[..a.len().min(len)], &b[..b.len().min(len)]);
    if a.is_empty() || b.is_empty() {
        return Ok(Vec::new());
    }
    let len = len.min(a.len() + b.len() - 1);
    let [x, y] = [a, b].map(|factor| words(factor) / factor.len() - 2);
    budget.hold(times([len, x + y]))?;
    let schoolbook = times([a.len(), b.len()]).saturating_mul(LONG_PAIR_COST + product_cost(x, y));
    match LongProduct::new([a, b].map(Extent::of)).filter(|plan| plan.cost() < schoolbook) {
        Some(plan) => plan.dense([a, b], len, budget),
        None => (0..len).map(|k| product_coefficient(a, b, k, budget)).collect(),
    }
}

pub fn mul(a: &[IBig], b: &[IBig], budget: &Budget) -> Result<Vec<IBig>> {
    mul_low(a, b, usize::MAX, budget)
}

/// `factor*a`.
pub fn scale(mut a: Vec<IBig>, factor: &IBig, budget: &Budget) -> Result<Vec<IBig>> {
    if !factor.is_one() && !a.is_empty() {
        let (mean, added) = (words(&a) / a.len(), Integers.words(factor));
        budget.hold(times([a.len(), mean + added]))?;
        budget.spend((40 + product_cost(mean, added)).saturating_mul(a.len() as u64))?;
        a.iter_mut().for_each(|c| *c *= factor);
    }
    Ok(a)
}

/// `a + b`.
pub fn add(a: Vec<IBig>, b: Vec<IBig>, budget: &Budget) -> Result<Vec<IBig>> {
    let (short, mut long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    budget.store(words(&long) as u64)?;
    long.iter_mut().zip(short).for_each(|(sum, c)| *sum += c);
    Ok(long)
}

/// Replaces `a` by the start of the series `a/b`, if that is over Z. Each half of the quotient is
/// found in turn, with a fast product between them.
fn divide_series(a: &mut [IBig], b: &[IBig], budget: &Budget) -> Result<bool> {
    if a.len() > SHORT_QUOTIENT {
        let (len, (low, high)) = (a.len(), a.split_at_mut(a.len() / 2));
        if !divide_series(low, b, budget)? {
            return Ok(false);
        }
        // Only the last places of `low` reach `high`.
        let near = &low[low.len().saturating_sub(b.len() - 1)..];
        let product = mul_low(near, b, len - low.len() + near.len(), budget)?;
        high.iter_mut().zip(product.into_iter().skip(near.len())).for_each(|(c, d)| *c -= d);
        let exact = divide_series(high, b, budget)?;
        return budget.hold(words(a) as u64).map(|()| exact);
    }
    for k in 0..a.len() {
        let mut rest = &a[k] - product_coefficient(&a[..k], b, k, budget)?;
        if !b[0].is_one() {
            budget.spend(2 * product_cost(Integers.words(&rest), Integers.words(&b[0])))?;
            let Some(quotient) = Integers.divide(&rest, &b[0])? else { return Ok(false) };
            rest = quotient;
        }
        a[k] = rest;
    }
    Ok(true)
}

/// The quotient of `a` by a nonzero `b`, if it is over Z. The remainder need not be zero.
pub fn quotient(a: &[IBig], b: &[IBig], budget: &Budget) -> Result<Option<Vec<IBig>>> {
    let len = (a.len() + 1).saturating_sub(b.len());
    let [mut a, b] = [a, b].map(|poly| poly.iter().rev().take(len).cloned().collect::<Vec<_>>());
    let is_whole = divide_series(&mut a, &b, budget)?;
    a.reverse();
    Ok(is_whole.then_some(a))
}

/// `a - quotient*b`, which is shorter than `b`. It may have leading zeros.
pub fn remainder(a: &[IBig], b: &[IBig], quotient: &[IBig], budget: &Budget) -> Result<Vec<IBig>> {
    let low = &a[..a.len().min(b.len() - 1)];
    let product = mul_low(quotient, b, low.len(), budget)?;
    add(low.to_vec(), product.into_iter().map(|c| -c).collect(), budget)
}

/// No minor of a Sylvester matrix has more bits, given the squared length of each kind of row and
/// the degrees (Hadamard).
pub fn hadamard_bits(squares: [IBig; 2], [m, n]: [u64; 2]) -> u64 {
    // Sixteenths of a bit, from above.
    let log = |square: IBig| {
        let dropped = bit_length(&square).saturating_sub(32);
        let top: IBig = (square >> dropped) + u8::from(dropped > 0);
        (16 * dropped + bit_length(&top.pow(16))) as u64
    };
    let [a, b] = squares.map(log);
    a.saturating_mul(n).saturating_add(b.saturating_mul(m)) / 32 + 1
}

/// `(s, r)` with `s*a = r` modulo `b` and `s` shorter than `b`, for a nonzero integer `r`. The
/// arguments are coprime and not constant. By Cramer's rule the resultant will do for `r`.
pub fn inverse(a: &[IBig], b: &[IBig], budget: &Budget) -> Result<(Vec<IBig>, IBig)> {
    let squares = [dot(a.iter().zip(a), budget)?, dot(b.iter().zip(b), budget)?];
    let needed = Combination::count(hadamard_bits(squares, [a, b].map(|p| p.len() as u64 - 1)));
    let passes = (words(a) + words(b)) as u64;
    let modulo = |field: &PrimeField| {
        let ring = DenseRing::new(field, budget);
        budget.spend(PRIME_COST + 2 * passes)?;
        let [f, g] = [a, b].map(|poly| poly.iter().map(|c| field.integer(c)).collect::<Vec<_>>());
        if f[f.len() - 1].is_zero() || g[g.len() - 1].is_zero() {
            return Ok(None);
        }
        let Sequence { gcd, s, resultant: [top, bottom] } = ring.sequence(f, g, true)?;
        let [unit] = gcd[..] else { return Ok(None) };
        let factor = field.mul(top, ring.invert(&field.mul(bottom, unit))?.unwrap_or_default());
        let mut image = ring.scale(s, &factor)?;
        image.resize(b.len() - 1, Residue::ZERO);
        image.push(field.mul(factor, unit));
        Ok(Some((*field, image)))
    };
    let (mut fields, mut images) = (Vec::new(), Vec::new());
    let mut all = budget.map_ahead(Primes::fields(), times([a.len(), b.len(), 4]), modulo);
    loop {
        let Some((field, image)) = all.next().transpose()?.flatten() else { continue };
        fields.push(field);
        images.push(image);
        budget.hold(times([images.len(), b.len(), 2]))?;
        // The bound may be far too high, so a short resultant is worth a trial division.
        let (count, is_sure) = (fields.len(), fields.len() == needed);
        if !is_sure && (!count.is_power_of_two() || 4 * count > needed) {
            continue;
        }
        let primes = Combination::new(fields.clone(), budget)?;
        let column = |k: usize| primes.integer(images.iter().map(|image| image[k]));
        let r = column(b.len() - 1)?;
        if is_sure || bit_length(&r) + (SLACK_BITS as usize) < bit_length(primes.modulus()) {
            let s = (0..b.len() - 1).map(column).collect::<Result<Vec<_>>>()?;
            if is_sure || divides(b, &add(mul(&s, a, budget)?, vec![-&r], budget)?, budget)? {
                return Ok((s, r));
            }
        }
    }
}

fn divides(b: &[IBig], a: &[IBig], budget: &Budget) -> Result<bool> {
    let Some(quotient) = quotient(a, b, budget)? else { return Ok(false) };
    Ok(remainder(a, b, &quotient, budget)?.iter().all(IBig::is_zero))
}

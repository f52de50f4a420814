//! Powers of polynomials. The size of the result is estimated before any of it is built.

use dashu_int::ops::UnsignedAbs;

use super::arithmetic::{Of, TERM_WORDS};
use super::tuning::SQUARING_RATIO;
use super::{Coefficients, Poly, PolyRing, Power, Terms, monomial};
use crate::algebra::ring::{IBig, Ring, bit_length, power_by_squaring};
use crate::budget::product_cost;
use crate::error::Result;

impl<R: Coefficients> PolyRing<R> {
    pub(super) fn power(&self, a: &Of<R>, n: u64) -> Result<Of<R>> {
        if n <= 1 || a.is_empty() {
            self.pay_pass(a)?;
            return Ok(if n == 0 { self.one() } else { a.clone() });
        }
        if let [c] = a.coefficients() {
            return self.term_power(a, c, n);
        }
        let degrees = monomial::checked_power(&a.degrees(), n)?;
        let choices = binomial(n.saturating_add(a.len() as u64 - 1), a.len() as u64 - 1);
        let monomials = monomial_count(&degrees, a.total_degree().saturating_mul(n));
        let words = self.base.power_words(a, n);
        // The estimate is from above, and the mean coefficient has about half the words of the widest.
        let each = (words / 2).saturating_add(TERM_WORDS as u64);
        self.budget.hold(choices.min(monomials).saturating_mul(each))?;

        if n <= 3 || choices / SQUARING_RATIO > monomials {
            power_by_squaring(self, a, n)
        } else {
            by_binomial_theorem(self, a, n)
        }
    }

    /// The power of a polynomial whose only coefficient is `c`.
    fn term_power(&self, a: &Of<R>, c: &R::Elem, n: u64) -> Result<Of<R>> {
        let powers = monomial::checked_power(a.monomial(0), n)?;
        let c = if self.base.is_one(c) {
            c.clone()
        } else {
            let words = self.base.power_words(a, n);
            self.budget.hold(words / 2)?;
            self.budget.spend(product_cost(words as usize, words as usize))?;
            self.base.pow(c, n)?
        };
        let power = if self.base.is_zero(&c) { Poly::zero() } else { Poly::term(powers, c) };
        self.pay_pass(&power).map(|()| power)
    }
}

/// `(t + rest)^n` as the sum of `C(n, k) t^(n-k) rest^k`, with `t` the leading term. For a sparse
/// base this does little more than write the result.
fn by_binomial_theorem<R: Coefficients>(ring: &PolyRing<R>, a: &Of<R>, n: u64) -> Result<Of<R>> {
    let (base, (head, lead)) = (&ring.base, (a.monomial(0), &a.coefficients()[0]));
    let rest = ring.sub(a, &Poly::term(head.iter().copied(), lead.clone()))?;
    let times = |a: &R::Elem, b: &R::Elem| {
        let [m, n] = [a, b].map(|c| base.words(c));
        ring.budget.spend(product_cost(m, n))?;
        ring.budget.store((m + n + TERM_WORDS) as u64).and_then(|()| base.mul(a, b))
    };
    let mut lead_powers = vec![base.one()];
    for k in 0..n as usize {
        lead_powers.push(times(&lead_powers[k], lead)?);
    }
    let (mut rest_power, mut choose, mut raised) = (ring.one(), IBig::ONE, Vec::new());
    let (mut terms, mut words) = (Terms::default(), 0);
    for (k, lead_power) in (0..=n).zip(lead_powers.into_iter().rev()) {
        if k > 0 {
            rest_power = ring.mul(&rest_power, &rest)?;
            choose = choose * (n - k + 1) / k;
        }
        let factor = times(&lead_power, &base.integer(choose.clone()))?;
        if base.is_zero(&factor) {
            continue;
        }
        raised.clear();
        raised.extend(head.iter().filter_map(|p| Power::nonzero(p.var(), p.exponent() * (n - k))));
        ring.pay_scaling(&rest_power, &raised, &factor)?;
        words += ring.words(&rest_power)
            + rest_power.len() * (raised.len() + base.words(&factor)).saturating_sub(1);
        ring.budget.hold(words as u64)?;
        for (powers, c) in rest_power.iter() {
            terms.push(monomial::product(powers, &raised), base.mul(c, &factor)?);
        }
    }
    ring.collect(terms)
}

/// No coefficient of an `n`th power exceeds the `n`th power of the sum of the magnitudes in the base.
pub fn integer_power_words<'a>(coefficients: impl Iterator<Item = &'a IBig>, n: u64) -> u64 {
    let norm: IBig = coefficients.map(|c| IBig::from(c.unsigned_abs())).sum();
    n.saturating_mul(bit_length(&(norm - 1)) as u64) / 64 + 1
}

/// An upper bound on the monomials within the given partial and total degrees.
fn monomial_count(degrees: &[Power], total: u64) -> u64 {
    let variables = degrees.len() as u64;
    monomial::divisor_count(degrees).min(binomial(total.saturating_add(variables), variables))
}

/// `C(n, k)`, saturating.
fn binomial(n: u64, k: u64) -> u64 {
    let step =
        |c: u64, i| u64::try_from(u128::from(c) * u128::from(n - i) / u128::from(i + 1)).ok();
    (0..k.min(n - k)).try_fold(1, step).unwrap_or(u64::MAX)
}

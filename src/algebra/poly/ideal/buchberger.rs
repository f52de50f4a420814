//! Buchberger's algorithm, in lexicographic order.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use crate::algebra::poly::tuning::REMAINDER_TERM_COST;
use crate::algebra::poly::{Coefficients, Of, PolyRing, Power, Terms, monomial};
use crate::algebra::ring::{Field, Ring, Ufd};
use crate::budget::{product_cost, times};
use crate::error::Result;
use crate::sorting::sorted_by;

/// The remainder of `a` by monic polynomials: no leading monomial of theirs divides a term of it.
pub fn remainder<F: Field + Coefficients>(
    ring: &PolyRing<F>,
    a: &Of<F>,
    divisors: &[Of<F>],
) -> Result<Of<F>> {
    ring.pay_pass(a)?;
    let field = &ring.base;
    let mut left: BTreeMap<Vec<Power>, F::Elem> =
        a.iter().map(|(powers, c)| (powers.to_vec(), c.clone())).collect();
    let mut remainder = Terms::default();
    while let Some((powers, c)) = left.pop_last() {
        ring.budget.spend(times([divisors.len(), 4 * powers.len()]))?;
        let usable =
            divisors.iter().filter(|divisor| monomial::divides(divisor.monomial(0), &powers));
        let Some(divisor) = usable.min_by_key(|divisor| divisor.len()) else {
            remainder.push(powers, c);
            continue;
        };
        let each =
            REMAINDER_TERM_COST + 4 * product_cost(field.words(&c), ring.mean_words(divisor));
        ring.budget.spend(each.saturating_mul(divisor.len() as u64))?;
        ring.budget.hold(times([left.len() + remainder.len(), 16 + field.words(&c)]))?;
        let shift: Vec<Power> = monomial::quotient(&powers, divisor.monomial(0)).collect();
        for (tail, d) in divisor.iter().skip(1) {
            let key = monomial::checked_product(tail, &shift)?;
            let old = left.remove(&key).unwrap_or_else(|| field.zero());
            let new = field.sub(&old, &field.mul(&c, d)?)?;
            if !field.is_zero(&new) {
                left.insert(key, new);
            }
        }
    }
    Ok(remainder.into_poly())
}

/// The reduced Gröbner basis, by increasing leading monomial.
pub fn reduced_basis<F: Field + Coefficients>(
    ring: &PolyRing<F>,
    generators: &[Of<F>],
) -> Result<Vec<Of<F>>> {
    let mut state =
        State { ring, basis: Vec::new(), pairs: BTreeSet::new(), waiting: FxHashSet::default() };
    for generator in generators {
        state.add(generator)?;
    }
    // The pair with the least lcm goes first (the normal strategy).
    while let Some((lcm, i, j)) = state.pairs.pop_first() {
        state.waiting.remove(&(i, j));
        if !state.is_chained(&lcm, i, j)? {
            let raised = |index: usize| {
                let shift: Vec<Power> =
                    monomial::quotient(&lcm, state.basis[index].monomial(0)).collect();
                ring.mul_term(&state.basis[index], &shift, &ring.base.one())
            };
            state.add(&ring.sub(&raised(i)?, &raised(j)?)?)?;
        }
    }

    let basis = sorted_by(state.basis, |a, b| a.monomial(0).cmp(b.monomial(0)));
    let mut reduced: Vec<Of<F>> = Vec::new();
    for poly in &basis {
        if !reduced.iter().any(|kept| monomial::divides(kept.monomial(0), poly.monomial(0))) {
            reduced.push(remainder(ring, poly, &reduced)?);
        }
    }
    Ok(reduced)
}

struct State<'a, F: Coefficients> {
    ring: &'a PolyRing<F>,
    basis: Vec<Of<F>>,
    /// The pairs `i < j` whose S-polynomials are still to be reduced, by their lcm and by index.
    pairs: BTreeSet<(Vec<Power>, usize, usize)>,
    waiting: FxHashSet<(usize, usize)>,
}

impl<F: Field + Coefficients> State<'_, F> {
    fn add(&mut self, poly: &Of<F>) -> Result<()> {
        let poly = self.ring.normal(remainder(self.ring, poly, &self.basis)?)?;
        if poly.is_empty() {
            return Ok(());
        }
        self.ring.budget.spend(REMAINDER_TERM_COST * self.basis.len() as u64)?;
        self.ring.budget.hold(16 * self.pairs.len() as u64)?;
        let j = self.basis.len();
        for (i, other) in self.basis.iter().enumerate() {
            // Buchberger's first criterion: coprime leading monomials give nothing new.
            if !monomial::gcd(other.monomial(0), poly.monomial(0)).is_empty() {
                self.pairs.insert((monomial::lcm(other.monomial(0), poly.monomial(0)), i, j));
                self.waiting.insert((i, j));
            }
        }
        self.basis.push(poly);
        Ok(())
    }

    /// His second: a pair is not needed if a third polynomial divides its lcm and is done with both.
    fn is_chained(&self, lcm: &[Power], i: usize, j: usize) -> Result<bool> {
        self.ring.budget.spend(times([self.basis.len(), 4 * lcm.len()]))?;
        let is_done = |a: usize, b: usize| a != b && !self.waiting.contains(&(a.min(b), a.max(b)));
        let links = |(k, poly): (usize, &Of<F>)| {
            monomial::divides(poly.monomial(0), lcm) && is_done(i, k) && is_done(j, k)
        };
        Ok(self.basis.iter().enumerate().any(links))
    }
}

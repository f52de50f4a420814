//! Multivariate Horner schemes: for long sums, and for a cost that pays once for a repeated subterm.
//!
//! Each bracket is primitive and stored once, so a scheme shares all that it can. How much that is
//! depends on the order of the variables, which is improved by hill climbing from several starts.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::Search;
use super::term::{Id, Parts, Term, is_one, magnitude, shared_powers};
use super::write::Written;
use crate::FxIndexMap;
use crate::algebra::ring::mix;
use crate::error::Result;
use crate::expr::cost::{Cost, Symbol};
use crate::simplify::tuning::shapes::{MOST_ORDERED, WIRED_SUMS};
use crate::sorting::Arrange;

/// The best order so far.
struct Priced {
    price: u64,
    order: Vec<Id>,
}

impl Priced {
    fn offer(&mut self, price: u64, order: &[Id]) {
        if price < self.price {
            *self = Self { price, order: order.to_vec() };
        }
    }
}

impl Search<'_> {
    /// Collected terms as a scheme, if that takes fewer operations than they do.
    pub fn scheme(&mut self, terms: &[Term]) -> Result<Option<(Term, Written)>> {
        let order = by_occurrence(terms);
        let mut best = Priced { price: self.price_in(&order, terms)?, order };
        let climbs = |this: &mut Self| {
            // Variables that play the same role tend to have neighbouring names.
            let mut by_name = best.order.clone();
            by_name.sort_unstable();
            let reversed = |order: &[Id]| order.iter().rev().copied().collect();
            for order in [reversed(&best.order), reversed(&by_name), by_name] {
                best.offer(this.price_in(&order, terms)?, &order);
            }
            let mut draws = (0..).map(|step| mix(step, 0) as usize);
            let mut start = best.order.clone();
            for _ in 0..u32::from(this.reach.breadth).pow(2) {
                this.climb(terms, start.clone(), &mut best, &mut draws)?;
                start.arrange_by_costly_key(|_| draws.next());
            }
            Ok(())
        };
        // An eighth of the allowance is left for writing.
        let is_wired = WIRED_SUMS.contains(&terms.len());
        let for_circuit = if is_wired { self.allowance / 2 } else { 0 };
        self.attempt(self.allowance - self.allowance / 8 - for_circuit, climbs)?;
        let plain = price([terms], self.writer.cost);
        if is_wired
            && let Some(found) =
                self.wired(terms, &best.order, plain.min(best.price), for_circuit)?
        {
            return Ok(Some(found));
        }
        if best.price >= plain {
            return Ok(None);
        }
        self.write_scheme(terms, &best.order).map(Some)
    }

    /// Moves one part at a time to a random place, and keeps each order that is no worse.
    fn climb(
        &mut self,
        terms: &[Term],
        mut order: Vec<Id>,
        best: &mut Priced,
        draws: &mut impl Iterator<Item = usize>,
    ) -> Result<()> {
        let (count, mut least, mut failures) = (order.len(), u64::MAX, 0);
        while failures < count * count.saturating_sub(1) {
            let [from, to] = [(); 2].map(|()| draws.next().unwrap_or(0) % count);
            let mut next = order.clone();
            let moved = next.remove(from);
            next.insert(to, moved);
            let price = self.price_in(&next, terms)?;
            failures = if price < least { 0 } else { failures + 1 };
            best.offer(price, &next);
            if price <= least {
                (order, least) = (next, price);
            }
        }
        Ok(())
    }

    /// Offers a long sum in two orders. That takes linear time, where the search may get nowhere.
    pub fn offer_schemes(&mut self, sum: Id) -> Result<()> {
        let terms = self.parts.terms(sum);
        let mut order = by_occurrence(&terms);
        for _ in 0..order.len().min(2) {
            let (_, written) = self.write_scheme(&terms, &order)?;
            self.offer(sum, written);
            order.reverse();
        }
        Ok(())
    }

    /// Each bracket is written before those around it, so nothing recurses on the degree.
    fn write_scheme(&mut self, terms: &[Term], order: &[Id]) -> Result<(Term, Written)> {
        let first = self.parts.len();
        let value = nest(&mut self.parts, &mut Vec::from_iter(terms), order)?;
        for part in first..self.parts.len() {
            let terms = self.parts.terms(part);
            let written = terms.iter().map(|term| self.write_as_known(term));
            let written = written.collect::<Result<Vec<_>>>()?;
            let written = self.writer.sum(&written);
            self.offer(part, written);
        }
        let written = self.write_as_known(&value)?;
        Ok((value, written))
    }

    /// The price of the scheme in this order. Its brackets are forgotten again.
    fn price_in(&mut self, order: &[Id], terms: &[Term]) -> Result<u64> {
        let first = self.parts.len();
        let price = nest(&mut self.parts, &mut Vec::from_iter(terms), order).map(|value| {
            let sums: Vec<_> = (first..self.parts.len()).map(|id| self.parts.terms(id)).collect();
            price(sums.iter().map(|sum| &**sum).chain([&[value][..]]), self.writer.cost)
        });
        self.parts.truncate(first);
        price
    }
}

/// The parts that several terms have, the most frequent first.
fn by_occurrence(terms: &[Term]) -> Vec<Id> {
    let mut counts = FxIndexMap::<Id, usize>::default();
    for &(part, _) in terms.iter().flat_map(|term| &term.powers) {
        *counts.entry(part).or_default() += 1;
    }
    counts.retain(|_, count| *count > 1);
    counts.sort_by_cached_key(|_, count| Reverse(*count));
    counts.into_keys().take(MOST_ORDERED).collect()
}

/// Horner's rule in the first part of `order`, with coefficients that are nested in the others.
fn nest(parts: &mut Parts, terms: &mut [&Term], order: &[Id]) -> Result<Term> {
    let mut bracket = |terms: &[Term]| parts.primitive(terms, shared_powers(terms));
    let (&part, others) = match (&*terms, order.split_first()) {
        ([term], _) => return Ok((*term).clone()),
        (_, None) => return bracket(&Vec::from_iter(terms.iter().copied().cloned())),
        (_, Some(split)) => split,
    };
    parts.pay_for(terms.len())?;
    terms.arrange_by_key(|term| Reverse(term.exponent(part)));
    let mut inner: Option<Term> = None;
    for alike in terms.chunk_by_mut(|a, b| a.exponent(part) == b.exponent(part)) {
        let next = nest(parts, alike, others)?;
        inner = Some(match inner.map(|inner| [inner, next.clone()]) {
            Some(pair) => parts.primitive(&pair, shared_powers(&pair))?,
            None => next,
        });
    }
    Ok(inner.unwrap_or_else(|| Term::number(0)))
}

/// The price of the operations in some sums, with each distinct product and power paid for once.
fn price<'a>(sums: impl IntoIterator<Item = &'a [Term]>, cost: &dyn Cost) -> u64 {
    let times =
        |count: usize, symbol| count.saturating_sub(1) as u64 * u64::from(cost.price(symbol));
    let (mut products, mut powers, mut total) = (FxHashSet::default(), FxHashSet::default(), 0u64);
    for sum in sums {
        total = total.saturating_add(times(sum.len(), Symbol::Add));
        for term in sum {
            let coefficient = magnitude(&term.coefficient);
            let factors = term.powers.len() + usize::from(!is_one(&coefficient));
            if factors > 1 && products.insert((coefficient, &term.powers)) {
                total = total.saturating_add(times(factors, Symbol::Mul));
            }
            powers.extend(term.powers.iter().filter(|power| power.1.abs() > 1));
        }
    }
    let raise = |&(_, n): &(Id, i32)| u64::from(cost.price(Symbol::Pow(Some(n.abs().into()))));
    powers.into_iter().map(raise).fold(total, u64::saturating_add)
}

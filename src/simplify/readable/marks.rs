//! How hard an arrangement is to read: the marks that it puts on a page, where a product needs no
//! sign, and more for what textbooks avoid.

use super::page::Page;
use super::product::{Power, Product};
use crate::expr::Number;
use crate::expr::cost::Symbol;
use crate::simplify::tuning::readable::{
    BRACKET_IN_SUM, COMPOUND_FRACTION, DIGITS_PER_MARK, FURTHER_BAR, NESTING_FACTOR,
};

pub fn total(marks: impl IntoIterator<Item = u64>) -> u64 {
    marks.into_iter().fold(0, u64::saturating_add)
}

impl Page<'_> {
    /// The marks of a sum that stands alone.
    pub fn marks(&self, sum: &[Product]) -> u64 {
        let sign = sum.first().is_some_and(Product::is_negative).into();
        match sum {
            [] => 1,
            [term] => total([self.of_product(term), sign]),
            _ => {
                let grouped = if self.is_grouped(sum) { BRACKET_IN_SUM } else { 0 };
                total([self.as_terms(sum) - 1, sign, grouped])
            }
        }
    }

    /// The marks of terms among others, each with its sign.
    pub fn as_terms(&self, terms: &[Product]) -> u64 {
        let of_term = |term: &Product| {
            let brackets = self.loose_brackets(term).map(|(base, inside)| {
                let nested = if self.is_grouped(inside) { NESTING_FACTOR - 1 } else { 0 };
                total([BRACKET_IN_SUM, self.bases[&base.0].marks.saturating_mul(nested)])
            });
            let below = self.brackets(term).any(|(power, _)| power.1 < 0);
            total(brackets.chain([1, self.of_product(term), if below { FURTHER_BAR } else { 0 }]))
        };
        let bars = terms.iter().filter(|term| self.divides(term)).count() as u64;
        total(terms.iter().map(of_term).chain([FURTHER_BAR * bars.saturating_sub(1)]))
    }

    pub fn of_number(&self, number: &Number) -> u64 {
        1 + (number.digits() / DIGITS_PER_MARK) as u64
    }

    /// Without its sign.
    fn of_product(&self, term: &Product) -> u64 {
        let [above, below] = self.literals(&term.coefficient);
        let needs_one = above.is_none() && term.powers.iter().all(|power| power.1 < 0);
        let has_bar = self.has_bar(term);
        let bar = if has_bar { self.cost.price(Symbol::Div).into() } else { 0 };
        let literals = above.iter().chain(&below).map(|number| self.of_number(number));
        let of_power = |&(base, n): &Power| total([self.bases[&base].marks, (n.abs() > 1).into()]);
        let compound = self
            .brackets(term)
            .filter(|(_, inside)| inside.iter().any(|term| self.has_bar(term)))
            .map(|_| if has_bar { COMPOUND_FRACTION } else { 1 });
        // A power of a sum of constants is mostly worked out.
        let is_unworked = |&(base, n): &Power| n != 1 && self.bases[&base].degrees.is_none();
        let unworked = self.brackets(term).filter(|(power, _)| is_unworked(power)).count() as u64;
        let powers = term.powers.iter().map(of_power);
        total(literals.chain(powers).chain(compound).chain([bar, needs_one.into(), unworked]))
    }

    fn has_bar(&self, term: &Product) -> bool {
        term.powers.iter().any(|power| power.1 < 0) || self.literals(&term.coefficient)[1].is_some()
    }

    /// Whether a term divides by more than a constant.
    fn divides(&self, term: &Product) -> bool {
        term.powers.iter().any(|&(base, n)| n < 0 && self.bases[&base].degrees.is_some())
    }

    fn brackets<'a>(&'a self, term: &'a Product) -> impl Iterator<Item = (Power, &'a [Product])> {
        term.powers.iter().filter_map(|&power| Some((power, &**self.inside(power.0)?)))
    }

    /// The brackets of a term that might have been multiplied out.
    fn loose_brackets<'a>(
        &'a self,
        term: &'a Product,
    ) -> impl Iterator<Item = (Power, &'a [Product])> {
        let is_whole = !self.divides(term);
        self.brackets(term).filter(move |(power, _)| is_whole && power.1 > 0)
    }

    fn is_grouped(&self, sum: &[Product]) -> bool {
        sum.iter().any(|term| self.loose_brackets(term).next().is_some())
    }
}

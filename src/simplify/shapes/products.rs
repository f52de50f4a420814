//! Moves on one product: a factor goes into a bracket or comes out of it, and brackets merge.

use super::term::{Id, Term, is_one, lowest_powers, magnitude, scaled};
use super::{Search, Shape};
use crate::algebra::fraction::Frac;
use crate::algebra::ring::exact_root;
use crate::error::Result;
use crate::expr::Number;
use crate::simplify::tuning::shapes::{MOST_ABSORBING, MOST_MERGED};
use crate::sorting::Arrange;

impl Search<'_> {
    /// `x*(a/2 + b/3)` for `x*(3*a + 2*b)/6`.
    pub fn absorb_coefficient(&mut self, term: &Term, shapes: &mut Vec<Shape>) -> Result<()> {
        for (sum, exponent) in self.parts.sums_in(term) {
            if self.parts.terms(sum).len() <= MOST_ABSORBING
                && let Some(root) = root(&term.coefficient, exponent).filter(|root| !is_one(root))
            {
                shapes.push(self.absorb(term, sum, &Term::number(root))?);
            }
        }
        Ok(())
    }

    /// Moves other numbers, and the parts that a bracket also has, into it or out of it.
    pub fn rescale(&mut self, _: Id, terms: &[Term], shapes: &mut Vec<Shape>) -> Result<()> {
        let term = &terms[0];
        for (sum, exponent) in self.parts.sums_in(term) {
            let inside = self.parts.terms(sum);
            self.parts.pay(&inside)?;
            let mut factors = Vec::new();
            if !term.coefficient.is_integer() {
                let above = root(&term.coefficient.numerator(), exponent);
                let below = root(&term.coefficient.denominator(), -exponent);
                factors.extend(above.into_iter().chain(below).map(Term::number));
            }
            factors.extend(self.scales.get(&sum).cloned().map(Term::number));
            if let Some(repeated) = repeated_coefficient(&inside) {
                factors.push(Term::number(repeated).pow(-1)?);
            }
            factors.push(Term::monomial(lowest_powers(&inside)).pow(-1)?);

            let can_enter = |&(part, n): &(Id, i32)| {
                n % exponent == 0 && inside.iter().any(|term| term.exponent(part) != 0)
            };
            let entering = term.powers.iter().copied().filter(can_enter);
            let all = Term::monomial(entering.map(|(part, n)| (part, n / exponent)));
            factors.extend(all.powers.iter().map(|&power| Term::monomial([power])));
            if let Some(coefficient) = root(&term.coefficient, exponent) {
                factors.push(Term { coefficient, powers: all.powers.clone() });
            }
            factors.push(all);
            factors.dedup();
            for factor in factors.iter().filter(|&factor| *factor != Term::number(1)) {
                if self.may_absorb(term, sum, factor) {
                    shapes.extend(self.attempt(u64::MAX, |this| this.absorb(term, sum, factor))?);
                }
            }
        }
        Ok(())
    }

    /// Whether each part that `factor` would divide by inside the bracket is a divisor already:
    /// `(x/y + 1)/z` is defined where `y` is not zero, but `1/(y*(x/y + 1))` is not `1/(x + y)`.
    fn may_absorb(&self, term: &Term, sum: Id, factor: &Term) -> bool {
        let inside = self.parts.terms(sum);
        let is_divisor = |part| {
            term.exponent(part) < 0
                || inside.iter().any(|inner| inner.exponent(part) < 0)
                || term.exponent(sum) < 0 && inside.iter().all(|inner| inner.exponent(part) > 0)
        };
        let cancels = |part, n: i32| inside.iter().all(|inner| inner.exponent(part) >= -n);
        factor.powers.iter().all(|&(part, n)| n > 0 || cancels(part, n) || is_divisor(part))
    }

    /// `term`, with the bracket `sum` multiplied through by `factor` and the rest made up for it.
    fn absorb(&mut self, term: &Term, sum: Id, factor: &Term) -> Result<Shape> {
        let inside = scaled(&self.parts.terms(sum), factor)?;
        let same = self.parts.bracket(inside)?.over(factor)?;
        Ok(vec![term.without(sum).times(&same.pow(term.exponent(sum))?)?])
    }

    /// Multiplies out pairs of brackets with the same exponent, and all of those with each
    /// exponent. From irreducible factors, the second gives the square-free form.
    pub fn merge_factors(&mut self, _: Id, terms: &[Term], shapes: &mut Vec<Shape>) -> Result<()> {
        let term = &terms[0];
        let mut sums = self.parts.sums_in(term);
        sums.arrange_by_key(|power| power.1);
        for alike in sums.chunk_by(|a, b| a.1 == b.1) {
            let mut choices = Vec::from_iter((alike.len() > 2).then(|| alike.to_vec()));
            for (at, &first) in alike.iter().enumerate().filter(|_| sums.len() <= MOST_MERGED) {
                choices.extend(alike[at + 1..].iter().map(|&second| vec![first, second]));
            }
            for chosen in choices {
                let length = chosen.iter().map(|power| self.parts.terms(power.0).len()).sum();
                let product = Term::monomial(chosen.iter().map(|power| (power.0, 1)));
                let is_chosen = |part, _| product.exponent(part) != 0;
                if let Some(merged) = self.distribute(std::slice::from_ref(&product), is_chosen)?
                    && merged.len() <= length
                {
                    let same = self.parts.bracket(merged)?.over(&product)?;
                    shapes.push(vec![term.times(&same.pow(alike[0].1)?)?]);
                }
            }
        }
        Ok(())
    }
}

/// The positive number whose `n`th power is the magnitude of `number`, if there is one.
fn root(number: &Number, n: i32) -> Option<Number> {
    let root = |whole| exact_root(whole, n.unsigned_abs() as usize);
    let (above, below) = (root(&number.0.numerator)?, root(&number.0.denominator)?);
    let (numerator, denominator) = if n < 0 { (below, above) } else { (above, below) };
    Some(Number(Frac { numerator, denominator }))
}

/// The magnitude that most coefficients have, if two or more have it.
fn repeated_coefficient(terms: &[Term]) -> Option<Number> {
    let mut magnitudes: Vec<Number> = terms.iter().map(|t| magnitude(&t.coefficient)).collect();
    magnitudes.sort();
    let longest = magnitudes.chunk_by(|a, b| a == b).max_by_key(|run| run.len())?;
    longest.get(1).cloned()
}

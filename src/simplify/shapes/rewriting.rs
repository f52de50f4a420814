//! Moves that open brackets, and their reverse: rewriting a sum in terms of another.

use super::term::{Id, Term, scaled};
use super::{Search, Shape};
use crate::FxIndexSet;
use crate::error::Result;
use crate::simplify::tuning::shapes::{
    MOST_BASE_TERMS, MOST_BASES, MOST_DIFFERENTIATED, MOST_EXPANDED, MOST_OPENED_POWER,
    MOST_SINGLED_OUT,
};

impl Search<'_> {
    /// Opens the brackets above the bar: all, those that occur once, and those of each term alone.
    pub fn multiply_out(
        &mut self,
        part: Id,
        terms: &[Term],
        shapes: &mut Vec<Shape>,
    ) -> Result<()> {
        let sums: Vec<_> = terms.iter().flat_map(|term| self.parts.sums_in(term)).collect();
        if sums.iter().all(|power| power.1 < 0) || sums.len() > MOST_EXPANDED {
            return Ok(());
        }
        let is_repeated = |sum| sums.iter().filter(|power| power.0 == sum).count() > 1;
        let mut opened = vec![
            self.distribute(terms, |_, exponent| exponent <= MOST_OPENED_POWER)?,
            self.distribute(terms, |sum, exponent| exponent == 1 && !is_repeated(sum))?,
        ];
        for (at, term) in terms.iter().enumerate().filter(|_| terms.len() <= MOST_SINGLED_OUT) {
            for (sum, _) in self.parts.sums_in(term).into_iter().filter(|power| power.1 == 1) {
                let inside = scaled(&self.parts.terms(sum), &term.without(sum))?;
                opened.push(Some([&terms[..at], &inside, &terms[at + 1..]].concat()));
            }
        }
        let most_terms = self.most_terms(part)?;
        for terms in opened.into_iter().flatten().filter(|terms| terms.len() <= most_terms) {
            shapes.push(vec![self.parts.bracket(terms)?]);
        }
        Ok(())
    }

    /// Multiplies out the positive powers of sums that are `chosen`, at any depth. It gives `None`
    /// if that makes too many terms.
    pub fn distribute(
        &self,
        terms: &[Term],
        chosen: impl Fn(Id, i32) -> bool,
    ) -> Result<Option<Vec<Term>>> {
        let opens = |&(part, n): &(Id, i32)| n > 0 && self.parts.is_sum(part) && chosen(part, n);
        let mut terms = terms.to_vec();
        while terms.iter().any(|term| term.powers.iter().any(opens)) {
            let mut next = Vec::new();
            for term in terms {
                match term.powers.iter().copied().rfind(opens) {
                    Some((sum, _)) => {
                        let rest = term.times(&Term::monomial([(sum, -1)]))?;
                        next.extend(scaled(&self.parts.terms(sum), &rest)?);
                    }
                    None => next.push(term),
                }
                if next.len() > MOST_EXPANDED {
                    return self.parts.pay(&next).map(|()| None);
                }
            }
            terms = self.parts.collect(next)?;
        }
        Ok(Some(terms))
    }

    /// Rewrites a sum in terms of the input's other sums, and of the factors of its derivatives. If
    /// it is a power of a sum plus a small remainder, that sum is such a factor.
    pub fn rewrite_in_sums(
        &mut self,
        part: Id,
        terms: &[Term],
        shapes: &mut Vec<Shape>,
    ) -> Result<()> {
        if !(3..=MOST_EXPANDED).contains(&terms.len()) {
            return Ok(());
        }
        let parts: FxIndexSet<Id> = terms.iter().flat_map(|t| &t.powers).map(|p| p.0).collect();
        let mut bases: FxIndexSet<Id> =
            parts.iter().copied().filter(|&part| self.parts.is_sum(part)).collect();
        for &variable in parts.iter().filter(|_| parts.len() <= MOST_DIFFERENTIATED) {
            if terms.iter().any(|term| term.exponent(variable) > 1) {
                let factors = self.factor(&derivative(terms, variable)?)?;
                bases.extend(self.parts.sums_in(&factors).iter().map(|power| power.0));
            }
        }
        self.budget.store(self.given.len() as u64)?;
        bases.extend(self.given.iter().rev().take(MOST_EXPANDED));
        bases.retain(|&base| {
            let inside = self.parts.terms(base);
            let is_there = |term: &Term| term.powers.iter().all(|power| parts.contains(&power.0));
            base != part
                && inside.len() <= MOST_BASE_TERMS.min(terms.len() - 1)
                && inside.iter().all(is_there)
        });
        bases.iter().take(MOST_BASES).try_for_each(|&base| self.rewrite_in(base, terms, shapes))
    }

    /// Expands `terms` in powers of the sum `base`, by division in each part in which one term of
    /// `base` leads. Only a result with fewer terms is kept, or as many if `base` divides them.
    pub fn rewrite_in(&mut self, base: Id, terms: &[Term], shapes: &mut Vec<Shape>) -> Result<()> {
        let inside = self.parts.terms(base);
        for (at, leading) in inside.iter().enumerate().filter(|_| inside.len() <= MOST_BASE_TERMS) {
            let leads = |&&(part, degree): &&(Id, i32)| {
                let is_lower = |term: &&Term| (0..degree).contains(&term.exponent(part));
                inside.iter().filter(is_lower).count() == inside.len() - 1
            };
            // The last is most often the variable, and the others its parameters.
            let Some(&(main, _)) = leading.powers.iter().rfind(leads) else { continue };
            let mut value = scaled(&inside, &Term::number(-1))?;
            value[at] = Term::monomial([(base, 1)]);
            if let Some(rewritten) = self.replace(terms, leading, main, &value)?
                && rewritten.len() < terms.len() + usize::from(terms[0].exponent(base) < 0)
            {
                shapes.push(vec![self.parts.bracket(rewritten)?]);
            }
        }
        Ok(())
    }

    /// Replaces `leading` by its `value`, which is lower in `main`, in each term that it divides.
    fn replace(
        &self,
        terms: &[Term],
        leading: &Term,
        main: Id,
        value: &[Term],
    ) -> Result<Option<Vec<Term>>> {
        let is_divisor = |part| part != main && terms.iter().any(|term| term.exponent(part) < 0);
        let needed: Vec<_> = leading.powers.iter().filter(|power| !is_divisor(power.0)).collect();
        let divides = |term: &Term| needed.iter().all(|&&(part, n)| term.exponent(part) >= n);
        let inverse = leading.pow(-1)?;
        let mut sum = terms.to_vec();
        while let Some(top) = sum.iter().filter(|t| divides(t)).map(|t| t.exponent(main)).max() {
            let mut next = Vec::new();
            for term in sum {
                if term.exponent(main) == top && divides(&term) {
                    next.extend(scaled(value, &term.times(&inverse)?)?);
                } else {
                    next.push(term);
                }
            }
            sum = self.parts.collect(next)?;
            if sum.len() > 2 * terms.len() {
                return Ok(None);
            }
        }
        Ok(Some(sum))
    }
}

/// The derivative, times `part` so that nothing new is divided by.
fn derivative(terms: &[Term], part: Id) -> Result<Vec<Term>> {
    let holding = terms.iter().filter(|term| term.exponent(part) != 0);
    holding.map(|term| term.times(&Term::number(term.exponent(part)))).collect()
}

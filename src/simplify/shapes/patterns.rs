//! Moves that find a binomial among the terms of a sum, from the ratios of pairs of them.

use std::cmp::Reverse;

use super::term::{Id, Term, descending, scaled, shared_powers, zip};
use super::{Search, Shape};
use crate::FxIndexMap;
use crate::error::Result;
use crate::simplify::tuning::shapes::{MOST_BINOMIALS, MOST_PAIRED_TERMS, RATIO_COST};
use crate::sorting::Arrange;

impl Search<'_> {
    /// A binomial that divides some of the terms, and a power of one plus a remainder.
    pub fn find_binomials(&mut self, _: Id, terms: &[Term], shapes: &mut Vec<Shape>) -> Result<()> {
        if !(3..=MOST_PAIRED_TERMS).contains(&terms.len()) {
            return Ok(());
        }
        self.budget.spend((RATIO_COST * terms.len() * terms.len() / 2) as u64)?;
        let mut pairs = FxIndexMap::<Term, Vec<[usize; 2]>>::default();
        let mut powers = Vec::new();
        for (i, first) in terms.iter().enumerate() {
            let inverse = first.pow(-1)?;
            for (j, second) in terms.iter().enumerate().skip(i + 1) {
                let ratio = second.times(&inverse)?;
                if powers.len() < MOST_BINOMIALS
                    && let Some(n) = binomial_exponent(terms, second, &ratio)?
                {
                    powers.extend(self.complete_power(terms, first, &ratio, n)?);
                }
                let alike = pairs.entry(ratio).or_default();
                if !alike.iter().flatten().any(|&taken| taken == i || taken == j) {
                    alike.push([i, j]);
                }
            }
        }
        shapes.append(&mut powers);

        let mut repeated: Vec<_> = pairs.into_values().filter(|alike| alike.len() > 1).collect();
        repeated.arrange_by_key(|alike| Reverse(alike.len()));
        for alike in repeated.iter().take(MOST_BINOMIALS) {
            // The binomial is the first pair without what its terms share. Each pair is a multiple
            // of it by a term that divides only by what the pair does.
            let pair = alike[0].map(|at| terms[at].clone());
            let pair = scaled(&pair, &Term::monomial(shared_powers(&pair)).pow(-1)?)?;
            let multiples = alike.iter().map(|&[i, _]| terms[i].over(&pair[0]));
            let multiples = multiples.collect::<Result<Vec<_>>>()?;
            if multiples.iter().all(|multiple| adds_no_divisor(multiple, terms)) {
                let binomial = self.parts.primitive(&pair, shared_powers(&pair))?;
                let cofactor = self.parts.primitive(&multiples, shared_powers(&multiples))?;
                let is_left = |at: &usize| !alike.as_flattened().contains(at);
                let rest = (0..terms.len()).filter(is_left).map(|at| terms[at].clone()).collect();
                shapes.push(vec![binomial.times(&cofactor)?, self.parts.bracket(rest)?]);
            }
        }
        Ok(())
    }

    /// `first*(1 + ratio/n)^n` with its bracket cleared of divisors, and what it leaves of `terms`.
    fn complete_power(
        &mut self,
        terms: &[Term],
        first: &Term,
        ratio: &Term,
        n: i32,
    ) -> Result<Option<Shape>> {
        let step = ratio.over(&Term::number(n))?;
        let below = zip(&ratio.powers, &first.powers).filter(|&(_, i, j)| i < 0 && j > 0);
        let below = Term::monomial(below.map(|(part, exponent, _)| (part, -exponent)));
        let (inside, outside) = ([below.clone(), below.times(&step)?], first.over(&below.pow(n)?)?);
        if !inside.iter().chain([&outside]).all(|term| adds_no_divisor(term, terms)) {
            return Ok(None);
        }
        let (mut rest, mut term) = (terms.to_vec(), first.clone().negated_if(true));
        for k in 0..=n {
            rest.push(term.clone());
            term = term.times(&step)?.times(&Term::number(n - k))?.over(&Term::number(k + 1))?;
        }
        let rest = self.parts.collect(rest)?;
        if rest.len() + 2 > terms.len() {
            return Ok(None);
        }
        let base = self.parts.primitive(&inside, shared_powers(&inside))?;
        Ok(Some(vec![outside.times(&base.pow(n)?)?, self.parts.bracket(rest)?]))
    }
}

/// The `n` for which three terms start the expansion of `(1 + ratio/n)^n`, given the second of them.
/// The third is then `second*ratio*(n - 1)/(2*n)`.
fn binomial_exponent(terms: &[Term], second: &Term, ratio: &Term) -> Result<Option<i32>> {
    let wanted =
        Term::monomial(second.powers.clone()).times(&Term::monomial(ratio.powers.clone()))?;
    let Ok(at) = terms.binary_search_by(|term| descending(&term.powers, &wanted.powers)) else {
        return Ok(None);
    };
    let quotient = terms[at].times(&Term::number(2))?.over(&second.times(ratio)?)?.coefficient;
    let (above, below) = (quotient.numerator().to_i64(), quotient.denominator().to_i64());
    let n = below.filter(|&n| above == Some(n - 1) && (2..=terms.len() as i64 + 1).contains(&n));
    Ok(n.map(|n| n as i32))
}

fn adds_no_divisor(term: &Term, terms: &[Term]) -> bool {
    let is_divisor = |part| terms.iter().any(|term| term.exponent(part) < 0);
    term.powers.iter().all(|&(part, exponent)| exponent > 0 || is_divisor(part))
}

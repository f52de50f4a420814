//! Moves that compute with polynomials: reduced fractions, factors and partial fractions.

use std::sync::Arc;

use super::term::{Id, Powers, Term, content, lowest_powers, scaled, short, too_long};
use super::{Search, Shape};
use crate::FxIndexMap;
use crate::algebra::poly::{Poly, Power, Terms};
use crate::algebra::ring::{Field, IBig, Ring, balanced, partial_fractions};
use crate::error::Result;
use crate::expr::RATIONALS;
use crate::normal::{Form, parametric};
use crate::simplify::tuning::shapes::{
    MOST_EXPANDED, MOST_PAIRED, STEP_TERM_SHARE, STEPS_IN_SHARE,
};

impl Search<'_> {
    fn step_share(&self, terms: usize) -> u64 {
        self.reach.share / STEPS_IN_SHARE + STEP_TERM_SHARE * terms as u64
    }

    /// Factors a sum in its parts. A product of sums that is worth finding has each in two terms.
    pub fn factor_if_likely(&mut self, terms: &[Term], shapes: &mut Vec<Shape>) -> Result<()> {
        if terms.len() < 3 {
            return Ok(());
        }
        let mut counts = FxIndexMap::<Id, usize>::default();
        for &(part, _) in terms.iter().flat_map(|term| &term.powers) {
            *counts.entry(part).or_default() += 1;
        }
        if counts.values().all(|count| (2..terms.len()).contains(count)) {
            shapes.push(vec![self.factor(terms)?]);
        }
        Ok(())
    }

    /// Collected terms as a product of irreducible sums of their parts, as far as that is cheap.
    pub fn factor(&mut self, terms: &[Term]) -> Result<Term> {
        if terms.len() < 2 {
            return self.parts.bracket(terms.to_vec());
        }
        let common = Term { coefficient: content(terms), powers: lowest_powers(terms) };
        self.budget.store((terms.len() * common.powers.len()) as u64)?;
        let primitive = self.parts.collect(scaled(terms, &common.pow(-1)?)?)?;
        let (sum, negative) = self.parts.store(primitive);
        if !self.factors.contains_key(&sum) {
            let found =
                self.attempt(self.step_share(terms.len()), |this| this.irreducibles(sum))?;
            self.fell_short |= found.is_none();
            self.factors.insert(sum, found.unwrap_or_else(|| Term::monomial([(sum, 1)])));
        }
        Ok(self.factors[&sum].times(&common)?.negated_if(negative))
    }

    fn irreducibles(&mut self, sum: Id) -> Result<Term> {
        let poly = to_poly(&self.parts.terms(sum))?;
        let factored = self.normalizer.polys().integers.factor(&poly)?;
        let mut product = Term::number(short(RATIONALS.whole(factored.constant))?);
        for (factor, multiplicity) in factored.factors {
            let multiplicity = i32::try_from(multiplicity).map_err(|_| too_long())?;
            product = product.times(&self.parts.bracket(to_terms(&factor)?)?.pow(multiplicity)?)?;
        }
        Ok(product)
    }

    /// The reduced fraction of a part, in variables and atoms.
    fn form(&mut self, part: Id) -> Result<Arc<Form>> {
        if !self.forms.contains_key(&part) {
            let (budget, terms) = (self.budget.clone(), self.parts.terms(part));
            let share = self.step_share(terms.len());
            let form = self.attempt(share, |this| budget.nested(|| this.add_up(&terms)))?;
            self.fell_short |= form.is_none();
            self.forms.insert(part, form.map(Arc::new));
        }
        self.forms[&part].clone().ok_or_else(too_long)
    }

    fn add_up(&mut self, terms: &[Term]) -> Result<Form> {
        self.parts.pay(terms)?;
        let fractions = self.normalizer.fractions().clone();
        let (nested, flat): (Vec<_>, Vec<_>) =
            terms.iter().cloned().partition(|term| self.parts.has_sums(term));
        let mut forms = vec![self.flat_form(&flat)?];
        for term in nested {
            let sums = self.parts.sums_in(&term);
            let outside = sums.iter().fold(term, |term, power| term.without(power.0));
            let mut product = self.flat_form(&[outside])?;
            for (sum, exponent) in sums {
                let power = fractions.pow(&*self.form(sum)?, exponent.unsigned_abs().into())?;
                let power = if exponent < 0 { fractions.inverse(&power)? } else { power };
                product = fractions.mul(&product, &power)?;
            }
            forms.push(product);
        }
        Ok(balanced(forms, |a, b| fractions.add(a, b))?.unwrap_or_else(|| fractions.zero()))
    }

    /// The form of collected terms with no sums in them, which needs no gcd.
    fn flat_form(&self, terms: &[Term]) -> Result<Form> {
        if terms.is_empty() {
            return Ok(self.normalizer.fractions().zero());
        }
        let below = lowest_powers(terms).into_iter().filter(|power| power.1 < 0);
        let powers: Powers = below.map(|(part, exponent)| (part, -exponent)).collect();
        self.budget.store((terms.len() * powers.len()) as u64)?;
        let denominator = Term { coefficient: content(terms).denominator(), powers };
        let numerator = to_poly(&scaled(terms, &denominator)?)?;
        Ok(Form { numerator, denominator: to_poly(&[denominator])? })
    }

    fn factor_form(&mut self, form: &Form) -> Result<Term> {
        let numerator = self.factor(&to_terms(&form.numerator)?)?;
        numerator.over(&self.factor(&to_terms(&form.denominator)?)?)
    }

    /// A part as a product of powers of irreducible polynomials. A product is not multiplied out.
    fn factor_fully(&mut self, part: Id) -> Result<Term> {
        let terms = self.parts.terms(part);
        let [term] = &terms[..] else {
            let form = self.form(part)?;
            return self.factor_form(&form);
        };
        let mut product = term.clone();
        for (sum, exponent) in self.parts.sums_in(term) {
            if let Some(form) = self.attempt(u64::MAX, |this| this.form(sum))? {
                let same = self.factor_form(&form)?.over(&Term::monomial([(sum, 1)]))?;
                product = product.times(&same.pow(exponent)?)?;
            }
        }
        Ok(product)
    }

    /// The reduced fraction: factored, expanded, and with only its numerator expanded.
    pub fn reduce(&mut self, part: Id, terms: &[Term], shapes: &mut Vec<Shape>) -> Result<()> {
        if !terms.iter().any(|term| self.parts.has_sums(term)) {
            return Ok(());
        }
        shapes.push(vec![self.factor_fully(part)?]);
        let form = self.form(part)?;
        if form.numerator.len().max(form.denominator.len()) > self.most_terms(part)? {
            return Ok(());
        }
        let (above, below) = (to_terms(&form.numerator)?, to_terms(&form.denominator)?);
        let (numerator, factored) = (self.parts.bracket(above.clone())?, self.factor(&below)?);
        shapes.push(vec![numerator.over(&factored)?]);
        let denominator = self.parts.bracket(below)?;
        shapes.push(vec![numerator.over(&denominator)?]);
        if !self.parts.has_sums(&denominator) {
            shapes.push(vec![self.parts.bracket(scaled(&above, &denominator.pow(-1)?)?)?]);
        }
        Ok(())
    }

    /// How many terms an expansion of `part` may have, and still stand a chance.
    pub fn most_terms(&mut self, part: Id) -> Result<usize> {
        let symbols = self.best(part, 0)?.symbols;
        Ok(MOST_EXPANDED.min(symbols as usize / 2 + 2))
    }

    /// Adds up two terms that have a part in common, or that both divide, and leaves the others.
    pub fn combine_pairs(&mut self, _: Id, terms: &[Term], shapes: &mut Vec<Shape>) -> Result<()> {
        if !(3..=MOST_PAIRED).contains(&terms.len()) {
            return Ok(());
        }
        for (i, j) in (0..terms.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
            let pair = vec![terms[i].clone(), terms[j].clone()];
            if !pair.iter().any(|term| self.parts.has_sums(term)) {
                continue;
            }
            let (sum, negative) = self.parts.store(pair);
            let most_terms = self.most_terms(sum)? / 2;
            let form = self.attempt(u64::MAX, |this| this.form(sum))?;
            if let Some(form) = form.filter(|form| form.numerator.len() < most_terms) {
                let mut rest = terms.to_vec();
                rest[i] = self.factor_form(&form)?.negated_if(negative);
                rest.remove(j);
                shapes.push(vec![self.parts.bracket(rest)?]);
            }
        }
        Ok(())
    }

    /// Partial fractions in each variable, and the numerator in powers of a factor below it.
    pub fn split_fraction(&mut self, part: Id, _: &[Term], shapes: &mut Vec<Shape>) -> Result<()> {
        let form = self.form(part)?;
        if form.denominator.len() < 2 || !(2..=MOST_EXPANDED).contains(&form.numerator.len()) {
            return Ok(());
        }
        let denominator = self.factor(&to_terms(&form.denominator)?)?;
        let spread = scaled(&to_terms(&form.numerator)?, &denominator.pow(-1)?)?;
        for (sum, _) in self.parts.sums_in(&denominator) {
            self.rewrite_in(sum, &spread, shapes)?;
        }
        // With parameters in several factors, the coefficients would divide by their resultants.
        if let [only] = form.denominator.degrees()[..]
            && denominator.powers.len() > 1
            && form.numerator.len() > 2
        {
            let split = |this: &mut Self| this.partial_fractions(&form, &denominator, only.var());
            shapes.extend(self.attempt(self.step_share(0), split)?);
        }
        Ok(())
    }

    /// The partial fractions of a form whose factored `denominator` has only the variable `var`.
    fn partial_fractions(&mut self, form: &Form, denominator: &Term, var: Id) -> Result<Shape> {
        let in_var = |this: &Self, terms: &[Term]| {
            parametric::split(this.normalizer, &this.flat_form(terms)?, |other| other == var)
        };
        let scale = Term::number(denominator.coefficient.clone()).pow(-1)?;
        let top = in_var(self, &scaled(&to_terms(&form.numerator)?, &scale)?)?;
        let mut factors = Vec::new();
        for &(part, exponent) in &denominator.powers {
            let terms = if part == var {
                [Term::monomial([(var, 1)])].into()
            } else {
                self.parts.terms(part)
            };
            factors.push((in_var(self, &terms)?, exponent.unsigned_abs().into()));
        }
        let split = partial_fractions(&parametric::ring(self.normalizer), &top, &factors)?;

        let mut shape = vec![self.factor_form(&parametric::join(self.normalizer, &split.whole)?)?];
        for (&(part, _), numerators) in denominator.powers.iter().zip(&split.numerators) {
            for (exponent, numerator) in (1..).zip(numerators) {
                let numerator = self.factor_form(&parametric::join(self.normalizer, numerator)?)?;
                shape.push(numerator.times(&Term::monomial([(part, -exponent)]))?);
            }
        }
        Ok(vec![self.parts.bracket(shape)?])
    }
}

/// Collected terms with no negative exponent, as a polynomial in their parts.
fn to_poly(terms: &[Term]) -> Result<Poly<IBig>> {
    let mut poly = Terms::default();
    for term in terms {
        let power = |&(part, n): &(Id, i32)| Power::checked(part, n.unsigned_abs().into());
        let powers = term.powers.iter().map(power).collect::<Result<Vec<_>>>()?;
        // A content that is too long to take out leaves fractions.
        poly.push(powers, term.coefficient.as_integer().ok_or_else(too_long)?.clone());
    }
    Ok(poly.into_poly())
}

fn to_terms(poly: &Poly<IBig>) -> Result<Vec<Term>> {
    let power =
        |power: &Power| Ok((power.var(), i32::try_from(power.exponent()).map_err(|_| too_long())?));
    let term = |(powers, c): (&[Power], &IBig)| {
        let powers = powers.iter().map(power).collect::<Result<_>>()?;
        Ok(Term { coefficient: short(RATIONALS.whole(c.clone()))?, powers })
    };
    poly.iter().map(term).collect()
}

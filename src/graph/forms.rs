//! The graph's algebra: a normalizer that knows no relation, its forms written as terms, and the
//! record of the steps between them.

use std::sync::Arc;

use super::record::{Lemma, Record};
use crate::algebra::poly::{Poly, Power, Terms, Var, monomial};
use crate::algebra::ring::IBig;
use crate::error::{Result, defined};
use crate::expr::{NodeId, Number, Op, Stored};
use crate::normal::polys::IMAGINARY;
use crate::normal::{Form, Normalizer, pieces};

pub struct Forms {
    pub normalizer: Normalizer,
    pub record: Record,
    /// What one form, relation or guard may cost.
    share: u64,
    /// For each generator so far, its term in canonical spelling, and the size of that.
    written: Vec<(NodeId, u64)>,
}

/// A form, and the steps that reached it. Algebra joins each to the next.
#[derive(Clone)]
pub struct Path {
    pub end: Arc<Form>,
    pub steps: Vec<Lemma>,
}

impl Path {
    pub fn at(end: Arc<Form>) -> Self {
        Self { end, steps: Vec::new() }
    }

    /// This path, and then one that starts at its end.
    pub fn then(mut self, next: Self) -> Self {
        self.steps.extend(next.steps);
        Self { end: next.end, ..self }
    }
}

/// The generators of a form, but not those inside its atoms.
pub fn variables(form: &Form) -> Vec<Var> {
    let powers = [&form.numerator, &form.denominator].into_iter().flat_map(|p| p.monomials());
    let mut variables = Vec::from_iter(powers.flatten().map(|power| power.var()));
    variables.sort_unstable();
    variables.dedup();
    variables.pop_if(|var| *var == IMAGINARY);
    variables
}

impl Forms {
    pub fn new(normalizer: Normalizer, share: u64, explains: bool) -> Self {
        Self { normalizer, record: Record::new(explains), share, written: Vec::new() }
    }

    /// Runs optional work on one share. It gives `None` if that ends, or the work divides by zero.
    /// When the whole budget ends, that is an error.
    pub fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        let budget = self.normalizer.budget().clone();
        if budget.left() <= self.share {
            return defined(work(self));
        }
        Ok(budget.attempt(self.share, || defined(work(self)))?.flatten())
    }

    pub fn cheap_form(&mut self, term: NodeId) -> Result<Option<Arc<Form>>> {
        self.attempt(|forms| forms.normalizer.form(term))
    }

    pub fn number(&mut self, number: &Number) -> NodeId {
        let decimals = self.normalizer.decimals;
        self.normalizer.arena_mut().add_number(number, decimals)
    }

    /// The polynomial with these terms, whose powers are in any order.
    pub fn collect(&self, terms: Vec<(Vec<Power>, IBig)>) -> Result<Poly<IBig>> {
        let mut all = Terms::default();
        for (mut powers, c) in terms {
            monomial::normalize(&mut powers)?;
            all.push(powers, c);
        }
        self.normalizer.polys().integers.collect(all)
    }

    /// The form written out, with the arguments of its atoms in canonical form too.
    pub fn term(&mut self, form: &Form) -> Result<NodeId> {
        self.write(form, |_| None)
    }

    /// The size of [`Self::term`], near enough.
    pub fn size(&mut self, form: &Form) -> Result<u64> {
        self.write_up_to(variables(form).pop())?;
        Ok(self.written_size(form))
    }

    fn written_size(&self, form: &Form) -> u64 {
        let of_poly = |poly: &Poly<IBig>| {
            let numbers = poly.iter().filter(|(powers, c)| powers.is_empty() || !is_unit(c));
            let powers = poly.monomials().flatten().map(|power| {
                let size = self.written.get(power.var() as usize).map_or(1, |written| written.1);
                size.saturating_add(if power.exponent() > 1 { 3 } else { 1 })
            });
            powers.fold(2 * numbers.count() as u64, u64::saturating_add)
        };
        let is_whole = form.denominator.as_constant().is_some_and(IBig::is_one);
        let below = if is_whole { 0 } else { of_poly(&form.denominator) };
        of_poly(&form.numerator).saturating_add(below).max(2) - 1
    }

    /// As [`pieces::write`], with the written generators where `other` gives none.
    pub fn write(&mut self, form: &Form, other: impl Fn(Var) -> Option<NodeId>) -> Result<NodeId> {
        self.write_up_to(variables(form).into_iter().rfind(|&var| other(var).is_none()))?;
        let is_imaginary = [&form.numerator, &form.denominator].map(|p| p.degree(IMAGINARY) > 0);
        let imaginary =
            is_imaginary.contains(&true).then(|| self.normalizer.first_written(IMAGINARY));
        let written = &self.written;
        pieces::write(&mut self.normalizer, form, |var| {
            let own = other(var).or(imaginary.filter(|_| var == IMAGINARY));
            own.unwrap_or_else(|| written[var as usize].0)
        })
    }

    fn write_up_to(&mut self, last: Option<Var>) -> Result<()> {
        for var in self.written.len() as Var..last.map_or(0, |last| last + 1) {
            let arguments = self.arguments(var);
            let sizes = arguments.iter().map(|argument| self.written_size(argument));
            let size = sizes.fold(1, u64::saturating_add);
            let terms = arguments.iter().map(|argument| self.write(argument, |_| None));
            let terms = terms.collect::<Result<Vec<_>>>()?;
            let term = self.with_arguments(var, terms);
            self.written.push((term, size));
        }
        Ok(())
    }

    /// The arguments of an atom, and none for a variable.
    pub fn arguments(&self, var: Var) -> Vec<Arc<Form>> {
        self.normalizer.parts_of(var).map(|parts| parts.1.to_vec()).unwrap_or_default()
    }

    /// The term for a generator with other arguments.
    pub fn with_arguments(&mut self, var: Var, mut arguments: Vec<NodeId>) -> NodeId {
        let (first, arena) = (self.normalizer.first_written(var), self.normalizer.arena_mut());
        // In positive characteristic an exponent is no argument, and stays as it was written.
        if let (Stored::Binary(Op::Pow, [_, exponent]), 1) = (arena.node(first), arguments.len()) {
            arguments.push(exponent);
        }
        arena.with_children(first, &arguments)
    }
}

pub fn is_unit(n: &IBig) -> bool {
    *n == IBig::ONE || *n == IBig::NEG_ONE
}

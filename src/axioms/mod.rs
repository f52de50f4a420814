//! Axioms, matched modulo the ring.
//!
//! An axiom's variables are bound from the atoms that a form holds. The instance is then a relation
//! between polynomials, which can be solved for one of its terms, the *head*, and used wherever
//! that term divides a monomial. So `sin(t)^2 + cos(t)^2` is found in any sum or product, in any
//! order, with no rule that rearranges them.
//!
//! Invariant: each form that is reached is defined wherever the inputs are, and follows from the one
//! before it by [`Link`]s that a proof can show.

mod consistency;
mod instance;
mod matching;
mod moves;
mod pattern;
mod plan;
mod rounds;
mod search;

use std::sync::Arc;

pub use instance::Instance;
use matching::Binding;
use pattern::Axiom;
pub use rounds::names;
use rustc_hash::FxHashMap;
pub use search::Patience;

use crate::algebra::poly::{Poly, Var};
use crate::algebra::ring::IBig;
use crate::error::Result;
use crate::expr::{NodeId, Op, Stored};
use crate::normal::polys::IMAGINARY;
use crate::normal::{Form, Normalizer, Zeros};
use crate::rules::Rule;

pub struct Rewriter<'a> {
    pub normalizer: Normalizer,
    axioms: Vec<Axiom<'a>>,
    /// Whether links are recorded, and whether the axioms might contradict each other.
    explains: bool,
    is_doubtful: bool,
    /// Where the inputs are undefined. Guards are proved from this alone, as a proof's reader can.
    poles: Zeros,
    /// Where any form that was reached is undefined. An axiom may divide by what vanishes only there.
    reached_poles: Zeros,
    instances: FxHashMap<(usize, Binding), Option<Arc<Instance<'a>>>>,
    /// For each generator so far, its term in canonical spelling, and the size of that.
    written: Vec<(NodeId, u64)>,
}

/// A term that follows from the one before it, by an instance or else by algebra.
#[derive(Clone)]
pub struct Link<'a> {
    pub term: NodeId,
    pub by: Option<Arc<Instance<'a>>>,
}

/// A form, and how it was reached.
#[derive(Clone)]
pub struct Path<'a> {
    pub end: Arc<Form>,
    /// Empty unless links are recorded.
    pub links: Vec<Link<'a>>,
    /// The rule of each instance that was used.
    pub used: Vec<&'a Rule>,
    /// Why rewriting stopped while an axiom still applied.
    pub cut_short: Option<String>,
}

impl<'a> Path<'a> {
    pub fn at(end: Arc<Form>) -> Self {
        Self { end, links: Vec::new(), used: Vec::new(), cut_short: None }
    }

    /// This path, and then one that starts at its end.
    pub fn then(mut self, next: Self) -> Self {
        self.links.extend(next.links);
        self.used.extend(next.used);
        Self { end: next.end, cut_short: next.cut_short, ..self }
    }
}

impl<'a> Rewriter<'a> {
    /// A rewriter for the terms `inputs` of a normalizer.
    pub fn new(mut normalizer: Normalizer, inputs: &[NodeId], axioms: &[&'a Rule]) -> Result<Self> {
        let divisors = normalizer.all_divisors(inputs)?;
        Ok(Self {
            axioms: axioms.iter().map(|rule| Axiom::new(rule)).collect(),
            explains: false,
            is_doubtful: false,
            poles: normalizer.plain_zeros(&divisors)?,
            reached_poles: normalizer.plain_zeros(&divisors)?,
            instances: FxHashMap::default(),
            written: Vec::new(),
            normalizer,
        })
    }

    pub fn explaining(self, explains: bool) -> Self {
        Self { explains, ..self }
    }

    /// With `true`, rewriting looks out for axioms that contradict each other.
    pub fn doubting(self, is_doubtful: bool) -> Self {
        Self { is_doubtful, ..self }
    }

    /// The form written out, with the arguments of its atoms in canonical form too.
    pub fn term(&mut self, form: &Form) -> Result<NodeId> {
        self.write_generators(form)?;
        self.write(form, |_| None)
    }

    /// The size of [`Self::term`], near enough.
    pub fn size(&mut self, form: &Form) -> Result<u64> {
        self.write_generators(form)?;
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

    /// As [`Normalizer::write`], with the written generators where `other` gives none.
    fn write(&mut self, form: &Form, other: impl Fn(Var) -> Option<NodeId>) -> Result<NodeId> {
        let is_imaginary = [&form.numerator, &form.denominator].map(|p| p.degree(IMAGINARY) > 0);
        let imaginary =
            is_imaginary.contains(&true).then(|| self.normalizer.first_written(IMAGINARY));
        let written = &self.written;
        self.normalizer.write(form, |var| {
            let own = other(var).or(imaginary.filter(|_| var == IMAGINARY));
            own.unwrap_or_else(|| written[var as usize].0)
        })
    }

    fn write_generators(&mut self, form: &Form) -> Result<()> {
        let powers = [&form.numerator, &form.denominator].into_iter().flat_map(|p| p.monomials());
        let last = powers.flatten().map(|power| power.var()).filter(|&var| var != IMAGINARY).max();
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
    fn with_arguments(&mut self, var: Var, mut arguments: Vec<NodeId>) -> NodeId {
        let (first, arena) = (self.normalizer.first_written(var), self.normalizer.arena_mut());
        // In positive characteristic an exponent is no argument, and stays as it was written.
        if let (Stored::Binary(Op::Pow, [_, exponent]), 1) = (arena.node(first), arguments.len()) {
            arguments.push(exponent);
        }
        arena.with_children(first, &arguments)
    }

    /// Notes that a form is defined wherever the inputs are.
    fn note_poles(&mut self, form: &Form) -> Result<()> {
        let term = self.term(form)?;
        for divisor in self.normalizer.all_divisors(&[term])? {
            let divisor = self.normalizer.form(divisor)?;
            self.normalizer.add_zeros(&divisor.numerator, &mut self.reached_poles)?;
        }
        Ok(())
    }
}

fn is_unit(n: &IBig) -> bool {
    *n == IBig::ONE || *n == IBig::NEG_ONE
}

//! From a term to its form, with an explicit stack.
//!
//! Long sums and products are flattened and combined in balanced order, and the monomials of a sum
//! go straight into one list of terms, so expanded input takes linear time. Every operand is
//! evaluated, even beside a zero factor, so no division by zero goes unseen.

mod separate;

use std::sync::Arc;

use smallvec::SmallVec;

use super::generators::Atom;
use super::{Form, Normalizer};
use crate::FxIndexMap;
use crate::algebra::fraction::Frac;
use crate::algebra::poly::{Poly, Power, Terms, monomial};
use crate::algebra::ring::{IBig, Integers, IntegralDomain, Ring, balanced};
use crate::budget::product_cost;
use crate::error::{Error, Result};
use crate::expr::{NameId, NodeId, Number, Op, Operand, Stored};

/// The cost of visiting one node.
const NODE_COST: u64 = 20;

/// Longer literals are multiplied by the polynomial ring, which pays for them.
const SHORT_LITERAL_WORDS: usize = 64;

/// The cost of its nodes covers a coefficient of this many words.
const FREE_LITERAL_WORDS: usize = 16;

/// What is known of a node before it is evaluated.
#[derive(Clone, Copy)]
pub struct Note {
    /// Its parents, saturating.
    uses: u8,
    /// Its size as a tree, if it is a small product of integers and powers of variables; else 0.
    monomial: u8,
}

enum Task {
    /// With the operands that are monomials, already collected.
    Sum(Terms<IBig>),
    Product {
        negated: bool,
    },
    Power,
    Call(NameId),
}

/// A node that waits for the forms of its operands.
struct Frame {
    id: NodeId,
    task: Task,
    operands: Vec<Operand>,
    forms: Vec<Arc<Form>>,
    /// The words of memory in `forms` that only this frame holds.
    held: u64,
}

impl Normalizer {
    /// The form of any term of the arena.
    pub fn form(&mut self, root: NodeId) -> Result<Arc<Form>> {
        self.take_notes();
        let mut stack: SmallVec<[Frame; 6]> = SmallVec::new();
        let (mut next, mut held) = (root, 0);
        loop {
            let mut finished = match self.forms.get(&next) {
                Some(form) => Some((next, Arc::clone(form))),
                None => {
                    stack.push(self.open(next)?);
                    None
                }
            };
            next = loop {
                if let Some((id, form)) = finished {
                    let words =
                        self.keep_if(id == root || self.notes[id.index()].uses > 1, id, &form);
                    held += words;
                    self.budget().hold(self.held + held)?;
                    let Some(parent) = stack.last_mut() else { return Ok(form) };
                    parent.forms.push(form);
                    parent.held += words;
                }
                if let Some(operand) =
                    stack.last().and_then(|top| top.operands.get(top.forms.len()))
                {
                    break operand.id;
                }
                finished = match stack.pop() {
                    Some(frame) => {
                        held -= frame.held;
                        let (id, form) = (frame.id, self.close(frame)?);
                        Some((id, Arc::new(self.settle(form)?)))
                    }
                    None => None,
                };
            };
        }
    }

    /// Caches a form if `wanted`. Returns the words that the caller alone now holds.
    fn keep_if(&mut self, wanted: bool, id: NodeId, form: &Arc<Form>) -> u64 {
        if Arc::strong_count(form) > 1 {
            return 0;
        }
        let words = self.fractions.words(form) as u64;
        if !wanted {
            return words;
        }
        self.forms.insert(id, Arc::clone(form));
        self.held += words;
        0
    }

    fn take_notes(&mut self) {
        let arena = &*self.arena;
        // Under side relations a high power is reduced as it is squared.
        let most = if self.relations.is_some() { 1 } else { monomial::MAX_EXPONENT };
        let is_exponent = |id| {
            let exponent = arena.literal(id).and_then(Number::to_i64);
            exponent.is_some_and(|n| (1..=most).contains(&(n as u64)))
        };
        for id in arena.ids_from(self.notes.len()) {
            let size =
                |child: NodeId| Some(self.notes[child.index()].monomial).filter(|&size| size > 0);
            let monomial = match arena.node(id) {
                Stored::Number(index) => {
                    let number = arena.number(index);
                    (number.is_integer() && number.words() <= SHORT_LITERAL_WORDS).then_some(1)
                }
                Stored::Variable(_) => Some(1),
                Stored::Neg([a]) => size(a).and_then(|a| a.checked_add(1)),
                Stored::Binary(Op::Mul, [a, b]) => {
                    size(a).zip(size(b)).and_then(|(a, b)| a.checked_add(b))
                }
                Stored::Binary(Op::Pow, [a, b]) => {
                    (matches!(arena.node(a), Stored::Variable(_)) && is_exponent(b)).then_some(1)
                }
                _ => None,
            };
            for child in arena.children(id) {
                let uses = &mut self.notes[child.index()].uses;
                *uses = uses.saturating_add(1);
            }
            self.notes.push(Note { uses: 0, monomial: monomial.unwrap_or(0) });
        }
    }

    fn is_monomial(&self, id: NodeId) -> bool {
        self.notes[id.index()].monomial > 0
    }

    fn open(&mut self, id: NodeId) -> Result<Frame> {
        // A shared operand is evaluated once and whole, or a small graph could be a huge tree.
        let closed = |operand: Operand| {
            let note = self.notes[operand.id.index()];
            note.monomial > 0 || note.uses > 1 || self.forms.contains_key(&operand.id)
        };
        let children =
            || self.arena.children(id).iter().map(|&id| Operand { id, inverted: false }).collect();
        let (task, operands) = match self.arena.node(id) {
            _ if self.is_monomial(id) => self.open_sum(vec![Operand { id, inverted: false }])?,
            Stored::Neg(_) | Stored::Binary(Op::Add | Op::Sub, _) => {
                self.open_sum(self.arena.summands(id, closed))?
            }
            Stored::Binary(Op::Mul | Op::Div, _) => {
                // A divisor stays whole too, so that it can be named if it is zero.
                let (factors, negated) =
                    self.arena.factors(id, |factor| factor.inverted || closed(factor));
                (Task::Product { negated }, factors)
            }
            Stored::Binary(Op::Pow, [id, _]) if self.exponents.is_some() => {
                (Task::Power, vec![Operand { id, inverted: false }])
            }
            Stored::Binary(Op::Pow, _) => (Task::Power, children()),
            Stored::Call(name, _) => (Task::Call(name), children()),
            Stored::Number(_) | Stored::Variable(_) => {
                (Task::Product { negated: false }, Vec::new())
            }
        };
        self.budget().spend(NODE_COST * (operands.len() as u64 + 10))?;
        Ok(Frame { id, task, forms: Vec::with_capacity(operands.len()), operands, held: 0 })
    }

    fn open_sum(&mut self, operands: Vec<Operand>) -> Result<(Task, Vec<Operand>)> {
        let count = operands.iter().filter(|operand| self.is_monomial(operand.id)).count();
        let (mut terms, mut others) = (Terms::with_capacity(count, count), Vec::new());
        let (mut powers, mut pending) = (Vec::new(), SmallVec::new());
        for operand in operands {
            if !self.is_monomial(operand.id) {
                others.push(operand);
                continue;
            }
            pending.push(operand.id);
            let coefficient = self.read_monomial(&mut pending, &mut powers)?;
            terms.push(powers.drain(..), if operand.inverted { -coefficient } else { coefficient });
        }
        Ok((Task::Sum(terms), others))
    }

    /// Empties `pending`, whose nodes are monomials. Their product is the result times `powers`.
    fn read_monomial(
        &mut self,
        pending: &mut SmallVec<[NodeId; 8]>,
        powers: &mut Vec<Power>,
    ) -> Result<IBig> {
        let arena = &*self.arena;
        let mut coefficient = IBig::ONE;
        while let Some(id) = pending.pop() {
            let (base, exponent) = match arena.node(id) {
                Stored::Binary(Op::Pow, [a, b]) => {
                    (a, arena.literal(b).and_then(Number::to_i64).unwrap_or(1))
                }
                _ => (id, 1),
            };
            match arena.node(base) {
                Stored::Number(index) => coefficient *= &arena.number(index).0.numerator,
                Stored::Variable(name) => {
                    powers.push(Power::new(self.generators.variable(name, base)?, exponent as u64))
                }
                Stored::Neg([a]) => {
                    coefficient = -coefficient;
                    pending.push(a);
                }
                _ => pending.extend_from_slice(arena.children(base)),
            }
        }
        let words = Integers.words(&coefficient);
        if words > FREE_LITERAL_WORDS {
            self.budget().spend(product_cost(words, words))?;
        }
        powers.reverse();
        monomial::normalize(powers)?;
        Ok(coefficient)
    }

    fn close(&mut self, Frame { id, task, operands, forms, .. }: Frame) -> Result<Form> {
        if let Some(Number(Frac { numerator, denominator })) = self.arena.literal(id) {
            let [numerator, denominator] =
                [numerator, denominator].map(|n| self.polys().integer(n.clone()));
            if self.is_plain() {
                return Ok(Frac { numerator, denominator });
            }
            if denominator.is_empty() {
                return Err(Error::undefined(format!(
                    "`{}` has a denominator that is zero in this domain",
                    self.arena.excerpt(id)
                )));
            }
            return self
                .fractions
                .quotient(&self.fractions.whole(numerator), &self.fractions.whole(denominator));
        }
        match task {
            Task::Sum(terms) => self.sum(terms, &operands, forms),
            Task::Product { negated } => {
                let product = self.product(&operands, forms)?;
                Ok(if negated { self.fractions.neg(product) } else { product })
            }
            Task::Power => self.power(id, forms),
            Task::Call(name) => {
                self.atom(id, Atom { function: Some(name), arguments: forms, exponent: None })
            }
        }
    }

    /// Adds the numerators over each distinct denominator first, which needs no gcd.
    fn sum(
        &self,
        monomials: Terms<IBig>,
        operands: &[Operand],
        forms: Vec<Arc<Form>>,
    ) -> Result<Form> {
        let (polys, fractions) = (self.polys(), &self.fractions);
        if forms.is_empty() {
            return Ok(fractions.whole(polys.collect(monomials)?));
        }
        let mut groups = FxIndexMap::<Poly<IBig>, (Terms<IBig>, usize)>::default();
        if !monomials.is_empty() {
            groups.insert(polys.one(), (monomials, 1));
        }
        for (operand, form) in operands.iter().zip(forms) {
            self.budget().store(fractions.words(&form) as u64)?;
            let Frac { numerator: top, denominator } = Arc::unwrap_or_clone(form);
            let (terms, members) = groups.entry(denominator).or_default();
            *members += 1;
            terms.append(if operand.inverted { polys.integers.neg(top) } else { top }.into_terms());
            self.budget().hold((4 * terms.len() + terms.power_count()) as u64)?;
        }
        let fraction = |(denominator, (terms, members))| {
            let numerator = polys.collect(terms)?;
            if members == 1 {
                Ok(Frac { numerator, denominator })
            } else {
                fractions.reduce(numerator, denominator)
            }
        };
        let parts = groups.into_iter().map(fraction).collect::<Result<_>>()?;
        Ok(balanced(parts, |a, b| fractions.add(a, b))?.unwrap_or_else(|| fractions.zero()))
    }

    fn product(&self, operands: &[Operand], mut forms: Vec<Arc<Form>>) -> Result<Form> {
        for (operand, form) in
            operands.iter().zip(&mut forms).filter(|(operand, _)| operand.inverted)
        {
            *form = Arc::new(self.inverse(operand.id, form)?);
        }
        if forms.iter().any(|form| self.fractions.is_zero(form)) {
            return Ok(self.fractions.zero());
        }
        let product = balanced(forms, |a, b| self.fractions.mul(a, b).map(Arc::new))?;
        Ok(product.map_or_else(|| self.fractions.one(), Arc::unwrap_or_clone))
    }

    pub(super) fn atom(&mut self, id: NodeId, mut atom: Atom) -> Result<Form> {
        for argument in &mut atom.arguments {
            *argument = self.canonical(Arc::clone(argument))?;
        }
        let words: usize = atom.arguments.iter().map(|form| self.fractions.words(form)).sum();
        self.budget().store(words as u64)?;
        let (var, new) = self.generators.atom(atom, id)?;
        self.held += if new { words as u64 } else { 0 };
        Ok(self.fractions.whole(self.polys().integers.variable(var)?))
    }
}

//! The one record of why terms are equal. Facts, rules, congruence and algebra all write to it, and
//! a proof is read from it.
//!
//! Invariant: a reason rests only on what was recorded before it.

use std::sync::Arc;

use crate::expr::NodeId;
use crate::rules::Rule;

/// Two terms that are equal, and the place of the reason.
#[derive(Clone, Copy)]
pub struct Lemma {
    pub sides: [NodeId; 2],
    reason: u32,
    pub is_reversed: bool,
}

pub enum Reason {
    /// It is assumed.
    Fact,
    /// The sides are those of a rule, with a term for each variable, and a lemma for each premise.
    Rule(Arc<Rule>, Vec<NodeId>, Vec<Lemma>),
    /// The sides are in one class.
    Merged,
    /// The sides have one head, and their children are in the same classes.
    Congruence,
    /// The sides differ only where the sides of these stand in them.
    Within(Vec<Lemma>),
    /// These lead from one side to the other, with algebra between them.
    Chain(Vec<Lemma>),
}

pub const ALGEBRA: Reason = Reason::Chain(Vec::new());

/// The reasons, if proofs are wanted.
pub struct Record(Option<Vec<Reason>>);

impl Lemma {
    pub fn reversed(self) -> Self {
        Self { sides: [self.sides[1], self.sides[0]], is_reversed: !self.is_reversed, ..self }
    }
}

/// The same chain from its end to its start.
pub fn backwards(chain: &[Lemma]) -> impl Iterator<Item = Lemma> {
    chain.iter().rev().map(|lemma| lemma.reversed())
}

impl Record {
    pub fn new(is_kept: bool) -> Self {
        Self(is_kept.then(Vec::new))
    }

    pub fn is_kept(&self) -> bool {
        self.0.is_some()
    }

    pub fn note(&mut self, sides: [NodeId; 2], reason: impl FnOnce() -> Reason) -> Lemma {
        let index = self.0.as_mut().map_or(0, |reasons| {
            reasons.push(reason());
            reasons.len() - 1
        });
        Lemma { sides, reason: index as u32, is_reversed: false }
    }

    pub fn reason(&self, lemma: Lemma) -> Option<&Reason> {
        self.0.as_ref()?.get(lemma.reason as usize)
    }
}

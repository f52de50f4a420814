//! Proofs as chains of expressions, and their checker, which needs no e-graph and makes no search.

mod functions;
#[cfg(feature = "serde")]
pub(crate) mod stored;
mod verify;

use std::fmt;

pub use verify::Verification;
pub(crate) use verify::verify;

use crate::FxIndexMap;
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::{Arena, Expr, NodeId};
use crate::rules::{Guard, Rule};

const GIVEN: &str = "given";
const ALGEBRA: &str = "algebra";
const FACT: &str = "assumption";

/// A step by algebra that shows the premise of a later rule.
const PREMISE: &str = "premise";

/// The label of a step by the identities of known functions, or by the assumptions.
pub(crate) const TOWER: &str = "functions";

/// A chain of equal expressions. It displays with one on each line, and the reason beside it.
///
/// ```
/// use ringfold::{Engine, Verdict};
///
/// let engine = Engine::new().with_proofs(true);
/// let verdict = engine.equal(&"exp(a)*exp(b)".parse()?, &"exp(a + b)".parse()?)?;
/// let Verdict::Equal { proof: Some(proof), .. } = verdict else { panic!("{verdict}") };
/// assert_eq!(proof.steps[1].by, "functions");
/// assert!(engine.verify(&proof)?.is_valid());
/// # Ok::<(), ringfold::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(from = "stored::StoredProof<Expr>"))]
#[non_exhaustive]
pub struct Proof {
    /// From the first expression to the last.
    pub steps: Vec<Step>,
}

/// One expression of a [`Proof`], and why it equals the one before.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(from = "stored::StoredStep<Expr>"))]
#[non_exhaustive]
pub struct Step {
    /// The whole expression.
    pub expr: Expr,
    /// `given` for the first, `algebra` or `premise` for a step of the normalizer, `assumption` for a
    /// side relation, or the name of a rule. A rule or a side relation replaces subterms that are one of its sides with the other side, and changes nothing else.
    pub by: String,
    /// The term for each variable of the rule.
    pub substitution: Vec<(String, Expr)>,
    /// The guards of the rule, with those terms in them.
    pub guards: Vec<String>,
    /// Whether the rule is read from right to left.
    pub reversed: bool,
}

impl Step {
    /// A step with no substitution, which [`Engine::verify`](crate::Engine::verify) then finds.
    pub fn new(expr: Expr, by: impl Into<String>) -> Self {
        Self { expr, by: by.into(), substitution: Vec::new(), guards: Vec::new(), reversed: false }
    }
}

impl FromIterator<Step> for Proof {
    fn from_iter<I: IntoIterator<Item = Step>>(steps: I) -> Self {
        Self { steps: steps.into_iter().collect() }
    }
}

#[cfg(feature = "serde")]
impl From<stored::StoredProof<Expr>> for Proof {
    fn from(proof: stored::StoredProof<Expr>) -> Self {
        proof.0.into_iter().map(Step::from).collect()
    }
}

#[cfg(feature = "serde")]
impl From<stored::StoredStep<Expr>> for Step {
    fn from(step: stored::StoredStep<Expr>) -> Self {
        let stored::StoredStep { expr, by, substitution, guards, reversed } = step;
        Self { expr, by, substitution: substitution.0, guards, reversed }
    }
}

/// Why a step holds, with terms of some arena. `backwards` is from right to left.
#[derive(Clone, Copy)]
pub(crate) enum By<'a> {
    Algebra,
    Fact { backwards: bool },
    Rule { rule: &'a Rule, substitution: &'a [NodeId], backwards: bool },
}

impl Proof {
    pub(crate) fn starting_at(expr: &Expr) -> Self {
        Self { steps: vec![Step::new(expr.clone(), GIVEN)] }
    }

    /// Goes on to `expr` by algebra. Two such steps in a row are one.
    pub(crate) fn by_algebra(&mut self, expr: Expr) {
        self.steps.pop_if(|last| last.by == ALGEBRA && last.substitution.is_empty());
        self.showing(expr);
    }

    /// Goes on to `expr` by algebra, and keeps the step before it.
    pub(crate) fn showing(&mut self, expr: Expr) {
        self.push(Step::new(expr, ALGEBRA));
    }

    /// Goes on to a term of `arena`.
    pub(crate) fn go_to(
        &mut self,
        (arena, term): (&Arena, NodeId),
        by: By,
        budget: &Budget,
    ) -> Result<()> {
        let copy = |term| -> Result<Expr> {
            let expr = Expr::copy_of(arena, term);
            let bytes = expr.arena().text_lengths()[expr.root().index()];
            budget.spend(bytes.saturating_mul(BYTE_COST)).map(|()| expr)
        };
        let (rule, substitution, backwards) = match by {
            By::Algebra => return copy(term).map(|expr| self.by_algebra(expr)),
            By::Fact { backwards } => {
                let step = Step { reversed: backwards, ..Step::new(copy(term)?, FACT) };
                self.push(step);
                return Ok(());
            }
            By::Rule { rule, substitution, backwards } => (rule, substitution, backwards),
        };
        let terms = substitution.iter().map(|&term| copy(term)).collect::<Result<Vec<_>>>()?;
        let term_for = |name: &str| Some(&terms[rule.holes.iter().position(|hole| hole == name)?]);
        let text = |guard: &Guard| {
            let arguments = guard.arguments.iter().map(|pattern| pattern.replace(term_for));
            guard.text(&Vec::from_iter(arguments.map(|argument| argument.to_string())))
        };
        self.push(Step {
            guards: rule.guards.iter().map(text).collect(),
            substitution: rule.holes.iter().cloned().zip(terms).collect(),
            reversed: backwards != rule.is_reverse,
            ..Step::new(copy(term)?, &rule.name)
        });
        Ok(())
    }

    /// Goes on by a proof that starts at an expression that algebra shows equal to the last here.
    pub(crate) fn append(&mut self, next: Self) {
        for step in next.steps {
            if matches!(&*step.by, GIVEN | ALGEBRA) && step.substitution.is_empty() {
                self.by_algebra(step.expr);
            } else {
                self.push(step);
            }
        }
    }

    /// Keeps the last expression in the chain, for the check of a premise.
    pub(crate) fn pin(&mut self) {
        if let Some(last) = self.steps.last_mut().filter(|last| last.by == ALGEBRA) {
            last.by = PREMISE.into();
        }
    }

    /// The chain without the steps that lead back to an expression it has been at.
    pub(crate) fn without_detours(self) -> Self {
        let mut kept = FxIndexMap::<Expr, Step>::default();
        for step in self.steps {
            let entry = kept.entry(step.expr.clone());
            let index = entry.index();
            entry.or_insert(step);
            kept.truncate(index + 1);
        }
        kept.into_values().collect()
    }

    fn push(&mut self, step: Step) {
        if self.steps.last().is_none_or(|last| last.expr != step.expr) {
            self.steps.push(step);
        }
    }
}

/// A step is copied out and printed whole, which costs this much a byte. So a proof is at most a
/// few tens of megabytes under the default budget.
const BYTE_COST: u64 = 100;

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((first, rest)) = self.steps.split_first() else { return Ok(()) };
        write!(f, "  {}", first.expr)?;
        for step in rest {
            let direction = if step.reversed { " reversed" } else { "" };
            write!(f, "\n= {}    [{}{direction}", step.expr, step.by)?;
            for (index, (hole, term)) in step.substitution.iter().enumerate() {
                write!(f, "{} {hole} = {term}", if index == 0 { " with" } else { "," })?;
            }
            let guards = step.guards.join(", ");
            write!(f, "{}{guards}]", if guards.is_empty() { "" } else { " as " })?;
        }
        Ok(())
    }
}

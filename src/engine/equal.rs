//! `equal`: fingerprints refute, canonical forms prove, and the e-graph proves what is too large to
//! expand.

use std::fmt;

use super::{Engine, functions, lost_by, normalize};
use crate::algebra::ring::Ring;
use crate::budget::Budget;
use crate::error::{ErrorKind, Result};
use crate::expr::{Expr, NodeId};
use crate::graph::{Algebra, EGraph, NODE_COST};
use crate::normal::canonical::Polynomial;
use crate::normal::{
    Normalizer, Witness, Zeros, conditions, divisors, export, fingerprint, witness,
};
use crate::proof::Proof;

/// What the canonical forms may cost, beyond the price of an e-graph, before one is tried.
const EXPANSION_SHARE: u64 = 50_000_000;

/// What confirming one merge in the e-graph may cost.
const MERGE_SHARE: u64 = 5_000_000;

/// A proof shows the canonical form unless it is this many times the size of the inputs.
const MOST_GROWTH: u64 = 10;

/// The answer of [`equal`](crate::equal). It displays as `equal`, `different` or `unknown`.
#[derive(Clone, Debug)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Verdict {
    /// The two are proved equal wherever both are defined.
    #[non_exhaustive]
    Equal {
        /// Divisors that the proof cancelled: where one is zero, a side is undefined.
        conditions: Vec<Polynomial>,
        /// The chain from the first to the second, if [`Engine::with_proofs`] asks for it.
        proof: Option<Proof>,
    },
    /// The two are proved to differ.
    #[non_exhaustive]
    Different {
        /// A point where they do. It is missing if none can be vouched for, as when a divisor
        /// holds an opaque function or the domain has too few points.
        witness: Option<Witness>,
    },
    /// Neither is proved.
    #[non_exhaustive]
    Unknown {
        /// Why not, in words.
        reason: String,
    },
}

impl Verdict {
    /// Whether equality is proved. `false` covers [`Verdict::Unknown`] too.
    pub fn is_equal(&self) -> bool {
        matches!(self, Self::Equal { .. })
    }

    /// Whether a difference is proved. `false` covers [`Verdict::Unknown`] too.
    pub fn is_different(&self) -> bool {
        matches!(self, Self::Different { .. })
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Equal { .. } => "equal",
            Self::Different { .. } => "different",
            Self::Unknown { .. } => "unknown",
        })
    }
}

/// Algebra comes first where it is likely to do, since it knows best which divisors cancel.
pub fn decide_by_all(engine: &Engine, inputs: [&Expr; 2], budget: &Budget) -> Result<Verdict> {
    if !functions::transcends(engine, &inputs) {
        return decide_by_algebra(engine, inputs, budget);
    }
    let (mut normalizer, [a, b]) = Normalizer::new(inputs, &engine.setting, budget.clone())?;
    let may_be_alike = !engine.setting.is_plain() || {
        let fingerprints = normalizer.attempt(engine.budget / 4, fingerprint::of_inputs)?;
        fingerprints.is_some_and(|prints| prints[a.index()] == prints[b.index()])
    };
    functions::require_defined(engine, &(inputs[0] - inputs[1]), budget)?;
    if may_be_alike
        && let Some(verdict) =
            budget.attempt(engine.budget / 2, || decide_by_algebra(engine, inputs, budget))?
        && verdict.is_equal()
    {
        return Ok(verdict);
    }
    match functions::judge(engine, inputs, budget)? {
        Some(verdict) => Ok(verdict),
        None => Ok(match decide_by_algebra(engine, inputs, budget)? {
            // Algebra takes every atom to have a value.
            Verdict::Different { .. }
                if functions::is_enclosed(engine, &(inputs[0] - inputs[1])) =>
            {
                Verdict::Unknown {
                    reason: "no point was found at which both sides are defined and differ".into(),
                }
            }
            verdict => verdict,
        }),
    }
}

fn decide_by_algebra(engine: &Engine, inputs: [&Expr; 2], budget: &Budget) -> Result<Verdict> {
    let mut verdict = or_unknown(decide(engine, inputs, budget))?;
    if let Verdict::Equal { proof, .. } = &mut verdict {
        *proof = engine.proofs.then(|| proof_by_algebra(engine, inputs, budget)).transpose()?;
    }
    Ok(verdict)
}

/// The proof for inputs that algebra makes equal, by way of their canonical form if it is short.
fn proof_by_algebra(engine: &Engine, [a, b]: [&Expr; 2], budget: &Budget) -> Result<Proof> {
    let mut proof = Proof::starting_at(a);
    let normalized =
        budget.attempt(EXPANSION_SHARE, || normalize::normalize_by_algebra(engine, a, budget))?;
    let canonical = normalized.map(|normalized| normalized.fraction.to_expr());
    let most_size = a.size().saturating_add(b.size()).saturating_mul(MOST_GROWTH);
    for expr in canonical.iter().filter(|form| form.size() <= most_size).chain([b]) {
        proof.showing(expr.clone());
    }
    Ok(proof)
}

/// The verdict of algebra alone.
pub fn decide(engine: &Engine, inputs: [&Expr; 2], budget: &Budget) -> Result<Verdict> {
    let (mut normalizer, roots @ [a, b]) =
        Normalizer::new(inputs, &engine.setting, budget.clone())?;
    let normalizer = &mut normalizer;
    if !engine.setting.is_plain() {
        return compare_forms(engine, normalizer, roots);
    }
    let fingerprints = fingerprint::of_inputs(normalizer)?;
    if fingerprints[a.index()] != fingerprints[b.index()] {
        let known = normalizer.known_subterms()?;
        let is_plain = !known[a.index()] && !known[b.index()];
        return if is_plain && engine.setting.assumptions.is_empty() {
            different(normalizer, roots)
        } else {
            compare_forms(engine, normalizer, roots)
        };
    }
    let share = EXPANSION_SHARE + NODE_COST * fingerprints.len() as u64;
    if let Some(verdict) =
        normalizer.attempt(share, |normalizer| compare_forms(engine, normalizer, roots))?
    {
        return Ok(verdict);
    }
    match budget.attempt(engine.budget / 4, || merge(engine, inputs, budget))? {
        Some(Some(verdict)) => Ok(verdict),
        _ => compare_forms(engine, normalizer, roots),
    }
}

fn compare_forms(
    engine: &Engine,
    normalizer: &mut Normalizer,
    roots @ [a, b]: [NodeId; 2],
) -> Result<Verdict> {
    let divisors = engine.divisors(normalizer, &roots)?;
    let (left, right) = (normalizer.form(a)?, normalizer.form(b)?);
    let difference = if left == right {
        normalizer.fractions().zero()
    } else {
        normalizer.difference(&left, &right)?
    };
    if difference.numerator.is_empty() {
        let form = if divisors.is_empty() { left } else { normalizer.canonical(left)? };
        return Ok(Verdict::Equal {
            conditions: lost_by(&form, normalizer, &divisors)?,
            proof: None,
        });
    }
    let reason = if let Some(atom) = normalizer.known_atom(&difference) {
        let atom = normalizer.arena().excerpt(atom);
        format!("the difference holds `{atom}`, and was proved neither to be zero nor not to be")
    } else if !engine.setting.assumptions.is_empty() {
        "no point was found that meets the assumptions and shows a difference".into()
    } else if engine.setting.is_plain() {
        return different(normalizer, roots);
    } else if normalizer.may_follow(&difference) {
        "with functions, side relations may imply more than their ideal holds".into()
    } else {
        let divisors = divisors::written(normalizer, &roots)?;
        let witness = normalizer.attempt(EXPANSION_SHARE, |normalizer| {
            witness::exactly(normalizer, &difference, &divisors)
        })?;
        return Ok(Verdict::Different { witness: witness.flatten() });
    };
    Ok(Verdict::Unknown { reason })
}

/// Proves equality by merging equal subterms bottom-up.
fn merge(engine: &Engine, inputs: [&Expr; 2], budget: &Budget) -> Result<Option<Verdict>> {
    let (mut normalizer, [a, b]) = Normalizer::new(inputs, &engine.setting, budget.clone())?;
    normalizer.keep_large_powers();
    let mut graph = EGraph::new(normalizer, Algebra::Forms, MERGE_SHARE, false);
    if !graph.same([a, b])? {
        return Ok(None);
    }
    let conditions = unshared_poles(engine, graph.normalizer(), [a, b])?;
    Ok(Some(Verdict::Equal { conditions, proof: None }))
}

/// With no canonical form to say which divisors cancel, each one that the sides do not share is
/// a condition.
pub fn unshared_poles(
    engine: &Engine,
    normalizer: &mut Normalizer,
    [a, b]: [NodeId; 2],
) -> Result<Vec<Polynomial>> {
    let mut unshared = Vec::new();
    if engine.conditions {
        let [left, right] =
            [divisors::written(normalizer, &[a])?, divisors::written(normalizer, &[b])?];
        for (own, other) in [(&left, &right), (&right, &left)] {
            unshared.extend(own.iter().filter(|divisor| other.binary_search(divisor).is_err()));
        }
    }
    let conditions =
        conditions::of_divisors(normalizer, &unshared, Zeros::new(normalizer.polys()))?;
    export::normal(normalizer, &conditions, false)
}

pub(super) fn or_unknown(outcome: Result<Verdict>) -> Result<Verdict> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::Limit => {
            Ok(Verdict::Unknown { reason: error.message().into() })
        }
        outcome => outcome,
    }
}

fn different(normalizer: &mut Normalizer, [a, b]: [NodeId; 2]) -> Result<Verdict> {
    Ok(Verdict::Different {
        witness: normalizer
            .attempt(u64::MAX, |normalizer| witness::by_fingerprints(normalizer, a, b))?
            .flatten(),
    })
}

//! `equal`: fingerprints refute, canonical forms prove, and the e-graph proves what is too large to
//! expand.

use std::fmt;

use super::{Engine, lost_by};
use crate::budget::Budget;
use crate::egraph::{Graph, NODE_COST};
use crate::error::{ErrorKind, Result};
use crate::expr::{Expr, NodeId};
use crate::normal::canonical::Polynomial;
use crate::normal::{Normalizer, Witness, Zeros};
use crate::ring::Ring;

/// What the canonical forms may cost, beyond the price of an e-graph, before one is tried.
const EXPANSION_SHARE: u64 = 50_000_000;

/// What confirming one merge in the e-graph may cost.
const MERGE_SHARE: u64 = 5_000_000;

/// The answer of [`equal`](crate::equal). It displays as `equal`, `different` or `unknown`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// The two are proved equal wherever both are defined.
    #[non_exhaustive]
    Equal {
        /// Divisors that the proof cancelled: where one is zero, a side is undefined.
        conditions: Vec<Polynomial>,
    },
    /// The two are proved to differ.
    #[non_exhaustive]
    Different {
        /// A point where they do. It is missing if none can be vouched for, as when a divisor
        /// holds a known function or the domain has too few points.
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

impl Engine {
    /// Whether two expressions have the same value. `Equal` and `Different` are both certain.
    ///
    /// The verdict is `Unknown` if the budget ends, or if the difference holds a function with a
    /// known meaning, such as `sin` or a symbolic power. Any other function may mean anything, so
    /// `f(x + y)` and `f(x) + f(y)` are different.
    ///
    /// # Errors
    /// `Undefined` for a division by zero on either side, however disguised.
    pub fn equal(&self, a: &Expr, b: &Expr) -> Result<Verdict> {
        match self.decide([a, b]) {
            Err(error) if error.kind() == ErrorKind::Limit => {
                Ok(Verdict::Unknown { reason: error.message().into() })
            }
            outcome => outcome,
        }
    }

    fn decide(&self, inputs: [&Expr; 2]) -> Result<Verdict> {
        let (mut normalizer, roots @ [a, b]) = self.normalizer(inputs)?;
        let normalizer = &mut normalizer;
        if !self.setting.is_plain() {
            return self.compare_forms(normalizer, roots);
        }
        let fingerprints = normalizer.fingerprints()?;
        if fingerprints[a.index()] != fingerprints[b.index()] {
            let known = normalizer.known_subterms()?;
            let is_plain = !known[a.index()] && !known[b.index()];
            return if is_plain {
                different(normalizer, roots)
            } else {
                self.compare_forms(normalizer, roots)
            };
        }
        let share = EXPANSION_SHARE + NODE_COST * fingerprints.len() as u64;
        if let Some(verdict) =
            normalizer.attempt(share, |normalizer| self.compare_forms(normalizer, roots))?
        {
            return Ok(verdict);
        }
        let budget = normalizer.budget();
        match budget.attempt(self.budget / 4, || self.merge(inputs, budget))? {
            Some(Some(verdict)) => Ok(verdict),
            _ => self.compare_forms(normalizer, roots),
        }
    }

    fn compare_forms(
        &self,
        normalizer: &mut Normalizer,
        roots @ [a, b]: [NodeId; 2],
    ) -> Result<Verdict> {
        let divisors = self.divisors(normalizer, &roots)?;
        let (left, right) = (normalizer.form(a)?, normalizer.form(b)?);
        let difference = if left == right {
            normalizer.fractions().zero()
        } else {
            normalizer.difference(&left, &right)?
        };
        if difference.numerator.is_empty() {
            let form = normalizer.canonical(left)?;
            return Ok(Verdict::Equal { conditions: lost_by(&form, normalizer, &divisors)? });
        }
        let reason = if let Some(atom) = normalizer.known_atom(&difference) {
            let atom = normalizer.arena().excerpt(atom);
            format!(
                "the difference holds `{atom}`, which may obey an identity that ringfold does not use"
            )
        } else if self.setting.is_plain() {
            return different(normalizer, roots);
        } else if normalizer.may_follow(&difference) {
            "with functions, side relations may imply more than their ideal holds".into()
        } else {
            let divisors = normalizer.divisors(&roots)?;
            let witness = normalizer.attempt(EXPANSION_SHARE, |normalizer| {
                normalizer.exact_witness(&difference, &divisors)
            })?;
            return Ok(Verdict::Different { witness: witness.flatten() });
        };
        Ok(Verdict::Unknown { reason })
    }

    /// Proves equality by merging equal subterms bottom-up. With no canonical form to say which
    /// divisors cancel, each one that the sides do not share is a condition.
    fn merge(&self, inputs: [&Expr; 2], budget: &Budget) -> Result<Option<Verdict>> {
        let (mut normalizer, [a, b]) = Normalizer::new(inputs, &self.setting, budget.clone())?;
        normalizer.keep_large_powers();
        let mut graph = Graph::new(&mut normalizer, MERGE_SHARE);
        let (left, right) = (graph.insert(a)?, graph.insert(b)?);
        if !graph.same(left, right) {
            return Ok(None);
        }
        let mut unshared = Vec::new();
        if self.conditions {
            let [left, right] = [normalizer.divisors(&[a])?, normalizer.divisors(&[b])?];
            for (own, other) in [(&left, &right), (&right, &left)] {
                unshared.extend(own.iter().filter(|divisor| other.binary_search(divisor).is_err()));
            }
        }
        let conditions = normalizer.conditions(&unshared, Zeros::new(normalizer.polys()))?;
        Ok(Some(Verdict::Equal { conditions: normalizer.export_normal(&conditions, false)? }))
    }
}

fn different(normalizer: &mut Normalizer, [a, b]: [NodeId; 2]) -> Result<Verdict> {
    Ok(Verdict::Different {
        witness: normalizer.attempt(u64::MAX, |normalizer| normalizer.witness(a, b))?.flatten(),
    })
}

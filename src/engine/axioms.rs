//! What the three jobs share when axioms about functions apply.

use std::sync::Arc;

use super::Engine;
use crate::FxIndexSet;
use crate::axioms::{Link, Rewriter, names};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::{Arena, Expr, NodeId};
use crate::normal::canonical::Polynomial;
use crate::normal::{Form, Normalizer, Zeros};
use crate::proof::{Proof, Use};
use crate::rules::{Jobs, Kind, Rule};

/// What rewriting one divisor or condition may cost.
const DIVISOR_SHARE: u64 = 20_000_000;

impl Engine {
    /// The axioms, or none if none of them has anything to match in the inputs.
    pub(super) fn axioms_for(&self, inputs: &[&Expr]) -> Result<Vec<&Rule>> {
        let heads =
            FxIndexSet::from_iter(inputs.iter().flat_map(|input| input.arena().atom_heads()));
        // The known functions have no meaning in positive characteristic.
        let axioms = if heads.is_empty() || self.setting.is_modular() {
            self.rules.own_axioms().collect()
        } else {
            self.rules.select(|kind| kind == Kind::Axiom)?
        };
        let may_match = |rule: &&Rule| {
            let wanted = rule.lhs.arena().atom_heads();
            wanted.is_empty() || wanted.iter().any(|head| heads.contains(head))
        };
        Ok(if axioms.iter().any(may_match) { axioms } else { Vec::new() })
    }

    /// What rewriting to a normal form may cost. Rules that never end use all of it.
    pub(super) fn rewriting_share(&self) -> u64 {
        self.budget / 16
    }

    /// A rewriter for the inputs, once the axioms are seen to make none of their divisors zero.
    pub(super) fn rewriter<'a>(
        &self,
        (normalizer, roots): (Normalizer, &[NodeId]),
        axioms: &[&'a Rule],
    ) -> Result<Rewriter<'a>> {
        let mut rewriter =
            Rewriter::new(normalizer, roots, axioms)?.doubting(self.rules.own_axioms().count() > 0);
        rewriter.normalizer.budget().clone().attempt(self.rewriting_share(), || {
            for divisor in rewriter.normalizer.divisors(roots)? {
                let form = rewriter.normalizer.form(divisor)?;
                if !rewriter.normalizer.has_atoms(&form) {
                    continue;
                }
                let path = rewriter.rewrite(form, Jobs::Equal, DIVISOR_SHARE)?;
                if path.end.numerator.is_empty() {
                    let divisor = rewriter.normalizer.arena().excerpt(divisor);
                    return Err(Error::undefined(format!(
                        "division by zero: the divisor `{divisor}` is zero by {}",
                        names([&path])
                    )));
                }
            }
            Ok(())
        })?;
        Ok(rewriter.explaining(self.proofs))
    }

    /// The conditions for the poles that the `inputs` have and `result` has not. Those that the
    /// axioms show never to fail are left out.
    pub(super) fn lost_poles(
        &self,
        rewriter: &mut Rewriter,
        inputs: &[NodeId],
        result: NodeId,
    ) -> Result<Vec<Polynomial>> {
        if !self.conditions {
            return Ok(Vec::new());
        }
        let normalizer = &mut rewriter.normalizer;
        let (own, kept) = (normalizer.all_divisors(inputs)?, normalizer.all_divisors(&[result])?);
        let mut lost = Zeros::new(normalizer.polys());
        for poly in normalizer.lost_zeros(&own, &kept)? {
            let form: Arc<Form> = rewriter.normalizer.fractions().whole(poly).into();
            let path = rewriter.rewrite(form, Jobs::Normalize, DIVISOR_SHARE)?;
            rewriter.normalizer.add_zeros(&path.end.numerator, &mut lost)?;
        }
        let normalizer = &mut rewriter.normalizer;
        let kept = normalizer.plain_zeros(&kept)?;
        normalizer.export_normal(&normalizer.zeros_beyond(lost, kept)?, false)
    }
}

/// Adds the links to a proof, each as the term that `context` makes of it.
pub(super) fn follow(
    proof: &mut Proof,
    links: &[Link],
    normalizer: &mut Normalizer,
    mut context: impl FnMut(&mut Arena, NodeId) -> NodeId,
) -> Result<()> {
    let budget: Budget = normalizer.budget().clone();
    for Link { term, by } in links {
        let by = by.as_deref();
        let by =
            by.map(|by| Use { rule: by.rule, substitution: &by.substitution, backwards: false });
        let term = context(normalizer.arena_mut(), *term);
        proof.go_to((normalizer.arena(), term), by, &budget)?;
    }
    Ok(())
}

//! Catches axioms that contradict each other, where rewriting meets them.
//!
//! Two forms that the axioms make equal cannot differ by a nonzero form without atoms: some values
//! of its variables would make two different numbers equal.

use std::sync::Arc;

use super::matching::defined;
use super::rounds::names;
use super::{Instance, Path, Rewriter};
use crate::error::{Error, Result};
use crate::normal::Form;
use crate::rules::Jobs;
use crate::{FxIndexMap, FxIndexSet};

/// How many forms before it each new one is compared with.
const LOOK_BACK: usize = 4;

/// What following one rival may cost. It often never ends, as a recursion past its base case does.
const RIVAL_SHARE: u64 = 2_000_000;

impl<'a> Rewriter<'a> {
    /// Rewrites both sides of each instance that was passed over, to see that they meet.
    pub(super) fn check_rivals(
        &mut self,
        rivals: &[Arc<Instance<'a>>],
        job: Jobs,
        share: u64,
    ) -> Result<()> {
        let distinct = FxIndexMap::from_iter(rivals.iter().map(|rival| (rival.sides, rival)));
        self.normalizer.budget().clone().attempt(share, || {
            for rival in distinct.values() {
                let [left, right] =
                    rival.forms.clone().map(|form| defined(self.rounds(form, job, RIVAL_SHARE)));
                if let (Some((left, _)), Some((mut right, _))) = (left?, right?) {
                    right.used.insert(0, rival.rule);
                    self.check_equal(&left.end, &right.end, &[&left, &right])?;
                }
            }
            Ok(())
        })?;
        Ok(())
    }

    /// Compares the end of the last step with the forms that the steps before it started from.
    pub(super) fn check_drift(&self, forms: &FxIndexSet<Arc<Form>>, steps: &[Path]) -> Result<()> {
        let Some(last) = steps.last().filter(|_| self.is_doubtful) else { return Ok(()) };
        (steps.len().saturating_sub(LOOK_BACK)..steps.len()).try_for_each(|first| {
            self.check_equal(&forms[first], &last.end, &Vec::from_iter(&steps[first..]))
        })
    }

    fn check_equal(&self, a: &Form, b: &Form, paths: &[&Path]) -> Result<()> {
        let difference = self.normalizer.difference(a, b)?;
        if difference.numerator.is_empty() || self.normalizer.has_atoms(&difference) {
            return Ok(());
        }
        let (a, b) = (self.normalizer.excerpt(a)?, self.normalizer.excerpt(b)?);
        let rules = names(paths.iter().copied());
        Err(Error::rule(format!("the rules {rules} contradict each other: they imply {a} = {b}")))
    }
}

//! Proves a rule, with its pattern variables standing for any defined value.

use super::Rule;
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::normal::{Normalizer, Setting, Witness};
use crate::ring::Ring;

/// Succeeds if the two sides have the same form.
pub fn prove(rule: &Rule, budget: &Budget) -> Result<()> {
    let name = &rule.name;
    match flaw(rule, budget) {
        Ok(None) => Ok(()),
        Ok(Some(flaw)) => Err(Error::rule(format!("the rule `{name}` {flaw}"))),
        Err(error) if error.kind() == ErrorKind::Limit => {
            Err(Error::limit(format!("the rule `{name}` is too large to prove")))
        }
        Err(error) => {
            Err(Error::rule(format!("the rule `{name}` is undefined: {}", error.message())))
        }
    }
}

fn flaw(rule: &Rule, budget: &Budget) -> Result<Option<String>> {
    let (mut normalizer, [lhs, rhs]) =
        Normalizer::new([&rule.lhs, &rule.rhs], &Setting::default(), budget.clone())?;
    let (left, right) = (normalizer.form(lhs)?, normalizer.form(rhs)?);
    if left == right {
        return Ok(None);
    }
    if normalizer.has_atoms(&normalizer.fractions().sub(&left, &right)?) {
        let flaw = "depends on what a function or a symbolic power means; \
            only rules that follow from the ring and field axioms can be loaded";
        return Ok(Some(flaw.into()));
    }
    let witness = normalizer.witness(lhs, rhs)?;
    let values: Vec<_> = witness
        .iter()
        .flat_map(Witness::variables)
        .map(|(name, value)| format!("{name} = {value}"))
        .collect();
    let at = if values.is_empty() { "" } else { " at " };
    Ok(Some(format!("is false: its sides differ{at}{}", values.join(", "))))
}

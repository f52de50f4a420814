//! Checks a step by the one test for zero.
//!
//! That speaks only of the points where both sides are defined. So a side in the middle of a proof
//! may hold only those calls and powers that have a value wherever the ends do.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{FACT, Proof, TOWER};
use crate::error::{ErrorKind, Result};
use crate::expr::{Expr, NodeId, Stored};
use crate::normal::field::traces::with_traces;
use crate::normal::{Form, Judge, Normalizer, Outcome, Region};
use crate::rules::Rule;

type Atoms = FxHashSet<Arc<Form>>;

/// The subterms that may have no value, each with its form.
fn partial(term: NodeId, normalizer: &mut Normalizer) -> Result<Vec<(NodeId, Arc<Form>)>> {
    let (arena, setting) = (normalizer.arena(), &normalizer.setting);
    let mut subterms = arena.subterms(&[term], |_| false);
    normalizer.budget().store(8 * subterms.len() as u64)?;
    subterms.retain(|&id| match arena.node(id) {
        Stored::Call(name, _) => {
            let function = setting.function(arena.name(name), arena.children(id).len());
            function.is_some_and(|function| !function.is_total())
        }
        _ => arena.looks_like_atom(id),
    });
    subterms.into_iter().map(|id| Ok((id, normalizer.form(id)?))).collect()
}

/// The atoms of the ends, and those that a fact or a user's definition makes from them. A rule that
/// drops a variable vouches for nothing, since backwards it could bring in any term.
pub fn defined_atoms(
    (proof, terms): (&Proof, &[NodeId]),
    rules: &[&Arc<Rule>],
    normalizer: &mut Normalizer,
) -> Result<Atoms> {
    if terms.len() < proof.steps.len() || proof.steps.iter().all(|step| step.by != TOWER) {
        return Ok(Atoms::default());
    }
    let is_definition = |rule: &&&Arc<Rule>| {
        let holds_all = |side: &Expr| rule.holes.iter().all(|x| side.variables().contains(&&**x));
        !rule.is_built_in && holds_all(&rule.lhs) && holds_all(&rule.rhs)
    };
    let vouches = |by: &str| {
        let named = Vec::from_iter(rules.iter().filter(|rule| rule.name == by));
        if named.is_empty() { by == FACT } else { named.iter().all(is_definition) }
    };
    let atoms = terms.iter().map(|&term| partial(term, normalizer)).collect::<Result<Vec<_>>>()?;
    let forms = |index: usize| atoms[index].iter().map(|atom| Arc::clone(&atom.1));
    let last = terms.len() - 1;
    let mut defined = Atoms::from_iter(forms(0).chain(forms(last)));
    for (from, to) in (0..last).map(|k| (k, k + 1)).chain((0..last).rev().map(|k| (k + 1, k))) {
        if vouches(&proof.steps[from.max(to)].by) && forms(from).all(|form| defined.contains(&form))
        {
            defined.extend(forms(to));
        }
    }
    Ok(defined)
}

fn is_defined_with_an_end(side: NodeId, terms: &[NodeId], normalizer: &Normalizer) -> Result<bool> {
    let copy = |term| Expr::copy_of(normalizer.arena(), term);
    for end in [terms[0], terms[terms.len() - 1]] {
        if Region::new(&copy(end), &normalizer.setting, normalizer.budget())?.admits(&copy(side))? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// What is wrong with the step to `terms[index]`.
pub fn by_functions(
    index: usize,
    (terms, defined): (&[NodeId], &Atoms),
    normalizer: &mut Normalizer,
) -> Result<Option<String>> {
    let sides = [terms[index - 1], terms[index]];
    for side in sides {
        if let Some((id, _)) = partial(side, normalizer)?.iter().find(|x| !defined.contains(&x.1)) {
            if is_defined_with_an_end(side, terms, normalizer)? {
                continue;
            }
            let atom = normalizer.arena().excerpt(*id);
            return Ok(Some(format!("`{atom}` may be undefined where both ends are defined")));
        }
    }
    let [a, b] = sides.map(|side| Expr::copy_of(normalizer.arena(), side));
    let (setting, budget) = (&normalizer.setting, normalizer.budget());
    Ok(match Judge::new(&with_traces(&(a - b), setting, budget)?, setting, budget)?.decide() {
        Ok(Outcome::Zero) => None,
        Ok(_) => Some(
            "the identities of functions do not make it equal to the expression before it".into(),
        ),
        Err(error) if error.kind() == ErrorKind::Undefined => Some(error.message().into()),
        Err(error) => return Err(error),
    })
}

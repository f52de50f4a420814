//! Which generators may depend on each other, and so need the test for zero.

use std::collections::{BTreeMap, BTreeSet};

use super::recognize::{Recognized, constant, generators};
use crate::algebra::poly::Var;
use crate::error::Result;
use crate::functions::Function;
use crate::normal::polys::IMAGINARY;
use crate::normal::{Form, Normalizer};

/// Whether its forms may hold anything but independent variables.
pub fn may_transcend(normalizer: &Normalizer) -> bool {
    let setting = &normalizer.setting;
    let has_more = !setting.constants.is_empty() || !setting.assumptions.is_empty();
    setting.knows_functions() && (has_more || normalizer.generators.has_atoms())
}

/// The atoms with a meaning that the `forms` hold at any depth, but for numbers that stand alone,
/// and the generators in them.
pub fn bound_generators(
    normalizer: &Normalizer,
    forms: &[&Form],
    numbers: &Recognized,
) -> Result<Vec<Var>> {
    let mut atoms = Vec::new();
    for var in BTreeSet::from_iter(forms.iter().flat_map(|form| generators(form))) {
        if !numbers.contains(var) && normalizer.generators.as_atom(var).is_some() {
            atoms.push(normalizer.fractions.whole(normalizer.polys().integers.variable(var)?));
        }
    }
    if are_independent(normalizer, &atoms) {
        return Ok(Vec::new());
    }
    let has_letter = !normalizer.setting.constants.is_empty();
    if !has_letter && atoms.iter().all(|atom| normalizer.known_atom(atom).is_none()) {
        return Ok(Vec::new());
    }
    let mut bound = normalizer.generators.reached_from(atoms.iter().map(|atom| &atom.numerator));
    let polys = forms.iter().flat_map(|form| [&form.numerator, &form.denominator]);
    let all = normalizer.generators.reached_from(polys).into_iter();
    bound.extend(all.filter(|&var| !atoms.is_empty() && constant(normalizer, var).is_some()));
    bound.sort_unstable();
    Ok(bound)
}

/// Whether each atom is a transcendental function of a fraction in variables, one of which no other
/// atom holds.
fn are_independent(normalizer: &Normalizer, atoms: &[Form]) -> bool {
    use Function::*;
    let is_variable = |var| {
        normalizer.parts_of(var).is_none()
            && constant(normalizer, var).is_none()
            && var != IMAGINARY
    };
    let mut held = Vec::new();
    for var in atoms.iter().flat_map(generators) {
        let Some((Some(name), [argument])) = normalizer.parts_of(var) else { return false };
        let function = normalizer.setting.function(name, 1);
        let is_transcendental = matches!(
            function,
            Some(
                Exp | Log | Sin | Cos | Tan | Sinh | Cosh | Tanh | Asin | Acos | Atan | Erf | Gamma
            )
        );
        if !is_transcendental || !generators(argument).all(is_variable) {
            return false;
        }
        held.push(BTreeSet::from_iter(generators(argument)));
    }
    let mut counts = BTreeMap::<Var, usize>::new();
    held.iter().flatten().for_each(|&var| *counts.entry(var).or_default() += 1);
    normalizer.setting.assumptions.is_empty()
        && held.iter().all(|own| own.iter().any(|var| counts[var] == 1))
}

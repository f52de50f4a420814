//! What calculus asks of the test for zero.

use std::cmp::Ordering;

use super::values::enclose;
use crate::algebra::ball::Balls;
use crate::algebra::ring::Ring;
use crate::error::Result;
use crate::expr::{Expr, NodeId, Stored};
use crate::normal::{Form, Judge, Normalizer, Properties, Signs, export, facts, reduce, render};

/// The precision at which a sign is sought that doubles do not show.
const SHARP_BITS: u32 = 500;

/// What the reduction of one form may cost, and how much more for each word of it.
const CLEANING_SHARE: [u64; 2] = [20_000_000, 20_000];

/// Whether a form holds an atom or a constant such as `pi`, and so may be zero in disguise.
fn transcends(normalizer: &Normalizer, form: &Form) -> bool {
    let arena = normalizer.arena();
    let is_constant = |var| match arena.node(normalizer.first_written(var)) {
        Stored::Variable(name) => normalizer.setting.is_irrational(arena.name(name)),
        _ => true,
    };
    !normalizer.setting.is_modular() && normalizer.generators_of(form).into_iter().any(is_constant)
}

/// Whether a term is zero for all values of its variables, if that is decided.
pub fn vanishes(normalizer: &mut Normalizer, id: NodeId) -> Result<Option<bool>> {
    if !enclose(normalizer, &Balls::new(53, normalizer.budget()), id, &|_| None)?.contains_zero() {
        return Ok(Some(false));
    }
    let (arena, setting) = (normalizer.arena(), &normalizer.setting);
    let is_ruled = |id| matches!(arena.node(id), Stored::Call(f, _) if setting.meanings.functions.contains(arena.name(f)));
    let has_rules = arena.subterms(&[id], |_| false).into_iter().any(is_ruled);
    let is_formal = !setting.transcends(&Expr::copy_of(arena, id));
    // To algebra alone, a function that a rule speaks of is a mere symbol.
    Ok(facts::is_zero(normalizer, id)?.filter(|&is_zero| is_zero || !(has_rules && is_formal)))
}

pub fn form_vanishes(normalizer: &mut Normalizer, form: &Form) -> Result<Option<bool>> {
    if !transcends(normalizer, form) {
        return Ok(Some(form.numerator.is_empty()));
    }
    let id = render::expanded(normalizer, form)?;
    vanishes(normalizer, id)
}

/// What is proved of a term. For most constants one ball tells.
pub fn properties(normalizer: &Normalizer, id: NodeId) -> Result<Properties> {
    let ball = enclose(normalizer, &Balls::new(53, normalizer.budget()), id, &|_| None)?;
    if let [Some(re), Some(im)] = [ball.sign(), ball.im().sign()] {
        let (is_nonzero, is_integer) = (!ball.contains_zero(), ball.as_integer().is_some());
        return Ok(Properties { re: Signs::of(re), im: Signs::of(im), is_nonzero, is_integer });
    }
    let term = Expr::copy_of(normalizer.arena(), id);
    let mut known = Judge::new(&term, &normalizer.setting, normalizer.budget())?.properties()?;
    if ball.is_finite() {
        let sharp =
            enclose(normalizer, &Balls::new(SHARP_BITS, normalizer.budget()), id, &|_| None)?;
        known.re = sharp.sign().map_or(known.re, Signs::of);
        known.im = sharp.im().sign().map_or(known.im, Signs::of);
    }
    Ok(known)
}

pub fn form_properties(normalizer: &mut Normalizer, form: &Form) -> Result<Properties> {
    if !transcends(normalizer, form) {
        return facts::properties(normalizer, form);
    }
    let id = render::expanded(normalizer, form)?;
    properties(normalizer, id)
}

/// The sign of a term, if it is proved to be real and to have that sign throughout.
pub fn sign(normalizer: &mut Normalizer, id: NodeId) -> Result<Option<Ordering>> {
    let known = properties(normalizer, id)?;
    let mut signs = [Ordering::Less, Ordering::Equal, Ordering::Greater].into_iter();
    Ok(match signs.find(|&sign| known.is(Signs::of(sign))) {
        None if !known.is_nonzero && vanishes(normalizer, id)? == Some(true) => {
            Some(Ordering::Equal)
        }
        sign => sign,
    })
}

pub fn is_real(normalizer: &Normalizer, id: NodeId) -> Result<bool> {
    let arena = normalizer.arena();
    Ok(arena.signed_integer(id).is_some() || properties(normalizer, id)?.im == Signs::ZERO)
}

/// Fails if a subterm has a value nowhere.
pub fn require_defined(normalizer: &Normalizer, id: NodeId) -> Result<()> {
    let term = Expr::copy_of(normalizer.arena(), id);
    Judge::new(&term, &normalizer.setting, normalizer.budget())?.require_defined()
}

/// The form of a term, less the dependence among its atoms, as `normalize` gives it.
pub fn cleaned(normalizer: &mut Normalizer, id: NodeId) -> Result<Form> {
    let form = normalizer.form(id)?;
    cleaned_form(normalizer, &form)
}

pub fn cleaned_form(normalizer: &mut Normalizer, form: &Form) -> Result<Form> {
    if !transcends(normalizer, form) {
        return Ok(form.clone());
    }
    let (setting, budget) = (&normalizer.setting, normalizer.budget());
    let normalize = |expr: &Expr| {
        let (mut own, [root]) = Normalizer::new([expr], setting, budget.clone())?;
        let form = own.form(root)?;
        export::into_fraction(own, form, false)
    };
    let share = CLEANING_SHARE[0] + CLEANING_SHARE[1] * normalizer.fractions().words(form) as u64;
    let work = || reduce(export::fraction(normalizer, form, false)?, normalize, (setting, budget));
    let Some(reduced) = budget.attempt(share, work)? else { return Ok(form.clone()) };
    let id = normalizer.arena_mut().append(reduced.to_expr().arena());
    normalizer.form(id).map(|form| Form::clone(&form))
}

//! What is proved of terms and forms: that they are zero, that they vanish nowhere, and their signs.

use super::canonical::Polynomial;
use super::field::traces::with_traces;
use super::judge::{Judge, Outcome};
use super::polys::{IMAGINARY, Scalars};
use super::tower::{Properties, Signs};
use super::{
    Constant, Form, Normalizer, Setting, Values, Zeros, as_number, conditions, divisors, export,
};
use crate::algebra::poly::{Poly, Power};
use crate::algebra::ring::IBig;
use crate::budget::Budget;
use crate::error::{Result, defined};
use crate::expr::{Arena, Expr, NodeId, Op, Stored};
use crate::functions::Function;

/// The one test for zero. `true` means zero wherever the term is defined, and `false` that it
/// is not zero at some point where the assumptions hold.
///
/// # Errors
/// `Undefined` if the term has a value nowhere.
pub fn is_zero(normalizer: &mut Normalizer, id: NodeId) -> Result<Option<bool>> {
    let term = Expr::copy_of(&normalizer.arena, id);
    if normalizer.setting.transcends(&term) {
        return judge_zero(normalizer, &term);
    }
    let form = normalizer.form(id)?;
    Ok(Some(form.numerator.is_empty()))
}

/// As [`is_zero`].
pub fn is_zero_form(normalizer: &Normalizer, form: &Form) -> Result<Option<bool>> {
    if form.numerator.is_constant() {
        return Ok(Some(form.numerator.is_empty()));
    }
    let term = export::fraction(normalizer, form, false)?.to_expr();
    if normalizer.setting.transcends(&term) {
        judge_zero(normalizer, &term)
    } else {
        Ok(Some(false))
    }
}

fn judge_zero(normalizer: &Normalizer, term: &Expr) -> Result<Option<bool>> {
    let term = with_traces(term, &normalizer.setting, normalizer.budget())?;
    Ok(match Judge::new(&term, &normalizer.setting, normalizer.budget())?.decide()? {
        Outcome::Zero => Some(true),
        Outcome::Nonzero(_) => Some(false),
        Outcome::Unknown => None,
    })
}

/// What is proved of a form wherever it is defined and the assumptions hold.
pub fn properties(normalizer: &Normalizer, form: &Form) -> Result<Properties> {
    if let Some(number) = as_number(form) {
        let re = Signs::of(number.0.numerator.cmp(&IBig::ZERO));
        let (is_nonzero, is_integer) = (!number.is_zero(), number.is_integer());
        return Ok(Properties { re, im: Signs::ZERO, is_nonzero, is_integer });
    }
    if is_unconstrained(normalizer, form) {
        return Ok(Properties::NONE);
    }
    if let Some(&known) = normalizer.properties.borrow().get(form) {
        return Ok(known);
    }
    let term = export::fraction(normalizer, form, false)?.to_expr();
    let found = defined(Judge::new(&term, &normalizer.setting, normalizer.budget())?.properties())?;
    let found = found.unwrap_or(Properties::NONE);
    normalizer.properties.borrow_mut().insert(form.clone(), found);
    Ok(found)
}

/// Whether nothing can be proved of a form, since it holds a variable of which nothing is assumed.
fn is_unconstrained(normalizer: &Normalizer, form: &Form) -> bool {
    let is_free = |x: Power| {
        let node = normalizer.arena.node(normalizer.generators.node(x.var()));
        matches!(node, Stored::Variable(name) if normalizer.setting.constant(normalizer.arena.name(name)).is_none())
    };
    let assumes = !normalizer.setting.assumptions.is_empty()
        || normalizer.setting.meanings.variables > Values::Complex;
    normalizer.setting.is_modular() || !assumes && form.numerator.degrees().into_iter().any(is_free)
}

fn never_vanishes(normalizer: &Normalizer, form: &Form) -> Result<bool> {
    if is_unconstrained(normalizer, form) {
        return Ok(false);
    }
    let (setting, budget) = (&normalizer.setting, normalizer.budget());
    let fraction = export::fraction(normalizer, form, false)?;
    let found = defined(Judge::new(&fraction.to_expr(), setting, budget)?.never_vanishes())?;
    Ok(found == Some(true)
        || defined(misses_value(fraction.numerator(), setting, budget))? == Some(true))
}

/// Whether a polynomial is `a*f(u) + b`, for constants `a` and `b`, and `f` never has the value `-b/a`.
fn misses_value(poly: &Polynomial, setting: &Setting, budget: &Budget) -> Result<bool> {
    let mut varying = poly.generators().filter(|x| !setting.variables(&[x]).is_empty());
    let (Some(call), None) = (varying.next(), varying.next()) else { return Ok(false) };
    let function = setting.function_at(call.arena(), call.root());
    let (Some(function), Some(1)) = (function, poly.degree(call)) else { return Ok(false) };
    let Some(preimage) = function.preimage() else { return Ok(false) };
    let [b, a] = [0, 1].map(|exponent| poly.coefficient(call, exponent).to_expr());
    let value = -b / a;
    let gap =
        Expr::call(function.name(), [setting.formula(preimage, std::slice::from_ref(&value))])
            - value;
    let witness = Judge::new(&gap, setting, budget)?.search(0..1)?;
    Ok(witness.is_some_and(|witness| witness.calls().next().is_none()))
}

/// As [`divisors::written`], with those that known functions and negative powers hide.
pub fn all_divisors(normalizer: &mut Normalizer, roots: &[NodeId]) -> Result<Vec<NodeId>> {
    let mut divisors = divisors::written(normalizer, roots)?;
    for id in normalizer.arena.subterms(roots, |_| false) {
        match normalizer.arena.node(id) {
            Stored::Call(..) => divisors.extend(poles_of(normalizer, id)),
            Stored::Binary(Op::Pow, [base, exponent])
                if normalizer
                    .constant(exponent)?
                    .is_some_and(|n| n.is_negative() && !n.is_integer()) =>
            {
                divisors.push(base)
            }
            _ => {}
        }
    }
    Ok(divisors)
}

/// Terms that are zero where a call of a known function has a pole.
pub fn poles_of(normalizer: &mut Normalizer, call: NodeId) -> Vec<NodeId> {
    let Stored::Call(name, _) = normalizer.arena.node(call) else { return Vec::new() };
    let (name, arguments) = (normalizer.arena.name(name), normalizer.arena.children(call).to_vec());
    let has_zeros = !matches!(normalizer.polys().scalars, Scalars::Composite(_));
    let function = Function::named(name, arguments.len()).filter(|_| has_zeros);
    let function = function.filter(|_| !normalizer.setting.meanings.redefined.contains(name));
    let pole = |pole: &&'static str| {
        let [pi, i] = [Constant::Pi, Constant::I].map(|c| normalizer.setting.spelling(c));
        let constant = |arena: &mut Arena, name: &str| {
            arena.append(if name == "I" { i.arena() } else { pi.arena() })
        };
        let call = |arena: &mut Arena, name: &str, arguments: &[NodeId]| {
            let name = arena.add_name(name);
            arena.add_call(name, arguments)
        };
        normalizer.arena_mut().add_formula(pole, &arguments, constant, call)
    };
    function.map_or(&[][..], Function::poles).iter().map(pole).collect()
}

/// Adds the zeros of a polynomial to `zeros`, in the terms that [`is_nonzero`] asks in.
pub fn add_zeros(normalizer: &Normalizer, poly: &Poly<IBig>, zeros: &mut Zeros) -> Result<()> {
    vanishing_parts(normalizer, poly)?.iter().try_for_each(|part| zeros.insert(part))
}

/// The zeros of the terms, as [`add_zeros`] gives them.
pub fn plain_zeros(normalizer: &mut Normalizer, terms: &[NodeId]) -> Result<Zeros> {
    let mut zeros = Zeros::new(normalizer.polys());
    for &term in terms {
        let form = normalizer.form(term)?;
        add_zeros(normalizer, &form.numerator, &mut zeros)?;
    }
    Ok(zeros)
}

/// Polynomials whose zeros are those of the terms `lost`, less those of the terms `kept`.
pub fn lost_zeros(
    normalizer: &mut Normalizer,
    lost: &[NodeId],
    kept: &[NodeId],
) -> Result<Vec<Poly<IBig>>> {
    let (lost, kept) = (plain_zeros(normalizer, lost)?, plain_zeros(normalizer, kept)?);
    conditions::zeros_beyond(normalizer, lost, kept)
}

/// Whether a form is proved to vanish nowhere but at the `poles`.
pub fn is_nonzero(normalizer: &Normalizer, form: &Form, poles: &Zeros) -> Result<bool> {
    if form.numerator.is_empty() {
        return Ok(false);
    }
    if poles.covers(&form.numerator)? {
        return Ok(true);
    }
    for part in vanishing_parts(normalizer, &form.numerator)? {
        if !poles.covers(&part)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Polynomials that vanish where `poly` does. An exponential or a positive factor never does,
/// and a root does where its argument does. Zero has no parts.
fn vanishing_parts(normalizer: &Normalizer, poly: &Poly<IBig>) -> Result<Vec<Poly<IBig>>> {
    let (mut parts, mut pending) = (Vec::new(), vec![poly.clone()]);
    while let Some(poly) = pending.pop() {
        if poly.is_empty() || poly.is_constant() {
            continue;
        }
        let (term, rest) = normalizer.polys().split_term(&poly)?;
        let mut factors = vec![rest];
        for var in term.degrees().into_iter().map(Power::var).filter(|&var| var != IMAGINARY) {
            match normalizer.parts_of(var) {
                Some((Some("sqrt" | "cbrt"), [base])) if !base.numerator.is_empty() => {
                    pending.push(base.numerator.clone())
                }
                Some((None, [base, exponent]))
                    if !base.numerator.is_empty() && as_number(exponent).is_some() =>
                {
                    pending.push(base.numerator.clone())
                }
                Some((Some("exp"), [_])) => {}
                _ => factors.push(normalizer.polys().integers.variable(var)?),
            }
        }
        for factor in factors.into_iter().filter(|factor| !factor.is_constant()) {
            let form = normalizer.fractions.whole(factor);
            parts.extend((!never_vanishes(normalizer, &form)?).then_some(form.numerator));
        }
    }
    Ok(parts)
}

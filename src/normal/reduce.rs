//! A canonical form with the dependence among its atoms taken out. It keeps its own functions.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::canonical::{Fraction, Polynomial};
use super::field::FormField;
use super::guess::{Forms, with_guesses};
use super::judge::Judge;
use super::tower::Tower;
use super::{Constant, Normalizer, Setting};
use crate::FxIndexMap;
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::{Arena, Expr, NodeId, Stored};
use crate::sorting::Arrange;

/// What each step may cost, and how much more for each subterm. One that runs out is skipped.
const STEP_SHARE: [u64; 2] = [200_000_000, 20_000];

type Step = fn(&Fraction, &Setting, &Budget) -> Result<Option<Expr>>;

/// A fraction with the same value, which is defined wherever this one is. `normalize` gives the
/// canonical form of an expression.
pub fn reduce(
    mut fraction: Fraction,
    normalize: impl Fn(&Expr) -> Result<Fraction>,
    (setting, budget): (&Setting, &Budget),
) -> Result<Fraction> {
    let steps: [Step; 6] = [zero, plain_atoms, exact_values, numbers, linear, numbers];
    for step in steps {
        let expr = fraction.to_expr();
        if !setting.transcends(&expr) {
            break;
        }
        let share = STEP_SHARE[0] + STEP_SHARE[1] * expr.arena().len() as u64;
        let work = || {
            step(&fraction, setting, budget)?
                .filter(|new| *new != expr)
                .as_ref()
                .map(&normalize)
                .transpose()
        };
        fraction = budget.attempt(share, work)?.flatten().unwrap_or(fraction);
    }
    Ok(fraction)
}

/// Whether the atoms of an expression are defined and independent, so that algebra says all of it.
///
/// # Errors
/// `Undefined` for a constant pole.
pub fn is_generic(expr: &Expr, setting: &Setting, budget: &Budget) -> Result<bool> {
    let work = || Tower::new(&[expr], setting, budget)?.has_independent_atoms(expr);
    Ok(budget.attempt(STEP_SHARE[0] / 100, work)? == Some(true))
}

fn zero(fraction: &Fraction, setting: &Setting, budget: &Budget) -> Result<Option<Expr>> {
    let expr = fraction.to_expr();
    let mut judge = Judge::new(&expr, setting, budget)?;
    Ok((judge.search(0..1)?.is_none() && judge.prove()?).then(|| 0.into()))
}

fn plain_atoms(fraction: &Fraction, setting: &Setting, budget: &Budget) -> Result<Option<Expr>> {
    with_plain_atoms(&fraction.to_expr(), setting, budget).map(Some)
}

/// Gives the constant atoms that have a short form that form, as `pi/4` for `atan(1)`.
fn exact_values(fraction: &Fraction, setting: &Setting, budget: &Budget) -> Result<Option<Expr>> {
    let expr = fraction.to_expr();
    let is_tried = |id, _| expr.arena().looks_like_atom(id) && !is_basic(expr.arena(), id, setting);
    let keeps_functions = |atom: &Expr, form: &Expr| {
        let heads = atom.arena().atom_heads();
        form.arena().atom_heads().iter().all(|head| *head == Some("sqrt") || heads.contains(head))
    };
    with_guesses(
        &expr,
        is_tried,
        (Forms::Linear, keeps_functions),
        &mut FxHashSet::default(),
        (setting, budget),
    )
    .map(Some)
}

/// The expression with plain values for its atoms. All else stays as it is written, and it is defined
/// wherever the input is.
pub fn with_plain_atoms(expr: &Expr, setting: &Setting, budget: &Budget) -> Result<Expr> {
    Tower::new(&[expr], setting, budget)?.with_plain_atoms(expr)
}

/// The expression with shorter forms for its largest constant subterms, and its nested constant atoms.
/// It skips those in `formless`, and adds those that it finds none for.
pub fn with_short_constants(
    expr: &Expr,
    forms: Forms,
    formless: &mut FxHashSet<Expr>,
    setting: &Setting,
    budget: &Budget,
) -> Result<Expr> {
    let (arena, sizes) = (expr.arena(), expr.arena().sizes());
    let is_tried = |id: NodeId, is_outermost| {
        (is_outermost || arena.looks_like_atom(id) && !is_basic(arena, id, setting))
            && sizes[id.index()] > 1
            && setting.transcends(&Expr::copy_of(arena, id))
            && (sizes[id.index()] > 2 || !is_basic(arena, id, setting))
    };
    let is_shorter = |old: &Expr, new: &Expr| new.size() < old.size();
    with_guesses(expr, is_tried, (forms, is_shorter), formless, (setting, budget))
}

/// Whether an atom is a root, an exponential or a logarithm of a rational number, or a circular or
/// hyperbolic function of one. If it had a plain value, the tower would have given it.
fn is_basic(arena: &Arena, id: NodeId, setting: &Setting) -> bool {
    let is_inverse =
        |name| setting.function(arena.name(name), 1).is_some_and(|f| f.name().starts_with('a'));
    let is_rational = |id| {
        arena.literal(id).is_some() || matches!(arena.node(id), Stored::Neg(_) | Stored::Binary(..))
    };
    let inner = arena.subterms(arena.children(id), |_| false);
    !matches!(arena.node(id), Stored::Call(name, _) if is_inverse(name))
        && inner.into_iter().all(|id| is_rational(id) && !arena.looks_like_atom(id))
}

/// Lowest terms over the field of the roots of numbers, with a rational leading coefficient below.
fn numbers(fraction: &Fraction, setting: &Setting, budget: &Budget) -> Result<Option<Expr>> {
    let is_number = |generator: &Expr| {
        setting.variables(&[generator]).is_empty() && setting.transcends(generator)
    };
    let mut generators =
        fraction.numerator().generators().chain(fraction.denominator().generators());
    if !setting.relations.is_empty() || !generators.any(is_number) {
        return Ok(None);
    }
    let (mut normalizer, [root]) = Normalizer::new([&fraction.to_expr()], setting, budget.clone())?;
    let mut forms: [Arc<_>; 1] = [normalizer.form(root)?];
    let field = FormField::new(normalizer, &mut forms, &[])?;
    Ok(Some(field.export_fraction(&forms[0], false)?.to_expr()))
}

/// Writes each product of atoms that is a rational combination of simpler ones as that.
fn linear(fraction: &Fraction, setting: &Setting, budget: &Budget) -> Result<Option<Expr>> {
    let is_atom = |generator: &Expr| generator.arena().len() > 1;
    let parts = [fraction.numerator(), fraction.denominator()];
    // Each term as the rest of it, and its product of atoms.
    let split = |part: &Polynomial| {
        Vec::from_iter(part.terms().map(|term| {
            let product = |wanted: bool| {
                let powers = term.powers().filter(|power| is_atom(power.0) == wanted);
                powers
                    .map(|(generator, k)| if k == 1 { generator.clone() } else { generator.pow(k) })
                    .product::<Expr>()
            };
            (product(false) * term.coefficient(), product(true))
        }))
    };
    let terms = parts.map(split);
    let mut products = Vec::from_iter(crate::FxIndexSet::from_iter(
        terms.iter().flatten().map(|term| term.1.clone()),
    ));
    products.retain(|product| *product != Expr::from(1));
    if products.len() < 2 {
        return Ok(None);
    }
    products.reverse();
    products.arrange_by_costly_key(Expr::size);

    let expr = fraction.to_expr();
    let [pi, i] = [Constant::Pi, Constant::I].map(|constant| setting.spelling(constant));
    let variables = setting.variables(&[&expr]).into_iter().map(Expr::var);
    let known = Vec::from_iter([1.into(), &pi * i, pi].into_iter().chain(variables));
    let found = Tower::new(&[&expr], setting, budget)?.combinations(&known, &products)?;
    let found: FxIndexMap<_, _> =
        products.iter().zip(found).filter_map(|(a, b)| Some((a, b?))).collect();
    let write = |terms: &Vec<(Expr, Expr)>| {
        terms
            .iter()
            .map(|(rest, product)| rest * found.get(product).unwrap_or(product))
            .sum::<Expr>()
    };
    Ok((!found.is_empty()).then(|| write(&terms[0]) / write(&terms[1])))
}

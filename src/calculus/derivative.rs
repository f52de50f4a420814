//! Derivatives, by one sweep over the distinct subterms.
//!
//! A function with no complex derivative, such as `abs`, is differentiated along the real direction.

use rustc_hash::{FxHashMap, FxHashSet};

use super::build::{Algebra, Head, head, input_head, is_root_sum};
use super::decide::properties;
use super::shorten::shortened;
use crate::algebra::ring::Ring;
use crate::error::{Error, Result, defined};
use crate::expr::{Arena, NodeId, Op, Stored};
use crate::functions::Function;
use crate::normal::{Constant, Form, Normalizer, Signs};

/// The cost of the derivative of one node, and the words that it takes.
const NODE_COST: u64 = 1500;
const NODE_WORDS: u64 = 8;

/// The cost of one more order, however small the term.
const ORDER_COST: u64 = 100_000;

/// No more constant factors and exponents are taken off one divisor.
const MOST_PEELED: usize = 8;

/// Each sign takes a pass over its term, so only this many are sought, each at no more than this cost.
const MOST_SIGNS: usize = 16;
const SIGN_COST: u64 = 2_000_000;

/// Whether no call, and no power with an exponent that is no integer, holds the variable.
pub fn is_fraction_in(normalizer: &mut Normalizer, root: NodeId, variable: NodeId) -> Result<bool> {
    let mut varying = FxHashSet::from_iter([variable]);
    for id in normalizer.arena().subterms(&[root], |_| false) {
        let arena = normalizer.arena();
        if !arena.children(id).iter().any(|child| varying.contains(child)) {
            continue;
        }
        varying.insert(id);
        let is_atom = match arena.node(id) {
            Stored::Binary(Op::Pow, [_, n]) if arena.looks_like_atom(id) => {
                varying.contains(&n) || normalizer.integer(n)?.is_none()
            }
            node => matches!(node, Stored::Call(..)),
        };
        if is_atom {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The derivative of a form, none of whose atoms holds the variable.
pub fn fraction_derivative(
    normalizer: &mut Normalizer,
    root: NodeId,
    variable: NodeId,
    order: u64,
) -> Result<Form> {
    let (var, mut form) = (normalizer.variable(variable)?, Form::clone(&*normalizer.form(root)?));
    let (polys, field) = (normalizer.polys(), normalizer.fractions());
    for _ in 0..order {
        if field.is_zero(&form) {
            break;
        }
        normalizer.budget().spend(NODE_COST + field.words(&form) as u64)?;
        // (n/d)' = n'/d - (n/d)*(d'/d), which keeps every gcd as small as d.
        let rate = |poly| {
            field.reduce(
                polys.reduce(polys.integers.derivative(poly, var)?)?,
                form.denominator.clone(),
            )
        };
        form = field.sub(&rate(&form.numerator)?, &field.mul(&form, &rate(&form.denominator)?)?)?;
    }
    Ok(form)
}

/// The derivative of this order, in the shortest form that is cheap to find.
pub fn derivative(
    normalizer: &mut Normalizer,
    root: NodeId,
    variable: NodeId,
    order: u64,
) -> Result<NodeId> {
    let mut term = root;
    for _ in 0..order {
        if normalizer.arena().is(term, 0) {
            break;
        }
        normalizer.budget().spend(ORDER_COST)?;
        term = slope(normalizer, term, variable)?;
        term = shortened(normalizer, term, order)?;
    }
    Ok(term)
}

fn slope(normalizer: &mut Normalizer, root: NodeId, variable: NodeId) -> Result<NodeId> {
    let [zero, one] = [0, 1].map(|n| normalizer.arena_mut().integer(n));
    let (mut slopes, mut signs) = (FxHashMap::from_iter([(variable, one)]), 0..MOST_SIGNS);
    for id in normalizer.arena().subterms(&[root], |_| false) {
        normalizer.budget().spend(NODE_COST)?;
        normalizer.budget().hold(normalizer.arena().len() as u64 * NODE_WORDS)?;
        let z = normalizer.arena().children(id).to_vec();
        let dz = Vec::from_iter(z.iter().map(|child| *slopes.get(child).unwrap_or(&zero)));
        if dz.iter().all(|&slope| slope == zero) {
            continue;
        }
        let slope = match input_head(normalizer, id) {
            Some(Head::Binary(Op::Pow) | Head::Call(Function::Pow)) => {
                power(normalizer, id, &z, &dz)?
            }
            Some(Head::Binary(Op::Mul)) => product(normalizer.arena_mut(), &z, &dz),
            Some(Head::Binary(Op::Div)) => {
                let arena = normalizer.arena_mut();
                let first = arena.combine(Op::Div, dz[0], z[1]);
                let rate = growth_rate(arena, z[1], &slopes);
                let second = arena.combine(Op::Mul, id, rate);
                arena.combine(Op::Sub, first, second)
            }
            Some(Head::Call(Function::Polygamma)) if dz[0] != zero => {
                return Err(no_derivative(normalizer, id));
            }
            Some(Head::Call(Function::Abs)) if signs.next().is_some() => {
                absolute(normalizer, z[0], dz[0])?
            }
            Some(Head::Call(function)) => call(normalizer, function, &z, &dz)?,
            Some(linear) => normalizer.arena_mut().headed(linear, &dz),
            None if is_root_sum(normalizer.arena(), id) => root_sum(normalizer, id, variable, &dz)?,
            None => return Err(no_derivative(normalizer, id)),
        };
        slopes.insert(id, slope);
    }
    Ok(*slopes.get(&root).unwrap_or(&zero))
}

fn no_derivative(normalizer: &Normalizer, id: NodeId) -> Error {
    let text = normalizer.arena().excerpt(id);
    Error::undefined(format!("`{text}` depends on the variable, and has no known derivative"))
}

fn product(arena: &mut Arena, z: &[NodeId], dz: &[NodeId]) -> NodeId {
    let [left, right] = [arena.combine(Op::Mul, dz[0], z[1]), arena.combine(Op::Mul, z[0], dz[1])];
    arena.combine(Op::Add, left, right)
}

/// `b'/b`, without the constant factors of a divisor, which would else be squared.
fn growth_rate(arena: &mut Arena, mut b: NodeId, slopes: &FxHashMap<NodeId, NodeId>) -> NodeId {
    let mut factor = arena.integer(1);
    for _ in 0..MOST_PEELED {
        b = match arena.node(b) {
            Stored::Binary(Op::Mul, [c, rest] | [rest, c]) if !slopes.contains_key(&c) => rest,
            Stored::Binary(Op::Pow, [base, n]) if !slopes.contains_key(&n) => {
                factor = arena.combine(Op::Mul, factor, n);
                base
            }
            _ => break,
        };
    }
    let Some(&slope) = slopes.get(&b) else { return arena.integer(0) };
    let above = arena.combine(Op::Mul, factor, slope);
    arena.combine(Op::Div, above, b)
}

fn power(normalizer: &mut Normalizer, id: NodeId, z: &[NodeId], dz: &[NodeId]) -> Result<NodeId> {
    let (base, exponent) = (z[0], z[1]);
    if normalizer.arena().is(dz[1], 0) {
        let arena = normalizer.arena_mut();
        let one = arena.integer(1);
        let lower = arena.combine(Op::Sub, exponent, one);
        let lower = normalizer
            .constant(lower)?
            .map_or(lower, |n| normalizer.arena_mut().add_number(&n, false));
        let arena = normalizer.arena_mut();
        let power = arena.combine(Op::Pow, base, lower);
        let outer = arena.combine(Op::Mul, exponent, power);
        return Ok(arena.combine(Op::Mul, outer, dz[0]));
    }
    let is_e = match normalizer.arena().node(base) {
        Stored::Variable(name) => {
            normalizer.setting.constant(normalizer.arena().name(name)) == Some(Constant::E)
        }
        _ => false,
    };
    let arena = normalizer.arena_mut();
    let log = match head(arena, base) {
        _ if arena.is(base, 0) => return Ok(base),
        _ if is_e => arena.integer(1),
        Some(Head::Call(Function::Exp)) if arena.is(arena.children(base)[0], 1) => arena.integer(1),
        _ => arena.apply(Function::Log, &[base]),
    };
    let rate = arena.combine(Op::Div, dz[0], base);
    let rate = product(arena, &[exponent, log], &[dz[1], rate]);
    Ok(arena.combine(Op::Mul, id, rate))
}

/// `abs` of a term that keeps its sign has a derivative at the term's zeros too.
fn absolute(normalizer: &mut Normalizer, z: NodeId, dz: NodeId) -> Result<NodeId> {
    let known = normalizer.budget().attempt(SIGN_COST, || defined(properties(normalizer, z)))?;
    match known.flatten() {
        Some(known) if known.is(Signs::AT_LEAST_ZERO) => Ok(dz),
        Some(known) if known.is(Signs::AT_MOST_ZERO) => Ok(normalizer.arena_mut().negative(dz)),
        _ => call(normalizer, Function::Abs, &[z], &[dz]),
    }
}

fn call(normalizer: &mut Normalizer, f: Function, z: &[NodeId], dz: &[NodeId]) -> Result<NodeId> {
    if let ([z], [dz]) = (z, dz) {
        return normalizer.formula(f.differential(), &[*z, *z, *dz]);
    }
    // More than two arguments are folded from the left.
    let (mut value, mut slope) = (z[0], dz[0]);
    for (&w, &dw) in z.iter().zip(dz).skip(1) {
        slope = normalizer.formula(f.differential(), &[value, w, slope, dw])?;
        value = normalizer.arena_mut().apply(f, &[value, w]);
    }
    Ok(slope)
}

/// A root `t` of `p` moves at the rate `-p_x/p_t`.
fn root_sum(normalizer: &mut Normalizer, id: NodeId, x: NodeId, dz: &[NodeId]) -> Result<NodeId> {
    let [p, t, f] = [0, 1, 2].map(|index| normalizer.arena().children(id)[index]);
    if t == x {
        return Ok(normalizer.arena_mut().integer(0));
    }
    let mut summand = dz[2];
    if !normalizer.arena().is(dz[0], 0) {
        let budget = normalizer.budget().clone();
        let [p_t, f_t] =
            budget.nested(|| Ok([slope(normalizer, p, t)?, slope(normalizer, f, t)?]))?;
        let arena = normalizer.arena_mut();
        let rate = arena.combine(Op::Div, dz[0], p_t);
        let moved = arena.combine(Op::Mul, f_t, rate);
        summand = arena.combine(Op::Sub, summand, moved);
    }
    Ok(normalizer.arena_mut().with_children(id, &[p, t, summand]))
}

//! The balls of terms.

use rustc_hash::FxHashMap;

use super::build::{input_head, is_root_sum};
use crate::algebra::ball::{Ball, Balls};
use crate::error::{Error, Result};
use crate::expr::{NodeId, Op, Stored};
use crate::functions::enclose_node;
use crate::normal::{Constant, Normalizer};

/// The balls that some subterms are given.
type Given<'a> = dyn Fn(NodeId) -> Option<Ball> + 'a;

/// The ball of a node, from those of its children.
pub fn step(normalizer: &Normalizer, balls: &Balls, id: NodeId, operands: &[Ball]) -> Result<Ball> {
    let arena = normalizer.arena();
    match arena.node(id) {
        Stored::Variable(name) => match normalizer.setting.constant(arena.name(name)) {
            Some(Constant::Pi) => balls.pi(),
            Some(Constant::E) => balls.exp(&Ball::ONE),
            Some(Constant::I) => Ok(Ball::I),
            None => Ok(Ball::indeterminate()),
        },
        Stored::Call(..) if input_head(normalizer, id).is_none() => Ok(Ball::indeterminate()),
        _ => enclose_node(balls, arena, id, operands),
    }
}

/// What a node costs beside its arithmetic, which in doubles is nearly free.
const NODE_COST: u64 = 400;

/// The ball of a term, some of whose subterms have `given` ones.
pub fn enclose(
    normalizer: &Normalizer,
    balls: &Balls,
    root: NodeId,
    given: &Given,
) -> Result<Ball> {
    let (arena, mut values) = (normalizer.arena(), FxHashMap::<NodeId, Ball>::default());
    let value =
        |values: &FxHashMap<_, Ball>, id| match values.get(&id).cloned().or_else(|| given(id)) {
            Some(value) => Ok(value),
            None => normalizer.budget().nested(|| root_sum(normalizer, balls, id, given)),
        };
    for id in arena.subterms(&[root], |id| given(id).is_some() || is_root_sum(arena, id)) {
        normalizer.budget().spend(NODE_COST)?;
        let operands = arena.children(id).iter().map(|&a| value(&values, a));
        values.insert(id, step(normalizer, balls, id, &operands.collect::<Result<Vec<_>>>()?)?);
    }
    value(&values, root)
}

fn root_sum(normalizer: &Normalizer, balls: &Balls, id: NodeId, given: &Given) -> Result<Ball> {
    let [p, t, f] = [0, 1, 2].map(|index| normalizer.arena().children(id)[index]);
    let Some(roots) = balls.roots(&polynomial(normalizer, balls, [p, t], given)?)? else {
        return Ok(Ball::indeterminate());
    };
    roots.iter().try_fold(Ball::ZERO, |sum, root| {
        let bound = |id| if id == t { Some(root.clone()) } else { given(id) };
        balls.add(&sum, &enclose(normalizer, balls, f, &bound)?)
    })
}

/// The coefficients of `p` in `t`, from the constant up.
fn polynomial(
    normalizer: &Normalizer,
    balls: &Balls,
    [p, t]: [NodeId; 2],
    given: &Given,
) -> Result<Vec<Ball>> {
    let arena = normalizer.arena();
    let mut polys = FxHashMap::from_iter([(t, vec![Ball::ZERO, Ball::ONE])]);
    let times = |a: &[Ball], b: &[Ball]| {
        let mut product = vec![Ball::ZERO; a.len() + b.len() - 1];
        for (j, c) in a.iter().enumerate() {
            for (k, d) in b.iter().enumerate() {
                product[j + k] = balls.add(&product[j + k], &balls.mul(c, d)?)?;
            }
        }
        Ok::<_, Error>(product)
    };
    let refusal = || {
        Error::undefined(format!(
            "`{}` is no polynomial in `{}`",
            arena.excerpt(p),
            arena.excerpt(t)
        ))
    };
    for id in arena.subterms(&[p], |id| id == t) {
        if !arena.children(id).iter().any(|child| polys.contains_key(child)) {
            continue;
        }
        let operand = |&a: &NodeId| match polys.get(&a) {
            Some(poly) => Ok(poly.clone()),
            None => enclose(normalizer, balls, a, given).map(|c| vec![c]),
        };
        let z = arena.children(id).iter().map(operand).collect::<Result<Vec<_>>>()?;
        let poly = match arena.node(id) {
            Stored::Neg(_) => z[0].iter().map(Ball::neg).collect(),
            Stored::Binary(Op::Add | Op::Sub, _) => {
                let at = |k| {
                    Vec::from_iter(z.iter().map(|poly| poly.get(k).cloned().unwrap_or(Ball::ZERO)))
                };
                let sums =
                    (0..z[0].len().max(z[1].len())).map(|k| enclose_node(balls, arena, id, &at(k)));
                sums.collect::<Result<_>>()?
            }
            Stored::Binary(Op::Mul, _) => times(&z[0], &z[1])?,
            Stored::Binary(Op::Div, _) if z[1].len() == 1 => {
                times(&z[0], &[balls.inverse(&z[1][0])?])?
            }
            Stored::Binary(Op::Pow, [_, n]) => {
                let n = arena.signed_integer(n).filter(|&n| n >= 0).ok_or_else(refusal)?;
                (0..n).try_fold(vec![Ball::ONE], |power, _| times(&power, &z[0]))?
            }
            _ => return Err(refusal()),
        };
        polys.insert(id, poly);
    }
    let mut poly = polys.remove(&p).ok_or_else(refusal)?;
    while poly.pop_if(|c| c.is_exact_zero()).is_some() {}
    Ok(poly)
}

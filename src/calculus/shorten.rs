//! A short spelling of a derivative, at a cost in proportion to its distinct subterms.

use dashu_int::ops::Abs;
use rustc_hash::FxHashMap;

use super::build::{Head, head};
use crate::FxIndexMap;
use crate::algebra::fraction::{Frac, Fractions};
use crate::algebra::ring::{IBig, Integers, Ring};
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::{Arena, NodeId, Number, Op, Operand, Stored};
use crate::functions::Function;
use crate::normal::{Normalizer, render};
use crate::sorting::Arrange;

/// The cost of tidying one node.
const NODE_COST: u64 = 1500;

/// What the search for a shorter form may cost, and how much more for each distinct subterm.
const SHORTENING_SHARE: u64 = 300_000;
const SUBTERM_SHARE: u64 = 20_000;

/// A term is tidied if written out it is at most this many times its distinct subterms.
const MOST_REPETITION: u64 = 32;

/// The smallest of a term and its canonical form, expanded or factored. Collecting like terms is
/// what keeps a derivative of high order small, so that gets a larger share.
pub fn shortened(normalizer: &mut Normalizer, term: NodeId, order: u64) -> Result<NodeId> {
    let subterms = normalizer.arena().subterms(&[term], |_| false).len() as u64;
    let share = (SHORTENING_SHARE + SUBTERM_SHARE * subterms).saturating_mul(order);
    let mut best = tidied(normalizer, term)?;
    for write in [render::expanded, render::factored] {
        let candidate = normalizer.attempt(share, |normalizer| {
            let form = normalizer.form(term)?;
            let written = write(normalizer, &form)?;
            tidied(normalizer, written)
        })?;
        let Some(candidate) = candidate else { break };
        best = std::cmp::min_by_key(best, candidate, |&(size, _)| size);
    }
    Ok(best.1)
}

/// A term with its size, after tidying if that is cheap.
fn tidied(normalizer: &mut Normalizer, term: NodeId) -> Result<(u64, NodeId)> {
    let mut own = Arena::default();
    let mut root = own.import(normalizer.arena(), term);
    if own.size(root) <= MOST_REPETITION * own.len() as u64 {
        normalizer.budget().spend(own.size(root) * NODE_COST)?;
        root = own.tidy(root);
        root = folded(&mut own, root, normalizer.budget())?;
        root = own.tidy(root);
    }
    Ok((own.size(root), normalizer.arena_mut().import(&own, root)))
}

/// A term with the integers in each product multiplied out, like terms added, and no square of a
/// square root.
fn folded(arena: &mut Arena, root: NodeId, budget: &Budget) -> Result<NodeId> {
    let mut done = FxHashMap::<NodeId, NodeId>::default();
    for chain in arena.chains(root, |_| false) {
        let operands = chain.operands.iter().map(|a| Operand { id: done[&a.id], ..*a });
        let mut operands = Vec::from_iter(operands);
        let (id, negated) = match arena.join(chain.id) {
            Some(Op::Add) => {
                let terms = collected(arena, operands, budget)?;
                let Operand { id, inverted } = arena.add_sum(terms);
                (id, inverted)
            }
            Some(_) => {
                let ratio = take_integers(arena, &mut operands, budget)?;
                (multiple(arena, ratio, operands), chain.negated)
            }
            None => {
                let children = Vec::from_iter(operands.iter().map(|a| a.id));
                let is_square = matches!(arena.node(chain.id), Stored::Binary(Op::Pow, _))
                    && arena.is(children[1], 2);
                match is_square.then(|| head(arena, children[0])) {
                    Some(Some(Head::Call(Function::Sqrt))) => {
                        (arena.children(children[0])[0], false)
                    }
                    _ => (arena.with_children(chain.id, &children), false),
                }
            }
        };
        done.insert(chain.id, if negated { arena.negative(id) } else { id });
    }
    Ok(done[&root])
}

/// Takes the short positive integers out of a product's factors, and gives their product.
fn take_integers(arena: &Arena, factors: &mut Vec<Operand>, budget: &Budget) -> Result<Frac<IBig>> {
    let mut parts = [IBig::ONE, IBig::ONE];
    factors.retain(|a| {
        let n = arena.literal(a.id).and_then(Number::to_i64).filter(|&n| n > 0);
        n.map(|n| parts[usize::from(a.inverted)] *= n).is_none()
    });
    let [above, below] = parts;
    Ok(Number::ratio(above, below, budget)?.0)
}

/// The product of some factors and the magnitude of a ratio.
fn multiple(arena: &mut Arena, ratio: Frac<IBig>, mut factors: Vec<Operand>) -> NodeId {
    for (n, inverted) in [(ratio.numerator.abs(), false), (ratio.denominator, true)] {
        factors.extend((!n.is_one()).then(|| Operand { id: arena.add_natural(n), inverted }));
    }
    arena.add_product(&factors)
}

/// One or more terms with the same sum, no two of which differ only by a number.
fn collected(arena: &mut Arena, terms: Vec<Operand>, budget: &Budget) -> Result<Vec<Operand>> {
    let (rationals, mut alike) = (Fractions(Integers), FxIndexMap::default());
    for term in terms {
        let (mut factors, negated) = arena.factors(term.id, |_| false);
        let ratio = take_integers(arena, &mut factors, budget)?;
        let ratio = if negated == term.inverted { ratio } else { rationals.neg(ratio) };
        let mut key = factors.clone();
        key.arrange_by_key(|factor| (factor.id, factor.inverted));
        let (total, _) = alike.entry(key).or_insert((rationals.zero(), factors));
        *total = rationals.add(total, &ratio)?;
    }
    let mut sum = Vec::new();
    for (total, factors) in alike.into_values().filter(|(total, _)| !rationals.is_zero(total)) {
        let inverted = total.numerator < IBig::ZERO;
        sum.push(Operand { id: multiple(arena, total, factors), inverted });
    }
    if sum.is_empty() {
        sum.push(Operand { id: arena.integer(0), inverted: false });
    }
    Ok(sum)
}

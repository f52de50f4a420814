//! Short forms of constants. Lattice reduction on a ball proposes one, and the tower proves it.

use std::collections::BTreeSet;

use num_traits::Signed;

use super::judge::Judge;
use super::points::evaluate;
use super::setting::{Constant, Setting};
use super::tower::{Point, Q, number, short_relations};
use crate::algebra::ball::Ball;
use crate::algebra::ring::{IBig, bit_length, prime_powers};
use crate::budget::Budget;
use crate::error::{Result, defined};
use crate::expr::{Arena, Expr, NodeId, Stored};

const PRECISION: u32 = 400;

/// No more constants of one expression are tried.
const MOST_GUESSES: usize = 16;

/// The bits of the largest coefficient that is sought.
const COEFFICIENT_BITS: u32 = 14;

/// Square roots of products of this many primes are tried together.
const MOST_PRIMES: usize = 3;

/// What factoring one literal may cost.
const FACTOR_SHARE: u64 = 100_000;

/// The expression with proved forms for its constant subterms. `is_tried` is asked of each, and told
/// whether it is a part of no larger constant. `is_wanted` is asked of a constant and its form.
pub fn with_guesses(
    expr: &Expr,
    is_tried: impl Fn(NodeId, bool) -> bool,
    is_wanted: impl Fn(&Expr, &Expr) -> bool,
    (setting, budget): (&Setting, &Budget),
) -> Result<Expr> {
    let (source, mut is_constant) = (expr.arena(), Vec::new());
    let mut is_outermost = Vec::from_iter(source.ids().map(|id| id == expr.root()));
    for id in source.ids() {
        let children = source.children(id);
        is_constant.push(match source.node(id) {
            Stored::Variable(name) => setting.constant(source.name(name)).is_some(),
            _ => children.iter().all(|child| is_constant[child.index()]),
        });
        children.iter().for_each(|child| is_outermost[child.index()] |= !is_constant[id.index()]);
    }
    let (mut arena, mut copies, mut tries) = (Arena::default(), Vec::<NodeId>::new(), 0);
    for id in source.ids() {
        let mut copy = arena.add_like(source, id, |child| copies[child.index()]);
        if is_constant[id.index()] && tries < MOST_GUESSES && is_tried(id, is_outermost[id.index()])
        {
            tries += 1;
            let constant = Expr::copy_of(&arena, copy);
            let form = guess(&constant, |form| is_wanted(&constant, form), (setting, budget))?;
            copy = form.map_or(copy, |form| arena.append(form.arena()));
        }
        copies.push(copy);
    }
    Ok(Expr::copy_of(&arena, copies[expr.root().index()]))
}

/// A form of a constant as a rational combination of π, of square roots or of logarithms of primes,
/// in each of its parts. `is_wanted` is asked before the form is proved.
fn guess(
    term: &Expr,
    is_wanted: impl Fn(&Expr) -> bool,
    (setting, budget): (&Setting, &Budget),
) -> Result<Option<Expr>> {
    let ball = |expr: &Expr| evaluate(expr, &Point::new(), setting, (PRECISION, budget));
    let value = ball(term)?;
    if value.is_guess
        || !value.calls.is_empty()
        || value.root().log2_magnitude_bound().is_none_or(|bits| bits > 40)
    {
        return Ok(None);
    }
    let (bases, mut terms) = (bases(term, setting, budget)?, Vec::new());
    for (part, unit) in
        [(value.root().re(), None), (value.root().im(), Some(setting.spelling(Constant::I)))]
    {
        let mut found = part.contains_zero().then(Vec::new);
        for basis in &bases {
            if found.is_none() {
                let balls = basis.iter().map(|element| Ok(ball(element)?.root().clone()));
                let coefficients = combination(&part, balls.collect::<Result<_>>()?, budget)?;
                found = coefficients.map(|all| Vec::from_iter(all.into_iter().zip(basis.clone())));
            }
        }
        let Some(found) = found else { return Ok(None) };
        let found = found.into_iter().filter(|term| !term.0.numer().is_zero());
        terms
            .extend(found.map(|(c, element)| {
                (c, Vec::from_iter([element].into_iter().chain(unit.clone())))
            }));
    }
    let form = sum(terms);
    let is_proved = is_wanted(&form)
        && defined(Judge::new(&(term - &form), setting, budget)?.prove())? == Some(true);
    Ok(is_proved.then_some(form))
}

/// The sets of numbers to try, from the primes in the term's own numbers and those of its angles.
fn bases(term: &Expr, setting: &Setting, budget: &Budget) -> Result<Vec<Vec<Expr>>> {
    let (arena, mut primes) = (term.arena(), BTreeSet::new());
    for literal in arena.ids().filter_map(|id| arena.literal(id)).filter(|n| !n.is_zero()) {
        let found = budget.attempt(FACTOR_SHARE, || prime_powers(&literal.0.numerator, budget))?;
        primes.extend(found.into_iter().flat_map(|found| found.into_keys()));
    }
    let own = Vec::from_iter(primes.iter().take(2 * MOST_PRIMES).cloned());
    let roots = |primes: &[IBig]| {
        let products = (0..1 << primes.len()).map(|set: usize| {
            primes
                .iter()
                .enumerate()
                .filter(|prime| set >> prime.0 & 1 == 1)
                .map(|prime| prime.1)
                .product::<IBig>()
        });
        let root =
            |n: IBig| if n.is_one() { 1.into() } else { Expr::call("sqrt", [number(&n.into())]) };
        Vec::from_iter(BTreeSet::from_iter(products).into_iter().map(root))
    };
    let mut bases =
        vec![vec![1.into(), setting.spelling(Constant::Pi)], roots(&[2, 3, 5].map(IBig::from))];
    if own.iter().any(|prime| *prime > 5.into()) {
        bases.push(roots(&own[..own.len().min(MOST_PRIMES + 1)]));
    }
    let small = BTreeSet::from_iter(own.into_iter().chain([2, 3, 5].map(IBig::from)));
    bases.push(Vec::from_iter(
        small.into_iter().map(|prime| Expr::call("log", [number(&prime.into())])),
    ));
    Ok(bases)
}

/// The coefficients that seem to give a real number from the `basis`.
fn combination(x: &Ball, basis: Vec<Ball>, budget: &Budget) -> Result<Option<Vec<Q>>> {
    let scale = PRECISION - 40;
    let column = [x].into_iter().chain(&basis).map(|ball| ball.scaled_integer(scale));
    let Some(column) = column.collect::<Option<Vec<_>>>() else { return Ok(None) };
    // The lattice works modulo 1, which is far above the numbers once they are read as this small.
    let above =
        column.iter().map(|x| bit_length(x) as u32).fold(scale, u32::max) + 2 * COEFFICIENT_BITS;
    let rows = short_relations(std::slice::from_ref(&column), above, COEFFICIENT_BITS, budget)?;
    let is_relation = |row: &&Vec<i64>| {
        let gap: IBig = row.iter().zip(&column).map(|(c, x)| x * c).sum();
        row[0] != 0 && gap.abs() < IBig::ONE << 60
    };
    Ok(rows
        .iter()
        .rfind(is_relation)
        .map(|row| row[1..].iter().map(|&c| Q::new((-c).into(), row[0].into())).collect()))
}

/// The sum of multiples of products, with a positive term first if there is one.
fn sum(mut terms: Vec<(Q, Vec<Expr>)>) -> Expr {
    terms.sort_by_key(|term| term.0.is_negative());
    let mut total: Option<Expr> = None;
    for (c, mut factors) in terms {
        factors.retain(|factor| *factor != Expr::from(1));
        let above = Some(c.numer().abs()).filter(|n| !n.is_one()).map(|n| number(&n.into()));
        let term: Expr = above.into_iter().chain(factors).product();
        let term = if c.is_integer() { term } else { term / number(&c.denom().clone().into()) };
        total = Some(match (total, c.is_negative()) {
            (None, false) => term,
            (None, true) => -term,
            (Some(total), false) => total + term,
            (Some(total), true) => total - term,
        });
    }
    total.unwrap_or_else(|| 0.into())
}

//! Short forms of constants. Lattice reduction on a ball proposes one, and the tower proves it.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use num_traits::Signed;
use rustc_hash::FxHashSet;

use super::judge::are_proved_equal;
use super::points::evaluate;
use super::setting::{Constant, Setting};
use super::tower::{Point, Q, number, short_relations};
use crate::algebra::ball::Ball;
use crate::algebra::ring::{IBig, bit_length, prime_powers};
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::{Arena, Expr, NodeId, Stored};
use crate::functions::Function;
use crate::sorting::Arrange;

const PRECISION: u32 = 400;

/// No more constants of one expression are tried.
const MOST_GUESSES: usize = 16;

/// The bits of all the coefficients that are sought: for a linear form, and inside any other.
const LINEAR_BITS: u32 = 128;
const INNER_BITS: u32 = 64;

/// The bits of one coefficient.
const COEFFICIENT_BITS: RangeInclusive<u32> = 4..=14;

/// Square roots of products of this many primes are tried together.
const MOST_PRIMES: usize = 3;

/// The most numbers in a basis that holds a term's own nested roots.
const MOST_ELEMENTS: usize = 16;

/// No form that is not linear beats a constant below this size.
const SHORT: u64 = 6;

/// A constant of this size may be a power of a shorter one, with one of these exponents.
const LONG: u64 = 12;
const EXPONENTS: [u32; 3] = [2, 3, 5];

/// What factoring one literal may cost.
const FACTOR_SHARE: u64 = 100_000;

/// Which forms are sought.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Forms {
    /// Rational combinations of π, of square roots or of logarithms of primes.
    Linear,
    /// Also the inverse, the square root or a power of one.
    Any,
}

/// The expression with proved forms for its constant subterms. `is_tried` is asked of each, and told
/// whether it is a part of no larger constant. `is_wanted` is asked of a constant and its form.
pub fn with_guesses(
    expr: &Expr,
    is_tried: impl Fn(NodeId, bool) -> bool,
    (forms, is_wanted): (Forms, impl Fn(&Expr, &Expr) -> bool),
    formless: &mut FxHashSet<Expr>,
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
            let constant = Expr::copy_of(&arena, copy);
            if !formless.contains(&constant) {
                tries += 1;
                match guess(&constant, forms, |form| is_wanted(&constant, form), (setting, budget))?
                {
                    Some(form) => copy = arena.append(form.arena()),
                    None => drop(formless.insert(constant)),
                }
            }
        }
        copies.push(copy);
    }
    Ok(Expr::copy_of(&arena, copies[expr.root().index()]))
}

/// A proved form of a constant. `is_wanted` is asked before the proof.
fn guess(
    term: &Expr,
    forms: Forms,
    is_wanted: impl Fn(&Expr) -> bool,
    (setting, budget): (&Setting, &Budget),
) -> Result<Option<Expr>> {
    let is_proved = |form: &Expr| -> Result<bool> {
        Ok(is_wanted(form) && are_proved_equal([term, form], setting, budget)?)
    };
    let Some(value) = ball(term, (setting, budget))? else { return Ok(None) };
    let mut bases = Bases::new(term, (setting, budget))?;
    let plain = bases.linear_form(&value, LINEAR_BITS)?;
    if let Some(form) = &plain
        && is_proved(form)?
    {
        return Ok(plain);
    }
    let arena = term.arena();
    let is_surd =
        |id| arena.looks_like_atom(id) && arena.signed_integer(arena.children(id)[0]) != Some(-1);
    if forms == Forms::Linear
        || term.size() < SHORT
        || !is_algebraic(term, setting)
        || !arena.ids().any(is_surd)
    {
        return Ok(None);
    }
    let sign = |x: Expr| if value.re().bounds()[1] < 0.0 { -x } else { x };
    let root = |x: Expr| Expr::call("sqrt", [x]);
    type Transform<'a> = (Expr, Box<dyn Fn(Expr) -> Expr + 'a>);
    let mut transforms: Vec<Transform> =
        vec![(1 / term, Box::new(|x| 1 / x)), (term.pow(2), Box::new(|x| sign(root(x))))];
    for k in EXPONENTS.into_iter().filter(|_| term.size() >= LONG) {
        let base = Expr::call("pow", [sign(term.clone()), Expr::from(1) / i64::from(k)]);
        transforms.push((base, Box::new(move |x| sign(x.pow(i64::from(k))))));
    }
    let mut forms = Vec::new();
    for (image, inverse) in transforms {
        if let Some(value) = ball(&image, (setting, budget))? {
            forms.extend(bases.linear_form(&value, INNER_BITS)?.map(inverse));
        }
    }
    match forms.into_iter().min_by_key(Expr::size) {
        Some(form) if is_proved(&form)? => Ok(Some(form)),
        _ => Ok(None),
    }
}

fn ball(term: &Expr, (setting, budget): (&Setting, &Budget)) -> Result<Option<Ball>> {
    let value = evaluate(term, &Point::new(), setting, (PRECISION, budget))?;
    let is_moderate = value.root().log2_magnitude_bound().is_some_and(|bits| bits <= 40);
    Ok((!value.is_guess && value.calls.is_empty() && is_moderate).then(|| value.root().clone()))
}

/// Whether a constant holds only numbers and roots.
fn is_algebraic(term: &Expr, setting: &Setting) -> bool {
    let arena = term.arena();
    arena.ids().all(|id| match arena.node(id) {
        Stored::Variable(name) => setting.constant(arena.name(name)) == Some(Constant::I),
        Stored::Call(..) => {
            matches!(setting.function_at(arena, id), Some(Function::Sqrt | Function::Cbrt))
        }
        _ => true,
    })
}

/// Sets of real numbers, each with its balls once they are needed.
struct Bases<'a> {
    sets: Vec<(Vec<Expr>, Option<Vec<Ball>>)>,
    context: (&'a Setting, &'a Budget),
}

impl<'a> Bases<'a> {
    fn new(term: &Expr, context: (&'a Setting, &'a Budget)) -> Result<Self> {
        let sets = bases(term, context.0, context.1)?.into_iter().map(|set| (set, None)).collect();
        Ok(Self { sets, context })
    }

    /// A rational combination of one set, in each of the two parts of a value.
    fn linear_form(&mut self, value: &Ball, bits: u32) -> Result<Option<Expr>> {
        let (i, mut terms) = (self.context.0.spelling(Constant::I), Vec::new());
        for (part, unit) in [(value.re(), None), (value.im(), Some(i))] {
            let Some(found) = self.combination(&part, bits)? else { return Ok(None) };
            let found = found.into_iter().filter(|term| !term.0.numer().is_zero());
            terms.extend(
                found.map(|(c, x)| (c, Vec::from_iter([x].into_iter().chain(unit.clone())))),
            );
        }
        Ok(Some(sum(terms)))
    }

    fn combination(&mut self, x: &Ball, bits: u32) -> Result<Option<Vec<(Q, Expr)>>> {
        if x.contains_zero() {
            return Ok(Some(Vec::new()));
        }
        for (set, balls) in &mut self.sets {
            if balls.is_none() {
                let all = set.iter().map(|element| ball(element, self.context));
                let all = all.collect::<Result<Option<Vec<_>>>>()?.unwrap_or_default();
                *balls = Some(all);
            }
            let real = balls.as_ref().filter(|all| all.iter().all(|x| x.im().contains_zero()));
            if let Some(found) =
                real.map(|all| combination(x, all, bits, self.context.1)).transpose()?.flatten()
            {
                return Ok(Some(Vec::from_iter(found.into_iter().zip(set.clone()))));
            }
        }
        Ok(None)
    }
}

/// The sets of numbers to try: from the primes in the term's own numbers and those of its angles, and
/// from its own nested roots.
fn bases(term: &Expr, setting: &Setting, budget: &Budget) -> Result<Vec<Vec<Expr>>> {
    let arena = term.arena();
    let primes_of = |ids: &mut dyn Iterator<Item = NodeId>| -> Result<Vec<IBig>> {
        let mut primes = BTreeSet::new();
        for literal in ids.filter_map(|id| arena.literal(id)).filter(|n| !n.is_zero()) {
            let factor = || prime_powers(&literal.0.numerator, budget);
            primes.extend(
                budget.attempt(FACTOR_SHARE, factor)?.into_iter().flat_map(|x| x.into_keys()),
            );
        }
        Ok(primes.into_iter().take(2 * MOST_PRIMES).collect())
    };
    let is_root = |&id: &NodeId| setting.function_at(arena, id) == Some(Function::Sqrt);
    let radicands = Vec::from_iter(arena.ids().filter(is_root).map(|id| arena.children(id)[0]));
    let (own, below_roots) =
        (primes_of(&mut arena.ids())?, primes_of(&mut radicands.iter().copied())?);
    let small = [2, 3, 5].map(IBig::from);
    let mut bases = vec![roots(&small)];
    for primes in [&below_roots, &own] {
        let set = roots(&primes[..primes.len().min(MOST_PRIMES + 1)]);
        bases
            .extend((primes.iter().any(|p| *p > small[2]) && !bases.contains(&set)).then_some(set));
    }
    let is_nested =
        |&&id: &&NodeId| arena.literal(id).is_none() && arena.children(term.root()) != [id];
    let root = |&id: &NodeId| Expr::call("sqrt", [Expr::copy_of(arena, id)]);
    let nested = Vec::from_iter(radicands.iter().filter(is_nested).map(root));
    let plain = roots(&below_roots[..below_roots.len().min(MOST_PRIMES + 1)]);
    if let [.., last] = &nested[..] {
        let products = plain.iter().skip(1).map(|x| x * last).take(MOST_ELEMENTS / 2);
        let set = [&plain[..plain.len().min(MOST_ELEMENTS / 2)], &nested].concat();
        bases.push(set.into_iter().chain(products).take(MOST_ELEMENTS).collect());
    }
    if !is_algebraic(term, setting) {
        let primes = BTreeSet::from_iter(own.into_iter().chain(small));
        bases.insert(0, vec![1.into(), setting.spelling(Constant::Pi)]);
        bases.push(primes.into_iter().map(|p| Expr::call("log", [number(&p.into())])).collect());
    }
    Ok(bases)
}

/// The square roots of all products of some primes, from 1 up.
fn roots(primes: &[IBig]) -> Vec<Expr> {
    let times = |all: Vec<IBig>, p: &IBig| all.iter().flat_map(|n| [n.clone(), n * p]).collect();
    let root =
        |n: IBig| if n.is_one() { 1.into() } else { Expr::call("sqrt", [number(&n.into())]) };
    BTreeSet::from_iter(primes.iter().fold(vec![IBig::ONE], times)).into_iter().map(root).collect()
}

/// The coefficients that seem to give a real number from the `basis`.
fn combination(x: &Ball, basis: &[Ball], bits: u32, budget: &Budget) -> Result<Option<Vec<Q>>> {
    let bits = bits / (basis.len() as u32).max(1);
    let (scale, bits) =
        (PRECISION - 40, bits.clamp(*COEFFICIENT_BITS.start(), *COEFFICIENT_BITS.end()));
    let column = [x].into_iter().chain(basis).map(|ball| ball.scaled_integer(scale));
    let Some(column) = column.collect::<Option<Vec<_>>>() else { return Ok(None) };
    // The lattice works modulo 1, which is far above the numbers once they are read as this small.
    let above = column.iter().map(|x| bit_length(x) as u32).fold(scale, u32::max) + 2 * bits;
    let rows = short_relations(std::slice::from_ref(&column), above, bits, budget)?;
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
    terms.arrange_by_key(|term| term.0.is_negative());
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

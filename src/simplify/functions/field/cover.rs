//! The cheapest product of pieces that has given exponents, by a beam search. Each step takes the
//! power of one piece that clears some part.

use num_integer::Integer;
use num_traits::Signed;

use super::parts::{Product, scale_to};
use crate::FxIndexSet;
use crate::algebra::ring::IBig;
use crate::budget::{Budget, times};
use crate::error::{Error, Result};
use crate::expr::NodeId;
use crate::normal::Q;
use crate::simplify::functions::linear::scale_size;
use crate::simplify::functions::tuning::{BEAM_DEPTH, BEAM_WIDTH, MOST_EXPONENT, POLE_SIZE};
use crate::sorting::Arrange;

/// A term for a product of parts. One with no term is a relation: its value is 1.
#[derive(Clone)]
pub struct Piece {
    pub term: Option<NodeId>,
    /// Its inverse as one call, if there is such a function.
    pub reciprocal: Option<NodeId>,
    pub size: u64,
    pub value: Product,
}

/// What a part that no piece covers costs.
pub struct Price {
    /// The size of its term, or of its term in an exponent.
    pub size: u64,
    pub is_nonzero: bool,
    pub power: Option<PowerOf>,
}

#[derive(Clone, Copy)]
pub struct PowerOf {
    pub base: usize,
    pub base_size: u64,
    /// Whether the exponent is a number.
    pub is_root: bool,
}

/// Some pieces, by their places, with their exponents.
pub type Choice = Vec<(usize, i64)>;

#[derive(Clone)]
struct State {
    /// The exponents that are left, in units of `1/Search::unit`.
    rest: Vec<i64>,
    scale: Q,
    choice: Choice,
    spent: u64,
    total: u64,
}

struct Search {
    unit: i64,
    prices: Vec<Price>,
}

/// The best few choices, cheapest first.
pub fn cheapest(
    target: &Product,
    pieces: &[Piece],
    price: impl FnMut(usize) -> Result<Price>,
    budget: &Budget,
) -> Result<Vec<Choice>> {
    let all = || pieces.iter().map(|piece| &piece.value).chain([target]).flat_map(|x| &x.exponents);
    let parts = FxIndexSet::from_iter(all().map(|power| *power.0));
    let unit = all().fold(IBig::ONE, |unit, power| unit.lcm(power.1.denom()));
    let small = |n: &IBig| {
        let small = i64::try_from(n).ok().filter(|n| n.abs() <= MOST_EXPONENT);
        small.ok_or_else(|| Error::limit("an exponent is too large to try"))
    };
    let dense = |product: &Product| -> Result<Vec<i64>> {
        let entry =
            |part| product.exponents.get(part).map_or(Ok(0), |e| small(&(e * &unit).to_integer()));
        parts.iter().map(entry).collect()
    };
    let vectors = pieces.iter().map(|piece| dense(&piece.value)).collect::<Result<Vec<_>>>()?;
    let prices = parts.iter().copied().map(price).collect::<Result<_>>()?;
    let search = Search { unit: small(&unit)?, prices };

    let (rest, scale) = (dense(target)?, target.scale.clone());
    let total = search.rest_size(&rest) + scale_size(&scale);
    let mut beam = vec![State { rest, scale, choice: Choice::new(), spent: 0, total }];
    let mut seen = beam.clone();
    for _ in 0..BEAM_DEPTH {
        budget.spend(times([beam.len(), pieces.len(), parts.len(), 40]))?;
        let mut steps = Vec::new();
        for (at, state) in beam.iter().enumerate() {
            for (place, (piece, vector)) in pieces.iter().zip(&vectors).enumerate() {
                if state.choice.iter().all(|chosen| chosen.0 != place) {
                    steps.extend(search.steps(state, piece, vector).map(|step| (step, at, place)));
                }
            }
        }
        steps.arrange_by_key(|step| step.0.total);
        let mut next = Vec::new();
        for (step, at, place) in steps.into_iter().take(4 * BEAM_WIDTH) {
            let Ok(factor) = scale_to(&pieces[place].value.scale, -step.exponent) else { continue };
            let scale = &beam[at].scale * factor;
            let choice = [&beam[at].choice[..], &[(place, step.exponent)]].concat();
            let (total, rest) = (step.total + scale_size(&scale), step.rest);
            let is_worse = |old: &State| {
                old.total <= total && old.rest == rest && old.scale.abs() == scale.abs()
            };
            if !seen.iter().chain(&next).any(is_worse) {
                next.push(State { rest, scale, choice, spent: step.spent, total });
            }
        }
        next.arrange_by_key(|state| state.total);
        next.truncate(BEAM_WIDTH);
        seen.extend(next.iter().cloned());
        beam = next;
    }
    seen.arrange_by_key(|state| state.total);
    Ok(seen.into_iter().take(2).map(|state| state.choice).collect())
}

struct Step {
    exponent: i64,
    rest: Vec<i64>,
    spent: u64,
    total: u64,
}

impl Search {
    fn steps(&self, state: &State, piece: &Piece, vector: &[i64]) -> impl Iterator<Item = Step> {
        let pairs = state.rest.iter().zip(vector).filter(|pair| *pair.1 != 0);
        let mut exponents = Vec::from_iter(pairs.map(|(left, own)| left / own));
        exponents.extend(piece.term.is_none().then_some([1, -1]).into_iter().flatten());
        exponents.sort_unstable();
        exponents.dedup();
        exponents.retain(|k| (1..=MOST_EXPONENT.isqrt()).contains(&k.abs()));
        exponents.into_iter().map(move |exponent| {
            let pairs = state.rest.iter().zip(vector);
            let rest = Vec::from_iter(pairs.map(|(left, own)| left - exponent * own));
            let mut spent = state.spent;
            if piece.term.is_some() {
                let mut powers = vector.iter().zip(&self.prices);
                let has_pole = powers.any(|(own, price)| own * exponent < 0 && !price.is_nonzero);
                spent += piece.size + 1 + 2 * u64::from(exponent.abs() > 1);
                spent += POLE_SIZE * u64::from(has_pole);
            }
            Step { exponent, total: spent + self.rest_size(&rest), rest, spent }
        })
    }

    /// The size of the parts that are left, each with an operator.
    fn rest_size(&self, rest: &[i64]) -> u64 {
        let left = || rest.iter().zip(&self.prices).filter(|pair| *pair.0 != 0);
        let size = |(&e, price): (&i64, &Price)| {
            let (e, is_pole) = (e.abs(), e < 0 && !price.is_nonzero);
            let (pole, is_whole) = (POLE_SIZE * u64::from(is_pole), e % self.unit == 0);
            let Some(PowerOf { base, base_size, is_root }) = price.power else {
                return price.size + 1 + 2 * u64::from(e != self.unit) + pole;
            };
            let is_varying =
                |other: &Price| other.power.is_some_and(|x| x.base == base && !x.is_root);
            let first = left().map(|pair| pair.1).find(|other| is_varying(other));
            match (is_root, first) {
                (true, None) if e == self.unit => base_size + 1 + pole,
                (true, None) if 2 * e == self.unit => base_size + 2 + pole,
                (true, None) => base_size + if is_whole { 3 } else { 5 } + pole,
                (true, Some(_)) => 4 - 2 * u64::from(is_whole),
                (false, first) => {
                    let is_first = first.is_some_and(|first| std::ptr::eq(first, price));
                    price.size
                        + 1
                        + 2 * u64::from(e != self.unit)
                        + u64::from(is_first) * (base_size + 1)
                }
            }
        };
        left().map(size).sum()
    }
}

impl Piece {
    pub fn relation(one: Product) -> Self {
        Self { term: None, reciprocal: None, size: 0, value: one }
    }
}

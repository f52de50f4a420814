//! Writes terms into a scratch arena, and weighs them as it goes.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::term::{is_one, magnitude};
use crate::algebra::ring::Field;
use crate::expr::cost::{Cost, Symbol, Weight, weight};
use crate::expr::{Arena, NodeId, Number, Op, RATIONALS};
use crate::sorting::Arrange;

/// A term of the scratch arena, with its sign kept apart.
#[derive(Clone, Copy)]
pub struct Written {
    pub id: NodeId,
    pub negative: bool,
    pub weight: Weight,
    /// Its nodes as a tree, saturating.
    pub symbols: u32,
}

impl Written {
    pub fn negated_if(self, negate: bool) -> Self {
        Self { negative: self.negative != negate, ..self }
    }
}

pub struct Writer<'a> {
    pub arena: Arena,
    pub cost: &'a dyn Cost,
    /// Whether a coefficient that is a terminating decimal is written as one.
    decimals: bool,
    /// Whether powers with the same exponent share it, as in `(a*b/c)^2`.
    joins_powers: bool,
}

type Factors = SmallVec<[Written; 8]>;

impl<'a> Writer<'a> {
    pub fn new(cost: &'a dyn Cost, decimals: bool, joins_powers: bool) -> Self {
        Self { arena: Arena::default(), cost, decimals, joins_powers }
    }

    /// Copies terms, with their signs, into another arena.
    pub fn export(&mut self, terms: &[Written], target: &mut Arena) -> Vec<NodeId> {
        let roots: Vec<_> = terms.iter().map(|&term| self.signed(term).id).collect();
        let mut copies = FxHashMap::default();
        for id in self.arena.subterms(&roots, |_| false) {
            copies.insert(id, target.add_like(&self.arena, id, |child| copies[&child]));
        }
        roots.iter().map(|root| copies[root]).collect()
    }

    /// The node `id` of `source`, over other children.
    pub fn like(
        &mut self,
        source: &Arena,
        id: NodeId,
        child: impl Fn(NodeId) -> Written,
    ) -> Written {
        let signed = |&id: &NodeId| (id, self.signed(child(id)));
        let mut children: Vec<_> = source.children(id).iter().map(signed).collect();
        children.arrange_by_key(|pair| pair.0);
        let find = |id| children[children.partition_point(|pair| pair.0 < id)].1.id;
        let id = self.arena.add_like(source, id, find);
        self.weighed(id, children.into_iter().map(|pair| pair.1))
    }

    fn weighed(&self, id: NodeId, children: impl IntoIterator<Item = Written>) -> Written {
        let weight = weight(self.cost, self.arena.symbol(id));
        let own = Written { id, negative: false, weight, symbols: 1 };
        children.into_iter().fold(own, |sum, child| Written {
            weight: sum.weight.saturating_add(child.weight),
            symbols: sum.symbols.saturating_add(child.symbols),
            ..sum
        })
    }

    /// Where a sign ends up is for tidying to decide, so it has no weight here.
    fn signed(&mut self, term: Written) -> Written {
        let id = if term.negative { self.arena.add_neg(term.id) } else { term.id };
        Written { id, negative: false, ..term }
    }

    /// `a op b`, without their signs.
    fn binary(&mut self, op: Op, a: Written, b: Written) -> Written {
        let id = self.arena.add_binary(op, a.id, b.id);
        self.weighed(id, [a, b])
    }

    fn literal(&mut self, number: Number) -> Written {
        let id = self.arena.add_literal(number);
        self.weighed(id, [])
    }

    /// What one more factor of this weight adds to a product.
    pub fn as_factor(&self, factor: Weight) -> Weight {
        factor.saturating_add(weight(self.cost, Symbol::Mul))
    }

    pub fn sum(&mut self, terms: &[Written]) -> Written {
        let start = terms.iter().position(|term| !term.negative).unwrap_or(0);
        let Some(&first) = terms.get(start) else { return self.literal(0.into()) };
        let rest = terms[..start].iter().chain(&terms[start + 1..]);
        let add = |sum, &term: &Written| {
            self.binary(if term.negative == first.negative { Op::Add } else { Op::Sub }, sum, term)
        };
        Written { negative: first.negative, ..rest.fold(first, add) }
    }

    pub fn quotient(&mut self, top: &[Written], bottom: &[Written]) -> Written {
        let negative = top.iter().chain(bottom).fold(false, |sign, factor| sign != factor.negative);
        let [top, bottom] = [top, bottom]
            .map(|side| side.iter().copied().reduce(|a, b| self.binary(Op::Mul, a, b)));
        let top = top.unwrap_or_else(|| self.literal(1.into()));
        Written { negative, ..bottom.map_or(top, |bottom| self.binary(Op::Div, top, bottom)) }
    }

    /// A number times powers.
    pub fn product(&mut self, coefficient: &Number, powers: &[(Written, i32)]) -> Written {
        let mut sides = self.coefficient(magnitude(coefficient), powers.is_empty());
        for (at, &(base, exponent)) in powers.iter().enumerate() {
            let joins = self.joins_powers;
            let is_alike = |power: &&(Written, i32)| joins && power.1.abs() == exponent.abs();
            if exponent.abs() == 1 {
                sides[usize::from(exponent < 0)].push(base);
            } else if !powers[..at].iter().any(|power| is_alike(&power)) {
                let mut inner = [Factors::new(), Factors::new()];
                for &(base, exponent) in
                    [&powers[at]].into_iter().chain(powers[at + 1..].iter().filter(is_alike))
                {
                    inner[usize::from(exponent < 0)].push(base);
                }
                let below = inner[0].is_empty();
                let base = self.quotient(&inner[usize::from(below)], &inner[usize::from(!below)]);
                let n = self.literal(exponent.abs().into());
                let power = self.binary(Op::Pow, base, n);
                sides[usize::from(below)]
                    .push(power.negated_if(base.negative && exponent % 2 != 0));
            }
        }
        self.quotient(&sides[0], &sides[1]).negated_if(coefficient.is_negative())
    }

    /// What a number that is not negative puts above the bar, and below it.
    fn coefficient(&mut self, number: Number, is_alone: bool) -> [Factors; 2] {
        let is_decimal = |number: &Number| self.decimals && number.decimal_places().is_some();
        let one = || Number::from(1);
        let sides = if number.is_integer() || is_decimal(&number) {
            [number, one()]
        } else {
            match RATIONALS.inverse(&number.0).map(Number) {
                Ok(inverse) if !is_alone && is_decimal(&inverse) => [one(), inverse],
                _ => [number.numerator(), number.denominator()],
            }
        };
        sides.map(|n| (!is_one(&n)).then(|| self.literal(n)).into_iter().collect())
    }
}

//! Sums as one circuit of additions and products, which is improved a sum at a time.
//!
//! A primitive sum is stored once, expanded, and is computed as two terms over shorter sums. It starts
//! with a step of Horner's rule. It then tries that step in each other part, and a step of division
//! by each sum that is computed anyway, and keeps whatever leaves the whole circuit no dearer.
//!
//! Invariant: the price is that of the nodes that are held, and a node that is held holds its operands.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Search;
use super::term::{Id, Term, descending, is_one, magnitude, scaled, shared_powers, zip};
use super::write::Written;
use crate::error::Result;
use crate::expr::cost::Symbol;
use crate::simplify::tuning::shapes::{MOST_REWIRED, MOST_SWEEPS};
use crate::sorting::Arrange;
use crate::{FxIndexMap, FxIndexSet};

/// A node by its index, and whether it is negated.
type Wire = (usize, bool);

struct Node {
    price: u64,
    /// A power has its base twice. A sum has none until it is split.
    operands: Option<[Wire; 2]>,
    holders: u32,
}

#[derive(Default)]
pub struct Circuit {
    /// By their value, whose coefficient is positive.
    nodes: FxIndexMap<Term, Node>,
    price: u64,
    unsplit: Vec<usize>,
    /// The steps of Horner's rule that have been made, by the sum and the part.
    steps: FxHashMap<(usize, Id), [Wire; 2]>,
    /// The sums that are written, and stay as they are.
    finished: Vec<usize>,
}

impl Circuit {
    /// Holds a node, or lets go of it. Returns how many nodes that visited.
    fn hold(&mut self, (root, _): Wire, holds: bool) -> usize {
        let (mut pending, mut visited) = (SmallVec::<[usize; 32]>::from_iter([root]), 0);
        while let Some(at) = pending.pop() {
            let node = &mut self.nodes[at];
            node.holders = if holds { node.holders + 1 } else { node.holders - 1 };
            if node.holders == u32::from(holds) {
                self.price = if holds { self.price + node.price } else { self.price - node.price };
                pending.extend(node.operands.into_iter().flatten().map(|wire| wire.0));
            }
            visited += 1;
        }
        visited
    }

    /// Gives a node that is held other operands, and returns its old ones with the nodes visited.
    fn rewire(&mut self, at: usize, new: [Wire; 2]) -> ([Wire; 2], usize) {
        let old = self.nodes[at].operands.replace(new).unwrap_or(new);
        let changes = new.map(|wire| (wire, true)).into_iter().chain(old.map(|wire| (wire, false)));
        (old, changes.map(|(wire, holds)| self.hold(wire, holds)).sum())
    }

    fn value(&self, at: usize) -> &Term {
        self.nodes.get_index(at).expect("a wire holds the index of a node").0
    }

    /// The part that a node is, if it is no more than that.
    fn part(&self, at: usize) -> Option<Id> {
        let Term { coefficient, powers } = self.value(at);
        if let [(part, 1)] = powers[..] { is_one(coefficient).then_some(part) } else { None }
    }
}

impl Search<'_> {
    /// Collected terms as a part of the circuit, if that adds less than `to_beat` to its price.
    /// Horner's rule starts in this `order`, and improving it may cost `share`.
    pub fn wired(
        &mut self,
        terms: &[Term],
        order: &[Id],
        to_beat: u64,
        share: u64,
    ) -> Result<Option<(Term, Written)>> {
        let start = |this: &mut Self| {
            let value = this.parts.primitive(terms, shared_powers(terms))?;
            Ok((this.wire(&value, order)?, value))
        };
        let Some((root, value)) = self.attempt(share / 2, start)? else {
            // What is left to split would be too much for the next sum as well.
            self.circuit = Circuit::default();
            return Ok(None);
        };
        let before = self.circuit.price;
        self.circuit.hold(root, true);
        self.attempt(share, |this| {
            for _ in 0..MOST_SWEEPS {
                let price = this.circuit.price;
                this.sweep(root, order)?;
                if this.circuit.price == price {
                    break;
                }
            }
            Ok(())
        })?;
        if self.circuit.price - before >= to_beat {
            self.circuit.hold(root, false);
            return Ok(None);
        }
        for (at, part) in self.open_sums(root) {
            let mut written = Vec::new();
            for (operand, negative) in self.circuit.nodes[at].operands.into_iter().flatten() {
                let term = self.circuit.value(operand).clone();
                written.push(self.write_as_known(&term)?.negated_if(negative));
            }
            let written = self.writer.sum(&written);
            self.offer(part, written);
            self.circuit.finished.push(at);
        }
        Ok(Some((value.clone(), self.write_as_known(&value)?)))
    }

    /// The sums that `root` needs and that are not yet written, each after those that it needs.
    fn open_sums(&self, (root, _): Wire) -> Vec<(usize, Id)> {
        let (mut pending, mut seen, mut sums) = (vec![root], FxHashSet::default(), Vec::new());
        while let Some(at) = pending.pop() {
            let part = self.circuit.part(at);
            if seen.insert(at) && part.is_none_or(|part| self.known(part).is_none()) {
                sums.extend(part.map(|part| (at, part)));
                let operands = self.circuit.nodes[at].operands.into_iter().flatten();
                pending.extend(operands.map(|wire| wire.0));
            }
        }
        sums.arrange_by_costly_key(|&(_, part)| self.parts.terms(part).len());
        sums
    }

    /// Tries every move at every sum that is not too long, from the shortest up.
    fn sweep(&mut self, root: Wire, order: &[Id]) -> Result<()> {
        let open = self.open_sums(root);
        let all = self.circuit.finished.iter().chain(open.iter().map(|sum| &sum.0));
        let parts = all.filter_map(|&at| self.circuit.part(at));
        let mut divisors = Vec::from_iter(parts.map(|part| (part, self.parts.terms(part))));
        self.parts.pay_for(4 * divisors.len())?;
        divisors.arrange_by_key(|divisor| divisor.1.len());
        for (at, sum) in open {
            let terms = self.parts.terms(sum);
            if !(3..=MOST_REWIRED).contains(&terms.len()) || self.circuit.nodes[at].holders == 0 {
                continue;
            }
            for part in FxIndexSet::from_iter(terms.iter().flat_map(|t| &t.powers).map(|p| p.0)) {
                if let Some(step) = self.horner_step(at, &terms, part)? {
                    self.try_operands(at, step, order)?;
                }
            }
            // A divisor with fewer than half of the terms seldom pays.
            let shorter = |len| divisors.partition_point(|divisor| divisor.1.len() < len);
            let divisors = &divisors[shorter(terms.len().div_ceil(2))..shorter(terms.len())];
            self.parts.pay_for(divisors.len())?;
            for (divisor, inside) in divisors {
                if let Some(step) = self.division_step(&terms, *divisor, inside)? {
                    self.try_operands(at, step, order)?;
                }
            }
        }
        Ok(())
    }

    fn try_operands(&mut self, at: usize, operands: [Wire; 2], order: &[Id]) -> Result<()> {
        self.split_all(order)?;
        let price = self.circuit.price;
        let (old, visited) = self.circuit.rewire(at, operands);
        if self.circuit.price > price {
            self.circuit.rewire(at, old);
        }
        self.parts.pay_for(visited)
    }

    /// The terms with the lowest power of `part` and the others, unless there are no others.
    fn horner_step(&mut self, at: usize, terms: &[Term], part: Id) -> Result<Option<[Wire; 2]>> {
        if let Some(&step) = self.circuit.steps.get(&(at, part)) {
            return Ok(Some(step));
        }
        self.parts.pay_for(terms.len())?;
        let lowest = terms.iter().map(|term| term.exponent(part)).min();
        let is_higher = |term: &Term| Some(term.exponent(part)) > lowest;
        if !terms.iter().any(is_higher) {
            return Ok(None);
        }
        let (higher, others): (Vec<_>, Vec<_>) = terms.iter().cloned().partition(is_higher);
        let step = [self.node_for_sum(&higher)?, self.node_for_sum(&others)?];
        self.circuit.steps.insert((at, part), step);
        Ok(Some(step))
    }

    /// The multiple of a shorter sum that has the same first term, and the remainder, if the multiple
    /// has no monomial that `terms` lack. The multiplier divides by nothing.
    fn division_step(
        &mut self,
        terms: &[Term],
        divisor: Id,
        inside: &[Term],
    ) -> Result<Option<[Wire; 2]>> {
        if zip(&terms[0].powers, &inside[0].powers).any(|(_, i, j)| i < j) {
            return Ok(None);
        }
        self.parts.pay(&inside[..2])?;
        let multiplier = terms[0].over(&inside[0])?;
        let is_there = |term: &Term| {
            let Ok(term) = term.times(&multiplier) else { return false };
            terms.binary_search_by(|other| descending(&other.powers, &term.powers)).is_ok()
        };
        if !multiplier.coefficient.is_integer() || !inside[1..].iter().all(is_there) {
            return Ok(None);
        }
        let taken = scaled(inside, &multiplier.clone().negated_if(true))?;
        let remainder = self.parts.collect([terms, &taken].concat())?;
        let multiple = multiplier.times(&Term::monomial([(divisor, 1)]))?;
        Ok(Some([self.node(&multiple), self.node_for_sum(&remainder)?]))
    }

    fn node_for_sum(&mut self, terms: &[Term]) -> Result<Wire> {
        let value = self.parts.primitive(terms, shared_powers(terms))?;
        Ok(self.node(&value))
    }

    /// The node for a term, with every sum in it split.
    fn wire(&mut self, term: &Term, order: &[Id]) -> Result<Wire> {
        let wire = self.node(term);
        self.split_all(order).map(|()| wire)
    }

    /// Gives each new sum a step of Horner's rule, in the first part of `order` that makes one.
    fn split_all(&mut self, order: &[Id]) -> Result<()> {
        while let Some(&at) = self.circuit.unsplit.last() {
            let terms = self.circuit.part(at).map(|sum| self.parts.terms(sum)).unwrap_or_default();
            let own = terms.iter().flat_map(|term| &term.powers).map(|power| &power.0);
            let place = self.circuit.unsplit.len() - 1;
            let mut steps = order.iter().chain(own).map(|&part| self.horner_step(at, &terms, part));
            let step = steps.find_map(Result::transpose).transpose()?;
            self.circuit.nodes[at].operands = step;
            self.circuit.unsplit.swap_remove(place);
        }
        Ok(())
    }

    /// A product is its last factor times the rest, but a coefficient stays outside a monomial. This
    /// recurses on the powers of a term, which are few.
    fn node(&mut self, term: &Term) -> Wire {
        let negative = term.coefficient.is_negative();
        let term = Term { coefficient: magnitude(&term.coefficient), powers: term.powers.clone() };
        if let Some(at) = self.circuit.nodes.get_index_of(&term) {
            return (at, negative);
        }
        let is_monic = is_one(&term.coefficient);
        let (symbol, operands) = match term.powers[..] {
            [] => (None, None),
            [(part, 1)] if is_monic => (self.known(part).is_none().then_some(Symbol::Add), None),
            [(part, n)] if is_monic => {
                let base = self.node(&Term::monomial([(part, 1)]));
                (Some(Symbol::Pow(Some(n.abs().into()))), Some([base; 2]))
            }
            [.., last] if is_monic || self.parts.is_sum(last.0) && term.powers.len() > 1 => {
                let factors = [term.without(last.0), Term::monomial([last])];
                (Some(Symbol::Mul), Some(factors.map(|factor| self.node(&factor))))
            }
            _ => {
                let factors =
                    [Term::number(term.coefficient.clone()), Term::monomial(term.powers.clone())];
                (Some(Symbol::Mul), Some(factors.map(|factor| self.node(&factor))))
            }
        };
        let price = symbol.map_or(0, |symbol| self.writer.cost.price(symbol).into());
        let (at, _) = self.circuit.nodes.insert_full(term, Node { price, operands, holders: 0 });
        self.circuit.unsplit.extend((symbol == Some(Symbol::Add)).then_some(at));
        (at, negative)
    }
}

//! Moves that bracket terms with something in common: common factors and denominators of some or
//! all of the terms, collecting in a part, and Horner's rule.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::term::{Id, Powers, Term, lowest_powers, magnitude, shared_powers};
use super::{Search, Shape};
use crate::FxIndexMap;
use crate::error::Result;
use crate::expr::Number;
use crate::expr::cost::{Symbol, Weight, weight};
use crate::simplify::tuning::shapes::{MOST_PEELED, MOST_SPLITS};
use crate::sorting::Arrange;

/// Something that several terms may have in common.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Shared {
    /// A part above the bar, or below it.
    Part {
        part: Id,
        below: bool,
    },
    Coefficient(Number),
    Denominator(Number),
}

/// The terms that share something, and what each would save by taking it outside brackets.
struct Group {
    shared: Shared,
    members: Vec<usize>,
    saving: Weight,
}

impl Group {
    fn gain(&self) -> Weight {
        self.saving.saturating_mul(self.members.len().saturating_sub(1) as Weight)
    }
}

impl Search<'_> {
    /// Takes out what all terms share, or else brackets the groups that promise most.
    pub fn group_greedily(&mut self, terms: &[Term], shapes: &mut Vec<Shape>) -> Result<()> {
        let shared = shared_powers(terms);
        let has_factor = !shared.is_empty();
        shapes.push(vec![self.parts.primitive(terms, shared)?]);
        if has_factor {
            return Ok(());
        }
        let mut groups = self.groups(terms)?;
        if let Some(&Group { shared: Shared::Part { part, .. }, .. }) = groups.first() {
            let coefficients = by_exponent(terms, part);
            if coefficients.len() > MOST_PEELED {
                shapes.push(self.horner(part, coefficients)?);
                return Ok(());
            }
        }
        // A gain only falls as terms are taken, so it is brought up to date when it comes first.
        let gains = groups.iter().enumerate().map(|(at, group)| (group.gain(), Reverse(at)));
        let mut queue: BinaryHeap<_> = gains.collect();
        let (mut taken, mut placed) = (vec![false; terms.len()], Vec::new());
        while let Some((gain, Reverse(at))) = queue.pop() {
            let group = &mut groups[at];
            self.budget.store(group.members.len() as u64)?;
            group.members.retain(|&member| !taken[member]);
            if group.members.len() > 1 && group.gain() < gain {
                queue.push((group.gain(), Reverse(at)));
            } else if group.members.len() > 1 {
                group.members.iter().for_each(|&member| taken[member] = true);
                let members = group.members.iter().map(|&member| terms[member].clone());
                placed.push((group.members[0], self.parts.bracket(members.collect())?));
            }
        }
        if !placed.is_empty() {
            placed.extend(terms.iter().cloned().enumerate().filter(|(at, _)| !taken[*at]));
            placed.arrange_by_key(|pair| pair.0);
            shapes.push(placed.into_iter().map(|pair| pair.1).collect());
        }
        Ok(())
    }

    /// A common denominator, a split on each thing that terms share, and collecting in each part.
    pub fn regroup(&mut self, _: Id, terms: &[Term], shapes: &mut Vec<Shape>) -> Result<()> {
        let groups = self.groups(terms)?;
        for group in groups.iter().take(MOST_SPLITS) {
            shapes.push(self.split(terms, |at| group.members.binary_search(&at).is_ok())?);
            if let Shared::Part { part, .. } = group.shared {
                let coefficients = by_exponent(terms, part);
                if (3..terms.len()).contains(&coefficients.len()) {
                    shapes.push(self.collected(part, coefficients)?);
                }
            }
        }
        // What is left without the constant, and the terms that share nothing, may have factors.
        let mut shares = vec![false; terms.len()];
        for group in groups.iter().filter(|group| matches!(group.shared, Shared::Part { .. })) {
            group.members.iter().for_each(|&member| shares[member] = true);
        }
        shapes.push(self.split(terms, |at| shares[at])?);
        if terms.len() <= MOST_SPLITS {
            shapes.push(vec![self.parts.primitive(terms, lowest_powers(terms))?]);
        }
        shapes.push(vec![self.parts.primitive(terms, Powers::new())?]);
        Ok(())
    }

    /// The chosen terms and the others, each in brackets.
    pub fn split(&mut self, terms: &[Term], chosen: impl Fn(usize) -> bool) -> Result<Shape> {
        let mut sides = [Vec::new(), Vec::new()];
        for (at, term) in terms.iter().enumerate() {
            sides[usize::from(chosen(at) != chosen(0))].push(term.clone());
        }
        let sides = sides.into_iter().filter(|side| !side.is_empty());
        sides.map(|side| self.parts.bracket(side)).collect()
    }

    /// The groups of two or more terms, by falling gain.
    fn groups(&mut self, terms: &[Term]) -> Result<Vec<Group>> {
        self.parts.pay(terms)?;
        let mut members = FxIndexMap::<Shared, Vec<usize>>::default();
        for (at, Term { coefficient, powers }) in terms.iter().enumerate() {
            let parts = powers.iter().map(|&(part, n)| Shared::Part { part, below: n < 0 });
            let whole = magnitude(coefficient);
            let is_fraction = !whole.is_integer();
            let has_numerator = !whole.0.numerator.is_one();
            let numbers = [
                is_fraction.then(|| Shared::Denominator(whole.denominator())),
                has_numerator.then_some(Shared::Coefficient(whole)),
            ];
            for shared in parts.chain(numbers.into_iter().flatten()) {
                members.entry(shared).or_default().push(at);
            }
        }
        let mut groups = Vec::new();
        for (shared, members) in members.into_iter().filter(|(_, members)| members.len() > 1) {
            let own = match &shared {
                Shared::Part { part, .. } => self.best(*part, 0)?.weight,
                Shared::Coefficient(number) | Shared::Denominator(number) => {
                    weight(self.writer.cost, Symbol::Number(number))
                }
            };
            groups.push(Group { shared, members, saving: self.writer.as_factor(own) });
        }
        groups.retain(|group| {
            group.members.len() < terms.len() || matches!(group.shared, Shared::Part { .. })
        });
        groups.arrange_by_key(|group| Reverse(group.gain()));
        Ok(groups)
    }

    fn collected(&mut self, part: Id, coefficients: BTreeMap<i32, Vec<Term>>) -> Result<Shape> {
        let term = |(exponent, terms): (i32, Vec<Term>)| {
            let factor = self.parts.primitive(&terms, shared_powers(&terms))?;
            factor.times(&Term::monomial([(part, exponent)]))
        };
        coefficients.into_iter().rev().map(term).collect()
    }

    /// Each bracket is written before the next is put around it, so nothing recurses on the degree.
    fn horner(&mut self, part: Id, coefficients: BTreeMap<i32, Vec<Term>>) -> Result<Shape> {
        let mut inner: Option<(Term, i32)> = None;
        for (exponent, terms) in coefficients.into_iter().rev() {
            let mut sum = vec![self.parts.bracket(terms)?];
            if let Some((bracket, above)) = inner {
                let [high, low] = [above, exponent].map(|n| Term::monomial([(part, n)]));
                sum.push(bracket.times(&high.over(&low)?)?);
            }
            let bracket = self.parts.bracket(sum)?;
            for (sum, _) in self.parts.sums_in(&bracket) {
                self.best(sum, 0)?;
            }
            inner = Some((bracket, exponent));
        }
        let outer = |(bracket, n): (Term, i32)| bracket.times(&Term::monomial([(part, n)]));
        inner.into_iter().map(outer).collect()
    }
}

/// The terms of the coefficient of each power of `part`.
fn by_exponent(terms: &[Term], part: Id) -> BTreeMap<i32, Vec<Term>> {
    let mut coefficients = BTreeMap::<i32, Vec<Term>>::new();
    for term in terms {
        coefficients.entry(term.exponent(part)).or_default().push(term.without(part));
    }
    coefficients
}

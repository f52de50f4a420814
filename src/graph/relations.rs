//! What the merges say to algebra. A relation that is linear in some generator is solved for it.
//! The others rewrite their leading monomials, and are completed as Buchberger did, on a share.
//!
//! Invariant: a relation holds no generator that was solved before it, and a nonlinear one none at
//! all. So reduction ends.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::classes::Source;
use super::forms::{Forms, Path, variables};
use super::plan::{Layout, Move, Plan};
use super::record::{Lemma, Reason, backwards};
use super::tuning::{LOOK_COST, MOST_RELATION_TERMS};
use crate::algebra::poly::{Poly, Power, Var, monomial};
use crate::algebra::ring::{Field, IBig, Ring};
use crate::budget::times;
use crate::error::{Error, Result, defined};
use crate::normal::polys::{IMAGINARY, is_scalar};
use crate::normal::{Form, export};
use crate::sorting::Arrange;

#[derive(Clone, Default)]
pub struct Relations {
    solved: FxHashMap<Var, Move>,
    /// How many generators were solved in terms of each. The lightest is solved next, as in a
    /// union by size, so that chains of them stay short.
    weights: FxHashMap<Var, u64>,
    /// The others, each with its generators.
    nonlinear: Vec<(Move, Vec<Var>)>,
    /// Nonlinear relations that a later one reduces.
    pub again: VecDeque<Lemma>,
    pub pairs: VecDeque<[Move; 2]>,
    /// Whether some relation was too large to use, or could not be solved.
    pub has_gaps: bool,
}

impl Relations {
    pub fn is_empty(&self) -> bool {
        self.solved.is_empty() && self.nonlinear.is_empty()
    }

    /// Whether every relation was solved, so that reduced forms are equal only if they are the same.
    pub fn is_solved(&self) -> bool {
        self.nonlinear.is_empty() && !self.has_gaps
    }

    /// Reduces a form, but not the arguments of its atoms.
    pub fn reduce(&self, form: Arc<Form>, forms: &mut Forms) -> Result<Path> {
        let mut path = Path::at(form);
        while !self.is_empty() {
            let layout = Layout::shallow(&path.end);
            let mut plan = Plan::new(&layout);
            for (index, site) in layout.sites().enumerate() {
                let looks = [site.poly.power_count(), 1 + self.nonlinear.len(), LOOK_COST];
                forms.normalizer.budget().spend(times(looks))?;
                if site.poly.monomials().all(|powers| self.first(powers).is_none()) {
                    continue;
                }
                let mut terms = Vec::new();
                for (powers, c) in site.poly.iter() {
                    let (mut rest, mut stand_ins) = (powers.to_vec(), Vec::new());
                    while let Some(found) = self.first(&rest) {
                        stand_ins.push(plan.take(found, &mut rest, false)?);
                    }
                    terms.push(([rest, stand_ins].concat(), c.clone()));
                }
                plan.change(index, terms, forms)?;
            }
            if plan.is_empty() {
                break;
            }
            path = path.then(plan.carry_out(forms)?);
        }
        Ok(path)
    }

    fn first(&self, powers: &[Power]) -> Option<&Move> {
        let mut others = self.nonlinear.iter().map(|relation| &relation.0);
        let solved = powers.iter().find_map(|power| self.solved.get(&power.var()));
        solved.or_else(|| others.find(|found| monomial::divides(&found.head, powers)))
    }

    /// Takes in that the sides of a lemma are equal. If that is new, it gives a generator that every
    /// form holds that it reduces. A difference that `is_absurd` is a `Rule` error.
    pub fn relate(
        &mut self,
        (lemma, source): (Lemma, Source),
        is_absurd: impl Fn(&Form, &Forms) -> bool,
        forms: &mut Forms,
    ) -> Result<Option<Var>> {
        let mut reduce = |side| self.reduce(forms.normalizer.form(side)?, forms);
        let (left, right) = (reduce(lemma.sides[0])?, reduce(lemma.sides[1])?);
        let fractions = forms.normalizer.fractions().clone();
        let difference = fractions.sub(&left.end, &right.end)?;
        if difference.numerator.is_empty() {
            return Ok(None);
        }
        if is_scalar(&difference.numerator) || is_absurd(&difference, forms) {
            let [a, b] = [&left, &right].map(|side| export::excerpt(&forms.normalizer, &side.end));
            return Err(Error::rule(format!("they imply {} = {}", a?, b?)));
        }
        let head = match difference.numerator.len() {
            ..=MOST_RELATION_TERMS => self.head(&difference, source, forms)?,
            _ => None,
        };
        let Some((head, coefficient)) = head else {
            self.has_gaps = true;
            return Ok(None);
        };
        let chain = || backwards(&left.steps).chain([lemma]).chain(right.steps.clone()).collect();
        let sides = [forms.term(&left.end)?, forms.term(&right.end)?];
        let lemma = forms.record.note(sides, || Reason::Chain(chain()));
        // A proof reads better if the head is on the left.
        let is_left = left.end.numerator.monomials().any(|powers| powers == head);
        let found = match is_left {
            true => Move { lemma, left: left.end, head, coefficient },
            false => {
                let coefficient = fractions.neg(coefficient);
                Move { lemma: lemma.reversed(), left: right.end, head, coefficient }
            }
        };
        Ok(Some(self.insert(found, variables(&difference))))
    }

    fn insert(&mut self, found: Move, generators: Vec<Var>) -> Var {
        let (var, is_solved) = (found.head[0].var(), monomial::degree(&found.head) == 1);
        let is_reduced = |(older, generators): &mut (Move, Vec<Var>)| {
            is_solved && generators.contains(&var) || monomial::divides(&found.head, &older.head)
        };
        self.again.extend(self.nonlinear.extract_if(.., is_reduced).map(|older| older.0.lemma));
        if is_solved {
            let weight = self.weights.remove(&var).unwrap_or(0).saturating_add(1);
            for other in generators {
                let own = self.weights.entry(other).or_default();
                *own = own.saturating_add(weight);
            }
            self.solved.insert(var, found);
        } else {
            let overlaps = |older: &&Move| !monomial::gcd(&older.head, &found.head).is_empty();
            let older = self.nonlinear.iter().map(|relation| &relation.0).filter(overlaps);
            self.pairs.extend(older.map(|older| [older.clone(), found.clone()]));
            self.nonlinear.push((found, generators));
        }
        var
    }

    /// The monomial to solve a relation for, and its coefficient, which has an inverse with no pole.
    fn head(
        &self,
        difference: &Form,
        source: Source,
        forms: &mut Forms,
    ) -> Result<Option<(Vec<Power>, Form)>> {
        let (normalizer, poly) = (&forms.normalizer, &difference.numerator);
        let coefficient = |poly: Poly<IBig>| -> Result<Option<Form>> {
            let c = normalizer.fractions().reduce(poly, difference.denominator.clone())?;
            let is_unit = is_scalar(&c.numerator);
            Ok((is_unit && defined(normalizer.fractions().inverse(&c))?.is_some()).then_some(c))
        };
        let mut candidates = variables(difference);
        let arguments = candidates.iter().flat_map(|&var| forms.arguments(var));
        let inner = FxHashSet::from_iter(arguments.flat_map(|a| normalizer.generators_of(&a)));
        normalizer.budget().spend(times([inner.len() + poly.power_count(), 15 * LOOK_COST]))?;
        candidates.retain(|var| {
            !inner.contains(var)
                && poly.degree(*var) == 1
                && difference.denominator.degree(*var) == 0
        });
        // A fact defines a variable if it can, and an axiom the newest of its atoms.
        candidates.arrange_by_key(|&var| {
            let is_atom = normalizer.parts_of(var).is_some();
            let weight = self.weights.get(&var).copied().unwrap_or(0);
            (is_atom == (source == Source::Fact), weight, Reverse(if is_atom { var } else { 0 }))
        });
        for var in candidates {
            if let Some(c) = coefficient(poly.leading_in(var))? {
                return Ok(Some((vec![Power::new(var, 1)], c)));
            }
        }
        let real = |powers: &[Power]| powers.iter().take_while(|x| x.var() != IMAGINARY).count();
        let monomials = poly.monomials().map(|powers| &powers[..real(powers)]);
        let Some(head) = monomials.max_by_key(|powers| (monomial::degree(powers), *powers)) else {
            return Ok(None);
        };
        let leading = poly.iter().filter(|(powers, _)| powers[..real(powers)] == *head);
        let terms = leading.map(|(powers, c)| (powers[head.len()..].to_vec(), c.clone()));
        Ok(coefficient(forms.collect(terms.collect())?)?.map(|c| (head.to_vec(), c)))
    }
}

/// The two things that a pair of relations makes of the least monomial that both rewrite.
pub fn critical(pair: &[Move; 2], forms: &mut Forms) -> Result<Lemma> {
    let both = monomial::lcm(&pair[0].head, &pair[1].head);
    let form = forms.normalizer.fractions().whole(Poly::term(both.iter().copied(), IBig::ONE));
    let layout = Layout::shallow(&Arc::new(form));
    let mut step = |found: &Move| {
        let (mut plan, mut rest) = (Plan::new(&layout), both.clone());
        let stand_in = plan.take(found, &mut rest, true)?;
        plan.change(0, vec![([rest, vec![stand_in]].concat(), IBig::ONE)], forms)?;
        plan.carry_out(forms).map(|path| path.steps[0])
    };
    let (first, second) = (step(&pair[0])?, step(&pair[1])?);
    let chain = || Reason::Chain(vec![first.reversed(), second]);
    Ok(forms.record.note([first.sides[1], second.sides[1]], chain))
}

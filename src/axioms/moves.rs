//! Finds the instances that apply at a term of a polynomial.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::matching::{Binding, defined};
use super::pattern::Piece;
use super::{Instance, Rewriter, is_unit};
use crate::algebra::poly::{Poly, Power, Var, monomial};
use crate::algebra::ring::{IBig, IntegralDomain, Ring};
use crate::budget::times;
use crate::error::Result;
use crate::expr::NodeId;
use crate::normal::polys::Scalars;
use crate::normal::{Form, as_number};

/// The cost of looking at one generator for one piece of a pattern.
const LOOK_COST: usize = 20;

/// The numerator or the denominator of a form, with the other of the two.
#[derive(Clone, Copy)]
pub struct Site<'f> {
    pub poly: &'f Poly<IBig>,
    pub other: &'f Poly<IBig>,
}

/// An instance, solved for one term of its left side's numerator.
#[derive(Clone)]
pub struct Move<'a> {
    pub instance: Arc<Instance<'a>>,
    pub head: usize,
}

impl Move<'_> {
    pub fn left(&self) -> &Form {
        &self.instance.forms[0]
    }

    pub fn head(&self) -> &[Power] {
        self.left().numerator.monomial(self.head)
    }

    pub fn head_coefficient(&self) -> &IBig {
        &self.left().numerator.coefficients()[self.head]
    }

    /// What tells this move from others.
    pub fn key(&self) -> ([NodeId; 2], usize) {
        (self.instance.sides, self.head)
    }

    /// Whether it takes nothing from a term but its head, so that another move may take the rest.
    pub fn takes_only_its_head(&self) -> bool {
        self.head_coefficient().is_one() && self.left().denominator.is_constant()
    }
}

/// A binding, and the atom from which it was found.
pub struct Candidate {
    binding: Binding,
    trigger: Option<Var>,
}

impl<'a> Rewriter<'a> {
    /// The bindings in which the piece `first` of an axiom matches in `term`, a term of `site`.
    pub(super) fn candidates(
        &mut self,
        (axiom, first): (usize, usize),
        term: (&[Power], &IBig),
        site: Site,
    ) -> Result<Vec<Candidate>> {
        let (by_atoms, piece) = (self.axioms[axiom].by_atoms, self.axioms[axiom].pieces[first]);
        let unbound = vec![None; self.axioms[axiom].rule.holes.len()];
        let mut found = Vec::new();
        if by_atoms {
            let below = if piece.power < 0 { site.other.degrees() } else { Vec::new() };
            let powers = if piece.power < 0 { &below } else { term.0 };
            self.normalizer.budget().spend(times([powers.len(), LOOK_COST]))?;
            for power in powers.iter().filter(|x| x.exponent() >= piece.power.unsigned_abs()) {
                let trigger = Some(power.var()).filter(|_| piece.power > 0);
                let bindings = self.atom_matches(axiom, piece.id, power.var(), &unbound)?;
                found.extend(bindings.into_iter().map(|binding| Candidate { binding, trigger }));
            }
        } else {
            let bindings = self.summand_matches(axiom, piece, term, site, &unbound)?;
            found.extend(bindings.into_iter().map(|binding| Candidate { binding, trigger: None }));
        }
        for next in 0..if found.is_empty() { 0 } else { self.axioms[axiom].pieces.len() } {
            let mut extended = Vec::new();
            for Candidate { binding, trigger } in found {
                let bindings = self.extensions((axiom, next), term.0, site, binding)?;
                extended.extend(bindings.into_iter().map(|binding| Candidate { binding, trigger }));
            }
            found = extended;
        }
        Ok(found)
    }

    /// The ways to bind the variables of one more piece from what stands in `site`.
    fn extensions(
        &mut self,
        (axiom, next): (usize, usize),
        monomial: &[Power],
        site: Site,
        binding: Binding,
    ) -> Result<Vec<Binding>> {
        let (pattern, piece) = (&self.axioms[axiom], self.axioms[axiom].pieces[next]);
        if self.is_bound(axiom, piece.id, &binding) {
            return Ok(vec![binding]);
        }
        let mut found = Vec::new();
        if pattern.by_atoms {
            let (powers, looked_at) = match piece.power {
                ..0 => (site.other.degrees(), site.other.power_count()),
                _ if pattern.summands > 1 => (site.poly.degrees(), site.poly.power_count()),
                _ => (monomial.to_vec(), monomial.len()),
            };
            self.normalizer.budget().spend(times([looked_at, LOOK_COST]))?;
            for power in powers {
                found.extend(self.atom_matches(axiom, piece.id, power.var(), &binding)?);
            }
        } else {
            for term in site.poly.iter().filter(|term| term.0 != monomial) {
                found.extend(self.summand_matches(axiom, piece, term, site, &binding)?);
            }
        }
        Ok(found)
    }

    fn summand_matches(
        &mut self,
        axiom: usize,
        piece: Piece,
        (powers, c): (&[Power], &IBig),
        site: Site,
        binding: &Binding,
    ) -> Result<Vec<Binding>> {
        let (polys, fractions) = (self.normalizer.polys(), self.normalizer.fractions());
        let term = Poly::term(powers.iter().copied(), c.clone());
        let term = if piece.power < 0 { polys.neg(term) } else { term };
        let mut forms = vec![fractions.whole(term.clone())];
        if !polys.is_one(site.other) {
            forms.extend(defined(fractions.reduce(term, site.other.clone()))?);
        }
        let matches = |form| self.matches(axiom, piece.id, &Arc::new(form), binding);
        Ok(forms.into_iter().map(matches).collect::<Result<Vec<_>>>()?.concat())
    }

    /// The moves of a candidate whose heads divide `monomial`, the preferred head first. With
    /// `only_preferred` no other is given.
    pub(super) fn moves(
        &mut self,
        (axiom, Candidate { binding, trigger }): (usize, Candidate),
        monomial: &[Power],
        site: Site,
        only_preferred: bool,
    ) -> Result<Vec<Move<'a>>> {
        let Some(instance) = self.instance(axiom, binding)? else { return Ok(Vec::new()) };
        let (left, polys) = (&instance.forms[0], self.normalizer.polys());
        if !left.denominator.is_constant() && polys.divide(site.other, &left.denominator)?.is_none()
        {
            return Ok(Vec::new());
        }
        let degree = |head: usize| {
            trigger.map_or(1, |var| monomial::exponent(left.numerator.monomial(head), var))
        };
        let mut heads: Vec<usize> =
            (0..left.numerator.len()).filter(|&at| degree(at) > 0).collect();
        heads.sort_by_key(|&head| std::cmp::Reverse(degree(head)));
        if only_preferred && trigger.is_some() {
            heads.truncate(1);
        }
        let moves = heads.into_iter().map(|head| Move { instance: Arc::clone(&instance), head });
        let applies = |candidate: &Move| {
            // Solving for the head divides by its coefficient.
            let can_divide = !matches!(polys.scalars, Scalars::Composite(_))
                || candidate.head_coefficient().is_one();
            can_divide && monomial::divides(candidate.head(), monomial)
        };
        Ok(moves.filter(applies).collect())
    }

    /// Whether a move is sure enough to be progress that it is made without a search. If so, this
    /// gives the other terms of `site` that it uses up.
    pub(super) fn is_progress(
        &mut self,
        (axiom, found): (usize, &Move),
        (monomial, c): (&[Power], &IBig),
        site: Site,
        present: &FxHashSet<Var>,
    ) -> Result<Option<Vec<usize>>> {
        let (left, head) = (&found.left().numerator, found.head_coefficient());
        let mut is_made_up = !self.axioms[axiom].bare_holes.is_empty() && left.len() == 1;
        for hole in self.axioms[axiom].bare_holes.clone() {
            let form = self.normalizer.form(found.instance.substitution[hole])?;
            is_made_up &= as_number(&form).is_some();
        }
        // `?x*f(?x)` matches `2*f(2)`, but not `f(2)`.
        if is_made_up && (is_unit(head) || !(c % head).is_zero()) {
            return Ok(None);
        }
        if self.axioms[axiom].eliminates() {
            let is_absent = |power: &Power| {
                self.normalizer.parts_of(power.var()).is_some() && !present.contains(&power.var())
            };
            return Ok((!left.monomials().flatten().any(is_absent)).then(Vec::new));
        }
        if left.len() < self.axioms[axiom].summands {
            return Ok(None);
        }
        let (cofactor, polys) =
            (Vec::from_iter(monomial::quotient(monomial, found.head())), self.normalizer.polys());
        let place = |(powers, own): (&[Power], &IBig)| {
            let wanted = Vec::from_iter(monomial::product(&cofactor, powers));
            let at = position(site.poly, &wanted)?;
            (polys.integer(&site.poly.coefficients()[at] * head - own * c).is_empty()).then_some(at)
        };
        Ok(left.iter().map(place).collect())
    }
}

/// Where a monomial stands among the terms, which descend.
fn position(poly: &Poly<IBig>, monomial: &[Power]) -> Option<usize> {
    let (mut low, mut high) = (0, poly.len());
    while low < high {
        let middle = (low + high) / 2;
        match poly.monomial(middle).cmp(monomial) {
            std::cmp::Ordering::Equal => return Some(middle),
            std::cmp::Ordering::Greater => low = middle + 1,
            std::cmp::Ordering::Less => high = middle,
        }
    }
    None
}

//! Carries out a set of moves on a form.
//!
//! Each head is replaced by a stand-in variable. Written with the stand-in as the left side solved
//! for its head, the form has the value it had, and shows the equation's left side as a subterm. Written
//! with the right side in that place, it is the result.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::forms::{Forms, Path, variables};
use super::record::{Lemma, Reason};
use super::tuning::{ROUND_COST, TIDY_SHARE};
use crate::FxIndexMap;
use crate::algebra::poly::monomial::{self, MAX_VAR};
use crate::algebra::poly::{Poly, Power, Var};
use crate::algebra::ring::{Field, IBig, Ring};
use crate::error::{Error, Result};
use crate::expr::{NodeId, Op};
use crate::normal::Form;

/// An equation, to be used wherever one of its monomials, the *head*, divides a term. So
/// `sin(t)^2 + cos(t)^2 = 1` applies in any sum or product, with no rule that rearranges them.
#[derive(Clone)]
pub struct Move {
    pub lemma: Lemma,
    /// The form of its left side.
    pub left: Arc<Form>,
    pub head: Vec<Power>,
    /// That of the head. Its inverse has no pole.
    pub coefficient: Form,
}

/// The numerator or the denominator of a form, with the other of the two.
#[derive(Clone, Copy)]
pub struct Site<'f> {
    pub poly: &'f Poly<IBig>,
    pub other: &'f Poly<IBig>,
}

/// Polynomials, by their places among [`Layout::sites`].
type Sites = FxHashMap<usize, Poly<IBig>>;

/// A form with the forms inside it that moves may change.
pub struct Layout {
    /// Its generators, each after those in its arguments.
    pub generators: Vec<Var>,
    /// The forms, innermost first, each with the atom that it is an argument of.
    fractions: Vec<(Option<Var>, Arc<Form>)>,
}

pub struct Plan<'l> {
    layout: &'l Layout,
    /// The stand-in for the head of the move at `k` is `k` past the layout's last generator.
    moves: FxIndexMap<([NodeId; 2], Vec<Power>), Move>,
    /// The sites that hold stand-ins.
    changed: Sites,
}

impl Move {
    /// What tells this move from others.
    pub fn key(&self) -> ([NodeId; 2], Vec<Power>) {
        (self.lemma.sides, self.head.clone())
    }

    /// `rest` and `scale`, where the head is `(left side - rest)*scale`.
    fn solution(&self, forms: &Forms) -> Result<[Form; 2]> {
        let fractions = forms.normalizer.fractions();
        let head = fractions.whole(Poly::term(self.head.iter().copied(), IBig::ONE));
        let rest = fractions.sub(&self.left, &fractions.mul(&head, &self.coefficient)?)?;
        Ok([rest, fractions.inverse(&self.coefficient)?])
    }

    /// The head, written with one side of the equation.
    fn solved(&self, side: usize, forms: &mut Forms) -> Result<NodeId> {
        let ([rest, scale], mut term) = (self.solution(forms)?, self.lemma.sides[side]);
        let fractions = forms.normalizer.fractions().clone();
        let [above, below] = [scale.numerator, scale.denominator].map(|poly| fractions.whole(poly));
        for (op, form) in [(Op::Sub, rest), (Op::Mul, above), (Op::Div, below)] {
            let neutral = if op == Op::Sub { fractions.zero() } else { fractions.one() };
            if form == neutral {
                continue;
            }
            term = if op == Op::Mul && form == fractions.neg(neutral) {
                forms.normalizer.arena_mut().add_neg(term)
            } else {
                let operand = forms.term(&form)?;
                forms.normalizer.arena_mut().add_binary(op, term, operand)
            };
        }
        Ok(term)
    }
}

impl Layout {
    /// The form alone.
    pub fn shallow(form: &Arc<Form>) -> Self {
        Self { generators: variables(form), fractions: vec![(None, Arc::clone(form))] }
    }

    /// The form, and the arguments of its atoms at any depth.
    pub fn deep(form: &Arc<Form>, forms: &Forms) -> Self {
        let generators = forms.normalizer.generators_of(form);
        let arguments = |&var: &Var| forms.arguments(var).into_iter().map(move |a| (Some(var), a));
        let fractions = generators.iter().flat_map(arguments).chain([(None, Arc::clone(form))]);
        Self { fractions: fractions.collect(), generators }
    }

    pub fn sites(&self) -> impl Iterator<Item = Site<'_>> {
        self.fractions.iter().flat_map(|(_, form)| {
            let (poly, other) = (&form.numerator, &form.denominator);
            [Site { poly, other }, Site { poly: other, other: poly }]
        })
    }

    fn first_stand_in(&self) -> usize {
        self.generators.last().map_or(0, |&last| last as usize + 1)
    }
}

impl<'l> Plan<'l> {
    pub fn new(layout: &'l Layout) -> Self {
        Self { layout, moves: FxIndexMap::default(), changed: Sites::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.changed.is_empty()
    }

    pub fn is_like(&self, other: &Self) -> bool {
        self.moves.keys().eq(other.moves.keys()) && self.changed == other.changed
    }

    /// Takes the head of a move out of `monomial`, as often as it divides that or else `once`, and
    /// gives the stand-in for what it took.
    pub fn take(&mut self, found: &Move, monomial: &mut Vec<Power>, once: bool) -> Result<Power> {
        let fits = |x: &Power| monomial::exponent(monomial, x.var()) / x.exponent();
        let count = found.head.iter().map(fits).min().filter(|_| !once).unwrap_or(1);
        let taken = monomial::checked_power(&found.head, count)?;
        *monomial = monomial::quotient(monomial, &taken).collect();

        let entry = self.moves.entry(found.key());
        let place = entry.index();
        entry.or_insert_with(|| found.clone());
        match Var::try_from(self.layout.first_stand_in() + place) {
            Ok(var) if var < MAX_VAR => Ok(Power::new(var, count)),
            _ => Err(Error::limit("there are too many atoms to rewrite; this limit is fixed")),
        }
    }

    /// Gives a site these terms.
    pub fn change(
        &mut self,
        site: usize,
        terms: Vec<(Vec<Power>, IBig)>,
        forms: &Forms,
    ) -> Result<()> {
        forms.collect(terms).map(|poly| drop(self.changed.insert(site, poly)))
    }

    /// Makes all the moves, as one step.
    pub fn carry_out(&self, forms: &mut Forms) -> Result<Path> {
        let budget = forms.normalizer.budget().clone();
        budget.spend(ROUND_COST)?;
        let with_side = |side, forms: &mut Forms| {
            let stand_ins = self.moves.values().map(|found| found.solved(side, forms));
            self.write(&self.changed, stand_ins.collect::<Result<_>>()?, forms)
        };
        let mut sides = [with_side(1, forms)?; 2];
        let end = forms.normalizer.form(sides[1])?;
        if forms.record.is_kept() {
            match budget.attempt(TIDY_SHARE, || self.in_sides(forms))?.flatten() {
                Some(changed) => {
                    for (side, term) in sides.iter_mut().enumerate() {
                        let stand_ins = self.moves.values().map(|found| found.lemma.sides[side]);
                        *term = self.write(&changed, stand_ins.collect(), forms)?;
                    }
                }
                None => sides[0] = with_side(0, forms)?,
            }
        }
        let lemmas = || Reason::Within(self.moves.values().map(|found| found.lemma).collect());
        Ok(Path { end, steps: vec![forms.record.note(sides, lemmas)] })
    }

    /// The changed sites with a stand-in for each whole side, if that is no longer. It shows
    /// `a + (sin^2 + cos^2)` where stand-ins for heads show `a + cos^2 + (sin^2 + cos^2 - cos^2)`.
    fn in_sides(&self, forms: &Forms) -> Result<Option<Sites>> {
        let (polys, first) = (forms.normalizer.polys(), self.layout.first_stand_in() as Var);
        // The rest of a side must mean the same after the moves, so no atom may change.
        if self.changed.keys().any(|site| site / 2 + 1 < self.layout.fractions.len()) {
            return Ok(None);
        }
        let mut sites = self.changed.clone();
        for (var, found) in (first..).zip(self.moves.values()) {
            let parts @ [rest, scale] = &found.solution(forms)?;
            let fits = |form: &Form| {
                polys.is_one(&form.denominator) && variables(form).iter().all(|&var| var < first)
            };
            if !parts.iter().all(fits) {
                return Ok(None);
            }
            let side = polys.sub(&polys.integers.variable(var)?, &rest.numerator)?;
            let head = polys.mul(&side, &scale.numerator)?;
            for poly in sites.values_mut() {
                *poly = polys.substitute(poly, var, &head)?;
            }
        }
        let length = |sites: &Sites| sites.values().map(|poly| poly.len()).sum::<usize>();
        Ok((length(&sites) <= length(&self.changed)).then_some(sites))
    }

    /// The form with these sites changed, and these terms for the stand-ins.
    fn write(&self, changed: &Sites, stand_ins: Vec<NodeId>, forms: &mut Forms) -> Result<NodeId> {
        let layout = self.layout;
        let mut terms = FxHashMap::from_iter((layout.first_stand_in() as Var..).zip(stand_ins));
        let (mut site, mut last) = (0, Vec::new());
        for arguments in layout.fractions.chunk_by(|a, b| a.0 == b.0) {
            last.clear();
            for (_, form) in arguments {
                let [numerator, denominator] = [(0, &form.numerator), (1, &form.denominator)]
                    .map(|(offset, poly)| changed.get(&(site + offset)).unwrap_or(poly).clone());
                last.push(
                    forms.write(&Form { numerator, denominator }, |x| terms.get(&x).copied())?,
                );
                site += 2;
            }
            if let Some(atom) = arguments[0].0 {
                terms.insert(atom, forms.with_arguments(atom, last.clone()));
            }
        }
        Ok(last[0])
    }
}

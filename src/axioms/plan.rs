//! Carries out a set of moves on a form.
//!
//! Each head is replaced by a stand-in variable. Written with the stand-in as the left side solved
//! for its head, the form has the value it had, and shows the rule's left side as a subterm. Written
//! with the right side in that place, it is the result.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::moves::{Move, Site};
use super::{Link, Path, Rewriter};
use crate::error::{Error, Result};
use crate::expr::{NodeId, Op};
use crate::normal::Form;
use crate::poly::monomial::{self, MAX_VAR};
use crate::poly::{Poly, Power, Terms, Var};
use crate::ring::{IBig, Ring};

/// A form with all that it holds.
pub struct Layout {
    pub form: Rc<Form>,
    /// Its generators at any depth, each after those in its arguments.
    pub generators: Vec<Var>,
    /// The forms in it, innermost first, each with the atom that it is an argument of.
    fractions: Vec<(Option<Var>, Rc<Form>)>,
}

pub struct Plan<'l, 'a> {
    layout: &'l Layout,
    /// The stand-in for the head of the move at `k` is `k` past the layout's last generator.
    moves: Vec<Move<'a>>,
    places: FxHashMap<([NodeId; 2], usize), usize>,
    /// The sites that hold stand-ins.
    changed: FxHashMap<usize, Poly<IBig>>,
}

impl Layout {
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

impl<'l, 'a> Plan<'l, 'a> {
    pub fn new(layout: &'l Layout) -> Self {
        let (places, changed) = Default::default();
        Self { layout, moves: Vec::new(), places, changed }
    }

    pub fn is_empty(&self) -> bool {
        self.changed.is_empty()
    }

    pub fn is_like(&self, other: &Self) -> bool {
        self.places == other.places && self.changed == other.changed
    }

    /// Takes the head of a move out of `monomial`, as often as it divides that or else `once`, and
    /// gives the stand-in for what it took.
    pub fn take(
        &mut self,
        found: &Move<'a>,
        monomial: &mut Vec<Power>,
        once: bool,
    ) -> Result<Power> {
        let fits = |x: &Power| monomial::exponent(monomial, x.var()) / x.exponent();
        let count = found.head().iter().map(fits).min().filter(|_| !once).unwrap_or(1);
        let taken = monomial::checked_power(found.head(), count)?;
        *monomial = monomial::quotient(monomial, &taken).collect();

        let place = *self.places.entry(found.key()).or_insert_with(|| {
            self.moves.push(found.clone());
            self.moves.len() - 1
        });
        match Var::try_from(self.layout.first_stand_in() + place) {
            Ok(var) if var < MAX_VAR => Ok(Power::new(var, count)),
            _ => Err(Error::limit("there are too many atoms to rewrite; this limit is fixed")),
        }
    }

    pub fn change(&mut self, site: usize, poly: Poly<IBig>) {
        self.changed.insert(site, poly);
    }
}

impl<'a> Rewriter<'a> {
    pub(super) fn lay_out(&mut self, form: &Rc<Form>) -> Result<Layout> {
        self.note_poles(form)?;
        let generators = self.normalizer.generators_of(form);
        let arguments = |&var: &Var| self.arguments(var).into_iter().map(move |a| (Some(var), a));
        let fractions = generators.iter().flat_map(arguments).chain([(None, Rc::clone(form))]);
        Ok(Layout { form: Rc::clone(form), fractions: fractions.collect(), generators })
    }

    /// The polynomial with these terms, whose powers are in any order.
    pub(super) fn collect(&self, terms: Vec<(Vec<Power>, IBig)>) -> Result<Poly<IBig>> {
        let mut all = Terms::default();
        for (mut powers, c) in terms {
            monomial::normalize(&mut powers)?;
            all.push(powers, c);
        }
        self.normalizer.polys().integers.collect(all)
    }

    pub(super) fn carry_out(&mut self, plan: &Plan<'_, 'a>) -> Result<Path<'a>> {
        let result = self.write_plan(plan, plan.moves.len())?;
        let mut path = Path::at(self.normalizer.form(result)?);
        path.used.extend(plan.moves.iter().map(|found| found.instance.rule));
        for made in 0..if self.explains { plan.moves.len() + 1 } else { 0 } {
            let by = made.checked_sub(1).map(|last| Rc::clone(&plan.moves[last].instance));
            path.links.push(Link { term: self.write_plan(plan, made)?, by });
        }
        Ok(path)
    }

    /// The form with its first `made` moves made, and the others about to be.
    fn write_plan(&mut self, plan: &Plan, made: usize) -> Result<NodeId> {
        let mut terms = FxHashMap::<Var, NodeId>::default();
        for (place, found) in plan.moves.iter().enumerate() {
            let side = found.instance.sides[usize::from(place < made)];
            terms.insert((plan.layout.first_stand_in() + place) as Var, self.solved(found, side)?);
        }
        let (mut site, mut last) = (0, Vec::new());
        for arguments in plan.layout.fractions.chunk_by(|a, b| a.0 == b.0) {
            last.clear();
            for (_, form) in arguments {
                let [numerator, denominator] =
                    [(0, &form.numerator), (1, &form.denominator)].map(|(offset, poly)| {
                        plan.changed.get(&(site + offset)).unwrap_or(poly).clone()
                    });
                last.push(
                    self.write(&Form { numerator, denominator }, |x| terms.get(&x).copied())?,
                );
                site += 2;
            }
            if let Some(atom) = arguments[0].0 {
                terms.insert(atom, self.with_arguments(atom, last.clone()));
            }
        }
        Ok(last[0])
    }

    /// The head as `(side*denominator - rest)/coefficient`.
    fn solved(&mut self, found: &Move, side: NodeId) -> Result<NodeId> {
        let (polys, left) = (self.normalizer.polys().clone(), found.left());
        let head = Poly::term(found.head().iter().copied(), found.head_coefficient().clone());
        let rest = polys.sub(&left.numerator, &head)?;
        let coefficient = polys.integer(found.head_coefficient().clone());
        let mut term = side;
        for (op, poly) in [(Op::Mul, &left.denominator), (Op::Sub, &rest), (Op::Div, &coefficient)]
        {
            let is_neutral = if op == Op::Sub { poly.is_empty() } else { polys.is_one(poly) };
            if !is_neutral {
                let operand = self.term(&self.normalizer.fractions().whole(poly.clone()))?;
                term = self.normalizer.arena_mut().add_binary(op, term, operand);
            }
        }
        Ok(term)
    }
}

//! Carries out a set of moves on a form.
//!
//! Each head is replaced by a stand-in variable. Written with the stand-in as the left side solved
//! for its head, the form has the value it had, and shows the rule's left side as a subterm. Written
//! with the right side in that place, it is the result.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::moves::{Move, Site};
use super::{Link, Path, Rewriter, is_unit};
use crate::algebra::poly::monomial::{self, MAX_VAR};
use crate::algebra::poly::{Poly, Power, Terms, Var};
use crate::algebra::ring::{IBig, Ring};
use crate::error::{Error, Result};
use crate::expr::{NodeId, Op};
use crate::normal::Form;

/// What making one step of a proof more readable may cost.
const TIDY_SHARE: u64 = 200_000;

/// Polynomials, by their places among [`Layout::sites`].
type Sites = FxHashMap<usize, Poly<IBig>>;

/// A form with all that it holds.
pub struct Layout {
    pub form: Arc<Form>,
    /// Its generators at any depth, each after those in its arguments.
    pub generators: Vec<Var>,
    /// The forms in it, innermost first, each with the atom that it is an argument of.
    fractions: Vec<(Option<Var>, Arc<Form>)>,
}

pub struct Plan<'l, 'a> {
    layout: &'l Layout,
    /// The stand-in for the head of the move at `k` is `k` past the layout's last generator.
    moves: Vec<Move<'a>>,
    places: FxHashMap<([NodeId; 2], usize), usize>,
    /// The sites that hold stand-ins.
    changed: Sites,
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
    pub(super) fn lay_out(&mut self, form: &Arc<Form>) -> Result<Layout> {
        self.note_poles(form)?;
        let generators = self.normalizer.generators_of(form);
        let arguments = |&var: &Var| self.arguments(var).into_iter().map(move |a| (Some(var), a));
        let fractions = generators.iter().flat_map(arguments).chain([(None, Arc::clone(form))]);
        Ok(Layout { form: Arc::clone(form), fractions: fractions.collect(), generators })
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
        let solve = |found: &Move| self.solved(found, found.instance.sides[1]);
        let stand_ins = plan.moves.iter().map(solve).collect::<Result<Vec<_>>>()?;
        let result = self.write_plan(plan.layout, &plan.changed, stand_ins)?;
        let mut path = Path::at(self.normalizer.form(result)?);
        path.used.extend(plan.moves.iter().map(|found| found.instance.rule));
        if self.explains {
            path.links = self.links(plan)?;
        }
        Ok(path)
    }

    /// The form before each move and after the last.
    fn links(&mut self, plan: &Plan<'_, 'a>) -> Result<Vec<Link<'a>>> {
        let budget = self.normalizer.budget();
        let in_sides = budget.attempt(TIDY_SHARE, || self.in_sides(plan))?.flatten();
        let mut links = Vec::new();
        for made in 0..=plan.moves.len() {
            let stand_in = |(place, found): (usize, &Move)| {
                let side = found.instance.sides[usize::from(place < made)];
                if in_sides.is_some() { Ok(side) } else { self.solved(found, side) }
            };
            let stand_ins = plan.moves.iter().enumerate().map(stand_in).collect::<Result<_>>()?;
            let changed = in_sides.as_ref().unwrap_or(&plan.changed);
            let by = made.checked_sub(1).map(|last| Arc::clone(&plan.moves[last].instance));
            links.push(Link { term: self.write_plan(plan.layout, changed, stand_ins)?, by });
        }
        Ok(links)
    }

    /// The changed sites with a stand-in for each whole side, if that is no longer. It shows
    /// `a + (sin^2 + cos^2)` where stand-ins for heads show `a + cos^2 + (sin^2 + cos^2 - cos^2)`.
    fn in_sides(&self, plan: &Plan) -> Result<Option<Sites>> {
        let (polys, first) = (self.normalizer.polys(), plan.layout.first_stand_in() as Var);
        // The rest of a side must mean the same after the moves, so no atom may change.
        if plan.changed.keys().any(|site| site / 2 + 1 < plan.layout.fractions.len()) {
            return Ok(None);
        }
        let mut sites = plan.changed.clone();
        for (var, found) in (first..).zip(&plan.moves) {
            let (left, c) = (found.left(), found.head_coefficient());
            let mut powers =
                [&left.numerator, &left.denominator].into_iter().flat_map(Poly::degrees);
            if !is_unit(c) || powers.any(|power| power.var() >= first) {
                return Ok(None);
            }
            let side = polys.mul(&polys.integers.variable(var)?, &left.denominator)?;
            let head =
                polys.mul(&polys.sub(&side, &self.rest(found)?)?, &polys.integer(c.clone()))?;
            for poly in sites.values_mut() {
                *poly = polys.substitute(poly, var, &head)?;
            }
        }
        let length = |sites: &Sites| sites.values().map(|poly| poly.len()).sum::<usize>();
        Ok((length(&sites) <= length(&plan.changed)).then_some(sites))
    }

    /// The form with these sites changed, and these terms for the stand-ins.
    fn write_plan(
        &mut self,
        layout: &Layout,
        changed: &Sites,
        stand_ins: Vec<NodeId>,
    ) -> Result<NodeId> {
        let mut terms = FxHashMap::from_iter((layout.first_stand_in() as Var..).zip(stand_ins));
        let (mut site, mut last) = (0, Vec::new());
        for arguments in layout.fractions.chunk_by(|a, b| a.0 == b.0) {
            last.clear();
            for (_, form) in arguments {
                let [numerator, denominator] = [(0, &form.numerator), (1, &form.denominator)]
                    .map(|(offset, poly)| changed.get(&(site + offset)).unwrap_or(poly).clone());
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

    /// The numerator of the left side without its head.
    fn rest(&self, found: &Move) -> Result<Poly<IBig>> {
        let head = Poly::term(found.head().iter().copied(), found.head_coefficient().clone());
        self.normalizer.polys().sub(&found.left().numerator, &head)
    }

    /// The head as `(side*denominator - rest)/coefficient`.
    fn solved(&mut self, found: &Move, side: NodeId) -> Result<NodeId> {
        let (polys, rest) = (self.normalizer.polys().clone(), self.rest(found)?);
        let coefficient = polys.integer(found.head_coefficient().clone());
        let mut term = side;
        for (op, poly) in
            [(Op::Mul, &found.left().denominator), (Op::Sub, &rest), (Op::Div, &coefficient)]
        {
            if op == Op::Div && *found.head_coefficient() == IBig::NEG_ONE {
                term = self.normalizer.arena_mut().add_neg(term);
            } else if !(if op == Op::Sub { poly.is_empty() } else { polys.is_one(poly) }) {
                let operand = self.term(&self.normalizer.fractions().whole(poly.clone()))?;
                term = self.normalizer.arena_mut().add_binary(op, term, operand);
            }
        }
        Ok(term)
    }
}

//! From a value to short terms.

use std::collections::BTreeMap;

use num_traits::{One, Signed};
use rustc_hash::FxHashMap;

use super::cover::{Choice, Piece, PowerOf, Price, cheapest};
use super::generators::Meaning;
use super::model::Model;
use super::parts::{Part, Parts, Product};
use crate::FxIndexMap;
use crate::algebra::poly::{Power, Terms};
use crate::algebra::ring::IBig;
use crate::error::{Error, Result};
use crate::expr::{Arena, NodeId, Op, Operand};
use crate::functions::Function;
use crate::normal::radicals::{Factor, Value};
use crate::normal::{Q, q};
use crate::simplify::functions::linear::{
    Linear, Unit, call, common_measure, multiple, power, product, rational,
};
use crate::simplify::functions::tuning::MOST_TERMS;
use crate::sorting::Arrange;

pub struct Writer<'a> {
    pub parts: Parts<'a>,
    /// The input's own short sums and calls, and those of its polynomials that hold roots.
    pub own: Vec<Piece>,
    pub radicals: Vec<Factor>,
    /// The pieces of each angle, and those for some polynomials together.
    pub waves: FxHashMap<usize, Vec<Piece>>,
    pub writings: FxHashMap<Vec<Factor>, Vec<Piece>>,
    /// Whether a shorter term may bring in functions of a new kind.
    pub is_terse: bool,
    terms: FxHashMap<usize, NodeId>,
    sizes: Vec<u64>,
}

impl<'a> Writer<'a> {
    pub fn new(model: Model<'a>, is_terse: bool) -> Result<Self> {
        let (own, radicals, waves, writings, terms, sizes) = Default::default();
        let mut writer = Self {
            parts: Parts::new(model)?,
            own,
            radicals,
            waves,
            writings,
            is_terse,
            terms,
            sizes,
        };
        writer.find_own_pieces()?;
        Ok(writer)
    }

    pub fn arena(&mut self) -> &mut Arena {
        &mut self.parts.model.arena
    }

    pub fn size(&mut self, term: NodeId) -> u64 {
        self.parts.model.arena.extend_sizes(&mut self.sizes);
        self.sizes[term.index()]
    }

    /// Terms for a subterm of the input, shortest first.
    pub fn terms_for(&mut self, site: NodeId) -> Result<Vec<NodeId>> {
        let value = self.parts.model.value(site)?;
        if value.is_zero() {
            return Ok(vec![self.arena().add_natural(0)]);
        }
        let field = &mut self.parts.model.field;
        let value = field.merged(&value)?;
        if value.factors.iter().any(|power| field.ring.poly(power.0).len() > MOST_TERMS) {
            return Ok(Vec::new());
        }
        let value = field.factored(&value)?;
        let value = field.map_factors(&value, |field, factor, e| {
            let known = if field.has_roots(factor) { &self.radicals[..] } else { &[] };
            Ok((field.divided_by(factor, known)?, e))
        })?;
        let target = self.parts.split(&value)?;
        let mut terms = self.products(&target)?;
        let field = &mut self.parts.model.field;
        let finer = field.map_factors(&value, |field, x, e| Ok((field.factored_in_root(x)?, e)))?;
        if finer != value {
            let finer = self.parts.split(&finer)?;
            terms.extend(self.products(&finer)?);
        }
        for (&place, _) in target.exponents.iter().filter(|power| power.1.is_one()) {
            if let Part::Sum(factor) = self.parts.list[place] {
                let rest = target.clone().times(&Product::part(place), -1)?;
                terms.extend(self.distributed(factor, &rest)?);
            }
        }
        terms.arrange_by_costly_key(|&term| self.size(term));
        Ok(terms)
    }

    pub fn write(&mut self, target: &Product) -> Result<NodeId> {
        let budget = self.parts.model.field.ring.budget().clone();
        let first = budget.nested(|| self.products(target))?.first().copied();
        first.ok_or_else(|| Error::limit("no product was found"))
    }

    fn products(&mut self, target: &Product) -> Result<Vec<NodeId>> {
        let (pieces, budget) = (self.pieces(target)?, self.parts.model.field.ring.budget().clone());
        let choices = cheapest(target, &pieces, |place| self.price(place), &budget)?;
        choices.iter().map(|choice| self.product(target, &pieces, choice)).collect()
    }

    fn price(&mut self, place: usize) -> Result<Price> {
        let term = self.term(place)?;
        let power = match self.parts.list[place].clone() {
            Part::Power(base, unit) => {
                let term = self.parts.model.bases[base].term;
                let is_root = term.is_some() && unit == Value::one();
                Some(PowerOf { base, base_size: term.map_or(0, |term| self.size(term)), is_root })
            }
            _ => None,
        };
        Ok(Price { size: self.size(term), is_nonzero: self.parts.is_nonzero(place)?, power })
    }

    /// The term for a part. For a power it is the term in its exponent.
    pub fn term(&mut self, place: usize) -> Result<NodeId> {
        if let Some(&known) = self.terms.get(&place) {
            return Ok(known);
        }
        let term = match self.parts.list[place].clone() {
            Part::Term(id) => id,
            Part::Sine(angle) => self.wave_term(Function::Sin, angle, 1)?,
            Part::Cosine(angle) => self.wave_term(Function::Cos, angle, 1)?,
            Part::Power(_, unit) => self.value_term(&unit)?,
            Part::Sum(factor) => match self.distributed(factor, &Product::number(Q::one()))? {
                Some(sum) => sum,
                None => self.half_angle_form(factor)?,
            },
        };
        self.terms.insert(place, term);
        Ok(term)
    }

    fn value_term(&mut self, value: &Value) -> Result<NodeId> {
        let product = self.parts.split(value)?;
        self.write(&product)
    }

    /// A sum of multiples of monomials.
    pub fn linear(&mut self, terms: &[Value]) -> Result<Linear> {
        terms.iter().try_fold(Linear::default(), |sum, value| {
            let term = value.as_rational().is_none().then(|| self.value_term(&value.unscaled()));
            Ok(sum.with(Unit { term: term.transpose()?, is_imaginary: false }, value.scale.clone()))
        })
    }

    pub fn is_power(&self, x: &Power) -> bool {
        matches!(
            self.parts.model.meanings.get(&x.var()),
            Some(Meaning::Root(_) | Meaning::Power(..))
        )
    }

    /// A polynomial that holds roots or powers, collected in those, with each group times `rest`.
    fn distributed(&mut self, factor: Factor, rest: &Product) -> Result<Option<NodeId>> {
        let mut groups = BTreeMap::<Vec<Power>, Terms<IBig>>::new();
        for (powers, c) in self.parts.model.field.ring.poly(factor).iter() {
            let key = powers.iter().copied().filter(|x| self.is_power(x)).collect();
            groups.entry(key).or_default().push(powers.iter().copied(), c.clone());
        }
        if groups.len() < 2 {
            return Ok(None);
        }
        let mut rest = rest.clone();
        for (angle, degree) in self.parts.degrees(factor) {
            rest =
                rest.times(&Product::part(self.parts.place(Part::Cosine(angle))), degree as i64)?;
        }
        let mut terms = Vec::new();
        for group in groups.into_values().rev() {
            let value = self.parts.model.field.ring.value_of(&group.into_poly())?;
            let group = self.parts.split(&value)?.times(&rest, 1)?;
            terms.push(self.write(&group)?);
        }
        Ok(terms.into_iter().reduce(|a, b| self.arena().add_binary(Op::Add, a, b)))
    }

    fn product(&mut self, target: &Product, pieces: &[Piece], choice: &Choice) -> Result<NodeId> {
        let (mut rest, mut factors) = (target.clone(), Vec::new());
        for &(place, k) in choice {
            let Piece { term, reciprocal, value, .. } = &pieces[place];
            rest = rest.times(value, -k)?;
            factors.extend(term.map(|term| (term, *reciprocal, q(k, 1))));
        }
        let mut exponents = FxIndexMap::<usize, Linear>::default();
        for (&place, e) in &rest.exponents {
            let term = self.term(place)?;
            match self.parts.list[place].clone() {
                Part::Power(base, unit) => {
                    let unit =
                        Unit { term: (unit != Value::one()).then_some(term), is_imaginary: false };
                    let exponent = exponents.entry(base).or_default();
                    *exponent = std::mem::take(exponent).with(unit, e.clone());
                }
                _ => factors.push((term, self.reciprocal(term), e.clone())),
            }
        }
        factors.extend(self.powers(exponents).into_iter().map(|(term, e)| (term, None, e)));

        // `1/tan` has poles that `cot` has not, and `sec` spares a numerator.
        let mut has_numerator =
            !rest.scale.numer().abs().is_one() || factors.iter().any(|x| x.2.is_positive());
        let mut operands = Vec::new();
        for (term, reciprocal, e) in factors {
            let is_tangent =
                self.parts.model.function(term).and_then(Function::circular) == Some(Function::Tan);
            let flipped = reciprocal.filter(|_| e.is_negative() && (is_tangent || !has_numerator));
            has_numerator |= flipped.is_some();
            let id = self.raised(flipped.unwrap_or(term), &e.abs());
            operands.push(Operand { id, inverted: e.is_negative() && flipped.is_none() });
        }
        Ok(product(self.arena(), &rest.scale, operands))
    }

    fn raised(&mut self, term: NodeId, e: &Q) -> NodeId {
        let (is_exp, arena) =
            (self.parts.model.function(term) == Some(Function::Exp), self.arena());
        if !is_exp || !e.is_integer() {
            return power(arena, term, e);
        }
        let exponent = multiple(arena, e, [arena.children(term)[0]]);
        call(arena, "exp", &[exponent])
    }

    /// A factor and its exponent for each base. Numbers with proportional exponents share one.
    fn powers(&mut self, exponents: FxIndexMap<usize, Linear>) -> Vec<(NodeId, Q)> {
        let Model { arena, bases, setting, .. } = &mut self.parts.model;
        let (mut powers, mut numbers) = (Vec::new(), FxIndexMap::<Linear, IBig>::default());
        for (base, mut exponent) in exponents {
            let term = bases[base].term;
            let Some(mut n) = term.and_then(|term| arena.literal(term)).map(rational) else {
                powers.push((term, exponent));
                continue;
            };
            let measure = exponent.0.values().fold(q(0, 1), |a, b| common_measure(&a, b));
            if let (true, Ok(k @ 2..=4)) = (measure.is_integer(), i32::try_from(measure.numer())) {
                (n, exponent) = (n.pow(k), exponent.times(&measure.recip()));
            }
            if n.is_integer() {
                *numbers.entry(exponent).or_insert(IBig::ONE) *= n.numer();
            } else {
                powers.push((Some(product(arena, &n, [])), exponent));
            }
        }
        powers.extend(
            numbers.into_iter().map(|(exponent, n)| (Some(arena.add_natural(n)), exponent)),
        );
        let write = |(base, exponent): (Option<NodeId>, Linear)| {
            let shift = exponent.coefficient(Unit::default());
            match base {
                Some(base) if exponent == Linear::single(None, shift.clone()) => (base, shift),
                _ => {
                    let exponent = exponent.write(arena, setting);
                    let power = base.map(|base| arena.add_binary(Op::Pow, base, exponent));
                    (power.unwrap_or_else(|| call(arena, "exp", &[exponent])), Q::one())
                }
            }
        };
        powers.into_iter().map(write).collect()
    }
}

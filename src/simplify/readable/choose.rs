//! Reads a term from its leaves up, and chooses an arrangement for each subterm and each use of it.
//!
//! A tie goes to the arrangement that is given. A reduced fraction divides only by factors of what
//! its subterm divides by, so it has no new pole.

use rustc_hash::FxHashMap;

use super::Arranged;
use super::page::{Page, Sum};
use super::product::{Product, exponent, too_large};
use crate::algebra::poly::{Poly, Var};
use crate::algebra::ring::{IBig, Ring};
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::cost::Cost;
use crate::expr::{Arena, Expr, NodeId, Number, Op, Operand, Stored};
use crate::normal::{Normalizer, Setting, pieces};
use crate::simplify::tuning::MOST_FACTORED;
use crate::simplify::tuning::readable::{FORM_MARK_SHARE, FORM_SHARE, UNFACTORED};
use crate::sorting::Arrange;

/// The best arrangements of a subterm.
pub struct Reading {
    /// As the whole expression, or as an argument.
    pub alone: Sum,
    pub as_terms: Sum,
    pub as_factor: Product,
}

/// What the reduced fraction of a subterm offers.
#[derive(Default)]
struct Reduced {
    /// The plainest come first.
    sums: Vec<Sum>,
    factored: Option<Product>,
}

struct Reader<'a> {
    source: &'a Arena,
    normalizer: Normalizer,
    page: Page<'a>,
    readings: FxHashMap<NodeId, Reading>,
    /// What forms must leave of the budget, so that every subterm is arranged in some way.
    reserve: u64,
}

pub fn best(expr: &Expr, setting: &Setting, cost: &dyn Cost, budget: &Budget) -> Result<Arranged> {
    let (mut normalizer, [root]) = Normalizer::new([expr], setting, budget.clone())?;
    if setting.is_plain() {
        normalizer.keep_large_powers();
    }
    let (arena, bases, enclosures) = Default::default();
    let decimals = normalizer.decimals;
    let page = Page { arena, bases, enclosures, setting, cost, budget, decimals };
    let (source, readings) = (&**expr.arena(), FxHashMap::default());
    let mut reader = Reader { source, normalizer, page, readings, reserve: budget.left() / 2 };

    let uses = source.uses(root);
    for chain in source.chains(root, |id| uses[id.index()] > 1) {
        let reading = reader.read(chain.id, &chain.operands, chain.negated)?;
        reader.readings.insert(chain.id, reading);
    }
    let (mut page, sum) = (reader.page, &reader.readings[&root].alone);
    let written = page.write(sum)?;
    Ok(Arranged { expr: Expr::copy_of(&page.arena, written), marks: page.marks(sum) })
}

impl Reader<'_> {
    fn read(&mut self, id: NodeId, operands: &[Operand], negated: bool) -> Result<Reading> {
        let given = self.as_given(id, operands)?;
        let given = self.page.sum(given.into_iter().map(|term| term.negated_if(negated)))?;
        let is_bracket = |&(base, _): &_| self.page.inside(base).is_some();
        let is_plain = match &given[..] {
            [] => true,
            [term] => !term.powers.iter().any(is_bracket) && !self.page.setting.is_modular(),
            _ => false,
        };
        let mut reduced = Reduced::default();
        if !is_plain {
            let (budget, marks) = (self.page.budget, self.page.marks(&given));
            let share = FORM_MARK_SHARE.saturating_mul(marks).saturating_add(FORM_SHARE);
            let share = share.min(budget.left().saturating_sub(self.reserve));
            // What was found before the share ended stands.
            budget.attempt(share, || self.reduce(id, marks, &mut reduced))?;
        }
        self.choose(given, reduced)
    }

    /// The terms of a subterm as it is written, over the best arrangements of its operands.
    fn as_given(&mut self, id: NodeId, operands: &[Operand]) -> Result<Sum> {
        let (source, readings, page) = (self.source, &self.readings, &mut self.page);
        let term = match (source.join(id), source.node(id)) {
            (Some(Op::Add), _) => {
                let signed = |operand: &Operand| {
                    let (terms, inverted) = (&readings[&operand.id].as_terms, operand.inverted);
                    terms.iter().map(move |term| term.clone().negated_if(inverted))
                };
                return Ok(operands.iter().flat_map(signed).collect());
            }
            (Some(_), _) => {
                let factor = |operand: &Operand| {
                    let factor = &readings[&operand.id].as_factor;
                    if operand.inverted { factor.inverse() } else { Ok(factor.clone()) }
                };
                Product::of(operands.iter().map(factor).collect::<Result<Vec<_>>>()?, page.budget)?
            }
            (_, Stored::Number(index)) => Product::number(source.number(index).clone()),
            (_, Stored::Binary(_, [base, height])) => self.power(base, height)?,
            (_, Stored::Call(name, _)) => {
                let arguments = Vec::from_iter(operands.iter().map(|one| &readings[&one.id]));
                page.call(source.name(name), &arguments)?
            }
            _ => {
                let form = self.normalizer.form(id)?;
                self.generator(form.numerator.degrees().first().ok_or_else(too_large)?.var())?
            }
        };
        Ok(vec![term])
    }

    fn power(&mut self, base: NodeId, height: NodeId) -> Result<Product> {
        let (base, page) = (&self.readings[&base], &mut self.page);
        let n = self.normalizer.attempt(FORM_SHARE, |normalizer| normalizer.integer(height))?;
        match n.flatten().and_then(|n| exponent(n).ok()) {
            Some(n) => page.pow(&base.as_factor, n),
            None if page.setting.is_modular() => {
                let height = page.arena.import(self.source, height);
                page.verbatim_power(base, height)
            }
            None => page.power(base, &self.readings[&height]),
        }
    }

    fn generator(&mut self, var: Var) -> Result<Product> {
        let id = self.normalizer.first_written(var);
        match self.normalizer.arena().variable_name(id) {
            Some(name) => Ok(self.page.variable(name, var as usize)),
            None => Ok(self.readings.get(&id).ok_or_else(too_large)?.as_factor.clone()),
        }
    }

    fn expanded(&mut self, poly: &Poly<IBig>) -> Result<Sum> {
        let mut terms = Vec::with_capacity(poly.len());
        for (powers, coefficient) in poly.iter() {
            let mut factors = vec![Product::number(Number::integer(coefficient.clone()))];
            for power in powers {
                let base = self.generator(power.var())?;
                factors.push(self.page.pow(&base, exponent(power.exponent())?)?);
            }
            terms.push(Product::of(factors, self.page.budget)?);
        }
        self.page.sum(terms)
    }

    fn bracket(&mut self, poly: &Poly<IBig>) -> Result<Product> {
        let terms = self.expanded(poly)?;
        self.page.bracket(&terms)
    }

    /// A nonzero polynomial in irreducible factors, and then with those that are sums multiplied out,
    /// if they have one exponent: `x*(x^2 - 1)^3`.
    fn factorings(&mut self, poly: &Poly<IBig>) -> Result<Vec<Product>> {
        let (constant, mut factors) = pieces::cheap_factors(&self.normalizer, poly)?;
        factors.arrange_by_key(|(factor, _)| factor.len());
        let (monomials, sums) = factors.split_at(factors.partition_point(|f| f.0.len() == 1));
        let mut choices = vec![factors.clone()];
        if let [(_, k), _, ..] = *sums
            && sums.iter().all(|factor| factor.1 == k)
        {
            let ring = self.normalizer.polys();
            let merged = sums.iter().try_fold(ring.one(), |a, b| ring.mul(&a, &b.0))?;
            choices.push([monomials, &[(merged, k)]].concat());
        }
        let write = |factors: Vec<(Poly<IBig>, u64)>| {
            let mut powers = vec![self.bracket(&constant)?];
            for (factor, k) in factors {
                let factor = self.bracket(&factor)?;
                powers.push(self.page.pow(&factor, exponent(k)?)?);
            }
            Product::of(powers, self.page.budget)
        };
        choices.into_iter().map(write).collect()
    }

    /// Arranges the reduced fraction of a subterm, which has these `marks` as it is given.
    fn reduce(&mut self, id: NodeId, marks: u64, found: &mut Reduced) -> Result<()> {
        let (form, budget) = (self.normalizer.form(id)?, self.page.budget);
        if form.numerator.is_empty() {
            found.sums.push(Sum::new());
            return Ok(());
        }
        let [mut tops, mut bottoms] = [Vec::new(), Vec::new()];
        let is_short = |poly: &Poly<IBig>| poly.len() as u64 <= marks;
        if form.denominator.len() == 1 && is_short(&form.numerator) {
            let inverse = self.bracket(&form.denominator)?.inverse()?;
            let over = |term| Product::of([term, inverse.clone()], budget);
            let terms = self.expanded(&form.numerator)?.into_iter().map(over);
            found.sums.push(self.page.sum(terms.collect::<Result<Sum>>()?)?);
        }
        if form.numerator.len() + form.denominator.len() <= MOST_FACTORED {
            (tops, bottoms) =
                (self.factorings(&form.numerator)?, self.factorings(&form.denominator)?);
            found.factored = Some(Product::of([tops[0].clone(), bottoms[0].inverse()?], budget)?);
        }
        if is_short(&form.numerator) {
            tops.insert(0, self.bracket(&form.numerator)?);
        }
        if is_short(&form.denominator) {
            bottoms.push(self.bracket(&form.denominator)?);
        }
        for (top, bottom) in tops.iter().flat_map(|top| bottoms.iter().map(move |b| (top, b))) {
            found
                .sums
                .push(self.page.sum([Product::of([top.clone(), bottom.inverse()?], budget)?])?);
        }
        Ok(())
    }

    fn choose(&mut self, given: Sum, Reduced { mut sums, factored }: Reduced) -> Result<Reading> {
        let page = &mut self.page;
        // A quotient that could be cancelled stays only if that would make it twice as long.
        let below = |term: &Product| {
            let divisors = Vec::from_iter(term.powers.iter().copied().filter(|power| power.1 < 0));
            page.degrees_of(&divisors).total()
        };
        let cancels = matches!((&given[..], &factored), ([a], Some(b)) if below(a) < below(b));
        let is_spared = |sum: &Sum| page.marks(sum) / 2 > page.marks(&given);
        if !cancels || sums.iter().all(is_spared) {
            // In a finite field only the reduced fraction is sure to have reduced coefficients.
            sums.insert(if page.setting.is_modular() { sums.len() } else { 0 }, given);
        }
        let as_terms =
            sums.iter().min_by_key(|sum| page.as_terms(sum)).cloned().unwrap_or_default();
        for at in 0..sums.len() {
            if let [term] = &sums[at][..]
                && let Some(positive) = page.without_sign(term)?
            {
                sums.push(page.sum([positive])?);
            }
        }
        let alone = sums.into_iter().min_by_key(|sum| page.marks(sum)).unwrap_or_default();
        let is_worthwhile = |term: &Product| {
            let is_split = term.coefficient.to_i64().is_none_or(|n| n.unsigned_abs() != 1)
                || !matches!(term.powers[..], [(_, 1)]);
            let marks = page.marks(std::slice::from_ref(term));
            is_split && alone.len() > 1 && marks <= page.marks(&alone).saturating_add(UNFACTORED)
        };
        let as_factor = match factored.filter(is_worthwhile) {
            Some(factored) => factored,
            None => page.bracket(&alone)?,
        };
        Ok(Reading { alone, as_terms, as_factor })
    }
}

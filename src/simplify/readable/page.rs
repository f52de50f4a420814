//! Sums and products in their usual form, and the terms that write them.
//!
//! Invariant: what [`Page::sum`] returns has unlike, nonzero terms, and terms and factors in order.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::degrees::{Degrees, Role};
use super::product::{Power, Product, exponent};
use crate::FxIndexMap;
use crate::algebra::ring::Ring;
use crate::budget::{Budget, times};
use crate::error::Result;
use crate::expr::cost::Cost;
use crate::expr::{Arena, NodeId, Number, Op, Operand, RATIONALS};
use crate::normal::Setting;
use crate::simplify::tuning::readable::{MOST_DIGITS, POWER_COST, TERM_COST};
use crate::sorting::Arrange;

pub type Sum = Vec<Product>;

/// What is known of a term that may be raised to a power.
pub struct Base {
    pub kind: Kind,
    pub marks: u64,
    /// `None` for a constant.
    pub degrees: Option<Degrees>,
}

#[derive(Clone)]
pub enum Kind {
    /// With its place among the variables.
    Variable(Role, usize),
    /// Two or more terms, the first of them positive.
    Bracket(Rc<[Product]>),
    /// The radicand, as it is written and as a factor.
    SquareRoot(NodeId, Rc<Product>),
    /// A power with this exponent, of this base or else by `exp`.
    Exponential(Option<NodeId>, Rc<[Product]>),
    Other,
}

pub struct Page<'a> {
    pub arena: Arena,
    pub bases: FxHashMap<NodeId, Base>,
    /// The marks and the degrees of each radicand, and of the base of each exponential.
    pub enclosures: FxHashMap<NodeId, (u64, Option<Degrees>)>,
    pub setting: &'a Setting,
    pub cost: &'a dyn Cost,
    pub budget: &'a Budget,
    /// Whether a coefficient that is a terminating decimal is written as one.
    pub decimals: bool,
}

impl Page<'_> {
    /// The term `id` as a product of one factor.
    pub fn base(&mut self, id: NodeId, base: Base) -> Product {
        self.bases.entry(id).or_insert(base);
        Product::power(id, 1)
    }

    /// The terms of a base that is a bracket.
    pub fn inside(&self, base: NodeId) -> Option<&Rc<[Product]>> {
        if let Kind::Bracket(terms) = &self.bases[&base].kind { Some(terms) } else { None }
    }

    /// Collects and orders terms. A bracket with nothing but a sign before it is opened.
    pub fn sum(&mut self, terms: impl IntoIterator<Item = Product>) -> Result<Sum> {
        let mut sum = FxIndexMap::<Vec<Power>, Product>::default();
        for term in terms {
            let term = self.with_plain_powers(term)?;
            for term in self.opened(term) {
                self.pay(&term)?;
                let mut key = term.powers.clone();
                key.sort_unstable();
                let like = sum.entry(key).or_insert(Product { coefficient: 0.into(), ..term });
                self.budget.spend(times([like.coefficient.words(), term.coefficient.words()]))?;
                like.coefficient = Number(RATIONALS.add(&like.coefficient.0, &term.coefficient.0)?);
            }
        }
        let mut sum = Sum::from_iter(sum.into_values().filter(|term| !term.coefficient.is_zero()));
        self.order(&mut sum);
        Ok(sum)
    }

    fn pay(&self, term: &Product) -> Result<()> {
        let words = term.powers.len() + term.coefficient.words();
        self.budget.spend(TERM_COST + times([words, POWER_COST]))
    }

    fn opened(&self, term: Product) -> Sum {
        match (term.coefficient.to_i64(), &term.powers[..]) {
            (Some(sign @ (1 | -1)), &[(base, 1)]) if let Some(terms) = self.inside(base) => {
                terms.iter().map(|term| term.clone().negated_if(sign < 0)).collect()
            }
            _ => vec![term],
        }
    }

    /// A sum as one factor: in brackets, if it needs them.
    pub fn bracket(&mut self, sum: &[Product]) -> Result<Product> {
        let [first, _, ..] = sum else {
            return Ok(sum.first().cloned().unwrap_or_else(|| Product::number(0)));
        };
        let negative = first.is_negative();
        let terms = self.sum(sum.iter().map(|term| term.clone().negated_if(negative)))?;
        if terms.len() < 2 {
            return Ok(self.bracket(&terms)?.negated_if(negative));
        }
        let (id, marks, degrees) = (self.write(&terms)?, self.marks(&terms), self.degrees(&terms));
        let kind = Kind::Bracket(terms.into());
        Ok(self.base(id, Base { kind, marks, degrees }).negated_if(negative))
    }

    /// A negative product with its sign taken up by a difference: `(1 - x)/y` for `-(x - 1)/y`.
    pub fn without_sign(&mut self, term: &Product) -> Result<Option<Product>> {
        let mut odd = Vec::from_iter(term.powers.iter().filter(|power| power.1 % 2 != 0));
        odd.arrange_by_key(|power| power.1 < 0);
        for &(base, n) in odd.into_iter().filter(|_| term.is_negative()) {
            let Some(inside) = self.inside(base).cloned() else { continue };
            let opposite = self.sum(inside.iter().map(|term| term.clone().negated_if(true)))?;
            if opposite.first().is_some_and(|first| !first.is_negative()) {
                let opposite = self.bracket(&opposite)?;
                let factors = [term.clone(), Product::power(base, -n), self.pow(&opposite, n)?];
                return Ok(Some(Product::of(factors, self.budget)?.negated_if(true)));
            }
        }
        Ok(None)
    }

    /// Each factor takes the exponent. A number that would be long stays a power.
    pub fn pow(&mut self, base: &Product, n: i32) -> Result<Product> {
        let base = &if n < 0 { base.inverse()? } else { base.clone() };
        let (number, n) = (&base.coefficient, n.abs());
        let raise =
            |&(base, k): &Power| Ok(Product::power(base, exponent(i64::from(k) * i64::from(n))?));
        let mut factors = base.powers.iter().map(raise).collect::<Result<Vec<_>>>()?;
        if n < 2 || number.is_zero() || times([number.digits(), n as usize]) <= MOST_DIGITS {
            factors.push(Product::number(Number(RATIONALS.pow(&number.0, n as u64)?)));
        } else {
            factors.push(Product::number(1).negated_if(base.is_negative() && n % 2 == 1));
            for (literal, n) in self.literals(number).into_iter().zip([n, -n]) {
                let Some(literal) = literal else { continue };
                let (marks, id) = (self.of_number(&literal), self.arena.add_literal(literal));
                self.base(id, Base { kind: Kind::Other, marks, degrees: None });
                factors.push(Product::power(id, n));
            }
        }
        Product::of(factors, self.budget)
    }

    /// What a coefficient puts above the bar and below it, other than 1 and its sign.
    pub fn literals(&self, number: &Number) -> [Option<Number>; 2] {
        let number = if number.is_negative() { number.clone().negated() } else { number.clone() };
        let sides = match self.decimals && number.decimal_places().is_some() {
            true => [number, 1.into()],
            false => [number.numerator(), number.denominator()],
        };
        sides.map(|side| Some(side).filter(|side| side.to_i64() != Some(1)))
    }

    pub fn write(&mut self, sum: &[Product]) -> Result<NodeId> {
        let mut written = None;
        for term in sum {
            self.pay(term)?;
            let mut id = self.write_magnitude(term);
            if written.is_none() && term.is_negative() {
                id = self.arena.add_negated(id);
            }
            let op = if term.is_negative() { Op::Sub } else { Op::Add };
            written = Some(self.arena.chain(op, written, id));
        }
        Ok(written.unwrap_or_else(|| self.arena.add_natural(0)))
    }

    fn write_magnitude(&mut self, term: &Product) -> NodeId {
        let mut factors = Vec::new();
        for (literal, inverted) in self.literals(&term.coefficient).into_iter().zip([false, true]) {
            factors.extend(literal.map(|n| Operand { id: self.arena.add_literal(n), inverted }));
        }
        for &(mut id, n) in &term.powers {
            if n.abs() > 1 {
                let exponent = self.arena.add_natural(n.abs());
                id = self.arena.add_binary(Op::Pow, id, exponent);
            }
            factors.push(Operand { id, inverted: n < 0 });
        }
        self.arena.add_product(&factors)
    }
}

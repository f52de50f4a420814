//! Terms, and the parts that they are products of.
//!
//! Invariants: a term's powers ascend by part and no exponent is zero. A stored sum has unlike
//! terms in descending lexicographic order, the first of them positive, and only earlier parts.
//! Coefficients and exponents are short, so arithmetic on a term takes bounded time: past that it
//! is a `Limit` error, which only costs the search a move.

use std::cmp::Ordering;
use std::sync::Arc;

use dashu_int::ops::{Gcd, UnsignedAbs};
use smallvec::SmallVec;

use crate::FxIndexSet;
use crate::algebra::fraction::Frac;
use crate::algebra::poly::Var;
use crate::algebra::ring::{Field, IBig, Ring};
use crate::budget::{Budget, times};
use crate::error::{Error, Result};
use crate::expr::{NodeId, Number, RATIONALS};
use crate::simplify::tuning::shapes::{MOST_POWER_DIGITS, MOST_WORDS, POWER_COST, TERM_COST};
use crate::sorting::Arrange;

/// The index of a part. It is also the part's variable in a polynomial.
pub type Id = Var;

pub type Powers = SmallVec<[(Id, i32); 5]>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Term {
    pub coefficient: Number,
    pub powers: Powers,
}

pub fn too_long() -> Error {
    Error::limit("a term is too long to reshape")
}

pub fn short(number: Frac<IBig>) -> Result<Number> {
    Some(Number(number)).filter(|number| number.words() <= MOST_WORDS).ok_or_else(too_long)
}

pub fn is_one(number: &Number) -> bool {
    number.is_integer() && number.0.numerator.is_one()
}

pub fn magnitude(number: &Number) -> Number {
    if number.is_negative() { number.clone().negated() } else { number.clone() }
}

fn power(base: &Number, n: i32) -> Result<Number> {
    let magnitude = match (base.to_i64(), n.unsigned_abs()) {
        (Some(1), _) | (_, 0) => return Ok(1.into()),
        (_, 1) => base.0.clone(),
        (Some(-1 | 0), n) => RATIONALS.pow(&base.0, (2 + n % 2).into())?,
        (_, n) if times([base.digits(), n as usize]) > MOST_POWER_DIGITS => return Err(too_long()),
        (_, n) => RATIONALS.pow(&base.0, n.into())?,
    };
    short(if n < 0 { RATIONALS.inverse(&magnitude)? } else { magnitude })
}

impl Term {
    pub fn number(coefficient: impl Into<Number>) -> Self {
        Self { coefficient: coefficient.into(), powers: Powers::new() }
    }

    pub fn monomial(powers: impl IntoIterator<Item = (Id, i32)>) -> Self {
        Self { coefficient: 1.into(), powers: powers.into_iter().filter(|p| p.1 != 0).collect() }
    }

    pub fn exponent(&self, part: Id) -> i32 {
        self.powers.iter().find(|power| power.0 == part).map_or(0, |power| power.1)
    }

    pub fn without(&self, part: Id) -> Self {
        let powers = self.powers.iter().copied().filter(|power| power.0 != part).collect();
        Self { coefficient: self.coefficient.clone(), powers }
    }

    pub fn negated_if(self, negate: bool) -> Self {
        if negate { Self { coefficient: self.coefficient.negated(), ..self } } else { self }
    }

    pub fn times(&self, other: &Self) -> Result<Self> {
        let coefficient = match (&self.coefficient, &other.coefficient) {
            (a, b) if a.is_zero() || b.is_zero() => return Ok(Self::number(0)),
            (a, one) | (one, a) if is_one(one) => a.clone(),
            (a, b) => short(RATIONALS.mul(&a.0, &b.0)?)?,
        };
        let mut powers = Powers::new();
        for (part, i, j) in zip(&self.powers, &other.powers) {
            match i.checked_add(j).filter(|&sum| sum > i32::MIN).ok_or_else(too_long)? {
                0 => {}
                sum => powers.push((part, sum)),
            }
        }
        Ok(Self { coefficient, powers })
    }

    pub fn over(&self, other: &Self) -> Result<Self> {
        self.times(&other.pow(-1)?)
    }

    pub fn pow(&self, n: i32) -> Result<Self> {
        let coefficient = power(&self.coefficient, n)?;
        let raise = |&(part, exponent): &(Id, i32)| {
            Ok((part, exponent.checked_mul(n).filter(|&e| e > i32::MIN).ok_or_else(too_long)?))
        };
        let powers = self.powers.iter().filter(|_| n != 0).map(raise).collect::<Result<_>>()?;
        Ok(Self { coefficient, powers })
    }
}

/// Each part of either list, in order, with its exponents in both.
pub fn zip<'a>(
    mut a: &'a [(Id, i32)],
    mut b: &'a [(Id, i32)],
) -> impl Iterator<Item = (Id, i32, i32)> + 'a {
    std::iter::from_fn(move || {
        let part = a.first().into_iter().chain(b.first()).map(|power| power.0).min()?;
        let take = |list: &mut &[(Id, i32)]| match **list {
            [(first, exponent), ref rest @ ..] if first == part => {
                *list = rest;
                exponent
            }
            _ => 0,
        };
        Some((part, take(&mut a), take(&mut b)))
    })
}

pub fn descending(a: &Powers, b: &Powers) -> Ordering {
    zip(a, b).map(|(_, i, j)| j.cmp(&i)).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}

/// The greatest positive number that leaves integers when it divides the coefficients, or 1 if
/// that is long.
pub fn content(terms: &[Term]) -> Number {
    let (mut numerator, mut denominator) = (IBig::ZERO, IBig::ONE);
    for Term { coefficient: Number(c), .. } in terms.iter().filter(|t| !t.coefficient.is_zero()) {
        if !numerator.is_one() {
            numerator = (&numerator).gcd(&c.numerator).into();
        }
        if !c.denominator.is_one() {
            denominator = &denominator / (&denominator).gcd(&c.denominator) * &c.denominator;
            if (&denominator).unsigned_abs().as_words().len() > MOST_WORDS / 4 {
                return 1.into();
            }
        }
    }
    Number(Frac { numerator: numerator.max(IBig::ONE), denominator })
}

#[derive(PartialEq, Eq, Hash)]
enum Part {
    /// A variable or an atom, by a term that writes it.
    Leaf(NodeId),
    Sum(Arc<[Term]>),
}

/// The parts of one search, each stored once.
pub struct Parts {
    parts: FxIndexSet<Part>,
    budget: Budget,
}

impl Parts {
    pub fn new(budget: Budget) -> Self {
        Self { parts: FxIndexSet::default(), budget }
    }

    /// The index that the next part will get.
    pub fn len(&self) -> Id {
        self.parts.len() as Id
    }

    /// Forgets the parts from `first` on.
    pub fn truncate(&mut self, first: Id) {
        self.parts.truncate(first as usize);
    }

    pub fn leaf(&mut self, term: NodeId) -> Id {
        self.parts.insert_full(Part::Leaf(term)).0 as Id
    }

    /// The terms of a sum; none for a leaf.
    pub fn terms(&self, part: Id) -> Arc<[Term]> {
        match &self.parts[part as usize] {
            Part::Sum(terms) => Arc::clone(terms),
            Part::Leaf(_) => Arc::default(),
        }
    }

    pub fn is_sum(&self, part: Id) -> bool {
        matches!(self.parts[part as usize], Part::Sum(_))
    }

    /// Leaves in their order, then sums by their terms: `a + b`, `x - 1`, `x + 1`, `2*x + 1`.
    pub fn order(&self, a: Id, b: Id) -> Ordering {
        let (Part::Sum(x), Part::Sum(y)) = (&self.parts[a as usize], &self.parts[b as usize])
        else {
            return (self.is_sum(a), a).cmp(&(self.is_sum(b), b));
        };
        let by_term = |(s, t): (&Term, &Term)| {
            descending(&s.powers, &t.powers).then_with(|| s.coefficient.cmp(&t.coefficient))
        };
        let first_difference = x.iter().zip(y.iter()).map(by_term).find(|order| order.is_ne());
        first_difference.unwrap_or(x.len().cmp(&y.len()))
    }

    /// A number follows the other terms, and partial fractions follow that. The rest are ties.
    pub fn order_in_sum(&self, a: &Term, b: &Term) -> Ordering {
        let divisor = |term: &Term| match term.powers[..] {
            [(part, n)] if n < 0 && self.is_sum(part) => Some((part, -n)),
            _ => None,
        };
        match (divisor(a), divisor(b)) {
            (Some((x, i)), Some((y, j))) => self.order(x, y).then(i.cmp(&j)),
            (x, y) => (x.is_some(), a.powers.is_empty()).cmp(&(y.is_some(), b.powers.is_empty())),
        }
    }

    /// The powers of sums in a term.
    pub fn sums_in(&self, term: &Term) -> Powers {
        term.powers.iter().copied().filter(|power| self.is_sum(power.0)).collect()
    }

    pub fn has_sums(&self, term: &Term) -> bool {
        term.powers.iter().any(|power| self.is_sum(power.0))
    }

    /// Pays for one pass over some terms.
    pub fn pay(&self, terms: &[Term]) -> Result<()> {
        let cost = |term: &Term| {
            TERM_COST * term.coefficient.words().div_ceil(2) + POWER_COST * term.powers.len()
        };
        self.budget.spend(terms.iter().map(cost).sum::<usize>() as u64)
    }

    /// Pays for looking at so many terms, without making any.
    pub fn pay_for(&self, count: usize) -> Result<()> {
        self.budget.spend(times([count, 2 * POWER_COST]))
    }

    /// Sorts terms, adds like ones and drops zeros.
    pub fn collect(&self, mut terms: Vec<Term>) -> Result<Vec<Term>> {
        self.pay(&terms)?;
        terms.arrange_by(|a, b| descending(&a.powers, &b.powers));
        let mut sum: Vec<Term> = Vec::with_capacity(terms.len());
        for term in terms {
            match sum.last_mut() {
                Some(last) if last.powers == term.powers => {
                    last.coefficient =
                        short(RATIONALS.add(&last.coefficient.0, &term.coefficient.0)?)?
                }
                _ => sum.push(term),
            }
        }
        sum.retain(|term| !term.coefficient.is_zero());
        Ok(sum)
    }

    /// The part for collected terms, and whether it is their negative.
    pub fn store(&mut self, terms: Vec<Term>) -> (Id, bool) {
        let negative = terms.first().is_some_and(|first| first.coefficient.is_negative());
        let terms = terms.into_iter().map(|term| term.negated_if(negative)).collect();
        (self.parts.insert_full(Part::Sum(terms)).0 as Id, negative)
    }

    /// A sum as one term: in brackets, if it needs them.
    pub fn bracket(&mut self, terms: Vec<Term>) -> Result<Term> {
        let mut terms = self.collect(terms)?;
        if terms.len() < 2 {
            return Ok(terms.pop().unwrap_or_else(|| Term::number(0)));
        }
        let (part, negative) = self.store(terms);
        Ok(Term::monomial([(part, 1)]).negated_if(negative))
    }

    /// Unlike, nonzero terms as one, with their content and `powers` outside the brackets.
    pub fn primitive(&mut self, terms: &[Term], powers: Powers) -> Result<Term> {
        if terms.len() < 2 {
            return Ok(terms.first().cloned().unwrap_or_else(|| Term::number(0)));
        }
        let factor = Term { coefficient: content(terms), powers };
        self.bracket(scaled(terms, &factor.pow(-1)?)?)?.times(&factor)
    }
}

pub fn scaled(terms: &[Term], factor: &Term) -> Result<Vec<Term>> {
    terms.iter().map(|term| term.times(factor)).collect()
}

fn meet(terms: &[Term], meet: impl Fn(i32, i32) -> i32) -> Powers {
    let Some((first, rest)) = terms.split_first() else { return Powers::new() };
    rest.iter().fold(first.powers.clone(), |powers, term| {
        let met = zip(&powers, &term.powers).map(|(part, i, j)| (part, meet(i, j)));
        met.filter(|power| power.1 != 0).collect()
    })
}

/// The powers that every term has, above the bar or below it.
pub fn shared_powers(terms: &[Term]) -> Powers {
    meet(terms, |i, j| i.min(j).max(0) + i.max(j).min(0))
}

/// The common factor over the common denominator. It has at most as many parts as `terms` have.
pub fn lowest_powers(terms: &[Term]) -> Powers {
    meet(terms, i32::min)
}

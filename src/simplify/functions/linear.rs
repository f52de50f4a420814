//! Angles and exponents as rational combinations of terms.

use std::collections::BTreeMap;

use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::algebra::fraction::Frac;
use crate::algebra::ring::IBig;
use crate::expr::{Arena, NodeId, Number, Op, Operand, Stored};
use crate::normal::{Constant, Q, Setting};
use crate::sorting::Arrange;

/// A term, which is 1 if there is none, and whether the imaginary unit multiplies it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unit {
    pub is_imaginary: bool,
    pub term: Option<NodeId>,
}

/// No coefficient is zero.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Linear(pub BTreeMap<Unit, Q>);

impl Linear {
    pub fn single(term: Option<NodeId>, c: Q) -> Self {
        Self::default().with(Unit { term, is_imaginary: false }, c)
    }

    pub fn with(mut self, unit: Unit, c: Q) -> Self {
        let total = self.0.remove(&unit).map_or(c.clone(), |old| old + c);
        self.0.extend((!total.is_zero()).then_some((unit, total)));
        self
    }

    /// `self + c*other`.
    pub fn plus(&self, c: &Q, other: &Self) -> Self {
        other.0.iter().fold(self.clone(), |sum, (&unit, d)| sum.with(unit, c * d))
    }

    pub fn times(&self, c: &Q) -> Self {
        Self::default().plus(c, self)
    }

    pub fn shifted(&self, c: Q) -> Self {
        self.clone().with(Unit::default(), c)
    }

    pub fn times_i(&self) -> Self {
        let turned = |(unit, c): (&Unit, &Q)| {
            let c = if unit.is_imaginary { -c.clone() } else { c.clone() };
            (Unit { is_imaginary: !unit.is_imaginary, ..*unit }, c)
        };
        Self(self.0.iter().map(turned).collect())
    }

    pub fn coefficient(&self, unit: Unit) -> Q {
        self.0.get(&unit).cloned().unwrap_or_else(Q::zero)
    }

    pub fn varies(&self) -> bool {
        self.0.keys().any(|unit| unit.term.is_some())
    }

    /// With each term that is a product with one sum multiplied out.
    pub fn expanded(&self, arena: &mut Arena, setting: &Setting) -> Self {
        let mut sum = Self::default();
        for (&unit, c) in &self.0 {
            let mut factors = unit.term.map_or(Vec::new(), |id| arena.factors(id, |_| false).0);
            let is_sum = |x: &mut Operand| !x.inverted && arena.join(x.id) == Some(Op::Add);
            let [bracket] = Vec::from_iter(factors.extract_if(.., is_sum))[..] else {
                sum = sum.with(unit, c.clone());
                continue;
            };
            for term in arena.summands(bracket.id, |_| false) {
                let factors = [&factors[..], &[Operand { id: term.id, inverted: false }]].concat();
                let product = arena.add_product(&factors);
                let own = Self::read(arena, product, setting);
                let own = if unit.is_imaginary { own.times_i() } else { own };
                sum = sum.plus(&if term.inverted { -c.clone() } else { c.clone() }, &own);
            }
        }
        sum
    }

    /// Reads a term as it is written. Numbers and the imaginary unit are multiplied into sums.
    pub fn read(arena: &mut Arena, root: NodeId, setting: &Setting) -> Self {
        let (mut sum, mut pending) = (Self::default(), vec![(root, Q::one(), 0)]);
        while let Some((id, c, turns)) = pending.pop() {
            if arena.join(id) == Some(Op::Add) {
                let signed = |term: Operand| if term.inverted { -c.clone() } else { c.clone() };
                let terms = arena.summands(id, |_| false);
                pending.extend(terms.into_iter().map(|term| (term.id, signed(term), turns)));
                continue;
            }
            let (mut factors, is_negated) = arena.factors(id, |_| false);
            let (mut c, mut turns) = (if is_negated { -c } else { c }, turns);
            factors.retain(|factor| {
                match arena.literal(factor.id).filter(|n| !n.is_zero()) {
                    Some(n) if factor.inverted => c /= rational(n),
                    Some(n) => c *= rational(n),
                    None if is_i(arena, factor.id, setting) => {
                        turns += 1 + 2 * u64::from(factor.inverted)
                    }
                    None => return true,
                }
                false
            });
            match factors[..] {
                [only] if !only.inverted && arena.join(only.id).is_some() => {
                    pending.push((only.id, c, turns));
                }
                _ => {
                    factors.arrange_by_key(|factor| factor.id);
                    let term = (!factors.is_empty()).then(|| arena.add_product(&factors));
                    let unit = Unit { term, is_imaginary: turns % 2 == 1 };
                    sum = sum.with(unit, if turns % 4 < 2 { c } else { -c });
                }
            }
        }
        sum
    }

    /// The term, with what the coefficients share outside a bracket where that is shorter.
    pub fn write(&self, arena: &mut Arena, setting: &Setting) -> NodeId {
        let mut magnitudes = self.0.values().map(Signed::abs);
        let first = magnitudes.next().unwrap_or_else(Q::one);
        let has_constant = self.0.keys().any(|unit| unit.term.is_none());
        let is_shared = !has_constant && magnitudes.all(|c| c == first);
        let outer = if is_shared { first } else { Q::one() };
        let is_imaginary = !self.0.is_empty() && self.0.keys().all(|unit| unit.is_imaginary);
        let i = |arena: &mut Arena| arena.append(setting.spelling(Constant::I).arena());

        let mut terms = Vec::from_iter(&self.0);
        terms.arrange_by_key(|(unit, _)| (unit.is_imaginary, unit.term.is_none()));
        let terms = Vec::from_iter(terms.into_iter().map(|(unit, c)| {
            let i = (unit.is_imaginary && !is_imaginary).then(|| i(arena));
            let id = multiple(arena, &(c.abs() / &outer), i.into_iter().chain(unit.term));
            Operand { id, inverted: c.is_negative() }
        }));
        if terms.is_empty() {
            return arena.add_natural(0);
        }
        let sum = arena.add_sum(terms);
        let i = is_imaginary.then(|| i(arena));
        let factors =
            i.into_iter().chain((arena.signed_integer(sum.id) != Some(1)).then_some(sum.id));
        multiple(arena, &if sum.inverted { -outer } else { outer }, factors)
    }
}

pub fn is_i(arena: &Arena, id: NodeId, setting: &Setting) -> bool {
    match arena.node(id) {
        Stored::Variable(name) => setting.constant(arena.name(name)) == Some(Constant::I),
        Stored::Call(name, _) => {
            arena.name(name) == "sqrt"
                && matches!(arena.children(id), &[only] if arena.signed_integer(only) == Some(-1))
        }
        _ => false,
    }
}

pub fn rational(n: &Number) -> Q {
    Q::new_raw(n.0.numerator.clone(), n.0.denominator.clone())
}

/// The largest number of which both are whole multiples.
pub fn common_measure(a: &Q, b: &Q) -> Q {
    Q::new(a.numer().gcd(b.numer()), a.denom().lcm(b.denom()))
}

pub fn call(arena: &mut Arena, name: &str, arguments: &[NodeId]) -> NodeId {
    let name = arena.add_name(name);
    arena.add_call(name, arguments)
}

/// `base^exponent`, as a square root if it is one.
pub fn power(arena: &mut Arena, base: NodeId, exponent: &Q) -> NodeId {
    match (i64::try_from(exponent.numer()), i64::try_from(exponent.denom())) {
        (Ok(1), Ok(1)) => base,
        (Ok(1), Ok(2)) => call(arena, "sqrt", &[base]),
        _ => {
            let (numerator, denominator) = exponent.clone().into_raw();
            let exponent = arena.add_number(&Number(Frac { numerator, denominator }), false);
            arena.add_binary(Op::Pow, base, exponent)
        }
    }
}

/// A number times some terms.
pub fn multiple(arena: &mut Arena, c: &Q, terms: impl IntoIterator<Item = NodeId>) -> NodeId {
    product(arena, c, terms.into_iter().map(|id| Operand { id, inverted: false }))
}

/// A number times some factors, with one fraction bar.
pub fn product(arena: &mut Arena, c: &Q, factors: impl IntoIterator<Item = Operand>) -> NodeId {
    let mut number =
        |n: IBig, inverted| (!n.is_one()).then(|| Operand { id: arena.add_natural(n), inverted });
    let numbers = [number(c.numer().abs(), false), number(c.denom().clone(), true)];
    let product = arena.add_product(&Vec::from_iter(numbers.into_iter().flatten().chain(factors)));
    if c.is_negative() { arena.add_neg(product) } else { product }
}

/// The size that a number adds to a product.
pub fn scale_size(c: &Q) -> u64 {
    2 * (u64::from(!c.numer().abs().is_one()) + u64::from(!c.is_integer()))
}

/// The sum of one or more terms.
pub fn signed_sum(arena: &mut Arena, terms: Vec<Operand>) -> NodeId {
    let sum = arena.add_sum(terms);
    if sum.inverted { arena.add_neg(sum.id) } else { sum.id }
}

/// Removes the numbers from some factors, and gives their product.
pub fn take_numbers(arena: &Arena, factors: &mut Vec<Operand>) -> Q {
    let mut c = Q::one();
    factors.retain(|factor| {
        let number = arena.literal(factor.id).filter(|n| !n.is_zero()).map(rational);
        number.map(|n| c *= if factor.inverted { n.recip() } else { n }).is_none()
    });
    c
}

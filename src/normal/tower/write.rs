//! Values as expressions again, where they hold only variables, π, e and roots of numbers.

use std::cmp::Ordering;

use num_traits::{One, Signed, Zero};

use super::generators::{Branch, Generator};
use super::ring::{Relation, Ring, is_algebraic};
use super::state::Tower;
use super::value::{Exponent, Q, Value, q, widened};
use crate::FxIndexMap;
use crate::algebra::fraction::Frac;
use crate::algebra::poly::Var;
use crate::algebra::ring::IBig;
use crate::error::Result;
use crate::expr::{Expr, Number};
use crate::normal::polys::IMAGINARY;
use crate::normal::setting::{Constant, Setting};
use crate::sorting::Arrange;

/// Roots of unity are written by square roots up to this order for each prime.
const SQUARE_ROOT_ORDERS: [(u64, i64); 2] = [(2, 2), (3, 3)];

impl Tower<'_> {
    /// The value as an expression, if its generators are that plain.
    pub(super) fn written(&mut self, value: &Value) -> Result<Option<Expr>> {
        let Some(value) = self.in_radicals(value)? else { return Ok(None) };
        let value = self.argument(&value)?;
        let [above, below] = value.above_and_below();
        let above = self.written_sum(&above.times(&value.scale.numer().clone().into()))?;
        let below = below.times(&value.scale.denom().clone().into());
        Ok(if below == Value::one() {
            above
        } else {
            above.zip(self.written_sum(&below)?).map(|(a, b)| a / b)
        })
    }

    /// The value with square roots for its roots of unity, if their orders divide 24.
    fn in_radicals(&mut self, value: &Value) -> Result<Option<Value>> {
        let is_unity =
            |this: &Self, var: Var| matches!(this.generators.get(var), Generator::Unity(_));
        if !self.ring.generators(value).into_iter().any(|var| is_unity(self, var)) {
            return Ok(Some(value.clone()));
        }
        let mut powers = vec![(Value::from(value.scale.clone()), 1)];
        for &(var, e) in &value.monomial {
            let Generator::Unity(p) = *self.generators.get(var) else {
                powers.push((Value::monomial([(var, e)]), 1));
                continue;
            };
            if !SQUARE_ROOT_ORDERS.contains(&(p, *e.denom())) {
                return Ok(None);
            }
            let root = self.power(&Value::integer(p), &q(1, 2).into())?;
            let real = if p == 2 { root.clone() } else { Value::integer(-1) };
            let unity = self.ring.add(&real, &self.ring.mul(&root, &Ring::i())?)?;
            powers.push((unity.times(&q(1, 2)), *e.numer()));
        }
        for &(factor, e) in &value.factors {
            let terms = self.ring.terms(&Value::factor(factor))?;
            let terms = terms.iter().map(|term| self.in_radicals(term));
            let Some(terms) = terms.collect::<Result<Option<_>>>()? else { return Ok(None) };
            powers.push((self.ring.sum(terms)?, e));
        }
        self.ring.product(powers.iter().map(|(base, e)| (base, *e))).map(Some)
    }

    fn written_sum(&mut self, polynomial: &Value) -> Result<Option<Expr>> {
        let mut terms = self.ring.terms(polynomial)?;
        terms.arrange_by_key(|term| {
            (
                term.monomial.iter().any(|x| x.0 == IMAGINARY),
                term.monomial.iter().any(|x| is_algebraic(x.0)),
            )
        });
        let mut sum: Option<Expr> = None;
        for term in terms {
            let Some(product) = self.written_product(&term.times(&term.scale.signum()))? else {
                return Ok(None);
            };
            sum = Some(match (sum, term.scale.is_negative()) {
                (None, false) => product,
                (None, true) => -product,
                (Some(sum), false) => sum + product,
                (Some(sum), true) => sum - product,
            });
        }
        Ok(Some(sum.unwrap_or_else(|| 0.into())))
    }

    fn written_product(&mut self, term: &Value) -> Result<Option<Expr>> {
        let (mut factors, mut roots) = (Vec::new(), FxIndexMap::<Exponent, Q>::default());
        for &(var, e) in &term.monomial {
            match (self.generators.get(var), self.principal_radicand(var)) {
                (Generator::MinusOne, _) => factors.push(self.setting.spelling(Constant::I)),
                (Generator::Pi, _) => factors.push(raised(self.setting.spelling(Constant::Pi), e)),
                (Generator::Variable(name), _) => factors.push(raised(Expr::var(name), e)),
                (_, Some(radicand)) if radicand.as_rational().is_some() => {
                    *roots.entry(e).or_insert_with(Q::one) *= radicand.scale;
                }
                (_, Some(radicand)) if radicand == Self::pi() => {
                    factors.push(raised(self.setting.spelling(Constant::Pi), e));
                }
                (Generator::Exponential(z), _) if let Some(z) = z.as_rational() => {
                    let z = z * widened(e);
                    factors.push(if z.is_one() {
                        self.setting.spelling(Constant::E)
                    } else {
                        Expr::call("exp", [number(&z)])
                    });
                }
                _ => return Ok(None),
            }
        }
        roots.sort_unstable_keys();
        let roots = roots.into_iter().map(|(e, radicand)| raised(number(&radicand), e));
        let scale = (!term.scale.is_one() || term.monomial.is_empty()).then(|| number(&term.scale));
        Ok(Some(scale.into_iter().chain(roots).chain(factors).product()))
    }

    /// Whether a generator is a variable, π, or a root of π, of a rational number or of unity.
    pub(super) fn is_plain(&self, var: Var) -> bool {
        let is_number =
            |radicand: Value| radicand.as_rational().is_some() || radicand == Self::pi();
        matches!(
            self.generators.get(var),
            Generator::MinusOne | Generator::Pi | Generator::Variable(_) | Generator::Unity(_)
        ) || self.principal_radicand(var).is_some_and(is_number)
    }

    /// What a generator is the principal root of.
    fn principal_radicand(&self, var: Var) -> Option<Value> {
        let log = self.generators.as_log(self.generators.exponent(var)?.as_generator()?)?;
        let is_root = matches!(self.ring.relation(var), Relation::Root(_));
        (is_root && !matches!(log.branch, Branch::Mirror(_))).then(|| log.radicand.clone())
    }
}

fn raised(base: Expr, e: Exponent) -> Expr {
    match (*e.numer(), *e.denom()) {
        (1, 1) => base,
        (1, 2) => Expr::call("sqrt", [base]),
        _ => base.pow(number(&widened(e))),
    }
}

pub fn complex([re, im]: [Q; 2], setting: &Setting) -> Expr {
    let i = || setting.spelling(Constant::I);
    let times_i = |q: &Q| if q.is_one() { i() } else { number(q) * i() };
    match (re.is_zero(), im.numer().cmp(&IBig::ZERO)) {
        (_, Ordering::Equal) => number(&re),
        (true, _) => times_i(&im),
        (false, Ordering::Greater) => number(&re) + times_i(&im),
        (false, Ordering::Less) => number(&re) - times_i(&-im),
    }
}

pub fn number(q: &Q) -> Expr {
    Number(Frac { numerator: q.numer().clone(), denominator: q.denom().clone() }).into()
}

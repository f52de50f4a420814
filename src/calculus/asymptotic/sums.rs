//! Series with real exponents, cut after a number of terms.

use std::cmp::Ordering;

use num_traits::Zero;

use super::constants::{Constants, Exponent, Q};
use crate::algebra::ring::{Field, IBig, Ring, integer_gcd};
use crate::algebra::series::{EXACT, Series};
use crate::calculus::laurent;
use crate::calculus::laurent::Forms;
use crate::error::Result;
use crate::normal::Form;

/// The cost of moving one term.
const TERM_COST: u64 = 200;

/// The series ring is used if the exponents lie on a grid with at most this many points a term.
const POINTS_PER_TERM: usize = 4;

/// The exponents ascend, and are below that of the O-term. A coefficient may be zero in disguise.
#[derive(Clone, Default)]
pub struct Sum {
    pub terms: Vec<(Exponent, Form)>,
    /// The exponent of the O-term; `None` if the sum is exact.
    pub error: Option<Exponent>,
}

/// A function of a power series with no constant term.
pub type Kernel<'a> = dyn Fn(&Forms, &Series<Form>) -> Result<Series<Form>> + 'a;

impl Sum {
    pub fn term(exponent: Exponent, c: Form) -> Self {
        let terms = if c.numerator.is_empty() { Vec::new() } else { vec![(exponent, c)] };
        Self { terms, error: None }
    }

    pub fn constant(c: Form) -> Self {
        Self::term(Exponent::integer(0), c)
    }

    /// A lower bound on the exponents; `None` for zero.
    pub fn floor(&self) -> Option<&Exponent> {
        self.terms.first().map(|term| &term.0).or(self.error.as_ref())
    }

    /// The sum without its first terms.
    pub fn from(&self, first: usize) -> Self {
        Self { terms: self.terms[first..].to_vec(), error: self.error.clone() }
    }
}

/// The arithmetic of sums of at most `len` terms.
pub struct Sums<'a, 'n> {
    pub constants: &'a mut Constants<'n>,
    pub len: usize,
}

impl Sums<'_, '_> {
    pub fn neg(&self, a: &Sum) -> Sum {
        let negated = |(e, c): &(Exponent, Form)| (e.clone(), self.constants.field.neg(c.clone()));
        Sum { terms: a.terms.iter().map(negated).collect(), error: a.error.clone() }
    }

    pub fn add(&mut self, a: Sum, b: Sum) -> Result<Sum> {
        self.constants
            .normalizer
            .budget()
            .spend(TERM_COST * (a.terms.len() + b.terms.len()) as u64)?;
        let mut sum = Sum { terms: Vec::new(), error: self.least(a.error, b.error)? };
        let (mut a, mut b) = (a.terms.into_iter().peekable(), b.terms.into_iter().peekable());
        loop {
            let order = match (a.peek(), b.peek()) {
                (Some(x), Some(y)) => self.constants.compare(&x.0, &y.0)?,
                (Some(_), None) => Ordering::Less,
                (None, _) => Ordering::Greater,
            };
            let (exponent, c) = match (a.next_if(|_| order.is_le()), b.next_if(|_| order.is_ge())) {
                (Some((e, c)), Some((f, d))) => (
                    if e.as_rational().is_some() { e } else { f },
                    self.constants.field.add(&c, &d)?,
                ),
                (Some(term), None) | (None, Some(term)) => term,
                (None, None) => return Ok(sum),
            };
            if !self.is_below(&exponent, &sum.error)? {
                return Ok(sum);
            }
            if c.numerator.is_empty() {
                continue;
            }
            if sum.terms.len() == self.len {
                return Ok(Sum { error: Some(exponent), ..sum });
            }
            sum.terms.push((exponent, c));
        }
    }

    /// `c*w^exponent` times a sum.
    pub fn scaled(&mut self, a: &Sum, exponent: &Exponent, c: &Form) -> Result<Sum> {
        self.mul(&Sum::term(exponent.clone(), c.clone()), a)
    }

    pub fn mul(&mut self, a: &Sum, b: &Sum) -> Result<Sum> {
        let (Some(a_floor), Some(b_floor)) = (a.floor(), b.floor()) else {
            return Ok(Sum::default());
        };
        let moved =
            |error: &Option<_>, by| error.as_ref().map(|e| self.constants.plus(e, by)).transpose();
        let errors = (moved(&a.error, b_floor)?, moved(&b.error, a_floor)?);
        let mut product = Sum { terms: Vec::new(), error: self.least(errors.0, errors.1)? };
        for (e, c) in &a.terms {
            let mut row = Sum::default();
            for (f, d) in &b.terms {
                let exponent = self.constants.plus(e, f)?;
                if !self.is_below(&exponent, &product.error)? {
                    break;
                }
                row.terms.push((exponent, self.constants.field.mul(c, d)?));
            }
            product = self.add(product, row)?;
        }
        Ok(product)
    }

    /// The first term of a sum that has one, and the `u` for which the sum is that times `1 + u`.
    pub fn factored(&mut self, a: &Sum) -> Result<(Exponent, Form, Sum)> {
        let (exponent, c) = a.terms[0].clone();
        let opposite = self.constants.times(&exponent, &Exponent::integer(-1))?;
        let rest = self.scaled(&a.from(1), &opposite, &self.constants.field.inverse(&c)?)?;
        Ok((exponent, c, rest))
    }

    /// A function of a sum whose exponents are positive.
    pub fn compose(&mut self, kernel: &Kernel, u: &Sum) -> Result<Sum> {
        if let Some(sum) = self.compose_on_grid(kernel, u)? {
            return Ok(sum);
        }
        let ring = laurent::series_ring(self.constants.normalizer, self.len as i64 + 1);
        let taylor = kernel(&ring, &ring.variable())?.truncated(self.len as i64 + 1);
        let reach = u
            .floor()
            .map(|floor| self.constants.times(floor, &Exponent::integer(taylor.precision)));
        let mut sum = Sum { terms: Vec::new(), error: reach.transpose()? };
        let (mut power, mut degree) = (Sum::constant(self.constants.field.one()), 0);
        for (k, c) in taylor.terms() {
            for _ in degree..k {
                power = self.mul(&power, u)?;
            }
            degree = k;
            let term = self.scaled(&power, &Exponent::integer(0), c)?;
            sum = self.add(sum, term)?;
        }
        Ok(sum)
    }

    /// By the series ring, if the exponents are small multiples of one number.
    fn compose_on_grid(&mut self, kernel: &Kernel, u: &Sum) -> Result<Option<Sum>> {
        let exponents: Option<Vec<&Q>> = u.terms.iter().map(|term| term.0.as_rational()).collect();
        let Some(exponents @ [first, ..]) = exponents.as_deref() else { return Ok(None) };
        let step = exponents.iter().fold(Q::zero(), |step, e| {
            let common = integer_gcd(&(step.numer() * e.denom()), &(e.numer() * step.denom()));
            Q::new(common, step.denom() * e.denom())
        });
        let place = |e: &Q| i64::try_from((e / &step).ceil().to_integer()).unwrap_or(EXACT);
        let mut order = place(&(*first * IBig::from(self.len + 1)));
        if let Some(error) = &u.error {
            order = error.as_rational().map_or(order, |error| order.min(place(error)));
        }
        if order > (POINTS_PER_TERM * (self.len + 1)) as i64 {
            return Ok(None);
        }
        let ring = laurent::series_ring(self.constants.normalizer, order);
        let terms = exponents.iter().zip(&u.terms).map(|(e, term)| (place(e), term.1.clone()));
        let value = kernel(&ring, &ring.series(terms.collect(), order)?)?.truncated(order);
        let exponent = |k: i64| Exponent::Rational(&step * IBig::from(k));
        let error = Some(exponent(value.precision));
        let terms = value.terms.into_iter().map(|(k, c)| (exponent(k), c)).collect();
        self.add(Sum { terms, error }, Sum { terms: Vec::new(), error: u.error.clone() }).map(Some)
    }

    /// The integral of `slope` by `u`, whose exponents are positive.
    pub fn integral_along(&mut self, slope: &Sum, u: &Sum) -> Result<Sum> {
        let mut rate = u.clone();
        for (e, c) in &mut rate.terms {
            *c = self.constants.field.mul(c, &self.constants.exponent_form(e))?;
        }
        let mut integral = self.mul(slope, &rate)?;
        for (e, c) in &mut integral.terms {
            let field = &self.constants.field;
            *c = field.mul(c, &field.inverse(&self.constants.exponent_form(e))?)?;
        }
        Ok(integral)
    }

    fn is_below(&mut self, exponent: &Exponent, bound: &Option<Exponent>) -> Result<bool> {
        bound
            .as_ref()
            .map_or(Ok(true), |bound| Ok(self.constants.compare(exponent, bound)?.is_lt()))
    }

    fn least(&mut self, a: Option<Exponent>, b: Option<Exponent>) -> Result<Option<Exponent>> {
        Ok(match &a {
            Some(exponent) if self.is_below(exponent, &b)? => a,
            _ => b,
        })
    }
}

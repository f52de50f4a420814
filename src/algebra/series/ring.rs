//! The ring of Laurent series: sums, products, quotients and integer powers.

use dashu_int::ops::{BitTest, UnsignedAbs};

use super::tuning::PRODUCT_COPIES;
use super::{EXACT, MAX_ORDER, Series, SeriesCoefficients, Term, multiple, order_limit, plus};
use crate::algebra::poly::PolyRing;
use crate::algebra::ring::{Field, IBig, Ring, division_by_zero};
use crate::budget::{Budget, times};
use crate::error::{Error, Result};

/// The series over the ring `R`.
pub(super) type Over<R> = Series<<R as Ring>::Elem>;

/// The Laurent series over `R`, which are a field if `R` is. [`PowerSeries`](super::PowerSeries)
/// are those with no pole.
///
/// A product, a quotient or a function is cut at the ring's *order*, or after its first term if that
/// comes later. So the laws of a ring hold as far as both sides are known. For more terms, compute
/// again [with a higher order](SeriesRing::with_order).
///
/// ```
/// use ringfold::algebra::{Budget, Elementary, Fractions, Integers, Ring, SeriesRing};
///
/// let ring = SeriesRing::new(Fractions(Integers), 6, Budget::default());
/// let x = ring.variable();
/// let cosecant = ring.div(&ring.one(), &ring.apply(Elementary::Sin, &x)?)?;
/// let terms: Vec<_> = cosecant.terms().map(|(k, c)| format!("{c} x^{k}")).collect();
/// assert_eq!(terms, ["1 x^-1", "1/6 x^1", "7/360 x^3"]);
/// // The division by x cost two orders.
/// assert_eq!(cosecant.precision(), Some(4));
/// # Ok::<(), ringfold::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SeriesRing<R> {
    pub(crate) base: R,
    pub(crate) budget: Budget,
    order: i64,
}

impl<R: SeriesCoefficients> SeriesRing<R> {
    /// The words that a term takes besides those that its coefficient counts.
    pub(super) const TERM_WORDS: usize = size_of::<Term<R::Elem>>() / 8 + 4;

    /// The series over `base`, computed up to `O(x^order)`.
    pub fn new(base: R, order: i64, budget: Budget) -> Self {
        Self { base, budget, order: order.clamp(-MAX_ORDER, MAX_ORDER) }
    }

    /// The same ring with another order, on the same budget.
    #[must_use]
    pub fn with_order(&self, order: i64) -> Self {
        Self::new(self.base.clone(), order, self.budget.clone())
    }

    /// The ring of coefficients.
    pub fn base(&self) -> &R {
        &self.base
    }

    /// The series `x`.
    pub fn variable(&self) -> Over<R> {
        Series { terms: vec![(1, self.base.one())], precision: EXACT }
    }

    /// The exact series with these coefficients, the first of which is that of `x^start`.
    ///
    /// # Errors
    /// `Limit` for an exponent below -2³⁶. Terms past 2³⁶ become an O-term.
    pub fn polynomial(
        &self,
        start: i64,
        coefficients: impl IntoIterator<Item = R::Elem>,
    ) -> Result<Over<R>> {
        self.series((start.min(MAX_ORDER)..).zip(coefficients).collect(), EXACT)
    }

    /// The coefficient of `x^exponent`; `None` if the series is not known so far.
    pub fn coefficient(&self, a: &Over<R>, exponent: i64) -> Option<R::Elem> {
        let is_known = a.precision == EXACT || exponent < a.precision;
        is_known.then(|| a.get(exponent).cloned().unwrap_or_else(|| self.base.zero()))
    }

    /// `a/b`.
    ///
    /// # Errors
    /// `Undefined` if `b` is zero, or its first coefficient fails to divide in `R`; `Limit` if it
    /// shows no term.
    pub fn div(&self, a: &Over<R>, b: &Over<R>) -> Result<Over<R>> {
        let (shift, lead) = leading_term(b)?;
        if a.terms.is_empty() || b.as_monomial().is_some() {
            // With zero divisors, only a unit gives a quotient its valuation.
            if self.base.characteristic().is_some() {
                self.over(&self.base.one(), lead)?;
            }
            let term = |(k, c): &Term<R::Elem>| Ok((k - shift, self.over(c, lead)?));
            let terms = a.terms.iter().map(term).collect::<Result<_>>()?;
            return self.series(terms, plus(a.precision, -shift));
        }
        let floor = a.floor() - shift;
        let known = plus(a.precision, -a.floor()).min(plus(b.precision, -shift));
        let len = known.min(self.cap(floor) - floor).max(1);
        let quotient = self.unit_quotient(&self.window(a, len)?, &self.window(b, len)?, len)?;
        self.shifted(quotient, floor)
    }

    /// `a^n` for any integer.
    pub(crate) fn integer_power(&self, a: &Over<R>, n: &IBig) -> Result<Over<R>> {
        if n.is_zero() {
            return Ok(self.one());
        }
        let is_negative = *n < IBig::ZERO;
        if a.terms.is_empty() && !is_negative {
            let precision = if a.precision == EXACT { EXACT } else { multiple(a.precision, n) };
            return self.series(Vec::new(), precision);
        }
        let floor = multiple(leading_term(a)?.0, n);
        if floor < -MAX_ORDER {
            return Err(order_limit());
        }
        if floor >= MAX_ORDER {
            return Ok(Series::unknown(MAX_ORDER));
        }
        let len = self.cap(floor) - floor;
        let (ring, unit) = (self.with_order(len), self.window(a, len)?);
        let power = ring.natural_power(&unit, &n.unsigned_abs())?;
        self.shifted(if is_negative { ring.div(&ring.one(), &power)? } else { power }, floor)
    }

    fn natural_power(&self, a: &Over<R>, n: &dashu_int::UBig) -> Result<Over<R>> {
        if let (Some((0, c)), Ok(n)) = (a.as_monomial(), u64::try_from(n)) {
            // The polynomials estimate a power before they build it.
            let polys = PolyRing::new(self.base.clone(), self.budget.clone());
            let power = polys.pow(&polys.constant(c.clone()), n)?;
            return self.polynomial(0, power.as_constant().cloned());
        }
        (0..n.bit_len()).rev().try_fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power)?;
            if n.bit(bit) { self.mul(&square, a) } else { Ok(square) }
        })
    }

    /// Where a result that starts at `x^floor` is cut.
    pub(super) fn cap(&self, floor: i64) -> i64 {
        self.order.max(floor.saturating_add(1)).min(MAX_ORDER)
    }

    /// The series of some terms in ascending order, paid for.
    pub(crate) fn series(&self, mut terms: Vec<Term<R::Elem>>, precision: i64) -> Result<Over<R>> {
        terms.retain(|(k, c)| *k < precision && !self.base.is_zero(c));
        let mut series = Series { terms, precision };
        if series.floor() < -MAX_ORDER {
            return Err(order_limit());
        }
        if series.degree() >= MAX_ORDER || (MAX_ORDER..EXACT).contains(&precision) {
            series = series.truncated(MAX_ORDER);
        }
        self.budget.store(self.words(&series) as u64)?;
        Ok(series)
    }

    /// `a*x^by`.
    pub(crate) fn shifted(&self, mut a: Over<R>, by: i64) -> Result<Over<R>> {
        a.terms.iter_mut().for_each(|term| term.0 += by);
        self.series(a.terms, plus(a.precision, by))
    }

    /// The first `len` places of `a`, moved to start at `x^0`.
    fn window(&self, a: &Over<R>, len: i64) -> Result<Over<R>> {
        let end = a.floor() + len;
        let precision = if a.degree() < end { a.precision } else { end };
        self.shifted(Series { terms: a.below(end).to_vec(), precision }, -a.floor())
    }

    /// `c*a`.
    pub(super) fn scaled(&self, a: &Over<R>, c: &R::Elem) -> Result<Over<R>> {
        self.map(a, &|_, d| self.times(c, d))
    }

    /// `a/c`.
    pub(super) fn divided(&self, a: &Over<R>, c: &R::Elem) -> Result<Over<R>> {
        self.map(a, &|_, d| self.over(d, c))
    }

    /// Replaces each coefficient, given its exponent.
    pub(super) fn map(&self, a: &Over<R>, map: &TermMap<R::Elem>) -> Result<Over<R>> {
        let mut held = 0;
        let term = |(k, c): &Term<R::Elem>| Ok((*k, self.held(map(*k, c)?, &mut held)?));
        self.series(a.terms.iter().map(term).collect::<Result<_>>()?, a.precision)
    }

    /// Counts a new coefficient among those that are `held` in memory.
    pub(super) fn held(&self, c: R::Elem, held: &mut u64) -> Result<R::Elem> {
        *held += (self.base.words(&c) + Self::TERM_WORDS) as u64;
        self.budget.hold(*held).map(|()| c)
    }

    /// A product of coefficients, paid for.
    pub(super) fn times(&self, a: &R::Elem, b: &R::Elem) -> Result<R::Elem> {
        self.budget.spend(self.base.cost(a, b))?;
        self.base.mul(a, b)
    }

    /// A quotient of coefficients, paid for.
    pub(super) fn over(&self, a: &R::Elem, b: &R::Elem) -> Result<R::Elem> {
        self.budget.spend(self.base.cost(a, b))?;
        if self.base.is_one(b) { Ok(a.clone()) } else { self.base.ratio(a, b) }
    }

    /// A sum of coefficients, paid for.
    pub(super) fn sum(&self, a: &R::Elem, b: &R::Elem) -> Result<R::Elem> {
        self.budget.spend(self.base.cost(a, b))?;
        self.base.add(a, b)
    }

    pub(super) fn number(&self, n: i64) -> R::Elem {
        self.base.integer(n.into())
    }
}

type TermMap<'a, E> = dyn Fn(i64, &E) -> Result<E> + 'a;

/// The first term of a divisor.
pub(super) fn leading_term<E>(a: &Series<E>) -> Result<(i64, &E)> {
    a.terms().next().ok_or_else(|| match a.precision() {
        None => division_by_zero(),
        Some(n) => Error::limit(format!("the divisor is O(x^{n}), with no term; raise the order")),
    })
}

impl<R: SeriesCoefficients> Ring for SeriesRing<R> {
    type Elem = Over<R>;

    fn zero(&self) -> Over<R> {
        Series::unknown(EXACT)
    }

    fn one(&self) -> Over<R> {
        self.integer(IBig::ONE)
    }

    fn integer(&self, n: IBig) -> Over<R> {
        let constant = Some(self.base.integer(n)).filter(|c| !self.base.is_zero(c));
        Series { terms: constant.into_iter().map(|c| (0, c)).collect(), precision: EXACT }
    }

    fn neg(&self, a: Over<R>) -> Over<R> {
        Series { terms: a.terms.into_iter().map(|(k, c)| (k, self.base.neg(c))).collect(), ..a }
    }

    fn add(&self, a: &Over<R>, b: &Over<R>) -> Result<Over<R>> {
        let precision = a.precision.min(b.precision);
        let (mut terms, mut others) = (Vec::new(), b.below(precision).iter().peekable());
        for (k, c) in a.below(precision) {
            terms.extend(std::iter::from_fn(|| others.next_if(|(j, _)| j < k)).cloned());
            let like = others.next_if(|(j, _)| j == k);
            terms.push((*k, like.map_or_else(|| Ok(c.clone()), |(_, d)| self.sum(c, d))?));
        }
        terms.extend(others.cloned());
        self.series(terms, precision)
    }

    fn mul(&self, a: &Over<R>, b: &Over<R>) -> Result<Over<R>> {
        let known = plus(a.precision, b.floor()).min(plus(b.precision, a.floor()));
        if a.terms.is_empty() || b.terms.is_empty() {
            return self.series(Vec::new(), known);
        }
        let end = known.min(self.cap(a.floor() + b.floor()));
        let precision = if known == EXACT && a.degree() + b.degree() < end { EXACT } else { end };
        let terms = match [a.below(end - b.floor()), b.below(end - a.floor())] {
            [[], _] | [_, []] => Vec::new(),
            [[(shift, c)], others] | [others, [(shift, c)]] => {
                let mut held = 0;
                let mut term = |k, d| Ok((k + shift, self.held(self.times(c, d)?, &mut held)?));
                others.iter().map(|(k, d)| term(k, d)).collect::<Result<_>>()?
            }
            factors @ [a, b] => {
                self.budget.hold(times([a.len() + b.len(), Self::TERM_WORDS, PRODUCT_COPIES]))?;
                self.base.short_product(factors, end, &self.budget)?
            }
        };
        self.series(terms, precision)
    }

    fn words(&self, a: &Over<R>) -> usize {
        a.terms.iter().map(|(_, c)| self.base.words(c) + Self::TERM_WORDS).sum()
    }

    fn pow(&self, a: &Over<R>, n: u64) -> Result<Over<R>> {
        self.integer_power(a, &n.into())
    }
}

impl<F: SeriesCoefficients + Field> Field for SeriesRing<F> {
    fn inverse(&self, a: &Over<F>) -> Result<Over<F>> {
        self.div(&self.one(), a)
    }
}

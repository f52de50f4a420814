//! Exact division.

use dashu_int::ops::DivRem;

use super::accumulator::{Accumulator, Limbs, Plain, Wide};
use super::arithmetic::{Of, TERM_WORDS};
use super::array_division::{Digit, Plan};
use super::packing::{Packing, with_packing};
use super::products::Products;
use super::reconstruction::NumberRing;
use super::tuning::LONG_DIVISOR;
use super::{Coefficients, Narrow, Poly, PolyRing, Power, Terms, long_division, monomial};
use crate::algebra::ring::{Extent, GaloisField, IBig, Integers, IntegralDomain, Ring, bit_length};
use crate::budget::{Budget, product_cost};
use crate::error::Result;

impl<R: Coefficients + IntegralDomain> IntegralDomain for PolyRing<R> {
    fn divide(&self, a: &Of<R>, b: &Of<R>) -> Result<Option<Of<R>>> {
        match b.coefficients() {
            [] => Ok(None),
            [c] => self.divide_by_term(a, b.monomial(0), c),
            _ if a.is_empty() => Ok(Some(a.clone())),
            _ => R::divide_poly(self, a, b),
        }
    }
}

impl<R: Coefficients + IntegralDomain> PolyRing<R> {
    /// The quotient over any domain.
    pub(super) fn heap_quotient(&self, a: &Of<R>, b: &Of<R>) -> Result<Option<Of<R>>> {
        heap(self, a, b, Plain::new(&self.base))
    }

    fn divide_by_term(&self, a: &Of<R>, powers: &[Power], c: &R::Elem) -> Result<Option<Of<R>>> {
        self.pay_scaling(a, &[], c)?;
        let coefficients = if self.base.is_one(c) {
            Some(a.coefficients().to_vec())
        } else if a.len() > 2
            && let Some(inverse) = self.base.divide(&self.base.one(), c)?
        {
            // In a field each division would find this inverse again.
            Some(
                a.coefficients()
                    .iter()
                    .map(|x| self.base.mul(x, &inverse))
                    .collect::<Result<_>>()?,
            )
        } else {
            a.coefficients().iter().map(|x| self.base.divide(x, c)).collect::<Result<_>>()?
        };
        let Some(coefficients) = coefficients else { return Ok(None) };
        if powers.is_empty() {
            return Ok(Some(a.with_coefficients(coefficients).into_poly()));
        }
        let mut quotient = Terms::with_capacity(a.len(), a.power_count());
        for (monomial, coefficient) in a.monomials().zip(coefficients) {
            if !monomial::divides(powers, monomial) {
                return Ok(None);
            }
            quotient.push(monomial::quotient(monomial, powers), coefficient);
        }
        Ok(Some(quotient.into_poly()))
    }
}

/// `a/b` over Z, if it is a polynomial.
pub fn over_integers(
    ring: &PolyRing<Integers>,
    a: &Poly<IBig>,
    b: &Poly<IBig>,
) -> Result<Option<Poly<IBig>>> {
    if let Some(plan) = Plan::new(a, b).filter(|plan| plan.cost < long_division::cost(ring, a, b)) {
        let digit = |c: IBig| match c.div_rem(&b.coefficients()[0]) {
            (c, rest) if rest.is_zero() => c.try_into().map_or(Digit::Long, Digit::Word),
            _ => Digit::Inexact,
        };
        if let Some(outcome) = by_array(&plan, b, digit, &ring.budget)? {
            return Ok(outcome);
        }
    }
    over_numbers(ring, a, b, Limbs::default())
}

fn by_array(
    plan: &Plan,
    b: &Poly<IBig>,
    digit: impl Fn(IBig) -> Digit,
    budget: &Budget,
) -> Result<Option<Option<Poly<IBig>>>> {
    let bits = Extent::of(b.coefficients()).bits + b.len().ilog2() as usize;
    if bits < 63 { plan.run::<i128>(digit, budget) } else { plan.run::<Wide>(digit, budget) }
}

/// The outcome of dividing by a monic `b` over GF(p), if a dense method suits it.
pub fn dense_modulo(
    ring: &PolyRing<GaloisField>,
    a: &Poly<IBig>,
    b: &Poly<IBig>,
) -> Result<Option<Option<Poly<IBig>>>> {
    if b.len() >= LONG_DIVISOR
        && let Some(Narrow { ring, var, polys }) = ring.narrow(&[a, b])?
    {
        return Ok(Some(
            ring.divide(&polys[0], &polys[1])?.map(|quotient| quotient.numerator(var)),
        ));
    }
    // A residue that fills a word fits a signed one less the modulus.
    let p = ring.base.order();
    let signed = |c: IBig| if i64::try_from(&c).is_ok() { c } else { c - p };
    let digit = |c| signed(ring.base.integer(c)).try_into().map_or(Digit::Long, Digit::Word);
    if bit_length(p) != 64 {
        return Plan::new(a, b).map_or(Ok(None), |plan| by_array(&plan, b, digit, &ring.budget));
    }
    let b =
        &b.with_coefficients(b.coefficients().iter().cloned().map(signed).collect()).into_poly();
    let Some(plan) = Plan::new(a, b) else { return Ok(None) };
    match by_array(&plan, b, digit, &ring.budget)? {
        Some(Some(quotient)) => Ok(Some(Some(ring.from_integers(&quotient)?))),
        outcome => Ok(outcome),
    }
}

/// `a/b` over Z or Z\[i\], if it is a polynomial, by the method with the lower estimate.
pub fn over_numbers<R, A>(ring: &PolyRing<R>, a: &Of<R>, b: &Of<R>, sum: A) -> Result<Option<Of<R>>>
where
    R: NumberRing,
    A: Accumulator<Factor = R::Elem, Sum = R::Elem>,
{
    // Where transforms would take too much memory, the heap may still do.
    if long_division::wins(ring, a, b)
        && let Some(outcome) =
            ring.budget.attempt(u64::MAX, || long_division::divide(ring, a, b))?
    {
        return Ok(outcome);
    }
    heap(ring, a, b, sum)
}

/// `a/b`, if it is a polynomial. The products to subtract come from a heap, so no remainder is
/// ever stored and the first term that does not divide ends the work.
pub fn heap<R, A>(ring: &PolyRing<R>, a: &Of<R>, b: &Of<R>, sum: A) -> Result<Option<Of<R>>>
where
    R: Coefficients + IntegralDomain,
    A: Accumulator<Factor = R::Elem, Sum = R::Elem>,
{
    ring.pay_pass(a)?;
    ring.pay_pass(b)?;
    let (a_degrees, b_degrees) = (a.degrees(), b.degrees());
    let last_divides = monomial::divides(b.monomial(b.len() - 1), a.monomial(a.len() - 1));
    if !last_divides || !monomial::divides(&b_degrees, &a_degrees) {
        return Ok(None);
    }
    let bound: Vec<Power> = monomial::quotient(&a_degrees, &b_degrees).collect();
    with_packing!(&a_degrees, |packing| packed(ring, (a, b), &bound, &packing, sum))
}

/// Every monomial of an exact quotient divides `bound`, which also keeps the keys in range.
fn packed<R, A, P>(
    ring: &PolyRing<R>,
    (a, b): (&Of<R>, &Of<R>),
    bound: &[Power],
    packing: &P,
    mut sum: A,
) -> Result<Option<Of<R>>>
where
    R: Coefficients + IntegralDomain,
    A: Accumulator<Factor = R::Elem, Sum = R::Elem>,
    P: Packing,
{
    let (leading, tail) = (&b.coefficients()[0], &b.coefficients()[1..]);
    let tail_keys = b.monomials().skip(1).map(|monomial| packing.pack(monomial));
    let mut products = Products::<P>::new(tail_keys.collect(), Vec::new());
    let mut dividend = a.iter().map(|(monomial, c)| (packing.pack(monomial), c)).peekable();
    let mut quotient = Terms::default();
    let (first, most) = (packing.pack(b.monomial(0)), packing.pack(bound));
    let (mut words, divisor_words, is_monic) = (0, ring.mean_words(b), ring.base.is_one(leading));

    while let Some(key) = dividend.peek().map(|term| &term.0).max(products.peek()).cloned() {
        if products.peek() == Some(&key) {
            products.pop(|i, j| sum.add_product(&tail[i], &quotient.coefficients()[j]))?;
        }
        let subtracted = sum.take();
        let left = match dividend.next_if(|term| term.0 == key) {
            Some((_, c)) if *c == subtracted => continue,
            Some((_, c)) => ring.base.sub(c, &subtracted)?,
            None if ring.base.is_zero(&subtracted) => continue,
            None => ring.base.neg(subtracted),
        };
        let key =
            packing.quotient(&key, &first).filter(|key| packing.quotient(&most, key).is_some());
        let Some(key) = key else { return Ok(None) };
        let coefficient = if is_monic { Some(left) } else { ring.base.divide(&left, leading)? };
        let Some(coefficient) = coefficient else { return Ok(None) };
        let size = ring.base.words(&coefficient);
        quotient.push(packing.unpack(&key), coefficient);
        products.push_column(key);

        words += TERM_WORDS + size;
        ring.budget.hold((words + quotient.power_count()) as u64)?;
        let each = product_cost(size, divisor_words) + packing.cost() as u64;
        ring.budget.spend(each.saturating_mul(b.len() as u64 + 2) + bound.len() as u64)?;
    }
    Ok(Some(quotient.into_poly()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Shape, check, integer_polys, pick, poly};

    #[test]
    fn arrays_agree_with_the_heap() {
        fn property<R: Coefficients<Elem = IBig> + IntegralDomain>(
            ring: &PolyRing<R>,
            [q, b, miss]: [Poly<IBig>; 3],
        ) -> Result<bool> {
            let [q, b, miss] =
                [ring.from_integers(&q)?, ring.from_integers(&b)?, ring.from_integers(&miss)?];
            let product = ring.mul(&q, &b)?;
            if b.len() < 2 || q.is_empty() {
                return Ok(false);
            }
            for a in [ring.add(&product, &miss)?, ring.add(&product, &q)?] {
                assert_eq!(ring.divide(&a, &b)?, ring.heap_quotient(&a, &b)?);
            }
            assert_eq!(ring.divide(&product, &b)?, Some(q));
            Ok(Plan::new(&product, &b).is_some())
        }
        let planned = std::cell::Cell::new(0);
        check(100, |g| {
            let (variables, degree) = pick(g, &[(1, 200), (2, 12), (3, 4), (5, 4)]);
            let shape = Shape { variables, degree, terms: 150, bits: pick(g, &[3, 56, 63, 64]) };
            let polys = [shape, shape, Shape { terms: 1, ..shape }].map(|shape| poly(g, shape));
            let is_planned =
                match GaloisField::new(pick(g, &[0, 0, 0, 3, (1 << 61) - 1, u64::MAX - 58])) {
                    Ok(field) => property(&integer_polys().over(field), polys)?,
                    Err(_) => property(&integer_polys(), polys)?,
                };
            planned.update(|count| count + u32::from(is_planned));
            Ok(())
        });
        assert!(planned.get() > 20);
    }
}

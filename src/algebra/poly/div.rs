//! Exact division.

use super::accumulator::{Accumulator, Plain};
use super::arithmetic::{Of, TERM_WORDS};
use super::packing::{Packing, with_packing};
use super::products::Products;
use super::reconstruction::NumberRing;
use super::{Coefficients, PolyRing, Power, Terms, long_division, monomial};
use crate::algebra::ring::IntegralDomain;
use crate::budget::product_cost;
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
            return Ok(Some(a.with_coefficients(coefficients)));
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

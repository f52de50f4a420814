//! A polynomial seen as one in a single variable: its coefficients there, evaluation, and
//! division with remainder.

use std::collections::BTreeMap;

use super::Narrow;

use super::{Coefficients, Of, Poly, PolyRing, Power, Terms, Var, monomial};
use crate::algebra::ring::{EuclideanDomain, Field, IntegersModulo, Ring, division_by_zero};
use crate::error::{Error, Result};

impl<C: Clone> Poly<C> {
    /// The recursive view: each exponent of `var` that occurs, with its coefficient.
    pub fn recursive(&self, var: Var) -> BTreeMap<u64, Self> {
        let mut groups = BTreeMap::new();
        for (powers, coefficient) in self.iter() {
            let others = powers.iter().copied().filter(|power| power.var() != var);
            let group = groups.entry(monomial::exponent(powers, var)).or_insert_with(Self::zero);
            // Terms that share a power of `var` keep their order without it.
            group.0.push(others, coefficient.clone());
        }
        groups
    }

    /// The coefficient of the highest power of `var`; zero for zero.
    pub fn leading_in(&self, var: Var) -> Self {
        self.coefficient_of(var, self.degree(var))
    }
}

impl<R: Coefficients> PolyRing<R> {
    /// The inverse of [`Poly::recursive`]. A coefficient may hold `var` too.
    pub fn from_recursive(&self, var: Var, coefficients: &BTreeMap<u64, Of<R>>) -> Result<Of<R>> {
        let mut terms = Terms::default();
        for (&exponent, coefficient) in coefficients.iter().rev() {
            let power = (exponent > 0).then(|| Power::checked(var, exponent)).transpose()?;
            for (powers, c) in coefficient.iter() {
                terms.push(monomial::checked_product(powers, power.as_slice())?, c.clone());
            }
        }
        self.collect(terms)
    }

    /// `a` with an element of the base ring for `var`: the evaluation homomorphism.
    pub fn evaluate(&self, a: &Of<R>, var: Var, value: &R::Elem) -> Result<Of<R>> {
        self.substitute(a, var, &self.constant(value.clone()))
    }

    /// The Taylor shift: `a` with `var + by` for `var`.
    pub fn shift(&self, a: &Of<R>, var: Var, by: &R::Elem) -> Result<Of<R>> {
        self.substitute(a, var, &self.add(&self.variable(var)?, &self.constant(by.clone()))?)
    }

    /// The `(q, r)` with `c^k*a = q*b + r` and `r` of lower degree in `var` than `b`. Here `c` is the
    /// leading coefficient of `b`, and `k` is one more than the difference of the degrees, or 0.
    ///
    /// # Errors
    /// `Undefined` if `b` is zero.
    pub fn pseudo_divide(&self, a: &Of<R>, b: &Of<R>, var: Var) -> Result<(Of<R>, Of<R>)> {
        let leading = b.leading_in(var);
        let (mut quotient, mut remainder, mut tail) =
            (BTreeMap::new(), a.recursive(var), b.recursive(var));
        let (degree, _) = tail.pop_last().ok_or_else(division_by_zero)?;
        let (mut steps_left, mut words) = ((a.degree(var) + 1).saturating_sub(degree), 0);
        let scale = |part: &mut BTreeMap<u64, Of<R>>, by: &Of<R>| -> Result<()> {
            if !self.is_one(by) {
                for coefficient in part.values_mut() {
                    *coefficient = self.mul(coefficient, by)?;
                }
            }
            Ok(())
        };
        while let Some(top) = remainder.last_entry().filter(|top| *top.key() >= degree) {
            let (exponent, top) = top.remove_entry();
            scale(&mut remainder, &leading)?;
            self.subtract_shifted(&mut remainder, &top, exponent - degree, &tail)?;
            // The steps that follow would each scale this term once.
            steps_left -= 1;
            let term = self.mul(&top, &self.pow(&leading, steps_left)?)?;
            self.hold_entry(&mut words, &term)?;
            quotient.insert(exponent - degree, term);
        }
        scale(&mut remainder, &self.pow(&leading, if a.is_empty() { 0 } else { steps_left })?)?;
        Ok((self.from_recursive(var, &quotient)?, self.from_recursive(var, &remainder)?))
    }

    /// Division in `var` by a `b` whose leading coefficient there is a constant with this `inverse`.
    fn divide_with(
        &self,
        a: &Of<R>,
        b: &Of<R>,
        var: Var,
        inverse: impl FnOnce(&R::Elem) -> Result<R::Elem>,
    ) -> Result<(Of<R>, Of<R>)> {
        let (mut quotient, mut remainder, mut tail) =
            (BTreeMap::new(), a.recursive(var), b.recursive(var));
        let (degree, leading) = tail.pop_last().ok_or_else(division_by_zero)?;
        let leading = leading.as_constant().ok_or_else(|| {
            Error::undefined("the divisor's leading coefficient is not a constant")
        })?;
        let (inverse, mut words) = (self.constant(inverse(leading)?), 0);
        while let Some(top) = remainder.last_entry().filter(|top| *top.key() >= degree) {
            let (exponent, top) = top.remove_entry();
            let factor = self.mul(&top, &inverse)?;
            self.subtract_shifted(&mut remainder, &factor, exponent - degree, &tail)?;
            self.hold_entry(&mut words, &factor)?;
            quotient.insert(exponent - degree, factor);
        }
        Ok((self.from_recursive(var, &quotient)?, self.from_recursive(var, &remainder)?))
    }

    /// Adds an entry of a quotient to the `words` that it holds.
    fn hold_entry(&self, words: &mut u64, entry: &Of<R>) -> Result<()> {
        const OVERHEAD: u64 = 24;
        *words += self.words(entry) as u64 + OVERHEAD;
        self.budget.hold(*words)
    }

    /// `from -= factor * x^shift * tail`, in the recursive view.
    fn subtract_shifted(
        &self,
        from: &mut BTreeMap<u64, Of<R>>,
        factor: &Of<R>,
        shift: u64,
        tail: &BTreeMap<u64, Of<R>>,
    ) -> Result<()> {
        for (exponent, coefficient) in tail {
            let old = from.remove(&(exponent + shift)).unwrap_or_else(Poly::zero);
            let new = self.sub(&old, &self.mul(factor, coefficient)?)?;
            if !new.is_empty() {
                from.insert(exponent + shift, new);
            }
        }
        Ok(())
    }
}

impl PolyRing<IntegersModulo> {
    /// Quotient and remainder in `var`.
    ///
    /// # Errors
    /// `Undefined` unless the leading coefficient of `b` in `var` is a unit of Z/m.
    pub fn div_rem_in(
        &self,
        a: &Of<IntegersModulo>,
        b: &Of<IntegersModulo>,
        var: Var,
    ) -> Result<(Of<IntegersModulo>, Of<IntegersModulo>)> {
        self.divide_with(a, b, var, |leading| self.base.inverse(leading))
    }
}

/// Polynomials over a field are Euclidean in one variable only. More give a `Usage` error.
impl<F: Field + Coefficients> EuclideanDomain for PolyRing<F> {
    fn div_rem(&self, a: &Of<F>, b: &Of<F>) -> Result<(Of<F>, Of<F>)> {
        if let Some(Narrow { ring, var, polys }) = self.narrow(&[a, b])? {
            let (quotient, remainder) = ring.div_rem(&polys[0], &polys[1])?;
            return Ok((self.widen(&quotient, var)?, self.widen(&remainder, var)?));
        }
        let var = match monomial::lcm(&a.degrees(), &b.degrees())[..] {
            [] => 0,
            [only] => only.var(),
            _ => return Err(Error::usage("Euclidean division is of polynomials in one variable")),
        };
        self.divide_with(a, b, var, |leading| self.base.inverse(leading))
    }

    fn fast_bezout(&self, a: &Of<F>, b: &Of<F>) -> Result<Option<(Of<F>, Of<F>)>> {
        let Some(Narrow { ring, var, polys }) = self.narrow(&[a, b])? else { return Ok(None) };
        let Some((gcd, s)) = ring.fast_bezout(&polys[0], &polys[1])? else { return Ok(None) };
        Ok(Some((self.widen(&gcd, var)?, self.widen(&s, var)?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::ring::Integers;
    use crate::testing::{SMALL, Shape, check, integer, integer_polys, poly};

    #[test]
    fn pseudo_division_meets_its_identity_over_z_and_with_zero_divisors() {
        fn holds<R: Coefficients>(ring: &PolyRing<R>, a: &Of<R>, b: &Of<R>) -> Result<()> {
            let Ok((q, r)) = ring.pseudo_divide(a, b, 1) else {
                assert!(b.is_empty());
                return Ok(());
            };
            let scale =
                ring.pow(&b.leading_in(1), (a.degree(1) + 1).saturating_sub(b.degree(1)))?;
            assert_eq!(ring.mul(a, &scale)?, ring.add(&ring.mul(&q, b)?, &r)?);
            assert!(r.is_empty() || r.degree(1) < b.degree(1));
            Ok(())
        }
        check(300, |g| {
            let (a, b) = (poly(g, Shape { degree: 6, ..SMALL }), poly(g, SMALL));
            holds(&integer_polys(), &a, &b)?;
            let ring = integer_polys().over(IntegersModulo::new(12)?);
            let [a, b] = [a, b].map(|p| ring.from_integers(&p).unwrap());
            if let Ok((q, r)) = ring.div_rem_in(&a, &b, 0) {
                assert_eq!(ring.add(&ring.mul(&q, &b)?, &r)?, a);
            }
            holds(&ring, &a, &b)
        });
    }

    #[test]
    fn substitution_is_a_homomorphism_and_shifts_undo() {
        check(200, |g| {
            let (ring, [a, b, value]) = (integer_polys(), [(); 3].map(|()| poly(g, SMALL)));
            let at = |p: &Of<Integers>| ring.substitute(p, 1, &value);
            assert_eq!(at(&ring.mul(&a, &b)?)?, ring.mul(&at(&a)?, &at(&b)?)?);
            assert_eq!(at(&ring.variable(1)?)?, value);
            assert_eq!(ring.from_recursive(1, &a.recursive(1))?, a);

            let by = integer(g, 8);
            let shifted = ring.shift(&a, 2, &by)?;
            assert_eq!(shifted.coefficient_of(2, 0), ring.evaluate(&a, 2, &by)?);
            assert_eq!(ring.shift(&shifted, 2, &-by)?, a);
            Ok(())
        });
    }
}

//! The field of fractions of a unique factorization domain: Q from Z, and Z(x) from Z\[x\].
//!
//! Sums and products cancel before they multiply (Henrici), so every gcd is of the smallest
//! operands that can share a factor.

mod polynomials;

use std::borrow::Cow;
use std::fmt;

use crate::algebra::ring::{Field, IBig, Ring, Ufd, division_by_zero};
use crate::error::Result;

/// A fraction. Canonical form: the parts are coprime and the denominator is unit normal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Frac<E> {
    pub(crate) numerator: E,
    pub(crate) denominator: E,
}

impl<E: fmt::Display> fmt::Display for Frac<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [top, bottom] = [&self.numerator, &self.denominator].map(E::to_string);
        let bracketed = |text: String| if text.contains(' ') { format!("({text})") } else { text };
        if bottom == "1" {
            f.write_str(&top)
        } else {
            write!(f, "{}/{}", bracketed(top), bracketed(bottom))
        }
    }
}

impl<E> Frac<E> {
    /// The numerator.
    pub fn numerator(&self) -> &E {
        &self.numerator
    }

    /// The denominator.
    pub fn denominator(&self) -> &E {
        &self.denominator
    }
}

/// The field of fractions of `R`: `Fractions(Integers)` is Q.
#[derive(Clone, Debug)]
pub struct Fractions<R>(pub R);

impl<R: Ufd> Fractions<R> {
    /// `numerator/1`.
    pub fn whole(&self, numerator: R::Elem) -> Frac<R::Elem> {
        Frac { numerator, denominator: self.0.one() }
    }

    /// `numerator/denominator` in lowest terms.
    pub fn reduce(&self, numerator: R::Elem, denominator: R::Elem) -> Result<Frac<R::Elem>> {
        if self.0.is_one(&denominator) {
            return Ok(Frac { numerator, denominator });
        }
        let split = self.0.cofactors(&numerator, &denominator)?;
        self.coprime(split.a, split.b)
    }

    /// The fraction of two coprime elements.
    pub(crate) fn coprime(
        &self,
        numerator: R::Elem,
        denominator: R::Elem,
    ) -> Result<Frac<R::Elem>> {
        let ring = &self.0;
        if ring.is_zero(&denominator) {
            return Err(division_by_zero());
        }
        if ring.is_unit_normal(&denominator) {
            return Ok(Frac { numerator, denominator });
        }
        let unit = ring.unit(&denominator);
        let (numerator, denominator) =
            (ring.quotient(&numerator, &unit)?, ring.quotient(&denominator, &unit)?);
        Ok(Frac { numerator, denominator })
    }

    /// Two elements without the factor that they share.
    fn cancel<'a>(&self, a: &'a R::Elem, b: &'a R::Elem) -> Result<[Cow<'a, R::Elem>; 2]> {
        if self.0.is_one(a) || self.0.is_one(b) {
            return Ok([a, b].map(Cow::Borrowed));
        }
        let split = self.0.cofactors(a, b)?;
        Ok([split.a, split.b].map(Cow::Owned))
    }

    fn is_whole(&self, a: &Frac<R::Elem>) -> bool {
        self.0.is_one(&a.denominator)
    }
}

impl<R: Ufd> Ring for Fractions<R> {
    type Elem = Frac<R::Elem>;

    fn zero(&self) -> Self::Elem {
        self.whole(self.0.zero())
    }

    fn one(&self) -> Self::Elem {
        self.whole(self.0.one())
    }

    fn integer(&self, n: IBig) -> Self::Elem {
        self.whole(self.0.integer(n))
    }

    fn neg(&self, a: Self::Elem) -> Self::Elem {
        Frac { numerator: self.0.neg(a.numerator), ..a }
    }

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem> {
        let ring = &self.0;
        if a.denominator == b.denominator {
            return self.reduce(ring.add(&a.numerator, &b.numerator)?, a.denominator.clone());
        }
        let shared = ring.cofactors(&a.denominator, &b.denominator)?;
        let sum =
            ring.add(&ring.mul(&a.numerator, &shared.b)?, &ring.mul(&b.numerator, &shared.a)?)?;
        // The sum is coprime to both cofactors, so only the shared factor can cancel.
        let Frac { numerator, denominator: kept } = self.reduce(sum, shared.gcd)?;
        let (short, long) = if ring.words(&shared.a) <= ring.words(&shared.b) {
            (shared.a, shared.b)
        } else {
            (shared.b, shared.a)
        };
        self.coprime(numerator, ring.mul(&ring.mul(&kept, &short)?, &long)?)
    }

    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem> {
        let ring = &self.0;
        if self.is_whole(a) && self.is_whole(b) {
            return Ok(self.whole(ring.mul(&a.numerator, &b.numerator)?));
        }
        let [a_above, b_below] = self.cancel(&a.numerator, &b.denominator)?;
        let [b_above, a_below] = self.cancel(&b.numerator, &a.denominator)?;
        self.coprime(ring.mul(&a_above, &b_above)?, ring.mul(&a_below, &b_below)?)
    }

    fn words(&self, a: &Self::Elem) -> usize {
        self.0.words(&a.numerator) + self.0.words(&a.denominator)
    }

    fn is_zero(&self, a: &Self::Elem) -> bool {
        self.0.is_zero(&a.numerator)
    }

    fn pow(&self, a: &Self::Elem, n: u64) -> Result<Self::Elem> {
        self.coprime(self.0.pow(&a.numerator, n)?, self.0.pow(&a.denominator, n)?)
    }
}

impl<R: Ufd> Field for Fractions<R> {
    fn inverse(&self, a: &Self::Elem) -> Result<Self::Elem> {
        self.coprime(a.denominator.clone(), a.numerator.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::ring::{Integers, laws};
    use crate::testing::{SMALL, check, integer, integer_polys, poly};

    /// The field laws, and Henrici's sum and product against multiplying out and then reducing.
    fn is_the_fraction_field<R: Ufd>(ring: R, mut element: impl FnMut() -> R::Elem) -> Result<()> {
        let field = Fractions(ring.clone());
        let shared = element();
        let mut fraction = || {
            let denominator = ring.mul(&element(), &shared)?;
            let denominator = if ring.is_zero(&denominator) { ring.one() } else { denominator };
            field.reduce(element(), denominator)
        };
        let elements = [fraction()?, fraction()?, fraction()?];
        laws::field(&field, &elements)?;

        let [a, b, _] = &elements;
        let below = ring.mul(&a.denominator, &b.denominator)?;
        let crosswise =
            [ring.mul(&a.numerator, &b.denominator)?, ring.mul(&b.numerator, &a.denominator)?];
        assert_eq!(
            field.add(a, b)?,
            field.reduce(ring.add(&crosswise[0], &crosswise[1])?, below.clone())?
        );
        assert_eq!(field.mul(a, b)?, field.reduce(ring.mul(&a.numerator, &b.numerator)?, below)?);
        Ok(())
    }

    #[test]
    fn rationals_are_a_field() {
        check(300, |g| is_the_fraction_field(Integers, || integer(g, 70)));
    }

    #[test]
    fn rational_functions_are_a_field() {
        check(150, |g| is_the_fraction_field(integer_polys(), || poly(g, SMALL)));
    }
}

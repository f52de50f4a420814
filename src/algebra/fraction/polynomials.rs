//! Polynomials over a fraction field, such as Q or Q(i). The work is done over the ring, with the
//! denominators cleared, where there is no gcd to take for each coefficient.

use super::{Frac, Fractions};
use crate::algebra::poly::{Coefficients, Factorable, Of, PolyRing};
use crate::algebra::ring::{Cofactors, Factored, IBig, Ring, Ufd};
use crate::error::Result;

impl<R: Coefficients + Ufd> PolyRing<Fractions<R>> {
    /// The polynomial over the ring and the least unit normal denominator whose quotient is `a`.
    pub fn clear_denominators(&self, a: &Of<Fractions<R>>) -> Result<(Of<R>, R::Elem)> {
        let ring = &self.base.0;
        let mut common = ring.one();
        for c in a.coefficients().iter().filter(|c| !ring.is_one(&c.denominator)) {
            self.pay_gcd(ring.words(&common), ring.words(&c.denominator))?;
            common = ring.lcm(&common, &c.denominator)?;
        }
        let scaled =
            |c: &Frac<R::Elem>| ring.mul(&c.numerator, &ring.quotient(&common, &c.denominator)?);
        Ok((self.whole_ring().map(a, scaled)?, common))
    }

    /// The rational content of `a` and its primitive, unit normal part over the ring.
    pub fn rational_content(&self, a: &Of<Fractions<R>>) -> Result<(Frac<R::Elem>, Of<R>)> {
        let (whole, denominator) = self.clear_denominators(a)?;
        let (content, primitive) = self.whole_ring().primitive_part(&whole)?;
        Ok((self.base.reduce(content, denominator)?, primitive))
    }

    pub(crate) fn whole_ring(&self) -> PolyRing<R> {
        self.over(self.base.0.clone())
    }

    /// `a` times a fraction, for an `a` over the ring.
    pub(crate) fn scaled(&self, a: &Of<R>, by: &Frac<R::Elem>) -> Result<Of<Fractions<R>>> {
        self.map(a, |c| {
            self.pay_gcd(self.base.0.words(c), self.base.words(by))?;
            self.base.mul(&self.base.whole(c.clone()), by)
        })
    }
}

impl<R: Coefficients + Ufd> Coefficients for Fractions<R> {
    fn prime_field(&self) -> Option<&IBig> {
        self.0.prime_field()
    }

    fn as_ratio<'a>(&self, c: &'a Self::Elem) -> Option<[&'a IBig; 2]> {
        let ([top, p], [bottom, q]) =
            (self.0.as_ratio(&c.numerator)?, self.0.as_ratio(&c.denominator)?);
        (p.is_one() && q.is_one()).then_some([top, bottom])
    }

    fn multiply(ring: &PolyRing<Self>, a: &Of<Self>, b: &Of<Self>) -> Result<Of<Self>> {
        let ((a, c), (b, d)) = (ring.clear_denominators(a)?, ring.clear_denominators(b)?);
        let scale = ring.base.coprime(ring.base.0.one(), ring.base.0.mul(&c, &d)?)?;
        ring.scaled(&ring.whole_ring().mul(&a, &b)?, &scale)
    }

    fn primitive_cofactors(
        ring: &PolyRing<Self>,
        a: &Of<Self>,
        b: &Of<Self>,
    ) -> Result<Cofactors<Of<Self>>> {
        let ((c, a), (d, b)) = (ring.rational_content(a)?, ring.rational_content(b)?);
        let split = ring.whole_ring().cofactors(&a, &b)?;
        Ok(Cofactors {
            gcd: ring.scaled(&split.gcd, &ring.base.one())?,
            a: ring.scaled(&split.a, &c)?,
            b: ring.scaled(&split.b, &d)?,
        })
    }

    fn power_words(&self, a: &Of<Self>, n: u64) -> u64 {
        // A word holds 64 bits, and most coefficients have far fewer.
        let is_unit = |c: &Frac<R::Elem>| self.is_one(c) || self.is_one(&self.neg(c.clone()));
        let words: usize = a
            .coefficients()
            .iter()
            .filter(|c| !is_unit(c))
            .map(|c| self.words(c))
            .max()
            .unwrap_or(0);
        n.saturating_mul((words + a.len().min(2)).saturating_sub(1) as u64) / 8 + 1
    }
}

type Factors<R> = Factored<<R as Ring>::Elem, Of<R>>;

impl<R: Factorable> Factorable for Fractions<R> {
    fn square_free_poly(ring: &PolyRing<Self>, a: &Of<Self>) -> Result<Factors<Self>> {
        monic_factors(ring, a, PolyRing::square_free)
    }

    fn factor_poly(ring: &PolyRing<Self>, a: &Of<Self>) -> Result<Factors<Self>> {
        monic_factors(ring, a, PolyRing::factor)
    }
}

/// Gauss's lemma: the factors over the fractions are those over the ring.
fn monic_factors<R: Factorable>(
    ring: &PolyRing<Fractions<R>>,
    a: &Of<Fractions<R>>,
    split: fn(&PolyRing<R>, &Of<R>) -> Result<Factors<R>>,
) -> Result<Factors<Fractions<R>>> {
    let whole = split(&ring.whole_ring(), &ring.clear_denominators(a)?.0)?;
    let monic =
        |(factor, k): &(Of<R>, i64)| Ok((ring.normal(ring.scaled(factor, &ring.base.one())?)?, *k));
    let constant = a.leading_coefficient().cloned().unwrap_or_else(|| ring.base.zero());
    Ok(Factored { constant, factors: whole.factors.iter().map(monic).collect::<Result<_>>()? })
}

impl<R: Factorable> Fractions<PolyRing<R>> {
    /// A rational function as a constant times powers of irreducible polynomials. Those of the
    /// denominator have negative multiplicities.
    pub fn factor(&self, a: &Frac<Of<R>>) -> Result<Factored<Frac<R::Elem>, Of<R>>> {
        let (mut top, bottom) = (self.0.factor(&a.numerator)?, self.0.factor(&a.denominator)?);
        top.factors.extend(bottom.factors.into_iter().map(|(factor, k)| (factor, -k)));
        let constant = Fractions(self.0.base.clone()).reduce(top.constant, bottom.constant)?;
        Ok(Factored { constant, factors: top.factors })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::ring::{Integers, IntegralDomain};
    use crate::testing::integer_polys;

    #[test]
    fn factors_over_q_are_monic() -> Result<()> {
        let ring = integer_polys().over(Fractions(Integers));
        let a =
            ring.quotient(&ring.parse("(2x - 3)^2*(x^2 + 1)", &["x"])?, &ring.integer(6.into()))?;
        let Factored { constant, factors } = ring.factor(&a)?;
        let factors: Vec<_> =
            factors.iter().map(|(factor, k)| (ring.format(factor, &["x"]), *k)).collect();
        assert_eq!(
            (constant.to_string(), factors),
            ("2/3".into(), vec![("x - 3/2".into(), 2), ("x^2 + 1".into(), 1)])
        );
        assert_eq!(ring.roots(&a)?, [(ring.base.reduce(3.into(), 2.into())?, 2)]);
        assert_eq!(ring.rational_content(&a)?.0.to_string(), "1/6");
        Ok(())
    }

    #[test]
    fn a_denominator_has_negative_multiplicities() -> Result<()> {
        let (ring, fractions) = (integer_polys(), Fractions(integer_polys()));
        let parse = |text| ring.parse(text, &["x"]);
        let factored = fractions.factor(&fractions.reduce(parse("-x")?, parse("2*(x + 2)^2")?)?)?;
        assert_eq!(factored.constant.to_string(), "-1/2");
        assert_eq!(factored.factors, [(parse("x")?, 1), (parse("x + 2")?, -2)]);
        Ok(())
    }
}

//! Gcds and factors in a [`FormField`].
//!
//! They are found with all atoms independent first. Among atoms with a meaning, Euclid's algorithm in
//! the free generators then finds the common factors that are in disguise.

use super::FormField;
use crate::algebra::fraction::Frac;
use crate::algebra::poly::{Factorable, Of, Poly, PolyRing};
use crate::algebra::ring::{Factored, IBig, IntegralDomain, Ring, Ufd};
use crate::error::{Error, Result};
use crate::normal::Form;
use crate::normal::polys::{Stored, typed};

#[derive(Clone, Copy)]
pub enum Depth {
    SquareFree,
    Irreducible,
}

impl Depth {
    fn split<R: Factorable>(
        self,
        ring: &PolyRing<R>,
        a: &Of<R>,
    ) -> Result<Factored<R::Elem, Of<R>>> {
        match self {
            Self::SquareFree => ring.square_free(a),
            Self::Irreducible => ring.factor(a),
        }
    }
}

type Factor = (Poly<IBig>, i64);
type Factors = Factored<Form, Poly<IBig>>;

impl FormField {
    /// The gcd, which over a number field is known up to a number.
    pub fn gcd_of(&self, polys: &[&Poly<IBig>]) -> Result<Poly<IBig>> {
        let gcd = self.formal_gcd(polys)?;
        if self.bound.is_empty() || gcd.is_empty() {
            return Ok(gcd);
        }
        let (ring, mut hidden) = (self.polynomials(), Poly::zero());
        for poly in polys {
            let rest = self.reduced(self.fractions.reduce((*poly).clone(), gcd.clone())?)?;
            hidden = ring.gcd(&hidden, &self.in_free(&rest.numerator)?)?;
        }
        let product = self.polys().mul(&gcd, &self.join(&hidden)?.numerator)?;
        self.tidy(self.reduced(self.fractions.whole(product))?.numerator)
    }

    fn formal_gcd(&self, polys: &[&Poly<IBig>]) -> Result<Poly<IBig>> {
        let Some(numbers) = self.numbers() else {
            return typed!(self.polys(), |ring: R| ring
                .gcd_of(polys.iter().map(|poly| R::decode(poly).into_owned()).collect())
                .map(R::encode));
        };
        let polys = polys.iter().map(|&poly| numbers.gather(poly.clone(), &IBig::ONE));
        Ok(numbers.flatten(&numbers.polynomials().gcd_of(polys.collect::<Result<_>>()?)?)?.0)
    }

    /// A polynomial as one in the free generators.
    fn in_free(&self, poly: &Poly<IBig>) -> Result<Of<Self>> {
        self.split(&self.fractions.whole(poly.clone()), |var| self.is_free(var))
    }

    /// `a/b`, for a divisor `b`. Its denominator has no free generator.
    pub fn exact_quotient(&self, a: &Poly<IBig>, b: &Poly<IBig>) -> Result<Form> {
        if self.bound.is_empty() {
            return self.reduced(self.fractions.reduce(a.clone(), b.clone())?);
        }
        self.join(&self.divided(&self.in_free(a)?, &self.in_free(b)?)?)
    }

    fn divided(&self, a: &Of<Self>, b: &Of<Self>) -> Result<Of<Self>> {
        self.polynomials().divide(a, b)?.ok_or_else(|| {
            Error::limit(
                "a division depends on a zero that ringfold cannot decide; this limit is fixed",
            )
        })
    }

    /// A reduced form without its zeros and common factors in disguise.
    pub(super) fn lowest_terms(&self, form: Form) -> Result<Form> {
        if self.bound.is_empty() {
            return Ok(form);
        }
        let (top, bottom) = (self.tidy(form.numerator)?, self.tidy(form.denominator.clone())?);
        if bottom.is_empty() {
            let divisor = self.excerpt(&self.fractions.whole(form.denominator))?;
            return Err(Error::undefined(format!(
                "division by zero: the divisor `{divisor}` is zero"
            )));
        }
        let (a, b) = (self.in_free(&top)?, self.in_free(&bottom)?);
        let gcd = self.polynomials().gcd(&a, &b)?;
        if gcd.is_constant() {
            return self.reduced(self.fractions.reduce(top, bottom)?);
        }
        self.quotient(&self.join(&self.divided(&a, &gcd)?)?, &self.join(&self.divided(&b, &gcd)?)?)
    }

    /// A polynomial as a constant times powers of coprime, square-free factors. A factor with no free
    /// generator can have a negative multiplicity.
    pub fn factored(&self, poly: &Poly<IBig>, depth: Depth) -> Result<Factors> {
        let mut formal = self.formal_factors(poly, depth)?;
        if self.bound.is_empty() || poly.is_empty() {
            return Ok(formal);
        }
        let Some(factors) = self.coprime_base(&formal.factors)? else { return Ok(formal) };
        // What the new factors leave is the quotient of the leading coefficients.
        let lead = |poly| -> Result<Form> { Ok(self.in_free(poly)?.coefficients()[0].clone()) };
        let mut rest = lead(poly)?;
        for (factor, k) in &factors {
            rest = self.quotient(&rest, &self.pow(&lead(factor)?, k.unsigned_abs())?)?;
        }
        let Frac { numerator, denominator } = rest;
        formal = self.formal_factors(&numerator, depth)?;
        let below = self.formal_factors(&denominator, depth)?;
        formal.factors.extend(below.factors.into_iter().map(|(f, k)| (f, -k)).chain(factors));
        Ok(Factored { constant: self.quotient(&formal.constant, &below.constant)?, ..formal })
    }

    fn formal_factors(&self, poly: &Poly<IBig>, depth: Depth) -> Result<Factors> {
        let Some(numbers) = self.numbers() else {
            return typed!(self.polys(), |ring: R| {
                let Factored { constant, factors } = depth.split(ring, &R::decode(poly))?;
                Ok(Factored {
                    constant: self.fractions.whole(R::encode(ring.constant(constant))),
                    factors: factors.into_iter().map(|(f, k)| (R::encode(f), k)).collect(),
                })
            });
        };
        let (ring, poly) = (numbers.polynomials(), numbers.gather(poly.clone(), &IBig::ONE)?);
        let Factored { mut constant, factors } = depth.split(&ring, &poly)?;
        let mut flat = Vec::new();
        for (factor, k) in factors {
            let (factor, scale) = numbers.flatten(&factor)?;
            let scale = numbers.pow(&numbers.integer(scale), k.unsigned_abs())?;
            constant = numbers.quotient(&constant, &scale)?;
            flat.push((factor, k));
        }
        let denominator = self.polys().integer(constant.denominator);
        Ok(Factored {
            constant: Frac { numerator: constant.numerator, denominator },
            factors: flat,
        })
    }

    /// Square-free and coprime polynomials in the free generators with the same product, up to a
    /// coefficient; `None` if the `factors` are such.
    fn coprime_base(&self, factors: &[Factor]) -> Result<Option<Vec<Factor>>> {
        let ring = self.polynomials();
        let pending = factors.iter().map(|(factor, k)| Ok((self.in_free(factor)?, *k)));
        let mut pending = pending.collect::<Result<Vec<_>>>()?;
        let (mut base, mut is_changed) = (Vec::<(Of<Self>, i64)>::new(), false);
        'next: while let Some((f, k)) = pending.pop() {
            let Some(var) = f.degrees().first().map(|degree| degree.var()) else { continue };
            let repeated = ring.gcd(&f, &ring.derivative(&f, var)?)?;
            if !repeated.is_constant() {
                pending.extend([(self.divided(&f, &repeated)?, k), (repeated, k)]);
                is_changed = true;
                continue;
            }
            for index in 0..base.len() {
                let gcd = ring.gcd(&f, &base[index].0)?;
                if !gcd.is_constant() {
                    let (g, j) = base.swap_remove(index);
                    pending.extend([
                        (self.divided(&f, &gcd)?, k),
                        (self.divided(&g, &gcd)?, j),
                        (gcd, j + k),
                    ]);
                    is_changed = true;
                    continue 'next;
                }
            }
            base.push((f, k));
        }
        let flat = |(f, k): &(Of<Self>, i64)| {
            Ok((self.tidy(self.join(&ring.normal(f.clone())?)?.numerator)?, *k))
        };
        is_changed.then(|| base.iter().map(flat).collect()).transpose()
    }
}

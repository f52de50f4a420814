//! The rational part of an integral: partial fractions, and Hermite's reduction of each.

use crate::algebra::poly::{Of, Poly, PolyRing, Power, Terms, Var, monomial};
use crate::algebra::ring::{EuclideanDomain, IntegralDomain, Ring, Ufd, inverse_modulo};
use crate::error::{Error, Result};
use crate::normal::Form;
use crate::normal::field::{Depth, FormField};

/// A polynomial in the variable.
pub type P = Of<FormField>;

/// Polynomials in one variable.
pub struct Line {
    pub ring: PolyRing<FormField>,
    pub var: Var,
}

/// What one irreducible factor of the denominator adds to the integral.
pub struct Pole {
    /// It is monic.
    pub factor: P,
    /// The numerators over its powers that are not zero, each after its exponent.
    pub integrated: Vec<(u64, P)>,
    /// The numerator over it that is left to integrate.
    pub rest: P,
}

impl Line {
    pub fn degree(&self, a: &P) -> u64 {
        a.degree(self.var)
    }

    /// The exponents and the coefficients, from the highest.
    pub fn terms<'a>(&self, a: &'a P) -> impl Iterator<Item = (u64, &'a Form)> + use<'a> {
        a.iter().map(|(powers, c)| (monomial::degree(powers), c))
    }

    pub fn polynomial(&self, terms: impl Iterator<Item = (u64, Form)>) -> P {
        let mut all = Terms::default();
        terms.for_each(|(k, c)| all.push(Power::nonzero(self.var, k), c));
        all.into_poly()
    }

    pub fn coefficient(&self, a: &P, k: u64) -> Form {
        let term = self.terms(a).find(|term| term.0 == k);
        term.map_or_else(|| self.ring.base.zero(), |(_, c)| c.clone())
    }

    pub fn of(&self, form: &Form) -> Result<P> {
        self.ring.base.split(form, |var| var == self.var)
    }

    pub fn derivative(&self, a: &P) -> Result<P> {
        self.ring.derivative(a, self.var)
    }

    pub fn over(&self, a: &P, n: u64) -> Result<P> {
        self.ring.quotient(a, &self.ring.integer(n.into()))
    }

    pub fn rem(&self, a: &P, p: &P) -> Result<P> {
        Ok(self.ring.div_rem(a, p)?.1)
    }

    /// The inverse of `a` modulo a `p` that is coprime to it.
    pub fn inverse(&self, a: &P, p: &P) -> Result<P> {
        inverse_modulo(&self.ring, &self.rem(a, p)?, p)?.ok_or_else(|| {
            Error::limit("two factors of the denominator cannot be told apart; this limit is fixed")
        })
    }

    /// The `(s, t)` with `a = s*p + t*b` and `t` reduced by `p`, given the inverse of `b` modulo `p`.
    fn solve(&self, a: &P, [p, b, inverse]: [&P; 3]) -> Result<(P, P)> {
        let ring = &self.ring;
        let t = self.rem(&ring.mul(&self.rem(a, p)?, inverse)?, p)?;
        Ok((ring.div_rem(&ring.sub(a, &ring.mul(&t, b)?)?, p)?.0, t))
    }

    /// The integral of the polynomial part of a fraction, and its poles.
    pub fn reduce(&self, fraction: &Form) -> Result<(P, Vec<Pole>)> {
        let (ring, field) = (&self.ring, &self.ring.base);
        let whole = |poly: &Poly<_>| self.of(&field.fractions().whole(poly.clone()));
        let bottom = whole(&fraction.denominator)?;
        let (quotient, top) = ring.div_rem(&whole(&fraction.numerator)?, &bottom)?;
        let raised = |(k, c): (u64, &Form)| {
            Power::checked(self.var, k + 1)?;
            Ok((k + 1, field.quotient(c, &field.integer((k + 1).into()))?))
        };
        let polynomial = self.terms(&quotient).map(raised).collect::<Result<Vec<_>>>()?;
        let mut poles = Vec::new();
        if self.degree(&bottom) > 0 {
            for (factor, k) in field.factored(&fraction.denominator, Depth::Irreducible)?.factors {
                if factor.degree(self.var) > 0 {
                    poles.push(self.pole(
                        [&top, &bottom],
                        ring.normal(whole(&factor)?)?,
                        k.unsigned_abs(),
                    )?);
                }
            }
        }
        Ok((self.polynomial(polynomial.into_iter()), poles))
    }

    fn pole(&self, [top, bottom]: [&P; 2], p: P, order: u64) -> Result<Pole> {
        let (ring, slope) = (&self.ring, self.derivative(&p)?);
        let others = ring.div_rem(bottom, &ring.pow(&p, order)?)?.0;
        let others_inverse = self.inverse(&others, &p)?;
        let slope_inverse = if order > 1 { self.inverse(&slope, &p)? } else { Poly::zero() };
        let (mut top, mut rest, mut integrated) = (top.clone(), Poly::zero(), Vec::new());
        for k in (0..order).rev() {
            // The next digit of top/others in base p is the partial fraction over p^(k + 1).
            let (next, digit) = self.solve(&top, [&p, &others, &others_inverse])?;
            (top, rest) = (next, ring.add(&rest, &digit)?);
            if k > 0 {
                // By parts, t*p'/p^(k + 1) gives -t/(k*p^k), and leaves t'/(k*p^k).
                let (s, t) = self.solve(&rest, [&p, &slope, &slope_inverse])?;
                let t = self.over(&t, k)?;
                rest = ring.add(&s, &self.derivative(&t)?)?;
                integrated.extend((!t.is_empty()).then(|| (k, ring.neg(t))));
            }
            if top.is_empty() && rest.is_empty() {
                break;
            }
        }
        integrated.reverse();
        Ok(Pole { factor: p, integrated, rest })
    }
}

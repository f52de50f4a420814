//! Greatest common divisors with cofactors: the structural exits that serve every domain.
//!
//! What they leave goes to the domain's own method: [`modular`] where the coefficients map into
//! finite fields, and [`prs`] otherwise.

mod brown;
mod image;
mod lacunary;
pub mod modular;
mod probe;
pub mod prs;
mod target;
#[cfg(test)]
mod tests;
mod univariate;
mod zippel;

pub use image::leading_lengths;

use super::arithmetic::Of;
use super::{Coefficients, Poly, PolyRing, Power, monomial};
use crate::algebra::ring::{Cofactors, IntegralDomain, Ring, Ufd};
use crate::error::Result;

impl<R: Coefficients + Ufd> Ufd for PolyRing<R> {
    fn unit(&self, a: &Of<R>) -> Of<R> {
        a.leading_coefficient().map_or_else(|| self.one(), |c| self.constant(self.base.unit(c)))
    }

    fn is_unit_normal(&self, a: &Of<R>) -> bool {
        a.leading_coefficient().is_none_or(|c| self.base.is_unit_normal(c))
    }

    fn gcd(&self, a: &Of<R>, b: &Of<R>) -> Result<Of<R>> {
        if let Some(gcd) = self.obvious_gcd(a, b)? {
            return Ok(gcd);
        }
        for (high, low) in [(a, b), (b, a)] {
            if let Some(remainder) = lacunary::remainder(self, high, low)? {
                return self.budget.nested(|| self.gcd(low, &remainder));
            }
        }
        Ok(self.split_cofactors(a, b)?.gcd)
    }

    fn cofactors(&self, a: &Of<R>, b: &Of<R>) -> Result<Cofactors<Of<R>>> {
        match self.obvious_gcd(a, b)? {
            Some(gcd) => self.cofactors_of(gcd, a, b),
            None => self.split_cofactors(a, b),
        }
    }
}

impl<R: Coefficients + Ufd> PolyRing<R> {
    /// The cofactors over any domain.
    pub(super) fn sequence_cofactors(&self, a: &Of<R>, b: &Of<R>) -> Result<Cofactors<Of<R>>> {
        prs::cofactors(self, a, b)
    }

    /// The gcd, if an argument is zero or a single term, or both are the same.
    fn obvious_gcd(&self, a: &Of<R>, b: &Of<R>) -> Result<Option<Of<R>>> {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        self.budget.spend((long.len() + long.power_count()) as u64)?;
        Ok(match short.coefficients() {
            [c] => {
                let powers = match short.monomial(0) {
                    [] => Vec::new(),
                    powers => monomial::gcd(powers, &long.monomial_content()),
                };
                Some(Poly::term(powers, self.content_with(long, c.clone())?))
            }
            _ if short.is_empty() || a == b => Some(self.normal(long.clone())?),
            _ => None,
        })
    }

    /// Completes a known gcd with its cofactors.
    fn cofactors_of(&self, gcd: Of<R>, a: &Of<R>, b: &Of<R>) -> Result<Cofactors<Of<R>>> {
        if gcd.is_empty() {
            return Ok(Cofactors { gcd, a: Poly::zero(), b: Poly::zero() });
        }
        Ok(Cofactors { a: self.quotient(a, &gcd)?, b: self.quotient(b, &gcd)?, gcd })
    }

    /// Treats the contents and the primitive parts apart.
    fn split_cofactors(&self, a: &Of<R>, b: &Of<R>) -> Result<Cofactors<Of<R>>> {
        let ((a_term, a), (b_term, b)) = (self.split_term(a)?, self.split_term(b)?);
        let terms = self.cofactors(&a_term, &b_term)?;
        let rest = if a == b {
            Cofactors { gcd: a.into_owned(), a: self.one(), b: self.one() }
        } else {
            self.budget.nested(|| self.deflated_cofactors(&a, &b))?
        };
        let scale =
            |p: Of<R>, term: &Of<R>| if self.is_one(term) { Ok(p) } else { self.mul(&p, term) };
        let gcd = scale(rest.gcd, &terms.gcd)?;
        let unit = self.unit(&gcd);
        Ok(Cofactors {
            gcd: self.normal(gcd)?,
            a: scale(rest.a, &scale(terms.a, &unit)?)?,
            b: scale(rest.b, &scale(terms.b, &unit)?)?,
        })
    }

    /// Replaces `x^k` by `x` wherever all exponents of `x` are multiples of `k`.
    fn deflated_cofactors(&self, a: &Of<R>, b: &Of<R>) -> Result<Cofactors<Of<R>>> {
        let shared = monomial::gcd(&a.degrees(), &b.degrees());
        if shared.is_empty() {
            return self.cofactors_of(self.one(), a, b);
        }
        let strides = strides(shared, a.monomials().chain(b.monomials()));
        if strides.is_empty() {
            return R::primitive_cofactors(self, a, b);
        }
        let map = |p: Of<R>, by: fn(u64, u64) -> u64| {
            let stride = |power: Power| monomial::exponent(&strides, power.var()).max(1);
            p.map_powers(|power| Power::new(power.var(), by(power.exponent(), stride(power))))
        };
        let (deflate, inflate) = (|p| map(p, |e, k| e / k), |p| map(p, |e, k| e * k));
        let split = R::primitive_cofactors(self, &deflate(a.clone()), &deflate(b.clone()))?;
        Ok(Cofactors { gcd: inflate(split.gcd), a: inflate(split.a), b: inflate(split.b) })
    }
}

/// The variables of `start` whose exponents, there and in all `monomials`, share a factor above 1,
/// each to the greatest such factor.
fn strides<'a>(start: Vec<Power>, monomials: impl Iterator<Item = &'a [Power]>) -> Vec<Power> {
    let mut strides = start;
    strides.retain(|stride| stride.exponent() > 1);
    for power in monomials.flatten() {
        if strides.is_empty() {
            break;
        }
        if let Ok(at) = strides.binary_search_by_key(&power.var(), |stride| stride.var()) {
            match dashu_int::ops::Gcd::gcd(strides[at].exponent(), power.exponent()) {
                1 => drop(strides.remove(at)),
                stride => strides[at] = Power::new(power.var(), stride),
            }
        }
    }
    strides
}

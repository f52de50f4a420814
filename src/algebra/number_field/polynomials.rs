//! Products, gcds and factors of polynomials over a number field.

use super::{Algebraic, NumberField};
use crate::algebra::poly::factor::{self, Splitting};
use crate::algebra::poly::gcd::prs;
use crate::algebra::poly::{Coefficients, Factorable, Of, Poly, PolyRing, Power, Var, monomial};
use crate::algebra::ring::{
    Cofactors, Factored, Field, IBig, IntegralDomain, Ring, Ufd, integer_gcd, mix,
};
use crate::error::Result;

type Polys = PolyRing<NumberField>;
type P = Of<NumberField>;

/// From this degree on, and in fields of at most this degree, a gcd starts with that of the norms.
const LONG_EUCLID: u64 = 12;
const SMALL_FIELD: u32 = 8;

impl Coefficients for NumberField {
    fn multiply(ring: &Polys, a: &P, b: &P) -> Result<P> {
        let field = &ring.base;
        let ((a, c), (b, d)) = (field.flatten(a)?, field.flatten(b)?);
        field.gather(field.integers.mul(&a, &b)?, &(c * d))
    }

    fn primitive_cofactors(ring: &Polys, a: &P, b: &P) -> Result<Cofactors<P>> {
        let height = Self::height_of(a.coefficients()).max(Self::height_of(b.coefficients()));
        let field = ring.base.truncated(height);
        let degrees = monomial::lcm(&a.degrees(), &b.degrees());
        let is_long = a.total_degree().min(b.total_degree()) >= LONG_EUCLID;
        let gcd = if height == 0 {
            norm_gcd(&field, a, b)?
        } else if degrees.len() > 1 {
            gcd_by_images(ring, a, b)?
        } else if is_long && field.degree() <= SMALL_FIELD.into() {
            let multiple = norm_gcd(&field, a, b)?;
            prs::cofactors(ring, &prs::cofactors(ring, &multiple, a)?.gcd, b)?.gcd
        } else {
            return prs::cofactors(ring, a, b);
        };
        Ok(Cofactors { a: ring.quotient(a, &gcd)?, b: ring.quotient(b, &gcd)?, gcd })
    }

    fn power_words(&self, a: &P, n: u64) -> u64 {
        let widest = a.coefficients().iter().filter(|c| !self.is_one(c)).map(|c| self.words(c));
        n.saturating_mul((widest.max().unwrap_or(0) + a.len() - 1) as u64) / 64 + 1
    }
}

/// The gcd of the norms over Q, which is a multiple of the gcd.
fn norm_gcd(field: &NumberField, a: &P, b: &P) -> Result<P> {
    let norm = |a| -> Result<_> { Ok(field.flatten(&field.norm(a, 0)?)?.0) };
    field.gather(field.integers.gcd(&norm(a)?, &norm(b)?)?, &IBig::ONE)
}

/// The gcd over a field of characteristic zero. An image in one that keeps its degree bounds the degree of the gcd,
/// which settles most cases; the remainder sequence does the rest.
pub fn gcd_by_images<F: Field + Coefficients>(
    ring: &PolyRing<F>,
    a: &Of<F>,
    b: &Of<F>,
) -> Result<Of<F>> {
    let degrees = monomial::lcm(&a.degrees(), &b.degrees());
    let (short, long) = if a.total_degree() <= b.total_degree() { (a, b) } else { (b, a) };
    let mut may_divide = degrees.len() > 1;
    for var in degrees.iter().map(|degree| degree.var()).filter(|_| degrees.len() > 1) {
        let image = |poly: &Of<F>| {
            let mut others = degrees.iter().map(|d| d.var()).filter(|&other| other != var);
            others.try_fold(poly.clone(), |poly, other| {
                ring.evaluate(
                    &poly,
                    other,
                    &ring.base.integer((2 + mix(1, other.into()) % 97).into()),
                )
            })
        };
        let own = image(short)?;
        if own.is_empty() || own.degree(var) < short.degree(var) {
            continue;
        }
        let bound = ring.gcd(&own, &image(long)?)?.degree(var);
        if bound == 0 {
            let coefficients =
                [a, b].into_iter().flat_map(|poly| poly.recursive(var).into_values());
            return ring.gcd_of(coefficients.collect());
        }
        may_divide &= bound == own.degree(var);
    }
    if may_divide && ring.divide(long, short)?.is_some() {
        return Ok(short.clone());
    }
    Ok(prs::cofactors(ring, a, b)?.gcd)
}

impl Factorable for NumberField {
    fn square_free_poly(ring: &Polys, a: &P) -> Result<Factored<Algebraic, P>> {
        factor::square_free(ring, a)
    }

    fn factor_poly(ring: &Polys, a: &P) -> Result<Factored<Algebraic, P>> {
        factor::factor(ring, a)
    }
}

impl Splitting for NumberField {
    fn sort_key(c: &Algebraic) -> impl Ord {
        (c.numerator.iter().collect::<Vec<_>>(), &c.denominator)
    }

    fn univariate(ring: &Polys, f: &P, var: Var) -> Result<Vec<P>> {
        ring.base.irreducibles(f, var)
    }

    fn multivariate(ring: &Polys, f: &P, main: Power, _: u64) -> Result<Option<Vec<P>>> {
        ring.base.irreducibles(f, main.var()).map(Some)
    }
}

impl NumberField {
    /// The factors of a square-free polynomial that is primitive in `var`, level by level.
    fn irreducibles(&self, f: &P, var: Var) -> Result<Vec<P>> {
        let Some(level) = self.levels.last() else {
            let factors = self.integers.factor(&self.flatten(f)?.0)?.factors.into_iter();
            return factors.map(|(factor, _)| self.gather(factor, &IBig::ONE)).collect();
        };
        if Self::height_of(f.coefficients()) == self.height() {
            return self.by_norm(f, var, 0);
        }
        let mut factors = Vec::new();
        for g in self.below().irreducibles(f, var)? {
            // The factors of `g` divide its degrees in a ratio that the level's degree allows.
            let shared = |n: IBig, degree: &Power| integer_gcd(&n, &degree.exponent().into());
            if g.degrees().iter().fold(level.degree.into(), shared).is_one() {
                factors.push(g);
            } else {
                factors.extend(self.by_norm(&g, var, 1)?);
            }
        }
        Ok(factors)
    }

    /// Trager: once a shift makes the norm square-free, its factors are the norms of the factors.
    fn by_norm(&self, f: &P, var: Var, mut shift: i64) -> Result<Vec<P>> {
        let (ring, top) = (self.polynomials(), self.height() - 1);
        if f.degree(var) == 1 {
            return Ok(vec![f.clone()]);
        }
        loop {
            let y = Power::new(self.levels[top].var, 1);
            let numerator = if shift == 0 { Poly::zero() } else { Poly::term([y], shift.into()) };
            let by = Algebraic { numerator, denominator: IBig::ONE };
            let mut rest = ring.shift(f, var, &by)?;
            let norm = self.norm(&rest, top)?;
            if !ring.gcd(&norm, &ring.derivative(&norm, var)?)?.is_constant() {
                shift += 1;
                continue;
            }
            let mut factors = Vec::new();
            for norm in self.below().irreducibles(&norm, var)?.iter().rev().skip(1) {
                let split = ring.cofactors(&rest, norm)?;
                factors.push(split.gcd);
                rest = split.a;
            }
            let back = self.neg(by);
            return factors.iter().chain([&rest]).map(|g| ring.shift(g, var, &back)).collect();
        }
    }
}

//! Square-free and full factorization: the reductions that serve every domain.
//!
//! What they leave goes to the domain's own methods, in [`integer`] and [`galois`]. Random choices
//! decide only how long those take: each factor is confirmed exactly, and proved irreducible.

mod bivariate;
mod cantor_zassenhaus;
mod cyclotomic;
mod flattening;
mod galois;
mod hensel;
mod integer;
pub(crate) mod lattice;
mod short;
mod sparse;
mod splitting;
mod square_free;
#[cfg(test)]
mod tests;
mod van_hoeij;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use flattening::Flattening;
pub use splitting::Splitting;

use super::arithmetic::Of;
use super::gcd::leading_lengths;
use super::{Coefficients, PolyRing, Var};
use crate::algebra::ring::{
    Factored, GaloisField, GaussianIntegers, Integers, IntegralDomain, Ring, Ufd, balanced,
};
use crate::error::Result;
use crate::sorting::sorted_by;

type Factors<R> = Factored<<R as Ring>::Elem, Of<R>>;

/// A ring over which polynomials can be factored.
pub trait Factorable: Coefficients + Ufd {
    /// All of [`PolyRing::square_free`].
    #[doc(hidden)]
    fn square_free_poly(ring: &PolyRing<Self>, a: &Of<Self>) -> Result<Factors<Self>>;

    /// All of [`PolyRing::factor`].
    #[doc(hidden)]
    fn factor_poly(ring: &PolyRing<Self>, a: &Of<Self>) -> Result<Factors<Self>>;

    /// The linear factors of a polynomial in one variable, and perhaps others, as [`PolyRing::factor`]
    /// sorts them.
    #[doc(hidden)]
    fn linear_factors(ring: &PolyRing<Self>, a: &Of<Self>) -> Result<Vec<(Of<Self>, i64)>> {
        Ok(Self::factor_poly(ring, a)?.factors)
    }
}

impl<R: Factorable> PolyRing<R> {
    /// `a` as a constant times powers of coprime, square-free polynomials, one for each multiplicity
    /// that occurs, by ascending multiplicity. The conventions are those of [`Self::factor`].
    ///
    /// # Errors
    /// `Limit` past the budget.
    pub fn square_free(&self, a: &Of<R>) -> Result<Factored<R::Elem, Of<R>>> {
        R::square_free_poly(self, a)
    }

    /// `a` as a constant times powers of irreducible polynomials.
    ///
    /// The factors are primitive, unit normal and not constant. They are sorted by total degree,
    /// and then by their terms. The constant is not factored, and zero has no factors.
    ///
    /// ```
    /// use ringfold::algebra::{Budget, Integers, PolyRing, Ring};
    ///
    /// let ring = PolyRing::new(Integers, Budget::default());
    /// let (x, one) = (ring.variable(0)?, ring.one());
    /// let factored = ring.factor(&ring.sub(&one, &ring.pow(&x, 2)?)?)?;
    /// assert_eq!(factored.constant, (-1).into());
    /// assert_eq!(factored.factors, [(ring.sub(&x, &one)?, 1), (ring.add(&x, &one)?, 1)]);
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Limit` past the budget.
    pub fn factor(&self, a: &Of<R>) -> Result<Factored<R::Elem, Of<R>>> {
        R::factor_poly(self, a)
    }
}

macro_rules! factorable {
    ($($domain:ty),*) => {$(
        impl Factorable for $domain {
            fn square_free_poly(ring: &PolyRing<Self>, a: &Of<Self>) -> Result<Factors<Self>> {
                square_free(ring, a)
            }

            fn factor_poly(ring: &PolyRing<Self>, a: &Of<Self>) -> Result<Factors<Self>> {
                factor(ring, a)
            }

            fn linear_factors(ring: &PolyRing<Self>, a: &Of<Self>) -> Result<Vec<(Of<Self>, i64)>> {
                linear_factors(ring, a)
            }
        }
    )*};
}
factorable!(Integers, GaussianIntegers, GaloisField);

pub fn square_free<R: Splitting>(ring: &PolyRing<R>, a: &Of<R>) -> Result<Factors<R>> {
    let mut alike = BTreeMap::<u64, Vec<Of<R>>>::new();
    for (part, multiplicity) in coprime_parts(ring, a)? {
        alike.entry(multiplicity).or_default().push(part);
    }
    let mut factors = Vec::new();
    for (multiplicity, parts) in alike {
        if let Some(product) = balanced(parts, |a, b| ring.mul(a, b))? {
            factors.push((ring.normal(product)?, multiplicity as i64));
        }
    }
    with_constant(ring, a, factors)
}

pub fn factor<R: Splitting>(ring: &PolyRing<R>, a: &Of<R>) -> Result<Factors<R>> {
    with_constant(ring, a, sorted::<R>(irreducibles(ring, coprime_parts(ring, a)?)?))
}

/// The unit normal, irreducible factors of primitive, square-free parts, with their multiplicities.
fn irreducibles<R: Splitting>(
    ring: &PolyRing<R>,
    mut pending: Vec<(Of<R>, u64)>,
) -> Result<Vec<(Of<R>, i64)>> {
    let mut factors = Vec::new();
    while let Some((f, multiplicity)) = pending.pop() {
        match split(ring, &ring.normal(f)?)? {
            Split::Parts(parts) => pending.extend(parts.map(|part| (part, multiplicity))),
            Split::Irreducibles(found) => {
                for g in found {
                    factors.push((ring.normal(g)?, multiplicity as i64));
                }
            }
        }
    }
    Ok(factors)
}

fn linear_factors<R: Splitting>(ring: &PolyRing<R>, a: &Of<R>) -> Result<Vec<(Of<R>, i64)>> {
    let mut factors = Vec::new();
    for (part, multiplicity) in coprime_parts(ring, a)? {
        let (part, degree) = (ring.normal(part.clone())?, part.degrees()[0]);
        let found =
            if degree.exponent() == 1 { vec![part] } else { R::linear(ring, &part, degree.var())? };
        for factor in found {
            factors.push((ring.normal(factor)?, multiplicity as i64));
        }
    }
    Ok(sorted::<R>(factors))
}

fn sorted<R: Splitting>(factors: Vec<(Of<R>, i64)>) -> Vec<(Of<R>, i64)> {
    sorted_by(factors, |(f, _), (g, _)| {
        let terms = [f, g].map(|f| f.iter().map(|(powers, c)| (Reverse(powers), R::sort_key(c))));
        let [f_terms, g_terms] = terms;
        f.total_degree().cmp(&g.total_degree()).then_with(|| f_terms.cmp(g_terms))
    })
}

/// Coprime, primitive, square-free polynomials whose powers multiply to `a`, up to a constant.
fn coprime_parts<R: Splitting>(ring: &PolyRing<R>, a: &Of<R>) -> Result<Vec<(Of<R>, u64)>> {
    if a.is_constant() {
        return Ok(Vec::new());
    }
    let (term, rest) = ring.split_term(a)?;
    let mut parts = square_free::parts(ring, rest.into_owned())?;
    for power in term.monomial(0) {
        parts.push((ring.variable(power.var())?, power.exponent()));
    }
    Ok(parts)
}

/// Completes the factors of `a` with the constant that they leave.
fn with_constant<R: Splitting>(
    ring: &PolyRing<R>,
    a: &Of<R>,
    factors: Vec<(Of<R>, i64)>,
) -> Result<Factors<R>> {
    let mut constant = a.leading_coefficient().cloned().unwrap_or_else(|| ring.base.zero());
    for (f, multiplicity) in &factors {
        let lead = ring.base.pow(&f.coefficients()[0], multiplicity.unsigned_abs())?;
        constant = ring.base.quotient(&constant, &lead)?;
    }
    Ok(Factored { constant, factors })
}

enum Split<P> {
    /// Two factors that are not constant.
    Parts([P; 2]),
    Irreducibles(Vec<P>),
}

/// Splits a primitive, unit normal, square-free polynomial that is not constant.
fn split<R: Splitting>(ring: &PolyRing<R>, f: &Of<R>) -> Result<Split<Of<R>>> {
    let degrees = f.degrees();
    for degree in sorted_by(degrees.clone(), |a, b| a.exponent().cmp(&b.exponent())) {
        let (content, primitive) = ring.split_content(f, degree.var())?;
        if !content.is_constant() {
            return Ok(Split::Parts([content, primitive]));
        }
        if degree.exponent() == 1 {
            return Ok(Split::Irreducibles(vec![primitive]));
        }
    }
    if let [only] = degrees[..] {
        return R::univariate(ring, f, only.var()).map(Split::Irreducibles);
    }
    if let Some(flattening) = Flattening::of(f, &degrees) {
        let flat = vec![(flattening.apply(ring, f)?, 1)];
        let found = ring.budget.nested(|| irreducibles(ring, flat))?;
        let restored = found.iter().map(|(g, _)| flattening.undo(ring, g));
        return restored.collect::<Result<_>>().map(Split::Irreducibles);
    }

    // Each factor is lifted times most of the leading coefficient, so that should be short. A
    // square-free polynomial is no p-th power, and so has a variable with a nonzero derivative.
    let candidates = square_free::separable_degrees(ring, f)?;
    let lengths = leading_lengths(f, &candidates).into_iter().zip(candidates);
    let best = lengths.min_by_key(|&(length, degree)| (length, degree.exponent()));
    let main = best.map_or(degrees[0], |(_, degree)| degree);
    if ring.base.characteristic().is_some() {
        let inseparable = ring.cofactors(f, &ring.derivative(f, main.var())?)?;
        if !inseparable.gcd.is_constant() {
            return Ok(Split::Parts([inseparable.gcd, inseparable.a]));
        }
    }
    let mut failures = 0;
    loop {
        if let Some(factors) = R::multivariate(ring, f, main, failures)? {
            return Ok(Split::Irreducibles(factors));
        }
        failures += 1;
    }
}

/// The distinct primitive parts of the candidates and what they leave of `f`, if they divide it.
fn divide_out<R: Splitting>(
    ring: &PolyRing<R>,
    f: &Of<R>,
    main: Var,
    candidates: &[Of<R>],
) -> Result<Option<Vec<Of<R>>>> {
    let (mut factors, mut rest) = (Vec::new(), f.clone());
    for candidate in candidates {
        let factor = ring.split_content(candidate, main)?.1;
        if !factors.contains(&factor) {
            let Some(quotient) = ring.divide(&rest, &factor)? else { return Ok(None) };
            rest = quotient;
            factors.push(factor);
        }
    }
    factors.push(rest);
    factors.retain(|factor| !factor.is_constant());
    Ok(Some(factors))
}

/// The classes of `0..count` under an equivalence.
fn classes(count: usize, same: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let mut classes: Vec<Vec<usize>> = Vec::new();
    for i in 0..count {
        match classes.iter_mut().find(|class| same(class[0], i)) {
            Some(class) => class.push(i),
            None => classes.push(vec![i]),
        }
    }
    classes
}

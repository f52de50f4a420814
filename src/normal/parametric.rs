//! A form as a polynomial in some of its generators, over the field of fractions in the others.
//! Euclid's algorithm and Gröbner bases need that field.

use super::polys::Polys;
use super::{Form, Normalizer};
use crate::algebra::fraction::Fractions;
use crate::algebra::poly::{Poly, PolyRing, Power, Terms, Var, monomial};
use crate::error::Result;

pub type Parametric = PolyRing<Fractions<Polys>>;

pub fn ring(normalizer: &Normalizer) -> Parametric {
    normalizer.polys().integers.over(normalizer.fractions.clone())
}

/// `form` as a polynomial in the `main` variables, which its denominator lacks.
pub fn split(
    normalizer: &Normalizer,
    form: &Form,
    main: impl Fn(Var) -> bool,
) -> Result<Poly<Form>> {
    normalizer.polys().integers.pay_pass(&form.numerator)?;
    let mut groups = std::collections::BTreeMap::<Vec<Power>, Terms<_>>::new();
    for (powers, c) in form.numerator.iter() {
        let (key, others): (Vec<_>, Vec<_>) = powers.iter().partition(|power| main(power.var()));
        groups.entry(key).or_default().push(others, c.clone());
    }
    let mut terms = Terms::default();
    for (powers, group) in groups.into_iter().rev() {
        terms.push(
            powers,
            normalizer.fractions.reduce(group.into_poly(), form.denominator.clone())?,
        );
    }
    Ok(terms.into_poly())
}

/// The inverse of [`split`].
pub fn join(normalizer: &Normalizer, poly: &Poly<Form>) -> Result<Form> {
    let (whole, denominator) = ring(normalizer).clear_denominators(poly)?;
    let mut terms = Terms::default();
    for (outer, coefficient) in whole.iter() {
        for (inner, c) in coefficient.iter() {
            terms.push(monomial::checked_product(outer, inner)?, c.clone());
        }
    }
    normalizer.fractions.coprime(normalizer.polys().collect(terms)?, denominator)
}

use quickcheck::Gen;

use super::*;
use crate::algebra::ring::{IntegralDomain, laws};
use crate::testing::{Shape, check, integer, pick, poly};

fn element(g: &mut Gen, field: &NumberField) -> Result<Algebraic> {
    let shape = Shape { variables: field.height() as u32, degree: 2, terms: 3, bits: 3 };
    let flat = poly(g, shape).map_powers(|x| Power::new(x.var() + LEVELS.start, x.exponent()));
    field.element(field.reduce(flat)?, pick(g, &[1, 1, 2, 3]).into())
}

/// A random tower, whose levels need not be radicals.
fn tower(g: &mut Gen) -> Result<NumberField> {
    let mut field = NumberField::rationals(Budget::default());
    for &degree in pick::<&[u64]>(g, &[&[2], &[3], &[2, 2], &[3, 2], &[2, 3], &[4]]) {
        let ring = field.polynomials();
        let linear = Poly::term([Power::new(0, 1)], field.one());
        let linear = ring.mul(&linear, &ring.integer(pick(g, &[0, 0, 1]).into()))?;
        let f = ring.add(&field.binomial(&element(g, &field)?, degree)?, &linear)?;
        field.extend(&ring.factor(&f)?.factors.pop().unwrap().0)?;
    }
    Ok(field)
}

fn polynomial(g: &mut Gen, field: &NumberField, shape: Shape) -> Result<Of<NumberField>> {
    field.polynomials().map(&poly(g, shape), |_| element(g, field))
}

#[test]
fn towers_are_fields() {
    check(60, |g| {
        let field = tower(g)?;
        laws::field(&field, &[element(g, &field)?, element(g, &field)?, element(g, &field)?])
    });
}

#[test]
fn planted_factors_are_found() {
    check(40, |g| {
        let field = tower(g)?;
        let (variables, degree) = pick(g, &[(1, 2), (2, 1)]);
        let (ring, shape) = (field.polynomials(), Shape { variables, degree, terms: 3, bits: 3 });
        let parts = [polynomial(g, &field, shape)?, polynomial(g, &field, shape)?];
        let product = ring.mul(&parts[0], &parts[1])?;
        let factored = ring.factor(&product)?;
        let mut back = ring.constant(factored.constant);
        for (factor, k) in &factored.factors {
            back = ring.mul(&back, &ring.pow(factor, *k as u64)?)?;
            assert!(parts.iter().any(|part| ring.divide(part, factor).unwrap().is_some()));
        }
        assert_eq!(back, product);
        Ok(())
    });
}

#[test]
fn gcds_are_those_of_the_remainder_sequence() {
    check(30, |g| {
        let field = tower(g)?;
        let (variables, degree) = pick(g, &[(1, 9), (2, 2), (3, 1)]);
        let (ring, shape) = (field.polynomials(), Shape { variables, degree, terms: 3, bits: 3 });
        let shared = polynomial(g, &field, shape)?;
        let a = ring.mul(&shared, &polynomial(g, &field, shape)?)?;
        let b = ring.mul(&shared, &polynomial(g, &field, shape)?)?;
        if !a.is_empty() && !b.is_empty() {
            let plain = crate::algebra::poly::gcd::prs::cofactors(&ring, &a, &b)?.gcd;
            assert_eq!(ring.gcd(&a, &b)?, ring.normal(plain)?);
        }
        Ok(())
    });
}

#[test]
fn a_root_is_found_exactly_when_the_binomial_has_a_linear_factor() {
    check(80, |g| {
        let (field, q) = (tower(g)?, pick(g, &[2, 2, 3]));
        let power = field.pow(&element(g, &field)?, pick(g, &[0, 1, q]))?;
        let u = field.mul(&power, &field.integer(integer(g, 2)))?;
        if field.is_zero(&u) {
            return Ok(());
        }
        let factors = field.polynomials().factor(&field.binomial(&u, q)?)?.factors;
        match field.root(&u, q)? {
            Some(root) => assert_eq!(field.pow(&root, q)?, u),
            None => assert_eq!(factors[0].0.degree(0), q),
        }
        Ok(())
    });
}

use super::*;
use crate::budget::Budget;
use crate::error::ErrorKind;
use crate::fraction::Fractions;
use crate::ring::{Field, Integers, IntegralDomain, Ring, Ufd, laws};
use crate::testing::{SMALL, Shape, below, check, integer_polys, pick, poly};

#[test]
fn integer_polynomials_are_a_ufd() {
    check(300, |g| {
        let shape = Shape { bits: pick(g, &[2, 64, 130]), ..SMALL };
        laws::ufd(&integer_polys(), &[(); 3].map(|()| poly(g, shape)))
    });
}

#[test]
fn rational_polynomials_are_a_ufd() {
    let rationals = Fractions(Integers);
    let ring = PolyRing::new(rationals.clone(), Budget::default());
    check(100, |g| {
        let elements = [(); 3].map(|()| {
            let mut terms = Terms::default();
            for (powers, c) in poly(g, Shape { variables: 2, ..SMALL }).iter() {
                let inverse = rationals.inverse(&rationals.integer(c.clone())).unwrap();
                terms.push(powers.iter().copied(), inverse);
            }
            terms.into_poly()
        });
        laws::ufd(&ring, &elements)
    });
}

#[test]
fn division_undoes_a_product_and_refuses_a_remainder() {
    check(400, |g| {
        let (variables, degree) = pick(g, &[(1, 30), (3, 4), (9, 300), (40, 9)]);
        let shape = Shape { variables, degree, terms: 20, bits: pick(g, &[3, 63, 64, 2200]) };
        let (ring, a, b) = (integer_polys(), poly(g, shape), poly(g, shape));
        if b.len() > 1 {
            let product = ring.mul(&a, &b)?;
            assert_eq!(ring.divide(&product, &b)?, Some(a));
            // Only a single term divides a single term.
            let term = Poly::term(b.monomial(below(g, b.len() as u64) as usize).to_vec(), 1.into());
            assert_eq!(ring.divide(&ring.add(&product, &term)?, &b)?, None);
        }
        Ok(())
    });
}

#[test]
fn powers_agree_with_repeated_products() {
    check(200, |g| {
        let (variables, degree, terms) = pick(g, &[(1, 4, 9), (3, 2, 4), (2, 1, 2)]);
        let (ring, n) = (integer_polys(), below(g, 16));
        let a = poly(g, Shape { variables, degree, terms, bits: 6 });
        assert_eq!(ring.pow(&a, n)?, (0..n).try_fold(ring.one(), |power, _| ring.mul(&power, &a))?);
        Ok(())
    });
}

#[test]
fn repeated_factors_leave_the_square_free_part() {
    check(200, |g| {
        let ring = integer_polys();
        let product = ring.mul(&poly(g, SMALL), &poly(g, SMALL))?;
        if !product.is_empty() {
            let a = ring.split_term(&product)?.1;
            let part = ring.square_free_part(&a)?;
            assert_eq!(ring.square_free_part(&ring.pow(&a, 3)?)?, part);
            assert_eq!(ring.gcd(&ring.pow(&part, 4)?, &a)?, *a);
        }
        Ok(())
    });
}

#[test]
fn exponents_never_wrap() {
    let ring = integer_polys();
    let top = Poly::term([Power::new(0, monomial::MAX_EXPONENT)], 1.into());
    let sum = ring.add(&top, &ring.one()).unwrap();
    for outcome in
        [ring.mul(&top, &ring.variable(0).unwrap()), ring.mul(&sum, &sum), ring.pow(&top, 1 << 40)]
    {
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Limit);
    }
}

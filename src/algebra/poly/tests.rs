use super::*;
use crate::algebra::fraction::Fractions;
use crate::algebra::ring::{
    Field, GaloisField, Gaussian, GaussianIntegers, Integers, IntegersModulo, IntegralDomain, Ring,
    Ufd, laws,
};
use crate::budget::Budget;
use crate::error::ErrorKind;
use crate::testing::{SMALL, Shape, below, check, integer, integer_polys, pick, poly};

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

/// The laws on polynomials over `base` and on their fractions, with coefficients from `lift`.
fn nested_laws<R: Coefficients + Ufd>(base: R, lift: impl Fn(&R, &mut quickcheck::Gen) -> R::Elem) {
    let ring = PolyRing::new(base.clone(), Budget::default());
    let fractions = Fractions(ring.clone());
    check(30, |g| {
        let shape = Shape { variables: 2, degree: 1, terms: 3, bits: 3 };
        let elements = [(); 3].map(|()| ring.map(&poly(g, shape), |_| Ok(lift(&base, g))).unwrap());
        laws::ufd(&ring, &elements)?;
        let [a, b, c] = &elements;
        let ratio = |top: &Of<R>, bottom: &Of<R>| {
            fractions.reduce(top.clone(), bottom.clone()).unwrap_or(fractions.one())
        };
        laws::field(&fractions, &[ratio(a, b), ratio(b, c), ratio(c, a)])
    });
}

#[test]
fn nested_rings_obey_the_laws() {
    let gaussian = |g: &mut quickcheck::Gen| Gaussian::new(integer(g, 3), integer(g, 3));
    for p in [2, 101, i128::MAX] {
        nested_laws(GaloisField::new(p).unwrap(), |field, g| field.integer(integer(g, 130)));
    }
    nested_laws(GaussianIntegers, |_, g| gaussian(g));
    nested_laws(Fractions(GaussianIntegers), |field, g| {
        field.reduce(gaussian(g), gaussian(g)).unwrap_or(field.one())
    });
    let linear = Shape { variables: 1, degree: 1, terms: 2, bits: 3 };
    nested_laws(integer_polys(), |_, g| poly(g, linear));
    nested_laws(Fractions(integer_polys()), |field, g| {
        field.reduce(poly(g, linear), poly(g, linear)).unwrap_or(field.one())
    });
}

#[test]
fn polynomials_modulo_a_composite_are_a_ring() {
    let ring = integer_polys().over(IntegersModulo::new(36).unwrap());
    check(200, |g| {
        laws::ring(&ring, &[(); 3].map(|()| ring.from_integers(&poly(g, SMALL)).unwrap()))
    });
}

#[test]
fn univariate_polynomials_over_a_field_are_euclidean() {
    let shape = Shape { variables: 1, degree: 5, ..SMALL };
    let (rational, finite) = (
        integer_polys().over(Fractions(Integers)),
        integer_polys().over(GaloisField::new(3).unwrap()),
    );
    check(100, |g| {
        let elements = [(); 3].map(|()| poly(g, shape));
        laws::euclidean_domain(
            &rational,
            &elements.each_ref().map(|a| rational.from_integers(a).unwrap()),
        )?;
        laws::euclidean_domain(
            &finite,
            &elements.each_ref().map(|a| finite.from_integers(a).unwrap()),
        )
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

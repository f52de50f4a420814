//! F4 and the changes of order against Buchberger's algorithm.

use quickcheck::Gen;

use super::*;
use crate::algebra::fraction::Fractions;
use crate::algebra::ring::{
    GaloisField, Gaussian, GaussianIntegers, IBig, Integers, Ufd, laws, prime_fields,
};
use crate::testing::{SMALL, Shape, check, integer_polys, pick, poly};

/// Whether every way gives the same ideal and the same lexicographic basis.
fn agrees<F: Field + Coefficients>(
    ring: &PolyRing<F>,
    generators: &[Of<F>],
    other: &Of<F>,
) -> Result<()> {
    let plain = || buchberger::reduced_basis(ring, generators);
    let Some(expected) = ring.budget.attempt(500_000, plain)? else { return Ok(()) };
    for order in [MonomialOrder::GradedReverseLex, MonomialOrder::GradedLex] {
        let mut basis = Basis::graded(ring, generators, order)?;
        assert_eq!(basis.lexicographic()?, expected);
        assert_eq!(Basis::graded(ring, &expected, order)?.polys()?, basis.polys()?);
        let remainder = buchberger::remainder(ring, other, &expected)?;
        let reduced = basis.reduce(other)?;
        assert_eq!(reduced, basis.reduce(&remainder)?);
        assert_eq!(buchberger::remainder(ring, &reduced, &expected)?, remainder);
    }
    Ok(())
}

fn agrees_on_a_random_ideal<F: Field + Coefficients>(
    field: F,
    unit: F::Elem,
    bits: &[usize],
    g: &mut Gen,
) -> Result<()> {
    let ring = integer_polys().over(field);
    let (variables, degree, count) =
        pick(g, &[(2, 3, 2), (3, 1, 3), (3, 2, 2), (3, 2, 3), (4, 1, 3)]);
    let shape = Shape { variables, degree, terms: 5, bits: pick(g, bits) };
    let mut generators =
        (0..count).map(|_| ring.from_integers(&poly(g, shape))).collect::<Result<Vec<_>>>()?;
    let other = ring.from_integers(&poly(g, Shape { variables: variables + 1, ..shape }))?;
    let unit = ring.constant(unit);
    generators[0] = ring.add(&generators[0], &ring.pow(&unit, pick(g, &[0, 1]))?)?;
    agrees(&ring, &generators, &ring.mul(&other, &unit)?)
}

#[test]
fn matrices_agree_with_buchberger() {
    let rationals = Fractions(Integers);
    check(40, |g| {
        agrees_on_a_random_ideal(
            rationals.clone(),
            rationals.reduce(2.into(), 3.into())?,
            &[2, 5, 40],
            g,
        )
    });
    let gaussian = Fractions(GaussianIntegers);
    check(10, |g| {
        agrees_on_a_random_ideal(gaussian.clone(), gaussian.whole(Gaussian::new(0, 1)), &[1], g)
    });
    for p in [2, 3, (1 << 30) - 35, (1 << 62) - 57, i128::MAX] {
        check(20, |g| agrees_on_a_random_ideal(GaloisField::new(p)?, IBig::ONE, &[40], g));
    }
}

#[test]
fn unlucky_primes_change_nothing() -> Result<()> {
    let (ring, names) = (integer_polys().over(Fractions(Integers)), ["x", "y", "z"]);
    let primes: Vec<_> = prime_fields().take(3).map(|field| field.modulus()).collect();
    for p in
        [format!("{}", primes[0]), format!("{}", primes[1]), format!("{}*{}", primes[0], primes[2])]
    {
        let systems = [
            [format!("x + {p}*y + z"), "x + z".into(), "z^2 - 2".into()],
            [format!("x + {p}*y + z"), "x + 2*z + 1".into(), "y^2 - z^2".into()],
            [format!("{p}*x^2 + y"), format!("{p}*y^2 + {p}*z"), "z^2 - x".into()],
        ];
        for system in systems {
            let generators =
                system.iter().map(|text| ring.parse(text, &names)).collect::<Result<Vec<_>>>()?;
            let mut basis = Basis::graded(&ring, &generators, MonomialOrder::GradedReverseLex)?;
            assert_eq!(basis.lexicographic()?, buchberger::reduced_basis(&ring, &generators)?);
        }
    }
    Ok(())
}

#[test]
fn a_basis_depends_on_the_ideal_alone() {
    let ring = integer_polys().over(GaloisField::new(101).unwrap());
    check(150, |g| {
        let [a, b, c, d] =
            [(); 4].map(|()| ring.from_integers(&poly(g, Shape { terms: 3, ..SMALL })).unwrap());
        let ideal = |generators: &[&Of<GaloisField>]| {
            Ideal::new(&ring, &generators.iter().map(|&p| p.clone()).collect::<Vec<_>>())
        };
        let (pair, member) = (ideal(&[&a, &b])?, ring.add(&ring.mul(&a, &c)?, &ring.mul(&b, &d)?)?);
        assert!(pair.contains(&member)?);
        assert_eq!(pair, ideal(&[&member, &ring.add(&b, &ring.mul(&a, &c)?)?, &a])?);
        assert_eq!(pair, ideal(&[&a])?.sum(&ideal(&[&b])?)?);
        assert_eq!(ideal(&[&a])?.pow(3)?, ideal(&[&ring.pow(&a, 3)?])?);
        assert_eq!(
            pair.product(&ideal(&[&c])?)?,
            ideal(&[&ring.mul(&a, &c)?, &ring.mul(&b, &c)?])?
        );

        let quotient = QuotientRing::new(pair.clone());
        let elements =
            [pair.reduce(&c)?, pair.reduce(&d)?, pair.reduce(&ring.add(&c, &ring.one())?)?];
        laws::ring(&quotient, &elements)
    });
}

#[test]
fn in_one_variable_the_basis_is_the_gcd_and_inverses_are_euclids() {
    let ring = integer_polys().over(GaloisField::new(5).unwrap());
    check(200, |g| {
        let [a, b] = [(); 2].map(|()| {
            ring.from_integers(&poly(g, Shape { variables: 1, degree: 6, ..SMALL })).unwrap()
        });
        if !b.is_constant() {
            assert_eq!(Ideal::new(&ring, &[a.clone(), b.clone()])?.basis(), [ring.gcd(&a, &b)?]);
            let quotient = QuotientRing::new(Ideal::new(&ring, std::slice::from_ref(&b))?);
            assert_eq!(quotient.inverse(&a)?, crate::algebra::ring::inverse_modulo(&ring, &a, &b)?);
            assert_eq!(quotient.is_zero_divisor(&a)?, !ring.is_one(&ring.gcd(&a, &b)?));
        }
        Ok(())
    });
}

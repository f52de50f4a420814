use super::*;
use crate::algebra::poly::GcdMethod;
use crate::algebra::ring::{GaloisField, Gaussian, GaussianIntegers, IBig, Integers, prime_fields};
use crate::testing::{Shape, check, integer, integer_polys, pick, poly};

const MODULAR: [Option<GcdMethod>; 3] = [None, Some(GcdMethod::Dense), Some(GcdMethod::Sparse)];

fn with_method(gcd_method: Option<GcdMethod>) -> PolyRing<Integers> {
    PolyRing { gcd_method, ..integer_polys() }
}

#[test]
fn modular_methods_agree_with_the_remainder_sequence() {
    check(500, |g| {
        let (variables, degree) = pick(g, &[(1, 9), (2, 3), (3, 2), (4, 1)]);
        let shape = Shape { variables, degree, terms: 4, bits: pick(g, &[2, 8, 70]) };
        let ring = with_method(Some(GcdMethod::Prs));
        // The second common factor lacks a variable, so it is a content.
        let content = poly(g, Shape { variables: variables - 1, terms: 2, ..shape });
        let common = ring.mul(&poly(g, shape), &content)?;
        let (a, b) = (ring.mul(&poly(g, shape), &common)?, ring.mul(&poly(g, shape), &common)?);
        let expected = ring.cofactors(&a, &b)?;
        for method in MODULAR {
            assert_eq!(with_method(method).cofactors(&a, &b)?, expected, "{method:?}");
        }
        Ok(())
    });
}

#[test]
fn short_cuts_over_a_prime_field_agree_with_the_remainder_sequence() {
    check(200, |g| {
        let p = pick(g, &[2i128, 101, (1 << 62) - 57, (1 << 62) + 135]);
        let ring = integer_polys().over(GaloisField::new(p)?);
        // One variable needs no probe, and a linear argument only a division.
        let (variables, degree) = pick(g, &[(1, 12), (1, 1), (2, 1)]);
        let shape = Shape { variables, degree, terms: 4, bits: 64 };
        let [common, f, h] = [(); 3].map(|()| ring.from_integers(&poly(g, shape)).unwrap());
        let (a, b) = (ring.mul(&f, &common)?, ring.mul(&h, &common)?);
        let plain = ring.clone().with_gcd_method(GcdMethod::Prs);
        for (a, b) in [(&a, &b), (&a, &common), (&f, &b)] {
            assert_eq!(ring.cofactors(a, b)?, plain.cofactors(a, b)?);
        }
        Ok(())
    });
}

#[test]
fn planted_gcds_are_found_in_large_input() {
    check(40, |g| {
        let (variables, degree) = pick(g, &[(1, 80), (2, 9), (5, 5), (9, 2), (35, 1)]);
        let shape = Shape { variables, degree, terms: 25, bits: pick(g, &[10, 200]) };
        let ring = integer_polys();
        let (common, f, h) = (poly(g, shape), poly(g, shape), poly(g, shape));
        // f and f*h + 1 are coprime.
        let coprime = ring.add(&ring.mul(&f, &h)?, &ring.one())?;
        let gcd = ring.gcd(&ring.mul(&f, &common)?, &ring.mul(&coprime, &common)?)?;
        assert_eq!(gcd, ring.normal(common)?);
        Ok(())
    });
}

#[test]
fn coefficients_built_from_the_primes_cost_only_time() -> Result<()> {
    let ring = integer_polys();
    let primes: Vec<IBig> = prime_fields().take(4).map(|field| field.modulus().into()).collect();
    let linear = |[a, b, c]: [&IBig; 3]| {
        let mut terms = crate::algebra::poly::Terms::default();
        terms.push([Power::new(0, 1)], a.clone());
        terms.push([Power::new(1, 1)], b.clone());
        terms.push([], c.clone());
        ring.collect(terms)
    };
    let one = &IBig::ONE;
    for subset in 1..16 {
        let chosen = primes.iter().enumerate().filter(|(i, _)| subset >> i & 1 == 1);
        let p: &IBig = &chosen.map(|(_, p)| p.clone()).product();
        // Modulo these primes the cofactors coincide, and the gcd loses or changes a term.
        let (f, h) = (linear([one, one, one])?, linear([one, one, &(p + 1)])?);
        for common in
            [[p, one, one], [one, p, one], [one, one, p], [one, &(p + 2), one], [p, p, one]]
        {
            let common = linear(common)?;
            let (a, b) = (ring.mul(&f, &common)?, ring.mul(&h, &common)?);
            for method in MODULAR {
                assert_eq!(with_method(method).gcd(&a, &b)?, common, "{subset} {method:?}");
            }
        }
    }
    Ok(())
}

#[test]
fn unlucky_primes_cost_only_time_in_one_variable() -> Result<()> {
    let ring = integer_polys();
    let primes: Vec<IBig> = prime_fields().take(4).map(|field| field.modulus().into()).collect();
    let dense =
        |c: [&IBig; 3]| crate::algebra::poly::sampling::sparse(&c.map(IBig::clone), 0).into_poly();
    let one = &IBig::ONE;
    for subset in 1..16 {
        let chosen = primes.iter().enumerate().filter(|(i, _)| subset >> i & 1 == 1);
        let p: &IBig = &chosen.map(|(_, p)| p.clone()).product();
        let (f, h) = (dense([one, one, one]), dense([&(p + 1), one, one]));
        assert_eq!(ring.gcd(&f, &h)?, ring.one());
        for common in [[p, one, one], [one, one, p], [one, &(p + 2), one]].map(dense) {
            let (a, b) = (ring.mul(&f, &common)?, ring.mul(&h, &common)?);
            assert_eq!([ring.gcd(&a, &b)?, ring.gcd(&a, &common)?], [common.clone(), common]);
        }
    }
    Ok(())
}

#[test]
fn high_sparse_degrees_need_no_dense_image() {
    check(100, |g| {
        let ring = integer_polys();
        let shape = Shape { variables: 2, degree: 3, terms: 3, bits: 4 };
        let (f, h, common) = (poly(g, shape), poly(g, shape), poly(g, shape));
        let (a, b) = (ring.mul(&f, &common)?, ring.mul(&h, &common)?);
        let inflate = |p: Poly<IBig>| p.map_powers(|x| Power::new(x.var(), x.exponent() << 30));
        assert_eq!(inflate(ring.gcd(&a, &b)?), ring.gcd(&inflate(a), &inflate(b))?);
        Ok(())
    });
}

/// Checks every modular method on a planted gcd: `f` and `f*h + 1` are coprime.
fn finds_planted<R: Coefficients + Ufd>(
    ring: &PolyRing<R>,
    polys: [Result<Of<R>>; 3],
) -> Result<()> {
    let [common, f, h] = polys;
    let (common, f) = (common?, f?);
    let coprime = ring.add(&ring.mul(&f, &h?)?, &ring.one())?;
    let (a, b) = (ring.mul(&f, &common)?, ring.mul(&coprime, &common)?);
    for gcd_method in MODULAR {
        let split = PolyRing { gcd_method, ..ring.clone() }.cofactors(&a, &b)?;
        assert_eq!(split.gcd, ring.normal(common.clone())?, "{gcd_method:?}");
        assert_eq!(ring.mul(&split.gcd, &split.a)?, a);
        assert_eq!(ring.mul(&split.gcd, &split.b)?, b);
    }
    Ok(())
}

#[test]
fn planted_gcds_are_found_over_every_prime_field() {
    check(300, |g| {
        let p = pick(g, &[2, 3, 101, 1009, 65537, (1 << 61) - 1, (1 << 64) - 59, i128::MAX]);
        let ring = integer_polys().over(GaloisField::new(p)?);
        let (variables, degree) = pick(g, &[(1, 40), (2, 6), (3, 3), (4, 1)]);
        let shape = Shape { variables, degree, terms: 10, bits: 130 };
        let random = |()| ring.map(&poly(g, shape), |c| Ok(ring.base.integer(c.clone())));
        finds_planted(&ring, [(); 3].map(random))
    });
}

#[test]
fn planted_gcds_are_found_over_the_gaussian_integers() {
    check(100, |g| {
        let ring = integer_polys().over(GaussianIntegers);
        let (variables, degree) = pick(g, &[(1, 20), (2, 5), (4, 1)]);
        let shape = Shape { variables, degree, terms: 8, bits: pick(g, &[2, 90]) };
        let random = |()| {
            let real = poly(g, shape);
            ring.map(&real, |c| Ok(Gaussian::new(c.clone(), integer(g, shape.bits))))
        };
        finds_planted(&ring, [(); 3].map(random))
    });
}

#[test]
fn a_long_gcd_is_found_through_a_short_cofactor() {
    check(60, |g| {
        let (ring, variables, bits) = (integer_polys(), pick(g, &[2, 3]), pick(g, &[3, 90]));
        let [long, short] =
            [(8, 300), (1, 4)].map(|(degree, terms)| Shape { variables, degree, terms, bits });
        let polys = [long, short, short].map(|shape| poly(g, shape));
        let field = ring.over(GaloisField::new(pick(g, &[2, 101, 65537]))?);
        finds_planted(&field, polys.each_ref().map(|poly| field.from_integers(poly)))?;
        finds_planted(&ring, polys.map(Ok))
    });
}

#[test]
fn a_low_degree_argument_reduces_an_enormous_one() -> Result<()> {
    let ring = integer_polys();
    let binomial =
        |n, c: i32| ring.add(&Poly::term([Power::new(0, n)], IBig::ONE), &ring.integer(c.into()));
    assert_eq!(ring.gcd(&binomial(10_000_000, -1)?, &binomial(1, -1)?)?, binomial(1, -1)?);
    assert_eq!(ring.gcd(&binomial(1, 1)?, &binomial(100_000_000, 1)?)?, ring.one());
    assert_eq!(ring.gcd(&binomial(100_000_002, -1)?, &binomial(9, -1)?)?, binomial(3, -1)?);
    Ok(())
}

#[test]
fn a_linear_gcd_in_a_thousand_variables_is_found() -> Result<()> {
    let ring = integer_polys();
    let sum = (0..1000).try_fold(ring.one(), |sum, var| ring.add(&sum, &ring.variable(var)?))?;
    let multiple =
        |var, c: i32| ring.mul(&sum, &ring.add(&ring.variable(var)?, &ring.integer(c.into()))?);
    assert_eq!(ring.gcd(&multiple(1, 2)?, &multiple(2, 3)?)?, sum);
    Ok(())
}

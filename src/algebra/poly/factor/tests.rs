use quickcheck::Gen;

use super::*;
use crate::algebra::poly::{Poly, Power, Terms};
use crate::algebra::ring::{Gaussian, IBig};
use crate::testing::{Shape, below, check, integer, integer_polys, pick, poly};

/// The polynomial with these coefficients and exponents of the first variables.
fn of<R: Coefficients>(ring: &PolyRing<R>, terms: &[(i64, &[u64])]) -> Result<Of<R>> {
    let mut sum = Terms::default();
    for &(c, exponents) in terms {
        let powers = (0..).zip(exponents).filter_map(|(var, &e)| Power::nonzero(var, e));
        sum.push(powers, ring.base.integer(c.into()));
    }
    ring.collect(sum)
}

fn expand<R: Coefficients>(ring: &PolyRing<R>, factored: &Factors<R>) -> Result<Of<R>> {
    let step = |a, (f, k): &(Of<R>, i64)| ring.mul(&a, &ring.pow(f, *k as u64)?);
    factored.factors.iter().try_fold(ring.constant(factored.constant.clone()), step)
}

/// The total degrees of the factors, after checking their product.
fn degrees<R: Factorable>(ring: &PolyRing<R>, a: &Of<R>) -> Result<Vec<u64>> {
    let factored = ring.factor(a)?;
    assert_eq!(expand(ring, &factored)?, *a);
    Ok(factored.factors.iter().map(|(f, _)| f.total_degree()).collect())
}

/// The factors of a product are those of its parts, and its square-free parts collect them.
fn respects_products<R: Factorable>(
    ring: &PolyRing<R>,
    g: &mut Gen,
    random: impl Fn(&mut Gen) -> Result<Of<R>>,
) -> Result<()> {
    let (mut product, mut expected) = (ring.one(), Vec::<(Of<R>, i64)>::new());
    for _ in 0..3 {
        let (part, k) = (random(g)?, pick(g, &[1, 1, 1, 1, 2, 2, 3, 5]));
        if !part.is_empty() {
            product = ring.mul(&product, &ring.pow(&part, k as u64)?)?;
        }
        for (f, m) in ring.factor(&part)?.factors {
            match expected.iter_mut().find(|known| known.0 == f) {
                Some(known) => known.1 += m * k,
                None => expected.push((f, m * k)),
            }
        }
    }
    let (factored, square_free) = (ring.factor(&product)?, ring.square_free(&product)?);
    assert_eq!(expand(ring, &factored)?, product);
    assert_eq!(factored.factors.len(), expected.len());
    assert!(expected.iter().all(|factor| factored.factors.contains(factor)));
    assert_eq!(expand(ring, &square_free)?, product);
    for (part, k) in &square_free.factors {
        let mut alike = expected.iter().filter(|factor| factor.1 == *k);
        assert_eq!(ring.normal(alike.try_fold(ring.one(), |a, f| ring.mul(&a, &f.0))?)?, *part);
    }
    Ok(())
}

fn shape(g: &mut Gen) -> Shape {
    let (variables, degree) = pick(g, &[(1, 9), (2, 4), (3, 3), (4, 2)]);
    Shape { variables, degree, terms: 4, bits: pick(g, &[1, 4, 70]) }
}

#[test]
fn products_over_the_integers_split_into_their_parts() {
    check(150, |g| {
        let shape = shape(g);
        respects_products(&integer_polys(), g, |g| Ok(poly(g, shape)))
    });
}

#[test]
fn products_over_prime_fields_split_into_their_parts() {
    check(300, |g| {
        let p = pick(g, &[2, 2, 3, 3, 5, 101, 1009, (1 << 31) - 1, (1 << 64) - 59i128]);
        let (ring, shape) = (integer_polys().over(GaloisField::new(p)?), shape(g));
        respects_products(&ring, g, |g| ring.from_integers(&poly(g, shape)))
    });
}

#[test]
fn products_over_the_gaussian_integers_split_into_their_parts() {
    check(50, |g| {
        let (ring, shape) = (integer_polys().over(GaussianIntegers), shape(g));
        respects_products(&ring, g, |g| {
            ring.map(&poly(g, shape), |c| Ok(Gaussian::new(c.clone(), integer(g, 3))))
        })
    });
}

#[test]
fn the_field_polynomial_has_every_irreducible_of_dividing_degree() -> Result<()> {
    for (p, order, counts) in [(2, 64, [2, 1, 2, 0, 0, 9]), (3, 81, [3, 3, 0, 18, 0, 0])] {
        let ring = integer_polys().over(GaloisField::new(p)?);
        let found = degrees(&ring, &of(&ring, &[(1, &[order]), (-1, &[1])])?)?;
        assert_eq!([1, 2, 3, 4, 5, 6].map(|d| found.iter().filter(|&&e| e == d).count()), counts);
    }
    Ok(())
}

#[test]
fn roots_of_unity_split_by_their_orders() -> Result<()> {
    let ring = integer_polys();
    for n in [1, 12, 60, 105, 120u64] {
        let totient =
            |d: u64| (1..=d).filter(|&k| dashu_int::ops::Gcd::gcd(k, d) == 1).count() as u64;
        let mut expected: Vec<u64> = (1..=n).filter(|d| n % d == 0).map(totient).collect();
        expected.sort_unstable();
        assert_eq!(degrees(&ring, &of(&ring, &[(1, &[n]), (-1, &[])])?)?, expected);
        assert_eq!(degrees(&ring, &of(&ring, &[(1, &[n]), (-1, &[0, n])])?)?, expected);
        let [special, general] =
            [1, 1 << n.min(12)].map(|c| of(&ring, &[(1, &[n.min(12)]), (c, &[])]));
        assert_eq!(degrees(&ring, &special?)?, degrees(&ring, &general?)?);
    }
    assert_eq!(degrees(&ring, &of(&ring, &[(1, &[2520]), (1, &[])])?)?.len(), 12);
    Ok(())
}

/// The product of `x ± sqrt(a) ± sqrt(b) ± ...` over all signs.
fn swinnerton_dyer(radicands: &[i64]) -> Result<Poly<IBig>> {
    let ring = integer_polys();
    let sum = of(&ring, &[(1, &[1]), (1, &[0, 1])])?;
    radicands.iter().try_fold(ring.variable(0)?, |f, &radicand| {
        // f(x + y) = even + y*odd, where y^2 is the radicand.
        let mut halves = [Poly::zero(), Poly::zero()];
        for (k, c) in ring.substitute(&f, 0, &sum)?.recursive(1) {
            let term = ring.mul_term(&c, &[], &IBig::from(radicand).pow(k as usize / 2))?;
            halves[k as usize % 2] = ring.add(&halves[k as usize % 2], &term)?;
        }
        let odd = ring.mul_term(&ring.pow(&halves[1], 2)?, &[], &radicand.into())?;
        ring.sub(&ring.pow(&halves[0], 2)?, &odd)
    })
}

#[test]
fn many_modular_factors_take_no_search() -> Result<()> {
    let ring = PolyRing::new(Integers, crate::budget::Budget::new(500_000_000));
    assert_eq!(degrees(&ring, &swinnerton_dyer(&[2, 3, 5, 7, 11, 13, 17, 19])?)?, [256]);
    let (a, b) = (swinnerton_dyer(&[2, 3, 5, 7, 11])?, swinnerton_dyer(&[2, 3, 5, 13])?);
    assert_eq!(degrees(&ring, &ring.mul(&a, &b)?)?, [16, 32]);
    Ok(())
}

#[test]
fn short_factors_of_a_long_product_take_no_long_lift() -> Result<()> {
    let ring = PolyRing::new(Integers, crate::budget::Budget::new(400_000_000));
    let linear = (0..200).map(|k| of(&ring, &[(k % 7 + 1, &[1]), (-11 * k, &[])]));
    let mut parts = linear.collect::<Result<Vec<_>>>()?;
    parts.extend([swinnerton_dyer(&[2, 3, 5])?, of(&ring, &[(1 << 40, &[1]), (3, &[])])?]);
    let product = balanced(parts, |a, b| ring.mul(a, b))?.unwrap_or_else(Poly::zero);
    let found = degrees(&ring, &product)?;
    assert_eq!(Vec::from_iter(found.into_iter().filter(|&degree| degree > 1)), [8]);
    Ok(())
}

#[test]
fn roots_need_only_their_own_length() {
    check(12, |g| {
        let ring = PolyRing::new(Integers, crate::budget::Budget::new(500_000_000));
        let (count, bits) = pick(g, &[(100, 30), (30, 70), (3, 400)]);
        let planted = Vec::from_iter((0..count).map(|_| integer(g, bits)));
        let linear =
            planted.iter().map(|root| ring.sub(&ring.variable(0)?, &ring.constant(root.clone())));
        let product = balanced(linear.collect::<Result<_>>()?, |a, b| ring.mul(a, b))?.unwrap();
        assert!(degrees(&ring, &product)?.iter().all(|&degree| degree == 1));

        // This has no integer root, and is far too long to factor within the budget.
        let long = of(&ring, &[(2, &[3000]), (6, &[7]), (1, &[])])?;
        let found = ring.roots(&ring.mul(&product, &long)?)?;
        assert!(found.iter().all(|(root, _)| planted.contains(root)));
        assert_eq!(found.iter().map(|root| root.1).sum::<u64>(), count);
        Ok(())
    });
}

#[test]
fn flat_polynomials_have_the_factors_of_their_shifts() {
    fn property<R: Factorable>(ring: &PolyRing<R>, a: &Poly<IBig>) -> Result<()> {
        let a = ring.from_integers(a)?;
        // A shift keeps the degrees of the factors, and leaves no line or plane of exponents.
        let shifted = (0..3).try_fold(a.clone(), |a, var| ring.shift(&a, var, &ring.base.one()))?;
        let [own, other] = [a, shifted].map(|a| ring.factor(&a).map(|found| found.factors.len()));
        assert_eq!(own?, other?);
        Ok(())
    }
    check(60, |g| {
        let ring = integer_polys();
        let ends: [[u64; 3]; 3] = pick(
            g,
            &[
                [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
                [[2, 0, 0], [0, 2, 0], [0, 2, 0]],
                [[2, 0, 1], [0, 0, 0], [0, 0, 0]],
                [[0, 3, 0], [1, 0, 1], [1, 0, 1]],
            ],
        );
        let mut form = || of(&ring, &ends.each_ref().map(|end| (below(g, 5) as i64 - 2, &end[..])));
        let square = ring.sub(&ring.mul(&form()?, &form()?)?, &ring.mul(&form()?, &form()?)?)?;
        let a = ring.mul(&square, &form()?)?;
        degrees(&ring, &a)?;
        property(&ring, &a)?;
        property(&ring.over(GaloisField::new(pick(g, &[2, 5]))?), &a)
    });
}

#[test]
fn a_difference_of_high_powers_takes_no_lattice() -> Result<()> {
    let ring = PolyRing::new(Integers, crate::budget::Budget::new(10_000_000));
    assert_eq!(degrees(&ring, &of(&ring, &[(1, &[360]), (-1, &[0, 720, 360])])?)?.len(), 24);
    Ok(())
}

#[test]
fn dense_factors_in_two_variables_are_told_by_their_traces() {
    check(12, |g| {
        let ring = integer_polys().over(GaloisField::new(pick(g, &[2, 3, 101]))?);
        respects_products(&ring, g, |g| {
            let mut terms = Terms::default();
            for (i, j) in (0..=14).flat_map(|i| (0..=14 - i).map(move |j| (i, j))) {
                let powers = [Power::nonzero(0, i), Power::nonzero(1, j)];
                terms.push(powers.into_iter().flatten(), ring.base.integer(below(g, 606).into()));
            }
            ring.collect(terms)
        })
    });
}

#[test]
fn factors_depend_on_the_domain() -> Result<()> {
    let quartic: &[(i64, &[u64])] = &[(1, &[4]), (1, &[0, 4, 4])];
    let (integers, gaussian) = (integer_polys(), integer_polys().over(GaussianIntegers));
    assert_eq!(degrees(&integers, &of(&integers, quartic)?)?, [8]);
    assert_eq!(degrees(&gaussian, &of(&gaussian, quartic)?)?, [4, 4]);
    for (p, expected) in [(2, &[2][..]), (3, &[4, 4]), (17, &[2; 4]), (103, &[4, 4])] {
        let ring = integers.over(GaloisField::new(p)?);
        assert_eq!(degrees(&ring, &of(&ring, quartic)?)?, expected, "{p}");
    }
    Ok(())
}

#[test]
fn images_that_always_split_do_not_mislead() -> Result<()> {
    for p in [2, 3, 5, 101, 65537] {
        let ring = integer_polys().over(GaloisField::new(p)?);
        // Fixing one variable can split these, and some have vanishing derivatives.
        let a = of(&ring, &[(1, &[7]), (-1, &[0, 7, 2])])?;
        let b = of(&ring, &[(1, &[2]), (1, &[0, 3, 6]), (1, &[1, 0, 3])])?;
        let c = of(&ring, &[(1, &[3, 2]), (1, &[0, 0, 5]), (1, &[])])?;
        assert_eq!(degrees(&ring, &ring.mul(&ring.mul(&a, &b)?, &c)?)?, [5, 9, 9], "{p}");
    }
    Ok(())
}

#[test]
fn large_sparse_factors_are_lifted_within_a_small_budget() {
    check(6, |g| {
        let ring = PolyRing::new(Integers, crate::budget::Budget::new(500_000_000));
        let shape = Shape { variables: 5, degree: 10, terms: 1, bits: 14 };
        let mut random = || (0..45).try_fold(ring.one(), |a, _| ring.add(&a, &poly(g, shape)));
        let product = ring.mul(&random()?, &random()?)?;
        assert_eq!(degrees(&ring, &product)?.len(), 2);
        let field = ring.over(GaloisField::new([2, 3, 101][below(g, 3) as usize])?);
        assert!(degrees(&field, &field.from_integers(&product)?)?.len() >= 2);
        Ok(())
    });
}

#[test]
fn constants_have_no_factors() -> Result<()> {
    let ring = integer_polys();
    for n in [0, -6].map(IBig::from) {
        let expected = Factored { constant: n.clone(), factors: Vec::new() };
        assert_eq!(ring.factor(&ring.integer(n.clone()))?, expected);
        assert_eq!(ring.square_free(&ring.integer(n))?, expected);
    }
    Ok(())
}

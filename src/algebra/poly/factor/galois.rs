//! Irreducible factors over GF(p). Several variables need random points, so a small field is left
//! for an extension, and a factor found there comes back as the product of its conjugates.

use super::cantor_zassenhaus::ByDegree;
use super::sparse::Problem;
use super::{Splitting, divide_out, hensel};
use crate::algebra::poly::dense::{DenseRing, coefficients};
use crate::algebra::poly::finite::{self, FiniteField, Working, with_field};
use crate::algebra::poly::point::Point;
use crate::algebra::poly::tuning::{PRIME_FIELD_SHARE, PRIME_FIELD_TRIES};
use crate::algebra::poly::{Coefficients, Poly, PolyRing, Power, Terms, Var, sampling};
use crate::algebra::ring::{GaloisField, IBig, Ring, mix};
use crate::budget::{as_count, times};
use crate::error::Result;
use crate::sorting::sorted_by;

type Polys = PolyRing<GaloisField>;

impl Splitting for GaloisField {
    fn characteristic(&self) -> Option<&IBig> {
        Some(self.order())
    }

    fn sort_key(c: &IBig) -> impl Ord {
        c
    }

    fn univariate(ring: &Polys, f: &Poly<IBig>, var: Var) -> Result<Vec<Poly<IBig>>> {
        univariate(ring, f, var, false)
    }

    fn linear(ring: &Polys, f: &Poly<IBig>, var: Var) -> Result<Vec<Poly<IBig>>> {
        univariate(ring, f, var, true)
    }

    fn multivariate(
        ring: &Polys,
        f: &Poly<IBig>,
        main: Power,
        failures: u64,
    ) -> Result<Option<Vec<Poly<IBig>>>> {
        let p = ring.base.order();
        let working = Working::for_points(p, failures, &ring.budget)?;
        // Two variables need so few points that GF(p) itself, which is faster, often has them.
        if let ([x, y], Working::Tables(_) | Working::Extension(_)) = (&f.degrees()[..], &working)
            && let Working::Word(field) = Working::prime(p, &ring.budget)?
            && failures == 0
        {
            let area = as_count(x.exponent().saturating_mul(y.exponent()));
            let share = times([area, area.saturating_add(1000), PRIME_FIELD_SHARE]);
            for seed in 0..PRIME_FIELD_TRIES {
                let found =
                    ring.budget.attempt(share, || multivariate(ring, &field, f, main, seed))?;
                if let Some(Some(factors)) = found {
                    return Ok(Some(factors));
                }
            }
        }
        with_field!(&working, |field| multivariate(ring, field, f, main, failures))
    }
}

fn univariate(
    ring: &Polys,
    f: &Poly<IBig>,
    var: Var,
    only_linear: bool,
) -> Result<Vec<Poly<IBig>>> {
    let f = coefficients(ring, f, var)?;
    with_field!(&Working::prime(ring.base.order(), &ring.budget)?, |field| {
        let dense = DenseRing::new(field, &ring.budget);
        let split = if only_linear { ByDegree::linear } else { ByDegree::new };
        let factors = split(dense, hensel::reduce(dense, &f)?)?.factors()?;
        let terms = factors.iter().map(|g| sampling::sparse(g, var));
        Ok(terms.filter_map(|g| finite::to_integers(field, &g)).map(Terms::into_poly).collect())
    })
}

fn multivariate<F: FiniteField>(
    ring: &Polys,
    field: &F,
    f: &Poly<IBig>,
    main: Power,
    seed: u64,
) -> Result<Option<Vec<Poly<IBig>>>> {
    let (dense, degrees) = (DenseRing::new(field, &ring.budget), f.degrees());
    let embedded = finite::image((&ring.base, field), f, |c| field.integer(c), &ring.budget)?;
    let anchor = Point::random(dense, &degrees, mix(seed, 1))?;
    let problem = Problem { f: &embedded, main, anchor: &anchor, seed };
    let Some(image) = problem.image()? else { return Ok(None) };
    let Some(starts) = problem.merge(ByDegree::new(dense, image.clone())?.factors()?)? else {
        return Ok(None);
    };
    // The largest factor is left to the division.
    let mut starts = sorted_by(starts, |f, g| f.len().cmp(&g.len()));
    starts.pop();
    if starts.is_empty() {
        return Ok(Some(vec![f.clone()]));
    }
    let Some(lifts) = problem.lift(&image, &starts)? else { return Ok(None) };
    let mut norms = Vec::new();
    for lift in lifts {
        let Some(norm) = norm(ring, field, lift)? else { return Ok(None) };
        norms.push(ring.collect(norm)?);
    }
    // A lift divides its norm. If that divides f, the lift is a factor over the extension, and is
    // irreducible there since its image lies within an irreducible factor.
    divide_out(ring, f, main.var(), &norms)
}

/// The product of the distinct conjugates of `a`, which lies over the prime field.
fn norm<F: FiniteField>(ring: &Polys, field: &F, a: Terms<F::Elem>) -> Result<Option<Terms<IBig>>> {
    if let Some(rational) = finite::to_integers(field, &a) {
        return Ok(Some(rational));
    }
    let Ok(p) = u64::try_from(ring.base.order()) else { return Ok(None) };
    let polys = ring.over(Scalars(field));
    let a = polys.collect(a)?;
    let (mut product, mut conjugate) = (a.clone(), a.clone());
    loop {
        field.pay(conjugate.len() as u64 * 2 * u64::from(p.ilog2() + 1), &ring.budget)?;
        conjugate = conjugate.map_coefficients(|c| field.pow(&c, p));
        if conjugate == a {
            return Ok(finite::to_integers(field, &product));
        }
        product = polys.mul(&product, &conjugate)?;
    }
}

/// A finite field as coefficients of sparse polynomials.
#[derive(Clone)]
struct Scalars<'a, F>(&'a F);

impl<F: FiniteField> Ring for Scalars<'_, F> {
    type Elem = F::Elem;

    fn zero(&self) -> F::Elem {
        self.0.zero()
    }

    fn one(&self) -> F::Elem {
        self.0.one()
    }

    fn integer(&self, n: IBig) -> F::Elem {
        self.0.integer(&n)
    }

    fn neg(&self, a: F::Elem) -> F::Elem {
        self.0.neg(&a)
    }

    fn add(&self, a: &F::Elem, b: &F::Elem) -> Result<F::Elem> {
        Ok(self.0.add(a, b))
    }

    fn mul(&self, a: &F::Elem, b: &F::Elem) -> Result<F::Elem> {
        Ok(self.0.mul(a, b))
    }

    fn words(&self, _: &F::Elem) -> usize {
        self.0.cost().isqrt()
    }
}

impl<F: FiniteField> Coefficients for Scalars<'_, F> {}

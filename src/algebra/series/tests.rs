use quickcheck::Gen;

use super::convolution::{Plain, Row, plain_horner};
use super::*;
use crate::algebra::fraction::Fractions;
use crate::algebra::ring::{
    EuclideanDomain, Field, GaloisField, IBig, Integers, IntegersModulo, IntegralDomain, Ring, Ufd,
    laws,
};
use crate::budget::Budget;
use crate::error::{ErrorKind, Result};
use crate::testing::{below, check, integer, pick};

const FUNCTIONS: [Elementary; 12] = {
    use Elementary::*;
    [Exp, Log, Sin, Cos, Tan, Asin, Atan, Sinh, Cosh, Tanh, Asinh, Atanh]
};

type Q = Fractions<Integers>;
type Rational = Series<<Q as Ring>::Elem>;

fn rationals(order: i64) -> SeriesRing<Q> {
    SeriesRing::new(Fractions(Integers), order, Budget::default())
}

fn residues(p: u64, order: i64) -> SeriesRing<GaloisField> {
    SeriesRing::new(GaloisField::new(p).unwrap(), order, Budget::default())
}

/// An exact series with at most `len` terms, the first of which is at `x^start`.
fn random(g: &mut Gen, start: i64, len: u64) -> Rational {
    let ring = rationals(0);
    let coefficients = (0..=below(g, len)).map(|k| {
        let numerator = if k == 0 { IBig::from(pick(g, &[1, -2, 3])) } else { integer(g, 3) };
        ring.base.reduce(numerator, pick(g, &[1, 1, 2, 4, 11]).into()).unwrap()
    });
    ring.polynomial(start, coefficients.collect::<Vec<_>>()).unwrap()
}

fn reduced(ring: &SeriesRing<GaloisField>, a: &Rational) -> Result<Series<IBig>> {
    let [top, bottom] = [0, 1].map(|part| {
        a.terms().map(move |(_, c)| ring.base.integer([&c.numerator, &c.denominator][part].clone()))
    });
    let term = |((k, _), (n, d))| Ok((k, ring.base.ratio(&n, &d)?));
    ring.series(a.terms().zip(top.zip(bottom)).map(term).collect::<Result<_>>()?, a.precision)
}

/// Both are known to `O(x^order)`, and agree as far as both are known.
#[track_caller]
fn agree<E: Clone + Eq + std::fmt::Debug>(a: &Series<E>, b: &Series<E>, order: i64) {
    let known = a.precision.min(b.precision);
    assert!(known >= order, "known only to degree {known}");
    assert_eq!(a.truncated(known), b.truncated(known));
}

#[test]
fn exact_series_are_a_ring_and_the_others_a_field() {
    check(100, |g| {
        let (ring, elements) = (rationals(40), [-3, 0, 2].map(|start| random(g, start, 5)));
        laws::ring(&ring, &elements)?;
        let [a, b, _] = &elements;
        agree(&ring.mul(&ring.mul(b, &ring.inverse(a)?)?, a)?, b, 37);
        Ok(())
    });
}

#[test]
fn no_operation_claims_more_than_its_operands_know() {
    check(300, |g| {
        let mut operand = |start: i64| {
            let exact = random(g, start, 8);
            [exact.truncated(start + 1 + below(g, 5) as i64), exact]
        };
        let (a, b, small) = (operand(-2), operand(1), operand(2));
        let (function, ring) = (pick(g, &FUNCTIONS), rationals(below(g, 12) as i64 - 2));
        let results = |ring: &SeriesRing<Q>, [a, b, small]: [&Rational; 3]| -> Result<_> {
            let unit = ring.add(&ring.one(), small)?;
            Ok([
                ring.mul(a, b)?,
                ring.div(a, b)?,
                ring.integer_power(a, &(-3).into())?,
                ring.compose(a, small)?,
                ring.compose(b, b)?,
                ring.revert(b)?,
                ring.power(&unit, -2, 3)?,
                ring.apply(function, if function == Elementary::Log { &unit } else { small })?,
            ])
        };
        let rough = results(&ring, [&a[0], &b[0], &small[0]])?;
        let fine = results(&rationals(14), [&a[1], &b[1], &small[1]])?;
        rough
            .iter()
            .zip(&fine)
            .for_each(|(rough, fine)| agree(rough, fine, rough.floor().min(13) + 1));
        Ok(())
    });
}

#[test]
fn the_fast_product_and_convolution_agree_with_the_plain_ones() {
    check(60, |g| {
        let (ring, a, b) = (rationals(45), random(g, -2, 50), random(g, 1, 50));
        let plain = schoolbook(&ring.base, [&a.terms, &b.terms], 45, &ring.budget)?;
        agree(&ring.mul(&a, &b)?, &ring.series(plain, 45)?, 45);

        let b = ring
            .apply(Elementary::Sin, &random(g, 1, 2))
            .map(|sine| pick(g, &[&sine, &b]).clone())?;
        let mut fast = Horner::new(&Integers, b.terms.clone(), &ring.budget)?;
        let mut plain = Plain::new(&ring.base, b.terms, &ring.budget);
        for (k, c) in a.terms() {
            let c = ring.base.ratio(c, &ring.number(k + 3))?;
            assert_eq!(fast.push(&c)?, plain.push(&c)?);
        }
        Ok(())
    });
}

#[test]
fn horners_rule_on_words_agrees_with_the_plain_one() {
    check(300, |g| {
        let edges = [0, 1, (1 << 32) - 1, (1u128 << 64) - 1, 1 << 64];
        let mut row = || {
            let [growth, weight] = [(); 2].map(|()| IBig::from(pick(g, &edges[..4])));
            let full = (IBig::ONE << (64 * below(g, 5) as usize)) - below(g, 2);
            let term = if below(g, 2) == 0 { full } else { integer(g, 300) };
            [growth, weight * pick(g, &[1, -1]), term * pick(g, &[1, -1])]
        };
        let mut owned: Vec<_> = (0..8).map(|_| row()).collect();
        owned[7][1] = pick(g, &edges).into();
        let rows = owned.iter().map(|[growth, weight, term]| Row { growth, weight, term });
        let (rows, budget) = (&rows.collect::<Vec<_>>(), &Budget::default());
        assert_eq!(Integers.horner(rows, budget)?, plain_horner(&Integers, rows, budget)?);
        Ok(())
    });
}

#[test]
fn newton_agrees_with_the_recurrences() {
    check(40, |g| {
        let len = 2 + below(g, 25) as i64;
        let (ring, a, sign) = (rationals(len), random(g, 1, 20), pick(g, &[-1, 1]));
        assert_eq!(ring.newton_exp(&a, len)?, ring.recurrent_exp(&a, len)?);
        let [sine, cosine] = ring.recurrent_pair(&a, sign, len)?;
        agree(&ring.newton_tangent(&a, sign, len)?, &ring.div(&sine, &cosine)?, len);
        let (unit, index) = (ring.add(&ring.one(), &a)?, IBig::from(1 + below(g, 3)));
        let exponent = ring.base.reduce((-1).into(), index.clone())?;
        assert_eq!(
            ring.inverse_root(&unit, &index, len)?,
            ring.recurrent_power(&unit, &exponent, len)?
        );
        Ok(())
    });
}

#[test]
fn functions_obey_their_identities_on_both_sides_of_the_thresholds() {
    use Elementary::*;
    check(12, |g| {
        let (len, gap) = pick(g, &[(30, 1), (400, 1), (1500, 300)]);
        let ring = residues(1_000_003, len);
        let count = if gap == 1 { len } else { 2 };
        let a = ring.polynomial(gap, (0..count).map(|_| (1 + below(g, 1000)).into()))?;
        let (one, of) = (ring.one(), |function, a: &Series<IBig>| ring.apply(function, a));
        for (function, inverse) in
            [(Exp, Log), (Sin, Asin), (Tan, Atan), (Sinh, Asinh), (Tanh, Atanh)]
        {
            agree(&of(inverse, &of(function, &a)?)?, &a, len);
        }
        agree(&ring.mul(&of(Tan, &a)?, &of(Cos, &a)?)?, &of(Sin, &a)?, len);
        agree(&ring.add(&of(Sinh, &a)?, &of(Cosh, &a)?)?, &of(Exp, &a)?, len);
        let unit = ring.add(&one, &a)?;
        agree(&ring.pow(&ring.power(&unit, 2, 3)?, 3)?, &ring.pow(&unit, 2)?, len);
        agree(&ring.mul(&ring.inverse(&unit)?, &unit)?, &one, len);
        Ok(())
    });
}

#[test]
fn modulo_a_prime_a_function_is_its_reduction_as_far_as_it_goes() {
    check(200, |g| {
        let (p, start, function) = (pick(g, &[3, 5, 7]), pick(g, &[1, 2, 3]), pick(g, &FUNCTIONS));
        let (over_q, ring) = (rationals(16), residues(p, 16));
        let small = random(g, start, 5);
        let unit = over_q.add(&over_q.one(), &small)?;
        let a = if function == Elementary::Log { &unit } else { &small };
        let value = ring.apply(function, &reduced(&ring, a)?)?;
        let known = 16.min(p as i64 * start);
        agree(&value, &reduced(&ring, &over_q.apply(function, a)?.truncated(known))?, known);
        let root = ring.power(&reduced(&ring, &unit)?, -3, 2)?;
        agree(&root, &reduced(&ring, &over_q.power(&unit, -3, 2)?)?, 16);
        Ok(())
    });
}

#[test]
fn reversion_undoes_composition_and_the_derivative_the_integral() {
    check(40, |g| {
        let (ring, a) = (rationals(2 + below(g, 12) as i64), random(g, 1, 8));
        let reverse = ring.revert(&a)?;
        agree(&ring.compose(&reverse, &a)?, &ring.variable(), ring.cap(1));
        assert_eq!(ring.derivative(&ring.integral(&a)?)?, a);
        Ok(())
    });
}

#[test]
fn a_planted_fraction_is_found_again() {
    check(60, |g| {
        let (ring, start) = (rationals(40), below(g, 3) as i64);
        let planted = [random(g, start, 4), random(g, 0, 5)];
        let series = ring.div(&planted[0], &planted[1])?;
        let [m, n] = [0, 1].map(|part| planted[part].degree());
        let terms: Vec<_> = (0..40).filter_map(|k| ring.coefficient(&series, k)).collect();
        let enough = 2 * (m + n) as usize + 3;
        for found in [ring.pade(&series, m as u32, n as u32)?, ring.guess(&terms[..enough])?] {
            let [top, bottom] = found.unwrap();
            assert_eq!(ring.mul(&top, &planted[1])?, ring.mul(&bottom, &planted[0])?);
        }
        let index = below(g, 40) as usize;
        assert_eq!(ring.far_coefficient(&planted, index)?, terms[index]);
        Ok(())
    });
}

#[test]
fn power_series_over_a_field_are_euclidean() {
    check(60, |g| {
        let ring = PowerSeries(rationals(20));
        let starts = [(); 2].map(|()| below(g, 4) as i64);
        let [a, b] = starts.map(|start| random(g, start, 5));
        assert_eq!(
            ring.gcd(&a, &b)?,
            ring.pow(&ring.0.variable(), starts[0].min(starts[1]) as u64)?
        );
        assert_eq!(ring.mul(&ring.unit(&a), &ring.normal(a.clone())?)?, a);
        assert_eq!(ring.divide(&a, &b)?.is_some(), starts[0] >= starts[1]);
        assert_eq!(ring.inverse(&a)?.is_some(), starts[0] == 0);
        let (quotient, remainder) = ring.div_rem(&a, &b)?;
        assert!(remainder.degree() < starts[1] && quotient.floor() >= 0);
        agree(&ring.add(&ring.mul(&quotient, &b)?, &remainder)?, &a, 20);
        Ok(())
    });
}

#[test]
fn a_ring_of_coefficients_divides_only_where_it_can() -> Result<()> {
    let ring = PowerSeries(SeriesRing::new(Integers, 5, Budget::default()));
    let poly = |list: &[i32]| ring.0.polynomial(0, list.iter().map(|&c| c.into()));
    assert_eq!(ring.inverse(&poly(&[2, 1])?)?, None);
    agree(&ring.quotient(&poly(&[4, 0, -1])?, &poly(&[2, 1])?)?, &poly(&[2, -1])?, 5);
    agree(&ring.0.power(&poly(&[1, -4])?, 1, 2)?, &poly(&[1, -2, -2, -4, -10])?, 5);

    let ring = SeriesRing::new(IntegersModulo::new(8)?, 5, Budget::default());
    agree(&ring.div(&ring.one(), &poly(&[1, 6])?)?, &poly(&[1, 2, 4])?, 5);
    let kind = |b| ring.div(&ring.one(), &b).unwrap_err().kind();
    assert_eq!([poly(&[2, 1])?, ring.zero()].map(kind), [ErrorKind::Undefined; 2]);
    assert_eq!(kind(Series::unknown(3)), ErrorKind::Limit);
    Ok(())
}

#[test]
fn long_compositions_and_reversions_agree_with_the_definition() {
    fn property<R: SeriesCoefficients>(
        ring: &SeriesRing<R>,
        [a, b]: [Series<R::Elem>; 2],
    ) -> Result<()> {
        let terms = a.terms().map(|(k, c)| Ok((k as u64, ring.polynomial(0, [c.clone()])?)));
        let plain = crate::algebra::ring::horner(ring, terms.collect::<Result<_>>()?, &b)?;
        agree(&ring.compose(&a, &b)?, &plain, 20);
        if b.valuation() == Some(1) {
            agree(&ring.compose(&b, &ring.revert(&b)?)?, &ring.variable(), 20);
        }
        Ok(())
    }
    check(12, |g| {
        let start = pick(g, &[1, 1, 2]);
        let (a, b) = (random(g, 0, 40), random(g, start, 40).truncated(pick(g, &[20, 99])));
        for ring in [residues(7, 26), residues(101, 26)] {
            property(&ring, [reduced(&ring, &a)?, reduced(&ring, &b)?])?;
        }
        property(&rationals(26), [a, b])
    });
}

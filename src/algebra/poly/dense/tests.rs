//! Each fast method against its plain twin, at lengths on both sides of every threshold.

use quickcheck::Gen;

use super::*;
use crate::algebra::poly::finite::{Sums, Working, with_field};
use crate::algebra::ring::{IBig, PrimeField, prime_fields};
use crate::testing::{below, check, pick};

/// Runs a property in fields that take every fast product: packed, with one, two and
/// three primes, and over Z. Each comes with the greatest length to try.
macro_rules! in_every_field {
    ($cases:expr, $property:ident) => {{
        let own = prime_fields().next().unwrap().modulus().into();
        let primes = [
            2,
            3,
            12289,
            (1 << 26) - 5,
            (1 << 31) - 1,
            (1 << 62) - 57,
            (1 << 64) - 59,
            own,
            i128::MAX,
        ];
        for p in primes {
            let (budget, longest) = (Budget::new(u64::MAX), if p >> 64 > 0 { 260 } else { 1100 });
            with_field!(&Working::prime(&p.into(), &budget).unwrap(), |field| {
                check($cases, |g| $property(DenseRing::new(field, &budget), g, longest));
            });
        }
    }};
}

/// A monic polynomial, sometimes with the greatest coefficients there are, or with few terms.
fn monic<F: FiniteField>(field: &F, g: &mut Gen, longest: u64) -> Dense<F> {
    let power = 1 << below(g, longest.ilog2().into());
    let lengths = [power, power + 1, longest / 2 + below(g, longest / 2), 1 + below(g, longest)];
    let (len, kind, seed) = (pick(g, &lengths), below(g, 5), below(g, u64::MAX));
    let coefficient = |k| match kind {
        0 => field.neg(&field.one()),
        1 if k % 7 > 0 => field.zero(),
        _ => field.random(seed ^ k),
    };
    (1..len).map(coefficient).chain([field.one()]).collect()
}

fn schoolbook<F: FiniteField>(ring: DenseRing<F>, a: &[F::Elem], b: &[F::Elem]) -> Dense<F> {
    (0..a.len() + b.len() - 1).map(|k| ring.product_coefficient(a, b, k)).collect()
}

#[test]
fn fast_products_agree_with_the_schoolbook() {
    fn property<F: FiniteField>(ring: DenseRing<F>, g: &mut Gen, longest: u64) -> Result<()> {
        let [a, b] = [(); 2].map(|()| monic(ring.field, g, longest / 2));
        let (ab, aa) = (schoolbook(ring, &a, &b), schoolbook(ring, &a, &a));
        assert_eq!((ring.mul(&a, &b)?, ring.mul(&a, &a)?), (ab.clone(), aa.clone()));
        let pairs: [&[_]; 3] = [&[(0, 1)], &[(0, 1), (0, 0)], &[(0, 2)]];
        let mut sums = ring.field.evaluate(&Sums { factors: &[&a, &b, &[]], pairs: &pairs });
        ring.trim(&mut sums[1]);
        assert_eq!(sums, [ab.clone(), ring.combine(ab, 1, &aa)?, Vec::new()]);
        Ok(())
    }
    in_every_field!(8, property);

    // Hensel lifting multiplies modulo powers of primes.
    for modulus in [3u64.pow(32), 257u64.pow(4), 17u64.pow(15)] {
        let (residues, budget) = (PrimeField::new(modulus), Budget::default());
        check(8, |g| property(DenseRing::new(&residues, &budget), g, 300));
    }
}

#[test]
fn newton_division_agrees_with_the_schoolbook() {
    fn property<F: FiniteField>(ring: DenseRing<F>, g: &mut Gen, longest: u64) -> Result<()> {
        let (a, b) = (monic(ring.field, g, 2 * longest), monic(ring.field, g, longest));
        let (expected, len) =
            (ring.div_by_schoolbook(&a, &b)?, (a.len() + 1).saturating_sub(b.len()));
        assert_eq!(ring.div(&a, &b)?, expected);
        assert_eq!(ring.div_by_reciprocal(&a, &ring.reciprocal(&b, len.max(1))?, len)?, expected);
        let r = ring.rem(&a, &b)?;
        assert_eq!(Modulus::new(ring, b.clone())?.mul(&r, &r)?, ring.mul_mod(&r, &r, &b)?);
        Ok(())
    }
    in_every_field!(4, property);
}

#[test]
fn the_half_gcd_stops_where_euclid_does() {
    fn property<F: FiniteField>(ring: DenseRing<F>, g: &mut Gen, longest: u64) -> Result<()> {
        let [a, b, shared] = [longest, longest, longest / 4].map(|n| monic(ring.field, g, n));
        let a = ring.mul(&a, &shared)?;
        let b = ring.rem(&ring.mul(&b, &shared)?, &a)?;
        let rows = ring.half_gcd(a.clone(), b.clone(), true, &mut Vec::new())?;
        let (mut c, mut d) = (a.clone(), b.clone());
        let mut euclid = |len: usize| {
            while d.len() > len {
                ring.reduce(&mut c, &d)?;
                std::mem::swap(&mut c, &mut d);
            }
            Result::Ok([ring.monic(c.clone())?, ring.monic(d.clone())?])
        };
        for ([r, s, t], expected) in rows.into_iter().zip(euclid((a.len() / 2).max(1))?) {
            assert_eq!(ring.combine(ring.mul(&s, &a)?, 1, &ring.mul(&t, &b)?)?, r);
            assert!(a.len() < 2 || ring.monic(r)? == expected);
        }
        let [last, unit] = euclid(1)?;
        assert_eq!(ring.monic(ring.gcd(a, b)?)?, if unit.is_empty() { last } else { unit });
        Ok(())
    }
    in_every_field!(4, property);
}

#[test]
fn long_sequences_agree_with_euclid() {
    fn property<F: FiniteField>(ring: DenseRing<F>, g: &mut Gen, longest: u64) -> Result<()> {
        let (field, [a, b]) = (ring.field, [(); 2].map(|()| monic(ring.field, g, 2 * longest)));
        let Sequence { gcd, s, resultant: [top, bottom] } =
            ring.sequence(a.clone(), b.clone(), true)?;
        assert!(s.len() + gcd.len() <= b.len());
        assert!(ring.rem(&ring.combine(ring.mul(&s, &a)?, -1, &gcd)?, &b)?.is_empty());
        let (mut c, mut d, mut resultant) = (a, b, field.one());
        while !d.is_empty() {
            let r = ring.rem(&c, &ring.monic(d.clone())?)?;
            let factor = field.pow(&d[d.len() - 1], (c.len() - r.len().max(1)) as u64);
            let turned = (c.len() | d.len()) % 2 == 0;
            resultant = field.mul(&resultant, &if turned { field.neg(&factor) } else { factor });
            (c, d) = (d, r);
        }
        assert_eq!(top, if c.len() == 1 { field.mul(&resultant, &bottom) } else { field.zero() });
        assert_eq!(ring.monic(gcd)?, ring.monic(c)?);
        Ok(())
    }
    in_every_field!(2, property);
}

#[test]
fn long_products_over_two_elements_agree_with_the_schoolbook() {
    let (field, budget) = (crate::algebra::poly::finite::Logarithms::new(2, 1), Budget::default());
    check(6, |g| {
        let (ring, [a, b]) =
            (DenseRing::new(&field, &budget), [(); 2].map(|()| monic(&field, g, 9000)));
        assert_eq!(ring.mul(&a, &b)?, schoolbook(ring, &a, &b));
        Ok(())
    });
}

#[test]
fn composition_agrees_with_horner() {
    fn property<F: FiniteField>(ring: DenseRing<F>, g: &mut Gen, _: u64) -> Result<()> {
        let [f, inner, a] = [(); 3].map(|()| monic(ring.field, g, 24));
        let modulus = Modulus::new(ring, ring.mul(&f, &[ring.field.one(), ring.field.one()])?)?;
        let step = |sum: Dense<F>, c: &F::Elem| {
            ring.combine(modulus.mul(&sum, &inner)?, 1, std::slice::from_ref(c))
        };
        let composition = Composition::new(&modulus, &inner, below(g, 30) as usize)?;
        assert_eq!(composition.apply(&modulus, &a)?, a.iter().try_rfold(Vec::new(), step)?);
        Ok(())
    }
    in_every_field!(10, property);
}

#[test]
fn long_convolutions_agree_with_the_integers() {
    check(100, |g| {
        let p = (IBig::ONE << pick(g, &[63, 64, 65, 128, 129, 192, 256, 257])) - 1;
        let field = crate::algebra::poly::finite::LargeField::new(p);
        let len = below(g, 40);
        let mut element =
            |_| field.integer(&crate::testing::integer(g, 300).min(IBig::from(below(g, 3)) - 1));
        let [a, b]: [Vec<_>; 2] = [(); 2].map(|()| (0..len).map(&mut element).collect());
        let sum: IBig = a.iter().zip(b.iter().rev()).map(|(a, b)| a * b).sum();
        assert_eq!(field.convolution(&a, &b), field.integer(&sum));
        Ok(())
    });
}

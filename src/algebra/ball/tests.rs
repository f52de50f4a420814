use super::{Ball, Balls};
use crate::algebra::ring::IBig;
use crate::budget::Budget;
use crate::error::{ErrorKind, Result};
use crate::testing::{below, check, integer, pick};

fn at(precision: u32) -> Balls {
    Balls::new(precision, &Budget::default())
}

#[test]
fn arithmetic_encloses_the_exact_result() {
    let exact = at(5000);
    check(1000, |g| {
        let balls = at(pick(g, &[53, 54, 64, 200]));
        let mut draw = || -> Result<Ball> {
            let bits = pick(g, &[3, 30, 53, 300]);
            let z = exact
                .complex(&exact.integer(&integer(g, bits))?, &exact.integer(&integer(g, 3))?)?;
            Ok(z.scaled(pick(g, &[0, 0, -40, 390, -390, -700])))
        };
        let (a, b) = (draw()?, draw()?);
        assert!(balls.add(&a, &b)?.overlaps(&exact.add(&a, &b)?));
        assert!(balls.mul(&a, &b)?.overlaps(&exact.mul(&a, &b)?));
        assert!(exact.mul(&balls.div(&a, &b)?, &b)?.overlaps(&a));
        assert!(exact.powi(&balls.sqrt(&a)?, &2.into())?.overlaps(&a));
        assert_eq!(balls.div(&a, &b)?.is_finite(), !b.is_exact_zero());
        Ok(())
    });
}

#[test]
fn newton_finds_the_principal_root() {
    check(30, |g| {
        let (balls, n) = (at(1000), 3 + below(g, 40));
        let [re, im] = [integer(g, 8), integer(g, 1)].map(|part| balls.integer(&part));
        let z = balls.complex(&re?, &im?)?;
        let root = balls.root(&z, n)?;
        assert!(root.overlaps(&balls.pow(&z, &balls.ratio(&1.into(), &n.into())?)?));
        assert!(root.log2_radius_bound() < Some(-980) && root.is_finite());
        Ok(())
    });
}

#[test]
fn roots_are_enclosed_and_real_ones_are_known() {
    check(20, |g| {
        let balls = at(pick(g, &[53, 300]));
        let mut planted = vec![Ball::I, Ball::I.neg()];
        planted.extend((0..below(g, 5) as i32).map(|k| Ball::small(9 * k - below(g, 9) as i32)));
        let mut poly = vec![Ball::small(3)];
        for root in &planted {
            poly.insert(0, Ball::ZERO);
            for k in 1..poly.len() {
                poly[k - 1] = balls.sub(&poly[k - 1], &balls.mul(root, &poly[k])?)?;
            }
        }
        let found = balls.roots(&poly)?.unwrap();
        for root in planted {
            let hits = found.iter().filter(|z| z.overlaps(&root) && z.is_real() == root.is_real());
            assert_eq!(hits.count(), 1, "{root:?} in {found:?}");
        }
        Ok(())
    });
}

#[test]
fn the_methods_for_high_precision_agree_with_the_library() {
    check(40, |g| {
        let (high, library) = (at(700), at(200));
        let x = high.integer(&integer(g, 40))?.scaled(pick(g, &[-400, -45, -38, -20, 90]));
        for f in [Balls::log, Balls::sin, Balls::cos, Balls::atan] {
            let value = f(&high, &x)?;
            assert!(
                value.overlaps(&f(&library, &x)?) && value.overlaps(&f(&at(2000), &x)?),
                "{x:?}"
            );
            assert!(value.log2_radius_bound() < Some(-680), "{x:?}");
        }
        Ok(())
    });
}

#[test]
fn gamma_by_its_integral_agrees_with_stirling() -> Result<()> {
    let z = at(53).complex(&Ball::small(5), &Ball::small(-77))?.scaled(-3);
    for z in [z.re(), z] {
        let value = at(3001).gamma(&z)?;
        assert!(value.overlaps(&at(3000).gamma(&z)?));
        assert!(value.log2_radius_bound().unwrap() < value.log2_magnitude_bound().unwrap() - 2990);
    }
    Ok(())
}

#[test]
fn exact_values_stay_exact() -> Result<()> {
    for balls in [at(53), at(600)] {
        let is = |z: Ball, n: i32| assert_eq!(z.as_integer(), Some(n.into()), "{z:?}");
        is(balls.sqrt(&Ball::small(-3))?.re(), 0);
        is(balls.sqrt(&Ball::small(-9))?.im(), 3);
        is(balls.root(&Ball::small(125), 3)?, 5);
        is(balls.acos(&Ball::ONE)?, 0);
        is(balls.acos(&Ball::small(2))?.re(), 0);
        is(balls.acosh(&Ball::ONE.scaled(-1))?.re(), 0);
        is(balls.exp(&Ball::ZERO)?, 1);
        is(balls.log(&Ball::ONE)?, 0);
        is(balls.erf(&Ball::ZERO)?, 0);
        is(balls.gamma(&Ball::small(6))?, 120);
        is(balls.binomial(&Ball::small(-2), &Ball::small(3))?, -4);
        is(balls.binomial(&Ball::small(2), &Ball::small(-3))?, 0);
        is(balls.pow_ratio(&Ball::small(-1), &(-7).into(), &2.into())?.im(), 1);
        is(balls.pow(&Ball::ZERO, &Ball::ZERO)?, 1);
        is(balls.pow(&Ball::ZERO, &balls.pi()?)?, 0);
        is(balls.floor(&balls.pi()?.neg())?, -4);
    }
    Ok(())
}

#[test]
fn a_high_precision_pays() {
    let error = at(u32::MAX).exp(&Ball::ONE).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn an_enormous_number_is_not_written_out() -> Result<()> {
    let large = at(53).powi(&Ball::small(2), &IBig::from(1u32 << 30))?;
    assert_eq!(large.nearest_integer(), None);
    assert_eq!(large.bounds(), [f64::MAX, f64::INFINITY]);
    Ok(())
}

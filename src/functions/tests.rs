use quickcheck::Gen;

use super::{Function, Symmetry, enclose_node};
use crate::algebra::ball::{Ball, Balls};
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::{Expr, Stored};
use crate::testing::{below, check, pick};

fn at(precision: u32) -> Balls {
    Balls::new(precision, &Budget::default())
}

/// A formula at values of `z`, `w`, `dz` and `dw`.
fn evaluate(balls: &Balls, formula: &str, point: &[Ball]) -> Result<Ball> {
    let formula: Expr = formula.parse()?;
    let (arena, mut values) = (formula.arena(), Vec::<Ball>::new());
    for id in arena.ids() {
        let z: Vec<_> = arena.children(id).iter().map(|c| values[c.index()].clone()).collect();
        values.push(match arena.node(id) {
            Stored::Variable(name) => match arena.name(name) {
                "I" => Ball::I,
                "pi" => balls.pi()?,
                name => {
                    point[["z", "w", "dz", "dw"].iter().position(|&n| n == name).unwrap()].clone()
                }
            },
            _ => enclose_node(balls, arena, id, &z)?,
        });
    }
    Ok(values.pop().unwrap())
}

/// The difference quotient over a step of 2^-60 in a direction.
fn quotient(balls: &Balls, f: Function, z: &[Ball], direction: &[Ball]) -> Result<Ball> {
    let moved = z.iter().zip(direction).map(|(z, dz)| balls.add(z, &dz.scaled(-60)));
    let after = f.enclose(balls, &moved.collect::<Result<Vec<_>>>()?)?;
    Ok(balls.sub(&after, &f.enclose(balls, z)?)?.scaled(60))
}

/// An exact point: often on an axis, where the cuts are, or just beside one.
fn point(g: &mut Gen) -> Result<Ball> {
    let mut part = || Ball::small(below(g, 33) as i32 - 16).scaled(pick(g, &[-3, -2, -2, 0, -40]));
    let (re, im) = (part(), part());
    match below(g, 4) {
        0 | 1 => Ok(re),
        2 => Ok(im.times_i()),
        _ => at(53).complex(&re, &im),
    }
}

fn for_each_function(cases: u64, property: impl Fn(&mut Gen, Function, [Ball; 2]) -> Result<()>) {
    check(cases, |g| {
        Function::ALL.iter().try_for_each(|&f| {
            let z = [point(g)?, point(g)?];
            property(g, f, z)
        })
    });
}

fn is_sharp(z: &Ball, bits: i64) -> bool {
    let size = z.log2_magnitude_bound().unwrap_or(0).max(0);
    z.log2_radius_bound().is_some_and(|radius| radius < size - bits)
}

#[test]
fn a_ball_holds_the_value_at_each_of_its_points() {
    for_each_function(40, |g, f, z| {
        let (high, low) = (at(240), at(pick(g, &[53, 53, 100])));
        let value = f.enclose(&high, &z[..f.arity()])?;
        assert!(!value.is_finite() || is_sharp(&value, 100), "{f:?} {z:?} {value:?}");
        // A difference of equal balls is a ball around zero.
        let third = at(53).inverse(&Ball::small(3))?.scaled(pick(g, &[0, 20, 48, 53]));
        let fuzz = low.mul(&low.sub(&third, &third)?, &point(g)?)?;
        let wide = [low.add(&z[0], &fuzz)?, low.add(&z[1], &fuzz)?];
        let rough = f.enclose(&low, &wide[..f.arity()])?;
        assert!(rough.overlaps(&value), "{f:?} {z:?}");
        assert!(value.is_finite() || !rough.is_finite(), "{f:?} {z:?}");
        let edge = fuzz.re().bounds()[1] * 2f64.powi(60) * pick(g, &[0.99, -0.99]);
        let edge = high.add(&z[0], &high.integer(&(edge as i128).into())?.scaled(-60))?;
        let value = f.enclose(&high, &[edge, z[1].clone()][..f.arity()])?;
        assert!(rough.overlaps(&value), "{f:?} {wide:?}");
        Ok(())
    });
}

#[test]
fn definitions_symmetries_and_poles_agree_with_the_enclosures() {
    for_each_function(60, |_, f, z| {
        let balls = at(53);
        let value = f.enclose(&balls, &z[..f.arity()])?;
        for definition in [f.definition(), f.formula_in_source()].into_iter().flatten() {
            assert!(evaluate(&balls, definition, &z)?.overlaps(&value), "{f:?} {z:?}");
        }
        if let Some(preimage) = f.preimage() {
            let argument = evaluate(&balls, preimage, std::slice::from_ref(&value))?;
            assert!(f.enclose(&balls, &[argument])?.overlaps(&value), "{f:?} {z:?}");
        }
        if let Some(symmetry) = f.symmetry() {
            let mirrored = if symmetry == Symmetry::Odd { value.neg() } else { value };
            assert!(f.enclose(&balls, &[z[0].neg()])?.overlaps(&mirrored), "{f:?} {z:?}");
        }
        Ok(())
    });
}

#[test]
fn a_function_is_undefined_just_at_its_poles() -> Result<()> {
    use Function::*;
    let balls = at(53);
    for place in ["0", "1", "2", "I", "pi/2", "pi", "I*pi/2", "I*pi"] {
        let z = evaluate(&balls, place, &[])?;
        for z in [[z.neg(), Ball::ONE], [z, Ball::ONE]] {
            for &f in Function::ALL
                .iter()
                .filter(|f| !matches!(f, Gamma | Factorial | Polygamma | Digamma | Min | Max))
            {
                let poles = f.poles().iter().map(|pole| evaluate(&balls, pole, &z));
                let is_pole = poles.collect::<Result<Vec<_>>>()?.iter().any(Ball::contains_zero);
                assert_eq!(
                    f.enclose(&balls, &z[..f.arity()])?.is_finite(),
                    !is_pole,
                    "{f:?} {z:?}"
                );
            }
        }
    }
    Ok(())
}

#[test]
fn differentials_agree_with_difference_quotients() {
    for_each_function(4, |g, f, _| {
        let (balls, is_real) = (at(160), matches!(f, Function::Min | Function::Max));
        let mut part = || Ball::small(2 * below(g, 600) as i32 - 599).scaled(-8);
        let mut draw = || if is_real { Ok(part()) } else { balls.complex(&part(), &part()) };
        let mut z = [draw()?, draw()?, draw()?, draw()?];
        if f == Function::Polygamma {
            (z[0], z[2]) = (Ball::small(below(g, 4) as i32), Ball::ZERO);
        }
        let slope = evaluate(&balls, f.differential(), &z)?;
        let error = balls.sub(&slope, &quotient(&balls, f, &z[..f.arity()], &z[2..])?)?;
        assert!(error.log2_magnitude_bound().unwrap() < -30, "{f:?} {z:?}");
        Ok(())
    });
}

#[test]
fn identities_of_the_special_functions_hold() {
    let identities = [
        "gamma(z + 1/3)*gamma(2/3 - z)*sin(pi*(z + 1/3))/pi",
        "gamma(z + 1/3)*gamma(z + 5/6)*2^(2*z - 1/3)/(sqrt(pi)*gamma(2*z + 2/3))",
        "erfc(3*z) + erf(3*z)",
    ];
    check(30, |g| {
        let z = [point(g)?];
        for identity in identities {
            let one = evaluate(&at(pick(g, &[53, 120])), identity, &z)?;
            assert!(one.is_finite() && one.overlaps(&Ball::ONE), "{identity} {z:?}");
        }
        Ok(())
    });
}

#[test]
fn extreme_arguments_end_quickly() -> Result<()> {
    for precision in [53, 100] {
        for size in ["2^2^50", "2^-2^50", "3^2^20", "3^-2^20", "10^300", "10^17", "710", "1/0"] {
            for form in ["z", "-z", "I*z", "z + I", "z*(1 + I)", "1 + I*z", "z - z"] {
                let balls = Balls::new(precision, &Budget::new(100_000_000));
                let z = evaluate(&balls, form, &[evaluate(&balls, size, &[])?])?;
                for &f in Function::ALL {
                    let value = f.enclose(&balls, &vec![z.clone(); f.arity()])?;
                    assert!(z.is_finite() || !value.is_finite(), "{f:?}");
                }
            }
        }
    }
    Ok(())
}

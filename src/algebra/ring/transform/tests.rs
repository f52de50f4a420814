//! The transforms against the schoolbook product.

use super::convolution::to_digits_with;
use super::prime::{Prime, prime};
use super::*;
use crate::algebra::ring::IBig;
use crate::algebra::ring::lanes::Portable;
use crate::budget::Budget;
use crate::testing::{below, check, integer, pick};

fn schoolbook(a: &[IBig], b: &[IBig]) -> Vec<IBig> {
    let mut product = vec![IBig::ZERO; a.len() + b.len() - 1];
    for (i, x) in a.iter().enumerate() {
        product[i..].iter_mut().zip(b).for_each(|(sum, y)| *sum += x * y);
    }
    product
}

#[test]
fn products_of_any_width_agree_with_the_schoolbook() {
    check(400, |g| {
        let [a, b] = [(); 2].map(|()| {
            let most = pick(g, &[8, 70, 220, 400, 3000]);
            let (bits, len) = (1 + below(g, most) as usize, 1 + below(g, 40));
            // Equal coefficients of all ones reach every bound.
            let extreme =
                pick(g, &[None, Some(1), Some(-1)]).map(|s| ((IBig::ONE << bits) - 1) * s);
            let coefficient = |_| extreme.clone().unwrap_or_else(|| integer(g, bits));
            (0..len).map(coefficient).collect::<Vec<IBig>>()
        });
        for [a, b] in [[&a[..], &b], [&a, &a]] {
            let plan = LongProduct::new([a, b].map(Extent::of)).unwrap();
            assert_eq!(plan.dense([a, b], usize::MAX, &Budget::default())?, schoolbook(a, b));
        }
        Ok(())
    });
}

#[test]
fn every_truncation_is_right_with_and_without_vector_instructions() {
    check(60, |g| {
        let most = pick(g, &[100, 1500, 20_000]);
        let [a, b] = [most, 6].map(|most| {
            (0..=below(g, most)).map(|_| below(g, u64::MAX) >> 2).collect::<Vec<u64>>()
        });
        let factors = [&a, &b].map(|words| Planes::of_words(words.iter().copied(), 62));
        let convolution = Convolution::new(a.len() + b.len() - 1, 128).unwrap();
        let pairs: [&[_]; 1] = [&[(0, 1), (1, 0)]];
        let image = |k| convolution.image_with(Portable, Prime::get(k), &factors, &pairs).remove(0);
        let mut portable: Vec<_> = (0..convolution.primes).map(image).collect();
        to_digits_with(Portable, &mut portable);
        let [a, b] = [a, b].map(|words| words.into_iter().map(IBig::from).collect::<Vec<_>>());
        let expected = schoolbook(&a, &b);
        for planes in [portable, convolution.sums(&factors, &pairs).remove(0)] {
            for (place, expected) in expected.iter().enumerate() {
                let digit = |k: usize| planes[k].as_flattened()[place] as i64;
                let value = (0..3).rfold(IBig::ZERO, |high, k| high * prime(k) + digit(k));
                assert_eq!(value, expected * 2);
            }
        }
        Ok(())
    });
}

//! The field laws, in every kind of working field.

use super::*;
use crate::algebra::ring::bit_length;
use crate::testing::{below, check, integer};

fn laws<F: FiniteField>(field: &F) {
    check(40, |g| {
        let [a, b, c] = [(); 3].map(|()| field.random(below(g, u64::MAX)));
        let (ab, ac) = (field.mul(&a, &b), field.mul(&a, &c));
        assert_eq!(field.mul(&a, &field.add(&b, &c)), field.add(&ab, &ac));
        assert_eq!(field.mul(&ab, &c), field.mul(&b, &ac));
        assert_eq!(field.add(&field.sub(&a, &b), &b), a);
        let one = field.inverse(&a).map(|inverse| field.mul(&a, &inverse));
        assert_eq!(one, (!field.is_zero(&a)).then(|| field.one()));

        let row: Vec<_> = (0..below(g, 20)).map(|k| field.pow(&a, k)).collect();
        let power = field.pow(&a, (row.len() as u64).saturating_sub(1));
        let expected = field.mul(&power, &field.integer(&row.len().into()));
        assert_eq!(field.convolution(&row, &row), expected);

        let (m, n, p) = (integer(g, 90), integer(g, 90), field.characteristic());
        let product = field.mul(&field.integer(&m), &field.integer(&n));
        assert_eq!(field.to_integer(&product), Some((m * n % &p + &p) % &p));
        Ok(())
    });
}

#[test]
fn every_working_field_is_a_field() -> Result<()> {
    for p in [2, 3, 101, 65537, (1 << 31) - 1, (1 << 61) - 1, i128::MAX] {
        for bits in [0, 13, 25, 61] {
            with_field!(&Working::new(&p.into(), bits, &Budget::default())?, |field| {
                assert!(bit_length(&field.order()) as u64 > bits.min(30));
                laws(field);
            });
        }
    }
    Ok(())
}

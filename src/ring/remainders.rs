//! Chinese remainders, one prime at a time.

use super::euclid::inverse_modulo;
use super::{IBig, Integers, PrimeField, Residue};
use crate::error::{Error, Result};

/// One step of Garner's algorithm: from integers known modulo `m` to integers modulo `m*p`.
pub struct Garner<'a> {
    modulus: &'a IBig,
    field: PrimeField,
    /// `1/m mod p`.
    inverse: Residue,
}

impl<'a> Garner<'a> {
    pub fn new(modulus: &'a IBig, field: PrimeField) -> Result<Self> {
        let inverse = inverse_modulo(&Integers, modulus, &field.modulus().into())?
            .ok_or_else(|| Error::undefined("the moduli share a factor"))?;
        Ok(Self { modulus, field, inverse: field.integer(&inverse) })
    }

    /// The integer that is `known` modulo `m` and `residue` modulo `p`. It is the one of least
    /// magnitude if `known` is.
    pub fn lift(&self, known: &IBig, residue: Residue) -> IBig {
        let (field, p) = (&self.field, self.field.modulus());
        let digit = field.lift(field.mul(field.sub(residue, field.integer(known)), self.inverse));
        let symmetric = if digit > p / 2 { digit as i64 - p as i64 } else { digit as i64 };
        known + self.modulus * symmetric
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ring::prime_fields;
    use crate::testing::{check, integer};

    #[test]
    fn residues_give_the_integer_back() {
        check(100, |g| {
            let n = integer(g, 240);
            let (mut known, mut modulus) = (IBig::ZERO, IBig::ONE);
            for field in prime_fields().take(4) {
                known = Garner::new(&modulus, field)?.lift(&known, field.integer(&n));
                modulus *= field.modulus();
            }
            assert_eq!(known, n);
            Ok(())
        });
    }
}

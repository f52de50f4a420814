//! The rings Z/m and the fields GF(p), for moduli of any size. Elements are integers in `0..m`.

use super::primes::is_probable_prime;
use super::{EuclideanDomain, Field, IBig, Integers, Ring, integer_gcd, inverse_modulo};
use crate::budget::Budget;
use crate::error::{Error, Result};

/// The ring Z/m, which has zero divisors unless `m` is prime.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct IntegersModulo(IBig);

/// The field GF(p).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct GaloisField(IntegersModulo);

impl IntegersModulo {
    /// The integers modulo `modulus`.
    ///
    /// # Errors
    /// `Usage` unless the modulus is at least 2.
    pub fn new(modulus: impl Into<IBig>) -> Result<Self> {
        let modulus = modulus.into();
        if modulus <= IBig::ONE {
            return Err(Error::usage(format!("a modulus is at least 2, and {modulus} is not")));
        }
        Ok(Self(modulus))
    }

    /// The modulus.
    pub fn modulus(&self) -> &IBig {
        &self.0
    }

    /// `1/a`.
    ///
    /// # Errors
    /// `Undefined` if `a` shares a factor with the modulus.
    pub fn inverse(&self, a: &IBig) -> Result<IBig> {
        inverse_modulo(&Integers, a, &self.0)?.ok_or_else(|| {
            let (m, shared) = (&self.0, integer_gcd(a, &self.0));
            Error::undefined(format!(
                "{a} has no inverse modulo {m}: both are multiples of {shared}"
            ))
        })
    }
}

impl GaloisField {
    /// The field of prime order `p`.
    ///
    /// Primality is proved below 2⁸¹. Above, `p` passes 33 rounds of the Miller-Rabin test.
    ///
    /// # Errors
    /// `Usage` if `p` is not prime; `Limit` if it is too long to test.
    pub fn new(p: impl Into<IBig>) -> Result<Self> {
        let p = p.into();
        if !is_probable_prime(&p, &Budget::default())? {
            return Err(Error::usage(format!(
                "GF(p) needs a prime, and {p} is not one; the integers modulo {p} are Z/{p}"
            )));
        }
        Ok(Self(IntegersModulo(p)))
    }

    /// The number of elements.
    pub fn order(&self) -> &IBig {
        self.0.modulus()
    }

    /// The same ring, as Z/p.
    pub fn as_modular(&self) -> &IntegersModulo {
        &self.0
    }
}

macro_rules! residue_ring {
    ($ring:ty, $modulus:ident) => {
        impl Ring for $ring {
            type Elem = IBig;

            fn zero(&self) -> IBig {
                IBig::ZERO
            }

            fn one(&self) -> IBig {
                IBig::ONE
            }

            fn integer(&self, n: IBig) -> IBig {
                if IBig::ZERO <= n && n < *self.$modulus() {
                    return n;
                }
                Integers.div_rem(&n, self.$modulus()).map_or(n, |(_, remainder)| remainder)
            }

            fn neg(&self, a: IBig) -> IBig {
                self.integer(-a)
            }

            fn add(&self, a: &IBig, b: &IBig) -> Result<IBig> {
                Ok(self.integer(a + b))
            }

            fn mul(&self, a: &IBig, b: &IBig) -> Result<IBig> {
                Ok(self.integer(a * b))
            }

            fn words(&self, a: &IBig) -> usize {
                Integers.words(a)
            }
        }
    };
}
residue_ring!(IntegersModulo, modulus);
residue_ring!(GaloisField, order);

impl Field for GaloisField {
    fn inverse(&self, a: &IBig) -> Result<IBig> {
        self.0.inverse(a)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::ring::laws;
    use crate::testing::{check, integer};

    #[test]
    fn residues_obey_the_laws() {
        let fields = [2, 101, (1 << 61) - 1, i128::MAX].map(|p| GaloisField::new(p).unwrap());
        check(200, |g| {
            let ring = IntegersModulo::new(integer(g, 70).pow(2) + 2)?;
            laws::ring(&ring, &[(); 3].map(|()| ring.integer(integer(g, 150))))?;
            fields.iter().try_for_each(|field| {
                laws::field(field, &[(); 3].map(|()| field.integer(integer(g, 150))))
            })
        });
    }

    #[test]
    fn only_primes_make_fields() {
        // The last passes the Miller-Rabin test to the first thirteen prime bases.
        for n in [-7, 0, 1, 15, 561, 3_317_044_064_679_887_385_961_981i128] {
            assert!(GaloisField::new(n).is_err(), "{n}");
        }
    }
}

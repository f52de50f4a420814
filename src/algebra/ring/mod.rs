//! Coefficient domains, and the traits that every ring of the crate implements.
//!
//! A ring is a value that does the arithmetic, and its elements are plain data in canonical form,
//! so `==` on elements is equality in the ring. Operations return a `Result` because polynomials
//! and fractions are rings too, and theirs draw on a budget.

mod combination;
mod composite;
mod decimal;
mod decompose;
mod euclid;
mod gaussian;
mod integers;
mod lanes;
#[cfg(test)]
pub mod laws;
mod modular;
mod prime_field;
mod primes;
mod remainders;
mod transform;
mod tree;
mod tuning;

use std::fmt::Debug;

pub use combination::Combination;
pub use composite::prime_powers;
pub use dashu_int::IBig;
pub use decimal::{long_digits, parse_digits};
pub use decompose::{PartialFractions, multiplicity, partial_fractions};
pub use euclid::{Bezout, diophantine, euclid, extended_euclid, inverse_modulo};
pub use gaussian::{Gaussian, GaussianIntegers};
pub use integers::{Integers, bit_length, exact_root, integer_gcd};
pub use lanes::vectorized;
pub use modular::{GaloisField, IntegersModulo};
pub use prime_field::{PrimeField, Residue, mix};
pub use primes::Primes;
#[cfg(test)]
pub use primes::prime_fields;
pub(crate) use remainders::check_modulus;
pub use remainders::{Remainders, Representation, rational_reconstruction};
pub use transform::{Convolution, Extent, LongProduct, Planes, transform_prime};
pub use tree::{ProductTree, estrin, horner};

use crate::error::{Error, Result};

/// A commutative ring with 1.
pub trait Ring: Clone {
    /// The elements. Each has one representation, so that `==` is equality in the ring.
    type Elem: Clone + Eq + Debug;

    /// The additive identity.
    fn zero(&self) -> Self::Elem;
    /// The multiplicative identity.
    fn one(&self) -> Self::Elem;
    /// The image of `n` under the one homomorphism from Z.
    fn integer(&self, n: IBig) -> Self::Elem;
    /// `-a`.
    fn neg(&self, a: Self::Elem) -> Self::Elem;
    /// `a + b`.
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem>;
    /// `a*b`.
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem>;

    /// The machine words that an element takes, by which a budget prices the work on it.
    fn words(&self, _: &Self::Elem) -> usize {
        1
    }

    /// Whether `a` is 0.
    fn is_zero(&self, a: &Self::Elem) -> bool {
        *a == self.zero()
    }

    /// Whether `a` is 1.
    fn is_one(&self, a: &Self::Elem) -> bool {
        *a == self.one()
    }

    /// `a - b`.
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem> {
        self.add(a, &self.neg(b.clone()))
    }

    /// `a^n`, with `0^0 = 1`.
    fn pow(&self, a: &Self::Elem, n: u64) -> Result<Self::Elem> {
        power_by_squaring(self, a, n)
    }
}

/// A ring with no zero divisors.
pub trait IntegralDomain: Ring {
    /// The `q` with `a = q*b`, if `b` is not zero and there is one.
    fn divide(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Option<Self::Elem>>;

    /// `a/b`, where `b` is known to divide `a`.
    fn quotient(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem> {
        self.divide(a, b)?.ok_or_else(|| Error::undefined("the division is not exact"))
    }
}

/// A unique factorization domain, with one *unit normal* element chosen among associates.
/// A product of unit normal elements need not be unit normal, as `(1 + i)^2` shows.
pub trait Ufd: IntegralDomain {
    /// The unit `u` for which `a/u` is unit normal; 1 for zero.
    fn unit(&self, a: &Self::Elem) -> Self::Elem;
    /// The unit normal greatest common divisor; `gcd(0, 0) = 0`.
    fn gcd(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem>;

    /// The gcd and what is left of each argument. The cofactors of `(0, 0)` are zero.
    fn cofactors(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Cofactors<Self::Elem>> {
        let gcd = self.gcd(a, b)?;
        if self.is_zero(&gcd) || self.is_one(&gcd) {
            return Ok(Cofactors { gcd, a: a.clone(), b: b.clone() });
        }
        Ok(Cofactors { a: self.quotient(a, &gcd)?, b: self.quotient(b, &gcd)?, gcd })
    }

    /// The unit normal least common multiple; 0 if either argument is.
    fn lcm(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem> {
        self.normal(self.mul(a, &self.cofactors(a, b)?.b)?)
    }

    /// The unit normal associate of `a`.
    fn normal(&self, a: Self::Elem) -> Result<Self::Elem> {
        if self.is_unit_normal(&a) { Ok(a) } else { self.quotient(&a, &self.unit(&a)) }
    }

    /// Whether the unit of `a` is 1. A ring may know that without making the unit.
    #[doc(hidden)]
    fn is_unit_normal(&self, a: &Self::Elem) -> bool {
        self.is_one(&self.unit(a))
    }
}

/// A domain in which division leaves a remainder smaller than the divisor.
pub trait EuclideanDomain: Ufd {
    /// Quotient and remainder. A zero `b` is an `undefined` error.
    fn div_rem(&self, a: &Self::Elem, b: &Self::Elem) -> Result<(Self::Elem, Self::Elem)>;

    /// The unit normal gcd and the least `s` for which `s*a` is that gcd modulo `b`, if the ring has
    /// a faster way to them than Euclid's.
    #[doc(hidden)]
    fn fast_bezout(
        &self,
        _: &Self::Elem,
        _: &Self::Elem,
    ) -> Result<Option<(Self::Elem, Self::Elem)>> {
        Ok(None)
    }
}

/// A ring in which everything but zero is a unit. Every field is a [`EuclideanDomain`].
pub trait Field: Ring {
    /// `1/a`. A zero `a` is an `undefined` error.
    fn inverse(&self, a: &Self::Elem) -> Result<Self::Elem>;
}

/// Two elements split as `gcd*a` and `gcd*b`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cofactors<E> {
    /// The unit normal gcd.
    pub gcd: E,
    /// What is left of the first element.
    pub a: E,
    /// What is left of the second.
    pub b: E,
}

/// An element as a constant times powers of pairwise coprime, unit normal factors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factored<C, E> {
    /// The unit and the content.
    pub constant: C,
    /// Each factor with its multiplicity, which is negative in a denominator.
    pub factors: Vec<(E, i64)>,
}

impl<F: Field> IntegralDomain for F {
    fn divide(&self, a: &F::Elem, b: &F::Elem) -> Result<Option<F::Elem>> {
        if self.is_zero(b) { Ok(None) } else { self.mul(a, &self.inverse(b)?).map(Some) }
    }
}

impl<F: Field> Ufd for F {
    fn unit(&self, a: &F::Elem) -> F::Elem {
        if self.is_zero(a) { self.one() } else { a.clone() }
    }

    fn gcd(&self, a: &F::Elem, b: &F::Elem) -> Result<F::Elem> {
        Ok(if self.is_zero(a) && self.is_zero(b) { self.zero() } else { self.one() })
    }
}

impl<F: Field> EuclideanDomain for F {
    fn div_rem(&self, a: &F::Elem, b: &F::Elem) -> Result<(F::Elem, F::Elem)> {
        Ok((self.mul(a, &self.inverse(b)?)?, self.zero()))
    }
}

pub fn division_by_zero() -> Error {
    Error::undefined("division by zero")
}

pub fn power_by_squaring<R: Ring>(ring: &R, a: &R::Elem, n: u64) -> Result<R::Elem> {
    let Some(top_bit) = n.checked_ilog2() else { return Ok(ring.one()) };
    let mut power = a.clone();
    for bit in (0..top_bit).rev() {
        power = ring.mul(&power, &power)?;
        if n >> bit & 1 == 1 {
            power = ring.mul(&power, a)?;
        }
    }
    Ok(power)
}

/// Combines neighbours round by round, so that operands are of like size. `None` for no items.
pub fn balanced<T>(
    mut items: Vec<T>,
    mut combine: impl FnMut(&T, &T) -> Result<T>,
) -> Result<Option<T>> {
    while items.len() > 1 {
        let mut round = std::mem::take(&mut items).into_iter();
        while let Some(left) = round.next() {
            items.push(match round.next() {
                Some(right) => combine(&left, &right)?,
                None => left,
            });
        }
    }
    Ok(items.pop())
}

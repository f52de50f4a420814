//! A ring of your own gets polynomials, gcds, fractions and resultants from the traits.
//!
//! This one is the field with four elements, 0, 1, w and w + 1, where w^2 = w + 1.

use std::fmt;

use ringfold::algebra::{Budget, Coefficients, Field, Fractions, IBig, PolyRing, Ring, Ufd};
use ringfold::{Error, ErrorKind, Result};

#[derive(Clone)]
struct Gf4;

/// Bit 0 is the constant, and bit 1 the coefficient of w.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Bits(u8);

impl Ring for Gf4 {
    type Elem = Bits;

    fn zero(&self) -> Bits {
        Bits(0)
    }

    fn one(&self) -> Bits {
        Bits(1)
    }

    fn integer(&self, n: IBig) -> Bits {
        Bits(n & 1u8)
    }

    fn neg(&self, a: Bits) -> Bits {
        a
    }

    fn add(&self, a: &Bits, b: &Bits) -> Result<Bits> {
        Ok(Bits(a.0 ^ b.0))
    }

    fn mul(&self, a: &Bits, b: &Bits) -> Result<Bits> {
        let product = (a.0 * (b.0 & 1)) ^ (a.0 * (b.0 & 2));
        Ok(Bits(if product & 4 == 0 { product } else { product ^ 0b111 }))
    }
}

// A field is a Euclidean domain with unique factors, with nothing more to write.
impl Field for Gf4 {
    fn inverse(&self, a: &Bits) -> Result<Bits> {
        if self.is_zero(a) {
            Err(Error::new(ErrorKind::Undefined, "division by zero"))
        } else {
            self.mul(a, a)
        }
    }
}

impl Coefficients for Gf4 {}

impl fmt::Display for Bits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["0", "1", "w", "w + 1"][usize::from(self.0)])
    }
}

fn main() -> Result<()> {
    let (ring, names) = (PolyRing::new(Gf4, Budget::default()), ["x", "y"]);
    let (x, y, w) = (ring.variable(0)?, ring.variable(1)?, ring.constant(Bits(2)));

    // x^2 + x*y + y^2 is irreducible over GF(2), but here x + w*y divides it.
    let linear = ring.add(&x, &ring.mul(&w, &y)?)?;
    let a = ring.parse("x^2 + x*y + y^2", &names)?;
    let b = ring.mul(&linear, &ring.parse("x*y + 1", &names)?)?;
    let gcd = ring.gcd(&a, &b)?;
    assert_eq!(gcd, linear);
    println!("gcd: {}", ring.format(&gcd, &names));

    assert!(ring.is_zero(&ring.resultant(&a, &b, 0)?));
    let fraction = Fractions(ring.clone()).reduce(a, b)?;
    let [top, bottom] =
        [fraction.numerator(), fraction.denominator()].map(|part| ring.format(part, &names));
    println!("reduced: ({top})/({bottom})");
    Ok(())
}

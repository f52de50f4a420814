//! The one fast product: number-theoretic transforms in vector registers, modulo primes of 50 bits.
//!
//! Polynomials over Z, over every prime field, and long integers all multiply through it.

mod butterflies;
mod convolution;
mod integers;

mod prime;
#[cfg(test)]
mod tests;

pub use convolution::{Convolution, Planes};
pub use integers::{Extent, LongProduct};

pub use prime::prime as transform_prime;

//! Dense polynomials in one variable over a prime field: over Q on one denominator, and over GF(p)
//! in the fastest arithmetic that serves it. [`narrow`](super::narrow) leads here.

pub mod integers;
mod interpolation;
mod ring;
mod series;
mod substitution;
#[cfg(test)]
mod tests;

pub use ring::{Univariate, Univariates};

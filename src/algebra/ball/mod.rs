//! Complex balls at any precision: numbers with a proved bound on their error.
//!
//! Every function encloses its principal value at every point of its arguments.

mod arithmetic;
mod complex;
mod elementary;
mod erf;
mod fixed;
mod float;
mod gamma;
mod magnitude;
mod powers;
mod real;
mod roots;
#[cfg(test)]
mod tests;

pub use arithmetic::Balls;
pub use complex::Ball;

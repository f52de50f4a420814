//! Canonical forms as the API shows them: self-contained, `Eq` and `Hash`.

mod fraction;
mod polynomial;
mod views;

pub use fraction::Fraction;
pub(super) use polynomial::Generator;
pub use polynomial::{Polynomial, Term};

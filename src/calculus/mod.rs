//! Derivatives, expansions, limits, integrals and digits, on the terms of a normalizer.

pub mod asymptotic;
mod build;
pub mod decide;
mod derivative;
mod digits;
pub mod integrals;
pub mod laurent;
mod shorten;
mod values;

pub use build::bound_variables;
pub use derivative::{derivative, fraction_derivative, is_fraction_in};
pub use digits::{Decimal, digits};

//! Derivatives, limits and integrals.

pub mod integrals;

//! The tower: a ring in which known functions obey their identities, as in Risch's structure theorem.
//!
//! Atoms become generators, innermost first, and the ring has the relations among them. Invariant:
//! wherever the input is defined and the assumptions hold, each subterm equals its [`Value`], and no
//! denominator is zero. So zero in the ring is zero. Nonzero there proves nothing.
//!
//! Where a branch is not known, an integer generator stands for the choice. If one is left in a
//! difference, the proof splits into cases by the signs that decide it, and lowers the input again.
//!
//! Exponentials, logarithms and signs need each other at every depth, so they share one [`Tower`],
//! with a file for each. The types that they compute with stand alone.

mod assumptions;
mod bases;
mod cases;
mod constants;
mod dependence;
mod exponentials;
mod gamma;
mod generators;
mod interval;
mod linear;
mod logarithms;
mod lower;
mod pairs;
mod piecewise;
mod poles;
mod queries;
mod ranges;
mod relations;
mod ring;
mod signs;
mod span;
mod state;
mod sturm;
mod value;
mod write;

pub use cases::Finding;
pub use interval::{Interval, Signs};
pub use queries::{Point, Properties};
pub use relations::short_relations;
pub use state::{Case, Tower};
pub use value::{Q, q};
pub use write::number;

/// The arithmetic alone: factored fractions in generators, some of which are roots.
pub mod radicals {
    pub use super::ring::{Relation, Ring, slot};
    pub use super::span::{Span, Vector};
    pub use super::value::{Factor, Value, narrowed, widened};
}

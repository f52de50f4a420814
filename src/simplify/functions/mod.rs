//! Candidates from the meanings of functions.
//!
//! A source may propose anything. A [`round`] takes a candidate only if it is cheaper, the one test
//! for zero proves it equal, and it is proved to be defined wherever the input is.
//!
//! | Source | Proposes |
//! |---|---|
//! | `field/` | Lowest terms modulo the relations among roots, powers and angles |
//! | `values` | Exact values of atoms, and short forms of constants |
//! | `laws` | Logarithms and powers, joined or split |
//! | `recognize/` | Short terms that have the same value at a point |

mod descent;
mod field;
mod laws;
mod linear;
mod recognize;
mod round;
mod spelling;
mod tuning;
mod values;

pub use descent::{descend, is_within_reach};

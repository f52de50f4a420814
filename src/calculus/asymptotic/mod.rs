//! How a term behaves as its variable nears a point from one side.
//!
//! This is Gruntz's method, taken from the leaves up as Richardson, Salvy, Shackell and van der
//! Hoeven do. A *scale* is a list of small positive variables, each below every power of those
//! before it, whose logarithms are terms in those before. A term is rewritten as a *germ*: one in
//! those variables, whose every function is analytic where its argument tends. A germ has a series in
//! its smallest variable, with real exponents, and with germs in the others for coefficients.

mod constants;
mod expand;
mod functions;
mod germs;
mod limit;
mod operations;
mod puiseux;
mod scale;
mod sums;
mod taylor;
mod waves;

pub use germs::Path;
pub use limit::{Tendency, limit};
pub use puiseux::{Expanded, LogTerm, agree_across, expand, integrated};

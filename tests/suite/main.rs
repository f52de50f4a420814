//! The tests of the public API and of the command. They are one program, which builds much faster.

mod calculus;
#[cfg(feature = "cli")]
mod cli;
mod common;
mod domains;
mod evaluation;
mod functions;
mod graph;
mod integrals;
mod jobs;
mod large;
mod latex;
mod limits;
#[cfg(feature = "cli")]
mod manual;
mod number_fields;
mod output;
mod properties;
mod rules;
mod series;
mod simplify;
mod stored;
mod syntax;
mod threads;

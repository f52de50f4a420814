//! `ringfold._native`: requests, terms and graphs, which the package's Python code dresses up.
//!
//! Invariant: no panic leaves this module, and no algebra runs on a thread of Python's.

mod error;
mod graph;
mod requests;
mod term;
mod worker;

#[pyo3::pymodule(gil_used = false)]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        graph::Graph,
        requests::{answer, answer_all},
        term::Term,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn known_function(name: &str) -> Option<&'static str> {
        ringfold::known_function(name)
    }
}

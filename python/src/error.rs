//! Failures and panics, as the package's exceptions.

use std::panic::{self, AssertUnwindSafe};

use pyo3::prelude::*;
use ringfold::request::Failure;
use serde_json::json;

pub type Outcome<T> = Result<T, Failure>;

/// What `work` leaves half done after a panic is dropped, or is behind a lock that it poisons.
pub fn guarded<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(Failure::internal()))
}

/// The `ringfold.Error` of this kind.
pub fn exception<'py>(py: Python<'py>, failure: &Failure) -> PyResult<Bound<'py, PyAny>> {
    let display = failure.to_string();
    let picture = display.split_once(failure.message()).map_or("", |(_, rest)| rest);
    py.import("ringfold._errors")?.call_method1("from_json", (json!(failure).to_string(), picture))
}

pub fn raised<T>(py: Python<'_>, outcome: Outcome<T>) -> PyResult<T> {
    outcome.or_else(|failure| Err(PyErr::from_value(exception(py, &failure)?)))
}

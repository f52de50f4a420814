//! A clock that stands still, in place of the crate that egg times its log messages with.
//!
//! ringfold counts its work and never times it. The real crate would make the module import
//! JavaScript, and its build would then need a generator of bindings.

use std::time::Duration;

#[derive(Clone, Copy, Debug)]
pub struct Instant;

impl Instant {
    pub fn now() -> Self {
        Self
    }

    pub fn elapsed(&self) -> Duration {
        Duration::ZERO
    }
}

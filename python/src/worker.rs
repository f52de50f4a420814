//! Jobs on threads of our own.
//!
//! A job cannot look at Python's signals, or stop inside one long step. So it runs on the caller's
//! worker, while the caller waits without the GIL and can walk away at any time. A worker that is
//! left behind has its stop flag set, and ends with its job.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};
use std::{mem, process, thread};

use pyo3::prelude::*;
use ringfold::request::Failure;

use crate::error::{Outcome, guarded};

/// How often a waiting caller looks for Ctrl-C.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(25);

/// That of the command, so that no request depends on where it runs.
const STACK_BYTES: usize = 8 << 20;

pub type Flag = Arc<AtomicBool>;

pub fn thread() -> thread::Builder {
    thread::Builder::new().name("ringfold".into()).stack_size(STACK_BYTES)
}

struct Worker {
    /// The process that has its thread. A fork copies the rest.
    process: u32,
    jobs: Sender<Box<dyn FnOnce() + Send>>,
}

thread_local! {
    /// This thread's worker, between its jobs.
    static IDLE: Cell<Option<Worker>> = const { Cell::new(None) };
}

impl Worker {
    fn hire() -> Outcome<Self> {
        if let Some(idle) = IDLE.take().filter(|idle| idle.process == process::id()) {
            return Ok(idle);
        }
        let (jobs, queue) = mpsc::channel::<Box<dyn FnOnce() + Send>>();
        let serve = move || queue.into_iter().for_each(|job| job());
        thread().spawn(serve).map_err(|error| Failure::io("a thread", &error))?;
        Ok(Self { process: process::id(), jobs })
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // Closing the channel takes a lock, which the parent's thread may have held at the fork.
        if self.process != process::id() {
            mem::forget(self.jobs.clone());
        }
    }
}

/// A job in progress. Dropping it before its end stops it.
pub struct Job<T> {
    worker: Option<Worker>,
    outcome: Receiver<Outcome<T>>,
    stop: Flag,
    deadline: Option<Instant>,
}

impl<T: Send + 'static> Job<T> {
    /// `work` heeds `stop`, and is waited for no longer than `patience`.
    pub fn start(
        stop: Flag,
        patience: Option<Duration>,
        work: impl FnOnce() -> Outcome<T> + Send + 'static,
    ) -> Outcome<Self> {
        let (worker, (sender, outcome)) = (Worker::hire()?, mpsc::sync_channel(1));
        let job = Box::new(move || drop(sender.send(guarded(work))));
        worker.jobs.send(job).map_err(|_| Failure::internal())?;
        let deadline = patience.map(|patience| Instant::now() + patience);
        Ok(Self { worker: Some(worker), outcome, stop, deadline })
    }

    /// Waits a moment, and gives the outcome if there is one by then.
    pub fn poll(&mut self) -> Option<Outcome<T>> {
        let left = self.deadline.map(|at| at.saturating_duration_since(Instant::now()));
        match self.outcome.recv_timeout(left.unwrap_or(Duration::MAX).min(SIGNAL_INTERVAL)) {
            Ok(outcome) => {
                IDLE.set(self.worker.take());
                Some(outcome)
            }
            Err(RecvTimeoutError::Disconnected) => Some(Err(Failure::internal())),
            Err(RecvTimeoutError::Timeout) => left.filter(Duration::is_zero).map(|_| {
                Err(Failure::new("limit", "the time is up; raise it with the `timeout` option"))
            }),
        }
    }

    /// Waits for the outcome, or until a signal handler raises, as that of Ctrl-C does.
    pub fn finish(mut self, py: Python<'_>) -> PyResult<Outcome<T>> {
        loop {
            match py.detach(|| self.poll()) {
                Some(outcome) => return Ok(outcome),
                None => py.check_signals()?,
            }
        }
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        if self.worker.is_some() {
            self.stop.store(true, Relaxed);
        }
    }
}

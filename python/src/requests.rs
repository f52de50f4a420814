//! Requests in the JSON of the batch protocol, one or many at a time.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::Duration;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use ringfold::request::{self, Failure, JsonLine, Request, Scope, Seconds};

use crate::error::{Outcome, exception, guarded, raised};
use crate::term::Term;
use crate::worker::{self, Flag, Job};

/// How long past its timeout a job may take to stop by itself.
const GRACE: Duration = Duration::from_millis(50);

/// A request, and the terms that replace names in it.
pub type Question = (String, BTreeMap<String, Term>);

/// A reply in JSON, and its result as terms.
type Answer = (String, Vec<Term>);

pub fn read((json, names): &Question, stop: &Flag) -> Outcome<Request> {
    let mut scope = Scope::default();
    scope.names.extend(names.iter().map(|(name, term)| (name.clone(), term.0.clone())));
    scope.cancelled = Arc::clone(stop);
    let mut request = guarded(|| request::read(json))?;
    request.scope = Some(scope);
    Ok(request)
}

fn run(request: &Request) -> Outcome<Answer> {
    let mut reply = request::run(request)?;
    let (values, mut line) = (std::mem::take(&mut reply.values), Vec::new());
    JsonLine::new(Ok(reply)).write(&mut line).map_err(|_| Failure::internal())?;
    let json = String::from_utf8(line).map_err(|_| Failure::internal())?;
    Ok((json, values.into_iter().map(Term).collect()))
}

fn start(question: &Question) -> Outcome<Job<Answer>> {
    let stop = Flag::default();
    let request = read(question, &stop)?;
    let patience = request.timeout.map(|Seconds(timeout)| timeout + GRACE);
    Job::start(stop, patience, move || run(&request))
}

#[pyfunction]
pub fn answer(py: Python<'_>, question: Question) -> PyResult<Answer> {
    let outcome = raised(py, start(&question))?.finish(py)?;
    raised(py, outcome)
}

/// The JSON of each reply, or the exception in its place.
#[pyfunction]
pub fn answer_all(
    py: Python<'_>,
    questions: Vec<Question>,
    threads: Option<NonZeroUsize>,
) -> PyResult<Vec<Bound<'_, PyAny>>> {
    let stop = Flag::default();
    let flag = Arc::clone(&stop);
    let job = Job::start(stop, None, move || Ok(in_parallel(&questions, threads, &flag)));
    let outcomes = raised(py, raised(py, job)?.finish(py)?)?;
    let object = |outcome: Outcome<Answer>| match outcome {
        Ok((json, _)) => json.into_bound_py_any(py),
        Err(failure) => exception(py, &failure),
    };
    outcomes.into_iter().map(object).collect()
}

fn in_parallel(
    questions: &[Question],
    threads: Option<NonZeroUsize>,
    stop: &Flag,
) -> Vec<Outcome<Answer>> {
    let cores = thread::available_parallelism().map_or(1, NonZeroUsize::get);
    let threads = threads.map_or(cores, NonZeroUsize::get).min(4 * cores).min(questions.len());
    let slots = Vec::from_iter(questions.iter().map(|_| OnceLock::new()));
    let next = AtomicUsize::new(0);
    let serve = || {
        while !stop.load(Relaxed)
            && let index = next.fetch_add(1, Relaxed)
            && let Some(question) = questions.get(index)
        {
            slots[index].get_or_init(|| one_of_many(question, stop));
        }
    };
    thread::scope(|scope| {
        // Threads that cannot start only make it slower.
        (1..threads).for_each(|_| drop(worker::thread().spawn_scoped(scope, serve)));
        serve();
    });
    slots.into_iter().map_while(OnceLock::into_inner).collect()
}

/// Only a request with a timeout may have to be left behind, so only that needs a worker.
fn one_of_many(question: &Question, stop: &Flag) -> Outcome<Answer> {
    let request = read(question, stop)?;
    let Some(Seconds(timeout)) = request.timeout else { return guarded(|| run(&request)) };
    // The request heeds the flag of the batch, which giving up on it must not set.
    let mut job = Job::start(Flag::default(), Some(timeout + GRACE), move || run(&request))?;
    loop {
        if let Some(outcome) = job.poll() {
            return outcome;
        }
    }
}

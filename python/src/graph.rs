//! The e-graph. A class is known by its term, so every method takes terms and adds them.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use pyo3::prelude::*;
use ringfold::request::{self, Failure, Seconds};
use ringfold::{Class, Cost, Operations, Size};
use serde_json::json;

use crate::error::raised;
use crate::requests::{Question, read};
use crate::term::Term;
use crate::worker::{Flag, Job};

#[pyclass(frozen, module = "ringfold._native")]
pub struct Graph {
    graph: Arc<Mutex<ringfold::Graph>>,
    stop: Flag,
    /// For each call. The engine's own deadline would count from when it was made.
    timeout: Option<Duration>,
}

/// The cheapest term of a class that holds a pattern, and of the class of each variable.
type Match = (Term, Vec<(String, Term)>);

impl Graph {
    /// The caller starts one job at a time. One that was left behind may still hold the lock.
    fn with<T: Send + 'static>(
        &self,
        py: Python<'_>,
        terms: Vec<Term>,
        work: impl FnOnce(&mut ringfold::Graph, &[Class]) -> ringfold::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let (graph, stop) = (Arc::clone(&self.graph), Arc::clone(&self.stop));
        let job = Job::start(Arc::clone(&stop), self.timeout, move || {
            let mut graph = graph.lock().map_err(|_| Failure::internal())?;
            stop.store(false, Relaxed);
            let classes: ringfold::Result<Vec<_>> = terms.iter().map(|t| graph.add(&t.0)).collect();
            Ok(work(&mut graph, &classes?)?)
        });
        raised(py, raised(py, job)?.finish(py)?)
    }
}

#[pymethods]
impl Graph {
    #[new]
    fn new(py: Python<'_>, options: Question) -> PyResult<Self> {
        let stop = Flag::default();
        let mut request = raised(py, read(&options, &stop))?;
        let timeout = request.timeout.take().map(|Seconds(timeout)| timeout);
        let make = move || Ok(request::engine(&request)?.graph()?);
        let graph = raised(py, Job::start(Arc::clone(&stop), timeout, make))?.finish(py)?;
        Ok(Self { graph: Arc::new(Mutex::new(raised(py, graph)?)), stop, timeout })
    }

    fn add(&self, py: Python<'_>, terms: Vec<Term>) -> PyResult<()> {
        self.with(py, terms, |_, _| Ok(()))
    }

    fn assert_equal(&self, py: Python<'_>, a: Term, b: Term) -> PyResult<()> {
        self.with(py, vec![a, b], |graph, pair| graph.assert_equal(pair[0], pair[1]))
    }

    fn are_equal(&self, py: Python<'_>, a: Term, b: Term) -> PyResult<bool> {
        self.with(py, vec![a, b], |graph, pair| graph.are_equal(pair[0], pair[1]))
    }

    /// The proof as JSON, or `null`.
    fn explain(&self, py: Python<'_>, a: Term, b: Term) -> PyResult<String> {
        self.with(py, vec![a, b], |graph, pair| {
            let text = serde_json::to_string(&graph.explain(pair[0], pair[1])?);
            let kind = ringfold::ErrorKind::Limit;
            text.map_err(|cause| ringfold::Error::new(kind, cause.to_string()))
        })
    }

    /// The report as JSON.
    fn saturate(&self, py: Python<'_>) -> PyResult<String> {
        let report = self.with(py, Vec::new(), |graph, _| graph.saturate())?;
        let (stop, iterations, rules) = (report.stop, report.iterations, report.rules);
        Ok(json!({"stop": stop, "iterations": iterations, "rules": rules}).to_string())
    }

    fn search(&self, py: Python<'_>, pattern: String) -> PyResult<Vec<Match>> {
        self.with(py, Vec::new(), move |graph, _| {
            let mut matches = Vec::new();
            for found in graph.search(&pattern)? {
                let mut best = |class| graph.extract(class, &Size).map(Term);
                let bindings = found.bindings.into_iter().map(|(name, of)| Ok((name, best(of)?)));
                let bindings = bindings.collect::<ringfold::Result<_>>()?;
                matches.push((best(found.class)?, bindings));
            }
            Ok(matches)
        })
    }

    fn extract(&self, py: Python<'_>, term: Term, by_operations: bool) -> PyResult<Term> {
        self.with(py, vec![term], move |graph, class| {
            graph.extract(class[0], cost(by_operations)).map(Term)
        })
    }

    fn extract_all(
        &self,
        py: Python<'_>,
        terms: Vec<Term>,
        by_operations: bool,
    ) -> PyResult<Vec<Term>> {
        self.with(py, terms, move |graph, classes| {
            Ok(graph.extract_all(classes, cost(by_operations))?.into_iter().map(Term).collect())
        })
    }

    fn canonical(&self, py: Python<'_>, term: Term) -> PyResult<Term> {
        self.with(py, vec![term], |graph, class| Ok(Term(graph.canonical(class[0])?.to_expr())))
    }

    fn push(&self, py: Python<'_>) -> PyResult<()> {
        self.with(py, Vec::new(), |graph, _| {
            graph.push();
            Ok(())
        })
    }

    fn pop(&self, py: Python<'_>) -> PyResult<bool> {
        self.with(py, Vec::new(), |graph, _| Ok(graph.pop()))
    }
}

fn cost(by_operations: bool) -> &'static dyn Cost {
    if by_operations { &Operations } else { &Size }
}

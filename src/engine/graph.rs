//! The e-graph that a user owns.

use std::fmt;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::{Engine, Expansion, Point, functions};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::cost::Cost;
use crate::expr::{Expr, NodeId, Op, Stored};
use crate::graph::{self, Algebra, EGraph, Iteration, Rewriter, RuleUse, Run, State, Stop};
use crate::normal::canonical::Fraction;
use crate::normal::export;
use crate::proof::Proof;
use crate::rules::{self, Kind};

/// An e-graph modulo algebra, made by [`Engine::graph`].
///
/// It is closed both ways: terms that algebra makes equal are in one class, and whatever a fact or
/// a rule merges is an equation that algebra uses. It owns its names, and is `Send`.
///
/// ```
/// use ringfold::{Engine, Size};
///
/// let mut graph = Engine::new().graph()?;
/// let mut add = |text: &str| graph.add(&text.parse()?);
/// let [x, y, goal, zero] = [add("x + 1")?, add("y")?, add("f(2*x + 2) - f(2*y)")?, add("0")?];
/// graph.push();
/// graph.assert_equal(x, y)?;
/// assert!(graph.are_equal(goal, zero)?);
/// assert_eq!(graph.extract(goal, &Size)?.to_string(), "0");
/// graph.pop();
/// assert!(!graph.are_equal(goal, zero)?);
/// # Ok::<(), ringfold::Error>(())
/// ```
///
/// Each call has the engine's budget to itself. One that ends it is a `Limit` error, and leaves the
/// graph right. Facts that contradict each other or make a divisor zero are an `Undefined` error,
/// and such axioms a `Rule` error, from the call that meets that and from each one until a
/// [`pop`](Graph::pop).
pub struct Graph {
    engine: Engine,
    budget: Budget,
    inner: EGraph,
    /// What tells its classes from those of other graphs.
    serial: u64,
    /// The error that made it useless, if any has.
    fault: Option<Error>,
    saved: Vec<(State, Option<Error>)>,
}

/// A class of a [`Graph`], known by one of its terms. Ask [`Graph::are_equal`] whether two are one.
///
/// It outlives a [`pop`](Graph::pop): its term is added again when it is next used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Class {
    graph: u64,
    term: NodeId,
}

/// A place where a pattern matches.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Match {
    /// The class that holds it.
    pub class: Class,
    /// The class of each pattern variable, such as `?x`.
    pub bindings: Vec<(String, Class)>,
}

/// What [`Graph::saturate`] did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// Why the run ended.
    pub stop: Stop,
    /// The graph at the start, and after each iteration.
    pub iterations: Vec<Iteration>,
    /// What each rule did.
    pub rules: Vec<RuleUse>,
}

pub fn graph(engine: &Engine) -> Result<Graph> {
    static GRAPHS: AtomicU64 = AtomicU64::new(0);
    let budget = engine.new_budget();
    let algebra = if engine.is_plain_search { Algebra::Plain } else { Algebra::Relations };
    let (inner, []) = engine.theory(&budget).graph([], algebra)?;
    let serial = GRAPHS.fetch_add(1, Relaxed);
    Ok(Graph { engine: engine.clone(), budget, inner, serial, fault: None, saved: Vec::new() })
}

impl Graph {
    /// Adds a term. The graph then speaks only of the points where that is defined.
    ///
    /// # Errors
    /// `Undefined` for a division by something that is identically zero. The term is not added.
    pub fn add(&mut self, expr: &Expr) -> Result<Class> {
        self.budget.refill();
        functions::require_defined(&self.engine, expr, &self.budget)?;
        let normalizer = self.inner.normalizer();
        let term = normalizer.arena_mut().append(expr.arena());
        for id in normalizer.arena().subterms(&[term], |_| false) {
            let divisor = match normalizer.arena().node(id) {
                Stored::Binary(Op::Div, [_, divisor]) => divisor,
                Stored::Binary(Op::Pow, [base, n])
                    if normalizer.constant(n)?.is_some_and(|n| n.is_negative()) =>
                {
                    base
                }
                _ => continue,
            };
            if normalizer.form(divisor)?.numerator.is_empty() {
                return Err(normalizer.division_by_zero(divisor));
            }
        }
        let class = self.class(term);
        self.with([class], |_, _| Ok(class))
    }

    /// Takes two classes to be equal.
    pub fn assert_equal(&mut self, a: Class, b: Class) -> Result<()> {
        self.with([a, b], |this, terms| {
            for term in terms {
                let expr = this.expr(term);
                this.inner.state.ties.tie(&expr);
            }
            this.inner.assume(terms)
        })
    }

    /// Runs the engine's rules, up to its [limits](Engine::with_iteration_limit) or its budget.
    pub fn saturate(&mut self) -> Result<Report> {
        self.with([], |this, []| run(&this.engine, &mut this.inner, &this.budget))
    }

    /// Whether two classes are proved to be one. This runs no rule.
    pub fn are_equal(&mut self, a: Class, b: Class) -> Result<bool> {
        self.with([a, b], |this, terms| this.inner.same(terms))
    }

    /// Why two classes are one, if they are. [`Engine::verify`] checks it, given the asserted
    /// equations as [side relations](Engine::assuming).
    ///
    /// # Errors
    /// `Usage`, unless the engine was set [`with_proofs`](Engine::with_proofs).
    pub fn explain(&mut self, a: Class, b: Class) -> Result<Option<Proof>> {
        if !self.engine.proofs {
            return Err(Error::usage("a graph records proofs only if its engine is `with_proofs`"));
        }
        self.with([a, b], |this, terms| match this.inner.same(terms)? {
            true => this.inner.explain(terms),
            false => Ok(None),
        })
    }

    /// Where a pattern matches as written. It has the syntax of a rule's side, such as `f(?x) + 1`.
    ///
    /// # Errors
    /// `Rule`, with the position, for a pattern that is malformed.
    pub fn search(&mut self, pattern: &str) -> Result<Vec<Match>> {
        let (pattern, holes) = rules::pattern(pattern, &self.engine.new_budget())?;
        let found = self.with([], |this, []| {
            this.inner.rebuild()?;
            graph::find(&mut this.inner, &pattern, &holes)
        })?;
        let to_match = |(root, terms): (NodeId, Vec<NodeId>)| Match {
            class: self.class(root),
            bindings: holes.iter().cloned().zip(terms.into_iter().map(|t| self.class(t))).collect(),
        };
        Ok(found.into_iter().map(to_match).collect())
    }

    /// Saves the graph as it is, in time proportional to its size.
    pub fn push(&mut self) {
        self.saved.push((self.inner.state.clone(), self.fault.clone()));
    }

    /// Goes back to the last [`push`](Graph::push). It gives `false` if there is none.
    pub fn pop(&mut self) -> bool {
        self.saved.pop().map(|saved| (self.inner.state, self.fault) = saved).is_some()
    }

    /// The cheapest term of a class, priced as a tree.
    pub fn extract(&mut self, class: Class, cost: &dyn Cost) -> Result<Expr> {
        self.with([class], |this, [root]| {
            graph::offer_values(&mut this.inner)?;
            let best = graph::extract(&mut this.inner, root, &[], cost);
            Ok(this.expr(best))
        })
    }

    /// A term for each class, chosen to be cheap together when a shared subterm is paid for once.
    /// They never cost more than the terms that the classes were added as.
    pub fn extract_all(&mut self, classes: &[Class], cost: &dyn Cost) -> Result<Vec<Expr>> {
        let roots = classes.iter().map(|&class| self.with([class], |_, [root]| Ok(root)));
        let roots = roots.collect::<Result<Vec<_>>>()?;
        self.with([], |this, []| {
            graph::offer_values(&mut this.inner)?;
            let best = graph::extract_shared(&mut this.inner, &roots, cost)?;
            Ok(best.into_iter().map(|term| this.expr(term)).collect())
        })
    }

    /// The canonical form of a class, modulo all that the graph knows. An equation that is linear in
    /// some variable or atom eliminates it, and a fact eliminates a variable if it can.
    pub fn canonical(&mut self, class: Class) -> Result<Fraction> {
        self.with([class], |this, [root]| {
            let form = this.inner.normalizer().form(root)?;
            let end = this.inner.reduced(form)?.end;
            export::fraction(this.inner.normalizer(), &end, this.engine.is_monic())
        })
    }

    /// The [series](Engine::series) of a class's [canonical form](Graph::canonical).
    pub fn series(
        &mut self,
        class: Class,
        point: impl Into<Point>,
        order: i64,
    ) -> Result<Expansion> {
        let expr = self.canonical(class)?.to_expr();
        let setting = self.engine.theory(&self.budget).bare_setting();
        Engine { setting, ..self.engine.clone() }.series(&expr, point, order)
    }

    fn class(&self, term: NodeId) -> Class {
        Class { graph: self.serial, term }
    }

    fn expr(&mut self, term: NodeId) -> Expr {
        Expr::copy_of(self.inner.normalizer().arena(), term)
    }

    /// Works on the terms of some classes, with a new budget.
    fn with<T, const N: usize>(
        &mut self,
        classes: [Class; N],
        work: impl FnOnce(&mut Self, [NodeId; N]) -> Result<T>,
    ) -> Result<T> {
        self.fault.clone().map_or(Ok(()), Err)?;
        if classes.iter().any(|class| class.graph != self.serial) {
            return Err(Error::usage("this class belongs to another graph"));
        }
        self.budget.refill();
        let terms = classes.map(|class| class.term);
        terms
            .iter()
            .try_for_each(|&term| self.inner.admit(term).and_then(|()| self.inner.add(term)))?;
        let outcome = work(self, terms);
        self.fault =
            outcome.as_ref().err().filter(|error| error.kind() != crate::ErrorKind::Limit).cloned();
        outcome
    }
}

impl fmt::Debug for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Graph").field("pushes", &self.saved.len()).finish_non_exhaustive()
    }
}

/// Runs all the engine's rules on a graph.
pub(super) fn run(engine: &Engine, graph: &mut EGraph, budget: &Budget) -> Result<Report> {
    let mut rules =
        engine.rules.select(|kind| kind != Kind::Axiom || !engine.setting.is_modular())?;
    rules.extend(engine.rules.own_axioms().filter(|_| engine.setting.is_modular()));
    let mut run = Run { divides_freely: graph.may_divide_freely(&rules), ..Run::default() };
    let mut rewriter = Rewriter::new(graph, &rules);
    let share = engine.budget - engine.budget / 8;
    let stop = budget.attempt(share, || rewriter.saturate(&mut run, engine.limits))?;
    Ok(Report {
        stop: stop.unwrap_or(Stop::Budget),
        iterations: run.iterations,
        rules: rewriter.uses(),
    })
}

//! The jobs that users call, and their options.

mod calculus;
mod domain;
mod equal;
mod euclid;
mod factor;
mod functions;
mod graph;
mod groebner;
mod images;
mod integrate;
mod normalize;
mod operands;
mod parts;
mod program;
mod readable;
mod reasoning;
mod series;
mod simplify;
mod substitute;
mod workbench;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

pub use calculus::{Digits, Limit};
pub use domain::Domain;
pub use equal::Verdict;
pub use factor::Factorization;
pub use graph::{Class, Graph, Match, Report};
pub use images::Combined;
pub use integrate::Integral;
pub use normalize::Normalized;
pub use series::{Expansion, Point, Puiseux, PuiseuxTerm, Recurrence, Side, Taylor, Transform};
pub use workbench::{Redundant, Saturation};

use crate::algebra::poly::GcdMethod;
use crate::budget::{Budget, DEFAULT_UNITS, Interrupt};
use crate::error::{Error, Result};
use crate::expr::{Expr, NodeId};
use crate::graph::{Limits, Theory};
use crate::normal::canonical::Polynomial;
use crate::normal::{Assumption, Form, LETTERS, Normalizer, Setting};
use crate::rules::Rules;
use crate::simplify::{Search, Simplified};
use crate::syntax::{latex, parse};

/// A set of options, and the jobs that run under them.
///
/// An engine keeps nothing from one job to the next. It is `Send + Sync`, so threads can share one.
///
/// ```
/// use ringfold::{Domain, Engine};
///
/// let engine = Engine::new().with_domain(Domain::Rationals).with_variables(["y", "x"]);
/// let normalized = engine.normalize(&engine.parse("1/(x - 2y)")?)?;
/// assert_eq!(normalized.to_string(), "-1/2/(y - 1/2*x)");
/// # Ok::<(), ringfold::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Engine {
    domain: Option<Domain>,
    setting: Setting,
    rules: Rules,
    /// Whether the constants are given, so that LaTeX leaves `e` and `i` to them.
    has_constants: bool,
    conditions: bool,
    proofs: bool,
    is_plain_search: bool,
    has_history: bool,
    limits: Limits,
    search: Search,
    budget: u64,
    interrupt: Interrupt,
    gcd_method: Option<GcdMethod>,
}

impl Default for Engine {
    fn default() -> Self {
        Self {
            domain: None,
            setting: Setting::default(),
            rules: Rules::default(),
            has_constants: false,
            conditions: true,
            proofs: false,
            is_plain_search: false,
            has_history: false,
            limits: Limits { rounds: 30, added_nodes: 10_000 },
            search: Search::default(),
            budget: DEFAULT_UNITS,
            interrupt: Interrupt::default(),
            gcd_method: None,
        }
    }
}

impl Engine {
    /// An engine with the default options. It costs next to nothing to make.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the domain. Unset, fractions are coprime polynomials over Z, and the other operations
    /// work over Z where their arguments and answers allow it, and over Q otherwise.
    #[must_use]
    pub fn with_domain(mut self, domain: Domain) -> Self {
        self.setting.scalars = domain.scalars();
        Self { domain: Some(domain), ..self }
    }

    /// Orders these variables first; the others follow by name. [`Engine::parse`] also takes them
    /// for variables, so that `x(y + 1)` is a product.
    #[must_use]
    pub fn with_variables(
        mut self,
        variables: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        self.setting.order = variables.into_iter().map(Into::into).collect();
        self
    }

    /// Sets the variable for operations such as [`Engine::divide`] and [`Engine::resultant`]. They
    /// need one only if their arguments have several.
    #[must_use]
    pub fn with_main_variable(mut self, name: impl Into<String>) -> Self {
        self.setting.main_variable = Some(name.into());
        self
    }

    /// Makes any of the letters `e`, `E`, `i` and `I` the number, in input and in output. Otherwise
    /// they are variables, and the numbers are `exp(1)` and `sqrt(-1)`.
    ///
    /// # Errors
    /// `Usage`, for any other name.
    pub fn with_constants(
        mut self,
        letters: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self> {
        let letter = |name: &str| {
            LETTERS.into_iter().find(|letter| letter.0 == name).ok_or_else(|| {
                Error::usage(format!(
                    "`{name}` cannot be a constant; the letters are e, E, i and I"
                ))
            })
        };
        self.setting.constants =
            letters.into_iter().map(|name| letter(name.as_ref())).collect::<Result<_>>()?;
        Ok(Self { has_constants: true, ..self })
    }

    /// Adds the side relation `left = right`, modulo which `simplify`, `normalize` and `equal` work.
    ///
    /// ```
    /// let engine = ringfold::Engine::new().assuming("x^3".parse()?, 2.into());
    /// let inverse = engine.normalize(&"1/(x^2 + 1)".parse()?)?;
    /// assert_eq!(inverse.to_string(), "(-x^2 + 2*x + 1)/5");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// Those jobs give an `Undefined` error if the relations contradict each other, or make a
    /// divisor zero or a zero divisor.
    #[must_use]
    pub fn assuming(self, left: Expr, right: Expr) -> Self {
        self.assume(Assumption::Equal(left, right))
    }

    /// Adds an assumption. Variables are complex unless one says more.
    #[must_use]
    pub fn assume(mut self, assumption: Assumption) -> Self {
        match assumption {
            Assumption::Equal(left, right) => self.setting.relations.push(left - right),
            other => self.setting.assumptions.push(other),
        }
        self
    }

    /// Replaces the built-in rules.
    #[must_use]
    pub fn with_rules(mut self, rules: Rules) -> Self {
        self.setting.meanings = rules.meanings().into();
        Self { rules, ..self }
    }

    /// With `false`, conditions are not computed, and every list of them is empty.
    #[must_use]
    pub fn with_conditions(self, conditions: bool) -> Self {
        Self { conditions, ..self }
    }

    /// With `true`, [`Engine::simplify`] and [`Engine::equal`] give a [`Proof`](crate::Proof).
    #[must_use]
    pub fn with_proofs(self, proofs: bool) -> Self {
        Self { proofs, ..self }
    }

    /// With `true`, [`Engine::saturate`] and [`Engine::equal`] use the rules and no algebra, as a
    /// bare e-graph does. That shows what a set of rules proves by itself.
    #[must_use]
    pub fn with_plain_search(self, is_plain_search: bool) -> Self {
        Self { is_plain_search, ..self }
    }

    /// With `true`, [`Engine::saturate`] keeps the e-graph of each iteration, and why it merged.
    #[must_use]
    pub fn with_history(self, has_history: bool) -> Self {
        Self { has_history, ..self }
    }

    /// Sets the iterations that [`Engine::saturate`] or a plain search may run. The default is 30.
    #[must_use]
    pub fn with_iteration_limit(self, rounds: usize) -> Self {
        Self { limits: Limits { rounds, ..self.limits }, ..self }
    }

    /// Sets the nodes that [`Engine::saturate`] or a plain search may add. The default is 10,000.
    #[must_use]
    pub fn with_node_limit(self, added_nodes: usize) -> Self {
        Self { limits: Limits { added_nodes, ..self.limits }, ..self }
    }

    /// Sets the work that each job may do, in units of about one machine multiplication.
    ///
    /// The default, 5·10⁹, is a few seconds. Memory is capped in proportion. Work is counted and
    /// not timed, so a job gives the same answer on every run.
    #[must_use]
    pub fn with_budget(self, units: u64) -> Self {
        Self { budget: units, ..self }
    }

    /// Stops any job that still runs at `deadline`, with a `Limit` error; [`Engine::equal`] answers
    /// `Unknown`. The budget holds as well.
    #[must_use]
    pub fn with_deadline(mut self, deadline: Instant) -> Self {
        self.interrupt.deadline = Some(deadline);
        self
    }

    /// Stops the engine's jobs, as a [deadline](Engine::with_deadline) does, while `flag` is set.
    ///
    /// ```
    /// use std::sync::Arc;
    /// use std::sync::atomic::{AtomicBool, Ordering};
    ///
    /// let flag = Arc::new(AtomicBool::new(false));
    /// let engine = ringfold::Engine::new().with_cancel_flag(Arc::clone(&flag));
    /// let large = engine.parse("(a + b + c + d + 1)^60")?;
    /// flag.store(true, Ordering::Relaxed); // From any thread, at any time.
    /// assert_eq!(engine.normalize(&large).unwrap_err().message(), "the job was cancelled");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    #[must_use]
    pub fn with_cancel_flag(mut self, flag: Arc<AtomicBool>) -> Self {
        self.interrupt.cancelled = Some(flag);
        self
    }

    /// Makes [`Engine::gcd`] use one method, instead of choosing by estimate.
    #[must_use]
    pub fn with_gcd_method(self, method: GcdMethod) -> Self {
        Self { gcd_method: Some(method), ..self }
    }

    /// Reads infix text, as [`str::parse`] does, with this engine's variables and budget.
    ///
    /// # Errors
    /// `Syntax`, with the position; `Limit` for a number too large to hold.
    pub fn parse(&self, text: &str) -> Result<Expr> {
        parse::Context::new(&[text], &self.declared(), &self.new_budget()).parse(text)
    }

    /// Reads texts that belong together: `x(y)` is a product if `x` is a variable in any of them.
    ///
    /// # Errors
    /// As for [`Engine::parse`]. The position says which text is at fault.
    pub fn parse_all(&self, texts: &[&str]) -> Result<Vec<Expr>> {
        let budget = self.new_budget();
        parse::Context::new(texts, &self.declared(), &budget).parse_all()
    }

    /// Reads LaTeX, as [`Expr::from_latex`] does. `e` and `i` are the numbers, unless the engine has
    /// them for variables or has been given its [constants](Engine::with_constants).
    ///
    /// # Errors
    /// `Syntax`, with the position, also for what has two readings; `Limit` past the budget.
    pub fn parse_latex(&self, text: &str) -> Result<Expr> {
        Ok(self.parse_all_latex(&[text])?.exprs.swap_remove(0))
    }

    /// Reads texts in LaTeX that belong together, with warnings: `f(x)` is a product if `f` is a
    /// variable in any of them.
    ///
    /// # Errors
    /// As for [`Engine::parse_latex`]. The position says which text is at fault.
    pub fn parse_all_latex(&self, texts: &[&str]) -> Result<latex::Reading> {
        latex::read(
            texts,
            &latex::Options::new(self.declared(), self.has_constants),
            &self.new_budget(),
        )
    }

    /// The names that the options give as variables.
    fn declared(&self) -> Vec<String> {
        self.setting.order.iter().chain(&self.setting.main_variable).cloned().collect()
    }

    /// An expression that means under the default options what this one does under these.
    #[cfg(feature = "request")]
    pub(crate) fn with_plain_constants(&self, expr: &Expr) -> Expr {
        let plain = Setting::default();
        let letters = self.setting.constants.iter().map(|&(name, c)| (name, plain.spelling(c)));
        let variables =
            ["pi", "π"].into_iter().filter(|name| self.setting.constant(name).is_none());
        let renamed = variables.map(|name| (name, Expr::var(&format!("{name}'"))));
        expr.substitute(&Vec::from_iter(letters.chain(renamed)))
    }

    fn new_budget(&self) -> Budget {
        Budget::interruptible(self.budget, self.interrupt.clone())
    }

    fn theory<'a>(&'a self, budget: &'a Budget) -> Theory<'a> {
        Theory { setting: &self.setting, rules: &self.rules, budget, explains: self.proofs }
    }

    /// Whether denominators, gcds and factors are monic.
    fn is_monic(&self) -> bool {
        self.domain.as_ref().is_some_and(|domain| domain.whole_ring().is_none())
    }

    /// The divisors of `roots`, if conditions are wanted. Their forms are computed here, bottom-up,
    /// so that the forms of the roots reuse them.
    fn divisors(&self, normalizer: &mut Normalizer, roots: &[NodeId]) -> Result<Vec<NodeId>> {
        let divisors = if self.conditions { normalizer.divisors(roots)? } else { Vec::new() };
        divisors.iter().try_for_each(|&divisor| normalizer.form(divisor).map(drop))?;
        Ok(divisors)
    }
}

/// The conditions for the `divisors` that `form` has lost.
fn lost_by(
    form: &Form,
    normalizer: &mut Normalizer,
    divisors: &[NodeId],
) -> Result<Vec<Polynomial>> {
    if divisors.is_empty() {
        return Ok(Vec::new());
    }
    let kept = normalizer.poles(form)?;
    let conditions = normalizer.conditions(divisors, kept)?;
    normalizer.export_normal(&conditions, false)
}

/// The smallest form that ringfold finds, with the default options. See [`Engine::simplify`].
///
/// ```
/// let e: ringfold::Expr = "(x^2 - 1)/(x - 1)".parse()?;
/// assert_eq!(ringfold::simplify(&e)?.to_string(), "x + 1");
/// # Ok::<(), ringfold::Error>(())
/// ```
///
/// # Errors
/// `Undefined` for a division by zero; `Limit` if an exponent is too large to evaluate.
pub fn simplify(expr: &Expr) -> Result<Simplified> {
    Engine::new().simplify(expr)
}

/// The canonical form, with the default options. See [`Engine::normalize`].
///
/// ```
/// let e: ringfold::Expr = "1/x + 1/(x + 1)".parse()?;
/// assert_eq!(ringfold::normalize(&e)?.to_string(), "(2*x + 1)/(x^2 + x)");
/// # Ok::<(), ringfold::Error>(())
/// ```
///
/// # Errors
/// `Undefined` for a division by zero; `Limit` if the form is past the budget.
pub fn normalize(expr: &Expr) -> Result<Normalized> {
    Engine::new().normalize(expr)
}

/// Whether two expressions have the same value, with the default options. See [`Engine::equal`].
///
/// ```
/// let verdict = ringfold::equal(&"(a + b)^2".parse()?, &"a^2 + 2a*b + b^2".parse()?)?;
/// assert!(verdict.is_equal());
/// # Ok::<(), ringfold::Error>(())
/// ```
///
/// # Errors
/// `Undefined` for a division by zero.
pub fn equal(a: &Expr, b: &Expr) -> Result<Verdict> {
    Engine::new().equal(a, b)
}

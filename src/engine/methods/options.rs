//! The methods that set options.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use rustc_hash::FxHashMap;

use crate::algebra::poly::GcdMethod;
use crate::engine::{Domain, Engine};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::expr::cost::Cost;
use crate::graph::Limits;
use crate::normal::{Assumption, LETTERS};
use crate::rules::Rules;
use crate::simplify::{Effort, Prices, Source};

impl Engine {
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

    /// Sets how hard [`Engine::simplify`] searches.
    #[must_use]
    pub fn with_effort(mut self, effort: Effort) -> Self {
        self.search.effort = effort;
        self
    }

    /// Sets what [`Engine::simplify`] makes small. The default is the [`Size`](crate::Size).
    #[must_use]
    pub fn with_cost(mut self, cost: impl Cost + 'static) -> Self {
        self.search.cost = Arc::new(cost);
        self
    }

    /// Sets the prices of some functions and of the operators `+`, `-` (which is `+`), `*`, `/`, `^`
    /// and `neg`, in the cost that is set so far. A cheaper result may then be larger.
    ///
    /// ```
    /// let engine = ringfold::Engine::new().with_prices([("/", 20)]);
    /// assert_eq!(engine.simplify(&"a/b + c/d".parse()?)?.to_string(), "(a*d + b*c)/(b*d)");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    #[must_use]
    pub fn with_prices(self, prices: impl IntoIterator<Item = (impl Into<String>, u32)>) -> Self {
        let prices = FxHashMap::from_iter(prices.into_iter().map(|(name, n)| (name.into(), n)));
        let others = Arc::clone(&self.search.cost);
        if prices.is_empty() { self } else { self.with_cost(Prices { prices, others }) }
    }

    /// With `false`, [`Engine::simplify`] takes no factored, collected or other forms from the
    /// normalizers, and only rules reshape the input. That shows what a set of rules finds.
    #[must_use]
    pub fn with_candidates(mut self, candidates: bool) -> Self {
        self.search.candidates = candidates;
        self
    }

    /// Leaves out some of the sources of [`Engine::simplify`], which shows what each is worth.
    #[must_use]
    pub fn without_sources(mut self, sources: impl IntoIterator<Item = Source>) -> Self {
        self.search.left_out = sources.into_iter().collect();
        self
    }
}

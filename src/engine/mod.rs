//! The jobs that users call, and their options.

mod calculus;
mod definitions;
mod domain;
mod equal;
mod euclid;
mod factor;
mod functions;
mod graph;
mod groebner;
mod images;
mod integrate;
mod methods;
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

#[cfg(feature = "request")]
pub use calculus::is_fraction;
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
use crate::error::Result;
use crate::expr::{Expr, NodeId};
use crate::graph::{Limits, Theory};
use crate::normal::canonical::Polynomial;
use crate::normal::{Form, Normalizer, Setting, conditions, divisors, export};
use crate::rules::Rules;
use crate::simplify::{Search, Simplified};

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
        let divisors =
            if self.conditions { divisors::written(normalizer, roots)? } else { Vec::new() };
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
    let kept = conditions::poles(normalizer, form)?;
    let conditions = conditions::of_divisors(normalizer, divisors, kept)?;
    export::normal(normalizer, &conditions, false)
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

//! The methods that simplify, compare and rewrite whole expressions.

use crate::engine::{
    Engine, Graph, Normalized, Verdict, graph, normalize, program, reasoning, simplify,
};
use crate::error::Result;
use crate::expr::Expr;
use crate::simplify::{Program, Simplified};

impl Engine {
    /// An equal expression of the least [size](Expr::size) that ringfold finds, or of the least
    /// [cost](Engine::with_cost).
    ///
    /// It never costs more than the input, is defined wherever the input is, and does not change
    /// when it is simplified again. A part that is too large to expand stays as it is.
    ///
    /// # Errors
    /// `Undefined` for a division by zero, however disguised; `Limit` if an exponent, or a divisor
    /// that seems to be zero, is too large to evaluate; `Rule` if axioms contradict each other.
    pub fn simplify(&self, expr: &Expr) -> Result<Simplified> {
        simplify::under_cost(self, expr, &self.new_budget())
    }

    /// Simplifies several expressions to the least [cost](Engine::with_cost) for them all. Under
    /// [`Operations`](crate::Operations) they share work, as the entries of a Jacobian can.
    ///
    /// The results are defined wherever all the inputs are. There is no proof.
    ///
    /// ```
    /// let engine = ringfold::Engine::new().with_cost(ringfold::Operations);
    /// let program = engine.simplify_all(&engine.parse_all(&["a*x + b*x", "(b + a)/y"])?)?;
    /// assert_eq!(program.to_string(), "t1 = a + b\nx*t1\nt1/y");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Engine::simplify`].
    pub fn simplify_all(&self, exprs: &[Expr]) -> Result<Program> {
        program::simplify_all(self, exprs)
    }

    /// Whether two expressions have the same value. `Equal` and `Different` are both certain.
    ///
    /// Known functions such as `sin` have their principal values, and the two must agree wherever
    /// both are defined. The verdict is `Unknown` if the budget ends, or if an identity among such
    /// functions, or those that a rule speaks of, is not settled. Any other function may mean
    /// anything, so `f(x + y)` and `f(x) + f(y)` are different.
    ///
    /// # Errors
    /// `Undefined` for a division by zero or a constant pole on either side, however disguised, and
    /// for assumptions that contradict each other; `Rule` if axioms
    /// contradict each other.
    pub fn equal(&self, a: &Expr, b: &Expr) -> Result<Verdict> {
        reasoning::equal(self, [a, b], &self.new_budget())
    }

    /// The canonical form: a reduced quotient of expanded polynomials in the variables and atoms.
    ///
    /// # Errors
    /// `Undefined` for a division by zero, however disguised; `Limit` if the form is past the budget;
    /// `Rule` if axioms contradict each other.
    pub fn normalize(&self, expr: &Expr) -> Result<Normalized> {
        reasoning::normalize(self, expr, &self.new_budget())
    }

    /// The canonical form of [`Expr::substitute`], so a value at which `expr` has a pole is an error.
    ///
    /// # Errors
    /// Those of [`Engine::normalize`]; `Usage` for a value for `I` in a Gaussian domain.
    pub fn substitute(&self, expr: &Expr, values: &[(&str, Expr)]) -> Result<Normalized> {
        normalize::substitute(self, expr, values)
    }

    /// An e-graph with this engine's domain, facts, rules, limits and budget.
    ///
    /// # Errors
    /// `Undefined` if the facts contradict each other.
    pub fn graph(&self) -> Result<Graph> {
        graph::graph(self)
    }
}

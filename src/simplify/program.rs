//! Several expressions that are computed together.

use std::fmt;

use crate::expr::cost::{OperationCount, Operations};
use crate::expr::{Expr, Stored};
use crate::normal::canonical::Polynomial;
use crate::syntax::source;

/// Expressions that are computed together, so that what they have in common is computed once. It is
/// the answer of [`Engine::simplify_all`](crate::Engine::simplify_all), and displays as one assignment
/// a line, and then the results.
///
/// ```
/// let program = ringfold::Program::new(["sin(x + y)".parse()?, "(x + y)/z".parse()?]);
/// assert_eq!(program.to_string(), "t1 = x + y\nsin(t1)\nt1/z");
/// assert_eq!(program.operations().additions, 1);
/// # Ok::<(), ringfold::Error>(())
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Program {
    /// The expressions, each written out.
    pub results: Vec<Expr>,
    /// All the inputs are defined where all the results are and none of these polynomials is zero.
    pub conditions: Vec<Polynomial>,
    /// Why the axioms were stopped before they were done, if they were.
    pub cut_short: Option<String>,
}

impl Program {
    /// The program for these expressions, as they are written.
    pub fn new(results: impl IntoIterator<Item = Expr>) -> Self {
        Self { results: results.into_iter().collect(), conditions: Vec::new(), cut_short: None }
    }

    /// The [`Operations`] that compute all the results.
    pub fn operations(&self) -> OperationCount {
        let count = Operations::count(&Expr::list(&self.results));
        OperationCount { calls: count.calls - 1, ..count }
    }

    /// A name and a value for each repeated subexpression, as in [`Expr::to_assignments`], and the
    /// results in terms of those names.
    pub fn to_assignments(&self) -> (Vec<(String, Expr)>, Vec<Expr>) {
        let assignments = Expr::list(&self.results).to_assignments();
        (assignments.steps, assignments.result.members().unwrap_or_default())
    }

    /// Writes one Rust function that returns an array of the results, as [`Expr::to_rust`] does.
    pub fn to_rust(&self, name: &str) -> String {
        source::text(source::Rust, &Expr::list(&self.results), name, source::Value::List)
    }

    /// Writes one Python function that returns a list of the results, as [`Expr::to_python`] does.
    pub fn to_python(&self, name: &str) -> String {
        let list = Expr::list(&self.results);
        source::text(source::Python::for_expr(&list), &list, name, source::Value::List)
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (steps, results) = self.to_assignments();
        let steps = steps.iter().map(|(name, value)| format!("{name} = {value}"));
        f.write_str(&Vec::from_iter(steps.chain(results.iter().map(Expr::to_string))).join("\n"))
    }
}

impl Expr {
    /// Expressions as one: the arguments of a function with no name, of which nothing is known.
    pub(crate) fn list(members: &[Self]) -> Self {
        Self::call("", members)
    }

    /// The members of a [list](Self::list).
    pub(crate) fn members(&self) -> Option<Vec<Self>> {
        let (arena, root) = (self.arena(), self.root());
        matches!(arena.node(root), Stored::Call(name, _) if arena.name(name).is_empty())
            .then(|| arena.children(root).iter().map(|&id| Self::copy_of(arena, id)).collect())
    }
}

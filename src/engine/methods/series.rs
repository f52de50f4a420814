//! The methods for series and sequences.

use crate::engine::definitions::or_expanded;
use crate::engine::series::{self, puiseux, rational, taylor};
use crate::engine::{Engine, Expansion, Point, Puiseux, Recurrence, Side, Taylor, Transform};
use crate::error::Result;
use crate::expr::{Expr, Number};
use crate::normal::canonical::Fraction;

impl Engine {
    /// The Laurent series in the main variable, with every term below `O((x - point)^order)`, or at
    /// infinity below `O(1/x^order)`. Other variables are parameters.
    ///
    /// ```
    /// let series = ringfold::Engine::new().series(&"1/(exp(x) - 1)".parse()?, 0, 2)?;
    /// assert_eq!(series.to_string(), "1/x - 1/2 + x/12 + O(x^2)");
    /// assert_eq!(series.valuation, Some(-1));
    /// assert_eq!(series.to_order(4)?.terms[3].1.to_string(), "-1/720");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Undefined` at an essential singularity or a branch point, for a function with no known
    /// series, and if a coefficient is not in the domain. `Limit` if a divisor shows no term within
    /// the budget, or starts with a constant that may be zero.
    pub fn series(&self, expr: &Expr, point: impl Into<Point>, order: i64) -> Result<Expansion> {
        series::series(self, expr, point, order)
    }

    /// As [`Engine::series`], for the derivative, the integral or the inverse function of `expr`.
    ///
    /// ```
    /// use ringfold::{Engine, Transform};
    ///
    /// let lambert = Engine::new().series_of(Transform::Reversion, &"x*exp(x)".parse()?, 0.into(), 4)?;
    /// assert_eq!(lambert.to_string(), "x - x^2 + 3*x^3/2 + O(x^4)");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// Also `Undefined` if an integral has a logarithm, and if a reversion meets a pole or no slope;
    /// `Usage` for a reversion at infinity.
    pub fn series_of(
        &self,
        transform: Transform,
        expr: &Expr,
        point: Point,
        order: i64,
    ) -> Result<Expansion> {
        series::series_of(self, transform, expr, point, order)
    }

    /// As [`Engine::series`], with rational exponents and logarithms where they are needed, on one
    /// side of the point or on both.
    ///
    /// ```
    /// use ringfold::{Engine, Side};
    ///
    /// let series = Engine::new().puiseux(&"sqrt(x + x^2)".parse()?, 0, Side::Above, 2)?;
    /// assert_eq!(series.to_string(), "sqrt(x) + x^(3/2)/2 + O(x^2)");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Undefined` if there is no such expansion, or if the two sides have different ones. `Limit` if
    /// it depends on a sign or a zero that is not decided.
    pub fn puiseux(
        &self,
        expr: &Expr,
        point: impl Into<Point>,
        side: Side,
        order: i64,
    ) -> Result<Puiseux> {
        self.puiseux_of(Transform::Identity, expr, point.into(), side, order)
    }

    /// As [`Engine::puiseux`], for the derivative, the integral or the inverse function of `expr`.
    ///
    /// # Errors
    /// Also those of [`Engine::series_of`] for a reversion, which is a power series.
    pub fn puiseux_of(
        &self,
        transform: Transform,
        expr: &Expr,
        point: Point,
        side: Side,
        order: i64,
    ) -> Result<Puiseux> {
        or_expanded(self, expr, |expr| {
            puiseux::puiseux_of(self, transform, expr, point.clone(), side, order)
        })
    }

    /// The terms of total degree below `order` around a point. Variables that the point lacks are
    /// parameters, but an empty point is 0 in every variable.
    ///
    /// ```
    /// let point = [("x", 0.into()), ("y", 1.into())];
    /// let taylor = ringfold::Engine::new().taylor(&"exp(x)/y".parse()?, &point, 2)?;
    /// assert_eq!(taylor.to_string(), "1 + x - (y - 1) + O(x, y - 1)^2");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Engine::series`]; `Undefined` if the part of some degree proves to be no
    /// polynomial, as for `x^5/(x + y)`.
    pub fn taylor(&self, expr: &Expr, point: &[(&str, Expr)], order: u32) -> Result<Taylor> {
        taylor::taylor(self, expr, point, order)
    }

    /// The shortest linear recurrence for the coefficients of a rational function at 0.
    ///
    /// # Errors
    /// `Undefined` if `expr` has a pole at 0, or is not a rational function of the main variable.
    pub fn recurrence(&self, expr: &Expr) -> Result<Recurrence> {
        rational::recurrence(self, expr)
    }

    /// The generating function of a sequence: the fraction with the fewest coefficients whose series
    /// starts with `terms`. It is in the main variable, or else in `x`.
    ///
    /// ```
    /// let terms = [1, 1, 2, 3, 5, 8].map(ringfold::Expr::from);
    /// assert_eq!(ringfold::Engine::new().guess(&terms)?.to_string(), "-1/(x^2 + x - 1)");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Undefined` unless two terms are left to confirm a fraction; `Usage` if a term holds the variable.
    pub fn guess<'a>(&self, terms: impl IntoIterator<Item = &'a Expr>) -> Result<Fraction> {
        rational::guess(self, terms)
    }

    /// The Padé approximant at 0: the fraction with degrees at most `m` above and `n` below whose
    /// series agrees with that of `expr` up to `O(x^(m + n + 1))`.
    ///
    /// # Errors
    /// Those of [`Engine::series`]; `Undefined` if `expr` has a pole or there is no such fraction.
    pub fn pade(&self, expr: &Expr, m: u32, n: u32) -> Result<Fraction> {
        rational::pade(self, expr, m, n)
    }

    /// The coefficient of `x^index` in the series of a rational function at 0, found without those
    /// before it.
    ///
    /// ```
    /// let fibonacci = ringfold::Engine::new().coefficient(&"x/(1 - x - x^2)".parse()?, 80)?;
    /// assert_eq!(fibonacci.to_string(), "23416728348467685");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Undefined` if `expr` is not a rational function of the main variable; `Usage` unless the
    /// index is an integer.
    pub fn coefficient(&self, expr: &Expr, index: impl Into<Number>) -> Result<Fraction> {
        rational::coefficient(self, expr, index)
    }
}

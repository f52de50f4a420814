//! The methods for derivatives, integrals, limits and digits.

use crate::engine::definitions::or_expanded;
use crate::engine::{Digits, Engine, Integral, Limit, Point, Side, calculus, integrate};
use crate::error::Result;
use crate::expr::Expr;
use crate::normal::canonical::Fraction;

impl Engine {
    /// The derivative by the main variable, as a canonical form. With functions, that of
    /// [`Engine::derivative`] may be far smaller.
    ///
    /// # Errors
    /// Those of [`Engine::derivative`].
    pub fn diff(&self, expr: &Expr) -> Result<Fraction> {
        calculus::diff(self, expr)
    }

    /// The derivative of this order by the main variable, for principal values.
    ///
    /// That of a fraction is its canonical form, as [`Engine::diff`] gives it. Any other shares its
    /// subterms as the input does. A function with no complex derivative, such as `abs`, is
    /// differentiated along the real direction.
    ///
    /// ```
    /// let slope = ringfold::Engine::new().derivative(&"x*sin(x)".parse()?, 2)?;
    /// assert_eq!(slope.to_string(), "2*cos(x) - x*sin(x)");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Undefined` for a division by zero, or an unknown function of the variable.
    pub fn derivative(&self, expr: &Expr, order: u64) -> Result<Expr> {
        or_expanded(self, expr, |expr| calculus::derivative(self, expr, order))
    }

    /// A constant, rounded to so many significant digits in each part, whatever cancels in it.
    ///
    /// ```
    /// let gap = "exp(pi*sqrt(163)) - 640320^3 - 744".parse()?;
    /// assert_eq!(ringfold::Engine::new().evaluate(&gap, 5)?.to_string(), "-7.4993e-13");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Usage` if a variable is left; `Undefined` at a pole or for an unknown function; `Limit` for a
    /// value that is neither told from zero within the budget nor proved to be zero.
    pub fn evaluate(&self, expr: &Expr, digits: u32) -> Result<Digits> {
        or_expanded(self, expr, |expr| calculus::evaluate(self, expr, digits))
    }

    /// The limit as the main variable nears a point through real steps, from one side or from both.
    /// Other variables are real parameters.
    ///
    /// ```
    /// use ringfold::{Engine, Limit, Point, Side};
    ///
    /// let engine = Engine::new();
    /// assert_eq!(engine.limit(&"(3^x + 5^x)^(1/x)".parse()?, Point::Infinity, Side::Both)?.to_string(), "5");
    /// assert_eq!(engine.limit(&"1/x".parse()?, 0, Side::Below)?, Limit::NegativeInfinity);
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Undefined` if there is no limit. `Limit` if none is found, or if it depends on the sign of a
    /// parameter, which the message names.
    pub fn limit(&self, expr: &Expr, point: impl Into<Point>, side: Side) -> Result<Limit> {
        let point = point.into();
        or_expanded(self, expr, |expr| calculus::limit(self, expr, &point, side))
    }

    /// An antiderivative of a rational function of the main variable, which is `x` if there is none.
    /// With real coefficients it is continuous between the real poles.
    ///
    /// ```
    /// let integral = ringfold::Engine::new().integrate(&"(x + 1)/(x^2 + 4)".parse()?)?;
    /// assert_eq!(integral.to_string(), "log(x^2 + 4)/2 + atan(x/2)/2");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Undefined` if `expr` is not such a function; `Usage` in a modular domain.
    pub fn integrate(&self, expr: &Expr) -> Result<Integral> {
        or_expanded(self, expr, |expr| integrate::integral(self, expr, None))
    }

    /// The integral of a rational function along the real line, from one bound to another.
    ///
    /// ```
    /// use ringfold::{Engine, Point};
    ///
    /// let area = Engine::new().integrate_between(&"1/(x^2 + 4)".parse()?, 0, Point::Infinity)?;
    /// assert_eq!(area.to_string(), "pi/4");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Engine::integrate`]; `Undefined` if it diverges, at a pole or at infinity; `Limit` if
    /// that depends on a sign that is not [assumed](Engine::assume).
    pub fn integrate_between(
        &self,
        expr: &Expr,
        from: impl Into<Point>,
        to: impl Into<Point>,
    ) -> Result<Integral> {
        let bounds = [from.into(), to.into()];
        or_expanded(self, expr, |expr| integrate::integral(self, expr, Some(bounds.clone())))
    }
}

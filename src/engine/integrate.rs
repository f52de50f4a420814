//! `integrate`.

use std::fmt;

use super::{Engine, Point};
use crate::calculus::integrals::{Bound, integrate};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::normal::Form;
use crate::normal::canonical::Polynomial;

/// The answer of [`Engine::integrate`]. It displays as its expression.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Integral {
    /// The antiderivative, or the value between the bounds.
    pub expr: Expr,
    /// Polynomials in the parameters that it divided by. It holds where none of them is zero.
    pub conditions: Vec<Polynomial>,
}

impl fmt::Display for Integral {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.expr.fmt(f)
    }
}

impl Engine {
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
        self.integral(expr, None)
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
        self.integral(expr, Some([from.into(), to.into()]))
    }

    fn integral(&self, expr: &Expr, points: Option<[Point; 2]>) -> Result<Integral> {
        if self.setting.is_modular() {
            return Err(Error::usage("an integral needs a domain of characteristic zero"));
        }
        let finite = points.iter().flatten().filter_map(|point| match point {
            Point::At(value) => Some(value),
            Point::Infinity | Point::NegativeInfinity => None,
        });
        let mut names = expr.variables();
        names.retain(|name| self.setting.constant(name).is_none());
        let name = match (&self.setting.main_variable, &names[..]) {
            (Some(name), _) => name,
            (None, [name]) => *name,
            (None, []) => "x",
            _ => {
                return Err(Error::usage(
                    "there are several variables; choose the main one with the option `var`",
                ));
            }
        };
        if finite.clone().any(|value| value.variables().contains(&name)) {
            return Err(Error::usage(format!("a bound may not depend on `{name}`")));
        }
        let engine = self.clone().with_main_variable(name);
        let job = engine.operands([expr].into_iter().chain(finite))?;
        let mut values = job.forms[1..].iter().map(|form| Form::clone(form));
        let bounds = points.as_ref().map(|points| {
            points.each_ref().map(|point| {
                let value = matches!(point, Point::At(_)).then(|| values.next()).flatten();
                value.map_or(
                    Bound::Infinite { is_negative: *point == Point::NegativeInfinity },
                    Bound::At,
                )
            })
        });
        let (expr, mut conditions) =
            integrate(&job.field, &job.forms[0], job.main()?, bounds.as_ref())?;
        conditions.retain(|_| self.conditions);
        Ok(Integral { expr, conditions })
    }
}

//! Expressions as text: the readers and the printers. None of them recurses on depth.

mod formula;
pub(crate) mod latex;
pub(crate) mod names;
pub(crate) mod parse;
mod pasted;
mod print;
pub(crate) mod sexpr;
pub(crate) mod source;
#[cfg(feature = "serde")]
mod stored;

use std::fmt;
use std::str::FromStr;

pub(crate) use formula::formula;

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::Expr;

impl Expr {
    /// Reads an s-expression such as `(* 2 (+ x (sin y)))`.
    ///
    /// `+` and `*` take any number of arguments, `pow` is `^`, and `neg`, `~` and a one-argument
    /// `-` negate.
    ///
    /// # Errors
    /// `Syntax`, with the position; `Limit` for a number too large to hold.
    pub fn from_sexpr(text: &str) -> Result<Self> {
        sexpr::parse(text, &Budget::default())
    }

    /// Writes an s-expression that [`Expr::from_sexpr`] reads back as this expression.
    pub fn to_sexpr(&self) -> String {
        sexpr::Printed(self).to_string()
    }

    /// Reads LaTeX, in which `e` and `i` are the numbers. [`Engine::parse_latex`](crate::Engine::parse_latex)
    /// does so with options.
    ///
    /// ```
    /// let e = ringfold::Expr::from_latex(r"$2\frac{1}{3} + \sin^2 x$")?;
    /// assert_eq!(e.to_string(), "2 + 1/3 + sin(x)^2");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Syntax`, with the position, also for what has two readings; `Limit` past the default budget.
    pub fn from_latex(text: &str) -> Result<Self> {
        Ok(latex::read(&[text], &latex::Options::default(), &Budget::default())?
            .exprs
            .swap_remove(0))
    }

    /// Writes LaTeX for math mode, with the package `amsmath`. It reads back with the same value.
    ///
    /// ```
    /// let e: ringfold::Expr = "(alpha + x1)^2/sqrt(y)".parse()?;
    /// assert_eq!(e.to_latex(), r"\frac{\left(\alpha + x_{1}\right)^{2}}{\sqrt{y}}");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    pub fn to_latex(&self) -> String {
        latex::text(self.arena(), self.root())
    }

    /// Writes a Rust function called `name`, over `f64`.
    ///
    /// Its parameters are the [variables](Expr::variables) but `pi`, and then by name the functions
    /// that cannot be written with those of `f64`. A name that is no identifier is made into one. A
    /// repeated subterm is computed once. A value that is not real is NaN.
    ///
    /// ```
    /// let e: ringfold::Expr = "1/2*sin(x)".parse()?;
    /// assert_eq!(e.to_rust("f"), "pub fn f(x: f64) -> f64 {\n    1.0 / 2.0 * f64::sin(x)\n}");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    pub fn to_rust(&self, name: &str) -> String {
        source::text(source::Rust, self, name, source::Value::One)
    }

    /// Writes a Python function called `name`, with its imports, as [`Expr::to_rust`] does. Rational
    /// constants are `Fraction`s, so arguments that are `Fraction`s give an exact value.
    pub fn to_python(&self, name: &str) -> String {
        source::text(source::Python::for_expr(self), self, name, source::Value::One)
    }
}

impl FromStr for Expr {
    type Err = Error;

    /// Reads infix text. [`Engine::parse`](crate::Engine::parse) does so with options.
    fn from_str(text: &str) -> Result<Self> {
        parse::Context::new(&[text], &[], &Budget::default()).parse(text)
    }
}

impl fmt::Display for Expr {
    /// Plain infix with the fewest brackets that read back as the same expression.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.arena().write(self.root(), f)
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Expr({self})")
    }
}

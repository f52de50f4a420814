//! What a user may assume of expressions.

use std::fmt;

use crate::expr::Expr;

/// A fact that a job may use, for [`Engine::assume`](crate::Engine::assume).
///
/// It displays as the command's option `assume` writes it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Assumption {
    /// `a = b`.
    Equal(Expr, Expr),
    /// `a != b`.
    NotEqual(Expr, Expr),
    /// `a < b`, which makes both real.
    Less(Expr, Expr),
    /// `a <= b`, which makes both real.
    LessOrEqual(Expr, Expr),
    /// `real(a)`.
    Real(Expr),
    /// `integer(a)`.
    Integer(Expr),
}

impl Assumption {
    /// The expressions that it speaks of.
    pub(crate) fn sides(&self) -> Vec<&Expr> {
        match self {
            Self::Equal(a, b)
            | Self::NotEqual(a, b)
            | Self::Less(a, b)
            | Self::LessOrEqual(a, b) => vec![a, b],
            Self::Real(a) | Self::Integer(a) => vec![a],
        }
    }
}

impl fmt::Display for Assumption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Equal(a, b) => write!(f, "{a} = {b}"),
            Self::NotEqual(a, b) => write!(f, "{a} != {b}"),
            Self::Less(a, b) => write!(f, "{a} < {b}"),
            Self::LessOrEqual(a, b) => write!(f, "{a} <= {b}"),
            Self::Real(a) => write!(f, "real({a})"),
            Self::Integer(a) => write!(f, "integer({a})"),
        }
    }
}

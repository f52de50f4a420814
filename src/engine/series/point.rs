//! Where a series or a limit is taken, and from which side.

use crate::calculus::asymptotic::Path;
use crate::expr::Expr;

/// Where a series or a limit is taken. Whatever converts to an [`Expr`] converts to a finite point.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Point {
    /// A value that is free of the variable. The series is in powers of `x - value`.
    At(Expr),
    /// Large positive values. The series is in powers of `1/x`.
    Infinity,
    /// Large negative values. The series is in powers of `1/x`.
    NegativeInfinity,
}

impl<T: Into<Expr>> From<T> for Point {
    fn from(value: T) -> Self {
        Self::At(value.into())
    }
}

/// From where a finite point is approached. An infinite one has one side only.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
pub enum Side {
    /// The answer must hold on both sides.
    #[default]
    Both,
    /// The variable is the point plus a small positive number.
    Above,
    /// The variable is the point less a small positive number.
    Below,
}

impl Side {
    pub(crate) fn name(path: Path) -> &'static str {
        if path.sign > 0 { "from above" } else { "from below" }
    }
}

impl Point {
    /// The origin, the exponent and the signs of the paths `origin + sign*t^exponent` that lead here.
    pub(super) fn courses(&self, side: Side) -> (Expr, i64, &'static [i64]) {
        match (self, side) {
            (Self::At(value), Side::Both) => (value.clone(), 1, &[1, -1]),
            (Self::At(value), Side::Above) => (value.clone(), 1, &[1]),
            (Self::At(value), Side::Below) => (value.clone(), 1, &[-1]),
            (Self::Infinity, _) => (0.into(), -1, &[1]),
            (Self::NegativeInfinity, _) => (0.into(), -1, &[-1]),
        }
    }
}

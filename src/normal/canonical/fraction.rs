//! The canonical rational function.

use std::fmt;

use super::Polynomial;
use crate::expr::Expr;

/// A rational function in canonical form: a quotient of coprime, expanded polynomials.
///
/// By default their coefficients are integers, and the denominator's leading one is positive. Over
/// a [domain](crate::Domain) that is a field, the denominator is monic instead. With the same
/// domain and variable order, equal values are `==`, hash alike and print the same bytes.
///
/// ```
/// let a = ringfold::normalize(&"(x^2 - 1)/(2*x - 2)".parse()?)?.fraction;
/// let b = ringfold::normalize(&"0.5 + x/2".parse()?)?.fraction;
/// assert_eq!(a, b);
/// assert_eq!(a.to_string(), "(x + 1)/2");
/// assert_eq!(a.numerator().total_degree(), Some(1));
/// # Ok::<(), ringfold::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Fraction {
    numerator: Polynomial,
    denominator: Polynomial,
}

impl Fraction {
    pub(crate) fn new(numerator: Polynomial, denominator: Polynomial) -> Self {
        invariant!(!denominator.is_zero());
        Self { numerator, denominator }
    }

    /// The numerator.
    pub fn numerator(&self) -> &Polynomial {
        &self.numerator
    }

    /// The denominator, which is never zero.
    pub fn denominator(&self) -> &Polynomial {
        &self.denominator
    }

    /// The fraction as an expression, which prints as the fraction does.
    pub fn to_expr(&self) -> Expr {
        let numerator = self.numerator.to_expr();
        if self.denominator.is_one() { numerator } else { numerator / self.denominator.to_expr() }
    }

    /// The fraction's text, from those of its parts.
    pub(crate) fn with_parts(
        &self,
        top: impl fmt::Display,
        bottom: impl fmt::Display,
    ) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            if self.denominator.is_one() {
                return top.fmt(f);
            }
            if self.numerator.terms().len() > 1 {
                write!(f, "({top})")?
            } else {
                top.fmt(f)?
            }
            if self.denominator.is_one_factor() {
                write!(f, "/{bottom}")
            } else {
                write!(f, "/({bottom})")
            }
        })
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with_parts(&self.numerator, &self.denominator).fmt(f)
    }
}

impl fmt::Debug for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Fraction({self})")
    }
}

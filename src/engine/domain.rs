//! The domain of coefficients, as an option.

use std::str::FromStr;

use crate::algebra::ring::{GaloisField, IBig, IntegersModulo};
use crate::error::{Error, Result};
use crate::expr::{Expr, Number, Stored};
use crate::normal::polys::Scalars;

/// Where coefficients come from. Parse one from `Z`, `Q`, `GF(7)`, `Z/8`, `Z[i]`, `Q(i)` or
/// `Q(sqrt(2), 3^(1/3))`.
///
/// Expressions are always fractions, so Z and Q agree on what is equal. They differ in the form of
/// an answer, and in which answers exist. In the Gaussian domains `I` is the imaginary unit.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Domain {
    /// `Z`: fractions are coprime integer polynomials, and a gcd keeps the integer content.
    Integers,
    /// `Q`: denominators, gcds and factors are monic, as over every field.
    Rationals,
    /// `Z[i]`: leading coefficients are in the first quadrant.
    GaussianIntegers,
    /// `Q(i)`.
    GaussianRationals,
    /// `GF(p)`: coefficients are in `0..p`.
    GaloisField(GaloisField),
    /// `Z/m`. If `m` is composite, only constants that are units may be divided by.
    IntegersModulo(IntegersModulo),
    /// The least field that holds these algebraic numbers, which are written with roots. If one
    /// holds `I`, that is the imaginary unit, as in `Q(i)`.
    NumberField(Vec<Expr>),
}

impl Domain {
    pub(super) fn scalars(&self) -> Scalars {
        match self {
            Self::Integers | Self::Rationals => Scalars::Integers,
            Self::GaussianIntegers | Self::GaussianRationals => Scalars::Gaussian,
            Self::NumberField(generators) => {
                let has_unit = generators.iter().any(|number| number.variables().contains(&"I"));
                if has_unit { Scalars::Gaussian } else { Scalars::Integers }
            }
            Self::GaloisField(field) => Scalars::Prime(field.clone()),
            Self::IntegersModulo(ring) => GaloisField::new(ring.modulus().clone())
                .map_or_else(|_| Scalars::Composite(ring.clone()), Scalars::Prime),
        }
    }

    /// The numbers that the domain adds to Q or Q(i).
    pub(super) fn generators(&self) -> &[Expr] {
        if let Self::NumberField(generators) = self { generators } else { &[] }
    }

    /// The number field of a list of generators in brackets.
    fn number_field(list: &str) -> Result<Self> {
        let call: Expr = format!("Q{list}").parse().map_err(|error: Error| {
            Error::usage(format!("the domain `Q{list}` cannot be read: {}", error.message()))
        })?;
        let (call, arena) = (call.root(), call.arena());
        if !matches!(arena.node(call), Stored::Call(_, _)) {
            return Err(Error::usage(format!("the domain `Q{list}` is not one list of numbers")));
        }
        let generator = |&id| {
            let number = Expr::copy_of(arena, id).substitute(&[("i", Expr::var("I"))]);
            match number.variables().into_iter().find(|name| !["I", "pi", "π"].contains(name)) {
                Some(name) => Err(Error::usage(format!(
                    "the domain `Q{list}` holds the variable `{name}`; its generators must be numbers"
                ))),
                None => Ok(number),
            }
        };
        arena.children(call).iter().map(generator).collect::<Result<_>>().map(Self::NumberField)
    }

    /// The name of a domain that lacks some fractions of its elements, in characteristic zero.
    pub(super) fn whole_ring(&self) -> Option<&'static str> {
        match self {
            Self::Integers => Some("Z"),
            Self::GaussianIntegers => Some("Z[i]"),
            _ => None,
        }
    }
}

impl FromStr for Domain {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name: String = text.split_whitespace().collect();
        let unknown = || {
            Error::usage(format!(
                "there is no domain `{text}`; the domains are Z, Q, GF(p), Z/m, Z[i], Q(i) \
                 and number fields such as Q(sqrt(2))"
            ))
        };
        let modulus = |digits: &str| -> Result<IBig> {
            let number = digits.parse::<Number>().map_err(|_| unknown())?;
            number.as_integer().cloned().ok_or_else(unknown)
        };
        match name.as_str() {
            "Z" => Ok(Self::Integers),
            "Q" => Ok(Self::Rationals),
            "Z[i]" | "Z[I]" => Ok(Self::GaussianIntegers),
            "Q(i)" | "Q(I)" => Ok(Self::GaussianRationals),
            _ if name.starts_with("Q(") => Self::number_field(text.trim()[1..].trim()),
            _ => match (
                name.strip_prefix("Z/"),
                name.strip_prefix("GF(").and_then(|rest| rest.strip_suffix(')')),
            ) {
                (Some(digits), _) => {
                    IntegersModulo::new(modulus(digits)?).map(Self::IntegersModulo)
                }
                (_, Some(digits)) => GaloisField::new(modulus(digits)?).map(Self::GaloisField),
                _ => Err(unknown()),
            },
        }
    }
}

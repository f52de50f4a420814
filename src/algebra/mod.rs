//! The generic algebra under the normalizers, for direct use.
//!
//! A ring is a value that does the arithmetic, and its elements are plain data. Pass a ring only
//! elements that it made: with [`Ring::integer`], [`PolyRing::parse`] and its other operations.
//!
//! ```
//! use ringfold::algebra::{Budget, Integers, PolyRing, Ufd};
//!
//! let (ring, names) = (PolyRing::new(Integers, Budget::default()), ["x", "y"]);
//! let gcd = ring.gcd(&ring.parse("x^2 - y^2", &names)?, &ring.parse("x^3 - y^3", &names)?)?;
//! assert_eq!(ring.format(&gcd, &names), "x - y");
//! # Ok::<(), ringfold::Error>(())
//! ```
//!
//! The traits go [`Ring`], [`IntegralDomain`], [`Ufd`], [`EuclideanDomain`], [`Field`]. [`PolyRing`],
//! [`Fractions`] and [`QuotientRing`] make new rings from any that has the traits they need, so
//! `Fractions(Integers)` is Q and `Fractions(GaussianIntegers)` is Q(i).
//! [`SeriesRing`] makes Laurent series, and [`PowerSeries`] those with no pole.
//!
//! [`IBig`] is the integer type of the crate `dashu-int` 0.6.

pub(crate) mod ball;
pub(crate) mod fraction;
pub(crate) mod number_field;
pub(crate) mod poly;
pub(crate) mod ring;
pub(crate) mod series;

pub use crate::budget::Budget;
pub use fraction::{Frac, Fractions};
pub use poly::{Coefficients, Factorable, Ideal, Of, Poly, PolyRing, Power, QuotientRing, Var};
pub use ring::{
    Bezout, Cofactors, EuclideanDomain, Factored, Field, GaloisField, Gaussian, GaussianIntegers,
    IBig, Integers, IntegersModulo, IntegralDomain, PartialFractions, Remainders, Representation,
    Ring, Ufd, diophantine, euclid, extended_euclid, inverse_modulo, multiplicity,
    partial_fractions, rational_reconstruction,
};
pub use series::{Elementary, PowerSeries, Series, SeriesCoefficients, SeriesRing};

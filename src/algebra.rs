//! The generic algebra under the normalizers, for direct use.

pub use crate::budget::Budget;
pub use crate::fraction::{Frac, Fractions};
pub use crate::poly::{
    Coefficients, Factorable, Ideal, Of, Poly, PolyRing, Power, QuotientRing, Var,
};
pub use crate::ring::{
    Bezout, Cofactors, EuclideanDomain, Factored, Field, GaloisField, Gaussian, GaussianIntegers,
    IBig, Integers, IntegersModulo, IntegralDomain, Ring, Ufd, diophantine, euclid,
    extended_euclid, inverse_modulo,
};
pub use crate::ring::{PartialFractions, multiplicity, partial_fractions};
pub use crate::ring::{Remainders, Representation, rational_reconstruction};

//! The generic algebra under the normalizers, for direct use.

pub use crate::ring::{
    Bezout, Cofactors, EuclideanDomain, Factored, Field, GaloisField, Gaussian, GaussianIntegers,
    IBig, Integers, IntegersModulo, IntegralDomain, Ring, Ufd, diophantine, euclid,
    extended_euclid, inverse_modulo,
};

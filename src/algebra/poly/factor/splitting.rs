//! The methods that differ from one domain to another.

use crate::algebra::poly::{Coefficients, Of, PolyRing, Power, Var};
use crate::algebra::ring::{IBig, Ufd};
use crate::error::Result;

/// What a domain must know. The polynomials are primitive, unit normal and square-free.
pub trait Splitting: Coefficients + Ufd {
    /// The prime `p`, if the domain is GF(p).
    fn characteristic(&self) -> Option<&IBig> {
        None
    }

    fn sort_key(c: &Self::Elem) -> impl Ord;

    /// The irreducible factors of a polynomial in `var` alone.
    fn univariate(ring: &PolyRing<Self>, f: &Of<Self>, var: Var) -> Result<Vec<Of<Self>>>;

    /// Those of them that are linear, and perhaps others.
    fn linear(ring: &PolyRing<Self>, f: &Of<Self>, var: Var) -> Result<Vec<Of<Self>>> {
        Self::univariate(ring, f, var)
    }

    /// The irreducible factors of a polynomial that is primitive and separable in the main
    /// variable, given with its degree. `None` for bad luck, which each failure makes rarer.
    fn multivariate(
        ring: &PolyRing<Self>,
        f: &Of<Self>,
        main: Power,
        failures: u64,
    ) -> Result<Option<Vec<Of<Self>>>>;
}

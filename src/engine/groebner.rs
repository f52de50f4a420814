//! Gröbner bases.

use super::Engine;
use crate::algebra::number_field::LEVELS;
use crate::algebra::poly::{Basis, Ideal, MonomialOrder};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::normal::canonical::Polynomial;
use crate::normal::polys::{Scalars, no_unique_factors};

impl Engine {
    /// The reduced Gröbner basis of the ideal that the polynomials generate, in the engine's order
    /// of variables. Its members are monic in `order`, and come by increasing leading monomial.
    /// Like every polynomial, each prints its terms in lexicographic order.
    ///
    /// ```
    /// use ringfold::{Engine, MonomialOrder};
    ///
    /// let engine = Engine::new();
    /// let basis = engine.groebner(&engine.parse_all(&["x + y - 3", "x*y - 1"])?, MonomialOrder::Lex)?;
    /// assert_eq!(basis.iter().map(|p| p.to_string()).collect::<Vec<_>>(), ["y^2 - 3*y + 1", "x + y - 3"]);
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Undefined` unless the domain is a field, and each argument a polynomial in variables.
    pub fn groebner<'a>(
        &self,
        polynomials: impl IntoIterator<Item = &'a Expr>,
        order: MonomialOrder,
    ) -> Result<Vec<Polynomial>> {
        let job = self.operands(polynomials)?;
        if let Scalars::Composite(ring) = &job.field.polys().scalars {
            return Err(no_unique_factors(ring));
        }
        if let Some(ring) = job.whole_ring() {
            return Err(Error::undefined(format!(
                "a Gröbner basis is over a field, and {ring} is none"
            )));
        }
        job.require_polynomials(None)?;
        job.require_variables()?;
        let generators =
            job.forms.iter().map(|form| job.field.split(form, |var| var < LEVELS.start));
        let (ring, generators) = (job.field.polynomials(), generators.collect::<Result<Vec<_>>>()?);
        let basis = match order {
            MonomialOrder::Lex => Ideal::new(&ring, &generators)?.basis().to_vec(),
            _ => Basis::graded(&ring, &generators, order)?.polys()?,
        };
        let forms = basis.iter().map(|poly| job.field.join(poly)).collect::<Result<Vec<_>>>()?;
        job.field.export_polynomials(&forms)
    }
}

//! `gcd`.

use super::{Domain, Engine};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::normal::Normalizer;
use crate::normal::canonical::Polynomial;
use crate::poly::PolyRing;
use crate::ring::Ring;

impl Engine {
    /// The greatest common divisor of polynomials. That of none, or only zeros, is zero.
    ///
    /// Over Z its leading coefficient is positive, and over Q it is monic. With no domain set it is
    /// over Z, unless an argument has a coefficient that is not an integer.
    ///
    /// ```
    /// let engine = ringfold::Engine::new();
    /// let polynomials = engine.parse_all(&["2x^2 - 2y^2", "4x + 4y"])?;
    /// assert_eq!(engine.gcd(&polynomials)?.to_string(), "2*x + 2*y");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Undefined` if an argument is not a polynomial over the domain; `Limit` past the budget.
    pub fn gcd<'a>(&self, polynomials: impl IntoIterator<Item = &'a Expr>) -> Result<Polynomial> {
        let inputs: Vec<&Expr> = polynomials.into_iter().collect();
        let (mut normalizer, roots) =
            Normalizer::for_all(&inputs, &self.variables, self.new_budget());
        let mut over_q = self.domain == Some(Domain::Rationals);
        let mut polys = Vec::new();
        for root in roots {
            let form = normalizer.form(root)?;
            let fractional = !normalizer.polys().is_one(&form.denominator);
            if !form.denominator.is_constant()
                || fractional && self.domain == Some(Domain::Integers)
            {
                let over = if form.denominator.is_constant() { " over Z" } else { "" };
                let text = normalizer.arena().excerpt(root);
                return Err(Error::undefined(format!(
                    "a gcd is of polynomials, and `{text}` is not one{over}"
                )));
            }
            over_q |= fractional;
            polys.push(form.numerator.clone());
        }
        let ring = PolyRing { gcd_method: self.gcd_method, ..normalizer.polys().clone() };
        let gcd = ring.gcd_of(polys)?;
        Ok(normalizer.export_normal(&[gcd], over_q)?.swap_remove(0))
    }
}

//! Text in and out for the typed polynomials of [`crate::algebra`].

use std::fmt::Display;

use super::{Normalizer, Setting};
use crate::algebra::poly::{Coefficients, Of, PolyRing, Var};
use crate::algebra::ring::Ring;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::syntax::parse;

impl<R: Coefficients> PolyRing<R> {
    /// Reads a polynomial with integer coefficients, and takes its image here. Variable `k` is
    /// `names[k]`.
    ///
    /// # Errors
    /// `Syntax`; `Usage` if the text is not such a polynomial in those names.
    pub fn parse(&self, text: &str, names: &[&str]) -> Result<Of<R>> {
        let setting = Setting {
            order: names.iter().map(|&name| name.into()).collect(),
            ..Setting::default()
        };
        let expr = parse::Context::new(&[text], &setting.order, &self.budget).parse(text)?;
        let variables: Vec<Expr> = names.iter().map(|name| Expr::var(name)).collect();
        let inputs: Vec<&Expr> = [&expr].into_iter().chain(&variables).collect();
        let (mut normalizer, roots) = Normalizer::for_all(&inputs, &setting, self.budget.clone())?;
        // The listed variables come first, so each has its place in the list for its index.
        let form = normalizer.form(roots[0])?;
        let is_listed =
            form.numerator.degrees().last().is_none_or(|last| (last.var() as usize) < names.len());
        let are_distinct = (0..)
            .zip(&roots[1..])
            .all(|(index, &root): (Var, _)| normalizer.variable(root) == Ok(index));
        if !is_listed || !are_distinct || !normalizer.polys().is_one(&form.denominator) {
            return Err(Error::usage(format!(
                "`{text}` is not a polynomial over Z in the distinct names {names:?}"
            )));
        }
        self.from_integers(&form.numerator)
    }

    /// Writes a polynomial. Variable `k` is `names[k]`, or `xk` past the end of that list.
    pub fn format(&self, a: &Of<R>, names: &[&str]) -> String
    where
        R::Elem: Display,
    {
        let mut text = String::new();
        for (powers, coefficient) in a.terms() {
            let written = coefficient.to_string();
            let written = if written.contains(' ') { format!("({written})") } else { written };
            let (sign, magnitude) =
                written.strip_prefix('-').map_or((" + ", &*written), |rest| (" - ", rest));
            let factors = powers.iter().map(|power| {
                let name = names
                    .get(power.var() as usize)
                    .map_or_else(|| format!("x{}", power.var()), |&name| name.into());
                if power.exponent() == 1 { name } else { format!("{name}^{}", power.exponent()) }
            });
            let number = (magnitude != "1" || powers.is_empty()).then(|| magnitude.to_owned());
            text += if text.is_empty() { sign.trim_matches([' ', '+']) } else { sign };
            text += &number.into_iter().chain(factors).collect::<Vec<_>>().join("*");
        }
        if text.is_empty() { "0".into() } else { text }
    }
}

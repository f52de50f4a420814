//! What the polynomial operations share: their arguments as forms, the main variable, and the way
//! back to public types.

use std::sync::Arc;

use super::Engine;
use crate::algebra::poly::{Poly, Var};
use crate::algebra::ring::{IBig, Ring};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::normal::canonical::{Fraction, Polynomial};
use crate::normal::polys::{IMAGINARY, is_scalar};
use crate::normal::{Form, Normalizer};

pub struct Operands<'a> {
    engine: &'a Engine,
    pub normalizer: Normalizer,
    inputs: Vec<Expr>,
    pub forms: Vec<Arc<Form>>,
    /// The engine's main variable.
    pub chosen: Option<Var>,
    /// The variables of the arguments as they are written, inside atoms too.
    written: Vec<Var>,
}

impl Engine {
    pub(super) fn operands<'e>(
        &self,
        inputs: impl IntoIterator<Item = &'e Expr>,
    ) -> Result<Operands<'_>> {
        if !self.setting.relations.is_empty() {
            return Err(Error::usage("side relations apply to simplify, normalize and equal only"));
        }
        let main = self.setting.main_variable.as_deref().map(Expr::var);
        let inputs: Vec<&Expr> =
            inputs.into_iter().map(|input| -> &Expr { input }).chain(&main).collect();
        let (mut normalizer, mut forms) =
            Normalizer::with_forms(&inputs, &self.setting, self.gcd_method, &self.new_budget())?;
        let chosen = main.as_ref().map(|main| {
            forms.pop();
            let root = normalizer.arena_mut().append(main.arena());
            normalizer.variable(root)
        });
        let (chosen, inputs) = (chosen.transpose()?, inputs.into_iter().cloned().collect());
        let written = normalizer.written_variables()?.into_iter().map(|(_, var)| var).collect();
        Ok(Operands { engine: self, normalizer, inputs, forms, chosen, written })
    }
}

impl Operands<'_> {
    pub fn excerpt(&self, index: usize) -> String {
        self.inputs[index].arena().excerpt(self.inputs[index].root())
    }

    /// The generators of all arguments.
    pub fn generators(&self) -> Vec<Var> {
        let polys = self.forms.iter().flat_map(|form| [&form.numerator, &form.denominator]);
        let mut vars: Vec<Var> = polys.flat_map(Poly::degrees).map(|degree| degree.var()).collect();
        vars.sort_unstable();
        vars.dedup();
        vars.pop_if(|last| *last == IMAGINARY);
        vars
    }

    /// The main variable: the engine's, or else the only one. With none, it is one that occurs nowhere.
    pub fn main(&self) -> Result<Var> {
        let generators = self.generators();
        let var = match (self.chosen, &self.written[..]) {
            (Some(var), _) | (None, &[var]) => var,
            (None, []) => return Ok(IMAGINARY - 1),
            _ => {
                return Err(Error::usage(
                    "there are several variables; choose the main one with the option `var`",
                ));
            }
        };
        match self.normalizer.atom_holding(&generators, var) {
            Some(atom) => Err(Error::undefined(format!(
                "`{}` depends on the main variable, and is not a rational function of it",
                self.normalizer.arena().excerpt(atom)
            ))),
            None => Ok(var),
        }
    }

    /// Checks that the arguments are polynomials: in `var`, or with none in all generators.
    pub fn require_polynomials(&self, var: Option<Var>) -> Result<()> {
        for (index, form) in self.forms.iter().enumerate() {
            let fault = match self.whole_ring() {
                _ if var.map_or(!is_scalar(&form.denominator), |var| {
                    form.denominator.degree(var) > 0
                }) =>
                {
                    String::new()
                }
                Some(ring) if !self.is_whole(form) => format!(" over {ring}"),
                _ => continue,
            };
            return Err(Error::undefined(format!(
                "`{}` is not a polynomial{fault}",
                self.excerpt(index)
            )));
        }
        Ok(())
    }

    /// The arguments as polynomials in `var`, over the fractions in the other generators.
    pub fn univariates(&self, var: Var) -> Result<Vec<Poly<Form>>> {
        self.require_polynomials(Some(var))?;
        self.forms.iter().map(|form| self.normalizer.split(form, |v| v == var)).collect()
    }

    pub fn whole_ring(&self) -> Option<&'static str> {
        self.engine.domain.as_ref()?.whole_ring()
    }

    pub fn is_whole(&self, form: &Form) -> bool {
        self.normalizer.polys().is_one(&form.denominator)
    }

    /// Whether the work is over a field: the domain is one, or it is unset and an argument needs one.
    pub fn over_field(&self) -> bool {
        self.engine.is_monic() || !self.forms.iter().all(|form| self.is_whole(form))
    }

    pub fn fraction(&self, form: &Form) -> Result<Fraction> {
        self.normalizer.export_fraction(form, self.engine.is_monic())
    }

    /// An answer that must be a polynomial over the domain, if the user chose a ring.
    pub fn answer(&self, form: &Form) -> Result<Fraction> {
        match self.whole_ring() {
            Some(ring) if !self.is_whole(form) => Err(Error::undefined(format!(
                "the answer of least degree is not over {ring}: it holds `{}`",
                self.normalizer.excerpt(form)?
            ))),
            _ => self.fraction(form),
        }
    }

    /// The unit normal associate.
    pub fn normal(&self, poly: Poly<IBig>) -> Result<Polynomial> {
        Ok(self.normalizer.export_normal(&[poly], self.over_field())?.swap_remove(0))
    }
}

//! What the polynomial operations share: their arguments as forms, the main variable, and the way
//! back to public types.

use std::sync::Arc;

use super::{Domain, Engine, functions};
use crate::algebra::number_field::LEVELS;
use crate::algebra::poly::{Narrow, Poly, Univariate, Univariates, Var};
use crate::algebra::ring::{IBig, Ring, integer_gcd};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::normal::canonical::{Fraction, Polynomial};
use crate::normal::field::{FormField, dependence};
use crate::normal::polys::{IMAGINARY, Scalars, is_scalar};
use crate::normal::{Form, Normalizer};

pub struct Operands<'a> {
    engine: &'a Engine,
    pub field: FormField,
    inputs: Vec<Expr>,
    pub forms: Vec<Arc<Form>>,
    /// The engine's main variable.
    pub chosen: Option<Var>,
    /// The variables of the arguments as they are written, inside atoms too.
    written: Vec<Var>,
}

pub fn operands<'e>(
    engine: &Engine,
    inputs: impl IntoIterator<Item = &'e Expr>,
) -> Result<Operands<'_>> {
    if !engine.setting.relations.is_empty() {
        return Err(Error::usage(
            "side relations apply to simplify, normalize, equal and saturate only",
        ));
    }
    let main = engine.setting.main_variable.as_deref().map(Expr::var);
    let generators = engine.domain.as_ref().map_or(&[][..], Domain::generators);
    let inputs = inputs.into_iter().map(|input| -> &Expr { input });
    let inputs: Vec<&Expr> = inputs.chain(&main).chain(generators).collect();
    let (mut normalizer, mut forms) =
        Normalizer::with_forms(&inputs, &engine.setting, engine.gcd_method, &engine.new_budget())?;
    if dependence::may_transcend(&normalizer) {
        inputs
            .iter()
            .try_for_each(|input| functions::require_defined(engine, input, normalizer.budget()))?;
    }
    let domain = forms.split_off(forms.len() - generators.len());
    let chosen = main.as_ref().map(|main| {
        forms.pop();
        let root = normalizer.arena_mut().append(main.arena());
        normalizer.variable(root)
    });
    let (chosen, inputs) = (chosen.transpose()?, inputs.into_iter().cloned().collect());
    let mut written = normalizer.written_variables()?;
    written.retain(|&(name, _)| engine.setting.constant(normalizer.arena().name(name)).is_none());
    let written = written.into_iter().map(|(_, var)| var).collect();
    let field = FormField::new(normalizer, &mut forms, &domain)?;
    Ok(Operands { engine, field, inputs, forms, chosen, written })
}

impl Operands<'_> {
    pub fn excerpt(&self, index: usize) -> String {
        self.inputs[index].arena().excerpt(self.inputs[index].root())
    }

    /// The generators of all arguments that are no numbers.
    pub fn generators(&self) -> Vec<Var> {
        let polys = self.forms.iter().flat_map(|form| [&form.numerator, &form.denominator]);
        let mut vars: Vec<Var> = polys.flat_map(Poly::degrees).map(|degree| degree.var()).collect();
        vars.sort_unstable();
        vars.dedup();
        vars.retain(|&var| var < LEVELS.start);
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
        let normalizer = self.field.normalizer();
        match normalizer.atom_holding(&generators, var) {
            Some(atom) => Err(Error::undefined(format!(
                "`{}` depends on the main variable, and is not a rational function of it",
                normalizer.arena().excerpt(atom)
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
        self.forms.iter().map(|form| self.field.split(form, |v| v == var)).collect()
    }

    /// The arguments in their dense form, if they are polynomials in `var` over the prime field.
    pub fn narrow(&self, var: Var) -> Result<Option<Narrow>> {
        let is_composite = matches!(self.field.polys().scalars, Scalars::Composite(_));
        if is_composite { Ok(None) } else { self.dense(var) }
    }

    /// The same for a division, which Z/m has too if the divisor leads with a unit.
    pub fn narrow_division(&self, var: Var) -> Result<Option<Narrow>> {
        let Scalars::Composite(ring) = &self.field.polys().scalars else { return self.dense(var) };
        let is_unit = |lead: &IBig| integer_gcd(lead, ring.modulus()).is_one();
        let suits = |narrow: &Narrow| {
            narrow.polys.iter().all(|poly| poly.bottom.is_one())
                && narrow.polys[1].top.last().is_some_and(is_unit)
        };
        let ring = Univariates::modulo(ring.modulus(), self.field.budget());
        Ok(self.dense(var)?.filter(suits).map(|narrow| Narrow { ring, ..narrow }))
    }

    fn dense(&self, var: Var) -> Result<Option<Narrow>> {
        let (polys, ring) = (self.field.polys(), &self.field.polys().integers);
        let tops: Vec<_> = self.forms.iter().map(|form| &form.numerator).collect();
        let bottoms = self.forms.iter().map(|form| form.denominator.as_constant());
        let Some(bottoms) = bottoms.collect::<Option<Vec<_>>>() else { return Ok(None) };
        let narrow = match &polys.scalars {
            Scalars::Prime(field) => ring.over(field.clone()).narrow(&tops)?,
            _ => ring.narrow(&tops)?,
        };
        Ok(narrow.filter(|narrow| narrow.var == var).map(|mut narrow| {
            narrow.polys.iter_mut().zip(bottoms).for_each(|(poly, d)| poly.bottom = d.clone());
            narrow
        }))
    }

    /// The way back from [`Self::narrow`].
    pub fn widen(&self, poly: &Univariate, var: Var) -> Result<Form> {
        let numerator = poly.numerator(var);
        self.field.polys().integers.pay_pass(&numerator)?;
        Ok(Form { numerator, denominator: self.field.polys().integer(poly.bottom.clone()) })
    }

    /// Checks that every generator is a variable or a number.
    pub fn require_variables(&self) -> Result<()> {
        let Some(&other) = self.generators().iter().find(|var| !self.written.contains(var)) else {
            return Ok(());
        };
        let form = self.field.fractions().whole(self.field.polys().integers.variable(other)?);
        Err(Error::undefined(format!(
            "`{}` is neither a variable nor an algebraic number",
            self.field.excerpt(&form)?
        )))
    }

    /// Checks that the degree of each argument in `var` is what it seems.
    pub fn require_degrees(&self, var: Var) -> Result<()> {
        let doubtful =
            self.forms.iter().filter(|form| !self.field.is_formal() && !form.numerator.is_empty());
        doubtful
            .into_iter()
            .try_for_each(|form| self.field.require_nonzero(&form.numerator.leading_in(var)))
    }

    pub fn whole_ring(&self) -> Option<&'static str> {
        self.engine.domain.as_ref()?.whole_ring()
    }

    pub fn is_whole(&self, form: &Form) -> bool {
        self.field.polys().is_one(&form.denominator)
    }

    /// Whether the work is over a field: the domain is one, or it is unset and an argument needs one.
    pub fn over_field(&self) -> bool {
        self.engine.is_monic()
            || self.field.numbers().is_some()
            || !self.forms.iter().all(|form| self.is_whole(form))
    }

    pub fn fraction(&self, form: &Form) -> Result<Fraction> {
        self.field.export_fraction(form, self.engine.is_monic())
    }

    /// An answer that must be a polynomial over the domain, if the user chose a ring.
    pub fn answer(&self, form: &Form) -> Result<Fraction> {
        match self.whole_ring() {
            Some(ring) if !self.is_whole(form) => Err(Error::undefined(format!(
                "the answer of least degree is not over {ring}: it holds `{}`",
                self.field.excerpt(form)?
            ))),
            _ => self.fraction(form),
        }
    }

    /// The unit normal associate.
    pub fn normal(&self, poly: Poly<IBig>) -> Result<Polynomial> {
        self.field.export_normal(poly, self.over_field())
    }
}

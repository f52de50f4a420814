//! Long inputs that have no atoms, each evaluated in its own arena.
//!
//! Copying such inputs into one arena costs more than evaluating them, and apart they can share
//! threads. Every normalizer numbers variables in the same order, so renaming keeps a form canonical.

use std::sync::Arc;

use super::NODE_COST;
use crate::algebra::fraction::Frac;
use crate::algebra::poly::{GcdMethod, Power, Var};
use crate::algebra::ring::Ring;
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::{Arena, Expr, NameId, Number, Op, Stored};
use crate::normal::polys::IMAGINARY;
use crate::normal::{Form, Normalizer, Setting};

/// Inputs with fewer nodes on average stay together, where a subterm that they share is evaluated
/// once. Set on the coprime gcds of BENCH.md.
const LONG_INPUT: usize = 500;

/// A normalizer, and the form of each input in it.
type Evaluated = (Normalizer, Vec<Arc<Form>>);

/// What the normalizers of one job have in common.
struct Job<'a> {
    setting: &'a Setting,
    gcd_method: Option<GcdMethod>,
    budget: &'a Budget,
}

impl Job<'_> {
    fn together(&self, inputs: &[&Expr]) -> Result<Evaluated> {
        let (mut normalizer, roots) =
            Normalizer::for_all(inputs, self.setting, self.budget.clone())?;
        normalizer.choose_gcd_method(self.gcd_method);
        let forms = roots.iter().map(|&root| normalizer.form(root)).collect::<Result<_>>()?;
        Ok((normalizer, forms))
    }

    /// `None` if a form has an atom after all.
    fn apart(&self, inputs: &[&Expr], cost: u64) -> Result<Option<Evaluated>> {
        let mut all = self.together(&[&sum_of_variables(inputs)])?.0;
        let has_decimals = inputs.iter().any(|input| input.arena().has_decimals());
        all.decimals = has_decimals && all.polys().modular().is_none();
        let outcomes = self.budget.map(inputs, cost, |input| self.alone(input));
        let mut forms = Vec::new();
        for (input, outcome) in inputs.iter().zip(outcomes) {
            let Some((Frac { numerator, denominator }, names)) = outcome? else { return Ok(None) };
            let vars = names.into_iter().map(|name| all.named(input.arena().name(name)));
            let vars = vars.collect::<Result<Vec<Var>>>()?;
            let rename = |power: Power| match power.var() {
                IMAGINARY => power,
                var => Power::new(vars[var as usize], power.exponent()),
            };
            let [numerator, denominator] = [numerator, denominator].map(|p| p.map_powers(rename));
            let form = Frac { numerator, denominator };
            all.held += all.fractions.words(&form) as u64;
            self.budget.hold(all.held)?;
            forms.push(Arc::new(form));
        }
        Ok(Some((all, forms)))
    }

    /// The form of one input, and the name of each of its generators if all are variables.
    fn alone(&self, input: &Expr) -> Result<Option<(Form, Vec<NameId>)>> {
        let (mut normalizer, mut forms) = self.together(&[input])?;
        let (form, variables) = (forms.swap_remove(0), normalizer.written_variables()?);
        let used = normalizer.generators.reached_from([&form.numerator, &form.denominator]);
        let is_plain = used.last().is_none_or(|&var| (var as usize) < variables.len());
        drop(normalizer);
        let names = variables.into_iter().map(|(name, _)| name);
        Ok(is_plain.then(|| (Arc::unwrap_or_clone(form), names.collect())))
    }
}

impl Normalizer {
    /// A normalizer that has the variables and atoms of the inputs, and the form of each input.
    pub fn with_forms(
        inputs: &[&Expr],
        setting: &Setting,
        gcd_method: Option<GcdMethod>,
        budget: &Budget,
    ) -> Result<Evaluated> {
        let job = Job { setting, gcd_method, budget };
        let nodes: usize = inputs.iter().map(|input| input.arena().len()).sum();
        if inputs.len() > 1
            && nodes >= LONG_INPUT * inputs.len()
            && setting.relations.is_empty()
            && !inputs.iter().any(|input| may_have_atoms(input.arena()))
            && let Some(evaluated) = job.apart(inputs, NODE_COST * nodes as u64)?
        {
            return Ok(evaluated);
        }
        job.together(inputs)
    }

    /// The generator of a variable of the arena.
    fn named(&mut self, name: &str) -> Result<Var> {
        let name = self.arena_mut().add_name(name);
        let node = self.arena_mut().add_variable(name);
        self.generators.variable(name, node)
    }
}

/// Whether there is a call, or an exponent that is not written as a natural number.
fn may_have_atoms(arena: &Arena) -> bool {
    arena.ids().any(|id| match arena.node(id) {
        Stored::Call(..) => true,
        Stored::Binary(Op::Pow, [_, n]) => !arena.literal(n).is_some_and(Number::is_integer),
        _ => false,
    })
}

fn sum_of_variables(inputs: &[&Expr]) -> Expr {
    Expr::build(|arena| {
        let mut sum = arena.add_natural(0);
        for source in inputs.iter().map(|input| input.arena()) {
            for (name, _) in source.variables() {
                let variable = arena.add_named(source.name(name));
                sum = arena.add_binary(Op::Add, sum, variable);
            }
        }
        sum
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::ring::GaloisField;
    use crate::normal::polys::Scalars;
    use crate::testing::{SMALL, check, integer_polys, pick, poly};

    #[test]
    fn inputs_have_the_same_forms_apart_and_together() {
        check(60, |g| {
            let scalars =
                [Scalars::Integers, Scalars::Gaussian, Scalars::Prime(GaloisField::new(7)?)];
            let (scalars, order) = (scalars[pick(g, &[0, 1, 2])].clone(), pick(g, &["z", "a"]));
            let setting = Setting { scalars, order: vec![order.into()], ..Setting::default() };
            let job = Job { setting: &setting, gcd_method: None, budget: &Budget::default() };
            let mut input = || {
                let names = [(); 3].map(|()| pick(g, &["x10", "x2", "y", "z", "I"]));
                let above = integer_polys().format(&poly(g, SMALL), &names);
                format!("({above})/(0.5 - {}^3)", pick(g, &["b", "y"])).parse::<Expr>()
            };
            let inputs = [&input()?, &input()?, &input()?];
            let apart = job.apart(&inputs, u64::MAX)?.map(|(_, forms)| forms);
            assert_eq!(apart, Some(job.together(&inputs)?.1));
            assert!(job.apart(&[inputs[0], &"f(y)".parse()?], 0)?.is_none());
            Ok(())
        });
    }
}

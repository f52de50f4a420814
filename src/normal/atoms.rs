//! Which atoms a term or a form holds. Those with a known meaning, such as `sin(x)` and `x^n`, obey
//! identities that forms do not show, so a difference that holds one proves nothing.

use std::sync::Arc;

use super::{Form, Normalizer};
use crate::algebra::poly::{Poly, Power, Var};
use crate::algebra::ring::IBig;
use crate::error::Result;
use crate::expr::{NameId, NodeId, Op, Stored};

impl Normalizer {
    fn has_meaning(&self, function: NameId) -> bool {
        let name = self.arena.name(function);
        crate::functions::is_known(name) || self.setting.meanings.functions.contains(name)
    }

    /// The function and the arguments of a generator that is an atom. A power has no function.
    pub fn parts_of(&self, var: Var) -> Option<(Option<&str>, &[Arc<Form>])> {
        let atom = self.generators.as_atom(var)?;
        Some((atom.function.map(|name| self.arena.name(name)), &atom.arguments))
    }

    /// The generators of a form at any depth, each after those in its arguments.
    pub fn generators_of(&self, form: &Form) -> Vec<Var> {
        self.generators.reached_from([&form.numerator, &form.denominator])
    }

    /// The first term that was seen to be a generator.
    pub fn first_written(&self, var: Var) -> NodeId {
        self.generators.node(var)
    }

    /// Whether a node is a name for a number that the scalars lack.
    fn is_constant(&self, id: NodeId) -> bool {
        matches!(self.arena.node(id), Stored::Variable(name) if self.setting.is_irrational(self.arena.name(name)))
    }

    /// Whether a node is a constant, a call of a known function, or a power that is an atom.
    pub(super) fn is_known(&mut self, id: NodeId) -> Result<bool> {
        Ok(match self.arena.node(id) {
            Stored::Call(name, _) => self.has_meaning(name),
            Stored::Binary(Op::Pow, [_, exponent]) => self.integer(exponent)?.is_none(),
            Stored::Variable(_) => self.is_constant(id),
            _ => false,
        })
    }

    /// For each subterm of the inputs, whether it holds an atom with a known meaning.
    pub fn known_subterms(&mut self) -> Result<Vec<bool>> {
        let mut known: Vec<bool> = Vec::with_capacity(self.input_len);
        for id in self.arena.ids().take(self.input_len) {
            let inside = self.arena.children(id).iter().any(|child| known[child.index()]);
            known.push(inside || self.is_known(id)?);
        }
        Ok(known)
    }

    /// Whether a form holds any atom.
    pub fn has_atoms(&self, form: &Form) -> bool {
        let degrees =
            [&form.numerator, &form.denominator].into_iter().flat_map(|poly| poly.degrees());
        degrees.into_iter().any(|degree| self.generators.as_atom(degree.var()).is_some())
    }

    /// Whether `variable` is the form of a variable that `form` holds at no depth.
    pub fn is_free_of(&self, form: &Form, variable: &Form) -> bool {
        let [degree] = variable.numerator.degrees()[..] else { return false };
        let var = degree.var();
        self.generators.as_atom(var).is_none()
            && self
                .polys()
                .integers
                .variable(var)
                .is_ok_and(|poly| *variable == self.fractions.whole(poly))
            && !self.generators.reached_from([&form.numerator, &form.denominator]).contains(&var)
    }

    /// An atom, among or inside the `generators`, that has the variable `var` in an argument.
    pub fn atom_holding(&self, generators: &[Var], var: Var) -> Option<NodeId> {
        let variable = self.generators.node(var);
        let holds = |&other: &Var| {
            let Some(atom) = self.generators.as_atom(other) else { return false };
            let in_exponent = || {
                self.arena.subterms(&[self.generators.node(other)], |_| false).contains(&variable)
            };
            atom.polys().any(|poly| poly.degree(var) > 0)
                || atom.exponent.is_some() && in_exponent()
        };
        let roots = generators
            .iter()
            .map(|&var| Poly::term([Power::new(var, 1)], IBig::ONE))
            .collect::<Vec<_>>();
        self.generators
            .reached_from(&roots)
            .into_iter()
            .find(holds)
            .map(|atom| self.generators.node(atom))
    }

    /// An atom with a known meaning that a form holds, at any depth.
    pub fn known_atom(&self, form: &Form) -> Option<NodeId> {
        let is_known = |&var: &_| {
            let function = self.generators.as_atom(var).map(|atom| atom.function);
            function.is_some_and(|name| name.is_none_or(|name| self.has_meaning(name)))
                || self.is_constant(self.generators.node(var))
        };
        self.generators_of(form).into_iter().find(is_known).map(|var| self.generators.get(var).node)
    }
}

//! The variables and atoms that forms are polynomials in.
//!
//! An atom is a call, or a power whose exponent is not an integer, identified by the forms of its
//! arguments. Invariant: those forms hold only generators of lower index.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Form;
use super::polys::IMAGINARY;
use crate::algebra::poly::monomial::MAX_VAR;
use crate::algebra::poly::{Poly, Var};
use crate::algebra::ring::IBig;
use crate::error::{Error, Result};
use crate::expr::{Arena, NameId, NodeId, names};
use crate::sorting::Arrange;

#[derive(PartialEq, Eq, Hash)]
pub struct Atom {
    /// The function; `None` for a power, whose arguments are the base and the exponent.
    pub function: Option<NameId>,
    pub arguments: Vec<Arc<Form>>,
    /// In positive characteristic a power's exponent stands here instead, as a form over Q.
    pub exponent: Option<Arc<Form>>,
}

pub enum Meaning {
    Variable(NameId),
    Atom(Arc<Atom>),
}

pub struct Generator {
    /// The first term that was seen to be this generator.
    pub node: NodeId,
    pub meaning: Meaning,
}

pub struct Generators {
    list: Vec<Generator>,
    /// The term `I`, in a Gaussian domain. It is a scalar, and no generator.
    imaginary: Option<NodeId>,
    /// By the index of the name.
    variables: Vec<Option<Var>>,
    atoms: FxHashMap<Arc<Atom>, Var>,
    /// The place of each variable that the user ordered.
    declared: FxHashMap<String, usize>,
}

impl Atom {
    pub fn polys(&self) -> impl Iterator<Item = &Poly<IBig>> {
        self.arguments.iter().flat_map(|form| [&form.numerator, &form.denominator])
    }
}

impl Generators {
    /// Numbers the variables of `arena` in their final order, so that most forms need no sorting.
    pub fn new(arena: &Arena, order: &[String], imaginary: Option<NodeId>) -> Self {
        let declared = order.iter().cloned().zip(0..order.len()).rev().collect();
        let mut generators = Self {
            list: Vec::new(),
            imaginary,
            variables: Vec::new(),
            atoms: FxHashMap::default(),
            declared,
        };
        let mut variables: Vec<_> = arena.variables().collect();
        variables.arrange_by(|a, b| generators.compare_names(arena.name(a.0), arena.name(b.0)));
        for (name, node) in variables {
            if generators.variable(name, node).is_err() {
                break; // The limit is met again, and reported, where the variable is used.
            }
        }
        generators
    }

    /// The order of variables: those that the user ordered, then the others by name.
    pub fn compare_names(&self, a: &str, b: &str) -> Ordering {
        let place = |name| self.declared.get(name).copied().unwrap_or(usize::MAX);
        place(a).cmp(&place(b)).then_with(|| names::natural_order(a, b))
    }

    pub fn has_atoms(&self) -> bool {
        !self.atoms.is_empty()
    }

    pub fn get(&self, var: Var) -> &Generator {
        &self.list[var as usize]
    }

    /// The term for a generator, or for the imaginary unit.
    pub fn node(&self, var: Var) -> NodeId {
        self.imaginary.filter(|_| var == IMAGINARY).unwrap_or_else(|| self.get(var).node)
    }

    #[inline]
    pub fn variable(&mut self, name: NameId, node: NodeId) -> Result<Var> {
        if let Some(&Some(var)) = self.variables.get(name.index()) {
            return Ok(var);
        }
        if Some(node) == self.imaginary {
            return Ok(IMAGINARY);
        }
        let var = self.push(Generator { node, meaning: Meaning::Variable(name) })?;
        self.variables.resize(self.variables.len().max(name.index() + 1), None);
        self.variables[name.index()] = Some(var);
        Ok(var)
    }

    /// The atom's index, and whether it is new.
    pub fn atom(&mut self, atom: Atom, node: NodeId) -> Result<(Var, bool)> {
        if let Some(&var) = self.atoms.get(&atom) {
            return Ok((var, false));
        }
        let atom = Arc::new(atom);
        let var = self.push(Generator { node, meaning: Meaning::Atom(Arc::clone(&atom)) })?;
        self.atoms.insert(atom, var);
        Ok((var, true))
    }

    fn push(&mut self, generator: Generator) -> Result<Var> {
        let var = self.list.len() as Var;
        if var == MAX_VAR {
            return Err(Error::limit(format!(
                "there are more than {MAX_VAR} variables and atoms; this limit is fixed"
            )));
        }
        self.list.push(generator);
        Ok(var)
    }

    /// The generators of `polys` and, at any depth, of their atoms' arguments, by index.
    pub fn reached_from<'a>(&self, polys: impl IntoIterator<Item = &'a Poly<IBig>>) -> Vec<Var> {
        let variables = |poly: &Poly<IBig>| poly.degrees().into_iter().map(|degree| degree.var());
        let mut pending: BinaryHeap<Var> = polys.into_iter().flat_map(variables).collect();
        let mut found = Vec::new();
        while let Some(var) = pending.pop() {
            if var != IMAGINARY && found.last() != Some(&var) {
                found.push(var);
                pending.extend(
                    self.as_atom(var).into_iter().flat_map(Atom::polys).flat_map(variables),
                );
            }
        }
        found.reverse();
        found
    }

    pub fn as_atom(&self, var: Var) -> Option<&Atom> {
        match &self.list.get(var as usize)?.meaning {
            Meaning::Variable(_) => None,
            Meaning::Atom(atom) => Some(atom),
        }
    }
}

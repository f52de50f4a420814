//! The options that decide what names mean, and so what a form is.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::assumption::Assumption;
use super::polys::Scalars;
use crate::expr::names::natural_order;
use crate::expr::{Arena, Expr, NodeId, Stored};
use crate::functions::{Function, is_known};
use crate::sorting::Arrange;
use crate::syntax::formula;

/// The letters that the option `constants` can make numbers.
pub const LETTERS: [(&str, Constant); 4] =
    [("e", Constant::E), ("E", Constant::E), ("i", Constant::I), ("I", Constant::I)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constant {
    Pi,
    E,
    I,
}

/// A set of values. Each lies within those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Values {
    #[default]
    Complex,
    Real,
    Positive,
}

/// What the loaded rules say of the names in an expression.
#[derive(Clone, Debug, Default)]
pub struct Meanings {
    pub variables: Values,
    /// The functions that they speak of, which can no longer mean anything at all.
    pub functions: BTreeSet<String>,
    /// Names of the table that they use for operators of their own.
    pub redefined: BTreeSet<String>,
    /// Whether no pack about functions is loaded. Then `pi` is a variable and calls are opaque.
    pub is_formal: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Setting {
    pub scalars: Scalars,
    /// The variables that come first.
    pub order: Vec<String>,
    pub main_variable: Option<String>,
    /// Expressions that are taken to be zero.
    pub relations: Vec<Expr>,
    /// What is assumed besides those.
    pub assumptions: Vec<Assumption>,
    /// The [`LETTERS`] that are numbers.
    pub constants: Vec<(&'static str, Constant)>,
    pub meanings: Arc<Meanings>,
}

impl Setting {
    /// Whether forms are rational functions over Q, which fingerprints and the e-graph need.
    pub fn is_plain(&self) -> bool {
        matches!(self.scalars, Scalars::Integers) && self.relations.is_empty()
    }

    pub fn is_modular(&self) -> bool {
        matches!(self.scalars, Scalars::Prime(_) | Scalars::Composite(_))
    }

    /// Whether known functions have their values.
    pub fn knows_functions(&self) -> bool {
        !self.meanings.is_formal && !self.is_modular()
    }

    /// The number that a name stands for, if it is no variable.
    pub fn constant(&self, name: &str) -> Option<Constant> {
        let is_named = || self.order.iter().chain(&self.main_variable).any(|own| own == name);
        match name {
            _ if self.is_modular() => None,
            "I" if matches!(self.scalars, Scalars::Gaussian) => Some(Constant::I),
            "pi" | "π" => (self.knows_functions() && !is_named()).then_some(Constant::Pi),
            _ => self.constants.iter().find(|letter| letter.0 == name).map(|letter| letter.1),
        }
    }

    /// Whether a name is a constant that forms take for a variable.
    pub fn is_irrational(&self, name: &str) -> bool {
        self.constant(name).is_some() && !(name == "I" && matches!(self.scalars, Scalars::Gaussian))
    }

    /// The function of the table that a call has its value by.
    pub fn function(&self, name: &str, arity: usize) -> Option<Function> {
        let is_known = self.knows_functions() && !self.meanings.redefined.contains(name);
        Function::named(name, arity).filter(|_| is_known)
    }

    /// The function of the table that a node is a call of.
    pub fn function_at(&self, arena: &Arena, id: NodeId) -> Option<Function> {
        let Stored::Call(name, _) = arena.node(id) else { return None };
        self.function(arena.name(name), arena.children(id).len())
    }

    /// The names in some expressions that are not constants, in their canonical order.
    pub fn variables<'a>(&self, exprs: &[&'a Expr]) -> Vec<&'a str> {
        let mut names = Vec::from_iter(exprs.iter().flat_map(|expr| expr.variables()));
        names.retain(|name| self.constant(name).is_none());
        names.arrange_by(|a, b| natural_order(a, b));
        names.dedup();
        names.arrange_by_costly_key(|name| {
            self.order.iter().position(|own| own == name).unwrap_or(usize::MAX)
        });
        names
    }

    /// Whether algebra alone might miss what an expression means: it holds a constant, a known
    /// function or a power that may be no integer one, or something is assumed beside equations.
    pub fn transcends(&self, expr: &Expr) -> bool {
        let arena = expr.arena();
        let is_constant = |(name, _)| self.is_irrational(arena.name(name));
        let is_known = |id| match arena.node(id) {
            Stored::Call(name, _) => is_known(arena.name(name)),
            _ => arena.looks_like_atom(id),
        };
        !self.is_modular()
            && (!self.assumptions.is_empty()
                || arena.variables().any(is_constant)
                || arena.ids().any(is_known))
    }

    /// A formula of the table at these arguments.
    pub fn formula(&self, text: &'static str, arguments: &[Expr]) -> Expr {
        let [pi, i] = [Constant::Pi, Constant::I].map(|constant| self.spelling(constant));
        let values = ["z", "w"].into_iter().zip(arguments.iter().cloned());
        formula(text).substitute(&Vec::from_iter(values.chain([("pi", pi), ("I", i)])))
    }

    /// The constant as output writes it.
    pub fn spelling(&self, constant: Constant) -> Expr {
        let names = ["pi", "π"].into_iter().chain(self.constants.iter().map(|letter| letter.0));
        match (names.chain(["I"]).find(|name| self.constant(name) == Some(constant)), constant) {
            (Some(name), _) => Expr::var(name),
            (None, Constant::Pi) => Expr::call("acos", [-1]),
            (None, Constant::E) => Expr::call("exp", [1]),
            (None, Constant::I) => Expr::call("sqrt", [-1]),
        }
    }
}

//! The options that decide what names mean, and so what a form is.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::assumption::Assumption;
use super::polys::Scalars;
use crate::expr::Expr;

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

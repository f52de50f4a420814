//! The options of `simplify`: what it makes small, and how hard it tries.

use std::str::FromStr;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::shapes::Reach;
use crate::error::{Error, Result};
use crate::expr::cost::{Cost, Size, Symbol};
use crate::graph::{Limits, Patience};

/// How much time [`simplify`](crate::simplify) trades for a smaller result. It parses from its lower-case
/// name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Effort {
    /// A narrow search.
    Low,
    /// A few milliseconds for an expression of a line or two.
    #[default]
    Normal,
    /// A broad search, and more rounds of rules.
    High,
}

// `benches/run shrink` set these figures.
impl Effort {
    /// The reach of a search for candidates, cut down to fit several times into a small `budget`.
    pub(crate) fn reach(self, budget: u64) -> Reach {
        let (breadth, share, each) = match self {
            Self::Low => (1, 600_000, 20_000),
            Self::Normal => (3, 8_000_000, 20_000),
            Self::High => (4, 60_000_000, 200_000),
        };
        Reach { breadth, share: u64::min(share, budget / 16), each, most: budget / 16 }
    }

    /// How long the axioms are tried on a whole expression.
    pub(crate) fn patience(self) -> Patience {
        match self {
            Self::Low => Patience { forms: 4, share: 6_000_000 },
            Self::Normal => Patience { forms: 12, share: 30_000_000 },
            Self::High => Patience { forms: 40, share: 150_000_000 },
        }
    }

    /// How long a user's axioms run.
    pub(crate) fn axiom_limits(self) -> Limits {
        match self {
            Self::Low => Limits { rounds: 4, added_nodes: 200 },
            Self::Normal => Limits { rounds: 10, added_nodes: 1000 },
            Self::High => Limits { rounds: 30, added_nodes: 10_000 },
        }
    }

    /// How long the identities run.
    pub(crate) fn limits(self) -> Limits {
        match self {
            Self::Low => Limits { rounds: 1, added_nodes: 30 },
            Self::Normal => Limits { rounds: 2, added_nodes: 100 },
            Self::High => Limits { rounds: 8, added_nodes: 2000 },
        }
    }
}

impl FromStr for Effort {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "low" => Ok(Self::Low),
            "normal" => Ok(Self::Normal),
            "high" => Ok(Self::High),
            _ => Err(Error::usage(format!(
                "there is no effort `{name}`; the levels are low, normal, high"
            ))),
        }
    }
}

/// Where [`simplify`](crate::simplify) finds other ways to write a term. It parses from its lower-case name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Source {
    /// Expanded, factored, collected and nested forms.
    Algebra,
    /// The identities of the rule files, in the e-graph.
    Rules,
    /// Lowest terms modulo the relations among roots, powers and angles.
    Reduction,
    /// Exact values of functions, and short forms of constants.
    Values,
    /// Logarithms and powers, joined or split.
    Laws,
    /// Short terms that have the same value at a point.
    Recognition,
}

impl FromStr for Source {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "algebra" => Ok(Self::Algebra),
            "rules" => Ok(Self::Rules),
            "reduction" => Ok(Self::Reduction),
            "values" => Ok(Self::Values),
            "laws" => Ok(Self::Laws),
            "recognition" => Ok(Self::Recognition),
            _ => Err(Error::usage(format!(
                "there is no source `{name}`; the sources are algebra, rules, reduction, values, laws, recognition"
            ))),
        }
    }
}

/// A cost with some prices replaced.
#[derive(Debug)]
pub struct Prices {
    pub prices: FxHashMap<String, u32>,
    pub others: Arc<dyn Cost>,
}

impl Cost for Prices {
    fn price(&self, symbol: Symbol<'_>) -> u32 {
        let names: &[&str] = match symbol {
            Symbol::Number(_) => &[],
            Symbol::Variable(name) | Symbol::Call(name) => &[name],
            Symbol::Neg => &["neg"],
            Symbol::Add => &["+", "-"],
            Symbol::Mul => &["*"],
            Symbol::Div => &["/"],
            Symbol::Pow(_) => &["^"],
        };
        let own = names.iter().find_map(|&name| self.prices.get(name).copied());
        own.unwrap_or_else(|| self.others.price(symbol))
    }

    fn shares_subexpressions(&self) -> bool {
        self.others.shares_subexpressions()
    }

    fn is_for_readers(&self) -> bool {
        self.others.is_for_readers()
    }
}

/// How `simplify` searches.
#[derive(Clone, Debug)]
pub struct Search {
    pub effort: Effort,
    pub cost: Arc<dyn Cost>,
    pub candidates: bool,
    pub left_out: Vec<Source>,
}

impl Search {
    pub fn uses(&self, source: Source) -> bool {
        !self.left_out.contains(&source)
    }
}

impl Default for Search {
    fn default() -> Self {
        Self {
            effort: Effort::default(),
            cost: Arc::new(Size),
            candidates: true,
            left_out: Vec::new(),
        }
    }
}

//! Rewrite rules: the built-in packs, and rules read from text.
//!
//! Invariant: every [`Rule`] is an identity of the ring and field axioms. The normalizer proves a
//! user's rule as it loads, and the tests prove the packs.

mod check;
mod parse;

use std::fmt;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::Expr;

/// One direction of one line of a rule file. Pattern variables are variables named `?a`.
pub(crate) struct Rule {
    pub name: String,
    pub lhs: Expr,
    pub rhs: Expr,
    pub guards: Vec<Guard>,
    /// The bytes of the rule in its text.
    span: std::ops::Range<usize>,
}

/// A condition on what pattern variables match. One that is not proved does not hold.
#[derive(Clone)]
pub(crate) struct Guard {
    pub test: Test,
    pub variables: Vec<String>,
}

#[derive(Clone, Copy)]
pub(crate) enum Test {
    Nonzero,
    Constant,
    Integer,
    Positive,
    /// The second variable matched a variable, which the first's match does not depend on.
    Free,
}

/// A built-in rule file. It is parsed when a job first needs it.
struct Pack {
    name: &'static str,
    text: &'static str,
    rules: OnceLock<Result<Vec<Rule>>>,
}

static PACKS: [Pack; 2] = [
    Pack { name: "ring", text: include_str!("../../rules/ring.rules"), rules: OnceLock::new() },
    Pack { name: "field", text: include_str!("../../rules/field.rules"), rules: OnceLock::new() },
];

/// The rewrite rules that [`Engine::simplify`](crate::Engine::simplify) may use.
///
/// The default is every built-in pack. Parse a text in the rule format to add your own. Each rule
/// is proved as it loads, so rules can change which form you get but never its value.
///
/// ```
/// use ringfold::{Engine, Rules};
///
/// let mine: Rules = "cubes: (?a - ?b)*(?a^2 + ?a*?b + ?b^2) => ?a^3 - ?b^3".parse()?;
/// let engine = Engine::new().with_rules(Rules::default().and(mine));
///
/// let refused = "dream: (?a + ?b)^2 => ?a^2 + ?b^2".parse::<Rules>().unwrap_err();
/// assert!(refused.message().contains("`dream` is false"));
/// # Ok::<(), ringfold::Error>(())
/// ```
#[derive(Clone)]
pub struct Rules(Vec<Source>);

#[derive(Clone)]
enum Source {
    Pack(&'static Pack),
    Text(Arc<[Rule]>),
}

impl Rules {
    /// No rules. The normalizers still do their work.
    pub fn none() -> Self {
        Self(Vec::new())
    }

    /// One built-in pack: `ring` or `field`.
    ///
    /// # Errors
    /// `Usage`, if there is no such pack.
    pub fn pack(name: &str) -> Result<Self> {
        let pack = PACKS.iter().find(|pack| pack.name == name).ok_or_else(|| {
            let names = PACKS.each_ref().map(|pack| pack.name).join(", ");
            Error::usage(format!("there is no rule pack `{name}`; the packs are {names}"))
        })?;
        Ok(Self(vec![Source::Pack(pack)]))
    }

    /// These rules, then the others.
    #[must_use]
    pub fn and(mut self, others: Self) -> Self {
        self.0.extend(others.0);
        self
    }

    pub(crate) fn list(&self) -> Result<Vec<&Rule>> {
        let mut list = Vec::new();
        for source in &self.0 {
            match source {
                Source::Text(rules) => list.extend(rules.iter()),
                Source::Pack(pack) => {
                    let parsed =
                        pack.rules.get_or_init(|| parse::rules(pack.text, &Budget::default()));
                    list.extend(parsed.as_ref().map_err(Error::clone)?);
                }
            }
        }
        Ok(list)
    }
}

impl Default for Rules {
    fn default() -> Self {
        Self(PACKS.iter().map(Source::Pack).collect())
    }
}

impl FromStr for Rules {
    type Err = Error;

    /// Reads and proves the rules in a text. A fault is a `Rule` error with its position.
    fn from_str(text: &str) -> Result<Self> {
        let budget = Budget::default();
        let rules = parse::rules(text, &budget)?;
        for rule in &rules {
            check::prove(rule, &budget).map_err(|error| error.at(text, rule.span.clone()))?;
        }
        Ok(Self(vec![Source::Text(rules.into())]))
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = f.debug_list();
        for source in &self.0 {
            match source {
                Source::Pack(pack) => list.entry(&format_args!("pack {}", pack.name)),
                Source::Text(rules) => list.entries(rules.iter().map(|rule| &rule.name)),
            };
        }
        list.finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_packs_load_as_a_users_file_does() {
        for pack in &PACKS {
            let proved: Rules = pack.text.parse().unwrap();
            assert!(proved.list().unwrap().len() > 10, "{}", pack.name);
        }
    }
}

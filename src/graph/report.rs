//! What a run of the rules did, as data for users.

use std::fmt;

/// One round of saturation: every rule is searched for, and then every match is applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Iteration {
    /// The nodes in the e-graph at its end.
    pub nodes: usize,
    /// The classes in the e-graph at its end.
    pub classes: usize,
}

/// What one rule did in a run. The two directions of a rule count together.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct RuleUse {
    /// The rule's name.
    pub name: String,
    /// How often its left side was found. A match is found again in each later iteration.
    pub matches: u64,
    /// The matches that were passed over, because a guard or a new divisor was not proved.
    pub blocked: u64,
    /// The matches that joined two classes, or gave one a new term. A rule with none never fired.
    pub merges: u64,
}

/// Why a run ended. It displays as its name in lower case, such as `node-limit`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Stop {
    /// Every match was applied, and none changed anything.
    Saturated,
    /// The two expressions that were compared are in one class.
    Proved,
    /// The last iteration that was allowed still changed the e-graph.
    IterationLimit,
    /// The rules added as many nodes as were allowed.
    NodeLimit,
    /// Nothing changed, but the search for some rule was too long to finish.
    MatchLimit,
    /// The budget ended.
    Budget,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Saturated => "saturated",
            Self::Proved => "proved",
            Self::IterationLimit => "iteration-limit",
            Self::NodeLimit => "node-limit",
            Self::MatchLimit => "match-limit",
            Self::Budget => "budget",
        })
    }
}

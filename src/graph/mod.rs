//! The e-graph modulo algebra, and the only module that names egg.
//!
//! | Files | Job |
//! |---|---|
//! | `classes`, `language`, `analysis` | Terms in classes: congruence, constants, fingerprints |
//! | `forms`, `plan` | Forms as terms, and an equation used on a form |
//! | `relations`, `values` | Merges become relations, and relations merges |
//! | `core`, `theory` | The graph that holds those, and the one for a job |
//! | `matching`, `instance`, `rewriter` | From a rule to an equation |
//! | `rewrite`, `saturate`, `search` | Left to right; all at once; and best first, for a small form |
//! | `record`, `explain` | Why terms are equal |
//! | `extract`, `picture`, `report`, `history`, `convert` | What comes out |

mod analysis;
mod classes;
pub mod convert;
mod copies;
mod core;
mod explain;
mod extract;
mod forms;
mod history;
mod instance;
mod language;
mod matching;
mod picture;
mod plan;
mod record;
mod relations;
mod report;
mod rewrite;
mod rewriter;
mod saturate;
mod search;
#[cfg(test)]
mod tests;
mod theory;
mod tuning;
mod values;

pub use core::{Algebra, EGraph, State};

pub use extract::{extract, extract_shared, offer_values};
pub use forms::Path;
pub use history::{Merge, Stage};
pub use instance::find;
pub use picture::{EGraphView, ENodeView};
pub use report::{Iteration, RuleUse, Stop};
pub use rewrite::Unfinished;
pub use rewriter::Rewriter;
pub use saturate::{Limits, Run};
pub use search::Patience;
pub use theory::Theory;
pub use tuning::NODE_COST;

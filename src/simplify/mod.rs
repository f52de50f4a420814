//! `simplify`: candidates meet in the graph, and extraction combines the best of them.
//!
//! | Files | Job |
//! |---|---|
//! | `plan` | Which of the searches below an input gets |
//! | `turns` | Candidates that need a proof, from axioms and facts. They take turns with algebra |
//! | `functions/` | Candidates from the meanings of functions |
//! | `algebra`, `modulo` | Algebra over Q and elsewhere, and the conditions |
//! | `pass`, `sources` | One pass over Q, and its sources of candidates with the input's form |
//! | `shapes/` | The largest source: a search through groupings and factorizations |
//! | `readable/` | The arrangement that a textbook would print |
//! | `sharing`, `assignments`, `program` | The last touches to a term, or to several |

mod algebra;
mod assignments;
mod effort;
mod functions;
mod job;
mod modulo;
mod over_q;
mod pass;
mod plan;
mod program;
mod readable;
mod shapes;
mod sharing;
mod sources;
mod tuning;
mod turns;

pub use assignments::Assignments;
pub use effort::{Effort, Prices, Search, Source};
pub use job::{Job, Simplified};
pub use plan::simplify;
pub use program::Program;
pub use readable::arrange;

//! One request and one reply for every op, as the command, its batches and its prompt use them.
//!
//! ```
//! let mut line = Vec::new();
//! ringfold::request::answer(r#"{"op": "gcd", "args": ["12", "18"]}"#, None).write(&mut line)?;
//! assert_eq!(line, b"{\"result\":\"6\"}\n");
//! # Ok::<(), std::io::Error>(())
//! ```

mod answer;
mod arguments;
mod assumptions;
mod calculus;
mod failure;
mod fields;
mod json;
mod letters;
mod op;
mod ops;
mod options;
mod own_options;
mod reply;
mod series;
mod simplify;
mod workbench;

pub use arguments::between_commas;
pub use failure::Failure;
pub use fields::{Request, RuleFile, Scope, Seconds};
pub use json::{answer, read};
pub use op::Op;
pub use ops::{engine, run};
pub use reply::{JsonLine, Reply};

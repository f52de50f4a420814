//! LaTeX, in both directions. What is written reads back with the same value.

mod calls;
mod letters;
mod lexer;
mod numbers;
mod products;
mod read;
mod state;
mod write;

pub use write::text;

use super::parse::BYTE_COST;
use crate::budget::{Budget, times};
use crate::error::Result;
use crate::expr::Expr;
pub use state::Options;

/// The answer of [`Engine::parse_all_latex`](crate::Engine::parse_all_latex).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// One for each text.
    pub exprs: Vec<Expr>,
    /// Conventions that the texts left open, such as the base of a bare `\log`.
    pub warnings: Vec<String>,
}

/// Reads texts that belong together: `f(x)` is a product if `f` is a variable in any of them.
pub fn read(texts: &[&str], options: &Options, budget: &Budget) -> Result<Reading> {
    let (mut exprs, mut doubts, mut has_bare_log) = (Vec::new(), Vec::new(), false);
    let mut variables = options.declared.clone();
    for (index, text) in texts.iter().enumerate() {
        budget.spend(times([text.len(), 4 * BYTE_COST]))?;
        let mut reader = state::Reader::new(text, options, budget);
        let root = reader.run().map_err(|error| error.in_input(index))?;
        variables.extend(reader.plain_uses.into_iter().filter(|own| own.1 > 0).map(|own| own.0));
        doubts.extend(reader.doubts.into_iter().map(|(name, error)| (name, error.in_input(index))));
        has_bare_log |= reader.has_bare_log;
        exprs.push(Expr::copy_of(&reader.arena, root));
    }
    if let Some((_, error)) = doubts.into_iter().find(|(name, _)| !variables.contains(name)) {
        return Err(error);
    }
    let warning =
        r"`\log` with no base is read as the natural logarithm; `\log_{10}` is the common one";
    Ok(Reading { exprs, warnings: Vec::from_iter(has_bare_log.then(|| warning.into())) })
}

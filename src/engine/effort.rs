//! The options of `simplify`.

/// How `simplify` searches.
#[derive(Clone, Debug, Default)]
pub(crate) struct Search {}

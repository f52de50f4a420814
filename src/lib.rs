//! An exact algebraic simplifier.

mod budget;
mod error;
mod fraction;
mod poly;
mod ring;
#[cfg(test)]
mod testing;

pub use error::{Error, ErrorKind, Position, Result};

type FxIndexMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
type FxIndexSet<K> = indexmap::IndexSet<K, rustc_hash::FxBuildHasher>;

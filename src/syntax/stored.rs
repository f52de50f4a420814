//! Expressions and numbers for serde. Each is a string of the text that it displays as.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::parse::BYTE_COST;
use crate::budget::DEFAULT_UNITS;
use crate::expr::{Expr, Number};

/// Shared subterms are written out, and nothing is written that the parser could not afford.
const MOST_BYTES: u64 = DEFAULT_UNITS / BYTE_COST as u64 / 2;

impl Serialize for Expr {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.arena().text_lengths()[self.root().index()] > MOST_BYTES {
            let cause = format!("the text of this expression is longer than {MOST_BYTES} bytes");
            return Err(ser::Error::custom(cause));
        }
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Expr {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}

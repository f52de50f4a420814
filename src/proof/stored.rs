//! Proofs as they are stored: serde's `{"steps": [...]}`, the command's list of steps, or a whole
//! reply. Each reader takes all three.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

/// The steps, with expressions of type `E`.
#[derive(Clone)]
pub struct StoredProof<E>(pub Vec<StoredStep<E>>);

#[derive(Clone, Deserialize)]
#[serde(rename = "Step", bound = "E: Deserialize<'de>")]
pub struct StoredStep<E> {
    pub expr: E,
    #[serde(default)]
    pub by: String,
    #[serde(default = "Substitution::none")]
    pub substitution: Substitution<E>,
    #[serde(default)]
    pub guards: Vec<String>,
    #[serde(default)]
    pub reversed: bool,
}

/// A list of pairs, or a map.
#[derive(Clone)]
pub struct Substitution<E>(pub Vec<(String, E)>);

impl<E> Substitution<E> {
    fn none() -> Self {
        Self(Vec::new())
    }
}

#[derive(Deserialize)]
#[serde(rename = "Proof", bound = "E: Deserialize<'de>")]
struct Wrapped<E> {
    #[serde(alias = "proof")]
    steps: Vec<StoredStep<E>>,
}

/// Reads a `T` from a list or a map.
struct Either<T>(PhantomData<T>);

impl<'de, E: Deserialize<'de>> Deserialize<'de> for StoredProof<E> {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        // A binary format cannot say what comes next.
        if source.is_human_readable() {
            return source.deserialize_any(Either::<Self>(PhantomData));
        }
        Wrapped::deserialize(source).map(|proof| Self(proof.steps))
    }
}

impl<'de, E: Deserialize<'de>> Visitor<'de> for Either<StoredProof<E>> {
    type Value = StoredProof<E>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of steps, or an object with one in `steps` or `proof`")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(list)).map(StoredProof)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
        Wrapped::deserialize(MapAccessDeserializer::new(map)).map(|proof| StoredProof(proof.steps))
    }
}

impl<'de, E: Deserialize<'de>> Deserialize<'de> for Substitution<E> {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        if source.is_human_readable() {
            return source.deserialize_any(Either::<Self>(PhantomData));
        }
        Vec::deserialize(source).map(Self)
    }
}

impl<'de, E: Deserialize<'de>> Visitor<'de> for Either<Substitution<E>> {
    type Value = Substitution<E>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a term for each variable, as an object or a list of pairs")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(list)).map(Substitution)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let pairs = std::iter::from_fn(|| map.next_entry().transpose());
        pairs.collect::<Result<_, _>>().map(Substitution)
    }
}

//! A reply, as JSON and as notes for people.

use serde::Serialize;
use serde_json::{Map, Value};

use crate::failure::Failure;

#[derive(Default, Serialize)]
pub struct Reply {
    pub result: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub numerator: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub denominator: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Map<String, Value>>,
    /// The witness's values for calls of unknown functions.
    #[serde(skip_serializing_if = "Map::is_empty")]
    pub witness_calls: Map<String, Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conditions: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stats: Option<Stats>,
    /// The exit status.
    #[serde(skip)]
    pub status: u8,
}

#[derive(Serialize)]
pub struct Stats {
    pub read_seconds: f64,
    pub compute_seconds: f64,
    pub print_seconds: f64,
}

impl Reply {
    /// All but the result, a line each.
    pub fn notes(&self) -> Vec<String> {
        let mut notes: Vec<String> =
            self.conditions.iter().flatten().map(|zero| format!("where {zero} != 0")).collect();
        let point = self.witness.iter().flatten().chain(&self.witness_calls);
        let values: Vec<_> = point
            .map(|(term, value)| format!("{term} = {}", value.as_str().unwrap_or_default()))
            .collect();
        if !values.is_empty() {
            notes.push(format!("at {}", values.join(", ")));
        }
        notes.extend(self.reason.clone());
        if let Some(Stats { read_seconds, compute_seconds, print_seconds }) = self.stats {
            notes.push(format!("read {read_seconds:.6} s, compute {compute_seconds:.6} s, print {print_seconds:.6} s"));
        }
        notes
    }
}

/// One line of the batch protocol, with its newline.
pub fn json_line(id: Option<&Value>, outcome: &Result<Reply, Failure>) -> Vec<u8> {
    #[derive(Serialize)]
    struct Line<'a> {
        #[serde(skip_serializing_if = "Option::is_none")]
        id: Option<&'a Value>,
        #[serde(flatten)]
        reply: Option<&'a Reply>,
        #[serde(skip_serializing_if = "Option::is_none")]
        error: Option<&'a Failure>,
    }
    let line = Line { id, reply: outcome.as_ref().ok(), error: outcome.as_ref().err() };
    let mut bytes = serde_json::to_vec(&line).expect("every key of a reply is a string");
    bytes.push(b'\n');
    bytes
}

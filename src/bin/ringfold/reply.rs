//! A reply, as JSON and as notes for people.

use serde::Serialize;
use serde_json::{Map, Value};

use crate::failure::Failure;

#[derive(Clone, Serialize)]
pub struct Reply {
    /// A text, or a list of texts.
    result: Value,
    #[serde(flatten)]
    fields: Map<String, Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stats: Option<Stats>,
    /// What a person sees instead of the result, a line each.
    #[serde(skip)]
    shown: Option<Vec<String>>,
    /// What a person is told besides the result, a line each.
    #[serde(skip)]
    pub notes: Vec<String>,
    /// The exit status.
    #[serde(skip)]
    pub status: u8,
}

#[derive(Clone, Serialize)]
pub struct Stats {
    pub read_seconds: f64,
    pub compute_seconds: f64,
    pub print_seconds: f64,
}

impl Reply {
    pub fn new(result: impl Into<Value>) -> Self {
        Self {
            result: result.into(),
            fields: Map::new(),
            stats: None,
            shown: None,
            notes: Vec::new(),
            status: 0,
        }
    }

    pub fn with(mut self, field: &str, value: impl Into<Value>) -> Self {
        self.fields.insert(field.into(), value.into());
        self
    }

    pub fn noting(mut self, note: String) -> Self {
        self.notes.push(note);
        self
    }

    pub fn shown_as(self, lines: Vec<String>) -> Self {
        Self { shown: Some(lines), ..self }
    }

    /// The result, with a line for each member of a list.
    pub fn plain_result(&self) -> String {
        if let Some(lines) = &self.shown {
            return lines.iter().flat_map(|line| [line, "\n"]).collect();
        }
        let texts =
            self.result.as_array().map_or(std::slice::from_ref(&self.result), Vec::as_slice);
        texts.iter().filter_map(Value::as_str).flat_map(|text| [text, "\n"]).collect()
    }

    pub fn plain_notes(&self) -> String {
        let stats = self.stats.as_ref().map(|Stats { read_seconds, compute_seconds, print_seconds }| {
            format!("read {read_seconds:.6} s, compute {compute_seconds:.6} s, print {print_seconds:.6} s")
        });
        self.notes.iter().chain(&stats).flat_map(|note| [note, "\n"]).collect()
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

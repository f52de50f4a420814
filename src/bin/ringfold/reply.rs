//! A reply, as JSON and as notes for people.

use ringfold::Expr;
use serde::Serialize;
use serde_json::{Map, Value, json};

use crate::failure::Failure;

#[derive(Clone)]
pub struct Reply {
    /// A text, or a list of texts.
    result: Value,
    fields: Map<String, Value>,
    pub stats: Option<Stats>,
    /// The result as expressions, for a prompt to name.
    pub values: Vec<Expr>,
    /// What a person sees instead of the result, a line each.
    shown: Option<Vec<String>>,
    /// What a person is told besides the result, a line each.
    pub notes: Vec<String>,
    /// The exit status.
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
            values: Vec::new(),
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

    /// Replaces the result by these texts: one for each member of a list, or just one.
    pub fn rewritten(self, texts: Vec<String>) -> Self {
        let result = if self.result.is_array() { texts.into() } else { texts.concat().into() };
        Self { result, shown: None, ..self }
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
    let (last, fields) = match outcome {
        Ok(reply) => {
            let others = reply.fields.iter().map(|(name, value)| (name.as_str(), value));
            let stats = reply.stats.as_ref().map(|stats| ("stats", json!(stats)));
            (stats, [("result", &reply.result)].into_iter().chain(others).collect())
        }
        Err(failure) => (Some(("error", json!(failure))), Vec::new()),
    };
    let texts = fields.iter().filter_map(|(_, value)| value.as_str());
    let mut line = Vec::with_capacity(texts.map(str::len).sum::<usize>() + 256);
    let last = last.as_ref().map(|(name, value)| (*name, value));
    for (name, value) in id.map(|id| ("id", id)).into_iter().chain(fields).chain(last) {
        let opening = if line.is_empty() { "{\"" } else { ",\"" };
        [opening, name, "\":"].iter().for_each(|part| line.extend(part.as_bytes()));
        // A polynomial may be megabytes with nothing to escape, and this test is many bytes a step.
        let is_special = |byte: u8| byte < b' ' || byte == b'"' || byte == b'\\';
        match value.as_str().filter(|text| !text.bytes().fold(false, |any, b| any | is_special(b)))
        {
            Some(text) => ["\"", text, "\""].iter().for_each(|part| line.extend(part.as_bytes())),
            None => serde_json::to_writer(&mut line, value).expect("a value has string keys"),
        }
    }
    line.extend(b"}\n");
    line
}

//! A reply, as JSON and as notes for people.

use std::io::{self, BufWriter, Write};
use std::sync::Arc;

use crate::Expr;
use indexmap::IndexMap;
use serde::Serialize;
use serde_json::{Value, json};

use super::failure::Failure;

/// The most that is gathered for one write.
const BUFFER_BYTES: usize = 8 << 10;

/// The answer to a request.
#[derive(Clone)]
pub struct Reply {
    /// A text, or a list of texts.
    result: Arc<Value>,
    fields: IndexMap<&'static str, Arc<Value>>,
    pub(super) stats: Option<Stats>,
    /// The result as expressions, for a prompt to name.
    pub values: Vec<Expr>,
    /// What a person sees instead of the result, a line each.
    shown: Option<Vec<String>>,
    /// What a person is told besides the result, a line each.
    pub(super) notes: Vec<String>,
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
    pub(super) fn new(result: impl Into<Value>) -> Self {
        Self {
            result: Arc::new(result.into()),
            fields: IndexMap::new(),
            stats: None,
            values: Vec::new(),
            shown: None,
            notes: Vec::new(),
            status: 0,
        }
    }

    pub(super) fn with(mut self, field: &'static str, value: impl Into<Value>) -> Self {
        self.fields.insert(field, Arc::new(value.into()));
        self
    }

    /// Gives the result a second name, without a copy.
    pub(super) fn with_result_as(mut self, field: &'static str) -> Self {
        self.fields.insert(field, Arc::clone(&self.result));
        self
    }

    pub(super) fn noting(mut self, note: String) -> Self {
        self.notes.push(note);
        self
    }

    /// Replaces the result by these texts: one for each member of a list, or just one.
    pub(super) fn rewritten(self, texts: Vec<String>) -> Self {
        if self.result.is_array() { self.replaced(texts) } else { self.replaced(texts.concat()) }
    }

    pub(super) fn replaced(self, result: impl Into<Value>) -> Self {
        Self { result: Arc::new(result.into()), shown: None, ..self }
    }

    pub(super) fn shown_as(self, lines: Vec<String>) -> Self {
        Self { shown: Some(lines), ..self }
    }

    /// The result, with a line for each member of a list.
    pub fn plain_result(&self) -> String {
        if let Some(lines) = &self.shown {
            return lines.iter().flat_map(|line| [line, "\n"]).collect();
        }
        let texts =
            self.result.as_array().map_or(std::slice::from_ref(&*self.result), Vec::as_slice);
        texts.iter().filter_map(Value::as_str).flat_map(|text| [text, "\n"]).collect()
    }

    /// What a person is told besides the result.
    pub fn plain_notes(&self) -> String {
        let stats = self.stats.as_ref().map(|Stats { read_seconds, compute_seconds, print_seconds }| {
            format!("read {read_seconds:.6} s, compute {compute_seconds:.6} s, print {print_seconds:.6} s")
        });
        self.notes.iter().chain(&stats).flat_map(|note| [note, "\n"]).collect()
    }
}

/// One line of the batch protocol.
pub struct JsonLine {
    /// As the request wrote it, so that no digit of a number is lost.
    pub(super) id: Option<String>,
    fields: Vec<(&'static str, Arc<Value>)>,
}

impl JsonLine {
    /// The line for a reply or a failure.
    pub fn new(outcome: Result<Reply, Failure>) -> Self {
        let mut fields = Vec::new();
        match outcome {
            Ok(reply) => {
                fields.push(("result", reply.result));
                fields.extend(reply.fields);
                fields.extend(reply.stats.map(|stats| ("stats", Arc::new(json!(stats)))));
            }
            Err(failure) => fields.push(("error", Arc::new(json!(failure)))),
        }
        Self { id: None, fields }
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        fn bytes(value: &Value) -> usize {
            size_of::<Value>()
                + match value {
                    Value::String(text) => text.len(),
                    Value::Array(list) => list.iter().map(bytes).sum(),
                    Value::Object(map) => map.iter().map(|(key, v)| key.len() + bytes(v)).sum(),
                    Value::Null | Value::Bool(_) | Value::Number(_) => 0,
                }
        }
        let id = self.id.as_ref().map_or(0, String::len);
        id + self.fields.iter().map(|(_, value)| bytes(value)).sum::<usize>()
    }

    /// Writes and flushes the line, with its newline. A long text goes out without a copy.
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(self.bytes().min(BUFFER_BYTES), out);
        out.write_all(b"{")?;
        self.id.iter().try_for_each(|id| write!(out, "\"id\":{id},"))?;
        for (index, (name, value)) in self.fields.iter().enumerate() {
            write!(out, "{}\"{name}\":", if index == 0 { "" } else { "," })?;
            // A polynomial may be megabytes with nothing to escape, and this test is many bytes a step.
            let is_special = |byte: u8| byte < b' ' || byte == b'"' || byte == b'\\';
            match value
                .as_str()
                .filter(|text| !text.bytes().fold(false, |any, b| any | is_special(b)))
            {
                Some(text) => write!(out, "\"{text}\"")?,
                None => serde_json::to_writer(&mut out, &**value)?,
            }
        }
        out.write_all(b"}\n")?;
        out.flush()
    }
}

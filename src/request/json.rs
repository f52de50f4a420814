//! A request as one JSON object.

use std::collections::BTreeMap;
use std::panic;

use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::failure::Failure;
use super::fields::{Request, Seconds};
use super::ops;
use super::reply::JsonLine;

/// The reply to a request in JSON, with `timeout` if it has none of its own. It never panics.
pub fn answer(line: &str, timeout: Option<Seconds>) -> JsonLine {
    let mut fields = match fields(line) {
        Ok(fields) => fields,
        Err(failure) => return JsonLine::new(Err(failure)),
    };
    let id = fields.remove("id").map(|id| id.get().replace(['\n', '\r'], " "));
    let mut reply = JsonLine::new(request(fields).and_then(|mut request| {
        request.timeout = request.timeout.or(timeout);
        // A defect must not cost the other requests their replies.
        panic::catch_unwind(|| ops::run(&request)).unwrap_or_else(|_| Err(Failure::internal()))
    }));
    reply.id = id;
    reply
}

/// Reads a request in JSON, which has no `id`.
///
/// # Errors
/// If it is no object, or a field is unknown or malformed. The message names the field.
pub fn read(line: &str) -> Result<Request, Failure> {
    request(fields(line)?)
}

fn fields(line: &str) -> Result<BTreeMap<String, &RawValue>, Failure> {
    serde_json::from_str(line.trim_start_matches('\u{feff}')).map_err(|error| {
        let cause = if error.is_data() { String::new() } else { format!(": {error}") };
        Failure::usage(format!("a request is one JSON object on one line{cause}"))
    })
}

fn request(fields: BTreeMap<String, &RawValue>) -> Result<Request, Failure> {
    let bad = |error: String| Failure::usage(format!("bad request: {error}"));
    let mut object = Map::new();
    for (name, raw) in fields {
        let text = raw.get();
        let is_number = text.starts_with(|c: char| c == '-' || c.is_ascii_digit());
        let value = match serde_json::from_str::<Value>(text) {
            Ok(value) if !is_number || value.is_i64() || value.is_u64() => value,
            Err(error) if !is_number => return Err(bad(format!("{name}: {error}"))),
            // A double would round it.
            _ => text.into(),
        };
        object.insert(name, value);
    }
    serde_path_to_error::deserialize(Value::Object(object)).map_err(|error| bad(error.to_string()))
}

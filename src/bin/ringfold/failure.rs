//! Errors as the command reports them.

use std::io::{self, Write};

use ringfold::Position;
use serde::Serialize;

/// The exit status for any error.
pub const STATUS: u8 = 2;

/// How many characters of a faulty line are shown on each side of the fault.
const CONTEXT: usize = 36;

#[derive(Serialize)]
pub struct Failure {
    kind: String,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    position: Option<Place>,
    /// The faulty line, and under it a mark at the fault.
    #[serde(skip)]
    picture: Option<Box<str>>,
}

#[derive(Serialize)]
struct Place {
    /// Which argument, counted from 0; none for a place in rules.
    #[serde(skip_serializing_if = "Option::is_none")]
    argument: Option<usize>,
    line: usize,
    column: usize,
}

impl Failure {
    pub fn new(kind: &str, message: impl Into<String>) -> Self {
        Self { kind: kind.into(), message: message.into(), position: None, picture: None }
    }

    pub fn usage(message: impl Into<String>) -> Self {
        Self::new("usage", message)
    }

    pub fn internal() -> Self {
        Self::new("internal", "a defect in ringfold stopped this request")
    }

    pub fn io(what: &str, error: &io::Error) -> Self {
        Self::new("io", format!("{what}: {error}"))
    }

    /// An error from reading `text`, which has a `name` if it needs one.
    pub fn in_text(
        error: &ringfold::Error,
        text: &str,
        name: Option<&str>,
        argument: Option<usize>,
    ) -> Self {
        let message = name.map_or_else(|| error.to_string(), |name| format!("{name}, {error}"));
        Self {
            position: error.position().map(|at| Place {
                argument,
                line: at.line,
                column: at.column,
            }),
            picture: error.position().map(|at| picture(text, at).into()),
            ..Self::new(&error.kind().to_string(), message)
        }
    }

    /// Tells a person, and gives the exit status.
    pub fn report(&self) -> u8 {
        let picture = self.picture.as_deref().unwrap_or_default();
        // With standard error closed there is nobody left to tell.
        let _ = writeln!(io::stderr(), "error ({}): {}{picture}", self.kind, self.message);
        STATUS
    }
}

impl From<ringfold::Error> for Failure {
    fn from(error: ringfold::Error) -> Self {
        Self::new(&error.kind().to_string(), error.to_string())
    }
}

fn picture(text: &str, at: &Position) -> String {
    let in_line = |c: &char| !matches!(c, '\n' | '\r');
    let shown = |c: char| if c.is_control() { ' ' } else { c };
    let (before, after) = text.split_at(at.span.start);
    let mut before: Vec<char> =
        before.chars().rev().take_while(in_line).take(CONTEXT).map(shown).collect();
    before.reverse();
    let after: String =
        after.chars().take_while(in_line).take(2 * CONTEXT - before.len()).map(shown).collect();
    let width = text[at.span.clone()].chars().take(after.chars().count()).count().max(1);
    format!(
        "\n  {}{after}\n  {}{}",
        String::from_iter(&before),
        " ".repeat(before.len()),
        "^".repeat(width)
    )
}

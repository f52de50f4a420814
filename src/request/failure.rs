//! Errors as a reply reports them.

use std::{fmt, io};

use crate::Position;
use serde::Serialize;

/// How many characters of a faulty line are shown on each side of the fault.
const CONTEXT: usize = 36;

/// Why a request has no reply. It displays with the faulty line, if there is one.
#[derive(Debug, Serialize)]
pub struct Failure {
    kind: String,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    position: Option<Place>,
    /// The faulty line, and under it a mark at the fault.
    #[serde(skip)]
    picture: Option<Box<str>>,
}

#[derive(Debug, Serialize)]
struct Place {
    /// Which argument, counted from 0; none for a place in rules.
    #[serde(skip_serializing_if = "Option::is_none")]
    argument: Option<usize>,
    line: usize,
    column: usize,
}

impl Failure {
    /// A failure of some [kind](Self::kind).
    pub fn new(kind: &str, message: impl Into<String>) -> Self {
        Self { kind: kind.into(), message: message.into(), position: None, picture: None }
    }

    /// A request that does not fit its op.
    pub fn usage(message: impl Into<String>) -> Self {
        Self::new("usage", message)
    }

    /// A defect.
    pub fn internal() -> Self {
        Self::new("internal", "a defect in ringfold stopped this request")
    }

    /// `what` could not be read or written.
    pub fn io(what: &str, error: &io::Error) -> Self {
        Self::new("io", format!("{what}: {error}"))
    }

    /// An error from reading `text`, which has a `name` if it needs one.
    pub(super) fn in_text(
        error: &crate::Error,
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

    /// The class of the error: `io`, `internal`, or the name of an [`ErrorKind`](crate::ErrorKind).
    pub fn kind(&self) -> &str {
        &self.kind
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let picture = self.picture.as_deref().unwrap_or_default();
        write!(f, "error ({}): {}{picture}", self.kind, self.message)
    }
}

impl std::error::Error for Failure {}

impl From<crate::Error> for Failure {
    fn from(error: crate::Error) -> Self {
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

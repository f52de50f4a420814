//! The one error type, and the place in a text that an error points at.

use std::fmt;
use std::ops::Range;

/// A result whose error is ringfold's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a job has no answer.
///
/// ```
/// use ringfold::{ErrorKind, Expr};
///
/// let error = "x + * y".parse::<Expr>().unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Syntax);
/// assert_eq!(error.position().map(|at| at.column), Some(5));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[error("{}{}", .0.position.as_ref().map_or(String::new(), |at| format!("{at}: ")), .0.message)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Details {
    kind: ErrorKind,
    message: String,
    position: Option<Position>,
}

/// The classes of [`Error`]. Each displays as its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not an expression, or has two readings.
    Syntax,
    /// Mathematics has no answer, as for a division by zero.
    Undefined,
    /// An answer may exist, but it is past a limit that the message names.
    Limit,
    /// A rule is malformed or false.
    Rule,
    /// An option or an argument does not fit the job.
    Usage,
}

/// A place in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Position {
    /// Which text, counted from 0, when several were parsed together.
    pub input: usize,
    /// The line, counted from 1.
    pub line: usize,
    /// The character within the line, counted from 1.
    pub column: usize,
    /// The bytes of the text that are at fault.
    pub span: Range<usize>,
}

impl Error {
    /// The class of this error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, without the position.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The place at fault, if the error arose while reading a text.
    pub fn position(&self) -> Option<&Position> {
        self.0.position.as_ref()
    }

    /// An error with no position, such as a ring of your own may return.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), position: None }))
    }

    pub(crate) fn syntax(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, message)
    }

    pub(crate) fn undefined(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Undefined, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn rule(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Rule, message)
    }

    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    /// Points the error at `span`, which lies on character boundaries of `text`.
    pub(crate) fn at(mut self, text: &str, span: Range<usize>) -> Self {
        let before = &text[..span.start];
        let line_start = before.rfind(['\n', '\r']).map_or(0, |newline| newline + 1);
        let line = 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let column = 1 + before[line_start..].chars().count();
        self.0.position = Some(Position { input: 0, line, column, span });
        self
    }

    pub(crate) fn in_input(mut self, input: usize) -> Self {
        if let Some(position) = &mut self.0.position {
            position.input = input;
        }
        self
    }
}

/// `None` for a value that mathematics does not give.
pub fn defined<T>(value: Result<T>) -> Result<Option<T>> {
    match value {
        Err(error) if error.kind() == ErrorKind::Undefined => Ok(None),
        value => value.map(Some),
    }
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Syntax => "syntax",
            Self::Undefined => "undefined",
            Self::Limit => "limit",
            Self::Rule => "rule",
            Self::Usage => "usage",
        })
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

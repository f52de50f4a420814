//! Guards: conditions on what pattern variables match. One that is not proved does not hold.

use std::sync::Arc;

use crate::error::Result;
use crate::expr::Number;
use crate::normal::{Form, Normalizer, Values, Zeros, as_number};

#[derive(Clone)]
pub struct Guard {
    pub test: Test,
    /// Its arguments, by their places among the rule's holes.
    pub holes: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Test {
    Nonzero,
    Constant,
    Integer,
    Real,
    Positive,
    /// The second hole matched a variable, which the first's match does not depend on.
    Free,
}

/// Each test, with its name and its number of arguments.
pub const TESTS: [(Test, &str, usize); 6] = [
    (Test::Nonzero, "nonzero", 1),
    (Test::Constant, "constant", 1),
    (Test::Integer, "integer", 1),
    (Test::Real, "real", 1),
    (Test::Positive, "positive", 1),
    (Test::Free, "free", 2),
];

impl Guard {
    /// Whether the guard is proved of its arguments' forms, at all points but the `poles`.
    pub fn holds(
        &self,
        forms: &[Arc<Form>],
        normalizer: &Normalizer,
        poles: &Zeros,
    ) -> Result<bool> {
        let form = &forms[0];
        Ok(match self.test {
            Test::Nonzero => normalizer.is_nonzero(form, poles)?,
            Test::Constant => as_number(form).is_some(),
            Test::Integer => as_number(form).as_ref().is_some_and(Number::is_integer),
            Test::Real => normalizer.values(form) >= Values::Real,
            Test::Positive => normalizer.values(form) == Values::Positive,
            Test::Free => normalizer.is_free_of(form, &forms[1]),
        })
    }

    /// The guard as it is written, with a text for each hole.
    pub fn text(&self, hole: impl Fn(usize) -> String) -> String {
        let name = TESTS.iter().find(|test| test.0 == self.test).map_or("", |test| test.1);
        let arguments: Vec<String> = self.holes.iter().map(|&index| hole(index)).collect();
        format!("{name}({})", arguments.join(", "))
    }
}

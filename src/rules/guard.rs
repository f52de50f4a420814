//! Guards: conditions on what pattern variables match. One that is not proved does not hold.

use super::{Ties, instantiate};
use crate::algebra::ring::Ring;
use crate::error::{Result, defined};
use crate::expr::{Expr, NodeId, Op};
use crate::normal::{Normalizer, Signs, Zeros, as_number, divisors, facts};

#[derive(Clone)]
pub struct Guard {
    pub test: Test,
    /// Patterns in the rule's variables.
    pub arguments: Vec<Expr>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Test {
    Nonzero,
    Constant,
    Integer,
    Real,
    Positive,
    /// The second argument is a variable, which the first does not depend on.
    Free,
    AtMost,
    AtLeast,
    Unequal,
    Less,
    Greater,
    /// The two are in one class. It may bind variables, so the matcher looks for it.
    Premise,
}

/// Each test that is written as a call, with its name and its number of arguments.
pub const CALLS: [(Test, &str, usize); 6] = [
    (Test::Nonzero, "nonzero", 1),
    (Test::Constant, "constant", 1),
    (Test::Integer, "integer", 1),
    (Test::Real, "real", 1),
    (Test::Positive, "positive", 1),
    (Test::Free, "free", 2),
];

/// Each test that stands between its arguments. A sign that starts another comes after it.
pub const SIGNS: [(Test, &str); 7] = [
    (Test::AtMost, "<="),
    (Test::AtLeast, ">="),
    (Test::Unequal, "!="),
    (Test::Less, "<"),
    (Test::Greater, ">"),
    (Test::Premise, "=="),
    (Test::Premise, "="),
];

impl Guard {
    /// Its arguments, with a term for each of the rule's `holes`.
    pub fn terms(
        &self,
        (holes, substitution): (&[String], &[NodeId]),
        normalizer: &mut Normalizer,
    ) -> Vec<NodeId> {
        let arena = normalizer.arena_mut();
        let term = |argument: &Expr| {
            instantiate(holes, (argument.arena(), argument.root()), |at| substitution[at], arena)
        };
        self.arguments.iter().map(term).collect()
    }

    /// Whether the guard is proved of its `terms`, at all points but the `poles`. For a premise this
    /// asks algebra alone.
    pub fn holds(
        &self,
        terms: &[NodeId],
        normalizer: &mut Normalizer,
        poles: &Zeros,
        ties: &Ties,
    ) -> Result<bool> {
        let term = match (self.test, terms) {
            (Test::Free, _) | (_, [_]) => terms[0],
            (Test::Less | Test::AtMost, _) => {
                normalizer.arena_mut().add_binary(Op::Sub, terms[1], terms[0])
            }
            _ => normalizer.arena_mut().add_binary(Op::Sub, terms[0], terms[1]),
        };
        let Some(form) = defined(normalizer.form(term))? else { return Ok(false) };
        // What the guard itself divides by must not vanish.
        if self.arguments.iter().any(|argument| argument.arena().len() > 1) {
            for divisor in divisors::written(normalizer, terms)? {
                let divisor = normalizer.form(divisor)?;
                if !facts::is_nonzero(normalizer, &divisor, poles)? {
                    return Ok(false);
                }
            }
        }
        let is_zero = normalizer.fractions().is_zero(&form);
        Ok(match self.test {
            Test::Nonzero | Test::Unequal => facts::is_nonzero(normalizer, &form, poles)?,
            Test::Constant => as_number(&form).is_some(),
            Test::Integer => facts::properties(normalizer, &form)?.is_integer,
            Test::Real => facts::properties(normalizer, &form)?.is(Signs::ANY),
            Test::Positive | Test::Less | Test::Greater => {
                facts::properties(normalizer, &form)?.is(Signs::POSITIVE)
            }
            Test::AtMost | Test::AtLeast => {
                facts::properties(normalizer, &form)?.is(Signs::AT_LEAST_ZERO)
            }
            Test::Premise => is_zero,
            Test::Free => {
                let variable = defined(normalizer.form(terms[1]))?;
                variable.is_some_and(|x| {
                    normalizer.is_free_of(&form, &x) && !ties.link(&form, &x, normalizer)
                })
            }
        })
    }

    /// The guard as it is written, with these texts for its arguments.
    pub fn text(&self, arguments: &[String]) -> String {
        let sign = SIGNS.iter().rfind(|sign| sign.0 == self.test);
        let name = CALLS.iter().find(|call| call.0 == self.test).map_or("", |call| call.1);
        match sign {
            Some((_, sign)) => arguments.join(&format!(" {sign} ")),
            None => format!("{name}({})", arguments.join(", ")),
        }
    }
}

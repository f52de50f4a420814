//! How a series starts: its first term, and its value at `t = 0`.
//!
//! A first coefficient that is zero in disguise, such as `sqrt(2)^2 - 2`, is passed over. That makes
//! a new step, because others may already rely on the coefficients of the old one.

use super::{Expander, Step, StepId};
use crate::algebra::ring::Ring;
use crate::algebra::series::{EXACT, MAX_ORDER};
use crate::error::{Error, Result};
use crate::normal::Form;

/// A search for a first term that has come this far asks the form whether there is none.
const SUSPICIOUS_REACH: i64 = 16;

/// The first term of a series, which is proved not to be zero.
pub(super) struct Leading {
    /// The series, with nothing before that term.
    pub step: StepId,
    pub degree: i64,
    pub coefficient: Form,
}

pub(super) enum Start {
    Pole(Leading),
    /// The value at `t = 0`.
    Value(Form),
}

impl Expander<'_> {
    /// The first term; `None` if the series is zero.
    pub(super) fn leading(&mut self, id: StepId) -> Result<Option<Leading>> {
        let mut step = id;
        let budget = self.ring.budget.clone();
        let outcome = budget.attempt(self.search_share, || self.search(id, &mut step))?;
        let Some((degree, coefficient)) = self.values[step].terms.first().cloned() else {
            return outcome.map(|()| None).ok_or_else(|| self.shows_no_term(id, step));
        };
        self.require_nonzero(&coefficient, self.values[step].as_monomial().is_some())?;
        self.meets_zero |= degree > 0;
        Ok(Some(Leading { step, degree, coefficient }))
    }

    pub(super) fn start(&mut self, id: StepId) -> Result<Start> {
        let mut step = self.past_hidden_zeros(id, 0)?;
        if self.values[step].valuation().is_none_or(|k| k >= 0) {
            self.reach(step, 1)?;
            step = self.past_hidden_zeros(step, 0)?;
        }
        Ok(match self.values[step].terms.first().cloned() {
            Some((degree @ ..0, coefficient)) => {
                self.require_nonzero(&coefficient, false)?;
                Start::Pole(Leading { step, degree, coefficient })
            }
            Some((0, value)) => Start::Value(value),
            _ => Start::Value(self.field().zero()),
        })
    }

    /// A series that [starts](Self::start) with a value, less that value.
    pub(super) fn tail(&mut self, id: StepId) -> Result<StepId> {
        if self.values[id].floor() > 0 { Ok(id) } else { self.push(Step::From(id, 1)) }
    }

    /// Doubles the reach until `step`, which has the value of `id`, shows a term or is zero.
    fn search(&mut self, id: StepId, step: &mut StepId) -> Result<()> {
        let mut reach = 1;
        loop {
            *step = self.past_hidden_zeros(*step, EXACT)?;
            let value = &self.values[*step];
            let (None, Some(known)) = (value.valuation(), value.precision()) else { return Ok(()) };
            self.refine(*step, (known + reach).min(MAX_ORDER))?;
            let is_stuck = self.values[*step].precision <= known;
            if (reach == SUSPICIOUS_REACH || is_stuck) && self.has_zero_form(id)? {
                *step = self.integer(0)?;
            } else if is_stuck {
                return Err(self.out_of_reach(*step));
            }
            reach = (2 * reach).min(MAX_ORDER);
        }
    }

    /// A series without those of its first known terms, below `t^end`, that are zero in disguise.
    pub(super) fn past_hidden_zeros(&mut self, id: StepId, end: i64) -> Result<StepId> {
        let (mut count, mut from) = (0, None);
        while let Some((k, c)) = self.values[id].below(end).get(count).cloned()
            && self.is_hidden_zero(&c)?
        {
            (count, from) = (count + 1, Some(k + 1));
        }
        from.map_or(Ok(id), |from| self.push(Step::From(id, from)))
    }

    fn shows_no_term(&mut self, id: StepId, step: StepId) -> Error {
        let source = self.sources.get(&id).map(|&node| self.normalizer.arena().excerpt(node));
        // A radicand that is zero, as in asin(x/x), leaves the term its value.
        self.site.is_singular = source.is_none();
        let subject = source.map_or_else(
            || format!("a divisor or a radicand in `{}`", self.site_text()),
            |source| format!("`{source}`"),
        );
        Error::limit(format!(
            "{subject} shows no term below degree {}, and may be zero; \
             raise the `budget` option to look further",
            self.values[step].precision
        ))
    }
}

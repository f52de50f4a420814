//! Whether a call of gamma or of the binomial has a value throughout a region.

use super::Region;
use crate::algebra::ring::Ring;
use crate::error::Result;
use crate::expr::{Expr, NodeId, Number, Op};
use crate::functions::Function;
use crate::normal::{Constant, Signs, as_number, facts};

/// The poles of gamma are followed over so many shifts, and multiples of the argument.
const MOST_STEPS: i64 = 4;

impl Region {
    /// `a*multiple - b + shift`, if that is a small integer.
    fn gap(&mut self, [a, b]: [NodeId; 2], multiple: i64, shift: i64) -> Result<Option<i64>> {
        let [a, b] = [self.normalizer.form(a)?, self.normalizer.form(b)?];
        let fractions = self.normalizer.fractions();
        let a = fractions.mul(&a, &fractions.integer(multiple.into()))?;
        let gap = as_number(&fractions.sub(&a, &b)?).as_ref().and_then(Number::to_i64);
        Ok(gap.map(|gap| gap.saturating_add(shift)))
    }

    fn shifted(&mut self, term: NodeId, shift: i64) -> NodeId {
        let arena = self.normalizer.arena_mut();
        let shift = arena.add_number(&shift.into(), false);
        arena.add_binary(Op::Add, term, shift)
    }

    /// Whether each pole of gamma at `argument + shift` is one of a call in the input.
    pub(super) fn follows_a_gamma(&mut self, argument: NodeId, shift: i64) -> Result<bool> {
        for (function, other_shift) in [(Function::Gamma, 0), (Function::Factorial, 1)] {
            for other in self.calls(function) {
                // If `m*z` is not below an argument of the input, a pole at `z` is one there too.
                for m in 1..=MOST_STEPS {
                    let Some(gap) = self.gap([argument, other[0]], m, m * shift - other_shift)?
                    else {
                        continue;
                    };
                    let mut is_clear = gap >= -MOST_STEPS;
                    for step in 0..(-gap).min(MOST_STEPS) {
                        let factor = self.shifted(argument, shift + step);
                        is_clear = is_clear && self.is_nonzero(factor)?;
                    }
                    if is_clear {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }

    /// Whether `z = argument + shift` is never 0 or a negative integer.
    pub(super) fn gamma_has_value(&mut self, argument: NodeId, shift: i64) -> Result<bool> {
        if self.follows_a_gamma(argument, shift)? {
            return Ok(true);
        }
        let z = self.shifted(argument, shift);
        let form = self.normalizer.form(z)?;
        let properties = facts::properties(&self.normalizer, &form)?;
        if properties.re == Signs::POSITIVE || !properties.im.meets(Signs::ZERO) {
            return Ok(true);
        }
        let setting = &self.normalizer.setting;
        let angle = setting.spelling(Constant::Pi) * Expr::copy_of(self.normalizer.arena(), z);
        let sine = self.normalizer.arena_mut().append(Expr::call("sin", [angle]).arena());
        self.is_nonzero(sine)
    }

    /// It has none only where `n` is a negative integer and `k` is not a natural number.
    pub(super) fn binomial_has_value(&mut self, [n, k]: [NodeId; 2]) -> Result<bool> {
        if self.normalizer.arena().signed_integer(k).is_some_and(|k| k >= 0) {
            return Ok(true);
        }
        for other in self.calls(Function::Binomial) {
            let gaps = [self.gap([n, other[0]], 1, 0)?, self.gap([k, other[1]], 1, 0)?];
            if gaps.iter().all(|gap| gap.is_some_and(|gap| gap >= 0)) {
                return Ok(true);
            }
        }
        self.gamma_has_value(n, 1)
    }
}

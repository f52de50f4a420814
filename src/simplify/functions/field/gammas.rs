//! Gamma and the factorial. Calls whose arguments differ by a small integer share one generator.

use num_traits::One;

use super::cover::Piece;
use super::model::Model;
use super::write::Writer;
use crate::error::Result;
use crate::expr::{NodeId, Op};
use crate::functions::Function;
use crate::normal::radicals::Value;
use crate::normal::{Constant, Q, q};
use crate::simplify::functions::linear::{Linear, call, multiple, power};
use crate::simplify::functions::tuning::{MOST_GAMMA_GAP, MOST_GAMMA_SHIFT};

impl Model<'_> {
    /// The operand of a call of gamma or the factorial, and what gamma's argument exceeds it by.
    pub fn as_gamma(&self, id: NodeId) -> Option<(NodeId, i64)> {
        let shift = match self.function(id)? {
            Function::Gamma => 0,
            Function::Factorial => 1,
            _ => return None,
        };
        Some((self.arena.children(id)[0], shift))
    }

    pub fn gamma(&mut self, id: NodeId, (operand, shift): (NodeId, i64)) -> Result<Value> {
        let z = self.field.sum(vec![self.value(operand)?, Value::integer(shift)])?;
        for k in 0..MOST_GAMMA_SHIFT {
            let factor = self.field.sum(vec![z.clone(), Value::integer(k)])?;
            self.divisors.extend((!factor.is_zero()).then_some(factor));
        }
        let varies = z.as_integer().is_none();
        for (other, known) in self.gammas.clone().into_iter().filter(|_| varies) {
            let gap = self.field.sum(vec![z.clone(), other.negated()])?;
            let gap = gap.as_integer().and_then(|gap| i64::try_from(gap).ok());
            let Some(gap) = gap.filter(|gap| gap.abs() <= MOST_GAMMA_GAP) else { continue };
            let mut value = known;
            for k in gap.min(0)..gap.max(0) {
                let factor = self.field.sum(vec![other.clone(), Value::integer(k)])?;
                let factor = self.field.pow(&factor, gap.signum())?;
                value = self.field.ring.mul(&value, &factor)?;
            }
            return Ok(value);
        }
        let value = self.opaque(id)?;
        self.gammas.push((z, value.clone()));
        self.divisors.push(value.clone());
        Ok(value)
    }
}

impl Writer<'_> {
    /// The neighbours of a call, and if a root of π is about its products by Gauss's formula.
    pub fn gamma_pieces(&mut self, atom: NodeId, has_pi: bool) -> Result<Vec<Piece>> {
        let Some((operand, shift)) = self.parts.model.as_gamma(atom) else { return Ok(Vec::new()) };
        let setting = self.parts.model.setting;
        let z = Linear::read(self.arena(), operand, setting).shifted(q(shift, 1));
        let mut pieces = Vec::new();
        for k in (-MOST_GAMMA_SHIFT..=MOST_GAMMA_SHIFT).filter(|&k| k != 0 && z.varies()) {
            let term = self.gamma_term(&z.shifted(q(k, 1)), shift == 1);
            pieces.extend(self.piece_like(term, term)?);
        }
        for m in [2, 3].into_iter().filter(|_| has_pi) {
            let calls = (0..m).map(|j| self.gamma_term(&z.shifted(q(j, 1)).times(&q(1, m)), false));
            let (calls, arena) = (Vec::from_iter(calls), self.arena());
            let term = multiple(arena, &Q::one(), calls);
            let pi = arena.append(setting.spelling(Constant::Pi).arena());
            let turn = multiple(arena, &q(2, 1), [pi]);
            let exponent = z.times(&q(-1, 1)).shifted(q(1, 2)).write(arena, setting);
            let base = arena.add_natural(m);
            let factors =
                [atom, power(arena, turn, &q(m - 1, 2)), arena.add_binary(Op::Pow, base, exponent)];
            let meaning = multiple(arena, &Q::one(), factors);
            pieces.extend(self.piece_like(term, meaning)?);
        }
        Ok(pieces)
    }

    /// The shorter spelling of gamma at `z`.
    fn gamma_term(&mut self, z: &Linear, prefers_factorial: bool) -> NodeId {
        let (setting, arena) = (self.parts.model.setting, self.arena());
        let mut terms = [("gamma", z), ("factorial", &z.shifted(q(-1, 1)))].map(|(name, z)| {
            let argument = z.write(arena, setting);
            call(arena, name, &[argument])
        });
        terms.rotate_left(usize::from(prefers_factorial));
        terms[usize::from(self.is_terse && self.size(terms[1]) < self.size(terms[0]))]
    }
}

//! The signs of terms: of constants by balls, and of all else by what is assumed.

use std::cmp::Ordering;

use super::spelling::enclose;
use crate::algebra::ball::Ball;
use crate::error::Result;
use crate::expr::{NodeId, Stored};
use crate::normal::tower::Signs;
use crate::normal::{Normalizer, Values};

/// The precisions at which a constant is enclosed. Most need only the first.
const PRECISIONS: [u32; 4] = [53, 200, 2000, 20_000];

impl Normalizer {
    pub fn has_variables(&self, term: NodeId) -> bool {
        let is_variable = |id| match self.arena.node(id) {
            Stored::Variable(name) => self.setting.constant(self.arena.name(name)).is_none(),
            _ => false,
        };
        self.arena.subterms(&[term], |_| false).into_iter().any(is_variable)
    }

    fn by_balls<T>(
        &mut self,
        term: NodeId,
        read: impl Fn(&Ball) -> Option<T>,
    ) -> Result<Option<T>> {
        if self.has_variables(term) {
            return Ok(None);
        }
        for bits in PRECISIONS {
            if let Some(answer) = read(&enclose(self, &[term], bits)?[&term]) {
                return Ok(Some(answer));
            }
            if bits == PRECISIONS[1] && self.is_zero(term)? == Some(true) {
                return Ok(read(&Ball::ZERO));
            }
        }
        Ok(None)
    }

    /// The sign of a term, if it is shown to be real and to have only one.
    pub fn known_sign(&mut self, term: NodeId) -> Result<Option<Ordering>> {
        let read = |z: &Ball| if z.im().contains_zero() { z.sign().map(Some) } else { Some(None) };
        if let Some(sign) = self.by_balls(term, read)? {
            return Ok(sign);
        }
        if self.has_variables(term) && !self.assumes_anything() {
            return Ok(None);
        }
        let form = self.form(term)?;
        let properties = self.properties(&form)?;
        let signs = [Ordering::Less, Ordering::Equal, Ordering::Greater];
        Ok(signs.into_iter().find(|&sign| properties.is(Signs::of(sign))))
    }

    /// Whether a term is real, if that is decided.
    pub fn known_real(&mut self, term: NodeId) -> Result<Option<bool>> {
        let read = |z: &Ball| (z.is_real() || !z.im().contains_zero()).then(|| z.is_real());
        if let Some(is_real) = self.by_balls(term, read)? {
            return Ok(Some(is_real));
        }
        let form = self.form(term)?;
        Ok(self.properties(&form)?.is(Signs::ANY).then_some(true))
    }

    fn assumes_anything(&self) -> bool {
        !self.setting.assumptions.is_empty() || self.setting.meanings.variables > Values::Complex
    }
}

//! What the field asks of its normalizer.

use std::cmp::Ordering;

use super::spelling::enclose;
use crate::algebra::ball::Ball;
use crate::error::Result;
use crate::expr::{NodeId, Stored};
use crate::functions::Function;
use crate::normal::{Form, Normalizer};

impl Normalizer {
    /// Whether a form is zero, if that is decided.
    pub(super) fn vanishes(&mut self, form: &Form) -> Result<Option<bool>> {
        self.is_zero_form(form)
    }

    pub fn has_variables(&self, term: NodeId) -> bool {
        let is_variable = |id| match self.arena.node(id) {
            Stored::Variable(name) => self.setting.constant(self.arena.name(name)).is_none(),
            _ => false,
        };
        self.arena.subterms(&[term], |_| false).into_iter().any(is_variable)
    }

    fn by_balls<T>(&self, term: NodeId, read: impl Fn(&Ball) -> Option<T>) -> Result<Option<T>> {
        for bits in [53, 200, 2000].into_iter().filter(|_| !self.has_variables(term)) {
            if let Some(answer) = read(&enclose(self, &[term], bits)?[&term]) {
                return Ok(Some(answer));
            }
        }
        Ok(None)
    }

    pub fn known_sign(&mut self, term: NodeId) -> Result<Option<Ordering>> {
        self.by_balls(term, Ball::sign)
    }

    pub fn known_real(&mut self, term: NodeId) -> Result<Option<bool>> {
        self.by_balls(term, |z| (z.is_real() || !z.im().contains_zero()).then(|| z.is_real()))
    }

    /// The table's own name for a function that has its meaning here.
    pub(super) fn table_name(&self, name: &str, arity: usize) -> Option<&'static str> {
        Function::named(name, arity)
            .filter(|_| !self.setting.meanings.redefined.contains(name))
            .map(Function::name)
    }
}

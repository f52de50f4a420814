//! What the field asks of its normalizer.

use crate::error::Result;
use crate::functions::Function;
use crate::normal::{Form, Normalizer};

impl Normalizer {
    /// Whether a form is zero, if that is decided.
    pub(super) fn vanishes(&mut self, form: &Form) -> Result<Option<bool>> {
        Ok(if form.numerator.is_empty() {
            Some(true)
        } else {
            self.require_divisor(form).ok().map(|()| false)
        })
    }

    /// The table's own name for a function that has its meaning here.
    pub(super) fn table_name(&self, name: &str, arity: usize) -> Option<&'static str> {
        Function::named(name, arity)
            .filter(|_| !self.setting.meanings.redefined.contains(name))
            .map(Function::name)
    }
}

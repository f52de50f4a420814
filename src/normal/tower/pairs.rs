//! Pairs of values whose logarithms add or subtract with no turn, for all complex arguments. They
//! spare the commonest identities, such as `sqrt(1 - z)*sqrt(1 + z) = sqrt(1 - z^2)`, a proof by cases.

use num_traits::{Signed, Zero};

use super::state::Tower;
use super::value::{Q, Value};
use crate::error::{Error, Result};

/// No more logarithms are compared with each other.
const MOST_LOGS: usize = 24;

impl Tower<'_> {
    /// Finds pairs that give a logarithm of this pass, and says whether there are new ones.
    ///
    /// `a + z` and `b - z` have arguments of opposite signs, and are not both negative if `a + b` is
    /// not. `a + z` and `b + z` have arguments of one sign, and for `a < b` the first is negative if
    /// the second is.
    pub(super) fn find_pairs(&mut self) -> Result<bool> {
        let logs = Vec::from_iter(
            self.pass.logs.keys().filter(|u| !self.is_constant(u)).take(MOST_LOGS).cloned(),
        );
        if logs.len() < 3 {
            return Ok(false);
        }
        let (mut lines, mut whole) = (Vec::new(), Vec::new());
        for u in &logs {
            let (shift, rest) = self.shift_and_rest(u)?;
            whole.push(self.direction(u)?.1);
            if !rest.is_zero() {
                lines.push((u, shift / rest.scale.abs(), rest));
            }
        }
        let known = self.case.pairs.len();
        for (u, a, z) in &lines {
            for (v, b, w) in lines.iter().filter(|line| line.2.unscaled() == z.unscaled()) {
                let e = match (z.scale.is_positive(), w.scale.is_positive()) {
                    (true, false) if a + b >= Q::zero() => 1,
                    (own, other) if own == other && a < b => -1,
                    _ => continue,
                };
                let product = self.ring.product([(*u, 1), (*v, e)])?;
                let (size, direction) = self.direction(&product)?;
                let is_free = |this: &mut Self, x| {
                    Ok::<_, Error>(
                        !this.case.pairs.contains_key(&direction)
                            && this.direction(x)?.1 != direction,
                    )
                };
                if whole.contains(&direction) && is_free(self, u)? && is_free(self, v)? {
                    self.case.pairs.insert(direction, ([u.times(&size.recip()), (*v).clone()], e));
                }
            }
        }
        Ok(self.case.pairs.len() > known)
    }

    /// A positive number, and a value with the scale 1 or -1 in lowest terms. Their product is `u`.
    fn direction(&mut self, u: &Value) -> Result<(Q, Value)> {
        let u = self.ring.lowest_terms(u)?;
        let size = if u.is_zero() { Q::from_integer(1.into()) } else { u.scale.abs() };
        Ok((size.clone(), u.times(&size.recip())))
    }

    /// The logarithm of a value that a pair gives.
    pub(super) fn log_by_pair(&mut self, w: &Value) -> Result<Option<Value>> {
        if self.case.pairs.is_empty() {
            return Ok(None);
        }
        let (size, direction) = self.direction(w)?;
        let Some(([u, v], e)) = self.case.pairs.get(&direction).cloned() else { return Ok(None) };
        let logs =
            self.budget().clone().nested(|| Ok([self.log(&u.times(&size))?, self.log(&v)?]))?;
        self.ring.add(&logs[0], &logs[1].times(&Q::from_integer(e.into()))).map(Some)
    }
}

//! Whether a term can vanish where some others do not.

use super::ring::Relation;
use super::state::Tower;
use super::value::Value;
use crate::algebra::poly::Poly;
use crate::algebra::ring::{IBig, Ring as _};
use crate::error::Result;
use crate::expr::Expr;
use crate::normal::Zeros;
use crate::normal::polys::{Polys, Scalars};

/// So many divisors that hold roots are multiplied together, since their product may hold none.
const MOST_CONJUGATES: usize = 8;

impl Tower<'_> {
    /// Whether `term` is proved not to vanish wherever it is defined and no divisor vanishes.
    pub fn vanishes_only_with(&mut self, term: &Expr, divisors: &[Expr]) -> Result<bool> {
        self.begin()?;
        let divisors: Vec<_> = divisors.iter().map(|d| self.lower(d)).collect::<Result<_>>()?;
        let term = self.lower(term)?;
        if self.pass.has_limits() || term.is_zero() {
            return Ok(false);
        }
        divisors.iter().for_each(|divisor| self.note_nonzero(divisor));
        let (mut pending, mut open) = (vec![term], Vec::new());
        while let Some(value) = pending.pop() {
            let [above, _] = value.above_and_below();
            let sums = above.factors.iter().map(|power| Value::factor(power.0));
            for base in sums.chain(above.monomial.iter().map(|power| Value::generator(power.0))) {
                match base.as_generator().map(|var| self.ring.relation(var).clone()) {
                    _ if self.is_nonzero(&base)? => {}
                    Some(Relation::Root(radicand)) => pending.push(radicand),
                    _ => open.push(base),
                }
            }
        }
        let excluded = self.excluded_zeros()?;
        for base in open {
            if !excluded.covers(&self.ring.expand(&base)?)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The zeros of what is known not to vanish, over Z\[i\] and with roots as variables.
    fn excluded_zeros(&self) -> Result<Zeros> {
        let ring = &self.ring;
        let mut zeros =
            Zeros::new(&Polys { integers: ring.polys.clone(), scalars: Scalars::Gaussian });
        let polys = self.case.nonzero.iter().filter(|value| value.is_laurent());
        let polys = polys.map(|value| ring.expand(value)).collect::<Result<Vec<_>>>()?;
        let is_radical = |poly: &&Poly<IBig>| poly.len() > 1 && ring.has_roots(poly);
        let radical = Vec::from_iter(polys.iter().filter(is_radical).take(MOST_CONJUGATES));
        let (mut products, mut all) = (Vec::new(), ring.polys.one());
        for (place, a) in radical.iter().enumerate() {
            for b in &radical[..place] {
                products.push(ring.reduce(ring.polys.mul(a, b)?)?);
            }
            all = ring.reduce(ring.polys.mul(&all, a)?)?;
        }
        products.push(all);
        let is_useful = |poly: &&Poly<IBig>| !poly.is_empty();
        polys.iter().chain(&products).filter(is_useful).try_for_each(|poly| zeros.insert(poly))?;
        Ok(zeros)
    }
}

//! Roots in the coefficient ring, with their multiplicities.

use super::{Factorable, Of, Poly, PolyRing, Var};
use crate::algebra::ring::{
    Field, GaloisField, IBig, IntegersModulo, Remainders, Representation, Ring, prime_powers,
};
use crate::budget::times;
use crate::error::{Error, Result};

/// The only variable of a nonzero polynomial.
fn only_variable<C>(a: &Poly<C>) -> Result<Var> {
    match a.degrees()[..] {
        _ if a.is_empty() => Err(Error::undefined("every value is a root of the zero polynomial")),
        [] => Ok(0),
        [only] => Ok(only.var()),
        _ => Err(Error::usage("roots in this ring are those of a polynomial in one variable")),
    }
}

impl<R: Factorable> PolyRing<R> {
    /// The roots in `R` of a polynomial in one variable, with their multiplicities.
    ///
    /// # Errors
    /// `Undefined` for zero; `Usage` if there are several variables.
    pub fn roots(&self, a: &Of<R>) -> Result<Vec<(R::Elem, u64)>> {
        let (var, mut roots) = (only_variable(a)?, Vec::new());
        for (factor, multiplicity) in
            R::linear_factors(self, a)?.iter().filter(|(factor, _)| factor.degree(var) == 1)
        {
            let constant =
                factor.coefficients().get(1).cloned().unwrap_or_else(|| self.base.zero());
            let root = self.base.divide(&self.base.neg(constant), &factor.coefficients()[0])?;
            roots.extend(root.map(|root| (root, multiplicity.unsigned_abs())));
        }
        Ok(roots)
    }
}

impl PolyRing<IntegersModulo> {
    /// All roots of a polynomial in one variable, in increasing order; there may be more than its
    /// degree. The multiplicity of `r` is the greatest `k` for which `(x - r)^k` divides it.
    ///
    /// # Errors
    /// `Undefined` for zero; `Usage` if there are several variables.
    pub fn roots(&self, a: &Poly<IBig>) -> Result<Vec<(IBig, u64)>> {
        let var = only_variable(a)?;
        let (mut moduli, mut lists) = (Vec::new(), Vec::new());
        for (prime, exponent) in prime_powers(self.base.modulus(), &self.budget)? {
            lists.push(self.roots_modulo_power(a, var, &prime, exponent)?);
            moduli.push(prime.pow(exponent));
        }
        let count =
            lists.iter().fold(1, |count: u64, list| count.saturating_mul(list.len() as u64));
        self.budget
            .store(count.saturating_mul(16 + self.base.words(self.base.modulus()) as u64))?;

        let remainders = Remainders::new(&moduli, Representation::Positive, &self.budget)?;
        let mut roots = Vec::new();
        for mut index in 0..count as usize {
            let mut residues = Vec::new();
            for list in &lists {
                residues.push(list[index % list.len()].clone());
                index /= list.len();
            }
            let root = remainders.combine(&residues)?;
            let multiplicity = self.order_at(a, var, &root)?;
            roots.push((root, multiplicity));
        }
        roots.sort_unstable();
        Ok(roots)
    }

    /// Hensel: above a root modulo `p^j` lie one root modulo `p^(j+1)`, or all `p` lifts, or none.
    fn roots_modulo_power(
        &self,
        a: &Poly<IBig>,
        var: Var,
        p: &IBig,
        exponent: usize,
    ) -> Result<Vec<IBig>> {
        let field = self.over(GaloisField::new(p.clone())?);
        let all_digits = || -> Result<Vec<IBig>> {
            let count = usize::try_from(p).unwrap_or(usize::MAX);
            self.budget.store(times([count, 16]))?;
            Ok((0..count).map(IBig::from).collect())
        };
        let image = field.from_integers(a)?;
        let mut roots = if image.is_empty() {
            all_digits()?
        } else {
            field.roots(&image)?.into_iter().map(|(root, _)| root).collect()
        };
        let (derivative, mut power) = (self.derivative(a, var)?, p.clone());
        for _ in 1..exponent {
            let mut lifted = Vec::new();
            for root in roots {
                let error = field.base.integer(self.value(a, var, &root)? / &power);
                let slope = field.base.integer(self.value(&derivative, var, &root)?);
                let digits = match (slope.is_zero(), error.is_zero()) {
                    (false, _) => {
                        vec![field.base.mul(&field.base.neg(error), &field.base.inverse(&slope)?)?]
                    }
                    (true, true) => all_digits()?,
                    (true, false) => Vec::new(),
                };
                lifted.extend(digits.into_iter().map(|digit| &root + digit * &power));
                self.budget.hold(times([lifted.len(), 16]))?;
            }
            roots = lifted;
            power *= p;
        }
        Ok(roots)
    }

    fn value(&self, a: &Poly<IBig>, var: Var, at: &IBig) -> Result<IBig> {
        Ok(self.evaluate(a, var, at)?.as_constant().cloned().unwrap_or_default())
    }

    fn order_at(&self, a: &Poly<IBig>, var: Var, root: &IBig) -> Result<u64> {
        let linear = self.sub(&self.variable(var)?, &self.constant(root.clone()))?;
        let (mut rest, mut order) = (a.clone(), 0);
        while self.value(&rest, var, root)?.is_zero() {
            (rest, order) = (self.div_rem_in(&rest, &linear, var)?.0, order + 1);
        }
        Ok(order)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{SMALL, Shape, check, integer_polys, pick, poly};

    #[test]
    fn modular_roots_are_those_that_a_search_finds() {
        check(200, |g| {
            let m = pick(g, &[7, 16, 27, 36, 100, 210]);
            let ring = integer_polys().over(IntegersModulo::new(m)?);
            let factor = poly(g, Shape { variables: 1, ..SMALL });
            let a = ring.from_integers(&integer_polys().pow(&factor, pick(g, &[1, 2]))?)?;
            if !a.is_empty() {
                let searched: Vec<IBig> = (0..m)
                    .map(IBig::from)
                    .filter(|x| ring.value(&a, 0, x).unwrap().is_zero())
                    .collect();
                assert_eq!(
                    ring.roots(&a)?.into_iter().map(|(root, _)| root).collect::<Vec<_>>(),
                    searched
                );
            }
            Ok(())
        });
    }
}

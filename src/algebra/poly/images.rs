//! Homomorphic images and the ways back: reduction, Chinese remainders and interpolation.

use super::arithmetic::Of;
use super::{Coefficients, Poly, PolyRing, Terms, Univariates, Var, monomial};
use crate::algebra::ring::{
    Field, IBig, Integers, Remainders, Representation, Ring, check_modulus,
};
use crate::budget::{product_cost, times};
use crate::error::{Error, Result};

impl PolyRing<Integers> {
    /// `a` with each coefficient reduced modulo `modulus`.
    ///
    /// # Errors
    /// `Usage` for a modulus below 1; `Limit` past the budget.
    pub fn reduce(
        &self,
        a: &Poly<IBig>,
        modulus: &IBig,
        representation: Representation,
    ) -> Result<Poly<IBig>> {
        check_modulus(modulus)?;
        let words = Integers.words(modulus);
        self.budget.hold(times([a.len(), words]))?;
        let each = 20 + 2 * product_cost(self.mean_words(a), words);
        self.budget.spend(each.saturating_mul(a.len() as u64))?;
        self.map(a, |c| Ok(representation.reduce(c, modulus)))
    }

    /// The polynomial that has these residues, coefficient by coefficient.
    ///
    /// # Errors
    /// As for [`Remainders::combine`].
    pub fn chinese_remainder(
        &self,
        remainders: &Remainders,
        residues: &[Poly<IBig>],
    ) -> Result<Poly<IBig>> {
        remainders.check_count(residues.len())?;
        residues.iter().try_for_each(|residue| self.pay_pass(residue))?;
        let mut rests: Vec<_> = residues.iter().map(|residue| residue.iter().peekable()).collect();
        let (mut terms, mut column) = (Terms::default(), Vec::new());
        while let Some(powers) = rests.iter_mut().filter_map(|rest| Some(rest.peek()?.0)).max() {
            column.clear();
            column.extend(rests.iter_mut().map(|rest| {
                rest.next_if(|term| term.0 == powers).map_or(IBig::ZERO, |term| term.1.clone())
            }));
            terms.push(powers.iter().copied(), remainders.combine(&column)?);
            self.budget.hold(times([terms.len(), Integers.words(remainders.modulus())]))?;
        }
        self.collect(terms)
    }
}

/// The coordinates of a point, and the value there.
type Sample<F> = (Vec<<F as Ring>::Elem>, <F as Ring>::Elem);

impl<F: Field + Coefficients> PolyRing<F> {
    /// A polynomial in `vars` that takes the given value at each point, by Newton's method in one
    /// variable after another.
    ///
    /// Any set of points will do. On a full grid the answer is the only one whose degree in each
    /// variable is below the number of values that the variable takes.
    ///
    /// # Errors
    /// `Undefined` if a point has two values; `Usage` if a variable is repeated or out of range, or
    /// a point lacks one coordinate for each; `Limit` past the budget.
    pub fn interpolate(&self, vars: &[Var], points: &[Sample<F>]) -> Result<Of<F>> {
        let distinct: crate::FxIndexSet<&Var> = vars.iter().collect();
        if distinct.len() < vars.len() || vars.iter().any(|&var| var > monomial::MAX_VAR) {
            return Err(Error::usage("interpolation needs distinct variables that are in range"));
        }
        if let Some((point, _)) = points.iter().find(|(point, _)| point.len() != vars.len()) {
            let (given, needed) = (point.len(), vars.len());
            let message = format!("a point has {given} coordinates for {needed} variables");
            return Err(Error::usage(message));
        }
        self.newton(vars, points, (0..points.len()).collect())
    }

    /// Interpolates in the first coordinate, if all lies in the prime field and no values clash.
    fn lagrange(&self, var: Var, points: &[Sample<F>], chosen: &[usize]) -> Result<Option<Of<F>>> {
        let Some(characteristic) = self.base.prime_field() else { return Ok(None) };
        let mut table = crate::FxIndexMap::default();
        for (point, value) in chosen.iter().map(|&index| &points[index]) {
            match self.base.as_ratio(&point[0]).zip(self.base.as_ratio(value)) {
                Some((node, value)) if *table.entry(node).or_insert(value) == value => {}
                _ => return Ok(None),
            }
        }
        let (nodes, values): (Vec<_>, Vec<_>) = table.into_iter().unzip();
        let poly = Univariates::new(characteristic, &self.budget)?.interpolate(&nodes, &values)?;
        self.widen(&poly, var).map(Some)
    }

    /// Interpolates the `chosen` points, which differ only in their first coordinates, for `vars`.
    fn newton(&self, vars: &[Var], points: &[Sample<F>], mut chosen: Vec<usize>) -> Result<Of<F>> {
        let Some(&first) = chosen.first() else { return Ok(Poly::zero()) };
        let Some((&var, inner)) = vars.split_last() else {
            return match chosen.iter().find(|&&other| points[other].1 != points[first].1) {
                None => Ok(self.constant(points[first].1.clone())),
                Some(other) => Err(Error::undefined(format!(
                    "points {} and {} are the same point, with different values",
                    first + 1,
                    other + 1
                ))),
            };
        };
        if inner.is_empty()
            && let Some(poly) = self.lagrange(var, points, &chosen)?
        {
            return Ok(poly);
        }
        // Divided differences, each a polynomial in the inner variables.
        let (mut nodes, mut differences) = (Vec::<&F::Elem>::new(), Vec::new());
        while let Some(&next) = chosen.first() {
            let node = &points[next].0[inner.len()];
            self.budget.spend(times([chosen.len(), 4 + self.base.words(node)]))?;
            let slice = chosen.extract_if(.., |i| points[*i].0[inner.len()] == *node).collect();
            let mut difference = self.budget.nested(|| self.newton(inner, points, slice))?;
            for (earlier, known) in nodes.iter().zip(&differences) {
                let gap = self.base.sub(node, earlier)?;
                self.budget.spend(times([500, self.base.words(&gap), self.base.words(&gap)]))?;
                let rise = self.sub(&difference, known)?;
                difference = self.mul_term(&rise, &[], &self.base.inverse(&gap)?)?;
            }
            nodes.push(node);
            differences.push(difference);
        }
        nodes.into_iter().zip(differences).try_rfold(Poly::zero(), |sum, (node, difference)| {
            let factor = self.sub(&self.variable(var)?, &self.constant(node.clone()))?;
            self.add(&self.mul(&sum, &factor)?, &difference)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::ring::GaloisField;
    use crate::error::ErrorKind;
    use crate::testing::{SMALL, Shape, below, check, integer_polys, poly};

    #[test]
    fn reductions_give_the_polynomial_back() {
        check(100, |g| {
            let (ring, a) = (integer_polys(), poly(g, Shape { bits: 10, ..SMALL }));
            let moduli = [6, 35, 4, 33].map(IBig::from);
            let reduce = |m| ring.reduce(&a, m, Representation::Positive);
            let residues = moduli.iter().map(reduce).collect::<Result<Vec<_>>>()?;
            let remainders = Remainders::new(&moduli, Representation::Symmetric, &ring.budget)?;
            assert_eq!(ring.chinese_remainder(&remainders, &residues)?, a);
            Ok(())
        });
    }

    #[test]
    fn interpolation_fits_any_points_and_is_unique_on_a_grid() {
        check(50, |g| {
            let ring = integer_polys().over(GaloisField::new(97)?);
            let value = |a: &Poly<IBig>, point: &[IBig]| {
                let power = |x: &crate::algebra::poly::Power| {
                    point[x.var() as usize].pow(x.exponent() as _)
                };
                let terms = a.iter().map(|(m, c)| c * m.iter().map(power).product::<IBig>());
                ring.base.integer(terms.sum())
            };
            let a = ring.map(&poly(g, SMALL), |c| Ok(ring.base.integer(c.clone())))?;
            let grid = (0..27).map(|k| [k % 3, k / 3 % 3 + 5, k / 9].map(IBig::from).to_vec());
            let mut points: Vec<_> = grid.map(|point| (point.clone(), value(&a, &point))).collect();
            assert_eq!(ring.interpolate(&[0, 1, 2], &points)?, a);

            points.retain(|_| below(g, 2) == 0);
            let fitted = ring.interpolate(&[0, 1, 2], &points)?;
            assert!(points.iter().all(|(point, expected)| value(&fitted, point) == *expected));

            points.extend([1, 2].map(|c| (vec![IBig::ZERO; 3], c.into())));
            let error = ring.interpolate(&[0, 1, 2], &points).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Undefined);
            Ok(())
        });
    }
}

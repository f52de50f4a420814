//! Resultants and discriminants: from modular images when dense; else by the subresultant remainder
//! sequence (Collins, Brown), or with many variables, where that swells, by minors of the Sylvester
//! matrix.
//!
//! Both are polynomials over Z in the coefficients. So over Z/m, where the sequence would divide by
//! zero divisors, they are computed over Z and then reduced.

mod modular;

use super::{Coefficients, Of, Poly, PolyRing, Var, monomial};
use crate::FxIndexMap;
use crate::algebra::poly::tuning::{MINOR_VARIABLES, MOST_ROWS, SPARSE_RESULTANT_PART};
use crate::algebra::ring::{IBig, Integers, IntegersModulo, IntegralDomain, Ring};
use crate::budget::times;
use crate::error::{Error, Result};

impl<R: Coefficients> PolyRing<R> {
    /// The rows of the Sylvester matrix in `var`: shifts of the coefficients of `a`, then of `b`,
    /// from the leading one down.
    pub fn sylvester_matrix(&self, a: &Of<R>, b: &Of<R>, var: Var) -> Result<Vec<Vec<Of<R>>>> {
        let [m, n] = [a, b].map(|poly| usize::try_from(poly.degree(var)).unwrap_or(usize::MAX / 2));
        self.budget.store(times([m + n, 10 * (m + n) + self.words(a) + self.words(b)]))?;
        let mut rows = Vec::new();
        for (poly, degree, count) in [(a, m, n), (b, n, m)] {
            let coefficients = poly.recursive(var);
            for shift in 0..count {
                let mut row = vec![Poly::zero(); m + n];
                coefficients
                    .iter()
                    .for_each(|(&exponent, c)| row[shift + degree - exponent as usize] = c.clone());
                rows.push(row);
            }
        }
        Ok(rows)
    }

    /// Laplace's expansion column by column, with each minor computed once (Gentleman and Johnson).
    fn by_minors(&self, rows: &[Vec<Of<R>>]) -> Result<Of<R>> {
        // The minors of the columns so far, by their sets of rows.
        let mut minors = FxIndexMap::from_iter([(0u64, self.one())]);
        for column in 0..rows.len() {
            let is_over = |row: &Vec<Of<R>>| row[column + 1..].iter().all(|entry| entry.is_empty());
            let required = rows.iter().rev().fold(0, |set, row| set << 1 | u64::from(is_over(row)));
            let (mut larger, mut words) = (FxIndexMap::<u64, Of<R>>::default(), 0);
            for (used, minor) in minors {
                for (index, row) in rows.iter().enumerate() {
                    let set = used | 1 << index;
                    if set == used || set & required != required || row[column].is_empty() {
                        continue;
                    }
                    let (term, sum) = (
                        self.mul(&minor, &row[column])?,
                        larger.entry(set).or_insert_with(Poly::zero),
                    );
                    words -= self.words(sum);
                    *sum = if (used >> index).count_ones() % 2 == 0 {
                        self.add(sum, &term)?
                    } else {
                        self.sub(sum, &term)?
                    };
                    words += self.words(sum);
                    self.budget.hold(words as u64)?;
                }
            }
            minors = larger;
        }
        Ok(minors.pop().map_or_else(Poly::zero, |(_, determinant)| determinant))
    }
}

impl<R: Coefficients + IntegralDomain> PolyRing<R> {
    /// The determinant of the Sylvester matrix in `var`; zero if either polynomial is zero.
    pub fn resultant(&self, a: &Of<R>, b: &Of<R>, var: Var) -> Result<Of<R>> {
        let Some(p) = self.base.prime_field().filter(|_| a.degree(var).min(b.degree(var)) > 1)
        else {
            return self.sparse_resultant(a, b, var);
        };
        let whole = self.integral(a)?.zip(self.integral(b)?);
        let plan = whole.as_ref().and_then(|((a, _), (b, _))| modular::Plan::new([a, b], var, p));
        let (Some(plan), Some(((_, c), (_, d)))) = (plan, &whole) else {
            return self.sparse_resultant(a, b, var);
        };
        // The sparse methods have no useful estimate, so they get a share of the dense one's.
        let is_full =
            |poly: &Of<R>| 4 * poly.len() as u64 > poly.degree(var) && poly.degree(var) > MOST_ROWS;
        let share = if is_full(a) && is_full(b) && plan.points() == 1 {
            0
        } else {
            plan.cost() / SPARSE_RESULTANT_PART
        };
        if let Some(resultant) = self.budget.attempt(share, || self.sparse_resultant(a, b, var))? {
            return Ok(resultant);
        }
        let power = |c: &IBig, other: &Of<R>| self.pow(&self.integer(c.clone()), other.degree(var));
        let resultant = self.from_integers(&plan.run(&self.budget)?)?;
        self.quotient(&resultant, &self.mul(&power(c, b)?, &power(d, a)?)?)
    }

    fn sparse_resultant(&self, a: &Of<R>, b: &Of<R>, var: Var) -> Result<Of<R>> {
        let (m, n) = (a.degree(var), b.degree(var));
        let variables = monomial::lcm(&a.degrees(), &b.degrees()).len();
        if m.min(n) > 1 && m + n <= MOST_ROWS && variables >= MINOR_VARIABLES {
            return self.by_minors(&self.sylvester_matrix(a, b, var)?);
        }
        self.by_subresultants(a, b, var)
    }

    fn by_subresultants(&self, a: &Of<R>, b: &Of<R>, var: Var) -> Result<Of<R>> {
        let (mut a, mut b) = (a.clone(), b.clone());
        let both_odd = |a: &Of<R>, b: &Of<R>| a.degree(var) & b.degree(var) & 1 == 1;
        let mut negated = false;
        if a.degree(var) < b.degree(var) {
            negated = both_odd(&a, &b);
            (a, b) = (b, a);
        }
        // The leading coefficients of the last remainder and of the last subresultant.
        let (mut g, mut h) = (self.one(), self.one());
        let next_h = |g: &Of<R>, h: &Of<R>, gap: u64| {
            self.quotient(&self.mul(&self.pow(g, gap)?, h)?, &self.pow(h, gap)?)
        };
        while b.degree(var) > 0 {
            let gap = a.degree(var) - b.degree(var);
            negated ^= both_odd(&a, &b);
            let remainder = self.pseudo_divide(&a, &b, var)?.1;
            (a, b) = (b, self.quotient(&remainder, &self.mul(&g, &self.pow(&h, gap)?)?)?);
            g = a.leading_in(var);
            h = if gap == 1 { g.clone() } else { next_h(&g, &h, gap)? };
        }
        if a.is_empty() || b.is_empty() {
            return Ok(Poly::zero());
        }
        let resultant = if a.degree(var) == 1 { b } else { next_h(&b, &h, a.degree(var))? };
        Ok(if negated { self.neg(resultant) } else { resultant })
    }

    /// The discriminant in `var`, with the sign that gives `b^2 - 4*a*c`.
    ///
    /// # Errors
    /// `Undefined` if `var` does not occur.
    pub fn discriminant(&self, a: &Of<R>, var: Var) -> Result<Of<R>> {
        let degree = a.degree(var);
        if degree == 0 {
            return Err(Error::undefined("a constant has no discriminant"));
        }
        // In positive characteristic the derivative may fall short of its formal degree.
        let (derivative, leading) = (self.derivative(a, var)?, a.leading_in(var));
        let padding = self.pow(&leading, degree - 1 - derivative.degree(var))?;
        let value =
            self.quotient(&self.mul(&self.resultant(a, &derivative, var)?, &padding)?, &leading)?;
        Ok(if degree % 4 >= 2 { self.neg(value) } else { value })
    }
}

impl PolyRing<IntegersModulo> {
    /// The resultant in `var`, even where a leading coefficient is a zero divisor.
    pub fn resultant(
        &self,
        a: &Of<IntegersModulo>,
        b: &Of<IntegersModulo>,
        var: Var,
    ) -> Result<Of<IntegersModulo>> {
        self.from_integers(&self.over(Integers).resultant(a, b, var)?)
    }

    /// The discriminant in `var`, even where the leading coefficient is a zero divisor.
    pub fn discriminant(&self, a: &Of<IntegersModulo>, var: Var) -> Result<Of<IntegersModulo>> {
        self.from_integers(&self.over(Integers).discriminant(a, var)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::ring::GaloisField;
    use crate::testing::{Shape, below, check, integer_polys, pick, poly};

    /// Laplace's expansion, which never divides.
    fn determinant<R: Ring>(ring: &R, rows: &[Vec<R::Elem>], columns: &[usize]) -> Result<R::Elem> {
        let Some((row, below)) = rows.split_first() else { return Ok(ring.one()) };
        let mut sum = ring.zero();
        for (place, &column) in
            columns.iter().enumerate().filter(|&(_, &column)| !ring.is_zero(&row[column]))
        {
            let others: Vec<_> = columns.iter().copied().filter(|&other| other != column).collect();
            let term = ring.mul(&row[column], &determinant(ring, below, &others)?)?;
            sum = if place % 2 == 0 { ring.add(&sum, &term)? } else { ring.sub(&sum, &term)? };
        }
        Ok(sum)
    }

    fn sylvester<R: Coefficients>(ring: &PolyRing<R>, a: &Of<R>, b: &Of<R>) -> Result<Of<R>> {
        let rows = ring.sylvester_matrix(a, b, 0)?;
        let value = determinant(ring, &rows, &(0..rows.len()).collect::<Vec<_>>())?;
        Ok(if a.is_empty() || b.is_empty() { Poly::zero() } else { value })
    }

    #[test]
    fn modular_images_agree_with_subresultants() {
        check(150, |g| {
            let (variables, degree) = pick(g, &[(1, 12), (2, 4), (3, 2)]);
            let shape = Shape { variables, degree, terms: 7, bits: pick(g, &[1, 4, 70]) };
            let (ring, var) = (integer_polys(), below(g, variables.into()) as Var);
            let p = IBig::from(pick(g, &[0, 0, 2, 3, 7, 32003, i128::MAX]));
            let field = GaloisField::new(p.clone()).ok().map(|field| ring.over(field));
            let reduce =
                |a: Poly<IBig>| field.as_ref().map_or(Ok(a.clone()), |f| f.from_integers(&a));
            let (a, b) = (reduce(poly(g, shape))?, reduce(poly(g, shape))?);
            if a.degree(var).min(b.degree(var)) > 0 {
                let plan = modular::Plan::new([&a, &b], var, &p).unwrap();
                assert_eq!(plan.run(&ring.budget)?, reduce(ring.by_subresultants(&a, &b, var)?)?);
            }
            Ok(())
        });
    }

    #[test]
    fn resultants_are_sylvester_determinants() {
        check(300, |g| {
            let [a, b] =
                [(); 2].map(|()| poly(g, Shape { variables: 2, degree: 4, terms: 4, bits: 4 }));
            let ring = integer_polys();
            assert_eq!(ring.resultant(&a, &b, 0)?, sylvester(&ring, &a, &b)?);

            if !a.is_empty() && !b.is_empty() {
                assert_eq!(
                    ring.by_minors(&ring.sylvester_matrix(&a, &b, 0)?)?,
                    ring.resultant(&a, &b, 0)?
                );
            }

            let modular = ring.over(IntegersModulo::new(12)?);
            let (x, y) = (modular.from_integers(&a)?, modular.from_integers(&b)?);
            assert_eq!(modular.resultant(&x, &y, 0)?, sylvester(&modular, &x, &y)?);

            let field = ring.over(GaloisField::new(3)?);
            let (x, y) = (field.from_integers(&a)?, field.from_integers(&b)?);
            assert_eq!(field.resultant(&x, &y, 0)?, sylvester(&field, &x, &y)?);
            assert_eq!(
                field.discriminant(&x, 0),
                ring.discriminant(&x, 0).and_then(|d| field.from_integers(&d))
            );
            Ok(())
        });
    }
}

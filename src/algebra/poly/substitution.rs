//! Polynomials put into a polynomial: the choice of a method, and Horner's rule on a table of sums.

use super::accumulator::{Accumulator, Cell, Limbs};
use super::monomial::{self, divisor_count, offset, push_powers};
use super::narrow::Narrow;
use super::tuning::{ESTRIN_GAP, ESTRIN_TERMS, SHORT_VALUE, TABLE_PAIR_COST};
use super::{Coefficients, Of, Poly, PolyRing, Power, Terms, Var};
use crate::FxIndexSet;
use crate::algebra::ring::{IBig, Integers, Representation, Ring, estrin, horner};
use crate::budget::{Budget, as_count, product_cost, times};
use crate::error::Result;
use crate::sorting::Arrange;

impl<R: Coefficients> PolyRing<R> {
    /// `a` with `value` for `var`.
    pub fn substitute(&self, a: &Of<R>, var: Var, value: &Of<R>) -> Result<Of<R>> {
        self.compose(a, &[(var, value)])
    }

    /// `a` with values for some distinct variables, all at once.
    pub(crate) fn compose(&self, a: &Of<R>, values: &[(Var, &Of<R>)]) -> Result<Of<R>> {
        if a.len() >= ESTRIN_TERMS
            && values.iter().all(|&(var, _)| a.degree(var) <= ESTRIN_GAP * a.len() as u64)
            && let Some(composed) = self.compose_integers(a, values)?
        {
            return self.from_integers(&composed);
        }
        self.compose_plainly(a, values)
    }

    fn compose_plainly(&self, a: &Of<R>, values: &[(Var, &Of<R>)]) -> Result<Of<R>> {
        self.pay_pass(a)?;
        let Some((&(var, value), others)) = values.split_first() else { return Ok(a.clone()) };
        let mut terms: Vec<_> = a.recursive(var).into_iter().collect();
        if !others.is_empty() {
            for (_, c) in &mut terms {
                *c = self.budget.nested(|| self.compose_plainly(c, others))?;
            }
        }
        // In several variables the powers of the value fill too little of their box for a fast product.
        let is_dense =
            terms.len() >= ESTRIN_TERMS && a.degree(var) <= ESTRIN_GAP * terms.len() as u64;
        if is_dense && value.degrees().len() <= 1 {
            estrin(self, terms, value)
        } else {
            horner(self, terms, value)
        }
    }

    /// The composition over Z or GF(p), if one of their methods suits it.
    fn compose_integers(&self, a: &Of<R>, values: &[(Var, &Of<R>)]) -> Result<Option<Poly<IBig>>> {
        let Some(characteristic) = self.base.prime_field() else { return Ok(None) };
        if let ([(var, value)], [only]) = (values, &a.degrees()[..])
            && only.var() == *var
            && let Some(Narrow { ring, var, polys: inner }) = self.narrow(&[value])?
            && let Some(Narrow { polys: outer, .. }) = self.narrow(&[a])?
            && inner[0].top.len() as u64 <= ESTRIN_GAP * value.len() as u64
            && inner[0].bottom.is_one()
            && outer[0].bottom.is_one()
        {
            return Ok(Some(ring.substitute(&outer[0].top, &inner[0].top)?.numerator(var)));
        }
        let is_short = values.iter().all(|(_, value)| value.len() <= SHORT_VALUE);
        if !is_short
            || values.len() > SHORT_VALUE
            || values.iter().all(|(_, value)| value.degrees().len() <= 1)
        {
            return Ok(None);
        }
        let whole = |poly| Ok(self.integral(poly)?.filter(|(_, d)| d.is_one()).map(|(top, _)| top));
        let all = values.iter().map(|&(_, value)| value).chain([a]).map(whole);
        let Some(mut all) = all.collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
        let (a, vars) = (all.remove(values.len()), values.iter().map(|value| value.0));
        let Some(mut table) =
            Table::new(&a, vars.zip(&all).collect(), characteristic, &self.budget)
        else {
            return Ok(None);
        };
        let sum = table.value(0, &mut (0..a.len()).collect::<Vec<_>>())?;
        Ok(Some(table.poly(sum)))
    }
}

/// Terms in any order, each monomial by its number in a [`Table`].
type List = Vec<(usize, IBig)>;

/// A sum for each monomial met so far, so that products by short polynomials need no sorting.
struct Table<'a> {
    a: &'a Poly<IBig>,
    values: Vec<(Var, &'a Poly<IBig>)>,
    characteristic: &'a IBig,
    /// Every monomial divides this, and is known by its place among its divisors.
    bound: Vec<Power>,
    places: FxIndexSet<usize>,
    sums: Vec<Limbs>,
    touched: Vec<usize>,
    /// The powers of the last value, which many coefficients share, and their words.
    powers: Vec<List>,
    held: u64,
    budget: &'a Budget,
}

impl<'a> Table<'a> {
    /// `None` if the places would not fit a word.
    fn new(
        a: &'a Poly<IBig>,
        values: Vec<(Var, &'a Poly<IBig>)>,
        characteristic: &'a IBig,
        budget: &'a Budget,
    ) -> Option<Self> {
        let mut bound = Vec::new();
        for degree in a.degrees() {
            let own = match values.iter().find(|value| value.0 == degree.var()) {
                Some((_, value)) => {
                    monomial::checked_power(&value.degrees(), degree.exponent()).ok()?
                }
                None => vec![degree],
            };
            bound = monomial::checked_product(&bound, &own).ok()?;
        }
        bound =
            values.iter().fold(bound, |bound, (_, value)| monomial::lcm(&bound, &value.degrees()));
        isize::try_from(divisor_count(&bound)).ok()?;
        let (places, sums, touched) =
            (FxIndexSet::from_iter([0]), vec![Limbs::default()], Vec::new());
        let powers = vec![vec![(0, IBig::ONE)]];
        Some(Self {
            a,
            values,
            characteristic,
            bound,
            places,
            sums,
            touched,
            powers,
            held: 0,
            budget,
        })
    }

    /// Adds the product of a list and a term to the sums.
    fn add(&mut self, list: &List, place: usize, factor: &IBig) -> Result<()> {
        let words = list.get(list.len() / 2).map_or(0, |term| Integers.words(&term.1));
        let each = TABLE_PAIR_COST + product_cost(words, Integers.words(factor));
        self.budget.spend(each.saturating_mul(list.len() as u64 + 1))?;
        self.budget.hold(self.held.saturating_add(times([self.sums.len(), 16 + 4 * words])))?;
        for (number, c) in list {
            let number = match place {
                0 => *number,
                _ => self.places.insert_full(self.places[*number] + place).0,
            };
            if number == self.sums.len() {
                self.sums.push(Limbs::default());
            }
            if self.sums[number].is_clear() {
                self.touched.push(number);
            }
            self.sums[number].add_product(c, factor)?;
        }
        Ok(())
    }

    /// Adds the product of a list and value number `level`.
    fn add_raised(&mut self, list: &List, level: usize) -> Result<()> {
        let value = self.values[level].1;
        value.iter().try_for_each(|(powers, c)| self.add(list, offset(powers, &self.bound), c))
    }

    /// Empties the sums.
    fn take(&mut self) -> Result<List> {
        self.budget.spend(times([self.touched.len(), 60]))?;
        let mut list = Vec::with_capacity(self.touched.len());
        for number in self.touched.drain(..) {
            let mut c = self.sums[number].take();
            if !self.characteristic.is_zero() {
                c = Representation::Positive.reduce(&c, self.characteristic);
            }
            list.extend((!c.is_zero()).then_some((number, c)));
        }
        Ok(list)
    }

    /// The place of what is not substituted in a term.
    fn kept(&self, term: usize) -> usize {
        let is_kept = |power: &Power| self.values.iter().all(|value| value.0 != power.var());
        offset(
            &self.a.monomial(term).iter().copied().filter(is_kept).collect::<Vec<_>>(),
            &self.bound,
        )
    }

    /// The sum of some terms of `a`, with the values from `level` on and without the variables
    /// before. The values are few, so the recursion is shallow.
    fn value(&mut self, level: usize, terms: &mut [usize]) -> Result<List> {
        let a = self.a;
        self.budget.spend(times([terms.len(), 100 + 10 * self.bound.len()]))?;
        let Some(&(var, _)) = self.values.get(level) else {
            let one = vec![(0, IBig::ONE)];
            terms
                .iter()
                .try_for_each(|&term| self.add(&one, self.kept(term), &a.coefficients()[term]))?;
            return self.take();
        };
        let exponent = |term: &usize| as_count(monomial::exponent(a.monomial(*term), var));
        terms.arrange_by_key(exponent);
        let degree = terms.last().map_or(0, exponent);
        if level > 0 && level + 1 == self.values.len() {
            let mut powers = std::mem::take(&mut self.powers);
            while powers.len() <= degree {
                self.add_raised(&powers[powers.len() - 1], level)?;
                powers.push(self.take()?);
                self.held += powers[powers.len() - 1]
                    .iter()
                    .map(|term| 4 + Integers.words(&term.1) as u64)
                    .sum::<u64>();
            }
            for term in terms.iter() {
                self.add(&powers[exponent(term)], self.kept(*term), &a.coefficients()[*term])?;
            }
            self.powers = powers;
            return self.take();
        }
        let (mut sum, mut rest) = (List::new(), terms);
        for power in (0..=degree).rev() {
            let (lower, own) =
                rest.split_at_mut(rest.partition_point(|term| exponent(term) < power));
            let coefficient =
                if own.is_empty() { List::new() } else { self.value(level + 1, own)? };
            self.add(&coefficient, 0, &IBig::ONE)?;
            self.add_raised(&sum, level)?;
            (sum, rest) = (self.take()?, lower);
        }
        Ok(sum)
    }

    fn poly(&self, mut list: List) -> Poly<IBig> {
        list.sort_unstable_by_key(|term| std::cmp::Reverse(self.places[term.0]));
        let (mut terms, mut powers) = (Terms::default(), Vec::new());
        for (number, c) in list {
            push_powers(self.places[number], &self.bound, &mut powers);
            terms.push(powers.drain(..), c);
        }
        terms.into_poly()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::ring::GaloisField;
    use crate::testing::{Shape, check, integer_polys, pick, poly};

    #[test]
    fn every_method_agrees_with_horner() {
        fn property<R: Coefficients>(ring: &PolyRing<R>, polys: &[Poly<IBig>]) -> Result<()> {
            let polys =
                polys.iter().map(|poly| ring.from_integers(poly)).collect::<Result<Vec<_>>>()?;
            let values: Vec<_> = (0..).zip(&polys[1..]).collect();
            let expected = ring.compose_plainly(&polys[0], &values)?;
            assert_eq!(ring.compose(&polys[0], &values)?, expected);
            if let [(var, value)] = values[..] {
                assert_eq!(
                    horner(ring, polys[0].recursive(var).into_iter().collect(), value)?,
                    expected
                );
            }
            Ok(())
        }
        check(120, |g| {
            let (variables, degree, count, inner) = pick(
                g,
                &[
                    (1, 150, 1, (1, 1)),
                    (1, 60, 1, (1, 3)),
                    (2, 20, 1, (1, 2)),
                    (2, 5, 1, (2, 1)),
                    (3, 3, 2, (3, 1)),
                    (3, 2, 3, (3, 1)),
                ],
            );
            let mut polys = vec![poly(g, Shape { variables, degree, terms: 150, bits: 70 })];
            polys.extend((0..count).map(|_| {
                poly(g, Shape { variables: inner.0, degree: inner.1, terms: 4, bits: 3 })
            }));
            match GaloisField::new(pick(g, &[0, 0, 2, 101, (1i64 << 61) - 1])) {
                Ok(field) => property(&integer_polys().over(field), &polys),
                Err(_) => property(&integer_polys(), &polys),
            }
        });
    }
}

//! From any Gröbner basis to the lexicographic one, if the quotient ring has finite dimension
//! (Faugère, Gianni, Lazard and Mora).
//!
//! The remainders of monomials, in increasing order, are the columns of a matrix. Its echelon form
//! shows the standard monomials as pivots, and the members of the basis as the other columns.

use super::f4::{Remainder, System};
use super::matrix::{Linear, Sparse};
use super::table::Id;
use crate::FxIndexSet;
use crate::algebra::poly::Power;
use crate::budget::times;
use crate::error::Result;

/// A monomial with its remainder.
type Column<E> = (Id, Remainder<E>);

/// A leading monomial, and what it is congruent to: terms with a numerator and a denominator.
pub type Rewrite<E> = (Id, Vec<(Id, [E; 2])>);

struct Walk<'a, L: Linear> {
    system: &'a mut System<L>,
    /// The standard monomials of the old order, and those of the new order so far.
    old: FxIndexSet<Id>,
    new: Vec<Column<L::Elem>>,
    basis: Vec<Rewrite<L::Elem>>,
}

/// The reduced lexicographic basis of a reduced one; `None` unless the dimension is finite.
pub fn lexicographic<L: Linear>(system: &mut System<L>) -> Result<Option<Vec<Rewrite<L::Elem>>>> {
    let (table, leads) = (&mut system.table, system.polys.iter().map(|poly| poly.monomials[0]));
    let pure = leads.clone().filter(|&lead| table.powers(lead).count() == 1);
    if pure.count() < table.vars.len() {
        return Ok(None);
    }
    let vars = table.vars.clone().into_iter().rev().map(|var| table.insert(&[Power::new(var, 1)]));
    let (vars, one) = (vars.collect::<Result<Vec<_>>>()?, table.insert(&[])?);
    let (mut old, mut next) = (FxIndexSet::from_iter([one]), 0);
    while let Some(&monomial) = old.get_index(next) {
        table.budget.spend(times([vars.len(), leads.len() + 2 * table.step_cost()]))?;
        table.budget.hold(times([old.len(), old.len(), 6]))?;
        for &var in &vars {
            let multiple = table.product(monomial, var)?;
            old.extend(
                (!leads.clone().any(|lead| table.divides(lead, multiple))).then_some(multiple),
            );
        }
        next += 1;
    }
    let unit = Sparse { monomials: vec![one], coefficients: vec![system.linear.one()] };
    let new = vec![(one, (unit, system.linear.one()))];
    let mut walk = Walk { system, old, new, basis: Vec::new() };
    for (at, &var) in vars.iter().enumerate() {
        if walk.new.len() == walk.old.len() {
            let start = walk.new[0].clone();
            let rest = walk.multiples(vars[at..].iter().map(|&var| (var, &start)))?;
            walk.sort_out(rest)?;
            break;
        }
        let mut layer = walk.new.clone();
        while !layer.is_empty() {
            // So many columns that one of them is sure to depend on the others.
            let mut columns = Vec::new();
            while !layer.is_empty() && walk.new.len() + columns.len() <= walk.old.len() {
                layer = walk.multiples(layer.iter().map(|column| (var, column)))?;
                columns.extend_from_slice(&layer);
            }
            walk.sort_out(columns)?;
            layer.retain(|column| walk.new.iter().any(|standard| standard.0 == column.0));
        }
    }
    Ok(Some(walk.basis))
}

impl<L: Linear> Walk<'_, L> {
    fn is_led(&self, monomial: Id) -> bool {
        self.basis.iter().any(|(lead, _)| self.system.table.divides(*lead, monomial))
    }

    /// The products of variables and columns, but for those that the basis so far reduces.
    fn multiples<'c>(
        &mut self,
        products: impl Iterator<Item = (Id, &'c Column<L::Elem>)>,
    ) -> Result<Vec<Column<L::Elem>>>
    where
        L::Elem: 'c,
    {
        let (mut rows, mut labels) = (Vec::new(), Vec::new());
        for (var, (monomial, (poly, scale))) in products {
            let multiple = self.system.table.product(var, *monomial)?;
            if !self.is_led(multiple) {
                rows.push((var, poly));
                labels.push((multiple, scale));
            }
        }
        let (remainders, linear) = (self.system.remainders(&rows)?, &self.system.linear);
        let column = |((monomial, earlier), (mut poly, scale)): ((Id, &L::Elem), Remainder<_>)| {
            poly.coefficients.insert(0, linear.mul(earlier, &scale)?);
            linear.normalize(&mut poly.coefficients)?;
            let scale = poly.coefficients.remove(0);
            Ok((monomial, (poly, scale)))
        };
        labels.into_iter().zip(remainders).map(column).collect()
    }

    /// Makes each of some greater monomials, which ascend, either standard or rewritten.
    fn sort_out(&mut self, mut columns: Vec<Column<L::Elem>>) -> Result<()> {
        if columns.is_empty() {
            return Ok(());
        }
        columns.splice(..0, std::mem::take(&mut self.new));
        let linear = &self.system.linear;
        self.system.table.budget.store(times([self.old.len(), columns.len(), 3]))?;
        let mut rows = vec![vec![linear.zero(); columns.len()]; self.old.len()];
        for (at, (_, (poly, _))) in columns.iter().enumerate() {
            for (monomial, c) in poly.monomials.iter().zip(&poly.coefficients) {
                rows[self.old.get_index_of(monomial).unwrap_or(0)][at] = c.clone();
            }
        }
        let (rows, mut firsts) = (linear.echelon(rows)?, Vec::new());
        for (at, column @ (monomial, (_, scale))) in columns.iter().enumerate() {
            if rows.get(firsts.len()).is_some_and(|row| !linear.is_zero(&row[at])) {
                firsts.push(at);
                self.new.push(column.clone());
            } else if !self.is_led(*monomial) {
                let used = rows.iter().zip(&firsts).filter(|(row, _)| !linear.is_zero(&row[at]));
                let term = |(row, &first): (&Vec<L::Elem>, &usize)| {
                    let (standard, (_, own)) = &columns[first];
                    Ok((*standard, [linear.mul(&row[at], own)?, linear.mul(&row[first], scale)?]))
                };
                self.basis.push((*monomial, used.map(term).collect::<Result<_>>()?));
            }
        }
        Ok(())
    }
}

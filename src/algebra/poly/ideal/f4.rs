//! Gröbner bases by Faugère's F4: all the pairs of the least degree are reduced in one matrix.

use super::matrix::{Linear, Matrix, Multiple, Sparse};
use super::table::{Id, Table};
use crate::budget::times;
use crate::error::Result;
use crate::sorting::Arrange;

/// Two members of the basis whose S-polynomial is still to be reduced.
struct Pair {
    lcm: Id,
    members: [usize; 2],
}

/// Some normalized polynomials, and what they are computed with.
pub struct System<L: Linear> {
    pub linear: L,
    pub table: Table,
    pub polys: Vec<Sparse<L::Elem>>,
}

/// The pairs that Gebauer and Möller's criteria leave.
#[derive(Default)]
struct Pairs {
    waiting: Vec<Pair>,
    /// The leading monomial of each member.
    leads: Vec<Id>,
    /// The members whose leading monomials no later one divides.
    active: Vec<usize>,
}

impl Pairs {
    fn add(&mut self, table: &mut Table, lead: Id) -> Result<()> {
        let (new, count) = (self.leads.len(), self.active.len());
        let steps = times([new + self.waiting.len() / 4 + 1, 4 * table.step_cost()]);
        table.budget.spend(steps.saturating_add(times([count, count, 2])))?;
        table.budget.hold(3 * self.waiting.len() as u64)?;
        let lcms =
            self.leads.iter().map(|&old| table.lcm(old, lead)).collect::<Result<Vec<_>>>()?;
        self.waiting.retain(|Pair { lcm, members }| {
            !table.divides(lead, *lcm) || members.iter().any(|&member| lcms[member] == *lcm)
        });
        // Of the new pairs only those with least lcms count, one for each, and none for an lcm of
        // coprime monomials.
        let degree = |old: usize| table.degree(lcms[old]);
        let shares = |old: usize| degree(old) < table.degree(self.leads[old]) + table.degree(lead);
        let (mut partners, mut least) = (self.active.clone(), Vec::new());
        partners.arrange_by_key(|&old| (degree(old), shares(old)));
        for old in partners {
            if !least.iter().any(|&lcm| table.divides(lcm, lcms[old])) {
                least.push(lcms[old]);
                self.waiting
                    .extend(shares(old).then_some(Pair { lcm: lcms[old], members: [old, new] }));
            }
        }
        self.active.retain(|&old| !table.divides(lead, self.leads[old]));
        self.active.push(new);
        self.leads.push(lead);
        Ok(())
    }
}

impl<L: Linear> System<L> {
    /// Replaces the polynomials by a Gröbner basis of their ideal. The order is by degree first.
    pub fn complete(&mut self) -> Result<()> {
        let (Self { linear, table, polys: basis }, mut pairs) = (self, Pairs::default());
        let (mut generators, one, mut held) = (std::mem::take(basis), table.insert(&[])?, 0);
        loop {
            let leads = generators.iter().map(|poly| poly.monomials[0]);
            let leads = leads.chain(pairs.waiting.iter().map(|pair| pair.lcm));
            let Some(degree) = leads.map(|lead| table.degree(lead)).min() else { return Ok(()) };
            let is_due = |lead: Id| table.degree(lead) == degree;
            let due: Vec<_> = generators.extract_if(.., |poly| is_due(poly.monomials[0])).collect();
            let chosen = pairs.waiting.extract_if(.., |pair| is_due(pair.lcm));
            let mut halves: Vec<_> =
                chosen.flat_map(|pair| pair.members.map(|member| (pair.lcm, member))).collect();
            halves.sort_unstable_by_key(|&(lcm, member)| {
                (lcm, basis[member].monomials.len(), member)
            });
            halves.dedup();
            let mut rows: Vec<Multiple<_>> = due.iter().map(|poly| (one, poly)).collect();
            let mut given = Vec::new();
            for (at, &(lcm, member)) in halves.iter().enumerate() {
                let list = if at > 0 && halves[at - 1].0 == lcm { &mut rows } else { &mut given };
                list.push((table.quotient(lcm, pairs.leads[member])?, &basis[member]));
            }
            let divisors = shortest_first(pairs.active.iter().map(|&member| &basis[member]));
            let matrix = Matrix::new(table, &rows, &given, &divisors)?;
            let remainders = linear.remainders(&matrix)?.into_iter().map(|(row, _)| row);
            let (new, free) = (linear.echelon(remainders.collect())?, matrix.free);
            for poly in new.into_iter().map(|row| linear.sparse(&free, row)) {
                if poly.monomials[0] == one {
                    *basis = vec![poly];
                    return Ok(());
                }
                held += poly.coefficients.iter().map(|c| linear.words(c) as u64 + 1).sum::<u64>();
                table.budget.hold(held)?;
                pairs.add(table, poly.monomials[0])?;
                basis.push(poly);
            }
        }
    }

    /// Makes a Gröbner basis the reduced one, by increasing leading monomial.
    pub fn reduce_basis(&mut self) -> Result<()> {
        let (table, mut all) = (&mut self.table, std::mem::take(&mut self.polys));
        table.budget.spend(times([all.len(), all.len() + 20 * table.step_cost()]))?;
        all.arrange_by(|a, b| table.compare(a.monomials[0], b.monomials[0]));
        for poly in all {
            if !self.polys.iter().any(|kept| table.divides(kept.monomials[0], poly.monomials[0])) {
                self.polys.push(poly);
            }
        }
        let tail = |poly: &Sparse<L::Elem>| Sparse {
            monomials: poly.monomials[1..].to_vec(),
            coefficients: poly.coefficients[1..].to_vec(),
        };
        let (one, tails) = (table.insert(&[])?, self.polys.iter().map(tail).collect::<Vec<_>>());
        let tails = self.remainders(&tails.iter().map(|tail| (one, tail)).collect::<Vec<_>>())?;
        for (poly, (mut tail, scale)) in self.polys.iter_mut().zip(tails) {
            tail.monomials.insert(0, poly.monomials[0]);
            tail.coefficients.insert(0, self.linear.mul(&poly.coefficients[0], &scale)?);
            self.linear.normalize(&mut tail.coefficients)?;
            *poly = tail;
        }
        Ok(())
    }

    /// The remainder of each product by the polynomials, over a denominator.
    pub fn remainders(&mut self, rows: &[Multiple<L::Elem>]) -> Result<Vec<Remainder<L::Elem>>> {
        let matrix = Matrix::new(&mut self.table, rows, &[], &shortest_first(self.polys.iter()))?;
        let remainders = self.linear.remainders(&matrix)?.into_iter();
        Ok(remainders.map(|(row, scale)| (self.linear.sparse(&matrix.free, row), scale)).collect())
    }
}

/// A polynomial and its denominator.
pub type Remainder<E> = (Sparse<E>, E);

fn shortest_first<'a, E>(polys: impl Iterator<Item = &'a Sparse<E>>) -> Vec<&'a Sparse<E>> {
    let mut polys: Vec<_> = polys.collect();
    polys.arrange_by_key(|poly| poly.monomials.len());
    polys
}

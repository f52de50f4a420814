//! Polynomials as the rows of a matrix, with a multiple of a divisor for each monomial that has one
//! (Faugère's symbolic preprocessing). Reduction is then linear algebra.

use super::table::{Id, Table};
use crate::budget::times;
use crate::error::Result;

/// A polynomial whose monomials descend in the order of their table.
#[derive(Clone)]
pub struct Sparse<E> {
    pub monomials: Vec<Id>,
    pub coefficients: Vec<E>,
}

/// The columns ascend.
pub struct Row<'a, E> {
    pub columns: Vec<u32>,
    pub coefficients: &'a [E],
}

pub struct Matrix<'a, E> {
    /// For each column, the row that starts there and clears it. Monomials descend.
    pub pivots: Vec<Option<Row<'a, E>>>,
    /// The monomials of the columns with no such row.
    pub free: Vec<Id>,
    /// What is to be reduced.
    pub rows: Vec<Row<'a, E>>,
}

/// The linear algebra of a field. Its elements may stand for a multiple of a vector, as integers
/// do for fractions.
pub trait Linear {
    type Elem: Clone;

    fn one(&self) -> Self::Elem;
    fn zero(&self) -> Self::Elem;
    fn is_zero(&self, c: &Self::Elem) -> bool;
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem>;
    fn words(&self, c: &Self::Elem) -> usize;

    /// Scales a vector whose first entry is not zero to its canonical multiple, as pivots must be.
    fn normalize(&self, vector: &mut [Self::Elem]) -> Result<()>;

    /// For each row, its remainder in the free columns, and the multiple of it that was reduced.
    fn remainders(&self, matrix: &Matrix<Self::Elem>) -> Result<Vec<Scaled<Self::Elem>>>;

    /// The normalized rows of the reduced echelon form, by their first columns.
    fn echelon(&self, rows: Vec<Vec<Self::Elem>>) -> Result<Vec<Vec<Self::Elem>>>;

    /// The polynomial with these coefficients.
    fn sparse(&self, monomials: &[Id], dense: Vec<Self::Elem>) -> Sparse<Self::Elem> {
        let terms = monomials.iter().copied().zip(dense).filter(|(_, c)| !self.is_zero(c));
        let (monomials, coefficients) = terms.unzip();
        Sparse { monomials, coefficients }
    }
}

/// A vector and its denominator.
pub type Scaled<E> = (Vec<E>, E);

/// A monomial and a polynomial, for their product.
pub type Multiple<'a, E> = (Id, &'a Sparse<E>);

/// A matrix whose columns are still numbered as they were met.
struct Draft<'t> {
    table: &'t mut Table,
    monomials: Vec<Id>,
    /// The column of each monomial of the table, plus one.
    columns: Vec<u32>,
    entries: usize,
}

impl Draft<'_> {
    fn row<'a, E>(&mut self, (factor, poly): Multiple<'a, E>) -> Result<Row<'a, E>> {
        let len = poly.monomials.len();
        self.entries += len + 16;
        self.table.budget.hold(self.entries as u64 / 2)?;
        self.table.budget.spend(times([len + 4, 2 * self.table.step_cost()]))?;
        let mut columns = Vec::with_capacity(len);
        for &monomial in &poly.monomials {
            let id = self.table.product(factor, monomial)?;
            if self.columns.len() <= id as usize {
                self.columns.resize(2 * self.table.len(), 0);
            }
            if self.columns[id as usize] == 0 {
                self.monomials.push(id);
                self.columns[id as usize] = self.monomials.len() as u32;
            }
            columns.push(self.columns[id as usize] - 1);
        }
        Ok(Row { columns, coefficients: &poly.coefficients })
    }
}

impl<'a, E> Matrix<'a, E> {
    /// The matrix that reduces `rows` by `divisors`, of which the first that divides is taken.
    /// `given` are pivots already, with distinct leading monomials.
    pub fn new(
        table: &mut Table,
        rows: &[Multiple<'a, E>],
        given: &[Multiple<'a, E>],
        divisors: &[&'a Sparse<E>],
    ) -> Result<Self> {
        table.budget.spend(table.len() as u64 / 2 + 200)?;
        let mut draft = Draft { table, monomials: Vec::new(), columns: Vec::new(), entries: 0 };
        let mut rows = rows.iter().map(|&row| draft.row(row)).collect::<Result<Vec<_>>>()?;
        let given = given.iter().map(|&row| draft.row(row)).collect::<Result<Vec<_>>>()?;
        let mut pivots: Vec<Option<Row<E>>> = draft.monomials.iter().map(|_| None).collect();
        for row in given {
            let first = row.columns[0] as usize;
            pivots[first] = Some(row);
        }
        let mut column = 0;
        while let Some(&monomial) = draft.monomials.get(column) {
            draft.table.budget.spend(times([divisors.len() + 20 * draft.table.step_cost(), 2]))?;
            pivots.resize_with(draft.monomials.len(), || None);
            if pivots[column].is_none()
                && let Some(divisor) =
                    divisors.iter().find(|poly| draft.table.divides(poly.monomials[0], monomial))
            {
                let factor = draft.table.quotient(monomial, divisor.monomials[0])?;
                pivots[column] = Some(draft.row((factor, *divisor))?);
            }
            column += 1;
        }
        let Draft { table, monomials, .. } = draft;
        let mut order: Vec<usize> = (0..monomials.len()).collect();
        order.sort_unstable_by(|&i, &j| table.compare(monomials[j], monomials[i]));
        let mut places = vec![0; order.len()];
        (0..).zip(&order).for_each(|(place, &column)| places[column] = place);
        for row in rows.iter_mut().chain(pivots.iter_mut().flatten()) {
            row.columns.iter_mut().for_each(|column| *column = places[*column as usize]);
        }
        let free = order.iter().filter(|&&column| pivots[column].is_none());
        let free: Vec<Id> = free.map(|&column| monomials[column]).collect();
        table.budget.hold(times([rows.len(), free.len(), 3]))?;
        Ok(Self { pivots: order.iter().map(|&column| pivots[column].take()).collect(), free, rows })
    }
}

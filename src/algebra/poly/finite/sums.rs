//! Sums of products of dense polynomials, the one request that every fast product serves.
//!
//! A fast product transforms each factor and each result once, so a product of matrices costs
//! less than its products one by one.

/// Some polynomials, and the sums of their products that are wanted.
pub struct Sums<'a, E> {
    pub factors: &'a [&'a [E]],
    /// For each sum, the indices of the factors in its one or two products.
    pub pairs: &'a [&'a [(usize, usize)]],
}

impl<E> Sums<'_, E> {
    /// The length of one sum, if nothing cancels.
    pub fn len(&self, pairs: &[(usize, usize)]) -> usize {
        let len = |&(i, j): &(usize, usize)| match (self.factors[i].len(), self.factors[j].len()) {
            (0, _) | (_, 0) => 0,
            (a, b) => a + b - 1,
        };
        pairs.iter().map(len).max().unwrap_or(0)
    }

    /// The greatest length of a factor or a sum.
    pub fn longest(&self) -> usize {
        let sums = self.pairs.iter().map(|pairs| self.len(pairs));
        sums.chain(self.factors.iter().map(|factor| factor.len())).max().unwrap_or(0)
    }
}

//! Stable sorts that are compiled once, and not for each ring. They order indices.

use std::cmp::Ordering;

use super::Power;

/// The items in the order of `compare`.
pub fn sorted_by<T>(items: Vec<T>, compare: impl Fn(&T, &T) -> Ordering) -> Vec<T> {
    let order = order(items.len(), &|i, j| compare(&items[i], &items[j]));
    let mut items: Vec<_> = items.into_iter().map(Some).collect();
    order.into_iter().filter_map(|index| items[index].take()).collect()
}

fn order(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..len).collect();
    indices.sort_by(|&i, &j| compare(i, j));
    indices
}

/// Puts monomials, each with its index, in descending order.
pub fn descend(monomials: &mut [(&[Power], usize)]) {
    monomials.sort_by(|a, b| b.0.cmp(a.0));
}

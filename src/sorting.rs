//! Stable sorts that share one compiled copy. The standard library compiles several kilobytes for
//! each place that sorts, which only a hot loop repays.

use std::cmp::Ordering;

use smallvec::SmallVec;

pub trait Arrange<T> {
    fn arrange_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn arrange_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.arrange_by(|a, b| key(a).cmp(&key(b)));
    }

    /// Computes each key once.
    fn arrange_by_costly_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        let order = order(self.len(), &mut |i, j| compare(&self[i], &self[j]));
        permute(order, &mut |i, j| self.swap(i, j));
    }

    fn arrange_by_costly_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        if self.len() > 1 {
            let keys = Vec::from_iter(self.iter().map(key));
            let order = order(keys.len(), &mut |i, j| keys[i].cmp(&keys[j]));
            permute(order, &mut |i, j| self.swap(i, j));
        }
    }
}

pub fn sorted_by<T>(mut items: Vec<T>, compare: impl FnMut(&T, &T) -> Ordering) -> Vec<T> {
    items.arrange_by(compare);
    items
}

/// For each place, the one that its element comes from.
type Order = SmallVec<[usize; 16]>;

fn order(len: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Order {
    let mut order = Order::from_iter(0..len);
    order.sort_by(|&i, &j| compare(i, j));
    order
}

/// Follows each cycle once.
fn permute(mut order: Order, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..order.len() {
        let mut place = start;
        while order[place] != start {
            swap(place, order[place]);
            place = std::mem::replace(&mut order[place], place);
        }
        order[place] = place;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_that_of_the_standard_stable_sort() {
        fn property(pairs: Vec<(u8, u8)>) -> bool {
            let [mut expected, mut plain, mut cached] = [(); 3].map(|()| pairs.clone());
            expected.sort_by_key(|pair| pair.0 % 7);
            plain.arrange_by_key(|pair| pair.0 % 7);
            cached.arrange_by_costly_key(|pair| pair.0 % 7);
            plain == expected && cached == expected
        }
        let random = quickcheck::Gen::from_size_and_seed(60, 1);
        quickcheck::QuickCheck::new().rng(random).quickcheck(property as fn(_) -> _);
    }
}

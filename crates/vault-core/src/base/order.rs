//! Stable sorting that is compiled once, and filling a B-tree without a sort.
//!
//! Each call of `sort_by` and its kin compiles some 10 kB of its own. These sort indices through one shared copy,
//! which is about half as fast, so only the code that sorts very long lists calls the standard ones.

use std::cmp::Ordering;

pub(crate) trait Order<T> {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// Each key is made once.
    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        for (one, other) in swaps(self.len(), &mut |one, other| compare(&self[one], &self[other])) {
            self.swap(one, other);
        }
    }

    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        if self.len() < 2 {
            return;
        }
        let mut keys = Vec::with_capacity(self.len());
        for item in self.iter() {
            keys.push(key(item));
        }
        for (one, other) in swaps(keys.len(), &mut |one, other| keys[one].cmp(&keys[other])) {
            self.swap(one, other);
        }
    }
}

/// `collect` for a B-tree. The standard one compiles a sort and a bulk loader for each call.
pub(crate) trait Gather: Iterator + Sized {
    fn gather<Tree: Default + Extend<Self::Item>>(self) -> Tree {
        let mut tree = Tree::default();
        tree.extend(self);
        tree
    }
}

impl<I: Iterator> Gather for I {}

/// The swaps that put `length` items in order.
#[inline(never)]
fn swaps(length: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let mut sources: Vec<usize> = (0..length).collect();
    sources.sort_by(|one, other| compare(*one, *other));
    let mut swaps = Vec::new();
    for start in 0..length {
        // Goes round one cycle of the permutation, marking each place as done.
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == start {
                break;
            }
            swaps.push((place, source));
            place = source;
        }
    }
    swaps
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::Order;

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]

        #[test]
        fn agrees_with_the_standard_stable_sort(items in proptest::collection::vec((0..5u8, any::<u8>()), 0..40)) {
            let (mut wanted, mut by_key, mut compared) = (items.clone(), items.clone(), items);
            wanted.sort_by_key(|item| item.0);
            by_key.order_by_key(|item| item.0);
            compared.order_by(|one, other| one.0.cmp(&other.0));
            prop_assert_eq!((&by_key, &compared), (&wanted, &wanted));
        }
    }
}

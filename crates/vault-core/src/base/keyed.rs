//! Values gathered under keys, and given back in order of key.

use std::collections::BTreeMap;

/// A `BTreeMap` compiles some 12 kB for each pair of types. Here the tree holds only places in a list, so one
/// copy serves every kind of value.
pub(crate) struct Keyed<K, V> {
    places: BTreeMap<K, usize>,
    values: Vec<V>,
}

impl<K: Ord, V> Keyed<K, V> {
    pub(crate) fn new() -> Self {
        Self { places: BTreeMap::new(), values: Vec::new() }
    }

    /// The value under `key`, which starts as the default.
    pub(crate) fn at(&mut self, key: K) -> &mut V
    where
        V: Default,
    {
        self.at_or(key, V::default)
    }

    /// The value under `key`, which starts as `first` makes it.
    pub(crate) fn at_or(&mut self, key: K, first: impl FnOnce() -> V) -> &mut V {
        let place = *self.places.entry(key).or_insert(self.values.len());
        if place == self.values.len() {
            self.values.push(first());
        }
        &mut self.values[place]
    }

    pub(crate) fn into_pairs(self) -> Vec<(K, V)> {
        let mut values: Vec<_> = self.values.into_iter().map(Some).collect();
        let mut pairs = Vec::with_capacity(values.len());
        for (key, place) in self.places {
            if let Some(value) = values[place].take() {
                pairs.push((key, value));
            }
        }
        pairs
    }

    pub(crate) fn into_values(self) -> Vec<V> {
        self.into_pairs().into_iter().map(|(_, value)| value).collect()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]

        #[test]
        fn agrees_with_a_b_tree(items in proptest::collection::vec((0..9u8, any::<u8>()), 0..40)) {
            let (mut keyed, mut wanted) = (Keyed::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
            for (key, value) in items {
                keyed.at(key).push(value);
                wanted.entry(key).or_default().push(value);
            }
            prop_assert_eq!(keyed.into_pairs(), Vec::from_iter(wanted));
        }
    }
}

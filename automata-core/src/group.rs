//! Grouping values by a key, in an order that is the same on every run.

use std::hash::Hash;

use crate::hash::Map;

/// The values of each key, with the keys in the order that they first appear.
pub fn group<K: Clone + Eq + Hash, V>(pairs: impl IntoIterator<Item = (K, V)>) -> Vec<(K, Vec<V>)> {
    let mut positions: Map<K, usize> = Map::default();
    let mut groups = Vec::new();
    for (key, value) in pairs {
        let position = *positions.entry(key.clone()).or_insert(groups.len());
        if position == groups.len() {
            groups.push((key, Vec::new()));
        }
        groups[position].1.push(value);
    }
    groups
}

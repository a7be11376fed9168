//! Finding the symbol of a character beyond ASCII.

use std::collections::HashMap;

use automata_core::Symbol;

use super::layout::{Layout, Reading};
use super::width_for;
use crate::machine::Backend;

/// Up to this many runs are compared one by one, and more are searched.
pub(crate) const MOST_MATCHED_RUNS: usize = 12;
pub(crate) const LEAF: usize = 64;

/// The symbols of the Basic Multilingual Plane in blocks of 64, each distinct block stored once.
pub(crate) struct Trie {
    pub(crate) leaf_of_block: Vec<usize>,
    pub(crate) leaves: Vec<usize>,
}

impl Trie {
    pub(crate) fn plan(layout: &Layout, backend: Backend) -> Option<Trie> {
        let Reading::Decoded(runs) = &layout.reading else { return None };
        if backend == Backend::Small || runs.len() <= MOST_MATCHED_RUNS {
            return None;
        }
        let mut trie = Trie { leaf_of_block: Vec::new(), leaves: Vec::new() };
        // A block is known by its runs, which is far less to hash than its symbols.
        let mut known: HashMap<Vec<(usize, Symbol)>, usize> = HashMap::new();
        let mut rest = &runs[..];
        for start in (0..0x1_0000).step_by(LEAF) {
            rest = &rest[rest.iter().take_while(|run| (run.0 as usize) < start).count()..];
            let count =
                rest.iter().take_while(|run| (run.0 as usize) < start + LEAF - 1).count() + 1;
            let pieces = rest[..count]
                .iter()
                .map(|&(last, symbol)| (LEAF.min(last as usize - start + 1), symbol));
            let leaf = *known.entry(pieces.collect()).or_insert_with_key(|pieces| {
                let base = trie.leaves.len();
                pieces
                    .iter()
                    .for_each(|&(end, symbol)| trie.leaves.resize(base + end, symbol as usize));
                base / LEAF
            });
            trie.leaf_of_block.push(leaf);
        }
        Some(trie)
    }
}

pub(crate) fn table_bytes(layout: &Layout, trie: Option<&Trie>) -> usize {
    let symbol = width_for(layout.class_of.len().saturating_sub(1));
    let runs = match &layout.reading {
        Reading::Decoded(runs) if runs.len() > MOST_MATCHED_RUNS => runs.len() * (4 + symbol),
        _ => 0,
    };
    runs + trie.map_or(0, |trie| {
        trie.leaves.len() * symbol
            + trie.leaf_of_block.len() * width_for(trie.leaves.len() / LEAF - 1)
    })
}

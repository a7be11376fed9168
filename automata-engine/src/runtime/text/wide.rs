//! Finding the symbol of a character beyond ASCII, where there are too many runs for a `match`.
//!
//! A run is a range of code points that all have one symbol.

use crate::needs::states::Symbol;
use crate::needs::wide_runs::{RUN_END, RUN_SYMBOL, SYMBOL_BIAS};
use crate::needs::wide_trie::{LEAF_OF_BLOCK, LEAVES};
use crate::runtime::slices::{cell, cell_or};

/// The number of the run that holds a code point, by binary search.
pub const fn find_run(ends: &[[u8; 4]], code: u32) -> usize {
    let mut low = 0;
    let mut high = ends.len();
    while low < high {
        let middle = (low + high) / 2;
        if code > cell_or(ends, middle, 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    low
}

#[inline(never)]
pub(crate) const fn symbol_by_search(code: u32) -> Symbol {
    (cell(RUN_SYMBOL, find_run(RUN_END, code)) + SYMBOL_BIAS) as Symbol
}

pub(crate) const fn run_end_by_search(code: u32) -> u32 {
    cell_or(RUN_END, find_run(RUN_END, code), char::MAX as u32)
}

/// A two-level trie over blocks of 64 code points. Characters above U+FFFF are too rare for one.
#[inline(always)]
pub(crate) const fn symbol_by_trie(code: u32) -> Symbol {
    if code > 0xFFFF {
        return symbol_by_search(code);
    }
    let leaf = cell(LEAF_OF_BLOCK, code as usize / 64);
    (cell(LEAVES, leaf * 64 + code as usize % 64) + SYMBOL_BIAS) as Symbol
}

/// The trie knows no runs, so below U+10000 each code point is taken for one of its own.
pub(crate) const fn run_end_by_trie(code: u32) -> u32 {
    if code > 0xFFFF { run_end_by_search(code) } else { code }
}

#[test]
fn both_lookups_agree() {
    use crate::runtime::sample::{last_of_run, wide_symbol};
    for code in (0x80..0x200).chain([0xFFFF, 0x1_0000, 0x10_FFFF]) {
        assert_eq!(symbol_by_search(code), wide_symbol(code));
        assert_eq!(symbol_by_trie(code), wide_symbol(code));
        assert_eq!(run_end_by_search(code), last_of_run(code));
        assert!((code..=last_of_run(code)).contains(&run_end_by_trie(code)));
    }
}

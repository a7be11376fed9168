//! What stands on either side of a position, as far as anchors and word boundaries can tell.
//!
//! Each kind of neighbour is one bit, so that a state can accept before any set of them.

use crate::needs::accepting::FIRST_ACCEPTING;
use crate::needs::accepting_before::ACCEPTS_BEFORE;
use crate::needs::always::read;
use crate::needs::edges::{EDGE, INVALID};
use crate::needs::neighbors::neighbor_ahead;
use crate::needs::states::{State, Symbol};
use crate::needs::symbol_kinds::NEIGHBOR;
use crate::needs::symbols::IS_TEXT;
use crate::runtime::slices::{cell, cell_or, head};
use crate::runtime::text::utf8::is_continuation;

/// The kind of neighbour that starts at `at`, as a bit.
#[inline(always)]
pub(crate) const fn symbol_kind_ahead(haystack: &[u8], at: usize) -> u8 {
    match read(haystack, at) {
        Some((symbol, _)) => cell_or(NEIGHBOR, symbol as usize, INVALID as u32) as u8,
        None if at < haystack.len() => INVALID,
        None => EDGE,
    }
}

/// The same where only `^` and `$` ask, to which all is alike but the edge.
#[inline(always)]
pub(crate) const fn edge_ahead(haystack: &[u8], at: usize) -> u8 {
    if at < haystack.len() { INVALID } else { EDGE }
}

#[inline(always)]
pub(crate) const fn edge_behind(_haystack: &[u8], at: usize) -> u8 {
    if at > 0 { INVALID } else { EDGE }
}

/// The symbol that ends at `at` and its width, unless the haystack starts or is invalid there.
#[inline(always)]
pub(crate) const fn read_behind(haystack: &[u8], at: usize) -> Option<(Symbol, usize)> {
    let Some(mut start) = at.checked_sub(1) else { return None };
    let before = head(haystack, at);
    while IS_TEXT && start > 0 && at - start < 4 {
        if start >= before.len() || !is_continuation(before[start]) {
            break;
        }
        start -= 1;
    }
    match read(before, start) {
        Some((symbol, width)) if start + width == at => Some((symbol, width)),
        _ => None,
    }
}

/// The kind of neighbour that ends at `at`, as a bit.
#[inline(always)]
pub(crate) const fn symbol_kind_behind(haystack: &[u8], at: usize) -> u8 {
    match read_behind(haystack, at) {
        Some((symbol, _)) => cell_or(NEIGHBOR, symbol as usize, INVALID as u32) as u8,
        None if at > 0 => INVALID,
        None => EDGE,
    }
}

/// Whether the state accepts, given what follows.
#[inline(always)]
pub(crate) const fn accepts_before(state: State, haystack: &[u8], at: usize) -> bool {
    let Some(index) = state.checked_sub(FIRST_ACCEPTING) else { return false };
    cell(ACCEPTS_BEFORE, index as usize) as u8 & neighbor_ahead(haystack, at) != 0
}

/// The sample's kinds are the symbols themselves, and its accepting states need an edge.
#[test]
fn neighbours_are_whole_characters() {
    let e_acute = crate::runtime::sample::E_ACUTE;
    let haystack = b"a\xC3\xA9\xA9";
    let ahead = [0, 1, 2, 3, 4].map(|at| neighbor_ahead(haystack, at));
    assert_eq!(ahead, [b'a', e_acute, INVALID, INVALID, EDGE]);
    assert_eq!([3, 4].map(|at| edge_ahead(haystack, at)), [INVALID, EDGE]);
    assert_eq!([0, 1].map(|at| edge_behind(haystack, at)), [EDGE, INVALID]);
    let behind = [0, 1, 2, 3, 4].map(|at| symbol_kind_behind(haystack, at));
    assert_eq!(behind, [EDGE, b'a', INVALID, e_acute, INVALID]);
    assert!(accepts_before(2, b"aa", 2) && !accepts_before(2, b"aab", 2));
    assert!(!accepts_before(1, b"a", 1));
}

//! The unanchored filter: a DFA over bytes that follows every start at once.
//!
//! It reads each byte once, however many tries would have. It may be coarser than the pattern, so
//! it only rules starts out, and tries decide the rest.

use crate::runtime::generated::{
    FILTER_AGE, FILTER_BUSY, FILTER_COLUMN, FILTER_END_COLUMN, FILTER_NEXT, LONGEST,
};
use crate::runtime::slices::{cell, head, tail};

/// The filter's state when a match may just have ended. The idle states follow it, in which no match
/// is under way, and from `FILTER_BUSY` on come the rest.
const FILTER_HIT: usize = 0;

/// The idle state for a position of which nothing is known.
const FILTER_START: usize = 1;

/// Reads from `at` to where a match may end, or to an idle position from `until` on.
///
/// It gives the first start that is not ruled out, and the position after the last.
#[inline(never)]
pub(crate) fn filter_unanchored(
    input: &[u8],
    mut at: usize,
    until: usize,
) -> Option<(usize, usize)> {
    let mut state = FILTER_START;
    let mut last_idle = at;
    loop {
        let column = match input.get(at) {
            Some(&byte) => cell(FILTER_COLUMN, byte as usize),
            None => FILTER_END_COLUMN,
        };
        let next = cell(FILTER_NEXT, column + state);
        if next == FILTER_HIT {
            return Some((::core::cmp::max(last_idle, oldest_start(input, at, state)), at + 1));
        }
        state = next;
        if at >= input.len() {
            return None;
        }
        at += 1;
        // A select, since a branch here would be as hard to predict as the text.
        last_idle = ::core::hint::select_unpredictable(state < FILTER_BUSY, at, last_idle);
        if last_idle >= until {
            return Some((at, at));
        }
    }
}

/// The earliest start of a match that is under way in this state. Its age counts characters.
#[inline(always)]
fn oldest_start(input: &[u8], at: usize, state: usize) -> usize {
    let age = cell(FILTER_AGE, state);
    let start = at.saturating_sub(age);
    // A match of bytes can open with continuation bytes, which add nothing to its age.
    let is_known = age < 255 && tail(head(input, at), start.saturating_sub(1)).is_ascii();
    if is_known { start } else { at.saturating_sub(LONGEST) }
}

#[inline(always)]
pub(crate) fn filter_nothing(_input: &[u8], at: usize, until: usize) -> Option<(usize, usize)> {
    Some((at, until))
}

#[test]
fn the_filter_stops_after_a_match_or_when_idle() {
    assert_eq!(filter_unanchored(b"axbxbbabbx", 0, 99), Some((4, 9)));
    assert_eq!(filter_unanchored(b"axbxbbab", 0, 99), Some((4, 9)));
    assert_eq!(filter_unanchored(b"axbxbbabbx", 0, 3), Some((4, 4)));
    assert_eq!(filter_unanchored(b"axbxbba", 0, 99), None);
    assert_eq!(filter_nothing(b"", 1, 2), Some((1, 2)));
}

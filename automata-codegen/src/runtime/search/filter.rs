//! The unanchored filter: a DFA over bytes that follows every start at once.
//!
//! It reads each byte once, however many tries would have. It may be coarser than the pattern, so
//! it only rules starts out, and tries decide the rest. But on a short stretch of ASCII it is mostly
//! exact, and then `is_match` needs no try.

use crate::runtime::generated::{
    FILTER_AGE, FILTER_BUSY, FILTER_COLUMN, FILTER_END_COLUMN, FILTER_EXACT_BELOW,
    FILTER_IDLE_AFTER, FILTER_NEXT, LONGEST,
};
use crate::runtime::slices::{cell, cell_or, head, tail};

/// The filter's state when a match has just ended. In the one before it, the filter has lost track.
/// The idle states follow, in which no match is under way, and from `FILTER_BUSY` on come the rest.
const FILTER_HIT: usize = 1;

/// The idle state at the haystack's start.
const FILTER_START: u32 = 2;

/// What the filter leaves.
pub(crate) struct Filtered {
    /// The first start that is not ruled out.
    pub(crate) first: usize,
    /// How far the filter has read.
    pub(crate) end: usize,
    /// Whether there is certainly a match. Only with `EARLIEST` is that asked.
    pub(crate) is_sure: bool,
}

/// Reads from `at` to where a match may end, or to an idle position from `until` on.
#[inline(never)]
pub(crate) fn filter_unanchored<const EARLIEST: bool>(
    input: &[u8],
    mut at: usize,
    until: usize,
) -> Option<Filtered> {
    let mut state = match input.get(at.wrapping_sub(1)) {
        Some(&byte) => cell_or(FILTER_IDLE_AFTER, byte as usize, FILTER_START) as usize,
        None => FILTER_START as usize,
    };
    let mut last_idle = at;
    loop {
        let column = match input.get(at) {
            Some(&byte) => cell(FILTER_COLUMN, byte as usize),
            None => FILTER_END_COLUMN,
        };
        let next = cell(FILTER_NEXT, column + state);
        if next <= FILTER_HIT {
            return Some(stop_filter(input, last_idle, at, state, EARLIEST && next == FILTER_HIT));
        }
        state = next;
        if at >= input.len() {
            return None;
        }
        at += 1;
        // A select, since a branch here would be as hard to predict as the text.
        last_idle = ::core::hint::select_unpredictable(state < FILTER_BUSY, at, last_idle);
        if last_idle >= until {
            return Some(Filtered { first: at, end: at, is_sure: false });
        }
    }
}

/// Works out where the matches can have started that are under way in this state.
#[inline(always)]
fn stop_filter(input: &[u8], last_idle: usize, at: usize, state: usize, is_hit: bool) -> Filtered {
    let age = cell(FILTER_AGE, state);
    let oldest =
        if age < 255 { ::core::cmp::max(last_idle, at.saturating_sub(age)) } else { last_idle };
    // An age counts characters, and an assertion sees the bytes on either side.
    let is_ascii = tail(head(input, at + 1), oldest.saturating_sub(1)).is_ascii();
    let earliest = if is_ascii { oldest } else { last_idle };
    Filtered {
        first: ::core::cmp::max(earliest, at.saturating_sub(LONGEST)),
        end: at + 1,
        is_sure: is_hit && is_ascii && at - oldest < FILTER_EXACT_BELOW,
    }
}

#[inline(always)]
pub(crate) fn filter_nothing<const EARLIEST: bool>(
    _input: &[u8],
    at: usize,
    until: usize,
) -> Option<Filtered> {
    Some(Filtered { first: at, end: until, is_sure: false })
}

#[test]
fn the_filter_stops_after_a_match_or_when_idle() {
    let filter = |input: &[u8], until| {
        filter_unanchored::<true>(input, 0, until).map(|left| (left.first, left.end, left.is_sure))
    };
    assert_eq!(filter(b"axbxbbabbx", 99), Some((4, 9, true)));
    assert_eq!(filter(b"axbxbbab", 99), Some((4, 9, true)));
    assert_eq!(filter(b"axb\xFFbbab", 99), Some((4, 9, false)));
    assert_eq!(filter(b"axbxbbabbx", 3), Some((4, 4, false)));
    assert_eq!(filter(b"axbxbba", 99), None);
    assert!(filter_nothing::<true>(b"", 1, 2).is_some_and(|left| (left.first, left.end) == (1, 2)));
}

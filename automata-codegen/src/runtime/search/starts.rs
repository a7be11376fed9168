//! Where a try may start, and in which state.

use super::lead::leftmost_start;
use super::window::blocks_within;
use crate::runtime::generated::{
    ALL_BUT_FIRST, ARE_TRIES_DISJOINT, DEAD, FIRST_BYTES, IS_TEXT, LEADS_MUST_BE_READ, LONGEST,
    LONGEST_NEEDED, SHORTEST, START, State, is_in, leading_run, next_byte_to_try, start_after,
    start_state,
};
use crate::runtime::scan::neighbors::neighbor_behind;
use crate::runtime::slices::{head, tail};
use crate::runtime::text::utf8::{is_continuation, is_inside_character};

#[inline(always)]
pub(crate) const fn start_anywhere(_haystack: &[u8], _at: usize) -> State {
    START
}

#[inline(always)]
pub(crate) const fn start_by_neighbor(haystack: &[u8], at: usize) -> State {
    start_after(neighbor_behind(haystack, at))
}

/// No match starts inside a character.
#[inline(always)]
pub(crate) const fn start_between_characters(haystack: &[u8], at: usize) -> State {
    if is_inside_character(haystack, at) { DEAD } else { start_state(haystack, at) }
}

#[inline(always)]
pub(crate) fn from_the_front<const EARLIEST: bool>(_input: &[u8], from: usize) -> Option<usize> {
    Some(from)
}

/// A match that must end at the haystack's end starts within its greatest length of it.
#[inline(always)]
pub(crate) fn near_the_end<const EARLIEST: bool>(input: &[u8], from: usize) -> Option<usize> {
    let longest = if EARLIEST { LONGEST_NEEDED } else { LONGEST };
    Some(::core::cmp::max(from, input.len().saturating_sub(longest)))
}

/// The same, and the reversed automaton reads back from the end to where one can start.
#[inline(always)]
pub(crate) fn back_from_the_end<const EARLIEST: bool>(input: &[u8], from: usize) -> Option<usize> {
    let latest = input.len().checked_sub(SHORTEST)?;
    leftmost_start(input, near_the_end::<EARLIEST>(input, from)?, input.len())
        .filter(|&start| start <= latest)
}

#[inline(always)]
pub(crate) fn every_start<const EARLIEST: bool>(input: &[u8], at: usize) -> Option<(usize, usize)> {
    Some((at, input.len()))
}

#[inline(always)]
pub(crate) fn by_first_byte<const EARLIEST: bool>(
    input: &[u8],
    mut at: usize,
) -> Option<(usize, usize)> {
    while !is_in::<FIRST_BYTES>(*input.get(at)?) {
        at += 1;
    }
    Some((at, at))
}

/// The same for bytes that are common, but that a haystack may yet lack, as Russian does `e`. Past a
/// stretch without them, it goes by blocks.
#[inline(always)]
pub(crate) fn by_first_byte_and_skips<const EARLIEST: bool>(
    input: &[u8],
    mut at: usize,
) -> Option<(usize, usize)> {
    while at < input.len() {
        if let found @ Some(_) = by_first_byte::<EARLIEST>(head(input, at + 256), at) {
            return found;
        }
        at += 256;
        at += blocks_within::<ALL_BUT_FIRST>(tail(input, at));
    }
    None
}

/// Where to try next, after a try at `at` has read to `reached` and failed. If tries are disjoint,
/// one that starts inside a failed one fails with it.
#[inline(always)]
pub(crate) const fn past_the_try<const VALID: bool>(_: &[u8], at: usize, reached: usize) -> usize {
    if ARE_TRIES_DISJOINT && reached > at { reached } else { at + 1 }
}

/// The same, but also past the bytes that could be put before any match to give another. With
/// `[a-z]+ing`, if no match starts at a word's first letter then none starts at its second.
#[inline(always)]
pub(crate) const fn past_leading_run<const VALID: bool>(
    input: &[u8],
    at: usize,
    reached: usize,
) -> usize {
    // A run of whole characters is only known to be one as far as the try has decoded it.
    let known = if IS_TEXT && LEADS_MUST_BE_READ { head(input, reached) } else { input };
    let is_inside = IS_TEXT && at < input.len() && is_continuation(input[at]);
    let after_run = if is_inside { at + 1 } else { leading_run::<VALID>(known, at) + 1 };
    let after_try = past_the_try::<VALID>(input, at, reached);
    if after_run > after_try { after_run } else { after_try }
}

/// The same, and past continuation bytes too. In text only an empty match could start on one.
#[inline(always)]
pub(crate) const fn past_the_character<const VALID: bool>(
    input: &[u8],
    at: usize,
    reached: usize,
) -> usize {
    let mut next = next_byte_to_try::<VALID>(input, at, reached);
    while next < input.len() && is_continuation(input[next]) {
        next += 1;
    }
    next
}

#[test]
fn starts_are_ruled_out() {
    assert_eq!(start_between_characters("é".as_bytes(), 1), DEAD);
    assert_eq!(start_by_neighbor(b"x", 1), START);
    assert_eq!(near_the_end::<false>(&[0; 100], 3), Some(3));
    assert_eq!(near_the_end::<true>(&[0; 100], 3), Some(100 - LONGEST_NEEDED));
    assert_eq!(back_from_the_end::<false>(b"axbab", 0), Some(2));
    assert_eq!(every_start::<false>(b"xxab", 1), Some((1, 4)));
    assert_eq!(by_first_byte::<false>(b"xxab", 1), Some((2, 2)));
    let sparse = [&[b'x'; 700][..], b"a"].concat();
    assert_eq!(by_first_byte_and_skips::<false>(&sparse, 1), Some((700, 700)));
    assert_eq!(past_the_character::<true>("中a".as_bytes(), 0, 0), 3);
    assert_eq!(past_leading_run::<true>(b"bbbxab", 0, 3), 4);
}

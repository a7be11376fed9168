//! Where a try may start, and in which state.

use crate::needs::leading_runs::{LEADS_MUST_BE_READ, leading_run};
use crate::needs::neighbors::neighbor_behind;
use crate::needs::pattern::ARE_TRIES_DISJOINT;
use crate::needs::start::START;
use crate::needs::start_states::start_state;
use crate::needs::starts_by_neighbor::start_after;
use crate::needs::states::{DEAD, State};
use crate::needs::symbols::IS_TEXT;
use crate::needs::whole_characters::next_byte_to_try;
use crate::runtime::slices::head;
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
pub fn every_start<const EARLIEST: bool>(input: &[u8], at: usize) -> Option<(usize, usize)> {
    Some((at, input.len()))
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
    assert_eq!(every_start::<false>(b"xxab", 1), Some((1, 4)));
    assert_eq!(past_the_character::<true>("中a".as_bytes(), 0, 0), 3);
    assert_eq!(past_leading_run::<true>(b"bbbxab", 0, 3), 4);
}

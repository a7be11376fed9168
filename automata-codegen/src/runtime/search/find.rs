//! The loop over the positions at which a match may start.

use core::ops::Range;

use crate::runtime::generated::{
    BACKTRACK_LIMIT, CAN_BE_EMPTY, DEAD, NO_RULE, START, State, after_failure, candidates, find,
    leading_run, scan, start_after, start_at, start_state,
};
use crate::runtime::scan::memo::{Attempt, Failures};
use crate::runtime::scan::neighbors::neighbor_behind;
use crate::runtime::slices::head;
use crate::runtime::text::utf8::is_inside_character;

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

/// The next match of an iterator that stands at `at`. An empty match where the last one ended does
/// not count.
#[inline]
pub(crate) fn find_next<const VALID: bool>(
    haystack: &[u8],
    at: &mut usize,
    has_matched: &mut bool,
) -> Option<Range<usize>> {
    let mut found = find::<VALID>(haystack, *at, haystack.len())?;
    if CAN_BE_EMPTY && *has_matched && found.end == *at {
        found = find::<VALID>(haystack, *at + 1, haystack.len())?;
    }
    *at = found.end;
    *has_matched = true;
    Some(found)
}

#[inline]
pub(crate) fn find_at_start<const VALID: bool>(
    haystack: &[u8],
    from: usize,
    to: usize,
) -> Option<Range<usize>> {
    let found = scan::<VALID>(start_at(haystack, 0), head(haystack, to), 0, haystack);
    if from == 0 && found.rule != NO_RULE { Some(0..found.end) } else { None }
}

#[inline]
pub(crate) fn find_by_tries<const VALID: bool>(
    haystack: &[u8],
    from: usize,
    to: usize,
) -> Option<Range<usize>> {
    let input = head(haystack, to);
    let mut at = from;
    while at <= input.len() {
        let (first, last) = candidates(input, at)?;
        at = first;
        while at <= last {
            let found = scan::<VALID>(start_at(haystack, at), input, at, haystack);
            if found.rule != NO_RULE {
                return Some(at..found.end);
            }
            at = leading_run::<VALID>(head(input, found.reached), at) + 1;
            match after_failure(haystack, input, at, found.reached) {
                Ok(found) => return Some(found),
                Err(next) => at = next,
            }
        }
    }
    None
}

#[inline(always)]
pub(crate) fn go_on(_: &[u8], _: &[u8], at: usize, _: usize) -> Result<Range<usize>, usize> {
    Err(at)
}

#[inline(always)]
pub(crate) fn go_on_linearly(
    haystack: &[u8],
    input: &[u8],
    at: usize,
    reached: usize,
) -> Result<Range<usize>, usize> {
    if reached > at + BACKTRACK_LIMIT {
        find_with_memo(haystack, input, at, reached)
    } else {
        Err(at)
    }
}

/// Tries each start in the stretch that runs have read in vain, and else gives its end.
#[cold]
fn find_with_memo(
    haystack: &[u8],
    input: &[u8],
    mut at: usize,
    mut until: usize,
) -> Result<Range<usize>, usize> {
    let mut failures = Failures::NONE;
    while at < until {
        let mut attempt = Attempt::new(at, start_at(haystack, at), failures);
        attempt.proceed(input, haystack);
        if attempt.rule != NO_RULE {
            return Ok(at..attempt.end);
        }
        if attempt.at > until + BACKTRACK_LIMIT {
            until = attempt.at;
        }
        failures = attempt.for_next;
        at += 1;
    }
    Err(at)
}

#[test]
fn the_leftmost_match_is_found() {
    let haystack = [&[b'b'; 200][..], b"xbabbx"].concat();
    assert_eq!(find_by_tries::<true>(&haystack, 0, usize::MAX), Some(201..204));
    assert_eq!(find_at_start::<true>(&haystack[201..], 0, 9), Some(0..3));
    assert_eq!(go_on(b"", b"", 3, 900), Err(3));
    assert_eq!(start_between_characters("é".as_bytes(), 1), DEAD);
    assert_eq!(start_by_neighbor(b"x", 1), START);
}

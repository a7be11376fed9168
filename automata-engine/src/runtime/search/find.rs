//! The loop over the positions at which a match may start.
//!
//! With `EARLIEST` only whether there is a match counts, so a try stops at its first acceptance, and
//! the span that comes back means nothing.
//!
//! The tuned loops are never inlined: a function that holds many of them takes LLVM far longer than they do.

use core::ops::Range;

use crate::needs::filtered::{CAN_TRIES_PILE_UP, candidates, next_start};
use crate::needs::finder::find;
use crate::needs::pattern::{CAN_BE_EMPTY, ENDS_AT_EDGE, LONGEST, SHORTEST, STARTS_AT_EDGE};
use crate::needs::rereading::BACKTRACK_LIMIT;
use crate::needs::rules::NO_RULE;
use crate::needs::scanning::scan;
use crate::needs::starts::start_at;
use crate::needs::tries::find_linearly;
use crate::needs::windows::next_window;
use crate::runtime::scan::memo::{Attempt, Failures};
use crate::runtime::slices::head;

/// The next match of an iterator that stands at `at`. An empty match where the last one ended does
/// not count.
#[inline]
pub(crate) fn find_next<const VALID: bool>(
    haystack: &[u8],
    at: &mut usize,
    has_matched: &mut bool,
) -> Option<Range<usize>> {
    let mut from = *at;
    loop {
        let found = find::<VALID, false>(haystack, from, haystack.len())?;
        if !(CAN_BE_EMPTY && *has_matched && found.end == *at) {
            *at = found.end;
            *has_matched = true;
            return Some(found);
        }
        from += 1;
    }
}

/// Tries every start. It is `find_by_tries` without the tuning, for where flash is scarce.
pub(crate) fn find_plainly<const VALID: bool, const EARLIEST: bool>(
    haystack: &[u8],
    mut at: usize,
    to: usize,
) -> Option<Range<usize>> {
    let input = head(haystack, to);
    let last_start = if STARTS_AT_EDGE { 0 } else { input.len() };
    while at <= last_start {
        let found = scan::<VALID, EARLIEST>(start_at(haystack, at), input, at, haystack);
        if found.rule != NO_RULE {
            return Some(at..found.end);
        }
        at += 1;
        if found.reached > at + BACKTRACK_LIMIT {
            match find_linearly(haystack, input, at, found.reached) {
                Ok(found) => return Some(found),
                Err(next) => at = next,
            }
        }
    }
    None
}

/// For a pattern that can match only at the haystack's start.
#[inline(never)]
pub(crate) fn find_at_start<const VALID: bool, const EARLIEST: bool>(
    haystack: &[u8],
    from: usize,
    to: usize,
) -> Option<Range<usize>> {
    if from > 0 || haystack.len() < SHORTEST || (ENDS_AT_EDGE && haystack.len() > LONGEST) {
        return None;
    }
    let found = scan::<VALID, EARLIEST>(start_at(haystack, 0), head(haystack, to), 0, haystack);
    if found.rule == NO_RULE { None } else { Some(0..found.end) }
}

/// The same where the one try is costly, and every match holds a window. A long haystack is not
/// searched for that, since the try may well end early.
#[inline]
pub(crate) fn find_at_start_if_window<const VALID: bool, const EARLIEST: bool>(
    haystack: &[u8],
    from: usize,
    to: usize,
) -> Option<Range<usize>> {
    if from == 0 && haystack.len() <= 4096 {
        next_window(haystack, 0)?;
    }
    find_at_start::<VALID, EARLIEST>(haystack, from, to)
}

/// One try for a set, which knows where its member may start. With no match it gives how far it read.
pub(crate) fn try_for_set<const VALID: bool>(haystack: &[u8], at: usize) -> Result<(), usize> {
    let found = scan::<VALID, true>(start_at(haystack, at), haystack, at, haystack);
    if found.rule == NO_RULE { Err(found.reached) } else { Ok(()) }
}

/// How many times the input may be read again, on average, before the linear search takes over.
pub const MOST_REREADS: usize = 8;

/// A short haystack may be read again as if it had so many more bytes.
pub const FREE_BYTES: usize = 96;

/// Tries each candidate. Where long failures pile up, the linear search takes over for a stretch.
#[inline(never)]
pub(crate) fn find_by_tries<const VALID: bool, const EARLIEST: bool>(
    haystack: &[u8],
    from: usize,
    to: usize,
) -> Option<Range<usize>> {
    let input = head(haystack, to);
    // A match that must end at the haystack's end starts within its greatest length of it.
    let earliest = if ENDS_AT_EDGE { input.len().saturating_sub(LONGEST) } else { 0 };
    let mut at = ::core::cmp::max(from, earliest);
    let mut bytes_reread = 0_usize;
    while input.len().checked_sub(at)? >= SHORTEST {
        let (first, last) = candidates::<EARLIEST>(input, at)?;
        at = first;
        while at <= last {
            let found = scan::<VALID, EARLIEST>(start_at(haystack, at), input, at, haystack);
            if found.rule != NO_RULE {
                return Some(at..found.end);
            }
            at = next_start::<VALID>(input, at, found.reached);
            if CAN_TRIES_PILE_UP && found.reached > at + BACKTRACK_LIMIT {
                bytes_reread = bytes_reread.saturating_add(found.reached - at);
                if bytes_reread / MOST_REREADS > at - from + FREE_BYTES {
                    match find_linearly(haystack, input, at, found.reached) {
                        Ok(found) => return Some(found),
                        Err(next) => at = next,
                    }
                }
            }
        }
    }
    None
}

/// For a machine whose tries cannot read far in vain.
#[inline(always)]
pub fn go_on(_: &[u8], _: &[u8], at: usize, _until: usize) -> Result<Range<usize>, usize> {
    Err(at)
}

/// For disjoint tries: no match starts inside the failed one.
#[inline(always)]
pub fn go_past(_: &[u8], _: &[u8], _at: usize, until: usize) -> Result<Range<usize>, usize> {
    Err(until)
}

/// Tries each start up to `until` under the failure memo. With no match it gives where to go on.
#[cold]
pub(crate) fn find_with_memo(
    haystack: &[u8],
    input: &[u8],
    mut at: usize,
    mut until: usize,
) -> Result<Range<usize>, usize> {
    let mut failures = Failures::none(0);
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
fn every_loop_finds_the_leftmost_match() {
    let haystack = [&b"abx"[..], &b"ax".repeat(900), &[b'b'; 200], b"xbabbx"].concat();
    let expected = Some(haystack.len() - 5..haystack.len() - 2);
    assert_eq!(find_plainly::<true, false>(&haystack, 1, usize::MAX), expected);
    assert_eq!(find_by_tries::<true, false>(&haystack, 1, usize::MAX), expected);
    assert_eq!(find_with_memo(&haystack, &haystack, 1, haystack.len()).ok(), expected);
    assert_eq!(find_at_start::<true, false>(b"abab", 0, 9), Some(0..4));
    assert_eq!(find_at_start::<true, true>(b"abab", 0, 9), Some(0..2));
    assert_eq!(find_at_start_if_window::<true, false>(b"bbab", 0, 9), Some(0..4));
    assert!(find_by_tries::<true, true>(&haystack, 1, usize::MAX).is_some());
    assert_eq!(go_on(b"", b"", 3, 900), Err(3));
    assert_eq!(go_past(b"", b"", 3, 900), Err(900));
}

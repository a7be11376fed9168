//! From a window back to where its match may start. The lead is what the pattern has before it.
//!
//! Each way gives the first and last of the next starts that are worth trying. A start from which
//! the bytes up to the first window could not even begin a lead cannot match, by this window or any
//! later one.

use crate::needs::always::is_in;
use crate::needs::lead::{LONGEST_ASCII_LEAD, LONGEST_LEAD, LONGEST_LEAD_NEEDED, SHORTEST_LEAD};
use crate::needs::reversed_lead::{REVERSE_ACCEPTING, REVERSE_COLUMN, REVERSE_NEXT, REVERSE_START};
use crate::needs::run_lead::LEAD_BYTES;
use crate::needs::windows::next_window;
use crate::runtime::slices::{cell, head, tail};

/// For a lead of one length.
#[inline(always)]
pub(crate) fn by_fixed_lead<const EARLIEST: bool>(
    input: &[u8],
    from: usize,
) -> Option<(usize, usize)> {
    let (first, last) = next_window(input, from + SHORTEST_LEAD)?;
    Some((first - SHORTEST_LEAD, last - SHORTEST_LEAD))
}

/// The earliest start that the lead's length allows.
#[inline(always)]
fn lead_floor<const EARLIEST: bool>(input: &[u8], from: usize, window: usize) -> usize {
    let longest = if EARLIEST { LONGEST_LEAD_NEEDED } else { LONGEST_LEAD };
    if LONGEST_ASCII_LEAD < longest {
        let floor = ::core::cmp::max(from, window.saturating_sub(LONGEST_ASCII_LEAD));
        if tail(head(input, window), floor).is_ascii() {
            return floor;
        }
    }
    ::core::cmp::max(from, window.saturating_sub(longest))
}

/// For a lead that is a run of some bytes.
#[inline(always)]
pub(crate) fn by_run_lead<const EARLIEST: bool>(
    input: &[u8],
    from: usize,
) -> Option<(usize, usize)> {
    let (mut first, last) = next_window(input, from + SHORTEST_LEAD)?;
    let floor = lead_floor::<EARLIEST>(input, from, first);
    while first > floor && is_in::<LEAD_BYTES>(*input.get(first - 1)?) {
        first -= 1;
    }
    Some((first, last - SHORTEST_LEAD))
}

const REVERSE_DEAD: usize = 0;
/// So many bytes are passed over one by one, before the prefilter has its turn again.
const LONGEST_PASS: usize = 64;

/// For any lead: a reversed automaton of its prefixes reads back from the window.
#[inline(always)]
pub(crate) fn by_reversed_lead<const EARLIEST: bool>(
    input: &[u8],
    from: usize,
) -> Option<(usize, usize)> {
    let (window, last) = next_window(input, from + SHORTEST_LEAD)?;
    let floor = lead_floor::<EARLIEST>(input, from, window);
    let mut first = window;
    let mut at = window;
    let mut state = REVERSE_START;
    while at > floor && state != REVERSE_DEAD {
        at -= 1;
        state = cell(REVERSE_NEXT, cell(REVERSE_COLUMN, *input.get(at)? as usize) + state);
        if state >= REVERSE_ACCEPTING {
            first = at;
        }
    }
    if SHORTEST_LEAD > 0 && first == window {
        first = past_what_begins_no_lead(head(input, window.saturating_add(LONGEST_PASS)), window);
    }
    Some((first, last - SHORTEST_LEAD))
}

/// After a window that has no lead, this passes over the next ones that cannot have one either. Where
/// they fill the haystack, that is quicker than finding each.
#[inline(always)]
fn past_what_begins_no_lead(input: &[u8], mut at: usize) -> usize {
    while let Some(&byte) = input.get(at) {
        let state = cell(REVERSE_NEXT, cell(REVERSE_COLUMN, byte as usize) + REVERSE_START);
        if !byte.is_ascii() || state >= REVERSE_ACCEPTING {
            break;
        }
        at += 1;
    }
    at
}

#[test]
fn a_lead_reaches_back_over_its_own_bytes() {
    let input = b"bxbbbabx";
    assert_eq!(by_fixed_lead::<false>(input, 0), Some((5, 5)));
    for lead in [by_run_lead::<false>, by_reversed_lead::<false>] {
        assert_eq!((lead(input, 0), lead(input, 3)), (Some((2, 5)), Some((3, 5))));
    }
    assert_eq!(past_what_begins_no_lead(b"bxxxab", 1), 4);
    assert_eq!(by_run_lead::<true>(input, 0), Some((5, 5)));
}

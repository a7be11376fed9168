//! A try by the part of a DFA that input is likely to use, where the whole would be too large.

use super::backtrack::scan_by_program;
use super::program::class_at;
use crate::runtime::generated::{
    DEAD, NO_RULE, PARTIAL_ACCEPTS, PARTIAL_NEXT, PARTIAL_STARTS, PARTIAL_STATES, State,
};
use crate::runtime::scan::longest::Scan;
use crate::runtime::scan::neighbors::{neighbor_ahead, neighbor_behind};
use crate::runtime::slices::cell;

/// The state that stands for all those left out. Only the dead one comes before it.
const PARTIAL_LOST: usize = 1;

/// Runs the partial DFA, and should it lose track, has the backtracker start again.
#[inline]
pub(crate) fn scan_by_partial_dfa<const VALID: bool, const EARLIEST: bool>(
    may_start: State,
    input: &[u8],
    start: usize,
    haystack: &[u8],
) -> Scan {
    let mut found = Scan { rule: NO_RULE, end: start, reached: start };
    if may_start == DEAD {
        return found;
    }
    let mut state =
        cell(PARTIAL_STARTS, neighbor_behind(haystack, start).trailing_zeros() as usize);
    let mut at = start;
    while state > PARTIAL_LOST {
        found.reached = at;
        let kinds = cell(PARTIAL_ACCEPTS, state) as u8;
        if kinds != 0 && kinds & neighbor_ahead(haystack, at) != 0 {
            found.rule = 0;
            found.end = at;
            if EARLIEST {
                return found;
            }
        }
        let (class, width) = class_at(input, at);
        state = cell(PARTIAL_NEXT, class * PARTIAL_STATES + state);
        at += width;
    }
    if state != PARTIAL_LOST {
        return found;
    }
    let again = scan_by_program::<VALID, EARLIEST>(may_start, input, start, haystack);
    Scan { reached: ::core::cmp::max(again.reached, found.reached), ..again }
}

/// The sample's partial DFA lacks the state after `aa`.
#[test]
fn a_lost_try_is_made_again() {
    use crate::runtime::generated::{START, inputs, scan};
    for input in inputs() {
        let ours = scan_by_partial_dfa::<true, false>(START, &input, 0, &input);
        let dfas = scan::<true, false>(START, &input, 0, &input);
        assert_eq!((ours.rule, ours.end), (dfas.rule, dfas.end));
    }
}

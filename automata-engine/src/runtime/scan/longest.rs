//! The longest match from one position (maximal munch).
//!
//! `scan` is meant as in "scanner", and has nothing to do with a recognizer's class scan. A searcher
//! calls one such run a try, and the failure memo's `Attempt` is one that can be resumed.

use crate::needs::accepting::FIRST_ACCEPTING;
use crate::needs::always::{advance, read};
use crate::needs::apart::inlined_scan;
use crate::needs::dfa_runs::{accepts_at, rule_of};
use crate::needs::loop_skips::skip_loop;
use crate::needs::rules::{NO_RULE, Rule};
use crate::needs::states::{DEAD, State};

/// What a run from one position found.
pub(crate) struct Scan {
    /// The last rule to accept, or `NO_RULE`.
    pub(crate) rule: Rule,
    /// Where that rule's match ends.
    pub(crate) end: usize,
    /// How far the run read before it died.
    pub(crate) reached: usize,
}

/// The scanner as a function of its own.
#[inline(never)]
pub(crate) fn scan_apart<const VALID: bool, const EARLIEST: bool>(
    state: State,
    input: &[u8],
    at: usize,
    haystack: &[u8],
) -> Scan {
    inlined_scan::<VALID, EARLIEST>(state, input, at, haystack)
}

/// The accepting states have the highest numbers, but for the dead one.
#[inline(always)]
pub(crate) const fn accepts_anywhere(state: State, _haystack: &[u8], _at: usize) -> bool {
    state >= FIRST_ACCEPTING
}

#[inline(always)]
pub(crate) const fn skip_nothing<const VALID: bool>(_: State, _: &[u8], at: usize) -> usize {
    at
}

/// Runs from `at` until the machine dies, or with `EARLIEST` until it accepts. `input` is the part
/// of `haystack` that may be matched, and `VALID` says that it is known to be UTF-8.
#[inline(always)]
pub(crate) fn scan_by_steps<const VALID: bool, const EARLIEST: bool>(
    mut state: State,
    input: &[u8],
    mut at: usize,
    haystack: &[u8],
) -> Scan {
    let mut accepted = DEAD;
    let mut end = at;
    while state != DEAD {
        if EARLIEST && accepts_at(state, haystack, at) {
            return Scan { rule: rule_of(state), end: at, reached: at };
        }
        at = skip_loop::<VALID>(state, input, at);
        if accepts_at(state, haystack, at) {
            accepted = state;
            end = at;
        }
        let Some((symbol, width)) = read(input, at) else { break };
        state = advance(state, symbol);
        if state == DEAD {
            break;
        }
        at += width;
    }
    let rule = if accepted == DEAD { NO_RULE } else { rule_of(accepted) };
    Scan { rule, end, reached: at }
}

/// The same in the least code.
#[inline(always)]
pub(crate) fn scan_plainly<const VALID: bool, const EARLIEST: bool>(
    mut state: State,
    input: &[u8],
    mut at: usize,
    haystack: &[u8],
) -> Scan {
    let mut rule = NO_RULE;
    let mut end = at;
    while state != DEAD {
        let accepted = rule_of(state);
        if accepted != NO_RULE && accepts_at(state, haystack, at) {
            rule = accepted;
            end = at;
            if EARLIEST {
                break;
            }
        }
        let Some((symbol, width)) = read(input, at) else { break };
        state = advance(state, symbol);
        if state == DEAD {
            break;
        }
        at += width;
    }
    Scan { rule, end, reached: at }
}

/// The least code for a pattern that can accept only at the haystack's end.
#[inline(always)]
pub(crate) fn scan_to_the_end<const VALID: bool, const EARLIEST: bool>(
    mut state: State,
    input: &[u8],
    mut at: usize,
    haystack: &[u8],
) -> Scan {
    while state != DEAD {
        let Some((symbol, width)) = read(input, at) else {
            let rule = if accepts_at(state, haystack, at) { rule_of(state) } else { NO_RULE };
            return Scan { rule, end: at, reached: at };
        };
        state = advance(state, symbol);
        if state == DEAD {
            break;
        }
        at += width;
    }
    Scan { rule: NO_RULE, end: at, reached: at }
}

#[test]
fn the_last_acceptance_counts() {
    let scan = |input: &[u8]| {
        let found = scan_by_steps::<false, false>(0, input, 1, input);
        (found.rule, found.end, found.reached)
    };
    assert_eq!(scan(b"xababbbxab"), (0, 5, 7));
    assert_eq!(scan(b"abbb"), (NO_RULE, 1, 4));
    assert_eq!(scan_plainly::<false, false>(0, b"xababbbx", 1, b"xababbbx").end, 5);
    let rule = |input: &[u8]| scan_to_the_end::<false, false>(0, input, 0, input).rule;
    assert_eq!([rule(b"bab"), rule(b"abb"), rule(b"abx")], [0, NO_RULE, NO_RULE]);
}

//! The longest match from one position (maximal munch).

use crate::runtime::generated::{
    DEAD, FIRST_ACCEPTING, NO_RULE, Rule, State, accepts_at, advance, read, rule_of, skip_loop,
};

/// What a run from one position found.
pub(crate) struct Scan {
    /// The last rule to accept, or `NO_RULE`.
    pub(crate) rule: Rule,
    /// Where that rule's match ends.
    pub(crate) end: usize,
    /// How far the run read before it died.
    pub(crate) reached: usize,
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

/// Runs from `at` until the machine dies. `input` is the part of `haystack` that may be matched, and
/// `VALID` says that it is known to be UTF-8.
#[inline(always)]
pub(crate) fn scan_by_steps<const VALID: bool>(
    mut state: State,
    input: &[u8],
    mut at: usize,
    haystack: &[u8],
) -> Scan {
    let mut accepted = DEAD;
    let mut end = at;
    while state != DEAD {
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

#[test]
fn the_last_acceptance_counts() {
    let scan = |input: &[u8]| {
        let found = scan_by_steps::<false>(0, input, 1, input);
        (found.rule, found.end, found.reached)
    };
    assert_eq!(scan(b"xababbbxab"), (0, 5, 7));
    assert_eq!(scan(b"abbb"), (NO_RULE, 1, 4));
}

//! A recognizer's verdicts.

use crate::needs::accepting::FIRST_ACCEPTING;
use crate::needs::always::{advance, read};
use crate::needs::class_scans::{class_scan, scan_memory};
use crate::needs::of_strings::run;
use crate::needs::shortest_word::SHORTEST;
use crate::needs::start::START;
use crate::needs::states::{DEAD, State};
use crate::needs::symbols::IS_TEXT;
use crate::needs::verdict::{ACCEPTING_STATES, LIVE_STATES};
use crate::runtime::slices::{head, tail};
use crate::runtime::text::utf8::valid_length;

/// The accepting states have consecutive numbers.
#[inline(always)]
pub(crate) const fn is_accepting(state: State) -> bool {
    state.wrapping_sub(FIRST_ACCEPTING) < ACCEPTING_STATES
}

/// Whether no input leads from the state to acceptance.
#[inline(always)]
pub(crate) const fn is_dead(state: State) -> bool {
    state >= LIVE_STATES
}

#[inline]
pub(crate) const fn accepts_by_run(input: &[u8]) -> bool {
    input.len() >= SHORTEST && is_accepting(run(START, input))
}

#[inline]
pub(crate) const fn longest_prefix_by_steps(input: &[u8]) -> Option<usize> {
    let mut state = START;
    let mut at = 0;
    let mut longest = None;
    while state != DEAD {
        if is_accepting(state) {
            longest = Some(at);
        }
        let Some((symbol, width)) = read(input, at) else { break };
        state = advance(state, symbol);
        at += width;
    }
    longest
}

/// Steps as well, but now and then tries to skip a run on which the state only loops.
#[inline]
pub(crate) const fn longest_prefix_by_scans(input: &[u8]) -> Option<usize> {
    let mut state = START;
    let mut at = 0;
    let mut longest = None;
    // A short prefix is not worth a scan, and after one the next waits for a large block.
    let mut next_scan = 32;
    while state != DEAD {
        // A scan with a memory passes through other states, any of which may accept.
        if at >= next_scan && scan_memory(state) == 0 {
            let length = class_scan(state, tail(input, at));
            at += if IS_TEXT { valid_length(head(tail(input, at), length)) } else { length };
            next_scan = at + 128;
        }
        if is_accepting(state) {
            longest = Some(at);
        }
        let Some((symbol, width)) = read(input, at) else { break };
        state = advance(state, symbol);
        at += width;
    }
    longest
}

#[test]
fn verdicts_are_the_languages() {
    use crate::runtime::sample::{inputs, is_word, state_after};
    for input in inputs() {
        assert_eq!(accepts_by_run(&input), is_word(&input));
        assert_eq!(is_dead(state_after(&input)), input.contains(&b'x'));
        let longest = (0..=input.len()).rfind(|&end| is_word(&input[..end]));
        assert_eq!(longest_prefix_by_steps(&input), longest);
        assert_eq!(longest_prefix_by_scans(&input), longest);
    }
}

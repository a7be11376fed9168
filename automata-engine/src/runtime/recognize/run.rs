//! The loops put together: short input is walked, and long input goes by scans and blocks.

use crate::needs::always::advance;
use crate::needs::block_length::BLOCK;
use crate::needs::block_steps::take_block;
use crate::needs::class_scans::{class_scan, scan_memory};
use crate::needs::long_input::{LONG_INPUT, run_long};
use crate::needs::states::{DEAD, State, Symbol};
use crate::needs::walks::{SYMBOL_IS_BYTE, walk, walk_short};
use crate::needs::whole_blocks::step_block;
use crate::runtime::slices::{head, tail};
use crate::runtime::text::utf8::is_continuation;

/// Most inputs of the wrong kind fail on their first byte, and need not pay for the rest.
#[inline(always)]
const fn dies_at_once(state: State, input: &[u8]) -> bool {
    let [first, _, ..] = *input else { return false };
    (SYMBOL_IS_BYTE || first < 0x80) && advance(state, first as Symbol) == DEAD
}

#[inline]
pub(crate) const fn run_short(state: State, input: &[u8]) -> State {
    if dies_at_once(state, input) { DEAD } else { walk_short(state, input) }
}

#[inline]
pub(crate) const fn run_by_length(state: State, input: &[u8]) -> State {
    if dies_at_once(state, input) {
        return DEAD;
    }
    if input.len() < LONG_INPUT { walk_short(state, input) } else { run_long(state, input) }
}

#[inline(never)]
pub(crate) const fn run_by_blocks(mut state: State, mut rest: &[u8]) -> State {
    while state != DEAD {
        let Some((next, after)) = take_block(state, rest) else { break };
        state = next;
        rest = after;
    }
    walk_short(state, rest)
}

/// Takes turns: a class scan as far as it goes, then a block over whatever stopped it.
#[inline(never)]
pub(crate) const fn run_by_scans(mut state: State, mut rest: &[u8]) -> State {
    while state != DEAD {
        // Of the run that was scanned, only the last few bytes decide the state. They lead there from
        // any state of the group, so the one before the run serves as well as the true one.
        let length = class_scan(state, rest);
        let deciding = tail(head(rest, length), length.saturating_sub(scan_memory(state)));
        state = walk(state, deciding);
        rest = tail(rest, length);

        let Some((next, after)) = take_block(state, rest) else { break };
        state = next;
        rest = after;
    }
    walk_short(state, rest)
}

/// The state after one block and the input after it, unless less than a block is left.
#[inline(always)]
pub(crate) const fn take_whole_block(state: State, rest: &[u8]) -> Option<(State, &[u8])> {
    let Some((block, after)) = rest.split_first_chunk::<BLOCK>() else { return None };
    Some((step_block(state, block), after))
}

/// The same, for a block that is stretched to the end of its last character.
#[inline(always)]
pub(crate) const fn take_text_block(state: State, rest: &[u8]) -> Option<(State, &[u8])> {
    let mut length = BLOCK;
    while length < rest.len() && is_continuation(rest[length]) {
        length += 1;
    }
    let Some((block, after)) = rest.split_at_checked(length) else { return None };
    Some((walk(state, block), after))
}

#[test]
fn every_run_is_the_definition() {
    use crate::runtime::sample::{START, inputs, state_after};
    for input in inputs() {
        for run in [run_short, run_by_length, run_by_blocks, run_by_scans] {
            assert_eq!(run(START, &input), state_after(&input));
        }
    }
    let text = format!("a{}", "é".repeat(BLOCK));
    assert_eq!(take_text_block(START, text.as_bytes()).unwrap().1.len(), BLOCK);
}

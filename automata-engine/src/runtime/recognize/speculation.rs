//! Speculation: stepping several segments of a block at once, each from a guessed state.
//!
//! One run waits on each lookup, but independent runs overlap. A machine that soon forgets where it
//! began reaches the right state from any guess, given the bytes just before the segment.

use crate::needs::block_length::BLOCK;
use crate::needs::speculating::{GUESS_SEED, SEGMENTS, WARM_UP};
use crate::needs::states::{DEAD, State};
use crate::needs::table_steps::{COLUMN, NEXT};
use crate::needs::walks::walk;
use crate::runtime::slices::{cell, head, tail};

const SEGMENT: usize = BLOCK / SEGMENTS;

/// The table is padded to a power of two, so a mask takes the place of a bounds check.
#[inline(always)]
const fn advance_segment(state: usize, byte: u8) -> usize {
    cell(NEXT, (cell(COLUMN, byte as usize) + state) % NEXT.len())
}

/// Steps every segment from a guessed state, then reruns those that were guessed wrong.
#[inline(always)]
pub(crate) const fn speculate(mut state: State, block: &[u8; BLOCK]) -> State {
    let mut guesses = [GUESS_SEED; SEGMENTS];
    let mut index = SEGMENT - WARM_UP;
    while index < SEGMENT {
        let mut segment = 1;
        while segment < SEGMENTS {
            let guess = advance_segment(guesses[segment], block[(segment - 1) * SEGMENT + index]);
            guesses[segment] = if guess == DEAD as usize { GUESS_SEED } else { guess };
            segment += 1;
        }
        index += 1;
    }
    guesses[0] = state as usize;

    let mut ends = guesses;
    let mut index = 0;
    while index < SEGMENT {
        let mut segment = 0;
        while segment < SEGMENTS {
            ends[segment] = advance_segment(ends[segment], block[segment * SEGMENT + index]);
            segment += 1;
        }
        index += 1;
    }

    let mut segment = 0;
    while segment < SEGMENTS {
        state = if state as usize == guesses[segment] {
            ends[segment] as State
        } else {
            walk(state, head(tail(block, segment * SEGMENT), SEGMENT))
        };
        segment += 1;
    }
    state
}

#[test]
fn wrong_guesses_are_run_again() {
    use crate::runtime::sample::{START, inputs, state_after};
    for input in inputs().filter(|input| input.len() >= BLOCK) {
        let block = input.first_chunk().unwrap();
        assert_eq!(speculate(START, block), state_after(block));
    }
}

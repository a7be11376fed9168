//! A tagged DFA (Laurikari): a DFA whose transitions also note positions in registers.
//!
//! Each transition has an action. Nearly all of them write the position to one register, or to a
//! scratch one if there is nothing to note, so the loop has no branch that depends on the input. The
//! others skip a run, or carry out a list of copies between registers.

use core::ops::Range;

use super::marks::{Marks, UNSET};
use crate::needs::always::read;
use crate::needs::finishes::{ACTIONS, COMMANDS, FINISH_COLUMN, REGISTERS, SKIPS};
use crate::needs::neighbors::{neighbor_ahead, neighbor_behind};
use crate::needs::one_pass::{ENTRIES, scan_and_mark};
use crate::needs::set_skips::skip_set;
use crate::needs::states::State;
use crate::needs::tagged_table::{STARTS, TAGGED_COLUMN, TAGGED_NEXT};
use crate::runtime::slices::{cell, head};

/// The state in which no tag will be set again. Only the dead one comes before it.
pub const SETTLED: usize = 1;

/// The marks of the preferred match with this span, if there is one.
#[inline]
pub(crate) fn mark_by_dfa<const VALID: bool>(haystack: &[u8], span: Range<usize>) -> Option<Marks> {
    let input = head(haystack, span.end);
    let mut registers = [UNSET; REGISTERS];
    let mut at = span.start;
    let mut state = cell(STARTS, neighbor_behind(haystack, at).trailing_zeros() as usize);
    while state > SETTLED {
        let Some((symbol, width)) = read(input, at) else { break };
        let transition = cell(TAGGED_COLUMN, symbol as usize) + state;
        let action = cell(ACTIONS, transition);
        state = cell(TAGGED_NEXT, transition);
        if SKIPS > 0 && action.wrapping_sub(REGISTERS) < SKIPS {
            at = skip_set::<VALID>(action - REGISTERS, input, at + width);
        } else {
            act(&mut registers, action, at);
            at += width;
        }
    }
    finish(registers, state, haystack, span, at)
}

/// The same by nested code, whose "rule" is the state in which it stopped.
#[inline]
pub(crate) fn mark_in_one_pass<const VALID: bool>(
    haystack: &[u8],
    span: Range<usize>,
) -> Option<Marks> {
    let input = head(haystack, span.end);
    let mut registers = [UNSET; REGISTERS];
    let entry = cell(ENTRIES, neighbor_behind(haystack, span.start).trailing_zeros() as usize);
    let stop = scan_and_mark::<VALID, false>(entry as State, input, span.start, &mut registers);
    finish(registers, stop.rule as usize, haystack, span, stop.end)
}

/// Carries out the last commands of a run that stopped at `at`.
#[inline(always)]
fn finish(
    mut registers: [usize; REGISTERS],
    state: usize,
    haystack: &[u8],
    span: Range<usize>,
    at: usize,
) -> Option<Marks> {
    if state != SETTLED {
        if at != span.end {
            return None;
        }
        let column = cell(FINISH_COLUMN, neighbor_ahead(haystack, at).trailing_zeros() as usize);
        // A cell holds one more than its action, and 0 where no match can end.
        act(&mut registers, cell(ACTIONS, column + state).checked_sub(1)?, at);
    }
    // The first two registers were scratch, and the next ones hold the tags.
    registers[0] = span.start;
    registers[1] = span.end;
    registers.first_chunk().copied()
}

#[inline(always)]
fn act(registers: &mut [usize; REGISTERS], action: usize, at: usize) {
    if let Some(register) = registers.get_mut(action) {
        *register = at;
        return;
    }
    carry_out_commands(registers, COMMANDS, action.wrapping_sub(REGISTERS + SKIPS), at);
}

/// Carries out the list of copies that starts at `index`.
pub fn carry_out_commands<const WIDTH: usize>(
    registers: &mut [usize],
    commands: &[[u8; WIDTH]],
    mut index: usize,
    at: usize,
) {
    // Commands take the position from register 0. None writes to it, so a 0 ends their list.
    let [position, ..] = registers else { return };
    *position = at;
    while let to @ 1.. = cell(commands, index) {
        let from = registers.get(cell(commands, index + 1)).copied();
        if let (Some(value), Some(register)) = (from, registers.get_mut(to)) {
            *register = value;
        }
        index += 2;
    }
}

/// The sample's tag follows the `a` that is last but one.
#[test]
fn the_tag_is_the_winning_threads() {
    use crate::runtime::sample::{inputs, is_word};
    for input in inputs() {
        let end = input.len();
        let expected = is_word(&input).then(|| [0, end, end - 1]);
        assert_eq!(mark_by_dfa::<true>(&input, 0..end), expected);
        assert_eq!(mark_in_one_pass::<true>(&input, 0..end), expected);
    }
}
